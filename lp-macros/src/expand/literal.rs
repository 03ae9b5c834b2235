//! Literal statements, as constant data.

use exact_lp_model::internal::{Interval, Mark, Number, Terms};
use proc_macro2::{Literal, TokenStream};

use super::{Expander, option, own};
use crate::program::{Action, Statement};

pub fn constant(number: &Number) -> TokenStream {
    if let Some((top, bottom)) = number.words() {
        let (top, bottom) = (Literal::i64_suffixed(top), Literal::u64_suffixed(bottom));
        return own!(__lp::Small(#top, #bottom));
    }
    let (top, bottom) = number.parts();
    let (top, bottom) =
        (Literal::byte_string(&top.to_le_bytes()), Literal::byte_string(&bottom.to_le_bytes()));
    own!(__lp::Big(#top, #bottom))
}

pub fn mark(mark: Mark) -> TokenStream {
    match mark {
        Mark::Free => own!(__lp::Mark::Free),
        Mark::Integer => own!(__lp::Mark::Integer),
        Mark::Binary => own!(__lp::Mark::Binary),
    }
}

fn ends(bounds: &Interval) -> TokenStream {
    let [lower, upper] =
        [&bounds.lower, &bounds.upper].map(|end| option(end.as_ref().map(constant)));
    own!(#lower, #upper)
}

impl Expander<'_, '_> {
    pub(super) fn slot(&self, variable: usize) -> Literal {
        Literal::usize_suffixed(self.slots[variable])
    }

    pub(super) fn terms(&self, terms: &Terms) -> TokenStream {
        let slots = terms.iter().map(|term| self.slot(term.0));
        let coefficients = terms.iter().map(|term| constant(&term.1));
        own!(&[#((#slots, #coefficients)),*])
    }

    pub(super) fn push_steps(&mut self, statement: &Statement) {
        match &statement.action {
            Action::Objective { maximize, expr } => {
                let (terms, constant) = (self.terms(&expr.terms), constant(&expr.constant));
                self.steps.push(own!(__lp::Step::Objective(#maximize, #terms, #constant)));
            }
            Action::Row(body, limits) => {
                let label = statement.label.as_ref().map_or("", |label| &label.text);
                let (terms, ends) = (self.terms(&body.terms), ends(&limits.known(&body.constant)));
                self.steps.push(own!(__lp::Step::Row(#label, #terms, #ends)));
            }
            Action::Bound(targets, limits) => {
                let ends = ends(&limits.known(&Number::ZERO));
                for target in targets {
                    let slot = self.slot(target.variable);
                    self.steps.push(own!(__lp::Step::Bound(#slot, #ends)));
                }
            }
            Action::Mark(target, kind) => {
                let (slot, mark) = (self.slot(target.variable), mark(*kind));
                self.steps.push(own!(__lp::Step::Mark(#slot, #mark)));
            }
        }
    }
}
