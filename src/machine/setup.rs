//! From a goal to a state that is ready to run, if the machine can take it.

use super::agenda::Agenda;
use super::branch::Branch;
use super::cell::{Ref, Tag};
use super::code::{Code, Native, Reg, Registers};
use super::compile::{GoalPlan, Operand, TooLarge, compile};
use super::enclosure::Enclosures;
use super::fairness::Credit;
use super::fuel::Fuel;
use super::heap::Heap;
use super::next::Next;
use super::normalize::start_normalizing;
use super::search;
use super::semantics::Semantics;
use super::state::State;
use super::tuning::Tuning;
use crate::limits::{self, MIB, Stop};
use crate::program::{Choosers, Class, Classes, Mode, Program, need_of_types};
use crate::settings::{SearchOrder, Settings, StrategyName};
use crate::term::{Builtin, Term};

/// While it is collected, the heap can be twice its size, and must still stay below `Ref::IMMEDIATE`.
const MOST_CELLS: usize = Ref::IMMEDIATE as usize / 3;
/// The nursery takes no more than this part of the memory limit.
const NURSERY_PART: usize = 8;

/// Why the machine cannot take a goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unsupported {
    Strategy,
    Steps,
    OrNode,
    Builtin,
    Types,
    Sharing,
    TooLarge,
}

pub fn prepare(
    program: &Program,
    goal: &Term,
    settings: &Settings,
    strategy: StrategyName,
    tuning: Tuning,
) -> Result<(State, Next), Unsupported> {
    use StrategyName::{Needed, Residuation, WeaklyNeeded};
    if !matches!(strategy, Needed | WeaklyNeeded | Residuation) {
        return Err(Unsupported::Strategy);
    }
    if settings.depth.is_some() || settings.search == SearchOrder::Bfs {
        return Err(Unsupported::Steps);
    }
    if need_of_types(program, goal, settings).is_any() {
        return Err(Unsupported::Types);
    }
    let has_equations = program.reachable([goal]).contains(&Builtin::Equal.symbol());
    let classes = Classes::reachable_from(program, goal);
    let program = classes.program();
    let choosers = Choosers::of(program);
    let semantics = Semantics::of(program, goal, settings, strategy, &choosers);
    if !semantics.calculus.takes_first_rule()
        && !classes.holds(Class::OverlappingInductivelySequential)
    {
        return Err(Unsupported::OrNode);
    }
    if semantics.is_by_name && semantics.relies_on_updates {
        return Err(Unsupported::Sharing);
    }
    let has_own_conjunction = program.builtin(Builtin::And).builtin().is_none();
    if (has_equations && has_own_conjunction) || (semantics.residuates && changes_a_mode(program)) {
        return Err(Unsupported::Builtin);
    }
    let (mut code, runtime, plan) = compile(program, goal, settings, semantics, &choosers)
        .map_err(|TooLarge| Unsupported::TooLarge)?;

    let allowed_cells = settings.memory.saturating_mul(MIB) / size_of::<Ref>();
    let nursery = tuning.nursery.min(allowed_cells / NURSERY_PART);
    let constants = std::mem::take(&mut code.constants);
    let is_fair = settings.search == SearchOrder::Fair;
    let mut state = State {
        heap: Heap::new(
            &constants,
            nursery,
            code.slack(),
            allowed_cells.min(MOST_CELLS),
        ),
        registers: registers(&code),
        code: Box::new(code),
        runtime,
        semantics,
        branch: Branch::FIRST,
        agenda: Agenda::default(),
        fuel: Fuel::default(),
        credit: if is_fair { Some(Credit::FIRST) } else { None },
        stamp: Ref::immediate(1),
        bindings: Ref::NONE,
        guard_deadline: 0,
        is_disappointed: false,
        barrier: Ref::NONE,

        enclosures: Enclosures::default(),
    };
    search::begin(&mut state);
    let next = build_goal(&mut state, &plan);
    Ok((state, next))
}

/// The machine's code has `&` rigid, and the other built-ins flexible.
fn changes_a_mode(program: &Program) -> bool {
    Builtin::LANGUAGE.into_iter().any(|builtin| {
        let own = if builtin == Builtin::Both {
            Mode::Rigid
        } else {
            Mode::Flexible
        };
        program
            .declared_mode(builtin.symbol())
            .is_some_and(|declared| declared != own)
    })
}

fn registers(code: &Code) -> Box<Registers> {
    let Ok(mut registers) =
        bytemuck::try_zeroed_slice_box(size_of::<Registers>() / size_of::<Ref>())
    else {
        limits::stop(Stop::Refused)
    };
    registers[Reg::CONSTANTS.index()..][..code.pool.len()].copy_from_slice(&code.pool);
    registers.try_into().expect("it has that length")
}

fn build_goal(state: &mut State, plan: &GoalPlan) -> Next {
    let mut built: Vec<Ref> = Vec::new();
    let node_of = |operand: Operand, built: &[Ref]| match operand {
        Operand::Constant(node) => node,
        Operand::Planned(at) => built[at],
    };
    for (header, args) in &plan.nodes {
        let node = state.heap.reserve(state.code.size(*header));
        state.heap.set(node, 0, header.cell());
        if header.tag() != Tag::Constructor {
            state.heap.set(node, 1, state.stamp);
        }
        for (&argument, offset) in args.iter().zip(header.tag().first_argument()..) {
            state.heap.set(node, offset, node_of(argument, &built));
        }
        built.push(node);
    }
    let variables = node_of(plan.variables, &built);
    state.branch.frame = state
        .heap
        .add([Native::Answer.header().cell(), Ref::NONE, variables]);
    start_normalizing(state, node_of(plan.goal, &built))
}
