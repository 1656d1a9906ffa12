//! Committing a plan to its catalogue, and undoing that. Each is one transaction, which locks the job and then the
//! catalogue.

use super::catalogues::{self, Revision};
use super::movements::{self, Cause};
use super::requests::{self, KeyReused, Request, Subject};
use super::{Db, Tenant, from_json, own_stock, reports, to_json, webhooks};
use crate::rack::{Conflict, Cutting, OffcutNumbers, Rack, Receipt, Summary};
use offcut_solver::Limits;
use sqlx::PgConnection;
use tokio::task::block_in_place;
use uuid::Uuid;

/// Offcuts count from here, so that their ids have one length for years.
const FIRST_OFFCUT: i64 = 1001;

/// Why nothing was changed.
pub enum Refusal {
    NoSuchJob,
    KeyReused,
    Conflict(Conflict),
    Database(sqlx::Error),
}

impl From<Conflict> for Refusal {
    fn from(conflict: Conflict) -> Refusal {
        Refusal::Conflict(conflict)
    }
}

impl From<KeyReused> for Refusal {
    fn from(_: KeyReused) -> Refusal {
        Refusal::KeyReused
    }
}

impl From<sqlx::Error> for Refusal {
    fn from(error: sqlx::Error) -> Refusal {
        Refusal::Database(error)
    }
}

/// Runs a transaction under the deadline, which must see the database's own errors.
async fn timely<T>(db: &Db, transaction: impl Future<Output = Result<T, Refusal>>) -> Result<T, Refusal> {
    let sorted = async {
        match transaction.await {
            Err(Refusal::Database(error)) => Err(error),
            outcome => Ok(outcome),
        }
    };
    db.timely(sorted).await?
}

fn rack_of(row: &catalogues::Row) -> sqlx::Result<Rack> {
    block_in_place(|| Rack::stored(&row.document)).map_err(|error| sqlx::Error::Decode(error.into()))
}

struct LockedJob {
    catalogue: Option<Uuid>,
    account: own_stock::Account,
    receipt: Option<Receipt>,
}

async fn lock_job(connection: &mut PgConnection, tenant: &Tenant, id: Uuid) -> Result<LockedJob, Refusal> {
    let lock =
        sqlx::query_scalar!("SELECT catalogue FROM jobs WHERE id = $1 AND tenant = $2 FOR NO KEY UPDATE", id, tenant.0);
    let catalogue = lock.fetch_optional(&mut *connection).await?.ok_or(Refusal::NoSuchJob)?;
    let account = own_stock::account(connection, id).await?.ok_or(Refusal::NoSuchJob)?;
    Ok(LockedJob { catalogue, account, receipt: stored_receipt(connection, id).await? })
}

async fn stored_receipt(connection: &mut PgConnection, job: Uuid) -> sqlx::Result<Option<Receipt>> {
    let stored = sqlx::query_scalar!(r#"SELECT document::text AS "document!" FROM commits WHERE job_id = $1"#, job);
    stored.fetch_optional(connection).await?.as_deref().map(from_json).transpose()
}

/// The caller has made sure that the job is the tenant's.
pub async fn receipt(db: &Db, job: Uuid) -> sqlx::Result<Option<Receipt>> {
    db.timely(async { stored_receipt(&mut *db.pool().acquire().await?, job).await }).await
}

pub struct Booked {
    pub changes: Summary,
    /// The same key had come before. The commit may have been undone since.
    pub is_repeat: bool,
}

pub async fn commit(
    db: &Db,
    tenant: &Tenant,
    id: Uuid,
    request: Option<&Request>,
    cutting: &Cutting,
    limits: &Limits,
) -> Result<Booked, Refusal> {
    timely(db, async {
        let mut transaction = db.pool().begin().await?;
        let job = lock_job(&mut transaction, tenant, id).await?;
        if let Some(answer) = requests::earlier(&mut transaction, request).await??.and_then(|earlier| earlier.answer) {
            return Ok(Booked { changes: from_json(&answer)?, is_repeat: true });
        }
        let changes = match &job.receipt {
            Some(earlier) if earlier.point == cutting.point => earlier.summary(),
            Some(_) => return Err(Conflict::from("another plan of this job is committed; undo that first").into()),
            None => book(&mut transaction, tenant, id, &job, cutting, limits).await?,
        };
        requests::remember(&mut transaction, request, Subject::Job(id), Some(&to_json(&changes))).await?;
        transaction.commit().await?;
        Ok(Booked { changes, is_repeat: false })
    })
    .await
}

async fn book(
    connection: &mut PgConnection,
    tenant: &Tenant,
    id: Uuid,
    job: &LockedJob,
    cutting: &Cutting,
    limits: &Limits,
) -> Result<Summary, Refusal> {
    let receipt = match job.catalogue {
        Some(catalogue) => draw_on(connection, tenant, id, catalogue, cutting, limits).await?,
        None => Receipt::without_catalogue(cutting),
    };
    own_stock::take(connection, job.account.first_job, &receipt.used_of_own).await?;
    cutting.fits_own_stock(&job.account.used_before, &own_stock::used(connection, job.account.first_job).await?)?;
    let mark = sqlx::query!(
        "WITH job AS (UPDATE jobs SET committed_at = now() WHERE id = $1)
         INSERT INTO commits (job_id, document, metrics) VALUES ($1, $2::text::json, $3::text::json)",
        id,
        to_json(&receipt),
        cutting.point.map(|_| to_json(&cutting.metrics)),
    );
    mark.execute(&mut *connection).await?;
    reports::record(connection, id, &cutting.totals, reports::Ledger::Committed).await?;
    let changes = receipt.summary();
    webhooks::enqueue_commit(connection, id, "job.committed", &changes).await?;
    Ok(changes)
}

async fn draw_on(
    connection: &mut PgConnection,
    tenant: &Tenant,
    job: Uuid,
    catalogue: Uuid,
    cutting: &Cutting,
    limits: &Limits,
) -> Result<Receipt, Refusal> {
    let row = catalogues::lock(connection, tenant, catalogue).await?;
    let mut rack = rack_of(&row.ok_or(Conflict::from("the job's catalogue has been deleted"))?)?;
    let reserve = sqlx::query_scalar!(
        "INSERT INTO offcut_numbers VALUES ($1, $2) ON CONFLICT (tenant) DO UPDATE SET latest = offcut_numbers.latest RETURNING latest",
        tenant.0,
        FIRST_OFFCUT - 1,
    );
    let latest = reserve.fetch_one(&mut *connection).await?;
    let mut numbers =
        OffcutNumbers { latest, taken: movements::offcut_numbers_above(connection, catalogue, latest).await? };
    let receipt = block_in_place(|| rack.commit(cutting, &mut numbers, limits))?;
    let revision = block_in_place(|| Revision::of(rack))?;
    let release = sqlx::query!("UPDATE offcut_numbers SET latest = $2 WHERE tenant = $1", tenant.0, numbers.latest);
    release.execute(&mut *connection).await?;
    catalogues::store(connection, catalogue, Cause::Commit(job), &revision).await?;
    Ok(receipt)
}

/// Does nothing to a job that is not committed. `planned` is needed where its receipt lacks entries.
pub async fn undo(db: &Db, tenant: &Tenant, id: Uuid, planned: Option<&Cutting>) -> Result<(), Refusal> {
    timely(db, async {
        let mut transaction = db.pool().begin().await?;
        let job = lock_job(&mut transaction, tenant, id).await?;
        let Some(receipt) = job.receipt else { return Ok(()) };
        if let Some(catalogue) = job.catalogue
            && let Some(row) = catalogues::lock(&mut transaction, tenant, catalogue).await?
        {
            let mut rack = rack_of(&row)?;
            let revision = block_in_place(|| rack.undo(&receipt, planned).and_then(|()| Revision::of(rack)))?;
            catalogues::store(&mut transaction, catalogue, Cause::Undo(id), &revision).await?;
        }
        own_stock::give_back(&mut transaction, job.account.first_job, &receipt.used_of_own).await?;
        let unmark = sqlx::query!(
            "WITH job AS (UPDATE jobs SET committed_at = NULL WHERE id = $1),
                  loss AS (DELETE FROM committed_trim_loss WHERE job_id = $1)
             DELETE FROM commits WHERE job_id = $1",
            id,
        );
        unmark.execute(&mut *transaction).await?;
        webhooks::enqueue_commit(&mut transaction, id, "job.uncommitted", &receipt.summary()).await?;
        Ok(transaction.commit().await?)
    })
    .await
}
