//! Keywords that both the reader and the writer need. A value's first row is the one that is written.

use docarc_model::{BorderKind, SectionStart, TabAlignment, TabLeader, Underline, VerticalAlignment};

pub(crate) type Names<T> = &'static [(T, &'static str)];

pub(crate) const UNDERLINES: Names<Underline> = &[
    (Underline::None, "none"),
    (Underline::Single, "single"),
    (Underline::Words, "words"),
    (Underline::Double, "double"),
    (Underline::Thick, "thick"),
    (Underline::Dotted, "dotted"),
    (Underline::Dotted, "dottedHeavy"),
    (Underline::Dashed, "dash"),
    (Underline::Dashed, "dashedHeavy"),
    (Underline::Dashed, "dashLong"),
    (Underline::Dashed, "dashLongHeavy"),
    (Underline::DashDot, "dotDash"),
    (Underline::DashDot, "dashDotHeavy"),
    (Underline::DashDotDot, "dotDotDash"),
    (Underline::DashDotDot, "dashDotDotHeavy"),
    (Underline::Wave, "wave"),
    (Underline::Wave, "wavyHeavy"),
    (Underline::Wave, "wavyDouble"),
];

pub(crate) const BORDERS: Names<BorderKind> = &[
    (BorderKind::Solid, "single"),
    (BorderKind::Double, "double"),
    (BorderKind::Double, "triple"),
    (BorderKind::Double, "thinThickSmallGap"),
    (BorderKind::Double, "thickThinSmallGap"),
    (BorderKind::Dotted, "dotted"),
    (BorderKind::Dashed, "dashed"),
    (BorderKind::Dashed, "dashSmallGap"),
    (BorderKind::Dashed, "dotDash"),
    (BorderKind::Dashed, "dotDotDash"),
];

pub(crate) const TAB_ALIGNMENTS: Names<TabAlignment> = &[
    (TabAlignment::Start, "left"),
    (TabAlignment::Start, "start"),
    (TabAlignment::Center, "center"),
    (TabAlignment::End, "right"),
    (TabAlignment::End, "end"),
    (TabAlignment::Decimal, "decimal"),
];

pub(crate) const TAB_LEADERS: Names<TabLeader> = &[
    (TabLeader::None, "none"),
    (TabLeader::Dots, "dot"),
    (TabLeader::Dots, "middleDot"),
    (TabLeader::Dashes, "hyphen"),
    (TabLeader::Line, "underscore"),
    (TabLeader::Line, "heavy"),
];

pub(crate) const VERTICAL_ALIGNMENTS: Names<VerticalAlignment> =
    &[(VerticalAlignment::Top, "top"), (VerticalAlignment::Middle, "center"), (VerticalAlignment::Bottom, "bottom")];

pub(crate) const SECTION_STARTS: Names<SectionStart> = &[
    (SectionStart::NewPage, "nextPage"),
    (SectionStart::Continuous, "continuous"),
    (SectionStart::Continuous, "nextColumn"),
    (SectionStart::EvenPage, "evenPage"),
    (SectionStart::OddPage, "oddPage"),
];

/// Whether two keywords are one. Word 2003 writes `dot-dash` for `dotDash`.
pub(crate) fn same(one: &str, other: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|&byte| byte != b'-').map(|byte| byte.to_ascii_lowercase())
    }
    letters(one).eq(letters(other))
}

pub(crate) fn value_of<T: Copy>(names: &[(T, &str)], name: &str) -> Option<T> {
    names.iter().find(|(_, known)| same(known, name)).map(|(value, _)| *value)
}

pub(crate) fn name_of<T: PartialEq>(names: Names<T>, value: T) -> &'static str {
    names.iter().find(|(known, _)| *known == value).unwrap_or(&names[0]).1
}
