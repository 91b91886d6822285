//! The rules of `≈`, `∧`, `⇒` and `&`: the slides' STREQ and its companions.

use std::cell::RefCell;
use std::rc::Rc;
use std::slice;

use rustc_hash::FxHashMap;

use super::{Program, Rule};
use crate::term::{Builtin, Symbol, Term, Var};

impl Program {
    pub fn equation(&self, left: Term, right: Term) -> Term {
        Term::app(self.builtin(Builtin::Equal), [left, right])
    }

    /// `t1 ∧ … ∧ tn`, or `true` for no terms.
    pub fn conjunction(&self, terms: impl DoubleEndedIterator<Item = Term>) -> Term {
        let joined = terms
            .rev()
            .reduce(|right, left| Term::app(self.builtin(Builtin::And), [left, right]));
        joined.unwrap_or_else(|| Term::boolean(true))
    }
}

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

impl Default for BuiltinRules {
    fn default() -> Self {
        let (x, yes, no) = (
            Term::var(Var::named("X")),
            Term::boolean(true),
            Term::boolean(false),
        );
        let rule = |label: &str, builtin: Builtin, args: [&Term; 2], rhs: &Term| {
            Rc::new(Rule::new(
                label,
                Term::app(builtin.symbol(), args.map(Term::clone)),
                rhs.clone(),
            ))
        };
        let (y, same) = (Term::var(Var::named("Y")), |left: Term, right: &Term| {
            Term::app(Builtin::Same.symbol(), [left, right.clone()])
        });
        Self {
            differ: rule(
                "differ",
                Builtin::Differ,
                [&x, &y],
                &same(same(x.clone(), &y), &no),
            ),
            ensure: Rc::new(Rule::new(
                "ensure",
                Term::app(Builtin::EnsureNotFree.symbol(), [x.clone()]),
                x.clone(),
            )),
            accel: rule("accel", Builtin::Equal, [&x, &x], &yes),
            refl: rule("refl", Builtin::Equal, [&x, &x], &yes),
            and: [
                rule("and-true", Builtin::And, [&yes, &x], &x),
                rule("and-false", Builtin::And, [&no, &x], &no),
            ],
            guard: rule("guard", Builtin::Guard, [&yes, &x], &x),
            both: [
                rule("both-left", Builtin::Both, [&yes, &x], &x),
                rule("both-right", Builtin::Both, [&x, &yes], &x),
            ],
            eq: RefCell::default(),
        }
    }
}

fn flat(constructor: Symbol, stem: &str) -> Term {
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
            Builtin::Equal | Builtin::Same | Builtin::Arithmetic(_) => return None,
        })
    }

    /// Boolean equality of two constructors: `false` if they differ, and else that of their arguments.
    pub fn same(left: Symbol, right: Symbol) -> Rc<Rule> {
        let same =
            |(x, y): (&Term, &Term)| Term::app(Builtin::Same.symbol(), [x.clone(), y.clone()]);
        let (one, other) = (flat(left, "X"), flat(right, "Y"));
        let parts = one
            .args()
            .iter()
            .zip(other.args())
            .filter(|_| left == right)
            .map(same)
            .rev();
        let rhs = parts.reduce(|later, first| Term::app(Builtin::And.symbol(), [first, later]));
        Rc::new(Rule::new(
            "same",
            same((&one, &other)),
            rhs.unwrap_or_else(|| Term::boolean(left == right)),
        ))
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
