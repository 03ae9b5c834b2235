//! The settings of a solve.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use exact_lp_model::arithmetic::{Number, Value};
use exact_lp_model::{Basis, Point, Scalar, Variable};

/// How the optimal basis is found. Every method gives an exact, checked answer.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Method {
    /// The fast way: floating point proposes a basis, and exact arithmetic judges and repairs it.
    #[default]
    Auto,
    /// The textbook two-phase revised simplex with Bland's rule, with no floating point.
    Bland,
}

/// A switch that stops a solve from another thread. Its clones are the same switch.
#[derive(Debug, Clone, Default)]
pub struct Cancellation(Arc<AtomicBool>);

impl Cancellation {
    /// A switch that has not been thrown.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every solve that was given this switch, now and later.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The settings of a solve. The default has no limits, but for the memory of an integer search.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Options {
    pub(crate) method: Method,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) clock: Option<fn() -> Duration>,
    pub(crate) pivot_limit: Option<u64>,
    pub(crate) node_limit: Option<u64>,
    pub(crate) memory_limit: Option<usize>,
    pub(crate) cancellation: Option<Cancellation>,
    pub(crate) start: Option<Basis>,
    pub(crate) single_thread: bool,
    pub(crate) for_vipr: bool,
    pub(crate) gap: Option<Number>,
    pub(crate) hint: Vec<(Variable, Number)>,
    pub(crate) point: Option<Box<Point>>,
}

impl Options {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Stops the solve once it has run this long.
    pub fn time_limit(self, limit: Duration) -> Self {
        Self { time_limit: Some(limit), ..self }
    }

    /// Gives the time limit a clock: the time since any fixed moment. On `wasm32-unknown-unknown`,
    /// which has none of its own, a time limit without this is an error.
    pub fn clock(self, now: fn() -> Duration) -> Self {
        Self { clock: Some(now), ..self }
    }

    /// Stops the solve if it needs more simplex iterations than this.
    pub fn pivot_limit(self, limit: u64) -> Self {
        Self { pivot_limit: Some(limit), ..self }
    }

    /// Stops an integer search if it needs more nodes than this.
    pub fn node_limit(self, limit: u64) -> Self {
        Self { node_limit: Some(limit), ..self }
    }

    /// Stops an integer search if its open cases and its proof need more bytes than this. The
    /// default is half a gibibyte.
    pub fn memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Stops an integer search once its bound is within `gap` of the best point's objective, relative
    /// to the size of that or to 1, whichever is greater. So `0.01` is one per cent.
    ///
    /// That ends in [`Limit::Gap`](crate::Limit::Gap), never in `Ok`, which always means proven. A gap
    /// that is not a finite positive number is never reached.
    pub fn gap(self, gap: impl Scalar) -> Self {
        Self { gap: gap.to_value().finite().ok().filter(Number::is_positive), ..self }
    }

    /// Gives an integer search a point to start from, whole or partial. Only the values of integer
    /// variables are used. A hint that is wrong, or of another model, costs only time.
    pub fn hint(self, values: impl IntoIterator<Item = (Variable, impl Scalar)>) -> Self {
        let finite = |(variable, value): (Variable, Value)| Some((variable, value.finite().ok()?));
        let values = values.into_iter().map(|(variable, value)| (variable, value.to_value()));
        Self { hint: values.filter_map(finite).collect(), ..self }
    }

    /// Starts an integer search at a point of this model or of an earlier state of it, such as the best
    /// of a search that stopped. Unlike a [`hint`](Self::hint), it has the choices within logic too.
    pub fn start_at(self, point: &Point) -> Self {
        Self { point: Some(Box::new(point.clone())), ..self }
    }

    /// Stops the solve when `cancellation` is thrown.
    pub fn cancellation(self, cancellation: &Cancellation) -> Self {
        Self { cancellation: Some(cancellation.clone()), ..self }
    }

    /// Starts from this basis. Variables added since start at a bound, and added rows in the basis.
    pub fn start_from(self, basis: &Basis) -> Self {
        Self { start: Some(basis.clone()), ..self }
    }

    /// Keeps an integer search to steps that a VIPR file can say. It then makes no use of symmetry,
    /// and may take much longer on a model that has any.
    pub fn for_vipr(self) -> Self {
        Self { for_vipr: true, ..self }
    }

    /// Keeps all work on the calling thread. The answer is the same.
    pub fn single_thread(self) -> Self {
        Self { single_thread: true, ..self }
    }
}
