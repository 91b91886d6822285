//! The subcommands, their exit statuses, and the REPL on piped input.

mod common;

use std::io::Read;
use std::process::Stdio;

use common::{Desk, Run, project, repl, solve};

#[test]
fn exit_statuses() {
    assert_eq!(
        solve("f(a) -> b", "f(X)", &[]).says(0, &[]).end(),
        "exhausted"
    );
    assert_eq!(
        solve("f(a) -> b", "f(b)", &[]).says(1, &[]).end(),
        "exhausted"
    );
    assert_eq!(
        solve("f -> a | f", "f", &["--answers", "2"])
            .says(0, &[])
            .end(),
        "answers"
    );
    solve("f(X, X) -> a", "f(a, a)", &["--strategy", "lazy"])
        .says(2, &["left-linear", "R1", "unrestricted"]);
    solve(
        "f -> a",
        "f",
        &["--strategy", "lazy", "--equality", "syntactic"],
    )
    .says(2, &["equality syntactic"]);
    solve("f -> a", "f", &["--search", "deep"]).says(2, &["dfs"]);
    Desk::new()
        .run(&["solve", "absent.flp", "f"])
        .says(2, &["no such file"]);
}

#[test]
fn the_class_is_judged_on_what_the_goal_reaches() {
    let program = "f(X, X) -> a\ng(a, X) -> a\ng(X, a) -> a\nh -> a";
    for (goal, strategy) in [
        ("h", "needed"),
        ("g(h, h)", "weakly-needed"),
        ("f(h, h)", "unrestricted"),
    ] {
        assert_eq!(
            solve(program, goal, &[]).lines().last().unwrap()["strategy"],
            strategy
        );
    }
}

#[test]
fn search_orders() {
    assert_eq!(
        solve("f -> g | b\ng -> a", "f", &["--search", "bfs"]).values(),
        ["b", "a"]
    );
    assert_eq!(
        solve("f -> g | b\ng -> a", "f", &["--search", "dfs"]).values(),
        ["a", "b"]
    );
}

#[test]
fn new_variables_avoid_the_goals_names() {
    let answer = &solve("f(s(M)) -> a", "p(f(X), M1, _)", &[]).lines()[0];
    assert_eq!(
        (&answer["value"], &answer["answer"]),
        (&"p(a, M1, _1)".into(), &serde_json::json!({"X": "s(M2)"}))
    );
}

#[test]
fn a_tree_stops_at_its_node_limit() {
    let run = Desk::new().json(&[
        "tree",
        &project("examples/leq.flp"),
        "X + Y",
        "--depth",
        "99",
        "--nodes",
        "6",
    ]);
    assert_eq!(
        run.says(0, &["cut the tree off"]).object()["nodes"]
            .as_array()
            .unwrap()
            .len(),
        5
    );
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let desk = Desk::with(&[("p.flp", "f -> a | f")]);
    let mut child = desk
        .command(&["solve", "p.flp", "f", "--answers", "all"])
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 8])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty());
}

#[test]
fn piped_input_goes_on_after_an_error_and_keeps_no_state() {
    let desk = Desk::new();
    desk.pipe(&[], "f(X\n\n:nonsense\n1 + 1")
        .says(2, &["never closed", "no command", "2\n1 answer"]);
    assert!(!desk.path("state").exists());
}

#[test]
fn ascii_output() {
    let script = ":goal X <= X + X\n:tree\n:why\n:demand\n:anticipated\n:deftree <=\n:strategy\n:list\n:unify s(M), s(X)\nf(\n";
    assert!(
        Desk::new()
            .pipe(&["--ascii"], script)
            .says(2, &["~>"])
            .out
            .is_ascii()
    );
}

#[test]
fn every_example_loads_cleanly_and_is_built_in() {
    for name in common::files_in("examples") {
        let run = repl(&format!(":example {name}\n:goals 1\n:tree 2"));
        assert_eq!(run.says(0, &["#0"]).err, "", "{name}");
        let solved = Desk::new().run(&[
            "solve",
            &project(&format!("examples/{name}")),
            "--depth",
            "6",
        ]);
        assert!(
            solved.status != 2 && solved.err.is_empty(),
            "{name}: {}",
            solved.err
        );
    }
}

#[test]
fn completions_and_the_manual_page_know_the_subcommands_and_settings() {
    for arguments in [
        &["completions", "bash"][..],
        &["completions", "zsh"],
        &["completions", "fish"],
        &["man"],
    ] {
        Desk::new()
            .run(arguments)
            .says(0, &["specialize", "strategy", "residuation"]);
    }
    Desk::new().run(&["completions", "nosh"]).says(2, &["bash"]);
}

#[test]
fn a_goal_may_start_with_a_hyphen() {
    let desk = Desk::with(&[("p.curry", "f x = x + 1")]);
    for (goal, value) in [("-3", "'-3'"), ("-3 + 5", "2"), ("-f 2", "'-3'")] {
        assert_eq!(desk.json(&["solve", "p.curry", goal]).values(), [value]);
    }
    desk.run(&["tree", "p.curry", "-3 + 5", "--ascii"])
        .says(0, &["#1  2"]);
    desk.run(&["specialize", "p.curry", "f 1", "-3 + f 2", "--explain"])
        .says(0, &["The global tree"]);
}

#[test]
fn a_misspelt_flag_is_no_goal() {
    let desk = Desk::with(&[("p.flp", "f -> a\n?- f")]);
    for flag in ["--stratgy", "-s", "-strategy", "-depth=3"] {
        for subcommand in ["solve", "tree", "specialize"] {
            desk.run(&[subcommand, "p.flp", flag])
                .says(2, &["unexpected argument"]);
        }
    }
    desk.run(&["solve", "p.flp", "f", "-1 + 2"])
        .says(2, &["unexpected argument '-1 + 2'"]);
    desk.run(&["solve", "p.flp", "--depth", "-1"])
        .says(2, &["not `-1`"]);
}

#[test]
fn one_choice_of_colour_reaches_results_errors_and_help() {
    let desk = Desk::with(&[("p.flp", "f(a) -> b")]);
    let uses: [&[&str]; 5] = [
        &["solve", "p.flp", "f(X)"],
        &["solve", "p.flp", "f("],
        &["solve", "--help"],
        &["solve", "--nonsense"],
        &[],
    ];
    let choices: [(&[&str], &[&str], bool); 6] = [
        (&[], &[], false),
        (&["CLICOLOR_FORCE"], &[], true),
        (&["CLICOLOR_FORCE", "NO_COLOR"], &[], false),
        (&["CLICOLOR_FORCE"], &["--color", "never"], false),
        (&["NO_COLOR"], &["--color", "always"], true),
        (&[], &["--color=never", "--color=always"], true),
    ];
    for arguments in uses {
        for (variables, flags, is_colored) in choices {
            let mut command = desk.command(&[arguments, flags].concat());
            command.envs(variables.iter().map(|name| (name, "1")));
            let run = Run::of(&mut command, "X + 1 == 2");
            let all = run.out + &run.err;
            assert_eq!(all.contains('\x1b'), is_colored, "{command:?}: {all}");
        }
    }
}

#[test]
fn a_tilde_is_the_home_folder() {
    let desk = Desk::with(&[("course/p.flp", "f -> a")]);
    desk.pipe(&[], ":load ~/course/p.flp\n:save ~/work\n:load ~")
        .says(2, &["1 rule", "it is a folder"]);
    assert!(desk.read("work").starts_with("narrows session"));
}

#[cfg(unix)]
#[test]
fn ctrl_c_while_a_file_loads_is_status_3() {
    use std::process::Command;

    let desk = Desk::new();
    let pipe = desk.path("p.flp");
    assert!(
        Command::new("mkfifo")
            .arg(&pipe)
            .status()
            .unwrap()
            .success()
    );
    let mut command = desk.command(&["check", "p.flp"]);
    let child = command.stderr(Stdio::piped()).spawn().unwrap();
    // This returns once the child has opened the other end, where it then waits.
    let _writer = std::fs::File::create(&pipe).unwrap();
    let interrupt = format!("kill -INT {}", child.id());
    Command::new("sh")
        .args(["-c", &interrupt])
        .status()
        .unwrap();
    Run::to_end(child).says(3, &["interrupted"]);
}
