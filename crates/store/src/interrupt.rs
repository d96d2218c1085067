//! Keeps Ctrl-C and SIGTERM from ending the process while a temporary file exists.
//!
//! A signal ends the process at once, unless a [`Delay`] is alive. Then saves that are under way fail or finish, no
//! new one starts, and the last delay to be dropped ends the process with that signal. This takes no thread.

use std::ffi::c_int;
use std::io;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use signal_hook::{flag, low_level};

use crate::platform;

static WANTED: AtomicBool = AtomicBool::new(false);
static DELAYS: Mutex<usize> = Mutex::new(0);
static HANDLERS: OnceLock<Handlers> = OnceLock::new();

/// What the signal handlers share. They write the one and then read the other, and a delay does the reverse, so at
/// least one of the two sees the other.
struct Handlers {
    /// The signal that came, or 0.
    caught: Arc<AtomicUsize>,
    is_undelayed: Arc<AtomicBool>,
}

impl Handlers {
    fn install() -> Self {
        let handlers = Self { caught: Arc::default(), is_undelayed: Arc::new(true.into()) };
        for signal in platform::ending_signals() {
            // Without a handler a save is still atomic, and at worst leaves its temporary file.
            let _ = flag::register_usize(signal, Arc::clone(&handlers.caught), signal as usize)
                .and_then(|_| flag::register_conditional_default(signal, Arc::clone(&handlers.is_undelayed)));
        }
        handlers
    }
}

/// Lets saves handle signals. Only a program may ask for that, and one with no handlers of its own.
pub fn protect_saves() {
    WANTED.store(true, SeqCst);
}

/// Whether the process is about to end on a signal.
pub fn is_pending() -> bool {
    HANDLERS.get().is_some_and(|handlers| handlers.caught.load(SeqCst) != 0)
}

pub(crate) fn check() -> io::Result<()> {
    // Not `ErrorKind::Interrupted`, on which `write_all` tries again.
    if is_pending() { Err(io::Error::other("interrupted")) } else { Ok(()) }
}

/// Puts off the end of the process for as long as it lives.
#[derive(Debug)]
pub struct Delay(());

impl Delay {
    /// Fails if a signal has come already.
    pub fn new() -> io::Result<Self> {
        if WANTED.load(SeqCst) {
            HANDLERS.get_or_init(Handlers::install);
        }
        count_delays(|count| count + 1);
        let delay = Self(());
        check().map(|()| delay)
    }
}

impl Drop for Delay {
    fn drop(&mut self) {
        count_delays(|count| count - 1);
    }
}

fn count_delays(change: fn(usize) -> usize) {
    let mut delays = DELAYS.lock().unwrap_or_else(PoisonError::into_inner);
    *delays = change(*delays);
    let Some(handlers) = HANDLERS.get() else { return };
    handlers.is_undelayed.store(*delays == 0, SeqCst);
    if *delays == 0 && is_pending() {
        // Ending by the signal itself tells a shell to stop its loop too.
        let _ = low_level::emulate_default_handler(handlers.caught.load(SeqCst) as c_int);
    }
}
