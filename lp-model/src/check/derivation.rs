//! The proof of a branch-and-cut search: steps that each follow from the model and from earlier
//! steps. Nothing here is trusted until checked.
//!
//! All steps speak of the integer points that are better than a *cutoff*. The last says that there
//! are none.

use crate::model::Side;
use crate::number::{Number, Terms, Vector};

/// The inequality `terms · x <= most`, or with `<` if it is strict.
#[derive(Debug, Clone, Default)]
pub struct Inequality {
    /// Its left-hand side.
    pub terms: Terms,
    /// Its right-hand side.
    pub most: Number,
    /// Whether the two sides must differ.
    pub strict: bool,
}

/// A bound on one variable.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Bound {
    /// The variable.
    pub column: usize,
    /// Which of its bounds this is.
    pub side: Side,
    /// Where it lies.
    pub value: Number,
    /// Whether the variable stays short of it.
    pub strict: bool,
}

/// Something that a step may use.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Premise {
    /// That the objective is better than the cutoff.
    Cutoff,
    /// One side of a row of the model, or after those of the equation of a [`Step::Define`].
    Row(u32, Side),
    /// What an earlier step has shown.
    Step(u32),
    /// The opposite of the row that this step is to show.
    Denial,
    /// The case of a split that is being argued.
    Case,
}

/// Premises, each with a positive multiplier.
pub type Weights = Vec<(Premise, Number)>;

/// The way to a contradiction.
#[derive(Debug, Clone, Default)]
pub struct Argument {
    /// These tighten the variables' bounds, one after another.
    pub tighten: Vec<Premise>,
    /// If the bounds have not crossed by then, no point within them meets this sum.
    pub add: Weights,
}

/// A split on a whole combination of integer variables.
#[derive(Debug, Clone)]
pub struct Split {
    /// The combination.
    pub terms: Terms,
    /// Its upper bound in the first case.
    pub at_most: Number,
    /// Its lower bound in the second case.
    pub at_least: Number,
    /// The contradiction in each case.
    pub cases: [Argument; 2],
}

/// The variables that it moves, in order, each with its image.
pub type Permutation = Vec<(usize, usize)>;

/// One step of a derivation.
#[derive(Debug, Clone)]
pub enum Step {
    /// A new integer variable that equals this whole combination of others.
    Define(Terms),
    /// The row that these add up to.
    Sum(Weights),
    /// Bounds that hold from here on, since these premises tighten that far.
    Bounds(Vec<Bound>, Vec<Premise>),
    /// Bounds that never hold together, since assuming them leads to a contradiction.
    Never(Vec<Bound>, Argument),
    /// A row whose left side is whole, so that to break it is to pass it by 1, which cannot be.
    Round(Inequality, Argument),
    /// A row that cannot be broken in either case of a split.
    Split(Inequality, Box<Split>),
    /// A permutation of the model's variables that maps the model onto itself.
    Symmetry(Permutation),
    /// Bounds that never hold together, since the symmetry of the second step maps to them the bounds
    /// of the first, which never do.
    Image(Vec<Bound>, [u32; 2]),
}

impl Step {
    /// The bounds that never hold together, if that is what it shows.
    pub fn nogood(&self) -> Option<&[Bound]> {
        if let Self::Never(bounds, _) | Self::Image(bounds, _) = self { Some(bounds) } else { None }
    }
}

/// A whole proof.
#[derive(Debug, Clone, Default)]
pub struct Derivation {
    /// The steps, in order.
    pub steps: Vec<Step>,
    /// Where no integer point exists, a point of the relaxation: whole numbers are to blame.
    pub relaxed_point: Option<Vector>,
}

impl Derivation {
    /// Whether a step of it is a symmetry.
    pub fn has_symmetry(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Symmetry(_)))
    }
}
