//! Results as JSON. Its fields are a promise: add to them, never change them.

use std::borrow::Cow;
use std::ops::ControlFlow;
use std::time::Duration;

use serde_json::{Value, json};

use crate::explore::{NodeId, Status, Tree};
use crate::program::{Answer, Class, Classes, End, critical_pairs};
use crate::specialize::Renaming;
use crate::strategy::{Leaf, Step};
use crate::syntax::{Notation, Printer, Style, curry_variable_name};
use crate::term::{Substitution, Term, Var};

pub struct Json {
    pub printer: Printer,
    /// Whether the goal's variables were typed in Curry.
    is_curry: bool,
}

/// Builds one line directly: a tree has half a million of them, and a value can fill a gigabyte.
struct Row<'a> {
    printer: &'a Printer,
    text: String,
}

impl Row<'_> {
    fn raw(&mut self, json: &str) -> &mut Self {
        self.text.push_str(json);
        self
    }

    fn number(&mut self, number: usize) -> &mut Self {
        self.raw(itoa::Buffer::new().format(number))
    }

    /// A string with what `write` appends.
    fn quoted(&mut self, write: impl FnOnce(&Printer, &mut String)) -> &mut Self {
        let start = self.raw("\"").text.len();
        write(self.printer, &mut self.text);
        if self.text[start..].bytes().fold(false, |found, byte| {
            found | (byte < b' ') | (byte == b'"') | (byte == b'\\')
        }) {
            let escaped = Value::from(self.text.split_off(start)).to_string();
            return self.raw(&escaped[1..]);
        }
        self.raw("\"")
    }

    fn string(&mut self, text: &str) -> &mut Self {
        self.quoted(|_, out| out.push_str(text))
    }

    fn term(&mut self, term: &Term) -> &mut Self {
        self.quoted(|printer, out| printer.write_exact(term, out))
    }

    fn each<T>(
        &mut self,
        items: impl IntoIterator<Item = T>,
        write: impl Fn(&mut Self, T),
    ) -> &mut Self {
        for (index, item) in items.into_iter().enumerate() {
            write(self.raw(if index == 0 { "" } else { "," }), item);
        }
        self
    }

    fn substitution(&mut self, substitution: &Substitution) -> &mut Self {
        self.raw("{")
            .each(substitution.bindings(), |row, (var, term)| {
                row.quoted(|printer, out| printer.write_var(*var, out))
                    .raw(":")
                    .term(term);
            });
        self.raw("}")
    }

    fn step(&mut self, step: &Step) -> &mut Self {
        self.raw(r#"{"redexes":["#)
            .each(&step.redexes, |row, redex| {
                row.raw(r#"{"position":["#)
                    .each(redex.position.numbers(), |row, &number| {
                        _ = row.number(number as usize)
                    });
                row.raw(r#"],"rule":"#).string(&redex.rule.label).raw("}");
            });
        self.raw(r#"],"substitution":"#)
            .substitution(&step.substitution);
        self.raw(r#","anticipated":"#)
            .substitution(&step.anticipated)
            .raw("}")
    }
}

impl Json {
    pub fn new(notation: &Notation) -> Self {
        Self {
            printer: Printer::new(notation, Style::Exact),
            is_curry: notation.is_curry(),
        }
    }

    fn row(&self, write: impl FnOnce(&mut Row)) -> String {
        let mut row = Row {
            printer: &self.printer,
            text: String::with_capacity(500),
        };
        write(&mut row);
        row.text
    }

    /// The keys of an answer are the goal's variables as they were typed.
    fn keyed<'a>(&self, answer: &'a Substitution) -> Cow<'a, Substitution> {
        let as_typed = |(var, term): &(Var, Term)| {
            (
                Var {
                    name: curry_variable_name(var.name),
                    ..*var
                },
                term.clone(),
            )
        };
        if self.is_curry {
            Cow::Owned(answer.bindings().iter().map(as_typed).collect())
        } else {
            Cow::Borrowed(answer)
        }
    }

    pub fn term(&self, term: &Term) -> Value {
        self.printer.text(term).into()
    }

    /// The start of each line about a goal.
    pub fn opening(&self, goal: &Term) -> String {
        self.row(|row| _ = row.raw(r#"{"goal":"#).term(goal))
    }

    pub fn answer(&self, opening: &str, answer: &Answer<String>) -> String {
        self.row(|row| {
            row.raw(opening).raw(r#","value":"#).string(&answer.value);
            row.raw(r#","answer":"#)
                .substitution(&self.keyed(&answer.bindings));
            if let Some(steps) = answer.steps {
                row.raw(r#","steps":"#).number(steps);
            }
            row.raw("}");
        })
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
        self.row(|row| {
            row.raw(opening)
                .raw(r#","end":"#)
                .string(end.name())
                .raw(r#","answers":"#)
                .number(answers);
            row.raw(r#","suspended":"#)
                .number(suspended)
                .raw(r#","strategy":"#)
                .string(strategy)
                .raw(r#","engine":"#)
                .string(engine);
            if let Some((time, steps, bytes)) = stats {
                row.raw(r#","stats":"#).raw(
                    &json!({"seconds": time.as_secs_f64(), "steps": steps, "bytes": bytes})
                        .to_string(),
                );
            }
            row.raw("}");
        })
    }

    /// Writes one object, a node to a line. `nodes` are in breadth-first order from the root.
    pub fn tree(&self, tree: &mut Tree, nodes: &[NodeId], mut write: impl FnMut(String)) {
        let name = |status: Status| match status {
            Status::Leaf(Leaf::Value) => "value",
            Status::Leaf(Leaf::Failure) => "failure",
            Status::Leaf(Leaf::Error(_)) => "error",
            Status::Leaf(Leaf::Suspended(_)) => "suspended",
            Status::Open => "open",
            Status::Inner => "inner",
        };
        let statuses: Vec<&str> = nodes.iter().map(|&id| name(tree.status(id))).collect();
        write(format!(
            r#"{},"strategy":"{}","nodes":["#,
            self.opening(&tree.narrower.goal),
            tree.narrower.strategy.name.name()
        ));
        for (index, (&id, answer)) in nodes.iter().zip(tree.answers(nodes)).enumerate() {
            let node = &tree[id];
            write(self.row(|row| {
                row.raw(r#"{"id":"#)
                    .number(id.number())
                    .raw(r#","parent":"#);
                match node.parent {
                    Some(parent) => row.number(parent.number()),
                    None => row.raw("null"),
                };
                row.raw(r#","depth":"#)
                    .number(node.depth)
                    .raw(r#","step":"#);
                match &node.step {
                    Some(step) => row.step(step),
                    None => row.raw("null"),
                };
                row.raw(r#","term":"#)
                    .term(&node.state.term)
                    .raw(r#","answer":"#)
                    .substitution(&self.keyed(&answer));
                row.raw(r#","status":"#)
                    .string(statuses[index])
                    .raw(if index + 1 < nodes.len() { "}," } else { "}]}" });
            }));
        }
    }

    /// A new program, with its classes and whatever else there is to say of it.
    pub fn program(&self, text: &str, classes: &Classes, remarks: &[String]) -> Value {
        let held: serde_json::Map<String, Value> = Class::ALL
            .into_iter()
            .map(|class| (class.name().to_owned(), classes.holds(class).into()))
            .collect();
        json!({"program": text, "classes": held, "remarks": remarks})
    }

    pub fn add_renaming(&self, object: &mut Value, entries: &[Term], renaming: &[Renaming]) {
        object["entry"] = self.term(&entries[0]);
        object["entries"] = entries.iter().map(|entry| self.term(entry)).collect();
        object["renaming"] = renaming
            .iter()
            .map(
                |Renaming { call, name }| json!({"call": self.term(call), "name": self.term(name)}),
            )
            .collect();
    }

    pub fn check(&self, classes: &Classes) -> Value {
        let mut pairs = Vec::new();
        critical_pairs(classes.program(), |pair| {
            let object = json!({
                "rules": [&*pair.outer.label, &*pair.inner.label],
                "position": pair.position.numbers(),
                "overlap": self.term(&pair.overlap),
                "pair": [self.term(&pair.by_outer), self.term(&pair.by_inner)],
                "trivial": pair.is_trivial(),
            });
            pairs.push(object);
            ControlFlow::Continue(())
        });
        let by_class = |value: &dyn Fn(Class) -> Option<Value>| {
            Value::Object(
                Class::ALL
                    .into_iter()
                    .filter_map(|class| Some((class.name().to_owned(), value(class)?)))
                    .collect(),
            )
        };
        let at_fault = |class: Class| {
            let labels = classes
                .faults(class)
                .iter()
                .flat_map(|fault| &fault.rules)
                .map(|rule| &*rule.label);
            (!classes.holds(class)).then(|| {
                labels
                    .collect::<indexmap::IndexSet<_>>()
                    .into_iter()
                    .collect()
            })
        };
        let mut object = json!({
            "rules": classes.program().rules().len(),
            "classes": by_class(&|class| Some(classes.holds(class).into())),
            "at_fault": by_class(&at_fault),
        "depends_on_sharing": classes.dependence_on_sharing().is_some(),
        });
        object["critical_pairs"] = pairs.into();
        object
    }
}
