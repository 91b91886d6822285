//! Which types are instances of a class, by a declaration or without one.

use rustc_hash::FxHashSet;

use super::derive::Derivable;
use super::scheme::{self, ClassId, Constraint};
use super::world::{Instance, InstanceId, PRELUDE, World};
use crate::limits::poll;
use crate::source::{Place, Source, Span};
use crate::types::{Type, TypeForm, TypeName};

impl World {
    pub fn derivable(&self, class: ClassId) -> Option<Derivable> {
        let is_standard = self[class].module == PRELUDE;
        Derivable::named(self[class].name.as_str()).filter(|_| is_standard)
    }

    pub fn instance(&mut self, class: ClassId, name: TypeName) -> Option<InstanceId> {
        if let Some(&known) = self.instance_ids.get(&(class, name)) {
            return Some(known);
        }
        let is_tuple = name.tuple_size().is_some();
        let needs_no_declaration = match self.derivable(class)? {
            Derivable::Data => name != scheme::arrow() && name != scheme::action(),
            Derivable::Eq | Derivable::Ord => is_tuple || name == scheme::list(),
            Derivable::Show | Derivable::Read | Derivable::Bounded => is_tuple,
            Derivable::Enum => false,
        };
        let nowhere = || Source::new("", "").place(Span::default());
        needs_no_declaration.then(|| self.add_derived(class, name, nowhere()))
    }

    /// Each parameter that is a field's type, or an argument of one, must be an instance too.
    pub fn add_derived(&mut self, class: ClassId, name: TypeName, place: Place) -> InstanceId {
        let data = &self.data[&name];
        let mut used = FxHashSet::default();
        let mut pending = self.fields_of(name);
        let mut seen = FxHashSet::default();
        while let Some(field) = pending.pop() {
            poll();
            match field.form() {
                TypeForm::Variable(var) => _ = used.insert(var),
                TypeForm::Named(_, args) if seen.insert(field) => pending.extend(args),
                _ => {}
            }
        }
        let constraint = |&var| Constraint {
            class,
            subject: Type::variable(var),
        };
        let constrained = data.parameters.iter().filter(|var| used.contains(*var));
        let id = self.add_instance(Instance {
            class,
            name,
            variables: data.parameters.clone(),
            context: constrained.map(constraint).collect(),
            place,
            is_derived: true,
            methods: None,
        });
        self.instance_ids.insert((class, name), id);
        id
    }

    /// Those of all its constructors.
    pub fn fields_of(&self, name: TypeName) -> Vec<Type> {
        let constructors = self.data[&name].constructors.iter();
        constructors
            .flat_map(|&own| self[own].fields.clone())
            .collect()
    }

    /// These types, and all that their values may hold.
    pub fn types_within(
        &self,
        names: impl IntoIterator<Item = TypeName>,
    ) -> indexmap::IndexSet<TypeName> {
        let mut all: indexmap::IndexSet<TypeName> = names.into_iter().collect();
        let mut done = 0;
        while let Some(&name) = all.get_index(done) {
            if self.data.contains_key(&name) {
                all.extend(self.fields_of(name).iter().flat_map(Type::names));
            }
            done += 1;
        }
        all
    }

    pub fn holds_function(&self, whole: &Type) -> bool {
        self.types_within(whole.names())
            .contains(&super::scheme::arrow())
    }

    /// Whether `==` on a type is primitive or derived throughout, and so is true just where `=:=` is.
    pub fn has_structural_equality(&mut self, whole: &Type) -> bool {
        let class = self.prelude_class("Eq");
        let primitive = [scheme::int(), scheme::float(), scheme::character()];
        let mut pending: Vec<TypeName> = whole.names().collect();
        let mut seen = FxHashSet::default();
        while let Some(name) = pending.pop() {
            if primitive.contains(&name) || !seen.insert(name) {
                continue;
            }
            if !self
                .instance(class, name)
                .is_some_and(|own| self[own].is_derived)
            {
                return false;
            }
            pending.extend(self.fields_of(name).iter().flat_map(Type::names));
        }
        true
    }
}
