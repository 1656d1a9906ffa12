//! Delivers webhooks, signed by the Standard Webhooks specification, and retries them from the queue.

use crate::store::events::{Event, Events};
use crate::store::webhooks::{self, Delivery};
use crate::telemetry::METRICS;
use base64::prelude::*;
use hmac::{Hmac, KeyInit, Mac};
use reqwest::Client;
use sqlx::PgPool;
use std::time::Duration;
use tokio::task::JoinSet;

const TIMEOUT_SECONDS: i32 = 10;
/// The waits double from 1 s to an hour, so this many attempts span about a day.
const MOST_ATTEMPTS: i32 = 36;
const MOST_IN_FLIGHT: usize = 32;

pub async fn deliver_forever(pool: PgPool, events: Events) {
    let (mut in_flight, mut client) = (JoinSet::new(), None);
    loop {
        let mut queued = events.subscribe();
        while in_flight.try_join_next().is_some() {}
        let room = (MOST_IN_FLIGHT - in_flight.len()) as i32;
        // While Postgres is away there is nothing to deliver, and the workers say so in the log.
        for delivery in webhooks::due(&pool, 2 * TIMEOUT_SECONDS, room).await.unwrap_or_default() {
            let client = client.get_or_insert_with(new_client).as_ref().map_err(|error| error.to_string()).cloned();
            in_flight.spawn(deliver(pool.clone(), client, delivery));
        }
        tokio::select! {
            () = queued.wait(Event::WebhookQueued, Duration::from_secs(1)) => {}
            Some(_) = in_flight.join_next() => {}
        }
    }
}

#[expect(deprecated, reason = "ring lacks post-quantum key exchange, but the database driver already brings it")]
fn new_client() -> reqwest::Result<Client> {
    rustls::crypto::ring::default_provider().install_default().ok();
    // A redirect would let the receiver, not the operator, choose where requests go.
    let client = Client::builder().redirect(reqwest::redirect::Policy::none()).user_agent("offcut");
    client.timeout(Duration::from_secs(TIMEOUT_SECONDS as u64)).build()
}

async fn deliver(pool: PgPool, client: Result<Client, String>, delivery: Delivery) -> sqlx::Result<()> {
    let Some((url, secret)) = delivery.url.as_ref().zip(delivery.secret.as_ref()) else {
        return delivery.close(&pool).await;
    };
    let (id, timestamp) = (format!("msg_{}", delivery.job.simple()), chrono::Utc::now().timestamp());
    let sent = async {
        let request = client?.post(url).header("content-type", "application/json").header("webhook-id", &id);
        let request = request
            .header("webhook-timestamp", timestamp)
            .header("webhook-signature", signature(secret, &id, timestamp, &delivery.body));
        // The URL may hold a secret of the receiver's.
        let status =
            request.body(delivery.body.clone()).send().await.map_err(|error| error.without_url().to_string())?.status();
        if status.is_success() { Ok(()) } else { Err(status.to_string()) }
    };
    let Err(why) = sent.await else { return delivery.close(&pool).await };
    METRICS.webhook_failures.inc();
    let gives_up = delivery.attempt >= MOST_ATTEMPTS;
    tracing::warn!(job_id = %delivery.job, attempt = delivery.attempt, gives_up, "a webhook was not accepted: {why}");
    if gives_up {
        delivery.close(&pool).await
    } else {
        delivery.retry_in(&pool, (1 << (delivery.attempt - 1).min(12)).min(3600)).await
    }
}

fn signature(secret: &[u8], id: &str, timestamp: i64, body: &str) -> String {
    let mac = Hmac::<sha2::Sha256>::new_from_slice(secret).expect("HMAC takes a key of any length");
    format!(
        "v1,{}",
        BASE64_STANDARD.encode(mac.chain_update(format!("{id}.{timestamp}.{body}")).finalize().into_bytes())
    )
}
