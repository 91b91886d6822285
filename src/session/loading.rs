//! Commands that change the program.

use std::path::{Path, PathBuf};

use super::input::path_of;
use super::workspace::{Edit, Workspace};
use super::{Failure, Flow, Output, Reply, Session, store};
use crate::render::{Block, Tone, line};
use crate::settings::Settings;
use crate::spelling::count;
use crate::syntax::{BuiltIn, EXAMPLES, Library};

impl Session {
    /// Loads the files that the shell named, or the prelude if it named none.
    pub fn open(&mut self, paths: &[PathBuf], out: &mut dyn Output) -> Reply {
        let open = |library: &mut Library| {
            paths
                .iter()
                .map(|path| library.open_argument(path))
                .collect()
        };
        self.replace(
            if paths.is_empty() {
                Workspace::prelude()
            } else {
                Workspace::of(open)?
            },
            out,
        )
    }

    fn replace(&mut self, workspace: Workspace, out: &mut dyn Output) -> Reply {
        self.install(workspace, self.overrides.clone())?;
        self.goal = None;
        out.report(&self.theory.warnings);
        Ok(())
    }

    pub fn summary(&self, out: &dyn Output) -> String {
        self.view(out).summary(&self.classes())
    }

    /// Replaces the program, and says what it is and what did not come along.
    fn load_workspace(&mut self, workspace: Workspace, out: &mut dyn Output) -> Reply {
        let (changes, overrides) = (self.workspace.edits.len(), self.overrides.clone());
        // `auto` takes a choice back, so the new program may make its own.
        self.overrides.retain(|assignment| {
            assignment.setting.name != "strategy" || assignment.value != "auto"
        });
        self.replace(workspace, out)
            .inspect_err(|_| self.overrides = overrides)?;
        out.show(format!("{}.", self.summary(out)));
        if changes > 0 {
            out.show(Tone::Notice.of(format!(
                "The old program is gone, with {} made at the prompt.",
                count(changes, "change")
            )));
        }
        let own = Settings::with(&self.theory.settings);
        for assignment in &self.overrides {
            let (name, get) = (assignment.setting.name, assignment.setting.get);
            if assignment.setting.shapes_tree && get(&own) != get(&self.settings) {
                out.show(Tone::Notice.of(format!("Still set: {name} {}.", assignment.value)));
            }
        }
        Ok(())
    }

    fn load_path(&mut self, path: &Path, out: &mut dyn Output) -> Reply {
        let with_extension = path.with_extension("flp");
        let path = if path.extension().is_none() && !path.exists() && with_extension.exists() {
            &with_extension
        } else {
            path
        };
        self.load_workspace(
            Workspace::of(|library| Ok(vec![library.open(path, &path.to_string_lossy())?]))?,
            out,
        )
    }

    pub(super) fn load(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        self.load_path(&path_of(argument), out)
    }

    pub(super) fn reload(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        self.install(self.workspace.reread()?, self.overrides.clone())?;
        out.report(&self.theory.warnings);
        out.show(format!("{}.", self.summary(out)));
        out.show_all(self.workspace.in_use().map(|title| {
            Tone::Notice.of(format!(
                "The result of {title} is still in use; :undo goes back to the files."
            ))
        }));
        Ok(())
    }

    pub(super) fn edit(&mut self, argument: &str, _: &mut dyn Output) -> Reply {
        if !self.has_terminal {
            return Err(":edit needs a terminal".into());
        }
        if self.theory.is_curry() && self.workspace.in_use().is_some() && !argument.is_empty() {
            return Err(Failure::with_help(
                "the result of a transformation is not written out as Curry here",
                "narrows transform and narrows specialize print it",
            ));
        }
        let no_file = || {
            Failure::with_help(
                "this program is in no file",
                ":edit FILE writes it to a new file, and opens that",
            )
        };
        let path = if argument.is_empty() {
            self.workspace.first_path().ok_or_else(no_file)?.to_owned()
        } else {
            path_of(argument)
        };
        if !argument.is_empty() && path.symlink_metadata().is_err() {
            store::write(&path, self.workspace.text().as_bytes())?;
        }
        self.request = Some(Flow::Edit(path));
        Ok(())
    }

    /// Takes in a file that an editor has just closed.
    pub fn edited(&mut self, path: &Path, out: &mut dyn Output) -> Reply {
        let real = path.canonicalize().ok();
        let is_loaded = real.is_some()
            && self
                .workspace
                .library
                .files
                .values()
                .any(|file| file.path == real);
        if is_loaded {
            self.reload("", out)
        } else {
            self.load_path(path, out)
        }
    }

    pub(super) fn import(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        let is_bare_path = argument.contains(['.', '/']) && !argument.starts_with('"');
        let text = if is_bare_path {
            format!("import \"{argument}\"")
        } else {
            format!("import {argument}")
        };
        self.add(vec![Edit::typed(&text)], out)
    }

    pub(super) fn example(&mut self, name: &str, out: &mut dyn Output) -> Reply {
        if name.is_empty() {
            let rows = EXAMPLES
                .iter()
                .map(|example| vec![Tone::Label.of(example.name()), example.about().into()]);
            out.show(Block::Table(rows.collect()));
            return Ok(());
        }
        let example = BuiltIn::find(EXAMPLES, "example", name)?;
        self.load_workspace(
            Workspace::of(|library| Ok(vec![library.open_built_in(example)]))?,
            out,
        )?;
        out.show(line![example.about()]);
        self.goals("", out)
    }

    pub(super) fn undo(&mut self, _: &str, out: &mut dyn Output) -> Reply {
        let mut workspace = self.workspace.clone();
        let edit = workspace.edits.pop().ok_or("there is nothing to undo")?;
        self.install(workspace, self.overrides.clone())?;
        out.show(match edit {
            Edit::Typed(text, _) => format!("Took back: {text}"),
            Edit::Used {
                title, goal_before, ..
            } => {
                self.goal = goal_before;
                format!("Back to the program before {title}")
            }
        });
        Ok(())
    }
}
