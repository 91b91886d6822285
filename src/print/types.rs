//! Types and their declarations, as the `.flp` language writes them.

use super::flp_names::{is_plain_symbol, quoted};
use crate::limits::{deeper, poll};
use crate::types::{SymbolType, Type, TypeForm, TypeName};

/// Writes `…` for what comes after so many names: an inferred type can be exponentially large.
pub struct TypeWriter {
    names_left: usize,
    text: String,
}

impl TypeWriter {
    pub fn within(names_left: usize) -> Self {
        Self {
            names_left,
            text: String::new(),
        }
    }

    /// `nat, list(A)`
    pub fn of_types(mut self, types: &[Type]) -> String {
        self.several(types);
        self.text
    }

    /// `nat, nat -> nat`, or for a constant `nat`.
    pub fn of_symbol(mut self, own: &SymbolType) -> String {
        if !own.arguments.is_empty() {
            self.several(&own.arguments);
            self.text.push_str(" -> ");
        }
        self.several(std::slice::from_ref(&own.result));
        self.text
    }

    fn several(&mut self, types: &[Type]) {
        for (index, ty) in types.iter().enumerate() {
            poll();
            if index > 0 {
                self.text.push_str(", ");
            }
            if self.names_left == 0 {
                return self.text.push('…');
            }
            self.names_left -= 1;
            self.one(ty);
        }
    }

    fn one(&mut self, ty: &Type) {
        let (head, arguments) = match ty.form() {
            TypeForm::Variable(var) => (var.to_string(), Vec::new()),
            TypeForm::Applied(var, arguments) => (var.to_string(), arguments),
            TypeForm::Named(name, arguments) => (spelling(name, arguments.len()), arguments),
        };
        self.text.push_str(&head);
        if !arguments.is_empty() {
            self.text.push('(');
            deeper(|| self.several(&arguments));
            self.text.push(')');
        }
    }
}

fn spelling(name: TypeName, arity: usize) -> String {
    let text = name.0.as_str();
    if arity > 0 && name.tuple_size() == Some(arity) {
        String::new()
    } else if is_plain_symbol(text, arity > 0) {
        text.to_owned()
    } else {
        quoted(text)
    }
}
