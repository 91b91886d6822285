//! The small phrases that every description is made of.

use std::rc::Rc;

use super::markup::Pen;
use super::{Line, Tone, line};
use crate::program::Rule;
use crate::settings::{Settings, Sharing, Unifiers};
use crate::strategy::{Narrower, State, Step, Wait};
use crate::syntax::{Ink, Mark, Notation, Printer, Role, Style};
use crate::term::{Position, Substitution, Symbol, Term};

/// A term gets this many columns however little room is left.
const LEAST_ROOM: usize = 28;
const MOST_WAITS: usize = 3;
const MOST_LABELS: usize = 12;

/// How results are worded for one program and screen.
#[derive(Clone)]
pub struct View {
    pub printer: Printer,
    pub width: usize,
    /// In a picture a term has the whole width to itself.
    pub is_picture: bool,
    pub(super) unifiers: Unifiers,
}

impl View {
    pub fn new(notation: &Notation, settings: &Settings, style: Style, width: usize) -> Self {
        Self {
            printer: Printer::new(notation, style).naming_shared(settings.sharing == Sharing::On),
            width,
            is_picture: false,
            unifiers: settings.unifiers,
        }
    }

    fn print(&self, term: &Term, marks: &[(Position, Mark)], depth: usize, room: usize) -> Pen {
        let mut pen = Pen::new(room);
        self.printer.write(term, marks, depth, &mut pen);
        pen
    }

    pub fn whole(&self, term: &Term, marks: &[(Position, Mark)]) -> Line {
        self.print(term, marks, usize::MAX, usize::MAX).finish()
    }

    /// The term in about `room` columns: what is furthest from the root and the marks goes first.
    pub fn short(&self, term: &Term, marks: &[(Position, Mark)], room: usize) -> Line {
        let attempt = |depth: usize| self.print(term, marks, depth, room.max(LEAST_ROOM));
        let fitting = [usize::MAX, 24, 16, 12, 8, 6, 5, 4, 3, 2]
            .into_iter()
            .map(attempt)
            .find(|pen| !pen.overflowed);
        fitting.unwrap_or_else(|| attempt(2)).finish()
    }

    /// A term inside a sentence.
    pub fn brief(&self, term: &Term) -> Line {
        self.short(term, &[], self.width / 2)
    }

    pub fn symbol(&self, symbol: Symbol) -> Line {
        Tone::Term(if symbol.is_constructor() {
            Role::Constructor
        } else {
            Role::Operation
        })
        .of(self.printer.name(symbol))
    }

    pub fn rule(&self, rule: &Rule) -> Line {
        self.rule_within(rule, usize::MAX)
    }

    pub fn rule_within(&self, rule: &Rule, room: usize) -> Line {
        let mut pen = Pen::new(room);
        match rule.wording() {
            Some(wording) => pen.put(
                &wording
                    .text
                    .split_whitespace()
                    .collect::<Vec<_>>()
                    .join(" "),
                Role::Constructor,
            ),
            None => self.printer.write_rule(rule, &mut pen),
        }
        pen.finish()
    }

    pub fn labels(&self, rules: &[Rc<Rule>]) -> Line {
        let mut labels: Vec<&str> = rules.iter().map(|rule| &*rule.label).collect();
        labels.dedup();
        let more = (labels.len() > MOST_LABELS)
            .then(|| format!(" and {} more", labels.len() - MOST_LABELS));
        Line::joined(
            labels
                .into_iter()
                .take(MOST_LABELS)
                .map(|label| Tone::Label.of(label)),
            ", ",
        )
        .and(more)
    }

    pub fn position(&self, position: &Position) -> Line {
        let numbers = position.numbers();
        match numbers {
            [first, second, .., before, last] if numbers.len() > 12 => {
                format!("{first}.{second}…{before}.{last} ({} deep)", numbers.len()).into()
            }
            _ => position.to_string().into(),
        }
    }

    pub fn positions<'a>(&self, positions: impl IntoIterator<Item = &'a Position>) -> Line {
        Line::joined(
            positions
                .into_iter()
                .map(|position| self.position(position)),
            ", ",
        )
    }

    fn bindings(
        &self,
        substitution: &Substitution,
        anticipated: &Substitution,
        room: Option<usize>,
    ) -> Line {
        let bindings = substitution.bindings().iter().map(|(var, term)| {
            let term =
                room.map_or_else(|| self.whole(term, &[]), |room| self.short(term, &[], room));
            let binding = line![self.whole(&Term::var(*var), &[]), "/", term];
            if anticipated.get(*var).is_some() {
                binding.toned(Tone::Anticipated)
            } else {
                binding
            }
        });
        line!["{", Line::joined(bindings, ", "), "}"]
    }

    pub fn substitution(&self, substitution: &Substitution) -> Line {
        self.bindings(substitution, &Substitution::default(), None)
    }

    pub fn short_substitution(&self, substitution: &Substitution) -> Line {
        self.bindings(substitution, &Substitution::default(), Some(self.width / 3))
    }

    /// `R5 at 2`
    pub fn redexes(&self, step: &Step) -> Line {
        let each = step.redexes.iter().map(|redex| {
            line![
                Tone::Label.of(&redex.rule.label),
                " at ",
                self.position(&redex.position)
            ]
        });
        if step.redexes.is_empty() {
            Tone::Label.of("bind")
        } else {
            Line::joined(each, ", ")
        }
    }

    /// `Z + 0 waits for Z`
    pub fn waits(&self, waits: &[Wait]) -> Line {
        let mut distinct: Vec<&Wait> = Vec::new();
        for wait in waits {
            if distinct.len() <= MOST_WAITS
                && !distinct
                    .iter()
                    .any(|other| other.call == wait.call && other.var == wait.var)
            {
                distinct.push(wait);
            }
        }
        let each = distinct.iter().take(MOST_WAITS).map(|wait| {
            line![
                self.short(&wait.call, &[], self.width / 4),
                " waits for ",
                self.brief(&Term::var(wait.var))
            ]
        });
        Line::joined(each, "; ").and((distinct.len() > MOST_WAITS).then_some("; …"))
    }

    /// The substitution of a step from `state`; nothing for the identity.
    pub fn unifier(&self, narrower: &Narrower, state: &State, step: &Step) -> Line {
        let of_rule = if self.unifiers == Unifiers::Full {
            narrower.rule_bindings(state, step)
        } else {
            Substitution::default()
        };
        let all: Substitution = step
            .substitution
            .bindings()
            .iter()
            .chain(of_rule.bindings())
            .cloned()
            .collect();
        if all.is_identity() {
            Line::default()
        } else {
            self.bindings(&all, &step.anticipated, Some(self.width / 3))
        }
    }

    pub fn step(&self, narrower: &Narrower, state: &State, step: &Step) -> Line {
        Line::joined(
            [self.redexes(step), self.unifier(narrower, state, step)],
            " ",
        )
    }

    pub fn anticipation(&self, step: &Step) -> Line {
        let words = || {
            line!["anticipates ", self.short_substitution(&step.anticipated)]
                .toned(Tone::Anticipated)
        };
        (!step.anticipated.is_identity()).then(words).into()
    }
}

pub fn redex_marks<'a>(steps: impl IntoIterator<Item = &'a Step>) -> Vec<(Position, Mark)> {
    let mut positions: Vec<&Position> = steps
        .into_iter()
        .flat_map(|step| &step.redexes)
        .map(|redex| &redex.position)
        .collect();
    positions.sort();
    positions.dedup();
    positions
        .into_iter()
        .map(|position| (position.clone(), Mark::Redex))
        .collect()
}
