//! Which text is in the editor, and whether it is the session's program.
//!
//! An example, a lesson's program or a link's gets a name that no file has, and becomes a file when it is first
//! changed. So nothing that is opened ever takes the place of a student's file.

use std::path::Path;
use std::rc::Rc;

use super::folder::{Folder, is_program};
use super::protocol::NamedText;
use crate::command::{Interpreter, Output};
use crate::format::Format;
use crate::host::{names_in, plain_path};
use crate::load::PROMPT;
use crate::session::{Session, Workspace};
use crate::source::Source;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Loaded,
    /// The program's text, changed.
    Rewritten,
    /// Another program.
    Other,
}

pub struct Editor {
    folder: Rc<Folder>,
    name: String,
    text: String,
    standing: Standing,
    /// The session's main text, when it was last looked at.
    known: Option<Rc<Source>>,
    /// Whether the page has yet to be given the text.
    is_replaced: bool,
}

/// What a file is called that is made of a session's main text.
fn file_name(session: &Session, source: &Source) -> String {
    let last = names_in(Path::new(&*source.name)).pop().unwrap_or_default();
    let extension = if session.theory().is_curry() {
        "curry"
    } else {
        "flp"
    };
    match last.as_str() {
        "" | PROMPT | "prompt.curry" => format!("program.{extension}"),
        name if is_program(name) => name.to_owned(),
        name => format!("{name}.{extension}"),
    }
}

impl Editor {
    pub fn new(folder: Rc<Folder>) -> Self {
        Self {
            folder,
            name: String::new(),
            text: String::new(),
            standing: Standing::Loaded,
            known: None,
            is_replaced: false,
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// Its file, unless that has been loaded.
    pub fn draft(&self) -> Option<&str> {
        (self.standing != Standing::Loaded).then_some(&self.name)
    }

    pub fn take_replacement(&mut self) -> Option<NamedText> {
        std::mem::take(&mut self.is_replaced).then(|| NamedText::new(&self.name, &self.text))
    }

    /// Shows the session's program, if that is another than before.
    pub fn follow(&mut self, session: &Session) {
        if let Some(source) = self.new_main_text(session) {
            let name = self
                .folder
                .name_for(&file_name(session, &source), &source.text);
            let own = self.folder.text(&name);
            self.show(
                name,
                own.as_deref().unwrap_or(&source.text),
                Standing::Loaded,
            );
        }
    }

    /// Shows a file, which is not loaded yet.
    pub fn open(&mut self, name: &str) -> Result<(), String> {
        let text = self.folder.text(name);
        let text = text.ok_or_else(|| format!("there is no file {name}"))?;
        self.show(name.to_owned(), &text, Standing::Other);
        Ok(())
    }

    /// Shows the file that was being changed when the page was left.
    pub fn reopen(&mut self, name: &str, session: &Session) {
        if self.open(name).is_ok() && session.theory().is_curry() == self.is_curry() {
            self.standing = Standing::Rewritten;
        }
    }

    /// Takes in what a file has become in the page's editor, or in another tab.
    pub fn change(&mut self, name: &str, text: &str) {
        self.folder.mirror(name, Some(text));
        if name == self.name && text != self.text {
            self.text = text.to_owned();
            if self.standing == Standing::Loaded {
                self.standing = Standing::Rewritten;
            }
        }
    }

    /// Once its file is removed, it goes back to the session's program.
    pub fn forget(&mut self, name: &str) {
        self.folder.mirror(name, None);
        if name == self.name {
            self.known = None;
        }
    }

    /// Makes its text the session's program, unless it is that already or has errors.
    pub fn load(&mut self, interpreter: &mut Interpreter, out: &mut dyn Output) {
        let path = Path::new(&self.name);
        match self.standing {
            Standing::Loaded => return,
            Standing::Rewritten => {
                self.adopt_imports(interpreter.session());
                interpreter.rewritten(path, out);
            }
            Standing::Other => interpreter.load(path, out),
        }
        if self.new_main_text(interpreter.session()).is_some() {
            self.standing = Standing::Loaded;
        }
    }

    /// The program that loading would give.
    pub fn workspace(&self, session: &Session) -> Result<Workspace, String> {
        let (present, path) = (&session.setup().workspace, Path::new(&self.name));
        match self.standing {
            Standing::Loaded => Ok(present.clone()),
            Standing::Rewritten => {
                self.adopt_imports(session);
                present.rewritten_in(path)
            }
            Standing::Other => Workspace::of_file(path),
        }
    }

    fn is_curry(&self) -> bool {
        Format::of(&self.name) == Format::Curry
    }

    fn show(&mut self, name: String, text: &str, standing: Standing) {
        (self.name, self.text, self.standing) = (name, text.to_owned(), standing);
        self.is_replaced = true;
    }

    fn new_main_text(&mut self, session: &Session) -> Option<Rc<Source>> {
        let source = session.setup().workspace.main_text()?;
        if self
            .known
            .as_ref()
            .is_some_and(|known| Rc::ptr_eq(known, source))
        {
            return None;
        }
        Some(self.known.insert(source.clone()).clone())
    }

    /// What a link or a session brought along becomes a file too, where the name is free, or no import would find it.
    fn adopt_imports(&self, session: &Session) {
        let workspace = session.setup().workspace.portable();
        let loaded: Vec<_> = workspace
            .files
            .iter()
            .map(|key| &workspace.library.files[key].path)
            .collect();
        for file in workspace.library.files.values() {
            if let Some(name) = file.path.as_deref().map(plain_path)
                && !loaded.contains(&&file.path)
                && self.folder.text(&name).is_none()
            {
                _ = self.folder.write(&name, &file.source.text);
            }
        }
    }
}
