//! The residual functions together, and what every pass does to them: find, count, rewrite and unfold calls.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::function::{Body, Function, FunctionId, Functions};
use crate::limits::{deeper, poll};
use crate::settings::Sharing;
use crate::specialize::driving::{Standing, Variables, instance};
use crate::term::{Substitution, Term, Var};

pub struct Residual {
    pub functions: Functions,
    /// Those of the given calls. They keep their parameters.
    pub entries: Vec<FunctionId>,
    pub variables: Variables,
    pub sharing: Sharing,
}

/// The functions that can be reached, callers first, each with the number of its calls. An entry has one from outside.
pub type Uses = IndexMap<FunctionId, usize, FxBuildHasher>;

/// The term with each call replaced by what `change` makes of it, innermost first. No two calls are one node.
pub fn rewritten(term: &Term, change: &mut impl FnMut(Term) -> Term) -> Term {
    if term.is_constructor_term() {
        return term.clone();
    }
    let new = term.with_args(
        term.args()
            .iter()
            .map(|arg| deeper(|| rewritten(arg, change))),
    );
    if new.is_call() { change(new) } else { new }
}

impl Residual {
    pub fn uses(&self) -> Uses {
        let mut uses: Uses = self.entries.iter().map(|&entry| (entry, 1)).collect();
        let mut next = 0;
        while let Some((&id, _)) = uses.get_index(next) {
            poll();
            for callee in self.functions[id].body.callees() {
                *uses.entry(callee).or_default() += 1;
            }
            next += 1;
        }
        uses
    }

    pub fn rewrite_calls(
        &mut self,
        ids: impl Iterator<Item = FunctionId>,
        mut change: impl FnMut(Term) -> Term,
    ) {
        for id in ids {
            for term in self.functions[id].body.terms_mut() {
                *term = rewritten(term, &mut change);
            }
        }
    }

    /// `None` for a constructor, a built-in, or the if-then-else that finished rules keep.
    pub fn callee(&self, call: &Term) -> Option<&Function> {
        self.functions.get(FunctionId::called_by(call)?)
    }

    /// The argument of a call that its function inspects, with its index.
    pub fn subject<'t>(&self, call: &'t Term) -> Option<(usize, &'t Term)> {
        let function = self.callee(call)?;
        let var = function.body.inspected()?;
        let index = function.parameters.iter().position(|&own| own == var)?;
        Some((index, &call.args()[index]))
    }

    /// Whether its body may stand for a call that is an argument. Without sharing, the copies of that argument would
    /// have its extra variables in common.
    pub fn can_unfold_in_argument(&self, function: &Function) -> bool {
        self.sharing == Sharing::On || !function.makes_variables()
    }

    /// The body of the function, on these arguments. `None` if it inspects a call, or would copy one.
    pub fn unfolded(&mut self, call: &Term) -> Option<Body> {
        let Function {
            parameters, body, ..
        } = self.callee(call)?.clone();
        let mut arguments: Vec<(Var, Term)> = parameters
            .into_iter()
            .zip(call.args().iter().cloned())
            .collect();
        let (mode, branches) = match body {
            Body::Result(term) => return self.instance(&term, arguments).map(Body::Result),
            Body::Choice(terms) => {
                let each = terms
                    .iter()
                    .map(|term| self.instance(term, arguments.clone()));
                return each.collect::<Option<_>>().map(Body::Choice);
            }
            Body::Cases { mode, branches, .. } => (mode, branches),
        };
        let (_, subject) = self.subject(call).filter(|(_, own)| !own.is_call())?;
        let Some(var) = subject.as_var() else {
            let Some((pattern, term)) = branches
                .iter()
                .find(|(own, _)| own.symbol() == subject.symbol())
            else {
                return Some(Body::Result(Term::failed()));
            };
            arguments.extend(
                pattern
                    .vars()
                    .into_iter()
                    .zip(subject.args().iter().cloned()),
            );
            return self.instance(term, arguments).map(Body::Result);
        };
        if self.variables.standing(var) == Standing::Choosing && call.repeated_vars().contains(&var)
        {
            return None;
        }
        let branch = |(pattern, _): &(Term, Term)| {
            let pattern = self.pattern_like(var, pattern);
            let term = self.result_of(&Substitution::single(var, pattern.clone()).apply(call))?;
            Some((pattern, term))
        };
        let branches = branches.iter().map(branch).collect::<Option<_>>()?;
        Some(Body::Cases {
            var,
            mode,
            branches,
        })
    }

    /// What a call comes to in one step, if it need not inspect a variable or choose.
    pub fn result_of(&mut self, call: &Term) -> Option<Term> {
        match self.unfolded(call)? {
            Body::Result(term) => Some(term),
            _ => None,
        }
    }

    /// A new variant of a pattern, as a case of this variable.
    pub fn pattern_like(&mut self, var: Var, pattern: &Term) -> Term {
        let models: Vec<Var> = pattern.vars().into_iter().collect();
        self.variables.pattern(
            var,
            pattern.symbol().expect("a pattern has a constructor"),
            &models,
        )
    }

    fn instance(&mut self, term: &Term, mut arguments: Vec<(Var, Term)>) -> Option<Term> {
        let copied = term.repeated_vars();
        if arguments
            .iter()
            .any(|(var, value)| copied.contains(var) && !value.is_constructor_term())
        {
            return None;
        }
        for var in term.vars() {
            if arguments.iter().all(|(own, _)| *own != var) {
                arguments.push((var, Term::var(self.variables.fresh(var, Standing::Data))));
            }
        }
        Some(instance(term, &arguments.into_iter().collect()))
    }
}
