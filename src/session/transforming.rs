//! Commands that make a new program.

use std::rc::Rc;

use super::proposal::Proposal;
use super::{Exit, Failure, Format, Output, Reply, Session};
use crate::limits::SOURCE_BYTES;
use crate::program::{Classes, Mode, Modes, Program};
use crate::render::json::Json;
use crate::render::{Block, Tone, View, program_line};
use crate::settings::{Assignment, SETTINGS, Settings, StrategyName};
use crate::specialize::{Specialized, Unspecializable, specialize};
use crate::strategy::{Obstacle, Refusal, Strategy};
use crate::syntax::{Diagnostic, Document, Format as Language, Goal, Style, normalize};
use crate::term::{Term, names};
use crate::transform::{Transformation, Unfit};

/// A larger program is not transformed just to see whether that would help.
const MOST_RULES_TRIED: usize = 200;
const MOST_LINES: usize = 400;

/// A new program, before it is shown.
struct Made {
    document: Document,
    remarks: Vec<String>,
    /// How it came about.
    lesson: Vec<Block>,
    specialized: Option<Specialized>,
}

fn failure(diagnostic: Diagnostic, unfit: Option<&Unfit>) -> Failure {
    let exit = match unfit {
        Some(Unfit::Cycle(..)) => Exit::NoAnswer,
        Some(Unfit::TooLarge) => Exit::Limit,
        _ => Exit::BadInput,
    };
    Failure {
        exit,
        ..diagnostic.into()
    }
}

impl Session {
    /// A transformation after which the refused strategy would apply.
    pub(super) fn remedy(&self, refusal: &Refusal, classes: &Classes) -> Option<Transformation> {
        if !matches!(refusal.obstacle, Obstacle::Class(..))
            || classes.program().rules().len() > MOST_RULES_TRIED
        {
            return None;
        }
        [
            Transformation::Uniform,
            Transformation::Generalize,
            Transformation::Echahed,
        ]
        .into_iter()
        .find(|transformation| {
            let result = transformation.apply(classes.program(), &[], &self.settings);
            result.is_ok_and(|result| {
                Strategy::named(refusal.strategy)
                    .obstacle(&Classes::of(result.program), &Settings::default())
                    .is_none()
            })
        })
    }

    /// The program's text with other rules, and with the settings that give them their meaning now.
    pub(super) fn document_of(&self, program: Program) -> Document {
        let mut document = Document {
            program: Rc::new(program),
            ..self.theory.document()
        };
        let meaningful = |name: &str| ["numerals", "sharing", "equality"].contains(&name);
        document
            .settings
            .retain(|assignment| !meaningful(assignment.setting.name));
        let changed = SETTINGS.iter().filter(|setting| {
            meaningful(setting.name)
                && (setting.get)(&self.settings) != (setting.get)(&Settings::default())
        });
        document.settings.extend(changed.map(|setting| Assignment {
            setting,
            value: (setting.get)(&self.settings),
        }));
        document
    }

    fn transformed(&self, transformation: Transformation, view: &View) -> Result<Made, Failure> {
        let result = transformation.apply(
            &self.theory.program,
            &self.theory.document().goals,
            &self.settings,
        );
        let result = result.map_err(|unfit| {
            failure(
                view.unfit(
                    &format!("the transformation {}", transformation.name()),
                    &unfit,
                ),
                Some(&unfit),
            )
        })?;
        let remarks = view.shortfalls(
            transformation,
            &result,
            &Classes::of(result.program.clone()),
        );
        Ok(Made {
            lesson: view.phases(&result.phases),
            document: self.document_of(result.program),
            remarks,
            specialized: None,
        })
    }

    /// One term, or several with commas between them.
    pub(super) fn read_terms(&self, text: &str) -> Result<(Goal, Vec<Term>), Failure> {
        match self.read_goal(text) {
            Ok(goal) => Ok((goal.clone(), vec![goal.term])),
            Err(failure) => {
                let goal = Goal::read_list(&self.theory, text).map_err(|_| failure)?;
                Ok((goal.clone(), elements(&goal.term)))
            }
        }
    }

    fn specialized(&self, text: &str, view: &View, out: &mut dyn Output) -> Result<Made, Failure> {
        let (goal, calls) = self.read_terms(text)?;
        out.report(&goal.warnings);
        if let Some(value) = calls.iter().find(|call| call.is_constructor_term()) {
            return Err(format!(
                "there is no call to specialize in {}",
                view.brief(value).plain()
            )
            .into());
        }
        let mut result = specialize(&goal.program, &calls, &self.settings).map_err(|reason| {
            let remedy = if let Unspecializable::Refused(refusal) = &reason {
                self.remedy(refusal, &Classes::reachable_from(&goal.program, &goal.term))
            } else {
                None
            };
            failure(
                view.unspecializable(&reason, &self.settings, remedy),
                if let Unspecializable::Unfit(unfit) = &reason {
                    Some(unfit)
                } else {
                    None
                },
            )
        })?;
        let mut document = Document {
            goals: result.entries.clone(),
            ..self.document_of(result.program.clone())
        };
        let is_residuation = self.settings.strategy == Some(StrategyName::Residuation);
        document
            .settings
            .retain(|Assignment { setting, .. }| match setting.name {
                "strategy" => is_residuation,
                name => !["inductive", "redexes", "target"].contains(&name),
            });
        let pairs = result.renaming.iter().map(|renaming| {
            [&renaming.name, &renaming.call].map(|term| view.short(term, &[], 200).plain())
        });
        document.comments = vec![format!(
            "Specialized by {} narrowing, with this renaming:",
            result.strategy.name()
        )];
        document
            .comments
            .extend(pairs.map(|[name, call]| format!("  {name} is {call}")));
        let (reached, modes) = (goal.program.reachable(&calls), Modes::of(&goal.program));
        let had_rigid = is_residuation
            && goal.program.operations().any(|operation| {
                reached.contains(&operation) && modes.get(operation) == Mode::Rigid
            });
        let remarks = had_rigid.then(|| {
            "The new operations are flexible, so they may narrow where a rigid one waited."
                .to_owned()
        });
        Ok(Made {
            document,
            remarks: remarks.into_iter().collect(),
            lesson: view.iterations(&mut result),
            specialized: Some(result),
        })
    }

    /// The text, which says what it is in comments.
    fn text_of(&self, made: &Made, view: &View) -> Result<String, Failure> {
        let mut document = made.document.clone();
        let classes = view.classes_held(&Classes::of((*document.program).clone()));
        document
            .comments
            .extend(std::iter::once(classes).chain(made.remarks.iter().cloned()));
        let in_curry = document
            .notation
            .is_curry()
            .then(|| {
                Document {
                    goals: Vec::new(),
                    ..document.clone()
                }
                .write(Language::Curry, Style::Ascii)
                .ok()
            })
            .flatten();
        let text = in_curry.map_or_else(
            || document.flp(view.printer.style()),
            |written| written.text,
        );
        if text.len() > SOURCE_BYTES {
            Err(failure(
                view.unfit("this", &Unfit::TooLarge),
                Some(&Unfit::TooLarge),
            ))
        } else {
            Ok(text)
        }
    }

    fn propose(&mut self, title: String, made: Made, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let text = self.text_of(&made, &view)?;
        if !made.lesson.is_empty() {
            out.show_all(made.lesson.into_iter().chain(["".into()]));
        }
        out.show_all(text.lines().take(MOST_LINES).map(program_line));
        out.show_all(
            text.lines()
                .nth(MOST_LINES)
                .map(|_| Tone::Faint.of("… and more; after :use, :list shows it all")),
        );
        out.show(
            Tone::Notice.of(
                ":use makes it the current program; :versus GOAL runs a goal before and after.",
            ),
        );
        self.proposal = Some(Proposal {
            title,
            before: self.theory.clone(),
            after: made.document,
            specialized: made.specialized,
        });
        Ok(())
    }

    pub(super) fn transform(&mut self, name: &str, out: &mut dyn Output) -> Reply {
        if name.is_empty() {
            out.show(Block::Table(
                Transformation::ALL
                    .iter()
                    .map(|each| vec![Tone::Label.of(each.name()), each.about().into()])
                    .collect(),
            ));
            return Ok(());
        }
        let made = self.transformed(Transformation::parse(name)?, &self.view(out))?;
        self.propose(format!(":transform {name}"), made, out)
    }

    pub(super) fn specialize(&mut self, calls: &str, out: &mut dyn Output) -> Reply {
        let made = self.specialized(calls, &self.view(out), out)?;
        self.propose(format!(":specialize {calls}"), made, out)
    }

    pub(super) fn closed(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let usage = || {
            Failure::with_help(
                ":closed takes a term and a list of calls",
                "as in :closed f(g(0)) in [f(X), g(X)]",
            )
        };
        let is_keyword = |&(at, _): &(usize, &str)| {
            argument[..at].ends_with([' ', ')', ']'])
                && argument[at + 2..].trim_start().starts_with(['[', '{'])
        };
        let (at, _) = argument
            .rmatch_indices("in")
            .find(is_keyword)
            .ok_or_else(usage)?;
        let inside = argument[at + 2..].trim_start()[1..]
            .strip_suffix([']', '}'])
            .ok_or_else(usage)?;
        let (term, calls) = (
            self.read_goal(argument[..at].trim_end())?,
            Goal::read_list(&self.theory, inside)?,
        );
        out.report(&term.warnings);
        out.show_all(
            self.view(out)
                .closedness(&term.term, &elements(&calls.term)),
        );
        Ok(())
    }

    fn print_made(&self, made: Made, explain: bool, format: Format, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let text = self.text_of(&made, &view)?;
        made.remarks
            .iter()
            .for_each(|remark| out.warn(Diagnostic::warning(remark)));
        if format == Format::Json {
            let (json, mut document) = (Json::new(&made.document.notation), made.document);
            let respelling = document.flp_respelling();
            let respell = |term: &Term| {
                term.renamed(&|symbol| respelling.get(&symbol).copied().unwrap_or(symbol))
            };
            document.goals.retain(|_| made.specialized.is_none());
            let mut object = json.program(
                &document.flp(Style::Exact),
                &Classes::of((*document.program).clone()),
                &made.remarks,
            );
            if let Some(specialized) = &made.specialized {
                json.add_renaming(
                    &mut object,
                    &specialized.entries.iter().map(respell).collect::<Vec<_>>(),
                    &specialized.renaming,
                );
            }
            out.show(Block::Raw(object.to_string()));
            return Ok(());
        }
        if explain {
            out.show_all(made.lesson.into_iter().chain(["".into()]));
        }
        out.show_all(text.lines().map(program_line));
        Ok(())
    }

    pub fn print_transformed(
        &self,
        name: &str,
        explain: bool,
        format: Format,
        out: &mut dyn Output,
    ) -> Reply {
        self.print_made(
            self.transformed(Transformation::parse(name)?, &self.view(out))?,
            explain,
            format,
            out,
        )
    }

    pub fn print_specialized(
        &self,
        calls: &str,
        explain: bool,
        format: Format,
        out: &mut dyn Output,
    ) -> Reply {
        self.print_made(
            self.specialized(&normalize(calls), &self.view(out), out)?,
            explain,
            format,
            out,
        )
    }
}

fn elements(list: &Term) -> Vec<Term> {
    let cells = std::iter::successors(Some(list), |cell| cell.args().get(1));
    cells
        .take_while(|cell| {
            cell.symbol()
                .is_some_and(|symbol| symbol.is(names::cons(), 2))
        })
        .map(|cell| cell.args()[0].clone())
        .collect()
}
