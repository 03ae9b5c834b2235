//! The bounds that hold within an argument, each with its reason. A row tightens many, and only those
//! that the contradiction turns out to need are written.
//!
//! A bound is `x <= value` in the odd slot of its variable, and `-x <= value` in the even one.

use std::cell::{Cell, OnceCell};
use std::collections::BTreeSet;
use std::ops::Range;
use std::rc::Rc;

use exact_lp_model::arithmetic::Number;
use exact_lp_model::proving::Inequality;

use super::lines::{Closure, Combination, Lines, Literal};

/// A literal that is taken to hold from some point on, since the case in which it fails is closed.
pub type Debt = (Literal, Closure);

/// Bounds of integer variables, by slot, under which a case is closed.
pub struct Nogood {
    pub bounds: Vec<(usize, Number)>,
    pub closure: Closure,
}

/// A row, and for each term the size of its coefficient and the bound at which it is least.
pub struct Support {
    row: Combination,
    terms: Vec<(Number, Option<usize>)>,
    /// Each bound that a row gives rests on those of all its other terms, which is quadratic. So once
    /// a long row has given a few, blocks of its terms are added up in lines that the rest can share.
    blocks: Vec<OnceCell<usize>>,
    uses: Cell<usize>,
}

const SHORTEST_BLOCK: usize = 8;
const USES_BEFORE_BLOCKS: usize = 2;

impl Support {
    fn new(row: Combination, terms: Vec<(Number, Option<usize>)>) -> Rc<Self> {
        let blocks = vec![
            OnceCell::new();
            terms.len().div_ceil(SHORTEST_BLOCK).min(terms.len().isqrt()).max(1)
        ];
        Rc::new(Self { row, terms, blocks, uses: Cell::new(0) })
    }

    /// The positions of each block, with the place for its line unless the term `own` is in it.
    fn parts(
        &self,
        own: Option<usize>,
    ) -> impl Iterator<Item = (Range<usize>, Option<&OnceCell<usize>>)> {
        self.blocks.iter().enumerate().map(move |(number, line)| {
            let [start, end] =
                [number, number + 1].map(|at| at * self.terms.len() / self.blocks.len());
            (start..end, own.is_some_and(|own| own < start || own >= end).then_some(line))
        })
    }
}

#[derive(Clone)]
pub enum Reason {
    Written(Combination),
    /// A row and the bounds of its terms, but for one that it is solved for.
    Row(Rc<Support>, Option<usize>),
    /// With the entry that gives each of its bounds, but for one that is denied.
    Nogood(Rc<Nogood>, Vec<Option<usize>>),
}

struct Entry {
    slot: usize,
    value: Number,
    /// Whether it rests on the hypothesis. The bound of an integer variable does so only by a debt.
    strict: bool,
    reason: Reason,
    replaces: Option<usize>,
}

#[derive(Default)]
pub struct Bounds {
    pub integer: Vec<bool>,
    entries: Vec<Entry>,
    /// By slot, the tightest entry.
    current: Vec<Option<usize>>,
    /// The same without those that rest on the cutoff, among the entries that are kept.
    firm: Vec<Option<usize>>,
    kept: usize,
    pub hypothesis: Inequality,
    pub debts: Vec<Debt>,
}

/// Nothing, or why there is a contradiction.
pub type Open = Result<(), Reason>;

pub fn term_of(slot: usize) -> (usize, Number) {
    (slot / 2, Number::ONE.negated_if(slot.is_multiple_of(2)))
}

pub fn literal(lines: &mut Lines, slot: usize, value: &Number) -> Literal {
    if slot.is_multiple_of(2) {
        lines.literal(slot / 2, -value - Number::ONE).opposite()
    } else {
        lines.literal(slot / 2, value.clone())
    }
}

impl Reason {
    fn entries(&self) -> Vec<usize> {
        match self {
            Self::Written(_) => Vec::new(),
            Self::Row(support, own) => {
                let open =
                    support.parts(*own).filter(|part| part.1.and_then(OnceCell::get).is_none());
                let others =
                    open.flat_map(|part| part.0).filter(|&position| Some(position) != *own);
                others.filter_map(|position| support.terms[position].1).collect()
            }
            Self::Nogood(_, entries) => entries.iter().flatten().copied().collect(),
        }
    }
}

impl Bounds {
    pub fn push_variable(&mut self, integer: bool) {
        self.integer.push(integer);
        self.current.extend([None; 2]);
        self.firm.extend([None; 2]);
    }

    /// Changes over to the bounds that do not rest on the cutoff, or back.
    pub fn swap_firm(&mut self) {
        std::mem::swap(&mut self.current, &mut self.firm);
    }

    fn implies(&self, entry: Option<usize>, value: &Number, strict: bool) -> Option<usize> {
        entry.filter(|&at| (&self.entries[at].value, !self.entries[at].strict) <= (value, !strict))
    }

    /// The entry by which a bound holds, if it does.
    pub fn holds(&self, slot: usize, value: &Number) -> Option<usize> {
        self.implies(self.current[slot], value, false)
    }

    pub fn assume(&mut self, slot: usize, value: Number, strict: bool, reason: Reason) -> Open {
        if self.implies(self.current[slot], &value, strict).is_some() {
            return Ok(());
        }
        let (own, other) =
            (self.entries.len(), self.implies(self.current[slot ^ 1], &-&value, !strict));
        let replaces = self.current[slot].replace(own);
        self.entries.push(Entry { slot, value, strict, reason, replaces });
        let Some(other) = other else { return Ok(()) };
        let terms = vec![(Number::ONE, Some(own)), (Number::ONE, Some(other))];
        Err(Reason::Row(Support::new(Combination::default(), terms), None))
    }

    /// Assumes a bound for good. Nothing else may be assumed at the time.
    pub fn keep(&mut self, slot: usize, value: Number, written: Combination) -> Open {
        let strict = !written.hypothesis.is_zero();
        if !strict && self.implies(self.firm[slot], &value, false).is_none() {
            self.firm[slot] = Some(self.entries.len());
            let reason = Reason::Written(written.clone());
            self.entries.push(Entry { slot, value: value.clone(), strict, reason, replaces: None });
        }
        let open = self.assume(slot, value, strict, Reason::Written(written));
        self.kept = self.entries.len();
        open
    }

    pub fn take_back(&mut self) {
        for entry in self.entries.drain(self.kept..).rev() {
            self.current[entry.slot] = entry.replaces;
        }
    }

    /// Tightens the variables that are `wanted` by a row, as the checker does.
    pub fn tighten(
        &mut self,
        row: &Inequality,
        written: Combination,
        wanted: fn(bool) -> bool,
    ) -> Open {
        let least_slot = |(column, a): &(usize, Number)| 2 * column + usize::from(a.is_negative());
        let terms: Vec<_> =
            row.terms.iter().map(|term| (term.1.abs(), self.current[least_slot(term)])).collect();
        let (mut room, mut strict, mut endless) =
            (row.most.clone(), usize::from(!written.hypothesis.is_zero()), 0);
        for (size, entry) in &terms {
            match entry.map(|at| &self.entries[at]) {
                Some(entry) => {
                    (room, strict) =
                        (room + size * &entry.value, strict + usize::from(entry.strict))
                }
                None => endless += 1,
            }
        }
        let support = Support::new(written, terms);
        if endless == 0 && (room.is_negative() || room.is_zero() && strict > 0) {
            return Err(Reason::Row(support, None));
        }
        for (position, (size, entry)) in support.terms.iter().enumerate() {
            let slot = least_slot(&row.terms[position]) ^ 1;
            if endless > usize::from(entry.is_none()) || !wanted(self.integer[slot / 2]) {
                continue;
            }
            let own = entry.map(|at| &self.entries[at]);
            let mut strict = strict > usize::from(own.is_some_and(|own| own.strict));
            let mut value = &room / size - own.map_or(&Number::ZERO, |own| &own.value);
            if self.integer[slot / 2] {
                let is_short = std::mem::take(&mut strict) && value.is_integer();
                value = if is_short { value - Number::ONE } else { value.floor() };
            }
            self.assume(slot, value, strict, Reason::Row(support.clone(), Some(position)))?;
        }
        Ok(())
    }

    /// Denies the one bound of a nogood that does not hold.
    pub fn deny_last(&mut self, nogood: &Rc<Nogood>) -> Open {
        let entries: Vec<Option<usize>> =
            nogood.bounds.iter().map(|(slot, value)| self.holds(*slot, value)).collect();
        let open: Vec<usize> = (0..entries.len()).filter(|&at| entries[at].is_none()).collect();
        let reason = Reason::Nogood(nogood.clone(), entries);
        match open[..] {
            [] => Err(reason),
            [last] => {
                let (slot, value) = &nogood.bounds[last];
                self.assume(slot ^ 1, -value - Number::ONE, false, reason)
            }
            _ => Ok(()),
        }
    }

    /// Writes these entries, and before them all that they rest on.
    fn write(&mut self, entries: Vec<usize>, lines: &mut Lines) {
        let (mut pending, mut needed) = (BTreeSet::from_iter(entries), Vec::new());
        while let Some(at) = pending.pop_last().filter(|&at| at >= self.kept) {
            pending.extend(self.entries[at].reason.entries());
            needed.push(at);
        }
        for at in needed.into_iter().rev() {
            let Entry { slot, value, reason, .. } = &self.entries[at];
            let (written, debt) = match reason {
                Reason::Written(_) => continue,
                Reason::Row(support, own) => {
                    let sum = self.sum(support, *own, lines);
                    self.write_bound(*slot, value, sum, lines)
                }
                Reason::Nogood(..) => {
                    let literal = literal(lines, *slot, value);
                    (literal.holding(), Some((literal, self.write_closure(reason, lines))))
                }
            };
            self.debts.extend(debt);
            self.entries[at].reason = Reason::Written(written);
        }
    }

    /// Writes a bound that a combination gives, or gives but for rounding.
    pub fn write_bound(
        &self,
        slot: usize,
        value: &Number,
        sum: Combination,
        lines: &mut Lines,
    ) -> (Combination, Option<Debt>) {
        let (is_whole, mut terms) = (self.integer[slot / 2], vec![term_of(slot)]);
        if is_whole && !sum.hypothesis.is_zero() {
            let (literal, mut sum) = (literal(lines, slot, value), sum);
            sum.add(&literal.opposite().holding(), &Number::ONE);
            return (literal.holding(), Some((literal, lines.close(sum))));
        } else if !sum.hypothesis.is_zero() {
            terms.extend(self.hypothesis.terms.iter().map(|(j, a)| (*j, -(a * &sum.hypothesis))));
        }
        let most = value - &self.hypothesis.most * &sum.hypothesis;
        let line = if is_whole {
            lines.round(&terms, &most, sum.lines)
        } else {
            lines.derive(&lines.row_text('L', &terms, &most), sum.lines)
        };
        (Combination { hypothesis: sum.hypothesis, ..Combination::of(line, Number::ONE) }, None)
    }

    /// Writes an entry, and gives it as a combination.
    pub fn write_entry(&mut self, entry: usize, lines: &mut Lines) -> Combination {
        self.write(vec![entry], lines);
        self.written(entry).clone()
    }

    fn written(&self, entry: usize) -> &Combination {
        let Reason::Written(written) = &self.entries[entry].reason else {
            unreachable!("an entry is written before any that rests on it")
        };
        written
    }

    /// The row plus the bounds of its terms, solved for `own`.
    fn sum(&self, support: &Support, own: Option<usize>, lines: &mut Lines) -> Combination {
        let (mut sum, uses) = (support.row.clone(), support.uses.replace(support.uses.get() + 1));
        for (positions, line) in support.parts(own) {
            if let Some(&line) = line.and_then(OnceCell::get) {
                sum.lines.push((line, Number::ONE));
                continue;
            }
            let (mut part, mut terms, mut most) =
                (Combination::default(), Vec::new(), Number::ZERO);
            for (size, entry) in
                positions.filter(|&at| Some(at) != own).map(|at| &support.terms[at])
            {
                let Some(entry) = *entry else { continue };
                let (column, sign) = term_of(self.entries[entry].slot);
                part.add(self.written(entry), size);
                terms.push((column, sign * size));
                most += &(size * &self.entries[entry].value);
            }
            if let Some(line) =
                line.filter(|_| uses >= USES_BEFORE_BLOCKS && part.hypothesis.is_zero())
            {
                let row = lines.row_text('L', &terms, &most);
                part = Combination::of(
                    *line.get_or_init(|| lines.derive(&row, part.lines)),
                    Number::ONE,
                );
            }
            sum.add(&part, &Number::ONE);
        }
        match own {
            Some(own) => sum.times(&support.terms[own].0.reciprocal()),
            None => sum,
        }
    }

    fn write_closure(&self, reason: &Reason, lines: &mut Lines) -> Closure {
        let (nogood, entries) = match reason {
            Reason::Written(sum) => return lines.close(sum.clone()),
            Reason::Row(support, own) => {
                let sum = self.sum(support, *own, lines);
                return lines.close(sum);
            }
            Reason::Nogood(nogood, entries) => (nogood, entries),
        };
        // The nogood's own assumptions give way to the bounds that imply them here.
        let mut closure = nogood.closure;
        for ((slot, value), entry) in nogood.bounds.iter().zip(entries) {
            let (Some(entry), literal) = (entry, literal(lines, *slot, value)) else { continue };
            let mut sum = self.written(*entry).clone();
            if sum.lines != literal.holding().lines {
                sum.add(&literal.opposite().holding(), &Number::ONE);
                let failing = lines.close(sum);
                closure = lines.join(literal, closure, failing);
            }
        }
        closure
    }

    /// Writes a contradiction, and pays the debts from the one at `first` on.
    pub fn close(&mut self, reason: &Reason, first: usize, lines: &mut Lines) -> Closure {
        self.write(reason.entries(), lines);
        let closure = self.write_closure(reason, lines);
        let debts = self.debts.drain(first..).rev();
        debts.fold(closure, |holding, (literal, failing)| lines.join(literal, holding, failing))
    }
}
