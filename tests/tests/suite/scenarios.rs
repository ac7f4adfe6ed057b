//! Every scenario, through both APIs.

use std::fs;

use vidarb::Arbiter;
use vidarb_replay::Machine;
use vidarb_tests::c_abi::CArbiter;
use vidarb_tests::{files, play, project};

fn all_hold<M: Machine + Default>() {
    for path in files("tests/scenarios", "scn") {
        let outcome = play(M::default(), &fs::read(&path).unwrap());
        assert_eq!(outcome.err(), None, "{}", path.display());
    }
}

cases! {
    every_scenario_holds_through_the_rust_api: all_hold::<Arbiter>();
    every_scenario_holds_through_the_c_abi: all_hold::<CArbiter>();
}

/// A paragraph covers a rule if it has the comment `# E1:` and an expectation.
/// The D rules bind the d3d9.dll layer and not the arbiter, so no scenario can show them.
#[test]
fn every_rule_is_covered_by_a_scenario() {
    let manual = fs::read_to_string(project("docs/rules.md")).unwrap();
    let labels = manual.lines().filter_map(|row| row.strip_prefix("| ")?.split(" | ").next());
    let rules: Vec<_> = labels
        .filter(|it| matches!(it.as_bytes(), [b'A'..=b'C' | b'E'..=b'Z', b'1'..=b'9']))
        .collect();
    assert_eq!(rules.len(), 35);

    let texts = files("tests/scenarios", "scn").into_iter().map(fs::read_to_string);
    let text = texts.map(Result::unwrap).collect::<Vec<_>>().join("\n\n");
    for rule in rules {
        let covers = |it: &str| it.contains(&format!("# {rule}: ")) && it.contains("=>");
        assert!(text.split("\n\n").any(covers), "no scenario covers {rule}");
    }
}
