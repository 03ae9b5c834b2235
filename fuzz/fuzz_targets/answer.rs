//! Saved answers: no forgery may prove another outcome.
#![no_main]

use exact_lp::{Answer, formats, ratio};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut model = exact_lp_fuzz::workshop();
    model.clone().variables().for_each(|variable| model.set_integer(variable, true));
    if let Ok(saved) = formats::read_answer(bytes)
        && let Ok(answer) = saved.verify(&model)
    {
        let optimum = ratio(if saved.is_of_relaxation() { 21 } else { 18 }, 1);
        assert!(matches!(answer, Answer::Optimal(best) if *best.objective() == optimum));
    }
});
