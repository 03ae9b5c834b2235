//! How the parts of the search share out effort. It is counted in terms looked at, and never timed,
//! so that every run is the same.

/// Effort for one piece of work: so many passes over the relaxation, and a base for small models.
#[derive(Debug, Clone, Copy)]
pub struct Budget {
    pub passes: u64,
    pub base: u64,
}

impl Budget {
    /// For a relaxation of this size.
    pub fn of(self, size: u64) -> u64 {
        self.passes * size + self.base
    }
}

/// Success raises a heuristic's share by at most this factor, and failure lowers it to this part.
const MOST_MERIT: u64 = 3;
const LEAST_MERIT: f64 = 0.25;

/// The effort that a part of the search has had, and how often it has been called and succeeded.
#[derive(Debug, Default)]
pub struct Account {
    pub spent: u64,
    pub calls: u64,
    successes: u64,
}

impl Account {
    /// What is left of this share of the `whole` effort.
    pub fn credit(&self, share: f64, whole: u64) -> u64 {
        let merit = (1 + MOST_MERIT * self.successes).min(MOST_MERIT * (1 + self.calls)) as f64
            / (1 + self.calls) as f64;
        ((share * merit.max(LEAST_MERIT) * whole as f64) as u64).saturating_sub(self.spent)
    }

    pub fn book(&mut self, effort: u64, is_success: bool) {
        self.spent += effort;
        self.calls += 1;
        self.successes += u64::from(is_success);
    }
}
