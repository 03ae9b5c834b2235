//! What to write instead of an expression that is not linear, or not clear.

use exact_lp_model::arithmetic::Number;
use proc_macro2::Delimiter;

use super::Resolver;
use crate::diagnostic::{Checked, Reported, Site};
use crate::parse::name_in;
use crate::syntax::{Expr, ExprKind, Name, Operator, Path, Rival};
use crate::token::{Kind, Token, text};

impl<'a> Resolver<'_, 'a> {
    pub(super) fn product_of_variables(
        &mut self,
        first: &Expr,
        operator: Operator,
        second: &Expr,
    ) -> Reported {
        let help = match (second.tokens[0].word(), operator) {
            (Some("or" | "and" | "implies" | "iff"), Operator::Beside) => {
                "write a whole comparison on each side: `x <= 1 or y <= 2`"
            }
            (_, Operator::Beside) => {
                "is a `+` or a `;` missing between them? If one is a Rust value, declare it with `param`; \
                 if one is `bin`, write `*` between them"
            }
            _ => {
                "if one is a Rust value, declare it with `param`, or put it in braces; if one is 0 or 1, mark it `bin`"
            }
        };
        self.errors.report(
            first.site().to(second.site()),
            "a product of variables is not linear",
            help,
        )
    }

    pub(super) fn division_by_variable(&mut self, divisor: &Expr) -> Reported {
        self.errors.report(
            divisor.site(),
            "division by a variable is not linear",
            "if it is always positive, multiply both sides by it: `x / y <= 2` is `x <= 2y`; \
             if it is a Rust value, declare it with `param`",
        )
    }

    pub(super) fn power_of_variable(&mut self, power: &Expr) -> Reported {
        let help = "a variable can only be multiplied by numbers and data, and added up";
        self.errors.report(power.site(), "a power with a variable in it is not linear", help)
    }

    pub(super) fn unclear_divisor(&mut self, factor: &Expr) -> Reported {
        let help = "put the whole divisor in parentheses, or write `*` before this factor";
        self.errors.report(
            factor.site(),
            "it is unclear whether this is a part of the divisor",
            help,
        )
    }

    /// The middle of a chain with variables at an end could be the end of one row and the start of
    /// another, with the `;` between them forgotten.
    pub(super) fn check_unbroken(&mut self, middle: &Expr, has_constant_end: bool) -> Checked<()> {
        let help = "put a `;` between two constraints, or the middle of a chain in parentheses";
        for (at, pair) in middle.tokens.windows(2).enumerate() {
            let (last, next) = (&pair[0], &pair[1]);
            let is_punct = |token: &Token| matches!(token.kind, Kind::Punct(_));
            let is_sign = next.is('-') || next.is('+');
            if is_punct(last)
                || is_punct(next) && !is_sign
                || next.inside(Delimiter::Bracket).is_some()
            {
                continue;
            } else if next.starts_line && !next.is('+') {
                return Err(self.errors.report(
                    next.site(),
                    "a new constraint may start here, or the chain go on",
                    help,
                ));
            }
            if let Some(word @ ("prove" | "expect")) =
                next.word().filter(|it| !self.symbols.is_declared(it))
            {
                return Err(self.errors.report(
                    next.site(),
                    "a claim may start here, or the chain go on",
                    format_args!("put a `;` before a claim; for a variable, write `r#{word}`"),
                ));
            }
            let leans_right = || middle.tokens.get(at + 2).is_some_and(|after| next.touches(after));
            // In `x <= 4 - y <= 3`, each of the two rows would end in a number, as most do.
            let ends_row = at == 0
                && has_constant_end
                && next.is('-')
                && name_in(last).is_none()
                && matches!(last.kind, Kind::Literal(_));
            if next.starts_line || ends_row || !last.touches(next) && (!is_sign || leans_right()) {
                self.errors.warn(
                    next.span(),
                    "this goes on with a chain, and starts no new constraint",
                    help,
                );
                break;
            }
        }
        Ok(())
    }

    pub(super) fn misplaced_list(&mut self, list: &[Expr]) -> Reported {
        self.errors.report(
            list[0].site().to(list[list.len() - 1].site()),
            "only an unlabelled bound on bare variables can have a list, as in `x, y <= 10`",
            "write a statement for each, with `;` between them",
        )
    }

    pub(super) fn misplaced_slice(&mut self, slice: &Expr) -> Reported {
        self.errors.report(
            slice.site(),
            "a slice can only stand alone: in a function such as `sum`, or in an unlabelled bound on variables",
            format_args!("write `sum({})`, with any coefficient outside it; or repeat the statement with `for`", text(slice.tokens)),
        )
    }

    pub(super) fn misplaced_infinity(&mut self, site: Site) -> Reported {
        let help =
            "write `… <= inf` or `… >= -inf`; for a variable of this name, declare it with `var`";
        self.errors.report(site, "an infinity can only stand for a missing limit", help)
    }

    pub(super) fn type_suffix(&mut self, literal: &Expr, suffix: &Name) -> Reported {
        let (whole, name) = (text(&literal.tokens[..1]), &suffix.text);
        let number = whole.strip_suffix(name).unwrap_or(&whole).trim_end_matches('_');
        self.errors.report(
            literal.site(),
            format_args!(
                "`{whole}` has a Rust type, but the numbers of a model are exact and have none"
            ),
            format_args!("write `{number}`, or `{number} {name}` if `{name}` is a variable"),
        )
    }

    /// Warns of `2^2n`, where the name may be meant as a part of the exponent.
    pub(super) fn doubtful_exponent(&mut self, power: &Expr, factor: &Expr) {
        let ExprKind::Power(pair) = &power.kind else { return };
        let (last, first) = (&power.tokens[power.tokens.len() - 1], &factor.tokens[0]);
        let is_glued = std::ptr::eq(last, first);
        if is_glued || last.touches(first) {
            let (base, exponent) = (text(pair[0].tokens), text(pair[1].tokens));
            let factor = text(&factor.tokens[usize::from(is_glued)..]);
            self.errors.warn(
                first.span(),
                "only the number is the exponent here, and the power is multiplied by the rest",
                format_args!("put a space or a `*` after the number if that is meant, or write `{base}^({exponent}{factor})`"),
            );
        }
    }

    pub(super) fn check_rival(
        &mut self,
        literal: &Expr,
        value: &Number,
        rival: &Rival,
    ) -> Checked<()> {
        if !self.symbols.is_variable(&rival.name) && !self.symbols.is_data(&rival.name) {
            return Ok(());
        }
        let decimal = value.exact_decimal().filter(|decimal| !decimal.contains('e'));
        let number = decimal
            .map_or("use a power such as `10^20`".into(), |plain| format!("write `{plain}`"));
        Err(self.errors.report(
            literal.site(),
            format_args!(
                "`{}` could be a number, or a multiple of `{}`",
                text(literal.tokens),
                rival.name
            ),
            format_args!("write `{}` for the multiple; for the number, {number}", rival.spaced),
        ))
    }

    /// For a name that is not data, followed by parentheses or a field.
    pub(super) fn call_or_field(&mut self, expr: &Expr, path: &Path<'a>) -> Reported {
        let name = &path.root.text;
        let call = path.postfix[0].inside(Delimiter::Parenthesis);
        let has_variables = call.map_or(self.symbols.is_declared(name), |inner| {
            inner.iter().any(|token| token.word().is_some_and(|word| !self.symbols.is_data(word)))
                || self.names_variable(inner)
        });
        let method = path.postfix.iter().rev().nth(1).and_then(|token| token.word());
        let (problem, help) = match method {
            _ if name == "sum" && call.is_some() => (
                "this `sum` has no `for`".into(),
                "write `sum(x[i] for i in set)`, or a slice alone: `sum(x[_])`".into(),
            ),
            Some(function @ ("abs" | "max" | "min")) if self.symbols.position(name).is_some() => (
                format!("`{name}` is a variable of the model, and has no fields or methods"),
                format!("write `{function}({name}{})`", if function == "abs" { "" } else { ", …" }),
            ),
            _ if has_variables && call.is_some() => (
                format!(
                    "`{name}(…)` is not linear: it is a function of a variable, or a product of two"
                ),
                format!("if `{name}` is a Rust value, write `param {name};` and `{name} * (…)`"),
            ),
            _ if has_variables => (
                format!("`{name}` is a variable of the model, and has no fields or methods"),
                "a variable can only be multiplied by numbers and data, and added up".into(),
            ),
            _ => (
                format!(
                    "`{}` looks like Rust, but `{name}` is not declared as data",
                    text(expr.tokens)
                ),
                format!("write `param {name};`, or put the expression in braces"),
            ),
        };
        self.errors.report(expr.site(), problem, help)
    }
}
