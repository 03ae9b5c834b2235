//! The lp_solve LP format: an objective, then constraints and declarations, each ended by `;`.
//! Where its manual and its program differ, this follows the program, lp_solve 5.5.2.5.

use std::collections::HashSet;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::building::Limits;
use exact_lp_model::contents::Interval;
use exact_lp_model::{Sense, Side};

use super::lexer::Kind;
use super::parser::{Parser, Relation, sense};
use super::sections;
use crate::ReadError;
use crate::error::quote;
use crate::parts::{Part, Semi};

fn never(_: &Parser) -> bool {
    false
}

struct Reader<'p, 'a> {
    parser: &'p mut Parser<'a>,
    /// The bounds that have been stated, by variable and side.
    stated: HashSet<(usize, Side)>,
    freed: HashSet<usize>,
    /// The heading of the sets that are being read, if any are.
    sets: Option<String>,
}

pub fn read(parser: &mut Parser) -> Result<(), ReadError> {
    objective(parser)?;
    let mut reader = Reader { parser, stated: HashSet::new(), freed: HashSet::new(), sets: None };
    loop {
        if !reader.parser.accept(Kind::Semicolon)? {
            return Err(reader.parser.expected("`;`"));
        } else if reader.parser.kind() == Kind::End {
            return Ok(());
        } else if reader.parser.kind() != Kind::Semicolon && !reader.declaration()? {
            reader.constraint()?;
        }
    }
}

fn objective(parser: &mut Parser) -> Result<(), ReadError> {
    let start = parser.ahead[0].text;
    if let Some(sense) = sense(start) {
        parser.draft.sense = sense;
        parser.advance()?;
        if !parser.accept(Kind::Colon)? {
            parser.draft.warn("sense", start, || {
                format!(
                    "{} is taken as the direction; without a `:`, lp_solve takes it as a variable",
                    quote(start)
                )
            });
        }
    } else if parser.at_label() {
        return Err(parser.expected("`min:` or `max:`"));
    } else if parser.kind() != Kind::Semicolon {
        parser.draft.sense = Sense::Maximize;
        parser.draft.warn("sense", start, || {
            "with no `min:` or `max:` the objective is maximized, as by lp_solve 5.5.2.5; other versions minimize".into()
        });
    }
    let objective = parser.linear(never)?;
    parser.set_objective(objective)
}

impl<'a> Reader<'_, 'a> {
    /// Takes a statement such as `int x, y`, if that is what comes.
    fn declaration(&mut self) -> Result<bool, ReadError> {
        let [first, second, third] = self.parser.ahead;
        let word = first.text.to_ascii_lowercase();
        let is_hyphenated = word == "semi" && third.text.eq_ignore_ascii_case("continuous");
        if let Some(kind) = self.sets.as_ref().filter(|_| self.parser.at_label()) {
            return sections::lp_solve_set(self.parser, kind).map(|()| true);
        }
        self.sets = None;
        match word.as_str() {
            _ if first.kind != Kind::Name || second.kind != Kind::Name && !is_hyphenated => {
                return Ok(false);
            }
            "sin" | "semi" | "semis" | "sets" => {
                let cause = "lp_solve has no such section: write `sec`, with `int` for whole values, or `sos1` or `sos2`";
                return Err(self.parser.draft.error(first.text, cause));
            }
            "sos" | "sos1" | "sos2" => {
                self.parser.advance()?;
                return sections::lp_solve_set(self.parser, self.sets.insert(word)).map(|()| true);
            }
            "sec" | "int" | "integer" | "bin" | "binary" | "free" => self.parser.advance()?,
            _ => return Ok(false),
        };
        while self.parser.kind() == Kind::Name {
            let mut list = self.parser.advance()?.text;
            // Where only blanks part the words, one word is a whole list, and a name may have commas.
            while !list.is_empty() {
                let ends =
                    || list.match_indices(',').map(|pair| pair.0).take(16).chain([list.len()]);
                let known = ends()
                    .filter(|&end| self.parser.draft.column_names.find(&list[..end]).is_some())
                    .last();
                let end = known.or(ends().next()).unwrap_or(list.len());
                self.declare(&word, &list[..end]);
                list = list.get(end + 1..).unwrap_or_default();
            }
            self.parser.accept(Kind::Comma)?;
        }
        Ok(true)
    }

    fn declare(&mut self, word: &str, name: &'a str) {
        let draft = &mut self.parser.draft;
        let Some(index) = draft.column_names.find(name) else {
            return draft.warn("unknown", name, || {
                format!(
                    "nothing before has {}, so lp_solve passes over this, and so it is here",
                    quote(name)
                )
            });
        };
        if word == "sec" {
            return draft.add_part(None, name, Part::Semi(Semi { column: index, threshold: None }));
        }
        let column = &mut draft.columns[index];
        let (is_free, is_binary) = (word == "free", word.starts_with("bin"));
        if is_binary && (column.integer || self.freed.contains(&index)) {
            column.integer = true;
            return draft.warn("twice", name, || {
                format!("{} is declared already, so as in lp_solve `bin` does not keep it within 0 and 1", quote(name))
            });
        }
        column.integer |= !is_free;
        if !is_free && !is_binary {
            return;
        }
        let bounds = if is_free { Interval::default() } else { Interval::UNIT };
        let is_replaced = |side: Side| {
            self.stated.contains(&(index, side)) && column.bounds.side(side) != bounds.side(side)
        };
        let replaces = is_replaced(Side::Lower) || is_replaced(Side::Upper);
        column.bounds = bounds;
        self.stated.extend([(index, Side::Lower), (index, Side::Upper)]);
        self.freed.extend(is_free.then_some(index));
        if replaces {
            draft.warn("replaced", name, || {
                format!("as in lp_solve, `{word}` replaces the bounds of {}", quote(name))
            });
        }
    }

    fn constraint(&mut self) -> Result<(), ReadError> {
        let parser = &mut *self.parser;
        let (start, mut label) = (parser.ahead[0].text, parser.label()?);
        let extends = label.filter(|_| matches!(parser.kind(), Kind::Compare(_)));
        let relation =
            parser.relation(never, never).map_err(|error| match label.and_then(sense) {
                Some(_) => {
                    parser.draft.error(start, "a second objective: lp_solve's format has only one")
                }
                None => error,
            })?;
        if let Some(name) = extends.filter(|_| relation.terms.is_empty()) {
            return self.extend_row(name, relation);
        }
        match &relation.terms[..] {
            [(column, coefficient)]
                if label.is_none() && relation.written_terms == 1 && !coefficient.is_zero() =>
            {
                let (column, is_equation) = (*column, relation.comparison == Limits::Equal(()));
                for (side, end) in parser.bounds_of(relation, start) {
                    if is_equation
                        && side == Side::Lower
                        && end.as_ref().is_some_and(Number::is_negative)
                    {
                        parser.draft.warn("fixed", start, || {
                            "this is a bound, as in lp_solve 5.5.2.5; to other versions it is a row, under which the variable stays at least 0".into()
                        });
                    }
                    // The first bound on a side replaces the default, and later ones can only tighten it.
                    let bounds = &mut parser.draft.columns[column].bounds;
                    if self.stated.insert((column, side)) {
                        *bounds.side_mut(side) = end;
                    } else if let Some(end) = end {
                        bounds.tighten(side, end);
                    }
                }
                Ok(())
            }
            _ => {
                if let Some(name) =
                    label.take_if(|name| parser.draft.row_names.find(name).is_some())
                {
                    parser.draft.warn("label", name, || {
                        format!(
                            "an earlier constraint is named {}, so this one is numbered",
                            quote(name)
                        )
                    });
                }
                parser.add_row(label, relation)
            }
        }
    }

    /// `name: >= 2` gives an earlier constraint the side that it lacks.
    fn extend_row(
        &mut self,
        name: &str,
        Relation { lower, upper, .. }: Relation,
    ) -> Result<(), ReadError> {
        let draft = &mut self.parser.draft;
        let row = draft.row_names.find(name).ok_or_else(|| {
            draft.error(name, format!("no earlier constraint is named {}", quote(name)))
        })?;
        for (side, end) in [(Side::Lower, lower), (Side::Upper, upper)] {
            let Some(end) = end else { continue };
            if std::mem::replace(draft.rows[row].bounds.side_mut(side), end).is_some() {
                return Err(
                    draft.error(name, format!("{} has its {side} side already", quote(name)))
                );
            }
        }
        draft.rows[row].comparison = draft.rows[row].bounds.comparison();
        Ok(())
    }
}
