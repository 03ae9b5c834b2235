//! Statements with run-time data.
//!
//! Each level of the code shadows `__scope`, which says where a fault in the data is.

use exact_lp_model::building::Limits;
use proc_macro2::{Literal, TokenStream};

use super::literal::{self, mark};
use super::{Expander, code, family_local, own};
use crate::program::{Action, End, Linear, Row, Statement, Summation, Target, Variable};
use crate::rust::Rust;
use crate::syntax::{Generator, Name, index_names};
use crate::token;

fn in_statement(place: &str, body: &TokenStream) -> TokenStream {
    own!({
        let __scope = __lp::Scope::Statement(&__fault, #place);
        #body
    })
}

impl Expander<'_, '_> {
    /// Code that makes a family, each of whose members is the value of the block `member`.
    fn family(
        &self,
        kind: &str,
        name: &Name,
        (generators, condition): (&[Generator], Option<&Rust>),
        member: &TokenStream,
    ) -> TokenStream {
        let (local, text) = (family_local(name), &name.text);
        let indices: Vec<TokenStream> = index_names(generators)
            .map(|index| {
                let ident = index.ident();
                code!(index.span=> &#ident)
            })
            .collect();
        let count = Literal::usize_unsuffixed(indices.len());
        let add = code! {name.span=>
            let __member = { #member };
            __lp::enrol(&mut __members, (#((&&&__lp::Owned(#indices)).key()),*), __member, &__scope);
        };
        let add = self.provided(condition, add);
        let members = self.loops(
            generators,
            own! {
                let __indices: [&dyn __lp::Debug; #count] = [#(#indices),*];
                let __scope = __lp::Scope::Member(&__fault, #kind, #text, &__indices);
                #add
            },
        );
        let members = in_statement(&format!("{kind} `{text}`"), &members);
        let finish = if kind == "expression" { own!(expressions) } else { own!(family) };
        own! {
            let #local = {
                let mut __members = __lp::Members::<_, _, #count>::new(#text);
                #members
                __lp::#finish(__members)
            };
        }
    }

    pub(super) fn declare_family(&self, variable: &Variable) -> TokenStream {
        let model = &self.model;
        let declare = own!(__builder.declare(__lp::Label(__lp::None, ""), &__scope, #model));
        self.family("variable", &variable.name, (&variable.generators, None), &declare)
    }

    pub(super) fn statement(&self, statement: &Statement) -> TokenStream {
        let (mut place, model) = (format!("`{}`", token::text(statement.tokens)), &self.model);
        let (number, condition) = (statement.number, statement.condition.as_ref());
        let repeats = (&statement.generators[..], condition);
        let body = match &statement.action {
            Action::Objective { maximize, is_later, expr } => {
                place = "the objective".into();
                let sum = self.start(expr);
                own!(#sum __builder.objective(#maximize, #is_later, &__scope, #model);)
            }
            Action::Define(variable, body) => {
                let (name, sum) = (&self.program.variables[*variable].name, self.start(body));
                let text = &name.text;
                let label = if statement.generators.is_empty() {
                    own!(__lp::Some(#text))
                } else {
                    own!(__lp::None)
                };
                let value =
                    own!(#sum __builder.definition(__lp::Label(#label, ""), &__scope, #model));
                if !statement.generators.is_empty() {
                    return self.family("expression", name, repeats, &value);
                }
                let (local, value) = (
                    family_local(name),
                    in_statement(&format!("expression `{}`", name.text), &value),
                );
                return own!(let #local = #value;);
            }
            Action::Row(_) | Action::Chain(_) | Action::Logic(_) => match &statement.label {
                Some(label) if !statement.generators.is_empty() => {
                    return self.family(
                        "constraint",
                        label,
                        repeats,
                        &self.constraint(statement, &own!(__lp::None)),
                    );
                }
                Some(label) => return self.labelled(statement, label),
                None => {
                    let row = self.constraint(statement, &own!(__lp::Some("")));
                    own!(#row;)
                }
            },
            Action::Bound(targets, limits) => {
                let bound = |variable: TokenStream| own!(__builder.bound(#number, #variable, &__limits, &__scope, #model););
                let (bounds, limits) = (
                    targets.iter().map(|target| self.each_member(target, bound)),
                    self.limits(limits),
                );
                own!(let __limits = #limits; #(#bounds)*)
            }
            Action::Mark(target, kind) => {
                let (mark, variable) = (mark(*kind), &self.program.variables[target.variable]);
                let mark = |variables: TokenStream| own!(__builder.mark(#variables, #mark, &__scope, #model););
                if target.indices.is_some() || variable.is_scalar() {
                    self.each_member(target, mark)
                } else {
                    let local = family_local(&variable.name);
                    mark(code!(target.span=> __lp::Markable::variables(&#local)))
                }
            }
        };
        in_statement(&place, &self.loops(&statement.generators, self.provided(condition, body)))
    }

    /// `body` for the member that a target is, or for each of a slice.
    fn each_member(
        &self,
        target: &Target,
        body: impl Fn(TokenStream) -> TokenStream,
    ) -> TokenStream {
        if target.is_slice() {
            self.rounds(
                &Summation::over(target.clone(), Linear::default()),
                body(own!(__lp::Some(__picked))),
            )
        } else {
            body(self.target(target))
        }
    }

    /// A constraint whose label has no index. With a condition, its field is an `Option`.
    fn labelled(&self, statement: &Statement, label: &Name) -> TokenStream {
        let (local, text) = (family_local(label), &label.text);
        let row = self.constraint(statement, &own!(__lp::Some(#text)));
        let body = match &statement.condition {
            _ if statement.has_plain_field() => own!(let __row = { #row }; __builder.keep(__row);),
            None => row,
            Some(condition) => {
                let add = self.provided(Some(condition), own!(__row = __lp::Some({ #row });));
                own!(let mut __row = __lp::None; { #add } __row)
            }
        };
        let body = in_statement(&format!("constraint `{text}`"), &body);
        if statement.has_plain_field() { body } else { own!(let #local = #body;) }
    }

    /// Statements that add a row, a chain or logic under `name`, and end with its handles.
    fn constraint(&self, statement: &Statement, name: &TokenStream) -> TokenStream {
        let whole = |(body, limits): &Row| {
            let (sum, limits) = (self.start(body), self.limits(limits));
            own!({ #sum (__builder.take(), #limits) })
        };
        let (before, method, argument) = match &statement.action {
            Action::Row((body, limits)) => (self.start(body), own!(row), {
                let limits = self.limits(limits);
                own!(#limits,)
            }),
            Action::Logic(formula) => (self.start(formula), own!(logic), own!()),
            chain => {
                let halves = chain.rows().iter().map(whole);
                (own!(let __halves = [#(#halves),*];), own!(chain), own!(__halves,))
            }
        };
        let (number, model) = (statement.number, &self.model);
        own!(#before __builder.#method(#number, __lp::Label(#name, ""), #argument &__scope, #model))
    }

    fn limits(&self, limits: &Limits<End>) -> TokenStream {
        literal::limits(limits, |end| match end {
            End::Infinite { negative } => {
                let infinity = literal::infinity(*negative);
                own!(#infinity.value())
            }
            End::Finite(linear) => self.value(linear),
        })
    }
}
