//! A program that was made from Curry, as Curry again.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::core::{ConstructorId, ValueId};
use super::reconstruction::Ancestry;
use super::scope::{Entity, Provenance};
use super::syntax::parse_module;
use super::system::Curry;
use super::type_text::TypeWriter;
use super::world::{Constructor, PRELUDE, World};
use super::writer::write_from;
use crate::print::Document;
use crate::print::curry_names::{before_arguments, between_arguments};
use crate::source::Source;
use crate::term::{Name, Symbol};
use crate::types::{Type, TypeName};

impl Curry {
    /// `None` if the text would not load, or not be as well typed as the source.
    pub fn rewritten(&self, document: &Document) -> Option<String> {
        let ancestry = self.ancestry(document, None);
        let text = write_from(document, ancestry.as_ref()).ok()?.text;
        self.read_back(&text).map(|_| text)
    }

    pub(super) fn read_back(&self, text: &str) -> Option<Rc<Self>> {
        let (module, errors) = parse_module(&Source::new("new.curry", text));
        if errors.has_errors() {
            return None;
        }
        let loaded = Self::load(&[Rc::new(module)], None, &mut |_, _| Ok(None)).ok()?;
        (loaded.curry.is_well_typed() || !self.is_well_typed()).then(|| Rc::new(loaded.curry))
    }

    /// It has the data types that the rules use, and those `of_goals`, or else all the user's.
    /// After `:use` there is no source to go by.
    pub(super) fn ancestry(
        &self,
        document: &Document,
        of_goals: Option<&[TypeName]>,
    ) -> Option<Ancestry> {
        let world = &*self.world.borrow();
        if world[self.root].beneath.is_some() {
            return None;
        }
        let symbols = document.symbols();
        let rules = document.program.rules().iter();
        let in_rules = rules.flat_map(|rule| rule.lhs.symbols().chain(rule.rhs.symbols()));
        let used: FxHashSet<Name> = in_rules.map(Symbol::name).collect();
        let is_wanted = |own: &&Constructor| {
            let is_users = world[own.module].provenance != Provenance::Standard;
            used.contains(&own.name) || (is_users && of_goals.is_none())
        };
        let wanted = world
            .constructors
            .iter()
            .filter(is_wanted)
            .map(|own| own.data);
        let wanted = world.types_within(wanted.chain(of_goals.unwrap_or_default().iter().copied()));
        let mut ancestry = Ancestry::default();
        for (&name, data) in &world.data {
            let Some(module) = data.constructors.first().map(|&first| world[first].module) else {
                continue;
            };
            if module != PRELUDE && wanted.contains(&name) {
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
