//! The cost of a million trials on one thread, beside that of their random numbers alone.

use divan::black_box;
use fcbelt::coverage::{Coverage, Ensemble, Study};
use fcbelt::gaussian::Construction;
use rand::{RngExt, SeedableRng};

fn main() {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global().unwrap();
    divan::main();
}

/// A trial of the paper's ensemble draws four normal numbers.
#[divan::bench(sample_count = 20)]
fn paper_random_numbers() -> f64 {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(black_box(1));
    (0..4_000_000).map(|_| rng.sample::<f64, _>(rand_distr::StandardNormal)).sum()
}

/// Everything is timed, the building of the lookup too.
#[divan::bench(args = [0.0, 0.1, 0.3], sample_count = 20)]
fn paper(sigma_eps: f64) -> Coverage {
    let construction = Construction::builder().sigma_eps(sigma_eps).build().unwrap();
    let study = Study::builder(&construction).ensemble(Ensemble::Paper).background(10.0);
    study.build().unwrap().run(black_box(3.0)).unwrap()
}

#[divan::bench(args = [Ensemble::Marginal, Ensemble::Fixed, Ensemble::Calibrated], sample_count = 20)]
fn other(ensemble: Ensemble) -> Coverage {
    let construction = Construction::builder().sigma_eps(0.3).build().unwrap();
    Study::builder(&construction).ensemble(ensemble).build().unwrap().run(black_box(3.0)).unwrap()
}
