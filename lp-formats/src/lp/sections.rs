//! The parts of an LP file that are no rows or bounds, in the spellings of Gurobi, CPLEX and Xpress.

use exact_lp_model::arithmetic::Number;

use super::heading::{Section, at_heading, doubt_member};
use super::lexer::{Comparison, Kind};
use super::parser::Parser;
use super::scanner::Scanner;
use crate::error::quote;
use crate::parts::{Curve, General, Indicator, Link, Part, Semi, Set, function_named};
use crate::{Dialect, ReadError};

/// The attributes of one of several objectives, each with its default.
const ATTRIBUTES: [(&str, i64); 4] = [("Priority", 0), ("Weight", 1), ("AbsTol", 0), ("RelTol", 0)];

pub fn take_multi_objectives(parser: &mut Parser) -> Result<bool, ReadError> {
    let mut scanner = Scanner::new(parser);
    let is_there = scanner.accept("multi-objective");
    if is_there {
        scanner.take(|c| c.eq_ignore_ascii_case(&'s'));
        scanner.finish()?;
    }
    Ok(is_there)
}

/// Takes an objective's label and attributes, and says whether it is one of several.
pub fn objective_heading(parser: &mut Parser, mut is_of_several: bool) -> Result<bool, ReadError> {
    let place = parser.ahead[0].text;
    if !at_heading(parser) {
        parser.label()?;
    }
    let (mut scanner, mut values) = (Scanner::new(parser), ATTRIBUTES.map(|it| Number::from(it.1)));
    let start = scanner.rest;
    loop {
        let before = scanner.rest;
        let mut is_next = |(name, _): &(&str, i64)| {
            scanner.rest = before;
            scanner.accept(name) && scanner.accept("=")
        };
        let Some(at) = ATTRIBUTES.iter().position(&mut is_next) else {
            scanner.rest = before;
            break;
        };
        (values[at], is_of_several) = (scanner.required_number()?, true);
    }
    if scanner.rest.len() < start.len() {
        scanner.finish()?;
    }
    if is_of_several {
        parser.draft.add_objective(values, place);
    }
    Ok(is_of_several)
}

/// Takes `b = 1 ->`, or the same with another arrow, if a row starts so.
pub fn indicator(parser: &mut Parser) -> Result<Option<Indicator>, ReadError> {
    let [name, sign, value] = parser.ahead;
    let is_glued = name.kind == Kind::Name && name.text.contains('=');
    if !is_glued && (sign.kind != Kind::Compare(Comparison::Equal) || value.kind != Kind::Number) {
        return Ok(None);
    }
    let mut scanner = Scanner::new(parser);
    let Some(name) = scanner.name().filter(|_| scanner.accept("=")) else { return Ok(None) };
    let value =
        scanner.take(|c| c.is_ascii_digit() || c == '.').and_then(|it| Number::parse(it).ok());
    let arrows = [("->", Link::If), ("<->", Link::Iff), ("<-", Link::OnlyIf)];
    let link = arrows.into_iter().find(|arrow| scanner.accept(arrow.0));
    let (Some(value), Some((_, link))) = (value.filter(|it| it.is_zero() || it.is_one()), link)
    else {
        return Ok(None);
    };
    let column = scanner.parser.draft.column(name);
    scanner.finish().map(|()| Some(Indicator { column, value: value.is_one(), link }))
}

/// A name, and in Xpress perhaps its threshold.
pub fn semi(parser: &mut Parser, is_whole: bool) -> Result<(), ReadError> {
    doubt_member(parser);
    let (place, column) = (parser.ahead[0].text, parser.variable()?);
    let mut threshold = None;
    if parser.accept(Kind::Compare(Comparison::AtLeast))? {
        let mut scanner = Scanner::new(parser);
        threshold = Some(scanner.required_number()?);
        scanner.finish()?;
    }
    let own = &mut parser.draft.columns[column];
    own.integer |= is_whole;
    if parser.draft.dialect == Dialect::Xpress && own.bounds.lower == Some(Number::ZERO) {
        threshold.get_or_insert(Number::ONE);
    }
    parser.draft.add_part(None, place, Part::Semi(Semi { column, threshold }));
    Ok(())
}

/// `name: S2 :: x:1 y:2`.
pub fn set(parser: &mut Parser) -> Result<(), ReadError> {
    let (place, mut scanner) = (parser.ahead[0].text, Scanner::new(parser));
    let label = scanner.label();
    let is_sos2 = scanner.accept("S2");
    if !is_sos2 && !scanner.accept("S1") {
        return Err(scanner.expected("`S1` or `S2`"));
    }
    scanner.expect("::")?;
    let mut members = Vec::new();
    loop {
        let before = scanner.rest;
        scanner.accept(",");
        let name = scanner.name().filter(|_| scanner.accept(":"));
        match name.map(|_| scanner.number()).transpose()?.flatten().zip(name) {
            Some((weight, name)) => members.push((scanner.parser.draft.column(name), weight)),
            None => {
                scanner.rest = before;
                break;
            }
        }
    }
    scanner.parser.draft.add_part(label, place, Part::Set(Set { is_sos2, members }));
    scanner.finish()
}

/// `(0, 1) (2, 3) …`
fn points(scanner: &mut Scanner) -> Result<Vec<(Number, Number)>, ReadError> {
    let mut points = Vec::new();
    while scanner.accept("(") {
        let x = scanner.required_number()?;
        scanner.expect(",")?;
        points.push((x, scanner.required_number()?));
        scanner.expect(")")?;
    }
    Ok(points)
}

/// `name: r = MAX ( x , y , 2 )`, `name: y = PWL ( x ) : points`, or CPLEX's `name: y = x slope points slope`.
pub fn general(parser: &mut Parser) -> Result<(), ReadError> {
    let (place, is_cplex, mut scanner) =
        (parser.ahead[0].text, parser.section == Section::Curves, Scanner::new(parser));
    let (label, result) = (scanner.label(), scanner.variable()?);
    scanner.expect("=")?;
    let part = if is_cplex {
        let (argument, before) = (scanner.variable()?, scanner.required_number()?);
        let points = points(&mut scanner)?;
        Part::Curve(
            Some(result),
            Curve { argument, points, slopes: Some([before, scanner.required_number()?]) },
        )
    } else {
        call(&mut scanner, result)?
    };
    scanner.parser.draft.add_part(label, place, part);
    scanner.finish()
}

fn call(scanner: &mut Scanner, result: usize) -> Result<Part, ReadError> {
    let word =
        scanner.take(|c| c != '(').ok_or_else(|| scanner.expected("a function such as `MAX`"))?;
    if word.eq_ignore_ascii_case("PWL") {
        scanner.expect("(")?;
        let argument = scanner.variable()?;
        scanner.expect(")").and_then(|()| scanner.expect(":"))?;
        return Ok(Part::Curve(
            Some(result),
            Curve { argument, points: points(scanner)?, slopes: None },
        ));
    }
    let unknown = || {
        scanner.parser.draft.not_linear(word, &format!("the general constraint {}", quote(word)))
    };
    let function = function_named(word).ok_or_else(unknown)?;
    let (mut columns, mut constants) = (Vec::new(), Vec::new());
    scanner.expect("(")?;
    while !scanner.accept(")") {
        if columns.len() + constants.len() > 0 {
            scanner.expect(",")?;
        }
        let before = scanner.rest;
        let known = scanner.name().and_then(|name| scanner.parser.draft.column_names.find(name));
        scanner.rest = before;
        match known.map_or_else(|| scanner.number(), |_| Ok(None))? {
            Some(constant) => constants.push(constant),
            None => columns.push(scanner.variable()?),
        }
    }
    Ok(Part::General(General { result, function, columns, constants }))
}

/// `x: points`.
pub fn curved_cost(parser: &mut Parser) -> Result<(), ReadError> {
    let (place, mut scanner) = (parser.ahead[0].text, Scanner::new(parser));
    let argument = scanner.variable()?;
    scanner.expect(":")?;
    let curve = Curve { argument, points: points(&mut scanner)?, slopes: None };
    scanner.parser.draft.add_part(None, place, Part::Curve(None, curve));
    scanner.finish()
}

/// What follows `sos1`, `sos2` or `sos` in lp_solve: `name: x:5, y:9`, and after `sos` also `<= 2` for its type.
pub fn lp_solve_set(parser: &mut Parser, kind: &str) -> Result<(), ReadError> {
    let (place, mut scanner) = (parser.ahead[0].text, Scanner::new(parser));
    let (label, mut members) = (scanner.label(), Vec::new());
    while let Some(name) = scanner.name() {
        let weight = if scanner.accept(":") {
            scanner.required_number()?
        } else {
            Number::from(members.len() as i64 + 1)
        };
        members.push((scanner.parser.draft.column(name), weight));
        scanner.accept(",");
    }
    let mut is_sos2 = kind == "sos2";
    if kind == "sos" {
        scanner.expect("<=")?;
        is_sos2 = scanner.accept("2");
        if !is_sos2 && !scanner.accept("1") || scanner.accept(":") && scanner.number()?.is_none() {
            return Err(scanner
                .parser
                .draft
                .error(place, "only sets of the types 1 and 2 can be read"));
        }
    }
    scanner.parser.draft.add_part(label, place, Part::Set(Set { is_sos2, members }));
    scanner.finish()
}
