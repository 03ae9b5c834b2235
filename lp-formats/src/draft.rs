//! What a file has said so far. A later line may overrule an earlier one, so the model is built
//! only at the end.

use std::cell::Cell;
use std::collections::{BTreeMap, BTreeSet};

use exact_lp_model::arithmetic::{Number, Terms, Value, collect_terms};
use exact_lp_model::building::{Builder, Form, Function, Limits};
use exact_lp_model::contents::{Interval, Names};
use exact_lp_model::{Model, Sense, Side};

use crate::error::quote;
use crate::numbers::{Numbers, is_beyond};
use crate::parts::{General, Indicator, Objective, Part, Set, Statements};
use crate::{Dialect, Loaded, ReadError, Warning};

/// The variable, fixed at 1, that the writers give the objective's constant to.
pub const CONSTANT_NAME: &str = "OBJCONST";
/// Starts a comment in which a writer says how to undo what it did for other solvers' sake.
pub const DIRECTIVE: &str = "exact-lp:";

pub struct Column {
    pub bounds: Interval,
    pub cost: Number,
    pub integer: bool,
}

pub struct Row {
    pub terms: Terms,
    pub bounds: Interval,
    pub comparison: Limits<()>,
}

/// A part, with its name and where it was written.
pub struct Placed<'a> {
    pub name: String,
    pub place: &'a str,
    pub part: Part,
}

pub struct Draft<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    pub numbers: Numbers<'a>,
    pub name: &'a str,
    pub sense: Sense,
    pub constant: Number,
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub column_names: Names,
    pub row_names: Names,
    /// By row, with where each was written.
    pub indicators: BTreeMap<usize, (Indicator, &'a str)>,
    pub parts: Vec<Placed<'a>>,
    /// In place of the costs, if there are several.
    pub objectives: Vec<Objective>,
    /// The rows that are none of the model's.
    pub dropped: BTreeSet<usize>,
    /// The ranges that were given by their upper side.
    pub hanging: BTreeSet<usize>,
    /// The variable after the last one that was found.
    next_column: Cell<usize>,
    /// The first warning of each kind, and how many more there were.
    warnings: BTreeMap<&'static str, (usize, Warning, usize)>,
    directives: Vec<&'a str>,
}

impl<'a> Draft<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Self {
            text,
            dialect,
            numbers: Numbers::new(text),
            name: "",
            sense: Sense::Minimize,
            constant: Number::ZERO,
            columns: Vec::new(),
            rows: Vec::new(),
            column_names: Names::default(),
            row_names: Names::default(),
            indicators: BTreeMap::new(),
            parts: Vec::new(),
            objectives: Vec::new(),
            dropped: BTreeSet::new(),
            hanging: BTreeSet::new(),
            next_column: Cell::new(0),
            warnings: BTreeMap::new(),
            directives: Vec::new(),
        }
    }

    /// An error about `part` of the text.
    pub fn error(&self, part: &str, cause: impl Into<String>) -> ReadError {
        ReadError::at(self.text, part, cause)
    }

    pub fn not_linear(&self, part: &str, what: &str) -> ReadError {
        self.error(part, format!("{what} cannot be read: exact-lp solves only linear programs"))
    }

    pub fn warn(&mut self, kind: &'static str, part: &str, message: impl FnOnce() -> String) {
        let order = self.warnings.len();
        let first = || (order, Warning::at(self.text, part, message()), 0);
        self.warnings.entry(kind).and_modify(|entry| entry.2 += 1).or_insert_with(first);
    }

    /// The variable with this name. Bounds mostly come in order, and hashing would miss the cache.
    pub fn find_column(&self, name: &str) -> Option<usize> {
        let (names, next) = (&self.column_names, self.next_column.get());
        let is_next = next < names.count() && names.get(next) == name;
        let found = if is_next { next } else { names.find(name)? };
        self.next_column.set(found + 1);
        Some(found)
    }

    /// The variable with this name, which is added if it is new.
    pub fn column(&mut self, name: &str) -> usize {
        self.find_column(name).unwrap_or_else(|| {
            self.column_names.push(name);
            self.columns.push(Column {
                bounds: Interval::NONNEGATIVE,
                cost: Number::ZERO,
                integer: false,
            });
            self.columns.len() - 1
        })
    }

    pub fn add_row(&mut self, name: &str, mut row: Row) {
        collect_terms(&mut row.terms);
        self.row_names.push(name);
        self.rows.push(row);
    }

    /// Adds a part. One without a name is named for its kind, or for its variable.
    pub fn add_part(&mut self, name: Option<&str>, place: &'a str, part: Part) {
        let of = |column: usize, kind: &str| format!("{}.{kind}", self.column_names.get(column));
        let name = name.map(String::from).unwrap_or_else(|| match &part {
            Part::Set(_) => format!("sos{}", self.parts.len() + 1),
            Part::General(General { result, .. }) | Part::Curve(Some(result), _) => {
                of(*result, "def")
            }
            Part::Curve(None, curve) => of(curve.argument, "pwl"),
            Part::Semi(semi) => of(semi.column, "semi"),
        });
        self.parts.push(Placed { name, place, part });
    }

    /// Adds one of several objectives, from its priority, its weight and its two tolerances.
    pub fn add_objective(
        &mut self,
        [priority, weight, absolute, relative]: [Number; 4],
        place: &str,
    ) {
        if !absolute.is_zero() || !relative.is_zero() {
            self.warn("tolerance", place, || {
                "this objective's tolerance is passed over: each rank is held exactly".into()
            });
        }
        self.objectives.push(Objective {
            priority,
            weight,
            terms: Terms::new(),
            constant: Number::ZERO,
        });
    }

    /// The bound on `side` that `value`, written as `word`, stands for. A fraction is always finite.
    pub fn bound(
        &mut self,
        value: Value,
        side: Side,
        word: &str,
    ) -> Result<Option<Number>, ReadError> {
        match value {
            Value::Finite(number)
                if is_beyond(&number, side, Dialect::Cplex.infinity()) && !word.contains('/') =>
            {
                let infinity = self.dialect.infinity();
                // That is how the tool itself writes infinity.
                if self.dialect == Dialect::Xpress && number.abs() == Number::power_of_ten(infinity)
                {
                    return Ok(None);
                } else if is_beyond(&number, side, infinity) {
                    self.warn("infinity", word, || {
                        format!(
                            "the bound {} is taken as infinite, as all from 1e{infinity} on are",
                            quote(word)
                        )
                    });
                    return Ok(None);
                }
                self.warn("huge", word, || {
                    format!("the bound {} stays finite; in the dialect `cplex`, all from 1e20 on are infinite", quote(word))
                });
                Ok(Some(number))
            }
            Value::Finite(number) => Ok(Some(number)),
            Value::Infinite { negative } if negative == (side == Side::Lower) => Ok(None),
            _ => Err(self.error(word, format!("no value can meet this infinite {side} bound"))),
        }
    }

    /// Takes note of a comment, in case it is one of the writers'.
    pub fn comment(&mut self, comment: &'a str) -> Result<(), ReadError> {
        self.directives.extend(comment.trim_start().strip_prefix(DIRECTIVE));
        if let ["*", "constant", "term", "=", word, "*\\"] =
            comment.split_whitespace().take(7).collect::<Vec<&str>>()[..]
        {
            self.constant += &self.numbers.read(word)?;
            self.warn("constant", word, || {
                "this comment of GLPK's is taken as the objective's constant; other solvers, and GLPK itself, ignore it".into()
            });
        }
        Ok(())
    }

    /// Checks what only the whole file shows of its parts, and says where the tools differ on one.
    fn settle_parts(&mut self) -> Result<(), ReadError> {
        let mut switches =
            Vec::from_iter(self.indicators.values().map(|(it, place)| (it.column, *place)));
        let mut parts = std::mem::take(&mut self.parts);
        let mut seen = BTreeSet::new();
        parts.retain(|it| !matches!(&it.part, Part::Semi(semi) if !seen.insert(semi.column)));
        // A semi-continuous variable's bounds are final before a function of it is made.
        parts.sort_by_key(|it| !matches!(it.part, Part::Semi(_)));
        for &Placed { place, ref part, .. } in &parts {
            match part {
                Part::General(General {
                    result,
                    function: Function::All | Function::Any,
                    columns,
                    ..
                }) => {
                    switches.extend(columns.iter().chain([result]).map(|&column| (column, place)));
                }
                Part::Set(Set { is_sos2, members }) => {
                    if BTreeSet::from_iter(members.iter().map(|it| it.0)).len() < members.len() {
                        return Err(self.error(place, "this set has a variable twice"));
                    } else if *is_sos2
                        && BTreeSet::from_iter(members.iter().map(|it| &it.1)).len() < members.len()
                    {
                        self.warn("weights", place, || "members of this set have the same weight, so they stay in the order written".into());
                    }
                }
                Part::Curve(Some(_), curve)
                    if curve.has_jump()
                        && curve.slopes.is_none()
                        && !matches!(self.dialect, Dialect::Gurobi | Dialect::Xpress) =>
                {
                    self.warn("jump", place, || "at a jump this function has only the values given, as in Gurobi; in the dialect `xpress` it has all between".into());
                }
                Part::Curve(None, curve)
                    if !std::mem::take(&mut self.columns[curve.argument].cost).is_zero() =>
                {
                    self.warn("cost", place, || {
                        "as in Gurobi, this function takes the place of the variable's cost".into()
                    });
                }
                _ => {}
            }
        }
        self.parts = parts;
        for (column, place) in switches {
            let Column { bounds, integer, .. } = &mut self.columns[column];
            let old = (bounds.clone(), std::mem::replace(integer, true));
            bounds.intersect(Interval::UNIT);
            if old != (bounds.clone(), true) {
                let name = quote(self.column_names.get(column));
                if !matches!(self.dialect, Dialect::Gurobi | Dialect::Cplex) {
                    return Err(
                        self.error(place, format!("{name} must be 0 or 1 in an indicator, an `AND` or an `OR`: declare it binary"))
                    );
                }
                self.warn("switch", place, || {
                    format!("{name} is made binary by this, as in Gurobi and CPLEX")
                });
            }
        }
        Ok(())
    }

    pub fn finish(mut self) -> Result<Loaded, ReadError> {
        self.settle_parts()?;
        let mut dropped = vec![false; self.rows.len()];
        self.dropped.iter().for_each(|&row| dropped[row] = true);
        let mut constant = None;
        for directive in std::mem::take(&mut self.directives) {
            match directive.split_whitespace().collect::<Vec<&str>>()[..] {
                ["constant", name] => constant = Some(name),
                ["range", name, upper] => self.join_range(name, upper, &mut dropped),
                ["filler", name] => {
                    let says_nothing = |&row: &usize| {
                        let Row { terms, bounds, .. } = &self.rows[row];
                        terms.is_empty() && *bounds == Interval::NONNEGATIVE
                    };
                    let filler = self.row_names.find(name).filter(says_nothing);
                    filler.into_iter().for_each(|row| dropped[row] = true);
                }
                _ => {}
            }
        }
        if let Some(name) = constant {
            self.fold_constant(name);
        }
        let mut model = Model::new();
        let mut builder = Builder::new(&mut model);
        builder.set_name(self.name);
        builder.reserve(self.columns.len(), self.rows.len());
        builder.set_goal(self.sense, self.constant);
        for (column, name) in self.columns.into_iter().zip(self.column_names.iter()) {
            builder.column(name, column.bounds, column.cost, column.integer);
        }
        builder.reuse_lookup(self.column_names);
        let mut statements =
            Statements { builder: &mut builder, dialect: self.dialect, curves: Form::default() };
        let at = |place: &'a str| move |cause: &str| ReadError::at(self.text, place, cause);
        let rows = self.rows.into_iter().zip(self.row_names.iter()).enumerate();
        for (number, (row, name)) in rows.filter(|row| !dropped[row.0]) {
            match self.indicators.get(&number) {
                Some(&(indicator, place)) => statements
                    .indicator(name, indicator, &row.terms, row.bounds)
                    .map_err(at(place))?,
                None => _ = statements.builder.row(name, row.terms, row.bounds, row.comparison),
            }
            if self.hanging.contains(&number) {
                statements.builder.hang_from_upper();
            }
        }
        for Placed { name, place, part } in &self.parts {
            statements.add(name, part).map_err(at(place))?;
        }
        statements.objectives(self.objectives).map_err(ReadError::new)?;
        if !self.indicators.is_empty() {
            model.validate().map_err(|error| ReadError::new(error.to_string()))?;
        }
        let mut warnings: Vec<(usize, Warning, usize)> = self.warnings.into_values().collect();
        warnings.sort_by_key(|entry| entry.0);
        warnings.iter_mut().for_each(|(_, warning, more)| warning.add_count(*more));
        let warnings = warnings.into_iter().map(|entry| entry.1).collect();
        Ok(Loaded { model, dialect: self.dialect, warnings })
    }

    /// Joins the two halves of a range, if they still are that. The model means the same either way.
    fn join_range(&mut self, name: &str, upper_name: &str, dropped: &mut [bool]) {
        let Self { rows, row_names, .. } = self;
        if let (Some(row), Some(upper)) = (row_names.find(name), row_names.find(upper_name))
            && row < upper
            && ![row, upper].iter().any(|it| dropped[*it] || self.indicators.contains_key(it))
            && rows[row].bounds.upper.is_none()
            && rows[upper].bounds.lower.is_none()
            && rows[row].terms == rows[upper].terms
        {
            rows[row].bounds.upper = rows[upper].bounds.upper.take();
            rows[row].comparison = Limits::Between((), ());
            dropped[upper] = true;
        }
    }

    /// Takes the last variable back into the objective's constant, if that is all it is.
    fn fold_constant(&mut self, name: &str) {
        let Some(last) = self.column_names.find(name).filter(|last| last + 1 == self.columns.len())
        else {
            return;
        };
        let in_a_row =
            self.rows.iter().any(|row| row.terms.last().is_some_and(|term| term.0 == last));
        let in_a_part = self.parts.iter().any(|it| it.part.has(last))
            || self.indicators.values().any(|it| it.0.column == last);
        if !in_a_row && !in_a_part && self.columns[last].bounds == Interval::point(Number::ONE) {
            self.constant += &self.columns[last].cost;
            for Objective { terms, constant, .. } in &mut self.objectives {
                terms.extract_if(.., |term| term.0 == last).for_each(|term| *constant += &term.1);
            }
            self.columns.truncate(last);
        }
    }
}
