//! Intervals for a Poisson count.
