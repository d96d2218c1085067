//! The ways to show a [`View`](crate::View).

mod html;
mod json;
mod line;
mod search;
mod statistics;
mod tree;

pub(crate) use line::{describe, push_escaped};
