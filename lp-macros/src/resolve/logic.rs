//! Formulas, and whether a constraint is one or is a row.

use exact_lp_model::building::Function;

use super::Resolver;
use crate::diagnostic::Checked;
use crate::program::{Action, Linear};
use crate::syntax::{Expr, ExprKind, Relation, Twofold};
use crate::token;

impl<'a> Resolver<'_, 'a> {
    /// Without a label, a constraint `may_bound` variables.
    pub(super) fn constraint(&mut self, formula: &Expr<'a>, may_bound: bool) -> Checked<Action> {
        match self.as_relation(formula)? {
            Ok(relation) => self.relation(relation, may_bound),
            Err(logic) => self.formula(logic).map(Action::Logic),
        }
    }

    pub(super) fn formula(&mut self, formula: &Expr<'a>) -> Checked<Linear> {
        match self.as_relation(formula)? {
            Ok(relation) => self.comparison(relation),
            Err(whole @ Expr { kind: ExprKind::Call(function, arguments), .. }) => {
                self.call(whole, *function, arguments)
            }
            Err(_) => unreachable!("a formula is a relation or a call"),
        }
    }

    /// The relation that a formula is, or else its logic.
    fn as_relation<'e>(
        &mut self,
        formula: &'e Expr<'a>,
    ) -> Checked<Result<&'e Relation<'a>, &'e Expr<'a>>> {
        Ok(match &formula.kind {
            ExprKind::Relation(relation) => Ok(relation),
            ExprKind::Twofold(twofold) if self.is_name(twofold) => {
                Ok(twofold.rival.choose(self.errors)?)
            }
            ExprKind::Twofold(twofold) => Err(&twofold.logic),
            _ => Err(formula),
        })
    }

    /// Whether a word of logic is a name here, because the text is a linear relation so, and the model
    /// shows that to be meant. Where it could be either, there is a warning.
    fn is_name(&mut self, Twofold { logic, rival, word }: &Twofold<'a>) -> bool {
        let (Some(rival), Some(text)) = (rival.get(), word[0].word()) else { return false };
        let is_named = self.symbols.is_named(text);
        let is_range = match &rival.sides[..] {
            [low, _, high] => !low.iter().chain(high).any(|end| self.names_variable(end.tokens)),
            _ => true,
        };
        // In `not - x` the sign stands between two terms, and in `not -x` before one.
        let is_term = (word[1].is('-') || word[1].is('+'))
            && !word.get(2).is_some_and(|next| word[1].touches(next));
        let is_likely = if matches!(text, "or" | "implies") {
            is_range
        } else {
            is_named || is_range && is_term
        };
        let is_linear = |this: &mut Resolver<'_, 'a>| {
            this.allows_products = false;
            this.relation(rival, false).is_ok()
        };
        if !is_likely || !self.trial(is_linear) {
            return false;
        } else if !is_named || text != "not" && self.trial(|this| this.formula(logic).is_ok()) {
            let place = if rival.sides.len() == 3 { ", in the middle of a chain" } else { "" };
            self.errors.warn(
                word[0].span(),
                format_args!("`{text}` is a name here{place}"),
                format_args!(
                    "for logic, put each comparison in parentheses; for the name, write `r#{text}`"
                ),
            );
        }
        true
    }

    /// Checks that what stands alone as a formula can be 0 or 1.
    pub(super) fn check_truth(
        &mut self,
        name: &Expr,
        may_be_switch: bool,
        has_variables: bool,
    ) -> Checked<()> {
        let text = token::text(name.tokens);
        let help = match has_variables {
            _ if may_be_switch => return Ok(()),
            true => format!(
                "compare it by `<=`, `>=` or `=`, or write `bin {}`",
                token::text(&name.tokens[..1])
            ),
            false => format!("for a condition on data, write `… if {text}` after the statement"),
        };
        Err(self.errors.report(
            name.site(),
            format_args!("`{text}` is no `bin` variable, so alone it says nothing"),
            help,
        ))
    }

    /// The error for a formula where a number must stand.
    pub(super) fn misplaced_formula(
        &mut self,
        formula: &Expr,
        function: Function,
    ) -> Checked<Linear> {
        let problem = format!("`{}` is a formula, and no number", function.name());
        Err(self.errors.report(
            formula.site(),
            problem,
            "for 1 where it holds and else 0, write `count(…)`",
        ))
    }
}
