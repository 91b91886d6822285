//! Puts local declarations into groups, each after those that it uses.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::curry::core::{Group, Local, LocalFunction, LocalValue, Signature};
use crate::types::components;

pub enum Binding {
    Function(LocalFunction),
    Value(LocalValue),
}

impl Binding {
    fn locals(&self) -> Vec<Local> {
        match self {
            Self::Function(function) => vec![function.local],
            Self::Value(value) => value.pattern.variables().collect(),
        }
    }
}

/// Each binding comes with the locals that it mentions.
pub fn groups(
    free: Vec<Local>,
    bindings: Vec<(Binding, Vec<Local>)>,
    mut signatures: FxHashMap<Local, Signature>,
) -> Vec<Group> {
    let mut owners = FxHashMap::default();
    for (index, (binding, _)) in bindings.iter().enumerate() {
        owners.extend(binding.locals().into_iter().map(|local| (local, index)));
    }
    let used_by = |index: usize| {
        bindings[index]
            .1
            .iter()
            .filter_map(|local| owners.get(local).copied())
    };
    let order = components(bindings.len(), used_by);
    let is_recursive: Vec<bool> = (0..bindings.len())
        .map(|own| used_by(own).any(|used| used == own))
        .collect();

    let mut signed = |locals: &[Local]| -> Vec<_> {
        locals
            .iter()
            .filter_map(|own| signatures.remove_entry(own))
            .collect()
    };
    let mut groups = Vec::new();
    if !free.is_empty() {
        groups.push(Group {
            signatures: signed(&free),
            free,
            ..Group::default()
        });
    }
    let mut bindings: Vec<_> = bindings.into_iter().map(Some).collect();
    for members in order {
        let mut group = Group {
            is_recursive: members.len() > 1 || is_recursive[members[0]],
            ..Group::default()
        };
        for (binding, mentions) in members
            .into_iter()
            .filter_map(|index| bindings[index].take())
        {
            group.signatures.extend(signed(&binding.locals()));
            group.mentions.extend(mentions);
            match binding {
                Binding::Function(function) => group.functions.push(Rc::new(function)),
                Binding::Value(value) => group.values.push(value),
            }
        }
        groups.push(group);
    }
    groups
}
