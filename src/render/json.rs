//! Results as JSON. Its fields are a promise: add to them, never change them.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::time::Duration;

use indexmap::IndexSet;
use serde_json::{Map, Value, json};

use super::answers::Shown;
use super::json_line::JsonLine;
use crate::analysis::{Findings, Joiner, System};
use crate::print::{Notation, Printer, Style, curry_names};
use crate::program::{Answer, Class, Classes, End, critical_pairs};
use crate::settings::Equality;
use crate::specialize::Renaming;
use crate::term::{Substitution, Symbol, Term, Var};
use crate::types::SymbolType;

pub struct Json {
    pub printer: Printer,
    /// For terms as Curry's source has them.
    pub(super) curry: Option<Printer>,
}

/// The value of an answer in the exact style, and for Curry the whole answer as `show` has it.
pub struct Printed {
    exact: String,
    shown: Option<Value>,
}

impl Printed {
    pub fn plain(answer: Answer<String>) -> Answer<Self> {
        Answer {
            value: Self {
                exact: answer.value,
                shown: None,
            },
            bindings: answer.bindings,
            steps: answer.steps,
        }
    }
}

impl Json {
    pub fn new(notation: &Notation) -> Self {
        Self {
            printer: Printer::new(notation, Style::Exact),
            curry: notation
                .is_curry()
                .then(|| Printer::new(notation, Style::Ascii).naming_shared(true)),
        }
    }

    /// The keys of an answer are the goal's variables as they were typed.
    pub(super) fn as_typed(&self, var: Var) -> Var {
        match self.curry {
            Some(_) => Var {
                name: curry_names::variable_name(var.name),
                ..var
            },
            None => var,
        }
    }

    fn keyed<'a>(&self, answer: &'a Substitution) -> Cow<'a, Substitution> {
        if self.curry.is_none() {
            return Cow::Borrowed(answer);
        }
        let keyed = |(var, term): &(Var, Term)| (self.as_typed(*var), term.clone());
        Cow::Owned(answer.bindings().iter().map(keyed).collect())
    }

    pub fn term(&self, term: &Term) -> Value {
        self.printer.text(term).into()
    }

    /// The start of each line about a goal.
    pub fn opening(&self, goal: &Term) -> String {
        let mut line = JsonLine::new(&self.printer);
        line.raw("{").field("goal").term(goal);
        line.finish()
    }

    pub fn in_curry(&self, answer: Answer, shown: &Shown) -> Answer<Printed> {
        let value = Printed {
            exact: self.printer.text(&answer.value),
            shown: Some(shown.json(&answer)),
        };
        Answer {
            value,
            bindings: answer.bindings,
            steps: answer.steps,
        }
    }

    pub fn answer(&self, opening: &str, answer: &Answer<Printed>) -> String {
        let mut line = JsonLine::new(&self.printer);
        line.raw(opening);
        line.field("value").string(&answer.value.exact);
        line.field("answer")
            .substitution(&self.keyed(&answer.bindings));
        if let Some(shown) = &answer.value.shown {
            line.field("shown").raw(&shown.to_string());
        }
        if let Some(steps) = answer.steps {
            line.field("steps").number(steps);
        }
        line.raw("}");
        line.finish()
    }

    /// Adds to a line what an action wrote before it.
    pub fn with_output(&self, mut object: String, output: Option<String>) -> String {
        let Some(output) = output else {
            return object;
        };
        object.pop();
        let mut line = JsonLine::new(&self.printer);
        line.raw(&object).field("output").string(&output).raw("}");
        line.finish()
    }

    /// `stats` are the time, the steps and the bytes.
    pub fn end(
        &self,
        opening: &str,
        [strategy, engine]: [&str; 2],
        end: End,
        [answers, suspended]: [usize; 2],
        stats: Option<(Duration, u64, usize)>,
    ) -> String {
        let mut line = JsonLine::new(&self.printer);
        line.raw(opening);
        line.field("end").string(end.name());
        line.field("answers").number(answers);
        line.field("suspended").number(suspended);
        line.field("strategy").string(strategy);
        line.field("engine").string(engine);
        if let Some((time, steps, bytes)) = stats {
            let stats = json!({"seconds": time.as_secs_f64(), "steps": steps, "bytes": bytes});
            line.field("stats").raw(&stats.to_string());
        }
        line.raw("}");
        line.finish()
    }

    /// A new program, with its classes and whatever else there is to say of it.
    pub fn program(&self, text: &str, classes: &Classes, remarks: &[String]) -> Value {
        json!({"program": text, "classes": membership(classes), "remarks": remarks})
    }

    pub fn add_renaming(&self, object: &mut Value, entries: &[Term], renaming: &[Renaming]) {
        let pair =
            |own: &Renaming| json!({"call": self.term(&own.call), "name": self.term(&own.name)});
        object["entry"] = self.term(&entries[0]);
        object["entries"] = entries.iter().map(|entry| self.term(entry)).collect();
        object["renaming"] = renaming.iter().map(pair).collect();
    }

    pub fn add_types(&self, object: &mut Value, types: &[(Symbol, SymbolType)]) {
        let field = |(operation, own): &(Symbol, SymbolType)| {
            (
                operation.spelling().into_owned(),
                self.printer.symbol_type_text(own).into(),
            )
        };
        object["types"] = Value::Object(types.iter().map(field).collect());
    }

    pub fn check(&self, classes: &Classes, findings: &Findings, equality: Equality) -> Value {
        let program = classes.program().without_choices();
        let system = System::of(&program, equality);
        let mut joiner = Joiner::new(&system);
        let mut pairs = Vec::new();
        critical_pairs(&program, |pair| {
            pairs.push(json!({
                "rules": [&*pair.outer.label, &*pair.inner.label],
                "position": pair.position.numbers(),
                "overlap": self.term(&pair.overlap),
                "pair": [self.term(&pair.by_outer), self.term(&pair.by_inner)],
                "trivial": pair.is_trivial(),
                "joins": joiner.join(&pair).verdict(),
            }));
            ControlFlow::Continue(())
        });
        let mut object = json!({
            "rules": classes.program().rules().len(),
            "classes": membership(classes),
            "at_fault": rules_at_fault(classes),
            "depends_on_sharing": classes.dependence_on_sharing().is_some(),
            "confluent": findings.confluence.verdict(),
            "terminating": findings.termination.verdict(),
        });
        // `json!` would copy them, and they may be millions.
        object["critical_pairs"] = pairs.into();
        object
    }
}

fn membership(classes: &Classes) -> Map<String, Value> {
    let field = |class: Class| (class.name().to_owned(), classes.holds(class).into());
    Class::ALL.into_iter().map(field).collect()
}

/// For each class that the program is not in, the labels of the rules that keep it out.
fn rules_at_fault(classes: &Classes) -> Map<String, Value> {
    let mut object = Map::new();
    for class in Class::ALL {
        if !classes.holds(class) {
            let rules = classes.faults(class).iter().flat_map(|fault| &fault.rules);
            let labels: IndexSet<&str> = rules.map(|rule| &*rule.label).collect();
            object.insert(class.name().to_owned(), labels.into_iter().collect());
        }
    }
    object
}
