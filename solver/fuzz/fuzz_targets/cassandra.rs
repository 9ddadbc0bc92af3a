#![no_main]

#[path = "../../tests/suite/explicit/invariants.rs"]
mod invariants;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| invariants::read(bytes, alpaga::language::Format::Cassandra));
