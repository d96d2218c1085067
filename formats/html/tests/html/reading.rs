use std::collections::BTreeMap;
use std::sync::Arc;

use docarc_codec::{ErrorKind, LossKind, ReadOptions, Report, Source};
use docarc_model::{Alignment, Blocks, Bytes, Color, Length, Script, Underline};

use crate::{lines, look, read, try_read};

const GIF: &[u8] = b"GIF89a\x02\0\x01\0\0\0\0;";

#[test]
fn white_space_follows_css() {
    let page = "<p> a \n <b> b </b> c<br> d<br></p><p><br></p><p></p><pre>\n x\ty\n\nz\n</pre>e<div>&nbsp;</div>";
    assert_eq!(lines(&read(page)), ["a b c\nd", "", " x\ty", "", "z", "e", ""]);
}

#[test]
fn the_cascade_weighs_specificity_order_and_importance() {
    let document = read(
        "<style>#x{color:red} p.a{color:blue;font:italic 20px/2 Gill Sans,sans-serif} div>p span{font-size:50%}
        @media print{p{display:none}} .b{color:lime!important} i:hover,.gone{display:none}</style>
        <div><p id=x class=a>one <span class=b style='color:black'>two</span><i class=gone>no</i></div>three",
    );
    let [one, two, three] = ["one", "two", "three"].map(|text| look(&document, text).0);
    assert_eq!((one.color, one.size, one.italic), (Color::from_hex("ff0000"), Some(Length::from_points(15.0)), true));
    assert_eq!(document.styles[one.font.unwrap()].family, "Gill Sans");
    assert_eq!((two.color, two.size), (Color::from_hex("00ff00"), Some(Length::from_points(7.5))));
    assert_eq!((three.font, three.size), (None, None));
    assert_eq!(lines(&document), ["one two", "three"]);
}

#[test]
fn elements_and_attributes_are_resolved() {
    let document =
        read("<h2 align=right>head</h2><font size=+2 color=008000>big<sup>up</sup></font><a href=b.html>link</a>");
    let (head, paragraph) = look(&document, "head");
    assert_eq!((head.bold, head.size), (true, Some(Length::from_points(18.0))));
    assert_eq!((paragraph.heading, paragraph.alignment), (2, Alignment::End));
    let up = look(&document, "up").0;
    assert_eq!((up.script, up.size, up.color), (Script::Super, head.size, Color::from_hex("008000")));
    assert_eq!(look(&document, "link").0.underline, Underline::Single);
}

#[test]
fn lists_count_as_browsers_do() {
    let page =
        "<ol start=3><li><p>a<p>b<ol type=i><li>c</ol><li value=9>d<ul><li>e</ul><li>f</ol><ol reversed><li>g<li></ol>";
    assert_eq!(lines(&read(page)), ["3. a", "b", "i. c", "9. d", "◦ e", "10. f", "2. g", "1. "]);
}

#[test]
fn tables_keep_spans_widths_and_order() {
    let document = read(
        "<table border=1><caption>title</caption><tfoot><tr><td>foot</tfoot>
        <tr bgcolor=red><td rowspan=0 width=100>a<td colspan=2>b<tr><td>c<td width=40>d</table>",
    );
    assert_eq!(lines(&document), ["title", "a", "b", "c", "d", "foot"]);
    let table = document.body[1].as_table().unwrap();
    assert_eq!(table.columns, [75.0, 0.0, 30.0].map(Length::from_points));
    let first = &table.rows[0].cells[0];
    assert_eq!((first.row_span, document.styles[first.style].background), (2, Color::from_hex("ff0000")));
}

#[test]
fn words_and_cocoas_markup_comes_out_clean() {
    let item = |level, label| {
        format!(
            "<p style='mso-list:l0 level{level} lfo1'><![if !supportLists]><span style='mso-list:Ignore'>{label}\
            <span>&nbsp; </span></span><![endif]>x<o:p></o:p></p>"
        )
    };
    let page = [item(1, "1."), item(2, "1.1"), item(2, "1.2"), item(1, "2."), item(2, "2.1")].concat()
        + "<p>a<span style='mso-tab-count:2'>&nbsp; </span>b<span class=Apple-converted-space>&nbsp; </span>c\
        <a href='#_ftn1'><![if !supportFootnotes]>[1]<![endif]></a><p><o:p>&nbsp;</o:p>\
        <div><![if !supportFootnotes]><br clear=all><hr><![endif]><div id=ftn1><p><a href='#_ftnref1'>[1]</a> note</div></div>";
    let document = read(&page);
    assert_eq!(lines(&document), ["1. x", "1.1 x", "1.2 x", "2. x", "2.1 x", "a\t\tb  c\u{fffc}", ""]);
    assert_eq!(document.lists.len(), 1);
    assert_eq!(Blocks::new(&document.notes[0].blocks).paragraphs().next().unwrap().text(), "note");
}

#[test]
fn ruby_bases_take_their_own_guides() {
    let document = read("<ruby>漢<rp>(<rt>かん<rp>)</rp>字<rt>じ</ruby>だ");
    assert_eq!(["漢", "字"].map(|base| &*document[look(&document, base).0.ruby.unwrap()]), ["かん", "じ"]);
    assert_eq!(lines(&document), ["漢字だ"]);
}

fn with_files(page: &str, files: &[(&str, &[u8])]) -> Source {
    let mut source = Source::new("page.html", page);
    let files: BTreeMap<String, Bytes> = files.iter().map(|&(name, data)| (name.to_owned(), data.into())).collect();
    source.neighbours = Some(Arc::new(files));
    source
}

#[test]
fn files_beside_the_page_are_read_and_remote_ones_are_not() {
    let page = "<link rel=stylesheet href=css/a.css><p>text<img src='my%20dot.gif' width=8><img src=https://example.org/x.png><img src=key>";
    let files: [(_, &[u8]); 4] = [
        ("css/a.css", b"@import 'b.css';"),
        ("css/b.css", b"@import 'a.css';p{color:red}"),
        ("my dot.gif", GIF),
        ("key", b"secret"),
    ];
    let (document, report) = try_read(&with_files(page, &files)).unwrap();
    assert_eq!(look(&document, "text").0.color, Color::from_hex("ff0000"));
    assert_eq!(document.attachments[0].size.unwrap().height, Length::from_points(3.0));
    assert_eq!(document.attachments[1].url.as_deref(), Some("https://example.org/x.png"));
    assert_eq!((document.attachments[2].data.len(), report.count(LossKind::Attachment)), (0, 1));
}

#[test]
fn only_the_first_base_with_a_url_counts() {
    let document = read("<base target=x><base href=https://example.org/a/><base href=b/><a href=c>link</a>");
    assert_eq!(&document.styles[look(&document, "link").0.link.unwrap()], "https://example.org/a/c");
}

#[test]
fn a_page_with_a_url_asks_for_urls() {
    let source = with_files("<a href=../up>link</a><img src=/dot.gif>", &[("https://example.org/dot.gif", GIF)]);
    let url = Some("https://example.org/a/b/");
    let document = docarc_html::read_at(&source, url, &ReadOptions::default(), &mut Report::new()).unwrap();
    assert_eq!(&document.styles[look(&document, "link").0.link.unwrap()], "https://example.org/a/up");
    assert_eq!(&*document.attachments[0].data, GIF);
}

#[test]
fn deep_nesting_is_flattened_or_refused() {
    assert_eq!(lines(&read(&"<font color=red>x".repeat(3000))), ["x".repeat(3000)]);
    assert_eq!(lines(&read(&("<table><tr><td>".repeat(100) + "deep"))), ["deep"]);
    let attributes: String = (0..100_000).map(|number| format!(" a{number}")).collect();
    for page in [
        format!("&<p{attributes}>"),
        "<div>".repeat(100_000),
        format!("<table>{}", "<tr><td colspan=1000 rowspan=0>".repeat(100)),
    ] {
        assert_eq!(try_read(&Source::new("", page.as_str())).unwrap_err().kind(), ErrorKind::OverLimit);
    }
    assert_eq!(lines(&read(&format!("<style>{}</style>x", "@media all{a:not(".repeat(5000)))), ["x"]);
}

#[test]
fn a_declaration_that_an_editor_left_behind_is_not_believed() {
    const TEXT: &str = "Le café est très bon, déjà prêt";
    let latin: Vec<u8> = TEXT.chars().map(|letter| letter as u8).collect();
    for (label, bytes, warnings) in [("utf-8", &*latin, 1), ("latin1", TEXT.as_bytes(), 1), ("latin1", &*latin, 0)] {
        let page = [format!("<meta charset={label}><p>").as_bytes(), bytes].concat();
        let (document, report) = try_read(&Source::new("", page)).unwrap();
        assert_eq!(lines(&document), [TEXT]);
        assert_eq!((report.losses().len(), report.warnings().len()), (0, warnings));
    }
}

#[test]
fn a_style_sheet_need_not_be_utf8() {
    let sheet: Vec<u8> = "\u{feff}p{color:red}".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let (document, _) = try_read(&with_files("<link rel=stylesheet href=a.css><p>text", &[("a.css", &sheet)])).unwrap();
    assert_eq!(look(&document, "text").0.color, Color::from_hex("ff0000"));
}

#[test]
fn css_that_is_passed_over_gives_a_warning_if_it_applies() {
    let sheet = "<style>.a{color:var(--ink)} .b{position:absolute} .c{margin:calc(1em + 2px)} p{--x:var(--y)}</style>";
    for (class, warnings) in [("a", 1), ("b", 1), ("c", 1), ("d", 0)] {
        let (_, report) = try_read(&Source::new("", format!("{sheet}<p class={class}>x").as_str())).unwrap();
        assert_eq!((report.losses().len(), report.warnings().len()), (0, warnings), "{class}");
    }
}

#[test]
fn a_picture_may_have_only_a_set_of_sources() {
    let (document, _) = try_read(&with_files("<img srcset='dot.gif, big.gif 2x'>", &[("dot.gif", GIF)])).unwrap();
    assert_eq!(&*document.attachments[0].data, GIF);
}

#[test]
fn a_long_label_is_not_copied_whole_into_every_list() {
    let document = read(&format!("<style>li{{list-style-type:'{}'}}</style><ul><li>x</ul>", "-".repeat(9000)));
    assert_eq!(lines(&document), ["-".repeat(256) + " x"]);
}
