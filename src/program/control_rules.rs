//! The rules by which the stepper takes the steps of Curry's controls. When one applies is for the strategy to say.

use std::rc::Rc;

use super::builtin::flat;
use super::{Program, Rule, Showing};
use crate::term::{Builtin, Control, Symbol, Term, Var};

pub struct ControlRules {
    pub seq: Rc<Rule>,
    pub deep_seq: Rc<Rule>,
    pub ground_seq: Rc<Rule>,
    pub match_variable: Rc<Rule>,
    pub match_strictly: Rc<Rule>,
    pub tie: Rc<Rule>,
    /// Its right-hand side is a variable, which stands for the tied value.
    pub recall: Rc<Rule>,
    pub unmark: Rc<Rule>,
}

fn call<const N: usize>(control: Control, args: [&Term; N]) -> Term {
    Term::app(Builtin::Control(control).symbol(), args.map(Term::clone))
}

fn shown(label: &str, lhs: Term, rhs: &Term) -> Rc<Rule> {
    Rc::new(Rule::new(label, lhs, rhs.clone()))
}

fn silent(label: &str, lhs: Term, rhs: &Term) -> Rc<Rule> {
    Rc::new(Rule {
        showing: Showing::Silent,
        ..Rule::new(label, lhs, rhs.clone())
    })
}

impl ControlRules {
    pub fn new(program: &Program) -> Self {
        use Control::{DeepSeq, GroundSeq, Match, Outside, Recall, Seq, Tie};
        let [x, y, z] = &["X", "Y", "Z"].map(|name| Term::var(Var::named(name)));
        let equation = program.equation(x.clone(), y.clone());
        Self {
            seq: shown("seq", call(Seq, [x, y]), y),
            deep_seq: shown("seq-deep", call(DeepSeq, [x, y]), y),
            ground_seq: shown("seq-ground", call(GroundSeq, [x, y]), y),
            match_variable: shown("match-var", call(Match, [x, y]), &Term::boolean(true)),
            match_strictly: shown("match-strict", call(Match, [x, y]), &equation),
            tie: silent("let", call(Tie, [x, y, z]), z),
            recall: Rc::new(Rule {
                extra: Vec::new(),
                ..Rule::new("recall", call(Recall, [x]), y.clone())
            }),
            unmark: silent("outside", call(Outside, [x]), x),
        }
    }

    /// `c(X1…Xn) =:<= c(Y1…Yn) → X1 =:<= Y1 ∧ … ∧ Xn =:<= Yn`
    pub fn match_constructor(program: &Program, constructor: Symbol) -> Rc<Rule> {
        let (pattern, subject) = (flat(constructor, "X"), flat(constructor, "Y"));
        let pairs = pattern.args().iter().zip(subject.args());
        let parts = program.conjunction(pairs.map(|(x, y)| call(Control::Match, [x, y])));
        shown("match", call(Control::Match, [&pattern, &subject]), &parts)
    }

    /// `outside(c(X1…Xn)) → c(outside(X1)…outside(Xn))`
    pub fn mark_arguments(constructor: Symbol) -> Rc<Rule> {
        let data = flat(constructor, "X");
        let marked = data.map_args(|arg| call(Control::Outside, [arg]));
        silent("outside", call(Control::Outside, [&data]), &marked)
    }
}
