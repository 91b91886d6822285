//! A strategy's trace in words: why these steps, what is demanded, what is anticipated.

use super::view::redex_marks;
use super::{Block, Line, Tone, View, line};
use crate::settings::StrategyName;
use crate::spelling::count;
use crate::strategy::{
    Dismissal, Event, Inspected, Leaf, Narrower, Outcome, State, Step, Trace, Verdict,
};
use crate::syntax::Mark;
use crate::term::{Substitution, Term};

const MOST_REDEXES: usize = 20;
const MOST_INDENT: usize = 20;

impl View {
    fn verdict(&self, verdict: &Verdict) -> Line {
        match verdict {
            Verdict::Unifies => Tone::Success.of("success"),
            Verdict::NoUnifier => line![Tone::Failure.of("fail"), ": no unifier"],
            Verdict::Clash {
                position,
                pattern,
                found,
            } => line![
                Tone::Failure.of("fail"),
                ": ",
                self.brief(pattern),
                " clashes with ",
                self.brief(found),
                " at ",
                self.position(position),
            ],
            Verdict::Demands(positions) => {
                line![Tone::Notice.of("demand"), " of ", self.positions(positions)]
            }
        }
    }

    fn reason(&self, reason: &Dismissal) -> Line {
        match reason {
            Dismissal::Binds => "it binds a variable".into(),
            Dismissal::OtherSideSuspends => "the other side of the or-node suspends".into(),
            Dismissal::LessGeneralThan(other) => {
                line![self.short_substitution(other), " is more general"]
            }
            Dismissal::UnderRewrite(position) => {
                line!["a step at ", self.position(position), " binds nothing"]
            }
            Dismissal::NotChosen => "its redex is not the chosen one".into(),
            Dismissal::Covered => "the other redexes have substitutions that are as general".into(),
        }
    }

    /// `name` calls a step by its number, if it is one of the node's.
    fn event(
        &self,
        event: &Event,
        step: impl Fn(&Step) -> Line,
        name: impl Fn(&Step) -> Option<String>,
    ) -> Line {
        match event {
            Event::Outermost(position) => {
                line![
                    "the root is a constructor, so take the outermost call at ",
                    self.position(position)
                ]
            }
            Event::Call(position, call) => line![
                "at ",
                self.position(position),
                ", the call ",
                self.brief(call)
            ],
            Event::NoRules => line!["it has no rules: ", Tone::Failure.of("fail")],
            Event::Tried(rule, verdict) if &*rule.label == "accel" => {
                line![
                    Tone::Label.of("accel"),
                    ", as both sides are constructor terms: ",
                    self.verdict(verdict)
                ]
            }
            Event::Tried(rule, verdict) => {
                line![
                    Tone::Label.of(&rule.label),
                    " ",
                    self.brief(&rule.lhs),
                    ": ",
                    self.verdict(verdict)
                ]
            }
            Event::Chosen(position) => line![
                "only position ",
                self.position(position),
                " is taken: it is the first"
            ],
            Event::Guarded(position) => {
                line![
                    "position ",
                    self.position(position),
                    " is left alone until its guard holds"
                ]
            }
            Event::Branch(position, found, inspected) => {
                let (what, then) = match inspected {
                    Inspected::Variable => ("the variable ", ": try each case".into()),
                    Inspected::Constructor => ("the constructor ", ": take its case".into()),
                    Inspected::ConstructorWithoutCase => (
                        "the constructor ",
                        line![", which has no case: ", Tone::Failure.of("fail")],
                    ),
                    Inspected::Call => {
                        ("a call of ", line![": ", Tone::Notice.of("demand"), " it"])
                    }
                };
                let root = found
                    .symbol()
                    .map_or_else(|| self.brief(found), |symbol| self.symbol(symbol));
                line![
                    "inductive position ",
                    self.position(position),
                    " has ",
                    what,
                    root,
                    then
                ]
            }
            Event::Bound(var, term) => {
                line![
                    "case ",
                    self.short_substitution(&[(*var, term.clone())].into_iter().collect())
                ]
            }
            Event::Side(index, rules) => {
                line![
                    format!("or-node, {} side: ", ["first", "second"][*index]),
                    self.labels(rules)
                ]
            }
            Event::Found(found) | Event::Together(found) => {
                let title =
                    name(found).map_or_else(|| "candidate".into(), |name| Tone::Success.of(name));
                line![
                    title,
                    ": ",
                    step(found),
                    (found.redexes.len() > 1).then_some(", all at once")
                ]
            }
            Event::Repeated(first, rule) => {
                line![
                    Tone::Label.of(&rule.label),
                    format!(
                        " gives {} again",
                        name(first).unwrap_or_else(|| "a candidate".to_owned())
                    )
                ]
            }
            Event::Dropped(dropped, reason) => {
                line![
                    Tone::Notice.of("dropped"),
                    " ",
                    step(dropped),
                    ": ",
                    self.reason(reason)
                ]
            }
            Event::Suspends(position, var) => line![
                "inductive position ",
                self.position(position),
                " has the variable ",
                self.brief(&Term::var(*var)),
                ", and the branch is rigid: ",
                Tone::Notice.of("suspend")
            ],
            Event::Conjunct(0) => "and-node, left side".into(),
            Event::Conjunct(_) => "and-node, right side, as the left suspends".into(),
            Event::Passed(position) => {
                line![
                    "the call at ",
                    self.position(position),
                    " suspends, so it is passed over"
                ]
            }
            Event::NotBasic(position) => {
                line![
                    "position ",
                    self.position(position),
                    " is not basic: it came from a substitution"
                ]
            }
            Event::LazyRedexes(redexes) => {
                let each = redexes.iter().take(MOST_REDEXES).map(|(position, age)| {
                    line![
                        self.position(position),
                        age.map(|age| format!(" (waited {age})"))
                    ]
                });
                line![
                    "lazy redexes: ",
                    Line::joined(each, ", "),
                    (redexes.len() > MOST_REDEXES).then_some(", …")
                ]
            }
            Event::Unnecessary(position) => {
                line![
                    "position ",
                    self.position(position),
                    " is left out: the target does not need it"
                ]
            }
            Event::TargetClash(position) => {
                line![
                    "at ",
                    self.position(position),
                    " the target has another constructor: ",
                    Tone::Failure.of("fail")
                ]
            }
            Event::TargetReached => "no call stands where the target has a constructor".into(),
        }
    }

    pub fn why(&self, narrower: &Narrower, state: &State) -> Vec<Line> {
        let (outcome, trace) = narrower.explain(state);
        let steps = outcome.steps();
        let mut lines = vec![line![
            self.short(&state.term, &redex_marks(steps), self.width),
            Tone::Faint.of(format!("    under {}", narrower.strategy.name.name()))
        ]];
        for (nesting, event) in &trace.events {
            let name = |step: &Step| {
                let is_final = matches!(event, Event::Together(_))
                    || narrower.strategy.name != StrategyName::Parallel;
                steps
                    .iter()
                    .position(|own| is_final && own.is_same(step))
                    .map(|index| format!("step {}", index + 1))
            };
            let words = self.event(event, |step| self.step(narrower, state, step), name);
            lines.push(line!["  ".repeat(1 + nesting.min(&MOST_INDENT)), words]);
        }
        if trace.left_out > 0 {
            lines.push(Tone::Faint.of(format!("  … and {} more", count(trace.left_out, "line"))));
        }
        lines.push(match &outcome {
            Outcome::Leaf(Leaf::Value) => {
                line!["No step: it is a ", Tone::Success.of("value"), "."]
            }
            Outcome::Leaf(Leaf::Error(error)) => line![
                "No step, but an ",
                Tone::Failure.of("error"),
                format!(": {error}.")
            ],
            Outcome::Leaf(Leaf::Failure) => {
                line![
                    "No step, and it is not a value: a ",
                    Tone::Failure.of("failure"),
                    "."
                ]
            }
            Outcome::Leaf(Leaf::Suspended(waits)) => {
                line![
                    "No step: it is ",
                    Tone::Notice.of("suspended"),
                    ". ",
                    self.waits(waits),
                    "."
                ]
            }
            Outcome::Steps(steps) => format!("{}.", count(steps.len(), "step")).into(),
        });
        lines
    }

    pub fn demand(&self, term: &Term, trace: &Trace) -> Vec<Block> {
        let mut demanded: Vec<_> = trace.demanded.iter().collect();
        demanded.sort_by_key(|(position, _)| position);
        let marks: Vec<_> = demanded
            .iter()
            .map(|(position, _)| (position.clone(), Mark::Demanded))
            .collect();
        let rows = demanded.iter().map(|(position, rules)| {
            vec![
                line!["  ", self.position(position)],
                self.brief(term.at(position)),
                line!["demanded by ", self.labels(rules)],
            ]
        });
        let rest = if demanded.is_empty() {
            "  No position is demanded.".into()
        } else {
            Block::Table(rows.collect())
        };
        vec![self.short(term, &marks, self.width * 4).into(), rest]
    }

    /// `ϑk ∘ … ∘ ϑ1`
    fn composition(&self, components: &[Substitution]) -> Line {
        let each = |part: &Substitution| {
            if part.is_identity() {
                "id".into()
            } else {
                self.short_substitution(part)
            }
        };
        if components.is_empty() {
            "id".into()
        } else {
            Line::joined(components.iter().rev().map(each), " ∘ ")
        }
    }

    pub fn anticipated(&self, narrower: &Narrower, state: &State) -> Vec<Block> {
        let (outcome, trace) = narrower.explain(state);
        let mut blocks: Vec<Block> = vec![
            self.short(&state.term, &redex_marks(outcome.steps()), self.width)
                .into(),
        ];
        for (index, step) in outcome.steps().iter().enumerate() {
            let whole = std::slice::from_ref(&step.substitution);
            let canonical = trace
                .canonical
                .get(index)
                .filter(|canonical| !canonical.components.is_empty());
            let (early, late) = canonical.map_or((&[][..], whole), |canonical| {
                canonical.components.split_at(canonical.anticipated)
            });
            let first = self.composition(early).toned(Tone::Anticipated);
            let all = Line::joined(
                [
                    self.composition(late),
                    (!early.is_empty()).then(|| first.clone()).into(),
                ],
                " ∘ ",
            );
            blocks.push(line![format!("  {}. ", index + 1), self.redexes(step), "  ", all].into());
            let sum = (early.len() > 1).then(|| {
                line![
                    " = ",
                    self.composition(std::slice::from_ref(&step.anticipated))
                ]
            });
            blocks.push(Block::Table(vec![
                vec!["     anticipated".into(), first.and(sum)],
                vec!["     the rest".into(), self.composition(late)],
            ]));
        }
        if outcome.steps().is_empty() {
            blocks.push("  It has no step.".into());
        } else if !narrower.strategy.anticipates() {
            blocks.push(
                Tone::Faint
                    .of(format!(
                        "The strategy {} anticipates nothing.",
                        narrower.strategy.name.name()
                    ))
                    .into(),
            );
        }
        blocks
    }
}
