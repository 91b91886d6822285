//! The teacher's program as a text, without the rules that a student is to write.

use std::rc::Rc;

use crate::program::Rule;
use crate::session::{Failure, Grant, Session, Workspace};
use crate::source::{Source, Span};
use crate::term::Symbol;

pub fn name_of(session: &Session, symbol: Symbol) -> String {
    let name = session.view().printer.name(symbol);
    name.trim_matches(['(', ')']).to_owned()
}

/// The operation that a rule was written for.
pub fn defined_by(rule: &Rule) -> Symbol {
    rule.wording().map_or(rule.operation(), |own| own.operation)
}

pub fn own_rules(session: &Session) -> Vec<Rc<Rule>> {
    let setup = session.setup();
    if setup.is_as_written() {
        return setup.written_rules(None);
    }
    let all = setup.theory.program.rules().iter();
    all.filter(|rule| rule.is_own()).cloned().collect()
}

/// The same program, with this text in the place of its files and of what was typed.
pub fn with_text(session: &Session, text: &str) -> Workspace {
    let mut workspace = session.setup().workspace.clone();
    let first = workspace.library.files[&workspace.files[0]].source.clone();
    let name = match (workspace.uses_rules(), session.theory().is_curry()) {
        (true, _) => "program.flp",
        (false, true) => "program.curry",
        (false, false) => &first.name,
    };
    let source = Source::new(name, text);
    // The file may be known by several paths, and a student must not import it by another.
    for file in workspace.library.files.values_mut() {
        if Rc::ptr_eq(&file.source, &first) {
            file.source = source.clone();
        }
    }
    workspace.files.truncate(1);
    workspace.edits.clear();
    workspace
}

pub fn loaded(like: &Session, workspace: Workspace) -> Result<Session, Failure> {
    let mut session = Session::new(Vec::new(), like.medium);
    session.grant = Grant::NoFiles;
    session.replace(workspace, like.setup().overrides.clone(), None)?;
    Ok(session)
}

/// The text of the program without the rules of some operations, and the lines of those rules.
pub fn withhold(session: &Session, names: &[&String]) -> Result<(String, Vec<String>), Failure> {
    let workspace = &session.setup().workspace;
    let mut text = match session.setup().is_as_written() {
        true => workspace.curry_text("program.curry"),
        false => workspace.text(),
    };
    let whole = loaded(session, with_text(session, &text))?;
    let mut spans = Vec::new();
    for name in names {
        let operation = whole.setup().operation(name)?;
        let mut rules = own_rules(&whole);
        rules.retain(|rule| defined_by(rule) == operation);
        if rules.is_empty() {
            let message = format!("the sheet has no rules of its own for `{name}`");
            return Err(Failure::with_help(
                message,
                "load or type your solution first: it is the key",
            ));
        }
        let span = |rule: &Rc<Rule>| {
            whole
                .theory()
                .span_of(rule)
                .or_else(|| lines_of(rule, &text))
        };
        spans.extend(rules.iter().filter_map(span));
    }
    spans.sort();
    spans.dedup();
    let key = spans
        .iter()
        .flat_map(|span| text[span.range()].lines())
        .map(str::to_owned)
        .collect();
    for span in spans.iter().rev() {
        text.replace_range(span.range(), "");
    }
    Ok((text, key))
}

/// A rule of Curry goes on as far as lines are indented.
fn lines_of(rule: &Rule, text: &str) -> Option<Span> {
    let mut lines = text.split_inclusive('\n');
    let above = rule.origin.as_ref()?.line.checked_sub(1)?;
    let start: usize = lines.by_ref().take(above).map(str::len).sum();
    let first = lines.next()?.len();
    let goes_on = |line: &&str| line.starts_with(char::is_whitespace) || line.starts_with("--");
    let end = start + first + lines.take_while(goes_on).map(str::len).sum::<usize>();
    Some(Span {
        start: start.try_into().ok()?,
        end: end.try_into().ok()?,
    })
}

/// The name that a line such as `rev :: [a] -> [a]` declares.
pub fn signed_name(line: &str) -> Option<&str> {
    let (name, _) = line.split_once("::")?;
    Some(name.trim_end().trim_matches(['(', ')']))
}

/// Takes the signatures of some operations out of a text, each as one line.
pub fn take_signatures(text: &mut String, names: &[&String]) -> Vec<String> {
    let (mut kept, mut taken) = (String::new(), Vec::<String>::new());
    let mut is_in_signature = false;
    for line in text.lines() {
        match taken.last_mut() {
            Some(last) if is_in_signature && line.starts_with([' ', '\t']) => {
                last.extend([" ", line.trim()]);
            }
            _ => {
                is_in_signature = names.iter().any(|name| signed_name(line) == Some(name));
                match is_in_signature {
                    true => taken.push(line.to_owned()),
                    false => kept.extend([line, "\n"]),
                }
            }
        }
    }
    *text = kept;
    taken
}
