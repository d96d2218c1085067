//! How one pane shows a document. It is stored too, so its field names are keys.

use docarc_model::{CharStyle, CharStyleId};
use serde::{Deserialize, Serialize};

use crate::layout::{Layout, Spot};
use crate::text::{Position, Selection, Shift, Text};

/// Where lines end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) enum Wrap {
    #[default]
    Window,
    /// At the page's margin, unless the window is narrower.
    Page,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub(crate) struct Options {
    pub(crate) wrap: Wrap,
    pub(crate) line_numbers: bool,
    pub(crate) ruler: bool,
    pub(crate) invisibles: bool,
    pub(crate) control_characters: bool,
    pub(crate) show_ruby: bool,
    pub(crate) live_counts: bool,
    pub(crate) syntax_colors: bool,
    pub(crate) check_spelling: bool,
    pub(crate) auto_indent: bool,
    /// The columns between the tab stops of plain text.
    pub(crate) tab_width: u8,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            wrap: Wrap::default(),
            line_numbers: false,
            ruler: false,
            invisibles: false,
            control_characters: false,
            show_ruby: true,
            live_counts: false,
            syntax_colors: true,
            check_spelling: false,
            auto_indent: false,
            tab_width: 8,
        }
    }
}

impl Options {
    pub(crate) fn tab(self) -> usize {
        self.tab_width.max(1).into()
    }
}

/// A line on the screen and a column, which may lie beyond the line's end.
pub(crate) type Corner = (Spot, usize);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct View {
    /// At least one. The last is the one with the terminal's cursor.
    pub(crate) selections: Vec<Selection>,
    /// The first line in view.
    pub(crate) top: Spot,
    /// The first column in view.
    pub(crate) left: usize,
    pub(crate) options: Options,
    /// The column that moves up and down aim for.
    #[serde(skip)]
    pub(crate) goal: Option<usize>,
    /// A style that was chosen for what is typed next.
    #[serde(skip)]
    pub(crate) pending: Option<CharStyleId>,
    /// Whether the user has scrolled away from the cursor.
    #[serde(skip)]
    pub(crate) is_adrift: bool,
    /// The fixed and the moving corner, while the selections are a rectangle.
    #[serde(skip)]
    pub(crate) rectangle: Option<(Corner, Corner)>,
}

impl View {
    pub(crate) fn new(text: &Text) -> Self {
        let options = Options { wrap: if text.is_plain() { Wrap::Window } else { Wrap::Page }, ..Options::default() };
        Self { selections: vec![Selection::at(text.start())], options, ..Self::default() }
    }

    pub(crate) fn primary(&self) -> &Selection {
        &self.selections[self.selections.len() - 1]
    }

    pub(crate) fn cursor(&self) -> &Position {
        &self.primary().head
    }

    /// The style of the selection's start, or of what would be typed.
    pub(crate) fn style(&self, text: &Text) -> CharStyle {
        text.tables().styles[self.pending.unwrap_or_else(|| text.style_at(self.primary()).0)]
    }

    pub(crate) fn in_order(&self) -> Vec<&Selection> {
        let mut selections: Vec<_> = self.selections.iter().collect();
        selections.sort_by_key(|selection| selection.start());
        selections
    }

    /// Selections that overlap become one.
    pub(crate) fn select(&mut self, mut selections: Vec<Selection>) {
        (self.goal, self.pending, self.is_adrift, self.rectangle) = (None, None, false, None);
        if let [_, .., primary] = selections.as_slice() {
            let primary = primary.start().clone();
            selections.sort_by(|one, other| one.start().cmp(other.start()));
            selections.dedup_by(|next, first| {
                let overlaps = next.start() < first.end() || next.start() == first.start();
                if overlaps && next.end() > first.end() {
                    *if first.anchor > first.head { &mut first.anchor } else { &mut first.head } = next.end().clone();
                }
                overlaps
            });
            let index = selections.partition_point(|selection| *selection.start() <= primary) - 1;
            selections[index..].rotate_left(1);
        }
        self.selections = selections;
    }

    /// Makes it good for a text that may have changed in any way.
    pub(crate) fn fit(&mut self, text: &Text) {
        if self.selections.is_empty() {
            self.selections.push(Selection::at(text.start()));
        }
        for Selection { anchor, head } in &mut self.selections {
            (*anchor, *head) = (text.clamp(anchor), text.clamp(head));
        }
    }

    /// Follows an edit that was made in another pane.
    pub(crate) fn follow(&mut self, shifts: &[Shift], text: &Text) {
        let mut top = Position::new(&[self.top.block], 0);
        for shift in shifts {
            let ends = self.selections.iter_mut().flat_map(|selection| [&mut selection.anchor, &mut selection.head]);
            ends.chain([&mut top]).for_each(|position| shift.map(position));
        }
        self.top.block = top.path[0];
        self.fit(text);
    }

    /// Scrolls as little as shows the cursor. After a long jump, the cursor comes to the middle.
    pub(crate) fn reveal(&mut self, layout: &Layout<'_>, height: usize) {
        self.top = layout.clamp(self.top);
        if self.is_adrift {
            return;
        }
        let (spot, x) = layout.locate(self.cursor());
        let lowest_top = layout.travel(spot, false, height.saturating_sub(1));
        if spot < self.top || self.top < lowest_top {
            let is_near = match spot < self.top {
                true => layout.travel(spot, true, height) >= self.top,
                false => layout.travel(self.top, true, height) >= lowest_top,
            };
            self.top = if is_near { self.top.clamp(lowest_top, spot) } else { layout.travel(spot, false, height / 2) };
        }
        // Room that a closed dialog or a larger window has freed is filled from above.
        self.top = layout.travel(self.top, false, height - layout.onward(self.top, true).take(height).count());
        self.left = if x < layout.window { 0 } else { self.left.min(x).max((x + 2).saturating_sub(layout.window)) };
    }
}
