//! Statements with run-time data, as loops that add terms to the builder.
//!
//! Each level of the code shadows `__scope`, which says where a fault in the data is.

use exact_lp_model::internal::Number;
use proc_macro2::{Literal, TokenStream};

use super::literal::{constant, mark};
use super::{Expander, code, family_local, option, own, rust};
use crate::program::{Action, Limits, Linear, Part, Statement, Target, Variable};
use crate::syntax::{Generator, Name, index_names};
use crate::token;

/// `number` times the `__factor` in scope, if there is one, times `value`, if there is one.
fn scaled(number: &Number, has_factor: bool, value: Option<TokenStream>) -> TokenStream {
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

/// Code that makes a family, and for each of its members runs `add`, which is given the key.
fn family(
    kind: &str,
    name: &Name,
    generators: &[Generator],
    add: impl FnOnce(TokenStream) -> TokenStream,
) -> TokenStream {
    let (local, text) = (family_local(name), &name.text);
    let indices: Vec<TokenStream> = index_names(generators)
        .map(|index| {
            let ident = index.ident();
            code!(index.span=> &#ident)
        })
        .collect();
    let count = Literal::usize_unsuffixed(indices.len());
    let add = add(code!(name.span=> &mut #local, (#((&&&__lp::Owned(#indices)).key()),*)));
    let members = rust::loops(
        generators,
        own! {
            let __indices: [&dyn __lp::Debug; #count] = [#(#indices),*];
            let __scope = __lp::Scope::Member(&__fault, #kind, #text, &__indices);
            #add
        },
    );
    let members = in_statement(&format!("{kind} `{text}`"), &members);
    own! {
        #[allow(non_snake_case)]
        let mut #local = __lp::family::<_, _, #count>(#text);
        #members
    }
}

fn in_statement(place: &str, body: &TokenStream) -> TokenStream {
    own!({
        let __scope = __lp::Scope::Statement(&__fault, #place);
        #body
    })
}

impl Expander<'_, '_> {
    pub(super) fn declare_family(&self, variable: &Variable) -> TokenStream {
        let declare =
            |key: TokenStream| code!(variable.name.span=> __builder.declare(#key, &__scope););
        family("variable", &variable.name, &variable.generators, declare)
    }

    pub(super) fn statement(&self, statement: &Statement) -> TokenStream {
        let mut place = format!("`{}`", token::text(statement.tokens));
        let body = match &statement.action {
            Action::Objective { maximize, expr } => {
                place = "the objective".into();
                let sum = self.add(expr, false);
                own!(#sum __builder.objective(#maximize, &__scope);)
            }
            Action::Row(body, limits) => {
                let (sum, limits) = (self.add(body, false), limits_of(limits));
                match &statement.label {
                    Some(label) if !statement.generators.is_empty() => {
                        let add = |key: TokenStream| code!(label.span=> #sum __builder.member_row(#key, #limits, &__scope););
                        return family("constraint", label, &statement.generators, add);
                    }
                    Some(Name { text, .. }) => {
                        place = format!("constraint `{text}`");
                        own!(#sum __builder.row(#text, #limits, &__scope);)
                    }
                    None => own!(#sum __builder.row("", #limits, &__scope);),
                }
            }
            Action::Bound(targets, limits) => {
                let (targets, limits) =
                    (targets.iter().map(|target| self.target(target)), limits_of(limits));
                own!(__builder.bound(&[#(#targets),*], #limits, &__scope);)
            }
            Action::Mark(target, kind) => {
                let (target, mark) = (self.target(target), mark(*kind));
                own!(__builder.mark(#target, #mark);)
            }
        };
        in_statement(&place, &rust::loops(&statement.generators, body))
    }

    /// An `Option` of one variable, or an iterator over a whole family.
    fn target(&self, target: &Target) -> TokenStream {
        let variable = &self.program.variables[target.variable];
        let local = family_local(&variable.name);
        match &target.indices {
            Some(indices) => {
                let key = rust::key(indices);
                own!(__builder.member(&#local, #key, &__scope))
            }
            None if variable.generators.is_empty() => {
                let slot = self.slot(target.variable);
                own!(__lp::Some(__builder.variable(#slot)))
            }
            None => own!(#local.handles()),
        }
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
                Part::Product(factors, Some(rest)) => {
                    let (factor, rest) = (scale(Some(product(factors))), self.add(rest, true));
                    own!({ let __factor = #factor; #rest })
                }
                Part::Sum(body, generators) if number.is_one() => {
                    rust::loops(generators, self.add(body, has_factor))
                }
                Part::Sum(body, generators) => {
                    let (factor, loops) =
                        (scale(None), rust::loops(generators, self.add(body, true)));
                    own!({ let __factor = #factor; #loops })
                }
                data => add_constant(scale(Some(part_value(data)))),
            });
        }
        code
    }
}

fn limits_of(limits: &Limits) -> TokenStream {
    match limits {
        Limits::Equal(both) => {
            let both = value(both);
            own!(__lp::Limits::Equal(#both))
        }
        Limits::Between(..) => {
            let [lower, upper] = limits.ends().map(|end| option(end.map(value)));
            own!(__lp::Limits::Between(#lower, #upper))
        }
    }
}

/// The `Value` of an expression that has no variables.
fn value(linear: &Linear) -> TokenStream {
    let has_constant = !linear.constant.is_zero() || linear.parts.is_empty();
    let constant = has_constant.then(|| scaled(&linear.constant, false, None));
    let parts =
        linear.parts.iter().map(|(number, part)| scaled(number, false, Some(part_value(part))));
    combined(constant.into_iter().chain(parts), &own!(plus))
}

fn product(factors: &[Linear]) -> TokenStream {
    combined(factors.iter().map(value), &own!(times))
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

fn part_value(part: &Part) -> TokenStream {
    match part {
        Part::Path(path) => rust::path_value(path),
        Part::Rust(group) => rust::block_value(group),
        Part::Product(factors, _) => product(factors),
        Part::Reciprocal(divisor) => {
            let divisor = value(divisor);
            own!(#divisor.reciprocal())
        }
        Part::Power(pair) => {
            let (base, exponent) = (value(&pair[0]), value(&pair[1]));
            own!(#base.power(&#exponent))
        }
        Part::Sum(body, generators) => {
            let term = value(body);
            let loops = rust::loops(generators, own!(__total = __total.plus(&#term);));
            own!(({ let mut __total = __lp::ZERO; #loops __total }))
        }
        Part::Member(_) => unreachable!("only an expression without variables has a value"),
    }
}
