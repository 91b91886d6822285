//! The functions of a specialized program in Curry, with signatures, alone or after the text that they were made from.

use std::rc::Rc;

use super::check::GoalTypes;
use super::reconstruction::Signatures;
use super::refunctionalization::refunctionalized;
use super::scheme::{self, Constraint, Scheme};
use super::scope::Entity;
use super::system::Curry;
use super::type_text::scheme_text;
use super::world::{Meaning, World};
use super::writer::{write_from, write_functions};
use crate::print::{Document, Notation};
use crate::program::SymbolSet;
use crate::term::{Symbol, Term, Var};
use crate::types::{Type, TypeName};

/// The most general call of an operation that others call from outside.
#[derive(Clone)]
pub struct Entry {
    pub call: Term,
    /// That of the operation.
    pub own_type: Option<Type>,
}

/// Why rules have no text in Curry.
pub enum Unwritable {
    /// Several operations inspect one closure.
    Closures,
    /// They have a built-in that no program can name.
    Builtin,
    /// With the first complaint about the text.
    Rejected(String),
}

/// Reads a text, or says why it will not do.
pub type Reader<'a> = dyn FnMut(&str) -> Result<Rc<Curry>, String> + 'a;

impl GoalTypes {
    /// `call` has the variables of the goal, which is one call or else a list of them.
    pub fn of_entry(&self, call: &Term, is_in_list: bool) -> Option<Type> {
        let type_of = |var: &Var| Some(self.variables.iter().find(|own| own.0 == *var)?.1.clone());
        let arguments: Vec<Type> = call.vars().iter().map(type_of).collect::<Option<_>>()?;
        let result = match is_in_list {
            true => scheme::arguments_of(scheme::list(), &self.value)?.pop()?,
            false => self.value.clone(),
        };
        Some(scheme::function(arguments.into_iter(), result))
    }
}

impl Curry {
    /// A program of its own, with the data types that its goals can have.
    pub fn residual_program(&self, document: &Document, entries: &[Entry]) -> Option<String> {
        let Some(mut ancestry) = self.ancestry(document, needed_types(entries).as_deref()) else {
            return self.rewritten(document);
        };
        ancestry.closures = ancestry.partials.drain(..).map(|own| own.0).collect();
        let write = |signatures: &Signatures| {
            let mut ancestry = ancestry.clone();
            ancestry.signatures = signatures.clone();
            let written = write_from(document, Some(&ancestry));
            Ok(written.map_err(|_| Unwritable::Builtin)?.text)
        };
        let mut read = |text: &str| self.read_back(text).ok_or_else(String::new);
        self.with_signatures(entries, write, &mut read).ok()
    }

    /// The document's functions, to stand after `before`, which has this program's names.
    pub fn residual_functions(
        &self,
        before: &str,
        document: &Document,
        entries: &[Entry],
        read: &mut Reader,
    ) -> Result<String, Unwritable> {
        let mut closures: SymbolSet = document.symbols().into_iter().collect();
        closures.retain(|&own| self.is_function_value(own));
        // The text may have a function for the same closure already.
        let apart = |own: Symbol| {
            let mut name = own.name().to_string();
            while before.contains(&name) {
                name.push('\'');
            }
            Symbol::constructor(name.into(), own.arity())
        };
        let program = document.program.renamed(&|own| {
            if closures.contains(&own) {
                apart(own)
            } else {
                own
            }
        });
        let program = refunctionalized(&program, &closures.iter().copied().map(apart).collect());
        let document = Document {
            program: Rc::new(program.ok_or(Unwritable::Closures)?),
            notation: Notation {
                guises: Rc::default(),
                ..self.notation()
            },
            ..document.clone()
        };
        let write = |signatures: &Signatures| {
            write_functions(&document, signatures).map_err(|_| Unwritable::Builtin)
        };
        self.with_signatures(entries, write, &mut |functions| {
            read(&format!("{before}\n{functions}"))
        })
    }

    /// The entries get their types, and those of the other functions are then inferred.
    fn with_signatures(
        &self,
        entries: &[Entry],
        write: impl Fn(&Signatures) -> Result<String, Unwritable>,
        read: &mut Reader,
    ) -> Result<String, Unwritable> {
        let mut complaint = String::new();
        // The last is for a type that has no name in the text.
        let attempts = [
            self.entry_signatures(entries, None),
            self.entry_signatures(entries, Some("Data")),
            Signatures::default(),
        ];
        for signatures in attempts {
            let text = write(&signatures)?;
            match read(&text) {
                Ok(loaded) => {
                    let mut all = loaded.inferred_signatures(entries);
                    all.extend(signatures);
                    let signed = write(&all)?;
                    return Ok(if read(&signed).is_ok() { signed } else { text });
                }
                Err(reason) => complaint = reason,
            }
        }
        Err(Unwritable::Rejected(complaint))
    }

    /// Each type variable is of the class, if one is given.
    fn entry_signatures(&self, entries: &[Entry], class: Option<&str>) -> Signatures {
        let world = &*self.world.borrow();
        let signature = |entry: &Entry| {
            let body = entry.own_type.clone()?;
            let constrained = body.variables().into_iter().filter_map(|var| {
                Some(Constraint {
                    class: world.prelude_class(class?),
                    subject: Type::variable(var),
                })
            });
            let context = constrained.collect();
            let text = scheme_text(world, &Scheme { context, body });
            Some((entry.call.symbol()?.name(), text))
        };
        entries.iter().filter_map(signature).collect()
    }

    /// An overloaded function that the entries use at one type gets that type.
    fn inferred_signatures(&self, entries: &[Entry]) -> Signatures {
        if !self.is_well_typed() {
            return Signatures::default();
        }
        let calls: Vec<Term> = entries.iter().map(|own| own.call.clone()).collect();
        let reached = self
            .program_for(&Term::tuple(calls.clone()))
            .reachable(&calls);
        let (world, output) = (&*self.world.borrow(), &*self.output.borrow());
        let signature = |entity: &Entity| {
            let Entity::Value(value) = *entity else {
                return None;
            };
            let Meaning::Defined(id) = world[value].meaning else {
                return None;
            };
            let general = &world[value].signature.as_ref()?.scheme;
            let is_reached = |own: &(Symbol, &[Type])| reached.contains(&own.0);
            let used: Vec<_> = output.variants_of(id).filter(is_reached).collect();
            let scheme = match used[..] {
                [(_, types)] => at_types(world, general, types),
                _ => general.clone(),
            };
            Some((world[value].name, scheme_text(world, &scheme)))
        };
        let own = world[self.root].own.values.values();
        own.filter_map(signature).collect()
    }
}

/// A variable that is only of the class `Data` stays: one variant serves all its types.
fn at_types(world: &World, general: &Scheme, types: &[Type]) -> Scheme {
    let data = world.prelude_class("Data");
    let matters = |var: Var| {
        let mut context = general.context.iter();
        context.any(|own| own.class != data && own.subject.variables().contains(&var))
    };
    let parameters = general.parameters();
    let value_of = |var: Var| {
        let at = parameters.iter().position(|own| *own == var)?;
        types.get(at).filter(|_| matters(var)).cloned()
    };
    let mut context = general.context.clone();
    context.retain(|own| !own.subject.variables().into_iter().any(matters));
    let body = general.body.substituted(&value_of);
    Scheme { context, body }
}

/// Those in the types of the entries. `None` if a goal may bring any type.
fn needed_types(entries: &[Entry]) -> Option<Vec<TypeName>> {
    let mut names = Vec::new();
    for entry in entries {
        let own = entry.own_type.as_ref();
        names.extend(own.filter(|own| own.variables().is_empty())?.names());
    }
    Some(names)
}
