//! Running typed lines. Whatever becomes of one entry, the session is there for the next.

mod teaching;

use std::collections::VecDeque;
use std::mem;
use std::ops::ControlFlow;
use std::path::Path;

use super::additions::{add, leading_declarations, lone_rule, take_in};
use super::argument::{Argument, command_of};
use super::context::{Context, Flow, Reply, Typist};
use super::entries::{entries, parts, pass_over};
use super::help::help;
use super::language::Language;
use super::output::Output;
use super::table::{Command, Effect};
use super::{lessons, loading, quizzing, saving, stepping};
use crate::explorer::Sight;
use crate::host;
use crate::limits::SOURCE_BYTES;
use crate::session::saved::{self, Restored};
use crate::session::{Edit, Failure, Grant, Session, contained, guarded};
use crate::settings::Assignment;
use crate::source::normalize;

pub struct Interpreter {
    context: Context,
    had_error: bool,
}

impl Interpreter {
    pub fn new(session: Session, typist: Typist) -> Self {
        Self {
            context: Context::new(session, typist),
            had_error: false,
        }
    }

    /// Goes on with a saved session, in which the `flags` then change settings.
    pub fn resumed(
        mut restored: Restored,
        mut flags: Vec<Assignment>,
        typist: Typist,
        out: &mut dyn Output,
    ) -> Result<Self, Failure> {
        // The lesson is shown before the other flags can change its tree, but already in the new language.
        for flag in flags.extract_if(.., |flag| flag.setting.name == "language") {
            restored.session.assign(flag)?;
        }
        let (context, resumption) = saving::reopen(restored, typist)?;
        let mut this = Self {
            context,
            had_error: false,
        };
        this.return_to_lesson(out);
        let mut reply = Ok(());
        this.beside_lesson(None, out, |this, out| {
            let settings = this.session().settings().clone();
            reply = guarded(&settings, || resumption.show(&mut this.context, out));
        });
        reply?;
        for flag in flags {
            this.context
                .session
                .guarded(|session| session.assign(flag))?;
        }
        quizzing::end_if_left(&mut this.context, out);
        Ok(this)
    }

    /// The text of the file from which it can be resumed.
    pub fn saved(&self) -> String {
        self.saved_within(usize::MAX)
    }

    /// The same without any tree of more nodes.
    pub fn saved_within(&self, most_nodes: usize) -> String {
        saving::with_lesson(&self.context, most_nodes)
    }

    pub fn session(&self) -> &Session {
        &self.context.session
    }

    pub fn session_mut(&mut self) -> &mut Session {
        &mut self.context.session
    }

    pub fn language(&self) -> Language {
        Language::of(self.session().theory())
    }

    pub fn had_error(&self) -> bool {
        self.had_error
    }

    pub fn has_quiz(&self) -> bool {
        self.context.quiz.is_some()
    }

    /// A lesson that has come to its end is still there, until it is stopped.
    pub fn has_lesson(&self) -> bool {
        self.context.lesson.is_some()
    }

    pub fn prompt(&self) -> &'static str {
        match self.context.quiz {
            Some(_) => "quiz",
            None => self.session().strategy().name(),
        }
    }

    /// Runs one line, or all the lines of a paste. It goes on after an error.
    pub fn run(&mut self, text: &str, out: &mut dyn Output) -> Flow {
        // Each entry has a guard of its own. This one is for cutting the text into entries.
        if let Err(failure) = contained(|| self.run_lines(text, out)) {
            self.fail(&failure, out);
        }
        mem::take(&mut self.context.flow)
    }

    /// At the end of input: a quiz that is still running gives its score.
    pub fn finish(&mut self, out: &mut dyn Output) {
        quizzing::end(&mut self.context, out);
    }

    /// Takes in a file that an editor has just closed.
    pub fn edited(&mut self, path: &Path, out: &mut dyn Output) {
        self.come_back(out, |context, out| loading::edited(context, path, out));
    }

    /// Takes in a file that holds the program's text in another wording. The goal and the typed rules stay.
    pub fn rewritten(&mut self, path: &Path, out: &mut dyn Output) {
        self.come_back(out, |context, out| loading::rewritten(context, path, out));
    }

    /// Replaces the program, as `:load` does.
    pub fn load(&mut self, path: &Path, out: &mut dyn Output) {
        self.come_back(out, |context, out| loading::load_path(context, path, out));
    }

    /// Takes in a session from another host, as `:restore` does with a file of that name and text.
    pub fn restore(&mut self, name: &str, text: &str, out: &mut dyn Output) {
        self.come_back(out, |context, out| {
            let mut restored = saved::from_file(name, text, out.medium())?;
            restored.session.disown_files();
            saving::go_back_to(restored, context, out)
        });
    }

    /// For what gives the steps away without a command. In a quiz it costs what `:tree` does.
    pub fn count_sight_of_tree(&mut self, out: &mut dyn Output) {
        quizzing::count_help(&mut self.context, "tree", "", out);
    }

    /// Takes note of trees that are in sight, so that `:export` draws those.
    pub fn sees(&mut self, sight: Sight) {
        self.context.remember_view(sight);
    }

    /// Shows the node at which the explorer was left.
    pub fn viewed(&mut self, sight: Sight, out: &mut dyn Output) {
        self.sees(sight);
        self.come_back(out, |context, out| {
            stepping::show_current_tree(&mut context.session, out)
        });
    }

    /// Does what is left to do after something else has had the terminal.
    fn come_back(
        &mut self,
        out: &mut dyn Output,
        work: impl FnOnce(&mut Context, &mut dyn Output) -> Reply,
    ) {
        self.beside_lesson(None, out, |this, out| {
            this.attempt(out, |this, out| work(&mut this.context, out));
            quizzing::end_if_left(&mut this.context, out);
        });
    }

    /// Reports a failure, which a script's exit status will tell of.
    pub fn fail(&mut self, failure: &Failure, out: &mut dyn Output) {
        out.progress(None);
        out.report(&failure.diagnostics);
        self.had_error = true;
    }

    fn run_lines(&mut self, text: &str, out: &mut dyn Output) {
        let mut unread: VecDeque<String> = text.split('\n').map(str::to_owned).collect();
        while !unread.is_empty() && self.run_parts(&mut unread, out).is_continue() {}
    }

    /// An action reads the lines that follow it. What it leaves must then be cut into entries anew.
    fn run_parts(
        &mut self,
        unread: &mut VecDeque<String>,
        out: &mut dyn Output,
    ) -> ControlFlow<()> {
        for part in parts(&unread.make_contiguous().join("\n")) {
            let language = self.language();
            let entries = entries(&part, language);
            let mut rest = &entries[..];
            while !rest.is_empty() {
                host::set_interrupted(false);
                let (rules, length) = self.leading_rules(rest);
                let (run, later) = rest.split_at(length.max(1));
                rest = later;
                let is_added = rules.len() > 1 && self.add_together(rules, out);
                for entry in run {
                    pass_over(entry, unread, language);
                    if is_added {
                        continue;
                    }
                    host::set_interrupted(false);
                    out.resume();
                    let lines_before = unread.len();
                    host::with_typed_ahead(unread, || self.run_typed(entry, out));
                    if self.must_stop() {
                        return ControlFlow::Break(());
                    }
                    if unread.len() < lines_before {
                        return ControlFlow::Continue(());
                    }
                }
            }
        }
        ControlFlow::Break(())
    }

    /// The additions that the entries start with, and how many entries those are.
    fn leading_rules(&self, entries: &[String]) -> (Vec<Edit>, usize) {
        let read = || match &self.session().theory().curry {
            _ if self.context.quiz.is_some() => (Vec::new(), 0),
            // In a lesson an empty line has a meaning.
            Some(_) if self.is_in_lesson() => (Vec::new(), 0),
            Some(curry) => leading_declarations(curry, entries),
            None => {
                let rules: Vec<Edit> = entries.iter().map_while(|entry| lone_rule(entry)).collect();
                let length = rules.len();
                (rules, length)
            }
        };
        // An entry that fails here fails again when it is run alone, and is reported then.
        contained(read).unwrap_or_default()
    }

    /// Says whether they all fit. Each addition builds the whole program again, so this saves time. It also lets a
    /// pasted function of Curry call a later one.
    fn add_together(&mut self, rules: Vec<Edit>, out: &mut dyn Output) -> bool {
        self.context.is_stepping = false;
        let session = &mut self.context.session;
        session.medium = out.medium();
        session.guarded(|session| add(session, rules, out)).is_ok()
    }

    /// Whether the rest of the text is to be dropped. A person's Ctrl-C is meant for the whole paste.
    fn must_stop(&self) -> bool {
        if self.context.flow != Flow::Continue {
            return true;
        }
        let was_interrupted = host::set_interrupted(false);
        was_interrupted && self.context.typist == Typist::Person
    }

    /// Runs `work` within the limits, and reports its failure.
    fn attempt(
        &mut self,
        out: &mut dyn Output,
        work: impl FnOnce(&mut Self, &mut dyn Output) -> Reply,
    ) {
        self.context.session.medium = out.medium();
        self.context.session.grant = match self.context.lesson {
            Some(_) => Grant::NoFiles,
            None if self.context.typist == Typist::Sheet => Grant::NoFiles,
            None => Grant::Files,
        };
        let settings = self.session().settings().clone();
        if let Err(failure) = guarded(&settings, || work(self, out)) {
            self.fail(&failure, out);
        }
    }

    fn run_typed(&mut self, entry: &str, out: &mut dyn Output) {
        if entry.trim().is_empty() && self.is_in_lesson() {
            return self.attempt(out, |this, out| {
                this.go_on(out);
                Ok(())
            });
        }
        let echo = self.context.lesson.as_ref().map(|_| self.echo(entry));
        self.beside_lesson(echo, out, |this, out| this.run_entry(entry, out));
    }

    fn run_entry(&mut self, entry: &str, out: &mut dyn Output) {
        self.attempt(out, |this, out| this.dispatch(entry, out));
        lessons::follow_language(&mut self.context);
        quizzing::end_if_left(&mut self.context, out);
    }

    fn dispatch(&mut self, entry: &str, out: &mut dyn Output) -> Reply {
        let is_empty = entry.trim().is_empty();

        let context = &mut self.context;
        let command = command_of(entry);
        if context.quiz.is_some() && command.is_none() {
            return quizzing::answer(context, &normalize(entry), out);
        }
        if is_empty && context.is_stepping {
            return stepping::step(context, "", out);
        }
        if is_empty {
            return Ok(());
        }
        context.is_stepping = false;
        if entry.len() > SOURCE_BYTES {
            return Err("the input is over the size limit of 16 MiB".into());
        }
        match command {
            Some((name, argument)) => self.run_command(Command::named(name)?, argument, out),
            None => take_in(&mut context.session, &normalize(entry), out),
        }
    }

    fn run_command(&mut self, command: &Command, typed: &str, out: &mut dyn Output) -> Reply {
        let mut argument = command.read_argument(typed)?;
        if matches!(command.argument, Argument::Term | Argument::Operation) {
            argument = self
                .session()
                .theory()
                .without_latex(&argument)
                .into_owned();
        }
        match command.effect {
            Effect::Run(run) => {
                run(&mut self.context, &argument, out)?;
                quizzing::count_help(&mut self.context, command.name, &argument, out);
                Ok(())
            }
            Effect::Help => help(&argument, self.session().settings(), self.language(), out),
            Effect::Lesson => self.lesson(&argument, out),
            Effect::Quit => {
                self.context.flow = Flow::Quit;
                Ok(())
            }
        }
    }
}

#[cfg(test)]
mod tests;
