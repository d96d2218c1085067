//! Property lists as document formats use them.

use docarc_archive::plist::{Id, Plist, Value};
use docarc_archive::{ErrorKind, Form};
use docarc_codec::{Confidence, Error, Limits, LossKind, Report, Result, Source};

/// Whether a source is a property list with one of these keys at its top.
pub fn recognize(source: &Source, keys: &[&str], extensions: &[&str]) -> Confidence {
    if Form::detect(&source.bytes).is_none() {
        return Confidence::No;
    }
    // Most property lists are spared the parsing.
    let is_mentioned = |key: &&str| memchr::memmem::find(&source.bytes, key.as_bytes()).is_some();
    let has_key = |list: Plist| keys.iter().any(|key| list.get(list.root(), key).is_some());
    if keys.iter().any(is_mentioned) && open(&source.bytes, &Limits::default(), &mut Report::new()).is_ok_and(has_key) {
        Confidence::Certain
    } else if source.has_extension(extensions) {
        Confidence::Likely
    } else {
        Confidence::No
    }
}

/// Reads what can be read.
pub fn open(bytes: &[u8], limits: &Limits, report: &mut Report) -> Result<Plist> {
    let mut own = docarc_archive::Limits::default();
    own.objects = usize::try_from(limits.objects).unwrap_or(usize::MAX);
    let (list, damage) = Plist::salvage(bytes, &own).map_err(convert)?;
    report.lose_many(LossKind::Damage, "damaged parts of the property list", damage.len() as u64);
    if let Some(warning) = Form::detect(bytes).and_then(|form| form.encoding_warning(bytes)) {
        report.warn(warning);
    }
    Ok(list)
}

/// A value that is data, or a string as UTF-8.
pub fn bytes(list: &Plist, id: Id) -> Option<&[u8]> {
    match list.value(id) {
        Value::Data(bytes) => Some(bytes),
        Value::String(text) => Some(text.as_bytes()),
        _ => None,
    }
}

/// Adds a value.
pub fn add(list: &mut Plist, value: Value<'_>) -> Result<Id> {
    list.add(value).map_err(convert)
}

/// Adds a dictionary with its values.
pub fn add_dictionary(list: &mut Plist, entries: &[(&str, Value<'_>)]) -> Result<Id> {
    let entries: Result<Vec<_>> = entries.iter().map(|&(key, value)| Ok((key, add(list, value)?))).collect();
    link(list, &entries?)
}

/// The binary form of a list whose top dictionary has these entries.
pub fn finish(mut list: Plist, entries: &[(&str, Id)]) -> Result<Vec<u8>> {
    let root = link(&mut list, entries)?;
    list.set_root(root);
    list.write(Form::Binary, &docarc_archive::Limits::default()).map_err(convert)
}

pub(crate) fn link(list: &mut Plist, entries: &[(&str, Id)]) -> Result<Id> {
    let keys = entries.iter().map(|(key, _)| add(list, Value::String(key))).collect::<Result<Vec<_>>>()?;
    let values: Vec<_> = entries.iter().map(|&(_, value)| value).collect();
    add(list, Value::Dictionary { keys: &keys, values: &values })
}

fn convert(error: docarc_archive::Error) -> Error {
    match error.kind() {
        ErrorKind::Limit => Error::new(docarc_codec::ErrorKind::OverLimit, error),
        _ => Error::malformed(error),
    }
}
