//! Other crates' integrators and root finders, made safe to put under the solver.

use std::cell::Cell;

use crate::error::{Error, Result, Short};
use crate::numerics::backend::{Backend, Native};
use crate::numerics::brent::{BUDGET, Bracket, Point};
use crate::numerics::rule::Rule;
use crate::numerics::{Estimate, Tolerance};

/// How many times a stretch may be halved for an integrator of `quadrature`.
const DEPTH: u32 = 10;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Integrator {
    GaussKronrod,
    TanhSinh,
    ClenshawCurtis,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum RootFinder {
    Own,
    Roots,
}

/// Any pair of them, with a count of what they ask for.
pub struct Counted {
    integrator: Integrator,
    root_finder: RootFinder,
    native: Native<'static, f64>,
    pub integrand_calls: Cell<u64>,
    pub rank_calls: Cell<u64>,
}

impl Counted {
    pub fn new(integrator: Integrator, root_finder: RootFinder) -> Self {
        let (native, zero) = (Native::new(Rule::standard()), Cell::default);
        Self { integrator, root_finder, native, integrand_calls: zero(), rank_calls: zero() }
    }

    /// `quadrature` takes a NaN for 0, and its estimate is often too small. So NaN is watched for,
    /// a stretch counts as done only when its two halves add up to it, and no error below the
    /// tolerance is believed.
    fn guarded(
        &self,
        f: &impl Fn(f64) -> f64,
        [from, to]: [f64; 2],
        tolerance: f64,
        depth: u32,
    ) -> Result<Estimate<f64>> {
        let finite = Cell::new(true);
        let watched = |x: f64| {
            let y = f(x);
            finite.set(finite.get() && y.is_finite());
            y
        };
        let middle = 0.5 * (from + to);
        let [whole, left, right] =
            [[from, to], [from, middle], [middle, to]].map(|[a, b]| match self.integrator {
                Integrator::TanhSinh => {
                    quadrature::double_exponential::integrate(watched, a, b, tolerance / 4.0)
                }
                _ => quadrature::clenshaw_curtis::integrate(watched, a, b, tolerance / 4.0),
            });
        let failure = |what: &str| {
            Err(Error::Accuracy(format!("{what} in [{}, {}]", Short(from), Short(to))))
        };
        if !finite.get() {
            return failure("the integrand is not finite");
        }
        let value = left.integral + right.integral;
        let error =
            (left.error_estimate + right.error_estimate).max((whole.integral - value).abs());
        let rounding = 8.0 * f64::EPSILON * value.abs();
        if error <= tolerance.max(4.0 * rounding) {
            return Ok(Estimate { value, error: error.max(tolerance) + rounding });
        }
        if depth == 0 {
            return failure("an integral does not converge");
        }
        let left = self.guarded(f, [from, middle], 0.5 * tolerance, depth - 1)?;
        let right = self.guarded(f, [middle, to], 0.5 * tolerance, depth - 1)?;
        Ok(Estimate { value: left.value + right.value, error: left.error + right.error })
    }
}

impl Backend<f64> for Counted {
    fn integrate(
        &self,
        f: impl Fn(&f64) -> f64,
        points: &[f64],
        tolerance: f64,
    ) -> Result<Estimate<f64>> {
        let counted = |x: f64| {
            self.integrand_calls.set(self.integrand_calls.get() + 1);
            f(&x)
        };
        if self.integrator == Integrator::GaussKronrod {
            return self.native.integrate(|x| counted(*x), points, tolerance);
        }
        let stretches = || points.windows(2).filter(|ends| ends[0] < ends[1]);
        let share = tolerance / stretches().count() as f64;
        stretches().try_fold(Estimate { value: 0.0, error: 0.0 }, |sum, ends| {
            let part = self.guarded(&counted, [ends[0], ends[1]], share, DEPTH)?;
            Ok(Estimate { value: sum.value + part.value, error: sum.error + part.error })
        })
    }

    fn find_root(
        &self,
        f: impl FnMut(&f64) -> Result<f64>,
        bracket: Bracket<f64>,
        tolerance: Tolerance,
    ) -> Result<Bracket<f64>> {
        match self.root_finder {
            RootFinder::Own => self.native.find_root(f, bracket, tolerance),
            RootFinder::Roots => find_with_roots(f, bracket, tolerance),
        }
    }

    fn count_rank(&self) {
        self.rank_calls.set(self.rank_calls.get() + 1);
    }
}

/// Stops on the width of the bracket. The crate's own rule also stops on a small value.
struct Narrow(Tolerance);

impl roots::Convergency<f64> for Narrow {
    fn is_root_found(&mut self, y: f64) -> bool {
        y == 0.0
    }

    fn is_converged(&mut self, a: f64, b: f64) -> bool {
        (a - b).abs() <= self.0.at(b).max(4.0 * f64::EPSILON * b.abs())
    }

    fn is_iteration_limit_reached(&mut self, steps: usize) -> bool {
        steps >= BUDGET
    }
}

/// `roots` asks again for an end at each step, multiplies values to compare signs, and returns no
/// bracket. So the bracket is kept here, answers for its ends, and sets the scale of the values.
fn find_with_roots(
    mut f: impl FnMut(&f64) -> Result<f64>,
    bracket: Bracket<f64>,
    tolerance: Tolerance,
) -> Result<Bracket<f64>> {
    let (Bracket(mut a, mut b), mut failure) = (bracket, None);
    let (from, to, scale) = (a.x, b.x, a.y.abs().max(b.y.abs()).max(f64::MIN_POSITIVE));
    let value = |x: f64| {
        let known = [&a, &b].into_iter().find(|end| end.x == x).cloned();
        match known.map_or_else(|| Point::of(&mut f, x), Ok) {
            Ok(point) if point.y == 0.0 => (a, b) = (point.clone(), point),
            Ok(point) => {
                let y = point.y / scale;
                let end = if (point.y > 0.0) == (a.y > 0.0) { &mut a } else { &mut b };
                *end = point;
                return y;
            }
            Err(error) => failure = Some(error),
        }
        // A zero ends the search.
        0.0
    };
    let outcome = roots::find_root_brent(from, to, value, &mut Narrow(tolerance));
    let outcome =
        outcome.map_err(|error| Error::Accuracy(format!("the Brent of `roots` failed: {error}")));
    failure.map_or(outcome, Err).map(|_| Bracket(a, b))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::normal;

    #[test]
    fn the_integrators_report_nan_and_their_errors_hold() {
        for integrator in [Integrator::TanhSinh, Integrator::ClenshawCurtis] {
            let backend = Counted::new(integrator, RootFinder::Own);
            let error = backend.integrate(|_| f64::NAN, &[0.0, 1.0], 1e-9).unwrap_err();
            assert!(error.to_string().contains("not finite"));
            for i in 0..2000 {
                let from = -8.0 + 0.0061 * f64::from(i);
                let to = from + 0.01 + f64::from(i % 97) * 0.1;
                let found = backend.integrate(normal::pdf, &[from, to], 1e-10).unwrap();
                let exact = normal::tail(&from) - normal::tail(&to);
                assert!((found.value - exact).abs() <= found.error + 4e-16, "{integrator:?} {i}");
            }
        }
    }

    #[test]
    fn the_root_finder_does_not_stop_on_a_small_value() {
        let mut f = |x: &f64| Ok(1e-200 * ((-0.5 * x * x).exp() - (-32f64).exp()));
        let ends = Bracket(Point::of(&mut f, 0.0).unwrap(), Point::of(&mut f, 20.0).unwrap());
        let found = find_with_roots(f, ends.clone(), Tolerance::absolute(1e-12)).unwrap();
        assert!((found.root() - 8.0).abs() < 1e-12 && found.width() <= 1e-12);
        let error =
            find_with_roots(|_| Ok(f64::NAN), ends, Tolerance::absolute(1e-12)).unwrap_err();
        assert!(error.to_string().contains("NaN"));
    }
}
