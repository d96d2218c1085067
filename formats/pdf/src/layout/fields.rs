//! The values of fields.

use std::path::{Path, PathBuf};

use docarc_codec::PdfOptions;
use docarc_model::{Field, Properties, Timestamp};

use crate::flow::Mark;
use crate::pages::Page;

pub(crate) struct Fields<'a> {
    properties: &'a Properties,
    now: Option<Timestamp>,
    source: Option<&'a Path>,
    /// Stands in for the source's name.
    output_name: String,
    /// The number of the page whose header or footer is being set.
    pub(crate) page: String,
    pub(crate) page_count: usize,
    /// The pages on which the body's page numbers fell when it was last cut.
    pages_of_fields: Vec<String>,
    met_in_body: usize,
    count_met_in_body: bool,
    /// Whether the header or footer that is being set shows its page's number.
    pub(super) met_in_band: bool,
}

impl<'a> Fields<'a> {
    pub(super) fn new(properties: &'a Properties, options: &'a PdfOptions, output_name: Option<&str>) -> Self {
        let stem = output_name.map(PathBuf::from).and_then(|name| Some(name.file_stem()?.to_str()?.to_owned()));
        Self {
            properties,
            now: options.now,
            source: options.source.as_deref(),
            output_name: stem.unwrap_or_default(),
            page: "1".to_owned(),
            page_count: 1,
            pages_of_fields: Vec::new(),
            met_in_body: 0,
            count_met_in_body: false,
            met_in_band: false,
        }
    }

    pub(super) fn restart(&mut self) {
        self.met_in_body = 0;
    }

    /// Whether the body must be set again once its pages are known.
    pub(crate) fn depend_on_pages(&self) -> bool {
        self.met_in_body > 0 || self.count_met_in_body
    }

    pub(crate) fn learn(&mut self, pages: &[Page<'_>]) {
        self.page_count = pages.len();
        self.pages_of_fields = vec![String::new(); self.met_in_body];
        for page in pages {
            for mark in page.placed.iter().flat_map(|placed| placed.marks()) {
                if let Mark::PageField(index) = mark {
                    self.pages_of_fields[index].clone_from(&page.label);
                }
            }
        }
    }

    /// A field's text, and a mark if that depends on where it falls.
    pub(super) fn value(&mut self, field: Field, last_value: &str, in_band: bool) -> (String, Option<Mark>) {
        let value = match field {
            Field::PageNumber if in_band => {
                self.met_in_band = true;
                Some(self.page.clone())
            }
            Field::PageNumber => {
                let index = self.met_in_body;
                self.met_in_body += 1;
                return (self.pages_of_fields.get(index).unwrap_or(&self.page).clone(), Some(Mark::PageField(index)));
            }
            Field::PageCount => {
                self.count_met_in_body |= !in_band;
                Some(self.page_count.to_string())
            }
            Field::Date => self.now.map(date),
            Field::Time => self.now.map(time),
            Field::FileName if self.source.is_some() || last_value.is_empty() => self.named("file"),
            Field::Title => Some(self.properties.title.clone()),
            Field::Author => self.named("author"),
            Field::Subject => self.named("subject"),
            _ => None,
        };
        (value.filter(|value| !value.is_empty()).unwrap_or_else(|| last_value.to_owned()), None)
    }

    /// The value of `{name}`, for those that are the same on every page.
    pub(super) fn named(&self, name: &str) -> Option<String> {
        let properties = self.properties;
        let source = |part: Option<&Path>| part.map_or(self.output_name.clone(), |part| part.display().to_string());
        Some(match name {
            "date" => self.now.map(date).unwrap_or_default(),
            "time" => self.now.map(time).unwrap_or_default(),
            "file" => source(self.source.and_then(Path::file_name).map(Path::new)),
            "path" => source(self.source),
            "title" if properties.title.is_empty() => self.named("file")?,
            "title" => properties.title.clone(),
            "author" => properties.author.clone(),
            "editor" => properties.editor.clone(),
            "company" => properties.company.clone(),
            "copyright" => properties.copyright.clone(),
            "subject" => properties.subject.clone(),
            "keywords" => properties.keywords.join(", "),
            "comment" => properties.comment.clone(),
            "modified-date" => properties.modified.map(date).unwrap_or_default(),
            "modified-time" => properties.modified.map(time).unwrap_or_default(),
            _ => return None,
        })
    }
}

fn date(moment: Timestamp) -> String {
    let [year, month, day, ..] = moment.parts();
    format!("{year:04}-{month:02}-{day:02}")
}

fn time(moment: Timestamp) -> String {
    let [.., hour, minute, _] = moment.parts();
    format!("{hour:02}:{minute:02}")
}
