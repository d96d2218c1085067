//! Writes a document's text, with its source's bytes where they are wanted.

use docarc_codec::text::{self, TextSink};
use docarc_codec::{Choice, Output, Report, Result, WriteOptions, Writer};
use docarc_model::Document;

use crate::layout::{self, LineEnds};
use crate::restore::Original;

pub(crate) struct TextWriter;

impl Writer for TextWriter {
    fn write(
        &self,
        document: &Document,
        options: &WriteOptions,
        output: &mut Output<'_>,
        report: &mut Report,
    ) -> Result<()> {
        let kept = text::kept_origin(document, options);
        let mut sink = TextSink::new(document, options, output)?;
        let ends = LineEnds {
            usual: sink.line_end(),
            mixed: options.line_end == Choice::Keep || (options.line_end == Choice::Default && kept.is_some()),
            omit_last: kept.is_some_and(|origin| origin.unterminated),
        };
        if let Some(original) = kept.and_then(|origin| Original::of(origin, options)) {
            let mut whole = String::new();
            let gather = &mut |piece: &str| {
                whole.push_str(piece);
                Ok(())
            };
            layout::lay_out(document, ends, gather, report)?;
            match original.restore(&whole, report)? {
                Some(bytes) => sink.write_encoded(&bytes)?,
                None => sink.write_exactly(&whole)?,
            }
        } else {
            layout::lay_out(document, ends, &mut |piece| sink.write_exactly(piece), report)?;
        }
        sink.finish(report)
    }
}
