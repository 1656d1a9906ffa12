//! Each tenant's webhook, and the queue of deliveries.

use super::Tenant;
use super::events::{Event, publish};
use base64::prelude::*;
use sqlx::{PgConnection, PgPool};
use uuid::Uuid;

pub struct Delivery {
    pub message: i64,
    pub attempt: i32,
    pub job: Uuid,
    pub body: String,
    /// None where the webhook has been removed since.
    pub url: Option<String>,
    pub secret: Option<Vec<u8>>,
}

/// Returns the new signing secret, in the form that Standard Webhooks libraries take.
pub async fn set(pool: &PgPool, tenant: &Tenant, url: &str) -> anyhow::Result<String> {
    let secret = super::random_bytes()?;
    let set = sqlx::query!(
        "INSERT INTO webhooks VALUES ($1, $2, $3) ON CONFLICT (tenant) DO UPDATE SET url = $2, secret = $3",
        tenant.0,
        url,
        &secret,
    );
    set.execute(pool).await?;
    Ok(format!("whsec_{}", BASE64_STANDARD.encode(secret)))
}

pub async fn remove(pool: &PgPool, tenant: &Tenant) -> sqlx::Result<bool> {
    Ok(sqlx::query!("DELETE FROM webhooks WHERE tenant = $1", tenant.0).execute(pool).await?.rows_affected() > 0)
}

/// Tenants and their URLs.
pub async fn list(pool: &PgPool) -> sqlx::Result<Vec<(String, String)>> {
    sqlx::query!("SELECT tenant, url FROM webhooks ORDER BY tenant")
        .map(|row| (row.tenant, row.url))
        .fetch_all(pool)
        .await
}

/// Queues the news of the job's end, if its tenant has a webhook.
pub(super) async fn enqueue(connection: &mut PgConnection, job: Uuid) -> sqlx::Result<()> {
    let enqueue = sqlx::query!(
        "SELECT pgmq.send('webhooks', jsonb_build_object('tenant', tenant, 'job', id, 'body', json_build_object(
             'type', 'job.' || status, 'timestamp', finished_at,
             'data', json_build_object('id', id, 'status', status, 'name', name, 'metrics', metrics, 'error', error)
         )::text))
         FROM jobs JOIN webhooks USING (tenant) WHERE id = $1",
        job,
    );
    match enqueue.fetch_optional(&mut *connection).await? {
        Some(_) => publish(connection, Event::WebhookQueued).await,
        None => Ok(()),
    }
}

/// Takes deliveries that are due, and hides them for `seconds`.
pub async fn due(pool: &PgPool, seconds: i32, count: i32) -> sqlx::Result<Vec<Delivery>> {
    let due = sqlx::query_as!(
        Delivery,
        r#"SELECT msg_id AS "message!", read_ct AS "attempt!", (message->>'job')::uuid AS "job!",
                  message->>'body' AS "body!", url AS "url?", secret AS "secret?"
           FROM pgmq.read('webhooks', $1, $2) LEFT JOIN webhooks ON tenant = message->>'tenant'"#,
        seconds,
        count,
    );
    due.fetch_all(pool).await
}

impl Delivery {
    pub async fn retry_in(&self, pool: &PgPool, seconds: i32) -> sqlx::Result<()> {
        let hide =
            sqlx::query!("SELECT msg_id FROM pgmq.set_vt('webhooks', $1::bigint, $2::integer)", self.message, seconds);
        hide.fetch_optional(pool).await.map(drop)
    }

    pub async fn close(&self, pool: &PgPool) -> sqlx::Result<()> {
        sqlx::query!("SELECT pgmq.delete('webhooks', $1::bigint)", self.message).fetch_one(pool).await.map(drop)
    }
}
