//! Commands that look ahead without moving: `:compare` and `:shell`.

use std::rc::Rc;

use super::exporting::Shown;
use super::{Output, Reply, Session};
use crate::explore::Survey;
use crate::render::{Block, Line, Tone, line};
use crate::settings::{StrategyName, whole_number};
use crate::spelling::listing;
use crate::strategy::{Leaf, Narrower, Outcome, Strategy};
use crate::term::Term;

const USUAL_DEPTH: usize = 8;
const MOST_NODES: usize = 20_000;

impl Session {
    pub(super) fn compare(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let (mut depth, mut named) = (self.settings.depth.unwrap_or(USUAL_DEPTH), Vec::new());
        for word in argument
            .split([' ', '\t', ','])
            .filter(|word| !word.is_empty())
        {
            if word.starts_with(|first: char| first.is_ascii_digit()) {
                depth = whole_number(word, 0)?;
            } else {
                named.push(StrategyName::parse_alias(word)?);
            }
        }
        let (view, problem) = (self.view(out), self.problem(&self.current_goal()?)?);
        let classes = problem.classes();
        let (mut surveys, mut left_out, mut first_refusal) = (Vec::new(), Vec::new(), None);
        for &name in if named.is_empty() {
            StrategyName::ALL
        } else {
            &named
        } {
            let settings = self.settings.for_strategy(name);
            match Strategy::choose(&classes, &settings) {
                Ok(strategy) => surveys.push((
                    name.name(),
                    Survey::of(
                        Rc::new(Narrower::unchecked(&problem, &settings, strategy)),
                        depth,
                        MOST_NODES,
                    ),
                )),
                Err(refusal) if named.is_empty() => {
                    left_out.push(name.name());
                    first_refusal.get_or_insert_with(|| {
                        view.refusal(&refusal, &settings, self.remedy(&refusal, &classes))
                    });
                }
                Err(refusal) => {
                    return Err(view
                        .refusal(&refusal, &settings, self.remedy(&refusal, &classes))
                        .into());
                }
            }
        }
        if let Some(refusal) = first_refusal.filter(|_| surveys.is_empty()) {
            return Err(refusal.into());
        }
        self.shown = Some(Shown::Comparison(
            surveys
                .iter()
                .filter_map(|(name, _)| StrategyName::parse(name).ok())
                .collect(),
            depth,
        ));
        out.show_all(view.comparison(&problem.goal, depth, &surveys));
        if !left_out.is_empty() {
            out.show(Tone::Faint.of(format!(
                "Left out, as :strategy explains: {}.",
                listing(left_out, "and")
            )));
        }
        Ok(())
    }

    pub(super) fn shell(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let view = self.view(out);
        let steps = if argument.is_empty() {
            None
        } else {
            Some(whole_number(argument, 0)?)
        };
        let cursor = self.cursor(out)?;
        let (narrower, mut state) = (
            cursor.tree.narrower.clone(),
            cursor.tree[cursor.current()].state.clone(),
        );
        let Some(steps) = steps else {
            out.show(view.shell(&state.term));
            return Ok(());
        };
        let row = |how: Line, term: &Term| {
            vec![
                how,
                view.shell(term),
                view.short(term, &[], view.width / 2).toned(Tone::Faint),
            ]
        };
        let mut rows = vec![
            ["step", "shell", "term"]
                .map(|heading| Tone::Heading.of(heading))
                .to_vec(),
            row(line![], &state.term),
        ];
        let (mut ending, mut had_choice) = (None, false);
        for _ in 0..steps {
            match narrower.outcome(&state) {
                Outcome::Steps(own) => {
                    had_choice |= own.len() > 1;
                    let how = view.step(&narrower, &state, &own[0]);
                    state = narrower.take(&state, &own[0]);
                    rows.push(row(how, &state.term));
                }
                Outcome::Leaf(leaf) => {
                    ending = Some(match leaf {
                        Leaf::Value => "The derivation ends in a value.",
                        Leaf::Error(_) => "The derivation ends in an error.",
                        Leaf::Failure => "The derivation fails here.",
                        Leaf::Suspended(_) => "The derivation suspends here.",
                    });
                    break;
                }
            }
        }
        out.show(Block::Table(rows));
        out.show_all(
            ending
                .into_iter()
                .chain(had_choice.then_some("Where there were several steps, the first was taken."))
                .map(|words| Tone::Faint.of(words)),
        );
        Ok(())
    }
}
