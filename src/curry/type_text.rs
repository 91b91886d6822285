//! Types as Curry writes them.

use rustc_hash::FxHashMap;

use super::scheme::{self, Constraint, Scheme};
use super::world::World;
use crate::limits::deeper;
use crate::term::Var;
use crate::types::{Type, TypeForm};

/// A type can be exponentially large, and nobody reads more of one than this.
const MOST_BYTES: usize = 600;

/// What needs brackets where a type stands.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Bracketing {
    Nothing,
    Functions,
    Applications,
}

/// Writes the types of one message. A variable that was written keeps its name, and the others get `a`, `b` and so on.
pub struct TypeWriter {
    names: FxHashMap<Var, String>,
}

fn is_written(var: Var) -> bool {
    var.number == 0
}

impl TypeWriter {
    pub fn for_types<'a>(types: impl IntoIterator<Item = &'a Type>) -> Self {
        let variables: Vec<Var> = types
            .into_iter()
            .flat_map(Type::variables)
            .take(MOST_BYTES)
            .collect();
        let letter = |number: usize| {
            let stem = ('a'..='z').cycle().nth(number).expect("they go round");
            match number / 26 {
                0 => stem.to_string(),
                round => format!("{stem}{round}"),
            }
        };
        let is_free = |name: &String| !variables.contains(&Var::named(name.as_str()));
        let mut letters = (0..).map(letter).filter(is_free);
        let mut names = FxHashMap::default();
        for &var in variables.iter().filter(|&&var| !is_written(var)) {
            names
                .entry(var)
                .or_insert_with(|| letters.next().expect("there are more"));
        }
        Self { names }
    }

    pub fn text(&self, whole: &Type) -> String {
        let mut out = String::new();
        self.write(whole, Bracketing::Nothing, &mut out);
        out
    }

    /// As it is written after a name.
    pub fn argument(&self, whole: &Type) -> String {
        let mut out = String::new();
        self.write(whole, Bracketing::Applications, &mut out);
        out
    }

    pub fn constraint(&self, world: &World, constraint: &Constraint) -> String {
        let mut out = format!("{} ", world[constraint.class].name);
        self.write(&constraint.subject, Bracketing::Applications, &mut out);
        out
    }

    fn variable(&self, var: Var) -> &str {
        self.names
            .get(&var)
            .map_or(var.name.as_str(), String::as_str)
    }

    fn write(&self, whole: &Type, bracketing: Bracketing, out: &mut String) {
        if out.len() > MOST_BYTES {
            return out.push('…');
        }
        let (name, args) = match whole.form() {
            TypeForm::Variable(var) => return out.push_str(self.variable(var)),
            TypeForm::Applied(var, args) => {
                return self.application(self.variable(var), &args, bracketing, out);
            }
            TypeForm::Named(name, args) => (name, args),
        };
        match &args[..] {
            [element] if name == scheme::list() && element.name() == Some(scheme::character()) => {
                out.push_str("String")
            }
            [_] if name == scheme::list() => self.enclosed(['[', ']'], &args, out),
            _ if name.tuple_size() == Some(args.len()) => self.enclosed(['(', ')'], &args, out),
            [argument, result] if name == scheme::arrow() => {
                bracketed(bracketing >= Bracketing::Functions, out, |out| {
                    self.write(argument, Bracketing::Functions, out);
                    out.push_str(" -> ");
                    self.write(result, Bracketing::Nothing, out);
                });
            }
            _ if name == scheme::arrow() => self.application("(->)", &args, bracketing, out),
            _ => self.application(name.0.as_str(), &args, bracketing, out),
        }
    }

    fn enclosed(&self, [open, close]: [char; 2], parts: &[Type], out: &mut String) {
        out.push(open);
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                out.push_str(", ");
            }
            let is_last_shown = out.len() > MOST_BYTES;
            deeper(|| self.write(part, Bracketing::Nothing, out));
            if is_last_shown {
                break;
            }
        }
        out.push(close);
    }

    fn application(&self, head: &str, args: &[Type], bracketing: Bracketing, out: &mut String) {
        let is_bracketed = !args.is_empty() && bracketing == Bracketing::Applications;
        bracketed(is_bracketed, out, |out| {
            out.push_str(head);
            for arg in args.iter().take(MOST_BYTES) {
                out.push(' ');
                self.write(arg, Bracketing::Applications, out);
            }
        });
    }
}

fn bracketed(is_bracketed: bool, out: &mut String, write: impl FnOnce(&mut String)) {
    if is_bracketed {
        out.push('(');
    }
    deeper(|| write(out));
    if is_bracketed {
        out.push(')');
    }
}

/// `(Eq a, Num b) => a -> b`
pub fn scheme_text(world: &World, scheme: &Scheme) -> String {
    let subjects = scheme.context.iter().map(|own| &own.subject);
    let writer = TypeWriter::for_types([&scheme.body].into_iter().chain(subjects));
    let context: Vec<String> = scheme
        .context
        .iter()
        .map(|own| writer.constraint(world, own))
        .collect();
    let body = writer.text(&scheme.body);
    match &context[..] {
        [] => body,
        [only] => format!("{only} => {body}"),
        _ => format!("({}) => {body}", context.join(", ")),
    }
}
