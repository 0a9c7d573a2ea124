//! `fcbelt counts` and `fcbelt sensitivity`.
#![cfg(feature = "cli")]

mod common;

use common::fcbelt;

fn near(value: &serde_json::Value, expected: f64, tolerance: f64) -> bool {
    (value.as_f64().unwrap() - expected).abs() < tolerance
}

#[test]
fn options_reach_the_construction() {
    let json = fcbelt("counts 6 --background 2 --sigma-eps 20% --sigma-b 0.5 --format json").json();
    let row = &json["rows"][0];
    assert!(near(&row["lower"], 1.034637, 1e-6) && near(&row["upper"], 10.107362, 1e-6));
    assert_eq!((&row["n"], &row["upper_status"]), (&6.into(), &"converged".into()));

    let line = "counts 15 --background 10 --sigma-eps 0.2 --cl 95% --method profile --format json";
    assert!(near(&fcbelt(line).json()["rows"][0]["upper"], 15.637889, 1e-6));
}

#[test]
fn lists_give_one_row_for_each_pair() {
    let run = fcbelt("counts 0:2:1 --background 0,3 --monotone --format csv");
    let lines: Vec<_> = run.ok().lines().collect();
    assert!(lines[0].starts_with("n,background,lower,upper,"));
    assert_eq!(lines.len(), 7);
    let cells: Vec<f64> = lines[2].split(',').take(4).map(|cell| cell.parse().unwrap()).collect();
    assert_eq!(cells[..3], [0.0, 3.0, 0.0]);
    assert!((cells[3] - 1.08).abs() < 0.005);
}

#[test]
fn notes_appear_only_where_they_apply() {
    fcbelt("counts 0 --background 3").said(&["1.07827", "--monotone", "sensitivity"]);
    fcbelt("counts 0 --background 3 --sigma-eps 0.4").said(&["tightened", "0.953027"]);
    fcbelt("counts 0 --background 6.25 --cl 0.99").said(&["gaps"]);
    fcbelt("counts 0 --method profile").said(&["covers too little"]);
    fcbelt("counts 9 --method profile --sigma-eps 0.7").said(&["no upper limit"]);
    assert!(!fcbelt("counts 0 --background 3 --monotone").stderr.contains("--monotone"));
    assert_eq!(fcbelt("counts 10 --background 3 --sigma-eps 0.1").stderr, "");
}

#[test]
fn bad_input_is_refused() {
    for n in ["2.5", "-1", "0:2:0.5", "1000001"] {
        fcbelt(&format!("counts {n}")).refused(&["whole number"]);
    }
    fcbelt("counts 3 --background -1").refused(&["background"]);
    fcbelt("counts 3 --sigma-b 1 --monotone").refused(&["monotone", "no uncertainties"]);
    fcbelt("counts 3 --method bayes").refused(&["unified", "profile"]);
    for option in ["--sigma-b 1", "--monotone", "--method profile"] {
        fcbelt(&format!("sensitivity {option}")).refused(&["--background"]);
        fcbelt(&format!("sensitivity --sigma 2 {option}")).refused(&["--sigma"]);
    }
    fcbelt("sensitivity --background 3 --ordering mle").refused(&["--ordering"]);
    assert_eq!(fcbelt("counts 3 --tol 1e-18").code, 3);
}

#[test]
fn sensitivity_serves_counts_and_measurements() {
    let counted = fcbelt("sensitivity --background 0,3 --monotone --format json").json();
    assert!(near(&counted["rows"][1]["mean"], 4.42, 0.005));
    let measured = fcbelt("sensitivity --sigma 10 --format json").json();
    assert!(near(&measured["rows"][0]["median"], 16.448536, 1e-6));
    assert!(near(&measured["rows"][0]["plus_2sigma"], 36.448536, 1e-6));
}
