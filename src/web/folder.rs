//! The page's files. The browser keeps those that are programs; the others last until the page is closed.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;
use std::rc::Rc;

use super::protocol::NamedText;
use crate::format::Format;
use crate::render::Picture;
use crate::session::saved;
use crate::source::is_literate;

#[derive(Default)]
pub struct Folder {
    texts: RefCell<BTreeMap<String, Rc<str>>>,
    /// What the page has yet to keep.
    new_programs: RefCell<Vec<NamedText>>,
    /// What it has yet to hand to the user.
    downloads: RefCell<Vec<NamedText>>,
}

pub fn is_program(name: &str) -> bool {
    let extension = Path::new(name).extension().unwrap_or_default();
    is_literate(name) || Format::parse(&extension.to_string_lossy().to_lowercase()).is_ok()
}

fn numbered(stem: &str) -> impl Iterator<Item = String> {
    let later = (2..).map(move |number| format!("{stem}-{number}"));
    std::iter::once(stem.to_owned()).chain(later)
}

impl Folder {
    pub fn text(&self, name: &str) -> Option<Rc<str>> {
        self.texts.borrow().get(name).cloned()
    }

    pub fn names(&self) -> Vec<String> {
        self.texts.borrow().keys().cloned().collect()
    }

    /// Takes over what the page has kept already.
    pub fn mirror(&self, name: &str, text: Option<&str>) {
        let mut texts = self.texts.borrow_mut();
        match text {
            Some(text) => texts.insert(name.to_owned(), text.into()),
            None => texts.remove(name),
        };
    }

    /// For a command or a running program. Neither may replace a program: it could be a student's only copy.
    pub fn write(&self, name: &str, text: &str) -> Result<(), &'static str> {
        if name.is_empty() {
            return Err("it has no name");
        }
        if is_program(name) {
            if self.text(name).is_some() {
                return Err("on this page, only the editor changes a program");
            }
            self.new_programs
                .borrow_mut()
                .push(NamedText::new(name, text));
        } else if Picture::is_export(text.as_bytes()) || saved::is_session(text) {
            self.download(name, text);
        }
        self.mirror(name, Some(text));
        Ok(())
    }

    pub fn download(&self, name: &str, text: &str) {
        self.downloads.borrow_mut().push(NamedText::new(name, text));
    }

    /// The first of `a.flp`, `a-2.flp`, … that no file has.
    pub fn free_name(&self, wanted: &str) -> String {
        let (stem, extension) = wanted.rsplit_once('.').unwrap_or((wanted, "flp"));
        let mut names = numbered(stem).map(|stem| format!("{stem}.{extension}"));
        let free = names.find(|name| self.text(name).is_none());
        free.expect("there is no end of names")
    }

    /// For `a.flp`, the first of `a`, `a-2`, … that no file is in.
    pub fn free_subfolder(&self, file: &str) -> String {
        let (stem, _) = file.rsplit_once('.').unwrap_or((file, ""));
        let names = self.names();
        let is_free = |subfolder: &String| {
            !names
                .iter()
                .any(|name| name.starts_with(&format!("{subfolder}/")))
        };
        numbered(stem)
            .find(is_free)
            .expect("there is no end of names")
    }

    pub fn take_new_programs(&self) -> Vec<NamedText> {
        self.new_programs.take()
    }

    pub fn take_downloads(&self) -> Vec<NamedText> {
        self.downloads.take()
    }
}
