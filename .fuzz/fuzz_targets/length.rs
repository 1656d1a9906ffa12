#![no_main]

use offcut_model::{Length, Unit};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for unit in [Unit::Mm, Unit::M, Unit::In] {
        if let Ok(length) = Length::parse(text, unit) {
            assert_eq!(Length::parse(&length.spoken(unit), unit), Ok(length));
        }
    }
});
