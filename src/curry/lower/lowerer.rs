//! The state of lowering one rule, and the small things that every part of it makes.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::output::{Output, Surroundings};
use crate::curry::core::{ConstructorId, UseId};
use crate::curry::scheme;
use crate::curry::scope::Entity;
use crate::curry::world::{CONS, NIL, World};
use crate::print::curry_names::{name_of, standard};
use crate::print::{GuiseHead, Part, Template};
use crate::program::{Extent, Origin, Rule, Showing, Wording};
use crate::source::Span;
use crate::spelling::word_for;
use crate::term::{Symbol, Term, Var, names};
use crate::types::Type;

/// Whether the types that the checker found are used. Without them all that is overloaded is used at `Int`, whose
/// equality is that of any data.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typing {
    Checked,
    Ignored,
}

pub struct Lowerer<'a> {
    pub world: &'a mut World,
    pub output: &'a mut Output,
    pub surroundings: Surroundings,
    /// The extra variables of the rules that are being made.
    pub extra: Vec<Var>,
    /// Whether the term that is being made will stand in a goal, and not in a rule.
    pub is_in_goal: bool,
}

/// The two sides of a rule that has no operation yet.
pub struct Sides {
    pub patterns: Vec<Term>,
    pub rhs: Term,
    /// The variables that it takes from around it.
    pub captured: Vec<Var>,
}

/// `symbol(first…, then…)`
pub fn call_of(symbol: Symbol, first: impl IntoIterator<Item = Term>, then: &[Var]) -> Term {
    Term::app(
        symbol,
        first.into_iter().chain(then.iter().copied().map(Term::var)),
    )
}

pub fn template(level: u8, parameters: Vec<Var>, parts: Vec<Part>) -> GuiseHead {
    GuiseHead::Template(Rc::new(Template {
        level,
        parameters,
        parts,
    }))
}

pub fn silent(rule: Rule) -> Rule {
    Rule {
        showing: Showing::Silent,
        ..rule
    }
}

impl Lowerer<'_> {
    /// The types at which a name is used here. Those that nothing has settled are `Int`.
    pub fn types_of(&self, id: UseId) -> Vec<Type> {
        let (Some(known), Some(types)) = (&self.surroundings.types, self.world.uses.get(&id))
        else {
            return Vec::new();
        };
        let value_of = |var| {
            Some(
                known
                    .get(&var)
                    .cloned()
                    .unwrap_or_else(|| scheme::simple(scheme::int())),
            )
        };
        types.iter().map(|own| own.substituted(&value_of)).collect()
    }

    pub fn constructor(&mut self, id: ConstructorId) -> Symbol {
        constructor_symbol(self.world, self.output, id)
    }

    /// Makes the sides of a rule. `make` gives its patterns and its right-hand side.
    pub fn sides(&mut self, make: impl FnOnce(&mut Self) -> (Vec<Term>, Term)) -> Sides {
        let outer_extra = self.extra.len();
        let was_in_goal = std::mem::replace(&mut self.is_in_goal, false);
        let (patterns, rhs) = make(self);
        self.is_in_goal = was_in_goal;
        let own: FxHashSet<Var> = self
            .extra
            .drain(outer_extra..)
            .chain(patterns.iter().flat_map(Term::vars))
            .collect();
        let captured = rhs
            .vars()
            .into_iter()
            .filter(|var| !own.contains(var))
            .collect();
        Sides {
            patterns,
            rhs,
            captured,
        }
    }

    pub fn new_extra(&mut self) -> Term {
        let var = self.output.new_variable();
        self.extra.push(var);
        Term::var(var)
    }

    /// A new operation for a part of the current rule.
    pub fn new_part(&mut self, role: &str, arity: usize) -> Symbol {
        let host = word_for(&self.surroundings.host.operation.spelling());
        self.output
            .new_operation(&format!("{host}_{}", word_for(role)), arity)
    }

    fn origin(&self, span: Span, extent: Extent) -> Option<Origin> {
        let host = &self.surroundings.host;
        Some(Origin {
            file: host.source.name.clone(),
            line: host.source.line_of(span.start).0,
            author: host.author,
            wording: Some(Wording {
                text: excerpt(host.source.slice(span), extent),
                operation: host.operation,
                extent,
            }),
        })
    }

    /// The current rule itself.
    pub fn whole_rule(&self, span: Span, lhs: Term, rhs: Term) -> Rule {
        Rule {
            origin: self.origin(span, Extent::Whole),
            ..Rule::new(&self.surroundings.host.label, lhs, rhs)
        }
    }

    /// The label of the next part of the current rule.
    pub fn part_label(&self) -> String {
        let host = &self.surroundings.host;
        host.parts.set(host.parts.get() + 1);
        format!("{}.{}", host.label, host.parts.get())
    }

    pub fn part_rule(&self, label: &str, span: Span, lhs: Term, rhs: Term) -> Rule {
        Rule {
            origin: self.origin(span, Extent::Part),
            ..Rule::new(label, lhs, rhs)
        }
    }

    /// A rule that only the translation needs.
    pub fn silent_rule(&self, span: Span, lhs: Term, rhs: Term) -> Rule {
        silent(self.part_rule(&self.surroundings.host.label, span, lhs, rhs))
    }
}

/// Parts nest, so to keep each whole would take quadratic room.
fn excerpt(text: &str, extent: Extent) -> Rc<str> {
    const MOST_BYTES: usize = 400;
    if extent == Extent::Whole || text.len() <= MOST_BYTES {
        return text.into();
    }
    format!("{} …", &text[..text.floor_char_boundary(MOST_BYTES)]).into()
}

/// Constructors of one name and arity are one symbol: types keep them apart.
pub fn constructor_symbol(world: &World, output: &mut Output, id: ConstructorId) -> Symbol {
    if let Some(&known) = output.constructors.get(&id) {
        return known;
    }
    let siblings = &world.data_of(id).constructors;
    let family: Rc<[Symbol]> = siblings
        .iter()
        .map(|&own| new_constructor(world, output, own))
        .collect();
    for (&sibling, &symbol) in siblings.iter().zip(&*family) {
        output.constructors.insert(sibling, symbol);
        output
            .families
            .entry(symbol)
            .or_insert_with(|| family.clone());
    }
    output.constructors[&id]
}

fn new_constructor(world: &World, output: &mut Output, id: ConstructorId) -> Symbol {
    let (name, module) = world.name_and_module(Entity::Constructor(id));
    let arity = world[id].fields.len();
    if id == NIL {
        return Symbol::constructor(names::nil(), 0);
    }
    if id != CONS && world[id].data.tuple_size().is_some() {
        return Symbol::tuple(arity);
    }
    let plain = Symbol::constructor(name, arity);
    if let Some(known) =
        standard().find(|own| own.is_constructor() && name_of(*own) == name && own.arity() == arity)
    {
        return known;
    }
    if output.families.contains_key(&plain) || output.taken.insert(name) {
        return plain;
    }
    let qualified = Symbol::constructor(
        output.new_name(&format!("{}.{name}", world[module].name)),
        arity,
    );
    output.disguise(qualified, GuiseHead::Name(name), arity);
    qualified
}
