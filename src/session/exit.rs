//! How a piece of work ended, as a shell sees it.

/// Of several goals, the latest in this order decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Exit {
    Done,
    NoAnswer,
    Limit,
    BadInput,
}

impl Exit {
    pub fn status(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::NoAnswer => 1,
            Self::BadInput => 2,
            Self::Limit => 3,
        }
    }
}
