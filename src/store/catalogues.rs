//! Stored stock lists.

use super::{Tenant, to_json};
use chrono::{DateTime, Utc};
use offcut_solver::Catalogue;
use sqlx::PgPool;
use uuid::Uuid;

pub struct Row {
    pub id: Uuid,
    pub document: serde_json::Value,
    pub updated_at: DateTime<Utc>,
}

pub async fn create(pool: &PgPool, tenant: &Tenant, catalogue: &Catalogue) -> sqlx::Result<Row> {
    let create = sqlx::query_as!(
        Row,
        "INSERT INTO catalogues (id, tenant, document) VALUES ($1, $2, $3::text::json) RETURNING id, document, updated_at",
        Uuid::now_v7(),
        tenant.0,
        to_json(catalogue),
    );
    create.fetch_one(pool).await
}

pub async fn replace(pool: &PgPool, tenant: &Tenant, id: Uuid, catalogue: &Catalogue) -> sqlx::Result<Option<Row>> {
    let replace = sqlx::query_as!(
        Row,
        "UPDATE catalogues SET document = $3::text::json, updated_at = now() WHERE id = $1 AND tenant = $2
         RETURNING id, document, updated_at",
        id,
        tenant.0,
        to_json(catalogue),
    );
    replace.fetch_optional(pool).await
}

pub async fn find(pool: &PgPool, tenant: &Tenant, id: Uuid) -> sqlx::Result<Option<Row>> {
    let find = sqlx::query_as!(
        Row,
        "SELECT id, document, updated_at FROM catalogues WHERE id = $1 AND tenant = $2",
        id,
        tenant.0
    );
    find.fetch_optional(pool).await
}

/// Oldest first.
pub async fn list(pool: &PgPool, tenant: &Tenant, after: Uuid, limit: i64) -> sqlx::Result<Vec<Row>> {
    let list = sqlx::query_as!(
        Row,
        "SELECT id, document, updated_at FROM catalogues WHERE tenant = $1 AND id > $2 ORDER BY id LIMIT $3",
        tenant.0,
        after,
        limit,
    );
    list.fetch_all(pool).await
}

pub async fn delete(pool: &PgPool, tenant: &Tenant, id: Uuid) -> sqlx::Result<bool> {
    let delete = sqlx::query!("DELETE FROM catalogues WHERE id = $1 AND tenant = $2", id, tenant.0);
    Ok(delete.execute(pool).await?.rows_affected() > 0)
}
