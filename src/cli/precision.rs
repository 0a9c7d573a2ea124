//! `fcbelt precision`.

use super::{Failure, Outcome};

/// Not written yet
#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Outcome {
    Err(Failure::Input("`precision` is not written yet".into()))
}
