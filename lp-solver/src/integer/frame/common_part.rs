//! Where one of several choices must be made, what they all cost alike decides nothing.
//!
//! With `a + b = 1`, the sum `1700000000007 a + 1700000000009 b` is `2 b` and a constant.

use exact_lp_model::Side;
use exact_lp_model::arithmetic::{Number, Terms, collect_terms};
use exact_lp_model::contents::LinearModel;
use exact_lp_model::proving::{Inequality, Premise, Weights};

/// A smaller coefficient leaves floating point enough digits for the differences.
const LARGE: f64 = 1e6;
/// The part is common if it is so many times what the choices differ by.
const DOMINANCE: i64 = 100;

fn is_large(number: &Number) -> bool {
    number.to_f64().abs() >= LARGE
}

/// Each premise that has common parts, with the multiples of equations that take them out.
pub fn reductions(data: &LinearModel) -> impl Iterator<Item = (Premise, Weights)> {
    let has_large = |row: usize| data.rows()[row].terms.iter().any(|term| is_large(&term.1));
    let mut large = Vec::new();
    for row in (0..data.rows().len()).filter(|&row| has_large(row)) {
        for side in [Side::Lower, Side::Upper] {
            large.extend(data.inequality(row, side).map(|it| (Premise::Row(row as u32, side), it)));
        }
    }
    if data.columns().iter().any(|column| is_large(&column.cost)) {
        large.push((Premise::Cutoff, data.cutoff(data.constant())));
    }
    // Each equation is listed under its first variable.
    let mut equations = vec![Vec::new(); if large.is_empty() { 0 } else { data.columns().len() }];
    for (number, row) in data.rows().iter().enumerate().filter(|_| !large.is_empty()) {
        if row.bounds.is_point() && row.terms.len() > 1 && !has_large(number) {
            let equation = data.inequality(number, Side::Upper);
            equations[row.terms[0].0].extend(equation.map(|it| (number as u32, it.terms)));
        }
    }
    large.into_iter().filter_map(move |(premise, Inequality { mut terms, .. })| {
        let mut weights = Weights::new();
        for at in 0..terms.len() {
            for (row, equation) in &equations[terms[at].0] {
                let Some(part) = take_common_part(&mut terms, equation) else { continue };
                let side = if part.is_positive() { Side::Lower } else { Side::Upper };
                weights.push((Premise::Row(*row, side), part.abs()));
            }
        }
        (!weights.is_empty()).then_some((premise, weights))
    })
}

/// If `terms` hold nearly a large multiple of the equation's, takes that out, and gives the factor.
fn take_common_part(terms: &mut Terms, equation: &Terms) -> Option<Number> {
    let place = |term: &(usize, Number)| terms.binary_search_by_key(&term.0, |own| own.0).ok();
    let places: Vec<usize> = equation.iter().map(place).collect::<Option<_>>()?;
    let ratios =
        Vec::from_iter(places.iter().zip(equation).map(|(&at, own)| &terms[at].1 / &own.1));
    let (least, most) = (ratios.iter().min()?, ratios.iter().max()?);
    let part = if least.is_negative() { -(-most).floor() } else { least.floor() };
    (is_large(&part) && (most - least) * Number::from(DOMINANCE) < part.abs()).then(|| {
        places
            .iter()
            .zip(equation)
            .for_each(|(&at, own)| terms[at].1 = &terms[at].1 - &part * &own.1);
        part
    })
}

/// Adds these multiples of the model's rows to `row`.
pub fn add(data: &LinearModel, row: &mut Inequality, weights: &Weights) {
    for (premise, weight) in weights {
        if let Premise::Row(number, side) = *premise
            && let Some(other) = data.inequality(number as usize, side)
        {
            row.terms.extend(other.terms.iter().map(|(column, a)| (*column, a * weight)));
            row.most += &(other.most * weight);
        }
    }
    collect_terms(&mut row.terms);
}
