//! Refunctionalization (Danvy and Millikin, 2009). A closure that grows at run time survives specialization as a
//! constructor, which no `data` declares. If one operation alone inspects it, it becomes a function again.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use crate::limits::deeper;
use crate::program::{Mode, Modes, Program, Rule, SymbolSet};
use crate::term::{Kind, Symbol, Term, Var};

const APPLICATION: &str = "(application)";

/// Whether it applies its first argument to the others.
pub fn is_application(symbol: Symbol) -> bool {
    symbol.kind() == Kind::Operation && symbol.name().as_str() == APPLICATION
}

pub fn application(function: Term, args: Vec<Term>) -> Term {
    let symbol = Symbol::new(APPLICATION.into(), 1 + args.len(), Kind::Operation);
    Term::app(symbol, [function].into_iter().chain(args))
}

/// The argument at `index`, and the others. A function needs at least one.
fn taken_apart(call: &Term, index: usize) -> (Term, Vec<Term>) {
    let mut others = call.args().to_vec();
    let closure = others.remove(index);
    if others.is_empty() {
        others.push(Term::constant(Symbol::tuple(0)));
    }
    (closure, others)
}

/// The function that takes what a closure holds, and then `others`.
fn completed(closure: &Term, others: Vec<Term>) -> Option<Term> {
    let args = [closure.args(), &others].concat();
    let function = Symbol::new(closure.symbol()?.name(), args.len(), Kind::Operation);
    Some(Term::app(function, args))
}

/// `None` if a closure is inspected by two operations, or inside other data.
pub fn refunctionalized(program: &Program, closures: &SymbolSet) -> Option<Program> {
    let is_closure = |term: &Term| term.symbol().is_some_and(|own| closures.contains(&own));
    let mut consumers: FxHashMap<Symbol, usize> = FxHashMap::default();
    for rules in program.definitions() {
        let operation = rules[0].operation();
        let has_closures = |&at: &usize| rules.iter().all(|own| is_closure(&own.lhs.args()[at]));
        consumers.extend(
            (0..operation.arity())
                .find(has_closures)
                .map(|at| (operation, at)),
        );
    }

    let modes = Modes::of(program);
    let mut inspected: FxHashMap<Symbol, Symbol> = FxHashMap::default();
    let (mut rules, mut new_modes) = (Vec::new(), Vec::new());
    for rule in program.rules() {
        let mut lhs = rule.lhs.clone();
        if let Some(&index) = consumers.get(&rule.operation()) {
            let (closure, others) = taken_apart(&lhs, index);
            if *inspected
                .entry(closure.symbol()?)
                .or_insert(rule.operation())
                != rule.operation()
            {
                return None;
            }
            lhs = completed(&closure, others)?;
        }
        if lhs.symbols().any(|own| closures.contains(&own)) {
            return None;
        }
        new_modes.push((lhs.symbol()?, modes.get(rule.operation())));
        rules.push(Rule::new(&rule.label, lhs, applying(&rule.rhs, &consumers)));
    }

    // No rule matches these, so to apply one fails.
    let built: SymbolSet = rules.iter().flat_map(|own| own.rhs.symbols()).collect();
    let is_unmatched = |own: &&Symbol| built.contains(*own) && !inspected.contains_key(*own);
    for closure in closures.iter().filter(is_unmatched) {
        let function = Symbol::new(closure.name(), closure.arity() + 1, Kind::Operation);
        let args = (1..).take(function.arity()).map(|number| {
            let name = "X".into();
            Term::var(Var { name, number })
        });
        let failed = Term::failed();
        rules.push(Rule::new("closure", Term::app(function, args), failed));
        new_modes.push((function, Mode::Flexible));
    }
    let mut new = program.with_rules(rules.into_iter().map(Rc::new));
    for (operation, mode) in new_modes {
        new.declare_mode(operation, mode);
    }
    Some(new)
}

fn applying(term: &Term, consumers: &FxHashMap<Symbol, usize>) -> Term {
    if term.is_constructor_term() {
        return term.clone();
    }
    let term = term.map_args(|arg| deeper(|| applying(arg, consumers)));
    match term.symbol().and_then(|own| consumers.get(&own)) {
        Some(&index) => {
            let (closure, others) = taken_apart(&term, index);
            application(closure, others)
        }
        None => term,
    }
}
