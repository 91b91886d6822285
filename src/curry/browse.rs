//! What a program offers at the prompt: the names that can be typed, and the interface of a module.

use std::rc::Rc;

use super::ast::Reference;
use super::core::{ConstructorId, ValueId};
use super::scheme::ClassId;
use super::scope::{Entity, Names, SynonymId, TypeEntity, Unresolved};
use super::syntax::entry::{self, Entry};
use super::system::Curry;
use super::type_text::{TypeWriter, scheme_text};
use super::world::{Meaning, World};
use crate::print::curry_names::is_operator;
use crate::source::{Span, Word};
use crate::term::Name;
use crate::types::{Type, TypeName};

impl Curry {
    /// Whether what was typed adds to the program.
    pub fn is_declaration(&self, text: &str) -> bool {
        match entry::classify(text) {
            Entry::Declarations => true,
            Entry::Annotated(name) => {
                let span = Span::default();
                let name = Reference::from(Word { name, span });
                self.world.borrow().entity(self.root, name) == Err(Unresolved::Undefined)
            }
            Entry::Blank | Entry::Goal => false,
        }
    }

    /// The values, types and classes in scope, plain and qualified.
    pub fn names_in_scope(&self) -> Vec<String> {
        let module = &self.world.borrow().modules[self.root.0];
        let plain = module.visible(None).flat_map(all_names);
        let qualified = module.imports.iter().flat_map(|import| {
            all_names(&import.names).map(|name| format!("{}.{name}", import.alias))
        });
        plain
            .map(|name| name.to_string())
            .chain(qualified)
            .collect()
    }

    /// The declarations of the user's own types, classes and functions, without their rules.
    pub fn own_interface(&self) -> Vec<String> {
        let world = &*self.world.borrow();
        interface(world, &world[self.root].own)
    }

    /// The same for what a module exports, if it is a part of the program.
    pub fn interface_of(&self, name: &str) -> Option<Vec<String>> {
        let world = &*self.world.borrow();
        let name = Name::from(name);
        let by_own_name = world.modules.iter().rfind(|own| own.name == name);
        let mut imports = world[self.root].imports.iter();
        let names: &Rc<Names> = match by_own_name {
            Some(module) => &module.exports,
            None => &imports.rfind(|import| import.alias == name)?.names,
        };
        Some(interface(world, names))
    }
}

fn all_names(names: &Names) -> impl Iterator<Item = Name> {
    names.values.keys().chain(names.types.keys()).copied()
}

fn interface(world: &World, names: &Names) -> Vec<String> {
    let mut lines = Vec::new();
    for (&name, &entity) in &names.types {
        match entity {
            TypeEntity::Data(data) => lines.push(data_line(world, name, data, names)),
            TypeEntity::Synonym(synonym) => lines.push(synonym_line(world, synonym)),
            TypeEntity::Class(class) => lines.extend(class_lines(world, class)),
        }
    }
    for &entity in names.values.values() {
        if let Entity::Value(value) = entity
            && !matches!(world[value].meaning, Meaning::Method(..))
        {
            lines.push(signature_line(world, value));
        }
    }
    lines
}

/// An operator gets its brackets.
fn as_prefix(name: Name) -> String {
    if is_operator(name.as_str()) {
        format!("({name})")
    } else {
        name.to_string()
    }
}

/// `Node (Tree a) a`: a constructor and its fields are written as a type and its arguments are.
fn applied(name: Name, parts: impl IntoIterator<Item = Type>) -> String {
    let whole = Type::named(TypeName(as_prefix(name).into()), parts);
    TypeWriter::for_types([&whole]).text(&whole)
}

/// It has only the constructors that are among the `names`.
fn data_line(world: &World, name: Name, data: TypeName, names: &Names) -> String {
    let data = &world.data[&data];
    let keyword = if data.is_newtype { "newtype" } else { "data" };
    let head = applied(name, data.parameters.iter().copied().map(Type::variable));
    let is_visible = |own: &&ConstructorId| {
        names.values.get(&world[**own].name) == Some(&Entity::Constructor(**own))
    };
    let visible = data.constructors.iter().filter(is_visible);
    let constructors: Vec<String> = visible
        .map(|&own| applied(world[own].name, world[own].fields.iter().cloned()))
        .collect();
    if constructors.is_empty() {
        format!("{keyword} {head}")
    } else {
        format!("{keyword} {head} = {}", constructors.join(" | "))
    }
}

fn synonym_line(world: &World, synonym: SynonymId) -> String {
    let (source, written) = (&world[synonym].source, &world[synonym].written);
    let text = source.slice(written.name.span.to(written.body.span));
    let words: Vec<&str> = text.split_whitespace().collect();
    format!("type {}", words.join(" "))
}

fn class_lines(world: &World, class: ClassId) -> impl Iterator<Item = String> {
    let methods = world[class].methods.iter();
    let methods = methods.map(|&method| format!("  {}", signature_line(world, method)));
    [format!("class {}", world[class].name)]
        .into_iter()
        .chain(methods)
}

fn signature_line(world: &World, value: ValueId) -> String {
    let name = as_prefix(world[value].name);
    match &world[value].signature {
        Some(signature) => format!("{name} :: {}", scheme_text(world, &signature.scheme)),
        None => name,
    }
}
