//! What the marker has to say of an answer, in no language yet. A [`Line`] in it is a term, a step or the like.

use super::written::Written;
use crate::limits::Stop;
use crate::program::Class;
use crate::render::Line;
use crate::term::Position;

#[derive(Clone)]
pub struct Remark {
    /// Of the student's file.
    pub line: Option<usize>,
    pub note: Note,
}

#[derive(Clone)]
pub enum Note {
    NoHeadings,
    BeforeAnyQuestion,
    NoSuchQuestion(usize),
    Unanswered,
    /// With the reader's message.
    Unreadable(String),
    Stopped(Stop),
    Repeated,
    /// So many further remarks are left out.
    More(usize),

    /// With the words of the quiz.
    WrongStep(Line),
    StepWithoutRedex,
    StepWithoutSubstitution,
    /// The step, and the term that it starts from.
    MissingStep {
        step: Line,
        from: Line,
        below: usize,
    },
    /// The step that a wrong one was taken for.
    MeantStep(Line),
    /// So many steps follow correctly from a wrong or missing one.
    FollowsThrough(usize),
    TooDeep(usize),

    MissingAnswer(Line),
    InstanceOfAnswer(Line),
    MoreGeneralThanAnswer(Line),
    OtherValue(Line),
    AnswerTakesSteps(usize),
    NoSuchAnswer(usize),
    NotAGoalVariable(Line),

    NotAPosition(String),
    NoSuchPosition(Position),
    /// With the subterm that stands there.
    NotACall(Position, Line),
    NotDemanded(Position, Line),
    /// With the rules that demand it.
    MissingDemand(Position, Line),

    NotAPattern(Line),
    PatternOfNoRule,
    PatternOutsideTree,
    MissingPattern(Line),
    /// With the rules that have a variable there.
    NotInductive(Position, Line),
    /// What the node is, as the key would have it.
    OtherNode(Line),

    NoSuchClass(String),
    UnansweredClass(Class),
    BothVerdicts(Class),
    InClass(Class),
    /// With the fault.
    NotInClass(Class, Line),

    DoesNotLoad(String),
    NotDefined(String),
    Redefines(String),
    ChangesSettings,
    /// A goal or property of the teacher's, and how it went.
    Test(String, Failed),
}

#[derive(Clone)]
pub enum Failed {
    WrongAnswer(Line),
    MissingAnswer(Line),
    Suspends,
    Stopped(Stop),
    /// With the message.
    Error(String),
    /// The arguments that refute a property, and what was found.
    Refuted(String, Option<String>),
}

impl Note {
    pub fn at(self, line: Written) -> Remark {
        Remark {
            line: Some(line.number),
            note: self,
        }
    }
}

impl From<Note> for Remark {
    fn from(note: Note) -> Self {
        Self { line: None, note }
    }
}
