//! Comparisons of sums, and the bounds that they give.

use exact_lp_model::Side;
use exact_lp_model::arithmetic::{Number, Terms, Value};
use exact_lp_model::building::Limits;

use super::{Linear, Parser};
use crate::ReadError;
use crate::lp::lexer::{Comparison, Kind};

/// Terms with the bounds that a relation gives them, where `None` is a side it does not speak of.
pub struct Relation {
    pub terms: Terms,
    pub lower: Option<Option<Number>>,
    pub upper: Option<Option<Number>>,
    pub comparison: Limits<()>,
    /// How many terms were written, before those of one variable were added up.
    pub written_terms: usize,
    /// Whether a constant stands among the terms on the left.
    pub has_inner_constant: bool,
}

impl<'a> Parser<'a> {
    pub fn comparison(&mut self) -> Result<Option<Comparison>, ReadError> {
        let Kind::Compare(comparison) = self.kind() else { return Ok(None) };
        self.advance().map(|_| Some(comparison))
    }

    /// Takes `a <= b` or `a <= b <= c`. The last expression also stops where `ends_last` says.
    pub fn relation(
        &mut self,
        ends: fn(&Self) -> bool,
        ends_last: fn(&Self) -> bool,
    ) -> Result<Relation, ReadError> {
        let left = self.linear(ends)?;
        self.relation_after(left, ends, ends_last)
    }

    /// The same, once its first expression has been taken.
    pub fn relation_after(
        &mut self,
        left: Linear<'a>,
        ends: fn(&Self) -> bool,
        ends_last: fn(&Self) -> bool,
    ) -> Result<Relation, ReadError> {
        self.numeral.take_if(|word| word.is_empty());
        let first = self.comparison()?.ok_or_else(|| self.expected("`+`, `-` or a comparison"))?;
        let may_chain = left.terms.is_empty() && !left.is_blank;
        let middle = self.required_linear(if may_chain && !self.at_last_constant(ends_last) {
            ends
        } else {
            ends_last
        })?;
        if left.terms.is_empty()
            && middle.terms.is_empty()
            && !matches!(left.constant, Value::Finite(_))
        {
            return Err(self.draft.error(
                left.word,
                "infinity is compared with a number: it cannot be a variable's name",
            ));
        }
        let mut relation = Relation {
            terms: Vec::new(),
            lower: None,
            upper: None,
            comparison: Limits::Equal(()),
            written_terms: left.written[0] + middle.written[0],
            has_inner_constant: left.written[1] > 0
                && (left.written[0] > 0 || middle.written[0] == 0),
        };
        let second =
            if ends_last(self) && middle.terms.is_empty() { None } else { self.comparison()? };
        if let Some(second) = second {
            let right = self.required_linear(ends_last)?;
            if !may_chain
                || !right.terms.is_empty()
                || first != second
                || first == Comparison::Equal
            {
                return Err(self.draft.error(
                    left.word,
                    "a range needs constants at its ends, and `<=` twice or `>=` twice",
                ));
            }
            self.restrict(&mut relation, &middle, first.reversed(), &left)?;
            self.restrict(&mut relation, &middle, second, &right)?;
            relation.terms = middle.terms;
        } else if may_chain && !middle.terms.is_empty() {
            self.restrict(&mut relation, &middle, first.reversed(), &left)?;
            relation.terms = middle.terms;
        } else {
            self.restrict(&mut relation, &left, first, &middle)?;
            relation.terms = left.terms;
            relation.terms.extend(middle.terms.into_iter().map(|(column, value)| (column, -value)));
        }
        Ok(relation)
    }

    /// Whether one constant, perhaps signed, stands between here and where `ends` says.
    fn at_last_constant(&self, ends: fn(&Self) -> bool) -> bool {
        let signed = usize::from(matches!(self.kind(), Kind::Plus | Kind::Minus));
        let after = self.ahead[signed + 1];
        self.ahead[signed].kind == Kind::Number
            && after.starts_line
            && !ends(self)
            && after.kind != Kind::Name
    }

    fn required_linear(&mut self, ends: fn(&Self) -> bool) -> Result<Linear<'a>, ReadError> {
        let linear = self.linear(ends)?;
        if linear.is_blank { Err(self.expected("a number")) } else { Ok(linear) }
    }

    /// Applies `subject <comparison> other` to a relation, moving the subject's constant across.
    fn restrict(
        &mut self,
        relation: &mut Relation,
        subject: &Linear,
        comparison: Comparison,
        other: &Linear,
    ) -> Result<(), ReadError> {
        let value = other.constant.plus(&subject.constant.negated());
        if comparison == Comparison::Equal {
            let value = value
                .finite()
                .map_err(|_| self.draft.error(other.word, "nothing can equal infinity"))?;
            (relation.lower, relation.upper) = (Some(Some(value.clone())), Some(Some(value)));
        } else if comparison == Comparison::AtMost {
            relation.upper = Some(self.draft.bound(value, Side::Upper, other.word)?);
        } else {
            relation.lower = Some(self.draft.bound(value, Side::Lower, other.word)?);
        }
        relation.comparison = match (comparison, &relation.lower, &relation.upper) {
            (Comparison::Equal, ..) => Limits::Equal(()),
            (_, Some(Some(_)), Some(Some(_))) => Limits::Between((), ()),
            (_, Some(_), None) | (_, Some(Some(_)), Some(None)) => Limits::AtLeast(()),
            _ => Limits::AtMost(()),
        };
        Ok(())
    }
}

impl Comparison {
    fn reversed(self) -> Self {
        match self {
            Self::AtMost => Self::AtLeast,
            Self::AtLeast => Self::AtMost,
            Self::Equal => Self::Equal,
        }
    }
}
