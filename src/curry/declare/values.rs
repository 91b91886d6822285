//! The functions at the top of a module, and their signatures.

use std::rc::Rc;

use super::text::Text;
use crate::curry::ast::{Declaration, Equation};
use crate::curry::core::ValueId;
use crate::curry::externals::external;
use crate::curry::left_side::function_head;
use crate::curry::scope::Entity;
use crate::curry::world::{Definition, DefinitionId, InstanceId, Meaning, Written};
use crate::source::{Diagnostic, Source, Word};
use crate::spelling::count;
use crate::term::Name;

const DEFAULT_SUFFIX: &str = "'default";

pub fn declare_externals(text: &mut Text) {
    for (source, declaration) in text.declarations() {
        let Declaration::External(words) = declaration else {
            continue;
        };
        for &word in words {
            match external(word.name.as_str()).filter(|_| text.is_standard()) {
                Some(symbol) => _ = text.add_value(source, word, Meaning::External(symbol), None),
                None => text.report(source, word, "is `external`, which is not supported"),
            }
        }
    }
}

/// What a rule defines, and its number of patterns.
pub fn head_of(text: &mut Text, source: &Rc<Source>, equation: &Equation) -> Option<(Word, usize)> {
    let level = |name| text.world.level_in_left_side(text.module, name);
    let head = function_head(&equation.left, &level);
    if head.is_none() {
        let error = Diagnostic::error("this defines no function")
            .at(source.place(equation.left.span), "a pattern")
            .help("a pattern can be given a value only under `let` or `where`");
        text.world.diagnostics.push(error);
    }
    head.map(|(word, patterns)| (word, patterns.len()))
}

pub fn new_definition(
    text: &mut Text,
    value: ValueId,
    instance: Option<InstanceId>,
    arity: usize,
) -> DefinitionId {
    text.world.add_definition(Definition {
        value,
        instance,
        module: text.module,
        arity,
        equations: Vec::new(),
        default_rule: None,
        checked: None,
    })
}

pub fn add_rule(
    text: &mut Text,
    definition: DefinitionId,
    (word, arity): (Word, usize),
    source: &Rc<Source>,
    equation: &Rc<Equation>,
) {
    let first = text.world[definition].arity;
    if arity != first {
        let fault = format!(
            "has {} in this rule, but {first} in its first",
            count(arity, "argument")
        );
        return text.report(source, word, &fault);
    }
    let written = Written {
        rule: equation.clone(),
        source: source.clone(),
        label: text.next_label(),
    };
    text.world[definition].equations.push(written);
}

pub fn add_equation(text: &mut Text, source: &Rc<Source>, equation: &Rc<Equation>) {
    let Some((word, arity)) = head_of(text, source, equation) else {
        return;
    };
    let definition = match text.own_value(word).map(|value| text.world[value].meaning) {
        Some(Meaning::Defined(earlier)) if !text.world[earlier].equations.is_empty() => earlier,
        _ => {
            let new = new_definition(text, ValueId(text.world.values.len()), None, arity);
            text.add_value(source, word, Meaning::Defined(new), None);
            new
        }
    };
    add_rule(text, definition, (word, arity), source, equation);
}

fn own_definition(text: &Text, name: Name) -> Option<DefinitionId> {
    match text.world[text.module].own.values.get(&name)? {
        Entity::Value(value) if let Meaning::Defined(definition) = text.world[*value].meaning => {
            Some(definition)
        }
        _ => None,
    }
}

/// Moves the rule of each `f'default` to `f`.
pub fn attach_default_rules(text: &mut Text) {
    let names = text.world[text.module].own.values.keys();
    let defaults: Vec<Name> = names
        .filter(|name| name.as_str().ends_with(DEFAULT_SUFFIX))
        .copied()
        .collect();
    for name in defaults {
        let Some(default) = own_definition(text, name) else {
            continue;
        };
        let Some(last) = text.world[default].equations.last().cloned() else {
            continue;
        };
        let stem = &name.as_str()[..name.as_str().len() - DEFAULT_SUFFIX.len()];
        let fault = match own_definition(text, stem.into()) {
            None => "is the default rule of a function that has no other rules",
            Some(_) if text.world[default].equations.len() > 1 => {
                "has several rules, but a function has one default rule"
            }
            Some(own) if text.world[own].arity != text.world[default].arity => {
                "must have as many arguments as the other rules"
            }
            Some(own) => {
                text.world[own].default_rule = text.world[default].equations.pop();
                text.world[text.module].own.values.shift_remove(&name);
                continue;
            }
        };
        let span = last.rule.left.span;
        text.report(&last.source, Word { name, span }, fault);
    }
}

pub fn declare_signatures(text: &mut Text) {
    for (source, declaration) in text.declarations() {
        let Declaration::Signature(words, written) = declaration else {
            continue;
        };
        let signature = text.types(source).signature(written);
        for &word in words {
            match text.own_value(word) {
                Some(value) if text.world[value].signature.is_some() => {
                    text.report_of_types(source, word, "has two type signatures");
                }
                Some(value) => text.world[value].signature = Some(signature.clone()),
                None if word.name.as_str().ends_with(DEFAULT_SUFFIX) => {}
                // At the prompt, a signature comes before its rules.
                None if text.is_typed(source) => {}
                None => {
                    let message = format!("`{}` has a type signature, but no rules", word.name);
                    let warning = Diagnostic::warning(message).at(source.place(word.span), "here");
                    text.world.diagnostics.push(warning);
                }
            }
        }
    }
}
