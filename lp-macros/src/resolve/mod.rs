//! From [`syntax`](crate::syntax) to a [`Program`]: what each statement does.

mod adopt;
mod advice;
mod calls;
mod claim;
mod forwarded;
mod linear;
mod logic;
mod relation;
mod symbols;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::building::{Limits, Mark};

use crate::diagnostic::{Checked, Diagnostics};
use crate::program::{Action, Definition, Dual, End, Kind, Linear, Program, Statement, Target};
use crate::rust::{self, Rust};
use crate::syntax::{
    self, Body, Constant, Declared, Expr, Generator, Name, Source, Table, index_names,
};
use crate::table::{LiteralTable, Shape};
use crate::token;
use symbols::Symbols;

struct Resolver<'s, 'a> {
    symbols: Symbols<'s, 'a>,
    errors: &'s mut Diagnostics,
    program: Program<'a>,
    has_objective: bool,
    /// Whether a forwarded fragment is a part of the model even if it names no known variable.
    wants_variables: bool,
    /// Whether the statement has a variable outside its forwarded fragments.
    has_own_variables: bool,
    /// Whether the expression at hand was forwarded.
    in_fragment: bool,
    in_claim: bool,
    /// The sides of the claim at hand.
    sides: Vec<(String, Linear)>,
    /// Whether `b * E` is a term, which it is not where a word is being tried as a name.
    allows_products: bool,
    /// Whether `u16::MAX` is a number at once. In the rows of `lp!` it is data, as any other path is.
    folds_limits: bool,
    number: usize,
    /// Each place where a family is named as a set.
    sets: Vec<Name>,
}

/// With `is_strict`, every name must be declared.
pub fn resolve<'a>(source: &Source<'a>, is_strict: bool, errors: &mut Diagnostics) -> Program<'a> {
    let mut resolver = Resolver {
        symbols: Symbols::new(source, is_strict, errors),
        errors,
        program: Program::default(),
        has_objective: false,
        wants_variables: false,
        has_own_variables: false,
        in_fragment: false,
        in_claim: false,
        sides: Vec::new(),
        allows_products: true,
        folds_limits: is_strict,
        number: 0,
        sets: Vec::new(),
    };
    // Like declarations, definitions hold wherever they stand. A claim is about the finished model.
    let constants = source.statements.iter().filter_map(|statement| match &statement.body {
        Body::Constants(constants) => Some(constants),
        _ => None,
    });
    constants
        .flatten()
        .for_each(|(constant, stated)| _ = resolver.constant(constant, stated.as_ref()));
    let is_definition =
        |it: &(usize, &syntax::Statement)| matches!(it.1.body, Body::Let(..) | Body::Table(..));
    let (definitions, others): (Vec<_>, Vec<_>) =
        source.statements.iter().enumerate().partition(is_definition);
    let mut claims = Vec::new();
    for (number, statement) in definitions.into_iter().chain(others) {
        match &statement.body {
            Body::Claim(claim) if !resolver.may_be_row(statement, claim) => {
                claims.push((number, statement))
            }
            _ => resolver.take(number, statement),
        }
    }
    resolver.in_claim = true;
    for (number, statement) in claims {
        resolver.take(number, statement);
    }
    resolver.settle_sets();
    Program { variables: resolver.symbols.finish(resolver.errors), ..resolver.program }
}

impl<'a> Resolver<'_, 'a> {
    /// A statement with a mistake is left out, and the others are still reviewed.
    fn take(&mut self, number: usize, statement: &syntax::Statement<'a>) {
        self.number = number;
        self.symbols.indices.clear();
        self.enter(&statement.generators);
        if let Some(condition) = &statement.condition {
            self.adopt_filter(condition);
        }
        _ = self.statement(statement);
    }

    fn statement(&mut self, statement: &syntax::Statement<'a>) -> Checked<()> {
        let site = token::site(statement.tokens);
        if let Some(label) = &statement.label {
            self.symbols.label(label, &statement.generators, self.errors);
        }
        match &statement.body {
            Body::Objectives(ranks) => {
                if std::mem::replace(&mut self.has_objective, true) {
                    let help = "rank them, as in `min a then max b`, or add them up with weights";
                    self.errors.report(
                        site,
                        "a model has one objective, and this is a second",
                        help,
                    );
                }
                for (rank, &(maximize, ref expr)) in ranks.iter().enumerate() {
                    self.has_own_variables = false;
                    let expr = self.whole(expr, !self.names_variable(expr.tokens))?;
                    self.push(statement, Action::Objective { maximize, is_later: rank > 0, expr });
                }
            }
            Body::Constraint(formula) => {
                let action = self.constraint(formula, statement.label.is_none())?;
                self.push(statement, action);
            }
            Body::Let(name, generators, expr) => {
                self.definition(statement, name, generators, expr)
                    .inspect_err(|_| self.symbols.give_up(name))?;
            }
            Body::In(_) if self.number > 0 => {
                self.errors.report(
                    site,
                    "`in` must be the first statement",
                    "move it to the start",
                );
            }
            Body::In(model) => self.program.model = Some(model.clone()),
            Body::Use(_) if !self.symbols.extends => {
                let help = "start with `in lp;`, for the model that it is from";
                self.errors.report(site, "a new model cannot `use` anything of another", help);
            }
            Body::Use(_) => {}
            Body::Declaration { mark, items } => {
                for item in items {
                    _ = self.declared(statement, item, *mark);
                }
            }
            Body::Params(_) | Body::Constants(_) => {}
            Body::Dual(row, indices, value) => {
                let (label, row, value) = (
                    statement.label.clone(),
                    (row.clone(), indices.clone()),
                    self.expected_value(value)?,
                );
                self.program.duals.push(Dual { site, label, row, value });
            }
            Body::Expect(outcome) => self.outcome(statement, outcome)?,
            Body::Claim(claim) if self.in_claim => self.claim(statement, claim)?,
            Body::Claim(claim) => self.row_or_doubt(statement, claim)?,
            Body::Table(name, table) => {
                let contents = self.table(table)?;
                let help = "give it entries that are all numbers, all strings, or all lists or tuples of such";
                let shape = Shape::of(&[&contents]).ok_or_else(|| {
                    self.errors.report(
                        site,
                        "this table is empty, or its entries are not alike",
                        help,
                    )
                })?;
                self.program.tables.push(LiteralTable { name: name.clone(), contents, shape });
            }
        }
        Ok(())
    }

    /// Whether `read` succeeds without an error. It leaves no trace.
    fn trial(&mut self, read: impl FnOnce(&mut Resolver<'_, 'a>) -> bool) -> bool {
        let mut errors = Diagnostics::default();
        let mut copy = Resolver {
            symbols: self.symbols.clone(),
            errors: &mut errors,
            program: Program::default(),
            sets: Vec::new(),
            sides: Vec::new(),
            ..*self
        };
        read(&mut copy) && !errors.has_errors()
    }

    fn constant(&mut self, constant: &Constant, stated: Option<&Expr<'a>>) -> Checked<()> {
        let value = stated
            .map(|expr| self.known_number(expr, "a stated value", "write a whole number"))
            .transpose()?;
        if let Some((expr, value)) = stated.zip(value.as_ref()) {
            if !value.is_integer() || i128::try_from(&*value.parts().0).is_err() {
                return Err(self.errors.state(
                    expr.site(),
                    "a stated value must be a whole number that an `i128` can hold",
                ));
            }
            self.symbols.stated.insert(constant.name.text.clone(), value.clone());
        }
        self.program.constants.push((constant.clone(), value));
        Ok(())
    }

    fn definition(
        &mut self,
        statement: &syntax::Statement<'a>,
        name: &Name,
        generators: &[Generator],
        expr: &Expr<'a>,
    ) -> Checked<()> {
        self.enter(generators);
        self.has_own_variables = false;
        let body = self.whole(expr, false)?;
        let Some(variable) = self.symbols.alias_named(&name.text) else { return Ok(()) };
        let has_variables = body.has_variables;
        let number = body.as_number().filter(|_| generators.is_empty()).cloned();
        self.symbols.variables[variable].kind =
            Kind::Let(Some(Definition { has_variables, number }));
        self.push(statement, Action::Define(variable, body));
        if let Some(last) = self.program.statements.last_mut() {
            last.generators = generators.to_vec();
        }
        Ok(())
    }

    fn push(&mut self, statement: &syntax::Statement<'a>, action: Action) {
        let (label, generators) = (statement.label.clone(), statement.generators.clone());
        self.program.statements.push(Statement {
            tokens: statement.tokens,
            number: self.number,
            label,
            generators,
            condition: statement.condition.clone(),
            action,
        });
    }

    fn declared(
        &mut self,
        statement: &syntax::Statement<'a>,
        item: &Declared<'a>,
        mark: Option<Mark>,
    ) -> Checked<()> {
        let mut generators = statement.generators.clone();
        let target = if let Some((brackets, indices)) = &item.member {
            for index in indices {
                self.adopt_strictly(index);
            }
            self.symbols.target(&item.name, std::slice::from_ref(brackets), indices, self.errors)?
        } else {
            let variable = self.symbols.variable(&item.name, self.errors)?;
            // Sets that do not declare the family pick some of its members.
            let picks =
                mark.is_some() && !item.generators.is_empty() && !self.symbols.is_declared_by(item);
            let declares = (!picks).then_some(variable);
            for generator in &item.generators {
                self.adopt_generator(generator, declares);
            }
            let indices = picks.then(|| self.picked(item, variable)).transpose()?;
            generators.extend(item.generators.iter().filter(|_| picks).cloned());
            Target { variable, indices, span: item.name.span }
        };
        if let Some([least, most]) = item.range.clone() {
            self.push(statement, Action::Mark(target.clone(), Mark::Integer));
            let [least, most] = [least, most].map(|end| End::Finite(Linear::number(end)));
            // A family's members are its slice `x[_]`.
            let indices =
                (!item.generators.is_empty()).then(|| vec![Rust::new(syn::parse_quote!(_))]);
            self.push(
                statement,
                Action::Bound(
                    vec![Target { indices, ..target.clone() }],
                    Limits::Between(least, most),
                ),
            );
        }
        if let Some(mark) = mark {
            if matches!(self.symbols.variables[target.variable].kind, Kind::Let(_)) {
                let problem =
                    format!("`{}` is a `let`, and only a variable can be marked", item.name.text);
                return Err(self.errors.report(
                    item.name.site(),
                    problem,
                    "mark a variable, and set it equal to this",
                ));
            }
            let action = Action::Mark(target, mark);
            self.program.statements.push(Statement {
                tokens: statement.tokens,
                number: self.number,
                label: None,
                generators,
                condition: statement.condition.clone(),
                action,
            });
        }
        Ok(())
    }

    /// The indices of the members that `int x[i in subset]` picks from a family declared elsewhere.
    fn picked(&mut self, item: &Declared<'a>, variable: usize) -> Checked<Vec<Rust>> {
        let indices: Vec<Rust> =
            index_names(&item.generators).map(|name| rust::name(name.ident())).collect();
        let wanted = index_names(&self.symbols.variables[variable].generators).count();
        let is_key = self.symbols.is_over_family(&item.generators);
        if indices.len() == wanted || is_key || self.symbols.alias_named(&item.name.text).is_some()
        {
            return Ok(indices);
        }
        let problem = format!(
            "`{}` is declared with {wanted} indices, not {}",
            item.name.text,
            indices.len()
        );
        Err(self.errors.report(
            item.name.site(),
            problem,
            "for the whole family, give its name alone",
        ))
    }

    fn table(&mut self, table: &Table<Expr<'a>>) -> Checked<Table<Number>> {
        let mut parts = |parts: &[Table<Expr<'a>>]| {
            parts.iter().map(|part| self.table(part)).collect::<Checked<_>>()
        };
        Ok(match table {
            Table::List(entries) => Table::List(parts(entries)?),
            Table::Tuple(entries) => Table::Tuple(parts(entries)?),
            Table::Text(text) => Table::Text(text.clone()),
            Table::Truth(truth) => Table::Truth(*truth),
            Table::Number(expr) => {
                let help = "write a number; for other data, make the table before the macro and name it with `param`";
                Table::Number(self.known_number(expr, "an entry of a table", help)?)
            }
        })
    }

    fn known_number(&mut self, expr: &Expr<'a>, what: &str, help: &str) -> Checked<Number> {
        let outer = std::mem::replace(&mut self.folds_limits, true);
        let number = self.whole(expr, false);
        self.folds_limits = outer;
        let number = number?.as_number().cloned();
        number.ok_or_else(|| {
            self.errors.report(
                expr.site(),
                format_args!("{what} must be known while compiling"),
                help,
            )
        })
    }
}
