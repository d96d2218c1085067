//! The custom properties that Word's formats store.

use docarc_codec::{LossKind, Report};
use docarc_model::Properties;
use rustc_hash::FxHashSet;

/// The custom property that holds the copyright, for which Word has none of its own.
pub const COPYRIGHT: &str = "Copyright";

/// The names and values to write. Word allows each name once, in any case, after `shorten` has been applied to it.
pub fn custom<'a>(
    properties: &'a Properties,
    shorten: fn(&str) -> &str,
    report: &mut Report,
) -> Vec<(&'a str, &'a str)> {
    let copyright = Some((COPYRIGHT, properties.copyright.as_str())).filter(|(_, text)| !text.is_empty());
    let custom = properties.custom.iter().map(|(name, value)| (shorten(name), value.as_str()));
    let mut seen = FxHashSet::default();
    let (kept, lost): (Vec<_>, Vec<_>) =
        copyright.into_iter().chain(custom).partition(|(name, _)| !name.is_empty() && seen.insert(name.to_lowercase()));
    report.lose_many(LossKind::Metadata, "custom properties without a name of their own", lost.len() as u64);
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_repeated_or_empty_name_is_a_loss() {
        let (mut properties, mut report) = (Properties::default(), Report::new());
        properties.custom = [("a", "1"), ("A", "2"), ("", "3")].map(|(name, value)| (name.into(), value.into())).into();
        assert_eq!(custom(&properties, |name| name, &mut report), [("a", "1")]);
        assert_eq!(report.count(LossKind::Metadata), 2);
    }
}
