//! Expressions with run-time data, as loops that add terms to the builder.

use exact_lp_model::arithmetic::Number;
use proc_macro2::TokenStream;

use super::value::scaled;
use super::{Expander, code, family_local, literal, own};
use crate::program::{Linear, Part, Summation, Target};

impl Expander<'_, '_> {
    /// An `Option` of a reference to one variable or one `let`.
    pub(super) fn target(&self, target: &Target) -> TokenStream {
        let variable = &self.program.variables[target.variable];
        match &target.indices {
            Some(indices) => {
                let members = self.members(target.variable, target.span);
                let member = |key: TokenStream| own!(__builder.member(#members, #key, &__scope));
                self.with_key(indices, target.span, member, &own!(__lp::None))
            }
            None if variable.is_scalar() => {
                let slot = self.slot(target.variable);
                own!(__lp::Some(&__builder.variable(#slot)))
            }
            None => {
                let mut local = family_local(&variable.name);
                local.set_span(local.span().located_at(target.span));
                code!(target.span=> __lp::Some(&#local))
            }
        }
    }

    /// Statements that make `linear` the builder's expression. A `continue` in the last row's data
    /// may have left half of that row there.
    pub(super) fn start(&self, linear: &Linear) -> TokenStream {
        let sum = self.add(linear, false);
        own!(__builder.clear(); #sum)
    }

    /// A round that a `continue` or a `break` cuts short adds nothing.
    fn summation(&self, summation: &Summation, has_factor: bool) -> TokenStream {
        let body = self.add(&summation.body, has_factor);
        if !summation.may_jump || summation.generators.is_empty() {
            return self.rounds(summation, body);
        }
        let round = own!(__builder.rewind(&__kept); #body __kept = __builder.checkpoint(););
        let loops = self.rounds(summation, round);
        own!({
            let mut __kept = __builder.checkpoint();
            #loops
            __builder.rewind(&__kept);
        })
    }

    /// Statements that add `linear` to the builder's expression, times any `__factor` in scope.
    fn add(&self, linear: &Linear, has_factor: bool) -> TokenStream {
        let mut code = TokenStream::new();
        let add_constant = |value: TokenStream| own!(__builder.add_constant(#value, &__scope););
        if !linear.constant.is_zero() {
            code.extend(add_constant(scaled(&linear.constant, has_factor, None)));
        }
        if !linear.terms.is_empty() {
            let (factor, terms) =
                (scaled(&Number::ONE, has_factor, None), self.terms(&linear.terms));
            code.extend(own!(__builder.add_terms(&#factor, #terms, &__scope);));
        }
        for (number, part) in &linear.parts {
            let scale = |value: Option<TokenStream>| scaled(number, has_factor, value);
            code.extend(match part {
                Part::Member(target) => {
                    let (coefficient, target) = (scale(None), self.target(target));
                    own!(__builder.add_term(#coefficient, #target, &__scope);)
                }
                Part::Picked => {
                    let coefficient = scale(None);
                    own!(__builder.add_term(#coefficient, __lp::Some(__picked), &__scope);)
                }
                Part::Call(function, arguments) if part.has_variables() => {
                    let arguments = arguments.iter().map(|argument| {
                        let body = self.add(&argument.body, false);
                        self.rounds(argument, own!(__builder.start_argument(&__call); #body __builder.end_argument(&mut __call);))
                    });
                    let (function, factor) = (literal::function(*function), scale(None));
                    own!({
                        let mut __call = __builder.open_call();
                        #({ #arguments })*
                        __builder.close_call(__call, #function, #factor, &__scope);
                    })
                }
                Part::Product(factors, Some(rest)) => {
                    let (factor, rest) = (scale(Some(self.product(factors))), self.add(rest, true));
                    own!({ let __factor = #factor; #rest })
                }
                Part::Summation(summation) if number.is_one() => {
                    self.summation(summation, has_factor)
                }
                Part::Summation(summation) => {
                    let (factor, loops) = (scale(None), self.summation(summation, true));
                    own!({ let __factor = #factor; #loops })
                }
                data => add_constant(scale(Some(self.part_value(data)))),
            });
        }
        code
    }
}
