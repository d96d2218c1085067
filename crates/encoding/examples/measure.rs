//! Measures detection on the samples that `tools/make_samples.py` prints, read from standard input.

use std::collections::BTreeMap;
use std::error::Error;

use docarc_encoding::{Detector, Encoding};

fn main() -> Result<(), Box<dyn Error>> {
    let mut groups: BTreeMap<String, [usize; 4]> = BTreeMap::new();
    for line in std::io::stdin().lines() {
        let line = line?;
        let [group, name, label, hex] = line.split('\t').collect::<Vec<_>>()[..] else { continue };
        let bytes = (0..hex.len()).step_by(2).map(|at| u8::from_str_radix(&hex[at..at + 2], 16));
        let bytes = bytes.collect::<Result<Vec<_>, _>>()?;
        let found = Detector::new().detect(&bytes);
        let (want, got) = (label.parse::<Encoding>()?.decode_lossy(&bytes), found.encoding.decode_lossy(&bytes));
        let (right, warned) = (want == got && !found.binary, found.close_call.is_some());
        if !right {
            let first =
                want.split_whitespace().zip(got.split_whitespace()).find(|(want, got)| want != got).unwrap_or_default();
            let verdict = if found.binary { "binary" } else { found.encoding.name() };
            eprintln!("{group} {name} {label}: {verdict}, {:.20} for {:.20}", first.1, first.0);
        }
        let counts = groups.entry(group.to_owned()).or_default();
        let marks = [true, right, right && warned, !right && warned];
        counts.iter_mut().zip(marks).for_each(|(count, mark)| *count += usize::from(mark));
    }
    for (group, [all, right, needless, useful]) in groups {
        println!("{group}: {right} of {all} right; close calls: {needless} when right, {useful} when wrong");
    }
    Ok(())
}
