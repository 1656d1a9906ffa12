//! Stored stock lists. Every change locks the catalogue, and records its movements in the same transaction.

use super::movements::{self, Cause};
use super::{Db, Tenant, to_json};
use crate::rack::{Move, Rack};
use chrono::{DateTime, Utc};
use sqlx::PgConnection;
use uuid::Uuid;

pub struct Row {
    pub id: Uuid,
    pub document: String,
    /// No two versions share it.
    pub updated_at: DateTime<Utc>,
}

/// A catalogue's new contents, and how its counts came to that.
pub struct Revision {
    pub document: String,
    pub moves: Vec<Move>,
}

impl Revision {
    pub fn of(rack: Rack) -> Revision {
        Revision { document: to_json(&rack), moves: rack.into_moves() }
    }
}

pub async fn create(db: &Db, tenant: &Tenant, revision: Revision) -> sqlx::Result<Row> {
    db.timely(async {
        let id = Uuid::now_v7();
        let mut transaction = db.pool().begin().await?;
        let create = sqlx::query_scalar!(
            "INSERT INTO catalogues (id, tenant, document) VALUES ($1, $2, $3::text::json) RETURNING updated_at",
            id,
            tenant.0,
            revision.document,
        );
        let updated_at = create.fetch_one(&mut *transaction).await?;
        movements::record(&mut transaction, id, Cause::Created, &revision.moves).await?;
        transaction.commit().await?;
        Ok(Row { id, document: revision.document, updated_at })
    })
    .await
}

/// Stores what `revise` makes of the catalogue. None if there is no such catalogue.
pub async fn update<E>(
    db: &Db,
    tenant: &Tenant,
    id: Uuid,
    cause: Cause,
    revise: impl FnOnce(Row) -> Result<Revision, E>,
) -> sqlx::Result<Option<Result<Row, E>>> {
    db.timely(async {
        let mut transaction = db.pool().begin().await?;
        let Some(row) = lock(&mut transaction, tenant, id).await? else { return Ok(None) };
        let revision = match tokio::task::block_in_place(|| revise(row)) {
            Ok(revision) => revision,
            Err(refusal) => return Ok(Some(Err(refusal))),
        };
        let updated_at = store(&mut transaction, id, cause, &revision).await?;
        transaction.commit().await?;
        Ok(Some(Ok(Row { id, document: revision.document, updated_at })))
    })
    .await
}

pub(super) async fn lock(connection: &mut PgConnection, tenant: &Tenant, id: Uuid) -> sqlx::Result<Option<Row>> {
    let lock = sqlx::query_as!(
        Row,
        r#"SELECT id, document::text AS "document!", updated_at FROM catalogues WHERE id = $1 AND tenant = $2 FOR UPDATE"#,
        id,
        tenant.0,
    );
    lock.fetch_optional(connection).await
}

pub(super) async fn store(
    connection: &mut PgConnection,
    id: Uuid,
    cause: Cause,
    revision: &Revision,
) -> sqlx::Result<DateTime<Utc>> {
    movements::record(connection, id, cause, &revision.moves).await?;
    let store = sqlx::query_scalar!(
        "UPDATE catalogues
         SET document = $2::text::json, updated_at = greatest(clock_timestamp(), updated_at + '1 microsecond')
         WHERE id = $1 RETURNING updated_at",
        id,
        revision.document,
    );
    store.fetch_one(connection).await
}

/// The size of the catalogue's document.
pub async fn bytes(db: &Db, tenant: &Tenant, id: Uuid) -> sqlx::Result<Option<usize>> {
    let bytes = sqlx::query_scalar!("SELECT bytes FROM catalogues WHERE id = $1 AND tenant = $2", id, tenant.0);
    Ok(db.timely(bytes.fetch_optional(&db.pool())).await?.map(|bytes| bytes as usize))
}

/// Oldest first.
pub async fn find_all(db: &Db, tenant: &Tenant, ids: &[Uuid]) -> sqlx::Result<Vec<Row>> {
    let find = sqlx::query_as!(
        Row,
        r#"SELECT id, document::text AS "document!", updated_at FROM catalogues WHERE id = ANY ($1) AND tenant = $2 ORDER BY id"#,
        ids,
        tenant.0,
    );
    db.timely(find.fetch_all(&db.pool())).await
}

pub struct Size {
    pub id: Uuid,
    pub bytes: i32,
}

/// Oldest first.
pub async fn sizes(db: &Db, tenant: &Tenant, after: Uuid, limit: i64) -> sqlx::Result<Vec<Size>> {
    let list = sqlx::query_as!(
        Size,
        "SELECT id, bytes FROM catalogues WHERE tenant = $1 AND id > $2 ORDER BY id LIMIT $3",
        tenant.0,
        after,
        limit
    );
    db.timely(list.fetch_all(&db.pool())).await
}

/// Deletes the catalogue if `allows` its version. None if there is no such catalogue.
pub async fn delete<E>(
    db: &Db,
    tenant: &Tenant,
    id: Uuid,
    allows: impl FnOnce(DateTime<Utc>) -> Result<(), E>,
) -> sqlx::Result<Option<Result<(), E>>> {
    db.timely(async {
        let mut transaction = db.pool().begin().await?;
        let delete = sqlx::query_scalar!(
            "DELETE FROM catalogues WHERE id = $1 AND tenant = $2 RETURNING updated_at",
            id,
            tenant.0
        );
        let verdict = delete.fetch_optional(&mut *transaction).await?.map(allows);
        if matches!(verdict, Some(Ok(()))) {
            transaction.commit().await?;
        }
        Ok(verdict)
    })
    .await
}
