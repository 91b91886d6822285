//! The machine on rewriting and on search, each at two sizes.

mod common;

use common::{measure, project};

/// A name, two goals, and how many times the work of the first the second is.
const WORKLOADS: [(&str, [&str; 2], f64); 5] = [
    (
        "tail calls",
        ["count(s^23(0), 0)", "count(s^26(0), 0)"],
        8.0,
    ),
    (
        "naive reverse",
        ["reversal(s^3162(0))", "reversal(s^10000(0))"],
        10.0,
    ),
    (
        "guarded sort",
        ["sorting(s^696(0))", "sorting(s^1500(0))"],
        10.0,
    ),
    ("choices", ["code(s^6(0))", "code(s^7(0))"], 10.0),
    (
        "narrowing",
        ["last(down(s^200000(0)))", "last(down(s^2000000(0)))"],
        10.0,
    ),
];

fn main() {
    let program = project("benches/workloads.flp");
    for (name, goals, work) in WORKLOADS {
        let [small, large] =
            goals.map(|goal| measure(5, &["solve", &program, goal, "--engine", "machine"]));
        println!(
            "{name:<14} {small} {large}   {work:.0} times the work, {:.1} times the time",
            large.seconds / small.seconds
        );
    }
    for search in ["fair", "dfs"] {
        let run = measure(
            5,
            &[
                "solve",
                &project("examples/queens.flp"),
                "queens(10)",
                "--answers",
                "all",
                "--search",
                search,
            ],
        );
        println!("ten queens, {search:<4} {run}");
    }
}
