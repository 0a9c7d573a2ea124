//! The upper limit expected when there is no signal.
