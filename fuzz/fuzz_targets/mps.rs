//! The MPS reader.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| exact_lp_fuzz::read_and_write("NAME\n", bytes));
