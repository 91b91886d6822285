//! The rules of `≈`, `∧`, `⇒` and `&`: the slides' STREQ and its companions.

use std::cell::RefCell;
use std::rc::Rc;
use std::slice;

use rustc_hash::FxHashMap;

use super::{Program, Rule};
use crate::term::{Builtin, Symbol, Term, Var};

pub struct BuiltinRules {
    pub accel: Rc<Rule>,
    pub refl: Rc<Rule>,
    pub and: [Rc<Rule>; 2],
    pub guard: Rc<Rule>,
    pub differ: Rc<Rule>,
    pub ensure: Rc<Rule>,
    /// `both-left`, then `both-right`.
    pub both: [Rc<Rule>; 2],
    eq: RefCell<FxHashMap<Symbol, Rc<Rule>>>,
}

fn call<const N: usize>(builtin: Builtin, args: [&Term; N]) -> Term {
    Term::app(builtin.symbol(), args.map(Term::clone))
}

fn rule(label: &str, lhs: Term, rhs: &Term) -> Rc<Rule> {
    Rc::new(Rule::new(label, lhs, rhs.clone()))
}

impl Default for BuiltinRules {
    fn default() -> Self {
        use Builtin::{And, Both, Differ, EnsureNotFree, Equal, Guard, Same};
        let x = &Term::var(Var::named("X"));
        let y = &Term::var(Var::named("Y"));
        let yes = &Term::boolean(true);
        let no = &Term::boolean(false);
        Self {
            accel: rule("accel", call(Equal, [x, x]), yes),
            refl: rule("refl", call(Equal, [x, x]), yes),
            and: [
                rule("and-true", call(And, [yes, x]), x),
                rule("and-false", call(And, [no, x]), no),
            ],
            guard: rule("guard", call(Guard, [yes, x]), x),
            both: [
                rule("both-left", call(Both, [yes, x]), x),
                rule("both-right", call(Both, [x, yes]), x),
            ],
            differ: rule(
                "differ",
                call(Differ, [x, y]),
                &call(Same, [&call(Same, [x, y]), no]),
            ),
            ensure: rule("ensure", call(EnsureNotFree, [x]), x),
            eq: RefCell::default(),
        }
    }
}

/// `c(X1…Xn)`
pub(super) fn flat(constructor: Symbol, stem: &str) -> Term {
    Term::app(
        constructor,
        (1..=constructor.arity()).map(|number| Term::var(Var::named(format!("{stem}{number}")))),
    )
}

/// How `&` is evaluated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conjuncts {
    /// By `both-left` alone.
    LeftFirst,
    /// Under residuation, by `both-right` too.
    Concurrent,
}

impl BuiltinRules {
    /// The rules of a built-in, if they are the same few for every program.
    pub fn of(&self, builtin: Builtin, conjuncts: Conjuncts) -> Option<&[Rc<Rule>]> {
        let [both_left, _] = &self.both;
        Some(match builtin {
            Builtin::Failed => &[],
            Builtin::And => &self.and,
            Builtin::Guard => slice::from_ref(&self.guard),
            Builtin::Both if conjuncts == Conjuncts::Concurrent => &self.both,
            Builtin::Both => slice::from_ref(both_left),
            Builtin::Differ => slice::from_ref(&self.differ),
            Builtin::EnsureNotFree => slice::from_ref(&self.ensure),
            Builtin::Equal
            | Builtin::Same
            | Builtin::Arithmetic(_)
            | Builtin::Control(_)
            | Builtin::Primitive(_) => return None,
        })
    }

    /// Boolean equality of two constructors: `false` if they differ, and else that of their arguments.
    pub fn same(left: Symbol, right: Symbol) -> Rc<Rule> {
        let one = flat(left, "X");
        let other = flat(right, "Y");
        let lhs = call(Builtin::Same, [&one, &other]);
        if left != right {
            return rule("same", lhs, &Term::boolean(false));
        }
        let pairs = one.args().iter().zip(other.args());
        let parts = pairs.map(|(x, y)| call(Builtin::Same, [x, y]));
        let all = parts
            .rev()
            .reduce(|later, first| call(Builtin::And, [&first, &later]));
        rule("same", lhs, &all.unwrap_or_else(|| Term::boolean(true)))
    }

    /// `c(X1…Xn) ≈ c(Y1…Yn) → X1 ≈ Y1 ∧ … ∧ Xn ≈ Yn`
    pub fn eq(&self, program: &Program, constructor: Symbol) -> Rc<Rule> {
        let build = || {
            let (left, right) = (flat(constructor, "X"), flat(constructor, "Y"));
            let parts = left
                .args()
                .iter()
                .zip(right.args())
                .map(|(x, y)| program.equation(x.clone(), y.clone()));
            let rhs = program.conjunction(parts);
            Rc::new(Rule::new("eq", program.equation(left, right), rhs))
        };
        self.eq
            .borrow_mut()
            .entry(constructor)
            .or_insert_with(build)
            .clone()
    }
}
