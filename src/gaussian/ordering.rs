//! The rank R(x|μ) that decides which x join the acceptance region first (Smith, eq. 7).

use super::density::{Pdf, Scale};
use crate::choice::choice;
use crate::error::{Error, Result, Short};
use crate::numerics::backend::Backend;
use crate::numerics::brent::find_bracket;
use crate::numerics::{Estimate, Real, Tolerance};

/// A reading of the rank R = P(x|μ)/P(x|b), where b is the best fit to x.
///
/// All three cover exactly, and all are plain Feldman-Cousins when σ_ε = 0.
///
/// ```
/// use fcbelt::gaussian::{Construction, Ordering};
///
/// let builder = Construction::builder().sigma_eps(0.3);
/// let upper = |ordering| builder.ordering(ordering).build()?.interval(3.0).map(|i| i.upper.value);
/// assert!((upper(Ordering::Peak)? - 6.679).abs() < 1e-3);
/// assert!((upper(Ordering::Normalized)? - 5.955).abs() < 1e-3);
/// # Ok::<(), fcbelt::Error>(())
/// ```
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ordering {
    /// b = max(0, x), each density scaled to P(μ|μ) = 1. Smith's tables follow this one.
    #[default]
    Peak,
    /// b = max(0, x), densities of unit area.
    Normalized,
    /// b maximises the likelihood of x, densities of unit area.
    Mle,
}

choice!(Ordering, "ordering", Peak => "peak", Normalized => "normalized", Mle => "mle");

/// The rank of each x at one μ.
pub(super) struct Ranking<'a, T, B> {
    pub pdf: Pdf<'a, T>,
    ordering: Ordering,
    /// The part of −ln R that does not depend on x.
    offset: T,
    backend: &'a B,
}

/// ln R at one x, and the density it was ranked against, if that matters.
pub(super) struct Rank<'a, T> {
    pub ln: Estimate<T>,
    best: Option<Pdf<'a, T>>,
}

impl<'a, T: Real, B: Backend<T>> Ranking<'a, T, B> {
    pub fn new(pdf: Pdf<'a, T>, ordering: Ordering, backend: &'a B) -> Self {
        let offset = match ordering {
            Ordering::Peak => pdf.ln_shape(&pdf.mu),
            Ordering::Normalized | Ordering::Mle => pdf.w.clone().ln(),
        };
        Self { pdf, ordering, offset, backend }
    }

    pub fn rank(&self, x: &T) -> Result<Rank<'a, T>> {
        self.backend.count_rank();
        let (scale, shape) = (self.pdf.scale, self.pdf.ln_shape(x));
        let x = &self.pdf.absolute(x);
        let best = match self.ordering {
            Ordering::Peak => None,
            _ if scale.s == 0.0 => None,
            _ if *x <= 0.0 => Some(scale.at(x.like(0.0))),
            Ordering::Normalized => Some(scale.at(x.clone())),
            Ordering::Mle => Some(scale.at(best_fit(scale, x, self.backend)?)),
        };
        let mut size = 1.0 + shape.approx().abs() + self.offset.approx().abs();
        let mut value = shape - &self.offset;
        if let Some(best) = &best {
            let against = best.ln_shape(x) - best.w.clone().ln();
            size += 1.0 + against.approx().abs();
            value = value - against;
        }
        Ok(Rank { ln: Estimate { value, error: 6.0 * x.epsilon() * size }, best })
    }

    /// The derivative of ln R at the x that gave `rank`.
    pub fn slope(&self, x: &T, rank: &Rank<T>) -> f64 {
        let slope = self.pdf.x_slope(x);
        let x = &self.pdf.absolute(x);
        match (&rank.best, self.ordering) {
            (Some(best), Ordering::Normalized) if *x > 0.0 => {
                slope - best.x_slope(x) - best.mu_slope(x)
            }
            // At a maximum over b, the motion of b does not count.
            (Some(best), _) if *x > 0.0 => slope - best.x_slope(x),
            _ => slope,
        }
        .approx()
    }
}

/// The μ that maximises P(x|μ), for x > 0.
///
/// For x ≤ 0 it is 0. Convery's density has a second maximum for x ≪ −1/s, made of negative
/// efficiencies; ranking against that one would give empty intervals.
fn best_fit<T: Real>(scale: &Scale<T>, x: &T, backend: &impl Backend<T>) -> Result<T> {
    let (s, observed) = (scale.s.approx(), x.approx());
    let guess = observed / (0.5 + (0.25 + s * s).sqrt());
    let run = 1.0 + (guess * s).powi(2);
    // The maximum is flat, so half the digits of μ give all those of the likelihood.
    let tolerance = Tolerance::absolute(x.epsilon().sqrt() / 16.0);
    let falling = |mu: &T| Ok(-scale.at(mu.clone()).mu_slope(x));
    let range = [&x.like(0.0), &x.like(100.0 * (observed + 10.0))];
    let bracket =
        find_bracket(falling, x.like(guess), run, range, tolerance)?.ok_or_else(|| {
            Error::Accuracy(format!("the likelihood of x = {} has no maximum", Short(observed)))
        })?;
    Ok(backend.find_root(falling, bracket, tolerance)?.root())
}
