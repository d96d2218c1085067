//! The way from input to a command, and the chain that commands pass along.

use crate::commands::{self, Command, Invocation, Refusal, Scope};
use crate::dialog::{Dialog, FIELD_COMMANDS, Reaction};
use crate::editor::Editor;
use crate::input::{Input, Key};
use crate::keymap::Lookup;

/// A link of the chain, from the innermost.
#[derive(Clone, Copy, PartialEq)]
enum Responder {
    Dialog,
    Scope(Scope),
}

const CHAIN: [Responder; 4] = [
    Responder::Dialog,
    Responder::Scope(Scope::View),
    Responder::Scope(Scope::Window),
    Responder::Scope(Scope::Application),
];

pub(crate) struct State {
    responder: Responder,
    /// Or else why not.
    pub(crate) enabled: Result<(), Refusal>,
    pub(crate) checked: bool,
}

impl Editor {
    /// The dialog that has the focus.
    pub(crate) fn dialog(&self) -> Option<&Dialog> {
        self.panel.as_ref().or(self.buffer().sheet.as_ref())
    }

    pub(crate) fn dialog_slot(&mut self) -> &mut Option<Dialog> {
        if self.panel.is_some() { &mut self.panel } else { &mut self.buffer_mut().sheet }
    }

    /// Shows a dialog that blocks the focused document.
    pub(crate) fn ask(&mut self, dialog: Dialog) -> Result<(), Refusal> {
        self.buffer_mut().sheet = Some(dialog);
        Ok(())
    }

    /// Shows a dialog that belongs to no document.
    pub(crate) fn ask_in_panel(&mut self, dialog: Dialog) -> Result<(), Refusal> {
        self.panel = Some(dialog);
        Ok(())
    }

    fn answer(&self, responder: Responder, command: &Command) -> Option<State> {
        let (enabled, checked) = match responder {
            Responder::Dialog if FIELD_COMMANDS.contains(&command.name) => self.dialog().map(|_| (Ok(()), false))?,
            Responder::Dialog => {
                self.dialog().filter(|dialog| !dialog.is_bar && command.scope != Scope::Application)?;
                (Err("Answer the dialog first, or press Esc.".into()), false)
            }
            Responder::Scope(scope) if scope != command.scope => return None,
            Responder::Scope(_) => ((command.enabled)(self), (command.checked)(self)),
        };
        Some(State { responder, enabled, checked })
    }

    /// The answer of the first link that knows the command.
    pub(crate) fn state_of(&self, command: &Command) -> State {
        let unanswered = State { responder: Responder::Scope(command.scope), enabled: Ok(()), checked: false };
        CHAIN.into_iter().find_map(|responder| self.answer(responder, command)).unwrap_or(unanswered)
    }

    /// Runs a command. One that lacks arguments asks for them in a dialog.
    pub fn run(&mut self, invocation: &Invocation) -> Result<(), Refusal> {
        let command =
            commands::find(&invocation.name).ok_or_else(|| format!("There is no command {:?}.", invocation.name))?;
        let state = self.state_of(command);
        state.enabled?;
        if state.responder == Responder::Dialog {
            let pasted = self.clipboard.as_ref().filter(|_| command.name.starts_with("paste"));
            let text =
                invocation.get("text").or(pasted.map(|clipboard| clipboard.text.as_str())).unwrap_or("").to_owned();
            self.dialog_slot().iter_mut().for_each(|dialog| dialog.edit_field(command.name, &text));
            return Ok(());
        }
        self.panel = None;
        if command.scope != Scope::Application {
            self.buffer_mut().sheet = None;
        }
        (command.run)(self, invocation)
    }

    /// Runs a command for the user, who is told if it fails.
    pub(crate) fn perform(&mut self, invocation: &Invocation) {
        if let Err(refusal) = self.run(invocation) {
            self.say(refusal.to_string());
        }
    }

    /// Presses a button of the focused dialog. If its command fails, the dialog stays and says why.
    pub(crate) fn press(&mut self, button: usize) {
        let is_panel = self.panel.is_some();
        let Some(mut dialog) = self.dialog_slot().take() else { return };
        let Some(invocation) = dialog.invocation(button) else { return };
        dialog.error = self.run(&invocation).err().map(|refusal| refusal.to_string()).unwrap_or_default();
        if (dialog.is_bar && !self.results_have_keys()) || !dialog.error.is_empty() {
            if is_panel { &mut self.panel } else { &mut self.buffer_mut().sheet }.get_or_insert(dialog);
        }
    }

    /// Acts on what the user did.
    pub fn handle(&mut self, input: Input) {
        if !matches!(input, Input::Mouse(crate::Mouse::Release, ..)) {
            self.message.clear();
        }
        match input {
            Input::Key(key) => self.key(key),
            Input::Paste(text) => {
                self.menu = None;
                self.perform(&Invocation::new("paste").with("text", text));
            }
            Input::Mouse(action, x, y) => self.mouse(action, x, y),
        }
    }

    fn key(&mut self, key: Key) {
        if self.menu.is_some_and(|open| self.menu_key(open, key)) || self.overlay_key(key) {
            return;
        }
        match self.dialog_slot().as_mut().map_or(Reaction::NotMine, |dialog| dialog.key(key)) {
            Reaction::Done => {}
            Reaction::Press(button) => self.press(button),
            Reaction::Cancel => *self.dialog_slot() = None,
            Reaction::NotMine => self.bound_key(key),
        }
    }

    fn bound_key(&mut self, key: Key) {
        let mut keys = std::mem::take(&mut self.prefix);
        keys.push(key.folded());
        let invocation = match (self.keymap.look_up(&keys), key.character()) {
            (Lookup::Found(invocation), _) => invocation.clone(),
            (Lookup::Prefix, _) => return self.prefix = keys,
            (Lookup::Unbound, Some(character)) if keys.len() == 1 => {
                Invocation::new("insert-text").with("text", character)
            }
            (Lookup::Unbound, _) if key.shift && keys.len() == 1 => return self.bound_key(Key { shift: false, ..key }),
            (Lookup::Unbound, _) => return self.say(format!("{} does nothing. F1 lists the keys.", key.folded())),
        };
        // What has been typed into the find bar is what "Find Next" should look for.
        if self.dialog().is_some_and(|dialog| dialog.is_bar)
            && matches!(&*invocation.name, "find-next" | "find-previous")
        {
            return self.press(usize::from(invocation.name == "find-previous"));
        }
        self.perform(&invocation);
    }

    /// The keys that stop a running command.
    pub fn interrupt_keys(&self) -> Vec<Key> {
        ["Esc", "Ctrl-c"].into_iter().filter_map(Key::parse).collect()
    }

    /// Binds a sequence of keys, in place of whatever it did.
    pub fn bind(&mut self, keys: &[Key], invocation: Invocation) {
        self.keymap.bind(keys, invocation);
    }
}
