//! Runs the real executable, and checks what holds for every format.

mod convert;
mod every_format;
mod info;
mod outside;
mod support;
