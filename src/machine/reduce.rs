//! The inner loop: deterministic graph reduction. Anything else leaves it by a trap.
//!
//! It is one function, so that its state stays in the processor's registers. Its parts that jump are macros.

use super::cell::{Header, Ref, Tag, integer_cells};
use super::code::{INLINE, Instruction, Pc, Reg, Registers};
use super::next::Trap;
use super::state::State;
use super::unchecked::{Unchecked, copy};
use super::update::{self, Store};
use crate::term::Computed;

#[inline(always)]
fn load_two_arguments(heap: &Unchecked, regs: &mut Registers, base: Reg, constructor: Ref) {
    let arguments = [heap.get(constructor, 1), heap.get(constructor, 2)];
    regs[base.index()] = arguments[0];
    regs[base.index() + 1] = arguments[1];
}

/// Goes to `pc`, and on through the branches that find their constructor. Most jumps lead to a branch, and testing
/// for one here is cheaper than the jump of the large `match`.
#[inline(always)]
fn follow_branches(heap: &Unchecked, regs: &mut Registers, mut pc: Pc) -> Pc {
    while let Instruction::Branch {
        reg,
        base,
        headers,
        targets,
        ..
    } = heap.instruction(pc)
    {
        let node = regs[reg.index()];
        let header = heap.header(node);
        if header == headers[0] {
            load_two_arguments(heap, regs, *base, node);
            pc = targets[0];
        } else if header == headers[1] {
            load_two_arguments(heap, regs, *base, node);
            pc = targets[1];
        } else if header.is_indirect() {
            regs[reg.index()] = heap.get(node, 1);
        } else {
            break;
        }
    }
    pc
}

/// Puts a thunk's arguments in the first registers. Loading too many is cheaper than counting.
#[inline(always)]
fn load_parameters(heap: &Unchecked, regs: &mut Registers, thunk: Ref, size: u32) {
    let arity = size as usize - 2;
    [regs[0], regs[1]] = [heap.get(thunk, 2), heap.get(thunk, 3)];
    if arity > 2 {
        [regs[2], regs[3]] = [heap.get(thunk, 4), heap.get(thunk, 5)];
        if arity > 4 {
            copy(regs, &heap.cells[thunk.index() + 2..][..arity]);
        }
    }
}

#[inline(never)]
pub fn reduce(state: &mut State, start: Pc) -> Trap {
    let code = &*state.code;
    let regs = &mut *state.registers;
    let branch = &mut state.branch;
    let limit = state.heap.limit;
    let stamp = state.stamp;
    let mut heap = Unchecked::new(&mut state.heap, code);
    let mut frame = branch.frame;
    let mut fuel = state.fuel.left;
    let mut pc = follow_branches(&heap, regs, start);

    let trap = loop {
        macro_rules! reg {
            ($reg:expr) => {
                regs[$reg.index()]
            };
        }
        macro_rules! jump {
            ($target:expr) => {{
                pc = follow_branches(&heap, regs, $target);
                continue;
            }};
        }
        macro_rules! go_on {
            () => {{
                pc = pc.next();
                continue;
            }};
        }
        macro_rules! assign {
            ($to:expr, $node:expr) => {{
                reg!($to) = $node;
                go_on!()
            }};
        }
        // What a branch does when its register holds no constructor that it knows; this gives a thunk.
        macro_rules! unevaluated {
            ($reg:expr, $node:expr, $header:expr, $resume:expr) => {{
                if $header.is_indirect() {
                    reg!($reg) = heap.get($node, 1);
                    continue;
                }
                let (Tag::Thunk, Instruction::Resume { saved, .. }) =
                    ($header.tag(), heap.instruction(*$resume))
                else {
                    break Trap::Instruction(pc);
                };
                frame = heap.add_with([$resume.frame().cell(), frame], saved, regs);
                $node
            }};
        }
        // A call that cannot be made now becomes a thunk.
        macro_rules! enter {
            ($entry:expr, $thunk:expr) => {{
                fuel -= 1;
                if fuel < 0 || heap.top.0 > limit {
                    fuel += 1;
                    let call = heap.advance(code.shapes[$thunk.index()].size);
                    heap.write(call, [$thunk.cell(), stamp]);
                    let arguments = &regs[..code.arity(*$thunk)];
                    copy(&mut heap.cells[call.index() + 2..], arguments);
                    break Trap::Pause(call);
                }
                jump!(*$entry)
            }};
        }

        // An instruction goes on to another, or gives a node to be evaluated for the frame on top.
        let mut node = match heap.instruction(pc) {
            Instruction::Branch {
                reg,
                headers,
                resume,
                ..
            } => {
                let node = reg!(reg);
                let header = heap.header(node);
                if header.tag() != Tag::Thunk && (headers.contains(&header) || header.is_indirect())
                {
                    jump!(pc);
                }
                unevaluated!(reg, node, header, resume)
            }
            Instruction::Descend {
                regs: [first, second],
                headers,
                offsets,
            } => {
                let mut one = reg!(first);
                let mut other = reg!(second);
                loop {
                    let found = [heap.header(one), heap.header(other)];
                    if found[0] == headers[0] && found[1] == headers[1] {
                        one = heap.get(one, offsets[0].into());
                        other = heap.get(other, offsets[1].into());
                        fuel -= 1;
                    } else if found[0].is_indirect() {
                        one = heap.get(one, 1);
                    } else if found[1].is_indirect() {
                        other = heap.get(other, 1);
                    } else {
                        break;
                    }
                }
                reg!(first) = one;
                reg!(second) = other;
                jump!(pc.next())
            }
            Instruction::Switch {
                reg,
                base,
                first,
                len,
                table,
                resume,
                ..
            } => {
                let node = reg!(reg);
                let header = heap.header(node);
                // The rotation puts any other tag far out of range.
                let offset = header.0.wrapping_sub(first.0).rotate_right(4);
                if offset < *len
                    && let Some(target) = code.tables[(table + offset) as usize]
                {
                    load_two_arguments(&heap, regs, *base, node);
                    jump!(target);
                }
                unevaluated!(reg, node, header, resume)
            }
            Instruction::Force { reg, rigid, resume } => {
                let node = reg!(reg);
                let header = heap.header(node);
                match header.tag() {
                    Tag::Constructor | Tag::Literal => go_on!(),
                    Tag::Variable if !rigid => go_on!(),
                    _ => unevaluated!(reg, node, header, resume),
                }
            }
            Instruction::Field { to, from, offset } => {
                assign!(to, heap.get(reg!(from), *offset as usize))
            }
            Instruction::Fields { from, base, len } => {
                let arguments = &heap.cells[reg!(from).index() + 1..][..*len as usize];
                copy(&mut regs[base.index()..], arguments);
                go_on!()
            }
            Instruction::Make1 { to, header, arg } => {
                assign!(to, heap.add([header.cell(), reg!(arg)]))
            }
            Instruction::Make2 { to, header, args } => {
                assign!(to, heap.add([header.cell(), reg!(args[0]), reg!(args[1])]))
            }
            Instruction::Make { to, header, args } => {
                assign!(to, heap.add_with([header.cell()], args, regs))
            }
            Instruction::Thunk2 {
                to,
                header,
                args,
                size,
            } => {
                let node = heap.advance(*size);
                heap.write(node, [header.cell(), stamp, reg!(args[0]), reg!(args[1])]);
                assign!(to, node)
            }
            Instruction::Thunk { to, header, args } => {
                assign!(to, heap.add_with([header.cell(), stamp], args, regs))
            }
            Instruction::Variable { to, header } => {
                branch.count_choice(&state.semantics);
                assign!(to, heap.add([header.cell(), stamp]))
            }
            Instruction::Constant { to, node } => assign!(to, *node),
            Instruction::Move { to, from } => assign!(to, reg!(from)),
            Instruction::Compute {
                operation,
                to,
                args,
                lazy,
                ..
            } => {
                let left = reg!(args[0]);
                let right = reg!(args[1]);
                let computed = match (heap.integer(left), heap.integer(right)) {
                    (Some(left), Some(right)) => operation.compute(left, right).ok(),
                    _ => None,
                };
                match (computed, lazy) {
                    (Some(Computed::Number(number)), _) => {
                        assign!(to, heap.add(integer_cells(number)))
                    }
                    (Some(Computed::Truth(holds)), _) => assign!(to, state.runtime.boolean(holds)),
                    (None, Some(thunk)) => {
                        assign!(to, heap.add([thunk.cell(), stamp, left, right]))
                    }
                    (None, None) => break Trap::Instruction(pc),
                }
            }
            Instruction::Calculate { formula, to, done } => {
                let literal = |reg: Reg, header| heap.literal(reg!(reg), header);
                let Some(number) = code.formulas[*formula as usize].value(&literal) else {
                    go_on!()
                };
                reg!(to) = heap.add(integer_cells(number));
                pc = *done;
                continue;
            }
            Instruction::Decide { test, targets } => {
                let literal = |reg: Reg, header| heap.literal(reg!(reg), header);
                let Some(holds) = code.tests[*test as usize].holds(&literal) else {
                    go_on!()
                };
                pc = targets[usize::from(holds)];
                continue;
            }
            Instruction::Push {
                frame: header,
                saved,
            } => {
                frame = heap.add_with([header.cell(), frame], saved, regs);
                go_on!()
            }
            Instruction::Call2 { entry, thunk, args } => {
                [regs[0], regs[1]] = [reg!(args[0]), reg!(args[1])];
                enter!(entry, thunk)
            }
            Instruction::Call { entry, thunk, args } => {
                // All are read before any is written, since the arguments overwrite their own sources.
                if args.count() <= INLINE {
                    let [first, second, third, fourth] = args.first;
                    let arguments = [reg!(first), reg!(second), reg!(third), reg!(fourth)];
                    [regs[0], regs[1], regs[2], regs[3]] = arguments;
                } else {
                    heap.store(args, regs);
                    copy(regs, &heap.cells[heap.top.index()..][..args.count()]);
                }
                enter!(entry, thunk)
            }
            Instruction::Jump { target } => {
                pc = *target;
                continue;
            }
            Instruction::Step { .. } if !branch.is_woken => go_on!(),
            Instruction::Eval { reg } => reg!(reg),
            Instruction::Return1 { header, arg } => heap.add([header.cell(), reg!(arg)]),
            Instruction::Return2 { header, args } => {
                heap.add([header.cell(), reg!(args[0]), reg!(args[1])])
            }
            Instruction::Fail => break Trap::Fail,
            _ => break Trap::Instruction(pc),
        };

        let mut header = heap.header(node);
        while header.is_indirect() {
            node = heap.get(node, 1);
            header = heap.header(node);
        }
        if heap.top.0 > limit || header.tag() == Tag::Hole {
            break Trap::Pause(node);
        }
        // A thunk that ends in another one becomes that one, so a chain of them takes one frame.
        if heap.header(frame) == update::FRAME {
            update::finish(&mut heap, branch, frame, node);
            frame = heap.get(frame, 1);
        }
        if header.tag() == Tag::Thunk {
            if fuel <= 0 {
                break Trap::Pause(node);
            }
            fuel -= 1;
            frame = update::begin(&mut heap, branch, frame, node);
            let shape = code.shapes[header.index()];
            load_parameters(&heap, regs, node, shape.size);
            if update::is_shared(&heap, branch, node) {
                if state.semantics.binds_lazily {
                    update::trail(&mut heap, branch, node);
                    heap.set(node, 0, header.under_evaluation().cell());
                }
            } else if !state.semantics.is_by_name {
                // This hole keeps its arguments alive no longer.
                heap.set(node, 0, Header::HOLE.cell());
            }
            jump!(shape.entry);
        }
        match heap.instruction(Pc(heap.header(frame).number())) {
            Instruction::Resume { to, saved, next } => {
                heap.restore(frame, saved, regs);
                reg!(to) = node;
                frame = heap.get(frame, 1);
                jump!(*next);
            }
            Instruction::Native(native) => break Trap::Frame(*native, node),
            _ => unreachable!("a frame returns to one of those"),
        }
    };
    state.heap.top = heap.top.0;
    branch.frame = frame;
    state.fuel.left = fuel;
    trap
}
