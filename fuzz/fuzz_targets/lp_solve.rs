//! The reader of lp_solve's LP format.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| exact_lp_fuzz::read_and_write("//\n", bytes));
