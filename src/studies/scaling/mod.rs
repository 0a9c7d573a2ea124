//! The scaling law and its fit.
