//! Arbitrary precision and proofs, against the oracle and closed forms.
#![cfg(feature = "mp")]

use fcbelt::gaussian::{Density, Precise, PreciseBuilder};
use rayon::prelude::*;
use rug::Float;

fn reference() -> Vec<(PreciseBuilder, Vec<&'static str>)> {
    let settings = |row: Vec<&'static str>| {
        let builder = Precise::builder().sigma_eps(row[1]).level(row[2]).efficiency(row[5]);
        (builder.ordering(row[3].parse().unwrap()).density(row[4].parse().unwrap()), row)
    };
    let lines = include_str!("../validation/gaussian_reference.csv").lines().skip(1);
    lines.map(|line| settings(line.split(',').collect())).collect()
}

fn number(text: &str) -> Float {
    Float::with_val(800, Float::parse(text).unwrap())
}

#[test]
fn thirty_digits_are_the_oracles() {
    reference().into_par_iter().for_each(|(builder, row)| {
        let found = builder.digits(30).build().unwrap().interval(row[0]).unwrap();
        assert_eq!(
            found.digits.each_ref().map(|end| number(end)),
            [number(row[6]), number(row[7])],
            "{row:?}"
        );
        assert_eq!(found.rounded.upper.value, row[7].parse::<f64>().unwrap());
    });
}

#[test]
fn enclosures_hold_the_oracles_limits_and_are_narrow() {
    reference().into_par_iter().filter(|(_, row)| row[3] != "mle").for_each(|(builder, row)| {
        let found = builder.build().unwrap().certify(row[0]).unwrap();
        assert_eq!(found.upper.is_none(), row[7] == "inf");
        for (ends, exact) in [(Some(found.lower), row[6]), (found.upper, row[7])] {
            let Some([low, high]) = ends.map(|ends| ends.map(|end| number(&end))) else { continue };
            assert!(low <= number(exact) && number(exact) <= high, "{row:?}");
            assert!(high - low < 1e-20 * number(exact).to_f64().max(1.0), "{row:?}");
        }
    });
}

/// At two sigma, U = [x + 2√(1 + s²(x² − 4))]/(1 − 4s²). With the decimals 3 and 0.3 that is
/// (3 + 2√1.45)/0.64; the double nearest to 0.3 would change the seventeenth digit.
#[test]
fn two_hundred_digits_match_a_closed_form() {
    let builder = Precise::builder().sigma_eps("0.3").level("2sigma").density(Density::Convery);
    let found = builder.digits(200).build().unwrap().interval("3").unwrap();
    let exact = (number("1.45").sqrt() * 2u8 + 3u8) / number("0.64");
    assert_eq!(found.digits[1].len(), 201);
    assert!((number(&found.digits[1]) - exact).abs() <= number("5e-200"));
}

#[test]
fn a_region_inverts_the_oracles_limits() {
    let precise = Precise::builder().sigma_eps("0.3").digits(25).build().unwrap();
    let three = "3.000000000000000000000000";
    assert_eq!(precise.region("6.67945630300995115378404752969").unwrap().digits[0], three);
    assert_eq!(precise.region("1.28134149763934555923624359431").unwrap().digits[1], three);
    assert_eq!(precise.region("0").unwrap().digits[0], "-inf");
}

#[test]
fn bad_settings_are_refused() {
    let good = Precise::builder();
    for bad in [good.clone().digits(0), good.clone().digits(201), good.clone().sigma_eps("a third")]
    {
        assert!(bad.build().is_err());
    }
    let mle = good.ordering(fcbelt::gaussian::Ordering::Mle).build().unwrap();
    assert!(mle.certify("3").unwrap_err().to_string().contains("not for mle"));
    assert!(mle.interval("nan").is_err());
}
