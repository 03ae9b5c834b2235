//! VIPR proofs. One that is accepted as being about the model must give its true optimum.
#![no_main]

use exact_lp::{Options, formats, ratio};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let options = Options::new().pivot_limit(10_000);
    if let Ok(proof) = formats::verify_vipr(bytes, Some(&exact_lp_fuzz::workshop()), &options) {
        let optimum = Some(ratio(21, 1));
        assert!(
            !proof.is_infeasible
                && proof.lower <= optimum
                && (proof.upper.is_none() || proof.upper >= optimum)
        );
    }
});
