//! A strategy's trace in words: why these steps, and what is demanded.

use std::rc::Rc;

use super::block::Block;
use super::markup::{Line, Tone, line};
use super::view::{View, indentation, label_of, redex_marks};
use crate::print::Mark;
use crate::program::{Rule, Showing};
use crate::settings::StrategyName;
use crate::spelling::count;
use crate::strategy::{
    Dismissal, Event, Inspected, Leaf, Narrower, Outcome, State, Step, Trace, Verdict,
};
use crate::term::{Position, Substitution, Term};

const MOST_REDEXES: usize = 20;

impl View {
    pub fn why(&self, narrower: &Narrower, state: &State) -> Vec<Line> {
        let (outcome, trace) = narrower.explain(state);
        let steps = outcome.steps();
        let narrator = Narrator {
            view: self,
            narrower,
            state,
            steps,
        };
        let mut lines = vec![line![
            self.short(&state.term, &redex_marks(steps), self.width),
            Tone::Faint.of(format!("    under {}", narrower.strategy.name.name()))
        ]];
        for (nesting, event) in &trace.events {
            let line = line!["  ", indentation(*nesting), narrator.event(event)];
            // The silent rules of a call are many, and most say the same.
            let is_silent =
                matches!(event, Event::Tried(rule, _) if rule.showing == Showing::Silent);
            if !is_silent || lines.last().is_none_or(|last| last.plain() != line.plain()) {
                lines.push(line);
            }
        }
        if trace.left_out > 0 {
            let more = count(trace.left_out, "line");
            lines.push(Tone::Faint.of(format!("  … and {more} more")));
        }
        lines.push(narrator.outcome(&outcome));
        lines
    }

    /// A primitive has no rules, so its name in the model stands for their labels.
    fn demanders(&self, rules: &[Rc<Rule>]) -> Line {
        match rules {
            [only] if self.printer.is_curry() && *only.label == *only.operation().spelling() => {
                self.symbol(only.operation())
            }
            _ if rules
                .iter()
                .all(|rule| rule.showing == Showing::Silent && rule.origin.is_none()) =>
            {
                "the call around it".into()
            }
            _ => self.labels(rules),
        }
    }

    pub fn demand(&self, term: &Term, trace: &Trace) -> Vec<Block> {
        let mut demanded: Vec<_> = trace.demanded.iter().collect();
        demanded.sort_by_key(|(position, _)| position);
        let mut marks = Vec::new();
        let mut rows = Vec::new();
        for (position, rules) in demanded {
            marks.push((position.clone(), Mark::Demanded));
            rows.push(vec![
                line!["  ", self.position(position)],
                self.brief(term.at(position)),
                line!["demanded by ", self.demanders(rules)],
            ]);
        }
        let heading = self.short(term, &marks, self.ample()).into();
        if rows.is_empty() {
            vec![heading, "  No position is demanded.".into()]
        } else {
            vec![heading, Block::Table(rows)]
        }
    }
}

/// Words the trace of one node.
struct Narrator<'a> {
    view: &'a View,
    narrower: &'a Narrower,
    state: &'a State,
    /// The steps that the strategy ends with.
    steps: &'a [Step],
}

fn fail() -> Line {
    Tone::Failure.of("fail")
}

impl Narrator<'_> {
    fn event(&self, event: &Event) -> Line {
        let view = self.view;
        let at = |before: &str, position: &Position, after: &str| {
            line![before, " ", view.position(position), after]
        };
        match event {
            Event::Outermost(position) => {
                let words = "the root is a constructor, so take the outermost call at";
                at(words, position, "")
            }
            Event::Call(position, call) => at("at", position, ", the call ").and(view.brief(call)),
            Event::NoRules => line!["it has no rules: ", fail()],
            Event::Tried(rule, verdict) if rule.showing == Showing::Silent => match verdict {
                Verdict::Clash { .. } => self.verdict(&Verdict::NoUnifier),
                _ => self.verdict(verdict),
            },
            Event::Tried(rule, verdict) => {
                let subject = match &*rule.label {
                    "accel" => ", as both sides are constructor terms".into(),
                    _ => line![" ", view.brief(&rule.lhs)],
                };
                let label = label_of(rule);
                line![label, subject, ": ", self.verdict(verdict)]
            }
            Event::Chosen(position) => at("only position", position, " is taken: it is the first"),
            Event::Guarded(position) => {
                at("position", position, " is left alone until its guard holds")
            }
            Event::Branch(position, found, inspected) => {
                at("inductive position", position, " has ").and(self.inspection(found, inspected))
            }
            Event::Bound(var, term) => {
                let case = Substitution::from_iter([(*var, term.clone())]);
                line!["case ", view.short_substitution(&case)]
            }
            Event::Side(0, rules) => line!["or-node, first side: ", view.labels(rules)],
            Event::Side(_, rules) => line!["or-node, second side: ", view.labels(rules)],
            Event::Found(step) => self.found(step, self.name_of_candidate(step)),
            Event::Together(step) => self.found(step, self.name_of(step)),
            Event::Repeated(first, rule) => {
                let name = self.name_of_candidate(first);
                let name = name.as_deref().unwrap_or("a candidate");
                line![label_of(rule), format!(" gives {name} again")]
            }
            Event::Dropped(step, dismissal) => {
                let dropped = line![Tone::Notice.of("dropped"), " ", self.step(step)];
                line![dropped, ": ", self.dismissal(dismissal)]
            }
            Event::Suspends(position, var) => line![
                at("inductive position", position, " has the variable "),
                view.brief(&Term::var(*var)),
                ", and the branch is rigid: ",
                Tone::Notice.of("suspend")
            ],
            Event::Conjunct(0) => "and-node, left side".into(),
            Event::Conjunct(_) => "and-node, right side, as the left suspends".into(),
            Event::Passed(position) => {
                at("the call at", position, " suspends, so it is passed over")
            }
            Event::NotBasic(position) => {
                let words = " is not basic: it came from a substitution";
                at("position", position, words)
            }
            Event::LazyRedexes(redexes) => line!["lazy redexes: ", self.lazy_redexes(redexes)],
            Event::Unnecessary(position) => {
                let words = " is left out: the target does not need it";
                at("position", position, words)
            }
            Event::TargetClash(position) => {
                at("at", position, " the target has another constructor: ").and(fail())
            }
            Event::Remark(words) => (*words).into(),
            Event::TargetReached => "no call stands where the target has a constructor".into(),
        }
    }

    fn step(&self, step: &Step) -> Line {
        self.view.step(self.narrower, self.state, step)
    }

    /// `step 2`, if it is one of the node's.
    fn name_of(&self, step: &Step) -> Option<String> {
        let index = self.steps.iter().position(|own| own.is_same(step))?;
        Some(format!("step {}", index + 1))
    }

    /// What `parallel` finds is not yet a step: it takes several together.
    fn name_of_candidate(&self, step: &Step) -> Option<String> {
        match self.narrower.strategy.name {
            StrategyName::Parallel => None,
            _ => self.name_of(step),
        }
    }

    fn found(&self, step: &Step, name: Option<String>) -> Line {
        let title = match name {
            Some(name) => Tone::Success.of(name),
            None => "candidate".into(),
        };
        let mut line = line![title, ": ", self.step(step)];
        if step.redexes.len() > 1 {
            line.push(", all at once");
        }
        line
    }

    /// What stands at an inductive position, and what follows from that.
    fn inspection(&self, found: &Term, inspected: &Inspected) -> Line {
        let root = match found.symbol() {
            Some(symbol) => self.view.symbol(symbol),
            None => self.view.brief(found),
        };
        match inspected {
            Inspected::Variable => line!["the variable ", root, ": try each case"],
            Inspected::Constructor => line!["the constructor ", root, ": take its case"],
            Inspected::ConstructorWithoutCase => {
                line!["the constructor ", root, ", which has no case: ", fail()]
            }
            Inspected::Call => line!["a call of ", root, ": ", Tone::Notice.of("demand"), " it"],
        }
    }

    fn lazy_redexes(&self, redexes: &[(Position, Option<impl ToString>)]) -> Line {
        let mut phrases = Vec::new();
        for (position, age) in redexes.iter().take(MOST_REDEXES) {
            let mut phrase = self.view.position(position);
            if let Some(age) = age {
                phrase.push(line![" (waited ", age.to_string(), ")"]);
            }
            phrases.push(phrase);
        }
        if redexes.len() > MOST_REDEXES {
            phrases.push("…".into());
        }
        Line::joined(phrases, ", ")
    }

    fn verdict(&self, verdict: &Verdict) -> Line {
        match verdict {
            Verdict::Unifies => Tone::Success.of("success"),
            Verdict::NoUnifier => line![fail(), ": no unifier"],
            Verdict::Clash {
                position,
                pattern,
                found,
            } => line![fail(), ": ", self.view.clash(pattern, found, position)],
            Verdict::Demands(positions) => {
                let positions = self.view.positions(positions);
                line![Tone::Notice.of("demand"), " of ", positions]
            }
        }
    }

    fn dismissal(&self, dismissal: &Dismissal) -> Line {
        match dismissal {
            Dismissal::Binds => "it binds a variable".into(),
            Dismissal::OtherSideSuspends => "the other side of the or-node suspends".into(),
            Dismissal::LessGeneralThan(other) => {
                line![self.view.short_substitution(other), " is more general"]
            }
            Dismissal::UnderRewrite(position) => {
                line!["a step at ", self.view.position(position), " binds nothing"]
            }
            Dismissal::NotChosen => "its redex is not the chosen one".into(),
            Dismissal::Covered => "the other redexes have substitutions that are as general".into(),
        }
    }

    fn outcome(&self, outcome: &Outcome) -> Line {
        let sentence = match outcome {
            Outcome::Steps(steps) => count(steps.len(), "step").into(),
            Outcome::Leaf(Leaf::Value) => line!["No step: it is a ", Tone::Success.of("value")],
            Outcome::Leaf(Leaf::Error(error)) => {
                let word = Tone::Failure.of("error");
                line!["No step, but an ", word, format!(": {error}")]
            }
            Outcome::Leaf(Leaf::Deferred(deferral)) => format!("No step here: {deferral}").into(),
            Outcome::Leaf(Leaf::Failure) => {
                let word = Tone::Failure.of("failure");
                line!["No step, and it is not a value: a ", word]
            }
            Outcome::Leaf(Leaf::Suspended(waits)) => {
                let word = Tone::Notice.of("suspended");
                line!["No step: it is ", word, ". ", self.view.waits(waits)]
            }
        };
        sentence.and(".")
    }
}
