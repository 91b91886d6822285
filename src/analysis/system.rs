//! A program as a plain rewrite system: its rules together with the built-in ones that they reach.

use std::rc::Rc;

use super::effort::{Effort, Spent};
use crate::program::{BuiltinRules, Conjuncts, Program, Rule};
use crate::settings::Equality;
use crate::term::{Builtin, Computed, Symbol, Term, TermIndex, matching};

/// Up to so many rules of an operation are faster to try than to look up.
const FEW_RULES: usize = 16;
/// The effort of building a term, beside that of visiting its symbols.
const STEP_EFFORT: usize = 8;

pub struct System {
    /// Where a built-in has endlessly many rules, this has one of each form.
    pub(super) program: Program,
    pub builtins: Vec<Builtin>,
    equality: Equality,
    index: TermIndex,
}

/// The terms that one step leads to.
#[derive(Default)]
pub struct Successors {
    /// Outermost first, and left to right.
    pub terms: Vec<Term>,
    /// Whether a step was left out, as what it gives is a matter of definition: one with an extra variable, or `accel`.
    pub is_partial: bool,
}

impl System {
    /// `accel` only shortens derivations, so under it `≈` has the `eq` rules.
    pub fn of(program: &Program, equality: Equality) -> Self {
        let mut program = program.clone();
        let sides = program.rules().iter().map(|rule| &rule.lhs);
        let mut reached = program.reachable(sides);
        let mut builtins = Vec::new();
        let mut next = 0;
        while let Some(symbol) = reached.get_index(next) {
            next += 1;
            let Some(builtin) = symbol.builtin() else {
                continue;
            };
            builtins.push(builtin);
            for rule in rules_of(builtin, &program, equality) {
                reached.extend(rule.rhs.calls().filter_map(Term::symbol));
                program.add_rule(rule);
            }
        }
        let index = TermIndex::of(program.rules().iter().map(|rule| &rule.lhs));
        Self {
            program,
            builtins,
            equality,
            index,
        }
    }

    pub(super) fn rules(&self) -> &[Rc<Rule>] {
        self.program.rules()
    }

    pub(super) fn rule_with_extra_variable(&self) -> Option<&Rc<Rule>> {
        self.rules().iter().find(|rule| !rule.extra.is_empty())
    }

    /// A rule that overlaps with endlessly many built-in ones.
    pub(super) fn rule_with_endless_overlaps(&self) -> Option<&Rc<Rule>> {
        let is_endless = |builtin| match builtin {
            Builtin::Equal => self.equality != Equality::Syntactic,
            Builtin::Same | Builtin::Arithmetic(_) | Builtin::EnsureNotFree => true,
            _ => false,
        };
        self.rules().iter().find(|rule| {
            let in_pattern = rule.lhs.calls().skip(1);
            in_pattern.filter_map(Term::builtin).any(is_endless)
        })
    }

    /// Whether a built-in can give this constant by a rule that is not listed.
    pub(super) fn may_compute(&self, symbol: Symbol) -> bool {
        let is_boolean = || [false, true].map(Symbol::boolean).contains(&symbol);
        self.builtins.iter().any(|builtin| match builtin {
            Builtin::Arithmetic(_) => symbol.as_integer().is_some() || is_boolean(),
            Builtin::Equal | Builtin::Same => is_boolean(),
            _ => false,
        })
    }

    /// Stops at the call that brings them to `enough`.
    pub(super) fn successors(
        &self,
        term: &Term,
        enough: usize,
        effort: &mut Effort,
    ) -> Result<Successors, Spent> {
        effort.spend(term.size())?;
        let mut all = Successors::default();
        let mut outcome = Ok(());
        term.visit_calls(|position, call| {
            if outcome.is_err() || all.terms.len() >= enough {
                return false;
            }
            outcome = self.contracta(call, effort).and_then(|own| {
                all.is_partial |= own.is_partial;
                for contractum in own.terms {
                    effort.spend(STEP_EFFORT + position.depth())?;
                    all.terms.push(term.replace(position, contractum));
                }
                Ok(())
            });
            true
        });
        outcome.map(|()| all)
    }

    /// The successors by a step at the root.
    fn contracta(&self, call: &Term, effort: &mut Effort) -> Result<Successors, Spent> {
        let mut found = Successors::default();
        if let Some(result) = computed(call) {
            found.terms.push(result);
            return Ok(found);
        }
        for rule in self.candidates(call, effort)? {
            effort.spend(rule.lhs.size())?;
            match matching(&rule.lhs, call) {
                Some(matcher) if rule.extra.is_empty() => {
                    effort.spend(rule.rhs.size())?;
                    found.terms.push(matcher.apply(&rule.rhs));
                }
                Some(_) => found.is_partial = true,
                None => {}
            }
        }
        found.is_partial |= self.equality == Equality::Accelerated
            && call.builtin() == Some(Builtin::Equal)
            && matches!(call.args(), [left, right] if left.is_var() && left == right);
        Ok(found)
    }

    fn candidates(&self, call: &Term, effort: &mut Effort) -> Result<Vec<&Rc<Rule>>, Spent> {
        let own = call.symbol().map_or(&[][..], |f| self.program.rules_of(f));
        if own.len() <= FEW_RULES {
            return Ok(own.iter().collect());
        }
        effort.spend(call.size())?;
        let numbers = self.index.may_generalize(call).into_iter();
        Ok(numbers.map(|number| &self.rules()[number]).collect())
    }
}

fn rules_of(builtin: Builtin, program: &Program, equality: Equality) -> Vec<Rc<Rule>> {
    let rules = BuiltinRules::default();
    let [no, yes] = [false, true].map(Symbol::boolean);
    // The pair stands for the constructors that only a goal has.
    let forms = [yes, no, Symbol::tuple(2)];
    match builtin {
        Builtin::Equal if equality == Equality::Syntactic => vec![rules.refl],
        Builtin::Equal => {
            let mut constructors = program.constructors().clone();
            constructors.extend(forms);
            let rule_for = |constructor| rules.eq(program, constructor);
            constructors.into_iter().map(rule_for).collect()
        }
        Builtin::Same => {
            let alike = forms.map(|form| BuiltinRules::same(form, form));
            let unlike = BuiltinRules::same(yes, no);
            alike.into_iter().chain([unlike]).collect()
        }
        // It gives a part of its call, so every path order fits it.
        Builtin::EnsureNotFree => Vec::new(),
        _ => {
            let listed = rules.of(builtin, Conjuncts::LeftFirst);
            listed.unwrap_or_default().to_vec()
        }
    }
}

/// The step of a built-in whose rules are not all listed.
fn computed(call: &Term) -> Option<Term> {
    let root = |index: usize| call.args()[index].symbol().filter(|f| f.is_constructor());
    match call.builtin()? {
        Builtin::Arithmetic(operation) => {
            let (left, right) = (root(0)?.as_integer()?, root(1)?.as_integer()?);
            Some(match operation.compute(left, right).ok()? {
                Computed::Number(number) => Term::constant(Symbol::integer(number)),
                Computed::Truth(truth) => Term::boolean(truth),
            })
        }
        Builtin::Same => {
            let rule = BuiltinRules::same(root(0)?, root(1)?);
            Some(matching(&rule.lhs, call)?.apply(&rule.rhs))
        }
        Builtin::EnsureNotFree => root(0).map(|_| call.args()[0].clone()),
        _ => None,
    }
}
