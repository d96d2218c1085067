//! What `convert` and `textutil` change in a document on its way.

use docarc::model::{Block, CharStyle, CharStyleId, Document, FontClass, Length, Properties, Styles, Timestamp};
use docarc::{Opened, Report};
use docarc_kit::features::Feature;

/// The formats that say nothing of fonts.
const PLAIN_FORMATS: [&str; 4] = ["txt", "pencil", "records", "salvage"];

#[derive(Default, clap::Args)]
#[command(next_help_heading = "Properties and font")]
pub(crate) struct Changes {
    /// Leave out the input's properties, and the authors and dates of its comments
    #[arg(long)]
    pub(crate) strip_properties: bool,
    /// Set the title. For every property, an empty value removes it
    #[arg(long, value_name = "TEXT")]
    pub(crate) title: Option<String>,
    /// Set the subject
    #[arg(long, value_name = "TEXT")]
    pub(crate) subject: Option<String>,
    /// Set the author
    #[arg(long, value_name = "TEXT")]
    pub(crate) author: Option<String>,
    /// Set the keywords, separated by commas
    #[arg(long, value_name = "WORDS")]
    pub(crate) keywords: Option<String>,
    /// Set any property that `docarc info` shows, as in company=Acme or created=2024-05-01, or a custom one
    #[arg(long = "property", value_name = "NAME=VALUE", value_parser = Setting::parse)]
    pub(crate) settings: Vec<Setting>,
    /// The font that plain text gets
    #[arg(long, value_name = "FAMILY")]
    pub(crate) font: Option<String>,
    /// The size that plain text gets
    #[arg(long, value_name = "POINTS", value_parser = parse_size)]
    pub(crate) font_size: Option<Length>,
}

/// A property and its new value.
#[derive(Clone)]
pub(crate) enum Setting {
    Text(String, String),
    Keywords(Vec<String>),
    Created(Option<Timestamp>),
    Modified(Option<Timestamp>),
    ReadOnly(bool),
}

impl Setting {
    fn parse(text: &str) -> Result<Self, &'static str> {
        let (name, value) = text.split_once('=').filter(|(name, _)| !name.is_empty()).ok_or("write NAME=VALUE")?;
        Self::new(name, value)
    }

    pub(crate) fn new(name: &str, value: &str) -> Result<Self, &'static str> {
        let moment = || match value {
            "" => Ok(None),
            _ => Timestamp::parse(value).map(Some).ok_or("write a date as 2024-05-01 or 2024-05-01T09:30:00Z"),
        };
        Ok(match (&*name.to_ascii_lowercase().replace('-', "_"), value) {
            ("created", _) => Self::Created(moment()?),
            ("modified", _) => Self::Modified(moment()?),
            ("read_only", "true" | "yes") => Self::ReadOnly(true),
            ("read_only", "false" | "no" | "") => Self::ReadOnly(false),
            ("read_only", _) => return Err("write true or false"),
            _ => Self::Text(name.to_owned(), value.to_owned()),
        })
    }

    fn apply(&self, properties: &mut Properties) {
        match self {
            Self::Text(name, value) => set_text(properties, name, value),
            Self::Keywords(words) => properties.keywords.clone_from(words),
            Self::Created(moment) => properties.created = *moment,
            Self::Modified(moment) => properties.modified = *moment,
            Self::ReadOnly(is_so) => properties.read_only = *is_so,
        }
    }
}

fn set_text(properties: &mut Properties, name: &str, value: &str) {
    let field = match &*name.to_ascii_lowercase() {
        "title" => &mut properties.title,
        "subject" => &mut properties.subject,
        "author" => &mut properties.author,
        "editor" => &mut properties.editor,
        "manager" => &mut properties.manager,
        "company" => &mut properties.company,
        "copyright" => &mut properties.copyright,
        "category" => &mut properties.category,
        "comment" => &mut properties.comment,
        "keywords" => return properties.set_keywords(value),
        _ => {
            properties.custom.retain(|(known, _)| known != name);
            return properties.custom.extend((!value.is_empty()).then(|| (name.to_owned(), value.to_owned())));
        }
    };
    value.clone_into(field);
}

pub(crate) fn parse_size(text: &str) -> Result<Length, &'static str> {
    let points = text.trim_end_matches("pt").parse().ok().filter(|points| (1.0..=1638.0).contains(points));
    points.map(Length::from_points).ok_or("give a size from 1 to 1638 points")
}

impl Changes {
    pub(crate) fn set_properties(&self, document: &mut Document) {
        if self.strip_properties {
            document.properties = Properties::default();
            document.notes.iter_mut().for_each(|note| (note.author, note.date) = (String::new(), None));
        }
        let common = [
            ("title", &self.title),
            ("subject", &self.subject),
            ("author", &self.author),
            ("keywords", &self.keywords),
        ];
        for (name, value) in common {
            value.iter().for_each(|value| set_text(&mut document.properties, name, value));
        }
        self.settings.iter().for_each(|setting| setting.apply(&mut document.properties));
    }

    /// Leaves documents of other formats as they are.
    pub(crate) fn style_plain_text(&self, opened: &mut Opened) {
        let family = self.font.as_deref().filter(|family| !family.trim().is_empty());
        if family.is_none() && self.font_size.is_none() || !PLAIN_FORMATS.contains(&opened.format.name) {
            return;
        }
        // A Mac script names a face, such as Helvetica-Bold.
        let face = family.map(docarc_kit::fonts::parse_postscript_name);
        let font = face.as_ref().map(|face| docarc_kit::fonts::font(&face.family, FontClass::Unknown));
        let font = font.map(|font| opened.document.styles.intern_font(font));
        restyle(&mut opened.document, |style| {
            (style.font, style.size) = (font.or(style.font), self.font_size.or(style.size));
            style.bold |= face.as_ref().is_some_and(|face| face.bold);
            style.italic |= face.as_ref().is_some_and(|face| face.italic);
        });
    }
}

/// Joins two documents. Only the first can keep its data from a later release.
pub(crate) fn append(document: &mut Document, other: Document, report: &mut Report) {
    let unknown = other.unknown.clone();
    document.append(other);
    Feature::UnknownData.lose((!unknown.is_empty() && unknown != document.unknown).into(), report);
}

/// Changes the look of every character, paragraph mark and list label.
pub(crate) fn restyle(document: &mut Document, change: impl Fn(&mut CharStyle)) {
    let mut changed = vec![None; document.styles.chars().len()];
    let mut new = |id: CharStyleId, styles: &mut Styles| {
        *changed[id.index()].get_or_insert_with(|| styles.change_char(id, &change))
    };
    document.visit_blocks_mut(|block, styles| {
        if let Block::Paragraph(paragraph) = block {
            paragraph.mark_style = new(paragraph.mark_style, styles);
            paragraph.restyle(|id| new(id, styles));
        }
    });
    let levels = document.lists.iter_mut().flat_map(|list| &mut list.levels);
    levels.flat_map(|level| &mut level.label_style).for_each(|id| *id = new(*id, &mut document.styles));
}
