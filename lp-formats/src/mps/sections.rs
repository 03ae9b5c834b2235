//! The sections that are no rows or bounds, in the spellings of Gurobi, CPLEX, Xpress and lp_solve.

use std::collections::HashMap;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::building::Function;

use super::{Reader, Section};
use crate::ReadError;
use crate::error::quote;
use crate::parts::{Curve, General, Indicator, Link, Part, Set, function_named};

/// The parts that take several lines.
#[derive(Default)]
pub(super) struct Open<'a> {
    /// The one at hand, with its name and its first line.
    part: Option<(Option<&'a str>, &'a str, Part)>,
    /// Whether that is a general constraint whose line of its result is still to come.
    lacks_result: bool,
    /// By the name that their points go by, where the curves are among the draft's parts.
    curves: HashMap<(bool, &'a str), usize>,
}

impl Open<'_> {
    /// Between the markers of a set, each column is its next member.
    pub fn note_column(&mut self, column: usize) {
        if let Some((.., Part::Set(Set { members, .. }))) = &mut self.part {
            members.push((column, Number::from(members.len() as i64)));
        }
    }
}

fn set_type(word: &str) -> Option<bool> {
    ["S1", "S2"].iter().position(|it| word.eq_ignore_ascii_case(it)).map(|at| at == 1)
}

impl<'a> Reader<'a> {
    fn known_column(&self, name: &str) -> Result<usize, ReadError> {
        let unknown =
            || self.draft.error(name, format!("COLUMNS has no column named {}", quote(name)));
        self.draft.column_names.find(name).ok_or_else(unknown)
    }

    fn open_part(
        &mut self,
        name: Option<&'a str>,
        line: &'a str,
        part: Part,
    ) -> Result<(), ReadError> {
        self.close_part()?;
        self.open.lacks_result = !matches!(part, Part::Set(_));
        self.open.part = Some((name, line, part));
        Ok(())
    }

    pub(super) fn close_part(&mut self) -> Result<(), ReadError> {
        match self.open.part.take() {
            Some((_, line, _)) if self.open.lacks_result => {
                return Err(self.draft.error(line, "this constraint has no variables"));
            }
            Some((name, line, part)) => self.draft.add_part(name, line, part),
            None => {}
        }
        Ok(())
    }

    pub(super) fn finish_parts(&mut self) -> Result<(), ReadError> {
        let is_free = |row: &usize| self.draft.dropped.contains(row);
        match self.draft.indicators.iter().find(|entry| is_free(entry.0)) {
            Some((_, (_, line))) => {
                Err(self.draft.error(line, "an objective cannot have an indicator"))
            }
            None => Ok(()),
        }
    }

    pub(super) fn open_marked_set(
        &mut self,
        line: &'a str,
        words: &[&'a str],
    ) -> Result<(), ReadError> {
        let kind = set_type(words[0]).filter(|_| words[1] != "'MARKER'");
        let set = Set { is_sos2: kind == Some(true), members: Vec::new() };
        self.open_part(Some(words[usize::from(kind.is_some())]), line, Part::Set(set))
    }

    /// `S2 name`, perhaps with `SOS` and a priority; or a member and its weight, perhaps after the set's name.
    pub(super) fn set_line(&mut self, line: &'a str, fields: &[&'a str]) -> Result<(), ReadError> {
        let split = fields[0].rsplit_once(':').filter(|_| fields.len() == 1).map(<[&str; 2]>::from);
        let pairs = split.as_ref().map_or(&fields[fields.len() % 2..], |pair| &pair[..]);
        let is_member = matches!(pairs, [name, weight, ..] if self.draft.column_names.find(name).is_some() && Number::parse(weight).is_ok())
            && self.open.part.as_ref().is_some_and(|part| {
                fields.len() != 3 || set_type(fields[0]).is_none() || part.0 == Some(fields[0])
            });
        if let Some(is_sos2) = set_type(fields[0]).filter(|_| !is_member) {
            let name = fields.get(if fields.len() > 2 && fields[1] == "SOS" { 2 } else { 1 });
            return self.open_part(
                name.copied(),
                line,
                Part::Set(Set { is_sos2, members: Vec::new() }),
            );
        }
        let is_of_other = fields.len() % 2 == 1
            && split.is_none()
            && fields[0] != "SOS"
            && self.open.part.as_ref().is_some_and(|part| part.0 != Some(fields[0]));
        if pairs.is_empty() || self.open.part.is_none() || is_of_other {
            return Err(self.draft.error(line, "a set starts with `S1` or `S2`, and right after that has lines of a column and a weight"));
        }
        for pair in pairs.chunks_exact(2) {
            let member = (self.known_column(pair[0])?, self.draft.numbers.read(pair[1])?);
            if let Some((.., Part::Set(set))) = &mut self.open.part {
                set.members.push(member);
            }
        }
        Ok(())
    }

    pub(super) fn indicator(&mut self, line: &'a str, fields: &[&'a str]) -> Result<(), ReadError> {
        let malformed =
            || self.draft.error(line, "a line of INDICATORS has IF, a row, a column, and 0 or 1");
        let &[kind, row, column, value] = fields else { return Err(malformed()) };
        let links = [("IF", Link::If), ("OI", Link::OnlyIf), ("FF", Link::Iff)];
        let link =
            links.into_iter().find(|it| kind.eq_ignore_ascii_case(it.0)).ok_or_else(malformed)?.1;
        let value = Number::parse(value)
            .ok()
            .filter(|it| it.is_zero() || it.is_one())
            .ok_or_else(malformed)?;
        let unknown =
            || self.draft.error(row, format!("ROWS has no constraint named {}", quote(row)));
        let (row, column) =
            (self.draft.row_names.find(row).ok_or_else(unknown)?, self.known_column(column)?);
        match self
            .draft
            .indicators
            .insert(row, (Indicator { column, value: value.is_one(), link }, line))
        {
            Some(_) => Err(self.draft.error(line, "this row has an indicator already")),
            None => Ok(()),
        }
    }

    /// A function and a name; then its result, and each operand; or for `PWL`, `x y`, and each point.
    pub(super) fn general_line(
        &mut self,
        line: &'a str,
        fields: &[&'a str],
    ) -> Result<(), ReadError> {
        let lacks_result = std::mem::take(&mut self.open.lacks_result);
        let Some(mut open) = self.open.part.take() else { return self.open_general(line, fields) };
        let is_deep = line.starts_with("   ") || line.starts_with('\t');
        match (&mut open.2, fields) {
            (Part::Curve(result, curve), &[x, y]) if lacks_result => {
                (curve.argument, *result) = (self.known_column(x)?, Some(self.known_column(y)?));
            }
            (Part::Curve(_, curve), &[x, y]) if Number::parse(x).is_ok() => {
                curve.points.push((self.draft.numbers.read(x)?, self.draft.numbers.read(y)?));
            }
            (Part::General(general), &[name]) if lacks_result => {
                general.result = self.known_column(name)?
            }
            (Part::General(general), &[word]) if is_deep || function_named(word).is_none() => {
                match self.known_column(word) {
                    Ok(column) => general.columns.push(column),
                    Err(_) if Number::parse(word).is_ok() => {
                        general.constants.push(self.draft.numbers.read(word)?)
                    }
                    Err(error) => return Err(error),
                }
            }
            _ => {
                (self.open.part, self.open.lacks_result) = (Some(open), lacks_result);
                return self.open_general(line, fields);
            }
        }
        self.open.part = Some(open);
        Ok(())
    }

    fn open_general(&mut self, line: &'a str, fields: &[&'a str]) -> Result<(), ReadError> {
        let general = |function: Function| General {
            result: 0,
            function,
            columns: Vec::new(),
            constants: Vec::new(),
        };
        let part = match function_named(fields[0]) {
            Some(function) => Part::General(general(function)),
            None if fields[0].eq_ignore_ascii_case("PWL") => {
                Part::Curve(None, Curve { argument: 0, points: Vec::new(), slopes: None })
            }
            None => {
                return Err(self
                    .draft
                    .not_linear(line, &format!("the general constraint {}", quote(fields[0]))));
            }
        };
        self.open_part(fields.get(1).copied(), line, part)
    }

    /// `name y x slope slope` for a curve of CPLEX; or a point, after the name of that or of a column.
    pub(super) fn curve_line(
        &mut self,
        line: &'a str,
        fields: &[&'a str],
    ) -> Result<(), ReadError> {
        let (is_cost, next) = (self.section == Section::CurvedCosts, self.draft.parts.len());
        match (self.section, fields) {
            (Section::Curves, &[name, y, x, before, after])
                if self.open.curves.insert((false, name), next).is_none() =>
            {
                let slopes =
                    Some([self.draft.numbers.read(before)?, self.draft.numbers.read(after)?]);
                let curve = Curve { argument: self.known_column(x)?, points: Vec::new(), slopes };
                self.draft.add_part(
                    Some(name),
                    line,
                    Part::Curve(Some(self.known_column(y)?), curve),
                );
            }
            (Section::CurvedCosts | Section::CurvePoints, &[name, x, y]) => {
                let at = *self.open.curves.entry((is_cost, name)).or_insert(next);
                if at == next && !is_cost {
                    return Err(self.draft.error(name, format!("PWLNAM has no {}", quote(name))));
                } else if at == next {
                    let curve = Curve {
                        argument: self.known_column(name)?,
                        points: Vec::new(),
                        slopes: None,
                    };
                    self.draft.add_part(None, line, Part::Curve(None, curve));
                }
                let point = (self.draft.numbers.read(x)?, self.draft.numbers.read(y)?);
                if let Part::Curve(_, curve) = &mut self.draft.parts[at].part {
                    curve.points.push(point);
                }
            }
            (Section::Curves, _) => {
                return Err(self
                    .draft
                    .error(line, "a line of PWLNAM has a new name, two columns and two slopes"));
            }
            _ => return Err(self.draft.error(line, "a point has a name and two numbers")),
        }
        Ok(())
    }
}
