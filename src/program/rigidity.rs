//! Which operations residuation may narrow (Hanus, 1997): the predicates, unless the program says otherwise.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Mode, Program};
use crate::term::{Builtin, Kind, Symbol, Term};

/// The rigid operations of a program.
#[derive(Clone, Debug, Default)]
pub struct Modes(FxHashSet<Symbol>);

/// The root of a right-hand side, under its guards.
fn result_symbol(mut rhs: &Term) -> Option<Symbol> {
    while rhs.builtin() == Some(Builtin::Guard) {
        rhs = &rhs.args()[1];
    }
    rhs.symbol()
}

fn counts_as_boolean(symbol: Symbol) -> bool {
    symbol.builtin().is_some()
        || symbol == Symbol::boolean(true)
        || symbol == Symbol::boolean(false)
}

/// The operations that are no predicates: a rule of theirs ends in other data, or in a call of another such.
fn functions(program: &Program) -> FxHashSet<Symbol> {
    let mut callers: FxHashMap<Symbol, Vec<Symbol>> = FxHashMap::default();
    let mut pending = Vec::new();
    for rule in program.rules() {
        match result_symbol(&rule.rhs) {
            Some(callee) if callee.kind() == Kind::Operation => {
                callers.entry(callee).or_default().push(rule.operation())
            }
            Some(symbol) if counts_as_boolean(symbol) => {}
            _ => pending.push(rule.operation()),
        }
    }
    let mut found = FxHashSet::default();
    while let Some(function) = pending.pop() {
        if found.insert(function) {
            pending.extend(callers.remove(&function).unwrap_or_default());
        }
    }
    found
}

impl Modes {
    pub fn of(program: &Program) -> Self {
        let mut rigid = functions(program);
        rigid.insert(Builtin::Both.symbol());
        for (operation, mode) in program.declared_modes() {
            match mode {
                Mode::Rigid => rigid.insert(operation),
                Mode::Flexible => rigid.remove(&operation),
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
