//! Immutable terms that share their unchanged parts.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use super::small_map::SmallMap;
use super::{Builtin, Position, Symbol, Var, names};
use crate::limits::{deeper, poll};

/// Up to this size a term is walked as a tree, and dropped by recursion.
const SMALL: u32 = 48;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Head {
    Var(Var),
    Symbol(Symbol),
}

/// A term. Equality is that of trees; which nodes are one and the same matters only under sharing.
#[derive(Clone)]
pub struct Term(Rc<Node>);

/// The identity of a node, for as long as it lives.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TermId(usize);

type Arguments = SmallVec<[Term; 2]>;

struct Node {
    head: Head,
    args: Arguments,
    variables: VariableFilter,
    /// The size as a tree, saturating.
    size: u32,
    hash: u32,
    has_call: bool,
}

impl Drop for Node {
    #[inline]
    fn drop(&mut self) {
        if self.size > SMALL {
            self.drop_arguments_in_a_loop();
        }
    }
}

impl Node {
    fn drop_arguments_in_a_loop(&mut self) {
        let mut pending: SmallVec<[Term; 8]> = self.args.drain(..).collect();
        while let Some(term) = pending.pop() {
            if let Some(mut node) = Rc::into_inner(term.0) {
                pending.extend(node.args.drain(..));
            }
        }
    }
}

/// One bit for each variable of a set, by hash: a substitution skips the terms that it cannot touch.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) struct VariableFilter(u32);

impl VariableFilter {
    const EMPTY: Self = Self(0);

    fn of(var: Var) -> Self {
        Self(1 << (FxBuildHasher.hash_one(var) % u64::from(u32::BITS)))
    }

    #[inline]
    pub fn add(&mut self, var: Var) {
        self.0 |= Self::of(var).0;
    }
}

impl Term {
    pub fn var(var: Var) -> Self {
        Self(Rc::new(Node {
            head: Head::Var(var),
            args: SmallVec::new(),
            variables: VariableFilter::of(var),
            size: 1,
            hash: FxBuildHasher.hash_one(var) as u32,
            has_call: false,
        }))
    }

    pub fn app(symbol: Symbol, args: impl IntoIterator<Item = Term>) -> Self {
        let mut all = Arguments::with_capacity(symbol.arity());
        for arg in args {
            all.push(arg);
        }
        Self::of(symbol, all)
    }

    #[inline]
    fn of(symbol: Symbol, args: Arguments) -> Self {
        debug_assert_eq!(args.len(), symbol.arity());
        let (mut variables, mut size) = (VariableFilter::EMPTY, 1_u32);
        let mut has_call = !symbol.is_constructor();
        let mut hasher = FxBuildHasher.build_hasher();
        symbol.hash(&mut hasher);
        for Self(arg) in &args {
            variables.0 |= arg.variables.0;
            size = size.saturating_add(arg.size);
            has_call |= arg.has_call;
            hasher.write_u32(arg.hash);
        }
        Self(Rc::new(Node {
            head: Head::Symbol(symbol),
            args,
            variables,
            size,
            hash: hasher.finish() as u32,
            has_call,
        }))
    }

    pub fn constant(symbol: Symbol) -> Self {
        Self::app(symbol, [])
    }

    pub fn boolean(value: bool) -> Self {
        Self::constant(Symbol::boolean(value))
    }

    pub fn failed() -> Self {
        Self::constant(Builtin::Failed.symbol())
    }

    /// Several terms as one, to be substituted, matched or renamed together.
    pub fn tuple(parts: impl IntoIterator<Item = Term>) -> Self {
        let parts: SmallVec<[Term; 4]> = parts.into_iter().collect();
        Self::app(Symbol::constructor(names::tuple(), parts.len()), parts)
    }

    /// The same root over other arguments.
    pub fn with_args(&self, args: impl IntoIterator<Item = Term>) -> Self {
        match self.head() {
            Head::Symbol(symbol) => Self::app(symbol, args),
            Head::Var(_) => self.clone(),
        }
    }

    /// The same root with one argument replaced.
    pub fn with_arg(&self, index: usize, new: Term) -> Self {
        let symbol = self.symbol().expect("it has an argument");
        let mut args = Arguments::with_capacity(symbol.arity());
        for arg in self.args() {
            args.push(arg.clone());
        }
        args[index] = new;
        Self::of(symbol, args)
    }

    /// The same root over changed arguments, or this very node if none changes.
    #[inline]
    pub fn map_args(&self, mut change: impl FnMut(&Term) -> Term) -> Self {
        let Head::Symbol(symbol) = self.head() else {
            return self.clone();
        };
        let mut args = Arguments::with_capacity(symbol.arity());
        let mut is_changed = false;
        for old in self.args() {
            let new = change(old);
            is_changed |= new.id() != old.id();
            args.push(new);
        }
        if is_changed {
            Self::of(symbol, args)
        } else {
            self.clone()
        }
    }

    pub fn head(&self) -> Head {
        self.0.head
    }

    pub fn symbol(&self) -> Option<Symbol> {
        match self.head() {
            Head::Symbol(symbol) => Some(symbol),
            Head::Var(_) => None,
        }
    }

    pub fn as_var(&self) -> Option<Var> {
        match self.head() {
            Head::Var(var) => Some(var),
            Head::Symbol(_) => None,
        }
    }

    pub fn args(&self) -> &[Term] {
        &self.0.args
    }

    pub fn is_var(&self) -> bool {
        self.as_var().is_some()
    }

    /// The operation or built-in at the root, if this is a call.
    pub fn called(&self) -> Option<Symbol> {
        self.symbol().filter(|symbol| !symbol.is_constructor())
    }

    pub fn builtin(&self) -> Option<Builtin> {
        self.symbol()?.builtin()
    }

    pub fn is_call(&self) -> bool {
        self.called().is_some()
    }

    pub fn is_constructor_term(&self) -> bool {
        !self.0.has_call
    }

    pub fn is_ground(&self) -> bool {
        self.0.variables == VariableFilter::EMPTY
    }

    /// Whether it has neither calls nor variables.
    pub fn is_ground_data(&self) -> bool {
        self.is_ground() && self.is_constructor_term()
    }

    pub(super) fn may_hold(&self, variables: VariableFilter) -> bool {
        self.0.variables.0 & variables.0 != 0
    }

    /// The number of symbols and variables as a tree, up to `u32::MAX`.
    pub fn size(&self) -> usize {
        self.0.size as usize
    }

    pub fn id(&self) -> TermId {
        TermId(Rc::as_ptr(&self.0) as usize)
    }

    /// If not, it has one parent at most.
    pub fn may_be_shared(&self) -> bool {
        Rc::strong_count(&self.0) > 1
    }

    /// Whether a walk should remember it, or else may take exponential time.
    pub fn is_large_and_shared(&self) -> bool {
        self.0.size > SMALL && self.may_be_shared()
    }

    /// Wraps a recursion into the arguments. That of a small term soon ends, so it needs no [`deeper`].
    #[inline]
    pub(super) fn descend<T>(&self, work: impl FnOnce() -> T) -> T {
        if self.0.size <= SMALL {
            work()
        } else {
            deeper(work)
        }
    }

    /// The subterm at a position of this term.
    pub fn at(&self, position: &Position) -> &Term {
        position
            .indices()
            .fold(self, |term, index| &term.args()[index])
    }

    /// `t[new]p`: only the path to the position is built again.
    pub fn replace(&self, position: &Position, new: Term) -> Term {
        let mut above: SmallVec<[&Term; 8]> = SmallVec::new();
        let mut term = self;
        for index in position.indices() {
            above.push(term);
            term = &term.args()[index];
        }
        let mut result = new;
        for (index, parent) in position.indices().rev().zip(above.into_iter().rev()) {
            poll();
            result = parent.with_arg(index, result);
        }
        result
    }

    /// Replaces the outermost subterms for which `change` gives a term. A node that was shared stays shared.
    pub fn map(&self, mut change: impl FnMut(&Term) -> Option<Term>) -> Term {
        // `change` may itself recurse, however small the term.
        deeper(|| self.map_with(&mut change, &mut SmallMap::default()))
    }

    fn map_with(
        &self,
        change: &mut impl FnMut(&Term) -> Option<Term>,
        done: &mut SmallMap<TermId, Term>,
    ) -> Term {
        let remember = self.may_be_shared() && (self.0.has_call || self.0.size > SMALL);
        if remember && let Some(known) = done.get(self.id()) {
            return known.clone();
        }
        if let Some(changed) = change(self) {
            return changed;
        }
        let result = self.descend(|| self.map_args(|arg| arg.map_with(change, done)));
        if remember {
            done.insert(self.id(), result.clone());
        }
        result
    }

    /// The same term over other symbols.
    pub fn renamed(&self, rename: &impl Fn(Symbol) -> Symbol) -> Term {
        self.renamed_with(rename, &mut FxHashMap::default())
    }

    fn renamed_with(
        &self,
        rename: &impl Fn(Symbol) -> Symbol,
        done: &mut FxHashMap<TermId, Term>,
    ) -> Term {
        let Some(symbol) = self.symbol() else {
            return self.clone();
        };
        if let Some(known) = done.get(&self.id()) {
            return known.clone();
        }
        let result = deeper(|| {
            Term::app(
                rename(symbol),
                self.args().iter().map(|arg| arg.renamed_with(rename, done)),
            )
        });
        if self.may_be_shared() {
            done.insert(self.id(), result.clone());
        }
        result
    }

    /// Subterms outside in and left to right, through those that `enter` accepts. A large shared one comes once.
    pub fn subterms_where(&self, enter: impl Fn(&Term) -> bool) -> impl Iterator<Item = &Term> {
        let mut pending: SmallVec<[&Term; 8]> = smallvec![self];
        let mut seen = Seen::default();
        std::iter::from_fn(move || {
            loop {
                poll();
                let term = pending.pop()?;
                if enter(term) && seen.is_new(term, term) {
                    pending.extend(term.args().iter().rev());
                    return Some(term);
                }
            }
        })
    }

    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.subterms_where(|_| true).filter_map(Term::symbol)
    }

    pub fn calls(&self) -> impl Iterator<Item = &Term> {
        self.subterms_where(|term| !term.is_constructor_term())
            .filter(|term| term.is_call())
    }

    /// Folds over the variables, each at least once.
    pub(super) fn fold_vars<T>(&self, start: T, add: &impl Fn(T, Var) -> T) -> T {
        match self.head() {
            Head::Var(var) => add(start, var),
            _ if self.is_ground() => start,
            _ if self.0.size <= SMALL => self
                .args()
                .iter()
                .fold(start, |sum, arg| arg.fold_vars(sum, add)),
            _ => self
                .subterms_where(|part| !part.is_ground())
                .filter_map(Term::as_var)
                .fold(start, add),
        }
    }

    /// The variables, in order of first appearance.
    pub fn vars(&self) -> IndexSet<Var, FxBuildHasher> {
        self.subterms_where(|term| !term.is_ground())
            .filter_map(Term::as_var)
            .collect()
    }

    /// The variables as one term, in order of first appearance.
    pub fn vars_as_tuple(&self) -> Term {
        Term::tuple(self.vars().into_iter().map(Term::var))
    }

    /// The variables that occur more than once.
    pub fn repeated_vars(&self) -> IndexSet<Var, FxBuildHasher> {
        let mut once = FxHashSet::default();
        let mut entered = FxHashSet::default();
        let mut repeated = IndexSet::default();
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            poll();
            match term.head() {
                Head::Var(var) if !once.insert(var) => _ = repeated.insert(var),
                _ if term.is_ground() => {}
                _ if term.0.size > SMALL && !entered.insert(term.id()) => {
                    repeated.extend(term.vars())
                }
                _ => pending.extend(term.args().iter().rev()),
            }
        }
        repeated
    }

    /// Visits every call with its position, outside in and left to right; inside it only if `visit` says so.
    pub fn visit_calls<'a>(&'a self, mut visit: impl FnMut(&Position, &'a Term) -> bool) {
        let mut position = Position::root();
        let mut pending = vec![(self, 0, None)];
        while let Some((term, depth, index)) = pending.pop() {
            poll();
            if term.is_constructor_term() {
                continue;
            }
            position.truncate(depth);
            if let Some(index) = index {
                position.push(index);
            }
            if !term.is_call() || visit(&position, term) {
                let depth = position.depth();
                pending.extend(
                    term.args()
                        .iter()
                        .enumerate()
                        .rev()
                        .map(|(index, arg)| (arg, depth, Some(index))),
                );
            }
        }
    }
}

/// The pairs of large shared nodes that a walk has met, so that it is not exponential on a graph.
#[derive(Default)]
pub struct Seen(FxHashSet<(TermId, TermId)>);

impl Seen {
    pub fn is_new(&mut self, left: &Term, right: &Term) -> bool {
        let risky = left.0.size > SMALL && (left.may_be_shared() || right.may_be_shared());
        !risky || self.0.insert((left.id(), right.id()))
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        let mut pending: SmallVec<[(&Term, &Term); 8]> = smallvec![(self, other)];
        let mut seen = Seen::default();
        while let Some((left, right)) = pending.pop() {
            poll();
            if left.id() == right.id() {
                continue;
            }
            // Hashes repeat along a long chain of one symbol, but sizes do not.
            if left.0.hash != right.0.hash
                || left.0.size != right.0.size
                || left.head() != right.head()
            {
                return false;
            }
            if seen.is_new(left, right) {
                pending.extend(left.args().iter().zip(right.args()));
            }
        }
        true
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        hasher.write_u32(self.0.hash);
    }
}

impl std::fmt::Debug for Term {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.head() {
            Head::Var(var) => write!(out, "{var}"),
            Head::Symbol(symbol) => {
                let mut tuple = out.debug_tuple(&symbol.spelling());
                for arg in self.args() {
                    deeper(|| _ = tuple.field(arg));
                }
                tuple.finish()
            }
        }
    }
}
