//! Brings the schema up to date. When it is, this takes no lock and needs no right to create anything.

use super::db::{DEADLINE, has_code, no_answer};
use anyhow::{Context, bail, ensure};
use sqlx::migrate::Migrator;
use sqlx::postgres::{PgConnectOptions, PgPoolOptions};
use sqlx::{ConnectOptions, Connection, Executor, PgConnection};
use std::time::Duration;
use tokio::time::timeout;

const LONGEST_MIGRATION: Duration = Duration::from_secs(1800);
/// A migration that waits for a lock holds up everyone behind it, so it gives way and is tried again.
const SESSION: &str = "SET lock_timeout = '3s'; SET idle_in_transaction_session_timeout = '30s'";
const NO_SUCH_TABLE: &str = "42P01";

#[derive(PartialEq, sqlx::FromRow)]
struct Queue {
    is_installed: bool,
    /// It can read the messages of one tenant, as from version 1.5.
    is_recent: bool,
    may_install: bool,
}

pub async fn prepare(options: &PgConnectOptions) -> anyhow::Result<()> {
    let mut migrator = sqlx::migrate!();
    // During a rolling upgrade, an old instance may restart on the new schema.
    migrator.set_ignore_missing(true);
    let look = async {
        let mut connection = options.connect().await?;
        let applied = applied_versions(&mut connection).await?;
        Ok((connection, applied))
    };
    let looked = timeout(DEADLINE, look).await.unwrap_or_else(|_| Err(no_answer(DEADLINE)));
    let (mut connection, applied) = looked.context("cannot connect to Postgres")?;
    if !migrator.iter().all(|migration| applied.contains(&migration.version)) {
        let work = migrate(&mut connection, options, &migrator, applied.is_empty());
        timeout(LONGEST_MIGRATION, work).await.map_err(|_| no_answer(LONGEST_MIGRATION))??;
    }
    timeout(DEADLINE, connection.close()).await.ok();
    Ok(())
}

async fn applied_versions(connection: &mut PgConnection) -> sqlx::Result<Vec<i64>> {
    match sqlx::query_scalar("SELECT version FROM _sqlx_migrations WHERE success").fetch_all(connection).await {
        Err(error) if has_code(&error, NO_SUCH_TABLE) => Ok(Vec::new()),
        versions => versions,
    }
}

async fn migrate(
    connection: &mut PgConnection,
    options: &PgConnectOptions,
    migrator: &Migrator,
    is_first: bool,
) -> anyhow::Result<()> {
    if is_first {
        provide_queue(connection, options).await?;
    }
    connection.execute(SESSION).await?;
    migrator.run_direct(None, connection, false).await.context("cannot migrate the database")
}

async fn provide_queue(connection: &mut PgConnection, options: &PgConnectOptions) -> anyhow::Result<()> {
    let queue: Queue = sqlx::query_as(
        "SELECT count(*) > 0 AS is_installed, count(*) FILTER (WHERE pronargs >= 4) > 0 AS is_recent,
                has_database_privilege(current_database(), 'CREATE') AS may_install
         FROM pg_proc JOIN pg_namespace ON pronamespace = pg_namespace.oid WHERE nspname = 'pgmq' AND proname = 'read'",
    )
    .fetch_one(&mut *connection)
    .await?;
    if !queue.is_installed {
        ensure!(
            queue.may_install,
            "PGMQ is not installed, and its installer needs the right to create schemas even where its own exists. \
             GRANT CREATE ON DATABASE to this role for the first start only, or install PGMQ 1.5 or later yourself"
        );
        let pool = PgPoolOptions::new().max_connections(1).connect_lazy_with(options.clone());
        pgmq::install::install_sql_from_embedded(&pool).await.context("cannot install the queue")?;
        pool.close().await;
        return Ok(());
    }
    ensure!(
        queue.is_recent,
        "the PGMQ in this database is too old; update it to 1.5 or later, or give Offcut a database of its own"
    );
    let clash = sqlx::query_scalar::<_, String>(
        "SELECT queue_name::text FROM pgmq.meta WHERE queue_name IN ('jobs', 'webhooks')
         AND NOT EXISTS (SELECT FROM pg_class WHERE relname = 'tenant_turns')",
    );
    let clash = clash
        .fetch_optional(connection)
        .await
        .context("cannot use the PGMQ in this database; grant this role its schema and tables")?;
    match clash {
        Some(name) => bail!("another program has a PGMQ queue named {name} here; give Offcut a database of its own"),
        None => Ok(()),
    }
}
