//! Draws docarc's editor in a terminal, and passes it the keys and the mouse. Internal to docarc.

mod clipboard;
mod console;
mod input;
mod paint;

use std::io;
use std::time::{Duration, Instant};

use crossterm::event::{self, KeyboardEnhancementFlags};
use crossterm::{cursor, execute, terminal};
use docarc_editor::Editor;

use console::Console;
pub use paint::{Colors, paint};

const TICK: Duration = Duration::from_millis(500);
/// While input keeps coming, the screen is still drawn this often.
const FRAME: Duration = Duration::from_millis(30);
/// How long to wait for more input before drawing. With no wait at all, crossterm would not look.
const MOMENT: Duration = Duration::from_micros(200);

/// Runs the editor until it quits. The terminal is put back as it was, even after an error or a panic.
pub fn run(editor: &mut Editor) -> io::Result<()> {
    let report_panic = std::panic::take_hook();
    let this_thread = std::thread::current().id();
    std::panic::set_hook(Box::new(move |panic| {
        if std::thread::current().id() == this_thread {
            let _ = leave();
        }
        report_panic(panic);
    }));
    let outcome = enter().and_then(|()| Console::open(editor.interrupt(), |console| serve(editor, console)));
    outcome.and(leave())
}

fn enter() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(
        io::stdout(),
        terminal::EnterAlternateScreen,
        terminal::Clear(terminal::ClearType::All),
        event::EnableMouseCapture
    )?;
    // These only add to what the editor can tell apart, and not every console has them.
    let _ = execute!(io::stdout(), event::EnableBracketedPaste);
    let _ = execute!(
        io::stdout(),
        event::PushKeyboardEnhancementFlags(KeyboardEnhancementFlags::DISAMBIGUATE_ESCAPE_CODES)
    );
    Ok(())
}

fn leave() -> io::Result<()> {
    let _ = execute!(io::stdout(), event::PopKeyboardEnhancementFlags);
    let _ = execute!(io::stdout(), event::DisableBracketedPaste);
    let shown = execute!(io::stdout(), event::DisableMouseCapture, terminal::LeaveAlternateScreen, cursor::Show);
    terminal::disable_raw_mode().and(shown)
}

fn serve(editor: &mut Editor, console: &Console) -> io::Result<()> {
    let (mut ticked, mut advanced) = (Instant::now(), Instant::now());
    while !editor.has_quit() {
        console.draw(editor)?;
        let until_advance = editor.pace().map_or(TICK, |pace| pace.saturating_sub(advanced.elapsed()));
        let wait = if editor.is_busy() { FRAME } else { TICK.saturating_sub(ticked.elapsed()) };
        let mut next = console.read(wait.min(until_advance))?;
        let woken = Instant::now();
        while let Some(event) = next {
            editor.hold_alt(input::has_alt(&event));
            input::translate(event).into_iter().for_each(|input| console.handle(editor, input));
            next = if !editor.has_quit() && woken.elapsed() < FRAME { console.read(MOMENT)? } else { None };
        }
        editor.take_copied().into_iter().try_for_each(clipboard::copy)?;
        if editor.pace().is_some_and(|pace| advanced.elapsed() >= pace) {
            editor.advance();
            advanced = Instant::now();
        }
        if ticked.elapsed() >= TICK && !editor.has_quit() {
            editor.tick();
            ticked = Instant::now();
        }
    }
    Ok(())
}
