//! Whether a relation is a bound or a row, and what its limits are.

use exact_lp_model::arithmetic::{Number, Value, collect_terms};
use exact_lp_model::building::{Function, Limits};
use proc_macro2::Delimiter;

use super::Resolver;
use crate::diagnostic::{Checked, Reported};
use crate::parse::is_slice;
use crate::program::{Action, End, Kind, Linear, Part, Target};
use crate::syntax::{Comparison, Expr, ExprKind, Relation};
use crate::token::{self, Token};

/// One side of a relation.
#[derive(Clone)]
enum Operand {
    /// `inf` or `-inf`.
    Infinite {
        negative: bool,
    },
    /// Variables that stand alone, with no coefficient.
    Bare(Vec<Target>),
    Other(Linear),
}

impl Operand {
    fn has_variables(&self) -> bool {
        match self {
            Self::Infinite { .. } => false,
            Self::Bare(_) => true,
            Self::Other(linear) => linear.has_variables,
        }
    }

    /// Its only variable, if that has no index; and whether the coefficient is positive.
    fn lone_variable(&self) -> Option<(usize, bool)> {
        match self {
            Self::Bare(targets) => match &targets[..] {
                [Target { variable, indices: None, .. }] => Some((*variable, true)),
                _ => None,
            },
            Self::Other(Linear { terms, parts, .. })
                if parts.iter().all(|part| !part.1.has_variables()) =>
            {
                (terms.len() == 1).then(|| (terms[0].0, terms[0].1.is_positive()))
            }
            _ => None,
        }
    }
}

/// An operand with the list it was folded from.
type Written<'e, 'a> = (Operand, &'e [Expr<'a>]);

impl<'a> Resolver<'_, 'a> {
    fn sides<'e>(&mut self, relation: &'e Relation<'a>) -> Checked<Vec<Written<'e, 'a>>> {
        let lists = &relation.sides;
        // The side that the limits are about: the middle of three, or else the left.
        let main = lists.len() - 2;
        let lacks_variables = !lists.iter().flatten().any(|expr| self.names_variable(expr.tokens));
        self.has_own_variables =
            lists.iter().flatten().any(|expr| self.finds_variable(expr.tokens, false));
        let fold = |(at, list)| Ok((self.operand(list, lacks_variables && at == main)?, list));
        let sides: Vec<Checked<Written>> =
            lists.iter().map(Vec::as_slice).enumerate().map(fold).collect();
        let sides = sides.into_iter().collect::<Checked<Vec<Written>>>()?;
        for (operand, list) in sides.iter().filter(|_| self.in_claim) {
            if let Operand::Other(linear @ Linear { has_variables: true, .. }) = operand {
                self.sides.push((token::text(list[0].tokens), linear.clone()));
            }
        }
        Ok(sides)
    }

    /// A relation as a formula.
    pub(super) fn comparison(&mut self, relation: &Relation<'a>) -> Checked<Linear> {
        let sides = self.sides(relation)?;
        self.compared(relation, &sides)
    }

    fn compared(&mut self, relation: &Relation<'a>, sides: &[Written<'_, 'a>]) -> Checked<Linear> {
        if let [low, middle, high] = sides {
            if low.0.has_variables() || high.0.has_variables() {
                self.check_unbroken(&middle.1[0], !high.0.has_variables())?;
            } else if let (Operand::Other(low), Operand::Other(high), true) =
                (&low.0, &high.0, is_closed(relation))
            {
                let ends = if relation.comparison == Comparison::AtMost {
                    [low, high]
                } else {
                    [high, low]
                };
                return Ok(Linear::call(
                    Function::Between,
                    [self.single(middle.clone())?, ends[0].clone(), ends[1].clone()],
                ));
            }
        }
        let mut parts = Vec::new();
        for (pair, &sign) in sides.windows(2).zip(&relation.signs) {
            let (left, right, way) = (&pair[0].0, &pair[1].0, relation.comparison);
            let is_idle = |side: &Operand, way: Comparison| matches!(side, Operand::Infinite { negative } if way == if *negative { Comparison::AtMost } else { Comparison::AtLeast });
            if !is_idle(left, way) && !is_idle(right, way.reversed()) {
                if sides.len() == 2 {
                    self.note_lone_variable(left, way, right);
                    self.note_lone_variable(right, way.reversed(), left);
                }
                parts.push(Linear::call(
                    sign,
                    [self.single(pair[0].clone())?, self.single(pair[1].clone())?],
                ));
            }
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { Linear::call(Function::All, parts) })
    }

    /// Makes strict bounds on whole variables closed, so that `k > 4.1` is `k >= 5`.
    fn close_bounds(&self, relation: &Relation, sides: &mut [Written]) -> Option<()> {
        let is_whole = |side: &Written| matches!(&side.0, Operand::Bare(targets) if targets.iter().all(|it| self.symbols.is_whole(it.variable)));
        let subject = sides.iter().position(is_whole).filter(|&at| sides.len() == 2 || at == 1)?;
        if relation.comparison == Comparison::Equal
            || sides.iter().filter(|side| side.0.has_variables()).count() > 1
        {
            return None;
        }
        for (at, side) in sides.iter_mut().enumerate() {
            if let Operand::Other(end) = &mut side.0
                && matches!(relation.signs[at.min(subject)], Function::Below | Function::Above)
            {
                let is_lower = (at < subject) == (relation.comparison == Comparison::AtMost);
                let rounding = if is_lower { Function::Floor } else { Function::Ceil };
                *end = match end
                    .as_number()
                    .map(|end| rounding.of_values([Value::Finite(end.clone())]))
                {
                    Some(Value::Finite(whole)) => Linear::number(whole),
                    _ => Linear::call(rounding, [end.clone()]),
                };
                end.constant += &Number::ONE.negated_if(!is_lower);
            }
        }
        Some(())
    }

    /// Without a label, and outside logic, a relation `may_bound` variables.
    pub(super) fn relation(&mut self, relation: &Relation<'a>, may_bound: bool) -> Checked<Action> {
        let (mut sides, comparison) = (self.sides(relation)?, relation.comparison);
        if !(is_closed(relation) || may_bound && self.close_bounds(relation, &mut sides).is_some())
        {
            return self.compared(relation, &sides).map(Action::Logic);
        }
        let [low, middle, high] = match &sides[..] {
            [low, middle, high] if low.0.has_variables() || high.0.has_variables() => {
                [low, middle, high].map(Written::clone)
            }
            _ => return self.compare(sides, comparison, may_bound),
        };
        self.check_unbroken(&middle.1[0], !high.0.has_variables())?;
        if let Some((variable, _)) = middle.0.lone_variable() {
            self.symbols.variables[variable].uses.count += 1;
        }
        let halves = [vec![low, middle.clone()], vec![middle, high]];
        match halves.map(|half| self.compare(half, comparison, false)) {
            [Ok(Action::Row(left)), Ok(Action::Row(right))] => {
                Ok(Action::Chain(Box::new([left, right])))
            }
            _ => Err(Reported),
        }
    }

    fn compare(
        &mut self,
        mut sides: Vec<Written<'_, 'a>>,
        comparison: Comparison,
        may_bound: bool,
    ) -> Checked<Action> {
        let main = sides.len() - 2;
        if let [(left, _), (right, _)] = &sides[..] {
            self.note_lone_variable(left, comparison, right);
            self.note_lone_variable(right, comparison.reversed(), left);
        }

        let (mut subject, mut right) = (sides.remove(main), sides.pop());
        let mut left = sides.pop();
        let is_bound = |variables: &Written, limit: Option<&Written>| {
            may_bound
                && matches!(variables.0, Operand::Bare(_))
                && limit.is_none_or(|limit| !limit.0.has_variables())
        };
        let mut bound = is_bound(&subject, right.as_ref());
        if let Some(other) =
            right.take_if(|right| main == 0 && !bound && is_bound(right, Some(&subject)))
        {
            // `3 >= x` is a bound too.
            (left, bound) = (Some(std::mem::replace(&mut subject, other)), true);
        } else if let Some(other) = right.take_if(|right| right.0.has_variables()) {
            // Variables move left. An infinite left side moves right instead.
            let moved = self.single(other)?.times(&-Number::ONE);
            if let Operand::Infinite { negative } = &mut subject.0 {
                *negative ^= true;
                let list = subject.1;
                right = Some(std::mem::replace(&mut subject, (Operand::Other(moved), list)));
            } else {
                let (list, mut body) = (subject.1, self.single(subject)?);
                body.add(moved);
                right = Some((Operand::Other(Linear::default()), list));
                subject = (Operand::Other(body), list);
            }
        }

        let (lower, upper) =
            if comparison == Comparison::AtLeast { (right, left) } else { (left, right) };
        let limits = match (comparison, lower, upper) {
            (Comparison::Equal, Some(value), _) | (Comparison::Equal, _, Some(value)) => {
                Limits::Equal(End::Finite(self.single(value)?))
            }
            (_, Some(lower), Some(upper)) => {
                Limits::Between(self.end(lower, true)?, self.end(upper, false)?)
            }
            (_, Some(lower), None) => Limits::AtLeast(self.end(lower, true)?),
            (_, None, Some(upper)) => Limits::AtMost(self.end(upper, false)?),
            (_, None, None) => unreachable!("a relation has two sides"),
        };
        match subject {
            (Operand::Bare(targets), _) if bound => Ok(Action::Bound(targets, limits)),
            subject => {
                let mut row = (self.single(subject)?, limits);
                collect_terms(&mut row.0.terms);
                Ok(Action::Row(row))
            }
        }
    }

    fn note_lone_variable(&mut self, side: &Operand, comparison: Comparison, other: &Operand) {
        if let Some((variable, positive)) = side.lone_variable().filter(|_| other.has_variables()) {
            let comparison = if positive { comparison } else { comparison.reversed() };
            let partner = other.lone_variable().map(|(variable, _)| variable);
            self.symbols.variables[variable].uses.alone.push((comparison, partner));
        }
    }

    fn operand(&mut self, list: &[Expr<'a>], wants_variables: bool) -> Checked<Operand> {
        if let [expr] = list
            && let Some(negative) = self.infinity(expr)
        {
            return Ok(Operand::Infinite { negative });
        }
        let folded: Vec<Checked<Linear>> = list
            .iter()
            .map(|expr| match &expr.kind {
                ExprKind::Path(path) if is_slice(expr.tokens) => {
                    self.slice(expr, path).map(|target| self.symbols.linear(target))
                }
                _ => self.whole(expr, wants_variables),
            })
            .collect();
        let mut folded = folded.into_iter().collect::<Checked<Vec<Linear>>>()?;
        let bare = list.iter().zip(&folded).map(|(expr, linear)| bare_target(expr, linear));
        let is_variable =
            |target: &Target| !matches!(self.symbols.variables[target.variable].kind, Kind::Let(_));
        match bare.map(|target| target.filter(is_variable)).collect::<Option<Vec<Target>>>() {
            Some(targets) => Ok(Operand::Bare(targets)),
            None if is_slice(list[0].tokens) => Err(self.misplaced_slice(&list[0])),
            None if list.len() == 1 => Ok(Operand::Other(folded.remove(0))),
            None => Err(self.misplaced_list(list)),
        }
    }

    /// Whether `expr` is `-inf`, if it is an infinity.
    fn infinity(&self, expr: &Expr) -> Option<bool> {
        match &expr.kind {
            ExprKind::Sum(terms) if terms.len() == 1 => {
                Some(terms[0].0 ^ self.infinity(&terms[0].1)?)
            }
            ExprKind::Path(path)
                if path.postfix.is_empty() && self.is_infinity(&path.root.text) =>
            {
                Some(false)
            }
            _ => None,
        }
    }

    pub(super) fn is_infinity(&self, name: &str) -> bool {
        matches!(name, "inf" | "infinity") && !self.symbols.is_declared(name)
    }

    /// A side that must be one finite expression.
    fn single(&mut self, (operand, list): Written<'_, 'a>) -> Checked<Linear> {
        match operand {
            Operand::Other(linear) => Ok(linear),
            Operand::Bare(_) if is_slice(list[0].tokens) => Err(self.misplaced_slice(&list[0])),
            Operand::Bare(mut targets) if targets.len() == 1 => {
                Ok(self.symbols.linear(targets.remove(0)))
            }
            Operand::Bare(_) => Err(self.misplaced_list(list)),
            Operand::Infinite { .. } => Err(self.misplaced_infinity(list[0].site())),
        }
    }

    fn end(&mut self, side: Written<'_, 'a>, is_lower: bool) -> Checked<End> {
        match side {
            (Operand::Infinite { negative }, _) if negative == is_lower => {
                Ok(End::Infinite { negative })
            }
            side => self.single(side).map(End::Finite),
        }
    }
}

/// Whether it has no `<`, `>` or `!=`.
fn is_closed(relation: &Relation) -> bool {
    relation
        .signs
        .iter()
        .all(|sign| matches!(sign, Function::AtMost | Function::AtLeast | Function::Equal))
}

/// The variable that `expr` is, if it is written with nothing else: not `1x`, and not `(x)`.
fn bare_target(expr: &Expr, linear: &Linear) -> Option<Target> {
    if !is_name_with_indices(expr.tokens) {
        return None;
    }
    match (&linear.terms[..], &linear.parts[..]) {
        ([(variable, _)], []) => {
            Some(Target { variable: *variable, indices: None, span: expr.tokens[0].span() })
        }
        ([], [(_, Part::Member(target))]) => Some(target.clone()),
        _ => None,
    }
}

fn is_name_with_indices(tokens: &[Token]) -> bool {
    match tokens {
        [name, brackets] => {
            name.bare().word().is_some() && brackets.inside(Delimiter::Bracket).is_some()
        }
        [only] => {
            only.word().is_some() || only.inside(Delimiter::None).is_some_and(is_name_with_indices)
        }
        _ => false,
    }
}
