//! One trial of each sampled ensemble, in units of σ.

use rand::{RngExt, SeedableRng};
use rand_distr::StandardNormal;

use super::sampling::{Counts, Plan, Rng};
use super::study::Study;
use crate::error::Result;
use crate::gaussian::{Construction, Density, Lookup};
use crate::numerics::chebyshev::Piecewise;

/// Fewer trials than this cost less than a table would.
const FEW: u64 = 500;
/// The trials that find the range of a table.
const PILOT: usize = 1000;

#[inline]
fn normal(rng: &mut Rng) -> f64 {
    rng.sample(StandardNormal)
}

pub(super) fn marginal(study: &Study, mu: f64, plan: &Plan) -> Result<Counts> {
    let scales = match study.unit.density() {
        Density::Stenson => 0.0..=1.0 / study.unit.efficiency(),
        Density::Convery => f64::NEG_INFINITY..=f64::INFINITY,
    };
    through_intervals(study, plan, |rng| {
        loop {
            let scale = 1.0 + study.spread * normal(rng);
            if scales.contains(&scale) {
                break Some([scale * mu + normal(rng), mu]);
            }
        }
    })
}

/// The steps of the section "Coverage" of Smith's paper, which does not cut the efficiency.
pub(super) fn paper(study: &Study, reduced: f64, plan: &Plan) -> Result<Counts> {
    let Study { background, spread, .. } = *study;
    if background == 0.0 {
        return through_intervals(study, plan, |rng| {
            Some([(1.0 + spread * normal(rng)) * reduced + normal(rng), reduced])
        });
    }
    // The nominal σ_y² is μ + μ_b + μ_b/25, which fixes the signal and the background in counts.
    let sigma_y = reduced + 1.04 * background;
    let (mu, mu_b) = (reduced * sigma_y, background * sigma_y);
    let (root_mu, root_b) = (mu.sqrt(), mu_b.sqrt());
    through_intervals(study, plan, |rng| {
        let signal = (1.0 + spread * normal(rng)) * mu + root_mu * normal(rng);
        let excess = signal + root_b * (0.2 * normal(rng) + normal(rng));
        let variance = excess + 1.04 * mu_b;
        let per_sigma = 1.0 / variance.sqrt();
        // Also false for a variance that is not positive.
        ((excess * per_sigma).abs() <= 1e6).then_some([excess * per_sigma, mu * per_sigma])
    })
}

/// Tests the interval of each trial. `draw` gives its measurement and the truth, in units of its σ.
fn through_intervals(
    study: &Study,
    plan: &Plan,
    draw: impl Fn(&mut Rng) -> Option<[f64; 2]> + Sync,
) -> Result<Counts> {
    let mut pilot = Rng::seed_from_u64(0);
    let seen = (0..PILOT).filter_map(|_| draw(&mut pilot)).map(|[x, _]| [x; 2]);
    let seen = seen.reduce(|[low, high], [x, _]| [low.min(x), high.max(x)]);
    let [low, high] = seen.filter(|_| plan.trials >= FEW).unwrap_or_default();
    let room = 0.25 * (high - low);
    let lookup = Lookup::new(&study.unit, (low - room).max(-1e6)..=(high + room).min(1e6))?;
    plan.run(|rng| {
        let Some([x, truth]) = draw(rng) else { return Ok(None) };
        let [lower, upper] = match lookup.reduced_limits(x) {
            Some(limits) => limits,
            None => exact_limits(&study.unit, x)?,
        };
        Ok(Some([lower > truth, upper < truth]))
    })
}

/// Where the upper limit is about to become unbounded, rounding leaves few of its digits. But it
/// is then far above any signal, so those few are enough.
#[cold]
fn exact_limits(unit: &Construction, x: f64) -> Result<[f64; 2]> {
    let at = |tolerance| unit.to_builder().tolerance(tolerance).build()?.interval(x);
    let found = unit.interval(x).or_else(|_| at(1e-6)).or_else(|_| at(0.1))?;
    Ok([found.lower.value, found.upper.value])
}

/// An estimate q times the true efficiency makes the analyst's signal qμ, and their σ_ε that over q.
///
/// Their interval holds qμ just when x is in its acceptance region. The edges of that depend on q
/// alone, so a table in one variable serves, though σ_ε changes in every trial.
pub(super) fn calibrated(study: &Study, mu: f64, plan: &Plan) -> Result<Counts> {
    let Study { unit, spread, .. } = study;
    let valid = unit.sigma_eps().max(1e-9)..=1.0 / unit.efficiency();
    let edges = |q: f64| {
        let builder = unit.to_builder().sigma_eps(unit.sigma_eps() / q);
        let builder = builder.efficiency((unit.efficiency() * q).min(1.0)).tolerance(1e-10);
        builder.build()?.region(q * mu).map(|region| [region.x1.value, region.x2.value])
    };
    let reach = if plan.trials >= FEW { 5.0 * spread + 1e-3 } else { 0.0 };
    let range = [(1.0 - reach).max(*valid.start()), (1.0 + reach).min(*valid.end())];
    let table = Piecewise::new(|q| edges(q).ok(), &range, 1e-9);
    // With nothing to draw, q = 1 can be the one valid value, which no polynomial spans.
    let constant = (*spread == 0.0).then(|| edges(1.0)).transpose()?;
    plan.run(|rng| {
        let (q, x) = (1.0 + spread * normal(rng), mu + normal(rng));
        if !valid.contains(&q) {
            return Ok(None);
        }
        let [x1, x2] = constant.or_else(|| table.get(q)).map_or_else(|| edges(q), Ok)?;
        Ok(Some([x > x2, x < x1]))
    })
}
