//! What a REC specification means, as plainly as it can be said: innermost rewriting, by the first rule that applies.

use crate::program::Program;
use crate::term::{Builtin, Symbol, Term, matching};

pub struct Rewriter<'p> {
    program: &'p Program,
    pub steps: usize,
    /// Beyond so many steps, or symbols in a term, it gives up.
    most: usize,
}

fn builtin_of(term: &Term) -> Option<Builtin> {
    term.symbol().and_then(Symbol::builtin)
}

impl<'p> Rewriter<'p> {
    pub fn new(program: &'p Program, most: usize) -> Self {
        Self {
            program,
            steps: 0,
            most,
        }
    }

    pub fn normal_form(&mut self, term: &Term) -> Option<Term> {
        if term.size() > self.most || self.steps > self.most {
            return None;
        }
        if term.is_constructor_term() {
            return Some(term.clone());
        }
        let args: Option<Vec<Term>> = term
            .args()
            .iter()
            .map(|arg| crate::limits::deeper(|| self.normal_form(arg)))
            .collect();
        let term = term.with_args(args?);
        for rule in self.program.rules_of(term.symbol()?) {
            let Some(matcher) = matching(&rule.lhs, &term) else {
                continue;
            };
            let mut rhs = matcher.apply(&rule.rhs);
            self.steps += 1;
            if builtin_of(&rhs) == Some(Builtin::Guard) {
                if !self.holds(&rhs.args()[0])? {
                    continue;
                }
                rhs = rhs.args()[1].clone();
            }
            return crate::limits::deeper(|| self.normal_form(&rhs));
        }
        Some(term)
    }

    fn holds(&mut self, condition: &Term) -> Option<bool> {
        let [left, right] = condition.args() else {
            panic!("{condition:?} is no condition")
        };
        Some(match builtin_of(condition) {
            Some(Builtin::And) => self.holds(left)? && self.holds(right)?,
            Some(Builtin::Equal) => self.normal_form(left)? == self.normal_form(right)?,
            Some(Builtin::Differ) => self.normal_form(left)? != self.normal_form(right)?,
            _ => panic!("{condition:?} is no condition"),
        })
    }
}
