//! The choice points of the depth-first search, in an array whose top segment the machine code pushes to and pops from.

use super::branch::{Open, Start};
use super::collector::Collector;
use super::segments::{SEGMENT, Segments};

/// The stack grows by no more slots than this at once, since a slot takes memory as soon as it is there.
const MOST_NEW_SLOTS: usize = 256;

#[derive(Default)]
pub struct Stack {
    /// Those from `bottom` to `end` are open. Turns take from the bottom.
    slots: Segments<Open>,
    bottom: usize,
    pub end: usize,
    /// The segment that the machine code works in has the slots up to `room`, and all the fresh ones. It finds them as
    /// if the first slot of all were at `address`.
    pub address: usize,
    pub room: usize,
    /// Below this, none points to a young node.
    clean: usize,
    /// From this one up, no branch has been set aside since: all that came after it is over when it is taken.
    direct: usize,
    /// From this one up they are direct, and nothing that was allocated since has moved or is to be kept.
    pub fresh: usize,
}

impl Stack {
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.end - self.bottom
    }

    #[inline(always)]
    pub fn push(&mut self, open: Open) {
        if self.end == self.room {
            self.grow(open);
        }
        self.slots[self.end] = open;
        self.end += 1;
    }

    #[cold]
    fn grow(&mut self, filler: Open) {
        if self.end == self.slots.len() {
            for _ in 0..self.end.clamp(4, MOST_NEW_SLOTS) {
                self.slots.push(filler);
            }
        }
        self.show_segment_of(self.end);
    }

    /// Gives the machine code the segment of a slot.
    #[cold]
    fn show_segment_of(&mut self, slot: usize) {
        let first = slot - slot % SEGMENT;
        let segment = self.slots.around(slot);
        let address = segment.as_mut_ptr().expose_provenance();
        self.address = address.wrapping_sub(first * size_of::<Open>());
        self.room = first + segment.len();
        self.fresh = self.fresh.max(first);
    }

    /// The top, which must be there. It is resumed in place: copying it took a fifth of a search's time.
    #[inline(always)]
    pub fn latest(&self) -> &Open {
        &self.slots[self.end - 1]
    }

    #[inline(always)]
    pub fn is_latest_direct(&self) -> bool {
        self.end > self.direct
    }

    #[inline(always)]
    pub fn is_latest_fresh(&self) -> bool {
        self.end > self.fresh
    }

    /// Keeps the latest choice point for its next alternative.
    #[inline(always)]
    pub fn reopen(&mut self, start: Start) {
        let open = &mut self.slots[self.end - 1];
        open.start = start;
        open.length += 1;
        open.retry = None;
    }

    #[inline(always)]
    pub fn drop_latest(&mut self) {
        self.end -= 1;
        self.clean = self.clean.min(self.end);
        self.direct = self.direct.min(self.end);
        self.fresh = self.fresh.min(self.end);
        if self.end % SEGMENT == SEGMENT - 1 {
            self.show_segment_of(self.end);
        }
    }

    pub fn oldest(&self) -> Option<&Open> {
        (self.height() > 0).then(|| &self.slots[self.bottom])
    }

    pub fn take_oldest(&mut self) -> Option<Open> {
        let open = *self.oldest()?;
        self.bottom += 1;
        if self.bottom == SEGMENT {
            self.drop_first_segment();
        }
        self.leave_order();
        Some(open)
    }

    fn drop_first_segment(&mut self) {
        self.slots.drop_first_segment();
        self.bottom = 0;
        self.clean = self.clean.saturating_sub(SEGMENT);
        self.end -= SEGMENT;
        self.room -= SEGMENT;
        self.address = self.address.wrapping_add(SEGMENT * size_of::<Open>());
    }

    /// The depth-first order is left, so what came after these choice points may be needed again.
    pub fn leave_order(&mut self) {
        self.direct = self.end;
        self.fresh = self.end;
    }

    /// What has been allocated so far must outlast backtracking.
    pub fn keep_allocations(&mut self) {
        self.fresh = self.end;
    }

    pub fn keep(&mut self, collector: &mut Collector) {
        let clean = if collector.is_full() { 0 } else { self.clean };
        for open in self.slots.parts(clean.max(self.bottom)..self.end) {
            collector.keep_roots(open, Open::roots);
        }
        self.clean = self.end;
        self.keep_allocations();
    }
}
