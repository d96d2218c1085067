//! Lists. Paragraphs point to a list and a level; nesting follows from the levels.

use crate::{CharStyleId, ListId};

/// A paragraph's place in a list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ListItem {
    /// The list whose counters it uses.
    pub list: ListId,
    /// The depth, from 0 and below [`List::MAX_LEVELS`].
    pub level: u8,
    /// A further paragraph of the item before, which has no label and takes no number.
    pub continuation: bool,
    /// This item's number, where it does not follow from the one before.
    pub restart: Option<i32>,
}

impl ListItem {
    /// An ordinary item. Levels past the deepest become the deepest.
    pub fn new(list: ListId, level: u8) -> Self {
        Self { list, level: level.min(List::MAX_LEVELS - 1), continuation: false, restart: None }
    }
}

/// One sequence of items. It counts on across whatever stands between them, so a list that starts again is a new one.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct List {
    /// The levels from the outermost. Missing ones are bullets.
    pub levels: Vec<ListLevel>,
}

impl List {
    /// How many levels a list can have.
    pub const MAX_LEVELS: u8 = 9;

    /// A list with these levels.
    pub fn new(levels: Vec<ListLevel>) -> Self {
        Self { levels }
    }

    /// The definition of a level.
    pub fn level(&self, level: u8) -> &ListLevel {
        static BULLET: std::sync::LazyLock<ListLevel> = std::sync::LazyLock::new(|| ListLevel::bullet("•"));
        self.levels.get(usize::from(level)).unwrap_or(&BULLET)
    }
}

/// How the items of one level are labelled.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct ListLevel {
    /// How this level's number is spelled.
    pub format: NumberFormat,
    /// The first item's number.
    pub start: i32,
    /// The label. `%1` to `%9` stand for the levels' numbers, as in `%1.%2)`, and `%%` for a percent sign.
    /// A bullet is a Unicode character, never a symbol font's code.
    pub template: String,
    /// Spells the outer levels' numbers in digits, whatever their format.
    pub legal: bool,
    /// The label's look, where it is not the paragraph mark's.
    pub label_style: Option<CharStyleId>,
}

impl ListLevel {
    /// A level whose items are marked with this text.
    pub fn bullet(mark: &str) -> Self {
        Self::new(NumberFormat::Bullet, mark.replace('%', "%%"))
    }

    /// The level `level` (from 0), labelled with its own number and a full stop.
    pub fn numbered(format: NumberFormat, level: u8) -> Self {
        Self::new(format, format!("%{}.", level.min(List::MAX_LEVELS - 1) + 1))
    }

    /// A level that counts from 1.
    pub fn new(format: NumberFormat, template: impl Into<String>) -> Self {
        Self { format, start: 1, template: template.into(), legal: false, label_style: None }
    }

    /// The template in order.
    pub fn template_parts(&self) -> impl Iterator<Item = LabelPart> {
        let mut rest = self.template.chars().peekable();
        std::iter::from_fn(move || {
            let first = rest.next()?;
            Some(match rest.next_if(|next| first == '%' && matches!(next, '1'..='9' | '%')) {
                Some(digit @ '1'..='9') => LabelPart::Number(digit as u8 - b'1'),
                _ => LabelPart::Literal(first),
            })
        })
    }
}

/// A piece of a label's template.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LabelPart {
    /// The number of this level, counted from 0.
    Number(u8),
    /// A character that stands for itself.
    Literal(char),
}

/// How numbers are spelled.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NumberFormat {
    /// 1, 2, 3
    #[default]
    Decimal,
    /// No number: the template is the mark.
    Bullet,
    /// No number, in a list that is not bulleted.
    None,
    /// 01, 02, 03
    DecimalZero,
    /// a, b … z, aa, bb
    LowerLetter,
    /// A, B … Z, AA, BB
    UpperLetter,
    /// i, ii, iii
    LowerRoman,
    /// I, II, III
    UpperRoman,
    /// 1st, 2nd, 3rd
    Ordinal,
    /// １, ２, ３
    FullWidth,
    /// ①, ②, ③
    Circled,
    /// 一, 二 … 十, 十一
    Ideographic,
    /// ア, イ, ウ
    Aiueo,
    /// イ, ロ, ハ
    Iroha,
    /// а, б, в
    LowerCyrillic,
    /// А, Б, В
    UpperCyrillic,
    /// α, β, γ
    LowerGreek,
}
