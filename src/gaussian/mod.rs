//! Intervals for a Gaussian measurement.

mod sensitivity;
