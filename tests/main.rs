//! Runs the real executable, and checks what holds for every format.

mod archive;
mod convert;
#[cfg(unix)]
mod edit;
mod every_format;
mod find;
mod info;
mod inspect;
#[cfg(unix)]
mod kill;
mod outside;
mod plutil;
mod recover;
mod replace;
mod support;
#[cfg(unix)]
mod terminal;
mod text;
mod vintage;
