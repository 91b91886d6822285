//! The causes of a diagnosis, in words and as JSON.

use std::rc::Rc;

use serde_json::{Value, json};

use super::json::Json;
use super::markup::{Line, Tone, line};
use super::view::{View, label_of};
use crate::explore::{Cause, CopiedChoice, Diagnosis, Misfit, NodeId, Reason};
use crate::program::Rule;
use crate::source::Diagnostic;
use crate::spelling::count;
use crate::term::{Builtin, Term};

const MOST_CAUSES: usize = 8;
const MOST_RULES: usize = 8;
/// In the one sentence of a cause.
const MOST_MISFITS: usize = 2;

/// `sort.flp:4`. A rule that was typed is on no line that one could look up.
fn place(rule: &Rule) -> Option<String> {
    let origin = rule
        .origin
        .as_ref()
        .filter(|origin| !["prompt", "goal"].contains(&&*origin.file))?;
    Some(format!("{}:{}", origin.file, origin.line))
}

/// `R2 (sort.flp:4)`
fn cited(rule: &Rule) -> Line {
    let label = label_of(rule);
    match place(rule) {
        Some(place) => line![label, " (", Tone::Verbatim.of(place), ")"],
        None => label,
    }
}

impl View {
    fn quoted(&self, term: &Term) -> Line {
        line!["`", self.brief(term), "`"]
    }

    /// One sentence, and the node to go to.
    pub fn cause(&self, cause: &Cause, node: NodeId) -> Line {
        let call = self.quoted(&cause.call);
        let sentence = match &cause.reason {
            Reason::NoRule(misfits) => line![call, self.lack_of_rule(&cause.call, misfits)],
            Reason::Unequal(left, right) => line![call, " fails: ", self.difference(left, right)],
            Reason::Guard(condition) => match &cause.written_in {
                Some(rule) => {
                    let guard = line![" fails the guard of ", label_of(rule)];
                    line![call, guard, ": ", self.quoted(condition), " is false"]
                }
                None if cause.call.builtin().is_none() => line![call, " fails as a side of `&`"],
                None => line![call, " fails: its condition is false"],
            },
            Reason::Mismatch(pattern, subject) => {
                let pattern = self.quoted(&self.printer.with_wildcards(pattern));
                let clash = line![self.quoted(subject), " does not match ", pattern];
                match &cause.written_in {
                    Some(rule) if cause.call.builtin().is_none() => {
                        line![
                            call,
                            " does not fit ",
                            Tone::Label.of(&rule.label),
                            ": ",
                            clash
                        ]
                    }
                    _ => line![call, " fails: ", clash],
                }
            }
            Reason::Circular => line![call, " has no value: it is needed to compute itself"],
            Reason::Suspended(var) => {
                let var = self.quoted(&Term::var(*var));
                line![call, " waits for ", var, ", which nothing binds"]
            }
            Reason::Loop(later, _) if *later == cause.call => {
                line![call, " loops: it leads to itself"]
            }
            Reason::Loop(later, _) => {
                line![call, " loops: it leads to its variant ", self.quoted(later)]
            }
            Reason::Growth(later, _) => {
                let calls = line![self.quoted(later), ", and on to ever larger calls"];
                line![call, " may never end: it leads to ", calls]
            }
            Reason::Error(error) => line![call, format!(" is an error: {error}")],
        };
        line![sentence, Tone::Faint.of(format!(" ({node})"))]
    }

    fn lack_of_rule(&self, call: &Term, misfits: &[(Rc<Rule>, Misfit)]) -> Line {
        match misfits {
            [] => " has no rule".into(),
            [(_, Misfit::Passed), ..] => " has no step under this strategy".into(),
            _ => {
                let alike = misfits.chunk_by(|(_, one), (_, other)| one == other);
                let needs = |group: &[(Rc<Rule>, Misfit)]| {
                    let rules: Vec<Rc<Rule>> = group.iter().map(|(rule, _)| rule.clone()).collect();
                    let each = if rules.len() == 1 { "" } else { "each of " };
                    line![each, self.labels(&rules), " ", self.misfit(&group[0].1)]
                };
                let shown = Line::joined(alike.clone().take(MOST_MISFITS).map(needs), "; ");
                let rest = if alike.count() > MOST_MISFITS {
                    "; …"
                } else {
                    ""
                };
                let lack = if self.printer.is_construct(call) {
                    " matches no pattern: "
                } else {
                    " has no rule: "
                };
                line![lack, shown, rest]
            }
        }
    }

    fn misfit(&self, misfit: &Misfit) -> Line {
        match misfit {
            Misfit::Needs(pattern, position) => {
                line![
                    "needs ",
                    self.quoted(&self.printer.with_wildcards(pattern)),
                    " at position ",
                    self.position(position)
                ]
            }
            Misfit::Repeats(var) => {
                line![
                    "needs the same term for each ",
                    self.quoted(&Term::var(*var))
                ]
            }
            Misfit::Passed => "is not taken".into(),
        }
    }

    fn difference(&self, left: &Term, right: &Term) -> Line {
        let (first, relation, second) = match (left.is_var(), right.is_var()) {
            (true, _) => (left, " occurs in ", right),
            (_, true) => (right, " occurs in ", left),
            _ => (left, " clashes with ", right),
        };
        line![self.quoted(first), relation, self.quoted(second)]
    }

    /// The cause, and where in the program to look.
    pub fn first_cause(&self, cause: &Cause, node: NodeId) -> Vec<Line> {
        let whereabouts = match (&cause.reason, &cause.written_in) {
            (Reason::Loop(_, rule) | Reason::Growth(_, rule), _) => Some(rule),
            (Reason::NoRule(misfits), _) if cause.call.builtin().is_none() => {
                let own = misfits
                    .iter()
                    .map(|(rule, _)| rule)
                    .find(|rule| rule.is_own());
                own.or(cause.written_in.as_ref())
            }
            (_, rule) => rule.as_ref(),
        };
        let mut lines = vec![self.cause(cause, node)];
        if let Some(rule) = whereabouts.filter(|rule| rule.origin.is_some()) {
            lines.push(line![
                "  see ",
                cited(rule),
                ": ",
                self.rule_within(rule, self.width)
            ]);
        }
        lines
    }

    /// `nodes` has one for each cause.
    pub fn diagnosis(&self, diagnosis: &Diagnosis, nodes: &[NodeId]) -> Vec<Line> {
        let mut lines = vec![summary(diagnosis).into()];
        let causes = diagnosis.causes.iter().zip(nodes);
        for ((cause, &node), number) in causes.zip(1..=MOST_CAUSES) {
            let mut heading = line![format!("{number}. "), self.cause(cause, node)];
            if cause.count > 1 {
                heading.push(Tone::Faint.of(format!(", and {} more like it", cause.count - 1)));
            }
            lines.push(heading);
            lines.extend(
                self.rules_of_cause(cause)
                    .into_iter()
                    .map(|own| line!["     ", own]),
            );
        }
        if nodes.len() > MOST_CAUSES {
            lines.push(Tone::Faint.of(format!("… and {} more", nodes.len() - MOST_CAUSES)));
        }
        lines
    }

    fn rules_of_cause(&self, cause: &Cause) -> Vec<Line> {
        let whole = |role: &str, rule: &Rule| {
            line![
                role,
                " ",
                cited(rule),
                ": ",
                self.rule_within(rule, self.width)
            ]
        };
        let mut lines = Vec::new();
        match &cause.reason {
            Reason::NoRule(misfits) => {
                for (rule, misfit) in misfits.iter().take(MOST_RULES) {
                    let lhs = if self.printer.is_construct(&rule.lhs) {
                        "its pattern".into()
                    } else {
                        self.brief(&self.printer.with_wildcards(&rule.lhs))
                    };
                    lines.push(line![
                        "tried ",
                        cited(rule),
                        ": ",
                        lhs,
                        " ",
                        self.misfit(misfit)
                    ]);
                }
                if misfits.len() > MOST_RULES {
                    lines.push(format!("… and {} more", misfits.len() - MOST_RULES).into());
                }
            }
            Reason::Loop(_, rule) | Reason::Growth(_, rule)
                if rule.operation().builtin() != Some(Builtin::Equal) =>
            {
                lines.push(whole("starts with", rule));
            }
            _ => {}
        }
        lines.extend(
            cause
                .written_in
                .iter()
                .map(|rule| whole("comes from", rule)),
        );
        lines
    }

    pub fn copied_choice(&self, CopiedChoice { rule, var, choice }: &CopiedChoice) -> Diagnostic {
        Diagnostic::warning(format!(
            "this goal's answers can depend on `sharing`: {} copies {}, here {}, and each copy chooses for itself",
            cited(rule).plain(),
            self.quoted(&Term::var(*var)).plain(),
            self.quoted(choice).plain(),
        ))
        .help("`set sharing on` makes the copies choose once; `set sharing off` says that you mean it")
    }
}

fn summary(diagnosis: &Diagnosis) -> String {
    let found = match diagnosis.answers {
        0 => "No answer".to_owned(),
        answers => count(answers, "answer"),
    };
    let nodes = count(diagnosis.nodes, "node");
    let extent = match diagnosis.is_complete {
        true => format!("the whole tree, of {nodes}"),
        false => "the part of the tree that was searched".to_owned(),
    };
    let causes = match (diagnosis.causes.len(), diagnosis.answers) {
        (0, _) => "No derivation there fails, waits or recurs.",
        (1, 0) => "The cause:",
        (_, 0) => "The causes, likeliest first:",
        _ => "What becomes of the other derivations:",
    };
    format!("{found} in {extent}. {causes}")
}

impl Json {
    /// `nodes` has one for each cause.
    pub fn diagnosis(&self, goal: &Term, diagnosis: &Diagnosis, nodes: &[NodeId]) -> String {
        let causes = diagnosis.causes.iter().zip(nodes);
        let causes: Vec<Value> = causes
            .map(|(cause, &node)| self.cause(cause, node))
            .collect();
        let object = json!({
            "goal": self.term(goal),
            "answers": diagnosis.answers,
            "complete": diagnosis.is_complete,
            "causes": causes,
        });
        object.to_string()
    }

    fn cause(&self, cause: &Cause, node: NodeId) -> Value {
        let tried = |(rule, misfit): &(Rc<Rule>, Misfit)| match misfit {
            Misfit::Needs(pattern, position) => {
                json!({"rule": *rule.label, "needs": self.term(pattern), "position": position.numbers()})
            }
            _ => json!({"rule": *rule.label}),
        };
        let named = |rule: &Rc<Rule>| json!({"rule": *rule.label});
        let rules: Vec<Value> = match &cause.reason {
            Reason::NoRule(misfits) => misfits.iter().map(tried).collect(),
            Reason::Loop(_, rule) | Reason::Growth(_, rule) => vec![named(rule)],
            Reason::Guard(_) | Reason::Mismatch(..) => cause.written_in.iter().map(named).collect(),
            _ => Vec::new(),
        };
        json!({
            "kind": cause.reason.kind(),
            "operation": cause.operation.spelling(),
            "call": self.term(&cause.call),
            "count": cause.count,
            "node": node.number(),
            "rules": rules,
        })
    }
}
