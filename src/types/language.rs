//! The types that need no declaration, and those of the built-in operations.

use super::ty::{SymbolType, Type, TypeName, letter};
use crate::settings::Numerals;
use crate::term::{Builtin, Control, Symbol, names};

fn any() -> Type {
    Type::variable(letter(0))
}

fn nil() -> Symbol {
    Symbol::constructor(names::nil(), 0)
}

fn cons() -> Symbol {
    Symbol::constructor(names::cons(), 2)
}

fn type_of_builtin(builtin: Builtin) -> SymbolType {
    let (truth, number) = (Type::boolean, Type::integer);
    match builtin {
        Builtin::Equal | Builtin::Same | Builtin::Differ | Builtin::Control(Control::Match) => {
            SymbolType::new([any(), any()], truth())
        }
        Builtin::And | Builtin::Both => SymbolType::new([truth(), truth()], truth()),
        Builtin::Guard => SymbolType::new([truth(), any()], any()),
        Builtin::Failed => SymbolType::new([], any()),
        Builtin::EnsureNotFree => SymbolType::new([any()], any()),
        Builtin::Arithmetic(operation) if operation.is_comparison() => {
            SymbolType::new([number(), number()], truth())
        }
        // Only Curry has these, and it is checked before they are brought in.
        Builtin::Control(_) | Builtin::Primitive(_) => {
            let arity = builtin.symbol().arity();
            SymbolType::new((1..=arity).map(letter).map(Type::variable), any())
        }
        Builtin::Arithmetic(_) => SymbolType::new([number(), number()], number()),
    }
}

/// The type of a built-in operation, or of a constructor of a built-in type.
pub fn type_of(symbol: Symbol, numerals: Numerals) -> Option<SymbolType> {
    if !symbol.is_constructor() {
        return symbol.builtin().map(type_of_builtin);
    }
    let list = || Type::list(any());
    if symbol.as_integer().is_some() {
        (numerals == Numerals::Integer).then(|| SymbolType::new([], Type::integer()))
    } else if [true, false].map(Symbol::boolean).contains(&symbol) {
        Some(SymbolType::new([], Type::boolean()))
    } else if symbol == nil() {
        Some(SymbolType::new([], list()))
    } else if symbol == cons() {
        Some(SymbolType::new([any(), list()], list()))
    } else if symbol.is_tuple() {
        let parts: Vec<Type> = (0..symbol.arity())
            .map(letter)
            .map(Type::variable)
            .collect();
        Some(SymbolType::new(parts.clone(), Type::tuple(parts)))
    } else {
        None
    }
}

/// The constructors of a built-in type that has only so many.
pub fn constructors_of(name: TypeName) -> Option<Vec<Symbol>> {
    if name == TypeName::boolean() {
        Some([true, false].map(Symbol::boolean).into())
    } else if name == TypeName::list() {
        Some(vec![nil(), cons()])
    } else {
        Some(vec![Symbol::tuple(name.tuple_size()?)])
    }
}

/// The number of arguments of a built-in type.
pub fn arity_of(name: TypeName, numerals: Numerals) -> Option<usize> {
    if name == TypeName::boolean() || name == TypeName::integer() && numerals == Numerals::Integer {
        Some(0)
    } else if name == TypeName::list() {
        Some(1)
    } else {
        name.tuple_size()
    }
}
