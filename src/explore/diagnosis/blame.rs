//! The call that makes a term a failure. It is read off the term, so it is the same for every strategy.

use std::rc::Rc;

use super::cause::{Misfit, Reason};
use crate::limits::{deeper, poll};
use crate::program::{Rule, Showing};
use crate::strategy::{Narrower, State, value_of};
use crate::term::{Bindings, Builtin, Control, Fresh, Head, Names, Position, Seen, Term, Var};

/// Overlapping rules may demand one call many times over, so the descent has a bound.
const MOST_CALLS: usize = 20_000;

pub struct Blamed {
    pub position: Position,
    pub call: Term,
    pub reason: Reason,
}

/// The innermost call at fault in a term that has no step and is no value.
pub fn blame(narrower: &Narrower, state: &State) -> Blamed {
    let names = Names::of(&narrower.goal);
    let mut descent = Descent {
        narrower,
        whole: &state.term,
        recalling: Vec::new(),
        fresh: Fresh::new(state.generation, &names),
        bindings: Bindings::default(),
        position: Position::root(),
        calls: 0,
    };
    let found = descent.term(&state.term);
    found.unwrap_or_else(|| passed_over(narrower, &state.term))
}

/// Every call has a rule, so it is the strategy that goes no further.
fn passed_over(narrower: &Narrower, term: &Term) -> Blamed {
    let mut position = Position::root();
    if let Some(target) = &narrower.target {
        let call = Term::app(Builtin::Equal.symbol(), [term.clone(), target.clone()]);
        let reason = Reason::Unequal(term.clone(), target.clone());
        return Blamed {
            position,
            call,
            reason,
        };
    }
    let mut call = term;
    while let Some(index) = call
        .args()
        .iter()
        .position(|arg| !arg.is_constructor_term())
    {
        position.push(index);
        call = &call.args()[index];
    }
    let operation = call.symbol().expect("a failure has a call");
    let passed = |rule: &Rc<Rule>| (rule.clone(), Misfit::Passed);
    let reason = Reason::NoRule(narrower.rules(operation, None).iter().map(passed).collect());
    Blamed {
        position,
        call: call.clone(),
        reason,
    }
}

/// The way down the demanded positions, under what the enclosing calls bind.
struct Descent<'a> {
    narrower: &'a Narrower,
    whole: &'a Term,
    /// The tied values that are being demanded.
    recalling: Vec<Var>,
    fresh: Fresh<'a>,
    bindings: Bindings,
    position: Position,
    calls: usize,
}

impl Descent<'_> {
    fn term(&mut self, term: &Term) -> Option<Blamed> {
        if term.is_constructor_term() || self.calls > MOST_CALLS {
            return None;
        }
        self.calls += 1;
        let Some(operation) = term.called() else {
            return self.arguments(term);
        };
        let no = Term::boolean(false);
        match (operation.builtin(), term.args()) {
            (Some(Builtin::Equal), [left, right]) => match self.difference(left, right) {
                Some((left, right)) => Some(self.here(term, Reason::Unequal(left, right))),
                None => self.arguments(term),
            },
            (Some(Builtin::Guard | Builtin::Both), [first, _]) if *first == no => {
                Some(self.here(term, Reason::Guard(no)))
            }
            (Some(Builtin::Control(control)), _) => self.control(term, control),
            (Some(builtin), _) if builtin.is_primitive() => self.arguments(term),
            _ => self.rules(term, &self.narrower.rules(operation, None)),
        }
    }

    fn control(&mut self, call: &Term, control: Control) -> Option<Blamed> {
        match control {
            Control::Seq | Control::DeepSeq | Control::GroundSeq => self.argument(call, 0),
            Control::Tie => self.argument(call, 2),
            Control::Match => self.lazy_match(call),
            Control::Recall => self.recall(call),
            Control::SetValues => self.set_arguments(call),
            // A failure inside only leaves a value out.
            Control::AllValues => None,
            Control::Outside | Control::Perform | Control::Raise => self.arguments(call),
        }
    }

    fn lazy_match(&mut self, call: &Term) -> Option<Blamed> {
        let [pattern, subject] =
            [0, 1].map(|index| self.bindings.root(&call.args()[index]).clone());
        if pattern.is_call() {
            self.argument(call, 0)
        } else if pattern.is_var() || subject.is_var() || pattern.head() == subject.head() {
            None
        } else if subject.is_call() {
            self.argument(call, 1)
        } else {
            Some(self.here(call, Reason::Mismatch(pattern, subject)))
        }
    }

    /// What is at fault in a tied value is put down to the place that recalls it.
    fn recall(&mut self, call: &Term) -> Option<Blamed> {
        let name = call.args()[0].as_var()?;
        let (_, value) = value_of(self.whole, name).filter(|(_, value)| value.is_call())?;
        if self.recalling.contains(&name) {
            return Some(self.here(call, Reason::Circular));
        }
        self.recalling.push(name);
        let found = deeper(|| self.term(value));
        self.recalling.pop();
        Some(Blamed {
            position: self.position.clone(),
            ..found?
        })
    }

    /// Only an argument can make a set function fail.
    fn set_arguments(&mut self, call: &Term) -> Option<Blamed> {
        let mut found = None;
        call.visit_calls(|position, part| {
            self.calls += 1;
            let is_marked = part.builtin() == Some(Builtin::Control(Control::Outside));
            if is_marked && found.is_none() {
                found = self.below(position, part);
            }
            !is_marked && found.is_none() && self.calls <= MOST_CALLS
        });
        found
    }

    fn argument(&mut self, call: &Term, index: usize) -> Option<Blamed> {
        self.below(&Position::argument(index), &call.args()[index])
    }

    fn here(&self, call: &Term, reason: Reason) -> Blamed {
        Blamed {
            position: self.position.clone(),
            call: self.bindings.apply(call),
            reason,
        }
    }

    fn below(&mut self, position: &Position, part: &Term) -> Option<Blamed> {
        let depth = self.position.depth();
        self.position.extend(position);
        let found = deeper(|| self.term(part));
        self.position.truncate(depth);
        found
    }

    fn arguments(&mut self, term: &Term) -> Option<Blamed> {
        let select = self.narrower.settings.select;
        let mut args = select.order(term.args().iter().enumerate());
        args.find_map(|(index, arg)| self.below(&Position::argument(index), arg))
    }

    /// A call is at fault if all its rules clash with it. Else one that the others demand may be.
    fn rules(&mut self, call: &Term, rules: &[Rc<Rule>]) -> Option<Blamed> {
        let mut misfits = Vec::new();
        for rule in rules {
            let bound = self.bindings.len();
            let mut demanded = Vec::new();
            let found = match self.fit(&rule.lhs, call, &mut Position::root(), &mut demanded) {
                Ok(()) if demanded.is_empty() => {
                    misfits.extend(self.repetition(rule, call).map(|why| (rule.clone(), why)));
                    None
                }
                Ok(()) => demanded.iter().find_map(|(at, part)| self.below(at, part)),
                Err(misfit) => {
                    misfits.push((rule.clone(), misfit));
                    None
                }
            };
            self.bindings.truncate(bound);
            if found.is_some() {
                return found;
            }
        }
        if misfits.len() < rules.len() {
            return None;
        }
        let reason = match rules {
            // This is how Curry's `&` makes sure of a side.
            [only] if only.showing == Showing::Silent && only.rhs == Term::boolean(true) => {
                Reason::Guard(Term::boolean(false))
            }
            _ => Reason::NoRule(misfits),
        };
        Some(self.here(call, reason))
    }

    /// Lays a pattern over a term, binding the term's variables and noting the calls in its way.
    fn fit(
        &mut self,
        pattern: &Term,
        term: &Term,
        position: &mut Position,
        demanded: &mut Vec<(Position, Term)>,
    ) -> Result<(), Misfit> {
        poll();
        let term = self.bindings.root(term).clone();
        match term.head() {
            _ if pattern.is_var() => {}
            Head::Var(var) => self.bindings.bind(var, self.fresh.rename(pattern)),
            head if head == pattern.head() => {
                for (index, (pattern, arg)) in pattern.args().iter().zip(term.args()).enumerate() {
                    position.push(index);
                    deeper(|| self.fit(pattern, arg, position, demanded))?;
                    position.truncate(position.depth() - 1);
                }
            }
            _ if term.is_call() => demanded.push((position.clone(), term)),
            _ => return Err(Misfit::Needs(pattern.clone(), position.clone())),
        }
        Ok(())
    }

    /// The constructors fit, but a rule that is not left-linear asks for more.
    fn repetition(&mut self, rule: &Rule, call: &Term) -> Option<Misfit> {
        let var = *rule.lhs.repeated_vars().first()?;
        let lhs = self.fresh.rename(&rule.lhs);
        (!self.bindings.unify(&lhs, call)).then_some(Misfit::Repeats(var))
    }

    /// The first parts of two sides that no evaluation and no binding makes equal.
    fn difference(&self, left: &Term, right: &Term) -> Option<(Term, Term)> {
        let mut bindings = self.bindings.clone();
        let mut seen = Seen::default();
        let mut pending = vec![(left.clone(), right.clone(), None)];
        while let Some((left, right, whole)) = pending.pop() {
            poll();
            let (left, right) = (bindings.root(&left).clone(), bindings.root(&right).clone());
            let agree = if left.is_call() || right.is_call() {
                true
            } else if left.is_var() || right.is_var() {
                let is_data = left.is_constructor_term() && right.is_constructor_term();
                !is_data || bindings.unify(&left, &right)
            } else {
                left.head() == right.head()
            };
            // Numerals are told whole: it is 1 that clashes with 2, not 0 with 1.
            let whole = whole.filter(|_| !left.is_var() && !right.is_var());
            let whole = whole.unwrap_or_else(|| (left.clone(), right.clone()));
            if !agree {
                let (left, right) = whole;
                return Some((bindings.apply(&left), bindings.apply(&right)));
            }
            if !left.is_call() && left.head() == right.head() && seen.is_new(&left, &right) {
                let whole = (left.args().len() == 1).then_some(whole);
                for (left, right) in left.args().iter().zip(right.args()).rev() {
                    pending.push((left.clone(), right.clone(), whole.clone()));
                }
            }
        }
        None
    }
}
