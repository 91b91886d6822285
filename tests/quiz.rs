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

#[test]
fn a_depth_fixes_the_total_however_the_quiz_ends() {
    for ending in ["", "\nstop", "\n:quit", "\n:step", "\ngive up\ngive up"] {
        let run = repl(&format!(
            ":example leq\n:quiz 2 X <= X + X\nR1 at root {{X/0}}{ending}"
        ));
        run.says(0, &["To depth 2: 3 steps.", "Score: 1 of 3 steps"]);
    }
    repl(":example leq\n:goal X <= Y\n:tree 3\n:quiz 1").says(0, &["Score: 0 of 3 steps"]);
    quiz("0 <= X", "R1 at root").says(0, &["Score: 1 of 1 step,"]);
    repl(":example leq\n:quiz 0 X <= Y").says(2, &[]);
    repl(":example leq\n:quiz 60 (X + Y) + Z <= U + V").says(2, &[]);
}

#[test]
fn a_step_that_a_command_has_shown_earns_nothing() {
    let answers = "R1 at root {X/0}; R5 at 2 {X/s(M)}\nR3 at root";
    let after = |command| quiz("2 X <= X + X", &format!("{command}\n{answers}"));
    for command in [":why", ":demand", ":anticipated", ":goal", ":term"] {
        after(command).says(
            0,
            &["Score: 1 of 3 steps", "1 hint. 2 more came after help."],
        );
    }
    for command in [":tree", ":compare", ":choices", ":shell 2"] {
        after(command).says(
            0,
            &["Score: 0 of 3 steps", "1 hint. 3 more came after help."],
        );
    }
    after(":deftree <=").says(0, &["Score: 3 of 3 steps", "1 hint."]);
    after(":list").says(0, &["Score: 3 of 3 steps", "0 hints."]);
}

#[test]
fn a_value_that_could_be_guessed_is_no_step() {
    for (goal, value) in [("X <= X + X", "true"), ("0 <= 0", "true"), ("X + Y", "Y")] {
        quiz(goal, value).says(0, &["does not show the step", "Score: 0 of", "0 wrong"]);
    }
    quiz("X <= X + X", "R1 at root ~> true").says(0, &["What does the step bind?", "Score: 0 of"]);
    quiz("X <= X + X", "{X/0} ~> true").says(0, &["Score: 1 of 2"]);
}

#[test]
fn steps_are_read_as_people_write_them() {
    let right = [
        "R1 at [] {X/0}",
        "R1 at [] X = 0",
        "R5 at 2 with X = s(M)",
        "(2, R5, X = s(M))",
        "R5 at 2 [X/s(M)]",
        "R5 at 2, σ = {X = s(M)}",
        "R5 at 2 {K/s(M)} ∘ {X/K} ∘ id",
        "R1 en la raíz con X = 0",
        "regla R5 en la posición 2 {X/s(M)}",
        r"$\langle \Lambda, R_1, id \circ \{X/0\} \rangle$",
        r"R1 at $\Lambda$ $\{X \mapsto 0\}$",
        r"$$\underline{X \leq X + X} \xrightarrow{[R_1,\; \{X/0\}]_{LN}} \text{true}$$",
        r"$X \leq X + X \xrightarrow{\{X/s(M)\}}_{NN} s(M) \leq s(M + s(M))$",
        r"\xrightarrow{[2, R_{5}, \{X/s(M_1)\}]} s(M_1) \leq s(M_1 + s(M_1))",
    ];
    for step in right {
        quiz("1 X <= X + X", step).says(0, &["Score: 1 of 2 steps, with 0 wrong"]);
    }
    quiz("1 s(s(X + 0)) + 0 == Y", "R5 at [1]").says(0, &["Score: 1 of 1"]);
    quiz("1 s(s(0 + 0))", "R4 at [1, 1]").says(0, &["Score: 1 of 1"]);
    quiz("1 X <= X + X", r"X \leq X \xrightarrow{\{X/0\}} true").says(2, &["Score: 0 of 2"]);
}

#[test]
fn the_right_factor_of_a_composition_applies_first() {
    let goal = "1 s(0) <= X + Y";
    quiz(goal, "R4 at 2 {K/0} ∘ {X/K}").says(0, &["Score: 1 of 2"]);
    quiz(goal, "R4 at 2 {X/K} ∘ {K/0}").says(0, &["Score: 0 of 2", "1 wrong"]);
}

#[test]
fn the_quiz_speaks_spanish() {
    let typed = ":example leq\n:set language es\n:quiz 1 X <= Y + Z\nR4 en 2 {Y/0}\npista\nR1 en raíz {X/0}\nme rindo";
    let score = "Puntuación: 1 de 3 pasos, con 1 fallo y 1 pista.";
    repl(typed).says(
        0,
        &["Mal: falta la sustitución adelantada", "Bien: R1", score],
    );
}

#[test]
fn the_prompt_reads_latex_where_the_program_has_no_such_operator() {
    let typed = r":example leq
$$\textit{two} \rightarrow s(s(0))$$
$\text{two} \leq s(0)$
:goal $X \leq \underline{X + X}$";
    repl(typed).says(0, &["false", "#0  X ≤ X + X"]);
    let own = "infixr 0 $\ninfixl 5 \\\nA $B -> c(A, B)\nA \\ to -> A\n0 $0$\n0\nc(0, s(0)) \\to";
    repl(own).says(0, &["c(0, c(0, 0))", "c(0, 1)"]);
}
