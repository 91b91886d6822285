//! The quiz, where a transcript would be too long or say too little.

mod common;

use common::{Desk, Run, repl};

fn quiz(goal: &str, answers: &str) -> Run {
    repl(&format!(":example leq\n:quiz {goal}\n{answers}\nstop"))
}

#[test]
fn a_students_name_for_a_new_variable_holds_below_its_step() {
    let namings = ["R5 at 2 {X/s(K)}", "s(K) <= s(K + s(K))"];
    for (naming, name) in namings
        .into_iter()
        .flat_map(|naming| [(naming, "K"), (naming, "M1")])
    {
        let answers = format!(
            "R1 at root {{X/0}}\n{naming}\nR3 at root ~> {name} <= {name} + s({name})\nR1 at root {{{name}/0}}"
        );
        quiz("X <= X + X", &answers).says(0, &["Score: 4 of 5 steps, with 0 wrong answers"]);
    }
}

#[test]
fn a_name_outlives_a_step_that_was_given_up() {
    let answers = "R1 at root {X/0}; R5 at 2 {X/s(K)}\ngive up\nR1 at root {K/0}";
    quiz("X <= X + X", answers).says(0, &["Right: R1 at Λ {M1/0}", "with 0 wrong answers"]);
}

#[test]
fn a_name_may_also_be_the_rules_or_be_used_again() {
    let answers = "R1 at root {X/0}; R5 at 2 {X/s(M)}\nR3 at root {M/M1, N/M1 + s(M1)}\n\
        R1 at root {M/0}; R5 at 2 {M1/s(M)}\nM <= M + s(s(M))";
    quiz("X <= X + X", answers).says(0, &["Score: 6 of 6 steps, with 0 wrong answers"]);
}

#[test]
fn names_that_are_mixed_up_or_of_another_branch_are_wrong() {
    let first = "R1 at root {X/0}; R2 at root {X/s(C), Y/0}; R3 at root {X/s(A), Y/s(B)}";
    let swapped = quiz("X <= Y", &format!("{first}\nR2 at root {{B/s(D), A/0}}"));
    swapped.says(0, &["Wrong: that substitution is no unifier"]);
    let other_branch = quiz("X <= Y", &format!("{first}\nR1 at root {{C/0}}"));
    other_branch.says(0, &["C is a variable of neither", "Score: 3 of 6"]);
    let right = quiz("X <= Y", &format!("{first}\nR2 at root {{A/s(D), B/0}}"));
    right.says(0, &["Score: 4 of 6 steps, with 0 wrong answers"]);
}

#[test]
fn a_position_may_be_past_sixteen_bits() {
    let program = format!("f -> a\n?- c({}f)", "a, ".repeat(70_000));
    let desk = Desk::with(&[("p.flp", &program)]);
    let run = desk.pipe(&["p.flp"], ":goals 1\n:quiz\nR1 at 4294967295\nR1 at 70001");
    run.says(0, &["no position 4294967295", "Right: R1 at 70001"]);
}
