//! Specialized Curry programs load, keep their types, and give the answers that the originals give.

mod common;

use common::{Desk, Run};

const LIBRARY: &str = "\
square :: Int -> Int
square x = x * x
data Tree = Leaf | Node Tree Int Tree
data Unused = Unused
flatten Leaf k = k []
flatten (Node l x r) k = flatten l (\\a -> flatten r (\\b -> k (a ++ x : b)))
total :: [Int] -> (Int -> Int) -> Int
total [] k = k 0
total (x : xs) k = total xs (\\r -> k (r + x))
newtype Parser a = Parser (String -> [(a, String)])
run (Parser p) s = p s
insert x ys = x : ys
insert x (y : ys) = y : insert x ys
second :: Bool -> [Int] -> Int
second b xs = case xs of { (_ : _) -> if b then 1 else 2; [] -> 0 }
";

/// Leaves the program in `p.curry`, and the result in `r.curry`.
fn specialized(program: &str, call: &[&str]) -> (Desk, Run) {
    let desk = Desk::with(&[("p.curry", &format!("{program}\n{LIBRARY}"))]);
    let run = desk.run(&[&["specialize", "p.curry"], call].concat());
    assert_eq!(run.status, 0, "{}", run.err);
    desk.write("r.curry", &run.out);
    (desk, run)
}

fn values(desk: &Desk, file: &str, goal: &str) -> Vec<String> {
    let mut values = desk.json(&["solve", file, goal]).values();
    values.sort();
    values
}

#[test]
fn marked_calls_are_replaced_and_keep_their_values() {
    let program = "\
import Data.Char
-- A comment stays.
point = PEVAL (foldr (+) 0 . map square)
dollar xs = PEVAL $ (sum (map square xs))
local :: Int -> [Int] -> Int
local k xs = case PEVAL (length (filter (> k) (map go xs))) of 0 -> 7
                                                               n -> n
  where go y = y + m
        m = k * k
final xs = PEVAL (let ys, e free in (ys ++ [e] =:= xs) &> e)
orders xs = PEVAL (foldr insert [] (map not xs))
summed xs = PEVAL (total xs id)
flat t = PEVAL (flatten t id)
mean :: [Float] -> Float
mean xs = PEVAL (PEVAL (sum xs) / fromInt (length xs))
shout s = PEVAL (map toUpper s)
";
    let (desk, run) = specialized(program, &[]);
    assert_eq!(run.err, "");
    assert!(!run.out.contains("= PEVAL"), "{}", run.out);
    let loop_ = "point_pe_1 (x : xs) = x * x + point_pe_1 xs";
    run.says(
        0,
        &["-- A comment stays.", "point_pe_1 :: [Int] -> Int", loop_],
    );
    let goal = "(point [1, 2], dollar [3], local 1 [0, 1], local 1 [], final \"ab\", orders [True, False], \
        summed [1, 2], flat (Node (Node Leaf 1 Leaf) 2 Leaf), mean [1, 2], shout \"a\")";
    let before = values(&desk, "p.curry", goal);
    assert_eq!(before.len(), 2);
    assert_eq!(values(&desk, "r.curry", goal), before);
}

#[test]
fn what_cannot_be_specialized_stays_and_says_why() {
    let program = "\
unknown f xs = PEVAL (map f xs)
wrapped p s = PEVAL (run p s)
overloaded x = PEVAL (x * 2 + 3 * 4)
hidden :: Int -> Int
hidden x = (\\x -> PEVAL (g x)) 3 where g y = x + y
chosen :: [Int]
chosen = map (PEVAL ((+) (0 ? 1))) [1, 2]
action = PEVAL (print 'a')
bare = PEVAL
ring = PEVAL (let xs = True : xs in take 2 xs)
";
    let (desk, run) = specialized(program, &[]);
    assert_eq!(run.out, desk.read("p.curry"));
    let reasons = [
        "p.curry:1:16",
        "`f` is a function",
        "`p` is a function",
        "is overloaded",
        "is hidden here",
        "has to be computed",
        "it is an action",
        "has no argument",
        "recursive local values",
    ];
    run.says(0, &reasons);
    assert!(desk.json(&["specialize", "p.curry"]).object()["curry"].is_string());
}

#[test]
fn a_program_without_marks_says_so() {
    let desk = Desk::with(&[("p.curry", LIBRARY), ("p.flp", "f(X) -> X")]);
    desk.run(&["specialize", "p.curry"])
        .says(2, &["no call is marked"]);
    desk.run(&["specialize", "p.flp"])
        .says(2, &["no call to specialize"]);
}

#[test]
fn what_waits_still_waits_and_nothing_more_is_evaluated() {
    let program = "\
zero :: Int -> Int
zero x = PEVAL (if x == 0 then 1 else failed)
lazy b xs = PEVAL (second b xs)
";
    let (desk, run) = specialized(program, &[]);
    assert_eq!(run.err, "");
    for goal in ["zero x where x free", "lazy True xs where xs free"] {
        let end = |file| desk.run(&["solve", file, goal]);
        end("p.curry").says(1, &["suspend"]);
        end("r.curry").says(1, &["suspend"]);
    }
    assert_eq!(values(&desk, "r.curry", "lazy failed []"), ["0"]);
}

#[test]
fn the_result_is_used_compared_saved_and_undone() {
    let desk = Desk::with(&[
        (
            "Lib.curry",
            "module Lib where\ncube :: Int -> Int\ncube x = x * x * x",
        ),
        (
            "p.curry",
            "import Lib\ncubes xs = PEVAL (sum (map cube xs))\nmain = print (cubes [1, 2])",
        ),
    ]);
    let lines = ":specialize\n:versus cubes [1, 2]\n:use\n:reload\nmain\n:type cubes_pe_1\n:save s\n:undo\n:list";
    let said = [
        " ms  9, in",
        "9\n",
        "cubes_pe_1 :: [Int] -> Int",
        "Back to the program before :specialize",
    ];
    desk.pipe(&["p.curry"], lines).says(0, &said);
    desk.pipe(&[], ":restore s\ncubes_pe_1 [3] + cube 1")
        .says(0, &["28"]);

    let object = desk.json(&["specialize", "p.curry"]).object();
    assert_eq!(object["entries"].as_array().unwrap().len(), 1);
    desk.write("r.flp", object["program"].as_str().unwrap());
    assert_eq!(values(&desk, "r.flp", "cubes_pe_1([3])"), ["27"]);
}

#[test]
fn a_given_call_has_signatures_and_only_the_data_that_it_needs() {
    let (desk, run) = specialized("", &["flatten t id where t free"]);
    run.says(0, &["data Tree", "flatten_1 :: Tree -> [Int]"]);
    assert!(!run.out.contains("Unused"));
    let tree = "(Node (Node Leaf 1 Leaf) 2 Leaf)";
    assert_eq!(
        values(&desk, "r.curry", &format!("flatten_1 {tree}")),
        values(&desk, "p.curry", &format!("flatten {tree} id"))
    );
    desk.run(&["specialize", "p.curry", "run p s where p, s free"])
        .says(2, &["unknown function"]);

    let (_, run) = specialized("import Data.Char", &["map toUpper s where s free"]);
    run.says(0, &["import Data.Char", "map_1 :: String -> String"]);
}

#[test]
fn a_primitive_whose_name_is_hidden_is_qualified() {
    let program =
        "import Prelude hiding (div)\nhalf :: Int -> Int\nhalf x = PEVAL (id (Prelude.div x 2))";
    let (desk, run) = specialized(program, &[]);
    assert_eq!(run.err, "");
    assert_eq!(values(&desk, "r.curry", "half 7"), ["3"]);
}
