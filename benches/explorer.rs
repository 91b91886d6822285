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

fn main() {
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
