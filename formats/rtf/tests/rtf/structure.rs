use docarc_codec::{ErrorKind, LossKind, ReadOptions, Report, Source};
use docarc_model::{Block, Field, Inline, NoteKind, Placement, SectionStart};

use crate::{labels, paragraph_styles, read, read_bytes, style_of, texts};

const PNG: &str = "89504e470d0a1a0a0000000d49484452000000020000000108020000007b40e8dd";

fn first_text(blocks: &[Block]) -> &str {
    blocks[0].as_paragraph().unwrap().text()
}

#[test]
fn overrides_share_a_count_unless_they_restart() {
    let levels = r"{\listlevel\levelnfc1{\leveltext\'02\'00.;}}{\listlevel\levelnfc4{\leveltext\'04\'00.\'01);}\li900}";
    let overrides = r"{\listoverride\listid9\ls1}{\listoverride\listid9\ls2}{\listoverride\listid9{\lfolevel\listoverridestartat\levelstartat5}\ls3}";
    let body = r"\ls1 a\par\ilvl1 b\par\pard\ls2 c\par\ls3 d\par";
    let document =
        read(&format!(r"{{\*\listtable{{\list{levels}\listid9}}}}{{\*\listoverridetable{overrides}}}{body}"));
    assert_eq!(labels(&document), ["I.", "I.a)", "II.", "V."]);
    assert_eq!(paragraph_styles(&document)[1].start_indent.twips(), 900);
}

#[test]
fn wordpad_lists_restart_where_their_labels_do() {
    let item = |label| format!(r"\pard{{\pntext {label}.\tab}}{{\*\pn\pnlvlbody\pndec\pnstart1{{\pntxta.}}}}x\par");
    let bullet = r"\pard{\pntext\f1\'b7\tab}{\*\pn\pnlvlblt\pnf1{\pntxtb\'b7}}y\par";
    let document = read(&format!(r"{{\fonttbl{{\f1\fcharset2 Symbol;}}}}{}{}{}{bullet}", item(1), item(2), item(1)));
    assert_eq!(labels(&document), ["1.", "2.", "1.", "•"]);
    assert_eq!(texts(&read(r"\ls7{\listtext 3.\tab}undefined\par")), ["3.\tundefined"]);
}

#[test]
fn tables_nest_and_merge() {
    let inner = r"\pard\intbl\itap2 in\nestcell{\*\nesttableprops\trowd\cellx900\nestrow}{\nonesttables\par}";
    let rows = format!(
        r"before\par\trowd\clmgf\cellx1000\clmrg\cellx2000\intbl wide\cell\cell\row
          \trowd\cellx1000\cellx2000{inner}\pard\intbl\cell one\par two\cell\row\pard after\par"
    );
    let document = read(&rows.replace("\n          ", ""));
    assert_eq!(texts(&document), ["before", "wide", "in", "", "one", "two", "after"]);
    let table = document.body[1].as_table().unwrap();
    assert_eq!(table.rows[0].cells[0].column_span, 2);
    assert_eq!(table.rows[1].cells[0].blocks[0].as_table().unwrap().columns[0].twips(), 900);
}

#[test]
fn fields_give_links_values_and_ruby() {
    let link = r#"{\field{\*\fldinst{HYPER}{LINK "http://a/"}}{\fldrslt\plain go {\field{\*\fldinst PAGEREF x}{\fldrslt 2}}}}"#;
    let ruby = r"{\field{\*\fldinst EQ \\o\\ad(\\s\\up 9(guide),base)}{\fldrslt}}";
    let document = read(&format!(r"{link} on {{\field{{\*\fldinst PAGE}}{{\fldrslt 7}}}}{ruby}"));
    assert_eq!(texts(&document), ["go 2 on 7base"]);
    assert_eq!(&document.styles[style_of(&document, "go 2").link.unwrap()], "http://a/");
    assert_eq!(style_of(&document, " on ").link, None);
    assert!(
        document
            .paragraphs()
            .flat_map(|p| p.spans())
            .any(|s| (s.text, s.inline) == ("7", Some(Inline::Field(Field::PageNumber))))
    );
    assert_eq!(document[style_of(&document, "base").ruby.unwrap()], "guide");
}

#[test]
fn notes_and_comments_leave_their_marks_behind() {
    let comment = r"{\*\atrfstart 4}c{\*\atrfend 4}{\*\atnauthor Editor}\chatn{\*\annotation{\*\atnref 4}\chatn three}";
    let document =
        read(&format!(r"a\chftn{{\footnote\ftnalt\chftn  one}}b{{\super *}}{{\footnote{{\super *}} two}}{comment}"));
    assert_eq!(texts(&document), ["a\u{fffc}b\u{fffc}c\u{fffc}"]);
    let notes: Vec<_> = document.notes.iter().map(|n| (n.kind, first_text(&n.blocks), &*n.mark, &*n.author)).collect();
    let expected = [
        (NoteKind::Endnote, "one", "", ""),
        (NoteKind::Footnote, "two", "*", ""),
        (NoteKind::Comment, "three", "", "Editor"),
    ];
    assert_eq!(notes, expected);
}

#[test]
fn sections_inherit_headers_but_not_page_setup() {
    let document = read(
        r"\paperw10000\paperh14000\sectd\pgwsxn9000\titlepg{\header all}{\headerf first}a\sect\sectd\sbknone\cols2 b\par",
    );
    let [first, second] = document.sections().collect::<Vec<_>>()[..] else { panic!("two sections") };
    assert_eq!([first, second].map(|section| section.paper.unwrap().width.twips()), [9000, 10000]);
    assert_eq!(first_text(first.header.first.as_ref().unwrap()), "first");
    assert_eq!((first_text(&second.header.default), &second.header.first), ("all", &None));
    assert_eq!((second.start, second.columns), (SectionStart::Continuous, 2));
}

#[test]
fn a_picture_is_read_once_from_hex_or_binary() {
    let picture = format!(r"{{\pict\pngblip\picwgoal400\pichgoal200\picscalex50\piccropl200 {PNG}}}");
    let document = read(&format!(r"{{\*\shppict{picture}}}{{\nonshppict{picture}}}{{\nonshppict{picture}}}"));
    assert_eq!(document.attachments.len(), 2);
    let (first, size) = (&document.attachments[0], document.attachments[0].size.unwrap());
    assert_eq!(
        (first.media_type.as_str(), size.width.twips(), size.height.twips(), first.crop.left),
        ("image/png", 100, 200, 50_000)
    );

    let binary = [br"{\rtf1{\pict\pngblip\bin34 ", &*first.data, b"}}x}"].concat();
    let (document, _) = read_bytes(binary);
    assert_eq!((texts(&document), document.attachments[0].data.len()), (vec!["\u{fffc}x"], 34));
}

#[test]
fn shapes_keep_their_pictures_and_text() {
    let picture = format!(
        r"{{\shp{{\*\shpinst\shpright600\shpbottom300\shpwr2{{\sp{{\sn posh}}{{\sv 3}}}}{{\sp{{\sn pib}}{{\sv{{\pict\pngblip {PNG}}}}}}}}}}}"
    );
    let text_box = r"{\shp{\*\shpinst{\shptxt boxed\par}}{\shprslt{\*\do{\dptxbxtext boxed}}}}{\shp{\*\shpinst}}";
    let (document, report) = read_bytes(format!(r"{{\rtf1 a{picture}{text_box}b\par c}}"));
    assert_eq!(texts(&document), ["a\u{fffc}b", "boxed", "c"]);
    assert_eq!(document.attachments[0].placement, Placement::Right);
    assert_eq!([report.count(LossKind::Layout), report.count(LossKind::Object)], [1, 1]);
}

#[test]
fn tracked_changes_are_accepted() {
    let (document, report) = read_bytes(r"{\rtf1 a{\deleted gone\par}{\revised new}b\par}");
    assert_eq!((texts(&document), report.count(LossKind::TrackedChanges)), (vec!["anewb"], 3));
}

#[test]
fn deep_nesting_and_copied_headers_meet_the_limits() {
    let header = format!(r"{{\header {}}}", r"x\par ".repeat(2000));
    for body in ["{".repeat(2000), r"{\footnote".repeat(2000), header + &r"\sect".repeat(2000)] {
        let source = Source::new("", format!(r"{{\rtf1{body}").as_str());
        let result = docarc_rtf::RTF.reader.unwrap().read(&source, &ReadOptions::default(), &mut Report::new());
        assert_eq!(result.unwrap_err().kind(), ErrorKind::OverLimit);
    }
}

#[test]
fn blanks_after_the_last_cell_make_a_cell_only_if_they_are_many() {
    let cells = |blanks| {
        let document = read(&format!(r"\trowd\cellx900\intbl a\cell{{}}{}\row", " ".repeat(blanks)));
        document.body[0].as_table().unwrap().rows[0].cells.len()
    };
    assert_eq!([cells(3), cells(1000)], [1, 2]);
}

#[test]
fn a_short_row_resolves_only_its_own_cells() {
    let definition: String = (1..=100).map(|cell| format!(r"\clpadb{cell}\cellx{cell}00")).collect();
    let document = read(&format!(r"\trowd{definition} a\cell\row"));
    assert_eq!(document.body[0].as_table().unwrap().columns, [docarc_model::Length::from_twips(100)]);
    assert_eq!(document.styles.cells().len(), 3);
}

#[test]
fn every_result_of_a_link_is_linked() {
    let document = read(r"{\field{\*\fldinst HYPERLINK a}{\fldrslt one}{\fldrslt\b two}}");
    assert_eq!(["one", "two"].map(|text| &document.styles[style_of(&document, text).link.unwrap()]), ["a", "a"]);
}
