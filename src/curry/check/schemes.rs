//! Between schemes and types: a use instantiates one, an inferred type is generalized, and a declared one is checked.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::checker::{Assumption, Binder, Checker, Urgency, Wanted, parameter};
use super::constraints::Defaulting;
use super::messages;
use crate::curry::core::{ConstructorId, UseId};
use crate::curry::scheme::{self, Constraint, Scheme};
use crate::source::{Place, Span};
use crate::term::Var;
use crate::types::{Instance, Type, TypeId, View};

/// Whether inferred definitions may be overloaded.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Overloading {
    Allowed,
    /// They are values, and each is one node.
    None,
}

impl Checker<'_> {
    pub fn expect(&mut self, found: TypeId, needed: TypeId, span: Span) {
        if let Err(conflict) = self.unifier.unify(found, needed) {
            self.report(|checker| messages::mismatch(checker, span, [found, needed], conflict));
        }
    }

    pub fn instantiate(&mut self, scheme: &Scheme, id: UseId, span: Span) -> TypeId {
        let place = self.place(span);
        let mut instance = Instance::default();
        let own = self.unifier.import(&scheme.body, &mut instance, &place);
        if self.world.marks.contains_key(&id) {
            self.marks.push((id, own));
        }
        if scheme.context.is_empty() {
            return own;
        }
        for constraint in &scheme.context {
            self.wanted.push(Wanted {
                class: constraint.class,
                subject: self
                    .unifier
                    .import(&constraint.subject, &mut instance, &place),
                place: place.clone(),
                urgency: Urgency::Required,
            });
        }
        let types = scheme
            .parameters()
            .into_iter()
            .filter_map(|var| instance.get(var));
        self.uses.push((id, place, types.collect()));
        own
    }

    pub fn type_of_use(&mut self, binder: Binder, id: UseId, span: Span) -> TypeId {
        match (self.assumptions.get(&binder).cloned(), binder) {
            (Some(Assumption::Single(own)), _) => own,
            (Some(Assumption::Recursive(own)), _) => {
                self.recursive_uses.entry(binder).or_default().push(id);
                own
            }
            (Some(Assumption::General(scheme)), _) => self.instantiate(&scheme, id, span),
            (None, Binder::Value(value)) if let Some(signature) = &self.world[value].signature => {
                self.instantiate(&signature.scheme.clone(), id, span)
            }
            (None, _) => self.unifier.unknown(),
        }
    }

    /// The types of a constructor's fields, and its own.
    pub fn type_of_constructor(
        &mut self,
        constructor: ConstructorId,
        span: Span,
    ) -> (Vec<TypeId>, TypeId) {
        let place = self.place(span);
        let mut instance = Instance::default();
        let mut import = |part: &Type| self.unifier.import(part, &mut instance, &place);
        let declared = &self.world[constructor];
        let fields = declared.fields.iter().map(&mut import).collect();
        (fields, import(&self.world.own_type(declared.data)))
    }

    /// Checks something against a scheme, whatever its variables stand for. Those that `instance` lacks become rigid,
    /// and `instance` is left with all of them.
    pub fn check_declared(
        &mut self,
        scheme: &Scheme,
        place: &Place,
        instance: &mut Instance,
        check: impl FnOnce(&mut Self, TypeId),
    ) {
        let (wanted_before, given_before) = (self.wanted.len(), self.given.len());
        self.unifier.enter();
        let subjects = scheme.context.iter().map(|own| &own.subject);
        for var in subjects.chain([&scheme.body]).flat_map(Type::variables) {
            if instance.get(var).is_none() {
                instance.set(var, self.unifier.rigid(var, place.clone()));
            }
        }
        for constraint in &scheme.context {
            let subject = self.unifier.import(&constraint.subject, instance, place);
            self.given.push((constraint.class, subject));
        }
        let own = self.unifier.import(&scheme.body, instance, place);
        check(self, own);
        self.unifier.leave();
        let ambiguous = self.own_constraints(wanted_before);
        self.choose_defaults(ambiguous, Defaulting::Numeric);
        self.given.truncate(given_before);
    }

    /// Of the constraints from the number `from` on, takes those about the definition that has just been left.
    fn own_constraints(&mut self, from: usize) -> Vec<Wanted> {
        let open = self.simplify(from).into_iter();
        let (own, outer): (Vec<_>, Vec<_>) =
            open.partition(|wanted| self.unifier.is_generic(self.root_of(wanted)));
        self.wanted.extend(outer);
        own
    }

    /// Ends the inference of some definitions, which began with `from` constraints.
    pub fn generalize(
        &mut self,
        members: &[(Binder, TypeId, Place)],
        from: usize,
        overloading: Overloading,
    ) -> Vec<Scheme> {
        self.unifier.leave();
        let mut context = self.own_constraints(from);
        if overloading == Overloading::None {
            for wanted in context.drain(..) {
                let outer = self.unifier.unknown();
                _ = self.unifier.unify(outer, wanted.subject);
                self.wanted.push(wanted);
            }
        }
        let variables: Vec<_> = members
            .iter()
            .map(|(_, own, _)| self.export(*own).variables())
            .collect();
        let in_some_type: FxHashSet<&Var> = variables.iter().flatten().collect();
        let (context, ambiguous): (Vec<_>, Vec<_>) = context
            .into_iter()
            .partition(|own| in_some_type.contains(&parameter(self.root_of(own))));
        self.choose_defaults(ambiguous, Defaulting::Numeric);

        let mut schemes = Vec::new();
        for ((binder, own, place), variables) in members.iter().zip(&variables) {
            let concerns = |wanted: &&Wanted| variables.contains(&parameter(self.root_of(wanted)));
            let mut scheme = self.scheme_of(*own, context.iter().filter(concerns));
            if !self.check_size(&scheme.body, place) {
                scheme = Scheme::anything();
            }
            let parameters: Vec<Type> = scheme
                .parameters()
                .into_iter()
                .map(Type::variable)
                .collect();
            for id in self.recursive_uses.remove(binder).unwrap_or_default() {
                self.world.uses.insert(id, parameters.clone());
            }
            schemes.push(scheme);
        }
        schemes
    }

    /// The context has no constraint that another implies.
    pub fn scheme_of<'a>(&self, own: TypeId, context: impl Iterator<Item = &'a Wanted>) -> Scheme {
        let export = |id| {
            self.unifier.export(id, &mut |view| match view {
                View::Named(name) => scheme::simple(name),
                View::Unknown(id) | View::Rigid(id, _) if self.unifier.is_generic(id) => {
                    Type::variable(parameter(id))
                }
                View::Unknown(id) | View::Rigid(id, _) | View::Sort(id) => Type::variable(id.var()),
            })
        };
        let constraint = |wanted: &Wanted| Constraint {
            class: wanted.class,
            subject: export(wanted.subject),
        };
        let all: IndexSet<Constraint, FxBuildHasher> = context.map(constraint).collect();
        let mut implied = FxHashSet::default();
        for Constraint { class, subject } in &all {
            implied.extend(
                self.world[*class]
                    .superclasses
                    .iter()
                    .map(|&above| (above, subject)),
            );
        }
        let needed = all
            .iter()
            .filter(|own| !implied.contains(&(own.class, &own.subject)));
        Scheme {
            context: needed.cloned().collect(),
            body: export(own),
        }
    }
}

/// What the types of uses call the rigid variables of a declared scheme.
pub fn rigid_parameters(variables: impl IntoIterator<Item = Var>, instance: &Instance) -> Vec<Var> {
    variables
        .into_iter()
        .filter_map(|var| instance.get(var))
        .map(parameter)
        .collect()
}
