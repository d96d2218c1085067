#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| docarc_fuzz::editor::commands(data));
