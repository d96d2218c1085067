//! Works on files in parallel.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

use crate::File;

/// A thread with as much stack as the main one, for deeply nested documents.
pub fn worker() -> thread::Builder {
    thread::Builder::new().stack_size(8 << 20)
}

/// Runs `work` on so many threads, and gives `take` the results in the files' order until it breaks.
pub fn in_parallel<T: Send>(
    files: &[File],
    threads: usize,
    work: impl Fn(&File) -> T + Sync,
    mut take: impl FnMut(T) -> ControlFlow<()>,
) {
    let next = AtomicUsize::new(0);
    let work_on_next = || {
        let number = next.fetch_add(1, Ordering::Relaxed);
        files.get(number).map(|file| (number, work(file)))
    };
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for _ in 1..threads.min(files.len()) {
            let sender = sender.clone();
            let run = move || std::iter::from_fn(work_on_next).try_for_each(|done| sender.send(done).ok());
            // If the system gives fewer threads, the others do the work.
            let _ = worker().spawn_scoped(scope, run);
        }
        drop(sender);
        let (mut early, mut due) = (BTreeMap::new(), 0);
        while let Some((number, result)) =
            receiver.try_recv().ok().or_else(work_on_next).or_else(|| receiver.recv().ok())
        {
            early.insert(number, result);
            while let Some(result) = early.remove(&due) {
                due += 1;
                if take(result).is_break() {
                    return;
                }
            }
        }
    });
}
