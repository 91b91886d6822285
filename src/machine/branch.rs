//! One derivation: while it runs, and while it waits for its turn.

use std::num::NonZeroUsize;

use super::cell::Ref;
use super::code::{LeafId, SiteId};

use super::semantics::Semantics;

#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub frame: Ref,
    pub trail: Ref,
    /// The length of the trail.
    pub trailed: usize,
    /// A node with a stamp up to this one may be reached by other branches.
    pub boundary: Ref,
    /// Without sharing, counts choices of rules and new variables: a thunk that made one is not updated.
    pub choices: Ref,
    /// How many guards are being evaluated ahead of their choice, one inside the other.
    pub guards: u32,
    /// The choice points passed since the goal, as far as they can be counted.
    pub forks: u16,
    /// Whether a variable that something waits for has been bound.
    pub is_woken: bool,
}

impl Branch {
    pub const FIRST: Self = Self {
        frame: Ref::NONE,
        trail: Ref::NONE,
        trailed: 0,
        boundary: Ref::NONE,
        choices: Ref::NONE,
        guards: 0,
        forks: 0,
        is_woken: false,
    };

    #[inline]
    pub fn count_choice(&mut self, semantics: &Semantics) {
        if semantics.is_by_name {
            self.choices = Ref::immediate(self.choices.0.wrapping_add(1));
        }
    }

    /// No other branch is left, so nothing will be taken back.
    pub fn forget_trail(&mut self) {
        self.boundary = Ref::NONE;
        self.trail = Ref::NONE;
        self.trailed = 0;
    }
}

/// What an open branch does first. The machine code writes it as three words: the variant's number, and its fields.
#[derive(Clone, Copy, Debug)]
#[repr(u32)]
pub enum Start {
    /// Goes on. If it is in a guard, so many steps of that guard's turn are left, whatever other branches do meanwhile.
    Eval {
        guard_steps: u32,
    },
    /// Binds the variable to a guess of a site, or to a later one.
    Guess {
        site: SiteId,
        at: u32,
    } = Self::GUESS,
    Rule {
        leaf: LeafId,
        at: u32,
    } = Self::RULE,
    /// Nothing: this is the bottom of a set function's search, which keeps all its changes on the trail.
    Barrier,
}

impl Start {
    pub const GUESS: u32 = 1;
    pub const RULE: u32 = 2;
}

#[derive(Clone, Copy, Debug)]
pub struct Open {
    pub branch: Branch,
    pub node: Ref,
    pub start: Start,
    /// The steps from the goal to here.
    pub length: i64,
    /// The boundary before the choice, which holds again for its last alternative.
    pub outer: Ref,
    /// The top of the heap, to which backtracking goes back while the choice point is fresh.
    pub top: u32,
    /// The address of the machine code for `start`, if machine code has left the choice point.
    #[allow(dead_code, reason = "only machine code reads it")]
    pub retry: Option<NonZeroUsize>,
}

impl Open {
    pub fn roots(&mut self) -> [&mut Ref; 3] {
        [
            &mut self.branch.frame,
            &mut self.branch.trail,
            &mut self.node,
        ]
    }
}
