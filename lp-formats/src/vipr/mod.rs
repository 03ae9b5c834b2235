//! Proofs in VIPR 1.0 (Cheung, Gleixner and Steffy), for other checkers to read.
//!
//! VIPR has sums, rounding, and splits on whole combinations, but no propagation and no strict
//! inequality. So each bound that an argument needs gets a line of its own, and a strict premise is
//! left out of the sums that use it: what would have been a contradiction is then its opposite.

mod bounds;
mod check;
mod lines;
mod steps;
mod tree;

use std::fmt::Write;

use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::contents::{LinearModel, Raw};
use exact_lp_model::proving::{Cases, Certifier, Node, Proof};
use exact_lp_model::{Answer, Model};

use crate::WriteError;
pub use check::{Completion, ViprError, ViprProof, check_vipr, is_vipr};
use lines::{Lines, vector_text};

/// The proof of an optimum, or that a model is infeasible, as a VIPR file.
///
/// # Errors
/// If the model is unbounded, or the proof uses a symmetry, which the format cannot say. A solve
/// with the option `for_vipr` uses none.
pub fn write_vipr(answer: &Answer) -> Result<String, WriteError> {
    let (data, leaf) = (answer.model().raw(), |node: Node| Cases::Tree(vec![node]));
    let (best, cases) = match Certifier::proof_of(answer) {
        Proof::Optimal { point, duals } => (Some(point), leaf(Node::Bound(duals.into()))),
        Proof::Infeasible(farkas) => (None, leaf(Node::Empty(farkas.into()))),
        Proof::Integer { best, cases } => (best, cases),
        Proof::Ranked(_) => unreachable!("an answer gives the proof of one rank"),
        Proof::Unbounded { .. } => {
            return Err(WriteError::Unsupported(
                "VIPR cannot say that a model is unbounded".into(),
            ));
        }
    };
    let bound = best.as_ref().map(|best| data.objective_at(best));
    write_range(answer.model(), best.as_ref(), Some((bound.as_ref(), &cases)))
}

/// The file for a model's `best` point, and for cases that show no point to beat a bound, or without
/// a bound that there is none.
///
/// # Errors
/// If the model is invalid, or the cases have a step that VIPR has no way to say.
pub fn write_range(
    model: &Model,
    best: Option<&Vector>,
    proof: Option<(Option<&Number>, &Cases)>,
) -> Result<String, WriteError> {
    model.validate()?;
    let data = model.raw();
    if !data.disjunctions().is_empty() {
        return Err(WriteError::Unsupported("VIPR cannot say logic that has no big M: bound its variables, or save the answer as JSON".into()));
    }
    if !data.later_ranks().is_empty() {
        return Err(WriteError::Unsupported(
            "VIPR cannot say ranked objectives: save the answer as JSON".into(),
        ));
    }
    if matches!(proof, Some((_, Cases::Derived(derivation))) if derivation.has_symmetry()) {
        return Err(WriteError::Unsupported("this proof uses a symmetry of the model, which VIPR cannot say: solve with `Options::new().for_vipr()`, or save the answer as JSON".into()));
    }
    let mut lines = Lines::new(data);
    let (mut text, given) = (heading(data), lines.take_constraints());
    let without_constant = |value: &Number| value - data.constant();
    let mut ends = [
        proof.and_then(|proof| proof.0).map(without_constant),
        best.map(|best| without_constant(&data.objective_at(best))),
    ];
    if data.maximizes() {
        ends.reverse();
    }
    let end = |at: usize, none: &str| ends[at].as_ref().map_or(none.into(), Number::to_string);
    let claim = match proof {
        Some((None, _)) => "infeas".into(),
        _ => format!("range {} {}", end(0, "-inf"), end(1, "inf")),
    };
    _ = writeln!(text, "{given}RTP {claim}\nSOL {}", usize::from(best.is_some()));
    if let Some(best) = best {
        let values = best.values().into_iter().enumerate().filter(|pair| !pair.1.is_zero());
        _ = writeln!(text, "best {}", vector_text(&values.collect::<Vec<(usize, Number)>>()));
    }
    let written = match proof {
        Some((bound, Cases::Derived(derivation))) => {
            steps::write(data, bound, &derivation.steps, &mut lines)
        }
        Some((bound, Cases::Tree(nodes))) => tree::steps(data, bound, nodes)
            .and_then(|tree| steps::write(data, bound, &tree, &mut lines)),
        None => Some(()),
    };
    written.ok_or_else(|| {
        WriteError::Unsupported("this proof has a step that VIPR has no way to say".into())
    })?;
    Ok(lines.after(text))
}

fn heading(data: &LinearModel) -> String {
    let mut text = String::new();
    if !data.constant().is_zero() {
        _ = writeln!(text, "% The objective's constant, {}, is left out.", data.constant());
    }
    _ = writeln!(text, "VER 1.0\nVAR {}", data.columns().len());
    data.column_names().iter().for_each(|name| _ = writeln!(text, "{}", lines::word(name)));
    let integers: Vec<String> = (0..data.columns().len())
        .filter(|&j| data.columns()[j].integer)
        .map(|j| j.to_string())
        .collect();
    let (sense, costs) =
        (if data.maximizes() { "max" } else { "min" }, vector_text(&data.objective_terms()));
    _ = writeln!(text, "INT {}\n{}\nOBJ {sense}\n{costs}", integers.len(), integers.join(" "));
    text
}
