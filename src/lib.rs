//! Feldman-Cousins confidence intervals when the detection efficiency is itself uncertain.

mod choice;
mod error;
mod level;
mod limit;
mod numerics;
mod sensitivity;

pub mod counts;
pub mod gaussian;
mod studies;

#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod io;
#[cfg(feature = "cli")]
mod plot;

pub use error::{Error, Result};
pub use level::Level;
pub use limit::{Limit, Status};
pub use sensitivity::Sensitivity;
pub use studies::{coverage, scaling};

/// The entry point of the `fcbelt` program. It is no part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as __program;
