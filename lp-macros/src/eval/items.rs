//! The little of Rust that the compiler can run: literals, tuples, ranges, arrays and tables, the
//! indices that run over them, and their arithmetic and comparisons. It refuses all else.

use std::cell::Cell;
use std::fmt;
use std::ops::Bound;
use std::rc::Rc;

use exact_lp_model::arithmetic::Number;
use proc_macro2::Ident;
use quote::ToTokens;
use syn::{BinOp, Expr, Lit, Member, Pat, RangeLimits, Stmt, UnOp};

use super::forms::{MAX_STEPS, Run, Stop};
use crate::diagnostic::Site;
use crate::parse::type_limit;
use crate::program::Program;
use crate::rust;
use crate::syntax::{Datum, Entry, Table};
use crate::table::{LiteralTable, Numeric, Shape, shortest};
use crate::token::same_hygiene;

/// A Rust value. An integer that nothing else gives a type is an `i32`.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Item {
    Whole(i32),
    /// Any other number. It can be compared, but only the algebra computes with it.
    Other(Number),
    Truth(bool),
    Text(String),
    Tuple(Vec<Item>),
    List(Rc<[Item]>),
}

impl fmt::Display for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let joined = |parts: &[Self]| Vec::from_iter(parts.iter().map(Self::to_string)).join(", ");
        match self {
            Self::Whole(number) => number.fmt(f),
            Self::Other(number) => number.fmt(f),
            Self::Truth(truth) => truth.fmt(f),
            Self::Text(text) if text.is_empty() || text.contains(',') => write!(f, "{text:?}"),
            Self::Text(text) => text.fmt(f),
            Self::Tuple(parts) => joined(parts).fmt(f),
            Self::List(parts) => write!(f, "[{}]", joined(parts)),
        }
    }
}

impl Item {
    /// The key that these indices make.
    pub fn key(mut indices: Vec<Self>) -> Self {
        if indices.len() == 1 { indices.remove(0) } else { Self::Tuple(indices) }
    }

    pub fn number(self) -> Option<Number> {
        match self {
            Self::Whole(number) => Some(i64::from(number).into()),
            Self::Other(number) => Some(number),
            _ => None,
        }
    }

    fn of_number(number: Number) -> Self {
        number
            .words()
            .and_then(|(whole, _)| whole.try_into().ok())
            .map_or(Self::Other(number), Self::Whole)
    }

    fn of_table(table: &Table<Number>, shape: &Shape) -> Self {
        let parts = |parts: &[Table<Number>]| {
            Vec::from_iter(
                parts.iter().enumerate().map(|(at, part)| Self::of_table(part, shape.part(at))),
            )
        };
        match table {
            Table::List(entries) => Self::List(parts(entries).into()),
            Table::Tuple(entries) => Self::Tuple(parts(entries)),
            Table::Text(text) => Self::Text(text.clone()),
            Table::Truth(truth) => Self::Truth(*truth),
            Table::Number(number) => match (shape, number.words()) {
                (Shape::Number(Numeric::Small), Some((whole, _))) => Self::Whole(whole as i32),
                _ => Self::Other(number.clone()),
            },
        }
    }

    /// Whether Rust could compare the two.
    fn is_like(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Tuple(own), Self::Tuple(other)) => {
                own.len() == other.len() && own.iter().zip(other).all(|(a, b)| a.is_like(b))
            }
            (Self::List(own), Self::List(other)) => {
                own.iter().zip(&**other).all(|(a, b)| a.is_like(b))
            }
            _ => std::mem::discriminant(self) == std::mem::discriminant(other),
        }
    }
}

/// What all the Rust in a model shares.
#[derive(Default)]
pub struct Surroundings {
    tables: Vec<(Ident, Item)>,
    /// Whether anything makes a `usize`, which rustc may then infer for any integer in the model.
    has_positions: Cell<bool>,
    /// A subtraction whose result no `usize` can hold.
    negative: Cell<Option<Site>>,
}

impl Surroundings {
    pub fn new(Program { tables, constants, .. }: &Program) -> Self {
        let named = |table: &LiteralTable| {
            (table.name.ident(), Item::of_table(&table.contents, &table.shape))
        };
        let stated = constants.iter().filter_map(|(constant, value)| {
            Some((constant.name.ident(), Item::of_number(value.clone()?)))
        });
        let tables = tables.iter().map(named).chain(stated).collect();
        // A constant may well be a `usize`.
        Self { tables, has_positions: (!constants.is_empty()).into(), ..Self::default() }
    }

    /// Refuses what has been computed so far, if Rust might not get the same.
    pub fn check(&self) -> Run<()> {
        self.negative
            .get()
            .filter(|_| self.has_positions.get())
            .map_or(Ok(()), |site| Err(Stop::Unsigned(site)))
    }
}

/// The indices in scope, the innermost last.
#[derive(Clone)]
pub struct Bindings {
    pub indices: Vec<(Ident, Item)>,
    pub surroundings: Rc<Surroundings>,
}

pub fn site(rust: &impl ToTokens) -> Site {
    let spans = Vec::from_iter(rust.to_token_stream().into_iter().map(|token| token.span()));
    let span = |span: Option<&proc_macro2::Span>| {
        span.copied().unwrap_or_else(proc_macro2::Span::call_site)
    };
    Site { start: span(spans.first()), end: span(spans.last()) }
}

fn known<T>(value: Option<T>, rust: &impl ToTokens) -> Run<T> {
    value.ok_or_else(|| Stop::Dynamic(site(rust)))
}

impl Bindings {
    pub fn value(&self, expr: &Expr) -> Run<Item> {
        let all = |parts: &mut dyn Iterator<Item = &Expr>| {
            parts.map(|part| self.value(part)).collect::<Run<Vec<Item>>>()
        };
        let value = match rust::bare(expr) {
            Expr::Lit(literal) => self.literal(&literal.lit),
            Expr::Path(path) => {
                match &Vec::from_iter(path.path.segments.iter().map(|it| it.ident.to_string()))[..]
                {
                    // That of `usize` depends on the target.
                    [kind, limit] if !kind.ends_with("size") => {
                        type_limit(kind, limit).map(Item::Other)
                    }
                    _ => path.path.get_ident().and_then(|name| self.named(name)),
                }
            }
            Expr::Tuple(tuple) => Some(Item::Tuple(all(&mut tuple.elems.iter())?)),
            Expr::Array(array) => Some(Item::List(all(&mut array.elems.iter())?.into())),
            Expr::Reference(reference) => Some(self.value(&reference.expr)?),
            Expr::Block(block) => match &block.block.stmts[..] {
                [Stmt::Expr(only, None)] => Some(self.value(only)?),
                _ => None,
            },
            Expr::Range(range) => self.range(range)?,
            Expr::Field(field) => match (self.value(&field.base)?, &field.member) {
                (Item::Tuple(parts), Member::Unnamed(at)) => parts.get(at.index as usize).cloned(),
                _ => None,
            },
            Expr::Index(lookup) => {
                self.surroundings.has_positions.set(true);
                let name = lookup.expr.to_token_stream().to_string();
                Some(self.entry(&self.value(&lookup.expr)?, &name, &lookup.index)?)
            }
            Expr::Cast(cast) => match (self.value(&cast.expr)?, &*cast.ty) {
                (Item::Whole(number), syn::Type::Path(path)) => {
                    path.path.get_ident().and_then(|name| self.typed(number, &name.to_string()))
                }
                _ => None,
            },
            Expr::MethodCall(call) => self.call(
                self.value(&call.receiver)?,
                &call.method.to_string(),
                &all(&mut call.args.iter())?,
            ),
            Expr::Unary(unary) => match (unary.op, self.value(&unary.expr)?) {
                (UnOp::Neg(_), Item::Whole(number)) => number.checked_neg().map(Item::Whole),
                (UnOp::Neg(_), Item::Other(number)) => Some(Item::Other(-number)),
                (UnOp::Not(_), Item::Truth(truth)) => Some(Item::Truth(!truth)),
                (UnOp::Deref(_), item) => Some(item),
                _ => None,
            },
            Expr::Binary(binary) => match binary.op {
                BinOp::And(_) => {
                    Some(Item::Truth(self.holds(&binary.left)? && self.holds(&binary.right)?))
                }
                BinOp::Or(_) => {
                    Some(Item::Truth(self.holds(&binary.left)? || self.holds(&binary.right)?))
                }
                operator => {
                    let result =
                        operate(&self.value(&binary.left)?, operator, &self.value(&binary.right)?);
                    if matches!((operator, &result), (BinOp::Sub(_), Some(Item::Whole(..0))))
                        && self.surroundings.negative.get().is_none()
                    {
                        self.surroundings.negative.set(Some(site(expr)));
                    }
                    result
                }
            },
            _ => None,
        };
        known(value, expr)
    }

    /// The value of what stands in brackets, where arithmetic cannot overflow.
    pub fn index(&self, expr: &Expr) -> Run<Item> {
        let before = self.surroundings.negative.get();
        self.value(expr).inspect(|_| self.surroundings.negative.set(before))
    }

    pub fn holds(&self, condition: &Expr) -> Run<bool> {
        let Item::Truth(truth) = self.value(condition)? else { return known(None, condition) };
        Ok(truth)
    }

    /// A name with its look-ups and fields.
    pub fn datum(&self, datum: &Datum) -> Run<Item> {
        let mut item = self.value(&datum.start)?;
        for Entry { table, indices, span, then } in &datum.entries {
            let [index] = &indices[..] else { return Err(Stop::Dynamic((*span).into())) };
            let mut inner = self.clone();
            inner.indices.push((Entry::found(*span), self.entry(&item, table, index)?));
            item = inner.value(then)?;
        }
        Ok(item)
    }

    fn entry(&self, table: &Item, name: &str, index: &Expr) -> Run<Item> {
        let (Item::List(entries), Item::Whole(at)) = (table, self.index(index)?) else {
            return known(None, index);
        };
        let entry = usize::try_from(at).ok().and_then(|at| entries.get(at)).cloned();
        entry.ok_or_else(|| Stop::Fault(format!("`{}` has no entry {at}", name.replace(" [", "["))))
    }

    fn named(&self, name: &Ident) -> Option<Item> {
        let is_it =
            |(own, _): &&(Ident, Item)| own == name && same_hygiene(own.span(), name.span());
        self.surroundings.tables.iter().chain(&self.indices).rfind(is_it).map(|pair| pair.1.clone())
    }

    fn literal(&self, literal: &Lit) -> Option<Item> {
        match literal {
            Lit::Int(number) => self.typed(number.base10_parse().ok()?, number.suffix()),
            Lit::Float(number) if matches!(number.suffix(), "" | "f64") => {
                shortest(number.base10_parse().ok()?).map(Item::Other)
            }
            Lit::Bool(truth) => Some(Item::Truth(truth.value)),
            Lit::Str(text) => Some(Item::Text(text.value())),
            _ => None,
        }
    }

    /// A number in a type that holds it, and whose arithmetic is that of `i32` as far as that goes.
    fn typed(&self, number: i32, name: &str) -> Option<Item> {
        let is_unsigned = matches!(name, "u32" | "u64" | "usize") && number >= 0;
        self.surroundings.has_positions.set(self.surroundings.has_positions.get() || is_unsigned);
        (is_unsigned || matches!(name, "" | "i32" | "i64" | "isize")).then_some(Item::Whole(number))
    }

    /// The ends of a range in a slice.
    pub fn ends(&self, range: &syn::ExprRange) -> Run<(Bound<Item>, Bound<Item>)> {
        let end = |end: &Option<Box<Expr>>, is_closed: bool| match end
            .as_ref()
            .map(|end| self.index(end))
            .transpose()?
        {
            None => Ok(Bound::Unbounded),
            Some(item @ Item::Whole(_)) => {
                Ok(if is_closed { Bound::Included(item) } else { Bound::Excluded(item) })
            }
            Some(_) => known(None, range),
        };
        Ok((
            end(&range.start, true)?,
            end(&range.end, matches!(range.limits, RangeLimits::Closed(_)))?,
        ))
    }

    fn range(&self, range: &syn::ExprRange) -> Run<Option<Item>> {
        let (Some(start), Some(end)) = (&range.start, &range.end) else { return Ok(None) };
        let (Item::Whole(start), Item::Whole(end)) = (self.value(start)?, self.value(end)?) else {
            return Ok(None);
        };
        if i64::from(end) - i64::from(start) > MAX_STEPS as i64 {
            return Err(Stop::TooLarge);
        }
        let is_closed = matches!(range.limits, RangeLimits::Closed(_));
        Ok(Some(Item::List(
            (start..=end).filter(|&at| is_closed || at < end).map(Item::Whole).collect(),
        )))
    }

    fn call(&self, receiver: Item, method: &str, arguments: &[Item]) -> Option<Item> {
        let Item::List(list) = &receiver else { return None };
        let position = |at: usize| self.typed(at.try_into().ok()?, "usize");
        Some(match (method, arguments) {
            ("iter" | "into_iter" | "copied", []) => receiver,
            ("len", []) => position(list.len())?,
            ("contains", [item]) if list.iter().all(|own| own.is_like(item)) => {
                Item::Truth(list.contains(item))
            }
            ("rev", []) => Item::List(list.iter().rev().cloned().collect()),
            ("step_by", &[Item::Whole(step @ 1..)]) => {
                position(0)?;
                Item::List(list.iter().step_by(step as usize).cloned().collect())
            }
            ("enumerate", []) => {
                let pair = |(at, item): (usize, &Item)| {
                    Some(Item::Tuple(vec![position(at)?, item.clone()]))
                };
                Item::List(list.iter().enumerate().map(pair).collect::<Option<_>>()?)
            }
            _ => return None,
        })
    }

    pub fn bind(&mut self, pattern: &Pat, item: Item) -> Run<()> {
        match (pattern, item) {
            (Pat::Wild(_), _) => {}
            (Pat::Paren(inner), item) => self.bind(&inner.pat, item)?,
            (Pat::Reference(inner), item) => self.bind(&inner.pat, item)?,
            (Pat::Ident(name), item) if name.subpat.is_none() => {
                self.indices.push((name.ident.clone(), item))
            }
            (Pat::Tuple(tuple), Item::Tuple(parts)) if tuple.elems.len() == parts.len() => {
                tuple
                    .elems
                    .iter()
                    .zip(parts)
                    .try_for_each(|(pattern, part)| self.bind(pattern, part))?;
            }
            _ => return known(None, pattern),
        }
        Ok(())
    }
}

fn operate(left: &Item, operator: BinOp, right: &Item) -> Option<Item> {
    Some(match (operator, left, right) {
        _ if !left.is_like(right) => return None,
        (BinOp::Eq(_), ..) => Item::Truth(left == right),
        (BinOp::Ne(_), ..) => Item::Truth(left != right),
        (BinOp::Lt(_), ..) => Item::Truth(left < right),
        (BinOp::Le(_), ..) => Item::Truth(left <= right),
        (BinOp::Gt(_), ..) => Item::Truth(left > right),
        (BinOp::Ge(_), ..) => Item::Truth(left >= right),
        (_, &Item::Whole(left), &Item::Whole(right)) => Item::Whole(match operator {
            BinOp::Add(_) => left.checked_add(right)?,
            BinOp::Sub(_) => left.checked_sub(right)?,
            BinOp::Mul(_) => left.checked_mul(right)?,
            BinOp::Div(_) => left.checked_div(right)?,
            BinOp::Rem(_) => left.checked_rem(right)?,
            _ => return None,
        }),
        _ => return None,
    })
}
