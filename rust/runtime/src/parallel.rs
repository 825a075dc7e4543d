//! Threads that live for one call, so that a process may fork between calls.

use std::sync::{Mutex, PoisonError};
use std::thread;

use crate::Control;

impl Control {
    /// Runs `task` on every item, on up to [`Self::threads`] threads, and keeps the items' order.
    pub fn map<I, R>(&self, items: I, task: impl Fn(I::Item) -> R + Sync) -> Vec<R>
    where
        I: IntoIterator<IntoIter: ExactSizeIterator + Send>,
        R: Send,
    {
        let items = items.into_iter();
        let threads = self.threads().min(items.len());
        if threads <= 1 {
            return items.map(task).collect();
        }
        let queue = Mutex::new(items.enumerate());
        let take = || queue.lock().unwrap_or_else(PoisonError::into_inner).next();
        let drain = || -> Vec<(usize, R)> {
            std::iter::from_fn(take).map(|(index, item)| (index, task(item))).collect()
        };
        let mut results = thread::scope(|scope| {
            // If the system refuses a thread, the others do its share.
            let workers: Vec<_> = (1..threads)
                .map_while(|_| thread::Builder::new().spawn_scoped(scope, drain).ok())
                .collect();
            let mut results = drain();
            for worker in workers {
                results.extend(worker.join().unwrap_or_else(|err| std::panic::resume_unwind(err)));
            }
            results
        });
        results.sort_unstable_by_key(|&(index, _)| index);
        results.into_iter().map(|(_, result)| result).collect()
    }

    /// Drops `values`; in the background once the search must stop, as giving back a gigabyte takes
    /// longer than the caller should wait for its plan. It goes piece by piece, because the system
    /// holds up other threads' allocations during each.
    pub fn discard(&self, mut values: Vec<f64>) {
        const PIECE: usize = 1 << 20;
        fn shorten(values: &mut Vec<f64>) {
            values.truncate(values.len().saturating_sub(PIECE));
            values.shrink_to_fit();
        }
        while values.len() > 16 * PIECE && !self.should_stop() {
            shorten(&mut values);
        }
        if values.len() > 16 * PIECE {
            // If the system refuses a thread, the values are dropped here.
            _ = thread::Builder::new().spawn(move || {
                while !values.is_empty() {
                    shorten(&mut values);
                }
            });
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_on_any_thread_count() {
        let squares: Vec<usize> = (0..500).map(|n| n * n).collect();
        for threads in [1, 2, 8] {
            assert_eq!(Control::new(None, Some(threads)).map(0..500usize, |n| n * n), squares);
        }
    }
}
