//! Logic that has no big M: branching on its cases.
//!
//! The model is solved without its disjunctions. If that optimum is in no case of one, each case is a
//! model of its own, with the case's bounds, and so on down. The proofs of the leaves are the tree's.
//! An unbounded model says nothing until its ray stays within a case of every disjunction.

use exact_lp_model::Model;
use exact_lp_model::arithmetic::{Number, Vector};
use exact_lp_model::building::Builder;
use exact_lp_model::contents::{Case, LinearModel, Raw, Stated};
use exact_lp_model::proving::{Cases, Node, Proof};

use crate::control::{Control, Reserve};
use crate::integer::{memory_limit, stopped};
use crate::prove::propose;
use crate::{Limit, SolveError, Stage};

/// About what a node of a proof takes in memory, and each of its steps or multipliers.
const BYTES_PER_ITEM: usize = 150;

/// What is known of a part of the model.
enum Part {
    Leaf(Vec<Node>),
    /// Without its disjunctions it is unbounded, so it has no proof until it is split.
    Endless,
    /// A disjunction, and the parts that its cases are.
    Split(usize, Vec<usize>),
}

/// A part that may have to be split.
struct Open {
    part: usize,
    model: Model,
    /// The best objective that it can have, unless it is endless.
    bound: Option<Number>,
    disjunction: usize,
}

struct Search<'a> {
    data: &'a LinearModel,
    step: Number,
    parts: Vec<Part>,
    /// The proof of the first part, which bounds them all.
    root: Option<Vec<Node>>,
    /// The next is last, so that the search goes deep and finds a point soon.
    open: Vec<Open>,
    best: Option<(Number, Vector)>,
    unbounded: Option<Proof>,
    bytes: usize,
}

pub fn solve(model: &Model, control: &mut Control) -> Result<Proof, SolveError> {
    let data = model.raw();
    let (parts, open) = (Vec::new(), Vec::new());
    let mut search = Search {
        data,
        step: data.objective_step(),
        parts,
        open,
        root: None,
        best: None,
        unbounded: None,
        bytes: 0,
    };
    let mut whole = model.lowered();
    Builder::new(&mut whole).drop_disjunctions();
    control.enter(Stage::Branching);
    let alarm = control.keep_time_for_checking(Reserve::Usual);
    let was_auxiliary = std::mem::replace(&mut control.is_auxiliary, true);
    let outcome = search.run(whole, control);
    (control.alarm, control.is_auxiliary) = (alarm, was_auxiliary);

    let (nodes, best) = (search.nodes(), search.best.map(|best| best.1));
    match (outcome, search.unbounded, nodes) {
        (Err(SolveError::Stopped(at)), _, nodes) => {
            // A cancelled search does not wait for the check of more than its root.
            let nodes = if at.limit == Limit::Cancelled { search.root } else { nodes };
            Err(stopped(model, at.limit, best, nodes, None, control)
                .unwrap_or_else(SolveError::Rejected))
        }
        (Err(other), ..) => Err(other),
        (Ok(()), Some(unbounded), _) => Ok(unbounded),
        (Ok(()), None, nodes) => Ok(match &nodes.expect("each endless part is split")[..] {
            [Node::Empty(farkas)] => Proof::Infeasible((**farkas).clone()),
            nodes => Proof::Integer { best, cases: Cases::Tree(nodes.to_vec()) },
        }),
    }
}

/// The disjunction whose nearest case is furthest from a point, if it is in no case of some.
fn most_broken(data: &LinearModel, point: &Vector) -> Option<usize> {
    let distance = |case: &Case| {
        case.iter().fold(Number::ZERO, |sum, (column, bounds)| {
            let value = &point.scaled[*column];
            let end = bounds.violated(value, &point.scale).and_then(|side| bounds.side(side));
            end.map_or(sum.clone(), |end| sum + (value - end * &point.scale).abs())
        })
    };
    let distances = data
        .disjunctions()
        .iter()
        .map(|cases| cases.iter().map(distance).min().unwrap_or(Number::ONE));
    let broken = distances.enumerate().filter(|pair| pair.1.is_positive());
    broken.reduce(|a, b| if b.1 > a.1 { b } else { a }).map(|pair| pair.0)
}

impl Search<'_> {
    fn run(&mut self, whole: Model, control: &mut Control) -> Result<(), SolveError> {
        self.add(whole, control)?;
        while let Some(Open { part, model, bound, disjunction }) =
            self.open.pop().filter(|_| self.unbounded.is_none())
        {
            if bound.is_some_and(|bound| !self.has_room(&bound)) {
                continue;
            } else if self.bytes > memory_limit(control.options) {
                return Err(Limit::Memory.into());
            }
            let (waiting, mut parts) = (self.open.len(), Vec::new());
            for case in &self.data.disjunctions()[disjunction] {
                let mut narrowed = model.clone();
                let mut builder = Builder::new(&mut narrowed);
                for (column, bounds) in case {
                    let (variable, mut both) = (builder.data().variable(*column), bounds.clone());
                    both.intersect(builder.data().columns()[*column].bounds.clone());
                    builder
                        .set_bounds(variable.into(), &both.into())
                        .expect("finite bounds of its own variable");
                }
                control.node()?;
                parts.push(self.add(narrowed, control)?);
            }
            self.parts[part] = Part::Split(disjunction, parts);
            let rank = |open: &Open| {
                open.bound.as_ref().map(|bound| bound.negated_if(self.data.maximizes()))
            };
            self.open[waiting..].sort_by_cached_key(|open| std::cmp::Reverse(rank(open)));
        }
        Ok(())
    }

    fn has_room(&self, bound: &Number) -> bool {
        self.best.as_ref().is_none_or(|best| self.data.improves(bound, &best.0, &self.step))
    }

    /// Solves a part without its disjunctions, and gives its number.
    fn add(&mut self, model: Model, control: &mut Control) -> Result<usize, SolveError> {
        let (part, (proof, basis)) = (self.parts.len(), propose(&model, control)?);
        control.warm = basis.or(control.warm.take());
        let (point, nodes) = match proof {
            Proof::Optimal { point, duals } => (Some(point), vec![Node::Bound(duals.into())]),
            Proof::Infeasible(farkas) => (None, vec![Node::Empty(farkas.into())]),
            Proof::Integer { best, cases: Cases::Tree(nodes) } => (best, nodes),
            Proof::Integer { best, cases: Cases::Derived(derivation) } => {
                let bound = best.as_ref().map(|best| self.data.objective_at(best));
                (best, vec![Node::Derived { bound, steps: derivation.steps.into() }])
            }
            Proof::Ranked(_) => unreachable!("the model of one rank has no others"),
            Proof::Unbounded { point, ray } => {
                match self.data.unmet(&point, Some(&ray)) {
                    Some(disjunction) => {
                        self.open.push(Open { part, model, bound: None, disjunction })
                    }
                    None => self.unbounded = Some(Proof::Unbounded { point, ray }),
                }
                self.parts.push(Part::Endless);
                return Ok(part);
            }
        };
        let items = |node: &Node| match node {
            Node::Bound(y) | Node::Empty(y) => 1 + y.scaled.len(),
            Node::Derived { steps, .. } => 1 + steps.len(),
            _ => 1,
        };
        self.bytes += BYTES_PER_ITEM * nodes.iter().map(items).sum::<usize>();
        if part == 0 {
            self.root = Some(nodes.clone());
        }
        self.parts.push(Part::Leaf(nodes));
        let found = point.map(|point| (self.data.objective_at(&point), point));
        if let Some((value, _)) = found.as_ref().filter(|_| part == 0) {
            control.show_bound(self.data, value, true);
        }
        if let Some((value, point)) = found.filter(|found| self.has_room(&found.0)) {
            match most_broken(self.data, &point) {
                Some(disjunction) => {
                    self.open.push(Open { part, model, bound: Some(value), disjunction })
                }
                None => {
                    control.show_point(&point);
                    self.best = Some((value, point));
                }
            }
        }
        Ok(part)
    }

    /// The tree in preorder, unless a part of it has no proof.
    fn nodes(&self) -> Option<Vec<Node>> {
        let (mut nodes, mut stack) = (Vec::new(), vec![0]);
        while let Some(part) = stack.pop() {
            match self.parts.get(part)? {
                Part::Leaf(proof) => nodes.extend_from_slice(proof),
                Part::Endless => return None,
                Part::Split(disjunction, parts) => {
                    nodes.push(Node::Cases(*disjunction));
                    stack.extend(parts.iter().rev());
                }
            }
        }
        Some(nodes)
    }
}
