//! OpenDocument's words for the model's values, in both directions. Where words share a value, the first is written.

use docarc_model::{
    BorderKind, Field, FontClass, NumberFormat, Properties, TabAlignment, Underline, VerticalAlignment,
};

pub(crate) struct Words<T: 'static>(&'static [(&'static str, T)]);

impl<T: Copy + PartialEq> Words<T> {
    pub(crate) fn value(&self, word: &str) -> Option<T> {
        self.0.iter().find(|row| row.0 == word).map(|row| row.1)
    }

    pub(crate) fn word(&self, value: T) -> Option<&'static str> {
        self.0.iter().find(|row| row.1 == value).map(|row| row.0)
    }
}

pub(crate) const MEDIA_TYPE: &str = "application/vnd.oasis.opendocument.text";

/// StarView metafiles, in which LibreOffice keeps the previews of charts and objects.
pub(crate) const SVM: &str = "image/x-svm";

pub(crate) const NUMBER_FORMATS: Words<NumberFormat> = Words(&[
    ("1", NumberFormat::Decimal),
    ("", NumberFormat::None),
    ("a", NumberFormat::LowerLetter),
    ("A", NumberFormat::UpperLetter),
    ("i", NumberFormat::LowerRoman),
    ("I", NumberFormat::UpperRoman),
    ("01, 02, 03, ...", NumberFormat::DecimalZero),
    ("1st, 2nd, 3rd, ...", NumberFormat::Ordinal),
    ("１, ２, ３, ...", NumberFormat::FullWidth),
    ("①, ②, ③, ...", NumberFormat::Circled),
    ("一, 二, 三, ...", NumberFormat::Ideographic),
    ("ア, イ, ウ, ...", NumberFormat::Aiueo),
    ("ｱ, ｲ, ｳ, ...", NumberFormat::Aiueo),
    ("イ, ロ, ハ, ...", NumberFormat::Iroha),
    ("ｲ, ﾛ, ﾊ, ...", NumberFormat::Iroha),
    ("а, б, .., аа, бб, ... (ru)", NumberFormat::LowerCyrillic),
    ("а, б, .., аа, аб, ... (ru)", NumberFormat::LowerCyrillic),
    ("А, Б, .., Аа, Бб, ... (ru)", NumberFormat::UpperCyrillic),
    ("А, Б, .., Аа, Аб, ... (ru)", NumberFormat::UpperCyrillic),
    ("α, β, γ, ...", NumberFormat::LowerGreek),
]);

pub(crate) const FONT_CLASSES: Words<FontClass> = Words(&[
    ("roman", FontClass::Serif),
    ("swiss", FontClass::SansSerif),
    ("modern", FontClass::Monospace),
    ("script", FontClass::Script),
    ("decorative", FontClass::Decorative),
]);

pub(crate) const UNDERLINES: Words<Underline> = Words(&[
    ("none", Underline::None),
    ("solid", Underline::Single),
    ("dotted", Underline::Dotted),
    ("dash", Underline::Dashed),
    ("long-dash", Underline::Dashed),
    ("dot-dash", Underline::DashDot),
    ("dot-dot-dash", Underline::DashDotDot),
    ("wave", Underline::Wave),
]);

pub(crate) const BORDER_KINDS: Words<BorderKind> = Words(&[
    ("solid", BorderKind::Solid),
    ("double", BorderKind::Double),
    ("double-thin", BorderKind::Double),
    ("dotted", BorderKind::Dotted),
    ("dashed", BorderKind::Dashed),
    ("fine-dashed", BorderKind::Dashed),
    ("dash-dot", BorderKind::Dashed),
    ("dash-dot-dot", BorderKind::Dashed),
]);

pub(crate) const TAB_ALIGNMENTS: Words<TabAlignment> = Words(&[
    ("left", TabAlignment::Start),
    ("center", TabAlignment::Center),
    ("right", TabAlignment::End),
    ("char", TabAlignment::Decimal),
]);

pub(crate) const VERTICAL_ALIGNMENTS: Words<VerticalAlignment> = Words(&[
    ("top", VerticalAlignment::Top),
    ("middle", VerticalAlignment::Middle),
    ("bottom", VerticalAlignment::Bottom),
]);

const FIELDS: Words<Field> = Words(&[
    ("text:page-number", Field::PageNumber),
    ("text:page-count", Field::PageCount),
    ("text:date", Field::Date),
    ("text:time", Field::Time),
    ("text:file-name", Field::FileName),
    ("text:title", Field::Title),
    ("text:initial-creator", Field::Author),
    ("text:subject", Field::Subject),
]);

pub(crate) fn field_element(field: Field) -> Option<&'static str> {
    FIELDS.word(field)
}

pub(crate) fn field_named(local_name: &str) -> Option<Field> {
    FIELDS.0.iter().find(|row| row.0.strip_prefix("text:") == Some(local_name)).map(|row| row.1)
}

/// The properties for which OpenDocument has no element, with the names of the user-defined ones that hold them.
pub(crate) fn user_defined(properties: &mut Properties) -> [(&'static str, &mut String); 4] {
    [
        ("Company", &mut properties.company),
        ("Manager", &mut properties.manager),
        ("Category", &mut properties.category),
        ("Copyright", &mut properties.copyright),
    ]
}
