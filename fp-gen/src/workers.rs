//! Runs jobs on several threads, and hands their results over in the order of the jobs.
//!
//! A worker leaves each result in one of a few *slots*. For each job it also queues a *ticket*, on
//! which the calling thread waits for the number of that slot. The queue is bounded, so the workers
//! cannot run far ahead of the caller.

use crate::error::{Error, Result, message, named};
use fp_core::internal::{most_threads, with_threads};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::{mem, thread};

/// Runs `work` on each job, and gives the results to `take` in the jobs' order until it breaks.
/// Each thread has its own scratch state of type `S`. At most `threads + 2` results exist at a
/// time.
///
/// # Errors
///
/// Fails if `take` does, or if a thread cannot be started.
pub(crate) fn in_order<J, S: Default, R: Send>(
    threads: usize,
    jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(&mut S, J) -> R + Sync,
    mut take: impl FnMut(R) -> Result<ControlFlow<()>>,
) -> Result<()> {
    if threads <= 1 {
        let mut state = S::default();
        for job in jobs {
            if take(work(&mut state, job))?.is_break() {
                break;
            }
        }
        return Ok(());
    }
    // A job starts only once its ticket is queued. The queue holds `threads + 1` and one more is being
    // taken, so by then the job's slot has been emptied.
    let slots: Vec<Mutex<Option<R>>> = (0..threads + 2).map(|_| Mutex::new(None)).collect();
    let replace_slot =
        |slot: usize, result| mem::replace(&mut *slots[slot].lock().unwrap(), result);
    let jobs = Mutex::new(jobs.fuse().zip((0..slots.len()).cycle()));
    let worker = |queue: &Queue| {
        let next_job = || {
            // The ticket is queued under the lock, so that tickets are in the order of jobs.
            let mut jobs = jobs.lock().ok()?;
            Some((jobs.next()?, queue.add_ticket()?))
        };
        let mut state = S::default();
        while let Some(((job, slot), done)) = next_job() {
            replace_slot(slot, Some(work(&mut state, job)));
            // Nobody is listening once `take` has had enough.
            let _ = done.send(slot);
        }
    };
    let mut take_slot = |slot| take(replace_slot(slot, None).expect("a finished job has a result"));
    run(threads, &worker, &mut take_slot)
}

/// Returns the result of `work` on each of `jobs`, in order, using up to `threads` threads.
///
/// # Errors
///
/// Fails if a thread cannot be started.
pub(crate) fn map<T: Sync, R: Send>(
    threads: usize,
    jobs: &[T],
    work: impl Fn(&T) -> R + Sync,
) -> Result<Vec<R>> {
    let mut results = Vec::new();
    let work = |(): &mut (), job| work(job);
    in_order(threads.min(jobs.len()), jobs.iter(), work, |result| {
        results.push(result);
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(results)
}

/// The workers' end of the queue of tickets. Each job in flight has a ticket, which yields the slot
/// of its result once the job is done. Results do not pass through the channels, since the
/// channels' code would then be compiled anew for every type of result.
struct Queue {
    tickets: SyncSender<Receiver<usize>>,
}

impl Queue {
    /// Waits for room, queues a ticket, and returns the sender by which the job will announce its
    /// slot. Returns `None` once nobody takes results.
    fn add_ticket(&self) -> Option<SyncSender<usize>> {
        let (done, ticket) = sync_channel(1);
        self.tickets.send(ticket).ok().map(|()| done)
    }
}

/// Runs `worker` on each thread, and gives `take` the slot of each ticket in turn until it breaks.
/// Fails if `take` does, or if a thread cannot be started.
fn run(
    threads: usize,
    worker: &(dyn Fn(&Queue) + Sync),
    take: &mut dyn FnMut(usize) -> Result<ControlFlow<()>>,
) -> Result<()> {
    // `in_order` has one more slot than this queue has places.
    let (sender, tickets) = sync_channel(threads + 1);
    // The workers divide the threads that a huge number may take.
    let share = most_threads().map_or(1, |most| most / threads);
    thread::scope(move |scope| {
        for queue in vec![sender; threads].into_iter().map(|tickets| Queue { tickets }) {
            let builder = thread::Builder::new().stack_size(8 << 20);
            builder.spawn_scoped(scope, move || with_threads(share, || worker(&queue))).map_err(
                |error| {
                    let cause =
                        format!("cannot start {threads} threads ({error}); try fewer with ");
                    Error::unmet(message![cause, named("--threads", "Settings::threads")])
                },
            )?;
        }
        for slot in tickets.into_iter().map_while(|ticket| ticket.recv().ok()) {
            if take(slot)?.is_break() {
                break;
            }
        }
        Ok(())
    })
}

/// Returns `Break` if the work `is_over`, and otherwise `Continue`.
pub(crate) fn break_if(is_over: bool) -> ControlFlow<()> {
    if is_over { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_come_in_order_though_early_jobs_are_slow() {
        let work = |&job: &u64| {
            thread::sleep(std::time::Duration::from_micros(if job % 7 == 0 { 500 } else { 0 }));
            job * job
        };
        let jobs = Vec::from_iter(0..200);
        for threads in [1, 2, 5] {
            let expected = Vec::from_iter(jobs.iter().map(|job| job * job));
            assert_eq!(map(threads, &jobs, work).unwrap(), expected);
        }
    }

    #[test]
    fn endless_jobs_end_when_the_taker_has_enough() {
        let mut taken = Vec::new();
        let take = |job| {
            taken.push(job);
            Ok(break_if(job == 9))
        };
        in_order(3, 0.., |(): &mut (), job: u32| job, take).unwrap();
        assert_eq!(taken, Vec::from_iter(0..10));
    }
}
