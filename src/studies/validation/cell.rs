//! One printed interval, and its check.

use crate::error::Short;
use crate::{Level, Limit, Result, counts, gaussian};

/// A number as printed.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Printed {
    pub value: f64,
    /// The power of ten of its last digit.
    pub last_digit: i32,
}

impl Printed {
    /// Half the last digit: the most that rounding can do.
    pub fn rounding(self) -> f64 {
        0.5 * 10f64.powi(self.last_digit)
    }
}

/// What a cell claims to be.
#[derive(Debug, Clone)]
pub enum Case {
    Gaussian(gaussian::Construction, f64),
    Counts(counts::Construction, u64),
    /// The mean upper limit with no signal. It has no lower end.
    Sensitivity(counts::Construction),
}

impl Case {
    pub fn level(&self) -> Level {
        match self {
            Self::Gaussian(c, _) => c.level(),
            Self::Counts(c, _) | Self::Sensitivity(c) => c.level(),
        }
    }

    pub fn sigma_eps(&self) -> f64 {
        match self {
            Self::Gaussian(c, _) => c.sigma_eps(),
            Self::Counts(c, _) | Self::Sensitivity(c) => c.sigma_eps(),
        }
    }

    /// Where the cell stands along its column: x, n, or else the background.
    pub fn place(&self) -> f64 {
        match self {
            Self::Gaussian(_, x) => *x,
            Self::Counts(_, n) => *n as f64,
            Self::Sensitivity(c) => c.background(),
        }
    }

    fn exact(&self) -> Result<[Limit; 2]> {
        Ok(match self {
            Self::Gaussian(c, x) => c.interval(*x).map(|found| [found.lower, found.upper])?,
            Self::Counts(c, n) => c.interval(*n).map(|found| [found.lower, found.upper])?,
            Self::Sensitivity(c) => [Limit::BOUNDARY, c.sensitivity()?.mean],
        })
    }
}

impl std::fmt::Display for Case {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Gaussian(c, x) => write!(f, "x = {}, σ_ε = {}", Short(*x), Short(c.sigma_eps())),
            Self::Counts(c, n) => write!(f, "n = {n}, b = {}", Short(c.background())),
            Self::Sensitivity(c) => write!(f, "b = {}", Short(c.background())),
        }?;
        write!(f, ", {} CL", self.level())
    }
}

/// One cell of a table. What the table leaves out is `None`.
#[derive(Debug, Clone)]
pub struct Entry {
    pub line: usize,
    pub case: Option<Case>,
    pub printed: [Option<Printed>; 2],
}

/// A cell beside its exact interval.
#[derive(Debug, Clone)]
pub struct Checked {
    pub entry: Entry,
    pub exact: Option<[Limit; 2]>,
}

impl Checked {
    pub fn new(entry: Entry) -> Result<Self> {
        Ok(Self { exact: entry.case.as_ref().map(Case::exact).transpose()?, entry })
    }

    /// Printed minus exact, for the lower end (0) or the upper (1).
    pub fn difference(&self, end: usize) -> Option<f64> {
        let (printed, exact) = (self.entry.printed[end]?.value, self.exact?[end].value);
        Some(if printed == exact { 0.0 } else { printed - exact })
    }

    /// Whether every printed end is within `tolerance`, or by default within rounding. The
    /// numerical error of the exact end counts in the table's favour.
    pub fn agrees(&self, tolerance: Option<f64>) -> Option<bool> {
        let close = |end: usize| {
            let printed = self.entry.printed[end]?;
            let allowed = tolerance.unwrap_or(printed.rounding()) + self.exact?[end].error;
            Some(self.difference(end)?.abs() <= allowed)
        };
        (0..2).filter_map(close).reduce(|lower, upper| lower && upper)
    }

    /// The size of the larger difference.
    pub fn distance(&self) -> f64 {
        (0..2).filter_map(|end| self.difference(end)).fold(0.0, |most, d| d.abs().max(most))
    }
}
