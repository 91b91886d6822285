//! Types under inference: a graph whose unknowns are found by unification.
//!
//! A name takes its arguments one at a time, so that an unknown can stand for a name that still lacks some.
//! Levels are Rémy's: an unknown that is deeper than the current level belongs to no enclosing definition.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::ty::{Type, TypeForm, TypeName};
use crate::limits::{deeper, poll};
use crate::term::{Name, TermId, Var};

/// A few short rules can make a type that no memory holds. No type that a person means is near this size.
pub const MOST_TYPE_SYMBOLS: usize = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeId(u32);

impl TypeId {
    /// Its name in an exported type. A written variable cannot have it.
    pub fn var(self) -> Var {
        Var {
            name: mark(),
            number: self.0,
        }
    }

    /// The node that a variable of an exported type stands for.
    pub fn of(var: Var) -> Option<Self> {
        (var.name == mark()).then_some(Self(var.number))
    }
}

fn mark() -> Name {
    symbol_table::static_symbol!("?")
}

/// How many definitions enclose the one that a variable belongs to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Level(u32);

/// `Why` tells where a part of a type came from.
#[derive(Clone)]
enum Node<Why> {
    Unknown(Level),
    /// A signature's variable, while the rules under it are checked. It is equal only to itself.
    Rigid(Var, Level, Why),
    /// The type of a constructor that nothing declares. It is equal to any other such.
    Sort(Why),
    Named(TypeName, Why),
    Apply(TypeId, TypeId),
    Same(TypeId),
}

/// What stands at the root of a type, under all its arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View {
    Unknown(TypeId),
    Rigid(TypeId, Var),
    Sort(TypeId),
    Named(TypeName),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConflictKind {
    Different,
    /// A type would have to hold itself.
    Infinite,
    /// A signature's variable would have to be a type from outside the definition.
    Escapes,
}

/// Why two types have no unifier, with the origins of the parts that are at fault.
pub struct Conflict<Why> {
    pub kind: ConflictKind,
    pub found: Option<Why>,
    pub needed: Option<Why>,
}

/// What the variables of a declared type stand for in one use of it.
#[derive(Default)]
pub struct Instance {
    variables: FxHashMap<Var, TypeId>,
    shared: FxHashMap<TermId, (Type, TypeId)>,
}

impl Instance {
    pub fn get(&self, var: Var) -> Option<TypeId> {
        self.variables.get(&var).copied()
    }

    pub fn set(&mut self, var: Var, node: TypeId) {
        self.variables.insert(var, node);
    }
}

#[derive(Clone)]
pub struct Unifier<Why> {
    nodes: Vec<Node<Why>>,
    level: Level,
    /// What the current unification has overwritten, for a conflict to put back.
    trail: Vec<(TypeId, Node<Why>)>,
}

impl<Why> Default for Unifier<Why> {
    fn default() -> Self {
        Self {
            nodes: Vec::new(),
            level: Level::default(),
            trail: Vec::new(),
        }
    }
}

impl<Why: Clone> Unifier<Why> {
    fn add(&mut self, node: Node<Why>) -> TypeId {
        let id = u32::try_from(self.nodes.len()).expect("so many types do not fit in memory");
        self.nodes.push(node);
        TypeId(id)
    }

    fn node(&self, id: TypeId) -> &Node<Why> {
        &self.nodes[id.0 as usize]
    }

    pub fn unknown(&mut self) -> TypeId {
        self.add(Node::Unknown(self.level))
    }

    /// One that no definition can generalize.
    pub fn global_unknown(&mut self) -> TypeId {
        self.add(Node::Unknown(Level::default()))
    }

    pub fn rigid(&mut self, name: Var, why: Why) -> TypeId {
        self.add(Node::Rigid(name, self.level, why))
    }

    pub fn sort(&mut self, why: Why) -> TypeId {
        self.add(Node::Sort(why))
    }

    pub fn named(&mut self, name: TypeName, args: &[TypeId], why: Why) -> TypeId {
        let head = self.add(Node::Named(name, why));
        self.applied(head, args)
    }

    fn applied(&mut self, head: TypeId, args: &[TypeId]) -> TypeId {
        let apply = |function, &arg| self.add(Node::Apply(function, arg));
        args.iter().fold(head, apply)
    }

    /// Starts a definition.
    pub fn enter(&mut self) {
        self.level.0 += 1;
    }

    pub fn leave(&mut self) {
        self.level.0 -= 1;
    }

    /// Whether an unknown or a rigid variable belongs only to a definition that has been left.
    pub fn is_generic(&self, id: TypeId) -> bool {
        match self.node(self.find(id)) {
            Node::Unknown(level) | Node::Rigid(_, level, _) => *level > self.level,
            _ => false,
        }
    }

    /// The node that stands for all those that have been unified with this one.
    pub fn find(&self, mut id: TypeId) -> TypeId {
        while let Node::Same(next) = self.node(id) {
            id = *next;
        }
        id
    }

    /// The node at the root, and the arguments that it has been given.
    fn spine(&self, id: TypeId) -> (TypeId, SmallVec<[TypeId; 2]>) {
        let mut head = self.find(id);
        let mut args = SmallVec::new();
        while let Node::Apply(function, arg) = self.node(head) {
            args.push(*arg);
            head = self.find(*function);
        }
        args.reverse();
        (head, args)
    }

    pub fn view(&self, id: TypeId) -> (View, SmallVec<[TypeId; 2]>) {
        let (head, args) = self.spine(id);
        let view = match self.node(head) {
            Node::Rigid(name, ..) => View::Rigid(head, *name),
            Node::Sort(_) => View::Sort(head),
            Node::Named(name, _) => View::Named(*name),
            _ => View::Unknown(head),
        };
        (view, args)
    }

    // Unification.

    /// After a conflict, all types are as they were.
    pub fn unify(&mut self, found: TypeId, needed: TypeId) -> Result<(), Conflict<Why>> {
        self.trail.clear();
        let result = self.unify_parts(found, needed);
        if result.is_err() {
            while let Some((id, node)) = self.trail.pop() {
                self.nodes[id.0 as usize] = node;
            }
        }
        result
    }

    fn unify_parts(&mut self, found: TypeId, needed: TypeId) -> Result<(), Conflict<Why>> {
        let (found, needed) = (self.shortened(found), self.shortened(needed));
        let result = match (self.node(found), self.node(needed)) {
            _ if found == needed => Ok(()),
            (&Node::Unknown(level), _) => self.solve(found, level, needed),
            (_, &Node::Unknown(level)) => self.solve(needed, level, found),
            (Node::Named(one, _), Node::Named(other, _)) if one == other => Ok(()),
            (Node::Sort(_), Node::Sort(_)) => {
                self.overwrite(found, Node::Same(needed));
                Ok(())
            }
            (&Node::Apply(function, arg), &Node::Apply(needed_function, needed_arg)) => {
                deeper(|| self.unify_parts(function, needed_function))?;
                deeper(|| self.unify_parts(arg, needed_arg))?;
                // Shared parts are met again, and are then done.
                self.overwrite(found, Node::Same(needed));
                Ok(())
            }
            _ => Err(ConflictKind::Different),
        };
        result.map_err(|kind| Conflict {
            kind,
            found: self.origin(found),
            needed: self.origin(needed),
        })
    }

    fn overwrite(&mut self, id: TypeId, node: Node<Why>) {
        let old = std::mem::replace(&mut self.nodes[id.0 as usize], node);
        self.trail.push((id, old));
    }

    /// Like `find`, and makes the way short for the next time.
    fn shortened(&mut self, mut id: TypeId) -> TypeId {
        let end = self.find(id);
        while let &Node::Same(next) = self.node(id)
            && next != end
        {
            self.overwrite(id, Node::Same(end));
            id = next;
        }
        end
    }

    /// Where the root of a type came from.
    pub fn origin(&self, id: TypeId) -> Option<Why> {
        match self.node(self.spine(id).0) {
            Node::Rigid(.., why) | Node::Sort(why) | Node::Named(_, why) => Some(why.clone()),
            _ => None,
        }
    }

    /// The unknowns of a solution come to belong wherever the solved one did.
    fn solve(
        &mut self,
        unknown: TypeId,
        level: Level,
        solution: TypeId,
    ) -> Result<(), ConflictKind> {
        let mut pending: SmallVec<[TypeId; 8]> = smallvec![solution];
        let mut seen = FxHashSet::default();
        while let Some(part) = pending.pop() {
            poll();
            let part = self.shortened(part);
            match *self.node(part) {
                _ if part == unknown => return Err(ConflictKind::Infinite),
                Node::Unknown(own) if own > level => self.overwrite(part, Node::Unknown(level)),
                Node::Rigid(_, own, _) if own > level => return Err(ConflictKind::Escapes),
                Node::Apply(function, arg) if seen.insert(part) => pending.extend([function, arg]),
                _ => {}
            }
        }
        self.overwrite(unknown, Node::Same(solution));
        Ok(())
    }

    // Between the graph and types as they are declared.

    /// A variable that `instance` lacks becomes a new unknown, unless it was exported and not generalized.
    pub fn import(&mut self, declared: &Type, instance: &mut Instance, why: &Why) -> TypeId {
        /// A smaller part is cheaper to import again than to look up.
        const SMALL: usize = 8;
        if let Some((_, known)) = instance.shared.get(&declared.0.id()) {
            return *known;
        }
        let (head, args) = match declared.form() {
            TypeForm::Variable(var) => return self.import_variable(var, instance),
            TypeForm::Applied(var, args) => (self.import_variable(var, instance), args),
            TypeForm::Named(name, args) => (self.add(Node::Named(name, why.clone())), args),
        };
        let import = |arg| deeper(|| self.import(arg, instance, why));
        let args: SmallVec<[TypeId; 2]> = args.iter().map(import).collect();
        let id = self.applied(head, &args);
        if declared.size() > SMALL {
            instance
                .shared
                .insert(declared.0.id(), (declared.clone(), id));
        }
        id
    }

    fn import_variable(&mut self, var: Var, instance: &mut Instance) -> TypeId {
        TypeId::of(var).unwrap_or_else(|| {
            *instance
                .variables
                .entry(var)
                .or_insert_with(|| self.unknown())
        })
    }

    /// The type that a node stands for now. `leaf` gives that of a root without a name, which must be a variable if
    /// there are arguments.
    pub fn export(&self, id: TypeId, leaf: &mut impl FnMut(View) -> Type) -> Type {
        self.export_with(id, leaf, &mut FxHashMap::default())
    }

    fn export_with(
        &self,
        id: TypeId,
        leaf: &mut impl FnMut(View) -> Type,
        done: &mut FxHashMap<TypeId, Type>,
    ) -> Type {
        let id = self.find(id);
        if let Some(known) = done.get(&id) {
            return known.clone();
        }
        let (view, args) = self.view(id);
        let head = match view {
            View::Named(name) => TypeForm::Named(name, Vec::new()),
            _ => leaf(view).form(),
        };
        let export = |&arg| deeper(|| self.export_with(arg, leaf, done));
        let args: Vec<Type> = args.iter().map(export).collect();
        let exported = match head {
            TypeForm::Named(name, _) => Type::named(name, args),
            TypeForm::Variable(var) | TypeForm::Applied(var, _) => Type::applied(var, args),
        };
        done.insert(id, exported.clone());
        exported
    }
}
