//! Algorithm 2 of the report: unfold the new calls, abstract what their trees end in, and repeat.

use std::rc::Rc;

use super::abstraction::{Abstraction, Generalization};
use super::embedding::Embedding;
use super::local::{LocalTree, Unfolder};
use super::task::{Outcome, Renaming, Task, Unspecializable};
use crate::program::{Choosers, Rule, is_uniform};
use crate::settings::{Settings, Sharing, StrategyName};
use crate::term::{Control, Term, matching};
use crate::transform::{Builder, NewModes, Unfit, flatten_rule, simplify};

/// One round of Algorithm 2: the calls that were new, each unfolded, and what abstraction then generalized.
pub struct Iteration {
    pub trees: Vec<LocalTree>,
    pub generalizations: Vec<Generalization>,
}

pub fn algorithm_2(task: &Task) -> Result<(Outcome, Vec<Iteration>), Unspecializable> {
    let &Task {
        program,
        calls,
        settings,
        ref local,
        ref classes,
        ..
    } = task;
    task.require_no_control(|control| control != Control::Raise)?;
    let narrower = |call: &Term| task.narrower(call);
    let unfolder = Unfolder {
        settings,
        embedding: &Embedding::new(settings.numerals),
    };
    let builder = Builder::new(program, calls, settings);
    let choosers = Choosers::of(classes.program());
    let mut set = Abstraction::new(builder, &unfolder, narrower(&task.all_calls()), choosers);

    let entries: Vec<Term> = calls.iter().map(|call| set.cover(call)).collect();
    let mut iterations = vec![Iteration {
        trees: Vec::new(),
        generalizations: std::mem::take(&mut set.generalizations),
    }];
    let mut definitions: Vec<Vec<Rc<Rule>>> = Vec::new();
    while definitions.len() < set.calls.len() {
        let new: Vec<Renaming> = set
            .calls
            .values()
            .skip(definitions.len())
            .cloned()
            .collect();
        let trees: Vec<LocalTree> = new
            .iter()
            .map(|renaming| unfolder.unfold(narrower(&renaming.call)))
            .collect();
        definitions.extend(
            new.iter()
                .zip(&trees)
                .map(|(renaming, tree)| renamed_resultants(&mut set, renaming, tree)),
        );
        iterations.push(Iteration {
            trees,
            generalizations: std::mem::take(&mut set.generalizations),
        });
    }

    if settings.sharing == Sharing::Off
        && let Some(choice) = set.passed_choice
        && let Some((rule, fault)) = classes.dependence_on_sharing()
    {
        return Err(Unspecializable::Choice(choice, rule.clone(), fault.clone()));
    }
    for rules in &definitions {
        add_definition(&mut set.builder, rules, local).map_err(Unspecializable::Unfit)?;
    }
    let outcome = Outcome {
        program: set.builder.finish(NewModes::Flexible),
        entries,
        renaming: set.calls.into_values().collect(),
    };
    Ok((outcome, iterations))
}

fn renamed_resultants(
    set: &mut Abstraction,
    Renaming { call, name }: &Renaming,
    tree: &LocalTree,
) -> Vec<Rc<Rule>> {
    // With no rule at all, the new name would be a constructor.
    let failing = tree
        .resultants
        .is_empty()
        .then(|| (call.clone(), Term::failed()));
    let rule = |(instance, result): &(Term, Term)| {
        let lhs = matching(call, instance)
            .expect("a resultant instantiates its call")
            .apply(name);
        Rc::new(Rule::new("", lhs, set.cover(result)))
    };
    tree.resultants.iter().chain(&failing).map(rule).collect()
}

/// Under `uniform`, makes the rules uniform again: by Algorithm 3 where that does it, and else by Zartmann's.
fn add_definition(
    builder: &mut Builder,
    rules: &[Rc<Rule>],
    settings: &Settings,
) -> Result<(), Unfit> {
    let mut rules = rules.to_vec();
    if settings.strategy == Some(StrategyName::Uniform) && !is_uniform(&rules) {
        let flat: Vec<Rc<Rule>> = rules
            .iter()
            .map(|rule| flatten_rule(rule))
            .map(|(lhs, rhs)| Rc::new(Rule::new("", lhs, rhs)))
            .collect();
        if !is_uniform(&flat) {
            return simplify(builder, &rules, settings);
        }
        rules = flat;
    }
    rules.iter().try_for_each(|rule| builder.keep(rule))
}
