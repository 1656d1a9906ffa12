#![no_main]

use offcut_model::Job;

libfuzzer_sys::fuzz_target!(|text: &str| {
    if let Ok(job) = Job::from_json(text) {
        Job::from_json(&serde_json::to_string(&job).unwrap()).expect("a stored job reads back");
    }
});
