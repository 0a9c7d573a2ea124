//! `fcbelt interval`.

use super::numbers::Number;
use super::options::{ModelArgs, note_large_sigma_eps};
use super::output::OutputArgs;
use super::{Outcome, rows};
use crate::Status;
use crate::io::cell::Cell;
use crate::io::report::{Report, Table};

const EXAMPLES: &str = "\
Examples:
  fcbelt interval -1.5                                    plain Feldman-Cousins, in units of σ
  fcbelt interval 3 --sigma-eps 30%                       the efficiency is known to 30%
  fcbelt interval 3.2e-8 --sigma 1.7e-8 --sigma-eps 0.16  in your own units
  fcbelt interval 2 --cl 3sigma --format json             for a script";

/// The confidence interval for one measurement
///
/// X is a Gaussian measurement, after any background is subtracted, of a signal μ that cannot be
/// negative. Errors that add to X go into --sigma. Errors that multiply it, as those of an
/// efficiency or a luminosity do, go into --sigma-eps.
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The measured value. It may be negative
    x: Number,

    /// Standard deviation of X, in the units of X
    #[arg(long, default_value = "1")]
    sigma: Number,

    /// Relative uncertainty σ_ε of the scale: 0.3 or 30%
    #[arg(long, value_name = "S", default_value = "0", value_parser = Number::fraction)]
    sigma_eps: Number,

    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> Outcome {
    let sink = args.output.open(None)?;
    let [x, sigma, sigma_eps] = [&args.x, &args.sigma, &args.sigma_eps].map(|number| number.value);
    let interval = args.model.builder().sigma(sigma).sigma_eps(sigma_eps).build()?.interval(x)?;
    note_large_sigma_eps([sigma_eps]);

    let inputs = [x, sigma, sigma_eps].map(Cell::from);
    let [x, sigma, sigma_eps] = inputs.each_ref().map(Cell::plain);
    let ends = Cell::limits(interval.lower, interval.upper);
    let [lower, upper] = ends.each_ref().map(Cell::plain);
    let verdict = match interval.upper.status {
        Status::Unbounded => format!("{lower} ≤ μ, with no upper limit"),
        _ => format!("{lower} ≤ μ ≤ {upper}"),
    };
    let model = args.model.describe();
    let details = [("lower", interval.lower), ("upper", interval.upper)].map(|(name, end)| {
        let value = Cell::bounded(end.value, end.error, 11);
        vec![name.into(), value, rows::error(end), end.status.into()]
    });
    let mut columns = rows::columns();
    let mut row = rows::cells(inputs.clone(), &args.model, Some(&interval));
    // One object has no `settings` to hold these.
    columns.extend(["density".into(), "efficiency".into()]);
    row.extend([args.model.density.name().into(), args.model.efficiency.value.into()]);
    sink.write(
        &Report::new(Table::from_rows(columns, vec![row]))
            .single()
            .before(verdict)
            .before(format!("x = {x}, σ = {sigma}, σ_ε = {sigma_eps}; {model}"))
            .instead(Table::from_rows(
                ["limit", "value", "numerical error", "status"],
                details.into(),
            )),
    )
}
