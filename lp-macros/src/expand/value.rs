//! Expressions without variables, as code that gives their exact `Value`.

use exact_lp_model::arithmetic::Number;
use proc_macro2::TokenStream;

use super::data::borrowed;
use super::literal::{self, constant};
use super::{Expander, code, own};
use crate::program::{Linear, Meaning, Part};

/// `number` times the `__factor` in scope, if there is one, times `value`, if there is one.
pub fn scaled(number: &Number, has_factor: bool, value: Option<TokenStream>) -> TokenStream {
    let literal = constant(number);
    let literal = (!number.is_one()).then(|| own!(#literal.value()));
    let product = literal.into_iter().chain(value).reduce(|left, right| own!(#left.times(&#right)));
    match (product, has_factor) {
        (Some(product), true) => own!(#product.times(&__factor)),
        (Some(product), false) => product,
        (None, true) => own!(__factor.clone()),
        (None, false) => own!(__lp::ONE),
    }
}

/// Values joined by a method, in statements: a chain of calls would make rustc recurse.
fn combined(values: impl Iterator<Item = TokenStream>, method: &TokenStream) -> TokenStream {
    match &values.collect::<Vec<TokenStream>>()[..] {
        [first, rest @ ..] if !rest.is_empty() => own!(({
            let mut __total = #first;
            #(__total = __total.#method(&#rest);)*
            __total
        })),
        only => own!(#(#only)*),
    }
}

impl Expander<'_, '_> {
    pub(super) fn value(&self, linear: &Linear) -> TokenStream {
        let has_constant = !linear.constant.is_zero() || linear.parts.is_empty();
        let constant = has_constant.then(|| scaled(&linear.constant, false, None));
        let parts = linear
            .parts
            .iter()
            .map(|(number, part)| scaled(number, false, Some(self.part_value(part))));
        combined(constant.into_iter().chain(parts), &own!(plus))
    }

    pub(super) fn product(&self, factors: &[Linear]) -> TokenStream {
        combined(factors.iter().map(|factor| self.value(factor)), &own!(times))
    }

    pub(super) fn part_value(&self, part: &Part) -> TokenStream {
        let zero = own!(__lp::ZERO);
        match part {
            Part::Datum(datum, meaning) => {
                let value = self.with_place(
                    datum,
                    &|place| read(code!(datum.span=> &#place), datum.span, *meaning),
                    &zero,
                );
                own!((#value))
            }
            Part::Rust(expr, span, meaning) => {
                let value =
                    self.guarded(expr, &zero, |expr| read(borrowed(expr, *span), *span, *meaning));
                own!((#value))
            }
            Part::Product(factors, _) => self.product(factors),
            Part::Reciprocal(divisor) => {
                let divisor = self.value(divisor);
                own!(#divisor.reciprocal())
            }
            Part::Power(pair) => {
                let (base, exponent) = (self.value(&pair[0]), self.value(&pair[1]));
                own!(#base.power(&#exponent))
            }
            Part::Summation(summation) => {
                let term = self.value(&summation.body);
                let loops = self.rounds(summation, own!(__total = __total.plus(&#term);));
                own!(({ let mut __total = __lp::ZERO; #loops __total }))
            }
            Part::Call(function, arguments) => {
                let arguments = arguments.iter().map(|argument| {
                    let value = self.value(&argument.body);
                    self.rounds(argument, own!(__values.push(#value);))
                });
                let function = literal::function(*function);
                own!(({ let mut __values = __lp::Vec::new(); #({ #arguments })* #function.of_values(__values) }))
            }
            Part::Member(target) => {
                let definition = self.target(target);
                own!(__lp::constant(#definition))
            }
            Part::Picked => own!(__lp::constant(__lp::Some(__picked))),
        }
    }
}

/// The value of a reference to a number.
fn read(data: TokenStream, span: proc_macro2::Span, meaning: Meaning) -> TokenStream {
    match meaning {
        Meaning::Decimal => code!(span=> __lp::value(#data)),
        Meaning::Binary => code!(span=> __lp::binary_value(#data)),
    }
}
