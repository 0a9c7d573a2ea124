//! exp(x²)·erfc(x) with no branch, for the inner loop of the integrals.
//!
//! `errorfunctions` picks one of a hundred polynomials at each call, which is slower in a loop.

/// (1 + 2x)·erfcx x in powers of t = (x − 4)/(x + 4), which maps x ≥ 0 onto [−1, 1). They are those
/// of its interpolant at 24 Chebyshev points (mpmath's `chebyfit`, 60 digits).
const POWERS: [f64; 24] = [
    1.2329951186255526,
    -0.1396211168405625,
    0.015379652102610162,
    0.0680970542546862,
    -0.10103906603585294,
    0.09373283499865172,
    -0.06633036582050367,
    0.0371675155318432,
    -0.01619773397992426,
    0.005031970032548695,
    -0.0007577737141838885,
    -0.00019925700412184815,
    0.0001506231178516207,
    -2.439811794207995e-05,
    -1.1225140354449658e-05,
    5.707239573693257e-06,
    2.980596055322769e-07,
    -8.218020654813044e-07,
    7.111912428010423e-08,
    1.0683442926744586e-07,
    -1.6357383982124768e-08,
    -1.2544825403855518e-08,
    1.5712153638319064e-09,
    9.655408225482863e-10,
];

/// For finite x ≥ 0.
#[inline]
pub(super) fn erfcx(x: f64) -> f64 {
    let t = (x - 4.0) / (x + 4.0);
    // Horner's rule in t⁴, four chains side by side.
    let (fours, t2) = (POWERS.as_chunks::<4>().0, t * t);
    let step =
        |sum: [f64; 4], next: &[f64; 4]| std::array::from_fn(|i| sum[i] * (t2 * t2) + next[i]);
    let sum = fours[..5].iter().rev().fold(fours[5], step);
    (sum[0] + ((sum[1] + sum[3] * t2) * t + sum[2] * t2)) / (1.0 + 2.0 * x)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn arguments() -> impl Iterator<Item = f64> {
        (0..20_000).map(|i| (0.0007 * f64::from(i)).exp_m1())
    }

    #[test]
    fn it_agrees_with_the_errorfunctions_crate() {
        for x in arguments() {
            let miss = erfcx(x) / errorfunctions::RealErrorFunctions::erfcx(x) - 1.0;
            // That crate is good to 8 ulp, and this to 3.
            assert!(miss.abs() < 11.0 * f64::EPSILON, "{x}: {miss:e}");
        }
    }

    #[cfg(feature = "mp")]
    #[test]
    fn it_is_within_three_ulp_of_mpfr() {
        for x in arguments().step_by(3).take_while(|x| *x < 1e4) {
            let fine = rug::Float::with_val(128, x);
            let miss = (fine.clone().erfc() * fine.square().exp() / erfcx(x) - 1u8).to_f64();
            assert!(miss.abs() < 3.0 * f64::EPSILON, "{x}: {miss:e}");
        }
    }
}
