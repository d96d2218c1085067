//! The menu bar. It names commands; titles, keys and marks come from their table.

use crate::commands::{self, Invocation};
use crate::editor::Editor;
use crate::input::{Code, Key};

pub(crate) struct Menu {
    pub(crate) title: &'static str,
    /// Opens it together with Alt.
    pub(crate) letter: char,
    /// Command names, with `-` for a rule.
    pub(crate) commands: &'static str,
}

const fn menu(title: &'static str, letter: char, commands: &'static str) -> Menu {
    Menu { title, letter, commands }
}

pub(crate) const MENUS: &[Menu] = &[
    menu(
        "File",
        'F',
        "new new-plain new-from-template open open-recent recover - save save-as save-as-template revert backup-copy - encoding change-encoding reread - properties page-setup print - close suspend quit",
    ),
    menu(
        "Edit",
        'E',
        "undo redo - cut copy copy-plain paste paste-plain paste-rectangle - select-all select-next select-lines rectangles - complete spelling list-misspellings check-spelling spelling-language - auto-indent overwrite",
    ),
    menu(
        "Format",
        'O',
        "bold italic underline strike superscript subscript - font bigger smaller color highlight clear-format - ruby remove-ruby ruby-from-dictionary - plain-text read-only",
    ),
    menu(
        "Paragraph",
        'A',
        "align-left align-center align-right justify - bullets numbers indent outdent shift-right shift-left - body-text heading-1 heading-2 heading-3 - spacing tab-stops tab-width",
    ),
    menu("Insert", 'N', "link attach save-attachment note date-stamp - line-break page-break"),
    menu(
        "Table",
        'T',
        "insert-table - row-above row-below column-before column-after - delete-row delete-column delete-table - text-above-table text-below-table",
    ),
    menu(
        "Modify",
        'Y',
        "hard-wrap unwrap prefix unprefix trim trim-start trim-end expand unexpand - sort sort-by reverse uniq count-duplicates - upper lower capitalize change-width hiragana katakana reading - repair repair-as codes unencodable",
    ),
    menu(
        "Find",
        'D',
        "find find-next find-previous replace replace-list - find-all find-and-select extract - find-in-files replace-in-files - next-result previous-result results-as-text close-results",
    ),
    menu(
        "Go",
        'G',
        "go-to-line go-back go-forward go-to-last-edit - match-bracket balance - bookmarks add-bookmark next-bookmark previous-bookmark change-bookmark remove-bookmark",
    ),
    menu(
        "View",
        'V',
        "wrap-window wrap-page wrap-none - line-numbers ruler invisibles control-characters show-ruby syntax-colors syntax candidates-layout - live-counts counts - narrow show-matching hide-lines widen widen-undoing confine-columns",
    ),
    menu("Window", 'W', "split-below split-beside next-pane close-pane only-pane - next-document previous-document -"),
    menu(
        "Keys",
        'K',
        "record-macro play-macro edit-macro save-macro - run-script run-document - repeat define-key keymap settings",
    ),
    menu("Help", 'H', "palette keys describe-key"),
];

/// A line of a menu. A rule has none.
pub(crate) struct Entry {
    pub(crate) title: String,
    pub(crate) key: String,
    pub(crate) enabled: bool,
    pub(crate) checked: bool,
    pub(crate) invocation: Invocation,
}

/// The menu that is open, and its highlighted line.
#[derive(Clone, Copy)]
pub(crate) struct OpenMenu {
    pub(crate) menu: usize,
    pub(crate) line: usize,
}

impl Editor {
    pub(crate) fn entry(&self, command: &commands::Command) -> Entry {
        let state = self.state_of(command);
        let (title, key) = (command.title.to_owned(), self.keymap.key_for(command.name));
        Entry {
            title,
            key,
            enabled: state.enabled.is_ok(),
            checked: state.checked,
            invocation: Invocation::new(command.name),
        }
    }

    pub(crate) fn entries(&self, menu: usize) -> Vec<Option<Entry>> {
        let names = MENUS[menu].commands.split(' ');
        let mut entries: Vec<_> = names.map(|name| commands::find(name).map(|command| self.entry(command))).collect();
        if MENUS[menu].title == "Window" {
            entries.extend(self.buffers.iter().zip(1..).map(|(buffer, number)| {
                Some(Entry {
                    title: format!("{}{}", buffer.name, if buffer.is_modified() { " •" } else { "" }),
                    key: String::new(),
                    enabled: true,
                    checked: buffer.id == self.buffer().id,
                    invocation: Invocation::new("show-document").with("number", number),
                })
            }));
        }
        entries
    }

    pub(crate) fn choose_entry(&mut self, OpenMenu { menu, line }: OpenMenu) {
        if let Some(Some(entry)) = self.entries(menu).get(line) {
            self.menu = None;
            self.perform(&entry.invocation);
        }
    }

    /// Says whether the key was the menu's. Any other closes it, and does what it always does.
    pub(crate) fn menu_key(&mut self, open: OpenMenu, key: Key) -> bool {
        let entries = self.entries(open.menu);
        let count = entries.len();
        let seek = |step: usize, wanted: &dyn Fn(&Entry) -> bool| {
            let mut lines = (1..=count).map(|distance| (open.line + distance * step) % count);
            let line = lines.find(|&line| entries[line].as_ref().is_some_and(wanted));
            Some(OpenMenu { line: line.unwrap_or(open.line), ..open })
        };
        self.menu = match (key.code, key.character()) {
            (Code::Left, _) => Some(OpenMenu { menu: (open.menu + MENUS.len() - 1) % MENUS.len(), line: 0 }),
            (Code::Right | Code::Tab, _) => Some(OpenMenu { menu: (open.menu + 1) % MENUS.len(), line: 0 }),
            (Code::Down, _) => seek(1, &|_| true),
            (Code::Up, _) => seek(count - 1, &|_| true),
            (Code::Enter, _) | (_, Some(' ')) => {
                self.choose_entry(open);
                return true;
            }
            (_, Some(letter)) => seek(1, &|entry| entry.title.to_lowercase().starts_with(letter.to_ascii_lowercase())),
            (Code::Escape | Code::Function(10), _) => None,
            _ => return self.menu.take().is_none(),
        };
        true
    }
}
