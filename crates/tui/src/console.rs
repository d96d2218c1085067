//! The screen and the keyboard. While a command takes long, a second thread minds them, so that Esc can stop it.

use std::collections::VecDeque;
use std::io::{self, BufWriter, Stdout};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event};
use docarc_editor::{Editor, Input, Interrupt, Key, Screen};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use ratatui::style::{Modifier, Style};

use crate::{Colors, MOMENT, input, paint};

/// A key that comes sooner after the last is typed ahead, unless the command is still running by then.
const PATIENCE: Duration = Duration::from_millis(250);
const GLANCE: Duration = Duration::from_millis(10);
const NOTICE: &str = " Working… Esc interrupts.";

pub(crate) struct Console {
    shared: Mutex<Shared>,
    wake: Condvar,
    interrupt: Interrupt,
}

struct Shared {
    terminal: Terminal<CrosstermBackend<BufWriter<Stdout>>>,
    colors: Colors,
    shown: Option<Screen>,
    /// What came while a command ran.
    waiting: VecDeque<Event>,
    busy_since: Option<Instant>,
    interrupt_keys: Vec<Key>,
    is_closed: bool,
}

/// Ends the second thread, also when the first one panics.
struct Closer<'a>(&'a Console);

impl Drop for Closer<'_> {
    fn drop(&mut self) {
        self.0.lock().is_closed = true;
        self.0.wake.notify_one();
    }
}

impl Console {
    pub(crate) fn open(interrupt: Interrupt, serve: impl FnOnce(&Self) -> io::Result<()>) -> io::Result<()> {
        let shared = Shared {
            terminal: Terminal::new(CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout())))?,
            colors: Colors::of_terminal(),
            shown: None,
            waiting: VecDeque::new(),
            busy_since: None,
            interrupt_keys: Vec::new(),
            is_closed: false,
        };
        let console = Self { shared: Mutex::new(shared), wake: Condvar::new(), interrupt };
        std::thread::scope(|scope| {
            scope.spawn(|| console.watch());
            let _closer = Closer(&console);
            serve(&console)
        })
    }

    fn lock(&self) -> MutexGuard<'_, Shared> {
        self.shared.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(crate) fn draw(&self, editor: &mut Editor) -> io::Result<()> {
        let Shared { terminal, colors, shown, .. } = &mut *self.lock();
        let size = terminal.size()?;
        let screen = editor.draw(size.width.into(), size.height.into());
        // An input method's unfinished text is safe only while nothing is written.
        if shown.as_ref() != Some(&screen) {
            terminal.draw(|frame| paint(&screen, frame, *colors))?;
            *shown = Some(screen);
        }
        Ok(())
    }

    /// The next event, if one comes in time.
    pub(crate) fn read(&self, time: Duration) -> io::Result<Option<Event>> {
        let waiting = self.lock().waiting.pop_front();
        if waiting.is_some() || !event::poll(time)? { Ok(waiting) } else { event::read().map(Some) }
    }

    /// Passes input on. An Esc or Ctrl-C that comes meanwhile and stops nothing is an ordinary key afterwards.
    pub(crate) fn handle(&self, editor: &mut Editor, input: Input) {
        let mut shared = self.lock();
        (shared.busy_since, shared.interrupt_keys) = (Some(Instant::now()), editor.interrupt_keys());
        drop(shared);
        self.wake.notify_one();
        editor.handle(input);
        let Shared { busy_since, waiting, interrupt_keys, .. } = &mut *self.lock();
        *busy_since = None;
        if self.interrupt.lower() {
            waiting.retain(|event| !is_among(event, interrupt_keys));
        }
    }

    fn watch(&self) {
        let mut shared = self.lock();
        while !shared.is_closed {
            let Some(since) = shared.busy_since else {
                shared = self.wake.wait(shared).unwrap_or_else(PoisonError::into_inner);
                continue;
            };
            // Without a terminal, nobody could stop the command. The first thread will meet the same error.
            if since.elapsed() >= PATIENCE && shared.mind().unwrap_or(true) {
                self.interrupt.raise();
            }
            let pause = PATIENCE.saturating_sub(since.elapsed()).max(GLANCE);
            shared = self.wake.wait_timeout(shared, pause).unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}

impl Shared {
    /// Says that the editor is busy, keeps what is typed, and tells whether the user wants to stop.
    fn mind(&mut self) -> io::Result<bool> {
        if let Some(screen) = self.shown.take() {
            self.terminal.draw(|frame| {
                paint(&screen, frame, self.colors);
                if let Some(row) = frame.area().rows().next_back() {
                    let line = format!("{NOTICE:0$}", usize::from(row.width));
                    frame.buffer_mut().set_string(0, row.y, line, Style::reset().add_modifier(Modifier::BOLD));
                }
            })?;
        }
        while event::poll(MOMENT)? {
            self.waiting.push_back(event::read()?);
        }
        Ok(self.waiting.iter().any(|event| is_among(event, &self.interrupt_keys)))
    }
}

fn is_among(event: &Event, keys: &[Key]) -> bool {
    matches!(event, Event::Key(_))
        && matches!(input::translate(event.clone()), Some(Input::Key(key)) if keys.contains(&key))
}
