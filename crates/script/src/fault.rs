//! Why a script stopped.

use std::fmt;

use rhai::EvalAltResult;

use crate::Script;

/// A script's error, with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The script's name.
    pub script: String,
    /// Counted from 1.
    pub line: Option<usize>,
    /// What sort of fault it is.
    pub kind: FaultKind,
    /// In words for the user.
    pub cause: String,
}

/// The ways in which a script stops early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FaultKind {
    /// It cannot be read, so none of it ran.
    Syntax,
    /// It met an error or a limit.
    Failed,
    /// The user stopped it.
    Interrupted,
}

pub(crate) const TOO_DEEP: &str = "calls are nested too deeply; does a function call itself without end?";

impl Script {
    pub(crate) fn explain(&self, error: &EvalAltResult) -> Fault {
        let inner = error.unwrap_inner();
        let line = inner.position().line().or(error.position().line());
        let cause = match inner {
            EvalAltResult::ErrorRuntime(value, _) | EvalAltResult::ErrorTerminated(value, _) => value.to_string(),
            EvalAltResult::ErrorStackOverflow(_) => TOO_DEEP.into(),
            EvalAltResult::ErrorFunctionNotFound(signature, _) => self.explain_absent(signature),
            EvalAltResult::ErrorDotExpr(cause, _) if cause.contains("type 'doc'") => {
                let name = cause.split('\'').nth(1).unwrap_or_default();
                match self.properties.contains(&name) {
                    true => format!("doc.{name} can only be read; commands change the document"),
                    false if self.has_method(name) => format!("{name} is a command: write doc.{name}()"),
                    false => format!("doc has no property {name}"),
                }
            }
            other => other.to_string().replace(&format!(" ({})", other.position()), ""),
        };
        Fault { line, ..self.fault(FaultKind::Failed, cause) }
    }

    fn has_method(&self, name: &str) -> bool {
        self.methods.iter().any(|method| method == name)
    }

    fn explain_absent(&self, signature: &str) -> String {
        let (name, types) = signature.split_once(" (").unwrap_or((signature, ""));
        match (types.starts_with("doc"), self.has_method(name)) {
            (true, true) => format!("doc.{name} has too many arguments"),
            (true, false) if self.properties.contains(&name) => format!("doc.{name} is a property: leave out the ()"),
            (true, false) => format!("there is no command doc.{name}"),
            (false, true) => format!("there is no function {signature}; the command is doc.{name}(…)"),
            (false, false) => format!("there is no function {signature}"),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.line {
            Some(line) => write!(f, "{}:{line}: {}", self.script, self.cause),
            None => write!(f, "{}: {}", self.script, self.cause),
        }
    }
}

impl std::error::Error for Fault {}
