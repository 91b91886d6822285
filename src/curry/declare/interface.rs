//! Export lists and import lists.

use std::rc::Rc;

use crate::curry::ast::{self, Export, Item, Members, Selection};
use crate::curry::scope::{Entity, Import, ModuleId, Names, TypeEntity};
use crate::curry::world::World;
use crate::source::{Diagnostic, Source, Word};
use crate::spelling::clipped;

/// Adds what an item names. `is_there` tells whether a member of a type or a class may be taken. Gives a name that
/// stands for nothing, if there is one.
fn add_item(
    world: &World,
    names: &mut Names,
    item: &Item,
    (value, owner): (Option<Entity>, Option<TypeEntity>),
    is_there: impl Fn(Entity) -> bool,
) -> Option<Word> {
    let name = item.name.name;
    if let Some(value @ Entity::Value(_)) = value {
        names.values.insert(name, value);
    }
    let Some(owner) = owner else {
        names.values.extend(value.map(|value| (name, value)));
        return value.is_none().then(|| item.name.word());
    };
    names.types.insert(name, owner);
    let members = world
        .members(owner)
        .into_iter()
        .filter(|&member| is_there(member));
    let mut members: Vec<_> = members
        .map(|own| (world.name_and_module(own).0, own))
        .collect();
    let listed: &[Word] = match &item.members {
        Members::All => {
            names.values.extend(members);
            return None;
        }
        Members::None => &[],
        Members::Some(words) => words,
    };
    members.retain(|(name, _)| listed.iter().any(|word| word.name == *name));
    let missing = listed
        .iter()
        .find(|word| members.iter().all(|(name, _)| *name != word.name));
    names.values.extend(members);
    missing.copied()
}

fn report(world: &mut World, source: &Rc<Source>, word: Word, fault: &str) {
    let message = format!("`{}` {fault}", clipped(word.name.as_str()));
    world
        .diagnostics
        .push(Diagnostic::error(message).at(source.place(word.span), "here"));
}

pub fn declare_exports(world: &mut World, id: ModuleId, written: &ast::Module) {
    let module = &world[id];
    let Some(exports) = &written.exports else {
        world[id].exports = Rc::new(module.own.clone());
        return;
    };
    let mut names = Names::default();
    let mut undefined = Vec::new();
    for export in exports {
        match export {
            Export::Module(word) if word.name == module.name => names.add_all(&module.own),
            Export::Module(word) => {
                let imports: Vec<&Import> = module
                    .imports
                    .iter()
                    .filter(|own| own.alias == word.name)
                    .collect();
                if imports.is_empty() {
                    undefined.push(*word);
                }
                for import in imports {
                    names.add_all(&import.names);
                }
            }
            Export::Item(item) => {
                let found = (
                    module.value(item.name).ok(),
                    module.type_entity(item.name).ok(),
                );
                undefined.extend(add_item(world, &mut names, item, found, |_| true));
            }
        }
    }
    world[id].exports = Rc::new(names);
    for word in undefined {
        report(
            world,
            &written.source,
            word,
            "is exported, but is not defined",
        );
    }
}

/// The names that an import declaration brings in.
pub fn import(
    world: &mut World,
    source: &Rc<Source>,
    written: &ast::Import,
    from: ModuleId,
) -> Import {
    let all = world[from].exports.clone();
    let mut listed = Names::default();
    let mut missing = Vec::new();
    if let Selection::Only(items) | Selection::Hiding(items) = &written.selection {
        for item in items {
            let name = item.name.name;
            let found = (
                all.values.get(&name).copied(),
                all.types.get(&name).copied(),
            );
            let is_exported =
                |member| all.values.get(&world.name_and_module(member).0) == Some(&member);
            missing.extend(add_item(world, &mut listed, item, found, is_exported));
        }
    }
    let names = match &written.selection {
        Selection::All => all,
        Selection::Only(_) => {
            for word in missing {
                report(
                    world,
                    source,
                    word,
                    &format!("is not exported by {}", written.module.name),
                );
            }
            Rc::new(listed)
        }
        // To hide what is not there does no harm.
        Selection::Hiding(_) => {
            let mut rest = Rc::unwrap_or_clone(all);
            rest.values
                .retain(|name, _| !listed.values.contains_key(name));
            rest.types
                .retain(|name, _| !listed.types.contains_key(name));
            Rc::new(rest)
        }
    };
    Import {
        alias: written.alias.unwrap_or(written.module).name,
        is_qualified: written.is_qualified,
        names,
    }
}
