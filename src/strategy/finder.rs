//! The working state that all strategies share while they look for the steps of one term.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::{
    Canonical, Dismissal, Event, Leaf, Narrower, Outcome, Redex, State, Step, Trace, Verdict, Wait,
};
use crate::limits::deeper;
use crate::program::Rule;
use crate::settings::Numerals;
use crate::term::{
    ArithmeticError, Bindings, Builtin, Fresh, Position, Substitution, Symbol, Term, Var, canonical,
};

/// How much had been bound when a call was reached.
#[derive(Clone, Copy, Default)]
pub struct Anticipated {
    bindings: usize,
    components: usize,
}

/// A redex with its rule's label and sides, and the term's variables under the substitution.
type StepKey = (Option<(Position, Rc<str>, Term, Term)>, Term);

pub struct Finder<'a> {
    pub narrower: &'a Narrower,
    pub state: &'a State,
    /// Of the subterm at hand.
    pub position: Position,
    pub bindings: Bindings,
    pub fresh: Fresh<'a>,
    pub steps: Vec<Step>,
    /// The calls that suspended.
    pub waits: Vec<Wait>,
    /// Whether the term counts as a value, for all its calls.
    pub is_value: bool,
    pub error: Option<ArithmeticError>,
    pub trace: Option<&'a mut Trace>,
    /// Whether a step may be found twice, as it may under an or-node.
    pub may_repeat: bool,
    found: FxHashMap<StepKey, usize>,
    variables: OnceCell<Term>,
}

impl<'a> Finder<'a> {
    pub fn new(narrower: &'a Narrower, state: &'a State, trace: Option<&'a mut Trace>) -> Self {
        Self {
            narrower,
            state,
            position: Position::root(),
            bindings: Bindings::default(),
            fresh: Fresh::new(state.generation, &narrower.written),
            steps: Vec::new(),
            waits: Vec::new(),
            is_value: false,
            error: None,
            trace,
            may_repeat: false,
            found: FxHashMap::default(),
            variables: OnceCell::new(),
        }
    }

    pub fn outcome(self) -> Outcome {
        if let Some(error) = self.error {
            return Outcome::Leaf(Leaf::Error(error));
        }
        match () {
            // A resultant is missing if a lazy step waits, so then none may be taken.
            () if self.narrower.is_partial
                && !self.narrower.strategy.anticipates()
                && !self.waits.is_empty() =>
            {
                Outcome::Leaf(Leaf::Suspended(self.waits.into()))
            }
            () if !self.steps.is_empty() => Outcome::Steps(self.steps),
            () if self.is_value => Outcome::Leaf(Leaf::Value),
            () if self.waits.is_empty() => Outcome::Leaf(Leaf::Failure),
            () => Outcome::Leaf(Leaf::Suspended(self.waits.into())),
        }
    }

    /// Gives up the steps from the index `from` on for which there is a reason.
    pub fn drop_steps(&mut self, from: usize, reason: impl Fn(usize, &Step) -> Option<Dismissal>) {
        let mut canonical = self
            .trace
            .as_mut()
            .map(|trace| trace.canonical.split_off(from).into_iter());
        self.found.retain(|_, index| *index < from);
        for (step, index) in self.steps.split_off(from).into_iter().zip(from..) {
            let own = canonical.as_mut().and_then(Iterator::next);
            match reason(index, &step) {
                Some(reason) => self.note(|_| Event::Dropped(step, reason)),
                None => {
                    self.steps.push(step);
                    self.trace
                        .iter_mut()
                        .for_each(|trace| trace.canonical.extend(own.clone()));
                }
            }
        }
    }

    /// Notes an event, which is built from the current position only if there is a trace.
    pub fn note(&mut self, event: impl FnOnce(&Position) -> Event) {
        if let Some(trace) = &mut self.trace {
            trace.note(|| event(&self.position));
        }
    }

    /// Runs `work` with its events one level further in.
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.trace.iter_mut().for_each(|trace| trace.nesting += 1);
        let result = work(self);
        self.trace.iter_mut().for_each(|trace| trace.nesting -= 1);
        result
    }

    /// Runs `work` further down in the term.
    pub fn at<T>(&mut self, below: &Position, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.position.depth();
        self.position.extend(below);
        let result = deeper(|| work(self));
        self.position.truncate(depth);
        result
    }

    /// Runs `work` on a call that is announced in the trace.
    pub fn in_call<T>(&mut self, call: &Term, work: impl FnOnce(&mut Self) -> T) -> T {
        if let Some(trace) = &mut self.trace {
            trace.note(|| Event::Call(self.position.clone(), self.bindings.apply(call)));
        }
        self.nested(work)
    }

    /// Runs `work`, then takes back what it bound and named.
    pub fn tentatively<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let (before, named) = (self.anticipated(), self.fresh.len());
        let result = work(self);
        self.bindings.truncate(before.bindings);
        self.fresh.truncate(named);
        self.trace
            .iter_mut()
            .for_each(|trace| trace.components.truncate(before.components));
        result
    }

    pub fn anticipated(&self) -> Anticipated {
        Anticipated {
            bindings: self.bindings.len(),
            components: self
                .trace
                .as_ref()
                .map_or(0, |trace| trace.components.len()),
        }
    }

    /// Adds a component to the canonical form of the steps that follow.
    pub fn compose(&mut self, component: impl FnOnce() -> Substitution) {
        if let Some(trace) = &mut self.trace {
            trace.components.push(component());
        }
    }

    /// The rules to try on a call. Of the `eq` rules only one can fit a side that has a constructor.
    pub fn rules_for(&mut self, call: &Term) -> Cow<'a, [Rc<Rule>]> {
        let operation = call.symbol().expect("a call has a symbol");
        let is_equation = operation.builtin() == Some(Builtin::Equal);
        let known = call
            .args()
            .iter()
            .filter(|_| is_equation)
            .find_map(|side| self.constructor_at(side));
        let rules = self.narrower.rules(operation, known);
        if rules.is_empty() {
            self.note(|_| Event::NoRules);
        }
        rules
    }

    pub fn constructor_at(&self, term: &Term) -> Option<Symbol> {
        self.bindings
            .root(term)
            .symbol()
            .filter(|symbol| symbol.is_constructor())
    }

    /// The term's variables under a substitution, as one term: this is how two substitutions are compared.
    pub fn image(&self, substitution: &Substitution) -> Term {
        substitution.apply(
            self.variables
                .get_or_init(|| Term::tuple(self.state.term.vars().into_iter().map(Term::var))),
        )
    }

    /// Records a step at the current position, under the current bindings.
    pub fn found(&mut self, rule: &Rc<Rule>, anticipated: Anticipated) {
        self.record(Some(rule), anticipated);
    }

    /// Records a step that contracts nothing: it keeps the current bindings.
    pub fn found_bindings(&mut self) {
        self.record(None, Anticipated::default());
    }

    fn record(&mut self, rule: Option<&Rc<Rule>>, anticipated: Anticipated) {
        let restricted = |len: usize| self.bindings.composed(len, |var| !self.fresh.is_new(var));
        let redex = |rule: &Rc<Rule>| {
            smallvec![Redex {
                position: self.position.clone(),
                rule: rule.clone()
            }]
        };
        let step = Step {
            redexes: rule.map_or_else(SmallVec::new, redex),
            substitution: restricted(self.bindings.len()),
            anticipated: restricted(anticipated.bindings),
            passed_over: None,
        };
        if self.may_repeat {
            let key = (
                rule.map(|rule| {
                    (
                        self.position.clone(),
                        rule.label.clone(),
                        rule.lhs.clone(),
                        rule.rhs.clone(),
                    )
                }),
                canonical(&self.image(&step.substitution)),
            );
            let first = *self.found.entry(key).or_insert(self.steps.len());
            if let Some(first) = self.steps.get(first) {
                if let Some((trace, rule)) = self.trace.as_mut().zip(rule) {
                    trace.note(|| Event::Repeated(first.clone(), rule.clone()));
                }
                return;
            }
        }
        self.note(|_| Event::Found(step.clone()));
        if let Some(trace) = &mut self.trace {
            trace.canonical.push(Canonical {
                components: trace.components.clone(),
                anticipated: anticipated.components,
            });
        }
        self.steps.push(step);
    }

    pub fn wait(&mut self, call: &Term, var: Var) {
        self.waits.push(Wait {
            position: self.position.clone(),
            call: call.clone(),
            var,
        });
    }

    /// In a local tree, suspends an equation that only unification at run time can solve, and says whether it did.
    pub fn postpones(&mut self, call: &Term) -> bool {
        let builtin = call
            .symbol()
            .and_then(Symbol::builtin)
            .filter(|_| self.narrower.is_partial);
        // With arithmetic, which side of `&` goes first is decided at run time as well.
        if builtin == Some(Builtin::Both) && self.narrower.settings.numerals == Numerals::Integer {
            return call.args()[0]
                .vars()
                .first()
                .map(|&var| self.wait(call, var))
                .is_some();
        }
        if builtin != Some(Builtin::Equal) {
            return false;
        }
        let sides = [0, 1].map(|side| self.bindings.apply(&call.args()[side]));
        let is_open = sides
            .iter()
            .all(|side| side.is_constructor_term() && !side.is_ground());
        sides
            .iter()
            .find_map(Term::as_var)
            .filter(|_| is_open)
            .map(|var| self.wait(call, var))
            .is_some()
    }

    /// Takes the acceleration rule if the call is an equation between constructor terms, and says whether it is.
    pub fn accelerate(&mut self, call: &Term, anticipated: Anticipated) -> bool {
        if !self.narrower.accelerates(call) {
            return false;
        }
        let (rule, [left, right]) = (&self.narrower.builtins.accel, call.args()) else {
            return false;
        };
        self.tentatively(|finder| {
            let before = finder.bindings.len();
            if !finder.bindings.unify(right, left) {
                return finder.note(|_| Event::Tried(rule.clone(), Verdict::NoUnifier));
            }
            if let Some(trace) = &mut finder.trace {
                let all = finder.bindings.composed(finder.bindings.len(), |_| true);
                trace
                    .components
                    .push(all.bindings()[before..].iter().cloned().collect());
            }
            finder.note(|_| Event::Tried(rule.clone(), Verdict::Unifies));
            finder.nested(|finder| finder.found(rule, anticipated));
        });
        true
    }

    /// Runs `work` on the term if it is a call, and else on its first outermost call.
    pub fn first_outermost(&mut self, term: &Term, work: impl FnOnce(&mut Self, &Term)) {
        let (mut call, mut position) = (term, Position::root());
        while !call.is_call() {
            let mut args = self
                .narrower
                .settings
                .select
                .order(call.args().iter().enumerate());
            let (index, arg) = args
                .find(|(_, arg)| !arg.is_constructor_term())
                .expect("the term has a call");
            position.push(index);
            call = arg;
        }
        if position.depth() > 0 {
            self.note(|_| Event::Outermost(position.clone()));
        }
        self.at(&position, |finder| work(finder, call));
    }
}
