//! The outer loop: it runs the inner one, hands each trap to its part, collects, and reads the answers.

use std::slice;

use super::cell::{Ref, Tag};
use super::code::{Reg, Routine};
use super::collector::{Collection, Collector};
use super::equality::Unifier;
use super::guards::Lookahead;
use super::jit::Jit;
use super::next::{Next, Trap};
use super::normalize::Normalizer;
use super::readback::Reader;
use super::reduce::reduce;
use super::setup::{Unsupported, prepare};
use super::state::State;
use super::tuning::Tuning;
use super::unwind::Unwinder;
use super::{graph, matching, outside, primitive, search, set_function, trap};
use crate::limits;
use crate::program::{Answer, End, Program, Progress, answer_of, answer_variables};
use crate::settings::{Settings, StrategyName};
use crate::term::{Builtin, Control, Names, RunError, Term};

pub struct Machine {
    state: State,
    /// Between two calls of `advance` this is never `Run` or `Unwind`, so only a `Read` has registers in use.
    next: Next,
    /// While there is one, the heap is fit for nothing else.
    collection: Option<Collection>,
    jit: Option<Box<Jit>>,
    /// The step at which to write machine code.
    jit_due: Option<i64>,
    lookahead: Lookahead,
    unifier: Unifier,
    normalizer: Normalizer,
    variables: Term,
    written: Names,
    /// How many branches have ended in waiting.
    pub suspended: usize,
}

impl Machine {
    /// The strategy is known to apply.
    pub fn new(
        program: &Program,
        goal: &Term,
        settings: &Settings,
        strategy: StrategyName,
        tuning: Tuning,
    ) -> Result<Self, Unsupported> {
        let (state, next) = prepare(program, goal, settings, strategy, tuning)?;
        let instructions = state.code.instructions.len() as i64;
        Ok(Self {
            next,
            collection: None,
            jit: None,
            jit_due: Some(tuning.warm_up.saturating_mul(instructions)),
            lookahead: Lookahead::new(&state.code),
            unifier: Unifier::default(),
            normalizer: Normalizer::default(),
            variables: answer_variables(goal),
            written: Names::of(goal),
            suspended: 0,
            state,
        })
    }

    /// The steps taken so far, in all branches.
    pub fn steps(&self) -> i64 {
        self.state.fuel.steps()
    }

    #[cfg(test)]
    pub fn has_machine_code(&self) -> bool {
        self.jit.is_some()
    }

    /// How the search ended, if nothing is left of it.
    pub fn end(&self) -> Option<End> {
        match self.next {
            Next::Error(error) => Some(End::Error(error)),
            Next::Exhausted => Some(End::Exhausted),
            Next::Backtrack if self.state.agenda.is_empty() => Some(End::Exhausted),
            _ => None,
        }
    }

    /// Does a short piece of the search. If a limit other than memory stops it, it can go on later.
    pub fn advance(&mut self) -> Progress {
        self.advance_reading(|reader, value| reader.term(value))
    }

    /// The same, where `read` is given the value as a graph and its root.
    pub fn advance_reading<Value>(
        &mut self,
        read: impl FnOnce(&mut Reader, Ref) -> Value,
    ) -> Progress<Value> {
        match self.next {
            Next::Exhausted => Progress::Ended(End::Exhausted),
            Next::Error(error) => Progress::Ended(End::Error(error)),
            Next::Answer(value) => Progress::Answer(self.answer(value, read)),
            Next::Read(builtin, resume) => {
                let mut args = self.arguments_of(builtin);
                let result = match builtin {
                    Builtin::Control(Control::Perform) => return Progress::Request(args.remove(0)),
                    Builtin::Primitive(primitive) => primitive.compute(&args),
                    _ => Err(RunError::raised(&args[0], &args[1])),
                };
                let next = primitive::give(&mut self.state, result, resume);
                self.next = self.run(next);
                Progress::Working
            }
            _ => {
                self.work();
                Progress::Working
            }
        }
    }

    /// Gives the value of the `perform` that has been asked for. With none, that branch fails.
    pub fn reply(&mut self, value: Option<Term>) {
        if let Next::Read(Builtin::Control(Control::Perform), _) = self.next {
            self.next = match value {
                Some(value) => Next::Eval(graph::build(&mut self.state, &value)),
                None => Next::Backtrack,
            };
        }
    }

    /// After an error: the branch that has met it only fails, and the others go on.
    pub fn recover(&mut self) {
        if let Next::Error(_) = self.next {
            set_function::abandon_all(&mut self.state);
            self.next = Next::Backtrack;
        }
    }

    fn arguments_of(&self, builtin: Builtin) -> Vec<Term> {
        let state = &self.state;
        let mut reader = Reader::new(&state.heap, &state.code, &self.written);
        let operands = Routine::OnTerms(builtin).operands();
        operands
            .map(|reg| reader.term(state.operand(reg)))
            .collect()
    }

    fn answer<Value>(
        &mut self,
        root: Ref,
        read: impl FnOnce(&mut Reader, Ref) -> Value,
    ) -> Answer<Value> {
        let state = &mut self.state;
        let mut reader = Reader::new(&state.heap, &state.code, &self.written);
        let value = read(&mut reader, root);
        let image = reader.term(state.heap.get(state.branch.frame, 2));
        let size = reader.visited();
        self.next = Next::Backtrack;
        search::count_answer(state, size);
        Answer {
            value,
            bindings: answer_of(&self.variables, &image),
            steps: None,
        }
    }

    fn work(&mut self) {
        let state = &mut self.state;
        if self.collection.is_none() && state.heap.is_full() {
            let is_alone = state.agenda.is_empty() && state.branch.trail == Ref::NONE;
            self.collection = Some(Collection::new(&mut state.heap, is_alone));
        }
        while let Some(collection) = self.collection {
            self.collection = self.collect(collection);
            limits::check();
        }
        if self.jit_due.is_some_and(|due| self.steps() >= due) {
            self.jit = Jit::compile(&self.state);
            self.jit_due = None;
        }
        let is_guard_overdue =
            self.state.branch.guards > 0 && self.steps() >= self.state.guard_deadline;
        let next = match self.next {
            Next::Eval(node) if is_guard_overdue => self.unwinder().end_guard_turn(node),
            next if self.state.fuel.left > 0 => next,
            next if self.state.enclosures.is_empty() => search::schedule(&mut self.state, next),
            next => set_function::schedule(&mut self.state, next),
        };
        self.next = self.run(next);
    }

    /// Does one slice, and gives what is left.
    fn collect(&mut self, collection: Collection) -> Option<Collection> {
        let state = &mut self.state;
        let mut collector = Collector::new(&mut state.heap, &state.code, collection);
        if collector.wants_roots() {
            if let Next::Eval(node) = &mut self.next {
                collector.keep_roots(&mut [node, &mut state.branch.frame], |root| [&mut **root]);
            }
            collector.keep_roots(slice::from_mut(&mut state.branch.trail), |root| [root]);
            state.agenda.keep(&mut collector);
            state.enclosures.keep(&mut collector);
        }
        collector.proceed()
    }

    fn unwinder(&mut self) -> Unwinder<'_> {
        Unwinder {
            state: &mut self.state,
            lookahead: &mut self.lookahead,
            normalizer: &mut self.normalizer,
            suspended: &mut self.suspended,
        }
    }

    /// Runs until the fuel or the nursery is spent, or something is to be told.
    fn run(&mut self, mut next: Next) -> Next {
        loop {
            let state = &mut self.state;
            let pc = match next {
                Next::Run(pc) => pc,
                Next::Eval(node) => {
                    state.set(Reg::SCRATCH, node);
                    state.runtime.evaluate
                }
                Next::Backtrack if state.fuel.left > 0 && !state.heap.is_full() => {
                    next = search::backtrack(state);
                    continue;
                }
                Next::Unwind(interruption, node) => {
                    next = self.unwinder().unwind(interruption, node);
                    continue;
                }
                _ => match continuation(state, next) {
                    Some(other) => {
                        next = other;
                        continue;
                    }
                    None => return next,
                },
            };
            let trap = match &mut self.jit {
                Some(jit) => jit.run(state, pc),
                None => reduce(state, pc),
            };
            next = match trap {
                Trap::Fail => state.fail(),
                Trap::Pause(node) if state.heap.tag(node) == Tag::Hole => state.meet_hole(node),
                Trap::Pause(node) => return Next::Eval(node),
                Trap::Instruction(pc) => {
                    trap::instruction(state, &self.lookahead, &mut self.unifier, pc)
                }
                Trap::Frame(native, value) => {
                    trap::frame(state, &mut self.normalizer, native, value)
                }
            };
        }
    }
}

/// What comes in place of something that would be told, if the goal has not come to that yet.
#[cold]
fn continuation(state: &mut State, next: Next) -> Option<Next> {
    match next {
        Next::BindOutside(variable, wanted) => Some(outside::bind(state, variable, wanted)),
        Next::Exhausted if !state.enclosures.is_empty() => Some(set_function::finish(state)),
        Next::Error(_) => set_function::stop_if_ahead(state),
        Next::Answer(value) if state.semantics.binds_lazily => {
            matching::complete_answer(state, value)
        }
        _ => None,
    }
}
