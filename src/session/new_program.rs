//! The result of a transformation or of partial evaluation.

use std::rc::Rc;

use super::exit::Exit;
use super::failure::Failure;
use super::proposal::{Proposal, Rewritten};
use super::remedy::remedy;
use super::setup::Setup;
use crate::curry::{Curry, Entry};
use crate::format::flp;
use crate::limits::SOURCE_BYTES;
use crate::source::Diagnostic;

use crate::load::{Goal, Theory};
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
    pub(super) form: Form,
}

/// How a new program is written.
pub(super) enum Form {
    Rules,
    /// In Curry, if that can be done, like the program that it was made from.
    Transformed(Rc<Curry>),
    Residual(Rc<Curry>, Vec<Entry>),
    Rewritten(Box<Rewritten>),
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
            form: setup
                .theory
                .curry
                .clone()
                .map_or(Form::Rules, Form::Transformed),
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
        if let (Some(curry), Some(types)) = (&setup.theory.curry, &goal.curry_types)
            && curry.has_functions(types)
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
        let mut result =
            specialize(&goal.program, calls, usage, &setup.settings).map_err(|reason| {
                let error =
                    unspecializable(&reason, &goal.program, &goal.term, &setup.settings, view);
                match &reason {
                    Unspecializable::Unfit(unfit) => Failure::with_exit(exit_for(unfit), error),
                    _ => error.into(),
                }
            })?;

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

        let is_in_list = calls != std::slice::from_ref(&goal.term);
        let entry = |call: &Term| Entry {
            call: call.clone(),
            own_type: goal
                .curry_types
                .as_ref()
                .and_then(|own| own.of_entry(call, is_in_list)),
        };
        let entries = result.entries.iter().map(entry).collect();
        let curry = setup.theory.curry.clone();
        let remark = Self::remark_on_modes(&result, &goal.program, calls, &setup.settings);
        Ok(Self {
            document,
            remarks: Vec::from_iter(remark),
            explanation: view.history(&mut result),
            specialized: Some(result),
            form: curry.map_or(Form::Rules, |own| Form::Residual(own, entries)),
        })
    }

    pub(super) fn remark_on_modes(
        result: &Specialized,
        program: &Program,
        calls: &[Term],
        settings: &Settings,
    ) -> Option<String> {
        let is_by_algorithm_2 = matches!(result.history, History::Iterations(_));
        let is_residuation = settings.strategy == Some(StrategyName::Residuation);
        let remark =
            "The new operations are flexible, so they may narrow where a rigid one waited.";
        (is_by_algorithm_2 && is_residuation && reaches_rigid(program, calls))
            .then(|| remark.to_owned())
    }

    pub fn into_proposal(self, title: String, before: Theory) -> Proposal {
        Proposal {
            title,
            before,
            after: self.document,
            specialized: self.specialized,
            rewritten: match self.form {
                Form::Rewritten(own) => Some(*own),
                _ => None,
            },
        }
    }

    /// The text, which says in comments what it is. A Curry program stays Curry if it can.
    pub fn text(&self, view: &View) -> Result<String, Failure> {
        let text = self.in_curry(view).unwrap_or_else(|| {
            let mut document = self.commented(view);
            if !matches!(self.form, Form::Rules) {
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

    fn commented(&self, view: &View) -> Document {
        let mut document = self.document.clone();
        let classes = Classes::of((*document.program).clone());
        document.comments.push(view.classes_held(&classes));
        document.comments.extend(self.remarks.iter().cloned());
        document
    }

    pub fn in_curry(&self, view: &View) -> Option<String> {
        let without_goals = |document| Document {
            goals: Vec::new(),
            ..document
        };
        match &self.form {
            Form::Rules => None,
            Form::Transformed(source) => source.rewritten(&without_goals(self.commented(view))),
            // The classes are those of the first-order rules, which this text does not show.
            Form::Residual(source, entries) => {
                let mut document = without_goals(self.document.clone());
                document.comments.extend(self.remarks.iter().cloned());
                source.residual_program(&document, entries)
            }
            Form::Rewritten(own) => Some(own.source.text.clone()),
        }
    }
}

fn exit_for(unfit: &Unfit) -> Exit {
    match unfit {
        Unfit::Cycle(..) => Exit::NoAnswer,
        Unfit::TooLarge => Exit::Limit,
        _ => Exit::BadInput,
    }
}

pub(super) fn unspecializable(
    reason: &Unspecializable,
    program: &Program,
    calls: &Term,
    settings: &Settings,
    view: &View,
) -> Diagnostic {
    let mut helpful = None;
    if let Unspecializable::Refused(refusal) = reason {
        helpful = remedy(refusal, &Classes::reachable_from(program, calls), settings);
    }
    view.unspecializable(reason, settings, helpful)
}

pub(super) fn renaming_comments(result: &Specialized, view: &View) -> Vec<String> {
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
