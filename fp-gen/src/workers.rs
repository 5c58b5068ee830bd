//! Jobs on several threads, with their results in order and a bounded number in flight.

use crate::error::{Error, Result};
use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::{mem, thread};

/// Runs `work` on each job, with one `S` for each thread, and gives the results to `take` in the
/// jobs' order until it breaks. At most `threads + 2` results exist at a time.
pub(crate) fn in_order<J, S: Default, R: Send>(
    threads: usize,
    mut jobs: impl Iterator<Item = J> + Send,
    work: impl Fn(&mut S, J) -> R + Sync,
    mut take: impl FnMut(R) -> Result<ControlFlow<()>>,
) -> Result<()> {
    if threads <= 1 {
        let mut state = S::default();
        let stop = jobs
            .find_map(|job| take(work(&mut state, job)).map(|flow| flow.break_value()).transpose());
        return stop.unwrap_or(Ok(()));
    }
    // A job starts only once its ticket is queued. The queue holds `threads + 1` and one more is being
    // taken, so by then the job's slot has been emptied.
    let slots: Vec<Mutex<Option<R>>> = (0..threads + 2).map(|_| Mutex::new(None)).collect();
    let swap = |slot: usize, result| mem::replace(&mut *slots[slot].lock().unwrap(), result);
    let jobs = Mutex::new(jobs.fuse().zip((0..slots.len()).cycle()));
    let worker = |queue: &Queue| {
        let next = || {
            // The ticket is queued under the lock, so that tickets are in the order of jobs.
            let mut jobs = jobs.lock().ok()?;
            Some((jobs.next()?, queue.add_ticket()?))
        };
        let mut state = S::default();
        while let Some(((job, slot), done)) = next() {
            swap(slot, Some(work(&mut state, job)));
            // Nobody is listening once `take` has had enough.
            let _ = done.send(slot);
        }
    };
    run(threads, &worker, &mut |slot| take(swap(slot, None).expect("a finished job has a result")))
}

/// The results of `work` on each of `items`.
pub(crate) fn map<T: Sync, R: Send>(
    threads: usize,
    items: &[T],
    work: impl Fn(&T) -> R + Sync,
) -> Result<Vec<R>> {
    let (mut results, work) = (Vec::new(), |(): &mut (), item| work(item));
    in_order(threads.min(items.len()), items.iter(), work, |result| {
        results.push(result);
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(results)
}

/// A ticket for each job in flight, which yields the slot of its result. Results do not pass through
/// the channels, since those would then be compiled anew for every request.
struct Queue(SyncSender<Receiver<usize>>);

impl Queue {
    /// Waits for room. `None` once nobody takes results.
    fn add_ticket(&self) -> Option<SyncSender<usize>> {
        let (done, ticket) = sync_channel(1);
        self.0.send(ticket).ok().map(|()| done)
    }
}

/// Runs `worker` on each thread, and gives `take` the slot of each ticket in turn.
fn run(
    threads: usize,
    worker: &(dyn Fn(&Queue) + Sync),
    take: &mut dyn FnMut(usize) -> Result<ControlFlow<()>>,
) -> Result<()> {
    // The slots of `in_order` are one more than this.
    let (sender, tickets) = sync_channel(threads + 1);
    thread::scope(move |scope| {
        for queue in vec![sender; threads].into_iter().map(Queue) {
            let builder = thread::Builder::new().stack_size(8 << 20);
            builder.spawn_scoped(scope, move || worker(&queue)).map_err(|error| {
                let advice = "try fewer with --threads";
                Error::Unmet(format!("cannot start {threads} threads ({error}); {advice}"))
            })?;
        }
        for slot in tickets.into_iter().map_while(|ticket| ticket.recv().ok()) {
            if take(slot)?.is_break() {
                break;
            }
        }
        Ok(())
    })
}

/// Goes on, unless the work `is_over`.
pub(crate) fn unless(is_over: bool) -> ControlFlow<()> {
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
            Ok(unless(job == 9))
        };
        in_order(3, 0.., |(): &mut (), job: u32| job, take).unwrap();
        assert_eq!(taken, Vec::from_iter(0..10));
    }
}
