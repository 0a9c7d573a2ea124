//! Intervals for a Gaussian measurement.
