//! The CPLEX LP format: an objective, then sections, then `End`.

use std::collections::{HashMap, HashSet};

use exact_lp_model::arithmetic::Number;
use exact_lp_model::contents::Interval;

use super::heading::{Section, at_heading, doubt_member, heading, take_heading};
use super::lexer::{Comparison, Kind};
use super::parser::{Parser, sense};
use super::sections;
use crate::error::quote;
use crate::parts::{Part, Set};
use crate::{Dialect, ReadError};

/// No mark ends a constraint, so its last expression ends with its line.
fn at_line_start(parser: &Parser) -> bool {
    parser.ahead[0].starts_line
}

/// Text whose meaning only the whole file shows.
#[derive(Default)]
struct Pending<'a> {
    /// The variables that a bound names.
    bounded: HashSet<usize>,
    /// Those under `Integers`, each with its name there.
    integers: Vec<(usize, &'a str)>,
    /// For `S1` and its like, whether the file has it as a variable.
    set_words: HashMap<&'a str, bool>,
}

pub fn read(parser: &mut Parser) -> Result<(), ReadError> {
    let mut pending = Pending::default();
    if parser.ahead[0].text.eq_ignore_ascii_case("problem") {
        parser.advance()?;
        while parser.kind() != Kind::End
            && !(parser.ahead[0].starts_line && sense(parser.ahead[0].text).is_some())
        {
            parser.advance()?;
        }
    }
    objective(parser)?;
    loop {
        let start = parser.ahead[0].text;
        if take_heading(parser)? {
            if parser.section == Section::End {
                break;
            }
            continue;
        } else if parser.kind() == Kind::End {
            return Err(parser.expected("`End`"));
        } else if parser.accept(Kind::Semicolon)? || parser.accept(Kind::Comma)? {
            continue;
        }
        match parser.section {
            Section::Bounds => _ = pending.bounded.insert(bound(parser)?),
            Section::General | Section::Integer | Section::Binary => {
                doubt_member(parser);
                let column = parser.variable()?;
                parser.draft.columns[column].integer = true;
                parser.binaries.extend((parser.section == Section::Binary).then_some(column));
                pending
                    .integers
                    .extend((parser.section == Section::Integer).then_some((column, start)));
            }
            Section::Semi(is_whole) => sections::semi(parser, is_whole)?,
            Section::Sets => sections::set(parser)?,
            Section::GeneralConstraints | Section::Curves => sections::general(parser)?,
            Section::CurvedCosts => sections::curved_cost(parser)?,
            Section::NotLinear(what) => return Err(parser.draft.not_linear(start, what)),
            _ => constraint(parser, &mut pending)?,
        }
    }
    parser.accept(Kind::Semicolon)?;
    if parser.kind() != Kind::End {
        return Err(parser.draft.error(parser.ahead[0].text, "there is more after `End`"));
    }
    settle_integers(parser, &pending);
    Ok(())
}

fn settle_integers<'a>(parser: &mut Parser<'a>, pending: &Pending<'a>) {
    for &(column, name) in pending.integers.iter().filter(|it| !pending.bounded.contains(&it.0)) {
        let message = match parser.draft.dialect {
            Dialect::Cplex | Dialect::Xpress => {
                parser.binaries.push(column);
                "so it is 0 or 1, as in CPLEX and Xpress: for any whole number, write `Generals`"
            }
            Dialect::Plain => {
                "and it stays without one: to CPLEX and Xpress it is 0 or 1, unless the heading is `Generals`"
            }
            _ => continue,
        };
        parser.draft.warn("integers", name, || {
            format!("{} has no bound under this heading, {message}", quote(name))
        });
    }
}

/// Whether a row ends here in `= S1` or `= S2`, as Xpress writes a special ordered set. In another dialect
/// that is a variable, if the file has it in any other place.
fn ends_as_set<'a>(parser: &mut Parser<'a>, pending: &mut Pending<'a>) -> bool {
    let ([sign, word, after], text) = (parser.ahead, parser.draft.text);
    if sign.kind != Kind::Compare(Comparison::Equal)
        || !matches!(word.text, "S1" | "S2" | "s1" | "s2")
        || !(after.starts_line || after.kind == Kind::End)
    {
        return false;
    }
    let is_elsewhere = || {
        let in_name = |c: char| c.is_alphabetic() || c == '_';
        text.match_indices(word.text).any(|(at, _)| {
            let (before, after) = (&text[..at], &text[at + 2..]);
            let is_part = before.ends_with(in_name)
                || after.starts_with(|c: char| in_name(c) || c.is_ascii_digit());
            let is_end = before.trim_end().ends_with('=')
                && !before.trim_end().ends_with("<=")
                && !before.trim_end().ends_with(">=");
            !is_part && !is_end && !after.trim_start().starts_with(':')
        })
    };
    let is_variable = parser.draft.dialect != Dialect::Xpress
        && *pending.set_words.entry(word.text).or_insert_with(is_elsewhere);
    if parser.draft.dialect != Dialect::Xpress {
        parser.draft.warn("set", word.text, || match is_variable {
            true => format!("{} is taken as a variable; to Xpress this row is a special ordered set", quote(word.text)),
            false => format!("this row is taken as a special ordered set, as in Xpress; for a variable {}, put it on the left", quote(word.text)),
        });
    }
    !is_variable
}

fn objective(parser: &mut Parser) -> Result<(), ReadError> {
    let several = |parser: &Parser| {
        parser.draft.error(parser.ahead[0].text, "a second objective, or else `Subject To` is missing: to rank objectives, give each a `Priority=`")
    };
    parser.draft.sense = sense(parser.ahead[0].text).ok_or_else(|| {
        parser.expected("`Minimize` or `Maximize`, or an MPS file's NAME or ROWS")
    })?;
    parser.last_heading = parser.advance()?.text;
    parser.accept(Kind::Colon)?;
    let mut are_several = sections::take_multi_objectives(parser)?;
    loop {
        are_several |= sections::objective_heading(parser, are_several)?;
        let objective = parser.linear(at_heading)?;
        parser.set_objective(objective)?;
        parser.accept(Kind::Semicolon)?;
        match heading(parser) {
            Some(_) => return Ok(()),
            None if parser.at_label() && are_several => {}
            None if parser.at_label() || sense(parser.ahead[0].text).is_some() => {
                return Err(several(parser));
            }
            None => return Err(parser.expected("`+`, `-` or `Subject To`")),
        }
    }
}

fn constraint<'a>(parser: &mut Parser<'a>, pending: &mut Pending<'a>) -> Result<(), ReadError> {
    let label = parser.label()?;
    let start = parser.ahead[0].text;
    if let Some(indicator) = sections::indicator(parser)? {
        parser.draft.indicators.insert(parser.draft.rows.len(), (indicator, start));
    }
    parser.numeral = (parser.draft.dialect == Dialect::Gurobi).then_some("");
    let left = parser.linear(at_heading)?;
    if ends_as_set(parser, pending) {
        if parser.draft.indicators.contains_key(&parser.draft.rows.len()) {
            return Err(parser
                .draft
                .error(start, "a special ordered set cannot have an indicator"));
        }
        let is_sos2 = parser.advance().and_then(|_| parser.advance())?.text.ends_with('2');
        parser.draft.add_part(label, start, Part::Set(Set { is_sos2, members: left.terms }));
        return Ok(());
    }
    let relation = parser.relation_after(left, at_heading, at_line_start)?;
    if relation.has_inner_constant
        && !matches!(parser.draft.dialect, Dialect::Plain | Dialect::Cplex | Dialect::Xpress)
    {
        parser.draft.warn("number", start, || {
            "a number among the terms is taken as a constant, though this tool writes none there: is it a variable's name?".into()
        });
    }
    end_of_statement(parser)?;
    parser.add_row(label, relation)
}

/// Takes a bound, and gives its variable.
fn bound(parser: &mut Parser) -> Result<usize, ReadError> {
    let start = parser.ahead[0].text;
    if parser.draft.dialect == Dialect::Gurobi {
        // The variable is the middle one of five words, or else the first.
        let line = parser.text_from(start).lines().next().unwrap_or_default();
        parser.numeral = match Vec::from_iter(line.split_whitespace().take(6))[..] {
            [_, _, name, _, _] => Some(name),
            [name, _, end] if Number::parse(end).is_ok() => Some(name),
            _ => None,
        };
    }
    if matches!(parser.kind(), Kind::Name | Kind::Number)
        && parser.ahead[1].text.eq_ignore_ascii_case("free")
    {
        let column = parser.variable()?;
        parser.draft.columns[column].bounds = Interval::default();
        return parser.advance().map(|_| column);
    }
    let mut relation = parser.relation(at_line_start_after_variable, at_line_start)?;
    end_of_statement(parser)?;
    if !matches!(&relation.terms[..], [(_, coefficient)] if !coefficient.is_zero()) {
        return Err(parser
            .draft
            .error(start, "a bound is on one variable: this belongs under `Subject To`"));
    }
    if parser.draft.dialect == Dialect::OrTools && relation.lower.is_none() {
        relation.lower = Some(None);
        parser.draft.warn("no lower", start, || {
            "OR-Tools writes an upper bound alone where there is no lower one, and so it is read; other solvers take the lower as 0".into()
        });
    }
    let column = relation.terms[0].0;
    for (side, end) in parser.bounds_of(relation, start) {
        *parser.draft.columns[column].bounds.side_mut(side) = end;
    }
    Ok(column)
}

/// A bound has one term, so a sign at the start of a line starts the next bound.
fn at_line_start_after_variable(parser: &Parser) -> bool {
    at_heading(parser) || (at_line_start(parser) && parser.kind() != Kind::Name)
}

fn end_of_statement(parser: &Parser) -> Result<(), ReadError> {
    let token = parser.ahead[0];
    if token.starts_line
        || parser.at_label()
        || matches!(token.kind, Kind::End | Kind::Semicolon | Kind::Comma)
    {
        return Ok(());
    }
    Err(parser
        .draft
        .error(token.text, format!("expected the end of the line, not {}", quote(token.text))))
}
