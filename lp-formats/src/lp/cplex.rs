//! The CPLEX LP format: an objective, then sections, then `End`.

use std::collections::HashSet;

use exact_lp_model::contents::Interval;

use super::heading::{Section, at_heading, doubt_member, heading, take_heading};
use super::lexer::{Comparison, Kind};
use super::parser::{Parser, sense};
use crate::error::quote;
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
    /// The `S1` or `S2` of each row that ends in `= S1` or `= S2`.
    sets: Vec<&'a str>,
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
            Section::NotLinear(what) => return Err(parser.draft.not_linear(start, what)),
            _ => constraint(parser, &mut pending)?,
        }
    }
    parser.accept(Kind::Semicolon)?;
    if parser.kind() != Kind::End {
        return Err(parser.draft.error(parser.ahead[0].text, "there is more after `End`"));
    }
    settle_integers(parser, &pending);
    settle_sets(parser, &pending)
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

/// Xpress writes a special ordered set as a row that equals `S1` or `S2`. In another dialect that is
/// a variable, if the model has it anywhere else.
fn settle_sets(parser: &mut Parser, pending: &Pending) -> Result<(), ReadError> {
    let Some(&word) = pending.sets.first() else { return Ok(()) };
    let (draft, as_set) = (&parser.draft, pending.sets.iter().filter(|it| **it == word).count());
    let is_used = draft.column_names.find(word).is_some_and(|column| {
        let rows = draft.rows.iter().filter(|row| row.terms.iter().any(|term| term.0 == column));
        let own = &draft.columns[column];
        rows.count() > as_set
            || pending.bounded.contains(&column)
            || own.integer
            || !own.cost.is_zero()
    });
    if draft.dialect == Dialect::Xpress || !is_used {
        let hint = format!("; for a variable {}, put it on the left", quote(word));
        return Err(draft.not_linear(word, "SOS constraints").with_hint(&hint));
    }
    parser.draft.warn("set", word, || {
        format!(
            "{} is taken as a variable; to Xpress this row is a special ordered set",
            quote(word)
        )
    });
    Ok(())
}

fn objective(parser: &mut Parser) -> Result<(), ReadError> {
    let several = |parser: &Parser| {
        parser.draft.error(parser.ahead[0].text, "a second objective: exact-lp solves for only one")
    };
    parser.draft.sense = sense(parser.ahead[0].text).ok_or_else(|| {
        parser.expected("`Minimize` or `Maximize`, or an MPS file's NAME or ROWS")
    })?;
    parser.last_heading = parser.advance()?.text;
    parser.accept(Kind::Colon)?;
    let is =
        |parser: &Parser, at: usize, word: &str| parser.ahead[at].text.eq_ignore_ascii_case(word);
    if is(parser, 0, "multi") && is(parser, 2, "objectives") || is(parser, 0, "multi-objectives") {
        return Err(several(parser));
    }
    if !at_heading(parser) {
        parser.label()?;
    }
    if is(parser, 0, "priority") && parser.ahead[1].kind == Kind::Compare(Comparison::Equal) {
        return Err(several(parser));
    }
    let objective = parser.linear(at_heading)?;
    parser.set_objective(objective)?;
    parser.accept(Kind::Semicolon)?;
    match heading(parser) {
        Some(_) => Ok(()),
        None if parser.at_label() => Err(parser.draft.error(
            parser.ahead[0].text,
            "a second objective, or else `Subject To` is missing: exact-lp solves for only one objective",
        )),
        None if sense(parser.ahead[0].text).is_some() => Err(several(parser)),
        None => Err(parser.expected("`+`, `-` or `Subject To`")),
    }
}

fn constraint<'a>(parser: &mut Parser<'a>, pending: &mut Pending<'a>) -> Result<(), ReadError> {
    let label = parser.label()?;
    let (start, relation) = (parser.ahead[0].text, parser.relation(at_heading, at_line_start)?);
    if relation.has_inner_constant
        && !matches!(parser.draft.dialect, Dialect::Plain | Dialect::Cplex | Dialect::Xpress)
    {
        parser.draft.warn("number", start, || {
            "a number among the terms is taken as a constant, though this tool writes none there: is it a variable's name?".into()
        });
    }
    let [before, last] = parser.behind;
    if before.kind == Kind::Compare(Comparison::Equal)
        && matches!(last.text, "S1" | "S2" | "s1" | "s2")
    {
        pending.sets.push(last.text);
    }
    end_of_statement(parser)?;
    parser.add_row(label, relation)
}

/// Takes a bound, and gives its variable.
fn bound(parser: &mut Parser) -> Result<usize, ReadError> {
    let start = parser.ahead[0].text;
    if parser.kind() == Kind::Name && parser.ahead[1].text.eq_ignore_ascii_case("free") {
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
