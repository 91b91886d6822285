//! Choice points, and the order in which branches are run.
//!
//! The search is depth first. To be fair it also gives turns to the other open branches. Those are paid for by the
//! growth of the longest branch, which is unbounded just when depth-first search would not end, and by a small share
//! of all the steps. So a finite, bushy tree costs almost nothing extra, and no step is ever taken twice.

use std::collections::VecDeque;

use super::cell::Ref;
use super::code::Guess;
use super::collector::Collector;
use super::frontier::{Frontier, Order};
use super::reduce::Next;
use super::unwind::Reason;
use super::{Machine, Semantics};

/// The steps between two looks at the clock.
pub const SLICE: i64 = 8192;
/// A search starts with so many steps of turns, so that a small goal gives its shortest answers first.
const FIRST_CREDIT: i64 = 1500;
const SHARE: i64 = 512;
/// So many choice points on one branch look like a left recursion, which fills memory. Turns then get more.
const TALL: usize = 4096;
const LONGEST_TURN: i64 = 64;
/// With more branches waiting, every other turn goes by choices rather than by steps.
const CROWDED: usize = 256;

/// The state of one derivation.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub frame: Ref,
    pub trail: Ref,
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
    #[inline]
    pub fn count_choice(&mut self, semantics: Semantics) {
        self.choices = Ref::immediate(self.choices.0.wrapping_add(semantics.is_by_name.into()));
    }
}

/// What an open branch does first.
#[derive(Clone, Copy, Debug)]
pub enum Start {
    /// Goes on. If it is in a guard, so many steps of that guard's turn are left, whatever other branches do meanwhile.
    Eval {
        guard_steps: u32,
    },
    /// Binds the variable to a guess of a site, or to a later one.
    Guess {
        site: u32,
        at: u32,
    },
    Rule {
        leaf: u32,
        at: u32,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Open {
    pub branch: Branch,
    node: Ref,
    start: Start,
    /// The steps from the goal to here.
    pub length: i64,
    /// The boundary before the choice, which holds again for its last alternative.
    outer: Ref,
    /// While no branch has been set aside since, all that came after this one is over when it is taken.
    parked: u64,
}

impl Open {
    pub fn keep(&mut self, collector: &mut Collector) {
        for node in [
            &mut self.branch.frame,
            &mut self.branch.trail,
            &mut self.node,
        ] {
            *node = collector.keep(*node);
        }
    }
}

#[derive(Default)]
pub struct Agenda {
    stack: VecDeque<Open>,
    /// How much of the stack is known to point to no young node.
    clean: usize,
    frontier: Frontier,
    /// During turns, how much of the stack is the depth-first search's.
    floor: Option<usize>,
    parked: u64,
    credit: i64,
    longest: i64,
    /// In nodes, among those of the depth-first search.
    largest_answer: usize,
    is_odd_turn: bool,
    is_fair: bool,
}

impl Agenda {
    pub fn new(is_fair: bool) -> Self {
        Self {
            is_fair,
            credit: FIRST_CREDIT,
            floor: is_fair.then_some(0),
            ..Self::default()
        }
    }

    pub fn is_empty(&self) -> bool {
        self.stack.is_empty() && self.frontier.len() == 0
    }

    fn pop(&mut self) -> Option<Open> {
        let open = self.stack.pop_back();
        self.clean = self.clean.min(self.stack.len());
        open
    }

    fn postpone(&mut self, open: Open) {
        self.parked += 1;
        self.frontier.push(open);
    }

    fn first(&mut self, order: Order) -> Option<Open> {
        let waiting = self.frontier.first_rank(order);
        if self
            .stack
            .front()
            .is_some_and(|bottom| waiting.is_none_or(|rank| order.rank(bottom) < rank))
        {
            self.clean = self.clean.saturating_sub(1);
            return self.stack.pop_front();
        }
        self.frontier.pop(order)
    }

    /// Whether the current branch has a turn while many others wait.
    pub fn is_contended(&self) -> bool {
        self.floor.is_some() && self.frontier.len() > CROWDED
    }

    /// The order for the next turn.
    fn alternate(&mut self) -> Order {
        self.is_odd_turn = !self.is_odd_turn;
        if self.is_odd_turn && self.frontier.len() > CROWDED {
            Order::FewestChoices
        } else {
            Order::Shortest
        }
    }

    pub fn keep(&mut self, collector: &mut Collector) {
        let from = if collector.is_full() { 0 } else { self.clean };
        self.stack
            .range_mut(from..)
            .for_each(|open| open.keep(collector));
        self.frontier.keep(collector);
        self.clean = self.stack.len();
    }
}

impl Machine {
    /// The steps taken so far, in all branches.
    pub fn steps(&self) -> i64 {
        self.granted - self.fuel
    }

    pub(super) fn refuel(&mut self, fuel: i64) {
        (self.granted, self.fuel) = (self.steps() + fuel, fuel);
    }

    fn length(&self) -> i64 {
        self.steps() - self.elsewhere
    }

    /// Leaves a choice point. All that exists now is shared with it.
    #[inline(always)]
    pub(super) fn fork(&mut self, node: Ref, start: Start) {
        let outer = std::mem::replace(&mut self.branch.boundary, self.stamp);
        // Whatever a turn leaves open must be kept, so one that branches is cut short.
        if self.agenda.floor.is_some() && self.fuel > 0 {
            self.agenda.credit += self.fuel - self.fuel / 3;
            self.refuel(self.fuel / 3);
        }
        self.branch.forks = self.branch.forks.saturating_add(1);
        // Once the stamps run out, every change is trailed.
        self.stamp = Ref(self.stamp.0.saturating_add(1));
        self.agenda.stack.push_back(Open {
            branch: self.branch,
            node,
            start,
            length: self.length() + 1,
            outer,
            parked: self.agenda.parked,
        });
    }

    /// Binds a variable to each guess of a site in turn, for the frame on top.
    pub(super) fn narrow(&mut self, variable: Ref, site: u32) -> Next {
        if self.branch.guards > 0 {
            return self.unwind(Reason::Blocked, variable);
        }
        if self.code.sites[site as usize].guesses.len() > 1 {
            self.fork(variable, Start::Guess { site, at: 1 });
        }
        self.take_guess(variable, site, 0)
    }

    #[inline(always)]
    fn take_guess(&mut self, variable: Ref, site: u32, at: u32) -> Next {
        let value = match &self.code.sites[site as usize].guesses[at as usize] {
            Guess::Constant(node) => *node,
            Guess::Pattern(header, names) => {
                let node = self.heap.reserve(names.len() + 1);
                self.heap.cells[node.index()] = header.cell();
                for (name, offset) in names.iter().zip(1..) {
                    self.heap.cells[node.index() + offset] =
                        self.heap.add([name.cell(), self.stamp]);
                }
                node
            }
        };
        self.bind(variable, value);
        Next::Eval(value)
    }

    /// Makes an open branch the current one. Also gives the number of changes that had to be made again.
    #[inline]
    fn resume(&mut self, open: Open) -> (Next, usize) {
        let is_direct = open.parked == self.agenda.parked;
        let work = if is_direct {
            self.undo(open.branch.trail);
            0
        } else {
            self.switch(open.branch.trail, open.branch.trailed)
        };
        self.branch = open.branch;
        self.elsewhere = self.steps() - open.length;
        let (later, target) = match open.start {
            Start::Eval { guard_steps } => {
                self.guard_deadline = self.steps() + i64::from(guard_steps);
                (None, None)
            }
            Start::Guess { site, at } => (
                ((at as usize + 1) < self.code.sites[site as usize].guesses.len())
                    .then_some(Start::Guess { site, at: at + 1 }),
                None,
            ),
            Start::Rule { leaf, at } => {
                self.restore();
                (
                    self.survivor(leaf, at + 1)
                        .map(|at| Start::Rule { leaf, at }),
                    Some(self.code.leaves[leaf as usize].rules[at as usize].0),
                )
            }
        };
        match later {
            Some(start) => self.agenda.stack.push_back(Open {
                start,
                length: open.length + 1,
                ..open
            }),
            None if self.agenda.is_empty() => {
                (self.branch.boundary, self.branch.trail, self.branch.trailed) =
                    (Ref::NONE, Ref::NONE, 0)
            }
            None if is_direct => self.branch.boundary = open.outer,
            None => {}
        }
        let next = match (open.start, target) {
            (Start::Guess { site, at }, _) => self.take_guess(open.node, site, at),
            (_, Some(target)) => Next::Run(target),
            _ => Next::Eval(open.node),
        };
        (next, work)
    }

    /// The current branch is over.
    #[inline]
    pub(super) fn backtrack(&mut self) -> Next {
        self.fuel -= 1;
        if self.agenda.floor == Some(self.agenda.stack.len()) {
            return self.next_turn();
        }
        match self
            .agenda
            .pop()
            .or_else(|| self.agenda.first(Order::Shortest))
        {
            Some(open) => self.resume(open).0,
            None => Next::Exhausted,
        }
    }

    /// The current branch is over or set aside, and nothing of the last turn is on the stack.
    fn next_turn(&mut self) -> Next {
        self.agenda.credit += self.fuel.max(0);
        self.agenda.floor = None;
        if self.agenda.credit <= 0 {
            self.refuel(SLICE);
            return self.backtrack();
        }
        // The rest of the stack may descend from the branch that is taken.
        self.agenda.parked += 1;
        let order = self.agenda.alternate();
        let Some(open) = self.agenda.first(order) else {
            return Next::Exhausted;
        };
        self.agenda.floor = Some(self.agenda.stack.len());
        let (next, work) = self.resume(open);
        // A branch that is far away gets a longer turn, or the time would go on getting there.
        let turn = (1 + self.steps() / FIRST_CREDIT).min(LONGEST_TURN)
            + 2 * work.saturating_sub(32) as i64;
        self.agenda.credit -= turn + 1 + work as i64 / 4;
        self.refuel(turn);
        next
    }

    /// Down an endless branch, answers grow, and take longer to print than to find. That too pays for turns.
    pub(super) fn count_answer(&mut self, size: usize) {
        let agenda = &mut self.agenda;
        if agenda.is_fair && agenda.floor.is_none() && size > agenda.largest_answer {
            agenda.largest_answer = size;
            agenda.credit += 4 * size.min(TALL) as i64;
            self.refuel(0);
        }
    }

    /// The fuel is spent: decides who runs next.
    pub(super) fn schedule(&mut self, next: Next) -> Next {
        let guard_steps = (self.guard_deadline - self.steps()).clamp(0, u32::MAX.into()) as u32;
        let (length, agenda) = (self.length(), &mut self.agenda);
        let growth = (length - agenda.longest).max(0);
        agenda.longest += growth;
        if agenda.floor.is_none() && agenda.is_fair && !agenda.is_empty() {
            agenda.credit += growth * if agenda.stack.len() > TALL { 8 } else { 1 } + SLICE / SHARE;
        }
        // Leaving a long trail and coming back is work, so that waits until the credit is in proportion.
        let enough = FIRST_CREDIT + length.min(self.branch.trailed as i64) / 3;
        let is_due = agenda.floor.is_some() || agenda.is_fair && agenda.credit >= enough;
        if agenda.is_empty() && agenda.credit > 0 && agenda.floor.is_some() {
            agenda.credit -= 1;
            self.refuel(1);
            return next;
        }
        if agenda.is_empty() || !is_due {
            agenda.floor = None;
            self.refuel(SLICE);
            return next;
        }
        if let Next::Eval(node) = next {
            agenda.stack.push_back(Open {
                branch: self.branch,
                node,
                start: Start::Eval { guard_steps },
                length,
                outer: self.branch.boundary,
                parked: agenda.parked,
            });
        }
        agenda.parked += 1;
        while agenda.floor.is_some_and(|floor| agenda.stack.len() > floor)
            && let Some(open) = agenda.pop()
        {
            agenda.postpone(open);
        }
        self.next_turn()
    }
}
