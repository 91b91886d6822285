//! Names for the unknowns of one message.

use rustc_hash::FxHashMap;

use super::error::Cause;
use super::ty::{Type, letter};
use super::unifier::{TypeId, Unifier, View};
use crate::term::Var;

pub struct Naming {
    /// Those of a signature keep their names.
    taken: Vec<Var>,
    letters: usize,
    unknowns: FxHashMap<TypeId, Var>,
}

impl Naming {
    pub fn new(unifier: &Unifier<Cause>, types: [TypeId; 2]) -> Self {
        let mut taken = Vec::new();
        for id in types {
            unifier.export(id, &mut |view| {
                if let View::Rigid(_, name) = view {
                    taken.push(name);
                }
                Type::variable(id.var())
            });
        }
        Self {
            taken,
            letters: 0,
            unknowns: FxHashMap::default(),
        }
    }

    pub fn unknown(&mut self, id: TypeId) -> Var {
        *self.unknowns.entry(id).or_insert_with(|| {
            loop {
                let var = letter(self.letters);
                self.letters += 1;
                if !self.taken.contains(&var) {
                    break var;
                }
            }
        })
    }
}
