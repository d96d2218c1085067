//! The options of `docarc convert` for PDF.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use docarc::model::{Color, Length, Sides, Size, Timestamp};
use docarc::{LineNumbers, PageText, Ruling, RulingKind, WriteOptions};

#[derive(clap::Args)]
#[command(next_help_heading = "PDF")]
pub(crate) struct PdfFlags {
    /// a3, a4, a5, b4, b5, jis-b4, jis-b5, letter, legal, tabloid, any with -landscape, or 100x148mm [default: the document's, or letter]
    #[arg(long, value_name = "SIZE", value_parser = parse_paper)]
    paper: Option<Size>,
    /// One, two or four lengths as in CSS, such as 2cm or 1in,20mm [default: the document's]
    #[arg(long, value_name = "LENGTHS", value_parser = parse_margins)]
    margins: Option<Sides<Length>>,
    /// A header for documents without one, such as "{file}|{date}|{page} of {pages}"
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "no_header")]
    header: Option<String>,
    /// A footer for documents without one, such as "- {page} -"
    #[arg(long, value_name = "TEXT", allow_hyphen_values = true, conflicts_with = "no_footer")]
    footer: Option<String>,
    /// Leave out the document's header
    #[arg(long)]
    no_header: bool,
    /// Leave out the document's footer
    #[arg(long)]
    no_footer: bool,
    /// Number the printed lines, or the paragraphs, in the left margin
    #[arg(long, value_name = "WHAT", num_args = 0..=1, require_equals = true, default_missing_value = "lines")]
    line_numbers: Option<Numbered>,
    /// Print on ruled paper
    #[arg(long, value_name = "PATTERN")]
    ruled: Option<Pattern>,
    /// The colour of the rules [default: 9dc3e6]
    #[arg(long, value_name = "RRGGBB", requires = "ruled", value_parser = parse_color)]
    rule_color: Option<Color>,
    /// The thickness of the rules [default: 0.4pt]
    #[arg(long, value_name = "LENGTH", requires = "ruled", value_parser = parse_length)]
    rule_width: Option<Length>,
    /// Make the cells as wide as this character [default: a full-width one]
    #[arg(long, value_name = "CHARACTER", requires = "ruled")]
    rule_cell: Option<char>,
    /// Show spaces, tabs and line ends
    #[arg(long)]
    invisibles: bool,
    /// Leave out the colours of the text and the page
    #[arg(long)]
    black_text: bool,
    /// Shrink plain text until its longest line fits, at most to this percentage
    #[arg(long, value_name = "PERCENT", value_parser = clap::value_parser!(u8).range(1..=100))]
    shrink_to: Option<u8>,
    /// What date and time fields show, such as 2030-01-31T09:30 [default: SOURCE_DATE_EPOCH, or now]
    #[arg(long, value_name = "DATE", value_parser = parse_date)]
    print_date: Option<Timestamp>,
    /// Prefer the fonts in this folder; may be repeated
    #[arg(long, value_name = "DIR", value_parser = parse_folder)]
    font_dir: Vec<PathBuf>,
    /// Use only the fonts in --font-dir, so that every machine gives the same PDF
    #[arg(long, requires = "font_dir")]
    no_system_fonts: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Numbered {
    Lines,
    Paragraphs,
}

#[derive(Clone, Copy, ValueEnum)]
enum Pattern {
    Lines,
    Grid,
    Manuscript,
}

impl PdfFlags {
    /// The options for writing one input. Only PDF looks at the clock.
    pub(crate) fn apply<'o>(&self, options: &'o WriteOptions, format: &str, input: &Path) -> Cow<'o, WriteOptions> {
        if format != "pdf" {
            return Cow::Borrowed(options);
        }
        let mut options = options.clone();
        let pdf = &mut options.pdf;
        (pdf.paper, pdf.margins, pdf.ruling) = (self.paper, self.margins, self.ruling());
        (pdf.header, pdf.footer) = (page_text(&self.header, self.no_header), page_text(&self.footer, self.no_footer));
        pdf.line_numbers = self.line_numbers.map(|numbered| match numbered {
            Numbered::Lines => LineNumbers::Lines,
            Numbered::Paragraphs => LineNumbers::Paragraphs,
        });
        (pdf.invisibles, pdf.black_text, pdf.shrink_to) = (self.invisibles, self.black_text, self.shrink_to);
        pdf.now = self.print_date.or_else(now);
        pdf.source = (input != "-").then(|| input.to_owned());
        (pdf.font_folders, pdf.ignore_system_fonts) = (self.font_dir.clone(), self.no_system_fonts);
        Cow::Owned(options)
    }

    fn ruling(&self) -> Option<Ruling> {
        let mut ruling = Ruling::new(match self.ruled? {
            Pattern::Lines => RulingKind::Lines,
            Pattern::Grid => RulingKind::Grid,
            Pattern::Manuscript => RulingKind::Manuscript,
        });
        ruling.color = self.rule_color.unwrap_or(ruling.color);
        ruling.width = self.rule_width.unwrap_or(ruling.width);
        ruling.character = self.rule_cell;
        Some(ruling)
    }
}

fn page_text(text: &Option<String>, omit: bool) -> PageText {
    if omit { PageText::Omit } else { text.clone().map_or(PageText::Own, PageText::OwnOr) }
}

/// The local time, unless a reproducible build fixes it.
fn now() -> Option<Timestamp> {
    let fixed = std::env::var("SOURCE_DATE_EPOCH").ok().and_then(|seconds| seconds.parse().ok());
    Timestamp::from_unix(fixed.unwrap_or_else(|| {
        let now = jiff::ZonedDateTime::now();
        now.timestamp().as_second() + i64::from(now.offset().seconds())
    }))
}

/// Each with its length in points.
const UNITS: [(&str, f64); 4] = [("pt", 1.0), ("in", 72.0), ("cm", 72.0 / 2.54), ("mm", 72.0 / 25.4)];

fn parse_length(text: &str) -> Result<Length, String> {
    let text = text.trim();
    let points =
        UNITS.iter().find_map(|(unit, points)| Some(text.strip_suffix(unit)?.trim().parse::<f64>().ok()? * points));
    let valid = points.or((text == "0").then_some(0.0)).filter(|points| (0.0..=14_400.0).contains(points));
    valid
        .map(Length::from_points)
        .ok_or_else(|| format!("{text:?} is no length; give up to 200in, in pt, in, cm or mm"))
}

fn parse_margins(text: &str) -> Result<Sides<Length>, String> {
    let lengths = text.split([',', ' ']).filter(|part| !part.is_empty()).map(parse_length);
    match lengths.collect::<Result<Vec<_>, _>>()?[..] {
        [all] => Ok(Sides::all(all)),
        [top, right] => Ok(Sides { top, right, bottom: top, left: right }),
        [top, right, bottom, left] => Ok(Sides { top, right, bottom, left }),
        _ => Err("give one length, or vertical,horizontal, or top,right,bottom,left".to_owned()),
    }
}

fn parse_paper(text: &str) -> Result<Size, &'static str> {
    let text = text.to_ascii_lowercase();
    if let Some(upright) = text.strip_suffix("-landscape") {
        return parse_paper(upright)
            .map(|Size { width, height }| Size { width: width.max(height), height: width.min(height) });
    }
    let size = match text.as_str() {
        "a3" => "297x420mm",
        "a4" => "210x297mm",
        "a5" => "148x210mm",
        "b4" => "250x353mm",
        "b5" => "176x250mm",
        "jis-b4" => "257x364mm",
        "jis-b5" => "182x257mm",
        "letter" => "8.5x11in",
        "legal" => "8.5x14in",
        "tabloid" => "11x17in",
        own => own,
    };
    let sides = size.split_once('x').and_then(|(width, height)| {
        let unit = height.trim_start_matches(|letter: char| !letter.is_ascii_alphabetic());
        let width = parse_length(width).or_else(|_| parse_length(&format!("{width}{unit}")));
        Some(Size { width: width.ok()?, height: parse_length(height).ok()? })
    });
    let is_printable = |size: &Size| size.width.min(size.height) >= Length::from_points(72.0);
    sides
        .filter(is_printable)
        .ok_or("give a name such as a4 or letter-landscape, or sides of 1in to 200in, as in 100x148mm")
}

fn parse_color(text: &str) -> Result<Color, &'static str> {
    Color::from_hex(text).ok_or("give six hexadecimal digits, as in 9dc3e6")
}

fn parse_date(text: &str) -> Result<Timestamp, &'static str> {
    Timestamp::parse(text).ok_or("give a date as in 2030-01-31 or 2030-01-31T09:30")
}

fn parse_folder(text: &str) -> Result<PathBuf, &'static str> {
    Some(PathBuf::from(text)).filter(|path| path.is_dir()).ok_or("there is no such folder")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn papers_and_margins_are_read_in_any_unit() {
        let sides = |text| parse_paper(text).map(|size| [size.width.centipoints(), size.height.centipoints()]).ok();
        assert_eq!(sides("A4"), Some([59_528, 84_189]));
        assert_eq!(sides("letter-landscape"), Some([79_200, 61_200]));
        assert_eq!(sides("4inx200pt"), Some([28_800, 20_000]));
        assert_eq!([sides("0x0mm"), sides("100x148"), sides("NaNxinfpt")], [None; 3]);
        let [inch, zero] = [Length::from_points(72.0), Length::ZERO];
        assert_eq!(parse_margins("2.54cm,0"), Ok(Sides { top: inch, right: zero, bottom: inch, left: zero }));
        assert!(parse_margins("1in,1in,1in").is_err() && parse_margins("-1in").is_err() && parse_margins("").is_err());
    }
}
