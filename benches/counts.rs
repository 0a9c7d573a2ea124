//! The cost of intervals for counts, from plain Poisson to the edge of the range.

use divan::black_box;
use fcbelt::counts::{Construction, Method};

fn main() {
    divan::main();
}

/// Feldman and Cousins' Tables IV and V: 420 cells at 90%.
#[divan::bench(args = [false, true])]
fn published_cells_monotone(monotone: bool) {
    let backgrounds = (0..8).map(|i| 0.5 * f64::from(i)).chain((4..=15).map(f64::from));
    for b in backgrounds {
        let c = Construction::builder().background(b).monotone(monotone).build().unwrap();
        for n in 0..=20 {
            black_box(c.interval(black_box(n)).unwrap());
        }
    }
}

/// n, background, σ_b, σ_ε.
type Case = (u64, f64, f64, f64);

const CASES: [Case; 6] = [
    (10, 3.0, 0.0, 0.0),
    (1_000_000, 1e6, 0.0, 0.0),
    (6, 2.0, 0.0, 0.2),
    (6, 2.0, 0.5, 0.2),
    (40_000, 4e4, 1e3, 0.2),
    (1_000_000, 10.0, 1e3, 0.5),
];

fn construction((_, b, sigma_b, sigma_eps): Case, method: Method) -> Construction {
    let builder = Construction::builder().background(b).sigma_b(sigma_b).sigma_eps(sigma_eps);
    builder.method(method).build().unwrap()
}

#[divan::bench(args = CASES)]
fn unified(case: Case) -> f64 {
    construction(case, Method::Unified).interval(black_box(case.0)).unwrap().upper.value
}

#[divan::bench(args = CASES)]
fn profile(case: Case) -> f64 {
    construction(case, Method::Profile).interval(black_box(case.0)).unwrap().upper.value
}

#[divan::bench(args = CASES, sample_count = 3)]
fn sensitivity(case: Case) -> f64 {
    construction(case, Method::Unified).sensitivity().unwrap().mean.value
}
