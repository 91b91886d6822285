//! Curry's expressions and patterns as terms.

use std::rc::Rc;

use super::ast::{Expr, Form};
use super::node::Node;
use super::prelude::with_prelude;
use super::translator::{Binding, Translator};
use crate::limits::deeper;
use crate::print::curry_names::{CONDITIONAL, is_constructor_name};
use crate::source::{Diagnostic, Span, Word};
use crate::spelling::{clipped, count, nearest};
use crate::term::{Builtin, Name, Symbol, Term, names};

/// What the rest of Curry's Prelude is refused as.
const REFUSED: [(&str, &str); 7] = [
    (
        "higher-order functions",
        "map filter foldr foldl foldr1 foldl1 concatMap zipWith zipWith3 any all takeWhile dropWhile span break iterate until flip curry uncurry . maybe either findall findfirst",
    ),
    (
        "strictness annotations",
        "$! $!! $# $## seq normalForm groundNormalForm ensureSpine",
    ),
    ("functional patterns", "=:<= =:<<="),
    (
        "type classes",
        "aValue succ pred toEnum fromEnum minBound maxBound",
    ),
    (
        "I/O",
        "print putStr putStrLn putChar getLine getChar return >> >>= done readFile writeFile appendFile mapM mapM_ mapIO mapIO_ doSolve",
    ),
    (
        "strings",
        "show read error lines unlines words unwords ord chr",
    ),
    ("floating-point numbers", "/ sqrt fromInt truncate round"),
];

/// The variables that a pattern binds, each with what it stands for.
pub type Bound = Vec<(Word, Term)>;

fn list(items: Vec<Term>) -> Term {
    let nil = Term::constant(Symbol::constructor(names::nil(), 0));
    items.into_iter().rev().fold(nil, |tail, item| {
        Term::app(Symbol::constructor(names::cons(), 2), [item, tail])
    })
}

fn tuple(items: Vec<Term>) -> Term {
    if items.is_empty() {
        Term::constant(Symbol::constructor(names::unit(), 0))
    } else {
        Term::tuple(items)
    }
}

impl Translator {
    pub fn node<'e>(&mut self, expr: &'e Expr) -> Option<Node<'e>> {
        let fixities = if self.context.in_prelude {
            &self.prelude_fixities
        } else {
            &self.namespace.fixities
        };
        Node::of(expr, fixities, &self.context.source)
            .map_err(|error| self.diagnostics.push(error))
            .ok()
    }

    fn global(&mut self, name: Name) -> Option<Symbol> {
        let own = self
            .namespace
            .own
            .get(&name)
            .filter(|_| !self.context.in_prelude)
            .copied();
        let own = own.or_else(|| {
            self.prelude_symbol(
                name.as_str()
                    .strip_prefix("Prelude.")
                    .map_or(name, Name::from),
            )
        });
        // A goal may be copied from a derivation, with the operations that the translation made.
        own.or_else(|| {
            self.program
                .operations()
                .find(|made| self.context.is_goal && made.name() == name)
        })
    }

    pub fn prelude_call(&mut self, name: &str, args: impl IntoIterator<Item = Term>) -> Term {
        Term::app(
            self.prelude_symbol(name.into())
                .expect("the Prelude defines it"),
            args,
        )
    }

    fn integer(&mut self, digits: Option<u64>, sign: i128, span: Span) -> Term {
        match digits.and_then(|digits| i64::try_from(sign * i128::from(digits)).ok()) {
            Some(value) => Term::constant(Symbol::integer(value)),
            None => self.report(span, "this integer does not fit in 64 bits".to_owned(), ""),
        }
    }

    fn unknown(&mut self, word: Word, has_arguments: bool) -> Term {
        let name = word.name.as_str();
        if let Some((feature, _)) = REFUSED
            .iter()
            .find(|(_, names)| names.split(' ').any(|known| known == name))
        {
            return self.refuse(
                word.span,
                feature,
                &format!("`{name}` belongs to that part of the Prelude"),
            );
        }
        let prelude = with_prelude(Rc::clone);
        let in_prelude = prelude
            .equations
            .iter()
            .filter_map(|equation| prelude.source.slice(equation.left.span).split(' ').next());
        let known = self
            .namespace
            .own
            .keys()
            .chain(self.context.locals.keys())
            .take(2000)
            .map(|known| known.as_str());
        let near = nearest(name, known.chain(in_prelude))
            .filter(|_| has_arguments || name.len() > 3)
            .map(|near| format!("did you mean `{near}`?"));
        if self.context.is_goal
            && !has_arguments
            && near.is_none()
            && !is_constructor_name(word.name)
        {
            let warning =
                Diagnostic::warning(format!("`{}` is taken as a free variable", clipped(name)));
            self.diagnostics.push(warning.help(format!(
                "to declare it, end the goal with `where {} free`",
                clipped(name)
            )));
            let variable = Term::var(self.variable(word.name));
            self.context
                .locals
                .entry(word.name)
                .or_default()
                .insert(0, Binding::Value(variable.clone()));
            return variable;
        }
        let usual = if is_constructor_name(word.name) {
            "a constructor needs a `data` declaration"
        } else if has_arguments {
            ""
        } else {
            "a free variable is declared with `where x free`"
        };
        self.report(
            word.span,
            format!("`{}` is not defined", clipped(name)),
            near.as_deref().unwrap_or(usual),
        )
    }

    fn call(&mut self, word: Word, symbol: Symbol, args: Vec<Term>, captured: &[Term]) -> Term {
        let (wanted, name) = (symbol.arity() - captured.len(), clipped(word.name.as_str()));
        let counts = format!(
            "`{name}` takes {}, and has {} here",
            count(wanted, "argument"),
            args.len()
        );
        match args.len().cmp(&wanted) {
            std::cmp::Ordering::Equal => {
                Term::app(symbol, args.into_iter().chain(captured.iter().cloned()))
            }
            std::cmp::Ordering::Less => self.refuse(word.span, "partial application", &counts),
            std::cmp::Ordering::Greater => self.report(
                word.span,
                format!("`{name}` has too many arguments"),
                &format!("{counts}; higher-order functions are not supported"),
            ),
        }
    }

    pub fn expression(&mut self, expr: &Expr) -> Term {
        self.node(expr).map_or_else(
            || Term::constant(Builtin::Failed.symbol()),
            |node| self.term(&node),
        )
    }

    fn term(&mut self, node: &Node) -> Term {
        let expr = match node {
            Node::Other(expr) => expr,
            Node::Negated(inner, span) => {
                return match **inner {
                    Node::Other(&Expr {
                        form: Form::Integer(digits),
                        ..
                    }) => self.integer(digits, -1, *span),
                    _ => {
                        let inner = deeper(|| self.term(inner));
                        self.prelude_call("negate", [inner])
                    }
                };
            }
            Node::Apply(word, args) => {
                let args: Vec<Term> = args.iter().map(|arg| deeper(|| self.term(arg))).collect();
                return match self
                    .context
                    .locals
                    .get(&word.name)
                    .and_then(|bindings| bindings.last())
                    .cloned()
                {
                    Some(Binding::Value(value)) if args.is_empty() => value,
                    Some(Binding::Value(_)) => self.refuse(
                        word.span,
                        "higher-order functions",
                        &format!(
                            "the variable `{}` is applied to arguments",
                            clipped(word.name.as_str())
                        ),
                    ),
                    Some(Binding::Function(symbol, captured)) => {
                        self.call(*word, symbol, args, &captured)
                    }
                    None if matches!(word.name.as_str(), "otherwise" | "success")
                        && args.is_empty()
                        && !self.namespace.own.contains_key(&word.name) =>
                    {
                        Term::boolean(true)
                    }
                    None => match self.global(word.name) {
                        Some(symbol) => self.call(*word, symbol, args, &[]),
                        None => self.unknown(*word, !args.is_empty()),
                    },
                };
            }
        };
        let mut args = || -> Vec<Term> {
            expr.args
                .iter()
                .map(|arg| deeper(|| self.expression(arg)))
                .collect()
        };
        match &expr.form {
            Form::List => list(args()),
            Form::Tuple => tuple(args()),
            Form::Wildcard => Term::var(self.variable("_".into())),
            Form::Integer(digits) => self.integer(*digits, 1, expr.span),
            Form::If | Form::Sequence(_) => {
                let args = args();
                self.prelude_call(
                    if let Form::Sequence(function) = expr.form {
                        function
                    } else {
                        CONDITIONAL
                    },
                    args,
                )
            }
            Form::Let(locals) => self.with_locals(locals, |translator| {
                deeper(|| translator.expression(&expr.args[0]))
            }),
            Form::Case(mode, alternatives) => {
                let subject = args().remove(0);
                deeper(|| self.case(*mode, subject, alternatives))
            }
            Form::Section => self.refuse(
                expr.span,
                "partial application",
                "this operator section lacks an argument",
            ),
            _ => self.report(expr.span, "`@` can only stand in a pattern".to_owned(), ""),
        }
    }

    pub fn pattern(&mut self, node: &Node, bound: &mut Bound) -> Term {
        let mut inner = |translator: &mut Self, expr: &Expr| {
            translator.node(expr).map_or_else(
                || Term::boolean(true),
                |node| deeper(|| translator.pattern(&node, bound)),
            )
        };
        match node {
            Node::Apply(word, args) if is_constructor_name(word.name) => {
                let args: Vec<Term> = args
                    .iter()
                    .map(|arg| deeper(|| self.pattern(arg, bound)))
                    .collect();
                match self.global(word.name) {
                    Some(symbol) if symbol.arity() == args.len() => Term::app(symbol, args),
                    Some(symbol) => self.report(
                        word.span,
                        format!(
                            "`{}` takes {}",
                            clipped(word.name.as_str()),
                            count(symbol.arity(), "argument")
                        ),
                        "a pattern with arguments goes in brackets",
                    ),
                    None => self.unknown(*word, !args.is_empty()),
                }
            }
            Node::Apply(word, args) if args.is_empty() => {
                let variable = Term::var(self.variable(word.name));
                bound.push((*word, variable.clone()));
                variable
            }
            Node::Apply(word, _) => self.refuse(
                word.span,
                "functional patterns",
                "put a variable there, and an equation `=:=` in a guard",
            ),
            Node::Negated(inner, _)
                if matches!(
                    **inner,
                    Node::Other(Expr {
                        form: Form::Integer(_),
                        ..
                    })
                ) =>
            {
                self.term(node)
            }
            Node::Other(Expr {
                form: Form::Wildcard | Form::Integer(_),
                ..
            }) => self.term(node),
            Node::Other(Expr {
                form: Form::List,
                args,
                ..
            }) => list(args.iter().map(|arg| inner(self, arg)).collect()),
            Node::Other(Expr {
                form: Form::Tuple,
                args,
                ..
            }) => tuple(args.iter().map(|arg| inner(self, arg)).collect()),
            Node::Other(Expr {
                form: Form::As(alias),
                args,
                ..
            }) => {
                let pattern = inner(self, &args[0]);
                bound.push((*alias, pattern.clone()));
                pattern
            }
            _ => self.report(node.span(), "this is not a pattern".to_owned(), ""),
        }
    }
}
