//! The small phrases that every description is made of.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::markup::{Line, Piece, Tone, line};
use super::pen::Pen;
use crate::print::{Ink, Mark, Nesting, Notation, Printer, Role, Style};
use crate::program::{Rule, Showing};
use crate::settings::{Language, Settings, Sharing, Unifiers};
use crate::strategy::{Narrower, State, Step, Wait};
use crate::term::{Position, Substitution, Symbol, Term};

/// A term gets this many columns however little room is left.
pub(super) const LEAST_ROOM: usize = 28;
const MOST_WAITS: usize = 3;
const MOST_LABELS: usize = 12;
const MOST_CHOSEN: usize = 3;
/// A longer position is shown by its two ends.
const LONGEST_POSITION: usize = 12;
const MOST_INDENT: usize = 20;
/// The depths at which a term is cut, in turn, until it fits.
const DEPTHS: [usize; 8] = [24, 16, 12, 8, 6, 5, 4, 3];
const LEAST_DEPTH: usize = 2;

/// What a result is shown on, which decides what becomes of a line that is too wide.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Surface {
    /// A pipe or a file, where it stays one line.
    Stream,
    /// A terminal, where it is broken.
    Screen,
    /// There a term has the whole width to itself.
    Picture,
}

/// How results are worded for one program and screen.
#[derive(Clone)]
pub struct View {
    /// For terms whose positions are counted.
    pub printer: Printer,
    /// For rules and answers, which are written as a program has them.
    pub(super) as_written: Printer,
    pub width: usize,
    pub surface: Surface,
    /// That of lessons, sheets and marks. All else is in English.
    pub language: Language,
    pub(super) unifiers: Unifiers,
}

impl View {
    pub fn new(notation: &Notation, settings: &Settings, style: Style, width: usize) -> Self {
        let is_sharing = settings.sharing == Sharing::On;
        let as_written = Printer::new(notation, style).naming_shared(is_sharing);
        Self {
            printer: as_written.clone().nesting(Nesting::Bracketed),
            as_written,
            width,
            surface: Surface::Stream,
            language: settings.language(),
            unifiers: settings.unifiers,
        }
    }

    /// For terms whose positions nobody counts: it writes no brackets that can be left out.
    pub fn as_written(&self) -> Self {
        Self {
            printer: self.as_written.clone(),
            ..self.clone()
        }
    }

    /// For where it matters what Curry's local functions take from around them.
    pub fn showing_captured(&self) -> Self {
        Self {
            printer: self.printer.showing_captured(),
            as_written: self.as_written.showing_captured(),
            ..self.clone()
        }
    }

    pub fn whole(&self, term: &Term, marks: &[(Position, Mark)]) -> Line {
        let mut pen = Pen::new(usize::MAX);
        self.printer.write(term, marks, usize::MAX, &mut pen);
        pen.finish()
    }

    /// The term in about `room` columns: what is furthest from the root and the marks goes first.
    pub fn short(&self, term: &Term, marks: &[(Position, Mark)], room: usize) -> Line {
        let prepared = self.printer.prepare(term, marks);
        let print = |depth| {
            let mut pen = Pen::new(room.max(LEAST_ROOM));
            prepared.write(depth, &mut pen);
            pen
        };
        let whole = print(usize::MAX);
        if !whole.is_full() {
            return whole.finish();
        }
        let least = print(LEAST_DEPTH);
        if !least.is_full() {
            let fitting = DEPTHS.into_iter().map(print).find(|pen| !pen.is_full());
            return fitting.unwrap_or(least).finish();
        }
        let line = least.finish();
        let has_redex = marks.iter().any(|(_, mark)| *mark == Mark::Redex);
        if has_redex && !line.0.contains(&Piece::Open(Mark::Redex)) {
            // The way to the redex filled the line, perhaps with nothing but brackets.
            return self.short(term, &[], room);
        }
        line
    }

    /// The room for a term that is the subject of a result: four lines of the screen.
    pub(super) fn ample(&self) -> usize {
        self.width * 4
    }

    /// A term inside a sentence.
    pub fn brief(&self, term: &Term) -> Line {
        self.short(term, &[], self.width / 2)
    }

    pub fn symbol(&self, symbol: Symbol) -> Line {
        let role = if symbol.is_constructor() {
            Role::Constructor
        } else {
            Role::Operation
        };
        Tone::Term(role).of(self.printer.name(symbol))
    }

    pub fn rule(&self, rule: &Rule) -> Line {
        self.rule_within(rule, usize::MAX)
    }

    pub fn rule_within(&self, rule: &Rule, room: usize) -> Line {
        let mut pen = Pen::new(room);
        match rule.wording() {
            Some(wording) => {
                let words: Vec<&str> = wording.text.split_whitespace().collect();
                pen.put(&words.join(" "), Role::Constructor);
            }
            None => self.as_written.write_rule(rule, &mut pen),
        }
        pen.finish()
    }

    pub fn labels(&self, rules: &[Rc<Rule>]) -> Line {
        let all = rules.iter().flat_map(|rule| rule.source_labels());
        let mut labels: Vec<&str> = all.map(|label| &**label).collect();
        labels.dedup();
        let shown = labels.iter().take(MOST_LABELS);
        let mut line = Line::joined(shown.map(|label| Tone::Label.of(label)), ", ");
        if labels.len() > MOST_LABELS {
            line.push(format!(" and {} more", labels.len() - MOST_LABELS));
        }
        line
    }

    pub fn position(&self, position: &Position) -> Line {
        let numbers = position.numbers();
        match numbers {
            [first, second, .., before, last] if numbers.len() > LONGEST_POSITION => {
                format!("{first}.{second}…{before}.{last} ({} deep)", numbers.len()).into()
            }
            _ => position.to_string().into(),
        }
    }

    pub fn positions<'a>(&self, positions: impl IntoIterator<Item = &'a Position>) -> Line {
        let each = positions.into_iter().map(|own| self.position(own));
        Line::joined(each, ", ")
    }

    /// `{X/0, Y/s(Z)}`, with `show` for the terms.
    fn bindings(
        &self,
        substitution: &Substitution,
        anticipated: &Substitution,
        show: impl Fn(&Term) -> Line,
    ) -> Line {
        let bindings = substitution.bindings().iter().map(|(var, term)| {
            let binding = line![self.whole(&Term::var(*var), &[]), "/", show(term)];
            if anticipated.get(*var).is_some() {
                binding.toned(Tone::Anticipated)
            } else {
                binding
            }
        });
        line!["{", Line::joined(bindings, ", "), "}"]
    }

    pub(super) fn short_bindings(
        &self,
        substitution: &Substitution,
        anticipated: &Substitution,
    ) -> Line {
        let show = |term: &Term| self.short(term, &[], self.width / 3);
        self.bindings(substitution, anticipated, show)
    }

    pub fn substitution(&self, substitution: &Substitution) -> Line {
        let show = |term: &Term| self.whole(term, &[]);
        self.bindings(substitution, &Substitution::default(), show)
    }

    pub fn short_substitution(&self, substitution: &Substitution) -> Line {
        self.short_bindings(substitution, &Substitution::default())
    }

    pub(super) fn substitution_or_id(&self, substitution: &Substitution) -> Line {
        if substitution.is_identity() {
            "id".into()
        } else {
            self.short_substitution(substitution)
        }
    }

    /// `s(M) clashes with 0 at 1`
    pub(super) fn clash(&self, pattern: &Term, found: &Term, position: &Position) -> Line {
        let terms = line![self.brief(pattern), " clashes with ", self.brief(found)];
        line![terms, " at ", self.position(position)]
    }

    /// `R5 at 2`
    pub fn redexes(&self, step: &Step) -> Line {
        if step.redexes.is_empty() {
            return Tone::Label.of("bind");
        }
        let each = step.redexes.iter().map(|redex| {
            let verb = if matches!(redex.rule.showing, Showing::Choice(_)) {
                "choose "
            } else {
                ""
            };
            line![
                verb,
                label_of(&redex.rule),
                " at ",
                self.position(&redex.position)
            ]
        });
        Line::joined(each, ", ")
    }

    /// `Z + 0 waits for Z`
    pub fn waits(&self, waits: &[Wait]) -> Line {
        let mut shown: Vec<&Wait> = Vec::new();
        let mut phrases = Vec::new();
        for wait in waits {
            let is_same = |other: &&Wait| other.call == wait.call && other.var == wait.var;
            if shown.iter().any(is_same) {
                continue;
            }
            if shown.len() == MOST_WAITS {
                phrases.push("…".into());
                break;
            }
            let call = self.short(&wait.call, &[], self.width / 4);
            phrases.push(line![call, " waits for ", self.brief(&Term::var(wait.var))]);
            shown.push(wait);
        }
        Line::joined(phrases, "; ")
    }

    /// The substitution of a step from `state`; nothing for the identity.
    pub fn unifier(&self, narrower: &Narrower, state: &State, step: &Step) -> Line {
        let of_rule = match self.unifiers {
            Unifiers::Full => narrower.rules_used(state, step).bindings,
            Unifiers::Goal => Substitution::default(),
        };
        let of_goal = step.substitution.bindings().iter();
        let all: Substitution = of_goal.chain(of_rule.bindings()).cloned().collect();
        if all.is_identity() {
            Line::default()
        } else {
            self.short_bindings(&all, &step.anticipated)
        }
    }

    pub fn step(&self, narrower: &Narrower, state: &State, step: &Step) -> Line {
        let parts = [self.redexes(step), self.unifier(narrower, state, step)];
        Line::joined(parts, " ")
    }

    pub fn anticipation(&self, step: &Step) -> Line {
        if step.anticipated.is_identity() {
            return Line::default();
        }
        let anticipated = self.short_substitution(&step.anticipated);
        line!["anticipates ", anticipated].toned(Tone::Anticipated)
    }
}

/// `R5`, or `R5 or R6` for a choice of those.
pub fn label_of(rule: &Rule) -> Line {
    let labels = rule.source_labels();
    let shown = labels
        .iter()
        .take(MOST_CHOSEN)
        .map(|own| Tone::Label.of(own));
    let rest = (labels.len() > MOST_CHOSEN).then(|| "…".into());
    Line::joined(shown.chain(rest), " or ")
}

pub fn indentation(depth: usize) -> String {
    "  ".repeat(depth.min(MOST_INDENT))
}

pub fn redex_marks<'a>(steps: impl IntoIterator<Item = &'a Step>) -> Vec<(Position, Mark)> {
    let redexes = steps.into_iter().flat_map(|step| &step.redexes);
    let positions: BTreeSet<&Position> = redexes.map(|redex| &redex.position).collect();
    let marked = |position: &Position| (position.clone(), Mark::Redex);
    positions.into_iter().map(marked).collect()
}
