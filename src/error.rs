//! The library's one error type.

/// A result whose error is [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why there is no answer.
///
/// ```
/// let error = fcbelt::Level::new(1.5).unwrap_err();
/// assert!(matches!(error, fcbelt::Error::OutOfRange { name: "cl", .. }));
/// ```
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An input is NaN or outside the supported range.
    #[error("{name} = {} is out of range: need {range}", Short(*value))]
    #[non_exhaustive]
    OutOfRange {
        /// The name of the input.
        name: &'static str,
        /// What was given.
        value: f64,
        /// What is allowed.
        range: &'static str,
    },
    /// An input cannot be read, or the inputs do not go together.
    #[error("{0}")]
    Invalid(String),
    /// The inputs are fine, but the accuracy asked for was not reached.
    #[error("accuracy not reached: {0}")]
    Accuracy(String),
}

/// Passes `value` through if `ok`. Write `ok` so that NaN makes it false.
pub(crate) fn in_range(
    name: &'static str,
    value: f64,
    ok: bool,
    range: &'static str,
) -> Result<f64> {
    if ok { Ok(value) } else { Err(Error::OutOfRange { name, value, range }) }
}

/// A number in a message: `1e300`, not three hundred digits.
pub(crate) struct Short(pub f64);

impl std::fmt::Display for Short {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.0 == 0.0 || (1e-4..1e10).contains(&self.0.abs()) {
            write!(f, "{}", self.0)
        } else {
            write!(f, "{:e}", self.0)
        }
    }
}
