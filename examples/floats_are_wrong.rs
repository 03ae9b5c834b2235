//! Two verdicts that `f64` gets wrong, one each way. The compiler proves the right ones.

use exact_lp::prelude::*;
use good_lp::{SolverModel, microlp, variables};

fn main() -> Result<(), SolveError> {
    // Checked in floats, 0.1 + 0.2 does not fit in 0.3.
    let (a, b, room): (f64, f64, f64) = (0.1, 0.2, 0.3);
    assert!(a + b > room);
    let fits = lp! { a >= 0.1; b >= 0.2; a + b <= 0.3; expect optimal };
    assert_eq!(fits.solve()?[fits.a], ratio(1, 10));

    // So a floating-point solver allows a tolerance, and then it accepts what does not fit.
    variables! { floats: 0.1 <= a; 0.2 <= b; }
    let verdict =
        floats.minimise(a + b).using(microlp).with((a + b).leq(0.299_999_999_999)).solve();
    assert!(verdict.is_ok());
    println!("a floating-point solver finds an optimum; exact-lp says:\n");

    let tight = lp! { a >= 0.1; b >= 0.2; room: a + b <= 0.299_999_999_999; expect infeasible };
    println!("{}", tight.conflict()?.expect("the compiler has proved it infeasible"));
    Ok(())
}
