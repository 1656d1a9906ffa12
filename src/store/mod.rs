//! Everything that lives in Postgres.
//!
//! A transaction that touches both a job's message and its row locks the message first, so that none deadlock.

pub mod catalogues;
pub mod cluster;
pub mod events;
pub mod jobs;
pub mod keys;
pub mod leases;
pub mod polls;
pub mod reports;
pub mod status;
pub mod webhooks;

use anyhow::Context;
use sqlx::postgres::{PgConnectOptions, PgPool, PgPoolOptions};
use sqlx::{ConnectOptions, Connection};
use std::time::Duration;

/// The owner of jobs, catalogues and reports.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Tenant(pub String);

impl Tenant {
    /// Owns what is stored while no API key exists. A key created for this name takes all of that over.
    pub fn anonymous() -> Tenant {
        Tenant("default".into())
    }
}

/// Connects, and brings the schema up to date. Instances that start together take turns.
pub async fn open(options: PgConnectOptions, connections: u32) -> anyhow::Result<PgPool> {
    // A frozen process must not keep its locks.
    let options = options.application_name("offcut").options([("idle_in_transaction_session_timeout", "5s")]);
    let options = options.disable_statement_logging();
    options.connect().await.context("cannot connect to Postgres")?.close().await?;
    let pool = PgPoolOptions::new()
        .max_connections(connections)
        .acquire_timeout(Duration::from_secs(2))
        .test_before_acquire(false)
        .before_acquire(|connection, state| {
            Box::pin(async move { Ok(state.idle_for < Duration::from_millis(100) || connection.ping().await.is_ok()) })
        })
        .connect_lazy_with(options);
    pgmq::install::install_sql_from_embedded(&pool).await.context("cannot install the queue")?;
    // During a rolling upgrade, an old instance may restart on the new schema.
    sqlx::migrate!().set_ignore_missing(true).run(&pool).await.context("cannot migrate the database")?;
    Ok(pool)
}

/// Whether the error says that Postgres is out of reach for now, and not that a statement is wrong.
pub fn is_outage(error: &sqlx::Error) -> bool {
    match error {
        // The classes are: connection, rollback, resources, operator intervention, and a session's state.
        sqlx::Error::Database(error) => {
            error.code().is_some_and(|code| ["08", "40", "53", "57", "25"].iter().any(|class| code.starts_with(class)))
        }
        other => matches!(
            other,
            sqlx::Error::Io(_)
                | sqlx::Error::Tls(_)
                | sqlx::Error::Protocol(_)
                | sqlx::Error::PoolTimedOut
                | sqlx::Error::PoolClosed
        ),
    }
}

fn to_json(value: &impl serde::Serialize) -> String {
    serde_json::to_string(value).expect("our own types have string keys, so they serialise")
}

fn random_bytes() -> anyhow::Result<[u8; 32]> {
    let mut bytes = [0; 32];
    getrandom::fill(&mut bytes).map_err(|error| anyhow::anyhow!("the system gives no random bytes: {error}"))?;
    Ok(bytes)
}
