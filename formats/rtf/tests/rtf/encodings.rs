use docarc_codec::LossKind;

use crate::{read, read_bytes, style_of, texts};

#[test]
fn bytes_follow_the_font_then_the_document() {
    let fonts = r"{\fonttbl{\f0 Plain;}{\f1\fcharset128 Mincho;}{\f2\fcharset128\cpg65001 Wide;}{\f3 Arial CYR;}}";
    let document = read(&format!(r"\ansicpg1250{fonts}\f0\'f5{{\f1\'95\'5c\'83\\}}{{\f2\'c3\'a9}}{{\f3\'ff}}\'fb"));
    assert_eq!(texts(&document), ["ő表ソéяű"]);
    assert_eq!(texts(&read(r"\mac\'8e")), ["é"]);
    assert_eq!(texts(&read(r"\pc\'82")), ["é"]);
    assert_eq!(texts(&read_bytes(b"{\\rtf0\\ansi \xdd\xaa}").0), ["é“"]);
}

#[test]
fn word_gives_each_class_of_characters_a_font() {
    let fonts = r"{\fonttbl{\f0\fcharset0 Century;}{\f1\fcharset128 \'82\'6c\'82\'72 \'96\'be\'92\'a9;}{\f2\fcharset177 David;}}";
    let body = r"{\rtlch\af2\ltrch\loch\af0\hich\af0\dbch\f1\'82\'a0}{\hich\af0\dbch\af1\loch\f0 a\hich\f0\'e9}{\rtlch\f2\'e0}";
    let document = read(&format!("{fonts}{body}"));
    assert_eq!(texts(&document), ["あaéא"]);
    let style = style_of(&document, "あ");
    let families =
        [style.font, style.east_asian_font, style.complex_font].map(|font| &document.styles[font.unwrap()].family);
    assert_eq!(families, ["Century", "ＭＳ 明朝", "David"]);
}

#[test]
fn symbol_fonts_give_unicode() {
    let document = read(
        r#"{\fonttbl{\f1\fcharset2 Symbol;}}{\f1 ab\'a5\u-3987?}{\field{\*\fldinst SYMBOL 112 \\f "Symbol"}{\fldrslt}}"#,
    );
    assert_eq!(texts(&document)[0].replace('µ', "μ"), "αβ∞μπ");
}

#[test]
fn unicode_escapes_skip_their_stand_ins() {
    assert_eq!(
        texts(&read(r"\u233?a{\uc2\u26085\'93\'fab{\u233 x}c}\u-10180?\u-8370?\uc0\u55356\u57166 d")),
        ["éa日béc🍎🍎d"]
    );
    assert_eq!(texts(&read(r"\u233\u233\par x")), ["éé", "x"]);
    assert_eq!(texts(&read(r"{\upr{old}{\*\ud{new}}}\uc0 a\u8232 b\u8233 c")), ["newa\nb", "c"]);
}

#[test]
fn a_file_saved_again_as_unicode_reads_the_same() {
    let rtf = "\u{feff}{\\rtf1\\ansi caf\\'e9 日本\\par}";
    let utf16: Vec<u8> = rtf.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [rtf.as_bytes(), &rtf.as_bytes()[3..], &utf16] {
        assert_eq!(texts(&read_bytes(bytes).0), ["café 日本"]);
    }
}

#[test]
fn damage_gives_what_is_there() {
    for (rtf, text) in [(r"{\rtf1 a{\b b", "ab"), (r"{\rtf1 a}}\b b}", "ab"), (r"{\rtf1 a{\footnote b", "a\u{fffc}")] {
        let (document, report) = read_bytes(rtf);
        assert_eq!((texts(&document), report.count(LossKind::Damage)), (vec![text], 1), "{rtf}");
    }
    assert!(read_bytes("{\\rtf1 a}}\r\n\0\0\\junk").1.losses().is_empty());
    let (document, report) = read_bytes(r"{\rtf1 a}{\rtf1 b}");
    assert_eq!((texts(&document), report.count(LossKind::Text)), (vec!["a"], 1));
}
