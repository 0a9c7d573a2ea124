//! The distribution of the count at a given signal, averaged over the uncertainties.

use std::cell::Cell;

use super::mixture::{Mixture, Term};
use super::poisson::{self, Mean};
use crate::error::Result;

/// A counting experiment. Counts are whole numbers held as doubles: those ranked against an
/// observation can pass 10¹⁵.
#[derive(Debug)]
pub(super) struct Model {
    pub background: Term,
    pub sigma_eps: f64,
    evaluations: Cell<u64>,
}

impl Model {
    pub fn new(background: f64, sigma_b: f64, sigma_eps: f64) -> Self {
        Self { background: Term::new(background, sigma_b), sigma_eps, evaluations: Cell::new(0) }
    }

    /// Whether the count is plain Poisson.
    pub fn is_plain(&self) -> bool {
        self.background.sigma == 0.0 && self.sigma_eps == 0.0
    }

    /// The distribution of the Poisson mean.
    pub fn mixture(&self, mu: f64) -> Mixture {
        Mixture([Term::new(mu, self.sigma_eps * mu), self.background])
    }

    /// Roughly the standard deviation of the count, and never below 1.
    pub fn spread(&self, mu: f64) -> f64 {
        let mixture = self.mixture(mu);
        (mixture.centre() + 1.0).sqrt().hypot(mixture.sigma())
    }

    /// What rounding the mean count does to a signal solved from it.
    pub fn rounding(&self, mu: f64) -> f64 {
        4.0 * f64::EPSILON * (mu + self.background.mean)
    }

    pub fn evaluations(&self) -> u64 {
        self.evaluations.get()
    }

    pub fn record(&self, evaluations: u64) {
        self.evaluations.set(self.evaluations.get() + evaluations);
    }

    /// ln P(n|μ).
    pub fn ln_probability(&self, n: f64, mu: f64) -> Result<f64> {
        let mixture = self.mixture(mu);
        let ln_kernel = |mean| {
            self.record(1);
            -poisson::deviance(n, mean)
        };
        let ln_average = if mixture.is_sharp(n) {
            ln_kernel(Mean::new(n, self.background.mean, mu))
        } else {
            mixture.ln_average(n, mixture.mode(n).lambda, ln_kernel)?
        };
        Ok(poisson::ln_peak(n) + ln_average)
    }

    /// P(N ≤ n|μ).
    pub fn at_most(&self, n: f64, mu: f64) -> Result<f64> {
        if n < 0.0 { Ok(0.0) } else { self.tail(n, mu, true) }
    }

    /// P(N ≥ n|μ).
    pub fn at_least(&self, n: f64, mu: f64) -> Result<f64> {
        if n <= 0.0 { Ok(1.0) } else { self.tail(n - 1.0, mu, false) }
    }

    fn tail(&self, n: f64, mu: f64, below: bool) -> Result<f64> {
        let mixture = self.mixture(mu);
        let kernel = |mean| {
            self.record(1);
            let (at_most, above) = poisson::split(n, mean);
            if below { at_most } else { above }
        };
        if mixture.is_sharp(n) {
            return Ok(kernel(Mean::new(n, self.background.mean, mu)));
        }
        // The integrand peaks at the centre, unless the tail pulls λ towards its nearest count.
        let centre = mixture.centre();
        let (origin, penalty) = if below == (n + 0.5 < centre) {
            let mode = mixture.mode(if below { n } else { n + 1.0 });
            (mode.lambda, mode.penalty)
        } else {
            (centre, 0.0)
        };
        // Such a tail decides nothing, and its kernel could underflow where the integrand peaks.
        if kernel(Mean::new(n, origin, 0.0)) * (-0.5 * penalty).exp() < 1e-200 {
            return Ok(0.0);
        }
        Ok(mixture.ln_average(n, origin, |mean| kernel(mean).ln())?.exp().min(1.0))
    }
}
