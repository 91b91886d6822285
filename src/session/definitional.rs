//! Which definitional trees an operation has, and the figure of the one in force.

use std::rc::Rc;

use super::failure::Failure;
use super::setup::Setup;
use crate::program::{Class, Classes, Program, Rule, SymbolSet};
use crate::render::{Figure, View};
use crate::settings::{Equality, Settings, StrategyName};
use crate::spelling::{count, listing};
use crate::strategy::Narrower;
use crate::term::{Builtin, Symbol};

/// Whether a definitional tree of the operation can branch first on this argument, counting from 1.
pub(super) fn check_inductive(
    program: &Program,
    operation: Symbol,
    argument: usize,
    view: &View,
) -> Result<(), Failure> {
    let rules = program.rules_of(operation);
    let name = if view.printer.is_curry() {
        view.printer.name(operation)
    } else {
        operation.name().as_str()
    };
    if rules.is_empty() {
        return Err(format!("`{name}` is built in: its definitional tree is fixed").into());
    }
    let with_variable_at = |argument: usize| -> Vec<Rc<Rule>> {
        let has_variable = |rule: &&Rc<Rule>| rule.lhs.args()[argument - 1].is_var();
        rules.iter().filter(has_variable).cloned().collect()
    };
    let why = if argument > operation.arity() {
        format!("it has {}", count(operation.arity(), "argument"))
    } else {
        let at_fault = with_variable_at(argument);
        if at_fault.is_empty() {
            return Ok(());
        }
        let labels = view.labels(&at_fault).plain();
        format!("there is a variable there in {labels}")
    };
    let possible: Vec<String> = (1..=operation.arity())
        .filter(|&other| with_variable_at(other).is_empty())
        .map(|other| other.to_string())
        .collect();
    let help = if possible.is_empty() {
        "no position is demanded by all its rules".to_owned()
    } else {
        format!("a tree can start with {}", listing(possible, "or"))
    };
    let message =
        format!("no definitional tree of `{name}` starts with position {argument}: {why}");
    Err(Failure::with_help(message, help))
}

/// The operation of this name, if it has a definitional tree.
pub fn operation_with_tree(setup: &Setup, name: &str, view: &View) -> Result<Symbol, Failure> {
    let operation = setup.operation(name)?;
    check_has_tree(
        &setup.program_with(operation),
        &setup.settings,
        operation,
        view,
    )?;
    Ok(operation)
}

pub fn check_has_tree(
    program: &Program,
    settings: &Settings,
    operation: Symbol,
    view: &View,
) -> Result<(), Failure> {
    let name = view.printer.name(operation);
    let only_this = SymbolSet::from_iter([operation]);
    let classes = Classes::of(program.restricted_to(&only_this));
    for class in [Class::LeftLinear, Class::ConstructorBased] {
        if !classes.holds(class) {
            let message = format!(
                "`{}` has no definitional tree, as its rules are not {}{}",
                operation.name(),
                class.name(),
                view.rules_at_fault(classes.faults(class)),
            );
            return Err(message.into());
        }
    }
    match operation.builtin() {
        Some(builtin) if builtin.is_primitive() => {
            let why = "it waits for its arguments, and has no definitional tree";
            Err(format!("`{name}` is primitive: {why}").into())
        }
        Some(Builtin::Equal) if settings.equality == Equality::Syntactic => {
            let why = "its one rule is not left-linear";
            Err(format!("under syntactic equality `==` has no definitional tree: {why}").into())
        }
        _ => Ok(()),
    }
}

pub fn figure(rule_book: &Narrower, operation: Symbol, view: &View) -> Figure {
    let mode = match rule_book.strategy.name {
        StrategyName::Residuation => Some(rule_book.mode(operation)),
        _ => None,
    };
    view.definitional_tree(operation, &rule_book.tree_of(operation), mode)
}
