//! Committing a plan to its catalogue, and undoing that. Each is one transaction, which locks the job and then the
//! catalogue.

use super::catalogues::{self, Revision};
use super::movements::Cause;
use super::{Db, Tenant, reports, to_json, webhooks};
use crate::rack::{Conflict, Cutting, Rack, Receipt};
use offcut_solver::Limits;
use sqlx::PgConnection;
use tokio::task::block_in_place;
use uuid::Uuid;

/// Offcuts count from here, so that their ids have one length for years.
const FIRST_OFFCUT: i64 = 1001;

/// None if the job is gone.
type Outcome<T> = sqlx::Result<Option<Result<T, Conflict>>>;

fn decoded<T: serde::de::DeserializeOwned>(document: &str) -> sqlx::Result<T> {
    serde_json::from_str(document).map_err(|error| sqlx::Error::Decode(error.into()))
}

fn rack_of(row: &catalogues::Row) -> sqlx::Result<Rack> {
    block_in_place(|| Rack::stored(&row.document)).map_err(|error| sqlx::Error::Decode(error.into()))
}

struct LockedJob {
    catalogue: Option<Uuid>,
    receipt: Option<Receipt>,
}

async fn lock_job(connection: &mut PgConnection, tenant: &Tenant, id: Uuid) -> sqlx::Result<Option<LockedJob>> {
    let lock =
        sqlx::query_scalar!("SELECT catalogue FROM jobs WHERE id = $1 AND tenant = $2 FOR NO KEY UPDATE", id, tenant.0);
    let Some(catalogue) = lock.fetch_optional(&mut *connection).await? else { return Ok(None) };
    Ok(Some(LockedJob { catalogue, receipt: stored_receipt(connection, id).await? }))
}

async fn stored_receipt(connection: &mut PgConnection, job: Uuid) -> sqlx::Result<Option<Receipt>> {
    let stored = sqlx::query_scalar!(r#"SELECT document::text AS "document!" FROM commits WHERE job_id = $1"#, job);
    stored.fetch_optional(connection).await?.as_deref().map(decoded).transpose()
}

/// The caller has made sure that the job is the tenant's.
pub async fn receipt(db: &Db, job: Uuid) -> sqlx::Result<Option<Receipt>> {
    db.timely(async { stored_receipt(&mut *db.pool().acquire().await?, job).await }).await
}

pub async fn commit(db: &Db, tenant: &Tenant, id: Uuid, cutting: &Cutting, limits: &Limits) -> Outcome<Receipt> {
    db.timely(async {
        let mut transaction = db.pool().begin().await?;
        let Some(job) = lock_job(&mut transaction, tenant, id).await? else { return Ok(None) };
        if let Some(earlier) = job.receipt {
            let another = || Conflict::from("another plan of this job is committed; undo that first");
            return Ok(Some(if earlier.point == cutting.point { Ok(earlier) } else { Err(another()) }));
        }
        let receipt = match job.catalogue {
            Some(catalogue) => match draw_on(&mut transaction, tenant, id, catalogue, cutting, limits).await? {
                Ok(receipt) => receipt,
                Err(conflict) => return Ok(Some(Err(conflict))),
            },
            None => Receipt::without_catalogue(cutting),
        };
        let mark = sqlx::query!(
            "WITH job AS (UPDATE jobs SET committed_at = now() WHERE id = $1) INSERT INTO commits VALUES ($1, $2::text::json)",
            id,
            to_json(&receipt),
        );
        mark.execute(&mut *transaction).await?;
        reports::record(&mut transaction, id, &cutting.totals, reports::Ledger::Committed).await?;
        webhooks::enqueue_commit(&mut transaction, id, "job.committed", &receipt.summary()).await?;
        transaction.commit().await?;
        Ok(Some(Ok(receipt)))
    })
    .await
}

async fn draw_on(
    connection: &mut PgConnection,
    tenant: &Tenant,
    job: Uuid,
    catalogue: Uuid,
    cutting: &Cutting,
    limits: &Limits,
) -> sqlx::Result<Result<Receipt, Conflict>> {
    let Some(row) = catalogues::lock(connection, tenant, catalogue).await? else {
        return Ok(Err("the job's catalogue has been deleted".into()));
    };
    let mut rack = rack_of(&row)?;
    let reserve = sqlx::query_scalar!(
        "INSERT INTO offcut_numbers VALUES ($1, $2) ON CONFLICT (tenant) DO UPDATE SET latest = offcut_numbers.latest RETURNING latest",
        tenant.0,
        FIRST_OFFCUT - 1,
    );
    let mut latest = reserve.fetch_one(&mut *connection).await?;
    let receipt = match block_in_place(|| rack.commit(cutting, &mut latest, limits)) {
        Ok(receipt) => receipt,
        Err(conflict) => return Ok(Err(conflict)),
    };
    sqlx::query!("UPDATE offcut_numbers SET latest = $2 WHERE tenant = $1", tenant.0, latest)
        .execute(&mut *connection)
        .await?;
    catalogues::store(connection, catalogue, Cause::Commit(job), &Revision::of(rack)).await?;
    Ok(Ok(receipt))
}

/// Does nothing to a job that is not committed.
pub async fn undo(db: &Db, tenant: &Tenant, id: Uuid) -> Outcome<()> {
    db.timely(async {
        let mut transaction = db.pool().begin().await?;
        let Some(job) = lock_job(&mut transaction, tenant, id).await? else { return Ok(None) };
        let Some(receipt) = job.receipt else { return Ok(Some(Ok(()))) };
        if let Some(catalogue) = job.catalogue
            && let Some(row) = catalogues::lock(&mut transaction, tenant, catalogue).await?
        {
            let mut rack = rack_of(&row)?;
            if let Err(conflict) = block_in_place(|| rack.undo(&receipt)) {
                return Ok(Some(Err(conflict)));
            }
            catalogues::store(&mut transaction, catalogue, Cause::Undo(id), &Revision::of(rack)).await?;
        }
        let unmark = sqlx::query!(
            "WITH job AS (UPDATE jobs SET committed_at = NULL WHERE id = $1),
                  loss AS (DELETE FROM committed_trim_loss WHERE job_id = $1)
             DELETE FROM commits WHERE job_id = $1",
            id,
        );
        unmark.execute(&mut *transaction).await?;
        webhooks::enqueue_commit(&mut transaction, id, "job.uncommitted", &receipt.summary()).await?;
        transaction.commit().await?;
        Ok(Some(Ok(())))
    })
    .await
}
