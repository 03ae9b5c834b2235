//! Writes a model out as the data that `exact-lp-const` decides.

use std::collections::HashMap;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::building::Form;
use exact_lp_model::contents::Stated;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::flatten::{Condition, Flat, Flattener, Sum};
use super::numbers::{Numbers, Step, Symbol};
use crate::eval::symbolic::{Question, Symbolic};
use crate::program::Reach;

type Terms = Vec<(usize, Symbol)>;

struct Writer {
    numbers: Numbers,
    is_whole: Vec<bool>,
    /// The first is the objective's, which nothing else shares.
    rows: Vec<Terms>,
    positions: HashMap<Terms, usize>,
    nodes: Vec<TokenStream>,
}

fn terms_code(terms: impl IntoIterator<Item = (usize, Symbol)>) -> TokenStream {
    let terms = terms.into_iter().map(|(column, a)| quote!((#column, #a)));
    quote!(&[#(#terms),*])
}

pub fn wide(number: &Number) -> Option<[Literal; 2]> {
    let (top, bottom) = number.parts();
    Some([i128::try_from(&*top).ok()?, i128::try_from(&*bottom).ok()?].map(Literal::i128_suffixed))
}

impl Writer {
    fn formula(&mut self, condition: Condition) {
        let (at, is_all) = (self.nodes.len(), matches!(condition, Condition::All(_)));
        match condition {
            Condition::Bound { sum, is_upper, is_strict } => self.bound(sum, is_upper, is_strict),
            Condition::All(parts) | Condition::Any(parts) => {
                self.nodes.push(TokenStream::new());
                self.parts(parts, is_all);
                let end = self.nodes.len();
                self.nodes[at] = if is_all {
                    quote!(__lp::Node::All(#end))
                } else {
                    quote!(__lp::Node::Any(#end))
                };
            }
        }
    }

    fn parts(&mut self, parts: Vec<Condition>, is_all: bool) {
        for part in parts {
            match (part, is_all) {
                (Condition::All(inner), true) | (Condition::Any(inner), false) => {
                    self.parts(inner, is_all)
                }
                (Condition::All(inner) | Condition::Any(inner), _) if inner.len() == 1 => {
                    self.parts(inner, is_all)
                }
                (part, _) => self.formula(part),
            }
        }
    }

    /// A sum and its known multiples share a row, and a column alone needs none.
    fn bound(&mut self, sum: Sum, is_upper: bool, is_strict: bool) {
        let first =
            sum.terms.values().find_map(|&a| self.numbers.known(a)).cloned().unwrap_or(Number::ONE);
        let [factor, negated] =
            [first.reciprocal(), -first.reciprocal()].map(|it| self.numbers.number(it));
        let terms = Vec::from_iter(
            sum.terms.iter().map(|(&j, &a)| (j, self.numbers.step(Step::Multiply(factor, a)))),
        );
        let end = self.numbers.step(Step::Multiply(negated, sum.constant));
        let is_one = |a: Symbol| self.numbers.known(a).is_some_and(Number::is_one);
        let variable = match terms[..] {
            [(column, a)]
                if is_one(a)
                    && (self.is_whole[column]
                        || self.numbers.known(end).is_some_and(Number::is_integer)) =>
            {
                column
            }
            _ => *self.positions.entry(terms).or_insert_with_key(|terms| {
                self.rows.push(terms.clone());
                self.is_whole.len() + self.rows.len() - 1
            }),
        };
        let is_upper = is_upper == first.is_positive();
        self.nodes.push(quote!(__lp::Node::Bound(#variable, #end, #is_upper, #is_strict)));
    }

    fn steps(&self) -> Flat<Vec<TokenStream>> {
        let code = |step: &Step| {
            Ok(match step {
                Step::Number(number) => {
                    let [top, bottom] =
                        wide(number).ok_or("a number of more than 128 bits cannot be decided")?;
                    quote!(Number(#top, #bottom))
                }
                Step::Constant(position) => quote!(Constant(#position)),
                Step::Add(a, b) => quote!(Add(#a, #b)),
                Step::Multiply(a, b) => quote!(Multiply(#a, #b)),
                Step::Power(a, b) => quote!(Power(#a, #b)),
                Step::Max(a, b) => quote!(Max(#a, #b)),
                Step::Floor(a) => quote!(Floor(#a)),
            })
        };
        self.numbers.steps.iter().map(code).collect()
    }
}

/// A constant `__PROBLEM`.
pub fn write(model: &Symbolic) -> Flat<TokenStream> {
    let (mut flattener, columns) = (Flattener::new(model), model.columns.stated());
    // They must outlive the flattener, which knows calls by their addresses.
    let bounds = columns
        .columns()
        .iter()
        .enumerate()
        .map(|(j, it)| Form::from(columns.variable(j)).within(it.bounds.clone().into()));
    let bounds = Vec::from_iter(bounds);
    let mut own: Vec<Condition> = bounds
        .iter()
        .chain(&model.formulas)
        .map(|it| flattener.condition(it, true))
        .collect::<Flat<_>>()?;
    let (maximizes, objective) = (model.objective.0, flattener.sum(&model.objective.1)?);
    let (least, factor) = (
        flattener.negated_if(&objective, maximizes),
        flattener.numbers.number(Number::ONE.negated_if(maximizes)),
    );
    let mut asked = Vec::new();
    for (_, _, question) in &model.questions {
        asked.push(match question {
            Question::Claim(_, formula, _, sides) => {
                let denial = flattener.condition(formula, false)?;
                flattener.may_define = false;
                let sides = Vec::from_iter(sides.iter().filter_map(|(text, side)| {
                    let Sum { terms, constant } = flattener.sum(side).ok()?;
                    let terms = terms_code(terms);
                    Some(quote!((#text, #terms, #constant)))
                }));
                flattener.may_define = true;
                (Some(denial), quote!(&[#(#sides),*]))
            }
            Question::Optimal(Some(value)) => {
                let value = flattener.sum(value)?.constant;
                (None, quote!(Optimal(::core::option::Option::Some(#value))))
            }
            Question::Optimal(None) => (None, quote!(Optimal(::core::option::Option::None))),
            Question::Infeasible => (None, quote!(Infeasible)),
        });
    }
    own.append(&mut flattener.definitions);
    let (is_whole, rows) = (
        flattener.columns.iter().map(|column| column.0).collect(),
        vec![Vec::from_iter(least.terms)],
    );
    let mut writer = Writer {
        numbers: flattener.numbers,
        is_whole,
        rows,
        positions: HashMap::new(),
        nodes: Vec::new(),
    };
    writer.formula(Condition::All(own));
    let questions = model.questions.iter().zip(asked).map(|((_, _, question), asked)| {
        match (question, asked) {
            (Question::Claim(reach, _, text, _), (Some(denial), sides)) => {
                let (is_of_optima, node) = (*reach == Reach::Optimal, writer.nodes.len());
                writer.formula(denial);
                quote!(Claim(#is_of_optima, #node, #text, #sides))
            }
            (_, (_, code)) => code,
        }
    });
    let (questions, steps, constant) =
        (Vec::from_iter(questions), writer.steps()?, objective.constant);
    let Writer { is_whole, rows, nodes, .. } = writer;
    let sizes = [steps.len(), is_whole.len(), rows.len(), is_whole.len() + rows.len(), nodes.len()];
    let (names, rows) = (columns.column_names().iter(), rows.into_iter().map(terms_code));
    Ok(quote! {
        const __PROBLEM: __lp::Problem<#(#sizes),*> = __lp::Problem {
            steps: &[#(__lp::Step::#steps),*],
            names: &[#(#names),*],
            is_whole: [#(#is_whole),*],
            rows: &[#(#rows),*],
            objective: (#factor, #constant),
            nodes: &[#(#nodes),*],
            questions: &[#(__lp::Question::#questions),*],
        };
    })
}
