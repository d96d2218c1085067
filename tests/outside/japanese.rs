//! The Japanese text operations against nkf, and with the real dictionary.

use crate::support::Scratch;
use crate::text::text;

#[test]
#[ignore = "needs nkf"]
fn width_and_kana_agree_with_nkf() {
    let half_kana = ('｡'..='ﾝ').flat_map(|kana| ["", "ﾞ", "ﾟ"].map(|mark| format!("{kana}{mark}\n"))).collect();
    let kana: String = ('ぁ'..='ゔ').chain('ァ'..='ヶ').chain("ゝゞヽヾー、。「」・゛゜漢\n".chars()).collect();
    // nkf leaves the two straight quotes and the tilde, which JIS X 0208 lacks.
    let ascii = ('！'..='｝').filter(|sign| !"＂＇".contains(*sign)).chain(['\n']).collect();
    let cases: [(&[&str], &[&str], &String); 5] = [
        (&["full-width", "--only=katakana"], &["-X"], &half_kana),
        (&["half-width", "--only=katakana"], &["-x", "-Z4"], &kana),
        (&["half-width"], &["-Z0"], &ascii),
        (&["hiragana"], &["--hiragana"], &kana),
        (&["katakana"], &["--katakana"], &kana),
    ];
    for (ours, theirs, input) in cases {
        let expected = Scratch::new().run("nkf", &[&["-W", "-w", "-m0"], theirs].concat(), input.as_bytes()).text();
        assert_eq!(text(ours, input), expected, "{ours:?}");
    }
}

#[test]
#[ignore = "needs mecab-ipadic"]
fn kanji_are_read_in_context() {
    let read = text(&["reading"], "東京へ行った。会議を行う。消しゴムとPC\n");
    assert_eq!(read, "とうきょうへいった。かいぎをおこなう。けしゴムとPC\n");
    assert_eq!(text(&["sort", "--reading"], "東京\n柿\nカナダ\n学校\n大阪\n"), "大阪\n柿\n学校\nカナダ\n東京\n");
}
