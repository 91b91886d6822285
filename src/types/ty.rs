//! Types, as they are declared and shown. They are terms, so they share their parts and are dropped without recursion.

use std::fmt;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use symbol_table::static_symbol;

use crate::limits::deeper;
use crate::term::{Head, Name, Substitution, Symbol, Term, Var};

/// The name of a data type or a sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TypeName(pub Name);

impl TypeName {
    pub fn boolean() -> Self {
        Self(static_symbol!("bool"))
    }

    pub fn list() -> Self {
        Self(static_symbol!("list"))
    }

    pub fn integer() -> Self {
        Self(static_symbol!("int"))
    }

    /// `()`, `(,)`, `(,,)` and so on.
    pub fn tuple(size: usize) -> Self {
        Self(format!("({})", ",".repeat(size.saturating_sub(1))).into())
    }

    pub fn tuple_size(self) -> Option<usize> {
        let commas = self.0.as_str().strip_prefix('(')?.strip_suffix(')')?;
        match commas.len() {
            0 => Some(0),
            _ if commas.bytes().any(|byte| byte != b',') => None,
            count => Some(count + 1),
        }
    }
}

impl fmt::Display for TypeName {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(out)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Type(pub(super) Term);

/// The root of a type.
pub enum TypeForm {
    Variable(Var),
    Named(TypeName, Vec<Type>),
    /// A variable with arguments, which only Curry has.
    Applied(Var, Vec<Type>),
}

/// The root of a [`TypeForm::Applied`]. No type can be declared with this name.
fn application() -> Name {
    static_symbol!("")
}

impl Type {
    pub fn variable(var: Var) -> Self {
        Self(Term::var(var))
    }

    pub fn named(name: TypeName, args: impl IntoIterator<Item = Type>) -> Self {
        let args: Vec<Term> = args.into_iter().map(|arg| arg.0).collect();
        Self(Term::app(Symbol::constructor(name.0, args.len()), args))
    }

    pub fn applied(var: Var, args: Vec<Type>) -> Self {
        let head = Self::variable(var);
        if args.is_empty() {
            return head;
        }
        Self::named(TypeName(application()), [head].into_iter().chain(args))
    }

    pub fn boolean() -> Self {
        Self::named(TypeName::boolean(), [])
    }

    pub fn integer() -> Self {
        Self::named(TypeName::integer(), [])
    }

    pub fn list(element: Type) -> Self {
        Self::named(TypeName::list(), [element])
    }

    pub fn tuple(parts: Vec<Type>) -> Self {
        Self::named(TypeName::tuple(parts.len()), parts)
    }

    pub fn form(&self) -> TypeForm {
        let types = |args: &[Term]| args.iter().cloned().map(Self).collect();
        match (self.0.head(), self.0.args()) {
            (Head::Var(var), _) => TypeForm::Variable(var),
            (Head::Symbol(symbol), [head, args @ ..])
                if symbol.name() == application()
                    && let Some(var) = head.as_var() =>
            {
                TypeForm::Applied(var, types(args))
            }
            (Head::Symbol(symbol), args) => TypeForm::Named(TypeName(symbol.name()), types(args)),
        }
    }

    /// The data type or sort at its root.
    pub fn name(&self) -> Option<TypeName> {
        let name = self.0.symbol()?.name();
        (name != application()).then_some(TypeName(name))
    }

    /// The names in it, outside in and left to right.
    pub fn names(&self) -> impl Iterator<Item = TypeName> {
        let names = self.0.symbols().map(Symbol::name);
        names.filter(|name| *name != application()).map(TypeName)
    }

    /// The type with further arguments.
    pub fn applied_to(&self, further: Vec<Type>) -> Self {
        match self.form() {
            _ if further.is_empty() => self.clone(),
            TypeForm::Variable(var) => Self::applied(var, further),
            TypeForm::Applied(var, args) => Self::applied(var, [args, further].concat()),
            TypeForm::Named(name, args) => Self::named(name, [args, further].concat()),
        }
    }

    /// Replaces the variables that have a value.
    pub fn substituted(&self, value_of: &impl Fn(Var) -> Option<Type>) -> Self {
        Self(self.0.map(|part| match Self(part.clone()).form() {
            _ if part.is_ground() => Some(part.clone()),
            TypeForm::Named(..) => None,
            TypeForm::Variable(var) => value_of(var).map(|value| value.0),
            TypeForm::Applied(var, args) => {
                let head = value_of(var)?;
                let args = args.iter().map(|arg| deeper(|| arg.substituted(value_of)));
                Some(head.applied_to(args.collect()).0)
            }
        }))
    }

    /// With an argument for each of some variables.
    pub fn instance(&self, parameters: &[Var], args: &[Type]) -> Self {
        let values: FxHashMap<&Var, &Type> = parameters.iter().zip(args).collect();
        self.substituted(&|var| values.get(&var).copied().cloned())
    }

    /// How many arguments a variable has in it, if it is there.
    pub fn arguments_of_variable(&self, var: Var) -> Option<usize> {
        let mut parts = self.0.subterms_where(|part| !part.is_ground());
        parts.find_map(|part| match Self(part.clone()).form() {
            TypeForm::Variable(own) if own == var => Some(0),
            TypeForm::Applied(own, args) if own == var => Some(args.len()),
            _ => None,
        })
    }

    /// In order of first appearance.
    pub fn variables(&self) -> IndexSet<Var, FxBuildHasher> {
        self.0.vars()
    }

    /// The number of names and variables when it is written out, up to `u32::MAX`.
    pub fn size(&self) -> usize {
        self.0.size()
    }
}

/// The type of a constructor or an operation. Each use may give its variables other types.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SymbolType {
    pub arguments: Vec<Type>,
    pub result: Type,
}

impl SymbolType {
    pub fn new(arguments: impl IntoIterator<Item = Type>, result: Type) -> Self {
        Self {
            arguments: arguments.into_iter().collect(),
            result,
        }
    }

    /// The arguments, then the result.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        self.arguments.iter().chain([&self.result])
    }

    /// The variant whose variables are `A`, `B` and so on.
    pub fn tidied(&self) -> Self {
        let mut parts = tidied(self.parts());
        let result = parts.pop().expect("there is a result");
        Self::new(parts, result)
    }
}

/// Variants of some types, whose variables are `A`, `B` and so on throughout.
pub fn tidied<'a>(types: impl IntoIterator<Item = &'a Type>) -> Vec<Type> {
    let all = Term::tuple(types.into_iter().map(|part| part.0.clone()));
    let letters = (0..).map(|number| Term::var(letter(number)));
    let renaming: Substitution = all.vars().into_iter().zip(letters).collect();
    let renamed = renaming.apply(&all);
    renamed.args().iter().cloned().map(Type).collect()
}

/// `A` to `Z`, then `A1` and so on.
pub fn letter(number: usize) -> Var {
    const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    let stem = &LETTERS[number % LETTERS.len()..][..1];
    match number / LETTERS.len() {
        0 => Var::named(stem),
        round => Var::named(format!("{stem}{round}")),
    }
}
