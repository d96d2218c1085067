//! How long large files take to open, and a keystroke to reach the journal and the screen.
//!
//! `cargo bench --bench editor` fails if opening takes a second, or the 99th percentile of keystrokes 5 ms.
//! It needs a Hunspell dictionary.

use std::error::Error;
use std::path::Path;
use std::process::ExitCode;
use std::time::{Duration, Instant};

use docarc::ReadOptions;
use docarc_editor::{Code, Editor, Input, Invocation, Key};
use docarc_guard::StateFolder;
use docarc_tui::{Colors, paint};
use ratatui::backend::CrosstermBackend;
use ratatui::layout::Rect;
use ratatui::{Terminal, TerminalOptions, Viewport};

const KEYSTROKES: usize = 3000;
/// Ten times as fast as a fast typist, and long enough in all to meet syncs and a compaction.
const PAUSE: Duration = Duration::from_millis(5);
const TYPED: &str = "The quick brown fox jumps over the lazy dogs\x08.\n";

fn text_file() -> String {
    let lines =
        (0..).map(|line| format!("{line:08} Pack my box with five dozen liquor jugs, and then pack one more.\n"));
    lines.take(100_000_000 / 74 + 1).collect()
}

fn source_file() -> String {
    let functions = (0..).map(|number| {
        format!("/// Packs box {number}.\nfn pack_{number}(jugs: &[u8]) -> usize {{\n    jugs.len() + \"dozen\".len() // liquor\n}}\n")
    });
    functions.take(500_000).collect()
}

fn rtf_file() -> String {
    let mut rtf = String::from(r"{\rtf1\ansi{\fonttbl{\f0 Times;}}{\colortbl;\red200\green0\blue0;}");
    for number in 0.. {
        rtf += &format!(
            "\\pard\\sa120 Paragraph {number} has {{\\b bold}}, {{\\i italic}} and {{\\cf1\\fs28 red}} words, "
        );
        rtf += "and enough other text to be wrapped on a screen of eighty columns.\\par\n";
        if rtf.len() >= 5_000_000 {
            break;
        }
    }
    rtf + "}"
}

fn measure(folder: &Path, name: &str, content: String, switches: &[&str]) -> Result<bool, Box<dyn Error>> {
    let (path, megabytes) = (folder.join(name), content.len() / 1_000_000);
    std::fs::write(&path, content)?;
    let viewport = Viewport::Fixed(Rect::new(0, 0, 80, 24));
    let mut terminal = Terminal::with_options(CrosstermBackend::new(std::io::sink()), TerminalOptions { viewport })?;
    let mut redraw =
        |editor: &mut Editor| terminal.draw(|frame| paint(&editor.draw(80, 24), frame, Colors::Exact)).map(drop);

    let start = Instant::now();
    let mut editor = Editor::new(StateFolder::at(folder.join("state")));
    editor.open(&path, &ReadOptions::default())?;
    redraw(&mut editor)?;
    let opening = start.elapsed();

    switches.iter().try_for_each(|name| editor.run(&Invocation::new(name).with("on", "yes")))?;
    editor.run(&Invocation::new("go-to-line").with("line", 1000))?;
    let mut times = Vec::new();
    for character in TYPED.chars().cycle().take(KEYSTROKES) {
        let code = match character {
            '\n' => Code::Enter,
            '\x08' => Code::Backspace,
            other => Code::Char(other),
        };
        let start = Instant::now();
        editor.handle(Input::Key(Key { code, ctrl: false, alt: false, shift: false }));
        redraw(&mut editor)?;
        times.push(start.elapsed());
        std::thread::sleep(PAUSE);
    }
    times.sort();
    let [median, p99, worst] = [50, 99, 100].map(|percent| times[(times.len() - 1) * percent / 100]);
    println!(
        "{megabytes} MB {name}: open {opening:.2?}; keystroke median {median:.2?}, 99th percentile {p99:.2?}, worst {worst:.0?}"
    );
    Ok(opening < Duration::from_secs(1) && p99 < Duration::from_millis(5))
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let aids = ["check-spelling", "live-counts", "ruler", "invisibles", "line-numbers"];
    let passed = measure(folder.path(), "styled.rtf", rtf_file(), &[])?
        & measure(folder.path(), "lines.txt", text_file(), &[])?
        & measure(folder.path(), "source.rs", source_file(), &aids)?;
    Ok(if passed { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
