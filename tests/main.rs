//! Runs the real executable, and checks what holds for every format.

mod archive;
mod batch;
mod convert;
#[cfg(all(unix, feature = "editor"))]
mod edit;
mod every_format;
mod find;
mod hostile;
mod info;
mod inspect;
#[cfg(all(unix, feature = "editor"))]
mod kill;
mod long_text;
mod outside;
mod plutil;
#[cfg(feature = "editor")]
mod recover;
mod replace;
#[cfg(all(unix, feature = "editor"))]
mod run;
mod support;
#[cfg(all(unix, feature = "editor"))]
mod terminal;
mod text;
mod textutil;
mod vintage;
