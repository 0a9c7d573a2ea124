//! The settings of a counting experiment, and the interval they give.

use super::model::Model;
use super::{profile, sensitivity, unified};
use crate::choice::choice;
use crate::error::{Error, Result, Short, in_range};
use crate::{Level, Limit, Sensitivity};

/// The largest count, background and background uncertainty.
const LARGEST: f64 = 1e6;

/// How an interval is made from a count.
///
/// ```
/// use fcbelt::counts::Method;
///
/// assert_eq!("profile".parse::<Method>()?, Method::Profile);
/// assert_eq!(Method::default().to_string(), "unified");
/// # Ok::<(), fcbelt::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// Feldman and Cousins' construction, with the uncertainties averaged over as in Conrad et al.
    #[default]
    Unified,
    /// The profile likelihood with Gaussian constraints, as in Rolke et al., with the best fit kept
    /// at μ ≥ 0. Its coverage is approximate, and too low when few counts are expected.
    Profile,
}

choice!(Method, "method", Unified => "unified", Profile => "profile");

/// A count that was read as a number.
#[cfg(feature = "cli")]
pub(crate) fn whole(n: f64) -> Result<u64> {
    let possible = (0.0..=LARGEST).contains(&n) && n.fract() == 0.0;
    Ok(in_range("n", n, possible, "a whole number of events from 0 to 1e6")? as u64)
}

/// The interval for the signal, in counts at the nominal efficiency.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Interval {
    /// The smallest accepted signal.
    pub lower: Limit,
    /// The largest accepted signal. Only [`Method::Profile`] can leave it unbounded.
    pub upper: Limit,
    /// Whether the construction rejects some signals between its smallest and its largest. The
    /// interval is then the hull of the accepted set, and covers all the more.
    pub gaps: bool,
    /// How many Poisson probabilities were computed.
    pub evaluations: u64,
}

/// The settings of a [`Construction`], not yet checked.
///
/// ```
/// let builder = fcbelt::counts::Construction::builder().background(3.0);
/// assert!(builder.sigma_b(0.5).build().is_ok());
/// assert!(builder.sigma_b(-0.5).build().is_err());
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
#[must_use]
pub struct Builder {
    background: f64,
    sigma_b: f64,
    sigma_eps: f64,
    level: Level,
    method: Method,
    monotone: bool,
    tolerance: f64,
}

impl Default for Builder {
    fn default() -> Self {
        Self {
            background: 0.0,
            sigma_b: 0.0,
            sigma_eps: 0.0,
            level: Level::default(),
            method: Method::default(),
            monotone: false,
            tolerance: 1e-10,
        }
    }
}

impl Builder {
    /// The expected background count, from 0 (the default) to 10⁶.
    pub fn background(self, background: f64) -> Self {
        Self { background, ..self }
    }

    /// The uncertainty of the background in counts, from 0 (the default) to 10⁶.
    pub fn sigma_b(self, sigma_b: f64) -> Self {
        Self { sigma_b, ..self }
    }

    /// The relative uncertainty of the efficiency, from 0 (the default) to 1.
    pub fn sigma_eps(self, sigma_eps: f64) -> Self {
        Self { sigma_eps, ..self }
    }

    /// The confidence level, 90% by default.
    pub fn level(self, level: Level) -> Self {
        Self { level, ..self }
    }

    /// The method, [`Method::Unified`] by default.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Raises the upper limit to the largest that any higher background gives, as Feldman and
    /// Cousins' tables do. Off by default; only for the unified method with no uncertainties.
    ///
    /// ```
    /// let builder = fcbelt::counts::Construction::builder().background(3.0);
    /// assert!((builder.build()?.interval(0)?.upper.value - 0.953).abs() < 1e-3);
    /// assert!((builder.monotone(true).build()?.interval(0)?.upper.value - 1.078).abs() < 1e-3);
    /// # Ok::<(), fcbelt::Error>(())
    /// ```
    pub fn monotone(self, monotone: bool) -> Self {
        Self { monotone, ..self }
    }

    /// The largest error allowed on a limit μ, as a fraction of max(1, μ + `background` +
    /// `sigma_b`): above 0 and up to 0.1, 10⁻¹⁰ by default. Limits jump where counts swap rank,
    /// so they are always solved to full precision, and a looser tolerance saves no time.
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// Checks the settings.
    ///
    /// # Errors
    /// A setting is out of range, or `monotone` is set where it is not defined.
    pub fn build(self) -> Result<Construction> {
        let Self { background, sigma_b, sigma_eps, tolerance, .. } = self;
        in_range(
            "background",
            background,
            (0.0..=LARGEST).contains(&background),
            "0 ≤ background ≤ 1e6",
        )?;
        in_range("sigma_b", sigma_b, (0.0..=LARGEST).contains(&sigma_b), "0 ≤ sigma_b ≤ 1e6")?;
        in_range("sigma_eps", sigma_eps, (0.0..=1.0).contains(&sigma_eps), "0 ≤ sigma_eps ≤ 1")?;
        in_range(
            "tolerance",
            tolerance,
            tolerance > 0.0 && tolerance <= 0.1,
            "0 < tolerance ≤ 0.1",
        )?;
        if self.monotone && (self.method != Method::Unified || sigma_b > 0.0 || sigma_eps > 0.0) {
            return Err(Error::Invalid(
                "the monotone rule is defined only for the unified method with no uncertainties"
                    .into(),
            ));
        }
        // A background of −0 passes the range check, and would turn logarithms into NaN.
        Ok(Construction(Self { background: background.abs(), ..self }))
    }
}

/// A counting experiment and a method, ready to turn counts into intervals.
///
/// ```
/// let construction = fcbelt::counts::Construction::builder().background(3.0).build()?;
/// let interval = construction.interval(10)?;
/// assert_eq!(format!("{:.2} {:.2}", interval.lower.value, interval.upper.value), "2.63 13.50");
/// # Ok::<(), fcbelt::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Construction(Builder);

impl Construction {
    /// The default settings: no background, no uncertainties, the unified method at 90%.
    pub fn builder() -> Builder {
        Builder::default()
    }

    /// These settings, to be varied.
    pub fn to_builder(&self) -> Builder {
        self.0
    }

    /// The expected background count.
    pub fn background(&self) -> f64 {
        self.0.background
    }

    /// The uncertainty of the background, in counts.
    pub fn sigma_b(&self) -> f64 {
        self.0.sigma_b
    }

    /// The relative uncertainty of the efficiency.
    pub fn sigma_eps(&self) -> f64 {
        self.0.sigma_eps
    }

    /// The confidence level.
    pub fn level(&self) -> Level {
        self.0.level
    }

    /// The method.
    pub fn method(&self) -> Method {
        self.0.method
    }

    /// Whether the upper limit is kept from rising with the background.
    pub fn monotone(&self) -> bool {
        self.0.monotone
    }

    /// The largest error allowed on a limit, as a fraction of the mean count there.
    pub fn tolerance(&self) -> f64 {
        self.0.tolerance
    }

    /// The interval for the signal when `n` events are seen.
    ///
    /// # Errors
    /// `n` is above 10⁶, or a limit cannot be placed within the tolerance.
    pub fn interval(&self, n: u64) -> Result<Interval> {
        let n = in_range("n", n as f64, n as f64 <= LARGEST, "0 ≤ n ≤ 1e6")?;
        let (model, alpha) = (self.model(), self.level().alpha());
        let (lower, gap_below) = match self.method() {
            Method::Unified => unified::lower(&model, n, alpha)?,
            Method::Profile => (profile::lower(&model, n, alpha)?, false),
        };
        let (upper, gap_above) = self.upper(&model, n)?;
        for Limit { value, error, .. } in [lower, upper] {
            let reached = error / (value + self.background() + self.sigma_b()).max(1.0);
            if reached > self.tolerance() || reached.is_nan() {
                return Err(Error::Accuracy(format!(
                    "for n = {n} the limit {} is known to ±{error:.1e}, which needs a tolerance \
                     of {:.0e}",
                    Short(value),
                    2.0 * reached,
                )));
            }
        }
        Ok(Interval {
            lower,
            upper,
            gaps: gap_below || gap_above,
            evaluations: model.evaluations(),
        })
    }

    /// The upper limits that this experiment gives when there is no signal.
    ///
    /// The mean is a sum over every likely count. With uncertainties and more than 400 such counts
    /// it takes evenly spaced ones, and is good to 2·10⁻³ of itself or better. The tolerance does not
    /// apply here: read the error of each result.
    ///
    /// ```
    /// let builder = fcbelt::counts::Construction::builder().background(15.0).monotone(true);
    /// assert!((builder.build()?.sensitivity()?.mean.value - 7.99).abs() < 0.005);
    /// # Ok::<(), fcbelt::Error>(())
    /// ```
    ///
    /// # Errors
    /// An integral or a root does not converge.
    pub fn sensitivity(&self) -> Result<Sensitivity> {
        sensitivity::expected(&self.model(), |n| Ok(self.upper(&self.model(), n)?.0))
    }

    fn model(&self) -> Model {
        Model::new(self.background(), self.sigma_b(), self.sigma_eps())
    }

    fn upper(&self, model: &Model, n: f64) -> Result<(Limit, bool)> {
        let alpha = self.level().alpha();
        match self.method() {
            Method::Unified => unified::upper(model, n, alpha, self.monotone()),
            Method::Profile => Ok((profile::upper(model, n, alpha)?, false)),
        }
    }
}
