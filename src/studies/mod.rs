//! Studies built on the intervals. They return data and print nothing.

pub mod coverage;
#[cfg(feature = "cli")]
pub(crate) mod precision;
pub mod scaling;
#[cfg(feature = "cli")]
pub(crate) mod validation;
