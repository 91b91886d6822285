//! Guards, `where` and `let`. A local function gets the variables around it as further arguments, and a local value
//! that is used twice becomes the argument of a helper, which shares it.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::ast::{Body, Equation, Expr, Form, Local};
use super::expression::Bound;
use super::node::Node;
use super::selectors::{Selectors, WIDEST};
use super::translator::{Binding, Translator};
use crate::limits::{deeper, poll};
use crate::print::curry_names::CONDITIONAL;
use crate::program::Mode;
use crate::source::{Span, Word};
use crate::spelling::clipped;
use crate::term::{Builtin, Name, Substitution, Term, Var};

type NameSet = IndexSet<Name, FxBuildHasher>;
/// A local function's equations, each with its left-hand side.
type Clauses<'e> = Vec<(Node<'e>, &'e Equation)>;

pub fn substitute(var: Var, value: Term, term: &Term) -> Term {
    Substitution::from_iter([(var, value)]).apply(term)
}

impl Translator {
    /// The names that an expression takes from its surroundings. Those of a pattern are the ones that it binds.
    fn free_names(&mut self, expr: &Expr, found: &mut NameSet) {
        match &expr.form {
            Form::Name(name) | Form::As(Word { name, .. }) => _ = found.insert(*name),
            Form::Chain(operators) => found.extend(operators.iter().map(|word| word.name)),
            Form::Let(locals) => return self.names_under(locals, [&expr.args[0]], found),
            Form::Case(_, alternatives) => alternatives
                .iter()
                .for_each(|alternative| deeper(|| self.names_of_equation(alternative, found))),
            _ => {}
        }
        expr.args
            .iter()
            .for_each(|arg| deeper(|| self.free_names(arg, found)));
    }

    fn names_of_equation(&mut self, Equation { left, body, .. }: &Equation, found: &mut NameSet) {
        let (mut bound, mut inside) = Default::default();
        self.free_names(left, &mut bound);
        self.names_under(
            &body.locals,
            body.guarded
                .iter()
                .flat_map(|(guard, result)| guard.iter().chain([result])),
            &mut inside,
        );
        found.extend(inside.into_iter().filter(|name| !bound.contains(name)));
    }

    fn names_under<'e>(
        &mut self,
        locals: &[Local],
        exprs: impl IntoIterator<Item = &'e Expr>,
        found: &mut NameSet,
    ) {
        let (mut bound, mut inside) = (NameSet::default(), NameSet::default());
        for local in locals {
            match local {
                Local::Free(words) => bound.extend(words.iter().map(|word| word.name)),
                Local::Equation(equation) => {
                    match Node::of(
                        &equation.left,
                        &self.namespace.fixities,
                        &self.context.source,
                    )
                    .ok()
                    .as_ref()
                    .and_then(Self::function_head)
                    {
                        Some((word, _)) => _ = bound.insert(word.name),
                        None => self.free_names(&equation.left, &mut bound),
                    }
                    deeper(|| self.names_of_equation(equation, &mut inside));
                }
                Local::Signature => {}
            }
        }
        exprs
            .into_iter()
            .for_each(|expr| deeper(|| self.free_names(expr, &mut inside)));
        found.extend(inside.into_iter().filter(|name| !bound.contains(name)));
    }

    fn bind(&mut self, name: Name, binding: Binding) {
        self.context.locals.entry(name).or_default().push(binding);
    }

    fn unbind(&mut self, names: impl IntoIterator<Item = Name>) {
        names
            .into_iter()
            .for_each(|name| _ = self.context.locals.get_mut(&name).and_then(Vec::pop));
    }

    /// Patterns and their right-hand side. `otherwise` is what it comes to if all guards are false.
    pub fn clause(
        &mut self,
        patterns: &[&Node],
        body: &Body,
        otherwise: Option<&Term>,
    ) -> (Vec<Term>, Term) {
        let mut bound = Bound::new();
        let patterns = patterns
            .iter()
            .map(|pattern| self.pattern(pattern, &mut bound))
            .collect();
        // A variable that is repeated stands for a strict equation.
        let (mut firsts, mut equations) = (FxHashMap::<Name, Term>::default(), Vec::new());
        for (word, value) in &bound {
            match firsts.get(&word.name) {
                Some(first) => equations.push(Term::app(
                    Builtin::Equal.symbol(),
                    [first.clone(), value.clone()],
                )),
                None => _ = firsts.insert(word.name, value.clone()),
            }
        }
        firsts
            .iter()
            .for_each(|(&name, value)| self.bind(name, Binding::Value(value.clone())));
        let rhs = deeper(|| self.body(body, otherwise));
        self.unbind(firsts.into_keys());
        (
            patterns,
            equations.into_iter().rev().fold(rhs, |rhs, equation| {
                Term::app(Builtin::Guard.symbol(), [equation, rhs])
            }),
        )
    }

    pub fn body(&mut self, body: &Body, otherwise: Option<&Term>) -> Term {
        self.with_locals(&body.locals, |translator| {
            let mut translate = |(guard, result): &(Option<Expr>, Expr)| {
                (
                    guard.as_ref().map(|guard| translator.expression(guard)),
                    translator.expression(result),
                )
            };
            let guarded: Vec<(Option<Term>, Term)> =
                body.guarded.iter().map(&mut translate).collect();
            let chained =
                guarded
                    .into_iter()
                    .rev()
                    .fold(otherwise.cloned(), |rest, (guard, result)| {
                        Some(
                            match (guard.filter(|guard| *guard != Term::boolean(true)), rest) {
                                (None, _) => result,
                                (Some(guard), None) => {
                                    Term::app(Builtin::Guard.symbol(), [guard, result])
                                }
                                (Some(guard), Some(rest)) => {
                                    translator.prelude_call(CONDITIONAL, [guard, result, rest])
                                }
                            },
                        )
                    });
            chained.expect("a body has an expression")
        })
    }

    /// `let var = value in body`
    pub fn share(&mut self, var: Var, value: Term, body: Term) -> Term {
        if value.is_constructor_term() || !body.repeated_vars().contains(&var) {
            return substitute(var, value, &body);
        }
        let others = || {
            body.vars()
                .into_iter()
                .filter(|&other| other != var)
                .map(Term::var)
        };
        let helper = self.helper("let", 1 + others().count(), Mode::Flexible);
        let call = Term::app(helper, std::iter::once(value).chain(others()));
        self.add_helper_rule(
            Term::app(helper, std::iter::once(Term::var(var)).chain(others())),
            body,
        );
        call
    }

    /// The variables around a local function that it needs, itself or through the others of its block.
    fn captured(&self, name: Name, mentioned: &FxHashMap<Name, NameSet>) -> Vec<Term> {
        let (mut reached, mut vars) = (
            NameSet::from_iter([name]),
            IndexSet::<Var, FxBuildHasher>::default(),
        );
        let mut next = 0;
        while let Some(&name) = reached.get_index(next) {
            poll();
            match (
                mentioned.get(&name),
                self.context
                    .locals
                    .get(&name)
                    .and_then(|bindings| bindings.last()),
            ) {
                (Some(names), _) => reached.extend(names),
                (_, Some(Binding::Value(value))) => vars.extend(value.vars()),
                (_, Some(Binding::Function(_, captured))) => {
                    vars.extend(captured.iter().filter_map(Term::as_var))
                }
                _ => {}
            }
            next += 1;
        }
        vars.into_iter().map(Term::var).collect()
    }

    fn lift(&mut self, functions: &IndexMap<Name, Clauses, FxBuildHasher>) {
        let mut mentioned: FxHashMap<Name, NameSet> = FxHashMap::default();
        for (&name, clauses) in functions {
            clauses.iter().for_each(|(_, equation)| {
                self.names_of_equation(equation, mentioned.entry(name).or_default())
            });
        }
        let lifted: Vec<_> = functions
            .iter()
            .map(|(&name, clauses)| {
                (
                    self.captured(name, &mentioned),
                    clauses[0].0.head().map_or(0, |(_, args)| args.len()),
                )
            })
            .collect();
        let mut symbols = Vec::new();
        for (&name, (captured, arity)) in functions.keys().zip(&lifted) {
            symbols.push(self.helper(name.as_str(), arity + captured.len(), Mode::Flexible));
            self.bind(
                name,
                Binding::Function(symbols[symbols.len() - 1], captured.clone()),
            );
        }
        for ((clauses, (captured, arity)), symbol) in functions.values().zip(&lifted).zip(symbols) {
            for (left, equation) in clauses {
                if let Some((word, patterns)) = left.head()
                    && self.check_arity(word, patterns.len(), *arity)
                {
                    let (patterns, rhs) = self.clause(&patterns, &equation.body, None);
                    self.add_helper_rule(
                        Term::app(symbol, patterns.into_iter().chain(captured.iter().cloned())),
                        rhs,
                    );
                }
            }
        }
    }

    /// Names the variables of a local pattern, each as a part that is selected from `whole` when it is needed.
    fn take_apart(
        &mut self,
        left: &Node,
        whole: Var,
        named: &mut Vec<(Word, Term)>,
        values: &mut Vec<(Var, Term, Span)>,
    ) {
        let mut bound = Bound::new();
        let pattern = self.pattern(left, &mut bound);
        let mut select = |translator: &mut Self, word: Word, var: Var, part: Term| {
            let selector = translator.helper(word.name.as_str(), 1, Mode::Flexible);
            translator.add_helper_rule(Term::app(selector, [pattern.clone()]), part);
            values.push((var, Term::app(selector, [Term::var(whole)]), word.span));
        };
        if bound.len() <= WIDEST {
            for (word, part) in bound {
                let var = self.variable(word.name);
                select(self, word, var, part);
                named.push((word, Term::var(var)));
            }
            return;
        }
        let (words, parts): (Vec<Word>, Vec<Term>) = bound.into_iter().unzip();
        let all = Word {
            name: "parts".into(),
            span: left.span(),
        };
        let var = self.variable(all.name);
        let mut selectors = Selectors::new(self);
        let nested = selectors.nest(&parts, Term::var(var));
        named.extend(words.into_iter().zip(selectors.paths));
        select(self, all, var, nested);
    }

    pub fn with_locals(
        &mut self,
        locals: &[Local],
        inside: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let mut functions: IndexMap<Name, Clauses, FxBuildHasher> = IndexMap::default();
        // The names of the block's values, the values that have a body, and those that are a part of another.
        let mut named: Vec<(Word, Term)> = Vec::new();
        let mut bodies = Vec::new();
        let mut values = Vec::new();
        for local in locals {
            let equation = match local {
                Local::Equation(equation) => equation,
                Local::Free(words) => {
                    named.extend(
                        words
                            .iter()
                            .map(|&word| (word, Term::var(self.variable(word.name)))),
                    );
                    continue;
                }
                Local::Signature => continue,
            };
            let Some(left) = self.node(&equation.left) else {
                continue;
            };
            match Self::function_head(&left).map(|(word, patterns)| (word, patterns.len())) {
                Some((word, 0)) => {
                    let var = self.variable(word.name);
                    named.push((word, Term::var(var)));
                    bodies.push((var, equation));
                }
                Some((word, _)) => functions
                    .entry(word.name)
                    .or_default()
                    .push((left, equation)),
                None => {
                    let whole = self.variable("whole".into());
                    bodies.push((whole, equation));
                    self.take_apart(&left, whole, &mut named, &mut values);
                }
            }
        }
        let mut declared: FxHashSet<Name> = functions.keys().copied().collect();
        for (word, value) in &named {
            if !declared.insert(word.name) {
                self.report(
                    word.span,
                    format!("`{}` is declared twice", clipped(word.name.as_str())),
                    "",
                );
            }
            self.bind(word.name, Binding::Value(value.clone()));
        }
        self.lift(&functions);
        values.extend(bodies.into_iter().map(|(var, equation)| {
            (
                var,
                deeper(|| self.body(&equation.body, None)),
                equation.left.span,
            )
        }));
        let body = inside(self);
        self.unbind(
            named
                .iter()
                .map(|(word, _)| word.name)
                .chain(functions.into_keys()),
        );
        self.share_all(values, body)
    }

    /// Wraps the values round the body, each outside those that use it.
    fn share_all(&mut self, values: Vec<(Var, Term, Span)>, mut body: Term) -> Term {
        let mut users: FxHashMap<Var, usize> = values.iter().map(|(var, ..)| (*var, 0)).collect();
        values
            .iter()
            .flat_map(|(_, value, _)| value.vars())
            .for_each(|var| _ = users.entry(var).and_modify(|count| *count += 1));
        let mut ready: Vec<Var> = values
            .iter()
            .map(|(var, ..)| *var)
            .filter(|var| users[var] == 0)
            .collect();
        let mut waiting: FxHashMap<Var, (Term, Span)> = values
            .into_iter()
            .map(|(var, value, span)| (var, (value, span)))
            .collect();
        while let Some((var, (value, _))) = ready.pop().and_then(|var| waiting.remove_entry(&var)) {
            for used in value.vars() {
                ready.extend(users.get_mut(&used).and_then(|count| {
                    *count -= 1;
                    (*count == 0).then_some(used)
                }));
            }
            body = self.share(var, value, body);
        }
        match waiting.values().map(|(_, span)| *span).max() {
            Some(span) => self.refuse(span, "recursive local values", "make it a function"),
            None => body,
        }
    }
}
