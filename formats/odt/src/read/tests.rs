use docarc_codec::{ErrorKind, Limits, LossKind, Report, Result, Source};
use docarc_model::{
    Alignment, Block, CharStyle, Color, Document, Field, Inline, Length, NoteKind, Numbering, Paragraph, Placement,
    Script, SectionStart, Underline,
};
use docarc_package::ZipBuilder;

fn try_read(bytes: &[u8]) -> Result<(Document, Report)> {
    let mut report = Report::new();
    let document = super::read(&Source::new("", bytes), &Limits::default(), &mut report)?;
    document.validate().unwrap();
    Ok((document, report))
}

/// Prefixes are not looked at, so the samples leave them out.
fn flat(head: &str, text: &str) -> String {
    format!("<document>{head}<body><text>{text}</text></body></document>")
}

fn read(head: &str, text: &str) -> Document {
    try_read(flat(head, text).as_bytes()).unwrap().0
}

fn package(members: &[(&str, &str)]) -> Vec<u8> {
    let mut zip = ZipBuilder::new();
    members.iter().for_each(|(name, content)| zip.store(name, content.as_bytes()).unwrap());
    zip.finish().unwrap()
}

fn texts(document: &Document) -> Vec<&str> {
    document.paragraphs().map(Paragraph::text).collect()
}

fn style_of(document: &Document, text: &str) -> CharStyle {
    let paragraphs = document.stories().flatten().filter_map(Block::as_paragraph);
    document.styles[paragraphs.flat_map(Paragraph::spans).find(|span| span.text == text).unwrap().style]
}

fn inlines(document: &Document) -> Vec<Inline> {
    document.paragraphs().flat_map(Paragraph::spans).filter_map(|span| span.inline).collect()
}

fn labels(document: &Document) -> Vec<String> {
    let mut numbering = Numbering::new(&document.lists);
    let mut label = |paragraph: &Paragraph| Some(numbering.next_label(document.styles[paragraph.style].list?)?.text);
    document.paragraphs().map(|paragraph| label(paragraph).unwrap_or_default()).collect()
}

fn points(points: f64) -> Length {
    Length::from_points(points)
}

#[test]
fn white_space_collapses_across_elements() {
    let document = read("", "<p>\n a \n<span> b</span><s c='2'/> c<tab/>d<line-break/>e &amp; f</p>");
    assert_eq!(texts(&document), ["a b   c\td\ne & f"]);
}

#[test]
fn styles_inherit_and_cycles_end() {
    let head = r##"<font-face-decls><font-face name="F1" font-family="'Old Face', serif"/></font-face-decls><styles>
        <default-style family="paragraph"><text-properties font-size="10pt" font-name="F1"/></default-style>
        <style name="A" family="paragraph" parent-style-name="B"><text-properties font-size="200%"/></style>
        <style name="B" family="paragraph" parent-style-name="A"><paragraph-properties text-align="center"/>
          <text-properties color="#ff0000"/></style></styles><automatic-styles><style name="T" family="text">
          <text-properties text-underline-type="double" text-underline-style="solid" font-size="50%"
            use-window-font-color="true" text-position="-33% 58%"/></style></automatic-styles>"##;
    let document = read(head, "<p style-name='A'>a<span style-name='T'>b</span></p>");
    let (outer, inner) = (style_of(&document, "a"), style_of(&document, "b"));
    assert_eq!((outer.size, outer.color), (Some(points(20.0)), Color::from_hex("ff0000")));
    assert_eq!(document.styles[outer.font.unwrap()].family, "Old Face");
    assert_eq!((inner.size, inner.color), (Some(points(10.0)), None));
    assert_eq!((inner.underline, inner.script), (Underline::Double, Script::Sub));
    assert_eq!(document.styles[document.paragraphs().next().unwrap().style].alignment, Alignment::Center);
}

const LISTS: &str = r#"<styles><list-style name="L">
    <list-level-style-number level="1" num-format="I" num-suffix=".">
      <list-level-properties space-before="10pt" min-label-width="20pt"/></list-level-style-number>
    <list-level-style-number level="2" num-format="a" num-suffix=")" display-levels="2"><list-level-properties>
      <list-level-label-alignment margin-left="1in" text-indent="-0.25in"/></list-level-properties>
    </list-level-style-number></list-style>
    <outline-style><outline-level-style level="1" num-format="1" num-list-format="§%1% 5%"/>
      <outline-level-style level="2" num-format=""/></outline-style></styles>"#;

#[test]
fn lists_nest_continue_and_restart() {
    let text = "<list style-name='L' id='x'><list-header><p/></list-header>
          <list-item><p/><list><list-item><p/></list-item></list><p/></list-item></list>
        <list style-name='L'><list-item start-value='5'><p/></list-item></list>
        <list style-name='L' continue-numbering='true'><list-item><p/></list-item></list>
        <list style-name='L' continue-list='x'><list-item><p/></list-item></list>
        <h outline-level='1'/><h outline-level='2'/><h outline-level='1'/>";
    let document = read(LISTS, text);
    assert_eq!(labels(&document), ["", "I.", "I.a)", "", "V.", "VI.", "II.", "§1 5%", "", "§2 5%"]);
    let styles = document.paragraphs().map(|paragraph| document.styles[paragraph.style]);
    let indents: Vec<_> = styles.map(|style| (style.start_indent.points(), style.first_line_indent.points())).collect();
    assert_eq!(indents[1..4], [(30.0, -20.0), (72.0, -18.0), (30.0, 0.0)]);
}

#[test]
fn cells_span_and_repeat_within_the_limit() {
    let text = "<table><table-header-rows><table-row><table-cell number-columns-spanned='2'><p>a</p></table-cell>
        <covered-table-cell/></table-row></table-header-rows><table-row number-rows-repeated='2'>
        <table-cell number-columns-repeated='2'><p>b</p></table-cell></table-row></table>";
    let document = read("", text);
    let rows = &document.body[0].as_table().unwrap().rows;
    let shapes: Vec<_> = rows.iter().map(|row| (row.header, row.cells.len(), row.cells[0].column_span)).collect();
    assert_eq!(shapes, [(true, 1, 2), (false, 2, 1), (false, 2, 1)]);
    for large in [text.replace("repeated='2'", "repeated='9999'"), "<p><s c='99999999999'/></p>".to_owned()] {
        assert_eq!(try_read(flat("", &large).as_bytes()).unwrap_err().kind(), ErrorKind::OverLimit);
    }
}

#[test]
fn deep_nesting_keeps_the_text() {
    for (open, close) in [
        ("<table><table-row><table-cell>", "</table-cell></table-row></table>"),
        ("<p><frame><text-box>", "</text-box></frame></p>"),
        ("<list><list-item>", "</list-item></list>"),
    ] {
        assert!(texts(&read("", &(open.repeat(300) + "<p>deep</p>" + &close.repeat(300)))).contains(&"deep"));
    }
}

#[test]
fn master_pages_and_columns_become_sections() {
    let head = r#"<automatic-styles><page-layout name="A"><page-layout-properties page-width="10in" page-height="5in"
          margin="1in"/><header-style><header-footer-properties height="0.5in"/></header-style></page-layout>
        <style name="P" family="paragraph" master-page-name="First"><paragraph-properties page-number="7"/></style>
        <style name="S" family="section"><section-properties><columns column-count="2"/></section-properties></style>
        </automatic-styles><master-styles><master-page name="First" next-style-name="Standard"/>
        <master-page name="Standard" page-layout-name="A"><header><p><page-number>1</page-number></p></header>
        </master-page></master-styles>"#;
    let document = read(head, "<p/><section style-name='S'><p/></section><p style-name='P'/>");
    let sections: Vec<_> = document.sections().collect();
    let starts: Vec<_> = sections.iter().map(|section| (section.start, section.columns)).collect();
    assert_eq!(starts, [(SectionStart::NewPage, 1), (SectionStart::Continuous, 2), (SectionStart::NewPage, 1)]);
    assert_eq!((sections[0].header_distance, sections[0].margins.unwrap().top), (Some(points(72.0)), points(108.0)));
    assert_eq!((sections[2].first_page_number, &sections[2].header.first), (Some(7), &Some(Vec::new())));
    let header = sections[2].header.default[0].as_paragraph().unwrap();
    assert_eq!(header.spans().next().unwrap().inline, Some(Inline::Field(Field::PageNumber)));
}

#[test]
fn the_parts_have_their_own_automatic_styles() {
    let style = |weight| {
        format!(
            "<automatic-styles><style name='P1' family='paragraph'><text-properties font-weight='{weight}'/></style></automatic-styles>"
        )
    };
    let masters =
        "<master-styles><master-page><header><p style-name='P1'>top</p></header></master-page></master-styles>";
    let styles = format!("<document-styles>{}{masters}</document-styles>", style(700));
    let content = flat(&style(400), "<p style-name='P1'><a href='../a.odt'>body</a></p>");
    let document = try_read(&package(&[("styles.xml", &styles), ("content.xml", &content)])).unwrap().0;
    assert_eq!((style_of(&document, "top").bold, style_of(&document, "body").bold), (true, false));
    assert_eq!(&document.styles[style_of(&document, "body").link.unwrap()], "a.odt");
}

#[test]
fn notes_comments_and_ruby_keep_their_places() {
    let text = "<p><annotation name='r'><creator>Editor</creator><p>why</p></annotation>a<annotation-end name='r'/>\
        <annotation name='open'><p/></annotation><note note-class='endnote'><note-citation label='*'>*</note-citation>\
        <note-body><p>end</p></note-body></note><ruby><ruby-base>漢</ruby-base><ruby-text>かん</ruby-text></ruby></p>";
    let document = read("", text);
    assert!(matches!(
        inlines(&document)[..],
        [Inline::CommentStart(_), Inline::Note(_), Inline::Note(_), Inline::Note(_)]
    ));
    assert_eq!((&*document.notes[0].author, &*document.notes[2].mark), ("Editor", "*"));
    assert_eq!(document.notes[2].kind, NoteKind::Endnote);
    assert_eq!(document[style_of(&document, "漢").ruby.unwrap()], "かん");
}

#[test]
fn changes_are_accepted_and_index_templates_left_out() {
    let text =
        "<tracked-changes><changed-region id='d'><deletion><p>old</p></deletion></changed-region></tracked-changes>
        <p>a<change-start change-id='d'/>gone<change-end change-id='d'/><change-start change-id='i'/>b</p>
        <table-of-content><table-of-content-source><p>template</p></table-of-content-source>
        <index-body><p>entry</p></index-body></table-of-content><section display='none'><p>secret</p></section>";
    let (document, report) = try_read(flat("", text).as_bytes()).unwrap();
    assert_eq!((texts(&document), report.count(LossKind::TrackedChanges)), (vec!["ab", "entry", "secret"], 1));
    assert!(style_of(&document, "secret").hidden);
}

#[test]
fn frames_give_pictures_text_and_formulas() {
    let head = "<styles><style name='G' family='graphic'><graphic-properties wrap='left' horizontal-pos='right'/></style></styles>";
    let text = "<p>a<frame><text-box><p>boxed</p></text-box></frame><frame><object><math><semantics><mfrac><mn>1</mn>\
        <msup><mi>x</mi><mn>2</mn></msup></mfrac><annotation>source</annotation></semantics></math></object></frame>\
        <frame style-name='G' anchor-type='char' width='1in' height='2in'><object-ole/>\
        <image><binary-data>R0lG\n ODlh</binary-data></image><desc>A chart</desc></frame></p>";
    let (document, report) = try_read(flat(head, text).as_bytes()).unwrap();
    assert_eq!((texts(&document), report.count(LossKind::Object)), (vec!["a1/(x^2)\u{fffc}", "boxed"], 2));
    let picture = &document.attachments[0];
    assert_eq!((&*picture.media_type, &*picture.alt_text), ("image/gif", "A chart"));
    assert_eq!((picture.placement, picture.size.unwrap().height), (Placement::Right, points(144.0)));
}

#[test]
fn ornaments_that_the_model_lacks_are_reported() {
    let head = "<styles><linenumbering-configuration/><style name='P' family='paragraph'><paragraph-properties>
        <drop-cap lines='3'/></paragraph-properties><text-properties border='1pt solid #000000'/></style></styles>";
    let report = try_read(flat(head, "<p style-name='P'>a</p>").as_bytes()).unwrap().1;
    assert_eq!((report.count(LossKind::Formatting), report.count(LossKind::Layout)), (2, 1));
}

#[test]
fn the_first_openoffice_format_is_read() {
    let content = "<document-content><automatic-styles><style name='P' family='paragraph'>
        <properties margin-left='1inch' text-underline='single' background-color='#ffff00'/></style></automatic-styles>
        <body><h level='2' style-name='P'>a</h><unordered-list><list-item><p>b<tab-stop/></p></list-item></unordered-list>
        </body></document-content>";
    let document =
        try_read(&package(&[("mimetype", "application/vnd.sun.xml.writer"), ("content.xml", content)])).unwrap().0;
    assert_eq!((texts(&document), &*labels(&document)[1]), (vec!["a", "b\t"], "•"));
    let (heading, chars) = (document.styles[document.paragraphs().next().unwrap().style], style_of(&document, "a"));
    assert_eq!((heading.heading, heading.start_indent), (2, points(72.0)));
    assert_eq!((chars.underline, chars.background), (Underline::Single, None));
}

#[test]
fn encrypted_files_and_other_kinds_are_refused() {
    let manifest = "<m:manifest><m:file-entry><m:encryption-data/></m:file-entry></m:manifest>";
    assert_eq!(try_read(&package(&[("META-INF/manifest.xml", manifest)])).unwrap_err().kind(), ErrorKind::Encrypted);
    let slides = package(&[("mimetype", "application/vnd.oasis.opendocument.presentation-template")]);
    assert!(try_read(&slides).unwrap_err().to_string().contains("presentation"));
    let sheet = try_read(b"<document><body><spreadsheet/></body></document>").unwrap_err();
    assert!(sheet.to_string().contains("spreadsheet"));
}

#[test]
fn another_size_for_a_script_is_a_loss_where_that_script_stands() {
    let head = r#"<styles><default-style family="paragraph">
        <text-properties font-size="12pt" font-size-asian="10.5pt" font-size-complex="12pt"/></default-style>
        <style name="T" family="text"><text-properties font-size="10.5pt"/></style></styles>"#;
    let losses = |text: &str| try_read(flat(head, text).as_bytes()).unwrap().1.count(LossKind::Formatting);
    let samples = [
        "<p>é שלום</p>",
        "<p>日本</p>",
        "<p><span style-name='T'>日本</span></p>",
        "<p><span style-name='T'>שלום</span></p>",
    ];
    assert_eq!(samples.map(losses), [0, 1, 0, 1]);
}
