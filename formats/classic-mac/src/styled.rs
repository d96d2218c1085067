//! TextEdit's styled text: bytes with CR after each paragraph, and the runs of a `styl` resource.

use std::collections::BTreeMap;

use docarc_codec::{LossKind, ReadOptions, Report, Result, text};
use docarc_encoding::Encoding;
use docarc_model::{
    Alignment, Attachment, CharStyle, CharStyleId, Color, Document, Inline, Length, Paragraph, ParagraphStyleId,
    Underline,
};

use crate::fonts;

const RUN_LENGTH: usize = 20;
const DEFAULT_SIZE: u16 = 12;
/// A no-break space shows where the next of SimpleText's pictures goes.
const ANCHOR: u8 = 0xCA;

#[derive(Clone, Copy)]
pub(crate) struct Run {
    start: usize,
    line_height: u16,
    font: u16,
    face: u8,
    size: u16,
    color: Color,
}

impl Run {
    const PLAIN: Self = Self { start: 0, line_height: 0, font: 1, face: 0, size: 0, color: Color::BLACK };

    /// `word` reads 16 bits in the table's byte order.
    pub(crate) fn read_all(styl: &[u8], word: fn([u8; 2]) -> u16, report: &mut Report) -> Vec<Self> {
        let Some((&count, table)) = styl.split_first_chunk() else { return Vec::new() };
        let is_big_endian = word([0, 1]) == 1;
        let runs = table.as_chunks::<RUN_LENGTH>().0.iter().take(word(count).into()).map(|run| {
            let at = |offset: usize| word([run[offset], run[offset + 1]]);
            let [high, low] = if is_big_endian { [at(0), at(2)] } else { [at(2), at(0)] }.map(usize::from);
            let [red, green, blue] = [14, 16, 18].map(|offset| (at(offset) >> 8) as u8);
            let color = Color { red, green, blue };
            Self { start: high << 16 | low, line_height: at(4), font: at(8), face: run[10], size: at(12), color }
        });
        let mut runs: Vec<_> = runs.collect();
        report.lose_many(
            LossKind::Damage,
            "style runs that are cut off",
            (usize::from(word(count)) - runs.len()) as u64,
        );
        runs.sort_by_key(|run| run.start);
        runs
    }

    fn size(self) -> u16 {
        if (1..1000).contains(&self.size) { self.size } else { DEFAULT_SIZE }
    }

    fn style(self, document: &mut Document) -> CharStyleId {
        let has = |bit: u8| self.face & bit != 0;
        let mut style = CharStyle::default();
        style.font = fonts::font(self.font).map(|font| document.styles.intern_font(font));
        style.size = Some(Length::from_points(self.size().into()));
        (style.bold, style.italic, style.outline, style.shadow) = (has(1), has(2), has(8), has(16));
        style.underline = if has(4) { Underline::Single } else { Underline::None };
        style.kerning = Length::from_points(f64::from(has(64)) - f64::from(has(32)));
        style.color = Some(self.color).filter(|&color| color != Color::BLACK);
        document.styles.intern_char(style)
    }
}

#[derive(Default)]
pub(crate) struct StyledText<'a> {
    pub(crate) text: &'a [u8],
    pub(crate) runs: Vec<Run>,
    /// The encoding that the file names.
    pub(crate) encoding: Option<Encoding>,
    /// Pictures by the number of their anchor, from 0.
    pub(crate) anchored: BTreeMap<usize, Attachment>,
    /// Pictures by the offset of the byte that they replace.
    pub(crate) inline: BTreeMap<usize, Attachment>,
}

impl StyledText<'_> {
    pub(crate) fn read(mut self, options: &ReadOptions, report: &mut Report) -> Result<Document> {
        options.limits.check_objects(memchr::memchr2_iter(b'\r', b'\n', self.text).count() as u64)?;
        if self.runs.first().is_none_or(|first| first.start > 0) {
            self.runs.insert(0, Run::PLAIN);
        }
        let (named, system) = (options.encoding.or(self.encoding), self.system_encoding());
        let mut builder = Builder::default();
        let ends = self.runs.iter().skip(1).map(|next| next.start).chain([usize::MAX]);
        for (run, end) in self.runs.clone().into_iter().zip(ends.collect::<Vec<_>>()) {
            let range = run.start..end.min(self.text.len());
            if range.is_empty() {
                continue;
            }
            report.lose_many(
                LossKind::Formatting,
                "fonts known only by number",
                fonts::font(run.font).is_none().into(),
            );
            let own =
                if fonts::follows_system(run.font) { Some(system) } else { fonts::encoding(fonts::script(run.font)) };
            report.lose_many(LossKind::Characters, "text in an unknown script", named.or(own).is_none().into());
            let encoding = named.or(own).unwrap_or(Encoding::MAC_ROMAN);
            builder.encoding = if run.font == fonts::SYMBOL { Encoding::SYMBOL } else { encoding };
            builder.style = run.style(&mut builder.document);
            builder.line_height = if run.line_height > 0 { run.line_height } else { run.size() * 4 / 3 }.into();
            self.add_run(range, &mut builder, options, report);
        }
        // Pictures that have no place follow the text.
        builder.pictures.extend(self.anchored.into_values().chain(self.inline.into_values()));
        if !builder.line.is_empty() || !builder.pictures.is_empty() {
            builder.end_line();
        }
        Ok(builder.document)
    }

    /// The script of the Mac that the text was written on: that of any other font, else Japanese if it reads so.
    fn system_encoding(&self) -> Encoding {
        let of_fonts = self.runs.iter().map(|run| fonts::script(run.font)).find(|&script| script != 0);
        of_fonts.and_then(fonts::encoding).unwrap_or_else(|| {
            let (text, malformed) = Encoding::SHIFT_JIS_MAC.decode_with(self.text, &Default::default());
            let kana = text.chars().filter(|letter| matches!(letter, 'ぁ'..='ヶ')).count();
            if kana >= 2 + 10 * malformed { Encoding::SHIFT_JIS_MAC } else { Encoding::MAC_ROMAN }
        })
    }

    fn add_run(
        &mut self,
        range: std::ops::Range<usize>,
        builder: &mut Builder,
        options: &ReadOptions,
        report: &mut Report,
    ) {
        let mut flush = |builder: &mut Builder, bytes: &[u8]| {
            let (text, malformed) = builder.encoding.decode_with(bytes, &options.japanese);
            text::report_malformed(builder.encoding, malformed, report);
            builder.line.push_text(&text, builder.style);
        };
        let (mut start, mut at) = (range.start, range.start);
        while at < range.end {
            let byte = self.text[at];
            let is_lead = fonts::is_lead_byte(byte, builder.encoding);
            let is_anchor = byte == ANCHOR && !is_lead;
            let anchored = if is_anchor { self.anchored.remove(&builder.anchors) } else { None };
            builder.anchors += usize::from(is_anchor);
            let inline = self.inline.remove(&at);
            if matches!(byte, b'\r' | b'\n') || anchored.is_some() || inline.is_some() {
                flush(builder, &self.text[start..at]);
                start = at + 1;
                builder.pictures.extend(anchored);
                if let Some(picture) = inline {
                    let id = builder.document.add_attachment(picture);
                    builder.line.push_inline(Inline::Attachment(id), builder.style);
                }
                if byte == b'\r' || (byte == b'\n' && !self.text[..at].ends_with(b"\r")) {
                    builder.end_line();
                }
            }
            at += 1 + usize::from(is_lead && self.text.get(at + 1).is_some_and(|&next| next >= 0x40));
        }
        flush(builder, &self.text[start..range.end]);
    }
}

struct Builder {
    document: Document,
    line: Paragraph,
    style: CharStyleId,
    encoding: Encoding,
    line_height: f64,
    anchors: usize,
    /// Those that are anchored in the line.
    pictures: Vec<Attachment>,
    /// How many points of the last picture reach down over the lines to come.
    overhang: f64,
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            document: Document::new(),
            line: Paragraph::default(),
            style: CharStyleId::DEFAULT,
            encoding: Encoding::MAC_ROMAN,
            line_height: 0.0,
            anchors: 0,
            pictures: Vec::new(),
            overhang: 0.0,
        }
    }
}

impl Builder {
    /// SimpleText draws a picture centred, over the empty lines that the author left for it. Here it replaces them.
    fn end_line(&mut self) {
        self.line.mark_style = self.style;
        let line = self.line.take();
        let is_blank = line.text().trim().is_empty();
        if !is_blank || (self.pictures.is_empty() && self.overhang < self.line_height / 2.0) {
            self.document.body.push(line.into());
            self.overhang = 0.0;
        }
        for picture in std::mem::take(&mut self.pictures) {
            self.overhang = picture.size.map_or(0.0, |size| size.height.points());
            let centred = |style: &mut docarc_model::ParagraphStyle| style.alignment = Alignment::Center;
            let mut paragraph =
                Paragraph::new(self.document.styles.change_paragraph(ParagraphStyleId::DEFAULT, centred));
            paragraph.push_inline(Inline::Attachment(self.document.add_attachment(picture)), CharStyleId::DEFAULT);
            self.document.body.push(paragraph.into());
        }
        self.overhang -= self.line_height;
    }
}
