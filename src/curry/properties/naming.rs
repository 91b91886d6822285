//! Tests are goals, so they can use only the names that the program can.

use crate::curry::ast::Reference;
use crate::curry::scope::{Entity, Module, ModuleId, Provenance};
use crate::curry::world::World;
use crate::print::curry_names::is_operator;
use crate::source::Span;

/// `Test.Prop`, if the program imports it.
pub fn library(world: &World) -> Option<&Module> {
    let mut modules = world.modules.iter();
    modules.find(|own| own.provenance == Provenance::Standard && own.name.as_str() == "Test.Prop")
}

/// How a module writes the entity before its arguments.
pub fn prefix_name(world: &World, module: ModuleId, entity: Entity) -> Result<String, String> {
    let (name, _) = world.name_and_module(entity);
    let aliases = world[module].imports.iter().map(|own| Some(own.alias));
    let mut references = [None]
        .into_iter()
        .chain(aliases)
        .map(|qualifier| Reference {
            qualifier,
            name,
            span: Span::default(),
        });
    match references.find(|&own| world.entity(module, own) == Ok(entity)) {
        Some(reference) if is_operator(name.as_str()) => Ok(format!("({reference})")),
        Some(reference) => Ok(reference.to_string()),
        None => Err(format!("its tests need `{name}`, which is not imported")),
    }
}
