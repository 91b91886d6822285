//! The session file: a line with the format's version, then JSON. It holds data only, never commands.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::input::path_of;
use super::workspace::{Edit, Workspace};
use super::{Failure, Output, Reply, Session, store};
use crate::limits::MIB;
use crate::settings::Assignment;
use crate::syntax::{File, Source, decode, normalize, read_bytes};

const HEADER: &str = "narrows session ";
const VERSION: u64 = 1;
const MOST_BYTES: usize = 256 * MIB;

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved {
    /// Every text of the program, imports and prelude too: the session outlives changes to them.
    texts: Vec<SavedText>,
    loaded: Vec<String>,
    edits: Vec<SavedEdit>,
    settings: Vec<String>,
    goal: Option<String>,
    tree: Option<SavedTree>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedText {
    key: String,
    name: String,
    path: Option<String>,
    lines: Vec<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedEdit {
    Typed(String),
    Used {
        title: String,
        lines: Vec<String>,
        goal_before: Option<String>,
    },
}

impl SavedEdit {
    fn of(edit: &Edit) -> Self {
        match edit {
            Edit::Typed(text, _) => Self::Typed(text.clone()),
            Edit::Used {
                title,
                text,
                goal_before,
                ..
            } => Self::Used {
                title: title.clone(),
                lines: text.lines().map(str::to_owned).collect(),
                goal_before: goal_before.clone(),
            },
        }
    }

    fn edit(&self) -> Edit {
        match self {
            Self::Typed(text) => Edit::typed(&normalize(text)),
            Self::Used {
                title,
                lines,
                goal_before,
            } => Edit::used(
                title,
                &normalize(&lines.join("\n")),
                goal_before.as_deref().map(normalize),
            ),
        }
    }
}

/// Unfolding the same nodes in the same order gives the same numbers.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedTree {
    unfolded: Vec<usize>,
    tried: Vec<usize>,
    current: usize,
}

fn parse(text: &str) -> Result<Saved, String> {
    let text = text.trim_start();
    let first = text.split(['\n', '\r']).next().unwrap_or_default();
    let version: u64 = first
        .strip_prefix(HEADER)
        .and_then(|version| version.trim().parse().ok())
        .ok_or("it is not a saved session")?;
    match version {
        VERSION => serde_json::from_str(&text[first.len()..])
            .map_err(|error| format!("it is damaged: {error}")),
        0 => Err("it is damaged: there is no format 0".to_owned()),
        _ => Err(format!(
            "a newer narrows saved it, in format {version}; this one reads up to format {VERSION}"
        )),
    }
}

fn read(path: &Path) -> Result<String, String> {
    if path.metadata().is_ok_and(|about| !about.is_file()) {
        return Err("it is not a regular file".to_owned());
    }
    decode(&read_bytes(path, MOST_BYTES)?)
}

impl Session {
    pub fn saved_text(&self) -> String {
        let texts = self
            .workspace
            .library
            .files
            .iter()
            .map(|(key, file)| SavedText {
                key: key.clone(),
                name: file.source.name.to_string(),
                path: file
                    .path
                    .as_ref()
                    .map(|path| path.to_string_lossy().into_owned()),
                lines: file.source.text.split('\n').map(str::to_owned).collect(),
            });
        let saved = Saved {
            texts: texts.collect(),
            loaded: self.workspace.files.clone(),
            edits: self.workspace.edits.iter().map(SavedEdit::of).collect(),
            settings: self
                .overrides
                .iter()
                .map(|assignment| format!("{} {}", assignment.setting.name, assignment.value))
                .collect(),
            goal: self.goal.clone(),
            tree: self.cursor.as_ref().map(|cursor| SavedTree {
                unfolded: cursor
                    .tree
                    .unfolded()
                    .into_iter()
                    .map(|id| id.number())
                    .collect(),
                tried: cursor.tried().iter().map(|id| id.number()).collect(),
                current: cursor.current().number(),
            }),
        };
        format!(
            "{HEADER}{VERSION}\n{}\n",
            serde_json::to_string_pretty(&saved).expect("plain data serializes")
        )
    }

    /// Writes `text` unless that would destroy anything but a session that this release can read.
    pub fn write_session(path: &Path, text: &str) -> Result<(), String> {
        if path.metadata().is_ok_and(|about| about.len() > 0) {
            let left = |reason: String| {
                format!(
                    "{} is left as it is, and nothing is saved: {reason}",
                    path.display()
                )
            };
            read(path).and_then(|old| parse(&old)).map_err(left)?;
        }
        if text.len() > MOST_BYTES {
            return Err("the session is over the size limit of 256 MiB".to_owned());
        }
        store::write(path, text.as_bytes())
    }

    pub(super) fn save(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        Self::write_session(&path_of(argument), &self.saved_text())?;
        out.show(format!("Saved the session in {argument}."));
        Ok(())
    }

    pub(super) fn restore(&mut self, argument: &str, out: &mut dyn Output) -> Reply {
        self.restore_file(&path_of(argument), out)
    }

    pub fn restore_file(&mut self, path: &Path, out: &mut dyn Output) -> Reply {
        let restored = read(path)
            .map_err(Failure::from)
            .and_then(|text| Self::from_saved(&text, out));
        let restored = restored.map_err(|failure| {
            format!("cannot restore {}: {}", path.display(), failure.message())
        })?;
        *self = Self {
            had_error: self.had_error,
            has_terminal: self.has_terminal,
            ..restored
        };
        out.show(format!("Restored: {}.", self.summary(out)));
        if self.cursor.is_some() {
            self.goal("", out)
        } else {
            Ok(())
        }
    }

    pub fn from_saved(text: &str, out: &dyn Output) -> Result<Self, Failure> {
        Self::rebuild(parse(text)?, out)
            .map_err(|failure| format!("it is damaged: {}", failure.message()).into())
    }

    fn rebuild(saved: Saved, out: &dyn Output) -> Result<Self, Failure> {
        let mut workspace = Workspace {
            files: saved.loaded,
            ..Workspace::default()
        };
        for SavedText {
            key,
            name,
            path,
            lines,
        } in saved.texts
        {
            let file = File {
                path: path.map(PathBuf::from),
                source: Source::new(&name, normalize(&lines.join("\n"))),
            };
            workspace.library.files.insert(key, file);
        }
        if !workspace
            .files
            .iter()
            .all(|key| workspace.library.files.contains_key(key))
        {
            return Err("the text of a loaded file is missing".into());
        }
        workspace.edits = saved.edits.iter().map(SavedEdit::edit).collect();
        let assignment = |line: &String| {
            line.split_once(' ')
                .map_or(Assignment::new(line, ""), |(name, value)| {
                    Assignment::new(name, value)
                })
        };
        let mut session = Self::default();
        session.install(
            workspace,
            saved
                .settings
                .iter()
                .map(assignment)
                .collect::<Result<_, _>>()?,
        )?;
        session.goal = saved.goal.map(|goal| normalize(&goal));
        if let Some(SavedTree {
            unfolded,
            tried,
            current,
        }) = saved.tree
        {
            let cursor = session.cursor(out)?;
            let absent = |number: usize| format!("the tree has no node #{number}");
            for number in unfolded {
                cursor
                    .tree
                    .unfold(cursor.tree.find(number).ok_or_else(|| absent(number))?);
            }
            for number in tried.into_iter().chain([current]) {
                cursor.go_to(cursor.tree.find(number).ok_or_else(|| absent(number))?);
            }
        }
        Ok(session)
    }
}
