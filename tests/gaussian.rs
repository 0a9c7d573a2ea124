//! Gaussian intervals against the oracle, a published table and closed forms.

use fcbelt::gaussian::{Builder, Construction, Density, Lookup, Ordering};
use fcbelt::{Error, Level, Status};

fn rows(text: &str) -> impl Iterator<Item = Vec<&str>> {
    text.lines().filter(|line| !line.starts_with('#')).skip(1).map(|line| line.split(',').collect())
}

fn number(text: &str) -> f64 {
    text.parse().unwrap()
}

fn with(sigma_eps: f64) -> Builder {
    Construction::builder().sigma_eps(sigma_eps)
}

#[test]
fn the_oracle_agrees_within_the_reported_error_at_every_tolerance() {
    let mut count = 0;
    for row in rows(include_str!("../validation/gaussian_reference.csv")) {
        let builder =
            with(number(row[1])).level(row[2].parse().unwrap()).efficiency(number(row[5]));
        let builder = builder.ordering(row[3].parse().unwrap()).density(row[4].parse().unwrap());
        for tolerance in [0.1, 1e-3, 1e-6, 1e-10] {
            let found =
                builder.tolerance(tolerance).build().unwrap().interval(number(row[0])).unwrap();
            for (limit, exact) in [(found.lower, number(row[6])), (found.upper, number(row[7]))] {
                assert!(
                    limit.value == exact || (limit.value - exact).abs() <= limit.error,
                    "{row:?}"
                );
                assert!(limit.error <= tolerance * limit.value.max(1.0), "{row:?}: {limit:?}");
                assert_eq!(limit.status == Status::Boundary, exact == 0.0, "{row:?}");
                assert_eq!(limit.status == Status::Unbounded, exact.is_infinite(), "{row:?}");
            }
        }
        count += 1;
    }
    assert_eq!(count, 58);
}

#[test]
fn table_x_comes_out_to_the_printed_digit() {
    let mut count = 0;
    for row in rows(include_str!("../validation/published/fc-gaussian.csv")) {
        let found =
            with(0.0).level(row[0].parse().unwrap()).build().unwrap().interval(number(row[1]));
        let found = found.unwrap();
        assert_eq!(
            [found.lower, found.upper].map(|end| format!("{:.2}", end.value)),
            row[2..],
            "{row:?}"
        );
        count += 1;
    }
    assert_eq!(count, 248);
}

#[test]
fn convery_with_peak_has_a_closed_form() {
    for (x, s, z) in [(0.0, 0.3, 1.0), (3.0, 0.3, 2.0), (1e6, 0.19, 5.0), (40.0, 0.9, 1.0_f64)] {
        let builder = with(s).density(Density::Convery).level(Level::from_sigma(z).unwrap());
        let upper = builder.build().unwrap().interval(x).unwrap().upper;
        let exact = (x + z * (1.0 + s * s * (x * x - z * z)).sqrt()) / (1.0 - z * z * s * s);
        assert!((upper.value - exact).abs() <= upper.error, "{x} {s}: {upper:?} for {exact}");
    }
}

#[test]
fn the_lower_limit_leaves_zero_at_the_one_sided_quantile() {
    for &ordering in Ordering::ALL {
        let lower = |x| with(0.3).ordering(ordering).build().unwrap().interval(x).unwrap().lower;
        let threshold = 1.281_551_565_544_600_4;
        assert_eq!(lower(threshold - 1e-12).status, Status::Boundary);
        assert!((1e-10..2e-9).contains(&lower(threshold + 1e-9).value));
    }
}

#[test]
fn what_is_out_of_range_is_refused_by_name() {
    let name = |error| match error {
        Error::OutOfRange { name, .. } => name,
        other => panic!("{other}"),
    };
    let good = with(0.1).build().unwrap();
    for bad in [f64::NAN, f64::INFINITY, -2e6] {
        assert_eq!(name(with(bad).build().unwrap_err()), "sigma_eps");
        assert_eq!(name(with(0.1).sigma(bad).build().unwrap_err()), "sigma");
        assert_eq!(name(with(0.1).efficiency(bad).build().unwrap_err()), "efficiency");
        assert_eq!(name(with(0.1).tolerance(bad).build().unwrap_err()), "tolerance");
        assert_eq!(name(Level::new(bad).unwrap_err()), "cl");
        assert_eq!(name(good.interval(bad).unwrap_err()), "x/sigma");
        assert_eq!(name(good.region(bad).unwrap_err()), "mu/sigma");
        assert_eq!(name(Lookup::new(&good, bad..=0.0).unwrap_err()), "x/sigma");
        assert_eq!(
            name(Lookup::new(&good, 0.0..=1.0).unwrap().interval(bad).unwrap_err()),
            "x/sigma"
        );
    }
    assert!(Lookup::new(&good, 1.0..=0.0).is_err());
}

#[test]
fn an_accuracy_out_of_reach_is_an_error() {
    let too_tight = with(0.3).tolerance(1e-17).build().unwrap().interval(3.0);
    let overflowing = with(0.0).sigma(1.5e308).build().unwrap().interval(0.0);
    assert!(matches!([too_tight, overflowing], [Err(Error::Accuracy(_)), Err(Error::Accuracy(_))]));
}

#[test]
fn a_lookup_keeps_its_promise() {
    let level = |text: &str| text.parse::<Level>().unwrap();
    for (builder, from, to) in [
        (with(0.0), -5.0, 10.0),
        (with(0.3).sigma(2e-8), -1e-7, 9e-7),
        (with(0.3).ordering(Ordering::Mle).level(level("1sigma")), -3.0, 4.0),
        (with(0.2).ordering(Ordering::Normalized).efficiency(1.0), -1e6, 1e6),
        // The upper limit becomes unbounded inside this range.
        (with(0.9), -8.0, 5.0),
        (with(0.1).level(level("5sigma")), 2.0, 2.0),
    ] {
        let construction = builder.build().unwrap();
        let (lookup, mut solved) = (Lookup::new(&construction, from..=to).unwrap(), 0);
        // Denser towards the middle, where the kinks are.
        let xs = (-1000..=1000)
            .map(|i| 0.5 * (from + to) + 0.5 * (to - from) * (f64::from(i) / 1000.0).powi(3));
        for x in xs.map(|x: f64| x.clamp(from, to)) {
            let (found, exact) = (lookup.interval(x).unwrap(), construction.interval(x).unwrap());
            solved += usize::from(found.evaluations > 0);
            for (found, exact) in [(found.lower, exact.lower), (found.upper, exact.upper)] {
                assert_eq!(found.status, exact.status, "{builder:?} at {x}");
                assert!(
                    found.value == exact.value || (found.value - exact.value).abs() <= found.error,
                    "{builder:?} at {x}"
                );
                assert!(found.error <= 1.000_001e-9 * exact.value.max(construction.sigma()));
            }
        }
        assert!(solved < 10 || from == to, "{builder:?} solved {solved} exactly");
    }
}
