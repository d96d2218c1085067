//! The format table.

use std::path::Path;

use docarc_codec::{Confidence, Error, Format, Result, Source};

/// Where readers are equally sure and the name does not decide, the earlier row wins.
#[rustfmt::skip]
const BUILT_IN: &[Format] = &[
    docarc_text::FORMAT,
    #[cfg(feature = "rtf")] docarc_rtf::RTF,
    #[cfg(feature = "rtf")] docarc_rtf::RTFD,
    #[cfg(feature = "word")] docarc_word::DOCX,
    #[cfg(feature = "word")] docarc_word::WORDML,
    #[cfg(feature = "doc")] docarc_doc::FORMAT,
    #[cfg(feature = "odt")] docarc_odt::FORMAT,
    #[cfg(feature = "odt")] docarc_odt::FLAT,
    #[cfg(feature = "native")] docarc_native::FORMAT,
    #[cfg(feature = "cocoa")] docarc_cocoa::KEYED,
    #[cfg(feature = "cocoa")] docarc_cocoa::TYPEDSTREAM,
    #[cfg(feature = "cocoa")] docarc_cocoa::NIB,
    #[cfg(feature = "html")] docarc_html::FORMAT,
    #[cfg(feature = "markdown")] docarc_markdown::FORMAT,
    #[cfg(feature = "webarchive")] docarc_webarchive::FORMAT,
    #[cfg(feature = "classic-mac")] docarc_classic_mac::CLIPPING,
    #[cfg(feature = "classic-mac")] docarc_classic_mac::SIMPLETEXT,
    #[cfg(feature = "vintage")] docarc_vintage::PENCIL,
    #[cfg(feature = "vintage")] docarc_vintage::WORDSTAR,
    #[cfg(feature = "vintage")] docarc_vintage::RECORDS,
    #[cfg(feature = "vintage")] docarc_vintage::SALVAGE,
    #[cfg(feature = "pdf")] docarc_pdf::FORMAT,
];

/// The formats that can be read and written.
#[derive(Clone, Debug)]
pub struct Registry {
    formats: Vec<Format>,
}

impl Default for Registry {
    fn default() -> Self {
        Self::new()
    }
}

impl Registry {
    /// The built-in formats.
    pub fn new() -> Self {
        Self { formats: BUILT_IN.to_vec() }
    }

    /// Adds a format, in place of any with the same name.
    pub fn add(&mut self, format: Format) {
        match self.formats.iter_mut().find(|known| known.name == format.name) {
            Some(known) => *known = format,
            None => self.formats.push(format),
        }
    }

    /// Every format.
    pub fn formats(&self) -> &[Format] {
        &self.formats
    }

    /// The format with this name or extension, in any case.
    pub fn format(&self, name: &str) -> Result<&Format> {
        let is_name = |known: &&str| known.eq_ignore_ascii_case(name);
        let by_extension = || self.formats.iter().find(|format| format.extensions.iter().any(is_name));
        self.formats.iter().find(|format| is_name(&format.name)).or_else(by_extension).ok_or_else(|| {
            let names: Vec<_> = self.formats.iter().map(|format| format.name).collect();
            Error::unsupported(format!("there is no format {name:?}"))
                .with_hint(format!("use one of {}", names.join(", ")))
        })
    }

    /// The format that a path's extension names.
    pub fn format_for_path(&self, path: impl AsRef<Path>) -> Result<&Format> {
        let path = path.as_ref();
        let extension =
            path.extension().ok_or_else(|| Error::unsupported("the name has no extension to tell its format"));
        extension.and_then(|extension| self.format(&extension.to_string_lossy())).map_err(|e| e.in_file(path.display()))
    }

    /// The format of an input, by its content. The name decides only where the content leaves room for doubt.
    pub fn detect(&self, source: &Source) -> Option<&Format> {
        let judged = self.formats.iter().filter_map(|format| {
            let named = source.has_extension(format.extensions);
            let confidence = match format.reader?.recognize(source) {
                Confidence::Possible if named => Confidence::Likely,
                confidence => confidence,
            };
            // A reader that is only named can still say best what is wrong with the file.
            (named || confidence > Confidence::No).then_some((format, (confidence, named)))
        });
        judged.rev().max_by_key(|&(_, rank)| rank).map(|(format, _)| format)
    }
}
