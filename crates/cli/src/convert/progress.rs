//! The progress bar of a batch.

use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{Builder, Scope};
use std::time::Duration;

use docarc_store::interrupt::{self, Delay};
use indicatif::{ProgressBar, ProgressStyle};

use crate::terminal;

const TICK: Duration = Duration::from_millis(100);

/// Without a terminal it does nothing, and costs nothing.
pub(super) struct Progress(Option<ProgressBar>);

impl Progress {
    pub(super) fn on_terminal(quiet: bool) -> Self {
        let is_wanted = !quiet && io::stderr().is_terminal();
        Self(is_wanted.then(|| ProgressBar::no_length().with_style(style("{human_pos} files"))))
    }

    /// Keeps the bar moving until the result is dropped. The files are counted meanwhile, so that work starts at once.
    pub(super) fn show<'scope>(
        &'scope self,
        scope: &'scope Scope<'scope, '_>,
        count: impl FnOnce() -> usize + Send + 'scope,
    ) -> Option<Sender<()>> {
        let bar = self.0.as_ref()?;
        let (shown, ended) = mpsc::channel();
        let tick = move || {
            bar.set_length(count() as u64);
            bar.set_style(style("[{wide_bar}] {human_pos}/{human_len} files, {eta} left"));
            let _until_cleared = Delay::new();
            while !interrupt::is_pending() && ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                bar.tick();
            }
            let done = bar.position();
            bar.finish_and_clear();
            if interrupt::is_pending() {
                let message = format!("stopped after {done} of {} files", bar.length().unwrap_or(0));
                terminal::say(&message, Some("run the same command with --resume to go on"));
            }
        };
        Builder::new().spawn_scoped(scope, tick).ok().map(|_| shown)
    }

    pub(super) fn advance(&self) {
        self.0.iter().for_each(|bar| bar.inc(1));
    }

    /// Takes the bar away while `say` writes.
    pub(super) fn make_room<T>(&self, say: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some(bar) => bar.suspend(say),
            None => say(),
        }
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()).progress_chars("=> ")
}
