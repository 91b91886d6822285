//! The working state that all strategies share while they look for the steps of one term.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::instantiation::Range;
use super::rulebook::Rulebook;
use super::{
    Canonical, Deferral, Dismissal, Event, Focus, Hold, Leaf, Outcome, Redex, State, Step, Trace,
    Wait,
};
use crate::limits::deeper;
use crate::program::Rule;
use crate::settings::Select;
use crate::term::{
    Bindings, Builtin, Fresh, Position, RunError, Substitution, Symbol, Term, Var, canonical,
};

/// How much had been bound when a call was reached.
#[derive(Clone, Copy, Default)]
pub struct Anticipated {
    bindings: usize,
    components: usize,
}

/// How much had been bound and named at some moment.
pub struct Checkpoint {
    bound: Anticipated,
    named: usize,
}

/// How the search for the steps of a call ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Walked {
    /// With all its steps, if it has any.
    Done,
    Suspended,
}

/// What two steps have in common if they are the same.
#[derive(PartialEq, Eq, Hash)]
struct StepKey {
    position: Option<Position>,
    /// Its label and sides.
    rule: Option<(Rc<str>, Term, Term)>,
    image: Term,
}

/// A strategy: it finds the steps of a term that has a call.
pub type Find = fn(&mut Finder, &Term);

pub struct Finder<'a> {
    pub book: &'a Rulebook,
    pub find: Find,
    pub state: &'a State,
    /// How deep the term proper stands under its tied values.
    pub top: usize,
    /// The tied values that are being demanded.
    pub recalling: FxHashSet<Var>,
    /// Of the subterm at hand.
    pub position: Position,
    pub bindings: Bindings,
    pub fresh: Fresh<'a>,
    pub steps: Vec<Step>,
    /// The calls that suspended.
    pub waits: Vec<Wait>,
    /// Whether the term counts as a value, for all its calls.
    pub is_value: bool,
    /// What ends the derivation, whatever steps there are.
    stop: Option<Leaf>,
    pub focus: Focus,
    pub trace: Option<&'a mut Trace>,
    /// Each step by its number, once a step may be found twice.
    numbers: Option<FxHashMap<StepKey, usize>>,
    variables: OnceCell<Term>,
}

impl<'a> Finder<'a> {
    pub fn new(
        book: &'a Rulebook,
        find: Find,
        state: &'a State,
        trace: Option<&'a mut Trace>,
    ) -> Self {
        Self {
            book,
            state,
            find,
            top: 0,
            recalling: FxHashSet::default(),
            position: Position::root(),
            bindings: Bindings::default(),
            fresh: Fresh::new(state.generation, &book.written),
            steps: Vec::new(),
            waits: Vec::new(),
            is_value: false,
            stop: None,
            focus: Focus::default(),
            trace,
            numbers: None,
            variables: OnceCell::new(),
        }
    }

    pub fn finish(self) -> (Outcome, Focus) {
        let leaf = if let Some(leaf) = self.stop {
            leaf
        } else if !self.steps.is_empty() {
            return (Outcome::Steps(self.steps), self.focus);
        } else if self.is_value {
            Leaf::Value
        } else if self.waits.is_empty() {
            Leaf::Failure
        } else {
            Leaf::Suspended(self.waits.into())
        };
        (Outcome::Leaf(leaf), Focus::default())
    }

    pub fn select(&self) -> Select {
        self.book.settings.select
    }

    // Moving about in the term.

    /// Runs `work` further down in the term.
    pub fn at<T>(&mut self, below: &Position, work: impl FnOnce(&mut Self) -> T) -> T {
        let depth = self.position.depth();
        self.position.extend(below);
        let result = deeper(|| work(self));
        self.position.truncate(depth);
        result
    }

    /// Runs `work` at a position of the whole term.
    pub fn elsewhere<T>(&mut self, position: Position, work: impl FnOnce(&mut Self) -> T) -> T {
        self.focus.give_up();
        let here = std::mem::replace(&mut self.position, position);
        let result = deeper(|| work(self));
        self.position = here;
        result
    }

    pub fn at_argument<T>(&mut self, index: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        self.at(&Position::argument(index), work)
    }

    /// Says that the term's steps are all at or below the current position.
    pub fn focus_here(&mut self, hold: Hold) {
        self.focus.move_to(&self.position, hold);
    }

    /// Runs `work` on the term if it is a call, and else on its first outermost call.
    pub fn first_outermost<T>(
        &mut self,
        term: &Term,
        work: impl FnOnce(&mut Self, &Term) -> T,
    ) -> T {
        let mut position = Position::root();
        let mut call = term;
        while !call.is_call() {
            let mut open = arguments_with_calls(call.args(), self.select());
            let (index, arg) = open.next().expect("the term has a call");
            position.push(index);
            call = arg;
        }
        if position.depth() > 0 {
            self.note(|here| Event::Outermost(here.join(&position)));
        }
        self.at(&position, |finder| {
            finder.focus_here(Hold::UntilNormal);
            work(finder, call)
        })
    }

    // Binding variables.

    /// Runs `work`, then takes back what it bound and named.
    pub fn tentatively<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.checkpoint();
        let result = work(self);
        self.take_back(mark);
        result
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            bound: self.anticipated(),
            named: self.fresh.len(),
        }
    }

    pub fn take_back(&mut self, mark: Checkpoint) {
        self.bindings.truncate(mark.bound.bindings);
        self.fresh.truncate(mark.named);
        if let Some(trace) = &mut self.trace {
            trace.components.truncate(mark.bound.components);
        }
    }

    /// Binds a variable, as one component of the canonical form of the steps that follow.
    pub fn bind(&mut self, var: Var, pattern: &Term) {
        self.focus.stay();
        self.bindings.bind(var, pattern.clone());
        self.compose(|_| Substitution::single(var, pattern.clone()));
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

    pub fn constructor_at(&self, term: &Term) -> Option<Symbol> {
        let symbol = self.bindings.root(term).symbol()?;
        symbol.is_constructor().then_some(symbol)
    }

    /// The term's variables under a substitution, as one term: this is how two substitutions are compared.
    pub fn image(&self, substitution: &Substitution) -> Term {
        substitution.apply(
            self.variables
                .get_or_init(|| self.state.term.vars_as_tuple()),
        )
    }

    // Rules and steps.

    /// The constructors of a variable's type, under the current bindings.
    pub fn range_of(&self, var: Var) -> Range {
        let Some(before) = &self.state.types else {
            return Range::All;
        };
        let name = before.type_name_of(var).or_else(|| {
            let bound = self.bindings.substitution();
            let term = bound.apply(&self.state.term);
            let now = self.book.instantiation.types_after(before, &bound, &term)?;
            now.type_name_of(var)
        });
        name.map_or(Range::All, Range::Of)
    }

    /// The constructors whose `eq` rules can fit two sides. Only one can, if a side has a constructor.
    pub fn range_of_sides(&self, sides: [&Term; 2]) -> Range {
        if let Some(known) = sides.iter().find_map(|side| self.constructor_at(side)) {
            return Range::Only(known);
        }
        let variable = sides
            .iter()
            .find_map(|side| self.bindings.root(side).as_var());
        match variable {
            Some(var) if self.book.instantiation.need.equations => self.range_of(var),
            _ => Range::All,
        }
    }

    /// The rules to try on a call.
    pub fn rules_for(&mut self, call: &Term) -> Cow<'a, [Rc<Rule>]> {
        let operation = call.symbol().expect("a call has a symbol");
        let range = match (operation.builtin(), call.args()) {
            (Some(Builtin::Equal), [left, right]) => self.range_of_sides([left, right]),
            _ => Range::All,
        };
        let rules = self.book.rules(operation, range);
        if rules.is_empty() {
            self.note(|_| Event::NoRules);
        }
        rules
    }

    /// Records a step at the current position, under the current bindings.
    pub fn found(&mut self, rule: &Rc<Rule>, anticipated: Anticipated) {
        let redex = Redex {
            position: self.position.clone(),
            rule: rule.clone(),
        };
        self.record(Some(redex), anticipated);
    }

    /// Records a step that contracts nothing: it keeps the current bindings.
    pub fn found_bindings(&mut self) {
        self.record(None, Anticipated::default());
    }

    fn record(&mut self, redex: Option<Redex>, anticipated: Anticipated) {
        let on_own_variables =
            |len: usize| self.bindings.composed(len, |var| !self.fresh.is_new(var));
        let step = Step {
            redexes: redex.map_or_else(SmallVec::new, |redex| [redex].into()),
            substitution: on_own_variables(self.bindings.len()),
            anticipated: on_own_variables(anticipated.bindings),
            history: None,
        };
        if let Some(first) = self.earlier_copy(&step) {
            if let (Some(trace), Some(redex)) = (&mut self.trace, step.redexes.first()) {
                trace.note(|| Event::Repeated(self.steps[first].clone(), redex.rule.clone()));
            }
            return;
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

    /// From now on, a step that is found again counts once.
    pub fn expect_repeats(&mut self) {
        self.numbers.get_or_insert_default();
    }

    /// The number of the same step, if it has been found before.
    fn earlier_copy(&mut self, step: &Step) -> Option<usize> {
        self.numbers.as_ref()?;
        let redex = step.redexes.first();
        let key = StepKey {
            position: redex.map(|redex| redex.position.clone()),
            rule: redex
                .map(|Redex { rule, .. }| (rule.label.clone(), rule.lhs.clone(), rule.rhs.clone())),
            image: canonical(&self.image(&step.substitution)),
        };
        let next = self.steps.len();
        let first = *self.numbers.as_mut()?.entry(key).or_insert(next);
        (first < next).then_some(first)
    }

    /// Gives up those steps from the number `from` on for which there is a reason.
    pub fn drop_steps(&mut self, from: usize, reason: impl Fn(usize, &Step) -> Option<Dismissal>) {
        let mut canonical = match &mut self.trace {
            Some(trace) => trace.canonical.split_off(from).into_iter(),
            None => Vec::new().into_iter(),
        };
        if let Some(numbers) = &mut self.numbers {
            numbers.retain(|_, number| *number < from);
        }
        for (step, number) in self.steps.split_off(from).into_iter().zip(from..) {
            let own = canonical.next();
            if let Some(reason) = reason(number, &step) {
                self.note(|_| Event::Dropped(step, reason));
                continue;
            }
            self.steps.push(step);
            if let Some(trace) = &mut self.trace {
                trace.canonical.extend(own);
            }
        }
    }

    /// Records that the call at the current position waits for a variable.
    pub fn wait(&mut self, call: &Term, var: Var) -> Walked {
        self.focus.give_up();
        self.waits.push(Wait {
            position: self.position.clone(),
            call: call.clone(),
            var,
        });
        Walked::Suspended
    }

    pub fn raise(&mut self, error: RunError) {
        self.stop.get_or_insert(Leaf::Error(error));
    }

    pub fn defer(&mut self, deferral: Deferral) {
        self.stop.get_or_insert(Leaf::Deferred(deferral));
    }

    // The trace. Without one, these do nothing but run `work`.

    /// Notes an event, which is built from the current position.
    pub fn note(&mut self, event: impl FnOnce(&Position) -> Event) {
        if let Some(trace) = &mut self.trace {
            trace.note(|| event(&self.position));
        }
    }

    /// Notes that some rules demand a position below the current one.
    pub fn note_demand(&mut self, below: &Position, rules: impl FnOnce() -> Vec<Rc<Rule>>) {
        if let Some(trace) = &mut self.trace {
            // To copy the position at each level of a deep term would be quadratic.
            let depth = self.position.depth();
            self.position.extend(below);
            trace.demand(&self.position, rules());
            self.position.truncate(depth);
        }
    }

    /// Adds a component to the canonical form of the steps that follow.
    pub fn compose(&mut self, component: impl FnOnce(&Bindings) -> Substitution) {
        if let Some(trace) = &mut self.trace {
            trace.components.push(component(&self.bindings));
        }
    }

    /// Runs `work` with its events one level further in.
    pub fn nested<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.indent();
        let result = work(self);
        self.outdent();
        result
    }

    pub fn indent(&mut self) {
        if let Some(trace) = &mut self.trace {
            trace.nesting += 1;
        }
    }

    pub fn outdent(&mut self) {
        if let Some(trace) = &mut self.trace {
            trace.nesting -= 1;
        }
    }

    /// Runs `work` on a call that is announced in the trace.
    pub fn in_call<T>(&mut self, call: &Term, work: impl FnOnce(&mut Self) -> T) -> T {
        if let Some(trace) = &mut self.trace {
            trace.note(|| Event::Call(self.position.clone(), self.bindings.apply(call)));
        }
        self.nested(work)
    }
}

/// The arguments that hold a call, each with its index, in the order in which they are looked at.
pub fn arguments_with_calls(args: &[Term], select: Select) -> impl Iterator<Item = (usize, &Term)> {
    select
        .order(args.iter().enumerate())
        .filter(|(_, arg)| !arg.is_constructor_term())
}
