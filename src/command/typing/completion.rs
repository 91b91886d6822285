//! One thing that Tab offers.

pub struct Completion {
    /// In the list of choices.
    pub display: String,
    pub replacement: String,
}
