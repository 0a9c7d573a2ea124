//! `fcbelt table`.

use super::numbers::{List, Number};
use super::options::{ModelArgs, note_large_sigma_eps};
use super::output::OutputArgs;
use super::{Failure, Outcome, parallel, rows};
use crate::error::Short;
use crate::gaussian::Interval;
use crate::io::cell::{Cell, Digits};
use crate::io::report::{Report, Table};

const EXAMPLES: &str = "\
Examples:
  fcbelt table                                  the range of the published tables
  fcbelt table --sigma-eps 0 --cl 95%           plain Feldman-Cousins
  fcbelt table --x 0:5:0.5 --sigma-eps 10%,25% --output table.tex
  fcbelt table --format csv                     one row an interval, with every digit";

/// Intervals for a list of measurements and a list of scale uncertainties
///
/// Text, Markdown and LaTeX have a row for each x and a column for each σ_ε. JSON and CSV have a
/// row for each interval. A list is a,b,c or from:to:step, with both ends.
#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The measured values
    #[arg(long, value_name = "LIST", default_value = "-3:3:0.1")]
    x: List,

    /// Standard deviation of x, in the units of x
    #[arg(long, default_value = "1")]
    sigma: Number,

    /// Relative uncertainties σ_ε of the scale: 0.3 or 30%
    #[arg(long, value_name = "LIST", default_value = "0,0.03,0.1,0.2,0.3")]
    #[arg(value_parser = List::fractions)]
    sigma_eps: List,

    /// Digits after the point in text, Markdown and LaTeX [default: down to σ/100]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(0..=30))]
    decimals: Option<u8>,

    #[command(flatten)]
    model: ModelArgs,

    #[command(flatten)]
    output: OutputArgs,
}

pub fn run(args: Args) -> Outcome {
    let sink = args.output.open(None)?;
    let len = args.x.times(&args.sigma_eps)?;
    let (xs, sigma, eps) = (args.x.values(), args.sigma.value, args.sigma_eps.values());
    let builder = args.model.builder().sigma(sigma);
    let solve = |x: f64, s: f64| {
        let interval = builder.sigma_eps(s).build()?.interval(x);
        interval.map_err(|e| Failure::from(e).at(format!("x = {}, sigma_eps = {s}", Short(x))))
    };
    parallel::try_corners(&xs, &eps, solve)?;
    note_large_sigma_eps(eps.iter().copied());
    let point = |i: usize| (xs[i / eps.len()], eps[i % eps.len()]);
    let intervals = parallel::map(len, |i| solve(point(i).0, point(i).1))?;

    let long = Table::new(rows::columns(), len, |i| {
        let (x, s) = point(i);
        rows::cells([x, sigma, s].map(Cell::from), &args.model, Some(&intervals[i]))
    });
    let headings = eps.iter().map(|s| format!("σ_ε = {}", Short(*s)));
    let x_digits = Digits::common(&xs);
    let wide = Table::new(["x".to_owned()].into_iter().chain(headings), xs.len(), |i| {
        let spans = intervals[i * eps.len()..][..eps.len()].iter().map(|one| span(one, &args));
        [Cell::Number(xs[i], x_digits)].into_iter().chain(spans).collect()
    });
    sink.write(
        &Report::new(long)
            .setting("sigma", sigma)
            .settings(args.model.settings())
            .before(format!("Intervals for μ with σ = {}; {}", Short(sigma), args.model.describe()))
            .instead(wide),
    )
}

/// `lower–upper`, with no digit that the error leaves in doubt.
fn span(interval: &Interval, args: &Args) -> Cell<'static> {
    let Interval { lower, upper, .. } = interval;
    let sigma = args.sigma.value;
    let wanted = args.decimals.map_or(2.0 - sigma.log10().floor(), f64::from);
    let decimals = wanted.min(-(2.0 * lower.error.max(upper.error)).log10().ceil());
    let digits = if decimals >= 0.0 && (decimals <= 5.0 || args.decimals.is_some()) {
        Digits::Decimals(decimals as u8)
    } else {
        let largest = if upper.value.is_finite() { upper.value } else { lower.value.max(sigma) };
        Digits::Significant((largest.log10().floor() + 1.0 + decimals).max(1.0) as u8)
    };
    Cell::Span(lower.value, upper.value, digits)
}
