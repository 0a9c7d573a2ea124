//! `fcbelt precision grid`.

use std::path::Path;

use super::Findings;
use crate::cli::{Outcome, parallel};
use crate::gaussian::Construction;
use crate::io::cell::Cell;
use crate::io::published::{Picks, Published, Settings};
use crate::io::report::{Column, Report, Table};
use crate::plot::studies;
use crate::studies::precision::grid::{Reading, Row, Study, order};
use crate::studies::validation::{Checked, Summary};

pub fn run(construction: &Construction, x: f64, steps: &[f64]) -> Outcome<Findings> {
    let study = Study::new(construction, x, steps)?;
    let rows = parallel::map(steps.len(), |i| study.run(steps[i]))?.concat();
    let headed = |key: &str, heading: &str| Column::from(key).heading(heading);
    let columns = [
        "step".into(),
        "reading".into(),
        "lower".into(),
        "upper".into(),
        headed("lower_true_error", "− exact"),
        headed("upper_true_error", "− exact"),
        headed("rms_error", "RMS"),
        headed("table_offset", "offset"),
        headed("mean_coverage", "coverage"),
        headed("least_coverage", "least"),
        "cost".into(),
    ];
    let mut columns = columns.to_vec();
    columns.swap(3, 4);
    let cells = |row: &Row| {
        let mut cells = vec![row.step.into(), row.reading.name().into()];
        let [lower, upper] = [0, 1].map(|end| [row.limits[end], row.errors[end]]);
        let numbers = [lower, upper, [row.rms_error, row.table_offset], row.coverage].concat();
        cells.extend(numbers.into_iter().map(|value| Cell::decimals(value, 4)));
        cells.push(row.cost.into());
        cells
    };
    let mut report = Report::new(Table::from_rows(columns, rows.iter().map(cells).collect())).after(
        "RMS: the error of the upper limit within 1 of x. Offset: its mean error over x = −3…3.\n\
         Coverage: the true probability of the grid's regions up to that limit, mean and least.\n\
         Cost: evaluations of the density.",
    );
    let orders = Reading::ALL.map(|reading| order(&rows, reading));
    if let [Some(low), Some(centre), Some(high)] = orders {
        report = report.after(format!(
            "Order of convergence in the step: {low:.2} (low-edge), {centre:.2} (centre), {high:.2} (high-edge)."
        ));
    }
    let printed = printed_offset(construction)?;
    let coarse: Vec<f64> =
        rows.iter().filter(|row| row.step == 0.1).map(|row| row.table_offset).collect();
    if let (Some(printed), [low, centre, high]) = (printed, &coarse[..]) {
        report = report.after(format!(
            "Smith's printed upper limits have an offset of {printed:+.3}. A 0.1 grid gives {low:+.3} \
             (low-edge), {centre:+.3} (centre) or {high:+.3} (high-edge), so it explains at most {:.0}% of that.",
            100.0 * low.max(*centre).max(*high) / printed
        ));
    }
    let keys = ["order_low_edge", "order_centre", "order_high_edge"];
    let report = report
        .settings(keys.into_iter().zip(orders.map(Cell::from)))
        .setting("printed_offset", printed);
    Ok((report, studies::grid(&rows, construction.level()).into()))
}

/// The mean of printed minus exact upper limits, if Smith's tables have this level and σ_ε.
fn printed_offset(construction: &Construction) -> Outcome<Option<f64>> {
    let settings = Settings { gaussian: construction.to_builder(), ..Settings::default() };
    let mut entries = Published::open(Path::new("smith"), &Picks::default(), settings)?.entries;
    let column = (construction.level(), construction.sigma_eps());
    entries.retain(|entry| {
        entry.case.as_ref().is_some_and(|case| (case.level(), case.sigma_eps()) == column)
    });
    let cells = entries.into_iter().map(Checked::new).collect::<crate::Result<Vec<_>>>()?;
    Ok(Summary::of(&cells, None).ends[1].map(|upper| upper.mean))
}
