//! Constraints and bounds: `E <= E`, `1 <= E <= 3`, `x, y <= 10`.

use exact_lp_model::building::Function;

use super::{Parser, foreign};
use crate::diagnostic::Checked;
use crate::syntax::{Comparison, Expr, Relation};
use crate::token::{self, Kind, Token};

const MISSING_SEMICOLON: &str = "if these are two statements, put a `;` between them";

impl Parser<'_> {
    pub(super) fn relation<'a>(&mut self, tokens: &'a [Token]) -> Checked<Relation<'a>> {
        let (mut sides, mut signs) = (Vec::new(), Vec::new());
        let (mut start, mut at, mut written) = (0, 0, Vec::new());
        while at < tokens.len() {
            let Some((function, length)) = self.comparison(&tokens[at..])? else {
                at += 1;
                continue;
            };
            sides.push(&tokens[start..at]);
            let comparison = match function {
                Function::AtMost | Function::Below => Comparison::AtMost,
                Function::AtLeast | Function::Above => Comparison::AtLeast,
                _ => Comparison::Equal,
            };
            written.push(function);
            signs.push((comparison, &tokens[at..at + length]));
            at += length;
            start = at;
        }
        sides.push(&tokens[start..]);
        let (comparison, sign) = match signs[..] {
            [] => return Err(foreign::says_nothing(tokens, self.errors)),
            [only] => only,
            [first, second] if first.0 == second.0 && first.0 != Comparison::Equal => first,
            [first, second] => {
                let problem = if [first.0, second.0].contains(&Comparison::Equal) {
                    "a chain cannot have `=` or `!=` in it"
                } else {
                    "the comparisons of a chain must point the same way"
                };
                let help = format!("write `low <= … <= high`; {MISSING_SEMICOLON}");
                return Err(self.errors.report(token::site(second.1), problem, help));
            }
            [_, _, third, ..] => {
                let problem = "a chain has at most two comparisons";
                return Err(self.errors.report(token::site(third.1), problem, MISSING_SEMICOLON));
            }
        };
        let sides: Vec<Checked<Vec<Expr>>> =
            sides.into_iter().map(|side| self.side(side, sign)).collect();
        Ok(Relation {
            sides: sides.into_iter().collect::<Checked<_>>()?,
            comparison,
            signs: written,
        })
    }

    fn side<'a>(&mut self, tokens: &'a [Token], sign: &[Token]) -> Checked<Vec<Expr<'a>>> {
        tokens.split(|token| token.is(',')).map(|part| self.expression(part, &sign[0])).collect()
    }

    /// The comparison at the start of `tokens`, and how many tokens it is.
    fn comparison(&mut self, tokens: &[Token]) -> Checked<Option<(Function, usize)>> {
        let punct = |at: usize| match tokens.get(at).map(|token| &token.kind) {
            Some(Kind::Punct(punct)) => *punct,
            _ => ' ',
        };
        let (function, right) = match (punct(0), punct(1), punct(2)) {
            ('<', '=', '>') => (Function::AtMost, "iff"),
            ('=', '=', '>') => (Function::AtLeast, "implies"),
            ('<', '=', _) => return Ok(Some((Function::AtMost, 2))),
            ('>', '=', _) => return Ok(Some((Function::AtLeast, 2))),
            ('=', '<', _) => (Function::AtMost, "<="),
            ('=', '>', _) => (Function::AtLeast, ">=`, or `implies"),
            ('<', '>', _) => (Function::Differs, "!="),
            ('=', next, _) => return Ok(Some((Function::Equal, 1 + usize::from(next == '=')))),
            ('!', '=', _) | ('<' | '>', ..) if self.is_linear => (Function::AtMost, "<="),
            ('!', '=', _) => return Ok(Some((Function::Differs, 2))),
            ('<', ..) => return Ok(Some((Function::Below, 1))),
            ('>', ..) => return Ok(Some((Function::Above, 1))),
            _ => return Ok(None),
        };
        let length = tokens
            .iter()
            .take(3)
            .take_while(|token| super::split::is_comparison(token))
            .count()
            .max(1);
        let problem = if length == 2 && punct(0) == '=' {
            "this comparison is written backwards"
        } else {
            "this is no sign of the language"
        };
        self.errors.report(
            token::site(&tokens[..length]),
            problem,
            format_args!("write `{right}`"),
        );
        Ok(Some((function, length)))
    }
}
