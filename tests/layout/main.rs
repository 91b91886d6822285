//! The source keeps to the layout that `docs/development.md` draws.

mod graph;
mod modules;

use std::collections::BTreeSet;
use std::path::Path;

use graph::Graph;
use modules::{Module, Modules, Target};

/// Floors from the ground up. A module may use those on its own floor and below.
type Floors = &'static [&'static [&'static str]];

const BASE: Floors = &[
    &["host", "spelling"],
    &["limits"],
    &["settings"],
    &["term"],
    &["types"],
    &["program"],
];
const THEORY: Floors = &[
    &["strategy"],
    &["analysis", "explore"],
    &["transform", "specialize"],
];
/// The machine shares no code with the stepper, so each tests the other.
const MACHINE: Floors = &[&["machine"]];
const LANGUAGE: Floors = &[&["source", "print"], &["format", "curry"], &["load"]];
const TOP: Floors = &[
    &["render"],
    &["session"],
    &["classroom", "explorer"],
    &["command"],
    &["screen"],
    &["repl", "cli", "api", "web"],
];

/// They stand on the base and under the top, and none uses another.
const WINGS: [Floors; 3] = [THEORY, MACHINE, LANGUAGE];

/// The modules that may meet the operating system.
const OUTSIDE_THE_CORE: [&str; 4] = ["host", "screen", "repl", "cli"];

const SYSTEM_PATHS: [&str; 11] = [
    "std::env",
    "std::fs",
    "std::io::stderr",
    "std::io::stdin",
    "std::io::stdout",
    "std::path::absolute",
    "std::process",
    "std::thread::sleep",
    "std::time::Instant",
    "std::time::SystemTime",
    "tempfile",
];
const SYSTEM_CALLS: [&str; 13] = [
    "canonicalize",
    "exists",
    "is_dir",
    "is_file",
    "is_symlink",
    "metadata",
    "read_dir",
    "symlink_metadata",
    "try_exists",
    "eprint!",
    "eprintln!",
    "print!",
    "println!",
];

/// One module's mention of an item that another defines.
struct Use<'a> {
    user: &'a Module,
    used: &'a Module,
    path: String,
}

fn uses(modules: &Modules) -> Vec<Use<'_>> {
    let mut uses = Vec::new();
    for (id, user) in modules.all.iter().enumerate() {
        let mut add = |used: usize, path: &[String]| {
            uses.push(Use {
                user,
                used: &modules.all[used],
                path: path.join("::"),
            });
        };
        for path in &user.paths {
            if let Target::Item(used) = modules.resolve(id, path) {
                add(used, path);
            }
        }
        for path in &user.globs {
            if let Target::Item(used) | Target::Module(used) = modules.resolve(id, path) {
                add(used, path);
            }
        }
    }
    uses
}

fn circles_of_files(modules: &Modules) -> Vec<String> {
    let mut graph = Graph::default();
    for Use { user, used, path } in uses(modules) {
        let name = |module: &Module| module.file.display().to_string();
        graph.add(&name(user), &name(used), &path);
    }
    graph.circles()
}

fn may_use(user: &str, used: &str) -> bool {
    WINGS.into_iter().any(|wing| {
        let floors = [BASE, wing, TOP].concat();
        let floor_of = |name| floors.iter().position(|floor| floor.contains(&name));
        matches!((floor_of(user), floor_of(used)), (Some(upper), Some(lower)) if upper >= lower)
    })
}

fn uses_against_the_layout(modules: &Modules) -> BTreeSet<String> {
    let mut faults = BTreeSet::new();
    let mut graph = Graph::default();
    for Use { user, used, path } in uses(modules) {
        // The root only declares and exports.
        if user.top.is_empty() || user.top == used.top {
            continue;
        }
        let file = user.file.display();
        if may_use(&user.top, &used.top) {
            graph.add(&user.top, &used.top, &format!("{path} in {file}"));
        } else {
            faults.insert(format!("{file} uses `{}`", used.top));
        }
    }
    faults.extend(graph.circles());
    faults
}

fn uses_of_the_system(modules: &Modules) -> BTreeSet<String> {
    let mut faults = BTreeSet::new();
    for (id, module) in modules.all.iter().enumerate() {
        if OUTSIDE_THE_CORE.contains(&module.top.as_str()) {
            continue;
        }
        let file = module.file.display();
        for path in module.paths.iter().chain(&module.globs) {
            if let Target::Elsewhere(path) = modules.resolve(id, path)
                && SYSTEM_PATHS.iter().any(|system| path.starts_with(system))
            {
                faults.insert(format!("{file} uses `{path}`"));
            }
        }
        for call in &module.calls {
            if SYSTEM_CALLS.contains(&call.as_str()) {
                faults.insert(format!("{file} calls `{call}`"));
            }
        }
    }
    faults
}

/// Cargo runs a test in the package's folder.
fn this_crate() -> Modules {
    Modules::read(Path::new("src/lib.rs"))
}

#[track_caller]
fn assert_none(faults: impl IntoIterator<Item = String>) {
    let faults = Vec::from_iter(faults);
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

#[test]

fn no_files_import_in_a_circle() {
    assert_none(circles_of_files(&this_crate()));
}

#[test]

fn modules_depend_as_the_layout_draws() {
    assert_none(uses_against_the_layout(&this_crate()));
}

#[test]

fn the_core_leaves_files_and_time_to_its_host() {
    assert_none(uses_of_the_system(&this_crate()));
}

#[test]
fn each_kind_of_fault_is_found_through_a_re_export() {
    let folder = tempfile::tempdir().unwrap();
    let files = [
        ("lib.rs", "mod term; mod print; mod strategy;"),
        ("term/mod.rs", "mod a; mod b; pub use {a::A, b::B as C};"),
        ("term/a.rs", "use super::C; pub struct A(C);"),
        ("term/b.rs", "pub struct B(Box<crate::term::A>);"),
        (
            "print.rs",
            "use std::time; fn f() { time::Instant::now(); }",
        ),
        ("strategy.rs", "fn g() { vec![crate::print::f()]; }"),
    ];
    std::fs::create_dir(folder.path().join("term")).unwrap();
    for (name, text) in files {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let modules = Modules::read(&folder.path().join("lib.rs"));
    let assert_one = |faults: Vec<String>, end: &str| {
        assert!(faults.len() == 1 && faults[0].ends_with(end), "{faults:?}");
    };
    assert_one(circles_of_files(&modules), "a.rs (crate::term::A)");
    assert_one(
        Vec::from_iter(uses_against_the_layout(&modules)),
        "strategy.rs uses `print`",
    );
    assert_one(
        Vec::from_iter(uses_of_the_system(&modules)),
        "print.rs uses `std::time::Instant::now`",
    );
}
