//! Scripts: the editor as their object `doc`. `docs/scripts.md` describes it.
//!
//! A script that any release ran must keep its meaning. Commands are methods and facts are properties, so that
//! neither a new command nor Rhai's library can take a name that is in use.

mod batch;
mod calls;
mod facts;
mod recorder;

use docarc_script::{Fault, Host, Script, Value};

pub use batch::{Batch, Notice, Stop};
pub(crate) use calls::check_arguments;
pub(crate) use recorder::Recorder;

use crate::editor::Editor;

/// The commands that run a script.
pub(crate) const RUNNERS: [&str; 3] = ["run-script", "run-document", "play-macro"];
const MOST_NESTED: usize = 16;
/// The screen keeps the last of the lines that are printed.
const MOST_PRINTED: usize = 1000;

struct Doc<'a>(&'a mut Editor);

impl Host for Doc<'_> {
    fn call(&mut self, method: &str, arguments: Vec<Value>) -> Result<Value, String> {
        calls::call(self.0, method, arguments)
    }

    fn get(&mut self, property: &str) -> Result<Value, String> {
        let fact = facts::FACTS.iter().find(|(name, _)| *name == property);
        fact.map(|(_, get)| get(self.0)).ok_or_else(|| format!("doc has no property {property}"))
    }

    fn print(&mut self, line: &str) {
        let control = &mut self.0.control;
        match control.reporter {
            Some(report) => report(Notice::Printed(line)),
            None => {
                control.printed.extend(line.split('\n').map(str::to_owned));
                control.printed.drain(..control.printed.len().saturating_sub(MOST_PRINTED));
            }
        }
    }

    fn is_interrupted(&self) -> bool {
        self.0.has_quit || self.0.interrupt.is_raised()
    }
}

impl Editor {
    /// A script with all that the editor offers it.
    pub(crate) fn script(&self, name: &str, source: &str) -> Script {
        let mut script = Script::default();
        (script.name, script.source, script.memory) = (name.into(), source.into(), self.control.config.script_memory());
        script.methods = calls::methods();
        script.properties = facts::FACTS.iter().map(|(name, _)| *name).collect();
        script
    }

    pub(crate) fn may_nest_script(&self) -> bool {
        self.control.scripts < MOST_NESTED
    }

    /// Runs a script as one step to undo. What it did before a fault stays done.
    pub(crate) fn run_script(&mut self, script: &Script) -> Result<(), Fault> {
        let was_nested = std::mem::take(&mut self.control.is_nested);
        self.control.scripts += 1;
        let outcome = self.as_one_step(|editor| script.run(&mut Doc(editor)));
        self.control.scripts -= 1;
        self.control.is_nested = was_nested;
        if self.has_quit { Ok(()) } else { outcome }
    }
}

#[cfg(test)]
pub(crate) fn vocabulary() -> (Vec<String>, Vec<&'static str>) {
    (calls::methods(), facts::FACTS.iter().map(|(name, _)| *name).collect())
}
