//! Measures the error of double-precision limits against arbitrary precision, at seeded points.
//!
//!     cargo run --release --features mp --example accuracy > validation/accuracy.csv
//!
//! Errors are fractions of max(σ, limit). It fails if a reported error is ever below the true one.

use fcbelt::gaussian::{Construction, Density, Ordering, Precise};
use fcbelt::{Error, Status};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Rng;
use rayon::prelude::*;
use rug::Float;

const POINTS: u64 = 400;

/// x, σ_ε, α and Ŝ.
type Draw = fn(&mut Rng) -> [f64; 4];

fn decades(rng: &mut Rng, from: f64, to: f64) -> f64 {
    10f64.powf(rng.random_range(from..to))
}

fn usual(rng: &mut Rng) -> [f64; 4] {
    [rng.random_range(-3.0..10.0), rng.random_range(0.0..0.3), decades(rng, -2.0, -0.5), 0.004]
}

fn with(index: usize, value: f64, mut point: [f64; 4]) -> [f64; 4] {
    point[index] = value;
    point
}

const REGIONS: [(&str, Draw); 7] = [
    ("usual", usual),
    ("x from -1e6 to -3", |rng| with(0, -decades(rng, 0.477, 6.0), usual(rng))),
    ("x from 10 to 1e6", |rng| with(0, decades(rng, 1.0, 6.0), usual(rng))),
    ("sigma_eps from 0.3 to 1", |rng| with(1, rng.random_range(0.3..1.0), usual(rng))),
    ("1 - CL from 1e-9 to 0.01", |rng| with(2, decades(rng, -9.0, -2.0), usual(rng))),
    ("efficiency from 0.5 to 1", |rng| with(3, rng.random_range(0.5..1.0), usual(rng))),
    ("whole range", |rng| {
        let x = decades(rng, -2.0, 6.0) * if rng.random() { 1.0 } else { -1.0 };
        [x, rng.random(), decades(rng, -9.0, -0.302), rng.random_range(0.001..1.0)]
    }),
];

/// The true and the reported error of each finite limit, or `None` if doubles were refused.
fn errors(draw: Draw, seed: u64) -> fcbelt::Result<Option<Vec<[f64; 2]>>> {
    let rng = &mut Rng::seed_from_u64(seed);
    let [x, s, alpha, efficiency] = draw(rng);
    let level = (1.0 - alpha).to_string();
    let ordering = *Ordering::ALL.choose(rng).unwrap_or(&Ordering::Peak);
    let density = if rng.random_bool(0.8) { Density::Stenson } else { Density::Convery };
    let double = Construction::builder().sigma_eps(s).efficiency(efficiency).level(level.parse()?);
    let found = match double.ordering(ordering).density(density).build()?.interval(x) {
        Err(Error::Accuracy(_)) => return Ok(None),
        found => found?,
    };
    // The decimals that a user would type, so that their rounding to doubles counts as error.
    let precise = Precise::builder().sigma_eps(&s.to_string()).efficiency(&efficiency.to_string());
    let precise = precise.level(&level).ordering(ordering).density(density).build()?;
    let exact = precise.interval(&x.to_string())?;
    let mut errors = Vec::new();
    let statuses = [exact.rounded.lower.status, exact.rounded.upper.status];
    for ((limit, digits), status) in
        [found.lower, found.upper].iter().zip(exact.digits).zip(statuses)
    {
        assert_eq!(limit.status, status, "seed {seed}");
        if let (Status::Converged, Ok(digits)) = (status, Float::parse(digits)) {
            let miss = (Float::with_val(128, digits) - limit.value).to_f64().abs();
            errors.push([miss, limit.error].map(|error| error / limit.value.max(1.0)));
        }
    }
    Ok(Some(errors))
}

fn main() -> fcbelt::Result<()> {
    println!("region,points,refused,limits,mean_error,worst_error,worst_reported,too_small");
    let mut understated = 0;
    for (k, (name, draw)) in (0..).zip(REGIONS) {
        let seeds = (k * POINTS..(k + 1) * POINTS).into_par_iter();
        let points = seeds.map(|seed| errors(draw, seed)).collect::<fcbelt::Result<Vec<_>>>()?;
        let refused = points.iter().filter(|point| point.is_none()).count();
        let all: Vec<[f64; 2]> = points.into_iter().flatten().flatten().collect();
        let mean = all.iter().map(|[made, _]| made).sum::<f64>() / all.len() as f64;
        let [worst, reported] = [0, 1].map(|i| all.iter().map(|pair| pair[i]).fold(0.0, f64::max));
        let too_small = all.iter().filter(|[made, reported]| made > reported).count();
        let limits = all.len();
        println!(
            "{name},{POINTS},{refused},{limits},{mean:.1e},{worst:.1e},{reported:.1e},{too_small}"
        );
        understated += too_small;
    }
    assert_eq!(understated, 0, "some reported errors are below the true ones");
    Ok(())
}
