//! API keys. Only their hashes are stored.

use super::events::{Event, publish};
use super::{Db, Tenant};
use chrono::{DateTime, Utc};
use sha2::{Digest, Sha256};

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
pub async fn create(db: &Db, tenant: &Tenant) -> anyhow::Result<String> {
    let id = hex::encode(&super::random_bytes()?[..6]);
    let key = format!("{PREFIX}{id}_{}", hex::encode(super::random_bytes()?));
    store(db, tenant, &id, &key).await?;
    Ok(key)
}

async fn store(db: &Db, tenant: &Tenant, id: &str, key: &str) -> sqlx::Result<()> {
    db.timely(async {
        let mut transaction = db.pool().begin().await?;
        let create =
            sqlx::query!("INSERT INTO api_keys (id, tenant, hash) VALUES ($1, $2, $3)", id, tenant.0, hash(key));
        create.execute(&mut *transaction).await?;
        publish(&mut transaction, Event::KeysChanged).await?;
        transaction.commit().await
    })
    .await
}

pub async fn list(db: &Db) -> sqlx::Result<Vec<Key>> {
    db.timely(async {
        sqlx::query_as!(Key, "SELECT id, tenant, created_at, revoked_at FROM api_keys ORDER BY created_at")
            .fetch_all(&db.pool())
            .await
    })
    .await
}

/// Takes a key's id, or the key itself. Returns whether there is such a key.
pub async fn revoke(db: &Db, id_or_key: &str) -> sqlx::Result<bool> {
    db.timely(async {
        let mut transaction = db.pool().begin().await?;
        let revoke = sqlx::query!(
            "UPDATE api_keys SET revoked_at = coalesce(revoked_at, now()) WHERE id = $1 OR hash = $2",
            id_or_key.chars().take(PREFIX.len() + 12).collect::<String>(),
            hash(id_or_key),
        );
        let revoked = revoke.execute(&mut *transaction).await?.rows_affected() > 0;
        publish(&mut transaction, Event::KeysChanged).await?;
        transaction.commit().await.map(|()| revoked)
    })
    .await
}

pub async fn owner(db: &Db, hash: &[u8]) -> sqlx::Result<Option<Tenant>> {
    let owner = sqlx::query_scalar!("SELECT tenant FROM api_keys WHERE hash = $1 AND revoked_at IS NULL", hash);
    Ok(db.timely(owner.fetch_optional(&db.pool())).await?.map(Tenant))
}

/// Revoked keys count: revoking the last key must not open the service.
pub async fn any_exist(db: &Db) -> sqlx::Result<bool> {
    db.timely(async {
        sqlx::query_scalar!(r#"SELECT EXISTS (SELECT FROM api_keys) AS "exists!""#).fetch_one(&db.pool()).await
    })
    .await
}
