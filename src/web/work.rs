//! What each request does to the session, the editor and the trees.

use std::path::Path;
use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use super::browser::Browser;
use super::downloads::{Recipe, printed};
use super::editor::Editor;
use super::folder::{Folder, is_program};
use super::opening::{self, Opening, Origin};
use super::proofreading::proof;
use super::protocol::{Completions, Download, Gesture, Kept, Part, Reply, Request, Start, Status};
use super::remark::Remark;
use super::stage::{Occasion, Stage};
use super::words::menus;
use super::worker::Worker;
use crate::command::{Flow, Interpreter, Output, Vocabulary, command_of};
use crate::host::{self, plain_path};
use crate::limits::SOURCE_BYTES;
use crate::render::{Tone, line};
use crate::session::{Excerpt, Failure, Session, link, saved};
use crate::source::decode;

/// The session of a larger tree would take the browser's room from the student's programs.
const MOST_KEPT: usize = 50_000;

/// What a request may have changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Nothing,
    Editor,
    Trees,
    Session,
}

pub struct Work {
    interpreter: Interpreter,
    folder: Rc<Folder>,
    editor: Editor,
    stage: Stage,
}

impl Work {
    pub fn start(start: &Start, worker: Worker, reply: &mut Reply, out: &mut dyn Output) -> Self {
        let folder = Rc::new(Folder::default());
        for (name, text) in &start.files {
            folder.mirror(name, Some(text));
        }
        host::install(Browser {
            worker,
            folder: folder.clone(),
            site: start.site.clone(),
            locales: start.locales.clone(),
            is_interrupted: false.into(),
        });
        let Opening {
            mut interpreter,
            beside,
            origin,
        } = opening::open(start, &folder, out);
        reply.is_visit = Some(matches!(origin, Origin::Link));
        let (mut editor, mut stage) = (Editor::new(folder.clone()), Stage::new());
        editor.follow(interpreter.session());
        if let Origin::Kept(Kept {
            draft: Some(name), ..
        }) = &origin
        {
            editor.reopen(name, interpreter.session());
        }
        if beside.is_some() {
            stage.open(interpreter.session_mut(), beside);
        }
        Self {
            interpreter,
            folder,
            editor,
            stage,
        }
    }

    fn session(&self) -> &Session {
        self.interpreter.session()
    }

    fn occasion(&self) -> Occasion {
        match self.interpreter.has_quiz() {
            true => Occasion::Quiz,
            false => Occasion::Exploring,
        }
    }

    pub fn serve(
        &mut self,
        request: Request,
        reply: &mut Reply,
        out: &mut dyn Output,
    ) -> Result<Reach, Failure> {
        match request {
            Request::Complete { text } => {
                reply.completions = Some(self.completions(&text, out));
                return Ok(Reach::Nothing);
            }
            Request::Edit { name, text } => {
                self.editor.change(&name, &text);
                return Ok(Reach::Editor);
            }
            Request::Gesture { gesture } => {
                self.act(&gesture);
                return Ok(Reach::Trees);
            }
            Request::Start(_) => {}
            Request::Line { text } => reply.focus = self.take_line(&text, out)?,
            Request::Example { name } => self.open_example(&name, out)?,
            Request::Share => reply.link = Some(self.share(out)?),
            Request::Download { kind } => self.download(kind, out),
            Request::Remove { name } => self.editor.forget(&name),
            Request::Load => self.editor.load(&mut self.interpreter, out),
            Request::Open { name } => self.open_file(&name, out)?,
            Request::Create { extension } => {
                self.add_file(&format!("program.{extension}"), "", out)?;
                reply.focus = Some(Part::Editor);
            }
            Request::Upload { name, base64 } => self.upload(&name, &base64, out)?,
        }
        Ok(Reach::Session)
    }

    /// Adds to the reply whatever may have changed.
    pub fn describe(&mut self, reach: Reach, pane_width: usize, reply: &mut Reply) {
        if reach == Reach::Session {
            self.editor.follow(self.interpreter.session());
            self.stage.redraw();
            reply.menus = Some(menus(self.session()));
        }
        reply.program = self.editor.take_replacement();
        if reach == Reach::Editor || reply.program.is_some() {
            reply.proof = Some(proof(&self.editor, self.session()));
        }
        if matches!(reach, Reach::Trees | Reach::Session) {
            let occasion = self.occasion();
            let session = self.interpreter.session_mut();
            reply.scene = Some(self.stage.scene(session, pane_width, occasion));
            reply.status = Some(self.status());
            reply.kept = Some(self.kept());
        }
        reply.new_programs = self.folder.take_new_programs();
        reply.downloads = self.folder.take_downloads();
    }

    fn status(&self) -> Status {
        let typed = self.session().setup().workspace.typed();
        Status {
            prompt: self.interpreter.prompt(),
            has_quiz: self.interpreter.has_quiz(),
            has_lesson: self.interpreter.has_lesson(),
            lesson_goes_on: self.interpreter.is_in_lesson(),
            is_tree_kept: self
                .session()
                .walks()
                .all(|walk| walk.cursor.tree.len() <= MOST_KEPT),
            typed: typed.map(|edit| edit.text().to_owned()).collect(),
        }
    }

    fn kept(&self) -> Kept {
        let beside = self.stage.beside(self.session());
        Kept {
            session: self.interpreter.saved_within(MOST_KEPT),
            draft: self.editor.draft().map(str::to_owned),
            beside: beside.map(|name| name.name().to_owned()),
            is_in_quiz: self.interpreter.has_quiz(),
        }
    }

    /// Loads what has been changed in the editor. During a quiz it waits, as that would end the quiz.
    fn catch_up(&mut self, out: &mut dyn Output) {
        if !self.interpreter.has_quiz() {
            self.editor.load(&mut self.interpreter, out);
        }
    }

    /// Whether the editor's text has errors, after an attempt to catch up.
    fn is_behind(&self) -> bool {
        self.editor.draft().is_some() && !self.interpreter.has_quiz()
    }

    // The prompt.

    fn take_line(&mut self, text: &str, out: &mut dyn Output) -> Result<Option<Part>, Failure> {
        self.catch_up(out);
        self.echo(text, out);
        if self.is_behind() {
            // A command may be the way out, as `:example` is. A goal would be solved by rules that are out of sight.
            if command_of(text).is_none() && !text.trim().is_empty() {
                return Err(Remark::MendFirst.words(self.session()).into());
            }
            out.show(Tone::Notice.of(Remark::OldProgram.words(self.session())));
        }
        Ok(match self.interpreter.run(text, out) {
            Flow::Continue => None,
            Flow::Quit => {
                out.show(Remark::NoQuit.words(self.session()));
                None
            }
            Flow::Edit(path) => {
                if host::exists(&path) {
                    self.interpreter.edited(&path, out);
                }
                Some(Part::Editor)
            }
            Flow::View(beside) => {
                self.stage.open(self.interpreter.session_mut(), beside);
                self.note_sight();
                Some(Part::Tree)
            }
        })
    }

    fn echo(&self, text: &str, out: &mut dyn Output) {
        if !text.trim().is_empty() {
            let prompt = Tone::Success.of(format!("{}> ", self.interpreter.prompt()));
            out.show(line![prompt, Tone::Heading.of(text)]);
        }
    }

    /// If there are several, they are listed too.
    fn completions(&self, text: &str, out: &mut dyn Output) -> Completions {
        let vocabulary = Vocabulary::of(self.session().theory());
        let (start, offers) = vocabulary.complete(text);
        if offers.len() > 1 {
            let names: Vec<&str> = offers.iter().map(|offer| offer.display.as_str()).collect();
            out.show(Tone::Faint.of(names.join("  ")));
        }
        Completions {
            start: start.to_owned(),
            replacements: offers.into_iter().map(|offer| offer.replacement).collect(),
        }
    }

    // The trees.

    fn act(&mut self, gesture: &Gesture) {
        let occasion = self.occasion();
        self.stage
            .act(gesture, self.interpreter.session_mut(), occasion);
        if !matches!(gesture, Gesture::Resize | Gesture::Topic { .. }) {
            self.note_sight();
        }
    }

    fn note_sight(&mut self) {
        let session = self.interpreter.session_mut();
        let sight = session.guarded(|session| Ok(self.stage.sight(session)));
        self.interpreter.sees(sight.unwrap_or_default());
    }

    /// With the tree of its first goal, as a link would open it.
    fn open_example(&mut self, name: &str, out: &mut dyn Output) -> Result<(), Failure> {
        let command = format!(":example {name}");
        self.echo(&command, out);
        self.interpreter.run(&command, out);
        self.interpreter.session_mut().guarded(|session| {
            if let Some(goal) = session.theory().goals.first().cloned() {
                let walk = session.set_goal(&goal)?;
                walk.unfold(Excerpt::USUAL_LEVELS, Excerpt::USUAL_NODES);
            }
            Ok(())
        })
    }

    fn share(&mut self, out: &mut dyn Output) -> Result<String, Failure> {
        self.catch_up(out);
        if self.is_behind() {
            return Err(Remark::MendFirst.words(self.session()).into());
        }
        self.interpreter.count_sight_of_tree(out);
        let site = host::site().unwrap_or_default();
        Ok(link::write(
            &site,
            self.session(),
            self.stage.beside(self.session()),
        ))
    }

    fn download(&mut self, kind: Download, out: &mut dyn Output) {
        self.catch_up(out);
        if self.is_behind() {
            out.show(Tone::Notice.of(Remark::OldProgram.words(self.session())));
        }
        match kind.recipe() {
            Recipe::Command(command) => {
                self.note_sight();
                self.interpreter.run(command, out);
            }
            Recipe::Subcommand(name, subcommand) => {
                self.interpreter.count_sight_of_tree(out);
                if let Some(text) = printed(subcommand, self.interpreter.session_mut(), out) {
                    self.folder.download(name, &text);
                }
            }
        }
    }

    // The files.

    fn open_file(&mut self, name: &str, out: &mut dyn Output) -> Result<(), Failure> {
        self.editor.open(name)?;
        self.editor.load(&mut self.interpreter, out);
        Ok(())
    }

    fn add_file(&mut self, wanted: &str, text: &str, out: &mut dyn Output) -> Result<(), Failure> {
        if self.folder.text(wanted).as_deref() == Some(text) {
            return self.open_file(wanted, out);
        }
        let name = self.folder.free_name(wanted);
        self.folder.write(&name, text)?;
        self.open_file(&name, out)
    }

    fn upload(&mut self, name: &str, base64: &str, out: &mut dyn Output) -> Result<(), Failure> {
        let cannot = |reason: String| format!("cannot open {name}: {reason}");
        let bytes = STANDARD
            .decode(base64)
            .map_err(|error| cannot(error.to_string()))?;
        let name = plain_path(Path::new(name));
        let text = decode(&bytes).map_err(cannot)?;
        if saved::is_session(&text) {
            self.interpreter.restore(&name, &text, out);
            return Ok(());
        }
        if text.len() > SOURCE_BYTES {
            return Err(cannot("it is over the size limit of 16 MiB".to_owned()).into());
        }
        if is_program(&name) {
            return self.add_file(&name, &text, out);
        }
        self.folder.mirror(&name, Some(&text));
        out.show(format!(
            "{name}: {}",
            Remark::OtherFile.words(self.session())
        ));
        Ok(())
    }
}
