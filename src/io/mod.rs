//! Reading and writing tables.

pub mod cell;
pub mod destination;
mod escape;
pub mod published;
pub mod report;
pub mod write;
