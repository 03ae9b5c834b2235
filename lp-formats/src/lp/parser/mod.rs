//! What both LP formats share: the tokens ahead, and the model that is made of sums and relations.

mod linear;
mod relation;

use exact_lp_model::Side;
use exact_lp_model::arithmetic::{Number, Terms};
use exact_lp_model::contents::{Interval, Names};

use super::heading::Section;
use super::lexer::{Kind, Lexer, Spacing, Token};
use crate::draft::{Draft, Row};
use crate::error::quote;
use crate::{Dialect, Loaded, ReadError};
pub use linear::Linear;
pub use relation::Relation;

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
