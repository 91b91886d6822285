//! Inlining, and what it makes possible: a `case` of a known constructor or of another `case`, and fewer `let`s.

use rustc_hash::{FxHashMap, FxHashSet};

use super::definitions::Definitions;
use super::form::{Arm, Form, Uses, binding, bindings, case, results, substitute};
use super::lower::{Definition, LARGEST_RULE};
use super::specialize::{Copies, Known};
use crate::limits::deeper;
use crate::term::{Symbol, Term, Var};

/// So many symbols may be copied to save a call or a node: a few conditionals, with their patterns.
const SMALL: usize = 64;
/// The symbols that may be inlined into one operation. This ends the unfolding of a recursion.
const GROWTH_OF_OPERATION: usize = 2000;
/// The terms that may be visited in a whole program while anything is still inlined or copied. That takes some
/// hundredths of a second, and a program of a hundred lines needs a tenth of it.
const MOST_VISITS: usize = 200_000;

/// Simplifies each operation when it is first asked for, and so after those that it calls.
pub struct Simplifier<'a> {
    definitions: Definitions<'a>,
    copies: Copies,
    /// `None` while it is being simplified.
    done: FxHashMap<Symbol, Option<Definition>>,
    /// Each cycle of calls has one of these, which is not inlined.
    loop_breakers: FxHashSet<Symbol>,
    visits: usize,
    scope: Scope,
}

/// What belongs to the operation that is being simplified.
#[derive(Default)]
struct Scope {
    known: Known,
    growth: usize,
}

/// Whether a copy costs nothing.
fn is_atom(term: &Term) -> bool {
    term.is_var() || (term.is_ground_data() && term.size() <= LARGEST_RULE)
}

fn is_constructed(term: &Term) -> bool {
    term.symbol().is_some_and(Symbol::is_constructor)
}

fn arm_for<'t>(arms: &'t [Arm], value: &Term) -> Option<&'t Arm> {
    arms.iter().find(|[own, _]| own.symbol() == value.symbol())
}

/// Whether the value can stand in the place of its variable, and repeat no work and little code.
fn can_move(value: &Term, uses: Uses) -> bool {
    uses.written <= 1 || (uses.on_a_path == 1 && value.size() <= SMALL)
}

/// A `let`, as far inside as it can go, so that the other paths do not build its value.
fn sink(var: Var, value: &Term, body: &Term) -> Term {
    if can_move(value, Uses::of(var, body)) {
        return substitute(body, var, value);
    }
    match Form::of(body) {
        Form::Case(subject, arms)
            if value.size() <= SMALL && Uses::of(var, subject).written == 0 =>
        {
            let inside =
                |[pattern, body]: &Arm| [pattern.clone(), deeper(|| sink(var, value, body))];
            case(subject.clone(), arms.iter().map(inside).collect())
        }
        _ => binding(var, value.clone(), body.clone()),
    }
}

impl<'a> Simplifier<'a> {
    pub fn new(definitions: Definitions<'a>) -> Self {
        Self {
            definitions,
            copies: Copies::default(),
            done: FxHashMap::default(),
            loop_breakers: FxHashSet::default(),
            visits: 0,
            scope: Scope::default(),
        }
    }

    pub fn simplified(&mut self, operation: Symbol) -> Option<Definition> {
        if let Some(done) = self.done.get(&operation) {
            if done.is_none() {
                self.loop_breakers.insert(operation);
            }
            return done.clone();
        }
        let mut definition = self.definitions.get(operation)?;
        self.done.insert(operation, None);
        let outer = std::mem::take(&mut self.scope);
        definition.body = self.term(&definition.body);
        self.scope = outer;
        self.done.insert(operation, Some(definition.clone()));
        Some(definition)
    }

    fn term(&mut self, term: &Term) -> Term {
        if term.is_var() || term.is_ground_data() {
            return term.clone();
        }
        self.visits += 1;
        deeper(|| match Form::of(term) {
            Form::Let(var, value, body) => self.bind(var, value, body),
            Form::Case(subject, arms) => {
                let subject = self.term(subject);
                self.select(&subject, arms)
            }
            Form::Seq(first, second) => {
                let parts = [self.term(first), self.term(second)];
                if is_constructed(self.scope.known.resolve(&parts[0])) {
                    return parts[1].clone();
                }
                term.with_args(parts)
            }
            Form::Plain => {
                let term = term.map_args(|arg| self.term(arg));
                if is_constructed(&term) {
                    return self.scope.known.reuse(term);
                }
                self.call(&term).unwrap_or(term)
            }
        })
    }

    /// Runs `work`, in which `subject` is known to be `value` if it is a variable.
    fn knowing(
        &mut self,
        subject: &Term,
        value: &Term,
        work: impl FnOnce(&mut Self) -> Term,
    ) -> Term {
        let before = self.scope.known.0.len();
        let fact = subject.as_var().map(|var| (var, value.clone()));
        self.scope.known.0.extend(fact);
        let result = deeper(|| work(self));
        self.scope.known.0.truncate(before);
        result
    }

    fn bind(&mut self, var: Var, value: &Term, body: &Term) -> Term {
        if is_atom(value) || Uses::of(var, body).written <= 1 {
            return self.term(&substitute(body, var, value));
        }
        let value = self.term(value);
        let is_cheap_to_move = self.may_grow() && can_move(&value, Uses::of(var, body));
        if is_atom(&value) || is_cheap_to_move {
            self.scope.growth += value.size();
            return self.term(&substitute(body, var, &value));
        }
        if !is_constructed(&value) {
            return sink(var, &value, &self.term(body));
        }
        self.bind_constructor(var, &value, body)
    }

    /// The arguments get names, so that a `case` of the variable can share them.
    fn bind_constructor(&mut self, var: Var, value: &Term, body: &Term) -> Term {
        let Some(at) = value.args().iter().position(|arg| !is_atom(arg)) else {
            let body = self.knowing(&Term::var(var), value, |this| this.term(body));
            return sink(var, value, &body);
        };
        let name = self.definitions.locals.var();
        let rest = binding(var, value.with_arg(at, Term::var(name)), body.clone());
        let argument = &value.args()[at];
        if is_constructed(argument) {
            return deeper(|| self.bind_constructor(name, argument, &rest));
        }
        sink(name, argument, &self.term(&rest))
    }

    /// Puts a context that evaluates `term` first around each of its results.
    fn around(&mut self, term: &Term, context: &impl Fn(&mut Self, &Term) -> Term) -> Term {
        deeper(|| match Form::of(term) {
            Form::Let(var, value, body) => sink(var, value, &self.around(body, context)),
            Form::Seq(_, second) => term.with_arg(1, self.around(second, context)),
            Form::Case(subject, arms) => {
                self.map_arms(subject, arms, |this, body| this.around(body, context))
            }
            Form::Plain => context(self, term),
        })
    }

    fn map_arms(
        &mut self,
        subject: &Term,
        arms: &[Arm],
        work: impl Fn(&mut Self, &Term) -> Term,
    ) -> Term {
        let mut changed = Vec::new();
        for [pattern, body] in arms {
            let body = self.knowing(subject, pattern, |this| work(this, body));
            changed.push([pattern.clone(), body]);
        }
        case(subject.clone(), changed)
    }

    /// A `case` whose subject is simplified, and whose arms are not.
    fn select(&mut self, subject: &Term, arms: &[Arm]) -> Term {
        let value = self.scope.known.resolve(subject).clone();
        if is_constructed(&value) {
            let Some([pattern, body]) = arm_for(arms, &value) else {
                return Term::failed();
            };
            return self.term(&bindings(pattern.args(), value.args(), body.clone()));
        }
        if !matches!(Form::of(subject), Form::Plain) {
            let whole: usize = arms.iter().map(|[_, body]| body.size()).sum();
            let needed_by = |result: &Term| match is_constructed(result) {
                true => arm_for(arms, result).map_or(0, |[_, body]| body.size()),
                false => whole,
            };
            let needed: usize = results(subject).into_iter().map(needed_by).sum();
            if self.may_copy(needed.saturating_sub(whole)) {
                return self.around(subject, &|this, result| this.select(result, arms));
            }
        }
        self.map_arms(subject, arms, Self::term)
    }

    fn may_grow(&self) -> bool {
        self.scope.growth < GROWTH_OF_OPERATION && self.visits < MOST_VISITS
    }

    /// If so many symbols may be copied, they count as copied.
    fn may_copy(&mut self, size: usize) -> bool {
        let is_allowed = size <= SMALL && self.may_grow();
        if is_allowed {
            self.scope.growth += size;
        }
        is_allowed
    }

    /// Something better than a call, whose arguments are simplified.
    fn call(&mut self, call: &Term) -> Option<Term> {
        if !self.may_grow() {
            return None;
        }
        let operation = call.symbol()?;
        let original = self.definitions.get(operation)?;
        let is_apply = self.definitions.is_apply(&original);
        let unfolded = self.unfold_case(&original, call, is_apply);
        if unfolded.is_some() || is_apply {
            return unfolded;
        }
        if let Some(inlined) = self.inline(call) {
            return Some(inlined);
        }
        let known = &self.scope.known;
        let copy = self
            .copies
            .call(&mut self.definitions, known, &original, call)?;
        Some(self.inline(&copy).unwrap_or(copy))
    }

    fn inline(&mut self, call: &Term) -> Option<Term> {
        let operation = call.symbol()?;
        let Definition { head, body } = self.simplified(operation)?;
        let is_inlined = !self.loop_breakers.contains(&operation) && self.may_copy(body.size());
        is_inlined.then(|| self.instance(head.args(), call.args(), &body))
    }

    /// A copy of `body`, with values for all its free variables.
    fn instance(&mut self, names: &[Term], values: &[Term], body: &Term) -> Term {
        let parts = Term::tuple([body].into_iter().chain(names).cloned());
        let copy = self.definitions.locals.renew(&parts);
        let (body, names) = copy.args().split_first().expect("it has the body");
        self.term(&bindings(names, values, body.clone()))
    }

    /// If an operation starts with a `case` that this call decides, the call is one arm, even of a recursion.
    fn unfold_case(&mut self, callee: &Definition, call: &Term, is_apply: bool) -> Option<Term> {
        let Form::Case(subject, arms) = Form::of(&callee.body) else {
            return None;
        };
        let at = callee.head.args().iter().position(|own| own == subject)?;
        let mut value = call.args()[at].clone();
        if is_apply {
            value = self.scope.known.resolve(&value).clone();
        }
        if !is_constructed(&value) {
            return self.move_into_argument(call, at);
        }
        let [pattern, body] = arm_for(arms, &value)?;
        if value.size() > SMALL || !self.may_copy(body.size()) {
            return None;
        }
        // The arm does not mention the parameter that it has matched.
        let names = [callee.head.args(), pattern.args()].concat();
        let values = [call.args(), value.args()].concat();
        Some(self.instance(&names, &values, body))
    }

    /// `f (if c then [x] else []) y` becomes `if c then f [x] y else f [] y`, where `f` evaluates that argument first.
    fn move_into_argument(&mut self, call: &Term, at: usize) -> Option<Term> {
        let argument = &call.args()[at];
        let results = results(argument);
        let copied = (call.size() - argument.size()) * results.len().saturating_sub(1);
        if !results.into_iter().any(is_constructed) || !self.may_copy(copied) {
            return None;
        }
        Some(self.around(argument, &|this, result| {
            let call = call.with_arg(at, result.clone());
            this.call(&call).unwrap_or(call)
        }))
    }
}
