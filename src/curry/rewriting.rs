//! A program that was made from Curry, as Curry again.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::core::{ConstructorId, ValueId};
use super::reconstruction::Ancestry;
use super::scope::{Entity, Provenance};
use super::syntax::parse_module;
use super::system::Curry;
use super::type_text::TypeWriter;
use super::world::{PRELUDE, World};
use super::writer::write_from;
use crate::print::Document;
use crate::print::curry_names::{before_arguments, between_arguments};
use crate::source::Source;
use crate::term::Name;
use crate::types::{Type, TypeName};

impl Curry {
    /// `None` if the text would not load, or not be as well typed as the source.
    pub fn rewritten(&self, document: &Document) -> Option<String> {
        let text = write_from(document, self.ancestry(document).as_ref())
            .ok()?
            .text;
        let (module, errors) = parse_module(&Source::new("new.curry", text.as_str()));
        if errors.has_errors() {
            return None;
        }
        let loaded = Self::load(&[Rc::new(module)], None, &mut |_, _| Ok(None)).ok()?;
        (loaded.curry.is_well_typed() || !self.is_well_typed()).then_some(text)
    }

    /// After `:use` there is no source to go by.
    fn ancestry(&self, document: &Document) -> Option<Ancestry> {
        let world = &*self.world.borrow();
        if world[self.root].beneath.is_some() {
            return None;
        }
        let symbols = document.symbols();
        let used: FxHashSet<Name> = symbols.iter().map(|own| own.name()).collect();
        let mut ancestry = Ancestry::default();
        for (&name, data) in &world.data {
            let Some(module) = data.constructors.first().map(|&first| world[first].module) else {
                continue;
            };
            let is_used = data
                .constructors
                .iter()
                .any(|&own| used.contains(&world[own].name));
            if module != PRELUDE && (is_used || world[module].provenance != Provenance::Standard) {
                ancestry.data.push(data_text(world, name));
                let labels = data.constructors.iter().flat_map(|&own| &world[own].labels);
                ancestry
                    .labels
                    .extend(labels.map(|&label| world[label].name));
                let fixity = |&own: &ConstructorId| {
                    (world[own].name, world.fixity(Entity::Constructor(own)))
                };
                let infix = data.constructors.iter().filter(|&&own| world[own].is_infix);
                ancestry.fixities.extend(infix.map(fixity));
            }
        }
        let output = self.output.borrow();
        let partials = symbols
            .iter()
            .filter_map(|&own| Some((own, output.completed(own)?)));
        ancestry.partials = partials.collect();
        ancestry.applies = symbols
            .into_iter()
            .filter(|&own| output.is_apply(own))
            .collect();
        Some(ancestry)
    }
}

fn data_text(world: &World, name: TypeName) -> String {
    let data = &world.data[&name];
    let keyword = if data.is_newtype { "newtype" } else { "data" };
    let own = world.own_type(name);
    let writer = TypeWriter::for_types([&own]);
    let each: Vec<String> = data
        .constructors
        .iter()
        .map(|&id| constructor_text(world, id, &writer))
        .collect();
    let mut text = format!("{keyword} {} = {}", writer.text(&own), each.join(" | "));
    let derived = world
        .instances
        .iter()
        .filter(|own| own.is_derived && own.name == name);
    let classes: Vec<&str> = derived
        .filter(|own| world.derivable(own.class).is_some())
        .map(|own| world[own.class].name.as_str())
        // Every type has that one without asking.
        .filter(|&class| class != "Data")
        .collect();
    if !classes.is_empty() {
        text += &format!("\n  deriving ({})", classes.join(", "));
    }
    text
}

fn constructor_text(world: &World, id: ConstructorId, writer: &TypeWriter) -> String {
    let own = &world[id];
    let fields: Vec<String> = own
        .fields
        .iter()
        .map(|field| writer.argument(field))
        .collect();
    let name = before_arguments(own.name);
    if own.is_infix {
        return fields.join(&format!(" {} ", between_arguments(own.name)));
    }
    if own.labels.is_empty() {
        return [vec![name], fields].concat().join(" ");
    }
    let labelled = |(&label, field): (&ValueId, &Type)| {
        format!(
            "{} :: {}",
            before_arguments(world[label].name),
            writer.text(field)
        )
    };
    let fields: Vec<String> = own.labels.iter().zip(&own.fields).map(labelled).collect();
    format!("{name} {{ {} }}", fields.join(", "))
}
