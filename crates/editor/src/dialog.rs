//! Dialogs as data. A button is a command, and the fields are its arguments, so scripts need no dialog.

use unicode_segmentation::UnicodeSegmentation;

use crate::commands::Invocation;
use crate::input::{Code, Key};

/// The commands that a dialog carries out itself, on its text field.
pub(crate) const FIELD_COMMANDS: &[&str] = &[
    "insert-text",
    "paste",
    "paste-plain",
    "select-all",
    "delete-backward",
    "delete-forward",
    "delete-word-backward",
    "left",
    "right",
    "line-start",
    "line-end",
];

#[derive(Clone, Debug)]
pub(crate) enum Control {
    /// While `selected`, typing replaces the whole value.
    Text {
        cursor: usize,
        selected: bool,
    },
    Choice(Vec<String>),
    Check,
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub(crate) parameter: &'static str,
    pub(crate) label: &'static str,
    pub(crate) value: String,
    pub(crate) control: Control,
}

#[derive(Clone, Debug)]
pub(crate) struct Button {
    pub(crate) label: &'static str,
    /// Cancel has none.
    pub(crate) invocation: Option<Invocation>,
}

/// A line of a dialog's list.
#[derive(Clone, Debug)]
pub(crate) struct Item {
    pub(crate) label: String,
    pub(crate) note: String,
    pub(crate) enabled: bool,
    /// Its arguments go to the button's command. If it names a command, that is run instead.
    pub(crate) invocation: Invocation,
    /// Lines that are shown below the list.
    pub(crate) preview: Vec<String>,
}

impl Item {
    pub(crate) fn new(label: impl Into<String>, note: impl Into<String>, invocation: Invocation) -> Self {
        Self { label: label.into(), note: note.into(), enabled: true, invocation, preview: Vec::new() }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Dialog {
    pub(crate) title: String,
    pub(crate) lines: Vec<String>,
    pub(crate) fields: Vec<Field>,
    /// The first field, if there is one, filters them.
    pub(crate) items: Vec<Item>,
    /// An index among the items that pass the filter.
    pub(crate) chosen: usize,
    pub(crate) preview_top: usize,
    /// The first is the default.
    pub(crate) buttons: Vec<Button>,
    /// Counts through the fields, and then the buttons.
    pub(crate) focus: usize,
    /// It stays after its buttons, and gives way to any other command.
    pub(crate) is_bar: bool,
    pub(crate) error: String,
}

/// What a key comes to in a dialog.
pub(crate) enum Reaction {
    Done,
    Press(usize),
    Cancel,
    NotMine,
}

pub(crate) fn yes_or_no(value: bool) -> &'static str {
    if value { "yes" } else { "no" }
}

impl Dialog {
    pub(crate) fn new(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    pub(crate) fn line(mut self, line: impl Into<String>) -> Self {
        self.lines.push(line.into());
        self
    }

    fn field(mut self, parameter: &'static str, label: &'static str, value: String, control: Control) -> Self {
        self.fields.push(Field { parameter, label, value, control });
        self
    }

    pub(crate) fn text(self, parameter: &'static str, label: &'static str, value: impl Into<String>) -> Self {
        let value = value.into();
        let control = Control::Text { cursor: value.len(), selected: true };
        self.field(parameter, label, value, control)
    }

    pub(crate) fn choice(self, parameter: &'static str, label: &'static str, value: &str, options: &[&str]) -> Self {
        self.field(
            parameter,
            label,
            value.into(),
            Control::Choice(options.iter().map(|&option| option.into()).collect()),
        )
    }

    pub(crate) fn check(self, parameter: &'static str, label: &'static str, value: bool) -> Self {
        self.field(parameter, label, yes_or_no(value).into(), Control::Check)
    }

    pub(crate) fn list(mut self, items: impl IntoIterator<Item = Item>) -> Self {
        self.items.extend(items);
        self
    }

    pub(crate) fn button(mut self, label: &'static str, invocation: Invocation) -> Self {
        self.buttons.push(Button { label, invocation: Some(invocation) });
        self
    }

    pub(crate) fn dismiss(mut self, label: &'static str) -> Self {
        self.buttons.push(Button { label, invocation: None });
        self
    }

    /// Adds the usual pair of buttons.
    pub(crate) fn confirm(self, label: &'static str, invocation: Invocation) -> Self {
        self.button(label, invocation).dismiss("Cancel")
    }

    /// The items that hold every word of the filter, the closest matches first.
    pub(crate) fn shown_items(&self) -> Vec<&Item> {
        let filter = self.fields.first().map(|field| field.value.to_lowercase()).unwrap_or_default();
        let rank = |item: &Item| {
            let label = item.label.to_lowercase();
            let matches =
                filter.split_whitespace().all(|word| label.contains(word) || item.invocation.name.contains(word));
            matches.then(|| (label.trim_end_matches(['…', '/']) != filter, !label.starts_with(&filter)))
        };
        let mut ranked: Vec<_> = self.items.iter().filter_map(|item| Some((rank(item)?, item))).collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        ranked.into_iter().map(|(_, item)| item).collect()
    }

    /// What a button runs, with the fields and the chosen item as arguments.
    pub(crate) fn invocation(&self, button: usize) -> Option<Invocation> {
        let mut invocation = self.buttons.get(button)?.invocation.clone()?;
        invocation.arguments.extend(self.fields.iter().map(|field| (field.parameter.to_owned(), field.value.clone())));
        match self.shown_items().get(self.chosen) {
            Some(item) if !item.invocation.name.is_empty() => return Some(item.invocation.clone()),
            Some(item) => invocation.arguments.extend(item.invocation.arguments.clone()),
            None => {}
        }
        Some(invocation)
    }

    pub(crate) fn move_choice(&mut self, distance: isize) {
        self.chosen = self.chosen.saturating_add_signed(distance).min(self.shown_items().len().saturating_sub(1));
        self.preview_top = 0;
    }

    fn move_focus(&mut self, forward: bool) {
        let count = (self.fields.len() + self.buttons.len()).max(1);
        self.focus = (self.focus + if forward { 1 } else { count - 1 }) % count;
    }

    /// Steps a choice, or toggles a box.
    pub(crate) fn turn(&mut self, forward: bool) {
        let Some(Field { value, control, .. }) = self.fields.get_mut(self.focus) else { return };
        match control {
            Control::Check => *value = yes_or_no(value != "yes").into(),
            Control::Choice(options) => {
                let step = if forward { 1 } else { options.len() - 1 };
                let next =
                    options.iter().position(|option| option == value).map_or(0, |at| (at + step) % options.len());
                value.clone_from(&options[next]);
            }
            Control::Text { selected, .. } => *selected = false,
        }
    }

    /// A plain letter presses a button only in a question, where it cannot be meant as text.
    pub(crate) fn takes_plain_letters(&self) -> bool {
        self.fields.is_empty() && self.items.is_empty()
    }

    pub(crate) fn key(&mut self, key: Key) -> Reaction {
        let control = self.fields.get(self.focus).map(|field| &field.control);
        let (on_button, on_text) = (control.is_none(), matches!(control, Some(Control::Text { .. })));
        let has_preview = self.items.iter().any(|item| !item.preview.is_empty());
        match key.folded().code {
            Code::Escape => return Reaction::Cancel,
            Code::Enter => return Reaction::Press(self.focus.saturating_sub(self.fields.len())),
            Code::Tab => self.move_focus(!key.shift),
            Code::Up | Code::Down if self.items.is_empty() => self.move_focus(key.code == Code::Down),
            Code::Up => self.move_choice(-1),
            Code::Down => self.move_choice(1),
            Code::PageUp if has_preview => self.preview_top = self.preview_top.saturating_sub(5),
            Code::PageDown if has_preview => self.preview_top += 5,
            Code::PageUp => self.move_choice(-10),
            Code::PageDown => self.move_choice(10),
            Code::Left | Code::Right if on_button => self.move_focus(key.code == Code::Right),
            Code::Left | Code::Right | Code::Char(' ') if !on_text && !on_button => self.turn(key.code != Code::Left),
            Code::Char(letter) if !key.ctrl && (key.alt || self.takes_plain_letters()) => {
                let button = self.buttons.iter().position(|button| button.label.starts_with(letter));
                return button.map_or(Reaction::NotMine, Reaction::Press);
            }
            _ => return Reaction::NotMine,
        }
        Reaction::Done
    }

    /// Carries out one of the [`FIELD_COMMANDS`].
    pub(crate) fn edit_field(&mut self, command: &str, text: &str) {
        let field = self.fields.get_mut(self.focus);
        let Some(Field { value, control: Control::Text { cursor, selected }, .. }) = field else { return };
        let before = *cursor - value[..*cursor].graphemes(true).next_back().map_or(0, str::len);
        let after = *cursor + value[*cursor..].graphemes(true).next().map_or(0, str::len);
        let was_selected = std::mem::replace(selected, command == "select-all");
        let range = match command {
            "left" | "right" | "line-start" | "line-end" | "select-all" => {
                let places = [("left", before), ("right", after), ("line-start", 0)];
                *cursor = places.iter().find(|(name, _)| *name == command).map_or(value.len(), |(_, place)| *place);
                return;
            }
            _ if was_selected => 0..value.len(),
            "delete-backward" => before..*cursor,
            "delete-forward" => *cursor..after,
            "delete-word-backward" => value[..before].rfind([' ', '/']).map_or(0, |at| at + 1)..*cursor,
            _ => *cursor..*cursor,
        };
        let line = text.split(['\n', '\r']).next().unwrap_or_default();
        *cursor = range.start + line.len();
        value.replace_range(range, line);
        self.chosen = 0;
        self.error.clear();
    }
}
