use docarc_model::{Alignment, Color, Length, LineSpacing};

use crate::{labels, paragraph, paragraph_styles, read, run, style_of};

#[test]
fn defaults_theme_and_styles_are_inherited() {
    let theme = r#"<a:clrScheme><a:accent1><a:srgbClr val="4472C4"/></a:accent1></a:clrScheme>
        <a:majorFont><a:latin typeface="Cambria"/></a:majorFont><a:minorFont><a:latin typeface="Calibri"/></a:minorFont>"#;
    let styles = r#"<w:docDefaults><w:rPrDefault><w:rPr><w:rFonts w:asciiTheme="minorHAnsi"/><w:sz w:val="22"/></w:rPr></w:rPrDefault></w:docDefaults>
        <w:style w:styleId="A"><w:basedOn w:val="B"/><w:pPr><w:jc w:val="center"/><w:spacing w:line="360"/></w:pPr><w:rPr><w:i/></w:rPr></w:style>
        <w:style w:styleId="B"><w:name w:val="heading 3"/><w:basedOn w:val="A"/><w:rPr><w:rFonts w:asciiTheme="majorHAnsi"/><w:color w:themeColor="accent1"/></w:rPr></w:style>
        <w:style w:type="character" w:styleId="E"><w:name w:val="Emphasis"/><w:rPr><w:i/></w:rPr></w:style>"#;
    let emphasis = r#"<w:rStyle w:val="E"/>"#;
    let body = paragraph(r#"<w:pStyle w:val="B"/>"#, &(run("", "head") + &run(emphasis, "reversed")))
        + &paragraph("", &run(emphasis, "body"));
    let (document, _) = read(&body, &[("theme", theme), ("styles", styles)]);
    let look = |text| {
        let style = style_of(&document, text);
        (document.styles[style.font.unwrap()].family.as_str(), style.size.unwrap().points(), style.italic, style.color)
    };
    assert_eq!(look("head"), ("Cambria", 11.0, true, Color::from_hex("4472c4")));
    assert!(!look("reversed").2);
    assert_eq!(look("body"), ("Calibri", 11.0, true, None));
    let head = paragraph_styles(&document)[0];
    assert_eq!((head.heading, head.alignment, head.line_spacing), (3, Alignment::Center, LineSpacing::Percent(150)));
}

#[test]
fn instances_of_a_list_count_on_until_one_restarts() {
    let numbering = r#"<w:abstractNum w:abstractNumId="4">
          <w:lvl w:ilvl="0"><w:start w:val="1"/><w:numFmt w:val="upperLetter"/><w:lvlText w:val="%1%"/><w:pPr><w:ind w:left="500"/></w:pPr></w:lvl>
          <w:lvl w:ilvl="1"><w:numFmt w:val="bullet"/><w:pStyle w:val="Sub"/><w:lvlText w:val="&#xF0B7;"/><w:rPr><w:rFonts w:ascii="Symbol"/></w:rPr></w:lvl>
        </w:abstractNum>
        <w:num w:numId="1"><w:abstractNumId w:val="4"/></w:num><w:num w:numId="2"><w:abstractNumId w:val="4"/></w:num>
        <w:num w:numId="3"><w:abstractNumId w:val="4"/><w:lvlOverride w:ilvl="0"><w:startOverride w:val="7"/></w:lvlOverride></w:num>"#;
    let styles = r#"<w:style w:styleId="Sub"><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style>"#;
    let item = |id: u8| paragraph(&format!(r#"<w:numPr><w:numId w:val="{id}"/></w:numPr>"#), "");
    let body = [item(1), paragraph(r#"<w:pStyle w:val="Sub"/>"#, ""), item(2), item(3), item(1), item(0)].concat();
    let (document, _) = read(&body, &[("numbering", numbering), ("styles", styles)]);
    assert_eq!(labels(&document), ["A%", "•", "B%", "G%", "H%", ""]);
    assert_eq!(paragraph_styles(&document)[0].start_indent, Length::from_twips(500));
}

#[test]
fn a_table_style_formats_its_parts() {
    let styles = r#"<w:style w:type="table" w:styleId="T"><w:tblPr><w:tblBorders><w:insideH w:val="single" w:sz="8"/></w:tblBorders></w:tblPr>
        <w:tblStylePr w:type="firstRow"><w:rPr><w:b/></w:rPr></w:tblStylePr><w:tblStylePr w:type="lastRow"><w:rPr><w:i/></w:rPr></w:tblStylePr>
        <w:tblStylePr w:type="band1Horz"><w:tcPr><w:shd w:val="clear" w:fill="EEEEEE"/></w:tcPr></w:tblStylePr></w:style>"#;
    let rows = ["top", "odd", "even", "end"]
        .map(|text| format!("<w:tr><w:tc>{}</w:tc></w:tr>", paragraph("", &run("", text))))
        .concat();
    let body = format!(
        r#"<w:tbl><w:tblPr><w:tblStyle w:val="T"/><w:tblLook w:firstRow="1" w:lastRow="1"/></w:tblPr>{rows}</w:tbl>"#
    );
    let (document, _) = read(&body, &[("styles", styles)]);
    let emphasis = ["top", "odd", "end"].map(|text| (style_of(&document, text).bold, style_of(&document, text).italic));
    assert_eq!(emphasis, [(true, false), (false, false), (false, true)]);
    let cells: Vec<_> =
        document.body[0].as_table().unwrap().rows.iter().map(|row| document.styles[row.cells[0].style]).collect();
    assert_eq!(cells.iter().map(|cell| cell.background.is_some()).collect::<Vec<_>>(), [false, true, false, false]);
    assert_eq!((cells[0].borders.top, cells[0].borders.bottom.unwrap().width.points()), (None, 1.0));
}

#[test]
fn strict_files_measure_with_units() {
    let (document, _) =
        read(&paragraph(r#"<w:ind w:start="36pt"/><w:jc w:val="end"/>"#, &run(r#"<w:sz w:val="14pt"/>"#, "x")), &[]);
    let style = paragraph_styles(&document)[0];
    assert_eq!((style.start_indent.points(), style.alignment), (36.0, Alignment::End));
    assert_eq!(style_of(&document, "x").size, Some(Length::from_points(14.0)));
}
