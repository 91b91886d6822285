//! The warning for `==` where `false` is expected of it: an equation is true, or has no value.

use rustc_hash::{FxHashMap, FxHashSet};

use super::places::Places;
use super::theory::Theory;
use crate::format::Format;
use crate::limits::{deeper, poll};
use crate::program::Program;
use crate::settings::Numerals;
use crate::source::{Diagnostic, Diagnostics, Place};
use crate::spelling::clipped;
use crate::term::{Builtin, Symbol, Term, TermId};

/// Curry's spelling of `==`. Whoever writes it knows that it is a constraint.
const ON_PURPOSE: &str = "=:=";

/// Each warning reads the text of its term, so a rule or goal gets only so many.
const MOST_WARNINGS: usize = 10;

pub fn in_rules(theory: &Theory, diagnostics: &mut Diagnostics) {
    let mut expectations = Expectations::of(&theory.program);
    let rules = theory.program.rules().iter().zip(&theory.written);
    for (number, (rule, written)) in rules.enumerate() {
        if !rule.is_own() || written.module.format != Format::Flp {
            continue;
        }
        // The alternatives of a rule have one condition.
        let is_guarded = rule.rhs.builtin() == Some(Builtin::Guard);
        let new_part = match rule.rhs.args() {
            [_, body] if is_guarded && written.alternative > 0 => body,
            _ => &rule.rhs,
        };
        let letdowns = expectations.letdowns(new_part);
        if !letdowns.is_empty()
            && let Some(places) = Places::of_rule(theory, number)
        {
            report(theory, &letdowns, &places, diagnostics);
        }
    }
}

pub fn in_goal(
    theory: &Theory,
    goal: &Term,
    places: impl FnOnce() -> Places,
    diagnostics: &mut Diagnostics,
) {
    let letdowns = Expectations::of(&theory.program).letdowns(goal);
    if !letdowns.is_empty() {
        report(theory, &letdowns, &places(), diagnostics);
    }
}

fn report(theory: &Theory, letdowns: &[Letdown], places: &Places, diagnostics: &mut Diagnostics) {
    for letdown in letdowns.iter().take(MOST_WARNINGS) {
        let place = places.find(&letdown.term);
        if let Some(warning) = letdown.warning(place, theory.notation.numerals) {
            diagnostics.push(warning);
        }
    }
}

/// What an operation does with an argument that is `false`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Ignores,
    /// It becomes the result, as in a conjunction.
    PassesOn,
    /// A rule matches it, and gives something else.
    Tests,
}

/// A term that is never `false`, and the operation that waits for it to be.
struct Letdown {
    term: Term,
    tester: Symbol,
}

struct Expectations<'a> {
    program: &'a Program,
    roles: FxHashMap<Symbol, Vec<Role>>,
    only_equations: FxHashMap<Symbol, bool>,
}

impl<'a> Expectations<'a> {
    fn of(program: &'a Program) -> Self {
        Self {
            program,
            roles: FxHashMap::default(),
            only_equations: FxHashMap::default(),
        }
    }

    fn letdowns(&mut self, term: &Term) -> Vec<Letdown> {
        let mut found = Vec::new();
        self.search(term, None, &mut Seen::default(), &mut found);
        found
    }

    /// `tester` is the operation that expects `false` of this term, if one does.
    fn search(
        &mut self,
        term: &Term,
        tester: Option<Symbol>,
        seen: &mut Seen,
        found: &mut Vec<Letdown>,
    ) {
        poll();
        let Some(symbol) = term.symbol() else {
            return;
        };
        // A goal's `let` can share a term exponentially often.
        if term.is_constructor_term() || !seen.insert((term.id(), tester.is_some())) {
            return;
        }
        if let Some(tester) = tester
            && self.is_equation(symbol)
        {
            let term = term.clone();
            found.push(Letdown { term, tester });
        }
        for (index, arg) in term.args().iter().enumerate() {
            let tester = match self.role(term, symbol, index) {
                Role::Ignores => None,
                Role::PassesOn => tester,
                Role::Tests => Some(symbol),
            };
            deeper(|| self.search(arg, tester, seen, found));
        }
    }

    /// Whether it is `==`, or only another name for an equation.
    fn is_equation(&mut self, symbol: Symbol) -> bool {
        let rules = self.program.rules_of(symbol);
        let is_defined_so = || {
            let mut results = rules.iter().map(|rule| rule.rhs.builtin());
            !rules.is_empty() && results.all(|root| root == Some(Builtin::Equal))
        };
        symbol.builtin() == Some(Builtin::Equal)
            || *self
                .only_equations
                .entry(symbol)
                .or_insert_with(is_defined_so)
    }

    fn role(&mut self, call: &Term, symbol: Symbol, index: usize) -> Role {
        match (symbol.builtin(), index) {
            (Some(Builtin::And | Builtin::Both), _) | (Some(Builtin::Guard), 1) => Role::PassesOn,
            (Some(Builtin::Equal | Builtin::Same), _) if is_false(&call.args()[1 - index]) => {
                Role::Tests
            }
            _ => {
                let roles = self.roles.entry(symbol);
                roles.or_insert_with(|| roles_of(self.program, symbol))[index]
            }
        }
    }
}

/// Each term, and whether `false` was expected of it.
type Seen = FxHashSet<(TermId, bool)>;

fn is_false(term: &Term) -> bool {
    term.symbol() == Some(Symbol::boolean(false))
}

fn roles_of(program: &Program, symbol: Symbol) -> Vec<Role> {
    let mut roles = vec![Role::Ignores; symbol.arity()];
    for rule in program.rules_of(symbol) {
        for (role, pattern) in roles.iter_mut().zip(rule.lhs.args()) {
            if *pattern == rule.rhs && (pattern.is_var() || is_false(pattern)) {
                *role = Role::PassesOn.max(*role);
            } else if is_false(pattern) {
                *role = Role::Tests;
            }
        }
    }
    roles
}

impl Letdown {
    /// `place` is that of the term. There is no warning if its spelling says that it is meant.
    fn warning(&self, place: Place, numerals: Numerals) -> Option<Diagnostic> {
        if place.source.slice(place.span).contains(ON_PURPOSE) {
            return None;
        }
        let (differs, from) = match numerals {
            Numerals::Integer => ("/==", ""),
            _ => ("/=", " from `import eq`"),
        };
        let symbol = self.term.symbol()?;
        let [name, tester] = [symbol, self.tester].map(|symbol| clipped(symbol.name().as_str()));
        let (label, help) = if symbol.builtin().is_some() {
            (
                "this is true, or has no value".to_owned(),
                format!(
                    "`===` and `{differs}`{from} are true or false; if no value is meant, write `{ON_PURPOSE}`"
                ),
            )
        } else {
            (
                format!("`{name}` is defined by `==`, which is true or has no value"),
                format!(
                    "define it by `===`{from}; if no value is meant, write `{name}(…) {ON_PURPOSE} true`"
                ),
            )
        };
        let message = format!("`{name}` is never false, but `{tester}` has a case for that");
        Some(Diagnostic::warning(message).at(place, label).help(help))
    }
}
