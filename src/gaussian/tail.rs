//! The probability beyond an edge, by integrating the density.

use super::density::{Pdf, between, tail_rounding};
use crate::error::Result;
use crate::numerics::backend::Backend;
use crate::numerics::{Estimate, Real, normal};

/// A direction along x.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    Right,
}

impl Side {
    pub fn sign(self) -> f64 {
        if self == Self::Right { 1.0 } else { -1.0 }
    }

    pub fn opposite(self) -> Self {
        if self == Self::Right { Self::Left } else { Self::Right }
    }
}

/// How well to compute a probability.
#[derive(Debug, Clone, Copy)]
pub(super) struct Accuracy {
    /// The absolute error to aim for.
    pub tolerance: f64,
    /// The probability outside `radius` standard deviations, in one dimension or two.
    pub neglected: f64,
    pub radius: f64,
}

impl Accuracy {
    pub fn new(tolerance: f64) -> Self {
        let neglected = tolerance / 16.0;
        Self { tolerance, neglected, radius: (-2.0 * neglected.ln()).sqrt() }
    }
}

/// The probability on one side of `edge`.
///
/// The variable of integration y ≥ 0 is the distance from the edge in units of w, so that a
/// huge μ costs no digits: the integrand is φ(u + y)·[Φ(a + ky) − Φ(b + ky)].
pub(super) fn tail<T: Real>(
    pdf: &Pdf<T>,
    edge: &T,
    side: Side,
    accuracy: Accuracy,
    backend: &impl Backend<T>,
) -> Result<Estimate<T>> {
    let u = pdf.u(edge) * side.sign();
    let uncut = normal::tail(&u);
    let uncut_rounding = tail_rounding(&uncut, u.approx().max(0.0).powi(2));
    let Some(cut) = pdf.scale.cut.as_ref().filter(|_| pdf.mu > 0.0) else {
        return Ok(Estimate { value: uncut, error: uncut_rounding });
    };
    let (a, b) = pdf.arguments(edge, cut);
    let (a, b) = if side == Side::Right { (a, b) } else { (-b, -a) };
    let k = &pdf.k;
    let step = |z: f64, rate: f64| Step { u: u.approx(), z, rate, radius: accuracy.radius };
    let rounding = |size: &T| tail_rounding(size, -2.0 * size.approx().min(1.0).ln());
    let share = accuracy.tolerance / 4.0;

    let (value, error) = if uncut_rounding <= accuracy.tolerance {
        // Integrate only what the two cuts remove. That is small, and often nothing.
        let (mut value, mut error) = (uncut, uncut_rounding);
        let [first, second] = &cut.outside;
        let wholes = if side == Side::Right { [first, second] } else { [second, first] };
        for ((z, rate), whole) in [(a, k.clone()), (-b, -k.clone())].into_iter().zip(wholes) {
            let ahead = step(z.approx(), rate.approx());
            let Some(points) = break_points(ahead.window(), [&ahead; 2], edge) else { continue };
            // The integral over the whole line is known, so take the shorter side of the edge.
            let behind = Step { u: -ahead.u, rate: -ahead.rate, ..ahead };
            let length = |step: &Step| step.window()[1] - step.window()[0];
            let turn = whole.error <= share && length(&behind) < length(&ahead);
            let (points, sign) = if turn {
                (value, error) = (value - &whole.value, error + whole.error);
                (break_points(behind.window(), [&behind; 2], edge), -1.0)
            } else {
                (Some(points), 1.0)
            };
            if let Some(points) = points {
                let (u, rate) = (u.clone() * sign, rate * sign);
                let removed =
                    |y: &T| normal::pdf_times_tail(y.clone() + &u, y.clone() * &rate + &z);
                let integral = backend.integrate(removed, &points, share)?;
                error += integral.error + rounding(&integral.value);
                value = value - integral.value * sign;
            }
        }
        (value, error)
    } else {
        let steps = [&step(-a.approx(), -k.approx()), &step(b.approx(), k.approx())];
        let [[from_a, to_a], [from_b, to_b]] = steps.map(Step::window);
        match break_points([from_a.max(from_b), to_a.min(to_b)], steps, edge) {
            None => (edge.like(0.0), 0.0),
            Some(points) => {
                let kept = |y: &T| {
                    let shift = y.clone() * k;
                    let cut_off = between(&(shift.clone() + &a), &(shift + &b), pdf.scale.reach);
                    normal::pdf(&(y.clone() + &u)) * cut_off
                };
                let Estimate { value, error } = backend.integrate(kept, &points, share)?;
                let error = error + rounding(&value);
                (value, error)
            }
        }
    };
    let error = (error + 2.0 * accuracy.neglected) / cut.area.approx();
    Ok(Estimate { value: value / &cut.area, error })
}

/// The function φ(u + y)·Q(z + rate·y) of y.
struct Step {
    u: f64,
    z: f64,
    rate: f64,
    radius: f64,
}

impl Step {
    /// The y ≥ 0 with (u + y)² + max(0, z + rate·y)² ≤ radius², empty if reversed.
    ///
    /// The integral outside is at most that of a plane normal outside the radius.
    fn window(&self) -> [f64; 2] {
        let Self { u, z, rate, radius } = *self;
        let (mut from, mut to) = (f64::INFINITY, f64::NEG_INFINITY);
        let norm = 1.0 / (1.0 + rate * rate).sqrt();
        let miss = (z - rate * u) * norm;
        if miss.abs() < radius {
            let centre = -(u + rate * z) * norm * norm;
            let half = (radius * radius - miss * miss).sqrt() * norm + 1e-14 * centre.abs();
            (from, to) = (centre - half, centre + half);
        }
        for y in [-u - radius, -u + radius] {
            if z + rate * y <= 0.0 {
                (from, to) = (from.min(y), to.max(y));
            }
        }
        [from.max(0.0), to]
    }

    /// Where Q leaves 1, if the step is narrow enough to hide between the nodes of a rule.
    fn shoulder(&self) -> Option<f64> {
        let y = -(self.z + self.radius) / self.rate;
        (self.rate.abs() > 1.0).then_some(y - 1e-14 * y.abs().copysign(self.rate))
    }
}

fn break_points<T: Real>(window: [f64; 2], steps: [&Step; 2], unit: &T) -> Option<[T; 4]> {
    let [from, to] = window;
    (from < to).then(|| {
        let [p, q] = steps.map(|step| step.shoulder().map_or(from, |y| y.clamp(from, to)));
        [from, p.min(q), p.max(q), to].map(|y| unit.like(y))
    })
}
