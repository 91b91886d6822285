//! What is known while one group of definitions is checked.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::curry::core::{Local, UseId, ValueId};
use crate::curry::scheme::{self, ClassId, Scheme};
use crate::curry::world::World;
use crate::source::{Diagnostic, Place, Source, Span};
use crate::term::Var;
use crate::types::{MOST_TYPE_SYMBOLS, Type, TypeId, TypeName, Unifier, View};

/// Each use copies a type, so one that doubles must be stopped early. It may have so many symbols, and more in a long
/// text, which may have written it out.
const TYPE_SYMBOLS: usize = 10_000;
const TYPE_SYMBOLS_PER_BYTE: usize = 2;
const TYPE_SYMBOLS_AFTER_ERROR: usize = 100;
const TOO_LARGE: &str = "the type of this is too large";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binder {
    Local(Local),
    Value(ValueId),
}

#[derive(Clone)]
pub enum Assumption {
    Single(TypeId),
    /// A function whose type is being inferred.
    Recursive(TypeId),
    General(Rc<Scheme>),
}

/// Whether a constraint that cannot be met is an error.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Urgency {
    Required,
    /// `Data`, for a free variable or a functional pattern. Nothing at run time depends on it.
    Implied,
}

/// A type that must be an instance of a class.
#[derive(Clone)]
pub struct Wanted {
    pub class: ClassId,
    pub subject: TypeId,
    /// What needs it.
    pub place: Place,
    pub urgency: Urgency,
}

pub struct Checker<'w> {
    pub world: &'w mut World,
    /// Each part of a type knows the place that brought it in.
    pub unifier: Unifier<Place>,
    source: Rc<Source>,
    pub assumptions: FxHashMap<Binder, Assumption>,
    pub wanted: Vec<Wanted>,
    /// What the enclosing signatures promise.
    pub given: Vec<(ClassId, TypeId)>,
    pub uses: Vec<(UseId, Place, Vec<TypeId>)>,
    /// They use a function at its own parameters, which are not known yet.
    pub recursive_uses: FxHashMap<Binder, Vec<UseId>>,
    /// The uses of `PEVAL`, with their types.
    pub marks: Vec<(UseId, TypeId)>,
    /// What follows an error in a rule is mostly its echo.
    has_error: bool,
}

/// What a variable of an inferred type is called for good.
pub fn parameter(id: TypeId) -> Var {
    Var {
        name: symbol_table::static_symbol!("t"),
        number: id.var().number + 1,
    }
}

impl<'w> Checker<'w> {
    pub fn new(world: &'w mut World) -> Self {
        Self {
            world,
            unifier: Unifier::default(),
            source: Source::new("", ""),
            assumptions: FxHashMap::default(),
            wanted: Vec::new(),
            given: Vec::new(),
            uses: Vec::new(),
            recursive_uses: FxHashMap::default(),
            marks: Vec::new(),
            has_error: false,
        }
    }

    pub fn begin_rule(&mut self, source: &Rc<Source>) {
        self.source = source.clone();
        self.has_error = false;
    }

    pub fn place(&self, span: Span) -> Place {
        self.source.place(span)
    }

    pub fn report(&mut self, error: impl FnOnce(&Self) -> Diagnostic) {
        if !self.has_error {
            self.world.type_errors.push(error(self));
            self.has_error = true;
        }
    }

    pub fn named(&mut self, name: TypeName, args: &[TypeId], span: Span) -> TypeId {
        self.unifier.named(name, args, self.place(span))
    }

    pub fn arrow(&mut self, argument: TypeId, result: TypeId, span: Span) -> TypeId {
        self.named(scheme::arrow(), &[argument, result], span)
    }

    pub fn want(&mut self, class: &str, subject: TypeId, span: Span, urgency: Urgency) {
        self.wanted.push(Wanted {
            class: self.world.prelude_class(class),
            subject,
            place: self.place(span),
            urgency,
        });
    }

    /// A type as it is now. Its variables have the names that the parameters of definitions have.
    pub fn export(&self, id: TypeId) -> Type {
        self.unifier.export(id, &mut |view| match view {
            View::Named(name) => scheme::simple(name),
            View::Unknown(id) | View::Rigid(id, _) | View::Sort(id) => {
                Type::variable(parameter(id))
            }
        })
    }

    pub fn check_size(&mut self, exported: &Type, place: &Place) -> bool {
        // Once it has been said, the types that go on doubling are not worth their time.
        let is_reported = || {
            self.world
                .type_errors
                .errors()
                .any(|own| own.message == TOO_LARGE)
        };
        if exported.size() > TYPE_SYMBOLS_AFTER_ERROR && is_reported() {
            return false;
        }
        let written = place.source.text.len() * TYPE_SYMBOLS_PER_BYTE;
        let most = (TYPE_SYMBOLS + written).min(MOST_TYPE_SYMBOLS);
        let is_small = exported.size() <= most;
        if !is_small {
            self.report(|_| {
                Diagnostic::error(TOO_LARGE)
                    .at(place.clone(), format!("it has over {most} symbols"))
                    .help("a type that doubles at each use soon gets there")
            });
        }
        is_small
    }

    fn finish_mark(&mut self, id: UseId, own: TypeId) {
        let typed = |&local: &Local| match self.assumptions.get(&Binder::Local(local))? {
            Assumption::Single(own) | Assumption::Recursive(own) => {
                Some((local, self.export(*own)))
            }
            Assumption::General(scheme) => Some((local, scheme.body.clone())),
        };
        let types = self.world.marks[&id]
            .visible
            .iter()
            .filter_map(typed)
            .collect();
        self.world.marks[&id].own_type = Some(self.export(own));
        self.world.marks[&id].types = types;
    }

    /// Hands the types of all uses to the world.
    pub fn finish(mut self) {
        for (id, own) in std::mem::take(&mut self.marks) {
            self.finish_mark(id, own);
        }
        for (id, place, types) in std::mem::take(&mut self.uses) {
            let types: Vec<Type> = types.into_iter().map(|own| self.export(own)).collect();
            if types.iter().all(|own| self.check_size(own, &place)) {
                self.world.uses.insert(id, types);
            }
        }
    }
}
