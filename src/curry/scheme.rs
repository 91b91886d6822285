//! Curry's types: those of `types`, with functions and with class constraints.

use indexmap::IndexSet;
use symbol_table::static_symbol;

use crate::term::Var;
use crate::types::{Type, TypeForm, TypeId, TypeName};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ClassId(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constraint {
    pub class: ClassId,
    pub subject: Type,
}

/// `context => body`, for all its variables.
#[derive(Clone, Debug)]
pub struct Scheme {
    pub context: Vec<Constraint>,
    pub body: Type,
}

impl Scheme {
    pub fn of(body: Type) -> Self {
        Self {
            context: Vec::new(),
            body,
        }
    }

    /// For what has no type that could be checked.
    pub fn anything() -> Self {
        Self::of(Type::variable(Var::named("a")))
    }

    /// The variables that the context constrains. What a use does depends on their types alone.
    pub fn parameters(&self) -> Vec<Var> {
        let variables = self.context.iter().flat_map(|own| own.subject.variables());
        let generic: IndexSet<Var> = variables.filter(|&var| TypeId::of(var).is_none()).collect();
        generic.into_iter().collect()
    }
}

macro_rules! type_names {
    ($($function:ident = $text:literal),+) => {$(
        pub fn $function() -> TypeName {
            TypeName(static_symbol!($text))
        }
    )+};
}
type_names!(
    arrow = "->",
    list = "[]",
    int = "Int",
    float = "Float",
    character = "Char",
    boolean = "Bool",
    action = "IO"
);

pub fn simple(name: TypeName) -> Type {
    Type::named(name, [])
}

pub fn function(arguments: impl DoubleEndedIterator<Item = Type>, result: Type) -> Type {
    arguments.rfold(result, |result, argument| {
        Type::named(arrow(), [argument, result])
    })
}

/// The arguments of a type that has this name at its root.
pub fn arguments_of(name: TypeName, whole: &Type) -> Option<Vec<Type>> {
    match whole.form() {
        TypeForm::Named(own, args) if own == name => Some(args),
        _ => None,
    }
}
