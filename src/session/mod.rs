//! The state of a user's work, and the commands on it: a line in, a result out, no terminal.

mod attempt;
mod batch;
mod commands;
mod comparing;
mod converting;
mod definitional;
mod exporting;
mod help;
mod input;
mod inspecting;
mod lesson;
mod loading;
mod options;
mod output;
mod proposal;
mod quiz;
mod saved;
mod solver;
mod solving;
mod stepping;
mod store;
mod transforming;
mod workspace;

use std::path::PathBuf;
use std::rc::Rc;

pub use batch::Exit;
pub use commands::{Argument, COMMANDS, Command};
pub use input::{command_of, is_unfinished, path_of};
pub use output::{Failure, Format, Output};
pub use solver::Solver;

use crate::explore::{Cursor, Tree};
use crate::limits;
use crate::program::Classes;
use crate::render::View;
use crate::settings::{Assignment, Settings, StrategyName};
use crate::strategy::{Narrower, Problem, Strategy};
use crate::syntax::{Goal, Style, Theory};

use solving::Solving;
use workspace::Workspace;

/// What the session asks of whoever feeds it lines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flow {
    Continue,
    Quit,
    /// Open this file in an editor, then call [`Session::edited`].
    Edit(PathBuf),
}

type Reply = Result<(), Failure>;

#[derive(Default)]
pub struct Session {
    workspace: Workspace,
    /// From flags and `:set`; they win over what the program sets.
    overrides: Vec<Assignment>,
    theory: Theory,
    settings: Settings,
    /// As typed: it is read again whenever the program changes.
    goal: Option<String>,
    /// The goal's tree, once it is looked at, and for as long as goal, program and settings stand.
    cursor: Option<Cursor>,
    solving: Option<Solving>,
    /// The result of the latest `:transform` or `:specialize`.
    proposal: Option<proposal::Proposal>,
    shown: Option<exporting::Shown>,
    quiz: Option<quiz::Quiz>,
    lesson: Option<lesson::Lesson>,
    /// The strategy that the latest goal or program got while none was chosen.
    usual: Option<StrategyName>,
    /// Whether an empty line means `:step`.
    stepping: bool,
    request: Option<Flow>,
    pub had_error: bool,
    /// Whether someone sits at the prompt, so that an editor can be started.
    pub has_terminal: bool,
}

impl Session {
    pub fn new(overrides: Vec<Assignment>) -> Self {
        Self {
            settings: Settings::with(&overrides),
            overrides,
            ..Self::default()
        }
    }

    pub fn theory(&self) -> &Theory {
        &self.theory
    }

    pub fn prompt(&self) -> &'static str {
        if self.quiz.is_some() {
            "quiz"
        } else {
            self.strategy_name()
        }
    }

    pub fn strategy_name(&self) -> &'static str {
        self.settings
            .strategy
            .or(self.usual)
            .unwrap_or(StrategyName::Needed)
            .name()
    }

    /// Runs `work` within the limits.
    pub fn guarded<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        limits::within(self.settings.budget(), || work(self))
            .unwrap_or_else(|stop| Err(Failure::stopped(stop, &self.settings)))
    }

    /// Runs `work` within the limits, and reports its failure.
    pub fn attempt(
        &mut self,
        out: &mut dyn Output,
        work: impl FnOnce(&mut Self, &mut dyn Output) -> Reply,
    ) -> Result<(), Exit> {
        self.guarded(|session| work(session, out))
            .map_err(|failure| {
                out.report(&failure.diagnostics);
                self.had_error = true;
                failure.exit
            })
    }

    fn view(&self, out: &dyn Output) -> View {
        View::new(
            &self.theory.notation,
            &self.settings,
            if out.is_ascii() {
                Style::Ascii
            } else {
                Style::Unicode
            },
            out.width(),
        )
    }

    fn classes(&self) -> Classes {
        Classes::of((*self.theory.program).clone())
    }

    /// Makes `workspace` and `overrides` current, unless the program that they give has errors.
    fn install(&mut self, mut workspace: Workspace, overrides: Vec<Assignment>) -> Reply {
        let theory = workspace.theory(&overrides)?;
        let settings = Settings::with(theory.settings.iter().chain(&overrides));
        let usual = Strategy::choose(
            &Classes::of((*theory.program).clone()),
            &Settings {
                strategy: None,
                ..settings.clone()
            },
        );
        self.usual = usual.ok().map(|strategy| strategy.name);
        (self.workspace, self.overrides, self.theory, self.settings) =
            (workspace, overrides, theory, settings);
        self.forget_tree();
        Ok(())
    }

    fn forget_tree(&mut self) {
        (self.cursor, self.solving, self.shown) = (None, None, None);
    }

    fn read_goal(&self, text: &str) -> Result<Goal, Failure> {
        Ok(Goal::read(&self.theory, text)?)
    }

    fn current_goal(&self) -> Result<Goal, Failure> {
        let help = if self.theory.goals.is_empty() {
            "type one, or set one with :goal"
        } else {
            "type one, or pick one from :goals"
        };
        self.read_goal(
            self.goal
                .as_ref()
                .ok_or_else(|| Failure::with_help("there is no goal yet", help))?,
        )
    }

    fn problem(&self, goal: &Goal) -> Result<Problem, Failure> {
        Ok(pose(&self.theory, goal, &self.settings)?)
    }

    fn narrower(&self, goal: &Goal, out: &dyn Output) -> Result<Rc<Narrower>, Failure> {
        let problem = self.problem(goal)?;
        let explain = |refusal| {
            self.view(out).refusal(
                &refusal,
                &self.settings,
                self.remedy(&refusal, &problem.classes()),
            )
        };
        Ok(Rc::new(
            Narrower::new(&problem, &self.settings).map_err(explain)?,
        ))
    }

    /// Makes a goal the current one, if the strategy takes it.
    fn set_goal(&mut self, goal: &Goal, out: &mut dyn Output) -> Result<Rc<Narrower>, Failure> {
        out.report(&goal.warnings);
        let narrower = self.narrower(goal, out)?;
        self.usual = self
            .settings
            .strategy
            .is_none()
            .then_some(narrower.strategy.name)
            .or(self.usual);
        (self.goal, self.solving, self.shown) = (Some(goal.text.clone()), None, None);
        self.cursor = Some(Cursor::new(Tree::new(narrower.clone())));
        Ok(narrower)
    }

    fn cursor(&mut self, out: &dyn Output) -> Result<&mut Cursor, Failure> {
        if self.cursor.is_none() {
            let narrower = self.narrower(&self.current_goal()?, out)?;
            self.usual = self
                .settings
                .strategy
                .is_none()
                .then_some(narrower.strategy.name)
                .or(self.usual);
            self.cursor = Some(Cursor::new(Tree::new(narrower)));
        }
        Ok(self.cursor.as_mut().expect("just made"))
    }
}

/// A goal that has been read, as the strategies take it.
pub fn pose(
    theory: &Theory,
    goal: &Goal,
    settings: &Settings,
) -> Result<Problem, crate::syntax::Diagnostics> {
    let mut problem = Problem::new(&goal.program, &goal.term);
    if let Some(text) = &settings.target {
        problem.target = Some(Goal::read_target(theory, text)?);
    }
    Ok(problem)
}
