//! From the operations of one function to instructions. Frames save only the registers that are read again.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use crate::limits::poll;
use crate::machine::cell::{Header, Ref, Tag};
use crate::machine::code::{
    Code, Guess, INLINE, Instruction, Key, Leaf, Operands, Pc, Reg, Routine, Site,
};
use crate::term::Arithmetic;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub u32);

#[derive(Clone, Debug)]
pub struct Case {
    pub key: Key,
    pub guess: Guess,
    pub label: Label,
}

/// An instruction before its frames and targets are known. Every jump goes forwards.
#[derive(Clone, Debug)]
pub enum Op {
    Label(Label),
    Branch {
        reg: Reg,
        base: Reg,
        cases: Vec<Case>,
        otherwise: Option<Label>,
        rigid: bool,
    },
    Descend([(Reg, Header, u16); 2]),
    Fields {
        from: Reg,
        base: Reg,
        len: u16,
    },
    Force {
        reg: Reg,
        rigid: bool,
    },
    /// A constructor or a thunk.
    Make {
        to: Reg,
        header: Header,
        args: Vec<Reg>,
    },
    Variable {
        to: Reg,
        header: Header,
    },
    Constant {
        to: Reg,
        node: Ref,
    },
    Move {
        to: Reg,
        from: Reg,
    },
    /// What the code up to the label returns arrives there, in a register.
    Push {
        resume: Label,
        to: Reg,
    },
    Call {
        thunk: Header,
        args: Vec<Reg>,
    },
    Eval(Reg),
    Return {
        header: Header,
        args: Vec<Reg>,
    },
    Compute {
        operation: Arithmetic,
        to: Reg,
        args: [Reg; 2],
        lazy: Option<Header>,
    },
    Jump(Label),
    Fail,
    Choose {
        rules: Vec<(Label, Option<Reg>)>,
        state: Option<Reg>,
    },
    Step,
    Routine(Routine),
}

type Live = BTreeSet<Reg>;

/// For each operation that may push a frame, the registers to save.
fn liveness(ops: &[Op]) -> FxHashMap<usize, Vec<Reg>> {
    let (mut live, mut at_label, mut saved) = (
        Live::new(),
        FxHashMap::<Label, Live>::default(),
        FxHashMap::default(),
    );
    for (index, op) in ops.iter().enumerate().rev() {
        poll();
        let union = |labels: &mut dyn Iterator<Item = Label>| -> Live {
            labels
                .flat_map(|label| &at_label[&label])
                .copied()
                .collect()
        };
        let (mut written, mut read): (Vec<Reg>, Vec<Reg>) = Default::default();
        match op {
            Op::Label(label) => _ = at_label.insert(*label, live.clone()),
            Op::Branch {
                reg,
                base,
                cases,
                otherwise,
                ..
            } => {
                live = union(&mut cases.iter().map(|case| case.label));
                live.retain(|own| !(base.0..base.0 + 2).contains(&own.0));
                live.extend(union(&mut otherwise.iter().copied()));
                read.push(*reg);
            }
            Op::Fields { from, base, len } => {
                (written, read) = ((base.0..base.0 + len).map(Reg).collect(), vec![*from])
            }
            Op::Force { reg, .. } => read.push(*reg),
            Op::Descend(sides) => read.extend(sides.map(|(reg, ..)| reg)),
            Op::Make { to, args, .. } => (written, read) = (vec![*to], args.clone()),
            Op::Compute { to, args, .. } => (written, read) = (vec![*to], args.to_vec()),
            Op::Variable { to, .. } | Op::Constant { to, .. } => written.push(*to),
            Op::Move { to, from } => (written, read) = (vec![*to], vec![*from]),
            Op::Push { resume, to } => {
                read = at_label[resume]
                    .iter()
                    .copied()
                    .filter(|own| own != to)
                    .collect();
                saved.insert(index, read.clone());
            }
            Op::Call { args, .. } | Op::Return { args, .. } => {
                (live, read) = (Live::new(), args.clone())
            }
            Op::Eval(reg) => (live, read) = (Live::new(), vec![*reg]),
            Op::Jump(label) => live = at_label[label].clone(),
            Op::Fail => live.clear(),
            Op::Choose { rules, state } => {
                live = union(&mut rules.iter().map(|(label, _)| *label));
                read.extend(rules.iter().filter_map(|(_, guard)| *guard).chain(*state));
            }
            Op::Step => {}
            Op::Routine(routine) => {
                live.retain(|_| matches!(routine, Routine::Guess(_)));
                read = vec![Reg(0), Reg(1)];
            }
        }
        written.iter().for_each(|reg| _ = live.remove(reg));
        live.extend(read.into_iter().filter(|reg| reg.0 < Reg::CONSTANTS));
        match op {
            Op::Branch { reg, .. } | Op::Force { reg, .. } => {
                _ = saved.insert(
                    index,
                    live.iter().copied().filter(|own| own != reg).collect(),
                )
            }
            Op::Choose { .. } | Op::Step | Op::Routine(_) | Op::Compute { lazy: None, .. } => {
                _ = saved.insert(index, live.iter().copied().collect())
            }
            _ => {}
        }
    }
    saved
}

struct Assembler<'a> {
    code: &'a mut Code,
    labels: FxHashMap<Label, Pc>,
    /// What goes after the function's own instructions, and where that starts.
    stubs: Vec<(Instruction, u32)>,
    end: u32,
    cells: usize,
}

impl Assembler<'_> {
    fn operands(&mut self, regs: &[Reg]) -> Operands {
        let (first, rest) = (
            std::array::from_fn(|at| regs.get(at).copied().unwrap_or(Reg::SCRATCH)),
            self.code.operands.len() as u32,
        );
        self.code.operands.extend(regs.iter().skip(INLINE));
        self.cells += regs.len() + 2;
        Operands {
            first,
            len: regs.len() as u16,
            rest,
        }
    }

    fn stub(&mut self, instruction: Instruction, frame_size: usize) -> Pc {
        self.stubs.push((instruction, frame_size as u32));
        Pc(self.end + self.stubs.len() as u32 - 1)
    }

    fn resume(&mut self, to: Reg, regs: &[Reg], next: Pc) -> Pc {
        let saved = self.operands(regs);
        self.stub(Instruction::Resume { to, saved, next }, regs.len() + 2)
    }

    fn branch(
        &mut self,
        reg: Reg,
        base: Reg,
        cases: &[Case],
        site: Site,
        resume: Pc,
    ) -> Instruction {
        let header = |case: &Case| {
            if let Key::Constructor(header) = case.key {
                Some((header, self.labels[&case.label]))
            } else {
                None
            }
        };
        let known: Vec<(Header, Pc)> = cases.iter().filter_map(header).collect();
        self.code.sites.push(site);
        let site = self.code.sites.len() as u32 - 1;
        let numbers = || known.iter().map(|(header, _)| header.number());
        let (low, high) = (numbers().min().unwrap_or(0), numbers().max().unwrap_or(0));
        if known.len() <= 2 || (high - low) as usize > 64 + 4 * known.len() {
            let pair = [0, 1].map(|at| known.get(at).copied().unwrap_or((Header::ABSENT, resume)));
            return Instruction::Branch {
                reg,
                base,
                headers: pair.map(|(header, _)| header),
                targets: pair.map(|(_, target)| target),
                resume,
                site,
            };
        }
        let (table, len) = (self.code.tables.len(), high - low + 1);
        self.code.tables.resize(table + len as usize, None);
        known.iter().for_each(|(header, target)| {
            self.code.tables[table + (header.number() - low) as usize] = Some(*target)
        });
        Instruction::Switch {
            reg,
            base,
            first: Header::new(Tag::Constructor, low),
            len,
            table: table as u32,
            resume,
            site,
        }
    }

    fn instruction(&mut self, op: &Op, here: Pc, saved: &[Reg]) -> Instruction {
        let pair = |args: &[Reg]| [0, 1].map(|at| args.get(at).copied().unwrap_or(Reg::SCRATCH));
        self.cells += 4;
        match *op {
            Op::Branch {
                reg,
                base,
                ref cases,
                otherwise,
                rigid,
            } => {
                let targets = cases
                    .iter()
                    .map(|case| (case.key, self.labels[&case.label]))
                    .collect();
                let site = Site {
                    targets,
                    otherwise: otherwise.map(|label| self.labels[&label]),
                    guesses: cases.iter().map(|case| case.guess.clone()).collect(),
                    rigid,
                };
                let resume = self.resume(reg, saved, here);
                self.branch(reg, base, cases, site, resume)
            }
            Op::Descend(sides) => Instruction::Descend {
                regs: sides.map(|side| side.0),
                headers: sides.map(|side| side.1),
                offsets: sides.map(|side| side.2),
            },
            Op::Fields { from, base, len } => Instruction::Fields { from, base, len },
            Op::Force { reg, rigid } => Instruction::Force {
                reg,
                rigid,
                resume: self.resume(reg, saved, here),
            },
            Op::Make {
                to,
                header,
                ref args,
            } => match (header.tag(), &args[..]) {
                (Tag::Thunk, _) if args.len() <= 2 => Instruction::Thunk2 {
                    to,
                    header,
                    args: pair(args),
                    size: args.len() as u32 + 2,
                },
                (Tag::Thunk, _) => Instruction::Thunk {
                    to,
                    header,
                    args: self.operands(args),
                },
                (_, &[arg]) => Instruction::Make1 { to, header, arg },
                (_, [_, _]) => Instruction::Make2 {
                    to,
                    header,
                    args: pair(args),
                },
                _ => Instruction::Make {
                    to,
                    header,
                    args: self.operands(args),
                },
            },
            Op::Variable { to, header } => Instruction::Variable { to, header },
            Op::Constant { to, node } => Instruction::Constant { to, node },
            Op::Move { to, from } => Instruction::Move { to, from },
            Op::Push { resume, to } => Instruction::Push {
                frame: self.resume(to, saved, self.labels[&resume]).frame(),
                saved: self.operands(saved),
            },
            // The entries are filled in once every function has one.
            Op::Call { thunk, ref args } if args.len() <= 2 => Instruction::Call2 {
                entry: here,
                thunk,
                args: pair(args),
            },
            Op::Call { thunk, ref args } => Instruction::Call {
                entry: here,
                thunk,
                args: self.operands(args),
            },
            Op::Eval(reg) => Instruction::Eval { reg },
            Op::Return { header, ref args } if args.len() == 1 => Instruction::Return1 {
                header,
                arg: args[0],
            },
            Op::Return { header, ref args } => Instruction::Return2 {
                header,
                args: pair(args),
            },
            Op::Compute {
                operation,
                to,
                args,
                lazy,
            } => Instruction::Compute {
                operation,
                to,
                args,
                lazy,
                resume: self.resume(Reg::SCRATCH, saved, here),
            },
            Op::Jump(label) => Instruction::Jump {
                target: self.labels[&label],
            },
            Op::Fail | Op::Label(_) => Instruction::Fail,
            Op::Choose { ref rules, state } => {
                let leaf = self.code.leaves.len() as u32;
                let guarded = self.stub(Instruction::Guarded { leaf }, 0);
                let [resume, after_guard] =
                    [here, guarded].map(|next| self.resume(Reg::SCRATCH, saved, next));
                self.code.leaves.push(Leaf {
                    rules: rules
                        .iter()
                        .map(|(label, guard)| (self.labels[label], *guard))
                        .collect(),
                    state,
                    resume,
                    after_guard,
                });
                Instruction::Choose { leaf }
            }
            Op::Step => Instruction::Step {
                resume: self.resume(Reg::SCRATCH, saved, here),
            },
            Op::Routine(routine) => Instruction::Routine {
                routine,
                resume: self.resume(Reg::SCRATCH, saved, here),
            },
        }
    }
}

/// Appends a function to the code, and gives its entry.
pub fn assemble(code: &mut Code, ops: &[Op]) -> Pc {
    let (entry, saved) = (Pc(code.instructions.len() as u32), liveness(ops));
    let (mut labels, mut end) = (FxHashMap::default(), entry);
    for op in ops {
        if let Op::Label(label) = op {
            _ = labels.insert(*label, end)
        } else {
            end = end.next()
        }
    }
    let mut assembler = Assembler {
        code,
        labels,
        stubs: Vec::new(),
        end: end.0,
        cells: 0,
    };
    for (index, op) in ops
        .iter()
        .enumerate()
        .filter(|(_, op)| !matches!(op, Op::Label(_)))
    {
        let instruction = assembler.instruction(
            op,
            Pc(assembler.code.instructions.len() as u32),
            saved.get(&index).map_or(&[], Vec::as_slice),
        );
        assembler.code.instructions.push(instruction);
        assembler.code.frame_sizes.push(0);
    }
    let Assembler { stubs, cells, .. } = assembler;
    code.instructions
        .extend(stubs.iter().map(|(instruction, _)| *instruction));
    code.frame_sizes.extend(stubs.iter().map(|(_, size)| *size));
    code.most_cells = code.most_cells.max(cells);
    entry
}

/// Gives each call the entry of its function.
pub fn link(code: &mut Code) {
    for instruction in &mut code.instructions {
        if let Instruction::Call2 { entry, thunk, .. } | Instruction::Call { entry, thunk, .. } =
            instruction
        {
            *entry = code.shapes[thunk.number() as usize].entry;
        }
    }
}
