//! Notifications between instances. They only save waiting: whoever waits for one also looks again on a timer.

use sqlx::{PgConnection, PgPool, postgres::PgListener, postgres::PgPoolOptions};
use std::time::Duration;
use tokio::sync::broadcast;
use uuid::Uuid;

const CHANNEL: &str = "offcut";

#[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Event {
    JobQueued,
    /// The job has ended, or has been asked to.
    JobChanged(Uuid),
    WebhookQueued,
    KeysChanged,
}

/// Sent when the transaction commits.
pub(super) async fn publish(connection: &mut PgConnection, event: Event) -> sqlx::Result<()> {
    sqlx::query!("SELECT pg_notify($1, $2)", CHANNEL, super::to_json(&event)).execute(connection).await.map(drop)
}

#[derive(Clone)]
pub struct Events(broadcast::Sender<Event>);

pub struct Subscription(broadcast::Receiver<Event>);

impl Events {
    /// Listens on a connection of its own, and reconnects for as long as the process lives.
    pub fn listen(pool: &PgPool) -> Events {
        let own = PgPoolOptions::new().max_connections(1).acquire_timeout(Duration::from_secs(2));
        let (own, sender) = (own.connect_lazy_with((*pool.connect_options()).clone()), broadcast::channel(1024).0);
        let events = Events(sender.clone());
        tokio::spawn(async move {
            while let Err(error) = forward(&own, &sender).await {
                tracing::debug!("not listening for notifications: {error}");
                tokio::time::sleep(Duration::from_millis(500)).await;
            }
        });
        events
    }

    /// Subscribe before looking at the database, or an event between the two is missed.
    pub fn subscribe(&self) -> Subscription {
        Subscription(self.0.subscribe())
    }
}

async fn forward(pool: &PgPool, sender: &broadcast::Sender<Event>) -> sqlx::Result<()> {
    let mut listener = PgListener::connect_with(pool).await?;
    listener.listen(CHANNEL).await?;
    loop {
        if let Ok(event) = serde_json::from_str(listener.recv().await?.payload()) {
            sender.send(event).ok();
        }
    }
}

impl Subscription {
    /// Returns when the event has come, or may have been missed, or at the latest after `patience`.
    pub async fn wait(&mut self, event: Event, patience: Duration) {
        let arrival = async { while self.0.recv().await.is_ok_and(|other| other != event) {} };
        tokio::time::timeout(patience, arrival).await.ok();
    }
}
