#![no_main]

use docarc::model::Paragraph;
use docarc_tools::Replacement;

libfuzzer_sys::fuzz_target!(|list: &str| {
    for replacement in Replacement::list(list.lines(), Default::default()).unwrap_or_default() {
        let _ = replacement.apply(&mut Paragraph::plain("12 red apples, 赤いりんご\u{2028}(é)"));
    }
});
