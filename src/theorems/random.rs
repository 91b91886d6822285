//! Random programs and goals, as text. All choices come off one tape, which `proptest` shrinks.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

const CONSTRUCTORS: [(&str, usize); 4] = [("a", 0), ("b", 0), ("s", 1), ("c", 2)];
const OPERATIONS: [(&str, usize); 3] = [("f", 2), ("g", 2), ("h", 1)];

/// Runs a property on `cases` tapes. It returns `None` where its premise fails, which must not be the rule.
pub fn for_all(cases: u32, property: impl Fn(&mut Dice) -> Option<()>) {
    let scale: u32 = std::env::var("NARROWS_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap());
    let config = Config {
        cases: cases * scale,
        rng_seed: RngSeed::Fixed(1997),
        failure_persistence: None,
        max_shrink_time: 20_000,
        ..Config::default()
    };
    let held = Cell::new(0);
    let result = TestRunner::new(config).run(&prop::collection::vec(any::<u8>(), 600), |tape| {
        held.set(
            held.get()
                + u32::from(
                    property(&mut Dice {
                        tape: tape.into_iter(),
                        variables: 0,
                    })
                    .is_some(),
                ),
        );
        Ok(())
    });
    if let Err(error) = result {
        panic!(
            "{}",
            error
                .to_string()
                .split("minimal failing input")
                .next()
                .unwrap()
        );
    }
    assert!(
        held.get() >= cases * scale / 5,
        "the premise held in only {} cases",
        held.get()
    );
}

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Patterns {
    #[default]
    Sequential,
    Uniform,
    SimpleUniform,
    /// Left-linear and constructor-based, no more.
    Any,
}

#[derive(Clone, Copy, Default)]
pub struct Shape {
    pub patterns: Patterns,
    pub alternatives: bool,
    pub extra_variables: bool,
    pub equations: bool,
    /// An operation calls only later ones, or itself on a part of its first argument.
    pub terminating: bool,
    /// The rules of an operation all have one right-hand side, so that their overlaps are trivial.
    pub constant: bool,
    /// Some rules have a condition.
    pub guards: bool,
}

pub struct Dice {
    tape: std::vec::IntoIter<u8>,
    variables: usize,
}

fn apply(name: &str, args: &[String]) -> String {
    if args.is_empty() {
        name.to_owned()
    } else {
        format!("{name}({})", args.join(", "))
    }
}

/// A pattern's variables are written `V1;`, so that one is never a part of another.
fn variables_of(pattern: &str) -> Vec<String> {
    pattern
        .split('V')
        .skip(1)
        .map(|rest| format!("V{};", rest.split(';').next().unwrap()))
        .collect()
}

impl Dice {
    pub fn below(&mut self, bound: usize) -> usize {
        usize::from(self.tape.next().unwrap_or(0)) % bound
    }

    pub fn chance(&mut self, one_in: usize) -> bool {
        self.below(one_in) == one_in - 1
    }

    pub fn pick<T: Clone>(&mut self, among: &[T]) -> T {
        among[self.below(among.len())].clone()
    }

    pub fn select(&mut self) -> &'static str {
        self.pick(&["select leftmost", "select rightmost"])
    }

    fn flat(&mut self, (name, arity): (&str, usize)) -> String {
        self.variables += arity;
        apply(
            name,
            &(0..arity)
                .map(|index| format!("V{};", self.variables - index))
                .collect::<Vec<_>>(),
        )
    }

    fn split(&mut self, pattern: &str, variable: &str) -> Vec<String> {
        let first = self.below(4);
        let cases: Vec<_> = (0..4)
            .filter(|&offset| offset == 0 || !self.chance(4))
            .map(|offset| CONSTRUCTORS[(first + offset) % 4])
            .collect();
        cases
            .into_iter()
            .map(|constructor| pattern.replace(variable, &self.flat(constructor)))
            .collect()
    }

    fn sequential(&mut self, pattern: String, depth: usize) -> Vec<String> {
        let variables = variables_of(&pattern);
        if variables.is_empty() || depth == 0 || self.below(4) > depth {
            return vec![pattern];
        }
        let variable = self.pick(&variables);
        self.split(&pattern, &variable)
            .into_iter()
            .flat_map(|case| self.sequential(case, depth - 1))
            .collect()
    }

    fn left_sides(&mut self, operation: (&str, usize), patterns: Patterns) -> Vec<String> {
        let root = self.flat(operation);
        match patterns {
            Patterns::Sequential => self.sequential(root, 2),
            Patterns::Any => {
                let all = [self.sequential(root.clone(), 2), self.sequential(root, 2)].concat();
                all.iter()
                    .enumerate()
                    .filter(|(index, _)| *index == 0 || self.chance(2))
                    .map(|(_, lhs)| lhs.clone())
                    .collect()
            }
            Patterns::Uniform | Patterns::SimpleUniform => {
                let inductive: Vec<String> = variables_of(&root)
                    .into_iter()
                    .filter(|_| !self.chance(3))
                    .collect();
                let inductive =
                    inductive
                        .iter()
                        .take(if patterns == Patterns::Uniform { 2 } else { 1 });
                inductive.fold(vec![root], |sides, variable| {
                    sides
                        .iter()
                        .flat_map(|lhs| self.split(lhs, variable))
                        .collect()
                })
            }
        }
    }

    fn term(
        &mut self,
        depth: usize,
        leaves: &[String],
        operations: &[(&str, usize)],
        equations: bool,
    ) -> String {
        let (name, arity) = match self.below(if depth == 0 { 3 } else { 9 }) {
            0 => self.pick(&CONSTRUCTORS[..2]),
            1 | 2 if !leaves.is_empty() => return self.pick(leaves),
            1 | 2 => self.pick(&CONSTRUCTORS[..2]),
            8 if equations => {
                let [left, right, body] =
                    [(); 3].map(|()| self.term(depth - 1, leaves, operations, equations));
                return format!(
                    "({left} == {right}{})",
                    self.pick(&[String::new(), format!(" => {body}"), format!(" & {body}")])
                );
            }
            5.. if !operations.is_empty() => self.pick(operations),
            _ => self.pick(&CONSTRUCTORS[2..]),
        };
        apply(
            name,
            &(0..arity)
                .map(|_| self.term(depth - 1, leaves, operations, equations))
                .collect::<Vec<_>>(),
        )
    }

    pub fn program(&mut self, shape: Shape) -> String {
        let mut text = "constructors a/0, b/0, s/1, c/2\n".to_owned();
        for (index, &operation) in OPERATIONS.iter().enumerate() {
            let common = shape
                .constant
                .then(|| self.term(2, &[], &OPERATIONS[index + 1..], shape.equations));
            for lhs in self.left_sides(operation, shape.patterns) {
                for _ in 0..1 + usize::from(
                    shape.alternatives && self.chance(if shape.guards { 2 } else { 4 }),
                ) {
                    let mut leaves = variables_of(&lhs);
                    if shape.terminating
                        && ["(s(V", "(c(V"]
                            .iter()
                            .any(|start| lhs[1..].starts_with(start))
                    {
                        let smaller = [leaves[0].clone(), self.pick(&leaves)];
                        leaves.push(apply(operation.0, &smaller[..operation.1]));
                    }
                    leaves.extend(
                        (shape.extra_variables && self.chance(5)).then(|| "_Extra".to_owned()),
                    );
                    let callable = &OPERATIONS[if shape.terminating { index + 1 } else { 0 }..];
                    let rhs = common
                        .clone()
                        .unwrap_or_else(|| self.term(2, &leaves, callable, shape.equations));
                    let mut side = |depth| self.term(depth, &leaves, callable, false);
                    let guard = if shape.guards {
                        format!(" if {} == {}", side(1), side(0))
                    } else {
                        String::new()
                    };
                    text += &format!(
                        "{lhs} -> {rhs}{}\n",
                        if shape.guards && !self.chance(3) {
                            &guard
                        } else {
                            ""
                        }
                    );
                }
            }
        }
        text.replace(';', "")
    }

    /// A call, over the given variables.
    pub fn goal(&mut self, variables: &[&str], equations: bool) -> String {
        let leaves: Vec<String> = variables.iter().map(|&name| name.to_owned()).collect();
        let (name, arity) = if equations && self.chance(4) {
            ("'=='", 2)
        } else {
            self.pick(&OPERATIONS)
        };
        apply(
            name,
            &(0..arity)
                .map(|_| self.term(2, &leaves, &OPERATIONS, equations))
                .collect::<Vec<_>>(),
        )
    }
}
