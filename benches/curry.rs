//! Curry from the start of the process to an answer: a short program, and long ones whose time must be linear.

mod common;

use common::{measure, project};

/// Ten lines with a type, an instance, and functions that call those of the part before.
fn part(number: usize) -> String {
    let before = number.saturating_sub(1);
    format!(
        "data T{number} a = L{number} | N{number} a (T{number} a)
  deriving (Eq, Show)
instance Functor T{number} where
  fmap _ L{number} = L{number}
  fmap f (N{number} x t) = N{number} (f x) (fmap f t)
size{number} :: T{number} a -> Int
size{number} t = case t of {{ L{number} -> 0; N{number} _ u -> 1 + size{number} u }}
f{number} xs | null xs = size{number} (fmap not L{number})
  | otherwise = g (f{before} (tail xs))
  where g y = sum [x * y | x <- map (+ 1) xs]
"
    )
}

fn main() {
    let run = measure(21, &["solve", &project("benches/fifty.curry"), "main"]);
    println!("    50 lines, loaded, checked and answered {run}");
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let path = folder.path().join("long.curry");
    for lines in [1000, 10_000] {
        let text: String = (0..lines / 10).map(part).collect();
        std::fs::write(&path, text).expect("the file is written");
        let run = measure(5, &["solve", &path.to_string_lossy(), "f1 [1, 2]"]);
        println!("{lines:>6} lines, loaded, checked and answered {run}");
    }
}
