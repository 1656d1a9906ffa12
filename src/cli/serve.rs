//! The commands that run until they are told to end.

use super::connection::Connection;
use crate::api::{self, Service, server};
use crate::settings::{Api, Database, Workers};
use crate::store::cluster::{self, Cluster};
use crate::store::{events::Events, keys};
use crate::{telemetry::Logs, worker::Worker};
use anyhow::{Context, bail, ensure};

use std::{net::SocketAddr, path::PathBuf, time::Duration};
use tokio::signal::unix::{SignalKind, signal};
use tokio::{net::TcpListener, sync::watch};

#[derive(clap::Args)]
pub struct Serve {
    #[command(flatten)]
    api: Api,
    #[command(flatten)]
    workers: Workers,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    logs: Logs,
}

#[derive(clap::Args)]
pub struct Work {
    /// Serves /healthz, /readyz and /metrics here.
    #[arg(long, env = "OFFCUT_PROBES_LISTEN")]
    probes_listen: Option<SocketAddr>,
    #[command(flatten)]
    workers: Workers,
    #[command(flatten)]
    database: Database,
    #[command(flatten)]
    logs: Logs,
}

const START_PATIENCE: Duration = Duration::from_secs(60);

/// Turns true at SIGTERM or Ctrl-C.
fn draining() -> anyhow::Result<watch::Receiver<bool>> {
    let (mut terminate, mut interrupt, (sender, draining)) =
        (signal(SignalKind::terminate())?, signal(SignalKind::interrupt())?, watch::channel(false));
    tokio::spawn(async move {
        tokio::select! {
            _ = terminate.recv() => {}
            _ = interrupt.recv() => {}
        }
        tracing::info!("draining");
        sender.send_replace(true);
        sender.closed().await;
    });
    Ok(draining)
}

async fn drained(mut draining: watch::Receiver<bool>) {
    draining.wait_for(|draining| *draining).await.ok();
}

async fn bind(address: SocketAddr) -> anyhow::Result<TcpListener> {
    TcpListener::bind(address).await.with_context(|| format!("cannot listen on {address}"))
}

impl Serve {
    pub async fn run(self) -> anyhow::Result<()> {
        self.logs.start();
        let connection = Connection::open(&self.database, START_PATIENCE).await?;
        let (pool, address) = (&connection.pool, self.api.listen);
        if !address.ip().is_loopback() && !self.api.allow_anonymous && !keys::any_exist(pool).await? {
            bail!(
                "{address} is open to others, and there is no API key; run `offcut keys create TENANT` first, or pass --allow-anonymous"
            );
        }
        let (listener, draining, events) = (bind(address).await?, draining()?, Events::listen(pool));
        let timeout = Duration::from_secs(self.api.client_timeout_seconds.into());
        let router = api::router(Service::new(pool.clone(), events.clone(), self.api, &self.workers, draining.clone()));
        let worker = tokio::spawn(
            Worker { pool: pool.clone(), events, settings: self.workers, draining: draining.clone() }.run(),
        );
        tracing::info!("listening on http://{}", listener.local_addr()?);
        // Polls are answered for as long as the workers have jobs in hand.
        let shutdown = async {
            if worker.await.inspect_err(|error| tracing::error!("the workers have failed: {error}")).is_ok() {
                drained(draining).await;
            }
        };
        connection.during(server::serve(listener, router, timeout, shutdown)).await;
        Ok(())
    }
}

impl Work {
    pub async fn run(self) -> anyhow::Result<()> {
        self.logs.start();
        ensure!(
            self.database.url().is_some() || self.database.data_dir.is_some(),
            "a worker needs DATABASE_URL, the Postgres that it shares with the API"
        );
        ensure!(self.workers.workers != Some(0), "a worker process needs at least one worker");
        let connection = Connection::open(&self.database, START_PATIENCE).await?;
        let (pool, draining) = (connection.pool.clone(), draining()?);
        if let Some(address) = self.probes_listen {
            tokio::spawn(server::serve(
                bind(address).await?,
                api::probes(pool.clone()),
                Duration::from_secs(30),
                std::future::pending(),
            ));
        }
        let worker =
            tokio::spawn(Worker { events: Events::listen(&pool), pool, settings: self.workers, draining }.run());
        tracing::info!("waiting for jobs");
        Ok(worker.await?)
    }
}

pub async fn database_only(folder: Option<PathBuf>) -> anyhow::Result<()> {
    let (draining, cluster) = (draining()?, Cluster::start(&folder.unwrap_or_else(cluster::default_folder))?);
    super::print(&cluster.url())?;
    drained(draining).await;
    Ok(())
}
