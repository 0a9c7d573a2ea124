//! What the numerical method does to a limit: a grid, a tolerance, a precision, a back end.

mod backends;
#[cfg(feature = "mp")]
pub mod bits;
pub mod grid;
pub mod methods;

use crate::gaussian::Interval;

/// One way of solving an interval, and how far it lands from the reference.
#[derive(Debug, Clone)]
pub struct Trial {
    pub interval: Interval,
    /// The distances of the lower and the upper limit from the reference.
    pub true_errors: [f64; 2],
    /// Evaluations of an integrand.
    pub integrand_calls: u64,
    /// Evaluations of the rank.
    pub rank_calls: u64,
}

impl Trial {
    pub fn reported_error(&self) -> f64 {
        self.interval.lower.error.max(self.interval.upper.error)
    }

    pub fn true_error(&self) -> f64 {
        self.true_errors[0].max(self.true_errors[1])
    }

    /// Evaluations of the density: to integrate it, to rank it, and for two tails a p-value.
    pub fn cost(&self) -> u64 {
        self.integrand_calls + self.rank_calls + 2 * self.interval.evaluations
    }
}

/// The size of a difference, which is none between two infinities.
fn distance(a: f64, b: f64) -> f64 {
    if a == b { 0.0 } else { (a - b).abs() }
}
