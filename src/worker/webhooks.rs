//! Delivers webhooks, signed by the Standard Webhooks specification, and retries them from the queue.

use crate::store::Db;
use crate::store::events::{Event, Events};
use crate::store::webhooks::{self, Delivery};
use crate::telemetry::METRICS;
use base64::prelude::*;
use hmac::{Hmac, KeyInit, Mac};
use reqwest::{Client, Response, StatusCode, header};
use std::time::Duration;
use tokio::task::JoinSet;

const TIMEOUT_SECONDS: i32 = 20;
/// The waits double from 1 s to an hour, so this many attempts span about a day.
const MOST_ATTEMPTS: i32 = 36;
const LONGEST_BACKOFF: i32 = 3600;
/// The longest `Retry-After` that is honoured.
const LONGEST_PAUSE: i64 = 86_400;
const MOST_IN_FLIGHT: usize = 32;

pub async fn deliver_forever(db: Db, events: Events) {
    let (mut in_flight, mut client) = (JoinSet::new(), None);
    loop {
        let mut queued = events.subscribe();
        while in_flight.try_join_next().is_some() {}
        let room = (MOST_IN_FLIGHT - in_flight.len()) as i32;
        // While Postgres is away there is nothing to deliver, and the workers say so in the log.
        for delivery in webhooks::due(&db, 2 * TIMEOUT_SECONDS, room).await.unwrap_or_default() {
            let client = client.get_or_insert_with(new_client).as_ref().map_err(|error| error.to_string()).cloned();
            in_flight.spawn(deliver(db.clone(), client, delivery));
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

async fn deliver(db: Db, client: Result<Client, String>, delivery: Delivery) -> sqlx::Result<()> {
    let Some((url, secret)) = delivery.url.as_ref().zip(delivery.secret.as_ref()) else {
        return delivery.close(&db).await;
    };
    let id = format!("msg_{}", delivery.event.unwrap_or(delivery.job).simple());
    let timestamp = chrono::Utc::now().timestamp();
    let sent = async {
        let request = client?
            .post(url)
            .header("content-type", "application/json")
            .header("webhook-id", &id)
            .header("webhook-timestamp", timestamp)
            .header("webhook-signature", signature(secret, &id, timestamp, &delivery.body));
        // The URL may hold a secret of the receiver's.
        request.body(delivery.body.clone()).send().await.map_err(|error| error.without_url().to_string())
    };
    let (why, pause) = match sent.await {
        Ok(response) if response.status().is_success() => return delivery.close(&db).await,
        Ok(response) if response.status() == StatusCode::GONE => {
            tracing::warn!(tenant = delivery.tenant, "the receiver answered 410 Gone, so the webhook is removed");
            delivery.retire_webhook(&db).await?;
            return delivery.close(&db).await;
        }
        Ok(response) => (response.status().to_string(), retry_after(&response)),
        Err(why) => (why, None),
    };
    METRICS.webhook_failures.inc();
    let gives_up = delivery.attempt >= MOST_ATTEMPTS;
    tracing::warn!(job_id = %delivery.job, attempt = delivery.attempt, gives_up, "a webhook was not accepted: {why}");
    let backoff = 2_i32.saturating_pow(delivery.attempt as u32 - 1).min(LONGEST_BACKOFF);
    if gives_up { delivery.close(&db).await } else { delivery.retry_in(&db, backoff.max(pause.unwrap_or(0))).await }
}

/// In seconds. The header gives those, or a date.
fn retry_after(response: &Response) -> Option<i32> {
    let text = response.headers().get(header::RETRY_AFTER)?.to_str().ok()?.trim();
    let until =
        || Some(chrono::DateTime::parse_from_rfc2822(text).ok()?.timestamp() - chrono::Utc::now().timestamp() + 1);
    text.parse().ok().or_else(until).map(|seconds: i64| seconds.clamp(0, LONGEST_PAUSE) as i32)
}

fn signature(secret: &[u8], id: &str, timestamp: i64, body: &str) -> String {
    let mac = Hmac::<sha2::Sha256>::new_from_slice(secret).expect("HMAC takes a key of any length");
    format!(
        "v1,{}",
        BASE64_STANDARD.encode(mac.chain_update(format!("{id}.{timestamp}.{body}")).finalize().into_bytes())
    )
}
