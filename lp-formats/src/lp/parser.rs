//! What both LP formats share: linear expressions, and the rows and bounds made from them.

use exact_lp_model::Side;
use exact_lp_model::arithmetic::{Number, Terms, Value};
use exact_lp_model::building::Limits;
use exact_lp_model::contents::{Interval, Names};

use super::heading::Section;
use super::lexer::{Comparison, Kind, Lexer, Spacing, Token};
use crate::draft::{Draft, Row};
use crate::error::quote;
use crate::numbers::is_infinity;
use crate::{Dialect, Loaded, ReadError};

/// One side of a comparison.
pub struct Linear<'a> {
    pub terms: Terms,
    pub constant: Value,
    /// How the constant was written, or else where the expression starts.
    pub word: &'a str,
    /// Whether nothing at all was written.
    pub is_blank: bool,
    /// How many terms were written with a variable, and how many without.
    written: [usize; 2],
}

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

pub struct Parser<'a> {
    pub draft: Draft<'a>,
    lexer: Lexer<'a>,
    /// The current token and the two after it.
    pub ahead: [Token<'a>; 3],
    /// Where Gurobi has a number as a variable's name: in this word, or if that is empty, wherever no
    /// name follows it.
    pub numeral: Option<&'a str>,
    /// The constants of its objectives, each with the number of that, in case they turn out to be names.
    pub lone_numbers: Vec<(usize, &'a str, bool)>,
    /// Whether each row was given a name.
    named: Vec<bool>,
    /// The variables that are to be within 0 and 1, as well as within their bounds.
    pub binaries: Vec<usize>,
    pub section: Section,
    pub last_heading: &'a str,
    /// For each negative upper bound, its variable and its place.
    negative_uppers: Vec<(usize, &'a str)>,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, dialect: Dialect, spacing: Spacing) -> Result<Self, ReadError> {
        let (mut draft, mut lexer) =
            (Draft::new(text, dialect), Lexer::new(text, dialect, spacing));
        let ahead = [(); 3].map(|()| lexer.next(&mut draft));
        let mut parser = Self {
            draft,
            lexer,
            ahead,
            numeral: None,
            named: Vec::new(),
            binaries: Vec::new(),
            section: Section::Objective,
            last_heading: text,
            negative_uppers: Vec::new(),
            lone_numbers: Vec::new(),
        };
        parser.check().map(|()| parser)
    }

    /// An error in a token counts only once that is the current one.
    #[inline]
    fn check(&mut self) -> Result<(), ReadError> {
        if self.kind() == Kind::Unreadable {
            self.lexer.error.take().map_or(Ok(()), Err)
        } else {
            Ok(())
        }
    }

    /// The text from a part of it to the end.
    pub fn text_from(&self, part: &str) -> &'a str {
        self.draft.text[part.as_ptr().addr() - self.draft.text.as_ptr().addr()..].trim_end()
    }

    /// Goes on from `rest`, an end of the text, up to which another grammar has read.
    pub fn seek(&mut self, rest: &'a str) -> Result<(), ReadError> {
        self.lexer.seek(rest);
        self.ahead = [(); 3].map(|()| self.lexer.next(&mut self.draft));
        self.check()
    }

    pub fn saw_glued_words(&self) -> bool {
        self.lexer.saw_glued_words
    }

    fn is_lp_solve(&self) -> bool {
        self.draft.dialect == Dialect::LpSolve
    }

    pub fn kind(&self) -> Kind {
        self.ahead[0].kind
    }

    pub fn advance(&mut self) -> Result<Token<'a>, ReadError> {
        let [current, next, after] = self.ahead;
        self.ahead = [next, after, self.lexer.next(&mut self.draft)];
        self.check().map(|()| current)
    }

    pub fn accept(&mut self, kind: Kind) -> Result<bool, ReadError> {
        if self.kind() == kind { self.advance().map(|_| true) } else { Ok(false) }
    }

    pub fn expected(&self, what: &str) -> ReadError {
        let Token { kind, text, .. } = self.ahead[0];
        let found = if kind == Kind::End {
            "but the file is cut short".into()
        } else {
            format!("not {}", quote(text))
        };
        self.draft.error(text, format!("expected {what}, {found}"))
    }

    pub fn at_label(&self) -> bool {
        matches!(self.kind(), Kind::Name | Kind::Number) && self.ahead[1].kind == Kind::Colon
    }

    pub fn label(&mut self) -> Result<Option<&'a str>, ReadError> {
        if !self.at_label() {
            return Ok(None);
        }
        let label = self.advance()?.text;
        self.advance().map(|_| Some(label))
    }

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

    pub fn set_objective(&mut self, objective: Linear) -> Result<(), ReadError> {
        let constant = objective.constant.finite();
        let constant = constant.map_err(|_| {
            self.draft.error(objective.word, "the objective's constant is infinite")
        })?;
        self.add_to_objective(self.draft.objectives.len(), objective.terms, &constant);
        Ok(())
    }

    /// Adds to one of several objectives, counted from 1, or with 0 to the only one.
    fn add_to_objective(&mut self, number: usize, terms: Terms, constant: &Number) {
        if let Some(objective) = number.checked_sub(1).map(|at| &mut self.draft.objectives[at]) {
            objective.terms.extend(terms);
            objective.constant += constant;
        } else {
            terms.iter().for_each(|(column, cost)| self.draft.columns[*column].cost += cost);
            self.draft.constant += constant;
        }
    }

    pub fn add_row(&mut self, label: Option<&str>, relation: Relation) -> Result<(), ReadError> {
        if let Some(label) = label.filter(|label| self.draft.row_names.find(label).is_some()) {
            return Err(self
                .draft
                .error(label, format!("two constraints are named {}", quote(label))));
        }
        // No label has a blank in it, so this stand-in is no other row's name.
        let name = label.map_or_else(|| format!(" {}", self.named.len()), String::from);
        let Relation { terms, lower, upper, comparison, .. } = relation;
        let bounds = Interval { lower: lower.flatten(), upper: upper.flatten() };
        self.draft.add_row(&name, Row { terms, bounds, comparison });
        self.named.push(label.is_some());
        Ok(())
    }

    /// The bounds that a relation of one term, whose coefficient is not zero, puts on its variable.
    pub fn bounds_of(
        &mut self,
        Relation { terms, mut lower, mut upper, .. }: Relation,
        place: &'a str,
    ) -> impl Iterator<Item = (Side, Option<Number>)> + use<> {
        let (column, coefficient) = &terms[0];
        if coefficient.is_negative() {
            std::mem::swap(&mut lower, &mut upper);
        }
        let [lower, upper] = [lower, upper].map(|end| Some(end?.map(|end| end / coefficient)));
        if upper.iter().flatten().any(Number::is_negative) {
            self.negative_uppers.push((*column, place));
        }
        [(Side::Lower, lower), (Side::Upper, upper)]
            .into_iter()
            .filter_map(|(side, end)| Some((side, end?)))
    }

    /// Ends the model. A row without a name gets a letter and its number.
    pub fn finish(mut self) -> Result<Loaded, ReadError> {
        for (objective, word, is_negative) in std::mem::take(&mut self.lone_numbers) {
            if let Some(column) = self.draft.column_names.find(word) {
                let constant = self.draft.numbers.read(word)?.negated_if(!is_negative);
                self.add_to_objective(
                    objective,
                    vec![(column, Number::ONE.negated_if(is_negative))],
                    &constant,
                );
            }
        }
        let prefix = if self.is_lp_solve() { "R" } else { "c" };
        for &column in &self.binaries {
            let bounds = &mut self.draft.columns[column].bounds;
            bounds.tighten(Side::Lower, Number::ZERO);
            bounds.tighten(Side::Upper, Number::ONE);
        }
        for &(column, place) in &self.negative_uppers {
            let bounds = &self.draft.columns[column].bounds;
            if bounds.is_empty() && bounds.lower == Some(Number::ZERO) {
                self.draft.warn("negative", place, || {
                    "this upper bound is negative, and the lower bound stays 0".into()
                });
            }
        }
        if self.named.contains(&false) {
            let given = std::mem::take(&mut self.draft.row_names);
            let mut names = Names::default();
            for (row, name) in given.iter().enumerate() {
                names.push(&if self.named[row] {
                    name.into()
                } else {
                    given.unused(format_args!("{prefix}{}", row + 1))
                });
            }
            self.draft.row_names = names;
        }
        self.draft.finish()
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

/// The sense that a word such as `Maximize` or `min` asks for.
pub fn sense(word: &str) -> Option<exact_lp_model::Sense> {
    let word = word.to_ascii_lowercase();
    let (start, ending) = word.split_at_checked(3)?;
    match (start, ending) {
        ("min", "" | "imize" | "imise" | "imum") => Some(exact_lp_model::Sense::Minimize),
        ("max", "" | "imize" | "imise" | "imum") => Some(exact_lp_model::Sense::Maximize),
        _ => None,
    }
}
