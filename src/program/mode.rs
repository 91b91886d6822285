//! Which operations residuation may narrow (Hanus, 1997).

use rustc_hash::{FxHashMap, FxHashSet};

use super::Program;
use crate::term::{Builtin, Kind, Symbol, Term};

/// What residuation does when a branch meets a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Rigid,
    Flexible,
}

/// The rigid operations of a program.
#[derive(Clone, Debug, Default)]
pub struct Modes(FxHashSet<Symbol>);

/// The root of a right-hand side, under its guards.
fn result_symbol(mut rhs: &Term) -> Option<Symbol> {
    while rhs.symbol()?.builtin() == Some(Builtin::Guard) {
        rhs = &rhs.args()[1];
    }
    rhs.symbol()
}

impl Modes {
    pub fn of(program: &Program) -> Self {
        // The predicates are the largest set that is closed, so it is the others that are found.
        let mut callers: FxHashMap<Symbol, Vec<Symbol>> = FxHashMap::default();
        let mut pending = Vec::new();
        for rule in program.rules() {
            match result_symbol(&rule.rhs) {
                Some(symbol) if symbol.kind() == Kind::Operation => {
                    callers.entry(symbol).or_default().push(rule.operation())
                }
                Some(symbol)
                    if symbol.builtin().is_some()
                        || [true, false].map(Symbol::boolean).contains(&symbol) => {}
                _ => pending.push(rule.operation()),
            }
        }
        let mut rigid = FxHashSet::from_iter([Builtin::Both.symbol()]);
        while let Some(function) = pending.pop() {
            if rigid.insert(function) {
                pending.extend(callers.remove(&function).into_iter().flatten());
            }
        }
        for (&operation, &mode) in &program.declared_modes {
            _ = if mode == Mode::Rigid {
                rigid.insert(operation)
            } else {
                rigid.remove(&operation)
            };
        }
        Self(rigid)
    }

    pub fn get(&self, operation: Symbol) -> Mode {
        if self.0.contains(&operation) {
            Mode::Rigid
        } else {
            Mode::Flexible
        }
    }
}
