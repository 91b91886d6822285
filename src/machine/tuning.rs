//! What changes the machine's speed and nothing else.

#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    /// The most cells between two collections. An eighth, which stays in the cache, is used while little survives.
    pub nursery: usize,
    /// Machine code is written after so many steps for each instruction, when it is about to pay for itself.
    pub warm_up: i64,
}

impl Tuning {
    pub const USUAL: Self = Self {
        nursery: 1 << 20,
        warm_up: 50,
    };
}
