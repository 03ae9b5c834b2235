//! LPs that floats cannot solve, and tall ones. The simplex in fractions gives the right answers.

use exact_lp::prelude::*;
use exact_lp::{Observer, Progress, Stage};

/// Fails if the solve comes down to the simplex in fractions.
struct NoFractions;

impl Observer for NoFractions {
    fn progress(&mut self, progress: &Progress) {
        assert_ne!(progress.stage, Stage::Pivoting);
    }
}

fn verdict(found: Result<Solution, SolveError>) -> Result<Rational, &'static str> {
    match found {
        Ok(best) => Ok(best.objective().clone()),
        Err(SolveError::Infeasible(_)) => Err("infeasible"),
        Err(SolveError::Unbounded(_)) => Err("unbounded"),
        Err(error) => panic!("{error}"),
    }
}

fn guided(model: &Model) -> Result<Rational, &'static str> {
    verdict(model.solve_observed(&Options::default(), &mut NoFractions))
}

fn in_fractions(model: &Model) -> Result<Rational, &'static str> {
    verdict(model.solve_with(&Options::default().method(Method::Bland)))
}

/// A fit to 2ˣ at runs of adjacent floats, whose margin must be at least `least`.
fn fit(points: usize, degree: usize, least: f64) -> Model {
    let input = |i: usize| {
        f64::from_bits((((i / 3) as f64 + 0.3) / points as f64).to_bits() + i as u64 % 3)
    };
    let xs: Vec<f64> = (0..points).map(input).collect();
    let lp = lp! {
        param xs as binary, least as binary;
        free c[k in 0..=degree], margin;
        max margin;
        margin >= least;
        sum(x^k * c[k] for k in 0..=degree) - margin >= {x.exp2().next_down()} for x in xs;
        sum(x^k * c[k] for k in 0..=degree) + margin <= {x.exp2().next_up()} for x in xs;
    };
    lp.into()
}

#[test]
fn hilbert_s_systems_end_in_each_of_the_three_ways() {
    let n = 16;
    let model = |most: f64, slope: i32| -> Model {
        let lp = lp! {
            param most, slope, n;
            var x[j in 0..n];
            free t;
            max x[n - 1] + slope * t;
            x[j] <= most for j in 0..n;
            sum((x[j] - 1) / (i + j + 1) for j in 0..n) + t / (i + n + 1) == 0 for i in 0..n - 2;
        };
        lp.into()
    };
    for (most, slope) in [(2.0, 0), (1.5, 1), (0.5, -1), (0.5, 0), (f64::INFINITY, -1)] {
        assert_eq!(
            guided(&model(most, slope)),
            in_fractions(&model(most, slope)),
            "{most}, {slope}"
        );
    }
    let square = |least: i32| -> Model {
        let lp = lp! {
            param least, n;
            free x[j in 0..=n];
            max x[n];
            x[n] >= least;
            sum((x[j] - 1) / (i + j + 1) for j in 0..=n) == 0 for i in 0..n + usize::from(least > 0);
        };
        lp.into()
    };
    assert_eq!(
        [0, 1, 2].map(|least| guided(&square(least))),
        [Err("unbounded"), Ok(ratio(1, 1)), Err("infeasible")]
    );
}

#[test]
fn a_tall_fit_has_the_optimum_of_all_its_rows() {
    for (points, degree, least) in [(36, 2, -1.0), (45, 3, -1.0), (45, 3, 0.0)] {
        let model = fit(points, degree, least);
        assert_eq!(guided(&model), in_fractions(&model), "{points}, {degree}, {least}");
    }
}

/// Each row's room is below what `f64` resolves, so the filter must move its anchor.
#[test]
fn a_fit_to_the_last_bit_takes_few_pivots() {
    let best = fit(1500, 11, -1.0).solve_observed(&Options::default(), &mut NoFractions).unwrap();
    assert!(best.objective() > &ratio(0, 1) && best.objective() < &ratio(1, 1 << 52));
    assert!(best.statistics().pivots < 1000, "{:?}", best.statistics());
}

#[test]
fn one_row_in_many_stops_a_ray_however_far_out() {
    for (power, is_stopped) in [(70, true), (900, true), (70, false)] {
        let lp = lp! {
            param power;
            max x;
            x + i * y / 3^50 >= -1 for i in 0..100;
            x <= 2^power if is_stopped;
            y <= i for i in 1..100;
        };
        let expected = if is_stopped { Ok(ratio(2, 1).pow(power)) } else { Err("unbounded") };
        assert_eq!(guided(&lp), expected);
    }
}

#[test]
fn a_warm_start_after_new_rows_takes_no_more_pivots_than_a_cold_one() {
    for points in [24, 90] {
        let mut model = fit(points, 7, -1.0);
        let first = model.solve().unwrap();
        let columns: Vec<Variable> = model.variables().collect();
        for i in 0..20 {
            let x = 0.011 + f64::from(i) / 70.0;
            let exact = |float: f64| Rational::from_float(float).unwrap();
            let value: Expr = columns[..8].iter().zip(0..).map(|(&c, k)| exact(x).pow(k) * c).sum();
            model.add_constraint("", (value - columns[8]).geq(exact(x.exp2())));
        }
        let (warm, cold) = (model.solve_from(&first).unwrap(), model.solve().unwrap());
        assert_eq!(warm.objective(), cold.objective());
        assert!(warm.statistics().pivots <= cold.statistics().pivots, "{points}");
    }
}
