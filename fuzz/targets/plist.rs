#![no_main]

use docarc_archive::Form;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    for form in [Form::Binary, Form::Xml, Form::OpenStep, Form::Json] {
        docarc_fuzz::archives::property_list(data, form);
    }
});
