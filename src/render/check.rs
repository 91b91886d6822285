//! A program's rules, classes and critical pairs.

use std::ops::ControlFlow;
use std::rc::Rc;

use super::{Block, Line, Tone, View, line};
use crate::program::{
    Class, Classes, CriticalPair, Defect, Fault, Rule, critical_pairs, missing_cases,
};
use crate::spelling::count;
use crate::term::Term;

const MOST_FAULTS: usize = 5;
const COVERAGE_EFFORT: usize = 50_000_000;
const MOST_PAIRS: usize = 20;

/// The classes that describe a program in a word, the narrowest first.
const SUMMARIES: [(Class, &str); 6] = [
    (Class::SimpleUniform, "simple uniform"),
    (Class::Uniform, "uniform"),
    (Class::InductivelySequential, "inductively sequential"),
    (
        Class::OverlappingInductivelySequential,
        "inductively sequential with overlapping rules",
    ),
    (Class::Orthogonal, "orthogonal"),
    (Class::WeaklyOrthogonal, "weakly orthogonal"),
];

impl View {
    /// `6 rules, inductively sequential`
    pub fn summary(&self, classes: &Classes) -> String {
        let rules = classes.program().rules().len();
        let narrowest = SUMMARIES
            .iter()
            .find(|(class, _)| classes.holds(*class))
            .map(|(_, words)| (*words).to_owned());
        let missing = [Class::LeftLinear, Class::ConstructorBased]
            .into_iter()
            .filter(|&class| !classes.holds(class));
        let words: Vec<String> = narrowest
            .into_iter()
            .chain(missing.map(|class| format!("not {}", class.name())))
            .collect();
        match rules {
            0 => "No rules".to_owned(),
            _ if words.is_empty() => format!(
                "{}, left-linear and constructor-based",
                count(rules, "rule")
            ),
            _ => format!("{}, {}", count(rules, "rule"), words.join(", ")),
        }
    }

    pub fn rules<'a>(&self, rules: impl IntoIterator<Item = &'a Rc<Rule>>) -> Block {
        let rows = |rule: &Rc<Rule>| -> Vec<Vec<Line>> {
            let lines = rule.wording().map_or_else(
                || vec![self.rule(rule)],
                |wording| {
                    wording
                        .text
                        .lines()
                        .map(|line| Tone::Verbatim.of(line))
                        .collect()
                },
            );
            let labels = std::iter::once(line![Tone::Label.of(&rule.label), ":"])
                .chain(std::iter::repeat(Line::default()));
            labels
                .zip(lines)
                .map(|(label, line)| vec![label, line])
                .collect()
        };
        Block::Table(rules.into_iter().flat_map(rows).collect())
    }

    pub fn fault(&self, fault: &Fault) -> Line {
        let operation = self.symbol(fault.rules[0].operation());
        let what = match &fault.defect {
            Defect::RepeatedVariable(var) => line![
                self.brief(&Term::var(*var)),
                " occurs twice in the left-hand side"
            ],
            Defect::OperationInPattern(symbol) => {
                line![
                    "the operation ",
                    self.symbol(*symbol),
                    " stands inside the pattern"
                ]
            }
            Defect::ExtraVariable(var) => line![
                self.brief(&Term::var(*var)),
                " is not in the left-hand side"
            ],
            Defect::Overlap(position) => line!["they overlap at ", self.position(position)],
            Defect::NoInductivePosition => {
                line!["no position of ", operation, " is demanded by all of them"]
            }
            Defect::NestedPattern(position) => {
                line!["the pattern at ", self.position(position), " is not flat"]
            }
            Defect::UnevenDemand(position) => {
                line![
                    "one has a variable at ",
                    self.position(position),
                    ", the other a constructor"
                ]
            }
            Defect::IntegerPattern => {
                "the pattern has an integer, and there are endlessly many others".into()
            }
            Defect::ReplacesBuiltin => line!["the program has rules of its own for ", operation],
            Defect::SeveralInductivePositions => {
                line![operation, " has several inductive positions"]
            }
        };
        line![self.labels(&fault.rules), ": ", what]
    }

    fn critical_pair(&self, pair: &CriticalPair) -> Vec<Line> {
        vec![
            line![
                "  ",
                Tone::Label.of(&pair.outer.label),
                ", ",
                Tone::Label.of(&pair.inner.label),
                " at ",
                self.position(&pair.position)
            ],
            self.brief(&pair.overlap),
            line![
                "gives ",
                self.brief(&pair.by_outer),
                " and ",
                self.brief(&pair.by_inner),
                pair.is_trivial().then(|| Tone::Faint.of("  (trivial)"))
            ],
        ]
    }

    /// The calls on the program's constructors to which no rule applies.
    fn undefined_cases(&self, classes: &Classes) -> Vec<Block> {
        if !(classes.holds(Class::LeftLinear) && classes.holds(Class::ConstructorBased)) {
            return Vec::new();
        }
        let program = classes.program();
        let effort = COVERAGE_EFFORT / program.operations().count().max(1);
        let rows = program.operations().filter_map(|operation| {
            let mut cases = Vec::new();
            let flow = missing_cases(program, operation, effort, |case| {
                cases.push(self.brief(&case));
                if cases.len() > MOST_FAULTS {
                    ControlFlow::Break(())
                } else {
                    ControlFlow::Continue(())
                }
            });
            let more = flow.is_break().then(|| {
                Tone::Faint.of(if cases.len() > MOST_FAULTS {
                    "…"
                } else {
                    "(too many cases to check)"
                })
            });
            let cases = Line::joined(cases.into_iter().take(MOST_FAULTS).chain(more), ", ");
            (!cases.is_empty()).then(|| vec![line!["  ", self.symbol(operation)], cases])
        });
        let mut rows: Vec<Vec<Line>> = rows.take(MOST_PAIRS + 1).collect();
        if let Some(last) = rows.get_mut(MOST_PAIRS) {
            *last = vec![Tone::Faint.of("  … and more")];
        }
        if rows.is_empty() {
            vec!["No case is undefined.".into()]
        } else {
            vec!["Undefined cases:".into(), Block::Table(rows)]
        }
    }

    pub fn check(&self, classes: &Classes) -> Vec<Block> {
        let mut blocks: Vec<Block> = vec![format!("{}.", self.summary(classes)).into()];
        for class in Class::ALL {
            let faults = classes.faults(class);
            let sign = if faults.is_empty() {
                Tone::Success.of("yes")
            } else {
                Tone::Failure.of("no ")
            };
            let missing = classes.missing_requirement(class);
            let since = missing.map(|required| {
                line![Tone::Faint.of(format!(", as it is not {}", required.name()))]
            });
            blocks.push(line!["  ", sign, "  ", class.name(), since].into());
            if missing.is_none() {
                blocks.extend(
                    faults
                        .iter()
                        .take(MOST_FAULTS)
                        .map(|fault| line!["         ", self.fault(fault)].into()),
                );
                blocks.extend(
                    (faults.len() > MOST_FAULTS)
                        .then(|| Tone::Faint.of("         … and more").into()),
                );
            }
        }
        blocks.extend(match classes.dependence_on_sharing() {
            None => vec!["Its results do not depend on sharing.".into()],
            Some((copying, choice)) => vec![
                line![
                    Tone::Notice.of("Its results can depend on sharing"),
                    ": ",
                    Tone::Label.of(&copying.label),
                    " copies an argument, which may hold a choice:"
                ]
                .into(),
                line!["  ", self.fault(choice)].into(),
            ],
        });
        blocks.extend(self.undefined_cases(classes));
        let mut pairs = Vec::new();
        critical_pairs(classes.program(), |pair| {
            pairs.push(pair);
            if pairs.len() > MOST_PAIRS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        blocks.push(match pairs.len() {
            0 => "No critical pairs.".into(),
            1..=MOST_PAIRS => format!("{}:", count(pairs.len(), "critical pair")).into(),
            _ => format!(
                "The first {MOST_PAIRS} critical pairs (narrows check --format json lists all):"
            )
            .into(),
        });
        blocks.push(Block::Table(
            pairs
                .iter()
                .take(MOST_PAIRS)
                .map(|pair| self.critical_pair(pair))
                .collect(),
        ));
        blocks
    }
}
