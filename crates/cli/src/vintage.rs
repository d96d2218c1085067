//! The options for reading old formats.

use std::num::NonZeroUsize;

use docarc::{ReadOptions, RecordOptions};

#[derive(clap::Args)]
pub(crate) struct VintageOptions {
    /// Recover the text of a file that cannot be read otherwise
    #[arg(long)]
    salvage: bool,
    /// Read an Electric Pencil file as its printed pages, from print values such as "L60 J1"
    #[arg(long, value_name = "VALUES", num_args = 0..=1, require_equals = true, default_missing_value = "")]
    print: Option<String>,
    /// Read mainframe records of this fixed length
    #[arg(long, value_name = "BYTES")]
    record_length: Option<NonZeroUsize>,
    /// Read mainframe records with these codes around kanji, in hex [default: 1A70,1A71]
    #[arg(long, value_name = "IN,OUT", value_parser = parse_shift_codes)]
    shift_codes: Option<(Vec<u8>, Vec<u8>)>,
    /// Read mainframe records without their line numbers
    #[arg(long)]
    strip_line_numbers: bool,
}

impl VintageOptions {
    pub(crate) fn apply(&self, options: &mut ReadOptions) {
        let mut records = RecordOptions::default();
        (records.length, records.strip_line_numbers) = (self.record_length, self.strip_line_numbers);
        records.shift_codes.clone_from(&self.shift_codes);
        options.records = Some(records).filter(|records| *records != RecordOptions::default());
        options.salvage = self.salvage;
        options.print.clone_from(&self.print);
    }
}

fn parse_shift_codes(text: &str) -> Result<(Vec<u8>, Vec<u8>), &'static str> {
    let bytes = |hex: &str| -> Option<Vec<u8>> {
        let pairs = (0..hex.len().max(1)).step_by(2).map(|at| u8::from_str_radix(hex.get(at..at + 2)?, 16).ok());
        pairs.collect()
    };
    let codes = text.split_once(',').and_then(|(start, end)| bytes(start).zip(bytes(end)));
    codes.ok_or("give two codes in hex, as in 1A70,1A71")
}
