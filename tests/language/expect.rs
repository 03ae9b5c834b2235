//! True claims compile, and the program agrees with the compiler. False ones are in `tests/ui`.

use exact_lp::prelude::*;

#[test]
fn true_claims_compile() {
    let lp = lp! { min x + y; -x - 2y <= -4; 3x + y >= 3; expect optimal 11/5 };
    assert_eq!(lp.solve().unwrap().objective(), &ratio(11, 5));
    assert!(lp! { expect optimal; max x; x <= 1 }.solve().is_ok());
    assert!(matches!(lp! { max x; expect unbounded }.solve(), Err(SolveError::Unbounded(_))));
    let whole = lp! { min x; 30x >= 91; int x; expect optimal 4 };
    assert_eq!(whole.solve().unwrap()[whole.x], ratio(4, 1));
}

#[test]
fn expect_infeasible_permits_crossed_bounds() {
    let models: [Model; 3] = [
        lp! { 3 <= x <= 1; expect infeasible }.into(),
        lp! { x <= -1; expect infeasible }.into(),
        lp! { int x; 2x = 1; expect infeasible }.into(),
    ];
    assert!(models.iter().all(|model| matches!(model.solve(), Err(SolveError::Infeasible(_)))));
}
