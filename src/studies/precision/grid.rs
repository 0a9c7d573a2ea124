//! The method of Smith's paper, rebuilt plainly: x in bins, μ in steps, bins added by rank.
//!
//! The paper does not say how it reads a limit off the belt. Here the edges are joined by straight
//! lines from one μ to the next.

use rayon::prelude::*;

use crate::error::{Error, Result, Short, in_range};
use crate::gaussian::Construction;
use crate::numerics::Tolerance;
use crate::numerics::kronrod::Integrator;
use crate::numerics::rule::Rule;

/// The range of x that is binned.
const BINNED: [f64; 2] = [-5.0, 95.0];
/// An x this close to an edge is on it, and so inside: rounding must not decide.
const TIE: f64 = 1e-9;
/// The most bins, over all μ, that one belt may take.
const MOST_CELLS: f64 = 2e9;

/// The point of a region's first and last bin that is taken for the region's edge.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Reading {
    Outer,
    Centre,
    Inner,
}

impl Reading {
    pub const ALL: [Self; 3] = [Self::Outer, Self::Centre, Self::Inner];

    pub fn name(self) -> &'static str {
        ["outer", "centre", "inner"][self as usize]
    }
}

/// The grid's result for one step and one reading.
#[derive(Debug, Clone, Copy)]
pub struct Row {
    pub step: f64,
    pub reading: Reading,
    pub limits: [f64; 2],
    /// The grid's limits minus the exact ones.
    pub errors: [f64; 2],
    /// Of the upper limit, over 61 values within 1 of x. One value alone jumps about with the step.
    pub rms_error: f64,
    /// The mean error of the upper limit over x = −3…3, the range of the paper's tables.
    pub table_offset: f64,
    /// The same if the limit is the first rejected μ, with no line drawn between the steps.
    pub stepped_offset: f64,
    /// The true probability of the grid's regions, for 0 < μ ≤ the upper limit: mean and least.
    pub coverage: [f64; 2],
    /// Evaluations of the density and the rank that reach the upper limit.
    pub cost: u64,
}

/// The exact limits that every grid is compared with.
pub struct Study<'a> {
    construction: &'a Construction,
    x: f64,
    exact: [f64; 2],
    /// Pairs of x and its exact upper limit.
    nearby: Vec<[f64; 2]>,
    tabulated: Vec<[f64; 2]>,
    /// The μ at which a belt can stop.
    reach: f64,
}

impl<'a> Study<'a> {
    /// `construction` has σ = 1.
    pub fn new(construction: &'a Construction, x: f64, steps: &[f64]) -> Result<Self> {
        in_range("x", x, (-3.5..=45.0).contains(&x), "−3.5 ≤ x ≤ 45, to lie well inside the grid")?;
        let uppers = |place: &dyn Fn(f64) -> f64| -> Result<Vec<_>> {
            let xs = (-30..=30).map(|i| place(f64::from(i)));
            xs.map(|x| Ok([x, construction.interval(x)?.upper.value])).collect()
        };
        // An irrational spacing, so that the points do not line up with any grid.
        let nearby = uppers(&|i| x + i * std::f64::consts::PI / 95.0)?;
        let tabulated = uppers(&|i| i / 10.0)?;
        let reach = 1.1 * nearby[60][1].max(tabulated[60][1]) + 1.0;
        if reach > BINNED[1] {
            return Err(Error::Invalid(
                "the upper limits here run past the grid, which ends at 95; lower x, sigma_eps or the level".into(),
            ));
        }
        for &step in steps {
            in_range("step", step, step > 0.0 && step <= 0.5, "0 < step ≤ 0.5")?;
            if reach * (BINNED[1] - BINNED[0]) / (step * step) > MOST_CELLS {
                return Err(Error::Invalid(format!(
                    "a step of {} needs more than 2e9 cells",
                    Short(step)
                )));
            }
        }
        let exact = construction.interval(x).map(|found| [found.lower.value, found.upper.value])?;
        Ok(Self { construction, x, exact, nearby, tabulated, reach })
    }

    pub fn run(&self, step: f64) -> Result<Vec<Row>> {
        let bins = ((BINNED[1] - BINNED[0]) / step).round() as usize;
        let mus = (0..=(self.reach / step) as usize).into_par_iter();
        let regions: Vec<[usize; 2]> =
            mus.map(|i| self.region(i as f64 * step, step, bins)).collect::<Result<_>>()?;
        let row = |reading: Reading| {
            let inwards = 0.5 * f64::from(reading as u8);
            let edges = |&[first, last]: &[usize; 2]| {
                [first as f64 + inwards, last as f64 + 1.0 - inwards]
                    .map(|bins| BINNED[0] + step * bins)
            };
            let belt = Belt { step, edges: regions.iter().map(edges).collect() };
            let limits = [belt.lower(self.x), belt.upper(self.x)?];
            let mean = |pairs: &[[f64; 2]], f: &dyn Fn(f64, f64) -> f64| {
                let sum: Result<f64> =
                    pairs.iter().map(|&[x, exact]| Ok(f(belt.upper(x)?, exact))).sum();
                Ok::<_, Error>(sum? / pairs.len() as f64)
            };
            let next_step = |mu: f64| step * ((mu / step + TIE).floor() + 1.0);
            let steps = (limits[1] / step).ceil().max(1.0) as usize;
            let held = (1..=steps).map(|i| self.probability(i as f64 * step, belt.edges[i]));
            let held = held.collect::<Result<Vec<f64>>>()?;
            Ok(Row {
                step,
                reading,
                limits,
                errors: [0, 1].map(|end| limits[end] - self.exact[end]),
                rms_error: mean(&self.nearby, &|grid, exact| (grid - exact).powi(2))?.sqrt(),
                table_offset: mean(&self.tabulated, &|grid, exact| grid - exact)?,
                stepped_offset: mean(&self.tabulated, &|grid, exact| next_step(grid) - exact)?,
                coverage: [
                    held.iter().sum::<f64>() / steps as f64,
                    held.iter().copied().fold(1.0, f64::min),
                ],
                cost: 2 * ((steps + 1) * bins) as u64,
            })
        };
        Reading::ALL.into_iter().map(row).collect()
    }

    /// The first and the last of the bins that, taken by rank, hold the level.
    fn region(&self, mu: f64, step: f64, bins: usize) -> Result<[usize; 2]> {
        let c = self.construction;
        let cell = |bin: usize| {
            let centre = BINNED[0] + step * (bin as f64 + 0.5);
            Ok((c.rank(centre, mu)?, c.pdf(centre, mu)?, bin))
        };
        let mut cells = (0..bins).map(cell).collect::<Result<Vec<_>>>()?;
        let mut missing = c.level().cl() * cells.iter().map(|cell| cell.1).sum::<f64>();
        cells.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut ends = [bins, 0];
        for (_, weight, bin) in cells {
            ends = [ends[0].min(bin), ends[1].max(bin)];
            missing -= weight;
            if missing <= 0.0 {
                break;
            }
        }
        Ok(ends)
    }

    fn probability(&self, mu: f64, edges: [f64; 2]) -> Result<f64> {
        let density = |x: &f64| self.construction.pdf(*x, mu).unwrap_or(f64::NAN);
        let integral = Integrator::new(Rule::standard(), 200).integrate(
            density,
            &edges,
            Tolerance::absolute(1e-12),
        );
        Ok(integral?.value)
    }
}

/// The left and right edge at each multiple of the step.
struct Belt {
    step: f64,
    edges: Vec<[f64; 2]>,
}

impl Belt {
    fn lower(&self, x: f64) -> f64 {
        let first = self.edges.iter().position(|edges| edges[1] >= x - TIE).unwrap_or(0);
        if first == 0 { 0.0 } else { self.crossing(first - 1, 1, x) }
    }

    fn upper(&self, x: f64) -> Result<f64> {
        match self.edges.iter().rposition(|edges| edges[0] <= x + TIE) {
            Some(last) if last + 2 < self.edges.len() => Ok(self.crossing(last, 0, x)),
            _ => Err(Error::Accuracy(format!(
                "the grid of step {} gives no upper limit at x = {x}",
                self.step
            ))),
        }
    }

    /// The μ between steps i and i + 1 at which one edge passes x.
    fn crossing(&self, i: usize, edge: usize, x: f64) -> f64 {
        let (from, to) = (self.edges[i][edge], self.edges[i + 1][edge]);
        self.step * (i as f64 + (x - from) / (to - from))
    }
}

/// The power of the step that the error follows, by least squares in the logarithms.
pub fn order(rows: &[Row], reading: Reading) -> Option<f64> {
    let own = rows.iter().filter(|row| row.reading == reading);
    let points: Vec<[f64; 2]> = own.map(|row| [row.step.ln(), row.rms_error.ln()]).collect();
    let centre = points.iter().map(|p| p[0]).sum::<f64>() / points.len() as f64;
    let moment = |k: usize| points.iter().map(|p| (p[0] - centre) * p[k]).sum::<f64>();
    (moment(0) > 1e-9).then(|| moment(1) / moment(0))
}
