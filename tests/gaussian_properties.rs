//! What must hold for Gaussian intervals at seeded points over the whole range.

use fcbelt::gaussian::{Builder, Construction, Density, Interval, Ordering};
use fcbelt::{Level, Limit, Status};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn measurement() -> impl Strategy<Value = f64> {
    let far = (-3.0..6.0, any::<bool>())
        .prop_map(|(power, up)| 10f64.powf(power) * if up { 1.0 } else { -1.0 });
    prop_oneof![5 => -6.0..12.0, 4 => far, 1 => prop::sample::select(vec![-1e6, 0.0, 1e6])]
}

fn level() -> impl Strategy<Value = Level> {
    let alpha = prop_oneof![0.01..0.45, (-9.0..-2.0).prop_map(|power| 10f64.powf(power))];
    alpha.prop_map(|alpha: f64| Level::new(1.0 - alpha).unwrap())
}

/// Stenson's density: with Convery's the accepted signals can have a gap.
fn settings() -> impl Strategy<Value = Builder> {
    let tiny = (-20.0..-1.0).prop_map(|power| 10f64.powf(power));
    let sigma_eps = prop_oneof![6 => 0.0..1.0, 2 => tiny, 1 => Just(0.0), 1 => Just(1.0)];
    let efficiency = prop_oneof![Just(0.004), 0.01..1.0, Just(1.0)];
    (sigma_eps, efficiency, level(), prop::sample::select(Ordering::ALL)).prop_map(
        |(s, efficiency, level, ordering)| {
            Construction::builder()
                .sigma_eps(s)
                .efficiency(efficiency)
                .level(level)
                .ordering(ordering)
        },
    )
}

fn solve(builder: Builder, x: f64) -> Interval {
    builder.build().unwrap().interval(x).unwrap()
}

fn in_order(low: Limit, high: Limit) -> bool {
    low.value - low.error <= high.value + high.error
}

/// ∫ f by Simpson's rule, halving until the rule agrees with itself.
fn simpson(f: &impl Fn(f64) -> f64, from: f64, to: f64, depth: u32) -> f64 {
    let rule = |a: f64, b: f64| (b - a) / 6.0 * (f(a) + 4.0 * f(0.5 * (a + b)) + f(b));
    let middle = 0.5 * (from + to);
    let halves = rule(from, middle) + rule(middle, to);
    if depth > 40 || depth > 5 && (halves - rule(from, to)).abs() < 1e-11 {
        return halves;
    }
    simpson(f, from, middle, depth + 1) + simpson(f, middle, to, depth + 1)
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1000,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_interval_is_well_formed(builder in settings(), x in measurement(), convery: bool) {
        let builder = if convery { builder.density(Density::Convery) } else { builder };
        let Interval { lower, upper, evaluations, .. } = solve(builder, x);
        prop_assert!(0.0 <= lower.value && lower.value < upper.value && evaluations < 500);
        prop_assert_eq!(upper.status == Status::Unbounded, upper.value.is_infinite());
        for limit in [lower, upper] {
            prop_assert!(0.0 <= limit.error && limit.error <= 1e-10 * limit.value.max(1.0));
        }
    }

    #[test]
    fn a_region_holds_the_level_and_has_equal_ranks_at_its_edges(builder in settings(), power in -2.0..5.0) {
        let (c, mu) = (builder.build().unwrap(), 10f64.powf(power));
        let region = c.region(mu).unwrap();
        let [x1, x2] = [region.x1, region.x2];
        // The density is negligible below −9, and below nine of its widths.
        let from = x1.value.max(-9.0).max(mu - 9.0 * (mu * c.sigma_eps()).hypot(1.0));
        let held = simpson(&|x| c.pdf(x, mu).unwrap(), from, x2.value, 0);
        prop_assert!((held - c.level().cl()).abs() < 1e-8, "{held}");
        if x1.value > -1e11 {
            // The ranks that each edge can have, given its error, must overlap.
            let ranks = |edge: Limit| [-1.0, 1.0].map(|k| c.rank(edge.value + k * edge.error, mu).unwrap());
            let ([left_low, left_high], [right_high, right_low]) = (ranks(x1), ranks(x2));
            let slack = 1.0 + 1e-12;
            prop_assert!(left_low <= right_high * slack && right_low <= left_high * slack);
        }
    }

    #[test]
    fn belt_and_interval_invert_each_other(builder in settings(), x in measurement()) {
        let (c, found) = (builder.build().unwrap(), solve(builder, x));
        for (limit, outwards) in [(found.lower, -1.0), (found.upper, 1.0)] {
            if limit.status == Status::Converged && limit.value < 9e5 {
                let step = (1e-5 * limit.value).min(0.01 * (found.upper.value - found.lower.value));
                let holds = |k: f64| {
                    let region = c.region(limit.value + k * outwards * step).unwrap();
                    region.x1.value <= x && x <= region.x2.value
                };
                prop_assert!(holds(-1.0) && !holds(1.0), "{limit:?}");
                let p = c.p_value(x, limit.value).unwrap().value;
                prop_assert!((p / c.level().alpha() - 1.0).abs() < 1e-5, "{p}");
            }
        }
    }

    #[test]
    fn limits_grow_with_x(builder in settings(), x in measurement(), step in -6.0..1.0) {
        let (low, high) = (solve(builder, x), solve(builder, (x + 10f64.powf(step)).min(1e6)));
        prop_assert!(in_order(low.lower, high.lower) && in_order(low.upper, high.upper));
    }

    #[test]
    fn intervals_nest_in_the_level(builder in settings(), x in measurement(), a in level(), b in level()) {
        let (low, high) = if a.cl() < b.cl() { (a, b) } else { (b, a) };
        let (inner, outer) = (solve(builder.level(low), x), solve(builder.level(high), x));
        prop_assert!(in_order(outer.lower, inner.lower) && in_order(inner.upper, outer.upper));
    }

    #[test]
    fn scaling_sigma_scales_the_limits(builder in settings(), x in measurement(), power in -250.0..250.0) {
        let sigma = 10f64.powf(power);
        let (unit, scaled) = (solve(builder, x), solve(builder.sigma(sigma), x * sigma));
        for (unit, scaled) in [(unit.lower, scaled.lower), (unit.upper, scaled.upper)] {
            prop_assert_eq!(unit.status, scaled.status);
            let apart = (unit.value - scaled.value / sigma).abs();
            prop_assert!(unit.value.is_infinite() || apart <= unit.error + scaled.error / sigma);
        }
    }

    #[test]
    fn a_vanishing_sigma_eps_is_continuous(builder in settings(), x in measurement(), power in -40.0..-7.0) {
        let s = 10f64.powf(power);
        let (plain, near) = (solve(builder.sigma_eps(0.0), x), solve(builder.sigma_eps(s), x));
        for (plain, near) in [(plain.lower, near.lower), (plain.upper, near.upper)] {
            // No scale that matters is further than 7s from 1.
            let allowed = 7.0 * s * plain.value.max(1.0) + plain.error + near.error;
            prop_assert!((plain.value - near.value).abs() <= allowed, "{plain:?} {near:?}");
        }
    }
}
