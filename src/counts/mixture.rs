//! The distribution of the Poisson mean λ = y + b′, where the signal y = tμ and the background b′
//! are normal and cut at zero. Its density has a closed form, so one integral averages over both.

use std::f64::consts::{SQRT_2, TAU};

use super::poisson::Mean;
use crate::error::Result;
use crate::numerics::kronrod::Integrator;
use crate::numerics::rule::Rule;
use crate::numerics::{Tolerance, normal};

/// How far the logarithm of an integrand must fall before the rest is left out.
const DEPTH: f64 = 36.0;

/// The relative accuracy asked of every average.
const TOLERANCE: f64 = 2e-13;

/// A bound on the error of a logarithm from [`Mixture::ln_average`].
pub(super) fn ln_error(ln_value: f64) -> f64 {
    TOLERANCE + 4.0 * f64::EPSILON * ln_value.abs()
}

/// One term of λ: a normal variable cut at zero.
#[derive(Debug, Clone, Copy)]
pub(super) struct Term {
    pub mean: f64,
    pub sigma: f64,
}

impl Term {
    pub fn new(mean: f64, sigma: f64) -> Self {
        // A width this small changes nothing, and its powers would underflow.
        Self { mean, sigma: if sigma < 1e-60 { 0.0 } else { sigma } }
    }

    fn variance(self) -> f64 {
        self.sigma * self.sigma
    }

    /// The logarithm of the probability that survives the cut.
    fn ln_kept(self) -> f64 {
        if self.sigma == 0.0 { 0.0 } else { (-normal::tail(&(self.mean / self.sigma))).ln_1p() }
    }
}

/// The signal and the background.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mixture(pub [Term; 2]);

/// The most likely λ given a count.
#[derive(Debug, Clone, Copy)]
pub(super) struct Mode {
    pub lambda: f64,
    /// The sum of the squared pulls of the two terms.
    pub penalty: f64,
}

impl Mixture {
    /// The sum of the nominal values.
    pub fn centre(&self) -> f64 {
        self.0[0].mean + self.0[1].mean
    }

    /// The width of λ before the cuts.
    pub fn sigma(&self) -> f64 {
        self.0[0].sigma.hypot(self.0[1].sigma)
    }

    /// Whether λ is so narrow that averaging would change no digit of a probability of `n`.
    pub fn is_sharp(&self, n: f64) -> bool {
        self.sigma() <= 1e-8 * (self.centre() / (n + 1.0)).min(1.0)
    }

    /// Maximises Poisson(n; λ) times the densities of both terms.
    ///
    /// With θ = 1 − n/λ each term sits at mean − θ·variance, which makes a quadratic. A term that
    /// would go negative is held at zero; that raises θ, so it is never released again.
    pub fn mode(&self, n: f64) -> Mode {
        let (mut free, mut held) = (self.0, 0.0);
        loop {
            let (c, v) = (free[0].mean + free[1].mean, free[0].variance() + free[1].variance());
            if v == 0.0 {
                return Mode { lambda: c, penalty: held };
            }
            let root = (c - v).hypot(2.0 * (n * v).sqrt());
            let theta = if n == 0.0 { 1.0 } else { 2.0 * (c - n) / (c + v + root) };
            if let Some(term) = free.iter_mut().find(|term| term.mean < theta * term.variance()) {
                held += (term.mean / term.sigma).powi(2);
                *term = Term::new(0.0, 0.0);
                continue;
            }
            // Each form is free of cancellation where it is used.
            let lambda = match theta {
                _ if theta.abs() < 0.5 && v > n => n + n * theta / (1.0 - theta),
                _ if c >= v || n == 0.0 => (c - theta * v).max(0.0),
                _ => 2.0 * n * v / (root + v - c),
            };
            return Mode { lambda, penalty: held + theta * theta * v };
        }
    }

    /// The logarithm of the average of exp(`ln_kernel`) over λ, for a log-concave kernel that
    /// changes only round λ = `n`. The integrand is then log-concave too, and must peak near
    /// `origin`. Nodes are offsets from there, so that narrow features keep their digits.
    pub fn ln_average(&self, n: f64, origin: f64, ln_kernel: impl Fn(Mean) -> f64) -> Result<f64> {
        let density = Density::new(self, origin);
        let ln_f = |u: f64| ln_kernel(Mean::new(n, origin, u)) + density.ln_at(u);
        let poisson_width = (n + 1.0).sqrt();
        let step = self.sigma().min(poisson_width);
        let peak = ln_f(0.0).max(ln_f(step));
        if peak == f64::NEG_INFINITY {
            return Ok(peak);
        }
        let from = -reach(|u| peak - ln_f(-u), step, origin - density.least);
        let to = reach(|u| peak - ln_f(u), step, f64::INFINITY);

        let mut points = vec![from, 0.4 * from, 0.0, 0.4 * to, to];
        for (place, width) in density.edges().chain([(n - origin, poisson_width)]) {
            if width < 0.02 * (to - from) {
                let around = [-9.0, -3.0, 0.0, 3.0, 9.0, 36.0].map(|k| place + k * width);
                points.extend(around.into_iter().filter(|u| (from..to).contains(u)));
            }
        }
        points.sort_by(f64::total_cmp);
        // The rounding of a large logarithm is noise in the integrand, which no splitting removes.
        let noise = 16.0 * f64::EPSILON * peak.abs();
        let tolerance = Tolerance { absolute: 0.0, relative: TOLERANCE + noise };
        let integral = Integrator::new(Rule::standard(), 400).integrate(
            |&u| (ln_f(u) - peak).exp(),
            &points,
            tolerance,
        )?;
        Ok(peak + integral.value.ln())
    }
}

/// A distance, at most `limit`, at which the convex `fall` has passed [`DEPTH`], but not by far.
fn reach(fall: impl Fn(f64) -> f64, step: f64, limit: f64) -> f64 {
    let mut distance = (9.0 * step).min(limit).max(0.0);
    while distance < limit && fall(distance) < DEPTH {
        distance = (1.5 * distance).min(limit);
    }
    while distance > 1e-9 * step && fall(0.5 * distance) > DEPTH {
        distance *= 0.5;
    }
    distance
}

/// The density of λ = origin + u: a normal density, times the chance that both terms are positive
/// given their sum.
struct Density {
    origin: f64,
    /// The smallest possible λ.
    least: f64,
    off_centre: f64,
    sigma: f64,
    ln_norm: f64,
    /// Given λ, each term is `slope`·(u − `zero`) of its standard deviations above zero. With one
    /// term fixed the cut is sharp, and is `least` instead.
    cuts: Option<[Cut; 2]>,
}

#[derive(Clone, Copy)]
struct Cut {
    zero: f64,
    slope: f64,
}

impl Density {
    fn new(mixture: &Mixture, origin: f64) -> Self {
        let (Mixture([y, b]), sigma) = (*mixture, mixture.sigma());
        let cut = |term: Term, other: Term| Cut {
            zero: (other.mean - origin) - term.mean * other.variance() / term.variance(),
            slope: term.sigma / (other.sigma * sigma),
        };
        let (small, large) = (y.mean.min(b.mean), y.mean.max(b.mean));
        Self {
            origin,
            least: mixture.0.iter().filter(|term| term.sigma == 0.0).map(|term| term.mean).sum(),
            off_centre: (origin - large) - small,
            sigma,
            ln_norm: -(sigma * TAU.sqrt()).ln() - y.ln_kept() - b.ln_kept(),
            cuts: (y.sigma > 0.0 && b.sigma > 0.0).then(|| [cut(y, b), cut(b, y)]),
        }
    }

    fn ln_at(&self, u: f64) -> f64 {
        let z = (self.off_centre + u) / self.sigma;
        let ln_positive = self.cuts.map_or(0.0, |[p, q]| {
            let width = (self.origin + u).max(0.0) * (p.slope + q.slope);
            ln_between(p.slope * (u - p.zero), q.slope * (u - q.zero), width)
        });
        self.ln_norm - 0.5 * z * z + ln_positive
    }

    /// The place and width of each rounded step that a cut leaves in the density.
    fn edges(&self) -> impl Iterator<Item = (f64, f64)> {
        self.cuts.into_iter().flatten().map(|cut| (cut.zero, 1.0 / cut.slope))
    }
}

/// ln P(−x < Z < y) for a standard normal Z, with `width` = x + y formed by the caller.
fn ln_between(x: f64, y: f64, width: f64) -> f64 {
    let (near, far) = (x.min(y), x.max(y));
    let middle = 0.5 * (far - near);
    if near > 9.0 {
        0.0
    } else if width * middle.max(1.0) < 0.02 {
        let (c2, w2) = (middle * middle, width * width);
        let series = w2 / 24.0 * (c2 - 1.0 + w2 / 80.0 * (c2 * (c2 - 6.0) + 3.0));
        (width * (1.0 + series) / TAU.sqrt()).ln() - 0.5 * c2
    } else if width * middle > 40.0 && far > 9.0 {
        normal::ln_tail(&-near)
    } else if near >= 0.0 {
        let erf = |z: f64| special::Error::error(z / SQRT_2);
        (0.5 * (erf(near) + erf(far))).ln()
    } else {
        let beyond = normal::scaled_tail(&far) * (-width * middle).exp();
        (normal::scaled_tail(&-near) - beyond).ln() - 0.5 * near * near
    }
}
