//! URLs for attachments, as HTML and Markdown need them.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use docarc_codec::{LossKind, Output, Report, Result};
use docarc_kit::file_names::FileNames;
use docarc_kit::links::is_script;
use docarc_model::{Attachment, Bytes, Document};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;

const IN_FILE_NAMES: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.');

/// Where a page finds an attachment.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AttachmentLink {
    /// A `data:` URL, a relative one, or the one that the document gave.
    pub url: String,
    /// A safe file name, for one that browsers cannot show as a picture.
    pub download: Option<String>,
}

/// Embeds attachments, or collects them as files beside the output.
#[derive(Debug, Default)]
pub struct AttachmentLinks {
    folder: Option<String>,
    names: FileNames,
    files: Vec<(String, Bytes)>,
    /// Files by where their content lies in memory, so that a picture that is used again is stored once.
    stored: FxHashMap<usize, AttachmentLink>,
    report: Report,
}

impl AttachmentLinks {
    /// With `as_files`, attachments go into a folder `NAME_files`, if the output has a name.
    pub fn new(document: &Document, output: &Output<'_>, as_files: bool) -> Result<Self> {
        let stem = output.name().filter(|_| as_files).map(|name| name.rsplit_once('.').map_or(name, |(stem, _)| stem));
        if stem.is_none() {
            docarc_kit::reuse::check_pictures(document)?;
        }
        Ok(Self { folder: stem.map(|stem| format!("{stem}_files")), ..Self::default() })
    }

    /// `None`, with a loss, for an attachment that has neither content nor a safe URL.
    pub fn link(&mut self, attachment: &Attachment) -> Option<AttachmentLink> {
        if attachment.data.is_empty() {
            let url = attachment.url.clone().filter(|url| !is_script(url));
            self.report.lose_many(LossKind::Attachment, "attachments without content", url.is_none().into());
            let download = (!attachment.is_picture()).then(|| self.names.claim(&attachment.name, "bin"));
            return Some(AttachmentLink { url: url?, download });
        }
        let address = attachment.data.as_ptr().addr();
        if let Some(link) = self.stored.get(&address) {
            return Some(link.clone());
        }
        let picture = docarc_picture::in_accepted_type(attachment, docarc_picture::WEB_TYPES);
        let shown = picture.is_some();
        let name = match &picture {
            Some((media_type, _)) => self.names.claim_as(&attachment.name, docarc_picture::extension(media_type)),
            None => self.names.claim(&attachment.name, docarc_picture::extension(&attachment.media_type)),
        };
        if !shown && attachment.is_picture() {
            self.report.lose(LossKind::Attachment, "pictures that browsers cannot show, which became links");
        }
        // The document's own media type could make a browser run the content.
        let (media_type, data) = picture.unwrap_or_else(|| ("application/octet-stream", attachment.data.clone()));
        let url = if let Some(folder) = &self.folder {
            self.files.push((format!("{folder}/{name}"), data));
            format!("{}/{}", utf8_percent_encode(folder, IN_FILE_NAMES), utf8_percent_encode(&name, IN_FILE_NAMES))
        } else {
            let mut url = format!("data:{media_type};base64,");
            STANDARD.encode_string(&*data, &mut url);
            url
        };
        let link = AttachmentLink { url, download: (!shown).then_some(name) };
        self.stored.extend(self.folder.is_some().then(|| (address, link.clone())));
        Some(link)
    }

    /// Hands over the files and the losses.
    pub fn finish(self, output: &mut Output<'_>, report: &mut Report) {
        self.files.into_iter().for_each(|(path, content)| output.add_file(path, content));
        report.merge(self.report);
    }
}
