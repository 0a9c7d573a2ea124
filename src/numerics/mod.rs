//! Numerical tools that know no statistics.

pub(crate) mod normal;
