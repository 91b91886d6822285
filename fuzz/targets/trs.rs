#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    narrows::fuzzing::read("trs", bytes);
});
