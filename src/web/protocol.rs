//! What the page asks, and what it is told. A line is a list of runs, as `render::runs` makes it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};
use serde_json::Value;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Message {
    /// In columns, as is the pane's.
    pub transcript_width: usize,
    pub pane_width: usize,
    #[serde(flatten)]
    pub request: Request,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase")]
pub enum Request {
    Start(Start),
    /// What was typed at the prompt.
    Line {
        text: String,
    },
    Complete {
        text: String,
    },
    Example {
        name: String,
    },
    Share,
    Download {
        kind: Download,
    },
    /// A file has changed, in the editor or in another tab.
    Edit {
        name: String,
        text: String,
    },
    Remove {
        name: String,
    },
    /// Makes the editor's text the program.
    Load,
    Open {
        name: String,
    },
    Create {
        extension: String,
    },
    Upload {
        name: String,
        base64: String,
    },
    Gesture {
        gesture: Gesture,
    },
}

/// Something that is done to the trees.
#[derive(Deserialize)]
#[serde(
    tag = "kind",
    rename_all = "camelCase",
    rename_all_fields = "camelCase"
)]
pub enum Gesture {
    /// By its name in a browser's events.
    Key {
        key: String,
    },
    Touch {
        strategy: String,
        node: usize,
    },
    Focus {
        strategy: String,
    },
    Pick {
        strategy: String,
    },
    Beside {
        strategy: Option<String>,
    },
    /// By its key.
    Topic {
        key: String,
    },
    Arrange {
        in_rows: bool,
    },
    Resize,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Start {
    pub site: String,
    pub locales: Vec<String>,
    pub files: BTreeMap<String, String>,
    /// It is opened unless a link is.
    pub kept: Option<Kept>,
    /// What follows the `#` of the address.
    pub link: Option<String>,
    /// Why the core had to be started again.
    pub mishap: Option<Mishap>,
}

#[derive(Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Mishap {
    /// The work did not heed Stop.
    Stopped,
    Stack,
    Crash,
    /// Any of those, before the start was over.
    Start,
}

/// What the browser keeps across a reload, beside the files. It is a stored format.
#[derive(Clone, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Kept {
    /// The text of a session file.
    pub session: String,
    /// The file in the editor, if it is not the one that was loaded.
    pub draft: Option<String>,
    pub beside: Option<String>,
    pub is_in_quiz: bool,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Download {
    Svg,
    Tikz,
    Beamer,
    Dot,
    Html,
    Session,
    TreeJson,
    AnswersJson,
    CheckJson,
}

#[derive(Serialize)]
pub struct NamedText {
    pub name: String,
    pub text: String,
}

impl NamedText {
    pub fn new(name: &str, text: &str) -> Self {
        Self {
            name: name.to_owned(),
            text: text.to_owned(),
        }
    }
}

/// For the transcript, while the work goes on.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum News<'a> {
    Line(Value),
    /// A row of a table or of a tree, which is not to be broken.
    Row(Value),
    /// By an action. It need not end a line.
    Written(&'a str),
    Progress(Option<String>),
    Clear(()),
}

/// A part that is `None` has not changed.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Reply {
    pub status: Option<Status>,
    pub kept: Option<Kept>,
    pub menus: Option<Menus>,
    pub scene: Option<Scene>,
    /// Another text for the editor.
    pub program: Option<NamedText>,
    pub proof: Option<Proof>,
    pub new_programs: Vec<NamedText>,
    pub downloads: Vec<NamedText>,
    pub completions: Option<Completions>,
    pub link: Option<String>,
    /// At the start: whether it is the link that was opened.
    pub is_visit: Option<bool>,
    pub focus: Option<Part>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub enum Part {
    Tree,
    Editor,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Status {
    pub prompt: &'static str,
    pub has_quiz: bool,
    pub has_lesson: bool,
    /// Whether an empty line goes on with a lesson.
    pub lesson_goes_on: bool,
    pub is_tree_kept: bool,
    /// What has been added to the program at the prompt.
    pub typed: Vec<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Menus {
    pub language: &'static str,
    pub words: BTreeMap<&'static str, &'static str>,
    /// Each with what it is about.
    pub examples: Vec<(&'static str, &'static str)>,
    pub lessons: Vec<&'static str>,
    /// Each with whether it applies to the goal.
    pub strategies: Vec<(&'static str, bool)>,
}

#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Scene {
    pub sides: Vec<Side>,
    /// The key of what the pane shows.
    pub topic: &'static str,
    pub title: String,
    pub pane: Vec<Value>,
    /// On the last gesture, or on why there is no tree.
    pub remark: Value,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Side {
    pub strategy: &'static str,
    pub heading: Value,
    pub has_focus: bool,
    /// The number of a node.
    pub current: usize,
    pub picture: Option<Picture>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Picture {
    /// As `render::canvas` makes it.
    pub drawing: Value,
    /// Of its nodes.
    pub numbers: Vec<usize>,
    /// Whether it is of another tree than the last.
    pub is_new_tree: bool,
}

/// The colours and the faults of the editor's text.
#[derive(Serialize)]
pub struct Proof {
    pub name: String,
    /// From where to where, in units of UTF-16, and the class.
    pub tones: Vec<(usize, usize, &'static str)>,
    pub faults: Vec<Fault>,
}

#[derive(Serialize)]
pub struct Fault {
    pub severity: &'static str,
    pub message: String,
    /// Each is a line, from 1, and a column in units of UTF-16.
    pub from: (usize, usize),
    pub to: (usize, usize),
}

#[derive(Serialize)]
pub struct Completions {
    /// The end of the text, which they replace.
    pub start: String,
    pub replacements: Vec<String>,
}
