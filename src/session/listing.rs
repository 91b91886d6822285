//! The program as it is listed.

use std::rc::Rc;

use super::state::Session;
use super::workspace::Workspace;
use crate::load::Theory;
use crate::print::{Printer, Style};
use crate::program::Rule;
use crate::render::{Block, Tone, View};
use crate::spelling::count;
use crate::term::Symbol;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// At the prompt without a file, the user's rules hide the prelude's.
    Usual,
    All,
}

impl Scope {
    pub fn named(word: &str) -> Option<Self> {
        match word {
            "" => Some(Self::Usual),
            "all" | "prelude" => Some(Self::All),
            _ => None,
        }
    }
}

pub fn operation(session: &Session, operation: Symbol) -> Vec<Block> {
    let theory = session.theory();
    let mut blocks = Vec::new();
    if let Some(signature) = theory.program.declarations.signature(operation)
        && !theory.is_curry()
    {
        let text = session.view().printer.signature_text(operation, signature);
        blocks.push(Tone::Verbatim.of(text).into());
    }
    blocks.push(rules_block(
        session,
        &session.view(),
        &rules_to_list(session, Some(operation)),
    ));
    blocks
}

pub fn program(session: &Session, view: &View, scope: Scope) -> Vec<Block> {
    let printer = &view.printer;
    let mut lines = declarations(session.theory(), printer);
    let mut rules = rules_to_list(session, None);
    let all = rules.len();
    if session.setup().is_without_file()
        && let Ok(prelude) = Workspace::prelude().theory(&[])
    {
        let imported = declarations(&prelude, printer);
        let is_own = |line: &String| !imported.contains(line);
        lines.sort_by_key(|line| !is_own(line));
        rules.sort_by_key(|rule| !rule.is_own());
        let has_own = lines.iter().any(is_own) || rules.iter().any(|rule| rule.is_own());
        if has_own && scope == Scope::Usual {
            lines.retain(is_own);
            rules.retain(|rule| rule.is_own());
        }
    }
    let mut blocks: Vec<Block> = lines
        .into_iter()
        .map(|line| Tone::Verbatim.of(line).into())
        .collect();
    blocks.push(rules_block(session, view, &rules));
    if rules.len() < all {
        let hidden = count(all - rules.len(), "rule");
        blocks.push(
            Tone::Faint
                .of(format!(":list all adds the prelude's {hidden}."))
                .into(),
        );
    }
    blocks
}

/// The operators, the data types and the signatures.
fn declarations(theory: &Theory, printer: &Printer) -> Vec<String> {
    let mut lines = Printer::new(&theory.notation, Style::Ascii).fixity_declarations();
    if !theory.is_curry() {
        let declared = &theory.program.declarations;
        lines.extend(declared.data_types().map(|data| printer.data_text(data)));
        let signatures = declared.signatures();
        lines.extend(signatures.map(|(operation, own)| printer.signature_text(operation, own)));
    }
    lines
}

fn rules_block(session: &Session, view: &View, rules: &[Rc<Rule>]) -> Block {
    if rules.is_empty() {
        return "No rules.".into();
    }
    let signature = |own| {
        let name = view.printer.name(own).trim_matches(['(', ')']);
        session.theory().curry.as_ref()?.signature_text(name.into())
    };
    view.signed_rules(rules, signature)
}

/// A Curry program is listed as it was written, unless a new program has replaced it.
fn rules_to_list(session: &Session, operation: Option<Symbol>) -> Vec<Rc<Rule>> {
    let setup = session.setup();
    let written = setup.written_rules(operation);
    if setup.is_as_written() && (operation.is_none() || !written.is_empty()) {
        return written;
    }
    match operation {
        Some(operation) => session
            .rule_book(operation)
            .rules(operation, None)
            .into_owned(),
        None => setup.theory.program.rules().to_vec(),
    }
}
