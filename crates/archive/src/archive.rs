use std::sync::OnceLock;

use crate::plist::{Id, Plist, Value};
use crate::{Error, Limits, Result};

pub(crate) const CLASS_KEY: &str = "$class";
pub(crate) const NIL: &str = "$null";
/// Real ancestries are a dozen classes long. The bound keeps a look at an object's class cheap.
const MAX_ANCESTRY: usize = 64;
const MAX_DESCRIPTOR_KEYS: usize = 8;

/// A property list that is known to have a keyed archive's layout.
#[derive(Debug)]
pub(crate) struct Archive {
    pub(crate) list: Plist,
    pub(crate) top: Id,
    pub(crate) limits: Limits,
    objects: Id,
    mentions: OnceLock<Vec<u8>>,
}

impl Archive {
    pub(crate) fn new(list: Plist, limits: &Limits) -> Result<Self> {
        let missing = |what| Error::malformed(format!("this property list is no keyed archive: it has no {what}"));
        let top = list.get(list.root(), "$top").filter(|&id| matches!(list.value(id), Value::Dictionary { .. }));
        let objects = list.get(list.root(), "$objects").filter(|&id| matches!(list.value(id), Value::Array(_)));
        let top = top.ok_or_else(|| missing("$top dictionary"))?;
        let objects = objects.ok_or_else(|| missing("$objects array"))?;
        Ok(Self { list, top, objects, limits: *limits, mentions: OnceLock::new() })
    }

    pub(crate) fn objects(&self) -> &[Id] {
        self.list.children(self.objects)
    }

    /// The index that a value refers to, if it is a reference.
    #[inline]
    pub(crate) fn uid(&self, id: Id) -> Option<usize> {
        let uid = match self.list.value(id) {
            Value::Uid(uid) => uid,
            // Some tools convert XML archives to binary without turning these back into UIDs.
            Value::Dictionary { keys: &[key], values: &[value] } if self.list.string(key) == Some("CF$UID") => {
                let Value::Integer(uid) = self.list.value(value) else { return None };
                uid.try_into().ok()?
            }
            _ => return None,
        };
        Some(uid.try_into().unwrap_or(usize::MAX))
    }

    pub(crate) fn object(&self, uid: usize) -> Result<Id> {
        let dangling = || Error::malformed(format!("a reference leads to object {uid}, which is not there"));
        self.objects().get(uid).copied().ok_or_else(dangling)
    }

    /// The class and then the superclasses that the value of a `$class` key names.
    pub(crate) fn classes(&self, class: Option<Id>) -> impl Iterator<Item = &str> + Clone {
        let descriptor = class.and_then(|class| self.objects().get(self.uid(class)?).copied());
        let descriptor = descriptor.filter(|&id| self.list.children(id).len() <= 2 * MAX_DESCRIPTOR_KEYS);
        let field = |key| self.list.get(descriptor?, key);
        let name = field("$classname").and_then(|id| self.list.string(id));
        let ancestry = field("$classes").map_or(&[][..], |id| self.list.children(id));
        let mut ancestry = ancestry.iter().take(MAX_ANCESTRY).filter_map(|&id| self.list.string(id)).peekable();
        ancestry.next_if(|&first| Some(first) == name);
        name.into_iter().chain(ancestry)
    }

    /// Whether more than one reference leads to an object.
    pub(crate) fn is_shared(&self, uid: usize) -> bool {
        let mentions = self.mentions.get_or_init(|| {
            let mut mentions = vec![0_u8; self.objects().len()];
            for uid in self.list.links().iter().filter_map(|&id| self.uid(id)) {
                if let Some(count) = mentions.get_mut(uid) {
                    *count = count.saturating_add(1);
                }
            }
            mentions
        });
        mentions.get(uid).is_some_and(|&count| count > 1)
    }
}

/// The caller's name for a stored key. One that starts with `$` is stored with another in front, apart from `$class`
/// and the like.
pub(crate) fn unescape_key(stored: &str) -> &str {
    if stored.starts_with("$$") { &stored[1..] } else { stored }
}
