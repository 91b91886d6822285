//! `:test` and `:counter`, and the words for how a property fared.

use super::context::{Context, Counterexample, Reply};
use super::output::Output;
use super::solving::tell;
use super::stepping;
use crate::curry::{Property, Sample};
use crate::render::{Line, Tone, line};
use crate::session::{Failure, News, Outcome, Session, USUAL_TESTS, Verdict};
use crate::settings::whole_number;
use crate::spelling::{clipped, count, suggestion};
use crate::term::Term;

pub const NO_PROPERTIES: &str = "the program has no properties";
pub const WHAT_IS_ONE: &str =
    "a property is a function whose result is a `Prop` or a `PropIO` of Test.Prop";
/// `collect` can make a label for each test.
const MOST_LABELS: usize = 10;

pub fn test(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let mut properties = context.session.properties()?;
    if properties.is_empty() {
        return Err(Failure::with_help(NO_PROPERTIES, WHAT_IS_ONE));
    }
    let (mut tests, mut names) = (USUAL_TESTS, Vec::new());
    for word in argument.split_whitespace() {
        let known = properties.iter().map(|own| own.name.as_str());
        if word.starts_with(|first: char| first.is_ascii_digit()) {
            tests = whole_number(word, 1)?;
        } else if known.clone().any(|name| name == word) {
            names.push(word);
        } else {
            let help = suggestion(word, known, WHAT_IS_ONE);
            return Err(Failure::with_help(
                format!("there is no property `{}`", clipped(word)),
                help,
            ));
        }
    }
    properties.retain(|own| names.is_empty() || names.contains(&own.name.as_str()));

    context.counterexamples.clear();
    let mut tally = Tally::default();
    for property in &properties {
        let outcome = context
            .session
            .test(property, tests, &mut |news| pass_on(news, out));
        out.show_all(lines(property, &outcome));
        tally.add(&outcome.verdict);
        let step = |_: &mut Session| Ok(property.goal_to_step(&outcome.case));
        match outcome.verdict {
            Verdict::Interrupted => break,
            Verdict::Failed(_) if let Ok(Some(goal)) = context.session.guarded(step) => {
                let property = property.name.to_string();
                context
                    .counterexamples
                    .push(Counterexample { property, goal });
            }
            _ => {}
        }
    }
    out.show(tally.summary());
    if let Some(first) = context.counterexamples.first() {
        out.show(Tone::Faint.of(format!(
            ":counter {} steps through its case.",
            first.property
        )));
    }
    Ok(())
}

pub fn counterexample(context: &mut Context, name: &str, out: &mut dyn Output) -> Reply {
    let mut all = context.counterexamples.iter();
    let Some(found) = all.find(|own| name.is_empty() || own.property == name) else {
        let message = match name {
            "" => "there is no counter-example".to_owned(),
            _ => format!("there is no counter-example to `{}`", clipped(name)),
        };
        return Err(Failure::with_help(message, ":test looks for them"));
    };
    let goal = found.goal.clone();
    stepping::goal(context, &goal, out)
}

pub fn pass_on(news: News<Term>, out: &mut dyn Output) {
    match news {
        News::Working { answers, .. } => out.progress(Some(count(answers, "test"))),
        news => tell(news, out, |_| unreachable!("a test tells no answers")),
    }
}

pub fn lines(property: &Property, outcome: &Outcome) -> Vec<Line> {
    let name = Tone::Heading.of(property.name.as_str());
    let tests = count(outcome.tests, "test");
    let (sign, words, reason) = match &outcome.verdict {
        Verdict::Passed => (Tone::Success.of("✓"), format!("passed {tests}"), None),
        Verdict::Failed(reason) => (
            Tone::Failure.of("✗"),
            format!("failed at test {}", outcome.tests),
            reason.as_deref(),
        ),
        Verdict::Stopped(reason) => (
            Tone::Notice.of("‖"),
            format!("stopped after {tests}"),
            Some(&**reason),
        ),
        Verdict::Interrupted => (
            Tone::Notice.of("‖"),
            format!("interrupted after {tests}"),
            None,
        ),
    };
    let mut lines = vec![line![sign, " ", name, " ", words]];
    let mut add = |text: String| lines.push(format!("    {text}").into());
    if !outcome.case.is_empty() {
        let arguments: Vec<String> = outcome.case.iter().map(Sample::as_argument).collect();
        add(format!("{} {}", property.name, arguments.join(" ")));
    }
    if !outcome.chosen.is_empty() {
        add(format!("for {}", outcome.chosen.join(" and ")));
    }
    if let Some(reason) = reason {
        add(reason.to_owned());
    }
    let mut labels: Vec<_> = outcome.labels.iter().collect();
    labels.sort_by_key(|(_, times)| std::cmp::Reverse(**times));
    for (label, times) in labels.iter().take(MOST_LABELS) {
        add(format!("{times:>3} {label}"));
    }
    if labels.len() > MOST_LABELS {
        add(format!(
            "and {}",
            count(labels.len() - MOST_LABELS, "other label")
        ));
    }
    lines
}

#[derive(Default)]
pub struct Tally {
    passed: usize,
    failed: usize,
    stopped: usize,
}

impl Tally {
    pub fn add(&mut self, verdict: &Verdict) {
        match verdict {
            Verdict::Passed => self.passed += 1,
            Verdict::Failed(_) => self.failed += 1,
            Verdict::Stopped(_) | Verdict::Interrupted => self.stopped += 1,
        }
    }

    pub fn is_clean(&self) -> bool {
        self.failed + self.stopped == 0
    }

    pub fn summary(&self) -> Line {
        let mut parts = vec![format!("{} passed", self.passed)];
        for (number, word) in [(self.failed, "failed"), (self.stopped, "stopped")] {
            if number > 0 {
                parts.push(format!("{number} {word}"));
            }
        }
        Tone::Faint.of(parts.join(", ") + ".")
    }
}
