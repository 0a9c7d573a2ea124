//! Coverage of the Gaussian intervals.
