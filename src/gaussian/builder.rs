//! The settings of a Gaussian construction, and their ranges.

use super::density::Scale;
use super::guess::Guesser;
use super::solver::Problem;
use super::{Construction, Density, Ordering};
use crate::error::{Result, in_range};
use crate::level::Level;

/// Collects the settings of a [`Construction`]. [`build`](Self::build) checks them.
///
/// ```
/// use fcbelt::gaussian::Construction;
///
/// let builder = Construction::builder().sigma(1.7e-8).level("95%".parse()?);
/// assert!(builder.sigma_eps(0.16).build().is_ok());
/// assert!(builder.sigma_eps(16.0).build().is_err());
/// # Ok::<(), fcbelt::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Builder {
    pub(super) sigma: f64,
    pub(super) sigma_eps: f64,
    pub(super) level: Level,
    pub(super) ordering: Ordering,
    pub(super) density: Density,
    pub(super) efficiency: f64,
    pub(super) tolerance: f64,
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            sigma: 1.0,
            sigma_eps: 0.0,
            level: Level::default(),
            ordering: Ordering::default(),
            density: Density::default(),
            efficiency: 0.004,
            tolerance: 1e-10,
        }
    }
}

impl Builder {
    /// The standard deviation σ > 0 of the measurement, in the units of x. Default 1.
    pub fn sigma(self, sigma: f64) -> Self {
        Self { sigma, ..self }
    }

    /// The relative uncertainty of the scale, 0 ≤ σ_ε ≤ 1. Default 0.
    pub fn sigma_eps(self, sigma_eps: f64) -> Self {
        Self { sigma_eps, ..self }
    }

    /// The confidence level. Default 90%.
    pub fn level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    /// The ordering. Default [`Ordering::Peak`].
    pub fn ordering(self, ordering: Ordering) -> Self {
        Self { ordering, ..self }
    }

    /// The form of the density. Default [`Density::Stenson`].
    pub fn density(self, density: Density) -> Self {
        Self { density, ..self }
    }

    /// The measured efficiency, 0 < Ŝ ≤ 1. Default 0.004, as in Smith's paper.
    ///
    /// It only caps the scale at 1/Ŝ; limits are not divided by it.
    pub fn efficiency(self, efficiency: f64) -> Self {
        Self { efficiency, ..self }
    }

    /// The largest error of a limit, as a fraction of max(σ, limit). Default 1e-10.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Checks the settings. An error names the one that is out of range.
    pub fn build(self) -> Result<Construction> {
        let Self { sigma, sigma_eps, efficiency, tolerance, .. } = self;
        in_range("sigma", sigma, sigma > 0.0 && sigma.is_finite(), "a finite sigma > 0")?;
        in_range("sigma_eps", sigma_eps, (0.0..=1.0).contains(&sigma_eps), "0 ≤ sigma_eps ≤ 1")?;
        let possible = efficiency > 0.0 && efficiency <= 1.0;
        in_range("efficiency", efficiency, possible, "0 < efficiency ≤ 1")?;
        let sensible = tolerance > 0.0 && tolerance <= 0.1;
        in_range("tolerance", tolerance, sensible, "0 < tolerance ≤ 0.1")?;
        let problem = Problem {
            scale: Scale::new(sigma_eps, efficiency, self.density),
            ordering: self.ordering,
            alpha: self.level.alpha(),
            guesser: Guesser::new(self.level.alpha()),
            tolerance,
        };
        Ok(Construction { settings: self, problem })
    }
}
