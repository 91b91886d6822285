//! The result of a transformation or of partial evaluation.

use std::rc::Rc;

use super::exit::Exit;
use super::failure::Failure;
use super::remedy::remedy;
use super::setup::Setup;
use crate::curry::Curry;
use crate::format::flp;
use crate::limits::SOURCE_BYTES;

use crate::load::Goal;
use crate::print::Document;
use crate::program::{Classes, Mode, Modes, Program};
use crate::render::{Block, View};
use crate::settings::{Settings, StrategyName};
use crate::specialize::{History, Specialized, Unspecializable, Usage, specialize};
use crate::term::Term;
use crate::transform::{Transformation, Unfit};

/// The columns that a term may take in a comment.
const COMMENT_ROOM: usize = 200;
const NOT_IN_CURRY: &str = "These rules cannot be written as well-typed Curry, so this is the first-order program in .flp.";

pub struct NewProgram {
    pub document: Document,
    pub remarks: Vec<String>,
    /// How it came about.
    pub explanation: Vec<Block>,
    pub specialized: Option<Specialized>,
    /// The Curry program that it was made from.
    source: Option<Rc<Curry>>,
}

impl NewProgram {
    pub fn transformed(
        setup: &Setup,
        transformation: Transformation,
        view: &View,
    ) -> Result<Self, Failure> {
        let goals = setup.goals();
        let result = transformation
            .apply(&setup.theory.program, &goals, &setup.settings)
            .map_err(|unfit| {
                let subject = format!("the transformation {}", transformation.name());
                Failure::with_exit(exit_for(&unfit), view.unfit(&subject, &unfit))
            })?;
        let classes = Classes::of(result.program.clone());
        Ok(Self {
            remarks: view
                .as_written()
                .shortfalls(transformation, &result, &classes),
            explanation: view.phases(&result.phases),
            document: setup.document_of(result.program),
            specialized: None,
            source: setup.theory.curry.clone(),
        })
    }

    /// `goal` is the one that holds the calls.
    pub fn specialized(
        setup: &Setup,
        goal: &Goal,
        calls: &[Term],
        view: &View,
    ) -> Result<Self, Failure> {
        if let Some(value) = calls.iter().find(|call| call.is_constructor_term()) {
            let value = view.brief(value).plain();
            return Err(format!("there is no call to specialize in {value}").into());
        }
        if goal
            .curry_types
            .as_ref()
            .is_some_and(|own| own.has_functions())
        {
            return Err(Failure::with_help(
                "a call that takes an unknown function, or gives a function, cannot be specialized",
                "give it the functions and all its arguments, as in `map (+ 1) xs where xs free`",
            ));
        }
        // A Curry program is called from others, lazily. A rewrite system is given goals.
        let usage = if setup.theory.is_curry() {
            Usage::Anywhere
        } else {
            Usage::AsGoals
        };
        let mut result = specialize(&goal.program, calls, usage, &setup.settings)
            .map_err(|reason| unspecializable(&reason, goal, &setup.settings, view))?;

        // What a local function captures is generalized, and becomes an argument.
        let view = &view.showing_captured();
        let is_residuation = setup.settings.strategy == Some(StrategyName::Residuation);
        let mut document = setup.document_of(result.program.clone());
        document.goals = result.entries.clone();
        document.comments = renaming_comments(&result, &view.as_written());
        // These speak of the old program's operations.
        document.settings.retain(|kept| match kept.setting.name {
            "strategy" => is_residuation,
            "inductive" | "redexes" | "target" => false,
            _ => true,
        });

        let mut remarks = Vec::new();
        let is_by_algorithm_2 = matches!(result.history, History::Iterations(_));
        if is_by_algorithm_2 && is_residuation && reaches_rigid(&goal.program, calls) {
            let remark =
                "The new operations are flexible, so they may narrow where a rigid one waited.";
            remarks.push(remark.to_owned());
        }
        Ok(Self {
            document,
            remarks,
            explanation: view.history(&mut result),
            specialized: Some(result),
            source: setup.theory.curry.clone(),
        })
    }

    /// The text, which says in comments what it is. A Curry program stays Curry if it can.
    pub fn text(&self, view: &View) -> Result<String, Failure> {
        let mut document = self.document.clone();
        let classes = Classes::of((*document.program).clone());
        document.comments.push(view.classes_held(&classes));
        document.comments.extend(self.remarks.iter().cloned());
        let text = self.in_curry(&document).unwrap_or_else(|| {
            if self.source.is_some() {
                document.comments.push(NOT_IN_CURRY.to_owned());
            }
            flp::write(&document, view.printer.style()).text
        });
        if text.len() > SOURCE_BYTES {
            let error = view.unfit("this", &Unfit::TooLarge);
            return Err(Failure::with_exit(Exit::Limit, error));
        }
        Ok(text)
    }

    fn in_curry(&self, document: &Document) -> Option<String> {
        let source = self.source.as_ref()?;
        source.rewritten(&Document {
            goals: Vec::new(),
            ..document.clone()
        })
    }
}

fn exit_for(unfit: &Unfit) -> Exit {
    match unfit {
        Unfit::Cycle(..) => Exit::NoAnswer,
        Unfit::TooLarge => Exit::Limit,
        _ => Exit::BadInput,
    }
}

fn unspecializable(
    reason: &Unspecializable,
    goal: &Goal,
    settings: &Settings,
    view: &View,
) -> Failure {
    let mut helpful = None;
    if let Unspecializable::Refused(refusal) = reason {
        let classes = Classes::reachable_from(&goal.program, &goal.term);
        helpful = remedy(refusal, &classes, settings);
    }
    let error = view.unspecializable(reason, settings, helpful);
    match reason {
        Unspecializable::Unfit(unfit) => Failure::with_exit(exit_for(unfit), error),
        _ => error.into(),
    }
}

fn renaming_comments(result: &Specialized, view: &View) -> Vec<String> {
    let strategy = result.strategy.name();
    let mut comments = vec![format!(
        "Specialized by {strategy} narrowing, with this renaming:"
    )];
    for renaming in &result.renaming {
        let name = view.short(&renaming.name, &[], COMMENT_ROOM).plain();
        let call = view.short(&renaming.call, &[], COMMENT_ROOM).plain();
        comments.push(format!("  {name} is {call}"));
    }
    if result.usage == Usage::AsGoals {
        comments.push(
            "These hold for whole goals whose arguments are data, with or without variables."
                .to_owned(),
        );
    }
    comments
}

fn reaches_rigid(program: &Program, calls: &[Term]) -> bool {
    let reached = program.reachable(calls);
    let modes = Modes::of(program);
    program
        .operations()
        .any(|operation| reached.contains(&operation) && modes.get(operation) == Mode::Rigid)
}
