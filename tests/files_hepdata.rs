//! `fcbelt limits` on HEPData tables, and `--format hepdata`.
#![cfg(feature = "cli")]

mod common;

use common::{Run, fcbelt, piped};
use serde_json::{Value, json};

const FILES: [&str; 2] = ["tests/fixtures/two_variables.yaml", "tests/fixtures/two_variables.csv"];

#[track_caller]
fn column(run: &Run, key: &str) -> Value {
    run.json()["rows"].as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

fn one_bin(options: &str, bin: &str) -> Run {
    let file = format!("dependent_variables:\n- header: {{name: N}}\n  values:\n  - {bin}\n");
    piped(&format!("limits - --format json {options}"), file)
}

#[test]
fn yaml_and_csv_give_the_errors_worked_out_in_the_fixture() {
    for file in FILES {
        let run = fcbelt(&format!("limits {file} --scale-errors sys,lumi --format json"));
        assert_eq!(column(&run, "value"), json!([20.0, -50.0, null, 10.0]));
        assert_eq!(column(&run, "sigma"), json!([5.0, 13.0, null, 10.0]));
        assert_eq!(column(&run, "sigma_eps"), json!([0.1, 0.2, null, 0.3]));
        assert_eq!(column(&run, "PT [GEV] LOW"), json!([0, 10, 20, 50]));
        assert_eq!(run.json()["settings"]["units"], "PB");
        run.said(&[
            "sigma is 'stat', 'sys,bkg'",
            "sigma_eps is 'sys,lumi'",
            "asymmetric",
            "missing",
        ]);
    }
}

#[test]
fn errors_are_picked_by_label() {
    for file in FILES {
        let limits = |options| fcbelt(&format!("limits {file} --format json {options}"));
        limits("").said(&["--scale-errors 'sys,lumi'"]);
        let run = limits("--errors stat --variable SIG");
        assert_eq!(column(&run, "sigma"), json!([3.0, 5.0, null, 8.0]));
        run.said(&["not used: 'sys,bkg', 'sys,lumi'"]);
        limits("--errors sys").refused(&["no error 'sys'", "'stat', 'sys,bkg', 'sys,lumi'"]);
        limits("--errors stat --scale-errors stat").refused(&["in both"]);
        limits("--variable 1").refused(&["no errors", "2  SIG [PB]; CHANNEL: e+,e-"]);
    }
}

#[test]
fn several_variables_with_errors_are_listed() {
    let block = |cut, value| format!("#: CUT;{cut}\nM;N;error +;error -\n1;{value};0,5;-0,5\n\n");
    let table = |value| {
        format!(
            "---\ndependent_variables: [{{header: {{name: N}}, values: [{{value: {value}, errors: [{{symerror: 1}}]}}]}}]\n"
        )
    };
    piped("limits -", block("loose", 3) + &block("tight", 2))
        .refused(&["1  N; CUT: loose", "2  N; CUT: tight"]);
    for file in [block("loose", 3) + &block("tight", 2), table(3) + &table(2)] {
        piped("limits - --variable N", &file).refused(&["by number"]);
        assert_eq!(
            column(&piped("limits - --variable 2 --format json", &file), "value"),
            json!([2.0])
        );
    }
}

#[test]
fn unlabelled_errors_all_count() {
    let run = one_bin("", "{value: 1, errors: [{symerror: 3}, {symerror: 4}]}");
    assert_eq!(column(&run, "sigma"), json!([5.0]));
    run.said(&["'error', 'error_2'"]);
}

#[test]
fn only_a_relative_scale_error_suits_a_value_of_zero() {
    let bin =
        |scale| format!("{{value: 0, errors: [{{symerror: 1}}, {{symerror: {scale}, label: s}}]}}");
    assert_eq!(column(&one_bin("--scale-errors s", &bin("5%")), "sigma_eps"), json!([0.05]));
    let run = one_bin("--scale-errors s", &bin("0.1"));
    assert_eq!(column(&run, "upper"), json!([null]));
    run.said(&["line 4", "cannot be made relative"]);
}

#[test]
fn bad_yaml_is_refused_with_its_line() {
    one_bin("", "{value: '<3', errors: [{symerror: 1}]}").refused(&["line 4", "'<3'"]);
    one_bin("", "{value: 3, errors: [{symerror: 1}, {symerorr: 1}]}")
        .refused(&["line 4", "symerorr"]);
    one_bin("", "{value: 3, errors: [{symerror: 0}]}").refused(&["line 4", "sigma > 0"]);
    one_bin("", "{value: 3}\nindependent_variables: []").refused(&["no variable has errors"]);
    let uneven = "{value: 3, errors: [{symerror: 1}]}\nindependent_variables: [{header: {name: M}, values: []}]";
    one_bin("", uneven).refused(&["'M' has 0 values", "'N' has 1"]);
}

#[test]
fn nesting_and_aliases_have_limits() {
    let bin = "{value: 3, errors: &e [{symerror: 1}]}";
    assert_eq!(
        column(&one_bin("", &format!("{bin}\n  - {{value: 4, errors: *e}}")), "sigma"),
        json!([1.0, 1.0])
    );
    let deep = format!("{bin}\nextra: {}{}", "[".repeat(100_000), "]".repeat(100_000));
    one_bin("", &deep).refused(&["32 levels"]);
    let level = |i: usize| format!("a{i}: &a{i} [{}]\n", format!("*a{},", i - 1).repeat(9));
    let laughs: String = (1..20).map(level).collect();
    one_bin("", &format!("{bin}\na0: &a0 [x]\n{laughs}")).refused(&["aliases"]);
    let wide =
        format!("{{value: &v {}}}{}", "1".repeat(1 << 20), "\n  - {value: *v}".repeat(50_000));
    one_bin("", &wide).refused(&["64 MiB"]);
}

#[test]
fn written_tables_read_back_to_the_same_limits() {
    let line = format!("limits {} --scale-errors sys,lumi --format", FILES[0]);
    let yaml = fcbelt(&format!("{line} hepdata")).stdout;
    assert!(
        yaml.contains("{low: 50.0, high: .inf}")
            && yaml.contains("\"Upper limit on SIG\", units: \"PB\"")
    );
    let again = piped("limits - --scale-errors sigma_eps --format json", &yaml);
    let upper = column(&fcbelt(&format!("{line} json")), "upper");
    assert_eq!(column(&again, "upper"), upper);
    assert!(yaml.ends_with(&format!("  - {{value: \"-\"}}\n  - {{value: {}}}\n", upper[3])));

    let yaml = piped("limits - --format hepdata", "cut,value,sigma\n0-10,1e-8,1e-8\n").stdout;
    assert!(yaml.contains("{low: 0.0, high: 10.0}") && yaml.contains("value: 1.0e-8,"), "{yaml}");
}

#[test]
fn a_code_point_that_yaml_forbids_is_escaped() {
    let yaml = piped("limits - --format hepdata", "p\u{ffff}t,value,sigma\n1,2,1\n").stdout;
    assert_eq!(piped("limits - --format json", yaml).rows()[0]["p\u{ffff}t"], 1);
}
