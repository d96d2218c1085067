//! Keeps Ctrl-C and SIGTERM from ending the process while a temporary file exists.
//!
//! A signal ends the process at once, unless a [`Delay`] is alive. Then saves that are under way fail or finish, no
//! new one starts, and the last delay to be dropped ends the process with that signal. This takes no thread.

use std::ffi::c_int;
use std::io;
use std::sync::Once;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicUsize};

use crate::platform;

static WANTED: AtomicBool = AtomicBool::new(false);
static DELAYS: AtomicUsize = AtomicUsize::new(0);
/// The signal that came, or 0.
static CAUGHT: AtomicI32 = AtomicI32::new(0);

/// Lets saves handle signals. Only a program may ask for that, and one with no handlers of its own.
pub fn protect_saves() {
    WANTED.store(true, SeqCst);
}

/// Whether the process is about to end on a signal.
pub fn is_pending() -> bool {
    CAUGHT.load(SeqCst) != 0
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
        static HANDLERS: Once = Once::new();
        if WANTED.load(SeqCst) {
            HANDLERS.call_once(|| platform::ENDING_SIGNALS.iter().copied().for_each(handle));
        }
        // The handler writes and reads in the other order, so at least one of the two sees the other.
        DELAYS.fetch_add(1, SeqCst);
        let delay = Self(());
        check().map(|()| delay)
    }
}

impl Drop for Delay {
    fn drop(&mut self) {
        if DELAYS.fetch_sub(1, SeqCst) == 1 && is_pending() {
            end_with(CAUGHT.load(SeqCst));
        }
    }
}

extern "C" fn on_signal(signal: c_int) {
    CAUGHT.store(signal, SeqCst);
    if DELAYS.load(SeqCst) == 0 {
        end_with(signal);
    }
}

/// A signal that was ignored, as under `nohup`, stays so.
#[expect(unsafe_code, reason = "no safe wrapper tells whether a signal was ignored")]
fn handle(signal: c_int) {
    // SAFETY: the handler uses only atomics, `signal` and `raise`, which are async-signal-safe.
    unsafe {
        if libc::signal(signal, on_signal as extern "C" fn(c_int) as libc::sighandler_t) == libc::SIG_IGN {
            libc::signal(signal, libc::SIG_IGN);
        }
    }
}

/// Ending by the signal itself tells a shell to stop its loop too.
#[expect(unsafe_code, reason = "the standard library cannot raise a signal")]
fn end_with(signal: c_int) {
    // SAFETY: neither call touches memory.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
