//! Figures of the studies' results.

use super::figure::{Axis, Colour, Mark, Panel, Point};
use super::intervals::{sigma_eps_colour, sigma_eps_label};
use crate::Level;
use crate::coverage::Coverage;
use crate::studies::precision::Trial;
use crate::studies::precision::grid::{Reading, Row};
use crate::studies::scaling::Sample;
use crate::studies::scaling::rivals::Comparison;
use crate::studies::validation::{Case, Checked, by_column};

/// Printed minus exact for the lower end (0) or the upper (1), a series for each column.
pub fn residuals(cells: &[Checked], end: usize) -> Panel {
    let along = match cells.iter().find_map(|cell| cell.entry.case.as_ref()) {
        Some(Case::Counts(..)) => "events seen, n",
        Some(Case::Sensitivity(_)) => "background b",
        _ => "measurement x",
    };
    let mut panel =
        Panel::new(along, "printed − exact").titled(["lower limit", "upper limit"][end]);
    let columns = by_column(cells);
    let one_level = columns.iter().all(|column| column.0 == columns[0].0);
    let sigma_eps: Vec<f64> = columns.iter().map(|column| column.1).collect();
    for (k, (level, s, cells)) in columns.iter().enumerate() {
        let (label, colour) = match () {
            _ if columns.len() > 12 => (String::new(), Colour::Nth(0)),
            _ if one_level => (sigma_eps_label(*s), sigma_eps_colour(&sigma_eps, k)),
            _ if sigma_eps.iter().all(|s| *s == 0.0) => (format!("{level} CL"), Colour::Nth(k)),
            _ => (format!("{level} CL, {}", sigma_eps_label(*s)), Colour::Nth(k)),
        };
        let point =
            |cell: &&Checked| Some((cell.entry.case.as_ref()?.place(), cell.difference(end)?));
        panel.add(label, Mark::Dots, colour, cells.iter().filter_map(point));
    }
    panel.add_level("", 0.0);
    panel
}

/// The fitted limits with the law through them, and each model's residuals.
pub fn fit(samples: &[Sample], comparison: &Comparison) -> [Panel; 2] {
    let end = comparison.end;
    let limit = format!("{} limit / σ", end.name());
    let mut limits = Panel::new("x / σ", limit.as_str());
    let mut residuals =
        Panel::new("x / σ", "(model − data) / σ").titled(format!("{} limit", end.name()));
    limits.add(
        "data",
        Mark::Rings,
        Colour::Grey,
        samples.iter().map(|s| (s.x, s.limits[end as usize])),
    );
    let mut all: Vec<f64> = samples.iter().map(|sample| sample.sigma_eps).collect();
    all.sort_by(f64::total_cmp);
    all.dedup();
    for s in all {
        let own = || samples.iter().filter(move |sample| sample.sigma_eps == s);
        for (model, _) in comparison.models.iter().filter(|(model, _)| model.rank() != 3) {
            let (label, colour) = (model.label(), Colour::Nth(model.rank().min(3)));
            let misses = || own().filter_map(|sample| Some((sample, model.residual(sample, end)?)));
            residuals.add(
                label,
                Mark::Line,
                colour,
                misses().map(|(sample, miss)| (sample.x, miss)),
            );
            if model.rank() < 2 {
                let law =
                    misses().map(|(sample, miss)| (sample.x, sample.limits[end as usize] + miss));
                limits.add(label, Mark::Line, colour, law);
            }
        }
    }
    residuals.add_level("", 0.0);
    [limits, residuals]
}

/// An empty panel for coverage against μ, with the level marked.
pub fn coverage_panel(mus: &[f64], label: &str, level: Level) -> Panel {
    let least = mus.iter().copied().fold(f64::INFINITY, f64::min);
    let spread_out = least > 0.0 && mus.iter().any(|mu| *mu > 30.0 * least) && mus.len() < 40;
    let mut panel = Panel::new(Axis { log: spread_out, ..label.into() }, "coverage");
    panel.add_level("nominal level", level.cl());
    panel
}

/// Adds one scan to such a panel.
pub fn add_coverage(
    panel: &mut Panel,
    label: String,
    colour: Colour,
    mus: &[f64],
    scan: &[Coverage],
) {
    let points =
        mus.iter().zip(scan).map(|(&mu, c)| Point::with_error(mu, c.value, c.standard_error));
    let exact = scan.len() > 30 && scan.iter().all(|c| c.counts.is_none());
    panel.add(label, if exact { Mark::Line } else { Mark::Joined }, colour, points);
}

/// The error and the true coverage against the step.
pub fn grid(rows: &[Row], level: Level) -> [Panel; 2] {
    let mut errors =
        Panel::new(Axis::log("step / σ"), Axis::log("RMS error of the upper limit / σ"));
    let mut coverage = Panel::new(Axis::log("step / σ"), "mean true coverage");
    for (k, reading) in Reading::ALL.into_iter().enumerate() {
        let own = || rows.iter().filter(move |row| row.reading == reading);
        errors.add(
            reading.name(),
            Mark::Joined,
            Colour::Nth(k),
            own().map(|row| (row.step, row.rms_error)),
        );
        coverage.add(
            reading.name(),
            Mark::Joined,
            Colour::Nth(k),
            own().map(|row| (row.step, row.coverage[0])),
        );
    }
    coverage.add_level("nominal level", level.cl());
    [errors, coverage]
}

/// Reported and true errors against something, such as the tolerance. Each point is those three.
pub fn errors(along: Axis, points: &[[f64; 3]]) -> Panel {
    let mut panel = Panel::new(along, Axis::log("error / σ"));
    panel.add("reported error", Mark::Joined, Colour::Nth(0), points.iter().map(|p| (p[0], p[1])));
    panel.add("true error", Mark::Joined, Colour::Nth(1), points.iter().map(|p| (p[0], p[2])));
    panel
}

/// An empty panel for error against cost.
pub fn cost_panel() -> Panel {
    Panel::new(Axis::log("evaluations of the density"), Axis::log("error / σ"))
}

/// Adds the reported errors of some trials to such a panel.
pub fn add_trials(panel: &mut Panel, label: String, colour: Colour, trials: &[Trial]) {
    let points = trials.iter().map(|trial| (trial.cost() as f64, trial.reported_error()));
    panel.add(label, Mark::Dots, colour, points);
}
