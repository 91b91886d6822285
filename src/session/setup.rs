//! A program with its settings: all that a goal is read and solved against.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::failure::Failure;
use super::medium::Medium;
use super::own_rules;
use super::workspace::Workspace;
use crate::analysis::Findings;
use crate::load;
use crate::load::{Goal, Theory};
use crate::print::Document;
use crate::program::{Classes, Extent, Program, Rule, Universe, inference_of, typing_of};
use crate::render::View;
use crate::settings::{Assignment, SETTINGS, Settings, StrategyName};
use crate::source::Diagnostics;
use crate::strategy::{Problem, Strategy};
use crate::term::{Name, Symbol, Term, names};
use crate::types::{TypeError, Typing, Unit};

/// The settings without which a program's text would mean something else.
const MEANINGFUL: [&str; 3] = ["numerals", "sharing", "equality"];

pub struct Setup {
    pub workspace: Workspace,
    /// The user's own choices. They win over what the program sets.
    pub overrides: Vec<Assignment>,
    pub theory: Theory,
    pub settings: Settings,
}

impl Setup {
    pub(super) fn empty(overrides: Vec<Assignment>) -> Self {
        Self {
            workspace: Workspace::default(),
            theory: Theory::default(),
            settings: Settings::with(&overrides),
            overrides,
        }
    }

    pub(super) fn load(
        mut workspace: Workspace,
        overrides: Vec<Assignment>,
    ) -> Result<Self, Diagnostics> {
        let theory = workspace.theory(&overrides)?;
        let settings = Settings::with(theory.settings.iter().chain(&overrides));
        Ok(Self {
            workspace,
            overrides,
            theory,
            settings,
        })
    }

    pub(super) fn overrides_without(&self, setting: &str) -> Vec<Assignment> {
        let mut overrides = self.overrides.clone();
        overrides.retain(|earlier| earlier.setting.name != setting);
        overrides
    }

    pub fn view(&self, medium: Medium) -> View {
        let notation = &self.theory.notation;
        let mut view = View::new(notation, &self.settings, medium.style, medium.width);
        view.surface = medium.surface;
        view
    }

    pub fn classes(&self) -> Classes {
        Classes::of((*self.theory.program).clone())
    }

    /// Whether it is a Curry program that no first-order program has replaced.
    pub fn is_as_written(&self) -> bool {
        self.theory.is_curry() && !self.workspace.uses_rules()
    }

    /// The rules that the user sees: of a Curry program, those of its text.
    pub fn visible_program(&self) -> Rc<Program> {
        let program = &self.theory.program;
        if self.is_as_written() {
            Rc::new(own_rules::as_written(program))
        } else {
            program.clone()
        }
    }

    /// The user's own rules, and the others that those reach.
    pub fn reached_program(&self) -> Program {
        let program = &self.theory.program;
        if !self.is_as_written() {
            return program.own_part();
        }
        let own = own_rules::own_part(program);
        program.restricted_to(&program.reachable(own.rules().iter().map(|rule| &rule.lhs)))
    }

    /// The program, with the rules of an operation as they were written. Curry's libraries are in it only as far as they are called.
    pub fn program_with(&self, operation: Symbol) -> Rc<Program> {
        match &self.theory.curry {
            None => self.theory.program.clone(),
            Some(curry) => Rc::new(curry.program_with(operation).without_choices()),
        }
    }

    /// The goals that another program can have too. Only Curry's own solving performs an action.
    pub fn goals(&self) -> Vec<Term> {
        let program = &self.theory.program;
        let is_defined = |goal: &Term| {
            goal.called()
                .is_none_or(|own| !program.rules_of(own).is_empty())
        };
        let goals = self.theory.goals.iter().map(|goal| goal.term.clone());
        goals
            .filter(|goal| !self.theory.is_curry() || is_defined(goal))
            .collect()
    }

    /// The verdicts on some of the program's rules.
    pub fn findings(&self, part: Program) -> Findings {
        if !self.is_as_written() {
            return Findings::of(part, self.settings.equality);
        }
        // A choice commits to one rule, so only the rules themselves can be said to join.
        let written = Findings::of(part.without_choices(), self.settings.equality);
        Findings {
            classes: Classes::of(part),
            ..written
        }
    }

    /// Whether the program is the whole prelude, which the user did not ask for, and what was typed over it.
    pub fn is_without_file(&self) -> bool {
        self.workspace.files == Workspace::prelude().files
    }

    /// The program's types, if it has any, whatever `types` says. The rules made from Curry are not what was written.
    pub fn typing(&self) -> Option<Typing> {
        if self.theory.is_curry() {
            return None;
        }
        typing_of(&self.theory.program, None, self.settings.numerals)
    }

    /// The types of the program and a term. Only an error in a rule that the term reaches stands in the way.
    pub fn typing_with(&self, goal: &Term) -> Result<Typing, Failure> {
        let program = &self.theory.program;
        let inference = inference_of(program, self.settings.numerals);
        let reached = program.reachable([goal]);
        let is_reached = |error: &&TypeError| match error.at.unit {
            Unit::Rule(number) => reached.contains(&program.rules()[number].operation()),
            Unit::Goal => true,
        };
        let explain = |error: &TypeError| load::Explainer::new(&self.theory, None).explain(error);
        if let Some(error) = inference.errors().iter().find(is_reached) {
            return Err(explain(error).into());
        }
        inference
            .with_goal(goal)
            .map_err(|error| explain(&error).into())
    }

    /// The size and class of the program, in a few words.
    pub fn summary(&self, view: &View) -> String {
        view.summary(&self.classes(), self.visible_program().rules().len())
    }

    pub fn universe(&self) -> Universe {
        Universe::of(&self.theory.program, &self.settings)
    }

    /// The strategy that the whole program gets while none is chosen.
    pub(super) fn usual_strategy(&self) -> Option<StrategyName> {
        let unchosen = Settings {
            strategy: None,
            ..self.settings.clone()
        };
        let strategy = Strategy::choose(&self.classes(), &unchosen).ok()?;
        Some(strategy.name)
    }

    pub fn read_goal(&self, text: &str) -> Result<Goal, Failure> {
        Ok(load::read_goal(&self.theory, text)?)
    }

    /// One term, or several with commas between them. The goal holds them all.
    pub fn read_terms(&self, text: &str) -> Result<(Goal, Vec<Term>), Failure> {
        match self.read_goal(text) {
            Ok(goal) => {
                let terms = vec![goal.term.clone()];
                Ok((goal, terms))
            }
            Err(failure) => {
                let list = load::read_goal_list(&self.theory, text).map_err(|_| failure)?;
                let terms = elements(&list.term);
                Ok((list, terms))
            }
        }
    }

    pub fn problem(&self, goal: &Goal) -> Result<Problem, Failure> {
        Ok(pose(&self.theory, goal, &self.settings)?)
    }

    /// In Curry a method has an operation for each instance, and local functions may share a name.
    pub fn operations(&self, name: &str) -> Result<Vec<Symbol>, Failure> {
        let namesakes = self.namesakes(name.trim_matches(['(', ')', '`']).into());
        if namesakes.is_empty() {
            return Ok(vec![self.operation_in_scope(name)?]);
        }
        Ok(namesakes)
    }

    /// The user's methods and local functions of this name, unless a function at the top has it.
    fn namesakes(&self, name: Name) -> Vec<Symbol> {
        if !self.is_as_written() {
            return Vec::new();
        }
        let own = own_rules::own_part(&self.theory.program).without_choices();
        if own.operations().any(|operation| {
            operation.name() == name && self.theory.notation.guises.get(operation).is_none()
        }) {
            return Vec::new();
        }
        // The variants of an overloaded function have the same labels.
        let mut labels = FxHashSet::default();
        let is_namesake = |&operation: &Symbol| {
            self.theory.notation.guises.name_of(operation) == Some(name)
                && labels.insert(own.rules_of(operation)[0].label.clone())
        };
        own.operations().filter(is_namesake).collect()
    }

    pub fn operation(&self, name: &str) -> Result<Symbol, Failure> {
        Ok(self.operations(name)?[0])
    }

    fn operation_in_scope(&self, name: &str) -> Result<Symbol, Failure> {
        let symbol = self.theory.symbol_named(name)?;
        if symbol.is_constructor() {
            let name = if self.theory.is_curry() {
                name
            } else {
                symbol.name().as_str()
            };
            return Err(format!("`{name}` is a constructor: it has no rules").into());
        }
        Ok(symbol)
    }

    /// The equations of a Curry program, or of one of its functions, in the order of the text.
    pub fn written_rules(&self, operation: Option<Symbol>) -> Vec<Rc<Rule>> {
        let is_wanted = |rule: &&Rc<Rule>| match (rule.wording(), operation) {
            (None, _) => false,
            (Some(wording), _) if wording.extent == Extent::Part => false,
            (Some(wording), Some(operation)) => wording.operation == operation,
            (Some(_), None) => rule.is_own(),
        };
        let program = operation.map_or(self.theory.program.clone(), |own| self.program_with(own));
        let all = program.rules();
        let mut rules: Vec<Rc<Rule>> = all.iter().filter(is_wanted).cloned().collect();
        rules.sort_by_key(|rule| (rule.label.len(), rule.label.clone()));
        // Each variant of an overloaded function has all its rules.
        rules.dedup_by_key(|rule| rule.label.clone());
        rules
    }

    /// The program's text with other rules, and with the settings that give them their meaning now.
    pub fn document_of(&self, program: Program) -> Document {
        let mut document = self.theory.document();
        document.program = Rc::new(program);
        document.goals = self.goals();
        let settings = &mut document.settings;
        settings.retain(|assignment| !MEANINGFUL.contains(&assignment.setting.name));
        let defaults = Settings::default();
        for setting in SETTINGS {
            let value = (setting.get)(&self.settings);
            if MEANINGFUL.contains(&setting.name) && value != (setting.get)(&defaults) {
                settings.push(Assignment { setting, value });
            }
        }
        document
    }
}

/// A goal that has been read, as the strategies take it.
pub fn pose(theory: &Theory, goal: &Goal, settings: &Settings) -> Result<Problem, Diagnostics> {
    let mut problem = Problem::new(&goal.program, &goal.term);
    if let Some(text) = &settings.target {
        problem.target = Some(load::read_target(theory, text)?);
    }
    Ok(problem)
}

pub fn elements(list: &Term) -> Vec<Term> {
    let mut elements = Vec::new();
    let mut cell = list;
    while let (Some(symbol), [head, tail]) = (cell.symbol(), cell.args())
        && symbol.is(names::cons(), 2)
    {
        elements.push(head.clone());
        cell = tail;
    }
    elements
}
