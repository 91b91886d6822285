//! From typed text to commands, goals and additions to the program.

use std::path::PathBuf;

use super::workspace::Edit;
use super::{Argument, Command, Failure, Flow, Output, Reply, Session};
use crate::limits::{self, SOURCE_BYTES};
use crate::render::Tone;
use crate::settings::Assignment;
use crate::syntax::{
    ItemKind, Root, Source, continues, goes_on, is_blank_curry, is_curry_declaration, normalize,
    read_typed,
};

/// The name and the argument, if the text is a command.
pub fn command_of(text: &str) -> Option<(&str, &str)> {
    let rest = text
        .trim_start()
        .strip_prefix(':')
        .filter(|rest| !rest.starts_with('='))?;
    Some(rest.split_once(char::is_whitespace).unwrap_or((rest, "")))
}

fn entry_goes_on(entry: &str) -> bool {
    match command_of(entry) {
        // A quiz takes this for a hint.
        None if entry.trim() == "?" => false,
        Some((name, argument)) => {
            Command::named(name).is_ok_and(|command| command.argument == Argument::Term)
                && goes_on(&normalize(argument))
        }
        None => goes_on(&normalize(entry)),
    }
}

fn is_indented(line: &str) -> bool {
    line.starts_with([' ', '\t']) && !line.trim().is_empty()
}

/// Cuts text into commands, and runs of lines that belong together: with `by_layout`, also those that are indented.
fn entries(text: &str, by_layout: bool) -> Vec<String> {
    let mut entries: Vec<String> = Vec::new();
    // Whether the last entry goes on. Finding out reads all of it, so a line that plainly goes on is spared that.
    let mut open = false;
    for line in text.split('\n').map(|line| line.trim_end_matches('\r')) {
        let joins = |last: &&mut String| {
            command_of(line).is_none()
                && (open
                    || (continues(&normalize(line)) || by_layout && is_indented(line))
                        && command_of(last).is_none()
                        && !last.trim().is_empty())
        };
        match entries.last_mut().filter(joins) {
            Some(last) => *last += &format!("\n{line}"),
            None => entries.push(line.to_owned()),
        }
        let last = entries.last().expect("just added");
        let surely_open = open && line.trim_end().ends_with([',', '(', '[']);
        open = !line.trim().is_empty() && (surely_open || entry_goes_on(last));
    }
    entries
}

fn replaces_program(line: &str) -> bool {
    command_of(line)
        .and_then(|(name, _)| Command::named(name).ok())
        .is_some_and(|command| matches!(command.name, "load" | "example" | "restore"))
}

/// Whether more lines are needed. An empty line ends any entry, so that a missing bracket is reported.
pub fn is_unfinished(text: &str) -> bool {
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    !last_line.trim().is_empty()
        && entries(text, false)
            .last()
            .is_some_and(|entry| entry_goes_on(entry))
}

/// A file name as typed: perhaps in quotes, with escaped spaces, or under `~`.
pub fn path_of(argument: &str) -> PathBuf {
    let unquoted = ['"', '\'']
        .into_iter()
        .find_map(|quote| argument.strip_prefix(quote)?.strip_suffix(quote));
    let name = unquoted.map_or_else(
        || {
            if cfg!(unix) {
                argument.replace("\\ ", " ")
            } else {
                argument.to_owned()
            }
        },
        str::to_owned,
    );
    match (name.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => name.into(),
    }
}

/// A line with nothing but one rule, ready to be added.
fn lone_rule(entry: &str) -> Option<Edit> {
    let edit = command_of(entry)
        .is_none()
        .then(|| Edit::typed(normalize(entry).trim()))?;
    let Edit::Typed(_, Root::Typed(module)) = &edit else {
        return None;
    };
    (module.items.len() == 1 && module.rules().count() == 1 && !module.diagnostics.has_errors())
        .then_some(edit)
}

impl Session {
    /// Runs one line, or all the lines of a paste. It goes on after an error.
    pub fn run(&mut self, text: &str, out: &mut dyn Output) -> Flow {
        // Whether indentation counts depends on the program, which a command may replace.
        let mut lines = text.split('\n').peekable();
        while lines.peek().is_some() {
            let mut part = Vec::new();
            while let Some(line) = lines.next_if(|_| {
                !part
                    .last()
                    .is_some_and(|last: &&str| replaces_program(last))
            }) {
                part.push(line);
            }
            if let Some(flow) =
                self.run_entries(&entries(&part.join("\n"), self.theory.is_curry()), out)
            {
                return flow;
            }
        }
        Flow::Continue
    }

    /// Gives a flow if the rest of the input is not to be run.
    fn run_entries(&mut self, entries: &[String], out: &mut dyn Output) -> Option<Flow> {
        let (mut next, mut batch_from) = (0, 0);
        while let Some(entry) = entries.get(next) {
            limits::set_interrupted(false);
            // Rules in a row are added together where they all fit: each addition builds the whole program again.
            let rules: Vec<Edit> = entries[next..]
                .iter()
                .take_while(|_| {
                    next >= batch_from && !self.theory.is_curry() && self.quiz.is_none()
                })
                .map_while(|entry| lone_rule(entry))
                .collect();
            let batch = rules.len();
            if batch > 1 && self.guarded(|session| session.add(rules, out)).is_ok() {
                next += batch;
                continue;
            }
            batch_from = batch_from.max(next + batch);
            _ = self.attempt(out, |session, out| session.entry(entry, out));
            if let Some(flow) = self.request.take() {
                return Some(flow);
            }
            // At a terminal, Ctrl-C is meant for the whole paste.
            if limits::set_interrupted(false) && self.has_terminal {
                return Some(Flow::Continue);
            }
            next += 1;
        }
        None
    }

    pub(super) fn entry(&mut self, entry: &str, out: &mut dyn Output) -> Reply {
        let reply = self.dispatch(entry, out);
        self.check_quiz(out);
        reply
    }

    fn dispatch(&mut self, entry: &str, out: &mut dyn Output) -> Reply {
        if entry.trim().is_empty() && self.is_in_lesson() {
            return self.go_on_with_lesson(out);
        }
        if self.quiz.is_some() && command_of(entry).is_none() {
            return self.answer_quiz(&normalize(entry), out);
        }
        if entry.trim().is_empty() {
            return if self.stepping {
                self.step("", out)
            } else {
                Ok(())
            };
        }
        self.stepping = false;
        if entry.len() > SOURCE_BYTES {
            return Err("the input is over the size limit of 16 MiB".into());
        }
        let Some((name, argument)) = command_of(entry) else {
            return self.items(&normalize(entry), out);
        };
        let command = Command::named(name)?;
        let argument = match command.argument {
            Argument::Path => argument.to_owned(),
            Argument::Term | Argument::Operation | Argument::Module => normalize(argument),
            _ => normalize(argument.split('%').next().unwrap_or_default()),
        };
        let usage = || format!("it is written {}", command.synopsis());
        match argument.trim() {
            "" if !command.usage.is_empty() && !command.usage.starts_with('[') => Err(
                Failure::with_help(format!(":{} needs an argument", command.name), usage()),
            ),
            extra if command.usage.is_empty() && !extra.is_empty() => {
                Err(format!(":{} takes no argument", command.name).into())
            }
            argument => (command.run)(self, argument, out),
        }
    }

    fn items(&mut self, text: &str, out: &mut dyn Output) -> Reply {
        let is_curry = self.theory.is_curry();
        if is_curry && is_blank_curry(text) {
            return Ok(());
        }
        let goes_on = if is_curry {
            text.trim_start().starts_with('|') || text.trim_start().starts_with("where ")
        } else {
            continues(text)
        };
        if goes_on && let Some(Edit::Typed(before, _)) = self.workspace.edits.last() {
            return self.amend(&format!("{before}\n{text}"), out);
        }
        if matches!(text.trim(), "help" | "quit" | "exit")
            && self.theory.symbol_named(text.trim()).is_err()
        {
            return Err(Failure::with_help(
                "commands start with a colon",
                "try :help, or :quit",
            ));
        }
        if is_curry {
            return if is_curry_declaration(text) {
                self.add(vec![Edit::typed(text)], out)
            } else {
                self.solve_typed(text, out)
            };
        }
        let module = read_typed(&Source::new("prompt", text));
        if module.diagnostics.has_errors() {
            return Err(module.diagnostics.into());
        }
        let mut start = 0;
        for item in &module.items {
            let own =
                text[start..item.span.end as usize].trim_start_matches([';', '.', ' ', '\t', '\n']);
            start = item.span.end as usize;
            match &item.kind {
                ItemKind::Goal(_) => self.solve_typed(own, out)?,
                ItemKind::Set(assignment) => self.add_setting(own, assignment, out)?,
                _ => self.add(vec![Edit::typed(own)], out)?,
            }
        }
        Ok(())
    }

    /// A typed `set` belongs to the program, so it must also get the better of an earlier `:set`.
    fn add_setting(&mut self, text: &str, assignment: &Assignment, out: &mut dyn Output) -> Reply {
        self.overrides
            .retain(|earlier| earlier.setting.name != assignment.setting.name);
        self.add(vec![Edit::typed(text)], out)
    }

    /// Puts `text` in the place of the last typed item, which it continues.
    fn amend(&mut self, text: &str, out: &mut dyn Output) -> Reply {
        let mut workspace = self.workspace.clone();
        workspace.edits.pop();
        workspace.edits.push(Edit::typed(text));
        self.install(workspace, self.overrides.clone())?;
        self.show_added(1, out);
        Ok(())
    }

    pub(super) fn add(&mut self, edits: Vec<Edit>, out: &mut dyn Output) -> Reply {
        let (mut workspace, added, replaced) = (
            self.workspace.clone(),
            edits.len(),
            self.theory.replaced.clone(),
        );
        workspace.edits.extend(edits);
        self.install(workspace, self.overrides.clone())?;
        for (name, module) in self
            .theory
            .replaced
            .iter()
            .filter(|now| !replaced.contains(now))
        {
            out.show(Tone::Notice.of(format!("Your rules for {name} replace those of {module}.")));
        }
        self.show_added(added, out);
        Ok(())
    }

    /// Confirms the last `added` edits, with their warnings.
    fn show_added(&self, added: usize, out: &mut dyn Output) {
        let (edits, rules) = (&self.workspace.edits, self.theory.program.rules());
        let mut new_rules = 0;
        for edit in &edits[edits.len() - added..] {
            let Edit::Typed(text, Root::Typed(module)) = edit else {
                continue;
            };
            out.report(&self.theory.warnings.warnings_in(&module.source));
            if self.theory.is_curry() {
                out.show(format!("Added: {text}"));
                continue;
            }
            let own: usize = module.rules().map(|rule| rule.alternatives.len()).sum();
            if own == 0 {
                out.show(format!("Added: {text}"));
            }
            new_rules += own;
        }
        out.show(self.view(out).rules(&rules[rules.len() - new_rules..]));
    }
}
