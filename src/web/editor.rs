//! Which text is in the editor, and whether it is the session's program.
//!
//! An example, or the program of a lesson, a link or another host's session, gets a name that no file has, and
//! becomes a file when it is first changed. So nothing that is opened ever takes the place of a student's file.

use std::path::Path;
use std::rc::Rc;

use super::folder::{Folder, is_program};
use super::protocol::NamedText;
use crate::command::{Interpreter, Output};
use crate::format::Format;
use crate::host::{self, names_in, plain_path};
use crate::load::PROMPT;
use crate::session::{Session, Workspace};
use crate::source::{Source, normalize};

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
    /// What a program from elsewhere imports. These become files when it does.
    imports: Vec<NamedText>,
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

/// The files of a program that has several, the main one first, each named from the folder that holds them all.
fn several_files(workspace: &Workspace) -> Option<Vec<NamedText>> {
    let portable = workspace.portable();
    let main = portable.main_file()?;
    let others = portable
        .library
        .files
        .values()
        .filter(|file| file.path != main.path);
    let on_disk = [main]
        .into_iter()
        .chain(others)
        .filter(|file| file.path.is_some());
    let files: Vec<NamedText> = on_disk
        .map(|file| NamedText::new(&file.source.name, &file.source.text))
        .collect();
    (main.path.is_some() && files.len() > 1).then_some(files)
}

impl Editor {
    pub fn new(folder: Rc<Folder>) -> Self {
        Self {
            folder,
            name: String::new(),
            text: String::new(),
            standing: Standing::Loaded,
            imports: Vec::new(),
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
        let Some(source) = self.new_main_text(session) else {
            return;
        };
        let workspace = &session.setup().workspace;
        let path = workspace.main_file().and_then(|file| file.path.as_deref());
        match path.filter(|path| host::exists(path)).map(plain_path) {
            Some(name) => self.show_own(name, &source),
            None => self.show_copy(&file_name(session, &source), &source, workspace),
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
        let is_curry = Format::of(name) == Format::Curry;
        if self.open(name).is_ok() && session.theory().is_curry() == is_curry {
            self.standing = Standing::Rewritten;
        }
    }

    /// Takes in what a file has become in the page's editor, or in another tab.
    pub fn change(&mut self, name: &str, text: &str) {
        self.folder.mirror(name, Some(text));
        if name != self.name || text == self.text {
            return;
        }
        self.text = text.to_owned();
        if self.standing == Standing::Loaded {
            self.standing = Standing::Rewritten;
        }
        for import in std::mem::take(&mut self.imports) {
            // One that is imported under two names comes twice, and is refused the second time.
            _ = self.folder.write(&import.name, &import.text);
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
            Standing::Rewritten => interpreter.rewritten(path, out),
            Standing::Other => interpreter.load(path, out),
        }
        if self.new_main_text(interpreter.session()).is_some() {
            self.standing = Standing::Loaded;
        }
    }

    /// The program that loading would give, unless it is the session's already.
    pub fn unloaded(&self, session: &Session) -> Result<Option<Workspace>, String> {
        let (present, path) = (&session.setup().workspace, Path::new(&self.name));
        match self.standing {
            Standing::Loaded => Ok(None),
            Standing::Rewritten => present.rewritten_in(path).map(Some),
            Standing::Other => Workspace::of_file(path).map(Some),
        }
    }

    fn show(&mut self, name: String, text: &str, standing: Standing) {
        (self.name, self.text, self.standing) = (name, text.to_owned(), standing);
        self.imports.clear();
        self.is_replaced = true;
    }

    /// The file may have been changed since it was loaded, as during a lesson.
    fn show_own(&mut self, name: String, loaded: &Source) {
        let text = self.folder.text(&name).unwrap_or_default();
        let standing = match normalize(&text) == loaded.text {
            true => Standing::Loaded,
            false => Standing::Rewritten,
        };
        self.show(name, &text, standing);
    }

    /// A program of several files gets a folder, so that its imports never find a student's file of the same name.
    fn show_copy(&mut self, wanted: &str, source: &Source, workspace: &Workspace) {
        let Some(mut files) = several_files(workspace).filter(|files| is_program(&files[0].name))
        else {
            return self.show(
                self.folder.free_name(wanted),
                &source.text,
                Standing::Loaded,
            );
        };
        let subfolder = self.folder.free_subfolder(wanted);
        for file in &mut files {
            file.name = format!("{subfolder}/{}", file.name);
        }
        self.show(files.remove(0).name, &source.text, Standing::Loaded);
        self.imports = files;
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
}
