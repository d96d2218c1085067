#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let _ = (docarc_picture::natural_size(data), docarc_picture::to_png(data), docarc_picture::bmp_from_dib(data));
});
