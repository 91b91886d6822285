//! The inner loop: deterministic graph reduction. Anything else leaves it by a trap.

use super::Machine;
use super::cell::{Header, Ref, Tag, integer_cells, integer_of};
use super::code::{Code, INLINE, Instruction, Native, Operands, Pc, Reg, Registers};
use crate::term::Computed;

/// What the machine does next.
#[derive(Clone, Copy, Debug)]
pub enum Next {
    Run(Pc),
    /// Evaluates a node for the frame on top.
    Eval(Ref),
    Backtrack,
    /// The goal's value is whole, and the `Answer` frame is on top.
    Answer(Ref),
    Exhausted,
}

pub enum Trap {
    /// It is time to collect or to look up. The node is still to be evaluated.
    Pause(Ref),
    Instruction(Pc),
    Fail,
    /// A value has reached a native frame.
    Frame(Native, Ref),
}

const UPDATE: Header = Native::Update.header();

/// The heap and the code, read without bounds checks in a release build.
///
/// Every reference comes from an allocation or from the collector, each node has the cells that its header says and
/// `PADDING` after them, and the nursery has room past its limit for all that is allocated between two checks. Every
/// jump target comes from the assembler. Debug builds check each access, and the property tests run in those.
struct Unchecked<'a> {
    cells: &'a mut [Ref],
    code: &'a Code,
    instructions: &'a [Instruction],
}

#[allow(
    unsafe_code,
    reason = "see docs/performance.md for what the checks would cost"
)]
impl<'a> Unchecked<'a> {
    #[inline(always)]
    fn get(&self, node: Ref, offset: usize) -> Ref {
        debug_assert!(node.index() + offset < self.cells.len());
        // SAFETY: the cell is in a node or in the padding after it; see the type.
        unsafe { *self.cells.get_unchecked(node.index() + offset) }
    }

    #[inline(always)]
    fn set(&mut self, node: Ref, offset: usize, cell: Ref) {
        debug_assert!(node.index() + offset < self.cells.len());
        // SAFETY: the cell is in a node or in the nursery; see the type.
        unsafe { *self.cells.get_unchecked_mut(node.index() + offset) = cell }
    }

    #[inline(always)]
    fn instruction(&self, pc: Pc) -> &'a Instruction {
        debug_assert!((pc.0 as usize) < self.instructions.len());
        // SAFETY: it is a target, a frame's number, or follows an instruction that never ends a function.
        unsafe { self.instructions.get_unchecked(pc.0 as usize) }
    }

    #[inline(always)]
    fn header(&self, node: Ref) -> Header {
        Header(self.get(node, 0).0)
    }

    #[inline(always)]
    fn write<const N: usize>(&mut self, node: Ref, cells: [Ref; N]) {
        for (offset, cell) in cells.into_iter().enumerate() {
            self.set(node, offset, cell);
        }
    }

    /// Copies registers into a new node, and gives the cell after them.
    #[inline(always)]
    fn store(&mut self, node: Ref, offset: usize, operands: &Operands, regs: &Registers) -> Ref {
        for (at, reg) in operands.first.iter().enumerate() {
            self.set(node, offset + at, regs[usize::from(reg.0)]);
        }
        if usize::from(operands.len) > INLINE {
            store_rest(
                &mut self.cells[node.index() + offset + INLINE..],
                self.code,
                operands,
                regs,
            );
        }
        Ref(node.0 + offset as u32 + u32::from(operands.len))
    }

    #[inline(always)]
    fn restore(&self, frame: Ref, operands: &Operands, regs: &mut Registers) {
        for (at, reg) in operands.first.iter().enumerate() {
            regs[usize::from(reg.0)] = self.get(frame, 2 + at);
        }
        if usize::from(operands.len) > INLINE {
            restore_rest(
                &self.cells[frame.index() + 2 + INLINE..],
                self.code,
                operands,
                regs,
            );
        }
    }
}

// These stay out of the inner loop, which has few machine registers to spare.
#[cold]
#[inline(never)]
fn store_rest(cells: &mut [Ref], code: &Code, operands: &Operands, regs: &Registers) {
    cells
        .iter_mut()
        .zip(code.rest(operands))
        .for_each(|(cell, reg)| *cell = regs[usize::from(reg.0)]);
}

#[cold]
#[inline(never)]
fn restore_rest(cells: &[Ref], code: &Code, operands: &Operands, regs: &mut Registers) {
    cells
        .iter()
        .zip(code.rest(operands))
        .for_each(|(cell, reg)| regs[usize::from(reg.0)] = *cell);
}

#[cold]
#[inline(never)]
fn copy(to: &mut [Ref], from: &[Ref]) {
    to[..from.len()].copy_from_slice(from);
}

#[cold]
#[inline(never)]
fn remember(remembered: &mut Vec<Ref>, node: Ref) {
    remembered.push(node);
}

impl Machine {
    /// Starts at `pc`, or else with the evaluation of `node`.
    #[inline(never)]
    pub(super) fn reduce(&mut self, start: Result<Pc, Ref>) -> Trap {
        let (code, regs, branch) = (&*self.code, &mut *self.registers, &mut self.branch);
        let (limit, old, remembered) = (
            self.heap.limit,
            self.heap.nursery.end,
            &mut self.heap.remembered,
        );
        let mut heap = Unchecked {
            cells: &mut self.heap.cells,
            code,
            instructions: &code.instructions,
        };
        let (mut top, mut frame, mut fuel, stamp) =
            (Ref(self.heap.top), branch.frame, self.fuel, self.stamp);
        let mut pc = start.unwrap_or_else(|node| {
            regs[usize::from(Reg::SCRATCH.0)] = node;
            self.runtime.evaluate
        });

        macro_rules! reg {
            ($reg:expr) => {
                regs[usize::from($reg.0)]
            };
        }
        macro_rules! add {
            ($cells:expr) => {{
                let (node, cells) = (top, $cells);
                heap.write(node, cells);
                top.0 += cells.len() as u32;
                node
            }};
        }
        macro_rules! push {
            ($header:expr, $saved:expr) => {{
                heap.write(top, [$header.cell(), frame]);
                (frame, top) = (top, heap.store(top, 2, $saved, regs));
            }};
        }
        // As `Machine::update`.
        macro_rules! update {
            ($thunk:expr, $value:expr) => {{
                let (thunk, mut header) = ($thunk, Header::INDIRECTION);
                if heap.get(thunk, 1) <= branch.boundary {
                    let before = heap.header(thunk);
                    branch.trail = add!([
                        Native::Trail.header().cell(),
                        branch.trail,
                        thunk,
                        Ref::immediate(before.0),
                        heap.get(thunk, 1)
                    ]);
                    (header, branch.trailed) = (before.conditional(), branch.trailed + 1);
                }
                heap.write(thunk, [header.cell(), $value]);
                if thunk.0 >= old {
                    remember(remembered, thunk);
                }
            }};
        }

        // Most jumps lead to a branch. Testing for one here is cheaper than the jump of the `match` below.
        macro_rules! jump {
            ($target:expr) => {{
                pc = $target;
                while let Instruction::Branch {
                    reg,
                    base,
                    headers,
                    targets,
                    ..
                } = heap.instruction(pc)
                {
                    let node = reg!(reg);
                    let header = heap.header(node);
                    if header == headers[0] {
                        (regs[usize::from(base.0)], regs[usize::from(base.0) + 1], pc) =
                            (heap.get(node, 1), heap.get(node, 2), targets[0]);
                    } else if header == headers[1] {
                        (regs[usize::from(base.0)], regs[usize::from(base.0) + 1], pc) =
                            (heap.get(node, 1), heap.get(node, 2), targets[1]);
                    } else if header.is_indirect() {
                        reg!(reg) = heap.get(node, 1);
                    } else {
                        break;
                    }
                }
            }};
        }
        jump!(pc);

        let trap = 'run: loop {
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
                    push!($resume.frame(), saved);
                    $node
                }};
            }
            macro_rules! enter {
                ($entry:expr, $thunk:expr) => {{
                    fuel -= 1;
                    if fuel < 0 || top.0 > limit {
                        let (call, arity) = (top, code.size(*$thunk) - 2);
                        heap.write(call, [$thunk.cell(), stamp]);
                        copy(&mut heap.cells[call.index() + 2..], &regs[..arity]);
                        (top.0, fuel) = (top.0 + 2 + arity as u32, fuel + 1);
                        break Trap::Pause(call);
                    }
                    jump!(*$entry);
                    continue;
                }};
            }
            macro_rules! assign {
                ($to:expr, $node:expr) => {{
                    reg!($to) = $node;
                    pc = pc.next();
                    continue;
                }};
            }

            let mut node = match heap.instruction(pc) {
                Instruction::Branch {
                    reg,
                    headers,
                    resume,
                    ..
                } => {
                    let node = reg!(reg);
                    let header = heap.header(node);
                    if header.tag() != Tag::Thunk
                        && (headers.contains(&header) || header.is_indirect())
                    {
                        jump!(pc);
                        continue;
                    }
                    unevaluated!(reg, node, header, resume)
                }
                Instruction::Descend {
                    regs: [first, second],
                    headers,
                    offsets,
                } => {
                    let (mut one, mut other) = (reg!(first), reg!(second));
                    loop {
                        let found = [heap.header(one), heap.header(other)];
                        if found[0] == headers[0] && found[1] == headers[1] {
                            (one, other, fuel) = (
                                heap.get(one, offsets[0].into()),
                                heap.get(other, offsets[1].into()),
                                fuel - 1,
                            );
                        } else if found[0].is_indirect() {
                            one = heap.get(one, 1);
                        } else if found[1].is_indirect() {
                            other = heap.get(other, 1);
                        } else {
                            break;
                        }
                    }
                    (reg!(first), reg!(second)) = (one, other);
                    jump!(pc.next());
                    continue;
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
                        (regs[usize::from(base.0)], regs[usize::from(base.0) + 1]) =
                            (heap.get(node, 1), heap.get(node, 2));
                        jump!(target);
                        continue;
                    }
                    unevaluated!(reg, node, header, resume)
                }
                Instruction::Force { reg, rigid, resume } => {
                    let node = reg!(reg);
                    let header = heap.header(node);
                    if matches!(header.tag(), Tag::Constructor | Tag::Integer)
                        || header.tag() == Tag::Variable && !rigid
                    {
                        pc = pc.next();
                        continue;
                    }
                    unevaluated!(reg, node, header, resume)
                }
                Instruction::Fields { from, base, len } => {
                    let node = reg!(from);
                    copy(
                        &mut regs[usize::from(base.0)..],
                        &heap.cells[node.index() + 1..][..usize::from(*len)],
                    );
                    pc = pc.next();
                    continue;
                }
                Instruction::Make1 { to, header, arg } => {
                    assign!(to, add!([header.cell(), reg!(arg)]))
                }
                Instruction::Make2 { to, header, args } => {
                    assign!(to, add!([header.cell(), reg!(args[0]), reg!(args[1])]))
                }
                Instruction::Make { to, header, args } => {
                    let node = top;
                    heap.set(node, 0, header.cell());
                    top = heap.store(node, 1, args, regs);
                    assign!(to, node)
                }
                Instruction::Thunk2 {
                    to,
                    header,
                    args,
                    size,
                } => {
                    let node = top;
                    heap.write(node, [header.cell(), stamp, reg!(args[0]), reg!(args[1])]);
                    top.0 += size;
                    assign!(to, node)
                }
                Instruction::Thunk { to, header, args } => {
                    let node = top;
                    heap.write(node, [header.cell(), stamp]);
                    top = heap.store(node, 2, args, regs);
                    assign!(to, node)
                }
                Instruction::Variable { to, header } => {
                    branch.count_choice(self.semantics);
                    assign!(to, add!([header.cell(), stamp]))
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
                    let [left, right] = [reg!(args[0]), reg!(args[1])];
                    let number = |node: Ref| {
                        (heap.header(node) == Header::INTEGER)
                            .then(|| integer_of(heap.get(node, 1), heap.get(node, 2)))
                    };
                    match (
                        number(left)
                            .zip(number(right))
                            .and_then(|(left, right)| operation.compute(left, right).ok()),
                        lazy,
                    ) {
                        (Some(Computed::Number(number)), _) => {
                            assign!(to, add!(integer_cells(number)))
                        }
                        (Some(Computed::Truth(truth)), _) => {
                            assign!(to, self.runtime.truth[usize::from(truth)])
                        }
                        (None, Some(thunk)) => {
                            assign!(to, add!([thunk.cell(), stamp, left, right]))
                        }
                        (None, None) => break Trap::Instruction(pc),
                    }
                }
                Instruction::Push {
                    frame: header,
                    saved,
                } => {
                    push!(header, saved);
                    pc = pc.next();
                    continue;
                }
                Instruction::Call2 { entry, thunk, args } => {
                    (regs[0], regs[1]) = (reg!(args[0]), reg!(args[1]));
                    enter!(entry, thunk)
                }
                Instruction::Call { entry, thunk, args } => {
                    if usize::from(args.len) <= INLINE {
                        (regs[0], regs[1], regs[2], regs[3]) = (
                            reg!(args.first[0]),
                            reg!(args.first[1]),
                            reg!(args.first[2]),
                            reg!(args.first[3]),
                        );
                    } else {
                        // By way of the free cells, since the arguments overwrite their own sources.
                        heap.store(top, 0, args, regs);
                        copy(regs, &heap.cells[top.index()..][..usize::from(args.len)]);
                    }
                    enter!(entry, thunk)
                }
                Instruction::Jump { target } => {
                    pc = *target;
                    continue;
                }
                Instruction::Step { .. } if !branch.is_woken => {
                    pc = pc.next();
                    continue;
                }
                Instruction::Eval { reg } => reg!(reg),
                Instruction::Return1 { header, arg } => add!([header.cell(), reg!(arg)]),
                Instruction::Return2 { header, args } => {
                    add!([header.cell(), reg!(args[0]), reg!(args[1])])
                }
                Instruction::Fail => break Trap::Fail,
                _ => break Trap::Instruction(pc),
            };

            let mut header = heap.header(node);
            while header.is_indirect() {
                node = heap.get(node, 1);
                header = heap.header(node);
            }
            debug_assert_ne!(header, Header::HOLE, "a graph has no cycle");
            if top.0 > limit {
                break Trap::Pause(node);
            }
            // A thunk that ends in another one becomes that one, so a chain of them takes one frame.
            if heap.header(frame) == UPDATE {
                if heap.get(frame, 3) == branch.choices {
                    update!(heap.get(frame, 2), node);
                }
                frame = heap.get(frame, 1);
            }
            if header.tag() == Tag::Thunk {
                if fuel <= 0 {
                    break Trap::Pause(node);
                }
                (frame, fuel) = (add!([UPDATE.cell(), frame, node, branch.choices]), fuel - 1);
                let shape = code.shapes[header.number() as usize];
                (regs[0], regs[1]) = (heap.get(node, 2), heap.get(node, 3));
                if shape.size > 4 {
                    (regs[2], regs[3]) = (heap.get(node, 4), heap.get(node, 5));
                    if shape.size > 6 {
                        copy(
                            regs,
                            &heap.cells[node.index() + 2..][..shape.size as usize - 2],
                        );
                    }
                }
                if heap.get(node, 1) > branch.boundary && !self.semantics.is_by_name {
                    heap.set(node, 0, Header::HOLE.cell());
                }
                jump!(shape.entry);
                continue 'run;
            }
            match heap.instruction(Pc(heap.header(frame).number())) {
                Instruction::Resume { to, saved, next } => {
                    heap.restore(frame, saved, regs);
                    (reg!(to), frame) = (node, heap.get(frame, 1));
                    jump!(*next);
                }
                Instruction::Native(native) => break Trap::Frame(*native, node),
                _ => unreachable!("a frame returns to one of those"),
            }
        };
        (self.heap.top, branch.frame, self.fuel) = (top.0, frame, fuel);
        trap
    }
}
