//! One end of a confidence interval.

/// One end of an interval: where it is, how well that is known, and what kind of end it is.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Limit {
    /// The position of the end. Infinite exactly when the status is [`Status::Unbounded`].
    pub value: f64,
    /// A bound on the numerical error of `value`, in the same units.
    pub error: f64,
    /// What kind of end this is.
    pub status: Status,
}

impl Limit {
    pub(crate) const BOUNDARY: Self = Self { value: 0.0, error: 0.0, status: Status::Boundary };
    pub(crate) const UNBOUNDED: Self =
        Self { value: f64::INFINITY, error: 0.0, status: Status::Unbounded };

    pub(crate) fn converged(value: f64, error: f64) -> Self {
        Self { value, error, status: Status::Converged }
    }
}

/// The kind of an interval's end. A failure is never a status: it is an [`Error`](crate::Error).
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// A solution was found to the accuracy asked for.
    Converged,
    /// The end is exactly the physical boundary, zero.
    Boundary,
    /// There is no end on this side.
    Unbounded,
}

impl Status {
    /// The word used in the program's output.
    ///
    /// ```
    /// assert_eq!(fcbelt::Status::Unbounded.name(), "unbounded");
    /// ```
    pub fn name(self) -> &'static str {
        match self {
            Self::Converged => "converged",
            Self::Boundary => "boundary",
            Self::Unbounded => "unbounded",
        }
    }
}

impl std::fmt::Display for Status {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(self.name())
    }
}
