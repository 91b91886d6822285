//! What solving a goal gives, on either engine.

use crate::limits::Stop;
use crate::term::{RunError, Substitution, Term};

#[derive(Clone, Debug)]
pub struct Answer<Value = Term> {
    pub value: Value,
    pub bindings: Substitution,
    /// The length of the derivation.
    pub steps: Option<usize>,
}

/// Why a search gives no more answers for now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum End {
    Exhausted,
    /// It gave as many as were asked for.
    Answers,
    /// It is exhausted but for derivations that the depth limit cut off.
    Depth,
    /// A derivation reached an error, which ends them all.
    Error(RunError),
    Stopped(Stop),
}

impl End {
    pub fn name(self) -> &'static str {
        match self {
            Self::Exhausted => "exhausted",
            Self::Answers => "answers",
            Self::Depth => "depth",
            Self::Stopped(Stop::Timeout) => "timeout",
            Self::Stopped(Stop::Memory | Stop::Refused | Stop::Stack) => "memory",
            Self::Error(_) => "error",
            Self::Stopped(Stop::Interrupted) => "interrupted",
        }
    }
}

pub enum Progress<Value = Term> {
    Working,
    Answer(Answer<Value>),
    /// A derivation has come to `perform(request)`. Until the engine is given a reply, it says so again.
    Request(Term),
    Ended(End),
}

impl<Value> Progress<Value> {
    pub fn map<Other>(
        self,
        change: impl FnOnce(Answer<Value>) -> Answer<Other>,
    ) -> Progress<Other> {
        match self {
            Self::Working => Progress::Working,
            Self::Answer(answer) => Progress::Answer(change(answer)),
            Self::Request(request) => Progress::Request(request),
            Self::Ended(end) => Progress::Ended(end),
        }
    }
}

/// The goal's variables that an answer reports, as one term, to which each step's substitution is applied.
pub fn answer_variables(goal: &Term) -> Term {
    Term::tuple(
        goal.vars()
            .into_iter()
            .filter(|var| !var.is_anonymous())
            .map(Term::var),
    )
}

/// The substitution that takes [`answer_variables`] to `image`.
pub fn answer_of(variables: &Term, image: &Term) -> Substitution {
    variables
        .args()
        .iter()
        .filter_map(Term::as_var)
        .zip(image.args().iter().cloned())
        .collect()
}
