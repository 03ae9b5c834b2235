//! Literal statements, as constant data: thousands of calls would be slow to compile.

use exact_lp_model::arithmetic::{Number, Terms};
use exact_lp_model::building::{Function, Limits, Mark};
use proc_macro2::{Ident, Literal, Span, TokenStream};

use super::{Expander, own};
use crate::program::{Action, End, Statement};
use crate::syntax::Table;
use crate::table::{Numeric, Shape};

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

/// A table as a Rust value.
pub fn table(contents: &Table<Number>, shape: &Shape) -> TokenStream {
    let parts = |parts: &[Table<Number>]| {
        Vec::from_iter(parts.iter().enumerate().map(|(at, part)| table(part, shape.part(at))))
    };
    let number = match contents {
        Table::List(entries) => {
            let entries = parts(entries);
            let is_ragged = matches!(shape, Shape::List(_, None));
            return if is_ragged {
                own!(__lp::Vec::from([#(#entries),*]))
            } else {
                own!([#(#entries),*])
            };
        }
        Table::Tuple(entries) => {
            let entries = parts(entries);
            return own!((#(#entries,)*));
        }
        Table::Text(text) => return own!(#text),
        Table::Truth(truth) => return own!(#truth),
        Table::Number(number) => number,
    };
    let literal = match (shape, number.words()) {
        (Shape::Number(Numeric::Small), Some((whole, _))) => Literal::i64_unsuffixed(whole),
        (Shape::Number(Numeric::Long), Some((whole, _))) => Literal::i64_suffixed(whole),
        (Shape::Number(Numeric::Float), _) => Literal::f64_suffixed(number.to_f64()),
        _ => {
            let number = constant(number);
            return own!(#number.rational());
        }
    };
    own!(#literal)
}

/// The path of a variant that has no fields.
fn variant(of: &str, variant: impl std::fmt::Debug) -> TokenStream {
    let [of, variant] =
        [of, &format!("{variant:?}")].map(|name| Ident::new(name, Span::mixed_site()));
    own!(__lp::#of::#variant)
}

pub fn mark(mark: Mark) -> TokenStream {
    variant("Mark", mark)
}

pub fn function(function: Function) -> TokenStream {
    variant("Function", function)
}

pub fn infinity(negative: bool) -> TokenStream {
    own!(__lp::Infinite(#negative))
}

/// The limits, with this code for each end.
pub fn limits(limits: &Limits<End>, end: impl Fn(&End) -> TokenStream) -> TokenStream {
    match limits.map(end) {
        Limits::AtMost(upper) => own!(__lp::Limits::AtMost(#upper)),
        Limits::AtLeast(lower) => own!(__lp::Limits::AtLeast(#lower)),
        Limits::Equal(both) => own!(__lp::Limits::Equal(#both)),
        Limits::Between(lower, upper) => own!(__lp::Limits::Between(#lower, #upper)),
    }
}

fn literal_end(end: &End) -> TokenStream {
    match end {
        End::Infinite { negative } => infinity(*negative),
        End::Finite(linear) => constant(&linear.constant),
    }
}

impl Expander<'_, '_> {
    pub(super) fn slot(&self, variable: usize) -> Literal {
        Literal::usize_suffixed(self.slots[variable])
    }

    pub(super) fn terms(&self, terms: &Terms) -> TokenStream {
        let mut flat = Vec::new();
        for (variable, coefficient) in terms {
            let Some((whole, 1)) = coefficient.words() else {
                let slots = terms.iter().map(|term| self.slot(term.0));
                let coefficients = terms.iter().map(|term| constant(&term.1));
                return own!(__lp::Terms::General(&[#((#slots, #coefficients)),*]));
            };
            flat.extend([self.slots[*variable] as i64, whole].map(Literal::i64_suffixed));
        }
        own!(__lp::Terms::Whole(&[#(#flat),*]))
    }

    pub(super) fn push_steps(&mut self, statement: &Statement) {
        match &statement.action {
            Action::Objective { maximize, expr, .. } => {
                let (terms, constant) = (self.terms(&expr.terms), constant(&expr.constant));
                self.steps.push(own!(__lp::Step::Objective(#maximize, #terms, #constant)));
            }
            Action::Chain(_) | Action::Logic(_) | Action::Define(..) => {
                unreachable!("these are not literal")
            }
            Action::Row((body, ends)) => {
                let label = statement.label.as_ref().map_or("", |label| &label.text);
                let (terms, constant) = (self.terms(&body.terms), constant(&body.constant));
                let (number, ends) = (statement.number, limits(ends, literal_end));
                self.steps.push(own!(__lp::Step::Row(#number, #label, #terms, #constant, #ends)));
            }
            Action::Bound(targets, ends) => {
                let ends = limits(ends, literal_end);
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
