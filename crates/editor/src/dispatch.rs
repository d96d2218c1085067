//! The way from input to a command, and the chain that commands pass along.

use crate::commands::{self, Command, Invocation, Refusal, Scope};
use crate::control::NextKey;
use crate::dialog::{Dialog, FIELD_COMMANDS, Reaction};
use crate::editor::Editor;
use crate::input::{Code, Input, Key};
use crate::keymap::{Binding, Lookup};
use crate::screen::width_of;
use crate::script::RUNNERS;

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

const STAND_INS: [(&str, Code); 7] = [
    ("cancel", Code::Escape),
    ("up", Code::Up),
    ("down", Code::Down),
    ("left", Code::Left),
    ("right", Code::Right),
    ("page-up", Code::PageUp),
    ("page-down", Code::PageDown),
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

    pub(crate) fn is_for_dialog(&self, command: &Command) -> bool {
        self.answer(Responder::Dialog, command).is_some()
    }

    /// Passes a command along the chain.
    pub(crate) fn dispatch(&mut self, command: &Command, invocation: &Invocation) -> Result<(), Refusal> {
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
        let Err(refusal) = self.run(invocation).map_err(|refusal| refusal.to_string()) else { return };
        let room: usize = match self.side_by_side {
            true => self.panes.iter().map(|pane| pane.area.width).sum(),
            false => self.panes[self.focus].area.width,
        };
        // The end of a script's fault says what to do.
        if RUNNERS.contains(&invocation.name.as_str()) && width_of(&refusal) > room && self.dialog().is_none() {
            self.panel = Some(Dialog::new("The script stopped").line(refusal).dismiss("OK"));
        } else {
            self.say(refusal);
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
        self.refresh_keymap();
        match input {
            Input::Key(key) => self.key(key),
            Input::Paste(text) => {
                self.menu = None;
                self.prefix.clear();
                self.perform(&Invocation::new("paste").with("text", text));
            }
            Input::Mouse(action, x, y) => {
                self.control.last = "";
                self.control.roll.stop();
                self.mouse(action, x, y);
            }
        }
        self.refresh_keymap();
    }

    /// Whether the user is being asked something.
    pub(crate) fn is_asking(&self) -> bool {
        self.dialog().is_some() || self.candidates.is_some()
    }

    /// Closes whatever waits for keys, but for dialogs, and says whether anything did.
    pub(crate) fn stop_waiting(&mut self) -> bool {
        self.prefix.clear();
        self.menu.take().is_some() | self.candidates.take().is_some() | self.control.stop_waiting()
    }

    fn key(&mut self, key: Key) {
        match self.control.next_key.take() {
            Some(NextKey::WithAlt) if key.code == Code::Escape => return self.perform(&Invocation::new("cancel")),
            Some(NextKey::WithAlt) if self.cancels(key) => return self.control.count = None,
            Some(NextKey::WithAlt) => return self.bound_key(Key { alt: true, ..key }),
            Some(NextKey::Described) => return self.describe_key(key),
            Some(NextKey::Typed) => {
                let typed = key.literal().map(|character| Invocation::new("insert-text").with("text", character));
                return typed.iter().for_each(|call| self.perform(call));
            }
            None => {}
        }
        if !self.prefix.is_empty() {
            return self.bound_key(key);
        }
        if self.roll_key(key) || self.menu.is_some_and(|open| self.menu_key(open, self.stand_in(key))) {
            return;
        }
        let stand_in = self.stand_in(key);
        if self.overlay_key(stand_in) || self.count_key(key) {
            return;
        }
        match self.dialog_slot().as_mut().map_or(Reaction::NotMine, |dialog| dialog.key(stand_in)) {
            Reaction::Done => {}
            Reaction::Press(button) => self.press(button),
            Reaction::Cancel => (*self.dialog_slot(), self.control.count) = (None, None),
            Reaction::NotMine => self.bound_key(key),
        }
    }

    fn command_of(&self, key: Key) -> &str {
        let Lookup::Found(binding) = self.keymap.look_up(&[key.folded()]) else { return "" };
        binding.invocation.as_ref().map_or("", |call| &call.name)
    }

    fn cancels(&self, key: Key) -> bool {
        self.command_of(key) == "cancel"
    }

    /// In menus and dialogs, the keys of another keymap act as the arrows and Esc.
    fn stand_in(&self, key: Key) -> Key {
        let name =
            if key.character().is_none() && matches!(key.code, Code::Char(_)) { self.command_of(key) } else { "" };
        let found = STAND_INS.iter().find(|(command, _)| *command == name);
        found.map_or(key, |&(_, code)| Key { code, ctrl: false, alt: false, shift: false })
    }

    /// Adds a key to the sequence so far. Shift that means nothing there is dropped, which the flag tells.
    fn extend_prefix(&mut self, key: Key) -> (Vec<Key>, bool) {
        let mut keys = std::mem::take(&mut self.prefix);
        let is_text = keys.is_empty() && key.character().is_some();
        keys.push(key.folded());
        let drops_shift = key.folded().shift && !is_text && matches!(self.keymap.look_up(&keys), Lookup::Unbound);
        keys.last_mut().into_iter().for_each(|last| last.shift &= !drops_shift);
        (keys, drops_shift)
    }

    fn describe_key(&mut self, key: Key) {
        let (keys, _) = self.extend_prefix(key);
        match self.keymap.look_up(&keys) {
            Lookup::Prefix => (self.prefix, self.control.next_key) = (keys, Some(NextKey::Described)),
            Lookup::Found(binding) => self.say(commands::describe_key(&keys, Some(binding))),
            Lookup::Unbound => self.say(commands::describe_key(&keys, None)),
        }
    }

    fn bound_key(&mut self, key: Key) {
        let (keys, is_shifted) = self.extend_prefix(key);
        let typed = key.character().filter(|_| keys.len() == 1);
        let lookup =
            if typed.is_some() && self.dialog().is_some() { Lookup::Unbound } else { self.keymap.look_up(&keys) };
        let mut invocation = match (lookup, typed) {
            (Lookup::Found(binding), _) => binding.invocation.clone().unwrap_or_default(),
            (Lookup::Prefix, _) => return self.prefix = keys,
            (Lookup::Unbound, Some(character)) => Invocation::new("insert-text").with("text", character),
            (Lookup::Unbound, None) => {
                if !self.stop_waiting() && key.code != Code::Escape && !self.cancels(key) {
                    let help = self.keymap.key_for("keys");
                    self.say(format!("{} does nothing. {help} lists the keys.", Key::names(&keys)));
                }
                return;
            }
        };
        if !invocation.name.starts_with("roll-") {
            self.control.roll.stop();
        }
        if invocation.name == "deselect" {
            self.control.count = None;
        }
        if is_shifted && commands::find(&invocation.name).is_some_and(|command| command.parameters.contains(&"select"))
        {
            invocation = invocation.with("select", "yes");
        }
        if let Some(dialog) = self.dialog() {
            let Some(meant) = meaning_in(dialog, &invocation.name, self.keymap.key_for("find-next").is_empty()) else {
                return self.perform(&invocation);
            };
            let button = dialog
                .buttons
                .iter()
                .position(|button| button.invocation.as_ref().is_some_and(|call| call.name == meant));
            // What has been typed into the find bar is what "Find Next" should look for.
            return match button {
                Some(button) => self.press(button),
                None => self.perform(&Invocation::new(meant)),
            };
        }
        self.perform(&invocation);
    }

    /// The keys that stop a running command: Esc, Ctrl-C, and any that is bound to `cancel`.
    pub fn interrupt_keys(&self) -> Vec<Key> {
        let cancels = |binding: &&Binding| binding.invocation.as_ref().is_some_and(|call| call.name == "cancel");
        let bound = self.keymap.bindings().iter().filter(cancels).filter_map(|binding| match binding.keys[..] {
            [Key { code: Code::Char(letter), .. }] => {
                Some(Key { code: Code::Char(letter.to_ascii_lowercase()), ..binding.keys[0] })
            }
            [key] => Some(key),
            _ => None,
        });
        ["Esc", "Ctrl-c"].into_iter().filter_map(Key::parse).chain(bound).collect()
    }
}

/// The command that a key's command comes to in a dialog. Where no key is Find Next, Find's key is that in the bar.
fn meaning_in(dialog: &Dialog, name: &str, find_repeats: bool) -> Option<&'static str> {
    Some(match name {
        "find-next" if dialog.is_bar => "find-next",
        "find" if dialog.is_bar && find_repeats => "find-next",
        "find-previous" | "find-backward" if dialog.is_bar => "find-previous",
        "paragraph-start" => "line-start",
        "paragraph-end" => "line-end",
        "kill-word-backward" => "delete-word-backward",
        "yank" => "paste",
        _ => return None,
    })
}
