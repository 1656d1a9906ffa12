//! What workers do to jobs. A worker holds a job for as long as it keeps the job's message hidden in the queue.

use super::events::{Event, publish};
use super::status::{Failure, Status};
use super::{Db, jobs, reports, to_json};
use crate::rack::totals::Supply;
use offcut_model::Plan;
use offcut_solver::Progress;
use sqlx::{PgConnection, Postgres, Transaction};
use uuid::Uuid;

#[derive(Clone, Copy)]
pub struct Lease {
    pub job: Uuid,
    message: i64,
    number: i32,
    seconds: i32,
}

pub struct Claim {
    pub lease: Lease,
    pub tenant: String,
    pub document: String,
    /// The best plan of an earlier try.
    pub plan: Option<String>,
    pub stop_requested: bool,
    pub crashes: i32,
    pub losses: i32,
    /// The solving time of earlier tries.
    pub used_seconds: f64,
}

/// A plan, serialised once for however many tries it takes to store it.
pub struct StoredPlan {
    pub plan: Plan,
    pub text: String,
}

impl StoredPlan {
    pub fn new(plan: Plan) -> StoredPlan {
        StoredPlan { text: to_json(&plan), plan }
    }
}

/// Takes the oldest waiting job of the tenant whose turn it is: the one with the fewest jobs running, and then the
/// one that has waited longest.
pub async fn claim(db: &Db, seconds: i32) -> sqlx::Result<Option<Claim>> {
    db.timely(async {
        let tenants = sqlx::query_scalar!(
            r#"SELECT tenant AS "tenant!" FROM (
               SELECT message->>'tenant' AS tenant, count(*) FILTER (WHERE vt > clock_timestamp()) AS running
               FROM pgmq.q_jobs GROUP BY 1 HAVING min(vt) <= clock_timestamp()
           ) AS waiting LEFT JOIN tenant_turns USING (tenant)
           ORDER BY running, served_at NULLS FIRST LIMIT 8"#
        );
        for tenant in tenants.fetch_all(&db.pool()).await? {
            let mut transaction = db.pool().begin().await?;
            let message = sqlx::query!(
                r#"SELECT msg_id AS "id!", read_ct AS "reads!", (message->>'job')::uuid AS "job!"
               FROM pgmq.read('jobs', $1, 1, jsonb_build_object('tenant', $2::text))"#,
                seconds,
                tenant,
            );
            let Some(message) = message.fetch_optional(&mut *transaction).await? else { continue };
            let lease = Lease { job: message.job, message: message.id, number: message.reads, seconds };
            let job = sqlx::query!(
                r#"WITH turn AS (
                   INSERT INTO tenant_turns VALUES ($3, clock_timestamp())
                   ON CONFLICT (tenant) DO UPDATE SET served_at = excluded.served_at
               )
               UPDATE jobs SET status = 'running', lease = $2, started_at = coalesce(started_at, now()),
                               losses = losses + (status = 'running')::integer
               WHERE id = $1 AND finished_at IS NULL
               RETURNING stop_requested, crashes, losses, used_seconds,
                         (SELECT document::text FROM job_documents WHERE job_id = id) AS "document!",
                         (SELECT document::text FROM plans WHERE job_id = id) AS plan"#,
                lease.job,
                lease.number,
                tenant,
            );
            let Some(job) = job.fetch_optional(&mut *transaction).await? else {
                lease.dequeue(&mut transaction).await?;
                transaction.commit().await?;
                continue;
            };
            transaction.commit().await?;
            return Ok(Some(Claim {
                lease,
                tenant,
                document: job.document,
                plan: job.plan,
                stop_requested: job.stop_requested,
                used_seconds: job.used_seconds,
                crashes: job.crashes,
                losses: job.losses,
            }));
        }
        Ok(None)
    })
    .await
}

/// The jobs that wait, the age of the oldest in seconds, and the jobs that run.
pub async fn queue_state(db: &Db) -> sqlx::Result<(i64, f64, i64)> {
    let state = sqlx::query!(
        r#"SELECT count(*) FILTER (WHERE vt <= now()) AS "waiting!", count(*) FILTER (WHERE vt > now()) AS "running!",
                  extract(epoch FROM now() - min(enqueued_at) FILTER (WHERE vt <= now()))::float8 AS age
           FROM pgmq.q_jobs"#
    );
    db.timely(state.fetch_one(&db.pool())).await.map(|state| (state.waiting, state.age.unwrap_or(0.0), state.running))
}

impl Lease {
    /// A transaction in which the job is locked and its message hidden for `seconds`, and whether a stop has been
    /// asked for. None if the job is no longer this worker's.
    async fn begin(&self, db: &Db, seconds: i32) -> sqlx::Result<Option<(Transaction<'static, Postgres>, bool)>> {
        let mut transaction = db.pool().begin().await?;
        let hide =
            sqlx::query!("SELECT msg_id FROM pgmq.set_vt('jobs', $1::bigint, $2::integer)", self.message, seconds);
        hide.fetch_optional(&mut *transaction).await?;
        let held = sqlx::query_scalar!(
            "SELECT stop_requested FROM jobs WHERE id = $1 AND lease = $2 AND status = 'running' FOR NO KEY UPDATE",
            self.job,
            self.number,
        );
        Ok(held.fetch_optional(&mut *transaction).await?.map(|stop_requested| (transaction, stop_requested)))
    }

    /// Stores progress and extends the lease. Returns whether to stop; none if the job is lost.
    pub async fn renew(&self, db: &Db, progress: &Progress, plan: Option<&StoredPlan>) -> sqlx::Result<Option<bool>> {
        db.timely(async {
            let Some((mut transaction, stop_requested)) = self.begin(db, self.seconds).await? else { return Ok(None) };
            self.store(&mut transaction, progress, plan).await?;
            transaction.commit().await?;
            Ok(Some(stop_requested))
        })
        .await
    }

    /// Returns the job to the queue, at once.
    pub async fn release(
        &self,
        db: &Db,
        crashed: bool,
        progress: &Progress,
        plan: Option<&StoredPlan>,
    ) -> sqlx::Result<bool> {
        db.timely(async {
            let Some((mut transaction, _)) = self.begin(db, 0).await? else { return Ok(false) };
            self.store(&mut transaction, progress, plan).await?;
            let requeue = sqlx::query!(
                "UPDATE jobs SET status = 'queued', crashes = crashes + $2 WHERE id = $1",
                self.job,
                i32::from(crashed)
            );
            requeue.execute(&mut *transaction).await?;
            publish(&mut transaction, Event::JobQueued).await?;
            transaction.commit().await.map(|()| true)
        })
        .await
    }

    /// Ends the job. Returns false, and changes nothing, if it is no longer this worker's.
    pub async fn finish(
        &self,
        db: &Db,
        progress: &Progress,
        result: Result<&StoredPlan, &Failure>,
        supply: &Supply,
    ) -> sqlx::Result<bool> {
        db.timely(async {
            let Some((mut transaction, _)) = self.begin(db, self.seconds).await? else { return Ok(false) };
            self.store(&mut transaction, progress, result.ok()).await?;
            let status = if result.is_ok() { Status::Succeeded } else { Status::Failed };
            let end = sqlx::query!(
                "UPDATE jobs SET status = $2, error = $3::text::json, finished_at = now() WHERE id = $1",
                self.job,
                status as Status,
                result.err().map(to_json),
            );
            end.execute(&mut *transaction).await?;
            if let Ok(StoredPlan { plan, .. }) = result {
                let totals = supply.totals(plan);
                reports::record(&mut transaction, self.job, &totals, None).await?;
            }
            self.dequeue(&mut transaction).await?;
            jobs::announce_end(&mut transaction, self.job).await?;
            transaction.commit().await.map(|()| true)
        })
        .await
    }

    async fn store(
        &self,
        connection: &mut PgConnection,
        progress: &Progress,
        plan: Option<&StoredPlan>,
    ) -> sqlx::Result<()> {
        let store = sqlx::query!(
            "WITH plan AS (
                 INSERT INTO plans SELECT $1, $4::text::json WHERE $4 IS NOT NULL
                 ON CONFLICT (job_id) DO UPDATE SET document = excluded.document
             )
             UPDATE jobs SET progress = $2::text::json, metrics = coalesce($3::text::json, metrics), used_seconds = $5
             WHERE id = $1",
            self.job,
            to_json(progress),
            plan.map(|stored| to_json(&stored.plan.metrics)),
            plan.map(|stored| &stored.text),
            progress.elapsed,
        );
        store.execute(connection).await.map(drop)
    }

    async fn dequeue(&self, connection: &mut PgConnection) -> sqlx::Result<()> {
        sqlx::query!("SELECT pgmq.delete('jobs', $1::bigint)", self.message).fetch_one(connection).await.map(drop)
    }
}
