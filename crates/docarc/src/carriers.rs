//! Takes a Mac file out of what it travelled in: AppleSingle, MacBinary, BinHex or a zip file.

use std::borrow::Cow;

use docarc_codec::{Limits, LossKind, ReadOptions, Report, Result, Source};
use docarc_forks::{Carrier, MacFile, ResourceFork};
use docarc_package::{Zip, is_zip};

use crate::Registry;

/// BinHex around MacBinary is common, and little is deeper.
const MOST_LAYERS: usize = 4;
const TWINS: &str = "__MACOSX/";
/// What is called a carrier, though it holds no data fork.
const BARE_FORK: &str = "resource fork";

/// A source without its carriers.
pub(crate) struct Unwrapped<'a> {
    pub(crate) source: Cow<'a, Source>,
    /// The name of the outermost.
    pub(crate) carrier: Option<&'static str>,
}

impl Unwrapped<'_> {
    /// Whether the input was only the other half of a file.
    pub(crate) fn lacks_data_fork(&self) -> bool {
        self.carrier.is_some_and(|name| [BARE_FORK, Carrier::AppleDouble.name()].contains(&name))
    }
}

pub(crate) fn unwrap<'a>(
    registry: &Registry,
    source: &'a Source,
    options: &ReadOptions,
    report: &mut Report,
) -> Result<Unwrapped<'a>> {
    let mut unwrapped = Unwrapped { source: Cow::Borrowed(source), carrier: None };
    for _ in 0..MOST_LAYERS {
        if let Some(damage) = &unwrapped.source.fork_damage {
            report.lose(LossKind::Damage, format!("what is damaged in {damage}"));
        }
        if is_binhex_as_text(registry, &unwrapped.source, options) {
            break;
        }
        let Some((carrier, mut inner)) = open(&unwrapped.source, &options.limits, report)? else { break };
        options.limits.check_inflated(inner.bytes.len() as u64)?;
        inner.neighbours.clone_from(&source.neighbours);
        unwrapped = Unwrapped { source: Cow::Owned(inner), carrier: unwrapped.carrier.or(Some(carrier)) };
    }
    Ok(unwrapped)
}

/// BinHex is text itself. It may be wanted as such, or be quoted in a document of another format.
fn is_binhex_as_text(registry: &Registry, source: &Source, options: &ReadOptions) -> bool {
    let is_quoted = || {
        Carrier::BinHex.has_preamble(&source.bytes)
            && registry.detect(source).is_some_and(|format| format.name != "txt")
    };
    Carrier::detect(&source.bytes) == Some(Carrier::BinHex)
        && (matches!(options.format.as_deref(), Some("txt" | "md")) || is_quoted())
}

fn open(outer: &Source, limits: &Limits, report: &mut Report) -> Result<Option<(&'static str, Source)>> {
    let stem = || outer.name.rsplit_once('.').map_or(&*outer.name, |(stem, _)| stem).to_owned();
    if let Some(file) = MacFile::read(&outer.bytes) {
        let has_preamble = file.carrier.has_preamble(&outer.bytes);
        report.lose_many(LossKind::Text, "the text around the BinHex data, which -f txt reads", has_preamble.into());
        report.lose_many(LossKind::Metadata, "the Finder's comment", file.comment.is_some().into());
        let mut inner = Source::new(file.name.clone().unwrap_or_else(stem), &*file.data);
        docarc_store::adopt_forks(&file, &mut inner);
        return Ok(Some((file.carrier.name(), inner)));
    }
    if ResourceFork::detect(&outer.bytes) {
        let mut inner = Source::new(stem(), "");
        inner.resource_fork = outer.bytes.clone();
        return Ok(Some((BARE_FORK, inner)));
    }
    Ok(unzip(&outer.bytes, limits, report)?.map(|inner| ("zip", inner)))
}

/// The one file of a zip file that the Finder made.
fn unzip(bytes: &[u8], limits: &Limits, report: &mut Report) -> Result<Option<Source>> {
    // The directory of so few files is short, which spares other zip files from being listed.
    let end = &bytes[bytes.len().saturating_sub(2048)..];
    if !is_zip(bytes) || !end.windows(TWINS.len()).any(|window| window == TWINS.as_bytes()) {
        return Ok(None);
    }
    let Ok(zip) = Zip::open(bytes, limits) else { return Ok(None) };
    let is_content = |name: &&str| !name.starts_with(TWINS) && !name.ends_with('/') && !name.ends_with(".DS_Store");
    let files: Vec<_> = zip.names().filter(is_content).collect();
    let [path] = files[..] else { return Ok(None) };
    let (folder, name) = path.split_at(path.rfind('/').map_or(0, |at| at + 1));
    let twin = zip.read(&format!("{TWINS}{folder}._{name}"))?.filter(|_| !folder.ends_with(".rtfd/"));
    let Some(twin) = twin.as_deref().and_then(MacFile::read) else { return Ok(None) };
    let mut inner = Source::new(name, zip.read(path)?.unwrap_or_default());
    docarc_store::adopt_forks(&twin, &mut inner);
    zip.report_damage(report);
    Ok(Some(inner))
}
