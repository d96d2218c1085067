//! Text clippings, and the styled text of SimpleText, TeachText and Tex-Edit.

mod clipping;
mod fonts;
mod pictures;
mod simple_text;
mod styled;

use docarc_codec::{Format, LossKind, Report, Shape, Source};
use docarc_forks::ResourceFork;

/// What the Finder makes of text that is dropped on it.
pub const CLIPPING: Format = Format::new("clipping", "Text clipping (Apple)", &["textclipping"], Shape::Binary)
    .with_reader(&clipping::Clipping)
    .with_writer(&clipping::Clipping);

/// Text whose styles and pictures are in its resource fork.
pub const SIMPLETEXT: Format =
    Format::new("simpletext", "SimpleText, TeachText and Tex-Edit", &["ttro"], Shape::Binary)
        .with_reader(&simple_text::SimpleText);

/// A source's resources, without the compressed ones.
fn open_fork<'a>(source: &'a Source, report: &mut Report) -> ResourceFork<'a> {
    let mut fork = ResourceFork::read(&source.resource_fork);
    if let Some(damage) = fork.damage {
        report.lose(LossKind::Damage, format!("part of the resource fork, as {damage}"));
    }
    let count = fork.resources.len();
    fork.resources.retain(|resource| !resource.is_compressed());
    report.lose_many(LossKind::Object, "compressed resources", (count - fork.resources.len()) as u64);
    fork
}

#[cfg(test)]
mod tests;
