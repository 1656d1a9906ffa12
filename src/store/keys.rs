//! API keys. Only their hashes are stored.

use super::Tenant;
use super::events::{Event, publish};
use chrono::{DateTime, Utc};
use sha2::{Digest, Sha256};
use sqlx::PgPool;

const PREFIX: &str = "offcut_";

pub struct Key {
    pub id: String,
    pub tenant: String,
    pub created_at: DateTime<Utc>,
    pub revoked_at: Option<DateTime<Utc>>,
}

pub fn hash(key: &str) -> Vec<u8> {
    Sha256::digest(key).to_vec()
}

/// Returns the key, which cannot be had again.
pub async fn create(pool: &PgPool, tenant: &Tenant) -> anyhow::Result<String> {
    let id = hex::encode(&super::random_bytes()?[..6]);
    let (key, mut transaction) = (format!("{PREFIX}{id}_{}", hex::encode(super::random_bytes()?)), pool.begin().await?);
    let create = sqlx::query!("INSERT INTO api_keys (id, tenant, hash) VALUES ($1, $2, $3)", id, tenant.0, hash(&key));
    create.execute(&mut *transaction).await?;
    publish(&mut transaction, Event::KeysChanged).await?;
    transaction.commit().await?;
    Ok(key)
}

pub async fn list(pool: &PgPool) -> sqlx::Result<Vec<Key>> {
    sqlx::query_as!(Key, "SELECT id, tenant, created_at, revoked_at FROM api_keys ORDER BY created_at")
        .fetch_all(pool)
        .await
}

/// Takes a key's id, or the key itself. Returns whether there is such a key.
pub async fn revoke(pool: &PgPool, id_or_key: &str) -> sqlx::Result<bool> {
    let mut transaction = pool.begin().await?;
    let revoke = sqlx::query!(
        "UPDATE api_keys SET revoked_at = coalesce(revoked_at, now()) WHERE id = $1 OR hash = $2",
        id_or_key.chars().take(PREFIX.len() + 12).collect::<String>(),
        hash(id_or_key),
    );
    let revoked = revoke.execute(&mut *transaction).await?.rows_affected() > 0;
    publish(&mut transaction, Event::KeysChanged).await?;
    transaction.commit().await.map(|()| revoked)
}

pub async fn owner(pool: &PgPool, hash: &[u8]) -> sqlx::Result<Option<Tenant>> {
    let owner = sqlx::query_scalar!("SELECT tenant FROM api_keys WHERE hash = $1 AND revoked_at IS NULL", hash);
    Ok(owner.fetch_optional(pool).await?.map(Tenant))
}

/// Revoked keys count: revoking the last key must not open the service.
pub async fn any_exist(pool: &PgPool) -> sqlx::Result<bool> {
    sqlx::query_scalar!(r#"SELECT EXISTS (SELECT FROM api_keys) AS "exists!""#).fetch_one(pool).await
}
