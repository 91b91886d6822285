//! Values as derived `show` has them. That takes their types: `[]` may be `""`, and a constructor may have labels.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::check::GoalTypes;
use super::core::ConstructorId;
use super::scheme;
use super::scope::Entity;
use super::system::Curry;
use super::world::{CONS, NIL, World};
use crate::limits::{deeper, poll};
use crate::print::curry_names::{before_arguments, between_arguments, name_of};
use crate::print::{Guise, GuiseHead, Guises, Part, Template};
use crate::program::Answer;
use crate::term::{Symbol, Term, TermId, Var, names};
use crate::types::{Type, TypeName};

/// The index of a type in [`Dresser::types`].
type Known = usize;
const UNKNOWN: Known = 0;

/// What a constructor is shown as at one type, and the types of its fields there.
struct Dress {
    symbol: Symbol,
    fields: Vec<Known>,
}

/// Replaces the constructors of a goal's answers by symbols that are only for printing.
pub struct Dresser {
    curry: Rc<Curry>,
    guises: Rc<Guises>,
    value: Known,
    variables: FxHashMap<Var, Known>,
    types: IndexSet<Type, FxBuildHasher>,
    dresses: FxHashMap<(Symbol, Known), Rc<Dress>>,
    /// The shared nodes of the current answer.
    done: FxHashMap<(TermId, Known), Term>,
}

impl Dresser {
    pub fn new(curry: &Rc<Curry>, guises: &Rc<Guises>, types: Option<&GoalTypes>) -> Self {
        let mut dresser = Self {
            curry: curry.clone(),
            guises: guises.clone(),
            value: UNKNOWN,
            variables: FxHashMap::default(),
            types: [Type::variable(Var::named("a"))].into_iter().collect(),
            dresses: FxHashMap::default(),
            done: FxHashMap::default(),
        };
        if let Some(GoalTypes { value, variables }) = types {
            let of_action =
                scheme::arguments_of(scheme::action(), value).and_then(|mut own| own.pop());
            dresser.value = dresser.known(of_action.unwrap_or_else(|| value.clone()));
            dresser.variables = variables
                .iter()
                .map(|(var, own)| (*var, dresser.known(own.clone())))
                .collect();
        }
        dresser
    }

    pub fn answer(&mut self, answer: &Answer) -> Answer {
        self.done.clear();
        let value = self.term(&answer.value, self.value);
        let binding = |(var, term): &(Var, Term)| {
            let known = self.variables.get(var).copied().unwrap_or(UNKNOWN);
            (*var, self.term(term, known))
        };
        Answer {
            value,
            bindings: answer.bindings.bindings().iter().map(binding).collect(),
            steps: answer.steps,
        }
    }

    fn known(&mut self, own: Type) -> Known {
        self.types.insert_full(own).0
    }

    /// It follows last arguments in a loop, since lists and numerals are long.
    fn term(&mut self, mut term: &Term, mut known: Known) -> Term {
        let mut above = Vec::new();
        let mut result = loop {
            poll();
            let Some(symbol) = term.symbol().filter(|own| own.literal().is_none()) else {
                break term.clone();
            };
            if let Some(done) = self.done.get(&(term.id(), known)) {
                break done.clone();
            }
            let dress = self.dress(symbol, known);
            let Some(last) = term.args().last() else {
                // The end of a string is no empty string of its own.
                let is_tail = |(cell, ..): &(&Term, _, _)| {
                    cell.symbol().is_some_and(|own| own.is(names::cons(), 2))
                };
                break Term::constant(if above.last().is_some_and(is_tail) {
                    symbol
                } else {
                    dress.symbol
                });
            };
            let last_type = dress.fields[symbol.arity() - 1];
            above.push((term, known, dress));
            (term, known) = (last, last_type);
        };
        for (node, known, dress) in above.into_iter().rev() {
            let is_shared = node.is_large_and_shared();
            let others = node
                .args()
                .iter()
                .zip(&dress.fields)
                .take(dress.fields.len() - 1);
            let mut args: Vec<Term> = others
                .map(|(arg, &own)| deeper(|| self.term(arg, own)))
                .collect();
            args.push(result);
            let is_same = args
                .iter()
                .zip(node.args())
                .all(|(new, old)| new.id() == old.id() || (new.args().is_empty() && new == old));
            result = match is_same && node.symbol() == Some(dress.symbol) {
                true => node.clone(),
                false => Term::app(dress.symbol, args),
            };
            if is_shared {
                self.done.insert((node.id(), known), result.clone());
            }
        }
        result
    }

    fn dress(&mut self, symbol: Symbol, known: Known) -> Rc<Dress> {
        if let Some(dress) = self.dresses.get(&(symbol, known)) {
            return dress.clone();
        }
        let curry = self.curry.clone();
        let world = &mut *curry.world.borrow_mut();
        let own = self.types[known].clone();
        let mut dress = Dress {
            symbol,
            fields: vec![UNKNOWN; symbol.arity()],
        };
        if let Some(id) = self.constructor(world, symbol, own.name()) {
            let args = scheme::arguments_of(world[id].data, &own).unwrap_or_default();
            let field =
                |field: &Type| self.known(field.instance(&world.data_of(id).parameters, &args));
            dress.fields = world[id].fields.iter().map(field).collect();
            if id == NIL && args.first().and_then(Type::name) == Some(scheme::character()) {
                dress.symbol = Symbol::constructor("\"\"".into(), 0);
            } else if let Some(template) = template(world, id) {
                dress.symbol = Symbol::constructor(
                    format!("{} {}", world[id].name, id.0).into(),
                    symbol.arity(),
                );
                let head = GuiseHead::Template(Rc::new(template));
                self.guises.add(dress.symbol, Guise { head, applied: 0 });
            }
        }
        self.dresses
            .entry((symbol, known))
            .or_insert(Rc::new(dress))
            .clone()
    }

    /// Without a type, it is the last one of its name.
    fn constructor(
        &self,
        world: &mut World,
        symbol: Symbol,
        data: Option<TypeName>,
    ) -> Option<ConstructorId> {
        let name = match self.guises.get(symbol).map(|own| own.head) {
            Some(GuiseHead::Name(name)) => name,
            Some(_) => return None,
            None if symbol.is_tuple() => return Some(world.tuple(symbol.arity())),
            None if symbol.is(names::cons(), 2) => return Some(CONS),
            None => name_of(symbol),
        };
        let fits = |&id: &ConstructorId| {
            let own = &world[id];
            own.name == name
                && own.fields.len() == symbol.arity()
                && data.is_none_or(|data| data == own.data)
        };
        (0..world.constructors.len()).map(ConstructorId).rfind(fits)
    }
}

/// For a record, and for a constructor that is declared between its fields.
fn template(world: &World, id: ConstructorId) -> Option<Template> {
    let own = &world[id];
    let numbered = |number| Var {
        name: "_".into(),
        number,
    };
    let parameters: Vec<Var> = (1..).map(numbered).take(own.fields.len()).collect();
    let field = |index: usize, floor| Part::Term(Term::var(parameters[index]), floor);
    let (level, parts) = if own.is_infix {
        let level = world.fixity(Entity::Constructor(id)).level;
        let operator = Part::text(&format!(" {} ", between_arguments(own.name)));
        (
            level,
            vec![field(0, level + 1), operator, field(1, level + 1)],
        )
    } else if !own.labels.is_empty() {
        let mut parts = vec![Part::text(&before_arguments(own.name))];
        for (index, &label) in own.labels.iter().enumerate() {
            let before = if index == 0 { " {" } else { ", " };
            parts.push(Part::text(&format!(
                "{before}{} = ",
                before_arguments(world[label].name)
            )));
            parts.push(field(index, Template::OPEN));
        }
        parts.push(Part::text("}"));
        (Template::APPLICATION, parts)
    } else {
        return None;
    };
    Some(Template {
        level,
        parameters,
        parts,
    })
}
