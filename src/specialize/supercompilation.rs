//! Positive supercompilation (Sørensen, Glück and Jones, 1996): drive each call, tidy what is left, and name it.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::driving::{Configuration, Driver, Standing};
use super::global::{GlobalTree, Sensitivity, Spent, Visit, Whistle};
use super::residual::{
    Body, Function, FunctionId, Pass, Residual, definitions, rewritten, tidy_up,
};
use super::task::{Outcome, Renaming, Task, Unspecializable, Usage};
use crate::program::{Mode, Rule};
use crate::settings::StrategyName;
use crate::term::{Builtin, Control, Kind, Substitution, Symbol, Term};
use crate::transform::{Builder, NewModes, Unfit, tidy};

/// What acted.
pub struct Supercompilation {
    pub sensitivity: Sensitivity,
    pub visits: Vec<Visit>,
    pub passes: IndexMap<Pass, usize>,
    pub usage: Usage,
}

/// `None` if the tree grows too large under either whistle.
pub fn supercompile(
    task: &Task,
    usage: Usage,
) -> Result<Option<(Outcome, Supercompilation)>, Unspecializable> {
    task.require_no_control(|control| {
        !matches!(
            control,
            Control::Raise | Control::Seq | Control::DeepSeq | Control::GroundSeq
        )
    })?;
    let attempt = |sensitivity| Some((sensitivity, drive(task, usage, sensitivity).ok()?));
    let Some((sensitivity, (tree, entries))) = [Sensitivity::Embedding, Sensitivity::Operation]
        .into_iter()
        .find_map(attempt)
    else {
        return Ok(None);
    };
    let GlobalTree {
        driver,
        functions,
        visits,
        ..
    } = tree;
    let conditional = conditional(task).map(|operation| (operation, driver.mode(operation)));
    let is_whole_value_needed = usage == Usage::AsGoals && !driver.residuates();
    let mut residual = Residual {
        functions,
        entries,
        variables: driver.variables,
        sharing: driver.sharing,
    };
    let passes = tidy_up(&mut residual, |pass| {
        pass != Pass::NormalForm || is_whole_value_needed
    });
    let relies_on_usage = driver.relies_on_data || passes.contains_key(&Pass::NormalForm);
    let how = Supercompilation {
        sensitivity,
        visits,
        passes,
        usage: if relies_on_usage {
            usage
        } else {
            Usage::Anywhere
        },
    };
    let outcome = named(task, residual, conditional).map_err(Unspecializable::Unfit)?;
    Ok(Some((outcome, how)))
}

fn drive(
    task: &Task,
    usage: Usage,
    sensitivity: Sensitivity,
) -> Result<(GlobalTree, Vec<FunctionId>), Spent> {
    let reached = task.classes.program();
    let driver = Driver::new(task.narrower(&task.all_calls()), reached, task.settings);
    let whistle = Whistle::new(reached, task.calls, task.settings.numerals, sensitivity);
    let mut tree = GlobalTree::new(driver, whistle);
    // Only an equation gains by knowing of data. Without one, a loop would be specialized twice for nothing.
    let has_equations = task.builtins().any(|own| own == Builtin::Equal);
    let standing = match usage {
        Usage::AsGoals if has_equations => Standing::Data,
        _ => Standing::Unknown,
    };
    let mut entries = Vec::new();
    for call in task.calls {
        let fresh = |var| (var, Term::var(tree.driver.variables.fresh(var, standing)));
        let call = call
            .vars()
            .into_iter()
            .map(fresh)
            .collect::<Substitution>()
            .apply(call);
        let mut entry = Function::of(&Configuration::of(call.clone()), &tree.driver.variables);
        entry.model = call.called().or(entry.model);
        entry.body = Body::Result(tree.specialize(call)?);
        entries.push(tree.functions.add(entry));
    }
    Ok((tree, entries))
}

/// The operation that is if-then-else, whatever its name.
fn conditional(task: &Task) -> Option<Symbol> {
    let picks = |rule: &Rule, truth: bool, index: usize| {
        matches!(rule.lhs.args(), [test, one, other] if *test == Term::boolean(truth) && one.is_var() && other.is_var())
            && rule.rhs == rule.lhs.args()[index]
    };
    task.classes
        .program()
        .definitions()
        .find_map(|rules| match rules {
            [one, other] | [other, one] if picks(one, true, 1) && picks(other, false, 2) => {
                Some(one.operation())
            }
            _ => None,
        })
}

fn named(
    task: &Task,
    mut residual: Residual,
    conditional: Option<(Symbol, Mode)>,
) -> Result<Outcome, Unfit> {
    let definitions = definitions(&mut residual, conditional);
    let mut builder = Builder::new(task.program, task.calls, task.settings);
    let mut operations: FxHashMap<FunctionId, Symbol> = FxHashMap::default();
    let mut model = Symbol::new("goal".into(), 0, Kind::Operation);
    let kept = conditional.map(|(operation, _)| operation);
    for &id in definitions.keys() {
        let function = &residual.functions[id];
        // A helper is named after the operation before it.
        model = function
            .model
            .filter(|&own| Some(own) != kept)
            .unwrap_or(model);
        operations.insert(id, builder.operation(model, function.parameters.len()));
    }

    let mut modes: Vec<(Symbol, Mode)> = Vec::new();
    let mut uses_conditional = false;
    let mut rename = |term: &Term| {
        rewritten(term, &mut |call| {
            uses_conditional |= call.symbol() == kept;
            let operation = FunctionId::called_by(&call).and_then(|id| operations.get(&id));
            operation.map_or(call.clone(), |&own| {
                Term::app(own, call.args().iter().cloned())
            })
        })
    };
    let mut renaming = Vec::new();
    for (&id, definition) in &definitions {
        for (lhs, rhs) in &definition.rules {
            builder.add(rename(lhs), rename(rhs))?;
        }
        modes.push((operations[&id], definition.mode));
        let function = &residual.functions[id];
        if let Some(meaning) = &function.meaning {
            let both = tidy(&Term::tuple([
                meaning.clone(),
                rename(&id.call(&function.parameters)),
            ]));
            renaming.push(Renaming {
                call: both.args()[0].clone(),
                name: both.args()[1].clone(),
            });
        }
    }
    if let Some((operation, mode)) = conditional.filter(|_| uses_conditional) {
        task.program
            .rules_of(operation)
            .iter()
            .try_for_each(|rule| builder.keep(rule))?;
        modes.push((operation, mode));
    }

    let mut program = builder.finish(NewModes::Flexible);
    if task.settings.strategy == Some(StrategyName::Residuation) {
        modes.retain(|(_, mode)| *mode == Mode::Rigid);
        modes
            .into_iter()
            .for_each(|(operation, mode)| program.declare_mode(operation, mode));
    }
    let entry = |(call, id): (&Term, &FunctionId)| {
        Term::app(operations[id], call.vars().into_iter().map(Term::var))
    };
    Ok(Outcome {
        program,
        entries: task
            .calls
            .iter()
            .zip(&residual.entries)
            .map(entry)
            .collect(),
        renaming,
    })
}
