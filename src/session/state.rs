//! The session: a program, a goal, and the work on that goal so far.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::definitional::check_inductive;
use super::failure::Failure;
use super::guard::guarded;
use super::medium::Medium;
use super::outside::Grant;
use super::proposal::Proposal;
use super::remedy::explain;
use super::setup::Setup;
use super::solver::Solver;
use super::solving::{News, Report, Solving};
use super::walk::Walk;
use super::workspace::{Edit, Workspace};
use crate::format::flp;
use crate::limits::Stop;
use crate::load;
use crate::load::{Goal, Theory};
use crate::print::Style;
use crate::program::{Classes, End};
use crate::render::View;
use crate::settings::{Assignment, SearchOrder, Settings, StrategyName};
use crate::source::Diagnostic;
use crate::strategy::{Narrower, Problem, Strategy};
use crate::term::{Symbol, Term};

/// Changes whenever the tree is replaced. Whoever keeps its nodes can tell by it that they are stale.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Revision(u64);

/// An action that fails changes nothing.
pub struct Session {
    pub medium: Medium,
    pub grant: Grant,
    setup: Setup,
    /// The strategy that the latest goal or program got while none was chosen.
    usual: Option<StrategyName>,
    /// As typed: it is read again whenever the program changes.
    goal: Option<String>,
    /// The goal's tree, once it is looked at, and for as long as goal, program and settings stand.
    walk: Option<Walk>,
    /// While `walk` is the search of a set function, the trees around it, the goal's first.
    enclosing: Vec<Walk>,
    /// The same for each strategy that was switched away from, the current tree last.
    parked: Vec<(StrategyName, Vec<Walk>)>,
    solving: Option<Solving>,
    revision: Revision,
    proposal: Option<Proposal>,
}

impl Session {
    pub fn new(overrides: Vec<Assignment>, medium: Medium) -> Self {
        Self {
            medium,
            grant: Grant::Files,
            setup: Setup::empty(overrides),
            usual: None,
            goal: None,
            walk: None,
            enclosing: Vec::new(),
            parked: Vec::new(),
            solving: None,
            revision: Revision::default(),
            proposal: None,
        }
    }

    /// Runs `work` within the limits. Even a panic in it is only a failure.
    pub fn guarded<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let settings = self.settings().clone();
        guarded(&settings, || work(self))
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    pub fn theory(&self) -> &Theory {
        &self.setup.theory
    }

    pub fn settings(&self) -> &Settings {
        &self.setup.settings
    }

    pub fn revision(&self) -> Revision {
        self.revision
    }

    pub fn view(&self) -> View {
        self.setup.view(self.medium)
    }

    /// The size and class of the program, in a few words.
    pub fn summary(&self) -> String {
        self.setup.summary(&self.view())
    }

    pub fn strategy(&self) -> StrategyName {
        let chosen = self.settings().strategy;
        chosen.or(self.usual).unwrap_or(StrategyName::Needed)
    }

    // The program.

    /// Puts another program, other settings and another goal in the place of these.
    pub fn replace(
        &mut self,
        workspace: Workspace,
        overrides: Vec<Assignment>,
        goal: Option<String>,
    ) -> Result<(), Failure> {
        let setup = Setup::load(workspace, overrides)?;
        self.usual = setup.usual_strategy();
        self.setup = setup;
        self.goal = goal;
        self.forget_tree();
        Ok(())
    }

    /// Loads the files that a shell named, or the prelude if it named none.
    pub fn open(&mut self, paths: &[PathBuf]) -> Result<(), Failure> {
        let workspace = Workspace::of_arguments(paths)?;
        self.replace(workspace, self.setup.overrides.clone(), None)
    }

    /// Replaces the program, and drops the goal. The user's settings stay.
    pub fn load(&mut self, workspace: Workspace) -> Result<(), Failure> {
        let mut overrides = self.setup.overrides.clone();
        // `auto` takes a choice back, so the new program may make its own.
        overrides.retain(|choice| choice.setting.name != "strategy" || choice.value != "auto");
        self.replace(workspace, overrides, None)
    }

    /// For a session from another host, whose files must not be taken for those of the same name here.
    pub fn disown_files(&mut self) {
        let files = self.setup.workspace.library.files.values_mut();
        for path in files.filter_map(|file| file.path.as_mut()) {
            *path = Path::new("/elsewhere").join(&*path);
        }
    }

    pub fn reload(&mut self) -> Result<(), Failure> {
        self.revise(self.setup.workspace.reread()?)
    }

    pub fn add(&mut self, edits: Vec<Edit>) -> Result<(), Failure> {
        let mut workspace = self.setup.workspace.clone();
        workspace.edits.extend(edits);
        self.revise(workspace)
    }

    /// Adds the declaration of a setting, which also gets the better of the user's earlier choice.
    pub fn add_setting(&mut self, declaration: Edit, setting: &str) -> Result<(), Failure> {
        let mut workspace = self.setup.workspace.clone();
        workspace.edits.push(declaration);
        let overrides = self.setup.overrides_without(setting);
        self.replace(workspace, overrides, self.goal.clone())
    }

    /// Puts `edit` in the place of the last one.
    pub fn amend(&mut self, edit: Edit) -> Result<(), Failure> {
        let mut workspace = self.setup.workspace.clone();
        workspace.edits.pop();
        workspace.edits.push(edit);
        self.revise(workspace)
    }

    /// Takes back the last edit, with those before it that were added together with it and need it. Gives them,
    /// the last first.
    pub fn undo(&mut self) -> Result<Vec<Edit>, Failure> {
        let mut workspace = self.setup.workspace.clone();
        let mut undone = vec![workspace.edits.pop().ok_or("there is nothing to undo")?];
        while let Err(failure) = self.revise(workspace.clone()) {
            match workspace.edits.pop() {
                Some(edit @ Edit::Typed(..)) if self.theory().is_curry() => undone.push(edit),
                _ => return Err(failure),
            }
        }
        if let Edit::Used { goal_before, .. } = &undone[0] {
            self.goal = goal_before.clone();
        }
        Ok(undone)
    }

    /// Changes the program. The goal and the settings stay.
    pub fn revise(&mut self, workspace: Workspace) -> Result<(), Failure> {
        self.replace(workspace, self.setup.overrides.clone(), self.goal.clone())
    }

    fn forget_tree(&mut self) {
        self.walk = None;
        self.enclosing.clear();
        self.parked.clear();
        self.solving = None;
        self.revision.0 += 1;
    }

    // A new program.

    pub fn propose(&mut self, proposal: Proposal) {
        self.proposal = Some(proposal);
    }

    pub fn proposal(&self) -> Option<&Proposal> {
        self.proposal.as_ref()
    }

    /// Makes the proposed program the current one. Gives its entry, if that is now the goal.
    pub fn use_proposal(&mut self) -> Result<Option<Goal>, Failure> {
        let proposal = self.proposal().ok_or("there is no new program")?;
        if !Rc::ptr_eq(&proposal.before.program, &self.theory().program) {
            return Err(Failure::with_help(
                "the program has changed since that result was made",
                format!("run {} again", proposal.title),
            ));
        }
        if let Some(rewritten) = &proposal.rewritten {
            let edit =
                Edit::rewritten(&proposal.title, rewritten.source.clone(), self.goal.clone());
            return self.add(vec![edit]).map(|()| None);
        }
        if proposal.is_higher_order() {
            return Err(Failure::with_help(
                "the new program is higher-order, and :use takes only a first-order one",
                "`narrows transform` and `narrows specialize` print it, for a file that can be loaded",
            ));
        }
        let has_entry = proposal.specialized.is_some();
        let text = flp::write(&proposal.after, Style::Ascii).text;
        self.add(vec![Edit::used(&proposal.title, &text, self.goal.clone())])?;
        if has_entry && let Some(entry) = self.theory().goals.first().cloned() {
            self.goal = Some(entry.text.clone());
            return Ok(Some(entry));
        }
        Ok(None)
    }

    // Settings.

    /// Changes a setting, which is also how to switch the strategy. Settings change one at a time,
    /// so a strategy that no longer applies is only a warning, which this gives.
    pub fn set(&mut self, assignment: Assignment) -> Result<Option<Diagnostic>, Failure> {
        let alone = Settings::with([&assignment]);
        if let Some(target) = &alone.target {
            load::read_target(self.theory(), target)?;
        }
        for (name, argument) in &alone.inductive {
            let operation = self.setup.operation(name)?;
            check_inductive(&self.theory().program, operation, *argument, &self.view())?;
        }
        let shapes_tree = assignment.setting.shapes_tree;
        self.assign(assignment)?;
        if !shapes_tree {
            return Ok(None);
        }
        let classes = self.goal_classes();
        match Strategy::choose(&classes, self.settings()) {
            Ok(strategy) => {
                self.note_strategy(strategy.name);
                Ok(None)
            }
            Err(refusal) => {
                let warning = explain(&refusal, &classes, self.settings(), &self.view());
                Ok(Some(warning))
            }
        }
    }

    /// Like `set`, unchecked. The tree stays unless the setting gives the goal another.
    pub fn assign(&mut self, assignment: Assignment) -> Result<(), Failure> {
        let setting = assignment.setting;
        let mut overrides = self.setup.overrides_without(setting.name);
        overrides.push(assignment);
        let settings = Settings::with(self.theory().settings.iter().chain(&overrides));
        if (settings.numerals, settings.types) != (self.settings().numerals, self.settings().types)
        {
            // The program's text now means something else, or is checked in another way.
            return self.replace(self.setup.workspace.clone(), overrides, self.goal.clone());
        }
        let changes = (setting.get)(&settings) != (setting.get)(self.settings());
        let of_tree = self.walk.as_ref().map(|walk| walk.narrower().strategy.name);
        let names_own_strategy =
            setting.name == "strategy" && of_tree.is_some() && of_tree == settings.strategy;
        if setting.shapes_tree && changes && !names_own_strategy {
            self.forget_tree();
        }
        self.setup.overrides = overrides;
        self.setup.settings = settings;
        Ok(())
    }

    fn note_strategy(&mut self, strategy: StrategyName) {
        if self.settings().strategy.is_none() {
            self.usual = Some(strategy);
        }
    }

    // The goal.

    pub fn goal_text(&self) -> Option<&str> {
        self.goal.as_deref()
    }

    pub fn goal(&self) -> Result<Goal, Failure> {
        let text = self.goal_text().ok_or("there is no goal yet")?;
        self.setup.read_goal(text)
    }

    /// The classes of what the goal can reach, or without one of the whole program.
    pub fn goal_classes(&self) -> Classes {
        match self.goal() {
            Ok(goal) => Classes::reachable_from(&goal.program, &goal.term),
            Err(_) => self.setup.classes(),
        }
    }

    /// The strategy at work on a goal, which need not be the current one.
    pub fn narrower(&self, goal: &Goal) -> Result<Rc<Narrower>, Failure> {
        let mut settings = self.settings().clone();
        if goal.action_result().is_some() {
            // The performer relies on it.
            settings.search = SearchOrder::Dfs;
        }
        self.narrower_under(goal, &settings)
    }

    pub fn narrower_under(
        &self,
        goal: &Goal,
        settings: &Settings,
    ) -> Result<Rc<Narrower>, Failure> {
        let problem = self.setup.problem(goal)?;
        match Narrower::new(&problem, settings) {
            Ok(narrower) => Ok(Rc::new(narrower)),
            Err(refusal) => {
                Err(explain(&refusal, &problem.classes(), settings, &self.view()).into())
            }
        }
    }

    /// A narrower that is only asked for rules and definitional trees, built-in ones included.
    pub fn rule_book(&self, operation: Symbol) -> Narrower {
        let goal = match &self.walk {
            Some(walk) => walk.narrower().goal.clone(),
            None => Term::boolean(true),
        };
        let strategy = match self.settings().strategy {
            Some(StrategyName::Residuation) => StrategyName::Residuation,
            _ => StrategyName::WeaklyNeeded,
        };
        let problem = Problem::new(&self.setup.program_with(operation), &goal);
        Narrower::unchecked(&problem, self.settings(), Strategy::named(strategy))
    }

    /// Makes a goal the current one, if the strategy takes it.
    pub fn set_goal(&mut self, goal: &Goal) -> Result<&mut Walk, Failure> {
        let walk = Walk::new(self.narrower(goal)?);
        self.note_strategy(walk.narrower().strategy.name);
        self.goal = Some(goal.text.clone());
        self.forget_tree();
        Ok(self.walk.insert(walk))
    }

    /// The goal's tree or the search that was entered, with the actions that step in it, move about and unfold.
    pub fn walk(&mut self) -> Result<&mut Walk, Failure> {
        let walk = match self.walk.take() {
            Some(walk) => walk,
            None => {
                let narrower = self.narrower(&self.goal()?)?;
                self.note_strategy(narrower.strategy.name);
                Walk::new(narrower)
            }
        };
        Ok(self.walk.insert(walk))
    }

    /// The current tree, if it has been looked at.
    pub fn begun_walk(&self) -> Option<&Walk> {
        self.walk.as_ref()
    }

    /// The goal's tree, if it has been looked at, and then each search that was entered.
    pub fn walks(&self) -> impl Iterator<Item = &Walk> {
        self.enclosing.iter().chain(&self.walk)
    }

    /// Those, and the trees under the strategies that were switched away from.
    pub fn all_walks(&self) -> impl Iterator<Item = &Walk> {
        let parked = self.parked.iter().flat_map(|(_, walks)| walks);
        self.walks().chain(parked)
    }

    /// Makes the search of the set function that the current node asks for an element the current tree.
    pub fn enter(&mut self) -> Result<&mut Walk, Failure> {
        let inner = self.walk()?.search_inside()?;
        self.enclosing.extend(self.walk.take());
        self.revision.0 += 1;
        Ok(self.walk.insert(inner))
    }

    /// Goes back to the node at which the current search was entered.
    pub fn leave(&mut self) -> Result<&mut Walk, Failure> {
        let Some(outer) = self.enclosing.pop() else {
            let help = ":enter goes into the search of a set function";
            return Err(Failure::with_help("there is no search to leave", help));
        };
        self.revision.0 += 1;
        Ok(self.walk.insert(outer))
    }

    /// The goal's tree under any strategy that applies, or the search that was entered in it.
    pub fn walk_under(&mut self, name: StrategyName) -> Result<&mut Walk, Failure> {
        if self.walk()?.narrower().strategy.name == name {
            return self.walk();
        }
        let at = self.parking_place(name)?;
        Ok(self.parked[at].1.last_mut().expect("a tree was parked"))
    }

    fn parking_place(&mut self, name: StrategyName) -> Result<usize, Failure> {
        if let Some(at) = self.parked.iter().position(|(own, _)| *own == name) {
            return Ok(at);
        }
        let narrower = self.narrower_under(&self.goal()?, &self.settings().for_strategy(name))?;
        self.parked.push((name, vec![Walk::new(narrower)]));
        Ok(self.parked.len() - 1)
    }

    /// Changes the strategy, and keeps the present tree for a switch back.
    pub fn switch(&mut self, name: StrategyName) -> Result<(), Failure> {
        let before = self.walk()?.narrower().strategy.name;
        if before == name {
            return Ok(());
        }
        let assignment = Assignment::new("strategy", name.name())?;
        let at = self.parking_place(name)?;
        let (_, mut walks) = self.parked.swap_remove(at);
        let mut parked = std::mem::take(&mut self.parked);
        parked.push((
            before,
            self.enclosing.drain(..).chain(self.walk.take()).collect(),
        ));
        self.forget_tree();
        self.assign(assignment)?;
        self.walk = walks.pop();
        self.enclosing = walks;
        self.parked = parked;
        Ok(())
    }

    /// Makes a goal the current one, and readies the search for its answers.
    pub fn solve(&mut self, goal: &Goal) -> Result<(), Failure> {
        let narrower = self.set_goal(goal)?.narrower().clone();
        self.solving = Some(Solving::new(narrower, self.grant)?);
        Ok(())
    }

    /// Searches for up to `wanted` more answers, or else for all.
    pub fn more(
        &mut self,
        wanted: Option<usize>,
        listen: impl FnMut(News<Term>),
    ) -> Result<Report, Failure> {
        // It is put back only if it can go on: a panic may leave an engine in any state.
        let Some(mut solving) = self.solving.take() else {
            let message = "there is no search to go on with";
            return Err(Failure::with_help(message, "type a goal"));
        };
        let end = solving.search(wanted, self.settings(), Solver::advance, listen);
        if let End::Error(error) = end {
            return Err(error.to_string().into());
        }
        let report = solving.report(end);
        if !matches!(
            end,
            End::Stopped(Stop::Memory | Stop::Refused | Stop::Stack)
        ) {
            self.solving = Some(solving);
        }
        Ok(report)
    }
}
