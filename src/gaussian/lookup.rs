//! Intervals for many x at one setting, from polynomials.

use std::ops::RangeInclusive;

use super::{Construction, Interval};
use crate::error::{Error, Result, Short};
use crate::limit::{Limit, Status};
use crate::numerics::chebyshev::Piecewise;

/// The error of a limit from a polynomial, as a fraction of max(σ, limit).
const TOLERANCE: f64 = 1e-9;

/// Both limits of a [`Construction`] as piecewise polynomials in x: hundreds of times faster, and
/// checked to 10⁻⁹ × max(σ, limit).
///
/// Building one costs about as much as a thousand exact intervals. Outside its range, and in any
/// sliver where no polynomial passed the check, it solves exactly.
///
/// ```
/// use fcbelt::gaussian::{Construction, Lookup};
///
/// let construction = Construction::builder().sigma_eps(0.3).build()?;
/// let lookup = Lookup::new(&construction, -5.0..=10.0)?;
/// assert!((lookup.interval(3.0)?.upper.value - 6.6794563030).abs() < 1e-8);
/// assert_eq!(lookup.interval(45.0)?, construction.interval(45.0)?);
/// # Ok::<(), fcbelt::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Lookup {
    construction: Construction,
    /// In units of σ.
    limits: Piecewise,
    /// The x/σ up to which the lower limit is exactly 0.
    threshold: f64,
    per_sigma: f64,
}

impl Lookup {
    /// Tabulates the limits for x in `range`, which is in the units of x.
    pub fn new(construction: &Construction, range: RangeInclusive<f64>) -> Result<Self> {
        let (from, to) =
            (construction.reduced_x(*range.start())?, construction.reduced_x(*range.end())?);
        if from > to {
            let (from, to) = (Short(*range.start()), Short(*range.end()));
            return Err(Error::Invalid(format!("the range from {from} to {to} is empty")));
        }
        let unit = construction.to_builder().sigma(1.0).tolerance(TOLERANCE / 10.0).build()?;
        let threshold = unit.problem.guesser.one_sided;
        // The rank changes its form at x = 0. The lower limit feels that where its partner is 0.
        let mirrored = unit.interval(0.0).and_then(|at_zero| unit.region(at_zero.upper.value));
        let kinks = [0.0, threshold].into_iter().chain(mirrored.map(|region| region.x2.value));
        let mut points: Vec<f64> =
            kinks.filter(|x| from < *x && *x < to).chain([from, to]).collect();
        points.sort_by(f64::total_cmp);
        let ends =
            |x: f64| unit.interval(x).ok().map(|found| [found.lower.value, found.upper.value]);
        // In units so extreme that a limit may not fit a double, leave every x to the exact path.
        let usable = (1e-280..1e280).contains(&construction.sigma());
        let limits = Piecewise::new(|x| usable.then(|| ends(x)).flatten(), &points, TOLERANCE);
        Ok(Self {
            construction: construction.clone(),
            limits,
            threshold,
            per_sigma: 1.0 / construction.sigma(),
        })
    }

    /// The confidence interval for a measurement. `evaluations` is 0 unless it was solved exactly.
    #[inline(always)]
    pub fn interval(&self, x: f64) -> Result<Interval> {
        let sigma = self.construction.sigma();
        let reduced = x * self.per_sigma;
        let Some([lower, upper]) = self.limits.get(reduced) else {
            return self.construction.interval(x);
        };
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        let error = |limit: f64| TOLERANCE * sigma * larger(limit, 1.0);
        // Not a branch, which random measurements would make the dearest step of all.
        let (kept, status) = [(1.0, Status::Converged), (0.0, Status::Boundary)]
            [usize::from(reduced <= self.threshold)];
        let lower =
            Limit { value: kept * sigma * larger(lower, 0.0), error: kept * error(lower), status };
        let upper = match upper {
            f64::INFINITY => Limit::UNBOUNDED,
            _ => Limit::converged(upper * sigma, error(upper)),
        };
        Ok(Interval { lower, upper, evaluations: 0 })
    }

    /// The two limits alone, in units of σ and for x in units of σ, if a polynomial gives them.
    #[inline]
    pub(crate) fn reduced_limits(&self, x: f64) -> Option<[f64; 2]> {
        self.limits.get(x)
    }
}
