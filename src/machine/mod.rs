//! The graph machine: needed narrowing and residuation by lazy graph reduction, with a trail and a collector.
//! It finds the stepper's answers, fast, and shows no steps. `docs/machine.md` has the overview.

mod cell;
mod code;
mod collector;
mod compile;
mod equality;
mod frontier;
mod guards;
mod heap;
#[cfg_attr(
    not(all(feature = "jit", target_arch = "x86_64")),
    path = "jit/absent.rs"
)]
mod jit;
mod normalize;
mod readback;
mod reduce;
mod search;
mod trail;
mod trap;
mod unwind;

use crate::limits::{self, MIB};
use crate::program::{
    Answer, Choosers, Class, Classes, End, Mode, Program, Progress, answer_of, answer_variables,
};
use crate::settings::{Equality, SearchOrder, Select, Settings, Sharing, StrategyName};
use crate::syntax::Printer;
use crate::term::{ArithmeticError, Builtin, Names, Term};
use cell::{Ref, Tag};
use code::{Code, Native, PADDING, Reg, Registers, Runtime};
use collector::Collector;
use compile::{GoalPlan, Operand};
use heap::Heap;
use jit::Jit;
use readback::Reader;
use reduce::{Next, Trap};
use search::{Agenda, Branch, SLICE};

/// What changes the machine's speed and nothing else.
#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The most cells between two collections. A sixteenth, which stays in the cache, is used while little survives.
    pub nursery: usize,
    /// Machine code is written after so many steps for each instruction, when it is about to pay for itself.
    pub warm_up: i64,
}

impl Tuning {
    pub const USUAL: Self = Self {
        nursery: 1 << 21,
        warm_up: 50,
    };
}

/// Why the machine cannot take a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsupported {
    Strategy,
    Steps,
    OrNode,
    Builtin,
    TooLarge,
}

/// What the code is compiled for.
#[derive(Clone, Copy, Debug)]
pub struct Semantics {
    residuates: bool,
    /// Whether anything can wait for a variable.
    is_concurrent: bool,
    /// Whether a call that chooses must do so anew for each copy.
    is_by_name: bool,
    /// A ground goal of a confluent program: rules are tried in order, and none is taken back.
    has_one_value: bool,
}

pub struct Machine {
    code: Box<Code>,
    jit: Option<Box<Jit>>,
    /// The step at which to write machine code.
    jit_due: Option<i64>,
    runtime: Runtime,
    semantics: Semantics,
    is_strict: bool,
    is_rightmost: bool,
    heap: Heap,
    registers: Box<Registers>,
    branch: Branch,
    agenda: Agenda,
    /// Between two calls of `advance` this is never `Run`, so no register is in use.
    next: Next,
    /// What new thunks and variables are stamped with. It grows with each choice point.
    stamp: Ref,
    /// The steps until the next look at the agenda, and all that have been granted so far.
    fuel: i64,
    granted: i64,
    /// The steps taken in other branches than the current one.
    elsewhere: i64,
    bindings: Ref,
    guard_deadline: i64,
    /// By leaf.
    disappointments: Vec<u8>,
    /// The frames set aside, counted anew when a guard's turn ends.
    unwound: i64,
    unchecked_levels: usize,
    walk: Vec<Ref>,
    variables: Term,
    written: Names,
    pub suspended: usize,
    error: Option<ArithmeticError>,
}

fn semantics(
    program: &Program,
    goal: &Term,
    settings: &Settings,
    strategy: StrategyName,
    choosers: &Choosers,
) -> Semantics {
    let calls = || {
        program
            .rules()
            .iter()
            .map(|rule| &rule.rhs)
            .chain([goal])
            .flat_map(Term::calls)
    };
    let has_variables =
        !goal.is_ground() || program.rules().iter().any(|rule| !rule.extra.is_empty());
    let has_primitives = calls().any(|call| {
        call.symbol()
            .and_then(|symbol| symbol.builtin())
            .is_some_and(Builtin::is_primitive)
    });
    let (residuates, has_one_value) = (
        strategy == StrategyName::Residuation,
        program.is_confluent && !has_variables,
    );
    let is_by_name = settings.sharing == Sharing::Off && !has_one_value && choosers.occur_in(goal);
    Semantics {
        residuates,
        is_concurrent: has_variables && (residuates || has_primitives),
        is_by_name,
        has_one_value,
    }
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
        if !matches!(
            strategy,
            StrategyName::Needed | StrategyName::WeaklyNeeded | StrategyName::Residuation
        ) {
            return Err(Unsupported::Strategy);
        }
        if settings.depth.is_some() || settings.search == SearchOrder::Bfs {
            return Err(Unsupported::Steps);
        }
        let (reached, classes) = (
            program.reachable([goal]),
            Classes::reachable_from(program, goal),
        );
        let (program, choosers) = (classes.program(), Choosers::of(classes.program()));
        let semantics = semantics(program, goal, settings, strategy, &choosers);
        if !semantics.has_one_value && !classes.holds(Class::OverlappingInductivelySequential) {
            return Err(Unsupported::OrNode);
        }
        let is_changed = |builtin: Builtin| {
            semantics.residuates
                && program.declared_mode(builtin.symbol())
                    == Some(if builtin == Builtin::Both {
                        Mode::Flexible
                    } else {
                        Mode::Rigid
                    })
        };
        if Builtin::LANGUAGE.into_iter().any(is_changed)
            || reached.contains(&Builtin::Equal.symbol())
                && program.builtin(Builtin::And).builtin().is_none()
        {
            return Err(Unsupported::Builtin);
        }
        let (code, runtime, plan) = compile::compile(program, goal, settings, semantics, &choosers)
            .map_err(|_| Unsupported::TooLarge)?;
        let mut registers: Box<Registers> = bytemuck::zeroed_slice_box((1 << 16) + PADDING)
            .try_into()
            .expect("it has that length");
        registers[usize::from(Reg::CONSTANTS)..][..code.pool.len()].copy_from_slice(&code.pool);
        let is_fair = settings.search == SearchOrder::Fair;
        let mut machine = Self {
            heap: Heap::new(
                &code.constants,
                tuning.nursery.min(settings.memory.saturating_mul(MIB / 32)),
                4 * code.most_cells + 64,
                (settings.memory.saturating_mul(MIB) / size_of::<Ref>())
                    .min(Ref::IMMEDIATE as usize / 3),
            ),
            disappointments: vec![0; code.leaves.len()],
            jit: None,
            jit_due: Some(
                tuning
                    .warm_up
                    .saturating_mul(code.instructions.len() as i64),
            ),
            code: Box::new(Code {
                constants: Vec::new(),
                ..code
            }),
            runtime,
            semantics,
            is_strict: settings.equality == Equality::Strict,
            is_rightmost: settings.select == Select::Rightmost,
            registers,
            branch: Branch {
                frame: Ref::NONE,
                trail: Ref::NONE,
                trailed: 0,
                boundary: Ref::NONE,
                choices: Ref::NONE,
                guards: 0,
                forks: 0,
                is_woken: false,
            },
            agenda: Agenda::new(is_fair),
            next: Next::Exhausted,
            stamp: Ref::immediate(1),
            fuel: 0,
            granted: 0,
            elsewhere: 0,
            bindings: Ref::NONE,
            guard_deadline: 0,
            unwound: 0,
            unchecked_levels: 0,
            walk: Vec::new(),
            variables: answer_variables(goal),
            written: Names::of(goal),
            suspended: 0,
            error: None,
        };
        machine.refuel(if is_fair { 1 } else { SLICE });
        machine.build(&plan);
        Ok(machine)
    }

    fn build(&mut self, plan: &GoalPlan) {
        let mut built: Vec<Ref> = Vec::new();
        let node_of = |operand: &Operand, built: &[Ref]| match *operand {
            Operand::Constant(node) => node,
            Operand::Planned(at) => built[at],
        };
        for (header, args) in &plan.nodes {
            let (node, stamp) = (
                self.heap.reserve(self.code.size(*header)),
                (header.tag() != Tag::Constructor).then_some(self.stamp),
            );
            let cells = [header.cell()]
                .into_iter()
                .chain(stamp)
                .chain(args.iter().map(|arg| node_of(arg, &built)));
            self.heap.cells[node.index()..]
                .iter_mut()
                .zip(cells)
                .for_each(|(place, cell)| *place = cell);
            built.push(node);
        }
        self.branch.frame = self.heap.add([
            Native::Answer.header().cell(),
            Ref::NONE,
            node_of(&plan.roots[1], &built),
        ]);
        self.next = self.start_normalizing(node_of(&plan.roots[0], &built));
    }

    fn collect(&mut self) {
        let is_alone = self.agenda.is_empty() && self.branch.trail == Ref::NONE;
        let mut collector = Collector::new(&mut self.heap, &self.code, is_alone);
        if let Next::Eval(node) = &mut self.next {
            *node = collector.keep(*node);
            self.branch.frame = collector.keep(self.branch.frame);
        }
        self.branch.trail = collector.keep(self.branch.trail);
        self.agenda.keep(&mut collector);
        collector.finish();
        self.heap.count_spare();
    }

    /// How the search ended, if nothing is left of it.
    pub fn end(&self) -> Option<End> {
        let is_over = matches!(self.next, Next::Exhausted)
            || matches!(self.next, Next::Backtrack) && self.agenda.is_empty();
        is_over.then(|| self.ending())
    }

    fn ending(&self) -> End {
        self.error.map_or(End::Exhausted, End::Error)
    }

    /// Runs until the fuel or the nursery is spent, or something is to be told.
    fn run(&mut self, mut next: Next) -> Next {
        loop {
            let start = match next {
                Next::Run(pc) => Ok(pc),
                Next::Eval(node) => Err(node),
                Next::Backtrack if self.fuel > 0 && !self.heap.is_full() => {
                    next = self.backtrack();
                    continue;
                }
                _ => return next,
            };
            next = match self.execute(start) {
                Trap::Fail => self.fail(),
                Trap::Pause(node) => return Next::Eval(node),
                Trap::Instruction(pc) => self.instruction(pc),
                Trap::Frame(native, value) => self.frame(native, value),
            };
        }
    }

    /// Does a short piece of the search. If a limit other than memory stops it, it can go on later.
    pub fn advance(&mut self) -> Progress {
        self.advance_reading(|reader, value| reader.term(value))
    }

    /// The same, with the value in the exact style.
    pub fn advance_printed(&mut self, printer: &Printer) -> Progress<String> {
        self.advance_reading(|reader, value| {
            let mut text = String::new();
            printer.write_graph(reader, value, &mut text);
            text
        })
    }

    fn advance_reading<Value>(
        &mut self,
        read: impl FnOnce(&mut Reader, Ref) -> Value,
    ) -> Progress<Value> {
        if self.heap.is_full() && matches!(self.next, Next::Eval(_) | Next::Backtrack) {
            self.collect();
            limits::check();
        }
        if self.jit_due.is_some_and(|due| self.steps() >= due) {
            (self.jit, self.jit_due) = (Jit::compile(self), None);
        }
        let next = match self.next {
            Next::Exhausted => return Progress::Ended(self.ending()),
            Next::Answer(value) => {
                let mut reader = Reader::new(&self.heap, &self.code, &self.written);
                let (value, image) = (
                    read(&mut reader, value),
                    reader.term(self.heap.get(self.branch.frame, 2)),
                );
                let size = reader.visited;
                self.next = Next::Backtrack;
                self.count_answer(size);
                return Progress::Answer(Answer {
                    value,
                    bindings: answer_of(&self.variables, &image),
                    steps: None,
                });
            }
            Next::Eval(node) if self.branch.guards > 0 && self.steps() >= self.guard_deadline => {
                self.end_guard_turn(node)
            }
            next if self.fuel <= 0 => self.schedule(next),
            next => next,
        };
        self.next = self.run(next);
        Progress::Working
    }
}
