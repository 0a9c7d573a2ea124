//! The measurements whose interval holds a given signal.

use super::screen::exact_limits;
use crate::error::Result;
use crate::gaussian::{Construction, Density};

/// The lowest x that has an interval.
const LOWEST: f64 = -1e6;

/// The lowest and the highest such x, for σ = 1.
///
/// They are the edges of the acceptance region, unless μ lies in a gap that intervals span.
pub(super) fn covering(unit: &Construction, mu: f64) -> Result<[f64; 2]> {
    let region = unit.region(mu)?;
    let [x1, x2] = [region.x1.value, region.x2.value];
    let holds = |x: f64| Ok(exact_limits(unit, x)?[1] >= mu);
    let below = x1 - 1e-6 * x1.abs().max(1.0);
    if unit.density() == Density::Stenson || !(LOWEST..=-LOWEST).contains(&below) || !holds(below)?
    {
        return Ok([x1, x2]);
    }
    if holds(LOWEST)? {
        return Ok([f64::NEG_INFINITY, x2]);
    }
    // The upper limit jumps over the gap, which leaves Brent nothing to gain on bisection.
    let [mut out, mut inside] = [LOWEST, below];
    for _ in 0..64 {
        let middle = 0.5 * (out + inside);
        *(if holds(middle)? { &mut inside } else { &mut out }) = middle;
    }
    Ok([inside, x2])
}
