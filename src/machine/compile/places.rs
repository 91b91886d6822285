//! Where the variables of a rule are while it is matched and applied.
//!
//! A frame saves every register that is read again, so a pattern that kept all its variables in registers would cost
//! the square of their number. A long run of registers is therefore packed into a node, and a long run of such packs
//! into another. A variable is then a few loads away, and the registers in use stay few.

use crate::machine::cell::word;
use crate::machine::code::Reg;

/// So many registers make a pack. Written rules have fewer, and pay nothing.
pub const PACK_SIZE: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PlaceId(pub u32);

#[derive(Clone, Copy, Debug)]
pub enum Place {
    Register(Reg),
    /// A cell of a pack or of a wide constructor.
    Field {
        node: PlaceId,
        offset: u32,
    },
}

/// A place that is a register.
#[derive(Clone, Copy)]
struct Loose {
    id: PlaceId,
    reg: Reg,
    /// How many levels of packs it holds.
    height: u8,
}

struct Pack {
    id: PlaceId,
    members: Vec<Loose>,
}

/// A state to come back to, for the next case of a branch.
#[derive(Clone, Copy)]
pub struct Mark {
    next: PlaceId,
    pinned: usize,
}

#[derive(Default)]
pub struct Places {
    places: Vec<Place>,
    /// In the order of their registers, which is also that of their ids.
    loose: Vec<Loose>,
    /// So many of those must stay where they are.
    pinned: usize,
    packs: Vec<Pack>,
}

impl Places {
    pub fn get(&self, id: PlaceId) -> Place {
        self.places[id.0 as usize]
    }

    fn next(&self) -> PlaceId {
        PlaceId(word(self.places.len()))
    }

    fn add_loose(&mut self, reg: Reg, height: u8) -> PlaceId {
        let id = self.next();
        self.places.push(Place::Register(reg));
        self.loose.push(Loose { id, reg, height });
        id
    }

    /// `reg` is above the registers of all other places.
    pub fn add_register(&mut self, reg: Reg) -> PlaceId {
        self.add_loose(reg, 0)
    }

    pub fn add_field(&mut self, node: PlaceId, index: usize) -> PlaceId {
        let id = self.next();
        self.places.push(field(node, index));
        id
    }

    /// Keeps all that is in a register there, for code that a failed match jumps to.
    pub fn pin(&mut self) {
        self.pinned = self.loose.len();
    }

    /// If the last registers are enough for a pack, gives them. The pack is taken to be in the first.
    pub fn pack(&mut self) -> Option<Vec<Reg>> {
        let movable = &self.loose[self.pinned..];
        let height = movable.last()?.height;
        let run = movable
            .iter()
            .rev()
            .take_while(|loose| loose.height == height)
            .count();
        if run < PACK_SIZE {
            return None;
        }
        let members = self.loose.split_off(self.loose.len() - run);
        let id = self.add_loose(members[0].reg, height + 1);
        for (index, member) in members.iter().enumerate() {
            self.places[member.id.0 as usize] = field(id, index);
        }
        let regs = members.iter().map(|member| member.reg).collect();
        self.packs.push(Pack { id, members });
        Some(regs)
    }

    pub fn mark(&self) -> Mark {
        Mark {
            next: self.next(),
            pinned: self.pinned,
        }
    }

    pub fn go_back(&mut self, mark: Mark) {
        while let Some(pack) = self.packs.pop_if(|pack| pack.id >= mark.next) {
            self.forget_from(pack.id);
            for member in &pack.members {
                self.places[member.id.0 as usize] = Place::Register(member.reg);
            }
            self.loose.extend(pack.members);
        }
        self.forget_from(mark.next);
        self.pinned = mark.pinned;
    }

    fn forget_from(&mut self, first: PlaceId) {
        self.places.truncate(first.0 as usize);
        let kept = self.loose.partition_point(|loose| loose.id < first);
        self.loose.truncate(kept);
    }
}

fn field(node: PlaceId, index: usize) -> Place {
    Place::Field {
        node,
        offset: word(1 + index),
    }
}
