//! Jobs on several threads, with their results in order and a bounded number in flight.

use crate::error::{Error, Result};
use std::ops::ControlFlow;
use std::sync::{Mutex, mpsc};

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
    let jobs = Mutex::new(jobs.fuse());
    let (order, tickets) = mpsc::sync_channel(threads + 1);
    std::thread::scope(|scope| {
        for _ in 0..threads {
            let (order, jobs, work) = (order.clone(), &jobs, &work);
            let next = move || {
                // The ticket is queued under the lock, so that tickets are in the order of jobs.
                let mut jobs = jobs.lock().ok()?;
                let (job, (result, ticket)) = (jobs.next()?, mpsc::sync_channel(1));
                order.send(ticket).ok().map(|()| (job, result))
            };
            let worker =
                std::thread::Builder::new().stack_size(8 << 20).spawn_scoped(scope, move || {
                    let mut state = S::default();
                    while let Some((job, result)) = next() {
                        // Nobody is listening once `take` has had enough.
                        let _ = result.send(work(&mut state, job));
                    }
                });
            if let Err(error) = worker {
                drop(tickets);
                return Err(Error::Unmet(format!(
                    "cannot start {threads} threads ({error}); try fewer with --threads"
                )));
            }
        }
        drop(order);
        for result in tickets.into_iter().map_while(|ticket| ticket.recv().ok()) {
            if take(result)?.is_break() {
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
