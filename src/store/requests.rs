//! The changes that came with an `Idempotency-Key`, so that each is made once. A submission keeps its key in its job.

use sqlx::PgConnection;
use uuid::Uuid;

pub struct Request {
    /// A hash of the tenant, the route and the key.
    pub id: [u8; 32],
    pub body_hash: [u8; 32],
}

/// The key has already come with another body.
pub struct KeyReused;

/// What a request changed. Its key is forgotten with that.
#[derive(Clone, Copy)]
pub(super) enum Subject {
    Catalogue(Uuid),
    Job(Uuid),
}

pub(super) struct Earlier {
    pub catalogue: Option<Uuid>,
    pub answer: Option<String>,
}

/// What came of the same request before. Until the transaction ends, a repeat of it waits here.
pub(super) async fn earlier(
    connection: &mut PgConnection,
    request: Option<&Request>,
) -> sqlx::Result<Result<Option<Earlier>, KeyReused>> {
    let Some(Request { id, body_hash }) = request else { return Ok(Ok(None)) };
    let lock =
        sqlx::query!("SELECT pg_advisory_xact_lock(hashtext('offcut request'), hashtext($1::bytea::text))", &id[..]);
    lock.execute(&mut *connection).await?;
    let find = sqlx::query!("SELECT body_hash, catalogue, answer::text FROM requests WHERE id = $1", &id[..]);
    Ok(match find.fetch_optional(connection).await? {
        Some(row) if row.body_hash != body_hash => Err(KeyReused),
        row => Ok(row.map(|row| Earlier { catalogue: row.catalogue, answer: row.answer })),
    })
}

/// Belongs in the transaction that makes the change.
pub(super) async fn remember(
    connection: &mut PgConnection,
    request: Option<&Request>,
    subject: Subject,
    answer: Option<&str>,
) -> sqlx::Result<()> {
    let Some(Request { id, body_hash }) = request else { return Ok(()) };
    let (catalogue, job) = match subject {
        Subject::Catalogue(id) => (Some(id), None),
        Subject::Job(id) => (None, Some(id)),
    };
    let remember = sqlx::query!(
        "INSERT INTO requests (id, body_hash, catalogue, job, answer) VALUES ($1, $2, $3, $4, $5::text::json)",
        &id[..],
        &body_hash[..],
        catalogue,
        job,
        answer,
    );
    remember.execute(connection).await.map(drop)
}
