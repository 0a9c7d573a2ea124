//! The same interval at other working precisions.

use rug::Float;

use crate::error::{Error, Result, in_range};
use crate::gaussian::Precise;
use crate::numerics::Real;

/// The best that one precision can do.
#[derive(Debug, Clone, Copy)]
pub struct Outcome {
    pub reported_errors: [f64; 2],
    pub true_errors: [f64; 2],
}

/// Both limits, solved with 64 bits more than the most that will be tried.
pub struct Reference<'a> {
    precise: &'a Precise,
    x: &'a str,
    limits: [Float; 2],
    pub bits: u32,
}

impl<'a> Reference<'a> {
    pub fn new(precise: &'a Precise, x: &'a str, tried: &[f64]) -> Result<Self> {
        for &bits in tried {
            let possible = (24.0..=640.0).contains(&bits) && bits.fract() == 0.0;
            in_range("bits", bits, possible, "a whole number from 24 to 640")?;
        }
        let bits = tried.iter().copied().fold(0.0, f64::max) as u32 + 64;
        let limits = best(precise, x, bits)?.map(|(value, _)| value);
        Ok(Self { precise, x, limits, bits })
    }

    /// Every operation, and every input, is rounded to `bits`.
    pub fn run(&self, bits: u32) -> Result<Outcome> {
        let found = best(self.precise, self.x, bits)?;
        let miss = |end: usize| match (&self.limits[end], &found[end].0) {
            (exact, value) if exact == value => 0.0,
            (exact, value) => exact.minus(value).abs(),
        };
        Ok(Outcome { reported_errors: [found[0].1, found[1].1], true_errors: [miss(0), miss(1)] })
    }
}

/// The limits with their errors, at the tightest tolerance that `bits` reach.
fn best(precise: &Precise, x: &str, bits: u32) -> Result<[(Float, f64); 2]> {
    let mut tolerance = (9.0 - f64::from(bits)).exp2();
    loop {
        match precise.limits_at(x, bits, tolerance) {
            Err(Error::Accuracy(_)) if tolerance < 0.01 => tolerance *= 8.0,
            outcome => return outcome,
        }
    }
}
