//! A program that was not read from Curry, as a module: its symbols have names, but no types.

use std::rc::Rc;

use crate::curry::scope::{Entity, Import, Module, ModuleId, Names, Provenance};
use crate::curry::world::{Constructor, Data, Meaning, Value, World};
use crate::print::curry_names::{name_of, standard};
use crate::program::Program;
use crate::term::{Symbol, Var};
use crate::types::{Type, TypeName};

fn declare_operation(world: &mut World, module: ModuleId, operation: Symbol) {
    let name = name_of(operation);
    let value = world.add_value(Value {
        name,
        module,
        meaning: Meaning::External(operation),
        signature: None,
    });
    world[module].own.values.insert(name, Entity::Value(value));
}

/// Lets the goals of `root` name an operation that its translation made, as JSON and `convert` show them.
pub fn declare_generated(world: &mut World, root: ModuleId, operation: Symbol) {
    let alias = world[root].name;
    let module = world.add_module(Module::new(alias, Provenance::Imported));
    declare_operation(world, module, operation);
    let names = Rc::new(world[module].own.clone());
    world[root].imports.push(Import {
        alias,
        is_qualified: false,
        names,
    });
}

pub fn declare_foreign(world: &mut World, program: &Program) -> Rc<Names> {
    let module = world.add_module(Module::new("Main".into(), Provenance::Imported));
    for operation in program.operations() {
        declare_operation(world, module, operation);
    }
    let is_named = |own: &Symbol| {
        own.literal().is_none() && !own.is_tuple() && standard().all(|known| known != *own)
    };
    for &first in program.constructors().iter().filter(|own| is_named(own)) {
        if world[module].own.values.contains_key(&first.name()) {
            continue;
        }
        let data = TypeName(format!("the type of {}", first.name()).into());
        let mut constructors = Vec::new();
        for &member in &*program.family(first).unwrap_or_else(|| [first].into()) {
            let id = world.add_constructor(Constructor {
                name: member.name(),
                module,
                data,
                fields: vec![Type::variable(Var::named("a")); member.arity()],
                labels: Vec::new(),
                is_infix: false,
            });
            world[module]
                .own
                .values
                .insert(member.name(), Entity::Constructor(id));
            constructors.push(id);
        }
        let declaration = Data {
            parameters: Vec::new(),
            constructors,
            is_newtype: false,
        };
        world.data.insert(data, declaration);
    }
    Rc::new(world[module].own.clone())
}
