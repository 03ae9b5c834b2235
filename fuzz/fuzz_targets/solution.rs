//! Other solvers' solution files.
#![no_main]

use exact_lp::{Options, formats};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if let Ok(audit) = formats::check_solution(&exact_lp_fuzz::workshop(), bytes, &Options::new()) {
        assert!(audit.to_string().contains("true optimum:  21"));
    }
});
