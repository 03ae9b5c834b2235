//! Basis files: any start leads to the optimum.
#![no_main]

use exact_lp::{Options, Solve, formats, ratio};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let model = exact_lp_fuzz::workshop();
    if let Ok(basis) = formats::read_basis(&model, bytes) {
        let best = model.solve_with(&Options::new().start_from(&basis)).expect("an optimum");
        assert_eq!(*best.objective(), ratio(21, 1));
    }
});
