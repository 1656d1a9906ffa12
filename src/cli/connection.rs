//! The database that a command works on: the one that is named, or else the private one.

use crate::settings::Database;
use crate::store::{self, Db, cluster, cluster::Cluster};
use anyhow::Context;
use sqlx::postgres::PgConnectOptions;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// The database, and the private cluster behind it if there is one, which runs for as long as this is kept.
pub struct Connection {
    pub db: Db,
    cluster: Option<Arc<Cluster>>,
}

impl Connection {
    /// Waits this long for a server that is still starting. With any patience at all, it waits out another's migration.
    pub async fn open(settings: &Database, patience: Duration) -> anyhow::Result<Connection> {
        let (options, cluster) = match settings.url() {
            // The error would repeat the URL, and so its password.
            Some(url) => (
                url.parse::<PgConnectOptions>()
                    .ok()
                    .filter(|_| url.starts_with("postgres"))
                    .context("DATABASE_URL is not a postgres:// URL")?,
                None,
            ),
            None => {
                let cluster = Cluster::start(&settings.data_dir.clone().unwrap_or_else(cluster::default_folder))?;
                (cluster.options(), Some(Arc::new(cluster)))
            }
        };
        let mut answered_at = Instant::now();
        loop {
            let error = match store::open(options.clone(), settings.database_connections).await {
                Ok(db) => return Ok(Connection { db, cluster }),
                Err(error) => error,
            };
            let causes = || error.chain().filter_map(|cause| cause.downcast_ref());
            if causes().any(store::is_locked_out) {
                answered_at = Instant::now();
            }
            if answered_at.elapsed() >= patience || !causes().any(store::is_outage) {
                return Err(error);
            }
            tracing::warn!("waiting for the database: {error:#}");
            tokio::time::sleep(Duration::from_secs(1)).await;
        }
    }

    /// Runs `work`, and starts the private cluster again whenever it has died.
    pub async fn during(&self, work: impl Future<Output = ()>) {
        let watch = async {
            loop {
                tokio::time::sleep(Duration::from_secs(2)).await;
                let Some(cluster) = &self.cluster else { continue };
                if !self.db.answers().await
                    && let Err(error) = tokio::task::block_in_place(|| cluster.keep_running())
                {
                    tracing::error!("{error:#}");
                }
            }
        };
        tokio::select! {
            () = work => {}
            () = watch => {}
        }
    }
}
