//! Committing a plan or some of it to its catalogue, and undoing that. Each is one transaction, which locks the job and then the
//! catalogue.

use super::catalogues::{self, Revision};
use super::movements::{self, Cause};
use super::replans::{self, Progress};
use super::requests::{self, KeyReused, Request, Subject};
use super::{Db, Tenant, from_json, own_stock, reports, to_json, webhooks};
use crate::rack::{Booking, Commit, Conflict, Cutting, OffcutNumbers, Portion, Rack, Receipt, Summary};
use offcut_model::Limits;
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use tokio::task::block_in_place;
use utoipa::ToSchema;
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
    id: Uuid,
    catalogue: Option<Uuid>,
    account: own_stock::Account,
    /// It has no booking where nothing is committed.
    commit: Commit,
    /// None also where a server of an earlier version has committed the whole plan.
    cut: Option<Portion>,
}

async fn lock_job(connection: &mut PgConnection, tenant: &Tenant, id: Uuid) -> Result<LockedJob, Refusal> {
    let lock =
        sqlx::query_scalar!("SELECT catalogue FROM jobs WHERE id = $1 AND tenant = $2 FOR NO KEY UPDATE", id, tenant.0);
    let catalogue = lock.fetch_optional(&mut *connection).await?.ok_or(Refusal::NoSuchJob)?;
    let account = own_stock::account(connection, id).await?.ok_or(Refusal::NoSuchJob)?;
    let (commit, cut) = stored(connection, id).await?.unwrap_or((Commit(Vec::new()), None));
    Ok(LockedJob { id, catalogue, account, commit, cut })
}

async fn stored(connection: &mut PgConnection, job: Uuid) -> sqlx::Result<Option<(Commit, Option<Portion>)>> {
    let find = sqlx::query!(r#"SELECT document::text AS "document!", cut::text FROM commits WHERE job_id = $1"#, job);
    let Some(row) = find.fetch_optional(connection).await? else { return Ok(None) };
    Ok(Some((from_json(&row.document)?, row.cut.as_deref().map(from_json).transpose()?)))
}

/// The caller has made sure that the job is the tenant's.
pub async fn find(db: &Db, job: Uuid) -> sqlx::Result<Option<Commit>> {
    db.timely(async { Ok(stored(&mut *db.pool().acquire().await?, job).await?.map(|(commit, _)| commit)) }).await
}

/// What a job's commit has done to the catalogue.
#[derive(Serialize, Deserialize, ToSchema)]
pub struct Changes {
    /// In all.
    changes: Summary,
    /// By its last booking.
    latest: Summary,
}

impl Changes {
    fn of(Commit(receipts): &Commit) -> Changes {
        Changes { changes: Summary::of(receipts), latest: Summary::of(&receipts[receipts.len().saturating_sub(1)..]) }
    }
}

pub struct Booked {
    pub changes: Changes,
    /// The same key had come before. The commit may have been undone since.
    pub is_repeat: bool,
}

pub struct Order<'a> {
    pub job: Uuid,
    pub cutting: &'a Cutting,
    /// What has been cut, in all. None for the whole plan.
    pub portion: Option<Portion>,
    pub request: Option<Request>,
    /// Only finds out what would happen.
    pub is_trial: bool,
}

pub async fn commit(db: &Db, tenant: &Tenant, order: Order<'_>, limits: &Limits) -> Result<Booked, Refusal> {
    let Order { job: id, cutting, portion, request, is_trial } = order;
    timely(db, async {
        let mut transaction = db.pool().begin().await?;
        let mut job = lock_job(&mut transaction, tenant, id).await?;
        if let Some(answer) =
            requests::earlier(&mut transaction, request.as_ref()).await??.and_then(|earlier| earlier.answer)
        {
            return Ok(Booked { changes: from_json(&answer)?, is_repeat: true });
        }
        let is_first = job.commit.0.is_empty();
        if !is_first && job.commit.point() != cutting.point {
            return Err(Conflict::from("another plan of this job is committed; undo that first").into());
        }
        let before = if is_first { Portion::default() } else { job.cut.take().unwrap_or_else(|| cutting.whole()) };
        let is_whole_plan = portion.is_none();
        let after = before.with(&portion.unwrap_or_else(|| cutting.whole()));
        let changes = if after != before || is_first && is_whole_plan {
            let booking = block_in_place(|| cutting.booking(&before, &after));
            let cut = Progress { point: cutting.point, portion: after };
            book(&mut transaction, tenant, &mut job, &booking, &cut, limits).await?;
            let changes = Changes::of(&job.commit);
            let metrics = cutting.point.map(|_| to_json(&cutting.plan.metrics));
            save(&mut transaction, id, job.commit, &cut.portion, cut.portion == cutting.whole(), metrics).await?;
            webhooks::enqueue_commit(&mut transaction, id, "job.committed", &changes.latest).await?;
            changes
        } else {
            Changes::of(&job.commit)
        };
        requests::remember(&mut transaction, request.as_ref(), Subject::Job(id), Some(&to_json(&changes))).await?;
        if is_trial {
            transaction.rollback().await?
        } else {
            transaction.commit().await?
        };
        Ok(Booked { changes, is_repeat: false })
    })
    .await
}

/// Makes the booking, and adds its receipt to the job's.
async fn book(
    connection: &mut PgConnection,
    tenant: &Tenant,
    job: &mut LockedJob,
    booking: &Booking,
    cut: &Progress,
    limits: &Limits,
) -> Result<(), Refusal> {
    let first_job = job.account.first_job;
    if replans::record(connection, job.id, cut).await? {
        replans::clash(connection, job.id, first_job).await?.map_or(Ok(()), Err)?;
    }
    let receipt = match job.catalogue {
        Some(catalogue) => draw_on(connection, tenant, job.id, catalogue, booking, limits).await?,
        None => Receipt::without_catalogue(booking),
    };
    own_stock::take(connection, first_job, &receipt.used_of_own).await?;
    booking.fits_own_stock(&job.account.used_before, &own_stock::used(connection, first_job).await?)?;
    reports::record(connection, job.id, &booking.totals, Some(job.commit.0.len() as i32)).await?;
    job.commit.0.push(receipt);
    Ok(())
}

/// With no booking left, the job is not committed any more. `metrics` count only for a first booking.
async fn save(
    connection: &mut PgConnection,
    job: Uuid,
    commit: Commit,
    cut: &Portion,
    is_whole: bool,
    metrics: Option<String>,
) -> sqlx::Result<()> {
    let Some(document) = commit.into_first() else {
        let unmark = sqlx::query!(
            "WITH job AS (UPDATE jobs SET committed_at = NULL WHERE id = $1) DELETE FROM commits WHERE job_id = $1",
            job
        );
        return unmark.execute(connection).await.map(drop);
    };
    let mark = sqlx::query!(
        "WITH job AS (UPDATE jobs SET committed_at = now() WHERE id = $1 AND committed_at IS NULL)
         INSERT INTO commits (job_id, document, cut, is_whole, metrics)
         VALUES ($1, $2::text::json, $3::text::json, $4, $5::text::json)
         ON CONFLICT (job_id) DO UPDATE SET document = excluded.document, cut = excluded.cut, is_whole = $4",
        job,
        to_json(&document),
        to_json(cut),
        is_whole,
        metrics,
    );
    mark.execute(connection).await.map(drop)
}

async fn draw_on(
    connection: &mut PgConnection,
    tenant: &Tenant,
    job: Uuid,
    catalogue: Uuid,
    booking: &Booking,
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
    let receipt = block_in_place(|| rack.commit(booking, &mut numbers, limits))?;
    let revision = block_in_place(|| Revision::of(rack))?;
    let release = sqlx::query!("UPDATE offcut_numbers SET latest = $2 WHERE tenant = $1", tenant.0, numbers.latest);
    release.execute(&mut *connection).await?;
    catalogues::store(connection, catalogue, Cause::Commit(job), &revision).await?;
    Ok(receipt)
}

pub struct Undoing {
    pub job: Uuid,
    /// Only the last booking, and not all.
    pub is_last_only: bool,
    pub request: Option<Request>,
    /// The whole plan's booking, where the receipt lacks entries.
    pub planned: Option<Booking>,
}

/// Does nothing to a job that is not committed.
pub async fn undo(db: &Db, tenant: &Tenant, undoing: Undoing) -> Result<(), Refusal> {
    let Undoing { job: id, is_last_only, request, planned } = undoing;
    timely(db, async {
        let mut transaction = db.pool().begin().await?;
        let mut job = lock_job(&mut transaction, tenant, id).await?;
        if requests::earlier(&mut transaction, request.as_ref()).await??.is_some() || job.commit.0.is_empty() {
            return Ok(());
        }
        let point = job.commit.point();
        let staying = if is_last_only { job.commit.0.len() - 1 } else { 0 };
        let undone = job.commit.0.split_off(staying);
        let cut = job.cut.filter(|_| staying > 0).map(|cut| cut.beyond(&undone[0].added)).unwrap_or_default();
        let cut = Progress { point, portion: cut };
        replans::record(&mut transaction, id, &cut).await?;
        if let Some(catalogue) = job.catalogue
            && let Some(row) = catalogues::lock(&mut transaction, tenant, catalogue).await?
        {
            let mut rack = rack_of(&row)?;
            let reverse = || {
                undone.iter().rev().try_for_each(|receipt| rack.undo(receipt, planned.as_ref()))?;
                Revision::of(rack)
            };
            catalogues::store(&mut transaction, catalogue, Cause::Undo(id), &block_in_place(reverse)?).await?;
        }
        for receipt in undone.iter().filter(|receipt| !receipt.used_of_own.is_empty()) {
            own_stock::give_back(&mut transaction, job.account.first_job, &receipt.used_of_own).await?;
        }
        let unreport =
            sqlx::query!("DELETE FROM committed_trim_loss WHERE job_id = $1 AND booking >= $2", id, staying as i32);
        unreport.execute(&mut *transaction).await?;
        save(&mut transaction, id, job.commit, &cut.portion, false, None).await?;
        webhooks::enqueue_commit(&mut transaction, id, "job.uncommitted", &Summary::of(&undone)).await?;
        requests::remember(&mut transaction, request.as_ref(), Subject::Job(id), None).await?;
        Ok(transaction.commit().await?)
    })
    .await
}
