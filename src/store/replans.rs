//! A job and its replans plan the same pieces, so only one line of them may be cut.

use super::{from_json, to_json};
use crate::rack::{Conflict, Portion};
use serde::{Deserialize, Serialize};
use sqlx::PgConnection;
use std::collections::{HashMap, HashSet};
use uuid::Uuid;

/// So much of the plan at this point of a job's front.
#[derive(Clone, Default, Serialize, Deserialize, utoipa::ToSchema)]
#[schema(as = ReplanBasis)]
pub struct Progress {
    /// Null for the job's own plan.
    pub point: Option<u32>,
    #[schema(value_type = crate::rack::Listed)]
    pub portion: Portion,
}

impl Progress {
    fn is_within(&self, other: &Progress) -> bool {
        self.portion.is_empty() || self.point == other.point && self.portion.beyond(&other.portion).is_empty()
    }
}

struct Member {
    replan_of: Option<Uuid>,
    basis: Progress,
    cut: Progress,
}

/// Enters a new replan, and the job before it with what that has cut by now. Locks that job, as a commit does.
pub(super) async fn enter(
    connection: &mut PgConnection,
    job: Uuid,
    first_job: Uuid,
    replan_of: Uuid,
    basis: &Progress,
) -> sqlx::Result<()> {
    sqlx::query!("SELECT id FROM jobs WHERE id = $1 FOR NO KEY UPDATE", replan_of)
        .fetch_optional(&mut *connection)
        .await?;
    let enter = sqlx::query!(
        "INSERT INTO replans (job_id, first_job, replan_of, basis, cut) VALUES
             ($1, $2, $3, $4::text::json, NULL),
             ($3, $2, NULL, NULL, (SELECT json_build_object('point', point, 'portion', cut) FROM commits
                                   WHERE job_id = $3 AND cut IS NOT NULL))
         ON CONFLICT DO NOTHING",
        job,
        first_job,
        replan_of,
        to_json(basis),
    );
    enter.execute(connection).await.map(drop)
}

/// Records what the job has cut, if it has a replan or is one. Returns whether it does.
pub(super) async fn record(connection: &mut PgConnection, job: Uuid, cut: &Progress) -> sqlx::Result<bool> {
    let record = sqlx::query!("UPDATE replans SET cut = $2::text::json WHERE job_id = $1", job, to_json(cut));
    Ok(record.execute(connection).await?.rows_affected() > 0)
}

/// Whether what is now on record has some piece cut twice. Until the transaction ends, the others of the line wait here.
pub(super) async fn clash(connection: &mut PgConnection, job: Uuid, first_job: Uuid) -> sqlx::Result<Option<Conflict>> {
    let lock =
        sqlx::query!("SELECT pg_advisory_xact_lock(hashtext('offcut replans'), hashtext($1::uuid::text))", first_job);
    lock.execute(&mut *connection).await?;
    let list =
        sqlx::query!("SELECT job_id, replan_of, basis::text, cut::text FROM replans WHERE first_job = $1", first_job);
    let mut members = HashMap::new();
    for row in list.fetch_all(connection).await? {
        let read = |text: Option<String>| text.as_deref().map(from_json).transpose().map(Option::unwrap_or_default);
        members.insert(row.job_id, Member { replan_of: row.replan_of, basis: read(row.basis)?, cut: read(row.cut)? });
    }
    Ok(why_not(&members, job).map(|reason| reason.as_str().into()))
}

/// The reason names the job to go on with.
fn why_not(members: &HashMap<Uuid, Member>, job: Uuid) -> Option<String> {
    let line_of = |job: Uuid| std::iter::successors(Some(job), |job| members.get(job)?.replan_of);
    let are_cutting = members.iter().filter(|(_, member)| !member.cut.portion.is_empty()).map(|(&job, _)| job);
    // The jobs that have cut something, and those that they were planned from.
    let in_use: HashSet<_> = are_cutting.flat_map(line_of).collect();
    let own_line: HashSet<_> = line_of(job).collect();
    let being_cut = |other: Uuid| {
        format!("the same pieces are being cut by the replan in job {other}; go on with that, or undo its commit")
    };
    let mut replans_by_earlier = HashMap::new();
    for (&id, replan) in in_use.iter().filter_map(|job| members.get_key_value(job)) {
        let Some(earlier) = replan.replan_of else { continue };
        if let Some(sibling) = replans_by_earlier.insert(earlier, id) {
            return Some(being_cut(if own_line.contains(&id) { sibling } else { id }));
        }
        if members.get(&earlier).is_some_and(|earlier| !earlier.cut.is_within(&replan.basis)) {
            return Some(match earlier == job {
                true => being_cut(id),
                false => format!("more of job {earlier} has been cut since this plan was made; plan its rest again"),
            });
        }
    }
    None
}
