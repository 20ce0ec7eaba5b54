//! Doing what concurrent requests want in one trip to the database.
//!
//! Nothing waits for company: a lone errand leaves at once, and those that come while it is away
//! leave together when it is back. A trip begins after each of its errands was handed in, so none
//! is served from what was read before.

use std::{
    collections::VecDeque,
    fmt,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::Duration,
};

use tokio::{sync::oneshot, time::timeout};

use super::{Error, Hospital, Result};

/// A database host that loses power closes no connection, and its trip would keep the lane for ever.
const LONGEST_TRIP: Duration = Duration::from_secs(30);

pub(crate) trait Errand: Sized + Send + Sync + 'static {
    type Outcome: Send;
    /// How many go on one trip.
    const MOST: usize;

    /// One outcome for each errand, in order. A failure must leave nothing done.
    fn run(
        hospital: &Hospital,
        errands: &[Self],
    ) -> impl Future<Output = Result<Vec<Self::Outcome>>> + Send;
}

type Reply<E> = oneshot::Sender<Result<<E as Errand>::Outcome>>;

pub(crate) struct Convoy<E: Errand>(Arc<Mutex<Queue<E>>>);

struct Queue<E: Errand> {
    waiting: VecDeque<(E, Reply<E>)>,
    free_lanes: usize,
}

impl<E: Errand> Convoy<E> {
    /// Up to `lanes` trips are under way at once.
    pub fn new(lanes: usize) -> Self {
        Self(Arc::new(Mutex::new(Queue { waiting: VecDeque::new(), free_lanes: lanes })))
    }

    pub async fn send(&self, hospital: &Hospital, errand: E) -> Result<E::Outcome> {
        self.send_all(hospital, vec![errand]).await.pop().unwrap_or_else(|| Err(lost()))
    }

    pub async fn send_all(&self, hospital: &Hospital, errands: Vec<E>) -> Vec<Result<E::Outcome>> {
        let (replies, awaited): (Vec<_>, Vec<_>) =
            errands.iter().map(|_| oneshot::channel()).unzip();
        {
            let mut queue = self.queue();
            queue.waiting.extend(errands.into_iter().zip(replies));
            if queue.free_lanes > 0 {
                queue.free_lanes -= 1;
                tokio::spawn(self.clone().drive(hospital.clone()));
            }
        }
        let mut outcomes = Vec::with_capacity(awaited.len());
        for outcome in awaited {
            outcomes.push(outcome.await.unwrap_or_else(|_| Err(lost())));
        }
        outcomes
    }

    async fn drive(self, hospital: Hospital) {
        while let Some((errands, replies)) = self.board() {
            // In a task of its own, so that a panic loses one trip and not the lane.
            _ = tokio::spawn(timeout(LONGEST_TRIP, trip(hospital.clone(), errands, replies))).await;
        }
    }

    /// The next trip, without those whose request has gone. Where there is none, frees the lane.
    fn board(&self) -> Option<(Vec<E>, Vec<Reply<E>>)> {
        let mut queue = self.queue();
        let waiting = std::iter::from_fn(|| queue.waiting.pop_front());
        let (errands, replies): (Vec<_>, Vec<_>) =
            waiting.filter(|(_, reply)| !reply.is_closed()).take(E::MOST).unzip();
        if errands.is_empty() {
            queue.free_lanes += 1;
            return None;
        }
        Some((errands, replies))
    }

    fn queue(&self) -> MutexGuard<'_, Queue<E>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

async fn trip<E: Errand>(hospital: Hospital, errands: Vec<E>, replies: Vec<Reply<E>>) {
    let failure = match E::run(&hospital, &errands).await {
        Ok(outcomes) => {
            return replies.into_iter().zip(outcomes).for_each(|(to, it)| _ = to.send(Ok(it)));
        }
        Err(failure) => failure,
    };
    // One errand's fault must not fail the others, so each is tried alone. Not so if the
    // connection broke: then the trip may have been committed.
    let was_undone = matches!(
        failure,
        Error::Database(sqlx::Error::Database(_) | sqlx::Error::ColumnDecode { .. })
    );
    for (errand, reply) in errands.chunks(1).zip(replies) {
        let outcome = if was_undone && errands.len() > 1 {
            E::run(&hospital, errand).await.and_then(|mut one| one.pop().ok_or_else(lost))
        } else {
            Err(failure.echo())
        };
        _ = reply.send(outcome);
    }
}

fn lost() -> Error {
    Error::internal("a trip to the database broke off")
}

impl<E: Errand> Clone for Convoy<E> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<E: Errand> fmt::Debug for Convoy<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Convoy").field("waiting", &self.queue().waiting.len()).finish()
    }
}
