//! Piecewise-linear functions as files have them: they go on beyond their points, and may jump.

use exact_lp_model::Variable;
use exact_lp_model::arithmetic::{Number, Value};
use exact_lp_model::building::{Form, Function};
use exact_lp_model::contents::Interval;

pub type Point = (Number, Number);

pub struct Curve {
    pub argument: usize,
    pub points: Vec<Point>,
    /// Those before the first point and after the last, unless the end segments just go on.
    pub slopes: Option<[Number; 2]>,
}

fn slope(from: &Point, to: &Point) -> Option<Number> {
    (from.0 != to.0).then(|| (&to.1 - &from.1) / (&to.0 - &from.0))
}

/// The line through a point.
fn line(x: Variable, (at, value): &Point, slope: &Number) -> Form {
    Form { terms: vec![(x, slope.clone())], ..(value - slope * at).into() }
}

fn plus(mut form: Form, other: &Form, factor: Number) -> Form {
    form.add_multiple(other, &Value::Finite(factor));
    form
}

fn within(form: impl Into<Form>, lower: Option<&Number>, upper: Option<&Number>) -> Form {
    form.into().within(Interval { lower: lower.cloned(), upper: upper.cloned() }.into())
}

impl Curve {
    /// The slopes at both ends.
    ///
    /// # Errors
    /// If the points are out of order, or do not say how the function goes on.
    pub fn end_slopes(&self) -> Result<[Number; 2], &'static str> {
        let points = &self.points[..];
        if points.is_empty() || !points.is_sorted_by(|a, b| a.0 <= b.0) {
            return Err("a piecewise-linear function needs points whose `x` never falls");
        }
        let of = |pair: Option<&[Point; 2]>| pair.and_then(|[from, to]| slope(from, to));
        let own = of(points.first_chunk()).zip(of(points.last_chunk())).map(<[Number; 2]>::from);
        self.slopes.clone().or(own).ok_or(
            "a piecewise-linear function needs a slope at each end: two points that differ in `x`",
        )
    }

    pub fn has_jump(&self) -> bool {
        self.points.windows(2).any(|pair| pair[0].0 == pair[1].0 && pair[0].1 != pair[1].1)
    }

    /// The function of a variable with these bounds, if it has no jump.
    pub fn term(&self, x: Variable, bounds: &Interval, [before, after]: &[Number; 2]) -> Form {
        let mut points = self.points.clone();
        points.dedup();
        let (first, last) = (points[0].clone(), points[points.len() - 1].clone());
        let inner =
            points.windows(2).filter_map(|pair| Some((&pair[0], slope(&pair[0], &pair[1])?)));
        let lines = Vec::from_iter(
            [(&first, before.clone())].into_iter().chain(inner).chain([(&last, after.clone())]),
        );
        // Our own `piecewise` ends at its points. What is convex or concave can do without that.
        let is_convex = lines.is_sorted_by(|a, b| a.1 <= b.1);
        if (bounds.lower.is_none() || bounds.upper.is_none())
            && (is_convex || lines.is_sorted_by(|a, b| a.1 >= b.1))
        {
            let lines = lines.iter().map(|(point, slope)| line(x, point, slope)).collect();
            return Form::call(if is_convex { Function::Max } else { Function::Min }, lines);
        }
        let (mut clamped, mut tails) = (Form::from(x), Form::default());
        for (end, point, slope, function) in [
            (&bounds.lower, first, before, Function::Min),
            (&bounds.upper, last, after, Function::Max),
        ] {
            let is_low = function == Function::Min;
            match end {
                Some(end) if (end - &point.0).negated_if(is_low).is_positive() => {
                    let value = &point.1 + slope * (end - &point.0);
                    // The old end is no corner if its segment just goes on.
                    if self.slopes.is_none() {
                        points.retain(|other| *other != point);
                    }
                    points.insert(if is_low { 0 } else { points.len() }, (end.clone(), value));
                }
                Some(_) => {}
                None => {
                    let beyond = line(x, &(point.0, Number::ZERO), &Number::ONE);
                    let beyond = Form::call(function, vec![beyond, Form::default()]);
                    (clamped, tails) =
                        (plus(clamped, &beyond, -Number::ONE), plus(tails, &beyond, slope.clone()));
                }
            }
        }
        let (xs, ys): (Vec<Number>, Vec<Number>) = points.into_iter().unzip();
        let arguments = [clamped].into_iter().chain(xs.into_iter().chain(ys).map(Form::from));
        plus(tails, &Form::call(Function::Piecewise, arguments.collect()), Number::ONE)
    }

    /// The formula that `(x, y)` is on one of its pieces. A jump is one too if it is to be `filled`.
    pub fn graph(
        &self,
        x: Variable,
        y: Variable,
        [before, after]: &[Number; 2],
        filled: bool,
    ) -> Form {
        let piece =
            |point: &Point, slope: &Number, lower: Option<&Number>, upper: Option<&Number>| {
                let on_line = Form::call(Function::Equal, vec![y.into(), line(x, point, slope)]);
                Form::call(Function::All, vec![within(x, lower, upper), on_line])
            };
        let (first, last) = (&self.points[0], &self.points[self.points.len() - 1]);
        let inner = self.points.windows(2).map(|pair| {
            match (slope(&pair[0], &pair[1]), &pair[0], &pair[1]) {
                (Some(slope), from, to) => piece(from, &slope, Some(&from.0), Some(&to.0)),
                (None, from, to) => {
                    let other = if filled { &from.1 } else { &to.1 };
                    let height = within(y, Some(other.min(&to.1)), Some(other.max(&to.1)));
                    Form::call(Function::All, vec![within(x, Some(&to.0), Some(&to.0)), height])
                }
            }
        });
        let ends =
            [piece(first, before, None, Some(&first.0)), piece(last, after, Some(&last.0), None)];
        Form::call(Function::Any, inner.chain(ends).collect())
    }
}
