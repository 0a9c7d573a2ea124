//! Reading and writing tables.

pub mod cell;
pub mod delimited;
pub mod destination;
mod escape;
#[cfg(test)]
mod fuzz;
pub mod hepdata;
pub mod histogram;
pub mod number;
pub mod published;
pub mod report;
pub mod source;
pub mod write;
