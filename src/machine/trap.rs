//! What the inner loop leaves to others: variables, mismatches, errors and routines.

use super::cell::{Ref, Tag};
use super::choice::narrow;
use super::code::{Instruction, Key, Native, Pc, Reg, Routine, SiteId};
use super::equality::{Unifier, decompose, guess_constructor, same};
use super::guards::Lookahead;
use super::next::{Interruption, Next};
use super::normalize::Normalizer;
use super::state::State;
use super::{matching, outside, primitive, set_function};
use crate::term::{Arithmetic, Builtin, Control, Literal, RunError};

/// The instruction at `pc` could not be carried out in the inner loop.
#[inline]
pub fn instruction(
    state: &mut State,
    lookahead: &Lookahead,
    unifier: &mut Unifier,
    pc: Pc,
) -> Next {
    match *state.code.instruction(pc) {
        Instruction::Branch {
            reg,
            base,
            site,
            resume,
            ..
        }
        | Instruction::Switch {
            reg,
            base,
            site,
            resume,
            ..
        } => inspect(state, reg, base, site, resume),
        Instruction::Force { reg, resume, .. } => {
            let node = state.get(reg);
            state.save(resume);
            if state.is_variable(node) {
                state.suspend(node)
            } else {
                state.meet_hole(node)
            }
        }
        Instruction::Compute {
            operation,
            args,
            resume,
            ..
        } => state.raise(arithmetic_error(state, operation, args), resume),
        Instruction::Choose { leaf } => lookahead.choose(state, leaf),
        Instruction::Guarded { leaf } => lookahead.guard_evaluated(state, leaf),
        Instruction::Step { resume } => state.set_aside(resume, Interruption::Woken),
        Instruction::Routine { routine, resume } => match routine {
            Routine::Unify => unifier.unify(state, resume),
            Routine::Guess(reg) => guess_constructor(state, reg, pc, resume),
            Routine::Same => same(state, resume),
            Routine::Both => start_conjunction(state),
            Routine::Thaw => thaw(state),
            Routine::Normalize(variables) => {
                let node = state.operand(Reg(0));
                decompose(state, [node, node], state.runtime.normalizing(variables))
            }
            Routine::BindPattern => matching::bind_pattern(state, pc, resume),
            Routine::Match => matching::match_roots(state, resume),
            Routine::Tie => matching::tie(state, pc),
            Routine::Outside => outside::evaluate(state, resume),
            Routine::Search(scope) => set_function::begin(state, scope, resume),
            Routine::OnLiterals(which) => primitive::on_literals(state, which, pc, resume),
            Routine::OnTerms(builtin) => read_arguments(state, builtin, resume),
        },
        _ => unreachable!("the inner loop carries out all others"),
    }
}

fn inspect(state: &mut State, reg: Reg, base: Reg, id: SiteId, resume: Pc) -> Next {
    let node = state.get(reg);
    if state.is_variable(node) {
        state.save(resume);
        return if state.code.site(id).rigid {
            state.suspend(node)
        } else {
            narrow(state, node, id)
        };
    }
    if state.heap.tag(node) == Tag::Hole {
        state.save(resume);
        return state.meet_hole(node);
    }
    let site = state.code.site(id);
    let header = state.heap.header(node);
    // The instruction itself knows the first two constructors, but not their flagged headers.
    let was_tested =
        site.targets.len() <= 2 && header.tag() == Tag::Constructor && !header.is_flagged();

    if !was_tested && let Some(&target) = site.targets.get(&state.key(node)) {
        let arguments = [state.heap.get(node, 1), state.heap.get(node, 2)];
        state.registers[base.index()..][..2].copy_from_slice(&arguments);
        return Next::Run(target);
    }
    match site.otherwise {
        Some(otherwise) => Next::Run(otherwise),
        None => state.fail(),
    }
}

fn arithmetic_error(state: &State, operation: Arithmetic, args: [Reg; 2]) -> RunError {
    match args.map(|reg| state.key(state.get(reg))) {
        [
            Key::Literal(Literal::Integer(left)),
            Key::Literal(Literal::Integer(right)),
        ] => operation
            .compute(left, right)
            .expect_err("the inner loop gives every result"),
        _ => RunError::NotAnInteger,
    }
}

/// No action is performed ahead of the need for it.
fn read_arguments(state: &mut State, builtin: Builtin, resume: Pc) -> Next {
    if builtin != Builtin::Control(Control::Perform) {
        Next::Read(builtin, resume)
    } else if state.branch.guards > 0 {
        state.set_aside(resume, Interruption::Blocked)
    } else if state.enclosures.is_empty() {
        Next::Read(builtin, resume)
    } else {
        Next::Error(RunError::Domain(
            "an action cannot be performed inside a set function",
        ))
    }
}

fn start_conjunction(state: &mut State) -> Next {
    let [left, right] = Routine::OPERANDS.map(|reg| state.get(reg));
    let header = Native::BothLeft.header();
    state.branch.frame = state
        .heap
        .add([header.cell(), state.branch.frame, right, state.bindings]);
    Next::Eval(left)
}

/// The frame is copied, since other branches may thaw it too.
fn thaw(state: &mut State) -> Next {
    let [node, frame] = Routine::OPERANDS.map(|reg| state.get(reg));
    let size = state.code.size(state.heap.header(frame));
    state.branch.frame = state.heap.copy_with(frame, size, 1, state.branch.frame);
    Next::Eval(node)
}

/// A value has reached a native frame.
#[inline]
pub fn frame(state: &mut State, normalizer: &mut Normalizer, native: Native, value: Ref) -> Next {
    match native {
        Native::BothLeft | Native::BothRight if value == state.runtime.truth => {
            let other_side = state.heap.get(state.branch.frame, 2);
            state.pop_frame();
            state.proceed(other_side)
        }
        Native::BothLeft | Native::BothRight if state.is_variable(value) => state.suspend(value),
        Native::BothLeft => state.fail(),
        Native::BothRight => Next::Unwind(Interruption::Suspends, value),
        // Two updates in a row come only of setting a computation aside.
        Native::Update => Next::Eval(value),
        Native::Normalize => {
            state.pop_frame();
            normalizer.normalize(state, value)
        }
        Native::Member => set_function::collect(state),
        Native::Outside => {
            outside::come_back(state);
            Next::Eval(value)
        }
        Native::Trail | Native::Answer | Native::Argument => {
            unreachable!("nothing is evaluated right under those")
        }
    }
}
