//! Reads the statuses for all polls that are waiting with one query. Each query starts after its polls have arrived,
//! so no answer is stale.

use super::status::{self, JobStatus};
use super::{Db, Tenant};
use std::time::Duration;
use tokio::sync::{mpsc, oneshot};
use tokio::time::timeout;
use uuid::Uuid;

const LARGEST_BATCH: usize = 256;
/// The pool tests each connection that comes back, at the cost of a query. So one is kept until polls pause this long.
const LINGER: Duration = Duration::from_millis(20);
/// One slow query holds up all polls for no longer than this.
const LONGEST_WAIT: Duration = Duration::from_secs(2);

type Poll = (Uuid, oneshot::Sender<Option<JobStatus>>);

pub struct Polls {
    db: Db,
    waiting: mpsc::UnboundedSender<Poll>,
}

impl Polls {
    pub fn new(db: Db) -> Polls {
        let (waiting, polls) = mpsc::unbounded_channel();
        tokio::spawn(answer_forever(db.clone(), polls));
        Polls { db, waiting }
    }

    pub async fn status(&self, tenant: &Tenant, id: Uuid) -> sqlx::Result<Option<JobStatus>> {
        let (answer, answered) = oneshot::channel();
        self.waiting.send((id, answer)).ok();
        match answered.await {
            Ok(status) => Ok(status.filter(|status| status.tenant == tenant.0)),
            // The batch failed. Asking alone gets this poll its answer, or an error of its own.
            Err(_) => self.db.timely(status::find(&self.db.pool(), tenant, id)).await,
        }
    }
}

async fn answer_forever(db: Db, mut polls: mpsc::UnboundedReceiver<Poll>) {
    let mut batch = Vec::new();
    while polls.recv_many(&mut batch, LARGEST_BATCH).await > 0 {
        let Ok(mut connection) = db.timely(db.pool().acquire()).await else {
            batch.clear();
            while polls.try_recv().is_ok() {}
            continue;
        };
        while !batch.is_empty() {
            let mut ids: Vec<_> = batch.iter().map(|poll| poll.0).collect();
            ids.sort_unstable();
            ids.dedup();
            let db = db.clone();
            // A slow query is left to end by itself. Closing its connection would leave a blocked server process behind.
            let query =
                tokio::spawn(
                    async move { (db.timely(status::of_any_tenant(&mut *connection, &ids)).await, connection) },
                );
            let Ok(Ok((Ok(found), free))) = timeout(LONGEST_WAIT, query).await else {
                batch.clear();
                break;
            };
            connection = free;
            for (id, answer) in batch.drain(..) {
                answer.send(found.iter().find(|status| status.id == id).cloned()).ok();
            }
            timeout(LINGER, polls.recv_many(&mut batch, LARGEST_BATCH)).await.ok();
        }
    }
}
