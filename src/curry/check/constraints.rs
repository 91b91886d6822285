//! Class constraints: they are reduced by instances, met by signatures, or settled by defaulting.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::checker::{Checker, Urgency, Wanted};
use super::messages;
use crate::curry::scheme::{self, ClassId};
use crate::limits::poll;
use crate::source::Diagnostic;
use crate::types::{Instance, Type, TypeId, TypeName, View};

/// Which ambiguous types get a default.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Defaulting {
    /// As the report says: those of numbers.
    Numeric,
    /// In a goal: any that a standard type can meet.
    Generous,
}

impl Checker<'_> {
    /// Takes the constraints from the number `from` on, and gives back those that are about an unknown type.
    pub fn simplify(&mut self, from: usize) -> Vec<Wanted> {
        let mut pending = self.wanted.split_off(from);
        pending.reverse();
        let mut seen = FxHashSet::default();
        let mut open = Vec::new();
        while let Some(wanted) = pending.pop() {
            poll();
            if !seen.insert((
                wanted.class,
                self.unifier.find(wanted.subject),
                wanted.urgency == Urgency::Required,
            )) {
                continue;
            }
            match self.unifier.view(wanted.subject) {
                (View::Named(name), args) => pending.extend(self.by_instance(&wanted, name, &args)),
                (View::Rigid(..), _) if self.is_given(&wanted) => {}
                (View::Rigid(..), _) => self.unmet(&wanted, messages::not_given),
                (View::Unknown(_) | View::Sort(_), _) => open.push(wanted),
            }
        }
        open
    }

    fn unmet(&mut self, wanted: &Wanted, message: fn(&Checker, &Wanted) -> Diagnostic) {
        if wanted.urgency == Urgency::Required {
            self.report(|checker| message(checker, wanted));
        }
    }

    /// What an instance for this type asks of its arguments.
    fn by_instance(&mut self, wanted: &Wanted, name: TypeName, args: &[TypeId]) -> Vec<Wanted> {
        let Some(id) = self.world.instance(wanted.class, name) else {
            self.unmet(wanted, messages::no_instance);
            return Vec::new();
        };
        let declared = &self.world[id];
        let mut instance = Instance::default();
        for (&var, &arg) in declared.variables.iter().zip(args) {
            instance.set(var, arg);
        }
        let context = declared.context.iter().map(|own| Wanted {
            class: own.class,
            subject: self
                .unifier
                .import(&own.subject, &mut instance, &wanted.place),
            ..wanted.clone()
        });
        context.collect()
    }

    fn is_given(&self, wanted: &Wanted) -> bool {
        let subject = self.export(wanted.subject);
        let gives = |&(class, own): &(ClassId, TypeId)| {
            self.world.implies(class, wanted.class) && self.export(own) == subject
        };
        self.given.iter().any(gives)
    }

    /// The unknown at the root of what an open constraint is about.
    pub fn root_of(&self, wanted: &Wanted) -> TypeId {
        match self.unifier.view(wanted.subject).0 {
            View::Unknown(id) | View::Rigid(id, _) | View::Sort(id) => id,
            View::Named(_) => wanted.subject,
        }
    }

    /// Chooses types for open constraints that nothing else will settle.
    pub fn choose_defaults(&mut self, ambiguous: Vec<Wanted>, defaulting: Defaulting) {
        let mut by_unknown: IndexMap<TypeId, Vec<Wanted>, FxBuildHasher> = IndexMap::default();
        for wanted in ambiguous {
            by_unknown
                .entry(self.root_of(&wanted))
                .or_default()
                .push(wanted);
        }
        let from = self.wanted.len();
        for (unknown, all) in by_unknown {
            // Data alone holds of any type, so the variable may stay as it is.
            let data = self.world.prelude_class("Data");
            let Some(first) = all.iter().find(|own| own.class != data) else {
                continue;
            };
            let Some(chosen) = self.default_for(&all, defaulting) else {
                self.unmet(first, messages::ambiguous);
                continue;
            };
            let chosen = self
                .unifier
                .import(&chosen, &mut Instance::default(), &first.place);
            _ = self.unifier.unify(unknown, chosen);
            self.wanted.extend(all);
        }
        // Only a constraint such as `Show (m a)` leaves something, and that is about an argument.
        let left = self.simplify(from);
        if !left.is_empty() {
            self.choose_defaults(left, defaulting);
        }
    }

    fn default_for(&mut self, all: &[Wanted], defaulting: Defaulting) -> Option<Type> {
        let number = self.world.prelude_class("Num");
        let is_number = all.iter().any(|own| self.world.implies(own.class, number));
        let numbers = [scheme::int(), scheme::float()].map(scheme::simple);
        let mut candidates = self
            .world
            .defaults
            .clone()
            .unwrap_or_else(|| numbers.to_vec());
        match defaulting {
            Defaulting::Numeric if !is_number => return None,
            Defaulting::Numeric => {}
            Defaulting::Generous => candidates.extend(
                numbers
                    .into_iter()
                    .chain([scheme::action(), scheme::list()].map(scheme::simple)),
            ),
        }
        candidates.into_iter().find(|candidate| {
            let is_instance = |own: &Wanted| {
                candidate
                    .name()
                    .is_some_and(|name| self.world.instance(own.class, name).is_some())
            };
            all.iter().all(is_instance)
        })
    }
}
