#![no_main]

#[path = "../../src/import/mod.rs"]
#[allow(unused)]
mod import;

/// The importer's own process, which is not fuzzed, marks its refusals with this.
mod subprocess {
    pub const REFUSED: &str = "";
}

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    import::read(file, &import::Options::default()).ok();
});
