#![no_main]

#[path = "../../src/import/mod.rs"]
#[allow(unused)]
mod import;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    import::read(file, &import::Options::default()).ok();
});
