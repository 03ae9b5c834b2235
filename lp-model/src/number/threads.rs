//! Independent jobs, spread over the cores when they are large. No result depends on how.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};
use std::thread;

/// So many multiplications of words take some ten times as long as starting a thread does.
const WORK_PER_THREAD: u64 = 500_000;

/// How many threads a computation may use.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub enum Threads {
    /// Only the calling one.
    #[default]
    One,
    /// One for each core, where the platform has threads.
    All,
}

fn cores() -> usize {
    // To count them, the system reads several files.
    static CORES: OnceLock<usize> = OnceLock::new();
    *CORES.get_or_init(|| thread::available_parallelism().map_or(1, usize::from))
}

impl Threads {
    /// The results of jobs `0..count`, which together take about `work` multiplications of words.
    pub fn map<T: Send + Sync>(
        self,
        count: usize,
        work: u64,
        job: &(dyn Fn(usize) -> T + Sync),
    ) -> Vec<T> {
        let results: Vec<OnceLock<T>> = (0..count).map(|_| OnceLock::new()).collect();
        self.run(count, work, &|number| _ = results[number].set(job(number)));
        results.into_iter().filter_map(OnceLock::into_inner).collect()
    }

    /// Like [`map`](Self::map), for two jobs of different kinds. The second starts sooner, so it should be the longer.
    #[inline]
    pub fn both<A: Send, B>(
        self,
        work: u64,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B,
    ) -> (A, B) {
        if !self.are_worth(work) || cores() < 2 {
            return (first(), second());
        }
        let job = Mutex::new(Some(first));
        let take = || job.lock().ok().and_then(|mut job| job.take()).map(|job| job());
        thread::scope(|scope| {
            // If the platform has no thread to give, or is slow to start it, this one does both.
            let helper = thread::Builder::new().spawn_scoped(scope, take);
            let (b, own) = (second(), take());
            let a =
                own.or_else(|| helper.ok()?.join().unwrap_or_else(|panic| resume_unwind(panic)));
            (a.expect("one of the two has taken the job"), b)
        })
    }

    /// Whether so much work would get a second thread.
    #[inline]
    pub fn are_worth(self, work: u64) -> bool {
        self == Self::All && work >= 2 * WORK_PER_THREAD
    }

    fn run(self, count: usize, work: u64, job: &(dyn Fn(usize) + Sync)) {
        if count < 2 || !self.are_worth(work) {
            return (0..count).for_each(job);
        }
        let next = AtomicUsize::new(0);
        let worker = || {
            let numbers = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            numbers.take_while(|&number| number < count).for_each(job);
        };
        thread::scope(|scope| {
            // If the platform has no thread to give, this one does it all.
            for _ in 1..(work / WORK_PER_THREAD).min(count.min(cores()) as u64) {
                _ = thread::Builder::new().spawn_scoped(scope, worker);
            }
            worker();
        });
    }
}
