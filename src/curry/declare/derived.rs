//! Declares the methods of a derived instance.

use std::rc::Rc;

use super::classes::definitions;
use super::text::Text;
use crate::curry::derive::{Shape, methods};
use crate::curry::scope::{Entity, Import, Module, Provenance};
use crate::curry::syntax;
use crate::curry::world::{InstanceId, PRELUDE, World};
use crate::source::Source;

/// They get a module of their own, in which the type's constructors hide the Prelude's names.
pub fn derive_methods(world: &mut World, instance: InstanceId) {
    let class = world[instance].class;
    let derivable = world.derivable(class).expect("it was derived");
    let mut module = Module::new(world[class].name, Provenance::Standard);
    module.imports.push(Import {
        alias: world[PRELUDE].name,
        is_qualified: false,
        names: Rc::new(world[PRELUDE].own.clone()),
    });
    let mut shapes = Vec::new();
    for &id in &world.data[&world[instance].name].constructors {
        let constructor = &world[id];
        module
            .own
            .values
            .insert(constructor.name, Entity::Constructor(id));
        shapes.push(Shape {
            name: constructor.name.as_str(),
            arity: constructor.fields.len(),
            labels: constructor
                .labels
                .iter()
                .map(|&label| world[label].name.as_str())
                .collect(),
            infix: constructor
                .is_infix
                .then(|| world.fixity(Entity::Constructor(id))),
        });
    }
    let name = format!("deriving {}", world[class].name);
    let source = Source::new(&name, methods(derivable, &shapes));
    let (parsed, diagnostics) = syntax::parse_module(&source);
    world.diagnostics.append(&diagnostics);
    let module = world.add_module(module);
    let text = &mut Text::new(world, module, &[], 0);
    let found = definitions(text, &source, class, Some(instance), &parsed.declarations);
    world[instance].methods = Some(found);
}
