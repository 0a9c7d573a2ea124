//! Tails of the standard normal distribution.

pub(crate) fn tail(z: &f64) -> f64 {
    0.5 * special::Error::compl_error(z / std::f64::consts::SQRT_2)
}
