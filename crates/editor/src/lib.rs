//! docarc's editor without a screen. Internal to docarc.
//!
//! A front end passes [`Input`] to an [`Editor`], calls [`Editor::tick`] about twice a second, and shows what
//! [`Editor::draw`] gives. Whatever a user can do, [`Editor::run`] does by name.
//!
//! ```
//! use docarc_editor::{Editor, Invocation};
//! use docarc_guard::StateFolder;
//!
//! let scratch = tempfile::tempdir()?;
//! let mut editor = Editor::new(StateFolder::at(scratch.path()));
//! editor.run(&Invocation::new("bold"))?;
//! editor.run(&Invocation::new("insert-text").with("text", "Agenda"))?;
//! assert!(editor.draw(80, 24).text().contains("Agenda"));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod buffer;
mod candidates;
mod colouring;
mod commands;
mod config;
mod control;
mod dialog;
mod dispatch;
mod draw;
mod editor;
mod file;
mod guard;
mod history;
mod input;
mod interrupt;
mod keymap;
mod layout;
mod menu;
mod pointer;
pub mod recovery;
mod results;
mod ruler;
mod screen;
mod script;
mod session;
mod stored;
#[cfg(test)]
mod tests;
mod text;
mod trail;
mod view;
mod work;

pub use commands::{Invocation, Refusal};
pub use docarc_guard::config_folder;
pub use docarc_model::Color;
pub use editor::Editor;
pub use input::{Code, Input, Key, Mouse};
pub use interrupt::Interrupt;
pub use screen::{Look, Screen, Symbol};
pub use script::{Batch, Notice, Stop};
