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
    /// The partner of x, or `Err` with a point that it lies beyond, too far out to matter.
    #[cfg_attr(not(feature = "mp"), expect(dead_code, reason = "only proofs need it"))]
    pub partner: Result<T, T>,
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
            let p = Estimate { value: x.like(1.0), error: 0.0 };
            return Ok(Test { p, side: Side::Left, partner: Ok(x.like(0.0)) });
        }
        let mut ranking = self.ranking(mu);
        let rank = ranking.rank(x)?;
        let slope = ranking.slope(x, &rank);
        let side = if *x <= 0.0 || slope > 0.0 { Side::Left } else { Side::Right };
        let mut p = tail(&ranking.pdf, x, side, accuracy, self.backend)?;

        // The inputs are rounded too, which acts like a shift of x.
        let shift = |x: &T| 2.0 * x.epsilon() * x.approx().abs();
        p.error += ranking.pdf.value(x).approx() * shift(x);
        let level_error = rank.ln.error + slope.abs() * shift(x);

        // Beyond `far` the probability is negligible.
        let (pdf, radius) = (&ranking.pdf, accuracy.radius);
        let mut far = pdf.w.clone() * (-side.sign() * radius) + mu;
        match (&self.scale.cut, side) {
            (Some(_), Side::Right) => far = far.at_least(-radius),
            (Some(cut), Side::Left) if pdf.k > 1.0 && pdf.cliff < far => {
                ranking.pdf = ranking.pdf.seen_from_cliff(cut);
                far = x.like(radius);
            }
            _ => {}
        }
        let pdf = &ranking.pdf;
        let x = &(x.clone() - &pdf.origin);
        let far = if x.minus(&far) * side.sign() > 0.0 { far } else { x.clone() };

        let tolerance = Tolerance::absolute(accuracy.tolerance.max(x.epsilon()) / 4.0);
        let Some(found) = self.partner(&ranking, x, &rank.ln.value, slope, &far, tolerance)? else {
            p.error += accuracy.neglected;
            return Ok(Test { p, side, partner: Err(pdf.absolute(&far)) });
        };
        let y = &found.value;
        let beyond = tail(pdf, y, side.opposite(), accuracy, self.backend)?;
        let rank = ranking.rank(y)?;
        let blur = (level_error + rank.ln.error) / ranking.slope(y, &rank).abs();
        // At the peak the slope vanishes, but then the partner cannot be far from x.
        let span = y.minus(x).abs() + shift(x) + 4.0 * slope.abs() * pdf.w.approx().powi(2);
        p.error += beyond.error + pdf.value(y).approx() * (found.error + shift(y) + blur.min(span));
        p.value = p.value + beyond.value;
        Ok(Test { p, side, partner: Ok(pdf.absolute(y)) })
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
        let origin = ranking.pdf.origin.approx();
        let plain = Plain::new(ranking.pdf.mu.approx(), self.scale.s.approx());
        let depth = (self.correction - 2.0 * level.approx()).max(0.0).sqrt();
        let guess = if rightwards { plain.right(depth) } else { plain.left(depth) };
        let (guess, run) = if origin > 0.0 && guess > origin {
            (0.0, 2.0 * x.approx().abs())
        } else {
            (guess - origin, plain.run(guess, x.approx() + origin))
        };
        // Dividing out the root at x leaves a nearly straight line, and no need to find the peak.
        let at_x = if rightwards { -slope.max(1e-300) } else { -slope };
        let chord = |y: &T| {
            if y == x {
                return Ok(x.like(at_x));
            }
            Ok((level.clone() - ranking.rank(y)?.ln.value) / (y.clone() - x))
        };
        let range = if rightwards { [x, far] } else { [far, x] };
        let Some(bracket) = find_bracket(chord, x.like(guess), run, range, tolerance)? else {
            return Ok(None);
        };
        let bracket = self.backend.find_root(chord, bracket, tolerance)?;
        let value = bracket.root();
        self.correction = plain.depth_squared(value.approx() + origin) + 2.0 * level.approx();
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
