//! Macros: commands written down as a script.

use docarc_script::quote;

use super::calls::spelling;
use crate::buffer::BufferId;
use crate::commands::{Command, Invocation};
use crate::control::TIMES;

/// These are about macros or settings, and no part of the work.
const LEFT_OUT: &[&str] =
    &["record-macro", "play-macro", "edit-macro", "describe-key", "type-key", "roll-forward", "roll-backward"];

struct Step {
    command: &'static Command,
    call: Invocation,
    times: usize,
}

#[derive(Default)]
pub(crate) struct Recorder {
    steps: Option<Vec<Step>>,
    /// The last macro.
    pub(crate) script: String,
    /// The document in which it is being edited, whose text then counts.
    pub(crate) shown_in: Option<BufferId>,
}

impl Recorder {
    pub(crate) fn is_on(&self) -> bool {
        self.steps.is_some()
    }

    pub(crate) fn start(&mut self) {
        self.steps = Some(Vec::new());
    }

    /// Gives the number of lines. A recording of nothing leaves the last macro.
    pub(crate) fn finish(&mut self) -> usize {
        let steps = self.steps.take().unwrap_or_default();
        if !steps.is_empty() {
            (self.script, self.shown_in) = (steps.iter().map(Step::line).collect(), None);
        }
        steps.len()
    }

    pub(crate) fn note(&mut self, command: &'static Command, call: &Invocation) {
        let Some(steps) = self.steps.as_mut().filter(|_| !LEFT_OUT.contains(&command.name)) else { return };
        let mut own = Invocation::new(command.name).carrying(call, command.parameters);
        // A dialog passes its folder beside the name.
        if let Some(path) = call.path().filter(|_| call.get("folder").is_some()) {
            own = own.with("path", path.display());
        }
        match steps.last_mut().filter(|last| last.command.name == command.name) {
            Some(last) if command.name == "insert-text" => {
                last.call.arguments.entry("text".into()).or_default().push_str(own.get("text").unwrap_or(""));
            }
            Some(last) if last.call == own && !command.parameters.contains(&TIMES) => last.times += 1,
            _ => steps.push(Step { command, call: own, times: 1 }),
        }
    }
}

fn literal(parameter: &str, value: &str) -> String {
    match value {
        "yes" | "no" if parameter != "text" && parameter != "with" => (value == "yes").to_string(),
        _ if value.parse::<u32>().is_ok_and(|number| number.to_string() == value) && parameter != "text" => {
            value.into()
        }
        _ => quote(value),
    }
}

impl Step {
    fn line(&self) -> String {
        let (mut placed, mut named) = (Vec::new(), Vec::new());
        for (index, parameter) in self.command.parameters.iter().enumerate() {
            match self.call.get(parameter).map(|value| literal(parameter, value)) {
                Some(value) if index == 0 && value.starts_with('"') => placed.push(value),
                Some(value) => named.push(format!("{}: {value}", spelling(parameter))),
                None => {}
            }
        }
        named.extend((self.times > 1).then(|| format!("{TIMES}: {}", self.times)));
        placed.extend((!named.is_empty()).then(|| format!("#{{{}}}", named.join(", "))));
        format!("doc.{}({});\n", spelling(self.command.name), placed.join(", "))
    }
}
