//! Calls with too few arguments, just enough, or more.

use super::lowerer::silent;
use super::output::{Auxiliary, Callable, Output, Partial};
use crate::print::GuiseHead;
use crate::program::Rule;
use crate::spelling::word_for;
use crate::term::{Builtin, Control, Symbol, Term};

/// Each partial application has a rule in each `apply`, so there are few of those.
const MOST_APPLIED: usize = 3;

impl Output {
    pub fn call(&mut self, callable: &Callable, mut args: Vec<Term>) -> Term {
        let further = args.split_off(callable.arity().min(args.len()));
        let symbol = if args.len() < callable.arity() {
            self.partial(Partial {
                function: callable.symbol,
                given: args.len(),
                captured: callable.captured.len(),
            })
        } else {
            callable.symbol
        };
        if symbol.builtin() == Some(Builtin::Both) {
            args = args.into_iter().map(|side| self.holds(side)).collect();
        }
        let call = Term::app(
            symbol,
            args.into_iter().chain(callable.captured.iter().cloned()),
        );
        self.apply(call, &further)
    }

    /// For a function that is known only at run time.
    pub fn apply(&mut self, function: Term, args: &[Term]) -> Term {
        args.chunks(MOST_APPLIED).fold(function, |function, some| {
            let apply = self.auxiliary(Auxiliary::Apply(some.len()));
            Term::app(apply, [function].into_iter().chain(some.iter().cloned()))
        })
    }

    fn partial(&mut self, partial: Partial) -> Symbol {
        if let Some(&known) = self.partials.get(&partial) {
            return known;
        }
        let stem = format!(
            "{}_with{}",
            word_for(&partial.function.spelling()),
            partial.given
        );
        let symbol = Symbol::constructor(self.new_name(&stem), partial.given + partial.captured);
        self.disguise(symbol, self.head_of(partial.function), partial.given);
        self.lacking.insert(symbol, partial);
        self.partials.insert(partial, symbol);
        symbol
    }

    /// The function of a partial application, and how many arguments that is given.
    pub fn completed(&self, constructor: Symbol) -> Option<(Symbol, usize)> {
        self.lacking
            .get(&constructor)
            .map(|own| (own.function, own.given))
    }

    /// The rule of an `apply` for one partial application.
    pub fn rule_of_apply(&mut self, apply: Symbol, constructor: Symbol) -> Rule {
        let Partial {
            function, given, ..
        } = self.lacking[&constructor];
        let mut held = self.new_variables(constructor.arity());
        let new = self.new_variables(apply.arity() - 1);
        let lhs = Term::app(
            apply,
            [Term::app(constructor, held.clone())]
                .into_iter()
                .chain(new.clone()),
        );
        let callable = Callable {
            symbol: function,
            captured: held.split_off(given),
        };
        let rhs = self.call(&callable, [held, new].concat());
        silent(Rule::new("function", lhs, rhs))
    }

    /// With no rule at all an `apply` would fail where it should wait for its function.
    pub fn rule_to_wait_by(&mut self, apply: Symbol) -> Rule {
        let no_function = Term::constant(Symbol::tuple(0));
        let args = [no_function]
            .into_iter()
            .chain(self.new_variables(apply.arity() - 1));
        silent(Rule::new(
            "function",
            Term::app(apply, args),
            Term::failed(),
        ))
    }

    /// The model's `&` passes on whatever its other side is. Curry's has a value only if both sides are true.
    fn holds(&mut self, side: Term) -> Term {
        let is_constraint = matches!(
            side.builtin(),
            Some(Builtin::Equal | Builtin::Both | Builtin::Control(Control::Match))
        );
        if is_constraint || side == Term::boolean(true) {
            return side;
        }
        Term::app(self.auxiliary(Auxiliary::Holds), [side])
    }

    pub fn auxiliary(&mut self, which: Auxiliary) -> Symbol {
        if let Some(&known) = self.auxiliaries.get(&which) {
            return known;
        }
        let (stem, arity) = match which {
            Auxiliary::Apply(1) => ("apply".to_owned(), 2),
            Auxiliary::Apply(count) => (format!("apply_to{count}"), 1 + count),
            Auxiliary::Holds => ("holds".to_owned(), 1),
            Auxiliary::Component { size, index } => (format!("part{}_of{size}", index + 1), 1),
        };
        let symbol = self.new_operation(&stem, arity);
        self.disguise(symbol, GuiseHead::FirstArgument, arity - 1);
        let rule = |label, pattern, result| {
            vec![silent(Rule::new(
                label,
                Term::app(symbol, [pattern]),
                result,
            ))]
        };
        match which {
            // Its rules depend on the goal.
            Auxiliary::Apply(_) => self.define_rigid(symbol, Vec::new(), None),
            Auxiliary::Holds => self.define(
                symbol,
                rule("true", Term::boolean(true), Term::boolean(true)),
            ),
            Auxiliary::Component { size, index } => {
                let parts = self.new_variables(size);
                self.define(
                    symbol,
                    rule("part", Term::tuple(parts.clone()), parts[index].clone()),
                );
            }
        }
        self.auxiliaries.insert(which, symbol);
        symbol
    }
}
