//! Reading and printing: a large ARI file, and inputs whose time must grow as their size does.

mod common;

use common::measure;

/// A number as a pattern that no other number's overlaps.
fn pattern(number: usize) -> String {
    (0..13).fold("x".to_owned(), |inner, bit| {
        format!("({} {inner})", ["zero", "one"][number >> bit & 1])
    })
}

fn generated(rules: usize) -> String {
    let operations = rules / 50;
    let mut text = "(format TRS)\n(fun zero 1)\n(fun one 1)\n(fun node 2)\n".to_owned();
    text.extend((0..operations).map(|number| format!("(fun operation{number} 2)\n")));
    for number in 0..rules {
        let call = |inner: String, step: usize| {
            format!(
                "(node (operation{} x y) {inner})",
                (number + step) % operations
            )
        };
        text += &format!(
            "(rule (operation{} {} y) {})\n",
            number % operations,
            pattern(number),
            (0..29).fold("y".to_owned(), call)
        );
    }
    text
}

/// Polymorphic operations of two rules each. Each calls the one before it, and every other one has a signature.
fn typed(rules: usize) -> String {
    let mut text = "data tree(A) = leaf | node(tree(A), A, tree(A))\nf0(T, Xs) -> Xs\n".to_owned();
    for number in 1..=rules / 2 {
        let (own, before) = (format!("f{number}"), format!("f{}", number - 1));
        if number % 2 == 0 {
            text += &format!("{own} :: tree(A), list(A) -> list(A)\n");
        }
        text += &format!("{own}(leaf, Xs) -> Xs\n");
        text += &format!("{own}(node(L, X, R), Xs) -> {own}(L, [X | {before}(R, Xs)])\n");
    }
    text
}

/// The texts for the numbers below `size`, with a separator between them.
fn each(size: usize, separator: &str, text: impl Fn(usize) -> String) -> String {
    (0..size).map(text).collect::<Vec<_>>().join(separator)
}

struct Workload {
    about: &'static str,
    file: &'static str,
    text: String,
    goal: String,
}

/// Where the goal is `ok`, the time is that of loading alone.
fn workloads(size: usize) -> [Workload; 8] {
    let loading = |about, file, text: String| Workload {
        about,
        file,
        text,
        goal: "ok".to_owned(),
    };
    let variables = each(size, ", ", |number| format!("X{number}"));
    let in_curry = variables.to_lowercase();
    let constructors = each(size, " | ", |number| format!("C{number}"));
    let by_constructor = each(size, "\n", |number| format!("  C{number} -> {number}"));
    let by_integer = each(size, "\n", |number| format!("  {number} -> {number}"));
    let numbers = format!("take(s^{size}(0), from(0))");
    [
        loading(
            "variables in a pattern",
            "p.flp",
            format!("ok -> true\nf({variables}) -> c({variables})\n"),
        ),
        loading(
            "parts of a tuple pattern",
            "p.flp",
            format!("ok -> true\nf(({variables})) -> X0\n"),
        ),
        loading(
            "parts of one in Curry",
            "p.curry",
            format!("ok = True\nf ({in_curry}) = x0\n"),
        ),
        loading(
            "parts of a local one",
            "p.curry",
            format!("ok = True\nf p = [{in_curry}] where ({in_curry}) = p\n"),
        ),
        loading(
            "constructors in a case",
            "p.curry",
            format!("data T = {constructors}\nok = True\nf x = case x of\n{by_constructor}\n"),
        ),
        loading(
            "integers in a case",
            "p.curry",
            format!("ok = True\nf x = case x of\n{by_integer}\n  _ -> 0\n"),
        ),
        Workload {
            about: "powers printed",
            file: "p.flp",
            text: "import list\n".to_owned(),
            goal: numbers.clone(),
        },
        Workload {
            about: "Peano numerals printed",
            file: "p.flp",
            text: "import list\nset numerals peano\n".to_owned(),
            goal: numbers,
        },
    ]
}

fn main() {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let write = |name: &str, text: &str| {
        let path = folder.path().join(name);
        std::fs::write(&path, text).expect("the file is written");
        path.to_string_lossy().into_owned()
    };
    for rules in [500, 5000] {
        let text = generated(rules);
        let run = measure(5, &["check", &write("large.ari", &text)]);
        let megabytes = text.len() as f64 / 1e6;
        println!("{rules:>6} rules, {megabytes:.1} MB, loaded and checked {run}");
    }
    for rules in [1000, 10_000] {
        let run = measure(5, &["solve", &write("typed.flp", &typed(rules)), "leaf"]);
        println!("{rules:>6} typed rules, loaded and their types checked {run}");
    }
    for size in [10_000, 100_000] {
        for Workload {
            about,
            file,
            text,
            goal,
        } in workloads(size)
        {
            let run = measure(3, &["solve", &write(file, &text), &goal]);
            println!("{size:>6} {about:<33} {run}");
        }
    }
}
