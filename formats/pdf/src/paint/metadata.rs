//! The document's properties.

use docarc_codec::{LossKind, Report};
use docarc_model::{Document, Paragraph};
use krilla::metadata::{DateTime, Metadata};

pub(super) fn of(document: &Document, report: &mut Report) -> Metadata {
    let properties = &document.properties;
    let mut metadata = Metadata::new().producer("docarc".to_owned());
    let given = |text: &String| Some(text.clone()).filter(|text| !text.is_empty());
    if let Some(title) = given(&properties.title) {
        metadata = metadata.title(title);
    }
    if let Some(author) = given(&properties.author) {
        metadata = metadata.authors(vec![author]);
    }
    if let Some(subject) = given(&properties.subject) {
        metadata = metadata.description(subject);
    }
    if !properties.keywords.is_empty() {
        metadata = metadata.keywords(properties.keywords.clone());
    }
    if let Some([year, month, day, hour, minute, second]) =
        properties.created.or(properties.modified).map(|date| date.parts())
    {
        let date = DateTime::new(year as u16).month(month as u8).day(day as u8);
        metadata =
            metadata.creation_date(date.hour(hour as u8).minute(minute as u8).second(second as u8).utc_offset_hour(0));
    }
    let mut spans = document.paragraphs().flat_map(Paragraph::spans).take(100);
    if let Some(language) = spans.find_map(|span| document.styles[span.style].language) {
        metadata = metadata.language(document.styles[language].to_owned());
    }
    let others =
        [&properties.manager, &properties.company, &properties.copyright, &properties.category, &properties.comment];
    let count = others.into_iter().filter_map(given).count();
    report.lose_many(LossKind::Metadata, "properties besides title, author, subject and keywords", count as u64);
    metadata
}
