//! The session file: a line with the format's version, then JSON. It holds data only, never commands.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::bookmark::Bookmark;
use super::failure::Failure;
use super::first_order_tree::{self, Found};
use super::medium::Medium;
use super::state::Session;
use super::walk::Walk;
use super::workspace::{Edit, Workspace};
use crate::explore::NodeId;
use crate::host::{self, Audience, Entry};
use crate::limits::MIB;
use crate::load::{File, Library, PROMPT};
use crate::program::{need_of_types, typing_of};
use crate::settings::{Assignment, Settings, Types};
use crate::source::{Source, decode, normalize};

const HEADER: &str = "narrows session ";
const VERSION: u64 = 4;
/// The last format that held no lesson. Outside one, a session of Curry is still written in it.
const LESSONLESS_VERSION: u64 = 3;
/// The last format whose Curry was first-order. Nothing else has changed, so other sessions are still written in it.
const FIRST_ORDER_VERSION: u64 = 2;
/// The last format whose trees were unfolded without types. Its fields are those of today.
const UNTYPED_VERSION: u64 = 1;
const MOST_BYTES: usize = 256 * MIB;

const UNTYPED_TREE: &str = "Types are off, as when it was saved. After :set types on, a variable gets only values of its type.";

pub struct Restored {
    pub session: Session,
    /// What its user should know about a session of an earlier release.
    pub notices: Vec<String>,
    /// The lesson that the session is a part of, and the student's own session from before it.
    pub lesson: Option<(Bookmark, Session)>,
    /// Whether a quiz was asking about the current node.
    pub is_in_quiz: bool,
}

impl Restored {
    /// A session that was never saved.
    pub fn of(session: Session) -> Self {
        Self {
            session,
            notices: Vec::new(),
            lesson: None,
            is_in_quiz: false,
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Saved {
    /// From the first line.
    #[serde(skip)]
    version: u64,
    /// Every text of the program, imports and prelude too: the session outlives changes to them.
    texts: Vec<SavedText>,
    loaded: Vec<String>,
    edits: Vec<SavedEdit>,
    settings: Vec<String>,
    goal: Option<String>,
    tree: Option<SavedTree>,
    /// The searches of set functions, each entered at the current node of the tree before it.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    entered: Vec<SavedTree>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lesson: Option<Box<SavedLesson>>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedLesson {
    bookmark: Bookmark,
    own_work: Saved,
}

impl Saved {
    fn of(session: &Session, workspace: &Workspace, most_nodes: usize) -> Self {
        let setup = session.setup();
        let files = workspace.library.files.iter();
        let fits = |walk: &&Walk| walk.cursor.tree.len() <= most_nodes;
        let mut trees = session.walks().take_while(fits).map(SavedTree::of);
        Self {
            version: if setup.theory.is_curry() {
                LESSONLESS_VERSION
            } else {
                FIRST_ORDER_VERSION
            },
            texts: files.map(|(key, file)| SavedText::of(key, file)).collect(),
            loaded: workspace.files.clone(),
            edits: workspace.edits.iter().map(SavedEdit::of).collect(),
            settings: setup.overrides.iter().map(setting_line).collect(),
            goal: session.goal_text().map(str::to_owned),
            tree: trees.next(),
            entered: trees.collect(),
            lesson: None,
        }
    }

    fn text(&self) -> String {
        let json = serde_json::to_string_pretty(self).expect("plain data serializes");
        format!("{HEADER}{}\n{json}\n", self.version)
    }

    fn workspace(&self) -> Result<Workspace, Failure> {
        let mut workspace = Workspace::default();
        let files = &mut workspace.library.files;
        for text in &self.texts {
            files.insert(text.key.clone(), text.file());
        }
        if !self.loaded.iter().all(|key| files.contains_key(key)) {
            return Err("the text of a loaded file is missing".into());
        }
        workspace.files = self.loaded.clone();
        workspace.edits = self.edits.iter().map(SavedEdit::edit).collect();
        Ok(workspace)
    }

    fn restored(self, medium: Medium) -> Result<Restored, Failure> {
        let workspace = self.workspace()?;
        let mut overrides = Vec::new();
        for line in &self.settings {
            let (name, value) = line.split_once(' ').unwrap_or((line, ""));
            overrides.push(Assignment::new(name, value)?);
        }
        let mut session = Session::new(Vec::new(), medium);
        session.replace(workspace, overrides, self.goal.as_deref().map(normalize))?;
        if self.version == UNTYPED_VERSION && has_types(&session) && types_shape_tree(&session) {
            session.assign(Assignment::new("types", "off")?)?;
        }
        let mut notices = Vec::new();
        match &self.tree {
            Some(tree) if self.version <= FIRST_ORDER_VERSION && session.theory().is_curry() => {
                notices.extend(tree.retrace_first_order(&mut session));
            }
            Some(tree) => tree.retrace(session.walk()?)?,
            None => {}
        }
        for tree in &self.entered {
            tree.retrace(session.enter()?)?;
        }
        if keeps_untyped_tree(&session) {
            notices.push(UNTYPED_TREE.to_owned());
        }
        let lesson = match self.lesson {
            Some(lesson) => Some(lesson.restored(medium)?),
            None => None,
        };
        Ok(Restored {
            session,
            notices,
            is_in_quiz: lesson
                .as_ref()
                .is_some_and(|(bookmark, _)| bookmark.is_in_quiz),
            lesson,
        })
    }
}

impl SavedLesson {
    fn restored(self, medium: Medium) -> Result<(Bookmark, Session), Failure> {
        if self.own_work.lesson.is_some() {
            return Err("it has one lesson inside another".into());
        }
        let own_work = Saved {
            version: VERSION,
            ..self.own_work
        };
        Ok((self.bookmark, own_work.restored(medium)?.session))
    }
}

fn has_types(session: &Session) -> bool {
    let declarations = &session.theory().program.declarations;
    declarations.are_on(session.settings().types)
}

/// Whether the types of a new session would keep some instances out of the goal's tree.
fn types_shape_tree(session: &Session) -> bool {
    // The prompt's program is saved with the session, so that of format 1 does not turn types on by itself.
    let is_at_prompt = session.setup().workspace.files == [Library::key_of_text(PROMPT)];
    let settings = Settings {
        types: if is_at_prompt { Types::On } else { Types::Auto },
        ..session.settings().clone()
    };
    session.goal().is_ok_and(|goal| {
        need_of_types(&goal.program, &goal.term, &settings).equations
            && typing_of(&goal.program, Some(&goal.term), settings.numerals).is_some()
    })
}

/// Whether a restored tree may have ill-typed instances that a new one would not.
fn keeps_untyped_tree(session: &Session) -> bool {
    !has_types(session) && types_shape_tree(session)
}

fn setting_line(assignment: &Assignment) -> String {
    format!("{} {}", assignment.setting.name, assignment.value)
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct SavedText {
    key: String,
    name: String,
    path: Option<String>,
    lines: Vec<String>,
}

impl SavedText {
    fn of(key: &str, file: &File) -> Self {
        let path = file.path.as_deref();
        Self {
            key: key.to_owned(),
            name: file.source.name.to_string(),
            path: path.map(|path| path.to_string_lossy().into_owned()),
            lines: file.source.text.split('\n').map(str::to_owned).collect(),
        }
    }

    fn file(&self) -> File {
        File {
            path: self.path.as_ref().map(PathBuf::from),
            source: Source::new(&self.name, normalize(&self.lines.join("\n"))),
        }
    }
}

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum SavedEdit {
    Typed(String),
    Used {
        title: String,
        lines: Vec<String>,
        goal_before: Option<String>,
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        is_curry: bool,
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
                is_curry: edit.is_rewritten(),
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
                is_curry,
            } => {
                let text = normalize(&lines.join("\n"));
                let goal_before = goal_before.as_deref().map(normalize);
                match is_curry {
                    true => Edit::rewritten(
                        title,
                        crate::source::Source::new("result", text),
                        goal_before,
                    ),
                    false => Edit::used(title, &text, goal_before),
                }
            }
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

impl SavedTree {
    fn of(walk: &Walk) -> Self {
        let unfolded = walk.cursor.tree.unfolded();
        Self {
            unfolded: unfolded.into_iter().map(NodeId::number).collect(),
            tried: walk.cursor.tried().iter().map(|id| id.number()).collect(),
            current: walk.here().number(),
        }
    }

    /// Gives a notice if something is not as it was.
    fn retrace_first_order(&self, session: &mut Session) -> Option<String> {
        let goal = session.goal_text().unwrap_or_default().to_owned();
        let loss = match session.walk() {
            Ok(walk) => match first_order_tree::retrace(
                walk,
                &goal,
                &self.unfolded,
                &self.tried,
                self.current,
            ) {
                Found::All if walk.here().number() == self.current => return None,
                Found::All => format!("#{} is now {}", self.current, walk.here()),
                Found::CurrentNode => {
                    "this is the node that you were at, but a part of the tree is folded again"
                        .to_owned()
                }
                Found::Ancestor => format!(
                    "this is the nearest ancestor of #{} that is sure to be the same",
                    self.current
                ),
            },
            Err(failure) => format!("its goal has no tree now ({})", failure.message()),
        };
        Some(format!(
            "An earlier release saved this, with other steps for Curry: {loss}."
        ))
    }

    fn retrace(&self, walk: &mut Walk) -> Result<(), String> {
        let find = |walk: &Walk, number: usize| {
            let node = walk.cursor.tree.find(number);
            node.ok_or_else(|| format!("the tree has no node #{number}"))
        };
        for &number in &self.unfolded {
            let node = find(walk, number)?;
            walk.cursor.tree.unfold(node);
        }
        for &number in &self.tried {
            walk.go_to(find(walk, number)?);
        }
        walk.go_to(find(walk, self.current)?);
        Ok(())
    }
}

pub fn to_text(session: &Session) -> String {
    to_text_within(session, usize::MAX)
}

/// The same where there is little room: a tree of more nodes is left out, and its goal stays.
pub fn to_text_within(session: &Session, most_nodes: usize) -> String {
    Saved::of(session, &session.setup().workspace, most_nodes).text()
}

/// The same for someone else: on one line, with no folder of this machine, and with none of the reader's own settings.
pub fn to_portable_text(session: &Session) -> String {
    let mut saved = Saved::of(session, &session.setup().workspace.portable(), usize::MAX);
    saved.settings.retain(|line| !is_readers_own(line));
    let json = serde_json::to_string(&saved).expect("plain data serializes");
    format!("{HEADER}{}\n{json}", saved.version)
}

/// A text from someone else gives no lesson, whose lines are commands, and none of the reader's own settings.
pub fn from_portable_text(text: &str, medium: Medium) -> Result<Restored, Failure> {
    let mut saved = parse(text)?;
    saved.lesson = None;
    saved.settings.retain(|line| !is_readers_own(line));
    saved.restored(medium)
}

fn is_readers_own(setting_line: &str) -> bool {
    let name = setting_line.split(' ').next();
    matches!(name, Some("timeout" | "memory" | "language"))
}

pub fn is_session(text: &str) -> bool {
    text.trim_start().starts_with(HEADER)
}

/// The text of the session of a lesson, with the one that the lesson has set aside.
pub fn to_text_in_lesson(
    session: &Session,
    bookmark: Bookmark,
    own_work: &Session,
    most_nodes: usize,
) -> String {
    let of = |session: &Session| Saved::of(session, &session.setup().workspace, most_nodes);
    let own_work = of(own_work);
    let saved = Saved {
        version: VERSION,
        lesson: Some(Box::new(SavedLesson { bookmark, own_work })),
        ..of(session)
    };
    saved.text()
}

pub fn from_text(text: &str, medium: Medium) -> Result<Restored, Failure> {
    let restored = parse(text)?.restored(medium);
    restored.map_err(|failure| format!("it is damaged: {}", failure.message()).into())
}

pub fn restore(path: &Path, medium: Medium) -> Result<Restored, Failure> {
    let name = path.to_string_lossy();
    let text = read(path).map_err(|reason| cannot_restore(&name, &reason))?;
    from_file(&name, &text, medium)
}

pub fn from_file(name: &str, text: &str, medium: Medium) -> Result<Restored, Failure> {
    from_text(text, medium).map_err(|failure| cannot_restore(name, &failure.message()))
}

fn cannot_restore(name: &str, reason: &str) -> Failure {
    format!("cannot restore {name}: {reason}").into()
}

/// Writes `text` unless that would destroy anything but a session that this release can read.
pub fn write(path: &Path, text: &str, audience: Audience) -> Result<(), String> {
    let has_contents = matches!(
        host::entry(path),
        Entry::File { bytes: 1.. } | Entry::Folder
    );
    if has_contents && let Err(reason) = read(path).and_then(|old| parse(&old)) {
        let name = path.display();
        return Err(format!(
            "{name} is left as it is, and nothing is saved: {reason}"
        ));
    }
    if text.len() > MOST_BYTES {
        return Err("the session is over the size limit of 256 MiB".to_owned());
    }
    host::write_for(audience, path, text.as_bytes())
}

fn read(path: &Path) -> Result<String, String> {
    if matches!(host::entry(path), Entry::Folder | Entry::Special) {
        return Err("it is not a regular file".to_owned());
    }
    decode(&host::read(path, MOST_BYTES)?)
}

fn parse(text: &str) -> Result<Saved, String> {
    let text = text.trim_start();
    let (first_line, json) = text.split_at(text.find(['\n', '\r']).unwrap_or(text.len()));
    let version: u64 = first_line
        .strip_prefix(HEADER)
        .and_then(|version| version.trim().parse().ok())
        .ok_or("it is not a saved session")?;
    match version {
        UNTYPED_VERSION..=VERSION => match serde_json::from_str(json) {
            Ok(saved) => Ok(Saved { version, ..saved }),
            Err(error) => Err(format!("it is damaged: {error}")),
        },
        0 => Err("it is damaged: there is no format 0".to_owned()),
        _ => Err(format!(
            "a newer narrows saved it, in format {version}; this one reads up to format {VERSION}"
        )),
    }
}
