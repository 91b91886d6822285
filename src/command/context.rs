//! What a command works on: the session, and what one line leaves for the next.

use std::path::PathBuf;

use super::slide::Slide;
use crate::classroom::{Lesson, Quiz};
use crate::explore::NodeId;
use crate::explorer::Sight;
use crate::session::{Excerpt, Failure, Revision, Session, Walk};
use crate::settings::StrategyName;
use crate::term::{Position, Symbol};

pub type Reply = Result<(), Failure>;

/// What a command asks of whoever feeds the lines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Flow {
    #[default]
    Continue,
    Quit,
    /// Open this file in an editor, then tell the interpreter that it was `edited`.
    Edit(PathBuf),
    /// Show the current tree on the whole screen, with the tree of this strategy beside it.
    View(Option<StrategyName>),
}

/// Where the lines come from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Typist {
    /// Someone who sees the prompt, and can use an editor.
    Person,
    Script,
    /// Like a lesson, it may come from anyone.
    Sheet,
}

/// What `:export` draws.
#[derive(Clone, Debug)]
pub enum Shown {
    Tree(Excerpt),
    Derivation(NodeId),
    Definitional(Symbol),
    /// The term of a node, from a position down.
    Term(NodeId, Position),
    /// Strategies that apply to the current goal, and the depth.
    Comparison(Vec<StrategyName>, usize),
    /// The two trees of a view.
    SideBySide(Sight),
}

impl From<Sight> for Shown {
    fn from(sight: Sight) -> Self {
        match <[_; 1]>::try_from(sight) {
            Ok([(_, excerpt)]) => Self::Tree(excerpt),
            Err(sight) => Self::SideBySide(sight),
        }
    }
}

/// A new file to which `:edit` wrote the program.
pub struct WrittenOut {
    pub real_path: PathBuf,
    /// The texts of the changes that went into it.
    pub edits: Vec<String>,
}

/// The goal that steps through the case in which a property failed.
pub struct Counterexample {
    pub property: String,
    pub goal: String,
}

pub struct Context {
    pub session: Session,
    pub typist: Typist,
    pub flow: Flow,
    pub quiz: Option<Quiz>,
    pub lesson: Option<Lesson>,
    /// What the lesson has on the screen.
    pub slide: Slide,
    /// Whether an empty line means `:step`.
    pub is_stepping: bool,
    pub written_out: Option<WrittenOut>,
    /// Those of the last `:test`.
    pub counterexamples: Vec<Counterexample>,
    shown: Option<(Revision, Shown)>,
}

impl Context {
    pub fn new(session: Session, typist: Typist) -> Self {
        Self {
            session,
            typist,
            flow: Flow::Continue,
            quiz: None,
            lesson: None,
            slide: Slide::default(),
            is_stepping: false,
            written_out: None,
            counterexamples: Vec::new(),
            shown: None,
        }
    }

    /// Puts another session in the place of this one, and forgets all that was about its tree.
    pub fn exchange(&mut self, session: Session) -> Session {
        self.shown = None;
        self.is_stepping = false;
        self.slide = Slide::default();
        std::mem::replace(&mut self.session, session)
    }

    pub fn remember(&mut self, shown: Shown) {
        self.shown = Some((self.session.revision(), shown));
    }

    /// A view that could not be opened has shown nothing.
    pub fn remember_view(&mut self, sight: Sight) {
        if !sight.is_empty() {
            self.remember(sight.into());
        }
    }

    /// What was shown last, unless the tree has been replaced since.
    pub fn shown(&self) -> Option<Shown> {
        match &self.shown {
            Some((revision, shown)) if *revision == self.session.revision() => Some(shown.clone()),
            _ => None,
        }
    }

    /// Without a goal, says which commands set one.
    pub fn require_goal(&self) -> Reply {
        if self.session.goal_text().is_some() {
            return Ok(());
        }
        let help = if self.session.theory().goals.is_empty() {
            "type one, or set one with :goal"
        } else {
            "type one, or pick one from :goals"
        };
        Err(Failure::with_help("there is no goal yet", help))
    }

    pub fn walk(&mut self) -> Result<&mut Walk, Failure> {
        self.require_goal()?;
        self.session.walk()
    }
}
