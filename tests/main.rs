//! Runs the real executable, and checks what holds for every format.

mod convert;
#[cfg(unix)]
mod edit;
mod every_format;
mod info;
#[cfg(unix)]
mod kill;
mod outside;
mod recover;
mod support;
#[cfg(unix)]
mod terminal;
