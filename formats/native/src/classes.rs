//! The classes and their keys. A key never changes its meaning or its default.

use docarc_archive::{Encoder, Object, Result};
use docarc_encoding::Encoding;
use docarc_model::{
    Attachment, Bookmark, Border, Cell, CellStyle, CharStyle, Font, FontClass, List, ListId, ListItem, ListLevel, Note,
    NumberFormat, ParagraphStyle, Properties, Row, Section, TabStop, Table, TextOrigin, Window,
};

use crate::reading::Reading;
use crate::record::record;
use crate::writing::Writing;

record! {
    Font, "DAFont", Font::new("", FontClass::Unknown);
    "family" => family,
    "class" => class,
}

record! {
    CharStyle, "DACharacterStyle", CharStyle::default(), tag: unknown;
    "name" => name,
    "font" => font,
    "eastAsianFont" => east_asian_font,
    "complexFont" => complex_font,
    "size" => size,
    "bold" => bold,
    "italic" => italic,
    "underline" => underline,
    "underlineColor" => underline_color,
    "strike" => strike,
    "outline" => outline,
    "shadow" => shadow,
    "caps" => caps,
    "color" => color,
    "background" => background,
    "script" => script,
    "baseline" => baseline,
    "kerning" => kerning,
    "ligatures" => ligatures,
    "language" => language,
    "hidden" => hidden,
    "code" => code,
    "link" => link,
    "ruby" => ruby,
}

record! {
    ParagraphStyle, "DAParagraphStyle", ParagraphStyle::default(), tag: unknown;
    "name" => name,
    "heading" => heading,
    "quoteDepth" => quote_depth,
    "preformatted" => preformatted,
    "codeLanguage" => code_language,
    "alignment" => alignment,
    "direction" => direction,
    "startIndent" => start_indent,
    "endIndent" => end_indent,
    "firstLineIndent" => first_line_indent,
    "spaceBefore" => space_before,
    "spaceAfter" => space_after,
    "contextualSpacing" => contextual_spacing,
    "lineSpacing" => line_spacing,
    "tabStops" => tab_stops,
    "listItem" => list,
    "keepWithNext" => keep_with_next,
    "keepTogether" => keep_together,
    "pageBreakBefore" => page_break_before,
    "background" => background,
    "borderTop" => borders.top,
    "borderRight" => borders.right,
    "borderBottom" => borders.bottom,
    "borderLeft" => borders.left,
    "lineEnd" => line_end,
}

record! {
    CellStyle, "DACellStyle", CellStyle::default(), tag: unknown;
    "borderTop" => borders.top,
    "borderRight" => borders.right,
    "borderBottom" => borders.bottom,
    "borderLeft" => borders.left,
    "background" => background,
    "padding" => padding,
    "verticalAlignment" => vertical_alignment,
}

record! {
    Border, "DABorder", Border::default();
    "kind" => kind,
    "width" => width,
    "color" => color,
}

record! {
    TabStop, "DATabStop", TabStop::default();
    "position" => position,
    "alignment" => alignment,
    "leader" => leader,
}

record! {
    List, "DAList", List::default();
    "levels" => levels,
}

record! {
    ListLevel, "DAListLevel", ListLevel::new(NumberFormat::Decimal, "");
    "format" => format,
    "start" => start,
    "template" => template,
    "legal" => legal,
    "labelStyle" => label_style,
}

record! {
    ListItem, "DAListItem", ListItem::new(ListId::from_index(0), 0);
    "list" => list,
    "level" => level,
    "continuation" => continuation,
    "restart" => restart,
}

record! {
    Table, "DATable", Table::default(), tag: unknown;
    "columns" => columns,
    "widthPercent" => width_percent,
    "alignment" => alignment,
    "indent" => indent,
    "direction" => direction,
    "rows" => rows,
}

record! {
    Row, "DARow", Row::default(), tag: unknown;
    "height" => height,
    "header" => header,
    "cells" => cells,
}

record! {
    Cell, "DACell", Cell::default(), tag: unknown;
    "columnSpan" => column_span,
    "rowSpan" => row_span,
    "style" => style,
    "blocks" => blocks,
}

record! {
    Section, "DASection", Section::default(), tag: unknown;
    "start" => start,
    "paper" => paper,
    "margins" => margins,
    "headerDistance" => header_distance,
    "footerDistance" => footer_distance,
    "columns" => columns,
    "columnGap" => column_gap,
    "vertical" => vertical,
    "firstPageNumber" => first_page_number,
    "pageNumberFormat" => page_number_format,
    "header" => header.default,
    "firstHeader" => header.first,
    "evenHeader" => header.even,
    "footer" => footer.default,
    "firstFooter" => footer.first,
    "evenFooter" => footer.even,
}

record! {
    Note, "DANote", Note::default();
    "kind" => kind,
    "mark" => mark,
    "author" => author,
    "date" => date,
    "blocks" => blocks,
}

record! {
    Attachment, "DAAttachment", Attachment::default();
    "name" => name,
    "mediaType" => media_type,
    "url" => url,
    "size" => size,
    "crop" => crop,
    "altText" => alt_text,
    "placement" => placement,
    "data" => data,
}

record! {
    Bookmark, "DABookmark", Bookmark::default();
    "name" => name,
    "parent" => parent,
}

record! {
    Properties, "DAProperties", Properties::default();
    "title" => title,
    "author" => author,
    "editor" => editor,
    "manager" => manager,
    "company" => company,
    "copyright" => copyright,
    "subject" => subject,
    "category" => category,
    "keywords" => keywords,
    "comment" => comment,
    "created" => created,
    "modified" => modified,
    "readOnly" => read_only,
    "custom" => custom,
}

record! {
    Window, "DAWindow", Window::default();
    "size" => size,
    "position" => position,
    "zoom" => zoom,
    "wrap" => wrap,
    "selection" => selection,
    "scroll" => scroll,
}

record! {
    TextOrigin, "DATextOrigin", TextOrigin::new(Encoding::UTF_8);
    "encoding" => encoding,
    "bom" => bom,
    "lineEnd" => line_end,
    "unterminated" => unterminated,
    "original" => original,
}
