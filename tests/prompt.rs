//! The prompt in Curry.

mod common;

use common::{Desk, Run, repl};

fn in_curry(input: &str) -> Run {
    Desk::new().pipe(&["--curry"], input)
}

const MODULES: [(&str, &str); 3] = [
    ("work/Main.curry", "import Geo.Size\ntwo = one + one"),
    (
        "work/Geo/Size.curry",
        "module Geo.Size (one) where\nimport Unit\none = unit\nhidden = 0",
    ),
    (
        "work/Unit.lcurry",
        "Prose (\n\n> module Unit where\n> unit :: Int\n> unit = 1",
    ),
];

#[test]
fn curry_starts_without_a_file_and_comes_back() {
    let desk = Desk::new();
    desk.pipe(
        &[],
        ":curry\ninc = map (+ 1)\n:goal inc [1]\n:step\n:save s",
    )
    .says(0, &["Curry's Prelude"]);
    desk.pipe(&[], ":restore s\n:reload\ninc [4]")
        .says(0, &["#1  map (+ 1) [1]", "[5]\n1 answer"]);
    desk.run(&["--curry", "s"]).says(2, &["cannot be used"]);
    desk.run(&["--curry", "check", "s"]).says(2, &["--curry"]);
}

#[test]
fn declarations_may_have_several_lines() {
    let typed = "\
data Shape = Dot
  | Square Int
deriving (Eq, Show)
class Sized a where
  size :: a -> Int

instance Sized Shape where
  size Dot = 0
  size (Square n) = n * n
bracket
  :: Int -> Char
bracket n = if n > 5
then '('
else '%'
bracket (size (Square 3))";
    in_curry(typed).says(0, &["'('\n1 answer"]);
}

#[test]
fn a_rule_adds_to_a_function_and_let_replaces_it() {
    in_curry("c = 1\nc = 2\nc").says(0, &["1\n2\n2 answers"]);
    let typed = "c :: Int\nc = 1\nlet c = True\nc\n:undo\nc\nlet c = 2 in c + 1";
    in_curry(typed).says(
        0,
        &[
            "Your rules for c replace",
            "True\n1 answer",
            "1\n1 answer",
            "3\n1 answer",
        ],
    );
}

#[test]
fn a_name_with_its_type_is_a_signature_only_if_it_is_new() {
    let run = in_curry("n :: Float\nn = 1\nn :: Float\n:type n");
    run.says(0, &["Added: n :: Float", "1.0\n1 answer", "\nn :: Float\n"]);
    assert_eq!(run.err, "");
}

#[test]
fn functions_that_call_each_other_come_and_go_together() {
    let rules = "ping n = if n == 0 then 'i' else pong (n - 1)\n\npong n = ping n";
    for typed in [rules.to_owned(), format!(":{{\n{rules}\n:}}")] {
        let run = in_curry(&format!("{typed}\nping 3\n:undo\nping 3"));
        run.says(2, &["'i'\n1 answer", "`ping` is not defined"]);
    }
}

#[test]
fn a_wrong_definition_changes_nothing() {
    in_curry("f = \"a\"\ng = not f\nh = (\n\nf ++ f\n:undo")
        .says(2, &["1 answer", "Took back: f ="]);
}

#[test]
fn types_are_shown() {
    in_curry(":type map fst\n:type ++\n:type \\x -> x + 1").says(
        0,
        &[
            "map fst :: [(a, b)] -> [a]",
            "(++) :: [a] -> [a] -> [a]",
            ":: Num a => a -> a",
        ],
    );
    in_curry(":t map").says(2, &["shown by :type"]);
    in_curry(":type not 'a'").says(2, &["Bool", "Char"]);
}

#[test]
fn modules_are_browsed_and_imported() {
    in_curry("data T a = L | T a :+: [a]\nwrap x = [x]\n:browse")
        .says(0, &["data T a = L | (:+:) (T a) [a]\nwrap :: a -> [a]"]);
    in_curry(":browse Data.Maybe\nisJust Nothing")
        .says(2, &["isJust :: Maybe a -> Bool", "not defined"]);
    in_curry(":import Data.List\nnub [1, 1]").says(0, &["[1]\n1 answer"]);
    in_curry(":browse Absent\n:browse a b").says(2, &["no module Absent", "not the name"]);
    repl(":browse").says(2, &["modules of Curry"]);

    let run =
        Desk::with(&MODULES).pipe(&[], ":load work/Main\n:browse Geo.Size\n:import Unit\nunit");
    assert!(
        !run.says(0, &["one :: Int", "1\n1 answer"])
            .out
            .contains("hidden")
    );
}

#[test]
fn imported_modules_are_saved_and_reloaded() {
    let desk = Desk::with(&MODULES);
    desk.pipe(&["work/Main.curry"], ":save s").says(0, &[]);
    desk.write("work/Unit.lcurry", "> unit :: Int\n> unit = 10");
    desk.pipe(&[], ":restore s\ntwo\n:reload\ntwo")
        .says(0, &["\n2\n1 answer", "\n20\n1 answer"]);
    std::fs::remove_dir_all(desk.path("work")).unwrap();
    desk.pipe(&[], ":restore s\n:reload\ntwo")
        .says(2, &["cannot read", "\n2\n1 answer"]);
}

#[test]
fn literate_files_are_curry_everywhere() {
    let desk = Desk::with(&MODULES);
    desk.run(&["solve", "work/Unit.lcurry", "unit + 1"])
        .says(0, &["2\n"]);
    desk.run(&["convert", "work/Unit.lcurry", "--to", "flp"])
        .says(0, &["unit -> 1"]);
    desk.write("bad.lcurry", "f(X) -> X\n\n> g = )");
    desk.run(&["check", "bad.lcurry"])
        .says(2, &["bad.lcurry:3:7"]);
}

#[test]
fn help_knows_the_language() {
    repl(":help curry").says(0, &[":curry", "let coin = 2"]);
    in_curry(":help language").says(0, &["let coin = 2"]);
}

#[test]
fn a_string_keeps_the_characters_that_are_made_plain_elsewhere() {
    let desk = Desk::with(&[(
        "p.curry",
        "f = ('\"', 3 − 1, map ord \"\\\"“—’\", length “ab”)",
    )]);
    desk.run(&["solve", "p.curry", "f"])
        .says(0, &["2, [34, 8220, 8212, 8217], 2)"]);
}
