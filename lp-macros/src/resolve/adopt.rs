//! Takes the user's Rust into the program, and notes what in it a reader could misread.

use proc_macro2::Span;

use super::Resolver;
use crate::program::{Kind, Meaning};
use crate::rust::{Rust, Survey};
use crate::syntax::{Datum, Generator, Name, Set};

impl Resolver<'_, '_> {
    /// Brings the indices of these generators into scope.
    pub(super) fn enter(&mut self, generators: &[Generator]) {
        for generator in generators {
            self.adopt_generator(generator, None);
        }
        self.symbols.enter(generators);
    }

    /// `declares` is the variable whose declaration the generator is in.
    pub(super) fn adopt_generator(&mut self, generator: &Generator, declares: Option<usize>) {
        match (&generator.set, generator.set.name().filter(|name| self.is_set(name, declares))) {
            (_, Some(name)) => self.sets.push(name),
            (Set::Named(datum), _) => self.adopt_datum(datum),
            (Set::Computed(set), _) => self.adopt_strictly(set),
        }
        for filter in &generator.filters {
            self.adopt_filter(filter);
        }
    }

    /// Whether a name is of a family that has its members by now.
    fn is_set(&self, name: &Name, declares: Option<usize>) -> bool {
        let position = self.symbols.position(&name.text);
        self.symbols.is_family(&name.text)
            && match position.map(|at| &self.symbols.variables[at].kind) {
                Some(Kind::Used(_)) => true,
                Some(Kind::Let(definition)) => definition.is_some() && declares.is_none(),
                _ => declares.is_none_or(|own| position.is_some_and(|at| at < own)),
            }
    }

    /// Settles which families are sets. Where the model shows that Rust has a value of the same
    /// name, the set is that value.
    pub(super) fn settle_sets(&mut self) {
        for name in std::mem::take(&mut self.sets) {
            let Some(position) = self.symbols.position(&name.text) else { continue };
            let (family, text) = (&self.symbols.variables[position], &name.text);
            let is_rust = self.program.rust_names.iter().any(|other| other.text == *text);
            let is_own_set = matches!(&family.generators[..], [only]
                if only.filters.is_empty() && only.set.name().is_some_and(|set| set.text == *text));
            if !is_rust || matches!(family.kind, Kind::Used(_)) {
                self.program.sets.insert(name.text, position);
            } else if !is_own_set {
                self.errors.warn(
                    name.span,
                    format_args!(
                        "`{text}` is the Rust value here, and not the family of that name"
                    ),
                    "rename one of the two",
                );
            }
        }
    }

    pub(super) fn adopt_filter(&mut self, filter: &Rust) {
        // What an `if let` binds is in scope in the algebra, though it is not data there.
        let bound = self.adopt(filter).bound;
        let is_let = matches!(**filter, syn::Expr::Let(_) | syn::Expr::Binary(_));
        self.program.rust_names.extend(bound.iter().filter(|_| is_let).map(Name::of_ident));
        if let Some(name) = bound.first().filter(|_| is_let && self.symbols.floats(filter).binary) {
            self.errors.warn(
                name.span(),
                format_args!("`as binary` does not reach `{name}`: if it is a float, it means its shortest decimal"),
                "bind it with `for`, which does pass that on",
            );
        }
    }

    /// What the value of some Rust stands for, if it is a float.
    pub(super) fn meaning(&mut self, expr: &Rust, span: Span) -> Meaning {
        let floats = self.symbols.floats(expr);
        if floats.binary && floats.decimal {
            self.errors.report(
                span.into(),
                "this comes from a `param` that is `as binary`, and from one that is not",
                "declare both alike, or read each by itself: `x[i] * y[i]`",
            );
        }
        if floats.binary { Meaning::Binary } else { Meaning::Decimal }
    }

    pub(super) fn adopt_datum(&mut self, datum: &Datum) {
        let entries =
            datum.entries.iter().flat_map(|entry| entry.indices.iter().chain([&entry.then]));
        entries.chain([&datum.start]).for_each(|expr| self.adopt_strictly(expr));
    }

    /// For Rust that stands among the algebra with no braces around it, and so looks like algebra.
    pub(super) fn adopt_strictly(&mut self, expr: &Rust) {
        for caret in self.adopt(expr).carets {
            self.errors.warn(
                caret,
                "in an index, a set or a call, `^` is Rust's exclusive or, and no power",
                "write `a.pow(b)` for a power, or `{a ^ b}` for the exclusive or",
            );
        }
    }

    pub(super) fn adopt(&mut self, expr: &Rust) -> Survey {
        let survey = Survey::of(expr);
        self.program.rust_names.extend(survey.used.iter().map(Name::of_ident));
        survey
    }
}
