//! Commands that describe the program: `:list`, `:check` and `:type`.

use std::rc::Rc;

use super::context::{Context, Reply};
use super::output::Output;
use crate::program::Rule;
use crate::render::Tone;
use crate::session::{Failure, Session};
use crate::spelling::{clipped, count};
use crate::term::Symbol;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// At the prompt without a file, the user's rules hide the prelude's.
    Usual,
    All,
}

impl Scope {
    fn named(word: &str) -> Option<Self> {
        match word {
            "" => Some(Self::Usual),
            "all" | "prelude" => Some(Self::All),
            _ => None,
        }
    }
}

pub fn list(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let session = &context.session;
    match (session.setup().operation(argument), Scope::named(argument)) {
        (Ok(operation), _) if !argument.is_empty() => list_operation(session, operation, out),
        (_, Some(scope)) => list_program(session, scope, out),
        (unknown, None) => _ = unknown?,
    }
    Ok(())
}

fn list_operation(session: &Session, operation: Symbol, out: &mut dyn Output) {
    show_rules(session, &rules_to_list(session, Some(operation)), out);
}

fn list_program(session: &Session, scope: Scope, out: &mut dyn Output) {
    let mut rules = rules_to_list(session, None);
    let all = rules.len();
    if session.setup().has_own_rules_over_prelude() {
        rules.retain(|rule| rule.is_own() || scope == Scope::All);
        rules.sort_by_key(|rule| !rule.is_own());
    }
    out.show_all(session.view().printer.fixity_declarations());
    show_rules(session, &rules, out);
    if rules.len() < all {
        let hidden = count(all - rules.len(), "rule");
        out.show(Tone::Faint.of(format!(":list all adds the prelude's {hidden}.")));
    }
}

fn show_rules(session: &Session, rules: &[Rc<Rule>], out: &mut dyn Output) {
    if rules.is_empty() {
        out.show("No rules.");
    } else {
        out.show(session.view().rules(rules));
    }
}

/// A Curry program is listed as it was written, unless a new program has replaced it.
fn rules_to_list(session: &Session, operation: Option<Symbol>) -> Vec<Rc<Rule>> {
    let setup = session.setup();
    let written = setup.written_rules(operation);
    if !written.is_empty() && setup.workspace.in_use().is_none() {
        return written;
    }
    match operation {
        Some(operation) => session.rule_book().rules(operation, None).into_owned(),
        None => setup.theory.program.rules().to_vec(),
    }
}

pub fn check(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let scope = Scope::named(argument).ok_or_else(|| {
        let message = format!(":check does not take `{}`", clipped(argument));
        Failure::with_help(message, ":check all takes in every imported rule")
    })?;
    show_check(&context.session, scope, out);
    Ok(())
}

pub fn show_check(session: &Session, scope: Scope, out: &mut dyn Output) {
    let setup = session.setup();
    let program = &setup.theory.program;
    let own = program.own_part();
    let is_whole = scope == Scope::All || own.rules().is_empty();
    let findings = setup.findings(if is_whole { (**program).clone() } else { own });
    let hides_prelude = !is_whole && setup.has_own_rules_over_prelude();
    let whole = setup.classes();
    let classes = if hides_prelude {
        &findings.classes
    } else {
        &whole
    };
    let view = session.view();
    out.show_all(view.check(classes, &findings, &setup.universe(), &setup.settings));
    if hides_prelude {
        let remark = "This is of your rules and those that they reach; :check all adds the rest.";
        out.show(Tone::Faint.of(remark));
    }
}
