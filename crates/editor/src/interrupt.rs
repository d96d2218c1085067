//! Stopping a long command from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::commands::Refusal;
use crate::editor::Editor;

/// The user's wish to stop what is running. Clones share one flag, and any thread may poll it.
#[derive(Clone, Debug, Default)]
pub struct Interrupt(Arc<Flags>);

#[derive(Debug, Default)]
struct Flags {
    raised: Arc<AtomicBool>,
    heeded: AtomicBool,
}

impl Interrupt {
    /// Asks the running command to stop.
    pub fn raise(&self) {
        self.0.raised.store(true, Relaxed);
    }

    /// The bare flag, for a signal handler to set.
    pub fn flag(&self) -> Arc<AtomicBool> {
        Arc::clone(&self.0.raised)
    }

    /// Whether to stop. Ask only where you will stop: a yes uses up the key that raised the flag.
    pub fn is_raised(&self) -> bool {
        let is_raised = self.0.raised.load(Relaxed);
        if is_raised {
            self.0.heeded.store(true, Relaxed);
        }
        is_raised
    }

    /// As [`Self::is_raised`], for use with `?` in a command.
    pub(crate) fn check(&self) -> Result<(), Refusal> {
        if self.is_raised() { Err("Interrupted.".into()) } else { Ok(()) }
    }

    /// Lowers the flag, and says whether it stopped anything.
    pub fn lower(&self) -> bool {
        self.0.raised.store(false, Relaxed);
        self.0.heeded.swap(false, Relaxed)
    }
}

impl Editor {
    /// The flag that stops a search or a script. A front end raises it, and lowers it when the command has returned.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }
}
