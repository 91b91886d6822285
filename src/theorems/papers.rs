//! The trees and classes of the papers' own examples, from `tests/cases`.

use serde_json::Value;

use super::{Explored, load, narrower, term};
use crate::load::Theory;
use crate::program::{Class, Classes};
use crate::render::json::Json;
use crate::term::{Substitution, Term, Var, canonical};

pub fn file(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/cases/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn cases(group: &str) -> Vec<(Theory, Value)> {
    let cases = file(group)
        .lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect::<Vec<Value>>();
    assert!(!cases.is_empty());
    cases
        .into_iter()
        .map(|case| {
            (
                load(&file(&format!(
                    "programs/{}",
                    case["file"].as_str().unwrap()
                ))),
                case,
            )
        })
        .collect()
}

/// A text for each node under `parent`, in preorder, that is the same for all renamings.
fn outline(theory: &Theory, goal: &Term, nodes: &[Value], parent: &Value) -> Vec<String> {
    let read = |text: &Value| term(theory, text.as_str().unwrap());
    let apply = |bindings: &Value, to: &Term| {
        let bindings = bindings
            .as_object()
            .into_iter()
            .flatten()
            .map(|(name, text)| (Var::named(name.as_str()), read(text)));
        bindings.collect::<Substitution>().apply(to)
    };
    let mut lines = Vec::new();
    for node in nodes.iter().filter(|node| node["parent"] == parent["id"]) {
        let (before, step) = (
            if parent.is_null() {
                goal.clone()
            } else {
                read(&parent["term"])
            },
            &node["step"],
        );
        let parts = [
            apply(&step["substitution"], &before),
            read(&node["term"]),
            apply(&node["answer"], goal),
        ];
        let early = canonical(&apply(&step["anticipated"], &before));
        lines.push(format!(
            "{} {} {} {early:?} {:?}",
            node["depth"],
            node["status"],
            step["redexes"],
            canonical(&Term::tuple(parts))
        ));
        lines.extend(outline(theory, goal, nodes, node));
    }
    lines
}

fn trees_are_as_expected(group: &str) {
    for (theory, case) in cases(group) {
        let goal = term(&theory, case["goal"].as_str().unwrap());
        let pairs = case["settings"].as_object().unwrap().iter();
        let words: String = pairs
            .map(|(name, value)| format!("{name} {} ", value.as_str().unwrap().replace(' ', "")))
            .collect();
        let mut explored = Explored::new(
            narrower(&theory, &goal, &words).unwrap(),
            case["depth"].as_u64().unwrap() as usize,
            usize::MAX,
        );
        let mut text = String::new();
        Json::new(&theory.notation).tree(&mut explored.tree, &explored.nodes, |row| text += &row);
        let lines = |tree: &Value| {
            outline(
                &theory,
                &goal,
                tree["nodes"].as_array().unwrap(),
                &Value::Null,
            )
        };
        assert_eq!(
            lines(&serde_json::from_str(&text).unwrap()),
            lines(&case["tree"]),
            "{} {} {words}",
            case["file"],
            case["goal"]
        );
    }
}

#[test]
fn lazy_uniform_and_needed_trees() {
    trees_are_as_expected("core.jsonl");
}

#[test]
fn parallel_residuation_sharing_and_babel_trees() {
    trees_are_as_expected("course.jsonl");
}

#[test]
fn classes() {
    for (theory, case) in cases("classes.jsonl") {
        let classes = Classes::of((*theory.program).clone());
        for class in Class::ALL {
            assert_eq!(
                case["classes"][class.name()],
                classes.holds(class),
                "{} {}",
                case["file"],
                class.name()
            );
        }
    }
}
