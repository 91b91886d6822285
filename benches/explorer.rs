//! Start-up time, and what a node of a narrowing tree costs.

mod common;

use common::{measure, project};

fn main() {
    let (leq, goal) = (project("examples/leq.flp"), "X + Y + Z <= U + V + W");
    let first = measure(21, &["solve", &leq, "X <= X + X", "--answers", "1"]);
    println!("start to first answer          {:8.1} ms", first.seconds * 1000.0);
    for nodes in [50_000, 500_000] {
        let run =
            measure(3, &["tree", &leq, goal, "--depth", "1000", "--nodes", &nodes.to_string(), "--format", "json"]);
        let (rate, size) = (f64::from(nodes) / run.seconds, run.bytes / f64::from(nodes));
        println!("{nodes:>7} nodes, written as JSON {run} {rate:9.0} nodes/s {size:5.0} bytes/node");
    }
    for steps in ["500000", "5000000"] {
        let run = measure(3, &["solve", &project("examples/coin.flp"), "half(loop) == s(0)", "--depth", steps]);
        println!("{steps:>7} steps of a loop        {run}");
    }
}
