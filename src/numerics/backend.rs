//! The integrator and root finder that a solver runs on, so that studies can swap them.

use std::cell::RefCell;

use super::brent::{self, Bracket};
use super::kronrod::Integrator;
use super::rule::Rule;
use super::{Estimate, Real, Tolerance};
use crate::error::Result;

/// An integrator and a root finder. Calls to `find_root` nest, hence `&self`.
pub(crate) trait Backend<T: Real> {
    /// ∫ f over the ascending, finite `points`, to an absolute tolerance.
    fn integrate(&self, f: impl Fn(&T) -> T, points: &[T], tolerance: f64) -> Result<Estimate<T>>;

    /// A bracket round a root of `f`, no wider than `tolerance`.
    fn find_root(
        &self,
        f: impl FnMut(&T) -> Result<T>,
        bracket: Bracket<T>,
        tolerance: Tolerance,
    ) -> Result<Bracket<T>> {
        brent::find_root(f, bracket, tolerance, brent::BUDGET)
    }

    /// Called once for each evaluation of a rank, for studies of cost.
    fn count_rank(&self) {}
}

/// This crate's Gauss-Kronrod and Brent.
pub(crate) struct Native<'a, T>(RefCell<Integrator<'a, T>>);

impl<'a, T: Real> Native<'a, T> {
    pub fn new(rule: &'a Rule<T>) -> Self {
        Self(RefCell::new(Integrator::new(rule, 500)))
    }
}

impl<T: Real> Backend<T> for Native<'_, T> {
    fn integrate(&self, f: impl Fn(&T) -> T, points: &[T], tolerance: f64) -> Result<Estimate<T>> {
        self.0.borrow_mut().integrate(f, points, Tolerance::absolute(tolerance))
    }
}
