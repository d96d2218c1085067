//! The system's clipboard.

use std::io::{self, Write};
use std::process::{Command, Stdio};

use base64::Engine;

/// Terminals drop longer requests, or stall on them.
const MOST_FOR_TERMINAL: usize = 1 << 20;

/// Asks the terminal, which works over SSH too, and the desktop's own tool, since not every terminal listens.
pub(crate) fn copy(text: String) -> io::Result<()> {
    if text.len() <= MOST_FOR_TERMINAL {
        let mut stdout = io::stdout();
        write!(stdout, "\x1b]52;c;{}\x07", base64::engine::general_purpose::STANDARD.encode(&text))?;
        stdout.flush()?;
    }
    if let Some((program, arguments)) = desktop_tool() {
        std::thread::spawn(move || {
            let mut command = Command::new(program);
            let mut child =
                command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
            let written = child.stdin.take().map_or(Ok(()), |mut stdin| stdin.write_all(text.as_bytes()));
            child.wait().and(written)
        });
    }
    Ok(())
}

fn desktop_tool() -> Option<(&'static str, &'static [&'static str])> {
    let is_set = |name| std::env::var_os(name).is_some();
    match std::env::consts::OS {
        "macos" => Some(("pbcopy", &[])),
        _ if is_set("WAYLAND_DISPLAY") => Some(("wl-copy", &[])),
        _ if is_set("DISPLAY") => Some(("xclip", &["-selection", "clipboard"])),
        _ => None,
    }
}
