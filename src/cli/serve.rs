//! The commands that run until they are told to end.

use super::connection::Connection;
use crate::api::{self, Health, Service, server::Server};
use crate::settings::{Api, Database, Workers};
use crate::store::cluster::{self, Cluster};
use crate::store::{events::Events, keys};
use crate::telemetry::{Logs, Pulse};
use crate::{open_files, worker::Worker};
use anyhow::{Context, bail, ensure};
use std::{net::SocketAddr, path::PathBuf, time::Duration};
use tokio::signal::unix::{SignalKind, signal};
use tokio::{net::TcpListener, sync::watch, task::JoinHandle};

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
/// After SIGTERM, requests are answered for at least this long, or for `--drain-seconds` if that is less. A load
/// balancer needs the time to see that the instance is not ready.
const LINGER: Duration = Duration::from_secs(3);
const PROBE_CONNECTIONS: u32 = 32;
const PROBE_TIMEOUT: Duration = Duration::from_secs(30);

/// The signal that turns true at SIGTERM or Ctrl-C, and a task that ends `linger` after the first or at the second.
fn draining(linger: Duration) -> anyhow::Result<(watch::Receiver<bool>, JoinHandle<()>)> {
    let mut terminate = signal(SignalKind::terminate())?;
    let mut interrupt = signal(SignalKind::interrupt())?;
    let (sender, draining) = watch::channel(false);
    let lingered = tokio::spawn(async move {
        let pause = tokio::select! {
            _ = terminate.recv() => linger,
            _ = interrupt.recv() => Duration::ZERO,
        };
        tracing::info!("draining");
        sender.send_replace(true);
        tokio::time::sleep(pause).await;
    });
    Ok((draining, lingered))
}

async fn bind(address: SocketAddr) -> anyhow::Result<TcpListener> {
    TcpListener::bind(address).await.with_context(|| format!("cannot listen on {address}"))
}

impl Serve {
    pub async fn run(self) -> anyhow::Result<()> {
        self.logs.start();
        let connection = Connection::open(&self.database, START_PATIENCE).await?;
        let db = &connection.db;
        let address = self.api.listen;
        if !address.ip().is_loopback() && !self.api.allow_anonymous && !keys::any_exist(db).await? {
            bail!(
                "{address} is open to others, and there is no API key; run `offcut keys create TENANT` first, or pass --allow-anonymous"
            );
        }
        let most_connections = open_files::make_room(self.workers.count(), self.database.database_connections);
        let listener = bind(address).await?;
        let (draining, lingered) = draining(LINGER.min(Duration::from_secs(self.workers.drain_seconds)))?;
        let health = Health { db: db.clone(), pulse: Pulse::default(), draining: draining.clone() };
        let events = Events::listen(db);
        let client_timeout = Duration::from_secs(self.api.client_timeout_seconds.into());
        let router = api::router(Service::new(health.clone(), events.clone(), self.api, &self.workers));
        let worker = tokio::spawn(worker(health, events, self.workers).run());
        tracing::info!("listening on http://{}", listener.local_addr()?);
        // Polls are answered for as long as the workers have jobs in hand.
        let shutdown = async {
            if worker.await.inspect_err(|error| tracing::error!("the workers have failed: {error}")).is_ok() {
                lingered.await.ok();
            }
        };
        connection
            .during(Server { router, client_timeout, most_connections, draining }.serve(listener, shutdown))
            .await;
        Ok(())
    }
}

fn worker(health: Health, events: Events, settings: Workers) -> Worker {
    Worker { db: health.db, pulse: health.pulse, draining: health.draining, events, settings }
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
        open_files::make_room(self.workers.count(), self.database.database_connections);
        let (draining, _) = draining(Duration::ZERO)?;
        let health = Health { db: connection.db.clone(), pulse: Pulse::default(), draining: draining.clone() };
        if let Some(address) = self.probes_listen {
            let router = api::probes(health.clone());
            let server =
                Server { router, client_timeout: PROBE_TIMEOUT, most_connections: PROBE_CONNECTIONS, draining };
            tokio::spawn(server.serve(bind(address).await?, std::future::pending()));
        }
        let worker = tokio::spawn(worker(health, Events::listen(&connection.db), self.workers).run());
        tracing::info!("waiting for jobs");
        Ok(worker.await?)
    }
}

pub async fn database_only(folder: Option<PathBuf>) -> anyhow::Result<()> {
    let (_, signalled) = draining(Duration::ZERO)?;
    let cluster = Cluster::start(&folder.unwrap_or_else(cluster::default_folder))?;
    super::print(&cluster.url())?;
    Ok(signalled.await?)
}
