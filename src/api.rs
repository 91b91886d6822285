//! The library's face. Everything here is a promise for good, so there is little of it, and terms are text.

use std::fmt;
use std::path::Path;
use std::rc::Rc;

use crate::explore::{self, NodeId, Status};
use crate::limits::{self, Stop};
use crate::load::{Library, Root, Theory, load, read_goal};
use crate::print::{Printer, Style};
use crate::program::{End, Progress};
use crate::render::{Theme, View};
use crate::session::{Failure, Solver};
use crate::settings::{Assignment, Settings};
use crate::source::{Diagnostic, Diagnostics, normalize};
use crate::strategy::{Leaf, Narrower};
use crate::term::{RunError, Substitution};

/// Bad input, a strategy that does not apply, or a limit. It displays as the binary would print it.
#[derive(Clone, Debug)]
pub struct Error(String);

impl Error {
    fn new(diagnostics: impl Into<Diagnostics>) -> Self {
        Self(
            Theme {
                color: false,
                ascii: false,
            }
            .diagnostics(&diagnostics.into()),
        )
    }

    fn saying(message: String) -> Self {
        Self::new(Diagnostic::error(message))
    }

    fn stopped(stop: Stop, settings: &Settings) -> Self {
        Self::new(Failure::stopped(stop, settings).diagnostics)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.0.trim_end())
    }
}

impl std::error::Error for Error {}

/// A rewrite system with its settings.
#[derive(Clone)]
pub struct Program {
    library: Library,
    key: String,
    overrides: Vec<Assignment>,
    theory: Rc<Theory>,
}

impl Program {
    /// Reads a program in the `.flp` language.
    pub fn parse(text: &str) -> Result<Self, Error> {
        let mut library = Library::default();
        let key = library.add_text("program", &normalize(text));
        Self::build(library, key, Vec::new())
    }

    /// Reads a file, in the format that its extension names.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, Error> {
        let mut library = Library::default();
        let key = library
            .open_argument(path.as_ref())
            .map_err(Error::saying)?;
        Self::build(library, key, Vec::new())
    }

    fn build(mut library: Library, key: String, overrides: Vec<Assignment>) -> Result<Self, Error> {
        let theory =
            load(&mut library, &[Root::File(key.clone())], &overrides).map_err(Error::new)?;
        Ok(Self {
            library,
            key,
            overrides,
            theory: Rc::new(theory),
        })
    }

    /// The same program under a setting, named as for `:set`.
    pub fn with(&self, setting: &str, value: &str) -> Result<Self, Error> {
        let overrides = self
            .overrides
            .iter()
            .cloned()
            .chain([Assignment::new(setting, value).map_err(Error::saying)?]);
        Self::build(self.library.clone(), self.key.clone(), overrides.collect())
    }

    fn narrower(&self, goal: &str) -> Result<Rc<Narrower>, Error> {
        let settings = Settings::with(self.theory.settings.iter().chain(&self.overrides));
        let goal = read_goal(&self.theory, &normalize(goal)).map_err(Error::new)?;
        let view = View::new(&self.theory.notation, &settings, Style::Unicode, 120);
        let narrower = Narrower::new(
            &crate::session::pose(&self.theory, &goal, &settings).map_err(Error::new)?,
            &settings,
        );
        narrower
            .map(Rc::new)
            .map_err(|refusal| Error::new(view.refusal(&refusal, &settings, None)))
    }

    fn printer(&self) -> Printer {
        Printer::new(&self.theory.notation, Style::Exact)
    }

    /// All the answers of a goal, computed as they are asked for.
    pub fn solve(&self, goal: &str) -> Result<Answers, Error> {
        let narrower = self.narrower(goal)?;
        let solver = limits::within(narrower.settings.budget(), || Solver::new(&narrower))
            .map_err(|stop| Error::stopped(stop, &narrower.settings))?;
        Ok(Answers {
            settings: narrower.settings.clone(),
            solver: Some(solver.map_err(Error::new)?),
            printer: self.printer(),
        })
    }

    /// The narrowing tree of a goal, of which only the root is computed.
    pub fn explore(&self, goal: &str) -> Result<Tree, Error> {
        Ok(Tree {
            tree: explore::Tree::new(self.narrower(goal)?),
            printer: self.printer(),
        })
    }
}

/// A value with its computed answer, in the syntax of the JSON output.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    pub value: String,
    /// The goal's variables that are bound, in their order, each with its term.
    pub bindings: Vec<(String, String)>,
}

fn bindings(printer: &Printer, substitution: &Substitution) -> Vec<(String, String)> {
    substitution
        .bindings()
        .iter()
        .map(|(var, term)| (var.to_string(), printer.text(term)))
        .collect()
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let bindings: Vec<String> = self
            .bindings
            .iter()
            .map(|(name, term)| format!("{name}/{term}"))
            .collect();
        write!(out, "{} {{{}}}", self.value, bindings.join(", "))
    }
}

/// The answers of a goal. If a limit such as `timeout` or `depth` cuts the search off, the last item is an error.
pub struct Answers {
    solver: Option<Solver>,
    settings: Settings,
    printer: Printer,
}

impl Iterator for Answers {
    type Item = Result<Answer, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut solver = self.solver.take()?;
        let search = || loop {
            match solver.advance() {
                Progress::Working => limits::check(),
                Progress::Request(_) => {
                    break Err(End::Error(RunError::Domain(
                        "the library performs no action",
                    )));
                }
                Progress::Ended(end) => break Err(end),
                Progress::Answer(answer) => {
                    break Ok(Answer {
                        value: self.printer.text(&answer.value),
                        bindings: bindings(&self.printer, &answer.bindings),
                    });
                }
            }
        };
        match limits::within(self.settings.budget(), search) {
            Ok(Ok(answer)) => {
                self.solver = Some(solver);
                Some(Ok(answer))
            }
            Ok(Err(End::Depth)) => Some(Err(Error::saying(
                "the depth limit cut the search off".to_owned(),
            ))),
            Ok(Err(End::Error(error))) => Some(Err(Error::saying(error.to_string()))),
            Ok(Err(_)) => None,
            Err(stop) => Some(Err(Error::stopped(stop, &self.settings))),
        }
    }
}

/// A node of a [`Tree`]. Using it with another tree may panic.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Node(NodeId);

/// A narrowing tree that is unfolded as it is looked at.
pub struct Tree {
    tree: explore::Tree,
    printer: Printer,
}

impl Tree {
    pub fn root(&self) -> Node {
        Node(NodeId::ROOT)
    }

    /// The nodes that one step leads to, in the strategy's order. There are none where
    /// [`try_children`](Self::try_children) has an error.
    pub fn children(&mut self, node: Node) -> Vec<Node> {
        self.try_children(node).unwrap_or_default()
    }

    /// Like [`children`](Self::children), but tells of an arithmetic error at the node, or of a limit such as
    /// `timeout`. Each call has the whole of that time, and after a limit the node can be asked again.
    ///
    /// ```
    /// let mut tree = narrows::Program::parse("set numerals integer")?.explore("div(1, 0)")?;
    /// assert!(tree.children(tree.root()).is_empty());
    /// let error = tree.try_children(tree.root()).unwrap_err();
    /// assert!(error.to_string().contains("division by zero"));
    /// # Ok::<(), narrows::Error>(())
    /// ```
    pub fn try_children(&mut self, node: Node) -> Result<Vec<Node>, Error> {
        self.within_limits(|own| own.tree.unfold(node.0))?;
        self.status(node)?;
        Ok(self.tree.children(node.0).map(Node).collect())
    }

    pub fn term(&self, node: Node) -> String {
        self.printer.text(&self.tree[node.0].state.term)
    }

    /// What the derivation to this node computed, if the node is a value. `None` too where
    /// [`try_answer`](Self::try_answer) has an error.
    pub fn answer(&mut self, node: Node) -> Option<Answer> {
        self.try_answer(node).unwrap_or_default()
    }

    /// Like [`answer`](Self::answer), but tells of an arithmetic error at the node, or of a limit.
    pub fn try_answer(&mut self, node: Node) -> Result<Option<Answer>, Error> {
        if !matches!(self.status(node)?, Status::Leaf(Leaf::Value)) {
            return Ok(None);
        }
        self.within_limits(|own| {
            Some(Answer {
                value: own.term(node),
                bindings: bindings(&own.printer, &own.tree.answer(node.0)),
            })
        })
    }

    fn status(&mut self, node: Node) -> Result<Status, Error> {
        match self.within_limits(|own| own.tree.status(node.0))? {
            Status::Leaf(Leaf::Error(error)) => Err(Error::saying(error.to_string())),
            status => Ok(status),
        }
    }

    fn within_limits<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Result<T, Error> {
        let narrower = self.tree.narrower.clone();
        limits::within(narrower.settings.budget(), || work(self))
            .map_err(|stop| Error::stopped(stop, &narrower.settings))
    }
}
