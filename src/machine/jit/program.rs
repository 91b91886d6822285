//! The layout of the whole code.

use dynasmrt::mmap::MutableBuffer;
use dynasmrt::{AssemblyOffset, DynasmApi, DynasmLabelApi, ExecutableBuffer};
use rustc_hash::FxHashMap;

use super::cases::landings;
use super::choice::{fail_routine, fork_routine};
use super::emitter::Emitter;
use super::frames::{evaluation_routine, thunk_entry};
use super::gate::gate;
use super::guards::deadline_routine;
use super::instruction::instruction;
use super::layout::Slot;
use super::update::remember_routine;
use crate::limits::poll;
use crate::machine::cell::{Header, Tag, word};
use crate::machine::code::{Code, Pc, Runtime};
use crate::machine::semantics::Semantics;

pub fn program(
    code: &Code,
    runtime: Runtime,
    semantics: Semantics,
) -> Option<(ExecutableBuffer, Vec<Slot>)> {
    let mut emitter = Emitter::new(code, runtime, semantics);
    gate(&mut emitter);
    remember_routine(&mut emitter);
    evaluation_routine(&mut emitter);
    fork_routine(&mut emitter);
    fail_routine(&mut emitter);
    deadline_routine(&mut emitter);

    let mut slots = vec![Slot::default(); code.shapes.len().max(code.instructions.len())];
    let mut thunks_by_entry = FxHashMap::default();
    for (number, shape) in code.shapes.iter().enumerate() {
        if shape.entry == Pc::NONE {
            slots[number].shape = code.arity(Header::new(Tag::Constructor, word(number)));
        } else {
            thunks_by_entry.insert(shape.entry.index(), Header::new(Tag::Thunk, word(number)));
        }
    }
    for index in 0..code.instructions.len() {
        poll();
        if let Some(&thunk) = thunks_by_entry.get(&index) {
            emitter.write_deferred();
            slots[thunk.index()].shape = thunk_entry(&mut emitter, thunk).0;
        }
        let pc = Pc(word(index));
        landings(&mut emitter, pc);
        slots[index].instruction = emitter.out.offset().0;
        let start = emitter.start(pc);
        x64!(emitter; =>start);
        instruction(&mut emitter, pc);
    }
    emitter.write_deferred();

    // So far the slots hold offsets.
    let buffer = executable(&emitter.out.finalize().ok()?)?;
    let base = buffer.ptr(AssemblyOffset(0)) as usize;
    for slot in &mut slots {
        slot.instruction += base;
    }
    for thunk in thunks_by_entry.values() {
        slots[thunk.index()].shape += base;
    }
    Some((buffer, slots))
}

fn executable(bytes: &[u8]) -> Option<ExecutableBuffer> {
    let mut buffer = MutableBuffer::new(bytes.len()).ok()?;
    buffer.set_len(bytes.len());
    buffer.copy_from_slice(bytes);
    buffer.make_exec().ok()
}
