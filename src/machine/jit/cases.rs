//! Going to the case of a constructor. A taken jump costs more than a comparison, so each case is reached by one at
//! most: it has a landing right before its code, which loads the arguments.

use dynasmrt::{DynamicLabel, DynasmApi, DynasmLabelApi};

use super::case_table::Case;
use super::emitter::{EAX, Emitter};
use crate::machine::cell::Header;
use crate::machine::code::{Pc, Reg};

/// More cases than this are halved before they are compared.
const MOST_IN_A_ROW: usize = 4;

impl Case {
    fn test(self, emitter: &mut Emitter) {
        x64!(emitter; cmp ecx, self.header.0.cast_signed(); je =>self.landing);
    }

    fn land(self, emitter: &mut Emitter) {
        x64!(emitter; =>self.landing);
        let loaded = emitter.code.arity(self.header).min(2);
        emitter.unpack(EAX, 1, self.base.and_next(loaded));
    }
}

/// For the node in `eax` and its header in `ecx`: goes to its case of the branch at `pc`, or else to `missed`.
pub fn dispatch(
    emitter: &mut Emitter,
    pc: Pc,
    base: Reg,
    constructors: &[(Header, Pc)],
    missed: DynamicLabel,
) {
    let case = |&(header, target): &(Header, Pc)| Case {
        header,
        target,
        base,
        landing: emitter.out.new_dynamic_label(),
    };
    let mut cases: Vec<Case> = constructors.iter().map(case).collect();
    cases.sort_by_key(|case| case.header.0);
    emitter.cases.tested.insert(pc.index(), cases.clone());
    // The case whose code is the next is tested last, and takes no jump.
    let nearest = cases.iter().position(|case| case.target == pc.next());
    let nearest = nearest.map(|at| cases.remove(at));
    for &case in &cases {
        await_landing(emitter, pc, case);
    }
    test_all(emitter, &cases);
    match nearest {
        Some(case) => {
            x64!(emitter; cmp ecx, case.header.0.cast_signed(); jne =>missed);
            case.land(emitter);
        }
        None => x64!(emitter; jmp =>missed),
    }
}

fn await_landing(emitter: &mut Emitter, pc: Pc, case: Case) {
    let target = case.target.index();
    if target > pc.index() {
        return emitter.cases.awaited.entry(target).or_default().push(case);
    }
    emitter.defer(move |emitter| {
        case.land(emitter);
        let target = emitter.start(case.target);
        x64!(emitter; jmp =>target);
    });
}

/// The cases are in the order of their headers. If none has the one in `ecx`, the code goes on.
fn test_all(emitter: &mut Emitter, cases: &[Case]) {
    if cases.len() <= MOST_IN_A_ROW {
        return cases.iter().for_each(|case| case.test(emitter));
    }
    let (low, high) = cases.split_at(cases.len() / 2);
    let [lower, none] = [(); 2].map(|()| emitter.out.new_dynamic_label());
    x64!(emitter; cmp ecx, high[0].header.0.cast_signed(); jb =>lower);
    test_all(emitter, high);
    x64!(emitter; jmp =>none; =>lower);
    test_all(emitter, low);
    x64!(emitter; =>none);
}

/// Goes back to the instruction at `pc`, whose register has got the node in `eax`. A short branch is repeated here.
pub fn come_back(emitter: &mut Emitter, pc: Pc) {
    let cases = emitter.cases.tested.get(&pc.index());
    if let Some(cases) = cases
        .filter(|cases| (1..=MOST_IN_A_ROW).contains(&cases.len()))
        .cloned()
    {
        x64!(emitter; mov ecx, [r15 + rax * 4]);
        test_all(emitter, &cases);
    }
    let again = emitter.start(pc);
    x64!(emitter; jmp =>again);
}

/// Writes the landings that come right before an instruction.
pub fn landings(emitter: &mut Emitter, pc: Pc) {
    let start = emitter.start(pc);
    for case in emitter
        .cases
        .awaited
        .remove(&pc.index())
        .unwrap_or_default()
    {
        x64!(emitter; jmp =>start);
        case.land(emitter);
    }
}
