//! Draws docarc's editor in a terminal, and passes it the keys and the mouse. Internal to docarc.

mod clipboard;
mod input;
mod paint;

use std::io::{self, BufWriter, Stdout};
use std::time::{Duration, Instant};

use crossterm::event::{self, KeyboardEnhancementFlags};
use crossterm::{cursor, execute, terminal};
use docarc_editor::Editor;
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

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
    let backend = CrosstermBackend::new(BufWriter::with_capacity(1 << 16, io::stdout()));
    let outcome = enter().and_then(|()| serve(editor, &mut Terminal::new(backend)?));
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

fn serve(editor: &mut Editor, terminal: &mut Terminal<CrosstermBackend<BufWriter<Stdout>>>) -> io::Result<()> {
    let (colors, mut ticked, mut shown) = (Colors::of_terminal(), Instant::now(), None);
    while !editor.has_quit() {
        let size = terminal.size()?;
        let screen = editor.draw(size.width.into(), size.height.into());
        // An input method's unfinished text is safe only while nothing is written.
        if shown.as_ref() != Some(&screen) {
            terminal.draw(|frame| paint(&screen, frame, colors))?;
            shown = Some(screen);
        }
        if event::poll(TICK.saturating_sub(ticked.elapsed()))? {
            let woken = Instant::now();
            while !editor.has_quit() && woken.elapsed() < FRAME && event::poll(MOMENT)? {
                input::translate(event::read()?).into_iter().for_each(|input| editor.handle(input));
            }
        }
        editor.take_copied().into_iter().try_for_each(clipboard::copy)?;
        if ticked.elapsed() >= TICK && !editor.has_quit() {
            editor.tick();
            ticked = Instant::now();
        }
    }
    Ok(())
}
