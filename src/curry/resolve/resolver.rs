//! The names in scope inside one rule.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::curry::ast::Reference;
use crate::curry::core::{ConstructorId, Expr, Form, Local, UseId, ValueId};
use crate::curry::scope::{Entity, ModuleId, Provenance, Unresolved, unresolved};
use crate::curry::world::{Mark, USUAL_FIXITY, World};
use crate::print::curry_names::model_variable_name;
use crate::source::{Diagnostic, Fixity, Source, Span};
use crate::spelling::nearest;
use crate::term::{Name, Var};

pub struct Resolver<'w> {
    pub world: &'w mut World,
    pub module: ModuleId,
    pub source: Rc<Source>,
    /// For each name, its locals from the outside in.
    by_name: FxHashMap<Name, Vec<Local>>,
    in_scope: Vec<Local>,
    pub fixities: FxHashMap<Local, Fixity>,
    /// The variables that a new one must differ from.
    taken: FxHashSet<Var>,
    /// A free variable outlives its scope, so it differs from all others.
    free: FxHashSet<Var>,
    ever_taken: FxHashSet<Var>,
    /// The locals that have been used, in order.
    mentioned: Vec<Local>,
    pub globals: IndexSet<ValueId, FxBuildHasher>,
    /// The undefined names that look like variables.
    pub undeclared: IndexSet<Name, FxBuildHasher>,
}

impl<'w> Resolver<'w> {
    pub fn new(world: &'w mut World, module: ModuleId, source: &Rc<Source>) -> Self {
        Self {
            world,
            module,
            source: source.clone(),
            by_name: FxHashMap::default(),
            in_scope: Vec::new(),
            fixities: FxHashMap::default(),
            taken: FxHashSet::default(),
            free: FxHashSet::default(),
            ever_taken: FxHashSet::default(),
            mentioned: Vec::new(),
            globals: IndexSet::default(),
            undeclared: IndexSet::default(),
        }
    }

    pub fn report(&mut self, span: Span, message: impl Into<String>, help: &str) {
        let error = Diagnostic::error(message).at(self.source.place(span), "here");
        self.world.diagnostics.push(error.help(help));
    }

    pub fn faulty(&mut self, span: Span, message: impl Into<String>, help: &str) -> Expr {
        self.report(span, message, help);
        Form::Faulty.at(span)
    }

    // Locals.

    /// Runs `work`, and then forgets the locals that it declared.
    pub fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.in_scope.len();
        let result = work(self);
        for local in self.in_scope.drain(outer..) {
            self.by_name.entry(local.name).or_default().pop();
            if !self.free.contains(&local.var) {
                self.taken.remove(&local.var);
            }
        }
        result
    }

    pub fn declare(&mut self, name: Name) -> Local {
        let var = self.variable_for(name, &self.taken);
        self.declare_as(name, var)
    }

    pub fn declare_free(&mut self, name: Name) -> Local {
        let var = self.variable_for(name, &self.ever_taken);
        self.free.insert(var);
        self.declare_as(name, var)
    }

    /// One that sugar needs, and that no text can mention.
    pub fn declare_hidden(&mut self) -> Local {
        let local = self.declare("it".into());
        self.by_name.entry(local.name).or_default().pop();
        self.in_scope.pop();
        local
    }

    fn variable_for(&self, name: Name, taken: &FxHashSet<Var>) -> Var {
        let stem = model_variable_name(name);
        if !taken.contains(&Var::named(stem)) {
            return Var::named(stem);
        }
        // Counting from 1 each time would be quadratic in a long run of one name.
        let few = 1..10;
        let numbered = few
            .chain(taken.len()..)
            .map(|number| Var::named(format!("{stem}{number}")));
        numbered
            .into_iter()
            .find(|var| !taken.contains(var))
            .expect("only so many are taken")
    }

    fn declare_as(&mut self, name: Name, var: Var) -> Local {
        let number = self.world.next_number();
        let local = Local { number, name, var };
        self.taken.insert(var);
        self.ever_taken.insert(var);
        self.by_name.entry(name).or_default().push(local);
        self.in_scope.push(local);
        local
    }

    pub fn local(&self, name: Reference) -> Option<Local> {
        let innermost = self.by_name.get(&name.name)?.last().copied();
        innermost.filter(|_| name.qualifier.is_none())
    }

    /// Also gives the locals from outside that `work` mentions.
    pub fn mentioning<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Vec<Local>) {
        let first_inner = self.world.next_number();
        let before = self.mentioned.len();
        let result = work(self);
        let mentioned = self.mentioned.drain(before..);
        let outer: IndexSet<Local, FxBuildHasher> =
            mentioned.filter(|own| own.number < first_inner).collect();
        self.mentioned.extend(&outer);
        (result, outer.into_iter().collect())
    }

    // Names.

    pub fn constructor(&self, name: Reference) -> Option<ConstructorId> {
        match self.world.entity(self.module, name) {
            Ok(Entity::Constructor(constructor)) => Some(constructor),
            _ => None,
        }
    }

    pub fn fixity(&self, operator: Reference) -> Fixity {
        match (
            self.local(operator),
            self.world.entity(self.module, operator),
        ) {
            (Some(local), _) => self.fixities.get(&local).copied().unwrap_or(USUAL_FIXITY),
            (None, Ok(entity)) => self.world.fixity(entity),
            (None, Err(_)) => USUAL_FIXITY,
        }
    }

    pub fn new_use(&mut self) -> UseId {
        UseId(self.world.next_number())
    }

    pub fn use_of(&mut self, local: Local, span: Span) -> Expr {
        self.mentioned.push(local);
        Form::Local(local, self.new_use()).at(span)
    }

    fn global(&mut self, value: ValueId, span: Span) -> Expr {
        self.globals.insert(value);
        let id = self.new_use();
        if self.world.prelude_name(value) == Some("PEVAL")
            && self.world[self.module].provenance == Provenance::Root
        {
            self.note_mark(id, span);
        }
        Form::Global(value, id).at(span)
    }

    fn note_mark(&mut self, id: UseId, span: Span) {
        let innermost = self.by_name.values().filter_map(|own| own.last());
        let mark = Mark {
            place: self.source.place(span),
            visible: innermost.copied().collect(),
            types: Vec::new(),
            own_type: None,
        };
        self.world.marks.insert(id, mark);
    }

    /// Sugar means the Prelude's functions, whatever is in scope.
    pub fn standard(&mut self, name: &str, args: Vec<Expr>, span: Span) -> Expr {
        self.global(self.world.prelude_value(name), span)
            .applied(args, span)
    }

    pub fn name(&mut self, name: Reference) -> Expr {
        if let Some(local) = self.local(name) {
            return self.use_of(local, name.span);
        }
        match self.world.entity(self.module, name) {
            Ok(Entity::Value(value)) => self.global(value, name.span),
            Ok(Entity::Constructor(constructor)) => Form::Constructor(constructor).at(name.span),
            Err(reason) => {
                self.report_unresolved(reason, name);
                Form::Faulty.at(name.span)
            }
        }
    }

    /// A name without arguments.
    pub fn lone_name(&mut self, name: Reference) -> Expr {
        let resolved = self.name(name);
        if matches!(resolved.form, Form::Faulty) && self.looks_like_a_variable(name) {
            self.undeclared.insert(name.name);
        }
        resolved
    }

    /// A longer name that is near a known one, or is a library's, is more likely a slip.
    fn looks_like_a_variable(&self, name: Reference) -> bool {
        const SHORT: usize = 3;
        let text = name.name.as_str();
        let visible = self.world[self.module].visible(None);
        let known = visible
            .flat_map(|names| names.values.keys())
            .map(|own| own.as_str());
        name.qualifier.is_none()
            && text.starts_with(char::is_lowercase)
            && matches!(
                self.world.entity(self.module, name),
                Err(Unresolved::Undefined)
            )
            && crate::curry::library::module_exporting(text).is_none()
            && (text.len() <= SHORT || nearest(text, known).is_none())
    }

    fn report_unresolved(&mut self, reason: Unresolved, name: Reference) {
        if self.world.diagnostics.is_full() {
            let error = unresolved(reason, "", name, &self.source, [].into_iter());
            return self.world.diagnostics.push(error);
        }
        let visible = self.world[self.module].visible(name.qualifier);
        let locals = self.in_scope.iter().rev().map(|local| local.name);
        let candidates = locals.chain(visible.flat_map(|names| names.values.keys().copied()));
        let mut error = unresolved(reason, "", name, &self.source, candidates);
        let text = name.name.as_str();
        let looks_like_an_unknown = text.len() <= 2 && text.starts_with(char::is_lowercase);
        if reason == Unresolved::Undefined && name.qualifier.is_none() {
            if let Some(module) = crate::curry::library::module_exporting(text) {
                error = error.help(format!("add `import {module}`"));
            } else if looks_like_an_unknown {
                error = error.help(format!("a free variable is declared: `where {text} free`"));
            }
        }
        self.world.diagnostics.push(error);
    }
}
