//! The choice points of the depth-first search, in a flat array that the machine code pushes to and pops from.

use super::branch::{Open, Start};
use super::collector::Collector;

/// The stack grows by no more slots than this at once, since a slot takes memory as soon as it is there.
const MOST_NEW_SLOTS: usize = 256;

#[derive(Default)]
pub struct Stack {
    /// Those from `bottom` to `end` are open. Turns take from the bottom.
    slots: Vec<Open>,
    bottom: usize,
    pub end: usize,
    /// Where the slots are, and how many, for the machine code.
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
        let room = self.room + self.room.clamp(4, MOST_NEW_SLOTS);
        self.slots.resize(room, filler);
        self.room = room;
        self.address = self.slots.as_mut_ptr().expose_provenance();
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
    }

    pub fn oldest(&self) -> Option<&Open> {
        self.slots[..self.end].get(self.bottom)
    }

    pub fn take_oldest(&mut self) -> Option<Open> {
        let open = *self.oldest()?;
        self.bottom += 1;
        if self.bottom > self.height() {
            self.slots.copy_within(self.bottom..self.end, 0);
            self.clean = self.clean.saturating_sub(self.bottom);
            self.end -= self.bottom;
            self.bottom = 0;
        }
        self.leave_order();
        Some(open)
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
        let open = &mut self.slots[clean.max(self.bottom)..self.end];
        collector.keep_roots(open, Open::roots);
        self.clean = self.end;
        self.keep_allocations();
    }
}
