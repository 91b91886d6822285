//! Start-up time, and what a node of a narrowing tree costs.

mod common;

use common::{measure, project};

/// The seconds to unfold so many nodes breadth first, through the library, with nothing written.
fn unfold(file: &str, goal: &str, most: usize) -> f64 {
    let mut tree = narrows::Program::load(file)
        .and_then(|program| program.explore(goal))
        .expect("the example loads");
    let (start, mut nodes, mut next) = (std::time::Instant::now(), vec![tree.root()], 0);
    while nodes.len() < most {
        nodes.extend(tree.children(nodes[next]));
        next += 1;
    }
    start.elapsed().as_secs_f64()
}

/// Goals whose work is in proportion to a size, each as a file and the arguments after it.
fn growing(size: usize) -> Vec<(&'static str, String, Vec<String>)> {
    let each = |item: &dyn Fn(usize) -> String, between: &str| {
        (0..size).map(item).collect::<Vec<_>>().join(between)
    };
    let words = |line: &str| line.split(' ').map(str::to_owned).collect::<Vec<_>>();
    let list = format!("list -> [{}]\nlen([]) -> 0\n", each(&|_| "a".into(), ", "));
    let peano = format!("{list}len([_ | Xs]) -> s(len(Xs))\n");
    let integer = format!("set numerals integer\n{list}len([_ | Xs]) -> 1 + len(Xs)\n");
    let constants = each(&|number| format!("c{number}"), ", ");
    let variables = each(&|number| format!("X{number}"), ", ");
    let tuple = format!("f(({constants})) -> yes\ng -> f(({constants}))\n");
    let facts = each(&|number| format!("fact(c{number}) -> true"), "\n");
    vec![
        (
            "len(list), in Peano's numerals",
            peano.clone(),
            words("solve len(list) --engine stepper"),
        ),
        (
            "len(list) == N",
            peano,
            words("solve len(list)==N --engine stepper"),
        ),
        (
            "len(list), in integers, shared",
            integer,
            words("solve len(list) --engine stepper --sharing on"),
        ),
        (
            "a wide tuple pattern",
            tuple,
            words("solve g --engine stepper"),
        ),
        (
            "many variables, on the machine",
            format!("f(({variables})) -> [{variables}]\ng -> f(({constants}))\n"),
            words("solve g --engine machine"),
        ),
        (
            "parallel, on facts",
            facts,
            words("solve fact(X) --strategy parallel --answers all"),
        ),
    ]
}

fn linear_growth() {
    let file = tempfile::Builder::new()
        .suffix(".flp")
        .tempfile()
        .expect("there is room for a file");
    let path = file.path().to_str().expect("its name is text");
    for size in [10_000, 100_000] {
        for (name, program, words) in growing(size) {
            std::fs::write(path, program).expect("the file is ours");
            let mut arguments: Vec<&str> = words.iter().map(String::as_str).collect();
            arguments.insert(1, path);
            println!("{size:>7} {name:<31}{}", measure(3, &arguments));
        }
    }
}

fn main() {
    linear_growth();
    let (leq, goal) = (project("examples/leq.flp"), "X + Y + Z <= U + V + W");
    let first = measure(21, &["solve", &leq, "X <= X + X", "--answers", "1"]);
    println!(
        "start to first answer          {:8.1} ms",
        first.seconds * 1000.0
    );
    for nodes in [50_000, 500_000] {
        let mut times = [(); 3].map(|()| unfold(&leq, goal, nodes as usize));
        times.sort_by(f64::total_cmp);
        println!(
            "{nodes:>7} nodes, only unfolded   {:8.3} s {:21.0} nodes/s",
            times[1],
            f64::from(nodes) / times[1]
        );

        let run = measure(
            3,
            &[
                "tree",
                &leq,
                goal,
                "--depth",
                "1000",
                "--nodes",
                &nodes.to_string(),
                "--format",
                "json",
            ],
        );
        let (rate, size) = (f64::from(nodes) / run.seconds, run.bytes / f64::from(nodes));
        println!(
            "{nodes:>7} nodes, written as JSON {run} {rate:9.0} nodes/s {size:5.0} bytes/node"
        );
    }
    for steps in ["500000", "5000000"] {
        let run = measure(
            3,
            &[
                "solve",
                &project("examples/coin.flp"),
                "half(loop) == s(0)",
                "--depth",
                steps,
            ],
        );
        println!("{steps:>7} steps of a loop        {run}");
    }
}
