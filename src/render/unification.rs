//! Linear unification, transition by transition, beside ordinary unification.

use super::{Block, Line, Tone, View, line};
use crate::strategy::{Transition, Unification, linear_unification};
use crate::term::{Substitution, Term, unify};

const MOST_TRANSITIONS: usize = 100;

impl View {
    fn unifier_so_far(&self, substitution: &Substitution) -> Line {
        if substitution.is_identity() {
            "id".into()
        } else {
            self.short_substitution(substitution)
        }
    }

    fn configuration(&self, transition: &Transition) -> Vec<Line> {
        let equations = transition
            .equations
            .iter()
            .map(|(pattern, position, term)| {
                line![
                    self.brief(pattern),
                    Tone::Label.of(format!(" ↓{} ", self.position(position).plain())),
                    self.brief(term)
                ]
            });
        let substitution = self.unifier_so_far(&transition.substitution);
        let how = transition
            .rule
            .map_or_else(|| "  start".to_owned(), |rule| format!("  rule {rule}"));
        vec![
            Tone::Faint.of(how),
            line![
                "({",
                Line::joined(equations, ", "),
                "}, ",
                substitution,
                ")"
            ],
        ]
    }

    /// `pattern` is linear, has the root of `call`, and shares no variable with it.
    pub fn linear_unification(&self, pattern: &Term, call: &Term) -> Vec<Block> {
        let (result, transitions) = linear_unification(pattern, call, MOST_TRANSITIONS + 1);
        let mut rows: Vec<Vec<Line>> = transitions
            .iter()
            .take(MOST_TRANSITIONS)
            .map(|transition| self.configuration(transition))
            .collect();
        let is_whole = transitions.len() <= MOST_TRANSITIONS;
        if !is_whole {
            rows.push(vec![Tone::Faint.of("  …")]);
        }
        let last = transitions
            .last()
            .filter(|_| is_whole)
            .map(|last| last.substitution.clone());
        let verdict = match result {
            Unification::Success => {
                let unifier = last.or_else(|| unify(pattern, call)).unwrap_or_default();
                line![
                    Tone::Success.of("success"),
                    " ",
                    self.substitution(&unifier)
                ]
            }
            Unification::Demand(positions) => line![
                Tone::Notice.of("demand"),
                " of ",
                self.positions(&positions)
            ],
            Unification::Fail {
                position,
                pattern,
                found,
            } => {
                rows.push(vec![
                    Tone::Faint.of("  rule 4"),
                    line![
                        "({fail}, ",
                        self.unifier_so_far(&last.unwrap_or_default()),
                        ")"
                    ],
                ]);
                line![
                    Tone::Failure.of("fail"),
                    ": ",
                    self.brief(&pattern),
                    " clashes with ",
                    self.brief(&found),
                    " at ",
                    self.position(&position)
                ]
            }
        };
        vec![
            Block::Table(rows),
            line!["Linear unification:   ", verdict].into(),
        ]
    }

    pub fn ordinary_unification(&self, left: &Term, right: &Term) -> Line {
        let verdict = match unify(left, right) {
            Some(unifier) => line![
                Tone::Success.of("success"),
                " ",
                self.substitution(&unifier)
            ],
            None => line![Tone::Failure.of("fail"), ": no unifier"],
        };
        line!["Ordinary unification: ", verdict]
    }
}
