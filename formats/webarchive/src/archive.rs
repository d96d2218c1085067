//! The parts of an archive.

use std::borrow::Cow;

use docarc_archive::plist::{Id, Plist, Value};
use docarc_codec::{Error, LossKind, Neighbours, ReadOptions, Report, Result, Source, text};
use docarc_encoding::Encoding;
use docarc_model::Bytes;
use percent_encoding::percent_decode_str;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::plists;

pub(crate) const MAIN: &str = "WebMainResource";
pub(crate) const SUBRESOURCES: &str = "WebSubresources";
pub(crate) const FRAMES: &str = "WebSubframeArchives";
pub(crate) const DATA: &str = "WebResourceData";
pub(crate) const URL: &str = "WebResourceURL";
pub(crate) const MEDIA_TYPE: &str = "WebResourceMIMEType";
pub(crate) const ENCODING: &str = "WebResourceTextEncodingName";
pub(crate) const FRAME_NAME: &str = "WebResourceFrameName";
const MOST_DEPTH: usize = 16;

#[derive(Clone, Copy)]
pub(crate) struct Resource<'a> {
    pub(crate) url: &'a str,
    pub(crate) media_type: &'a str,
    pub(crate) data: &'a [u8],
    pub(crate) frame_name: &'a str,
    encoding: Option<Encoding>,
}

impl<'a> Resource<'a> {
    fn read(list: &'a Plist, id: Id) -> Option<Self> {
        let string = |key| list.get(id, key).and_then(|value| list.string(value)).unwrap_or_default();
        Some(Self {
            data: plists::bytes(list, list.get(id, DATA)?)?,
            url: string(URL),
            media_type: string(MEDIA_TYPE),
            frame_name: string(FRAME_NAME),
            encoding: Encoding::for_web_label(string(ENCODING)).or_else(|| Encoding::for_label(string(ENCODING))),
        })
    }

    pub(crate) fn is_page(&self) -> bool {
        self.media_type.is_empty() || self.media_type.to_ascii_lowercase().contains("html")
    }

    pub(crate) fn is_text(&self) -> bool {
        let is_code = || ["xml", "json", "javascript"].iter().any(|kind| self.media_type.ends_with(kind));
        self.media_type.starts_with("text/") || (self.media_type.starts_with("application/") && is_code())
    }

    /// WebKit may store a page in another encoding than the page names, so the archive's word counts first.
    pub(crate) fn text(&self, options: &ReadOptions, report: &mut Report) -> Result<String> {
        let declared = self.encoding.or_else(|| docarc_html::declared_encoding(self.data));
        Ok(text::decode(&Source::new("", self.data), declared, options, report)?.text.into_owned())
    }

    pub(crate) fn style_sheet(&self) -> Cow<'a, str> {
        let rule = || self.data.strip_prefix(b"@charset \"")?.split(|&byte| byte == b'"').next();
        let declared = || Encoding::for_web_label(str::from_utf8(rule()?).ok()?).filter(|named| !named.is_unicode());
        let encoding = Encoding::for_mark(self.data).or(self.encoding).or_else(declared).unwrap_or(Encoding::UTF_8);
        encoding.decode_lossy(self.data.strip_prefix(encoding.mark()).unwrap_or(self.data))
    }
}

pub(crate) struct Archive<'a> {
    pub(crate) main: Resource<'a>,
    pub(crate) frames: Vec<Archive<'a>>,
    resources: FxHashMap<Vec<u8>, Resource<'a>>,
}

/// Reads an archive's tree. A binary list can share its values, and so stand for far more than it holds.
struct Opener<'a> {
    list: &'a Plist,
    seen: FxHashSet<Id>,
    skipped: u64,
}

impl<'a> Opener<'a> {
    fn open(&mut self, id: Id, depth: usize) -> Option<Archive<'a>> {
        let list = self.list;
        let main = list.get(id, MAIN).filter(|&main| depth < MOST_DEPTH && self.seen.insert(main));
        let main = Resource::read(list, main?)?;
        let (resources, frames) = (self.items(id, SUBRESOURCES), self.items(id, FRAMES));
        let whole: Vec<_> = resources.iter().filter_map(|&item| Resource::read(list, item)).collect();
        let opened: Vec<_> = frames.iter().filter_map(|&frame| self.open(frame, depth + 1)).collect();
        self.skipped += (resources.len() - whole.len() + frames.len() - opened.len()) as u64;
        let resources = whole.into_iter().map(|resource| (comparable(resource.url), resource)).collect();
        Some(Archive { main, frames: opened, resources })
    }

    fn items(&mut self, archive: Id, key: &str) -> &'a [Id] {
        match self.list.get(archive, key).map(|array| (self.list.value(array), self.seen.insert(array))) {
            Some((Value::Array(items), true)) => items,
            Some((Value::Array(items), false)) => {
                self.skipped += items.len() as u64;
                &[]
            }
            _ => &[],
        }
    }
}

impl<'a> Archive<'a> {
    pub(crate) fn open(list: &'a Plist, report: &mut Report) -> Result<Self> {
        let mut opener = Opener { list, seen: FxHashSet::default(), skipped: 0 };
        let archive =
            opener.open(list.root(), 0).ok_or_else(|| Error::malformed("the archive's page is missing or cut off"))?;
        report.lose_many(LossKind::Damage, "resources and frames that cannot be read", opener.skipped);
        Ok(archive)
    }

    pub(crate) fn resource(&self, url: &str) -> Option<&Resource<'a>> {
        self.resources.get(&comparable(url))
    }
}

impl Neighbours for Archive<'_> {
    fn read(&self, url: &str) -> Option<Bytes> {
        let resource = self.resource(url)?;
        Some(if resource.media_type == "text/css" { (*resource.style_sheet()).into() } else { resource.data.into() })
    }
}

/// Hands out each frame of an archive once.
pub(crate) struct Frames<'a> {
    waiting: Vec<Option<&'a Archive<'a>>>,
    /// The frames with a name or URL, last first.
    by_key: FxHashMap<Vec<u8>, Vec<usize>>,
}

impl<'a> Frames<'a> {
    pub(crate) fn of(archive: &'a Archive<'a>) -> Self {
        let mut by_key = FxHashMap::<_, Vec<_>>::default();
        for (index, frame) in archive.frames.iter().enumerate().rev() {
            let keys = [frame.main.frame_name, frame.main.url].into_iter().filter(|key| !key.is_empty());
            keys.for_each(|key| by_key.entry(comparable(key)).or_default().push(index));
        }
        Self { waiting: archive.frames.iter().map(Some).collect(), by_key }
    }

    /// The frame for an element. Its name counts first, because a frame may have moved on from its first URL.
    pub(crate) fn claim(&mut self, name: Option<&str>, url: &str) -> Option<&'a Archive<'a>> {
        name.into_iter().chain([url]).find_map(|key| {
            let indexes = self.by_key.get_mut(&comparable(key))?;
            std::iter::from_fn(|| indexes.pop()).find_map(|index| self.waiting[index].take())
        })
    }

    pub(crate) fn unclaimed(self) -> impl Iterator<Item = &'a Archive<'a>> {
        self.waiting.into_iter().flatten()
    }
}

/// Pages and archives differ in which characters they escape.
fn comparable(url: &str) -> Vec<u8> {
    percent_decode_str(url.split('#').next().unwrap_or(url)).collect()
}
