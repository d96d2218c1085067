//! A list that someone saved as text, in whatever encoding and with whatever line ends.

use docarc_codec::{Error, ReadOptions, Report, Result, Source, text};
use docarc_encoding::{Detector, Encoding, Evidence, LineEnd};

/// The lines of a list of words or replacements.
#[derive(Debug)]
pub struct TextList {
    text: String,
    /// The code page that it was taken to be in. A few words are too little to be sure of one.
    pub guessed: Option<Encoding>,
    /// Another that is about as likely, and gives other text.
    pub rival: Option<Encoding>,
}

impl TextList {
    /// Fails on stray bytes, since a list that is read wrongly does harm in every file.
    pub fn decode(source: &Source, encoding: Option<Encoding>) -> Result<Self> {
        let (mut options, mut report) = (ReadOptions::default(), Report::new());
        options.encoding = encoding;
        let text = text::decode(source, None, &options, &mut report)?.text.into_owned();
        if let Some(loss) = report.losses().first() {
            return Err(Error::malformed(format!("the list has {loss}")));
        }
        let found = Detector::new().with_attribute(source.text_encoding.as_deref()).detect(&source.bytes);
        let is_guess = encoding.is_none() && found.evidence == Evidence::Content && !found.encoding.is_unicode();
        Ok(Self { text, guessed: is_guess.then_some(found.encoding), rival: found.close_call.filter(|_| is_guess) })
    }

    /// Each line without its end.
    pub fn lines(&self) -> impl Iterator<Item = &str> {
        LineEnd::split(&self.text).map(|(line, _)| line)
    }
}
