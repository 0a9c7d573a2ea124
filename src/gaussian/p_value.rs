//! The p-value of a μ: the probability of ranking no higher than the observed x.
//!
//! x is one edge of the region that ranks higher. The other, its partner, has the same rank.

use super::density::Scale;
use super::guess::Plain;
use super::ordering::{Ordering, Ranking};
use super::tail::{Accuracy, Side, tail};
use crate::error::Result;
use crate::numerics::backend::Backend;
use crate::numerics::brent::find_bracket;
use crate::numerics::{Estimate, Real, Tolerance, normal};

/// A p-value, with the edges that gave it.
pub(super) struct Test<T> {
    pub p: Estimate<T>,
    /// The side of the rank's peak on which x lies.
    pub side: Side,
}

/// Computes p-values, carrying what it learns about the partner from each to the next.
pub(super) struct Tester<'a, T, B> {
    pub scale: &'a Scale<T>,
    pub ordering: Ordering,
    pub backend: &'a B,
    /// How many p-values were computed.
    pub evaluations: u64,
    /// How far the closed form's −2 ln R was off at the last partner.
    correction: f64,
}

impl<'a, T: Real, B: Backend<T>> Tester<'a, T, B> {
    pub fn new(scale: &'a Scale<T>, ordering: Ordering, backend: &'a B) -> Self {
        Self { scale, ordering, backend, evaluations: 0, correction: 0.0 }
    }

    pub fn ranking(&self, mu: &T) -> Ranking<'a, T, B> {
        Ranking::new(self.scale.at(mu.clone()), self.ordering, self.backend)
    }

    pub fn test(&mut self, x: &T, mu: &T, accuracy: Accuracy) -> Result<Test<T>> {
        self.evaluations += 1;
        if *mu == 0.0 && *x <= 0.0 {
            // Every x ≤ 0 has the top rank.
            return Ok(Test { p: Estimate { value: x.like(1.0), error: 0.0 }, side: Side::Left });
        }
        let ranking = self.ranking(mu);
        let pdf = &ranking.pdf;
        let rank = ranking.rank(x)?;
        let slope = ranking.slope(x, &rank);
        let side = if *x <= 0.0 || slope > 0.0 { Side::Left } else { Side::Right };
        let mut p = tail(pdf, x, side, accuracy, self.backend)?;

        // The inputs are rounded too, which acts like a shift of x.
        let shift = |x: &T| 2.0 * x.epsilon() * x.approx().abs();
        let density = |x: &T| pdf.value(x).approx();
        p.error += density(x) * shift(x);
        let level_error = rank.ln.error + slope.abs() * shift(x);

        let tolerance = Tolerance::absolute(accuracy.tolerance.max(x.epsilon()) / 4.0);
        let far = self.horizon(&ranking, side.opposite(), accuracy.radius, x);
        match self.partner(&ranking, x, &rank.ln.value, slope, &far, tolerance)? {
            None => p.error += accuracy.neglected,
            Some(Estimate { value: y, error }) => {
                let beyond = tail(pdf, &y, side.opposite(), accuracy, self.backend)?;
                let rank = ranking.rank(&y)?;
                let blur = (level_error + rank.ln.error) / ranking.slope(&y, &rank).abs();
                // At the peak the slope vanishes, but the partner cannot be far from x.
                let span = y.minus(x).abs() + 4.0 * slope.abs() * pdf.w.approx().powi(2);
                p.error += beyond.error + density(&y) * (error + shift(&y) + blur.min(span));
                p.value = p.value + beyond.value;
            }
        }
        Ok(Test { p, side })
    }

    /// A point on `side` of x beyond which the probability is negligible.
    fn horizon(&self, ranking: &Ranking<T, B>, side: Side, radius: f64, x: &T) -> T {
        let pdf = &ranking.pdf;
        let far = pdf.w.clone() * (side.sign() * radius) + &pdf.mu;
        let (far, bound) = match (&self.scale.cut, side) {
            (Some(_), Side::Left) => (far.at_least(-radius), None),
            (Some(cut), Side::Right) => (far, Some(cut.top.clone() * &pdf.mu + radius)),
            (None, _) => (far, None),
        };
        let far = bound.filter(|bound| *bound < far).unwrap_or(far);
        if far.minus(x) * side.sign() > 0.0 { far } else { x.clone() }
    }

    /// The point between `x` and `far` where ln R returns to `level`, if there is one.
    fn partner(
        &mut self,
        ranking: &Ranking<T, B>,
        x: &T,
        level: &T,
        slope: f64,
        far: &T,
        tolerance: Tolerance,
    ) -> Result<Option<Estimate<T>>> {
        let rightwards = *far > *x;
        let plain = Plain::new(ranking.pdf.mu.approx(), self.scale.s.approx());
        let depth = (self.correction - 2.0 * level.approx()).max(0.0).sqrt();
        let guess = if rightwards { plain.right(depth) } else { plain.left(depth) };
        // Dividing out the root at x leaves a nearly straight line, and no need to find the peak.
        let at_x = if rightwards { -slope.max(1e-300) } else { -slope };
        let chord = |y: &T| {
            if y == x {
                return Ok(x.like(at_x));
            }
            Ok((level.clone() - ranking.rank(y)?.ln.value) / (y.clone() - x))
        };
        let range = if rightwards { [x, far] } else { [far, x] };
        let guess = guess.clamp(range[0].approx(), range[1].approx());
        let run = plain.run(guess, x.approx());
        let Some(bracket) = find_bracket(chord, x.like(guess), run, range, tolerance)? else {
            return Ok(None);
        };
        let bracket = self.backend.find_root(chord, bracket, tolerance)?;
        let value = bracket.root();
        self.correction = plain.depth_squared(value.approx()) + 2.0 * level.approx();
        Ok(Some(Estimate { value, error: bracket.width() }))
    }

    /// The p-value of x as μ → ∞.
    ///
    /// There x/μ is the scale itself. The observed x sits at t = 0, and the partner at t ≈ 2.
    pub fn at_infinity(&self, x: &T) -> Estimate<T> {
        let Scale { s, cut, .. } = self.scale;
        if *s < 0.1 {
            // Q(10) is far below the smallest α.
            return Estimate { value: x.like(0.0), error: 2e-23 };
        }
        let distance = s.like(1.0) / s;
        let (gross, value) = match (cut, self.ordering) {
            (None, ordering) => {
                let tails = if ordering == Ordering::Peak { 2.0 } else { 1.0 };
                let value = normal::tail(&distance) * tails;
                (value.approx(), value)
            }
            (Some(cut), Ordering::Peak) => {
                let minus_x = -x.clone();
                let kept =
                    if *x < 0.0 { normal::scaled_tail(&minus_x) } else { normal::tail(&minus_x) };
                let gross = normal::tail(&(distance.square() - kept.ln() * 2.0).sqrt());
                let value = (gross.clone() - normal::tail(&cut.above)).at_least(0.0);
                (gross.approx(), value / &cut.area)
            }
            // These rank a fixed x ever lower, and nothing lies far below it.
            (Some(_), _) => (0.0, x.like(0.0)),
        };
        Estimate { value, error: 256.0 * x.epsilon() * gross }
    }
}
