//! Character formatting.

use docarc_kit::languages;
use docarc_kit::style_sheet::StyleSheet;
use docarc_model::{Caps, CharStyle, Document, Length, Ligatures, Script, Strike, Styles, Underline};

use super::header::font_number;
use super::markup::Markup;
use super::palette::Palette;

/// The words of each character style, with its named style.
pub(super) fn for_every_style(document: &Document, palette: &Palette, sheet: &StyleSheet) -> Vec<Markup> {
    let words = |style: &CharStyle| {
        let mut out = Markup::default();
        out.optional(r"\cs", sheet.char_index_of(style).map(|position| sheet.styles.len() + position));
        // LibreOffice gives links a look of their own unless it is switched off.
        out.flag(r"\ulnone\cf0", style.link.is_some());
        formatting(style, &document.styles, palette, &mut out);
        out
    };
    document.styles.chars().map(words).collect()
}

/// Everything in which a style differs from `\plain`. The size is always given.
pub(super) fn formatting(style: &CharStyle, styles: &Styles, palette: &Palette, out: &mut Markup) {
    let font = style.font.map(font_number);
    if let Some(complex) = style.complex_font {
        out.word(r"\rtlch\af", font_number(complex)).raw(r"\ltrch");
    }
    if let Some(east_asian) = style.east_asian_font {
        out.word(r"\dbch\af", font_number(east_asian)).optional(r"\hich\af", font).raw(r"\loch");
    }
    out.optional(r"\f", font).word(r"\fs", half_points(style));
    out.optional(
        r"\fsmilli",
        style.size.map(Length::centipoints).filter(|size| size % 50 != 0).map(|size| i64::from(size) * 10),
    );
    out.flag(r"\b", style.bold).flag(r"\i", style.italic).raw(underline(style.underline));
    out.optional(r"\ulc", palette.number(style.underline_color));
    out.flag(r"\strike", style.strike == Strike::Single).flag(r"\striked1", style.strike == Strike::Double);
    out.flag(r"\outl", style.outline).flag(r"\shad", style.shadow).flag(r"\v", style.hidden);
    out.flag(r"\caps", style.caps == Caps::All).flag(r"\scaps", style.caps == Caps::Small);
    out.flag(r"\super", style.script == Script::Super).flag(r"\sub", style.script == Script::Sub);
    let rise = style.baseline.half_points();
    out.optional(if rise > 0 { r"\up" } else { r"\dn" }, Some(rise.abs()).filter(|&rise| rise != 0));
    if style.kerning != Length::ZERO {
        out.word(r"\expnd", style.kerning.twips() / 5).twips(r"\expndtw", style.kerning);
    }
    out.flag(r"\CocoaLigature0", style.ligatures == Ligatures::None)
        .flag(r"\CocoaLigature2", style.ligatures == Ligatures::All);
    // Apple reads only the first word for a background, and Word only the second.
    let background = palette.number(style.background);
    out.optional(r"\cf", palette.number(style.color)).optional(r"\cb", background).optional(r"\chcbpat", background);
    out.optional(r"\lang", style.language.and_then(|tag| languages::identifier(&styles[tag])));
}

pub(super) fn half_points(style: &CharStyle) -> i32 {
    style.size.map_or(24, |size| size.half_points().clamp(1, i16::MAX.into()))
}

/// Switches off what a paragraph's named style has on, for readers that apply the style first.
pub(super) fn cancel(named: &CharStyle, out: &mut Markup) {
    out.flag(r"\b0", named.bold).flag(r"\i0", named.italic).flag(r"\ulnone", named.underline != Underline::None);
    out.flag(r"\strike0", named.strike != Strike::None).flag(r"\caps0\scaps0", named.caps != Caps::None);
    out.flag(r"\outl0", named.outline).flag(r"\shad0", named.shadow).flag(r"\cf0", named.color.is_some());
    out.flag(r"\expndtw0", named.kerning != Length::ZERO);
}

fn underline(kind: Underline) -> &'static str {
    match kind {
        Underline::None => "",
        Underline::Words => r"\ulw",
        Underline::Double => r"\uldb",
        Underline::Thick => r"\ulth",
        Underline::Dotted => r"\uld",
        Underline::Dashed => r"\uldash",
        Underline::DashDot => r"\uldashd",
        Underline::DashDotDot => r"\uldashdd",
        Underline::Wave => r"\ulwave",
        _ => r"\ul",
    }
}
