//! From a [`Program`] to Rust: flat data for what is literal, and loops for what is not.
//!
//! The code calls the `expansion` module of the runtime, under the name `__lp`. Its own variables are
//! hygienic, and it names nothing else that the user could have shadowed.

mod data;
mod guard;
mod literal;
mod loops;
mod statement;
mod terms;
mod value;

use std::cell::Cell;
use std::collections::HashSet;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::format_ident;

use crate::program::{Action, Kind, Program, Statement};
use crate::rust::{self, Rust};
use crate::syntax::Name;
use crate::token::{self, Token};

/// `quote!` with the macro's own hygiene, and optionally at the place of the user's span.
macro_rules! code {
    ($span:expr => $($tokens:tt)*) => {
        quote::quote_spanned!(proc_macro2::Span::mixed_site().located_at($span)=> $($tokens)*)
    };
}
use code;

/// [`code!`] at the place of the macro call.
macro_rules! own {
    ($($tokens:tt)*) => { quote::quote_spanned!(proc_macro2::Span::mixed_site()=> $($tokens)*) };
}
use own;

struct Expander<'p, 'a> {
    program: &'p Program<'a>,
    /// For each variable with no index, its number among those.
    slots: Vec<usize>,
    /// An expression of type `&mut Model`.
    model: TokenStream,
    body: TokenStream,
    /// Literal statements that are not yet in the body.
    steps: Vec<TokenStream>,
    fields: Fields,
    /// How many temporary variables have been named.
    temporaries: Cell<usize>,
}

/// The fields of the macro's value.
#[derive(Default)]
struct Fields {
    variables: Vec<Ident>,
    /// How many variables come before the first family, whose size only the program will know.
    known_columns: usize,
    constraints: Vec<Ident>,
    /// All others, each with the local variable that holds it.
    families: Vec<(Ident, Ident)>,
}

/// `checks` are statements that make rustc warn, or that check constants.
pub fn expand(program: &Program, facade: &TokenStream, checks: &TokenStream) -> TokenStream {
    let extends = program.model.is_some();
    let (opening, model) = match &program.model {
        Some(model) => open(model),
        None => (own!(let mut __model = __lp::Model::new();), own!(&mut __model)),
    };
    let imports = program.variables.iter().filter_map(|variable| {
        let (Kind::Used(value), local) = (&variable.kind, family_local(&variable.name)) else {
            return None;
        };
        Some(code!(variable.name.span=> let #local = (#value).use_in_lp();))
    });
    let mut expander = Expander {
        program,
        model: model.clone(),
        slots: Vec::new(),
        body: TokenStream::new(),
        steps: Vec::new(),
        fields: Fields::default(),
        temporaries: Cell::new(0),
    };
    expander.tables();
    expander.declarations();
    expander.statements();
    let Expander { body, fields, .. } = expander;
    let value = fields.value(extends);
    // A bare block would take on the type that is expected of it, and `&lp! {…}` would not deref.
    own!(({
        use #facade::__private as __lp;
        use __lp::methods::*;
        let __fault = __lp::Fault::new();
        #(#imports)*
        #opening
        #[allow(unused_mut)]
        let mut __builder = __lp::Assembler::new(#extends);
        #checks
        #body
        __fault.report(#model);
        #value
    },).0)
}

/// Statements that open the model after `in`, and the expression that then gives it. A place is
/// borrowed anew for each change, so that the data in between may read it. It stands in a macro,
/// whose hygiene keeps an index of the same name from taking its place.
fn open(model: &Rust) -> (TokenStream, TokenStream) {
    fn is_place(expr: &syn::Expr) -> bool {
        match rust::bare(expr) {
            syn::Expr::Field(field) => is_place(&field.base),
            syn::Expr::Index(index) => is_place(&index.expr) && is_place(&index.index),
            syn::Expr::Unary(unary) => is_place(&unary.expr),
            syn::Expr::Reference(reference) => is_place(&reference.expr),
            other => matches!(other, syn::Expr::Path(_) | syn::Expr::Lit(_)),
        }
    }
    let span = syn::spanned::Spanned::span(model);
    let opened = code!(span=> (#model).open_for_lp());
    if is_place(model) {
        (
            own!(
                macro_rules! __lp_model { () => { #opened } }
            ),
            own!(__lp_model!()),
        )
    } else {
        let opening = own!(#[allow(unused_mut)] let mut __model = #model;);
        (opening, code!(span=> __model.open_for_lp()))
    }
}

/// The local variable that holds a family, a `let`, or any other field that is not a plain handle.
fn family_local(name: &Name) -> Ident {
    format_ident!("__family_{}", name.text, span = Span::mixed_site())
}

/// What lets a local variable have a name that the user has chosen. A crate may forbid the lint, so it is
/// allowed only where it would warn.
fn allowance_for(name: &Name) -> Option<TokenStream> {
    let is_unusual =
        name.text.contains(char::is_uppercase) || name.text.trim_matches('_').contains("__");
    is_unusual.then(|| own!(#[allow(non_snake_case)]))
}

/// A constraint as it was written, if it has any of the names, which its rows do not show.
fn wording(statement: &Statement, names: &HashSet<&str>) -> Option<String> {
    fn has_any(tokens: &[Token], names: &HashSet<&str>) -> bool {
        tokens.iter().any(|token| match &token.kind {
            token::Kind::Word(word) => names.contains(word.trim_start_matches("r#")),
            token::Kind::Group(_, inner) => has_any(inner, names),
            _ => false,
        })
    }
    let tokens = match statement.tokens {
        [_, colon, rest @ ..] if statement.label.is_some() && colon.is(':') => rest,
        all => all,
    };
    let adds_rows =
        matches!(statement.action, Action::Row(_) | Action::Chain(_) | Action::Logic(_));
    (adds_rows && has_any(tokens, names)).then(|| token::text(tokens))
}

impl Expander<'_, '_> {
    fn tables(&mut self) {
        for (constant, _) in &self.program.constants {
            let any_case = allowance_for(&constant.name);
            let (name, path) = (constant.name.ident(), constant.path.as_deref().into_iter());
            self.emit(
                own!(#(#any_case #[allow(unused_braces, unused_variables)] let #name = #path;)*),
            );
        }
        for table in &self.program.tables {
            let any_case = allowance_for(&table.name);
            let (name, value) = (table.name.ident(), literal::table(&table.contents, &table.shape));
            self.emit(own!(#any_case #[allow(clippy::approx_constant)] let #name = #value;));
            self.fields.families.push((name.clone(), name));
        }
    }

    fn declarations(&mut self) {
        let (variables, model) = (&self.program.variables, self.model.clone());
        let own_ones = variables.iter().filter(|variable| matches!(variable.kind, Kind::Own));
        if self.program.model.is_none() {
            self.fields.known_columns =
                own_ones.clone().take_while(|variable| variable.is_scalar()).count();
        }
        for name in own_ones.filter(|it| it.is_only_marked).map(|it| &it.name.text) {
            self.emit(own!(__builder.require_new(#name, &__fault, #model);));
        }
        for run in variables.chunk_by(|a, b| a.is_scalar() && b.is_scalar()) {
            let count = self.fields.variables.len();
            self.slots.extend(count..count + run.len());
            if run[0].is_scalar() {
                let names = run.iter().map(|variable| &variable.name.text);
                self.steps.push(own!(__lp::Step::Declare(&[#(#names),*])));
                self.fields.variables.extend(run.iter().map(|variable| variable.name.ident()));
            } else if matches!(run[0].kind, Kind::Own) {
                let code = self.declare_family(&run[0]);
                self.emit(code);
                self.fields.families.push((run[0].name.ident(), family_local(&run[0].name)));
            }
        }
    }

    fn temporary(&self) -> Ident {
        let number = self.temporaries.replace(self.temporaries.get() + 1);
        format_ident!("__temporary{number}", span = Span::mixed_site())
    }

    fn statements(&mut self) {
        // What `use` brings in may be a `let` too.
        let lets = self.program.variables.iter().filter(|it| !matches!(it.kind, Kind::Own));
        let constants = self.program.constants.iter().map(|(constant, _)| &constant.name);
        let names =
            HashSet::from_iter(lets.map(|it| &it.name).chain(constants).map(|name| &*name.text));
        let model = self.model.clone();
        for statement in &self.program.statements {
            let wording = wording(statement, &names);
            if wording.is_some() {
                self.emit(own!(let __first = __lp::Model::constraints(#model).len();));
            }
            if self.program.is_literal(statement) {
                self.push_steps(statement);
            } else {
                let code = self.statement(statement);
                self.emit(code);
            }
            if let Some(text) = wording {
                self.emit(own!(__builder.quote(__first, #text, #model);));
            }
            if let Action::Define(variable, _) = statement.action {
                let name = &self.program.variables[variable].name;
                self.fields.families.push((name.ident(), family_local(name)));
            }
            match &statement.label {
                Some(label) if statement.has_plain_field() => {
                    self.fields.constraints.push(label.ident())
                }
                Some(label) => self.fields.families.push((label.ident(), family_local(label))),
                None => {}
            }
        }
        self.emit(TokenStream::new());
    }

    /// Adds code to the body, after the literal statements that came before it.
    fn emit(&mut self, code: TokenStream) {
        let steps = std::mem::take(&mut self.steps);
        if !steps.is_empty() {
            let model = &self.model;
            self.body.extend(own!({
                const STEPS: &[__lp::Step] = &[#(#steps),*];
                __builder.run(STEPS, &__fault, #model);
            }));
        }
        self.body.extend(code);
    }
}

impl Fields {
    /// A block of its own, so that the struct's name cannot hide one of the user's.
    fn value(&self, extends: bool) -> TokenStream {
        let Self { variables, constraints, .. } = self;
        let (families, locals): (Vec<&Ident>, Vec<&Ident>) =
            self.families.iter().map(|(a, b)| (a, b)).unzip();
        let types: Vec<Ident> =
            (0..families.len()).map(|number| format_ident!("Family{number}")).collect();
        let rows = (0..).map(Literal::usize_suffixed);
        // A handle whose column is known is written out: thousands of calls are slow to compile.
        let handles = (0..).map(|slot: usize| {
            if slot < self.known_columns {
                own!(__lp::Variable { __index: #slot, __owner })
            } else {
                own!(__builder.variable(#slot))
            }
        });
        let owner =
            (self.known_columns > 0).then(|| own!(let __owner = __builder.variable(0).__owner;));
        let mut model = String::from("__model");
        while variables
            .iter()
            .chain(constraints)
            .chain(families.iter().copied())
            .any(|field| *field == model)
        {
            model.push('_');
        }
        let model = Ident::new(&model, Span::mixed_site());
        let (derives, field, impls, value) = if extends {
            (own!(#[derive(__lp::Clone, __lp::Debug)]), None, None, None)
        } else {
            let impls = own!(__lp::impls!(Lp { #model #(, #families: #types)* }););
            (own!(), Some(own!(#model: __lp::Model,)), Some(impls), Some(own!(#model: __model,)))
        };
        // Lints pass over a field that is the macro's own, and hygiene does not hide it.
        let as_own = |field: &Ident| {
            let mut own = field.clone();
            own.set_span(Span::mixed_site().located_at(field.span()));
            own
        };
        let [own_variables, own_constraints] =
            [variables, constraints].map(|all| Vec::from_iter(all.iter().map(as_own)));
        let own_families = families.iter().copied().map(as_own);
        own!({
            #derives
            #[allow(clippy::all, clippy::pedantic)]
            struct Lp<#(#types),*> {
                #(#own_variables: __lp::Variable,)*
                #(#own_constraints: __lp::Constraint,)*
                #(#own_families: #types,)*
                #field
            }
            #impls
            #owner
            Lp {
                #(#variables: #handles,)*
                #(#constraints: __builder.constraint(#rows),)*
                #(#families: #locals,)*
                #value
            }
        })
    }
}
