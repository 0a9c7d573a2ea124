//! [`Real`] for MPFR's numbers, and their decimal text.

use rug::Float;
use rug::float::{Constant, Round};

use super::Real;

impl Real for Float {
    fn like(&self, value: f64) -> Self {
        Self::with_val(self.prec(), value)
    }
    fn approx(&self) -> f64 {
        self.to_f64()
    }
    fn epsilon(&self) -> f64 {
        (1.0 - f64::from(self.prec())).exp2()
    }
    fn frac_1_sqrt_2(&self) -> Self {
        self.like(0.5).sqrt()
    }
    fn frac_1_sqrt_2pi(&self) -> Self {
        (Self::with_val(self.prec(), Constant::Pi) * 2u8).recip_sqrt()
    }
    fn is_finite(&self) -> bool {
        Self::is_finite(self)
    }
    fn abs(self) -> Self {
        Self::abs(self)
    }
    fn square(self) -> Self {
        Self::square(self)
    }
    fn sqrt(self) -> Self {
        Self::sqrt(self)
    }
    fn exp(self) -> Self {
        Self::exp(self)
    }
    fn ln(self) -> Self {
        Self::ln(self)
    }
    // MPFR's own erfc sums an alternating series, which for 4 < x < 20 is 10 to 100 times slower.
    fn erfc(self) -> Self {
        let bits = self.prec();
        if self < 0 {
            return 2u8 - Real::erfc(-self);
        }
        if series_is_shorter(&self) {
            return erfc_by_series(&self);
        }
        Self::with_val(bits, (-exact_square(&self)).exp_ref()) * erfcx_by_fraction(&self)
    }
    fn erfcx(self) -> Self {
        if series_is_shorter(&self) {
            return Self::with_val(self.prec(), exact_square(&self).exp_ref())
                * erfc_by_series(&self);
        }
        erfcx_by_fraction(&self)
    }
}

fn series_is_shorter(x: &Float) -> bool {
    x.approx().powi(2) < 0.2 * f64::from(x.prec())
}

fn exact_square(x: &Float) -> Float {
    Float::with_val(2 * x.prec(), x.square_ref())
}

/// 1 − erf x, with erf x = (2/√π)·exp(−x²)·Σ x(2x²)ⁿ/(2n + 1)!!. The terms are all positive.
fn erfc_by_series(x: &Float) -> Float {
    let bits = x.prec() + 16 + (1.5 * x.approx().powi(2)) as u32;
    let ratio = Float::with_val(bits, x.square_ref()) * 2u8;
    let mut term = Float::with_val(bits, x);
    let mut sum = term.clone();
    let mut odd = 1u32;
    while term.get_exp().zip(sum.get_exp()).is_some_and(|(t, s)| s - t <= bits as i32) {
        odd += 2;
        term *= &ratio;
        term /= odd;
        sum += &term;
    }
    let erf = sum * (ratio / -2i8).exp() * 2u8 / Float::with_val(bits, Constant::Pi).sqrt();
    Float::with_val(x.prec(), 1u8 - erf)
}

/// Laplace's continued fraction √π·erfcx x = 1/(x + ½/(x + 1/(x + …))), from the bottom up.
fn erfcx_by_fraction(x: &Float) -> Float {
    // Successive convergents lie either side of the value, so their gap fixes the depth.
    let rough = x.approx();
    let (mut depth, mut ratio, mut ln_gap) = (0.0, rough, 0.0);
    while ln_gap > (x.epsilon() / 8.0).ln() {
        depth += 1.0;
        let next = rough + 0.5 * depth / ratio;
        ln_gap += (0.5 * depth / (ratio * next)).ln();
        ratio = next;
    }
    let mut denominator = x.clone();
    for k in (1..=depth as u32).rev() {
        denominator = k / denominator / 2u8 + x;
    }
    (denominator * Float::with_val(x.prec(), Constant::Pi).sqrt()).recip()
}

/// The bits that hold this many decimal digits.
pub(crate) fn bits_for(digits: u32) -> u32 {
    (f64::from(digits) * std::f64::consts::LOG2_10).ceil() as u32
}

/// The number that `text` spells, rounded as asked; NaN if it spells none.
pub(crate) fn parse(text: &str, bits: u32, round: Round) -> Float {
    match Float::parse(text) {
        Ok(decimal) => Float::with_val_round(bits, decimal, round).0,
        Err(_) => Float::with_val(bits, f64::NAN),
    }
}

/// `value` to `digits` significant digits, with an exponent only where zeros would mislead.
pub(crate) fn decimal(value: &Float, digits: u32, round: Round) -> String {
    let (negative, text, exponent) =
        value.to_sign_string_exp_round(10, Some(digits as usize), round);
    let sign = if negative && !value.is_zero() { "-" } else { "" };
    let (point, power) = match exponent {
        None => return format!("{sign}{text}"),
        Some(zeros @ -3..=0) => return format!("{sign}0.{}{text}", "0".repeat(-zeros as usize)),
        Some(point) if point > 0 && point <= digits as i32 => (point as usize, String::new()),
        Some(point) => (1, format!("e{}", point - 1)),
    };
    let (whole, fraction) = text.split_at(point);
    format!("{sign}{whole}{}{fraction}{power}", if fraction.is_empty() { "" } else { "." })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::numerics::Tolerance;
    use crate::numerics::kronrod::Integrator;
    use crate::numerics::rule::Rule;

    #[test]
    fn erfc_and_erfcx_match_mpfr() {
        for bits in [24, 53, 200, 700] {
            for x in [-30.0, -1.5, 0.0, 1e-9, 0.7, 2.1, 3.3, 6.2, 6.4, 11.8, 11.9, 25.0, 20000.0] {
                let x = Float::with_val(bits, x) * Float::with_val(bits, 1.001).sqrt();
                let fine = Float::with_val(2 * bits + 40, &x);
                let erfc = fine.clone().erfc();
                let miss = |found: Float, exact: &Float| (exact.clone() / found - 1u8).abs();
                assert!(miss(Real::erfc(x.clone()), &erfc) < 4.0 * x.epsilon(), "{x}");
                let erfcx = erfc * fine.square().exp();
                assert!(x < 0 || miss(x.clone().erfcx(), &erfcx) < 4.0 * x.epsilon(), "{x}");
            }
        }
    }

    #[test]
    fn the_integrator_reaches_two_hundred_digits() {
        let pi = Float::with_val(700, Constant::Pi);
        let rule = Rule::new(80, &pi);
        let f = |x: &Float| 4u8 / (x.clone().square() + 1u8);
        let ends = [pi.like(0.0), pi.like(1.0)];
        let found = Integrator::new(&rule, 50).integrate(f, &ends, Tolerance::absolute(1e-200));
        let found = found.unwrap();
        assert!(found.value.minus(&pi).abs() <= found.error && found.error <= 1e-200);
    }

    #[test]
    fn decimals_show_exactly_the_digits_asked_for() {
        let text =
            |value: f64, digits| decimal(&Float::with_val(53, value), digits, Round::Nearest);
        assert_eq!(text(-1.25, 5), "-1.2500");
        assert_eq!(text(0.000_125, 2), "0.00013");
        assert_eq!(text(1.26e-8, 2), "1.3e-8");
        assert_eq!(text(999.6, 3), "1.00e3");
        assert_eq!(text(122.1, 3), "122");
        assert_eq!(text(0.0, 3), "0");
        assert_eq!(text(f64::NEG_INFINITY, 3), "-inf");
    }
}
