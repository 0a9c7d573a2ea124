//! Printed intervals against exact ones.

mod cell;
mod summary;

pub use cell::{Case, Checked, Entry, Printed};
pub use summary::{Spread, Summary, Variant, by_column};
