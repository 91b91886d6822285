//! Checks the definitions at the top of a module, its instances, and goals.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::checker::{Assumption, Binder, Checker, Urgency, Wanted};
use super::constraints::Defaulting;
use super::schemes::{Overloading, rigid_parameters};
use crate::curry::core::{Body, Form, Group, Local, Signature};
use crate::curry::resolve::resolve_definition;
use crate::curry::scheme::{self, Scheme};
use crate::curry::world::{Checked, DefinitionId, InstanceId, Resolved, World};
use crate::source::{Source, Span};
use crate::term::Var;
use crate::types::{Instance, Type, TypeId, components};

/// A definition of a standard module has a signature, and is checked when it is first needed.
pub fn checked(world: &mut World, id: DefinitionId) -> Rc<Checked> {
    if world[id].checked.is_none() {
        check_definitions(world, &[id], &[]);
    }
    world[id].checked.clone().expect("just checked")
}

pub fn check_definitions(world: &mut World, ids: &[DefinitionId], instances: &[InstanceId]) {
    let resolved: Vec<Resolved> = ids
        .iter()
        .map(|&id| resolve_definition(world, id))
        .collect();
    let is_inferred =
        |&(_, &id): &(usize, &DefinitionId)| world[world[id].value].signature.is_none();
    let inferred: FxHashMap<_, usize> = ids
        .iter()
        .enumerate()
        .filter(is_inferred)
        .map(|(at, &id)| (world[id].value, at))
        .collect();
    let groups = components(ids.len(), |at| {
        resolved[at]
            .mentions
            .iter()
            .filter_map(|own| inferred.get(own).copied())
    });

    let mut resolved: Vec<Option<Resolved>> = resolved.into_iter().map(Some).collect();
    for group in groups {
        let members: Vec<(DefinitionId, Resolved)> = group
            .into_iter()
            .filter_map(|at| Some((ids[at], resolved[at].take()?)))
            .collect();
        let mut checker = Checker::new(world);
        let (first, rules) = &members[0];
        let parameters = match checker.world[checker.world[*first].value].signature.clone() {
            Some(signature) => vec![declared(&mut checker, *first, rules, signature)],
            None => infer(&mut checker, &members),
        };
        checker.finish();
        for ((id, rules), parameters) in members.into_iter().zip(parameters) {
            world[id].checked = Some(Rc::new(Checked { rules, parameters }));
        }
    }
    for &instance in instances {
        check_instance(&mut Checker::new(world), instance);
    }
}

fn check_rules(checker: &mut Checker, rules: &Resolved, own: TypeId) {
    for written in rules.all() {
        checker.begin_rule(&written.source);
        checker.clause(&written.rule, own);
    }
}

fn infer(checker: &mut Checker, members: &[(DefinitionId, Resolved)]) -> Vec<Vec<Var>> {
    checker.unifier.enter();
    let mut types = Vec::new();
    for (id, rules) in members {
        let (binder, own) = (
            Binder::Value(checker.world[*id].value),
            checker.unifier.unknown(),
        );
        checker
            .assumptions
            .insert(binder, Assumption::Recursive(own));
        let first = &rules.clauses[0];
        types.push((binder, own, first.source.place(first.rule.span)));
    }
    for ((_, rules), (_, own, _)) in members.iter().zip(&types) {
        check_rules(checker, rules, *own);
    }
    let schemes = checker.generalize(&types, 0, Overloading::Allowed);
    let parameters = schemes.iter().map(Scheme::parameters).collect();
    for (((id, _), scheme), (.., place)) in members.iter().zip(schemes).zip(types) {
        let value = checker.world[*id].value;
        checker.world[value].signature = Some(Signature { scheme, place });
    }
    parameters
}

/// Runs `check` on the type of an instance, under its context. Gives the names of its variables.
fn under_instance(
    checker: &mut Checker,
    id: InstanceId,
    check: impl FnOnce(&mut Checker, TypeId, &mut Instance),
) -> Vec<Var> {
    let declared = &checker.world[id];
    let (place, variables) = (declared.place.clone(), declared.variables.clone());
    let scheme = Scheme {
        context: declared.context.clone(),
        body: declared.subject(),
    };
    let mut instance = Instance::default();
    let mut own = Instance::default();
    checker.check_declared(&scheme, &place, &mut instance, |checker, subject| {
        let (_, args) = checker.unifier.view(subject);
        variables
            .iter()
            .zip(args)
            .for_each(|(&var, arg)| own.set(var, arg));
        check(checker, subject, &mut own);
    });
    rigid_parameters(variables, &instance)
}

fn declared(
    checker: &mut Checker,
    id: DefinitionId,
    rules: &Resolved,
    Signature { mut scheme, place }: Signature,
) -> Vec<Var> {
    let mut variables = scheme.parameters();
    let mut instance = Instance::default();
    let Some(owner) = checker.world[id].instance else {
        checker.check_declared(&scheme, &place, &mut instance, |checker, own| {
            check_rules(checker, rules, own)
        });
        return rigid_parameters(variables, &instance);
    };
    // The instance's type takes the place of the class's variable.
    let class_variable = variables.remove(0);
    scheme.context.remove(0);
    let place = checker.world[owner].place.clone();
    let mut parameters = under_instance(checker, owner, |checker, subject, _| {
        instance.set(class_variable, subject);
        checker.check_declared(&scheme, &place, &mut instance, |checker, own| {
            check_rules(checker, rules, own)
        });
    });
    parameters.extend(rigid_parameters(variables, &instance));
    parameters
}

/// Its type must be an instance of the superclasses, and if it is derived, its fields' types of the class itself.
fn check_instance(checker: &mut Checker, id: InstanceId) {
    under_instance(checker, id, |checker, subject, variables| {
        let declared = &checker.world[id];
        let mut needs: Vec<_> = checker.world[declared.class]
            .superclasses
            .iter()
            .map(|&class| (class, subject))
            .collect();
        if declared.is_derived {
            for field in checker.world.fields_of(declared.name) {
                needs.push((
                    declared.class,
                    checker.unifier.import(&field, variables, &declared.place),
                ));
            }
        }
        checker
            .wanted
            .extend(needs.into_iter().map(|(class, subject)| Wanted {
                class,
                subject,
                place: declared.place.clone(),
                urgency: Urgency::Required,
            }));
    });
}

#[derive(Debug)]
pub struct GoalTypes {
    pub value: Type,
    /// Those of the free variables that are declared around all of it.
    pub variables: Vec<(Var, Type)>,
}

impl GoalTypes {
    /// If the goal is an action, the type of what that returns.
    pub fn action_result(&self) -> Option<Type> {
        scheme::arguments_of(scheme::action(), &self.value)?.pop()
    }
}

fn outer_variables(goal: &Body) -> Vec<Local> {
    let mut groups: Vec<&Group> = goal.groups.iter().collect();
    let mut inner = goal.guarded.first().map(|(_, result)| result);
    while let Some(Form::Let(more, result)) = inner.map(|own| &own.form) {
        groups.extend(more);
        inner = Some(result);
    }
    groups
        .into_iter()
        .flat_map(|group| group.free.clone())
        .collect()
}

fn infer_goal(checker: &mut Checker, source: &Rc<Source>, goal: &Body) -> TypeId {
    checker.begin_rule(source);
    checker.unifier.enter();
    let own = checker.unifier.unknown();
    checker.body(goal, own);
    own
}

pub fn check_goal(world: &mut World, source: &Rc<Source>, goal: &Body) -> GoalTypes {
    let mut checker = Checker::new(world);
    let own = infer_goal(&mut checker, source, goal);
    let open = checker.simplify(0);
    checker.choose_defaults(open, Defaulting::Generous);
    let typed = |local: Local| match checker.assumptions.get(&Binder::Local(local)) {
        Some(Assumption::Single(own)) => Some((local.var, checker.export(*own))),
        _ => None,
    };
    let types = GoalTypes {
        value: checker.export(own),
        variables: outer_variables(goal)
            .into_iter()
            .filter_map(typed)
            .collect(),
    };
    checker.check_size(
        &types.value,
        &source.place(Span::from(0..source.text.len())),
    );
    checker.finish();
    types
}

/// The most general type of a goal, as `:type` shows it.
pub fn goal_scheme(world: &mut World, source: &Rc<Source>, goal: &Body) -> Scheme {
    let mut checker = Checker::new(world);
    let own = infer_goal(&mut checker, source, goal);
    let place = source.place(Span::from(0..source.text.len()));
    let binder = Binder::Value(checker.world.prelude_value("id"));
    checker
        .generalize(&[(binder, own, place)], 0, Overloading::Allowed)
        .remove(0)
}
