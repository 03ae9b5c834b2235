//! Sums of terms, and the names in them.

use exact_lp_model::arithmetic::{Number, Terms, Value};

use super::Parser;
use crate::error::quote;
use crate::lp::heading::Section;
use crate::lp::lexer::{Kind, Token};
use crate::numbers::is_infinity;
use crate::{Dialect, ReadError};

/// One side of a comparison.
pub struct Linear<'a> {
    pub terms: Terms,
    pub constant: Value,
    /// How the constant was written, or else where the expression starts.
    pub word: &'a str,
    /// Whether nothing at all was written.
    pub is_blank: bool,
    /// How many terms were written with a variable, and how many without.
    pub(super) written: [usize; 2],
}

impl<'a> Parser<'a> {
    /// Takes a variable's name.
    pub fn variable(&mut self) -> Result<usize, ReadError> {
        if self.kind() != Kind::Name
            && !(self.kind() == Kind::Number && self.draft.dialect == Dialect::Gurobi)
        {
            return Err(self.expected("a variable"));
        }
        let name = self.advance()?.text;
        let count = self.draft.columns.len();
        let column = self.draft.column(name);
        if column == count {
            if name.starts_with("__pwl(") && self.section == Section::Objective {
                return Err(self
                    .draft
                    .error(name, "a piecewise-linear objective takes no coefficient"));
            } else if name.eq_ignore_ascii_case("nan") {
                return Err(self.draft.error(name, "NaN is not a number"));
            } else if is_infinity(name) && self.is_lp_solve() {
                self.draft.warn("inf", name, || {
                    format!(
                        "{} is a variable, as in lp_solve: for infinity, write `+inf` or `-inf`",
                        quote(name)
                    )
                });
            } else if name.matches('(').count() != name.matches(')').count() {
                if name.starts_with('(') {
                    let cause = "this format has no parentheses: multiply them out";
                    return Err(self.draft.error(name, cause));
                }
                // GLPK writes such names.
                self.draft.warn("parenthesis", name, || {
                    format!("{} is a variable's name: parentheses group nothing here", quote(name))
                });
            } else if name
                .rsplit_once('/')
                .is_some_and(|(_, divisor)| Number::parse(divisor).is_ok())
            {
                self.draft.warn("slash", name, || {
                    format!("{} is a variable's name here, not a division", quote(name))
                });
            }
        }
        Ok(column)
    }

    /// Takes a sum of terms, up to the first token that cannot go on with it or that `ends` it.
    pub fn linear(&mut self, ends: impl Fn(&Self) -> bool) -> Result<Linear<'a>, ReadError> {
        let mut sum = Linear {
            terms: Vec::new(),
            constant: Value::Finite(Number::ZERO),
            word: self.ahead[0].text,
            is_blank: true,
            written: [0; 2],
        };
        loop {
            let signed = matches!(self.kind(), Kind::Plus | Kind::Minus);
            let starts_term = matches!(self.kind(), Kind::Number | Kind::Name) && !self.at_label();
            // In lp_solve a missing operator is `+`.
            if !(signed || ((sum.is_blank || self.is_lp_solve()) && starts_term))
                || (ends(self) && !(sum.is_blank && self.kind() != Kind::Name))
            {
                if sum.written[0] > 0 && !matches!(sum.constant, Value::Finite(_)) {
                    return Err(self.draft.error(
                        sum.word,
                        "infinity cannot be one of the terms of a sum, nor a variable's name",
                    ));
                }
                return self.draft.numbers.merge(&mut sum.terms, sum.word).map(|()| sum);
            }
            sum.is_blank = false;
            self.term(&mut sum, &ends)?;
        }
    }

    fn term(
        &mut self,
        sum: &mut Linear<'a>,
        ends: &impl Fn(&Self) -> bool,
    ) -> Result<(), ReadError> {
        let (mut negative, mut sign) = (false, "");
        while matches!(self.kind(), Kind::Plus | Kind::Minus) {
            negative ^= self.kind() == Kind::Minus;
            sign = self.advance()?.text;
        }
        let Token { kind, text, .. } = self.ahead[0];
        let mut coefficient = Number::ONE.negated_if(negative);
        let is_infinite = if self.is_lp_solve() {
            sign.as_bytes().as_ptr_range().end == text.as_ptr()
                && (is_infinity(text) || text.eq_ignore_ascii_case("infinite"))
        } else {
            is_infinity(text)
        };
        if kind == Kind::Name && self.section == Section::Objective && text.starts_with("__pwl(") {
            // The function itself is under `PWLObj`.
            return self.advance().map(drop);
        } else if kind == Kind::Number && self.numeral.is_some() && self.is_numeral() {
            self.draft.warn("numeral", text, || {
                format!("the number {} is taken as a variable's name, as in Gurobi", quote(text))
            });
        } else if kind == Kind::Number || is_infinite {
            self.advance()?;
            let value = match kind {
                Kind::Number => Value::Finite(self.draft.numbers.read(text)?.negated_if(negative)),
                _ => Value::Infinite { negative },
            };
            let has_variable = self.accept(Kind::Times)?
                || (self.kind() == Kind::Name && !self.at_label() && !ends(self))
                || self.draft.dialect == Dialect::Gurobi
                    && self.kind() == Kind::Number
                    && !self.ahead[0].starts_line;
            if !has_variable {
                if self.section == Section::Objective && self.draft.dialect == Dialect::Gurobi {
                    self.lone_numbers.push((self.draft.objectives.len(), text, negative));
                }
                if self.kind() == Kind::Number && self.is_lp_solve() {
                    self.draft.warn("numbers", text, || {
                        format!("{} is added to the term after it, as in lp_solve", quote(text))
                    });
                }
                sum.written[1] += 1;
                (sum.constant, sum.word) = (sum.constant.plus(&value), text);
                return match &sum.constant {
                    Value::Finite(total) => self.draft.numbers.charge(total, text),
                    _ => Ok(()),
                };
            }
            coefficient = value.finite().map_err(|reason| self.draft.error(text, reason))?;
        } else if kind != Kind::Name || self.at_label() {
            return Err(self.expected("a term"));
        }
        sum.terms.push((self.variable()?, coefficient));
        sum.written[0] += 1;
        match (self.kind(), self.ahead[1].kind) {
            (Kind::Times, Kind::Name) => Err(self.draft.not_linear(text, "quadratic terms")),
            (Kind::Times, _) => {
                Err(self.draft.error(self.ahead[0].text, "a coefficient goes before its variable"))
            }
            _ => Ok(()),
        }
    }

    fn is_numeral(&self) -> bool {
        let [own, next, after] = self.ahead;
        match self.numeral {
            Some("") => match next.kind {
                Kind::Compare(_) => after.kind != Kind::Name,
                kind => matches!(kind, Kind::Plus | Kind::Minus),
            },
            word => word.is_some_and(|word| word.as_ptr() == own.text.as_ptr()),
        }
    }
}
