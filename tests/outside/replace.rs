//! What LibreOffice and iconv see after a replacement.

use super::libreoffice::soffice;
use crate::support::Scratch;

#[test]
#[ignore = "needs LibreOffice and iconv"]
fn only_the_half_bold_phrase_changes() {
    let scratch = Scratch::new();
    scratch.write("in/a.rtf", r"{\rtf1 An {\i old} red {\b apple} pie.\par Not red.\par}");
    for (target, name) in [("docx", "in/b.docx"), ("odt", "in/c.odt")] {
        soffice(&scratch, "in/a.rtf", target);
        std::fs::rename(scratch.path(format!("seen/a.{target}")), scratch.path(name)).unwrap();
    }
    let japanese = "これは日本語の文章です。red apple を食べました。\r\n";
    scratch.write("in/d.txt", scratch.run("iconv", &["-f", "UTF-8", "-t", "SHIFT_JIS"], japanese.as_bytes()).stdout);

    scratch
        .docarc(&["replace", "--write", "red apple", "green pear", "in"])
        .assert_ends(0, "4 replacements in 4 files");

    let seen = scratch.run("iconv", &["-f", "SHIFT_JIS", "-t", "UTF-8", "in/d.txt"], b"").text();
    assert_eq!(seen, japanese.replace("red apple", "green pear"));
    for (stem, extension) in [("a", "rtf"), ("b", "docx"), ("c", "odt")] {
        soffice(&scratch, &format!("in/{stem}.{extension}"), "html");
        let page = scratch.read(&format!("seen/{stem}.html")).replace('\n', " ");
        let is_kept = |tag: &str| ["b", "/b", "i", "/i"].contains(&tag);
        let pieces = page.split_once("<body").unwrap().1.split('<').filter_map(|piece| piece.split_once('>'));
        let seen: String =
            pieces.map(|(tag, text)| if is_kept(tag) { format!("<{tag}>{text}") } else { text.to_owned() }).collect();
        let seen = seen.split_whitespace().collect::<Vec<_>>().join(" ");
        assert_eq!(seen, "An <i>old</i> green <b>pear</b> pie. Not red.", "{extension}");
    }
}
