//! `param x as binary`: which numbers come from such data, and so mean their binary values.

use syn::Expr;
use syn::visit_mut::{self, VisitMut};

use super::Symbols;
use crate::rust::Survey;

/// The kinds of `param` that a value comes from.
#[derive(Clone, Copy, Default)]
pub struct Floats {
    pub binary: bool,
    pub decimal: bool,
}

/// Takes out of an expression what only picks or counts, and gives no float.
struct Sources;

impl VisitMut for Sources {
    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        match expr {
            Expr::Index(entry) => *entry.index = Expr::PLACEHOLDER,
            Expr::Range(_) => *expr = Expr::PLACEHOLDER,
            Expr::MethodCall(call) if call.method == "len" => *expr = Expr::PLACEHOLDER,
            _ => {}
        }
        visit_mut::visit_expr_mut(self, expr);
    }
}

impl Symbols<'_, '_> {
    /// What some Rust comes from, directly or through an index.
    pub fn floats(&self, expr: &Expr) -> Floats {
        let mut floats = Floats::default();
        if !self.floats.values().any(|&is_binary| is_binary) {
            return floats;
        }
        let mut expr = expr.clone();
        Sources.visit_expr_mut(&mut expr);
        for name in Survey::of(&expr).used.iter().map(crate::syntax::Name::of_ident) {
            let index = self.indices.iter().rfind(|index| index.name.text == name.text);
            let param =
                self.floats.get(&*name.text).map(|&binary| Floats { binary, decimal: !binary });
            let own = index.map(|index| index.floats).or(param).unwrap_or_default();
            floats = Floats {
                binary: floats.binary || own.binary,
                decimal: floats.decimal || own.decimal,
            };
        }
        floats
    }
}
