//! Commands that show and change settings.

use super::{Output, Reply, Session};
use crate::program::Classes;
use crate::render::{Block, Line, Tone};
use crate::settings::{Assignment, SETTINGS, Setting, Settings};
use crate::strategy::{STRATEGIES, Strategy};
use crate::syntax::Goal;

impl Session {
    /// Overrides a setting. The tree stays unless the setting gives the goal another.
    pub fn assign(&mut self, assignment: Assignment) -> Reply {
        let setting = assignment.setting;
        let mut overrides = self.overrides.clone();
        overrides.retain(|earlier| earlier.setting.name != setting.name);
        overrides.push(assignment);
        let settings = Settings::with(self.theory.settings.iter().chain(&overrides));
        if settings.numerals != self.settings.numerals {
            return self.install(self.workspace.clone(), overrides);
        }
        let same_strategy = self
            .cursor
            .as_ref()
            .is_some_and(|cursor| Some(cursor.tree.narrower.strategy.name) == settings.strategy);
        let changes = (setting.get)(&settings) != (setting.get)(&self.settings)
            && !(setting.name == "strategy" && same_strategy);
        if changes && setting.shapes_tree {
            self.forget_tree();
        }
        (self.overrides, self.settings) = (overrides, settings);
        Ok(())
    }

    /// The classes of what the goal can reach, or without one of the whole program.
    pub(super) fn goal_classes(&self) -> Classes {
        self.current_goal().map_or_else(
            |_| self.classes(),
            |goal| Classes::reachable_from(&goal.program, &goal.term),
        )
    }

    /// Settings are changed one at a time, so a mismatch is only a warning until the goal is worked on.
    pub(super) fn change(&mut self, name: &str, value: &str, out: &mut dyn Output) -> Reply {
        let assignment = Assignment::new(name, value)?;
        let shapes_tree = assignment.setting.shapes_tree;
        let alone = Settings::with([&assignment]);
        if let Some(target) = &alone.target {
            Goal::read_target(&self.theory, target)?;
        }
        for (name, argument) in &alone.inductive {
            self.check_inductive(self.operation(name)?, *argument, out)?;
        }
        self.assign(assignment)?;
        if shapes_tree {
            let classes = self.goal_classes();
            match Strategy::choose(&classes, &self.settings) {
                Ok(strategy) if self.settings.strategy.is_none() => {
                    self.usual = Some(strategy.name)
                }
                Ok(_) => {}
                Err(refusal) => out.warn(self.view(out).refusal(
                    &refusal,
                    &self.settings,
                    self.remedy(&refusal, &classes),
                )),
            }
        }
        Ok(())
    }

    pub(super) fn set(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let row = |setting: &Setting| {
            vec![
                Tone::Label.of(setting.name),
                (setting.get)(&self.settings).into(),
                Tone::Faint.of(setting.about),
            ]
        };
        match argument.split_once(char::is_whitespace) {
            Some((name, value)) => return self.change(name, value.trim(), out),
            None if argument.is_empty() => {
                out.show(Block::Table(SETTINGS.iter().map(row).collect()))
            }
            None => out.show(Block::Table(vec![row(Setting::named(argument)?)])),
        }
        Ok(())
    }

    pub(super) fn strategy(&mut self, name: &str, out: &mut dyn Output) -> Reply {
        if !name.is_empty() {
            return self.change("strategy", name, out);
        }
        let (view, classes) = (self.view(out), self.goal_classes());
        let row = |strategy: &Strategy| -> Vec<Line> {
            let name = strategy.name.name();
            let name = if name == self.strategy_name() {
                Tone::Heading.of(format!("{name} ◀"))
            } else {
                name.into()
            };
            match strategy.obstacle(&classes, &self.settings) {
                None => vec![Tone::Success.of("✓"), name, strategy.about.into()],
                Some(obstacle) => {
                    vec![
                        Tone::Failure.of("✗"),
                        name,
                        Tone::Faint.of(view.obstacle(&obstacle, &self.settings)),
                    ]
                }
            }
        };
        out.show(Block::Table(STRATEGIES.iter().map(row).collect()));
        Ok(())
    }
}
