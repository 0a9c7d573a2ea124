//! `fcbelt belt`.

use super::numbers::{List, Number};
use super::options::{ModelArgs, note_large_sigma_eps};
use super::output::OutputArgs;
use super::{Failure, Outcome, parallel, rows};
use crate::error::Short;
use crate::gaussian::Region;
use crate::io::cell::{Cell, Digits};
use crate::io::report::{Column, Report, Table};

const EXAMPLES: &str = "\
Examples:
  fcbelt belt                              the plain Feldman-Cousins belt
  fcbelt belt --mu 0:5:0.5 --sigma-eps 30%
  fcbelt belt --sigma-eps 0,0.3 --output belts.csv";

/// The confidence belt: the accepted measurements x1 to x2 for each true signal μ
///
/// The interval for a measurement x is the set of μ whose region holds x. An x1 of -inf means that
/// no x is too low. A list is a,b,c or from:to:step, with both ends.
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The true signals
    #[arg(long, value_name = "LIST", default_value = "0:10:0.1")]
    mu: List,

    /// Standard deviation of x, in the units of μ
    #[arg(long, default_value = "1")]
    sigma: Number,

    /// Relative uncertainties σ_ε of the scale, one belt for each: 0.3 or 30%
    #[arg(long, value_name = "LIST", default_value = "0", value_parser = List::fractions)]
    sigma_eps: List,

    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> Outcome {
    let sink = args.output.open(None)?;
    let len = args.mu.times(&args.sigma_eps)?;
    let (mus, sigma, eps) = (args.mu.values(), args.sigma.value, args.sigma_eps.values());
    let builder = args.model.builder().sigma(sigma);
    let solve = |mu: f64, s: f64| {
        let region = builder.sigma_eps(s).build()?.region(mu);
        region.map_err(|e| Failure::from(e).at(format!("mu = {}, sigma_eps = {s}", Short(mu))))
    };
    parallel::try_corners(&mus, &eps, solve)?;
    note_large_sigma_eps(eps.iter().copied());
    let point = |i: usize| (mus[i % mus.len()], eps[i / mus.len()]);
    let regions = parallel::map(len, |i| solve(point(i).0, point(i).1))?;

    let details = ["x1_error", "x2_error", "x1_status", "x2_status", "sigma", "cl", "ordering"];
    let columns = ["mu", "sigma_eps", "x1", "x2"].map(Column::from).into_iter();
    let mu_digits = Digits::common(&mus);
    let table = Table::new(columns.chain(details.map(Column::data)), len, |i| {
        let ((mu, s), Region { x1, x2, .. }) = (point(i), regions[i]);
        let mut cells = vec![Cell::Number(mu, mu_digits), s.into()];
        cells.extend(Cell::limits(x1, x2));
        cells.extend([rows::error(x1), rows::error(x2), x1.status.into(), x2.status.into()]);
        cells.extend([sigma, args.model.level.get().cl()].map(Cell::from));
        cells.push(args.model.ordering.name().into());
        cells
    });
    let title = format!("Accepted x with σ = {}; {}", Short(sigma), args.model.describe());
    sink.write(
        &Report::new(table).setting("sigma", sigma).settings(args.model.settings()).before(title),
    )
}
