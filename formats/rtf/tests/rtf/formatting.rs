use docarc_model::{
    Alignment, BorderKind, Color, Length, LineSpacing, Script, TabAlignment, TabLeader, TabStop, Underline, WrapMode,
};

use crate::{paragraph_styles, read, style_of};

#[test]
fn braces_and_plain_end_character_formatting() {
    let document = read(
        r"\deff1{\fonttbl{\f1 Georgia;}}{\colortbl;\red255\green0\blue0;}{\b\uldb\cf1\fs21 one\plain two}\super three",
    );
    let one = style_of(&document, "one");
    assert_eq!((one.bold, one.underline, one.color), (true, Underline::Double, Color::from_hex("ff0000")));
    assert_eq!(one.size, Some(Length::from_points(10.5)));
    let two = style_of(&document, "two");
    assert_eq!((two.bold, document.styles[two.font.unwrap()].family.as_str()), (false, "Georgia"));
    assert_eq!(style_of(&document, "three").script, Script::Super);
}

#[test]
fn a_style_applies_only_where_nothing_of_it_is_repeated() {
    let document =
        read(r"{\stylesheet{\s1\qc\b\fs40 heading 2;}}\pard\plain\s1 bare\par\pard\plain\s1\fs40 repeated\par");
    assert_eq!([style_of(&document, "bare").bold, style_of(&document, "repeated").bold], [true, false]);
    let found: Vec<_> = paragraph_styles(&document).iter().map(|style| (style.heading, style.alignment)).collect();
    assert_eq!(found, [(2, Alignment::Center), (2, Alignment::Start)]);
}

#[test]
fn paragraph_words_resolve() {
    let document = read(r"\pard\rtlpar\qr\ri720\sl360\slmult1\tqr\tldot\tx5000\box\brdrdb\brdrw20\shading2000 x\par");
    let style = paragraph_styles(&document)[0];
    assert_eq!((style.alignment, style.start_indent.twips()), (Alignment::Start, 720));
    assert_eq!((style.line_spacing, style.background), (LineSpacing::Percent(150), Color::from_hex("cccccc")));
    assert_eq!(
        document.styles[style.tab_stops],
        [TabStop::new(Length::from_twips(5000), TabAlignment::End, TabLeader::Dots)]
    );
    assert_eq!(style.borders.left.map(|border| (border.kind, border.width.twips())), Some((BorderKind::Double, 20)));
}

#[test]
fn apple_names_faces_and_ends_backgrounds_with_white() {
    let header = r"\cocoartf2761{\fonttbl\f0\fcharset0 HelveticaNeue-Bold;}{\colortbl;\red255\green255\blue255;\red255\green255\blue0;}";
    let document =
        read(&format!(r"{header}\vieww9000\viewh8400\viewkind1\viewscale150\readonlydoc1\f0\b\cb2 lit\cb1 dark"));
    let lit = style_of(&document, "lit");
    assert_eq!(document.styles[lit.font.unwrap()].family, "Helvetica Neue");
    assert_eq!([lit.background, style_of(&document, "dark").background], [Color::from_hex("ffff00"), None]);
    let window = &document.window;
    assert_eq!(
        (window.size.unwrap().width.points(), window.zoom, window.wrap),
        (450.0, Some(150), Some(WrapMode::Page))
    );
    assert!(document.properties.read_only);
}

#[test]
fn properties_are_read() {
    let info = r"{\info{\upr{\title ?}{\*\ud{\title \u26085?; A}}}{\keywords a, b}{\*\company Co}{\creatim\yr2020\mo2\dy29\hr12}}";
    let properties = read(&format!(r"{info}{{\*\userprops{{\propname Lot}}\proptype30{{\staticval 7}}}}")).properties;
    assert_eq!((properties.title.as_str(), properties.company.as_str()), ("日; A", "Co"));
    assert_eq!(
        (properties.keywords, properties.custom),
        (vec!["a".into(), "b".into()], vec![("Lot".into(), "7".into())])
    );
    assert_eq!(properties.created.unwrap().to_string(), "2020-02-29T12:00:00Z");
}

#[test]
fn a_thick_border_is_twice_its_width() {
    let borders = paragraph_styles(&read(r"\brdrt\brdrth\brdrw50\brdrb\brdrs\brdrw50 x\par"))[0].borders;
    assert_eq!([borders.top, borders.bottom].map(|border| border.unwrap().width.twips()), [100, 50]);
}

#[test]
fn page_borders_and_line_numbers_are_losses() {
    let count = |words: &str| crate::read_bytes(format!(r"{{\rtf1{words} x\par}}")).1.losses().len();
    assert_eq!(count(r"\pgbrdrt\brdrs\brdrw10\linemod1\chbrdr\brdrs\brdrw10"), 3);
    assert_eq!(count(r"\linemod0\chbrdr\brdrnone\brdrb\brdrs\brdrw10"), 0);
}
