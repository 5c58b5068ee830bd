//! The threads that work on one huge number.
//!
//! They are rayon's global pool, unless a caller bounds them. A bounded pool is started only when a
//! number is long enough to need it.

use rayon::{ThreadPool, ThreadPoolBuilder};
use std::cell::Cell;
use std::sync::{Arc, Mutex, PoisonError};

thread_local! {
    /// The most threads for the huge numbers of this thread, or `None` if nobody has bounded them.
    static MOST_THREADS: Cell<Option<usize>> = const { Cell::new(None) };
}

/// Runs `work`, in which arithmetic on huge numbers takes at most so many `threads`.
pub fn with_threads<T>(threads: usize, work: impl FnOnce() -> T) -> T {
    let outer = MOST_THREADS.replace(Some(threads));
    let result = work();
    MOST_THREADS.set(outer);
    result
}

/// Returns the bound that [`with_threads`] has set for this thread, if it has set one.
pub fn most_threads() -> Option<usize> {
    MOST_THREADS.get()
}

/// Returns the pool of so many `threads`, or `None` if the system refuses to start them.
fn pool(threads: usize) -> Option<Arc<ThreadPool>> {
    static POOLS: Mutex<Vec<(usize, Option<Arc<ThreadPool>>)>> = Mutex::new(Vec::new());
    let mut pools = POOLS.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, pool)) = pools.iter().find(|(size, _)| *size == threads) {
        return pool.clone();
    }
    let pool = ThreadPoolBuilder::new().num_threads(threads).build().ok().map(Arc::new);
    pools.push((threads, pool.clone()));
    pool
}

/// Runs both jobs, side by side if there are threads for that. Only this function is compiled with
/// rayon's generic code.
fn run_both(first: &mut (dyn FnMut() + Send), second: &mut (dyn FnMut() + Send)) {
    match most_threads().map(|threads| (threads > 1).then(|| pool(threads)).flatten()) {
        // A thread of a pool has no bound of its own, and rayon keeps its jobs in that pool.
        None => _ = rayon::join(first, second),
        Some(Some(pool)) => _ = pool.join(first, second),
        Some(None) => _ = (first(), second()),
    }
}

/// Returns the result of `work` on each of `jobs`, in order. The jobs share the threads.
pub fn map_in_parallel<J: Sync, T: Send>(jobs: &[J], work: &(dyn Fn(&J) -> T + Sync)) -> Vec<T> {
    if jobs.len() < 2 {
        return jobs.iter().map(work).collect();
    }
    let (first_jobs, second_jobs) = jobs.split_at(jobs.len() / 2);
    let (mut first, mut second) = (Vec::new(), Vec::new());
    run_both(&mut || first = map_in_parallel(first_jobs, work), &mut || {
        second = map_in_parallel(second_jobs, work)
    });
    first.append(&mut second);
    first
}

/// Returns the results of `work` on both `jobs`, which share the threads.
pub(super) fn both<J: Sync, T: Send>(jobs: [J; 2], work: &(dyn Fn(&J) -> T + Sync)) -> (T, T) {
    let mut results = map_in_parallel(&jobs, work);
    (results.remove(0), results.remove(0))
}
