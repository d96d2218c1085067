//! The facts about a document that the command and the Python module give as JSON. Internal to docarc.

use std::path::Path;

use docarc::encoding::{Detector, Evidence};
use docarc::model::{Attachment, Document, Properties};
use docarc::{Loss, ReadOptions, Registry, Report, Result, Source};
use serde_json::{Map, Value, json};

/// Each loss with its `kind`, `what` and `count`.
pub fn losses(report: &Report) -> Value {
    let entry = |loss: &Loss| json!({"kind": loss.kind.name(), "what": loss.what, "count": loss.count});
    report.losses().iter().map(entry).collect()
}

/// Reads a source that came from `path`, and gives its object of `docarc info --json`.
pub fn describe(registry: &Registry, path: &Path, source: &Source, options: &ReadOptions) -> Result<Value> {
    let opened = registry.read(source, options)?;
    let (document, counts) = (&opened.document, opened.document.counts());
    let origin = document.origin.as_ref();
    let detected = opened.format.name == "txt" && options.encoding.is_none();
    Ok(json!({
        "path": path.to_string_lossy(),
        "format": opened.format.name,
        "description": opened.format.description,
        "encoding": origin.map(|origin| origin.encoding.name()),
        "bom": origin.map(|origin| origin.bom),
        "line_ends": origin.map(|origin| origin.line_end.name()),
        "encoding_candidates": if detected { candidates(source, options) } else { Vec::new() },
        "properties": properties(&document.properties),
        "paper": paper(document),
        "attachments": document.attachments.iter().map(attachment).collect::<Value>(),
        "counts": {
            "characters": counts.characters,
            "visible_characters": counts.visible_characters,
            "words": counts.words,
            "lines": counts.lines,
            "paragraphs": counts.paragraphs,
            "sjis_bytes": counts.sjis_bytes,
        },
        "losses": losses(&opened.report),
        "warnings": opened.report.warnings(),
    }))
}

/// The likeliest encodings, where only the content tells.
fn candidates(source: &Source, options: &ReadOptions) -> Vec<Value> {
    let detector = Detector::new().with_attribute(source.text_encoding.as_deref()).with_candidates(&options.candidates);
    let detection = detector.detect(&source.bytes);
    let ranked = detection
        .candidates
        .iter()
        .filter(|candidate| detection.evidence == Evidence::Content && candidate.score >= 0.01)
        .take(5);
    let rounded = |score: f32| (f64::from(score) * 100.0).round() / 100.0;
    ranked.map(|candidate| json!({"encoding": candidate.encoding.name(), "score": rounded(candidate.score)})).collect()
}

/// Only those that are set.
fn properties(properties: &Properties) -> Map<String, Value> {
    let custom: Map<_, _> = properties.custom.iter().map(|(name, value)| (name.clone(), json!(value))).collect();
    let all = [
        ("title", json!(properties.title)),
        ("subject", json!(properties.subject)),
        ("author", json!(properties.author)),
        ("editor", json!(properties.editor)),
        ("manager", json!(properties.manager)),
        ("company", json!(properties.company)),
        ("copyright", json!(properties.copyright)),
        ("category", json!(properties.category)),
        ("keywords", json!(properties.keywords)),
        ("comment", json!(properties.comment)),
        ("created", json!(properties.created.map(|moment| moment.to_string()))),
        ("modified", json!(properties.modified.map(|moment| moment.to_string()))),
        ("read_only", json!(properties.read_only)),
        ("custom", custom.into()),
    ];
    let unset = [json!(null), json!(""), json!(false), json!([]), json!({})];
    all.into_iter().filter(|(_, value)| !unset.contains(value)).map(|(name, value)| (name.to_owned(), value)).collect()
}

fn paper(document: &Document) -> Option<Value> {
    document.section.paper.map(|paper| json!({"width_pt": paper.width.points(), "height_pt": paper.height.points()}))
}

fn attachment(attachment: &Attachment) -> Value {
    json!({"name": attachment.name, "media_type": attachment.media_type, "bytes": attachment.data.len(), "url": attachment.url})
}
