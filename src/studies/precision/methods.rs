//! The same interval at other tolerances and on other back ends.

use std::time::{Duration, Instant};

use super::backends::{Counted, Integrator, RootFinder};
use super::{Trial, distance};
use crate::error::{Error, Result};
use crate::gaussian::{Construction, Interval};

/// An integrator and a root finder.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Method(Integrator, RootFinder);

impl Method {
    pub const OWN: Self = Self(Integrator::GaussKronrod, RootFinder::Own);

    pub fn all() -> Vec<Self> {
        let integrators =
            [Integrator::GaussKronrod, Integrator::TanhSinh, Integrator::ClenshawCurtis];
        [RootFinder::Own, RootFinder::Roots]
            .iter()
            .flat_map(|&r| integrators.map(|i| Self(i, r)))
            .collect()
    }

    /// The names of the integrator and the root finder.
    pub fn names(self) -> [&'static str; 2] {
        [
            ["gauss-kronrod", "tanh-sinh", "clenshaw-curtis"][self.0 as usize],
            ["brent", "roots-brent"][self.1 as usize],
        ]
    }

    pub fn run(self, construction: &Construction, x: f64, reference: &Interval) -> Result<Trial> {
        let backend = Counted::new(self.0, self.1);
        let interval = construction.interval_on(x, &backend)?;
        let pairs = [(interval.lower, reference.lower), (interval.upper, reference.upper)];
        Ok(Trial {
            interval,
            true_errors: pairs.map(|(found, exact)| distance(found.value, exact.value)),
            integrand_calls: backend.integrand_calls.get(),
            rank_calls: backend.rank_calls.get(),
        })
    }

    /// The shortest of repeated runs, within about 20 ms.
    pub fn time(self, construction: &Construction, x: f64) -> Result<Duration> {
        let (began, mut best) = (Instant::now(), Duration::MAX);
        while began.elapsed() < Duration::from_millis(20) || best == Duration::MAX {
            let start = Instant::now();
            construction.interval_on(x, &Counted::new(self.0, self.1))?;
            best = best.min(start.elapsed());
        }
        Ok(best)
    }
}

/// The interval at the tightest tolerance that doubles reach.
pub fn tightest(construction: &Construction, x: f64) -> Result<Interval> {
    let mut tolerance = 2e-15;
    loop {
        match construction.to_builder().tolerance(tolerance).build()?.interval(x) {
            Err(Error::Accuracy(_)) if tolerance < 1e-3 => tolerance *= 2.0,
            outcome => return outcome,
        }
    }
}

/// 10⁻¹ down to 10⁻¹⁵.
pub fn tolerances() -> Vec<f64> {
    (1..=15).map(|digits| 1.0 / 10f64.powi(digits)).collect()
}
