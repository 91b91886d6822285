//! From expressions to types.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::format::ast::{Expr, Form};
use crate::limits::deeper;
use crate::settings::Numerals;
use crate::source::{Diagnostic, Source};
use crate::spelling::{clipped, count, suggestion};
use crate::term::{Name, Var, names};
use crate::types::{Type, TypeName, arity_of_built_in};

/// An unknown name is compared with only so many known ones, since a file can have thousands of either.
const MOST_CANDIDATES: usize = 1000;

/// The types that a program can name.
pub struct TypeScope {
    /// The declared ones, each with its number of parameters.
    pub arities: FxHashMap<TypeName, usize>,
    pub numerals: Numerals,
}

/// Reads the types of one declaration.
pub struct TypeReader<'a> {
    pub scope: &'a TypeScope,
    pub source: &'a Rc<Source>,
    /// Those of a `data` declaration. A signature may have any variables.
    pub parameters: Option<&'a [Var]>,
}

impl TypeReader<'_> {
    pub fn all(&self, exprs: &[Expr]) -> Result<Vec<Type>, Diagnostic> {
        exprs.iter().map(|expr| deeper(|| self.one(expr))).collect()
    }

    pub fn one(&self, expr: &Expr) -> Result<Type, Diagnostic> {
        match expr.form {
            Form::Variable(name) if expr.args.is_empty() => self.variable(name, expr),
            Form::Symbol(name) if name == names::tuple() => Ok(Type::tuple(self.all(&expr.args)?)),
            Form::Symbol(name) => self.named(TypeName(name), expr),
            Form::List { .. } => Err(self
                .error("this is not a type", expr)
                .help("the type of lists is written `list(A)`")),
            _ => Err(self.error("this is not a type", expr).help(
                "a type is written as `nat`, `list(A)` or `(A, B)`; only a variable has a capital",
            )),
        }
    }

    fn error(&self, message: impl Into<String>, expr: &Expr) -> Diagnostic {
        Diagnostic::error(message).at(self.source.place(expr.span), "here")
    }

    fn arity_of(&self, name: TypeName) -> Option<usize> {
        let declared = self.scope.arities.get(&name).copied();
        declared.or_else(|| arity_of_built_in(name, self.scope.numerals))
    }

    fn variable(&self, name: Name, expr: &Expr) -> Result<Type, Diagnostic> {
        let var = Var::named(name);
        if self.parameters.is_none_or(|all| all.contains(&var)) {
            return Ok(Type::variable(var));
        }
        let shown = clipped(name.as_str());
        let lower = shown.to_lowercase();
        let help = match self.arity_of(TypeName(lower.as_str().into())) {
            Some(_) => format!("a name with a capital is a variable; did you mean `{lower}`?"),
            None => format!("put it after the type's name, as in `data tree({shown}) = …`"),
        };
        let message = format!("`{shown}` is not a parameter of this type");
        Err(self.error(message, expr).help(help))
    }

    fn named(&self, name: TypeName, expr: &Expr) -> Result<Type, Diagnostic> {
        let shown = || clipped(name.0.as_str());
        match self.arity_of(name) {
            Some(arity) if arity == expr.args.len() => Ok(Type::named(name, self.all(&expr.args)?)),
            Some(arity) => {
                let (own, given) = (count(arity, "argument"), expr.args.len());
                let message = format!("the type `{}` takes {own}, not {given}", shown());
                Err(self.error(message, expr))
            }
            None => {
                let error = self.error(format!("there is no type `{}`", shown()), expr);
                Err(error.help(self.help_for_unknown(&shown())))
            }
        }
    }

    fn help_for_unknown(&self, name: &str) -> String {
        match name {
            "int" => "it comes with `set numerals integer`".to_owned(),
            "nat" if self.scope.numerals == Numerals::Integer => {
                "under `numerals integer`, numbers have the type `int`".to_owned()
            }
            "nat" => "add `import nat`, or `data nat = 0 | s(nat)`".to_owned(),
            _ if name.len() == 1 => {
                format!("a type variable has a capital: `{}`", name.to_uppercase())
            }
            _ => {
                let declared = self.scope.arities.keys().take(MOST_CANDIDATES);
                let known = declared.map(|name| name.0.as_str()).chain(["bool", "list"]);
                suggestion(name, known, &format!("declare it: `data {name} = …`"))
            }
        }
    }
}
