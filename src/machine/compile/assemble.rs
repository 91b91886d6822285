//! From the operations of one function to instructions.

use rustc_hash::FxHashMap;

use super::liveness::saved_registers;
use super::op::{Case, Label, Op};
use crate::limits::poll;
use crate::machine::cell::{Header, Tag, word};
use crate::machine::code::{
    Code, FRAME_START, INLINE, Instruction, Key, Leaf, LeafId, Operands, Pc, Reg, Site, SiteId,
};

/// The most cells that an instruction without a list of operands allocates.
const SMALL_NODE: usize = 4;
/// A table of cases may have so many entries for each case, and a few more, before it is too sparse to be worth it.
const ENTRIES_PER_CASE: usize = 4;
const FREE_ENTRIES: usize = 64;

struct Assembler<'a> {
    code: &'a mut Code,
    labels: FxHashMap<Label, Pc>,
    /// What goes after the function's own instructions, with the size of its frame.
    stubs: Vec<(Instruction, u32)>,
    first_stub: usize,
    /// All that the function allocates, but for the frames that interrupt it.
    cells: usize,
    largest_frame: usize,
}

/// The first registers, with the scratch register where there are no more.
fn padded<const N: usize>(regs: &[Reg]) -> [Reg; N] {
    std::array::from_fn(|at| regs.get(at).copied().unwrap_or(Reg::SCRATCH))
}

/// Gives the number of the new entry.
fn append<T: Clone>(table: &mut Vec<T>, entry: &T) -> u32 {
    table.push(entry.clone());
    word(table.len() - 1)
}

impl Assembler<'_> {
    fn operands(&mut self, regs: &[Reg]) -> Operands {
        let rest = word(self.code.operands.len());
        self.code.operands.extend(regs.iter().skip(INLINE));
        Operands {
            first: padded(regs),
            len: word(regs.len()),
            rest,
        }
    }

    /// Operands that are written to the heap on the way through the function.
    fn allocated(&mut self, regs: &[Reg]) -> Operands {
        self.cells += regs.len();
        self.operands(regs)
    }

    fn stub(&mut self, instruction: Instruction, frame_size: usize) -> Pc {
        let pc = Pc(word(self.first_stub + self.stubs.len()));
        self.stubs.push((instruction, word(frame_size)));
        pc
    }

    fn resume(&mut self, to: Reg, regs: &[Reg], next: Pc) -> Pc {
        let saved = self.operands(regs);
        let size = FRAME_START + regs.len();
        self.largest_frame = self.largest_frame.max(size);
        self.stub(Instruction::Resume { to, saved, next }, size)
    }

    fn site(&mut self, cases: &[Case], otherwise: Option<Label>, rigid: bool) -> SiteId {
        let site = Site {
            targets: cases
                .iter()
                .map(|case| (case.key, self.labels[&case.label]))
                .collect(),
            otherwise: otherwise.map(|label| self.labels[&label]),
            guesses: cases.iter().map(|case| case.guess.clone()).collect(),
            rigid,
        };
        self.code.add_site(site)
    }

    fn branch(
        &mut self,
        reg: Reg,
        base: Reg,
        cases: &[Case],
        site: SiteId,
        resume: Pc,
    ) -> Instruction {
        let mut known: Vec<(Header, Pc)> = Vec::new();
        for case in cases {
            if let Key::Constructor(header) = case.key {
                known.push((header, self.labels[&case.label]));
            }
        }
        let numbers = known.iter().map(|(header, _)| header.index());
        let lowest = numbers.clone().min().unwrap_or(0);
        let span = numbers.max().unwrap_or(0) - lowest;
        let is_sparse = span > FREE_ENTRIES + ENTRIES_PER_CASE * known.len();
        if known.len() <= 2 || is_sparse {
            known.resize(2, (Header::ABSENT, resume));
            let headers = [known[0].0, known[1].0];
            let targets = [known[0].1, known[1].1];
            return Instruction::Branch {
                reg,
                base,
                headers,
                targets,
                resume,
                site,
            };
        }
        let table = self.code.tables.len();
        self.code.tables.resize(table + span + 1, None);
        for (header, target) in known {
            self.code.tables[table + header.index() - lowest] = Some(target);
        }
        let first = Header::new(Tag::Constructor, word(lowest));
        Instruction::Switch {
            reg,
            base,
            first,
            len: word(span + 1),
            table: word(table),
            resume,
            site,
        }
    }

    fn make(&mut self, to: Reg, header: Header, args: &[Reg]) -> Instruction {
        match (header.tag(), args) {
            (Tag::Thunk, [] | [_] | [_, _]) => {
                let size = word(self.code.size(header));
                Instruction::Thunk2 {
                    to,
                    header,
                    args: padded(args),
                    size,
                }
            }
            (Tag::Thunk, _) => Instruction::Thunk {
                to,
                header,
                args: self.allocated(args),
            },
            (_, &[arg]) => Instruction::Make1 { to, header, arg },
            (_, [_, _]) => Instruction::Make2 {
                to,
                header,
                args: padded(args),
            },
            _ => Instruction::Make {
                to,
                header,
                args: self.allocated(args),
            },
        }
    }

    /// The entry is filled in by `link`, once every function has one.
    fn call(&mut self, thunk: Header, args: &[Reg]) -> Instruction {
        let entry = Pc::NONE;
        if args.len() <= 2 {
            Instruction::Call2 {
                entry,
                thunk,
                args: padded(args),
            }
        } else {
            Instruction::Call {
                entry,
                thunk,
                args: self.allocated(args),
            }
        }
    }

    fn choose(
        &mut self,
        rules: &[(Label, Option<Reg>)],
        state: Option<Reg>,
        here: Pc,
        saved: &[Reg],
    ) -> Instruction {
        let leaf = LeafId(word(self.code.leaves.len()));
        let guarded = self.stub(Instruction::Guarded { leaf }, 0);
        let resume = self.resume(Reg::SCRATCH, saved, here);
        let after_guard = self.resume(Reg::SCRATCH, saved, guarded);
        let rules = rules
            .iter()
            .map(|(label, guard)| (self.labels[label], *guard))
            .collect();
        self.code.leaves.push(Leaf {
            rules,
            state,
            resume,
            after_guard,
        });
        Instruction::Choose { leaf }
    }

    fn instruction(&mut self, op: &Op, here: Pc, saved: &[Reg]) -> Instruction {
        self.cells += SMALL_NODE;
        match *op {
            Op::Branch {
                reg,
                base,
                ref cases,
                otherwise,
                rigid,
            } => {
                let site = self.site(cases, otherwise, rigid);
                let resume = self.resume(reg, saved, here);
                self.branch(reg, base, cases, site, resume)
            }
            Op::Descend(sides) => Instruction::Descend {
                regs: sides.map(|side| side.reg),
                headers: sides.map(|side| side.header),
                offsets: sides.map(|side| side.offset),
            },
            Op::Field { to, from, offset } => Instruction::Field { to, from, offset },
            Op::Fields { from, base, len } => Instruction::Fields { from, base, len },
            Op::Force { reg, rigid } => {
                let resume = self.resume(reg, saved, here);
                Instruction::Force { reg, rigid, resume }
            }
            Op::Make {
                to,
                header,
                ref args,
            } => self.make(to, header, args),
            Op::Variable { to, header } => Instruction::Variable { to, header },
            Op::Constant { to, node } => Instruction::Constant { to, node },
            Op::Move { to, from } => Instruction::Move { to, from },
            Op::Push { resume, to } => Instruction::Push {
                frame: self.resume(to, saved, self.labels[&resume]).frame(),
                saved: self.allocated(saved),
            },
            Op::Call { thunk, ref args } => self.call(thunk, args),
            Op::Eval(reg) => Instruction::Eval { reg },
            Op::Return { header, ref args } => match args[..] {
                [arg] => Instruction::Return1 { header, arg },
                _ => Instruction::Return2 {
                    header,
                    args: padded(args),
                },
            },
            Op::Compute {
                operation,
                to,
                args,
                lazy,
            } => {
                let resume = self.resume(Reg::SCRATCH, saved, here);
                Instruction::Compute {
                    operation,
                    to,
                    args,
                    lazy,
                    resume,
                }
            }
            Op::Calculate {
                ref formula,
                to,
                done,
            } => Instruction::Calculate {
                formula: append(&mut self.code.formulas, formula),
                to,
                done: self.labels[&done],
            },
            Op::Decide { ref test, targets } => Instruction::Decide {
                test: append(&mut self.code.tests, test),
                targets: targets.map(|label| self.labels[&label]),
            },
            Op::Jump(label) => Instruction::Jump {
                target: self.labels[&label],
            },
            Op::Fail => Instruction::Fail,
            Op::Choose { ref rules, state } => self.choose(rules, state, here, saved),
            Op::Step => Instruction::Step {
                resume: self.resume(Reg::SCRATCH, saved, here),
            },
            Op::Routine(routine) => Instruction::Routine {
                routine,
                resume: self.resume(Reg::SCRATCH, saved, here),
            },
            Op::Label(_) => unreachable!("a label takes no instruction"),
        }
    }
}

/// Appends a function to the code, and gives its entry.
pub fn assemble(code: &mut Code, ops: &[Op]) -> Pc {
    let entry = code.next_pc();
    let mut labels = FxHashMap::default();
    let mut end = code.instructions.len();
    for op in ops {
        match op {
            Op::Label(label) => _ = labels.insert(*label, Pc(word(end))),
            _ => end += 1,
        }
    }
    let mut assembler = Assembler {
        code,
        labels,
        stubs: Vec::new(),
        first_stub: end,
        cells: 0,
        largest_frame: 0,
    };
    for (op, saved) in ops.iter().zip(saved_registers(ops)) {
        poll();
        if !matches!(op, Op::Label(_)) {
            let instruction = assembler.instruction(op, assembler.code.next_pc(), &saved);
            assembler.code.add_instruction(instruction, 0);
        }
    }
    let Assembler {
        stubs,
        cells,
        largest_frame,
        ..
    } = assembler;
    for (instruction, frame_size) in stubs {
        code.add_instruction(instruction, frame_size);
    }
    // After a frame that interrupts the function, the heap's limit is looked at before it goes on.
    code.most_cells = code.most_cells.max(cells + largest_frame);
    entry
}

/// Gives each call the entry of its function.
pub fn link(code: &mut Code) {
    for instruction in &mut code.instructions {
        if let Instruction::Call2 { entry, thunk, .. } | Instruction::Call { entry, thunk, .. } =
            instruction
        {
            *entry = code.shapes[thunk.index()].entry;
        }
    }
}
