//! `fcbelt counts`.

use super::{Failure, Outcome};

/// Not written yet
#[derive(Debug, clap::Args)]
pub struct Args {}

pub fn run(_args: Args) -> Outcome {
    Err(Failure::Input("`counts` is not written yet".into()))
}
