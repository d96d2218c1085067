//! Runs a program in a pseudo-terminal, and reads its screen.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::sync::{Arc, Mutex};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use rustix::fs::{Mode, OFlags};
use rustix::pty;
use rustix::termios::{Winsize, tcsetwinsize};

use crate::support::{DOCARC, Scratch};

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

/// Polls until a condition holds, and says whether it came to.
pub(crate) fn wait_until(mut holds: impl FnMut() -> bool) -> bool {
    let start = Instant::now();
    while !holds() {
        if start.elapsed() > PATIENCE {
            return false;
        }
        thread::sleep(Duration::from_micros(500));
    }
    true
}

fn size(cells: u16) -> std::num::NonZeroU16 {
    cells.try_into().unwrap()
}

pub(crate) struct Terminal {
    child: Child,
    keyboard: File,
    screen: Arc<Mutex<vt100::Parser>>,
    /// Gives all that the program wrote.
    reader: Option<JoinHandle<Vec<u8>>>,
}

impl Terminal {
    pub(crate) fn edit(scratch: &Scratch, files: &[&str]) -> Self {
        let terminal = Self::start(scratch.command(DOCARC, &[&["edit"], files].concat()));
        terminal.wait_for("Help");
        terminal
    }

    pub(crate) fn start(mut command: Command) -> Self {
        let flags = pty::OpenptFlags::RDWR | pty::OpenptFlags::NOCTTY;
        #[cfg(target_os = "linux")]
        let flags = flags | pty::OpenptFlags::CLOEXEC;
        let keyboard = File::from(pty::openpt(flags).unwrap());
        pty::grantpt(&keyboard).and_then(|()| pty::unlockpt(&keyboard)).unwrap();
        let name = pty::ptsname(&keyboard, Vec::new()).unwrap();
        let device = rustix::fs::open(name, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty()).unwrap();
        tcsetwinsize(&device, Winsize { ws_row: 24, ws_col: 80, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        command.stdin(device.try_clone().unwrap()).stdout(device.try_clone().unwrap()).stderr(device);
        command.env("TERM", "xterm-256color").env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY");
        let take_terminal =
            || Ok(rustix::process::setsid().and_then(|_| rustix::process::ioctl_tiocsctty(std::io::stdin()))?);
        #[expect(unsafe_code, reason = "the closure makes two system calls, which is safe after a fork")]
        let child = unsafe { command.pre_exec(take_terminal) }.spawn().unwrap();

        let screen = Arc::new(Mutex::new(vt100::Parser::new(size(24), size(80), 0)));
        let (shared, mut source) = (Arc::clone(&screen), keyboard.try_clone().unwrap());
        let reader = thread::spawn(move || {
            let (mut all, mut buffer) = (Vec::new(), [0; 8192]);
            while let Ok(length @ 1..) = source.read(&mut buffer) {
                shared.lock().unwrap().process(&buffer[..length]);
                all.extend(&buffer[..length]);
            }
            all
        });
        Self { child, keyboard, screen, reader: Some(reader) }
    }

    pub(crate) fn send(&self, keys: &str) -> &Self {
        (&self.keyboard).write_all(keys.as_bytes()).unwrap();
        self
    }

    pub(crate) fn resize(&self, columns: u16, rows: u16) -> &Self {
        self.screen.lock().unwrap().set_size(size(rows), size(columns));
        tcsetwinsize(&self.keyboard, Winsize { ws_row: rows, ws_col: columns, ws_xpixel: 0, ws_ypixel: 0 }).unwrap();
        self
    }

    pub(crate) fn screen(&self) -> vt100::Screen {
        self.screen.lock().unwrap().screen().clone()
    }

    #[track_caller]
    pub(crate) fn wait_for(&self, text: &str) -> &Self {
        let is_shown = || self.screen.lock().unwrap().screen().contents().contains(text);
        assert!(wait_until(is_shown), "no {text:?} in\n{}", self.screen().contents());
        self
    }

    /// Waits for the program to end well, and gives all its output.
    #[track_caller]
    pub(crate) fn finish(&mut self) -> String {
        assert!(wait_until(|| self.child.try_wait().unwrap().is_some()), "{}", self.screen().contents());
        assert!(self.child.wait().unwrap().success(), "{}", self.screen().contents());
        self.kill()
    }

    /// Sends SIGKILL, and gives all that the program had written.
    pub(crate) fn kill(&mut self) -> String {
        let _ = self.child.kill().and_then(|()| self.child.wait());
        String::from_utf8_lossy(&self.reader.take().map(|reader| reader.join().unwrap()).unwrap_or_default())
            .into_owned()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.kill();
    }
}
