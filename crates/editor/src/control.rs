//! What surrounds each command that a user or a script gives: the repeat count, the mark, the macro recorder.

use docarc_script::Ceiling;

use crate::commands::{self, Command, Invocation, Marks, Refusal, Roll};
use crate::config::Config;
use crate::editor::Editor;
use crate::input::Key;
use crate::script::{Notice, Recorder};

/// The argument, good for any command, that repeats it.
pub(crate) const TIMES: &str = "times";
const MOST_TIMES: usize = 1_000_000;
/// These lead to the command that is meant, so a count passes through them and a macro leaves them out.
const ON_THE_WAY: &[&str] = &["repeat", "meta", "menu", "palette", "keys"];

/// A repeat count in the making.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Count {
    pub(crate) times: usize,
    pub(crate) has_digits: bool,
    /// Digits are text again.
    pub(crate) is_closed: bool,
}

impl Count {
    pub(crate) fn with_digit(self, digit: usize) -> Self {
        let times = if self.has_digits { self.times * 10 + digit } else { digit };
        Self { times: times.min(MOST_TIMES), has_digits: true, is_closed: false }
    }

    pub(crate) fn quadrupled(self) -> Self {
        Self { times: (self.times * 4).min(MOST_TIMES), ..self }
    }
}

/// What becomes of the next key.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum NextKey {
    WithAlt,
    Described,
    Typed,
}

#[derive(Default)]
pub(crate) struct Control {
    /// Whether a command is running, so that any other is a part of it.
    pub(crate) is_nested: bool,
    /// The last command that worked.
    pub(crate) last: &'static str,
    pub(crate) count: Option<Count>,
    pub(crate) next_key: Option<NextKey>,
    pub(crate) roll: Roll,
    pub(crate) marks: Marks,
    pub(crate) coded_search: String,
    pub(crate) recorder: Recorder,
    pub(crate) config: Config,
    /// How many scripts are running, one inside the other.
    pub(crate) scripts: usize,
    /// What they have printed, for the screen.
    pub(crate) printed: Vec<String>,
    /// Where scripts report if there is no screen. There is then no journal either.
    pub(crate) reporter: Option<fn(Notice<'_>)>,
}

impl Control {
    /// Forgets whatever waits for keys, and says whether anything did.
    pub(crate) fn stop_waiting(&mut self) -> bool {
        self.count.take().is_some() | self.next_key.take().is_some() | self.roll.stop()
    }
}

fn times_of(call: &Invocation) -> Result<usize, Refusal> {
    let times = call.get(TIMES).map_or(Some(1), |times| times.parse().ok().filter(|times| *times <= MOST_TIMES));
    times.ok_or_else(|| format!("\"{TIMES}\" must be a number from 0 to {MOST_TIMES}.").into())
}

impl Editor {
    /// Runs a command. One that lacks arguments asks for them in a dialog. The argument `times` repeats it.
    pub fn run(&mut self, invocation: &Invocation) -> Result<(), Refusal> {
        let command =
            commands::find(&invocation.name).ok_or_else(|| format!("There is no command {:?}.", invocation.name))?;
        if self.control.is_nested || self.is_for_dialog(command) {
            return self.dispatch(command, invocation);
        }
        self.control.is_nested = true;
        let outcome = match ON_THE_WAY.contains(&command.name) {
            true => self.dispatch(command, invocation),
            false => self.run_counted(command, invocation.clone()),
        };
        self.control.is_nested = false;
        self.refresh_keymap();
        outcome
    }

    fn run_counted(&mut self, command: &'static Command, mut call: Invocation) -> Result<(), Refusal> {
        if let Some(count) = self.control.count.take() {
            let times = times_of(&call)?.saturating_mul(count.times).min(MOST_TIMES);
            call = call.with(TIMES, times);
        }
        let (mut times, mut once) = (1, call.clone());
        if !command.parameters.contains(&TIMES) {
            times = times_of(&call)?;
            once.arguments.remove(TIMES);
        }
        match times {
            1 => self.run_once(command, &once),
            _ => self.as_one_step(|editor| {
                let memory = editor.control.config.script_memory();
                let mut ceiling = Ceiling::allowing(memory);
                for done in 0..times {
                    editor.interrupt.check()?;
                    if ceiling.is_passed() {
                        return Err(format!("Stopped after {done} times, which took more than {memory} MiB.").into());
                    }
                    editor.run_once(command, &once)?;
                    if editor.is_asking() || editor.has_quit {
                        break;
                    }
                }
                Ok(())
            }),
        }
    }

    fn run_once(&mut self, command: &'static Command, call: &Invocation) -> Result<(), Refusal> {
        let is_briefly_inserting =
            self.control.config.overwrites && !self.overwrites && command.parameters == ["select"];
        let line = |editor: &Self| is_briefly_inserting.then(|| editor.layout().locate(editor.view().cursor()).0);
        let (before, outcome) = (line(self), self.with_mark(command, call));
        self.overwrites |= line(self) != before;
        if self.control.scripts == 0 && outcome.is_ok() && !self.is_asking() {
            self.control.recorder.note(command, call);
        }
        self.control.last = if outcome.is_ok() { command.name } else { "" };
        outcome
    }

    /// Whatever `act` does to a document is one step to undo.
    pub(crate) fn as_one_step<T>(&mut self, act: impl FnOnce(&mut Self) -> T) -> T {
        let buffers = self.buffers.iter_mut();
        let starts: Vec<_> = buffers.map(|buffer| ((buffer.id, buffer.reading), buffer.history.open_group())).collect();
        let outcome = act(self);
        for buffer in &mut self.buffers {
            let start = starts.iter().find(|(text, _)| *text == (buffer.id, buffer.reading));
            buffer.history.close_group(start.map_or(0, |(_, start)| *start));
        }
        outcome
    }

    /// Says whether the key was a digit of the repeat count.
    pub(crate) fn count_key(&mut self, key: Key) -> bool {
        let digit = key.character().and_then(|character| character.to_digit(10));
        let is_open = self.prefix.is_empty() && self.dialog().is_none();
        let Some((count, digit)) = self.control.count.filter(|count| is_open && !count.is_closed).zip(digit) else {
            return false;
        };
        self.control.count = Some(count.with_digit(digit as usize));
        true
    }

    /// What the editor is in the middle of, for the bottom line.
    pub(crate) fn describe_waiting(&self) -> Option<String> {
        let control = &self.control;
        let parts = [
            control
                .recorder
                .is_on()
                .then(|| format!("Recording a macro. {} ends it.", self.keymap.key_for("record-macro"))),
            control.count.map(|count| format!("Repeat {} times:", count.times)),
            control.next_key.map(|next| match next {
                NextKey::WithAlt => "Alt-…".into(),
                NextKey::Described => "Press the key to describe:".into(),
                NextKey::Typed => "Press the key to type:".into(),
            }),
            (!self.prefix.is_empty()).then(|| format!("{} …", Key::names(&self.prefix))),
            control.roll.describe(),
        ];
        Some(parts.into_iter().flatten().collect::<Vec<_>>().join("  ")).filter(|text| !text.is_empty())
    }
}
