//! First guesses, from the case that has closed forms: Convery's density with the `peak` ordering.
//!
//! An edge of that case is labelled by its depth r = √(−2 ln R).

use super::tail::Side;
use crate::numerics::normal;

/// The closed-form case at one μ.
pub(super) struct Plain {
    mu: f64,
    k2: f64,
    v: f64,
}

impl Plain {
    pub fn new(mu: f64, s: f64) -> Self {
        let k2 = (mu * s).powi(2);
        Self { mu, k2, v: 1.0 + k2 }
    }

    /// r² at x.
    pub fn depth_squared(&self, x: f64) -> f64 {
        let Self { mu, k2, v } = *self;
        if x >= 0.0 { (x - mu).powi(2) / v } else { (mu * (mu - 2.0 * x) - k2 * x * x) / v }
    }

    /// The right edge at depth r.
    pub fn right(&self, r: f64) -> f64 {
        self.mu + r * self.v.sqrt()
    }

    /// The left edge at depth r; twice as far as the rank's minimum or more if there is none.
    pub fn left(&self, r: f64) -> f64 {
        let Self { mu, k2, v } = *self;
        let mirrored = mu - r * v.sqrt();
        if mirrored >= 0.0 {
            return mirrored;
        }
        let c = mu * mu - r * r * v;
        (c / (mu + (mu * mu + k2 * c).max(0.0).sqrt())).max(-1e300)
    }

    /// A rough inverse slope, at the partner y, of [ln R(x) − ln R(y)]/(y − x).
    pub fn run(&self, y: f64, x: f64) -> f64 {
        let slope = (self.mu - y.max(0.0) + self.k2 * y.min(0.0)).abs() / self.v;
        let run = (y - x).abs() / slope;
        // A little too far, so that the first step crosses the root.
        if run > 0.0 && run < 1e6 * self.v { 1.01 * run } else { 2.0 * self.v }
    }
}

/// A place to start, and its derivative with respect to the depth.
#[derive(Clone, Copy)]
pub(super) struct Guess {
    pub value: f64,
    pub run: f64,
}

impl Guess {
    fn at_depth(r: f64, f: impl Fn(f64) -> f64) -> Self {
        let value = f(r);
        Self { value, run: 1.1 * (f(r + 1e-3) - value).abs() / 1e-3 }
    }
}

/// Guesses at one level.
#[derive(Debug, Clone, Copy)]
pub(super) struct Guesser {
    alpha: f64,
    /// The depth of a region with no left edge.
    pub one_sided: f64,
    /// The depth of a region whose left edge is not negative.
    two_sided: f64,
}

impl Guesser {
    pub fn new(alpha: f64) -> Self {
        let [one_sided, two_sided] = [alpha, alpha / 2.0].map(normal::tail_quantile);
        Self { alpha, one_sided, two_sided }
    }

    /// Roughly the depth of a region with the left edge x₁: Q(r) + Q(√(r² + x₁²)) = α.
    fn rough_depth(&self, x1: f64) -> f64 {
        let share = (-0.6 * x1.min(0.0).powi(2)).exp();
        self.one_sided + (self.two_sided - self.one_sided) * share
    }

    /// The same after a step of Newton's method.
    fn depth(&self, x1: f64) -> f64 {
        let r = self.rough_depth(x1);
        if x1 >= 0.0 {
            return r;
        }
        let u = (r * r + x1 * x1).sqrt();
        let excess = normal::tail(&r) + normal::tail(&u) - self.alpha;
        r + excess / (normal::pdf(&r) + normal::pdf(&u) * r / u)
    }

    /// The depth at which the left edge is `left(depth)`.
    fn settled_depth(&self, left: impl Fn(f64) -> f64) -> f64 {
        let mut r = self.two_sided;
        for _ in 0..4 {
            r = 0.5 * (r + self.rough_depth(left(r)));
        }
        self.depth(left(r))
    }

    /// The μ that has x as its edge on `side`.
    pub fn limit(&self, x: f64, s: f64, side: Side) -> Guess {
        // The floor keeps the guess finite where this case is unbounded.
        let slack = |r: f64| (1.0 - (r * s).powi(2)).max(0.1);
        let root = |r: f64| r * (slack(r) + (s * x).powi(2)).sqrt();
        match side {
            Side::Left if x >= 0.0 => Guess::at_depth(self.two_sided, |r| (x + root(r)) / slack(r)),
            Side::Left => Guess::at_depth(self.depth(x), |r| {
                r * r / ((slack(r) * (x * x + r * r)).sqrt() - x)
            }),
            Side::Right => {
                let lower = |r: f64| (x * x - r * r) / (x + root(r));
                let r = self.settled_depth(|r| Plain::new(lower(r).max(1e-9), s).left(r));
                Guess::at_depth(r, lower)
            }
        }
    }

    /// The edge of the acceptance region on `side`.
    pub fn edge(&self, mu: f64, s: f64, side: Side) -> Guess {
        let plain = Plain::new(mu, s);
        let r = self.settled_depth(|r| plain.left(r).max(-1e3));
        Guess::at_depth(r, |r| if side == Side::Left { plain.left(r) } else { plain.right(r) })
    }
}
