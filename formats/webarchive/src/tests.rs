use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use docarc_codec::{ErrorKind, LossKind};
use docarc_model::{Color, Paragraph};

use super::*;

const GIF: &[u8] = b"GIF89a\x01\0\x01\0";

fn resource(name: &str, media_type: &str, encoding: &str, data: &[u8]) -> String {
    format!(
        "<dict><key>WebResourceURL</key><string>https://example.org/a/{name}</string>\
         <key>WebResourceMIMEType</key><string>{media_type}</string>\
         <key>WebResourceTextEncodingName</key><string>{encoding}</string>\
         <key>WebResourceData</key><data>{}</data></dict>",
        STANDARD.encode(data)
    )
}

fn archive(main: &str, resources: &[String], frames: &[String]) -> String {
    format!(
        "<dict><key>WebMainResource</key>{main}<key>WebSubresources</key><array>{}</array>\
         <key>WebSubframeArchives</key><array>{}</array></dict>",
        resources.concat(),
        frames.concat()
    )
}

fn page(name: &str, markup: &str) -> String {
    resource(name, "text/html", "utf-8", markup.as_bytes())
}

fn source(archive: &str) -> Source {
    Source::new("", format!("<plist version=\"1.0\">{archive}</plist>").into_bytes())
}

fn read(archive: &str) -> (Document, Vec<String>) {
    assert_eq!(WebArchive.recognize(&source(archive)), Confidence::Certain);
    let document = WebArchive.read(&source(archive), &ReadOptions::default(), &mut Report::new()).unwrap();
    document.validate().unwrap();
    let texts = document.paragraphs().map(Paragraph::text).map(str::to_owned).collect();
    (document, texts)
}

fn inlined(archive: &str) -> (String, Report) {
    let mut report = Report::new();
    (inline_page(&source(archive), &ReadOptions::default(), &mut report).unwrap(), report)
}

fn illustrated() -> String {
    let markup = b"<meta charset=utf-8><link rel=stylesheet href=s/one.css><p>\x82\xa0<img src='../a/the dot.gif'>";
    let resources = [
        resource("s/one.css", "text/css", "", b"@import 'two.css'; b { background: URL( '../the dot.gif' ) }"),
        resource("s/two.css", "text/css", "", b"p { color: red }"),
        resource("the%20dot.gif", "image/gif", "", GIF),
    ];
    archive(&resource("", "text/html", "Shift_JIS", markup), &resources, &[])
}

#[test]
fn pictures_style_sheets_and_the_encoding_come_from_the_archive() {
    let (document, texts) = read(&illustrated());
    assert_eq!((&*texts[0], &*document.attachments[0].data), ("あ\u{fffc}", GIF));
    let first = document.paragraphs().flat_map(Paragraph::spans).next().unwrap();
    assert_eq!(document.styles[first.style].color, Some(Color::from_rgb(0xff0000)));
}

#[test]
fn frames_stand_in_their_places() {
    let frames =
        ["two", "one", "hidden"].map(|name| archive(&page(name, &format!("<title>{name}</title>{name}")), &[], &[]));
    let markup = "<p>a<p><iframe src=one>x</iframe><iframe hidden src=hidden></iframe><table><td>b<iframe src=two></iframe></table>c";
    let (document, texts) = read(&archive(&page("", markup), &[], &frames));
    assert_eq!((texts.join(" "), &*document.properties.title), ("a one b two c".to_owned(), ""));
    let set = archive(&page("", "<frameset><frame src=one><frame src=two></frameset>"), &[], &frames[..2]);
    assert_eq!(read(&set).1, ["one", "two"]);
    assert_eq!(inlined(&set).0.matches("<frame src=\"data:text/html;base64,").count(), 2);
}

#[test]
fn the_main_resource_need_not_be_a_page() {
    assert_eq!(read(&archive(&resource("a.css", "text/css", "", b"a <b>\nc"), &[], &[])).1, ["a <b>", "c"]);
    assert_eq!(read(&archive(&resource("a.gif", "image/gif", "", GIF), &[], &[])).0.attachments[0].name, "a.gif");
}

#[test]
fn the_page_itself_holds_its_resources() {
    let (page, report) = inlined(&illustrated());
    assert_eq!(page.matches(&format!("data:image/gif;base64,{}", STANDARD.encode(GIF))).count(), 2);
    assert!(page.contains(&STANDARD.encode("p { color: red }")) && page.contains("<p>あ"), "{page}");
    assert_eq!(report.losses(), []);
}

#[test]
fn the_page_itself_holds_no_script() {
    let markup = "<script>go()</script><meta http-equiv=refresh content='0;go()'><a href=' java\nscript:go()' onclick=go()>a</a>\
        <iframe srcdoc='<script>go()</script>' src=javascript:go()></iframe><a href=next>b</a><img src=javascript:go()>\
        <svg><style><img src=x onerror=stop></style><set to=javascript:go() /></svg><!--[if IE]><script>go()</script>-->";
    let (page, report) = inlined(&archive(&page("", markup), &[], &[]));
    assert!(!page.contains("go()") && !page.contains("<img src=x"), "{page}");
    assert!(page.contains("href=\"https://example.org/a/next\"") && report.count(LossKind::Object) > 2);
}

#[test]
fn a_sheet_that_imports_itself_often_meets_the_limit() {
    let sheet = resource("s", "text/css", "", "@import 's';".repeat(30).as_bytes());
    let mut options = ReadOptions::default();
    options.limits.inflated_bytes = 100_000;
    let source = source(&archive(&page("", "<link rel=stylesheet href=s>"), &[sheet], &[]));
    assert_eq!(inline_page(&source, &options, &mut Report::new()).unwrap_err().kind(), ErrorKind::OverLimit);
}

#[test]
fn written_pictures_are_resources() {
    let bytes = write::write(&read(&illustrated()).0, &WriteOptions::default(), &mut Report::new()).unwrap();
    let list = plists::open(&bytes, &ReadOptions::default().limits, &mut Report::new()).unwrap();
    let archive = archive::Archive::open(&list, &mut Report::new()).unwrap();
    let again = read::read(&archive, &ReadOptions::default(), &mut Report::new()).unwrap();
    assert!(!str::from_utf8(archive.main.data).unwrap().contains("data:") && *again.attachments[0].data == *GIF);
}
