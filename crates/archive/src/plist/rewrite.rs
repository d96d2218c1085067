//! Carries an edit into the text of a property list, and leaves the rest of the text as it is.
//!
//! An edited list still has the ids that it was read with, so whatever has a new id is what has changed.

use std::ops::Range;

use super::input::{Input, Place, Places};
use super::{Form, Id, Plist, Value, read_openstep, read_xml, write_openstep, write_xml};
use crate::Limits;

/// `None` if the list must be written afresh.
pub(super) fn patch(list: &Plist, original: &[u8], form: Form, limits: &Limits) -> Option<Vec<u8>> {
    let mut places = Places(Some(Vec::new()));
    let input = if form == Form::Xml { Input::decode(original) } else { Input::decode_old(original) };
    let read = match form {
        Form::Xml => read_xml::read(&input, limits, &mut places),
        Form::OpenStep | Form::Strings => read_openstep::read(&input, form, limits, &mut places),
        _ => return None,
    };
    let (old, text) = (read.ok()?.0, &*input.text);
    let pending = vec![(old.root, list.root)];
    let mut patch = Patch { old: &old, list, form, limits, text, places: places.0?, pending, splices: Vec::new() };
    while let Some((old, new)) = patch.pending.pop() {
        patch.compare(old, new)?;
    }
    let bytes = input.encode(&patch.apply()?)?;
    let (again, damage) = Plist::salvage_as(&bytes, form, limits).ok()?;
    (damage.is_empty() && is_same(&again, list)).then_some(bytes)
}

/// Whether two lists, of which the first shares no values, are equal.
fn is_same(tree: &Plist, list: &Plist) -> bool {
    let mut pending = vec![(tree.root, list.root)];
    while let Some((left, right)) = pending.pop() {
        let children = (tree.children(left), list.children(right));
        let same = match (tree.value(left), list.value(right)) {
            (Value::Array(_), Value::Array(_)) | (Value::Dictionary { .. }, Value::Dictionary { .. }) => true,
            (Value::Real(left), Value::Real(right)) if left.is_nan() => right.is_nan(),
            (left, right) => left == right,
        };
        if !same || children.0.len() != children.1.len() {
            return false;
        }
        pending.extend(children.0.iter().copied().zip(children.1.iter().copied()));
    }
    true
}

#[derive(Clone, Copy, PartialEq)]
struct Entry {
    key: Option<Id>,
    value: Id,
}

fn entries(list: &Plist, id: Id) -> Vec<Entry> {
    match list.value(id) {
        Value::Dictionary { keys, values } => {
            keys.iter().zip(values).map(|(&key, &value)| Entry { key: Some(key), value }).collect()
        }
        _ => list.children(id).iter().map(|&value| Entry { key: None, value }).collect(),
    }
}

struct Patch<'a> {
    old: &'a Plist,
    list: &'a Plist,
    form: Form,
    limits: &'a Limits,
    text: &'a str,
    places: Vec<Place>,
    /// Old values, each with what stands in its place now.
    pending: Vec<(Id, Id)>,
    splices: Vec<(Range<usize>, String)>,
}

impl<'a> Patch<'a> {
    fn compare(&mut self, old: Id, new: Id) -> Option<()> {
        if old == new {
            return Some(());
        }
        let (before, after) = (entries(self.old, old), entries(self.list, new));
        let is_alike =
            matches!((before.first(), after.first()), (Some(a), Some(b)) if a.key.is_some() == b.key.is_some());
        if self.form == Form::Strings && old == self.old.root && before.is_empty() {
            let lines = String::from_utf8(self.list.write(self.form, self.limits).ok()?).ok()?;
            self.splices.push((self.text.len()..self.text.len(), lines));
        } else if is_alike || (self.form == Form::Strings && old == self.old.root) {
            self.compare_entries(&before, &after)?;
        } else {
            let Place { start, end, .. } = self.places[old.index()];
            let equals = if start == end { " = " } else { "" };
            self.splices.push((start..end, equals.to_owned() + &self.fragment(new, start)?));
        }
        Some(())
    }

    fn compare_entries(&mut self, before: &[Entry], after: &[Entry]) -> Option<()> {
        let kept_at_end = before.iter().rev().zip(after.iter().rev()).take_while(|(old, new)| old == new).count();
        let (old, new) = (&before[..before.len() - kept_at_end], &after[..after.len() - kept_at_end]);
        let paired = old.len().min(new.len());
        for (old, new) in old.iter().zip(new) {
            self.pending.extend(old.key.zip(new.key).into_iter().chain([(old.value, new.value)]));
        }
        (paired..old.len()).for_each(|index| self.remove(before, index));
        new[paired..].iter().try_for_each(|&entry| self.insert(before, paired, entry))
    }

    fn extent(&self, entry: Entry) -> Range<usize> {
        self.places[entry.key.unwrap_or(entry.value).index()].start..self.places[entry.value.index()].after
    }

    fn has_commas(&self, entry: Entry) -> bool {
        self.form != Form::Xml && entry.key.is_none()
    }

    fn remove(&mut self, entries: &[Entry], index: usize) {
        let Range { start, end } = self.extent(entries[index]);
        let range = match (entries.get(index + 1), index.checked_sub(1)) {
            (Some(&next), _) if self.has_commas(next) => start..self.extent(next).start,
            (None, Some(previous)) if self.has_commas(entries[index]) => self.extent(entries[previous]).end..end,
            _ => match (self.indentation(start), self.text[end..].starts_with('\n')) {
                (Some(indentation), true) => start - indentation.len()..end + 1,
                _ => start..end,
            },
        };
        self.splices.push((range, String::new()));
    }

    fn insert(&mut self, entries: &[Entry], index: usize, entry: Entry) -> Option<()> {
        let Range { start, end } = self.extent(*entries.get(index.saturating_sub(1))?);
        let gap = self.indentation(start).map_or(" ".into(), |indentation| ["\n", indentation].concat());
        let value = self.fragment(entry.value, start)?;
        let text = match entry.key.map(|key| self.fragment(key, start)) {
            None => value,
            Some(key) if self.form == Form::Xml => {
                format!("<key>{}</key>{gap}{value}", key?.strip_prefix("<string>")?.strip_suffix("</string>")?)
            }
            Some(key) => format!("{} = {value};", key?),
        };
        let separator = if self.has_commas(entry) { format!(",{gap}") } else { gap };
        self.splices.push(if index == 0 { (start..start, text + &separator) } else { (end..end, separator + &text) });
        Some(())
    }

    /// The white space before an offset, if nothing else precedes it on its line.
    fn indentation(&self, offset: usize) -> Option<&'a str> {
        let before = self.text[..offset].trim_end_matches([' ', '\t']);
        (before.is_empty() || before.ends_with('\n')).then(|| &self.text[before.len()..offset])
    }

    /// The text of a new value, indented to stand at an offset.
    fn fragment(&self, id: Id, offset: usize) -> Option<String> {
        let text = match self.form {
            Form::Xml => write_xml::append(String::new(), self.list, id, self.limits),
            form => write_openstep::fragment(self.list, id, form, self.limits),
        };
        // A line feed inside an XML string is part of the string.
        let is_bare = self.form == Form::Xml && self.list.string(id).is_some();
        let gap = ["\n", self.indentation(offset).unwrap_or_default()].concat();
        let text = text.ok()?;
        let text = text.trim_end_matches('\n');
        Some(match self.form {
            _ if is_bare => text.to_owned(),
            Form::Xml if matches!(self.list.value(id), Value::Data(_)) => text.replace('\n', &gap),
            Form::Xml => text.replace(">\n", &format!(">{gap}")),
            _ => text.replace('\n', &gap),
        })
    }

    fn apply(mut self) -> Option<String> {
        self.splices.sort_by_key(|(range, _)| (range.start, range.end));
        let (mut out, mut copied) = (String::with_capacity(self.text.len()), 0);
        for (range, replacement) in &self.splices {
            out.extend([self.text.get(copied..range.start)?, replacement]);
            copied = range.end;
        }
        Some(out + &self.text[copied..])
    }
}
