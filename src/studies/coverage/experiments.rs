//! One trial of each sampled ensemble, in units of σ.

use super::covering::covering;
use super::sampling::{Counts, Normals, Plan};
use super::screen::Screen;
use super::study::Study;
use crate::error::Result;
use crate::gaussian::Density;
use crate::numerics::chebyshev::Piecewise;

/// Fewer trials than this cost less than a table would.
const FEW: u64 = 500;
/// The trials that find the range of x.
const PILOT: usize = 1000;

pub(super) fn marginal(study: &Study, mu: f64, plan: &Plan) -> Result<Counts> {
    let scales = match study.unit.density() {
        Density::Stenson => 0.0..=1.0 / study.unit.efficiency(),
        Density::Convery => f64::NEG_INFINITY..=f64::INFINITY,
    };
    through_intervals(study, plan, |normals| {
        loop {
            let [scale] = normals.draw().map(|z| 1.0 + study.spread * z);
            if scales.contains(&scale) {
                let [noise] = normals.draw();
                break Some([scale * mu + noise, mu]);
            }
        }
    })
}

/// The steps of the section "Coverage" of Smith's paper, which does not cut the efficiency.
pub(super) fn paper(study: &Study, reduced: f64, plan: &Plan) -> Result<Counts> {
    let Study { background, spread, .. } = *study;
    if background == 0.0 {
        return through_intervals(study, plan, |normals| {
            let [scale, noise] = normals.draw();
            Some([(1.0 + spread * scale) * reduced + noise, reduced])
        });
    }
    // The nominal σ_y² is μ + μ_b + μ_b/25, which fixes the signal and the background in counts.
    let sigma_y = reduced + 1.04 * background;
    let (mu, mu_b) = (reduced * sigma_y, background * sigma_y);
    let (root_mu, root_b) = (mu.sqrt(), mu_b.sqrt());
    through_intervals(
        study,
        plan,
        #[inline(always)]
        |normals| {
            let [scale, signal_noise, estimate_noise, background_noise] = normals.draw();
            let signal = (1.0 + spread * scale) * mu + root_mu * signal_noise;
            let excess = signal + root_b * (0.2 * estimate_noise + background_noise);
            let variance = excess + 1.04 * mu_b;
            let per_sigma = 1.0 / variance.sqrt();
            // Also false for a variance that is not positive.
            ((excess * per_sigma).abs() <= 1e6).then_some([excess * per_sigma, mu * per_sigma])
        },
    )
}

/// Tests the interval of each trial. `draw` gives its measurement and the truth, in units of its σ.
fn through_intervals(
    study: &Study,
    plan: &Plan,
    draw: impl Fn(&mut Normals) -> Option<[f64; 2]> + Sync,
) -> Result<Counts> {
    let mut pilot = Normals::new(0);
    let seen = (0..PILOT).filter_map(|_| draw(&mut pilot)).map(|[x, _]| [x; 2]);
    let seen = seen.reduce(|[low, high], [x, _]| [low.min(x), high.max(x)]);
    let [low, high] = seen.unwrap_or_default();
    let room = 0.25 * (high - low);
    let screen = Screen::new(&study.unit, (low - room).max(-1e6), (high + room).min(1e6));
    plan.run(|normals| draw(normals).map(|[x, truth]| screen.misses(x, truth)).transpose())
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
        let builder = builder.efficiency((unit.efficiency() * q).min(1.0));
        // An edge in a flat of the rank has few digits, but it is far out, where they are enough.
        let at = |tolerance| covering(&builder.tolerance(tolerance).build()?, q * mu);
        at(1e-10).or_else(|_| at(1e-6)).or_else(|_| at(1e-2))
    };
    let reach = if plan.trials >= FEW { 5.0 * spread + 1e-3 } else { 0.0 };
    let range = [(1.0 - reach).max(*valid.start()), (1.0 + reach).min(*valid.end())];
    let table = Piecewise::new(|q| edges(q).ok(), &range, 1e-9);
    // With nothing to draw, q = 1 can be the one valid value, which no polynomial spans.
    let constant = (*spread == 0.0).then(|| edges(1.0)).transpose()?;
    plan.run(|normals| {
        let [estimate, noise] = normals.draw();
        let (q, x) = (1.0 + spread * estimate, mu + noise);
        if !valid.contains(&q) {
            return Ok(None);
        }
        let [x1, x2] = constant.or_else(|| table.get(q)).map_or_else(|| edges(q), Ok)?;
        Ok(Some([x > x2, x < x1]))
    })
}
