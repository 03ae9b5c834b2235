//! What each name means, and the mistakes that can be made with names.

mod target;

use std::collections::{HashMap, HashSet};

use exact_lp_model::arithmetic::Number;
use exact_lp_model::building::Mark;
use proc_macro2::Span;

use crate::diagnostic::{Checked, Diagnostics, Reported};
use crate::program::{Kind, Linear, Part, Target, Uses, Variable};
use crate::syntax::{Body, Constant, Datum, Declared, Generator, Name, Set, Source, index_names};

mod floats;

pub use floats::Floats;

/// The most indices that a family can have.
const MAX_INDICES: usize = 8;

#[derive(Clone)]
pub struct Index {
    name: Name,
    /// Whether it runs over a family, and so may stand for all the indices of one.
    is_key: bool,
    /// The same as for the `param`s that its set comes from.
    floats: Floats,
}

#[derive(Clone)]
pub struct Symbols<'s, 'a> {
    source: &'s Source<'a>,
    /// Whether there is a `var` or an `in`, so that every variable must be declared.
    strict: bool,
    /// Whether the macro has no run-time data, as `prove!` has none.
    is_constant: bool,
    pub extends: bool,
    /// The constants whose values are stated.
    pub stated: HashMap<String, Number>,
    params: HashSet<&'s str>,
    /// For each `param`, whether its floats mean their binary values.
    floats: HashMap<&'s str, bool>,
    declared: HashMap<&'s str, &'s Declared<'a>>,
    /// By name, each with whether its statement has no `for` and no `if`.
    marks: HashMap<&'s str, Vec<(Mark, &'s Declared<'a>, bool)>>,
    pub variables: Vec<Variable>,
    positions: HashMap<String, usize>,
    /// The indices in scope.
    pub indices: Vec<Index>,
    /// Every index and label, with which it is, to compare with the variables at the end.
    others: Vec<(Name, &'static str)>,
    labels: HashSet<String>,
    reported: HashSet<String>,
}

impl<'s, 'a> Symbols<'s, 'a> {
    /// Gathers the declarations, which hold wherever in the model they stand.
    pub fn new(source: &'s Source<'a>, is_strict: bool, errors: &mut Diagnostics) -> Self {
        let bodies = || source.statements.iter().map(|statement| &statement.body);
        let mut names = Self {
            source,
            is_constant: is_strict,
            stated: HashMap::new(),
            strict: is_strict
                || bodies()
                    .any(|body| matches!(body, Body::Declaration { mark: None, .. } | Body::In(_))),
            extends: bodies().any(|body| matches!(body, Body::In(_))),
            params: HashSet::new(),
            floats: HashMap::new(),
            declared: HashMap::new(),
            marks: HashMap::new(),
            variables: Vec::new(),
            positions: HashMap::new(),
            indices: Vec::new(),
            others: Vec::new(),
            labels: HashSet::new(),
            reported: HashSet::new(),
        };
        for body in bodies() {
            match body {
                Body::Params(params) => {
                    for (name, is_binary) in params {
                        names.params.insert(&name.text);
                        if names.floats.insert(&name.text, *is_binary) == Some(!is_binary) {
                            let problem = format!(
                                "`{}` is declared both with `as binary` and without",
                                name.text
                            );
                            errors.report(name.site(), problem, "remove one");
                        }
                    }
                }
                Body::Declaration { mark: None, items } => {
                    for item in items {
                        if names.declared.insert(&item.name.text, item).is_some() {
                            let problem = format!("`{}` is declared twice", item.name.text);
                            errors.report(item.name.site(), problem, "remove or rename one");
                        }
                    }
                }
                _ => {}
            }
        }
        for body in bodies() {
            match body {
                Body::Let(name, generators, _) => {
                    names.alias(name, generators, Kind::Let(None), errors)
                }
                Body::Table(name, _) => {
                    if names.is_declared(&name.text) {
                        errors.report(
                            name.site(),
                            format_args!("`{}` is declared twice", name.text),
                            "remove or rename one",
                        );
                    }
                    check_field(name, &[], errors);
                    names.params.insert(&name.text);
                    names.labels.insert(name.text.clone());
                }
                Body::Constants(constants) => {
                    for (Constant { name, .. }, _) in constants {
                        if names.is_declared(&name.text) {
                            errors.report(
                                name.site(),
                                format_args!("`{}` is declared twice", name.text),
                                "remove or rename one",
                            );
                        }
                        names.params.insert(&name.text);
                    }
                }
                Body::Use(imports) => {
                    for (value, name) in imports {
                        names.alias(name, &[], Kind::Used(value.clone()), errors);
                    }
                }
                _ => {}
            }
        }
        for statement in &source.statements {
            if let Body::Declaration { mark, items } = &statement.body {
                let is_plain = statement.generators.is_empty() && statement.condition.is_none();
                for item in items {
                    let mark = mark.or(item.range.as_ref().map(|_| Mark::Integer));
                    names
                        .marks
                        .entry(&item.name.text)
                        .or_default()
                        .extend(mark.map(|mark| (mark, item, is_plain)));
                }
            }
        }
        let mut items = Vec::new();
        for body in bodies() {
            if let Body::Declaration { mark, items: list } = body {
                // Beside a `var`, a `free` name that nothing uses is most likely misspelt.
                let is_idle = |item: &Declared| {
                    names.strict
                        && *mark == Some(Mark::Free)
                        && item.generators.is_empty()
                        && !source.mentioned.contains_key(&item.name.text)
                };
                let is_new = |item: &&Declared| !names.positions.contains_key(&item.name.text);
                items.extend(
                    list.iter()
                        .filter(is_new)
                        .filter(|item| item.member.is_none() && !is_idle(item)),
                );
            }
        }
        let (families, scalars): (Vec<&Declared>, _) =
            items.iter().partition(|item| !item.generators.is_empty());
        for item in families.into_iter().chain(scalars) {
            names.declared.entry(&item.name.text).or_insert(item);
        }
        for item in items.into_iter().filter(|_| names.strict).collect::<Vec<&Declared>>() {
            _ = names.variable(&item.name, errors);
        }
        names
    }

    /// Adds a name that stands in for variables.
    fn alias(
        &mut self,
        name: &Name,
        generators: &[Generator],
        kind: Kind,
        errors: &mut Diagnostics,
    ) {
        if self.is_declared(&name.text) {
            let problem = format!("`{}` is declared twice", name.text);
            errors.report(name.site(), problem, "remove or rename one");
            return;
        }
        check_field(name, generators, errors);
        self.positions.insert(name.text.clone(), self.variables.len());
        let (name, generators, uses) = (name.clone(), generators.to_vec(), Uses::default());
        self.variables.push(Variable {
            kind,
            name,
            generators,
            is_declared: true,
            is_only_marked: false,
            uses,
        });
    }

    /// The `let` or what `use` brings in, with this name.
    pub fn alias_named(&self, name: &str) -> Option<usize> {
        self.positions
            .get(name)
            .copied()
            .filter(|&at| !matches!(self.variables[at].kind, Kind::Own))
    }

    /// Whether a name is of a family, or may be, as far as the declarations show.
    pub fn is_family(&self, name: &str) -> bool {
        match self.alias_named(name).map(|at| &self.variables[at]) {
            Some(alias) => matches!(alias.kind, Kind::Used(_)) || !alias.generators.is_empty(),
            None => self.declared.get(name).is_some_and(|item| !item.generators.is_empty()),
        }
    }

    /// Whether the generators are one name that runs over the keys of a family.
    pub fn is_over_family(&self, generators: &[Generator]) -> bool {
        matches!(generators, [Generator { names, set, .. }]
            if names.len() == 1 && set.name().is_some_and(|set| self.is_family(&set.text)))
    }

    pub fn position(&self, name: &str) -> Option<usize> {
        self.positions.get(name).copied()
    }

    /// Each `free`, `int` or `bin` of a variable, with whether it surely takes in all members.
    fn marks(&self, variable: usize) -> impl Iterator<Item = (Mark, bool)> {
        let name = &self.variables[variable].name.text;
        self.marks.get(&**name).into_iter().flatten().map(|&(mark, item, is_plain)| {
            (
                mark,
                is_plain
                    && item.member.is_none()
                    && (item.generators.is_empty() || self.is_declared_by(item)),
            )
        })
    }

    /// Whether a name may stand for something that is 0 or 1.
    pub fn may_be_switch(&self, variable: usize) -> bool {
        let Variable { kind, name, .. } = &self.variables[variable];
        let is_open = !matches!(kind, Kind::Own) && self.has_variables(variable)
            || self.source.unread.contains(&name.text);
        is_open || self.marks(variable).any(|mark| mark.0 == Mark::Binary)
    }

    /// Whether a variable, or each member of a family, is sure to be whole.
    pub fn is_whole(&self, variable: usize) -> bool {
        self.marks(variable).any(|(mark, is_of_all)| mark != Mark::Free && is_of_all)
    }

    /// Whether it is anything but a `let` of constants.
    pub fn has_variables(&self, variable: usize) -> bool {
        !matches!(&self.variables[variable].kind, Kind::Let(Some(definition)) if !definition.has_variables)
    }

    /// The expression that is this target alone.
    pub fn linear(&self, target: Target) -> Linear {
        let (position, variable) = (target.variable, &self.variables[target.variable]);
        if variable.is_scalar() {
            return Linear {
                terms: vec![(position, Number::ONE)],
                has_variables: true,
                ..Linear::default()
            };
        } else if let Kind::Let(Some(definition)) = &variable.kind
            && let Some(number) = &definition.number
        {
            return Linear::number(number.clone());
        }
        Linear::part(Part::Member(target), self.has_variables(position))
    }

    /// Whether this item is the one that gives its variable's sets.
    pub fn is_declared_by(&self, item: &Declared) -> bool {
        self.declared.get(&*item.name.text).is_some_and(|first| std::ptr::eq(*first, item))
    }

    pub fn stated_value(&self, name: &str) -> Option<Number> {
        self.stated
            .get(name)
            .filter(|_| self.indices.iter().all(|index| index.name.text != name))
            .cloned()
    }

    pub fn is_data(&self, name: &str) -> bool {
        let is_index = || self.indices.iter().any(|index| index.name.text == name);
        self.params.contains(name) || is_index() || name == "self"
    }

    /// Where a variable is declared, or else first written outside a forwarded fragment.
    pub fn written_at(&self, name: &str) -> Option<Span> {
        let declared = self.declared.get(name).map(|item| item.name.span);
        declared.or_else(|| self.source.mentioned.get(name).copied())
    }

    /// Whether the model shows this to be a variable, apart from any fragment that is forwarded.
    pub fn is_variable(&self, name: &str) -> bool {
        !self.is_data(name)
            && (self.declared.contains_key(name)
                || self.positions.contains_key(name)
                || !self.strict && self.source.mentioned.contains_key(name))
    }

    /// Whether the model declares this name, or has it in a statement that is no claim.
    pub fn is_named(&self, name: &str) -> bool {
        self.is_declared(name) || self.source.mentioned.contains_key(name)
    }

    pub fn is_declared(&self, name: &str) -> bool {
        self.is_data(name) || self.declared.contains_key(name) || self.alias_named(name).is_some()
    }

    /// Brings the indices of these generators into scope.
    pub fn enter(&mut self, generators: &[Generator]) {
        for generator in generators {
            let is_key = self.is_over_family(std::slice::from_ref(generator));
            let floats = match &generator.set {
                Set::Named(Datum { start: set, .. }) | Set::Computed(set) => self.floats(set),
            };
            self.indices.extend(generator.names.iter().map(|name| Index {
                name: name.clone(),
                is_key,
                floats,
            }));
        }
        self.others.extend(index_names(generators).map(|name| (name.clone(), "an index")));
    }

    pub fn label(&mut self, label: &Name, generators: &[Generator], errors: &mut Diagnostics) {
        check_field(label, generators, errors);
        if self.labels.insert(label.text.clone()) {
            self.others.push((label.clone(), "a label"));
        } else {
            let problem = format!("the label `{}` is used twice", label.text);
            let help = format!("rename one, or write a family: `{}[i in set]: …`", label.text);
            errors.report(label.site(), problem, help);
        }
    }

    /// The position of a variable, which is added at its first mention.
    pub fn variable(&mut self, name: &Name, errors: &mut Diagnostics) -> Checked<usize> {
        if let Some(&position) = self.positions.get(&name.text) {
            return Ok(position);
        }
        let generators = match self.declared.get(&*name.text) {
            Some(item) => item.generators.clone(),
            None if self.strict => return Err(self.undeclared(name, "", errors)),
            None => Vec::new(),
        };
        // A family comes after those that it runs over, even if it is mentioned before them.
        for set in generators.iter().filter_map(|generator| generator.set.name()) {
            if self.is_family(&set.text) && self.is_declared_before(&set.text, &name.text) {
                let family = self.declared[&*set.text];
                self.variable(&family.name, errors)?;
            }
        }
        check_field(name, &generators, errors);
        if self.params.contains(&*name.text) {
            let problem = format!("`{}` is both a variable and a `param`", name.text);
            errors.report(name.site(), problem, "rename one");
        }
        self.positions.insert(name.text.clone(), self.variables.len());
        let is_declared_by = |body: &Body| matches!(body, Body::Declaration { mark: None, items } if items.iter().any(|item| item.name.text == name.text));
        self.variables.push(Variable {
            kind: Kind::Own,
            is_only_marked: self.extends
                && !self.source.statements.iter().any(|it| is_declared_by(&it.body)),
            name: name.clone(),
            generators,
            is_declared: self.declared.contains_key(&*name.text),
            uses: Uses::default(),
        });
        Ok(self.variables.len() - 1)
    }

    fn is_declared_before(&self, first: &str, second: &str) -> bool {
        let items = self.source.statements.iter().flat_map(|statement| match &statement.body {
            Body::Declaration { items, .. } => &items[..],
            _ => &[],
        });
        let earlier = items.filter(|item| self.is_declared_by(item)).map(|item| &item.name.text);
        earlier.take_while(|name| *name != second).any(|name| name == first)
    }

    /// Reports an unknown name, once. `shape` is what would follow it in its declaration.
    pub fn undeclared(&mut self, name: &Name, shape: &str, errors: &mut Diagnostics) -> Reported {
        let text = &name.text;
        if self.source.unread.contains(text) || !self.reported.insert(text.clone()) {
            return Reported;
        }
        let known = self.declared.keys().chain(&self.params).copied();
        let known = known.chain(self.indices.iter().map(|index| &*index.name.text));
        let known = known.chain(self.variables.iter().map(|variable| &*variable.name.text));
        let distance =
            |other: &str| strsim::osa_distance(&other.to_lowercase(), &text.to_lowercase());
        let nearest = known.map(|other| (distance(other), other)).min();
        let guess = nearest.filter(|(distance, _)| *distance <= text.len().max(3) / 3);
        let guess = guess.map(|(_, other)| format!("did you mean `{other}`? If not, "));
        let word = if self.is_constant { "const" } else { "param" };
        let import = if self.extends {
            format!("`use lp.{text};` for one that the model has, ")
        } else {
            String::new()
        };
        let help = format!(
            "{}write {import}`var {text}{shape};` for a variable, or `{word} {text};` for a Rust value",
            guess.unwrap_or_default()
        );
        errors.report(name.site(), format_args!("`{text}` is not declared"), help)
    }

    /// Notes that the `let` of this name has an error, so that its uses add none.
    pub fn give_up(&mut self, name: &Name) {
        self.reported.insert(name.text.clone());
    }

    /// Reports the labels and indices that share a variable's name, and gives the variables.
    pub fn finish(mut self, errors: &mut Diagnostics) -> Vec<Variable> {
        for (name, kind) in &self.others {
            if self.positions.contains_key(&name.text) && self.reported.insert(name.text.clone()) {
                let problem = format!("`{}` is {kind} here, and also a variable", name.text);
                errors.report(name.site(), problem, "rename one of them");
            }
        }
        self.variables
    }
}

/// Checks that a variable or a label can be a field of the macro's value.
fn check_field(name: &Name, generators: &[Generator], errors: &mut Diagnostics) {
    let text = &name.text;
    if name.is_reserved() {
        errors.report(name.site(), format_args!("`{text}` cannot be a field's name"), "rename it");
    }
    let count = index_names(generators).count();
    if !generators.is_empty() && !(1..=MAX_INDICES).contains(&count) {
        let problem = format!("`{text}` has {count} named indices");
        errors.report(name.site(), problem, format_args!("give it from 1 to {MAX_INDICES}"));
    }
}
