//! A Curry program in which the calls that are marked `PEVAL` are specialized.

use std::rc::Rc;

use super::failure::Failure;
use super::new_program::{Form, NewProgram, renaming_comments, unspecializable};
use super::proposal::Rewritten;
use super::setup::Setup;
use super::workspace::Edit;
use crate::curry::{Curry, Entry, Hindrance, MarkedCall, Unwritable, with_replacements};
use crate::render::View;
use crate::source::{Diagnostic, Diagnostics, Place, Source, is_literate};
use crate::specialize::{Specialized, Usage, specialize};
use crate::term::Term;

/// The program as one text, which is the one that is changed.
struct Original<'a> {
    setup: &'a Setup,
    source: Rc<Source>,
    curry: Rc<Curry>,
    view: View,
}

impl NewProgram {
    /// A call that cannot be specialized stays as it is, and gets a warning.
    pub fn of_marked(setup: &Setup, view: &View) -> Result<(Self, Diagnostics), Failure> {
        let original = Original::of(setup, view)?;
        let marks = original.curry.marked_calls();
        if marks.is_empty() {
            return Err(Failure::with_help(
                "no call is marked for specialization",
                "mark one, as in `main xs = PEVAL (sum (map square xs))`, or give a call",
            ));
        }
        let mut warnings = Diagnostics::default();
        let mut done: Vec<Replacement> = Vec::new();
        for (place, call) in marks {
            if done.iter().any(|outer| outer.call.contains(place.span)) {
                continue;
            }
            match call
                .map_err(hindered)
                .and_then(|call| original.replacement(call, &done))
            {
                Ok(replacement) => done.push(replacement),
                Err(reason) => warnings.push(left_alone(place, reason)),
            }
        }
        Ok((original.new_program(done)?, warnings))
    }
}

/// Each call is specialized by itself, so that it gains or loses nothing by the others.
struct Replacement {
    call: MarkedCall,
    result: Specialized,
    /// The text of its residual functions.
    functions: String,
}

/// The setup with a Curry text in the place of its program.
fn with_source(setup: &Setup, source: Rc<Source>) -> Result<Setup, Failure> {
    let mut workspace = setup.workspace.clone();
    workspace.edits.push(Edit::rewritten("", source, None));
    Ok(Setup::load(workspace, setup.overrides.clone())?)
}

impl<'a> Original<'a> {
    fn of(setup: &'a Setup, view: &View) -> Result<Self, Failure> {
        if !setup.is_as_written() {
            return Err(Failure::with_help(
                "there is no call to specialize",
                "give one, with variables for what is not known; only a Curry text can mark its own",
            ));
        }
        if let Some((name, _)) = setup.theory.replaced.first() {
            return Err(Failure::with_help(
                format!("`let` has replaced `{name}`, and the text would have both definitions"),
                ":undo takes it back",
            ));
        }
        let workspace = &setup.workspace;
        let name = match &*workspace.library.files[&workspace.files[0]].source.name {
            _ if workspace.in_use().is_some() => "result".to_owned(),
            name if is_literate(name) => format!("{name} (its code)"),
            name => name.to_owned(),
        };
        let source = Source::new(&name, workspace.curry_text(&name));
        let own = with_source(setup, source.clone())?;
        let notation = &own.theory.notation;
        let view = View::new(notation, &setup.settings, view.printer.style(), view.width);
        Ok(Self {
            setup,
            source,
            curry: own.theory.curry.expect("it was read as Curry"),
            view,
        })
    }

    fn text_with<'r>(&self, done: impl Iterator<Item = &'r Replacement> + Clone) -> String {
        let calls = done
            .clone()
            .filter_map(|own| Some((&own.call, own.result.entries[0].symbol()?.name())));
        let text = with_replacements(&self.source.text, calls);
        done.fold(text, |text, own| {
            format!("{}\n\n{}", text.trim_end(), own.functions)
        })
    }

    fn specialized(&self, call: &Term, done: &[Replacement]) -> Result<Specialized, Diagnostic> {
        let (settings, calls) = (&self.setup.settings, std::slice::from_ref(call));
        let mut program = self.curry.program_for(call);
        // The call reaches none of these, but their names are then taken.
        for rules in done.iter().flat_map(|own| own.result.program.definitions()) {
            if program.rules_of(rules[0].operation()).is_empty() {
                rules.iter().for_each(|rule| program.add_rule(rule.clone()));
            }
        }
        let program = Rc::new(program);
        let result = specialize(&program, calls, Usage::Anywhere, settings)
            .map_err(|reason| unspecializable(&reason, &program, call, settings, &self.view))?;
        if NewProgram::remark_on_modes(&result, &program, calls, settings).is_some() {
            let message = "Algorithm 2 would make it narrow where a rigid function waits";
            let help =
                "only `unfold driving` keeps those rigid, and it gives up on a very large tree";
            return Err(Diagnostic::error(message).help(help));
        }
        Ok(result)
    }

    fn replacement(
        &self,
        call: MarkedCall,
        done: &[Replacement],
    ) -> Result<Replacement, Diagnostic> {
        let result = self.specialized(&call.entry.call, done)?;
        let mut document = self.setup.document_of(result.program.clone());
        document.goals.clear();
        document.comments = renaming_comments(&result, &self.view.showing_captured().as_written());
        let entry = Entry {
            call: result.entries[0].clone(),
            ..call.entry.clone()
        };
        let mut new = Replacement {
            call,
            result,
            functions: String::new(),
        };
        let before = self.text_with(done.iter().chain([&new]));
        new.functions = self
            .curry
            .residual_functions(&before, &document, &[entry], &mut |text| self.read(text))
            .map_err(unwritable)?;
        Ok(new)
    }

    /// A new text must load, and leave the user's functions their types.
    fn read(&self, text: &str) -> Result<Rc<Curry>, String> {
        let new = with_source(self.setup, Source::new("result", text));
        let curry = new.map_err(|failure| failure.message())?.theory.curry;
        let curry = curry.expect("it was read as Curry");
        let types = curry.own_types();
        match self
            .curry
            .own_types()
            .iter()
            .find(|own| !types.contains(own))
        {
            Some((name, _)) => Err(format!("`{name}` would not keep its type")),
            None => Ok(curry),
        }
    }

    fn new_program(&self, done: Vec<Replacement>) -> Result<NewProgram, Failure> {
        let source = Source::new("result", self.text_with(done.iter()));
        let new = with_source(self.setup, source.clone())?;
        let mut results: Vec<Specialized> = done.into_iter().map(|own| own.result).collect();
        let view = self.view.showing_captured();
        let explanation = results
            .iter_mut()
            .flat_map(|own| view.history(own))
            .collect();
        let specialized = results.into_iter().reduce(|mut all, next| {
            all.entries.extend(next.entries);
            all.renaming.extend(next.renaming);
            all
        });
        Ok(NewProgram {
            document: new.document_of((*new.theory.program).clone()),
            remarks: Vec::new(),
            explanation,
            specialized,
            form: Form::Rewritten(Box::new(Rewritten {
                source,
                theory: new.theory,
            })),
        })
    }
}

fn left_alone(place: Place, reason: Diagnostic) -> Diagnostic {
    Diagnostic::warning(format!("this call stays as it is: {}", reason.message))
        .at(place, "marked here")
        .help(reason.help.unwrap_or_default())
}

fn hindered(hindrance: Hindrance) -> Diagnostic {
    let give_it = "mark a call that gives the function";
    let (message, help) = match hindrance {
        Hindrance::IllTyped => ("the program has type errors", ""),
        Hindrance::Unapplied => (
            "`PEVAL` has no argument here, or its local function is never used",
            "",
        ),
        Hindrance::Overloaded => (
            "the function around it is overloaded, and a residual program is for one type",
            "give that function a signature without a class, as in `f :: Int -> Int`",
        ),
        Hindrance::HiddenVariable => (
            "a local function that it calls uses a variable whose name is hidden here",
            "rename one of the two variables",
        ),
        Hindrance::UnknownFunction(Some(name)) => {
            let message =
                format!("`{name}` is a function, or holds one, that is known only at run time");
            return Diagnostic::error(message).help(give_it);
        }
        Hindrance::UnknownFunction(None) => ("it is yet to be given a function", give_it),
        Hindrance::GivesFunction => (
            "its value is a function that has to be computed, or holds one",
            "mark the call that has all the arguments",
        ),
        Hindrance::Action => ("it is an action", "mark the pure expressions in it"),
    };
    Diagnostic::error(message).help(help)
}

fn unwritable(reason: Unwritable) -> Diagnostic {
    Diagnostic::error(match reason {
        Unwritable::Closures => {
            "its residual program takes closures apart in a way that Curry cannot".to_owned()
        }
        Unwritable::Builtin => {
            "its residual program has a built-in that Curry cannot name".to_owned()
        }
        Unwritable::Rejected(reason) => format!("its residual program does not fit here: {reason}"),
    })
}
