//! The upper limit expected when there is no signal.

use super::Construction;
use crate::error::{Error, Result};
use crate::numerics::kronrod::Integrator;
use crate::numerics::rule::Rule;
use crate::numerics::{Tolerance, normal};
use crate::{Limit, Sensitivity, Status};

/// The mean runs over |x/σ| up to this, which leaves out a probability of 2·10⁻¹⁹.
const REACH: f64 = 9.0;

impl Construction {
    /// The upper limits that this construction gives when there is no signal, in the units of σ
    /// as it was given.
    ///
    /// x is then N(0, σ), whatever σ_ε is. The mean is unbounded if any x up to 9σ has no upper
    /// limit.
    ///
    /// ```
    /// let expected = fcbelt::gaussian::Construction::builder().build()?.sensitivity()?;
    /// assert!((expected.median.value - 1.644853627).abs() < 1e-9);
    /// assert!(expected.mean.value > expected.median.value);
    /// # Ok::<(), fcbelt::Error>(())
    /// ```
    pub fn sensitivity(&self) -> Result<Sensitivity> {
        // The upper limit rises with x, so its quantiles are the limits at those of x.
        Sensitivity::new(self.mean_upper()?, |z| Ok(self.interval(z * self.sigma())?.upper))
    }

    fn mean_upper(&self) -> Result<Limit> {
        // The errors of the limits are noise in the integrand, so keep them well below its goal.
        let fine = (self.tolerance() / 16.0).max(1e-12).min(self.tolerance());
        let unit = self.to_builder().sigma(1.0).tolerance(fine).build()?;
        if unit.interval(REACH)?.upper.status == Status::Unbounded {
            return Ok(Limit::UNBOUNDED);
        }
        let (mut failure, mut worst) = (None, 0.0_f64);
        let integrand = |x: &f64| match unit.interval(*x) {
            Ok(interval) => {
                worst = worst.max(interval.upper.error / interval.upper.value.max(1.0));
                interval.upper.value * normal::pdf(x)
            }
            Err(error) => {
                failure.get_or_insert(error);
                f64::NAN
            }
        };
        let integral = Integrator::new(Rule::standard(), 400).integrate(
            integrand,
            &[-REACH, -3.0, 0.0, 3.0, REACH],
            Tolerance { absolute: 4.0 * fine, relative: 4.0 * fine },
        );
        let integral = failure.map_or(integral, Err)?;
        let (mean, error) = (integral.value, integral.error + worst * (1.0 + integral.value));
        if error > self.tolerance() * mean.max(1.0) {
            return Err(Error::Accuracy(format!("the mean limit is known only to {error:.1e} σ")));
        }
        Ok(Limit::converged(mean * self.sigma(), error * self.sigma()))
    }
}
