//! The law (Smith, eqs. 9 and 10), and the limits that it is compared with.

use super::fit;
use crate::error::Result;
use crate::gaussian::Construction;

/// A and B for one end of the interval.
///
/// ```
/// let cousins_highland = fcbelt::scaling::Parameters::new(1.0, 0.0);
/// assert_eq!(cousins_highland.scale(2.0, 0.0, 0.5), 2.5);
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// A.
    pub a: f64,
    /// B.
    pub b: f64,
}

impl Parameters {
    /// The parameters A and B.
    pub const fn new(a: f64, b: f64) -> Self {
        Self { a, b }
    }

    /// The law's limit, from the limit `plain` at σ_ε = 0. That and `x` are in units of σ.
    pub fn scale(self, plain: f64, x: f64, sigma_eps: f64) -> f64 {
        plain + self.a * (-self.b * reach(x)).exp() * 0.5 * (plain * sigma_eps).powi(2)
    }
}

/// What B multiplies.
pub(super) fn reach(x: f64) -> f64 {
    0.5 * x.max(2.0)
}

/// The law for both ends.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Law {
    /// For the lower limit.
    pub lower: Parameters,
    /// For the upper limit.
    pub upper: Parameters,
}

impl Law {
    /// The parameters in Smith's paper, meant for 90%, σ_ε ≤ 0.3 and x < 10σ.
    pub const PUBLISHED: Self =
        Self::new(Parameters::new(-1.34, 0.134), Parameters::new(2.26, 0.092));

    /// A law with parameters of your own.
    pub const fn new(lower: Parameters, upper: Parameters) -> Self {
        Self { lower, upper }
    }

    /// Fits the law to the exact limits of `construction` at `xs`, by unweighted least squares.
    ///
    /// It is an error if they cannot fix both parameters: with σ_ε = 0, or with no x above 2σ.
    pub fn refit(construction: &Construction, xs: &[f64]) -> Result<Self> {
        let samples = xs.iter().map(|&x| Sample::exact(construction, x));
        let samples = samples.collect::<Result<Vec<_>>>()?;
        let upper = fit::fit(&samples, End::Upper)?.parameters;
        Ok(Self { lower: fit::fit(&samples, End::Lower)?.parameters, upper })
    }

    /// The law's lower and upper limit for a measurement, in its units.
    ///
    /// These carry no error: how far off they are depends on where the law was fitted.
    pub fn limits(&self, construction: &Construction, x: f64) -> Result<[f64; 2]> {
        let sigma = construction.sigma();
        let plain = plain_limits(construction, x)?;
        let scale = |end: End| {
            sigma * self.of(end).scale(plain[end as usize], x / sigma, construction.sigma_eps())
        };
        Ok([End::Lower, End::Upper].map(scale))
    }

    pub(crate) fn of(&self, end: End) -> Parameters {
        [self.lower, self.upper][end as usize]
    }
}

/// One end of an interval. As a number it indexes a pair of limits.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum End {
    Lower,
    Upper,
}

impl End {
    pub fn name(self) -> &'static str {
        ["lower", "upper"][self as usize]
    }
}

/// The limits at one x and σ_ε, and those at σ_ε = 0, in units of σ. A missing one is NaN.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Sample {
    pub x: f64,
    pub sigma_eps: f64,
    pub plain: [f64; 2],
    pub limits: [f64; 2],
}

impl Sample {
    pub fn exact(construction: &Construction, x: f64) -> Result<Self> {
        Ok(Self {
            x: x / construction.sigma(),
            sigma_eps: construction.sigma_eps(),
            plain: plain_limits(construction, x)?,
            limits: reduced_limits(construction, x)?,
        })
    }

    /// Whether the law's parameters have any bearing on this end.
    pub fn informs(&self, end: End) -> bool {
        let (plain, limit) = (self.plain[end as usize], self.limits[end as usize]);
        self.sigma_eps > 0.0 && plain > 0.0 && plain.is_finite() && limit.is_finite()
    }
}

fn reduced_limits(construction: &Construction, x: f64) -> Result<[f64; 2]> {
    let interval = construction.interval(x)?;
    Ok([interval.lower, interval.upper].map(|limit| limit.value / construction.sigma()))
}

fn plain_limits(construction: &Construction, x: f64) -> Result<[f64; 2]> {
    reduced_limits(&construction.to_builder().sigma_eps(0.0).build()?, x)
}
