//! The arithmetic that the algorithms need, so that `f64` and MPFR share their code.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The four operations, with `Rhs` on the right.
pub(crate) trait Arithmetic<Rhs>:
    Sized
    + Add<Rhs, Output = Self>
    + Sub<Rhs, Output = Self>
    + Mul<Rhs, Output = Self>
    + Div<Rhs, Output = Self>
{
}

impl<T, Rhs> Arithmetic<Rhs> for T where
    T: Add<Rhs, Output = T> + Sub<Rhs, Output = T> + Mul<Rhs, Output = T> + Div<Rhs, Output = T>
{
}

/// A floating-point number that carries its own precision and need not be `Copy`.
///
/// Errors and tolerances stay `f64` at every precision: they need its range, not its digits.
pub(crate) trait Real:
    Clone
    + Debug
    + PartialOrd
    + PartialOrd<f64>
    + Neg<Output = Self>
    + Arithmetic<Self>
    + for<'a> Arithmetic<&'a Self>
    + Arithmetic<f64>
{
    /// `value` at the precision of `self`.
    fn like(&self, value: f64) -> Self;
    /// The nearest double.
    fn approx(&self) -> f64;
    /// The spacing of numbers just above 1, at the precision of `self`.
    fn epsilon(&self) -> f64;
    /// 1/√2, at the precision of `self`.
    fn frac_1_sqrt_2(&self) -> Self;
    /// 1/√(2π), at the precision of `self`.
    fn frac_1_sqrt_2pi(&self) -> Self;
    fn is_finite(&self) -> bool;
    fn abs(self) -> Self;
    fn square(self) -> Self;
    fn sqrt(self) -> Self;
    fn exp(self) -> Self;
    fn ln(self) -> Self;
    fn erfc(self) -> Self;
    /// exp(x²)·erfc(x), for x ≥ 0.
    fn erfcx(self) -> Self;

    /// exp(−a)·erfc(x).
    fn damped_erfc(self, a: Self) -> Self {
        (-a).exp() * self.erfc()
    }

    /// `self`, or `floor` if that is larger. NaN stays NaN.
    fn at_least(self, floor: f64) -> Self {
        if self < floor { self.like(floor) } else { self }
    }

    /// `self`, or `ceiling` if that is smaller. NaN stays NaN.
    fn at_most(self, ceiling: f64) -> Self {
        if self > ceiling { self.like(ceiling) } else { self }
    }

    /// `self − other` as a double, subtracted at full precision.
    fn minus(&self, other: &Self) -> f64 {
        (self.clone() - other).approx()
    }
}

impl Real for f64 {
    fn like(&self, value: f64) -> f64 {
        value
    }
    fn approx(&self) -> f64 {
        *self
    }
    fn epsilon(&self) -> f64 {
        f64::EPSILON
    }
    fn frac_1_sqrt_2(&self) -> f64 {
        std::f64::consts::FRAC_1_SQRT_2
    }
    fn frac_1_sqrt_2pi(&self) -> f64 {
        0.398_942_280_401_432_7
    }
    fn is_finite(&self) -> bool {
        f64::is_finite(*self)
    }
    fn abs(self) -> f64 {
        f64::abs(self)
    }
    fn square(self) -> f64 {
        self * self
    }
    fn sqrt(self) -> f64 {
        f64::sqrt(self)
    }
    fn exp(self) -> f64 {
        f64::exp(self)
    }
    fn ln(self) -> f64 {
        f64::ln(self)
    }
    // Two crates, since `special` has no erfcx and the erfc of `errorfunctions` is off by 480 ulp.
    fn erfc(self) -> f64 {
        special::Error::compl_error(self)
    }
    fn erfcx(self) -> f64 {
        errorfunctions::RealErrorFunctions::erfcx(self)
    }
    // One exponential in place of three: this is the inner loop of every integral.
    #[inline]
    fn damped_erfc(self, a: f64) -> f64 {
        let tail = (-a - self * self).exp() * super::erfcx::erfcx(self.abs());
        if self >= 0.0 { tail } else { 2.0 * (-a).exp() - tail }
    }
}
