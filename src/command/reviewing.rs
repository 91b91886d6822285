//! Commands that describe the program: `:list`, `:check` and `:type`.

use std::rc::Rc;

use super::browsing::type_in_curry;
use super::context::{Context, Reply};
use super::output::Output;
use crate::load::Theory;
use crate::print::{Printer, Style};
use crate::program::Rule;
use crate::render::Tone;
use crate::session::{Failure, Session, Workspace};
use crate::spelling::{clipped, count};
use crate::term::{Symbol, Term, Var};
use crate::types::TypeForm;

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
    match (session.setup().operations(argument), Scope::named(argument)) {
        (Ok(operations), _) if !argument.is_empty() => {
            for operation in operations {
                list_operation(session, operation, out);
            }
        }
        (_, Some(scope)) => list_program(session, scope, out),
        (unknown, None) => _ = unknown?,
    }
    Ok(())
}

fn list_operation(session: &Session, operation: Symbol, out: &mut dyn Output) {
    let theory = session.theory();
    if let Some(signature) = theory.program.declarations.signature(operation)
        && !theory.is_curry()
    {
        let text = session.view().printer.signature_text(operation, signature);
        out.show(Tone::Verbatim.of(text));
    }
    show_rules(session, &rules_to_list(session, Some(operation)), out);
}

fn list_program(session: &Session, scope: Scope, out: &mut dyn Output) {
    let printer = session.view().printer;
    let mut lines = declarations(session.theory(), &printer);
    let mut rules = rules_to_list(session, None);
    let all = rules.len();
    if session.setup().is_without_file()
        && let Ok(prelude) = Workspace::prelude().theory(&[])
    {
        let imported = declarations(&prelude, &printer);
        let is_own = |line: &String| !imported.contains(line);
        lines.sort_by_key(|line| !is_own(line));
        rules.sort_by_key(|rule| !rule.is_own());
        let has_own = lines.iter().any(is_own) || rules.iter().any(|rule| rule.is_own());
        if has_own && scope == Scope::Usual {
            lines.retain(is_own);
            rules.retain(|rule| rule.is_own());
        }
    }
    out.show_all(lines.into_iter().map(|line| Tone::Verbatim.of(line)));
    show_rules(session, &rules, out);
    if rules.len() < all {
        let hidden = count(all - rules.len(), "rule");
        out.show(Tone::Faint.of(format!(":list all adds the prelude's {hidden}.")));
    }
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

fn show_rules(session: &Session, rules: &[Rc<Rule>], out: &mut dyn Output) {
    if rules.is_empty() {
        out.show("No rules.");
    } else {
        let view = session.view();
        let signature = |own| {
            session
                .theory()
                .curry
                .as_ref()?
                .signature_text(view.printer.name(own).trim_matches(['(', ')']).into())
        };
        out.show(view.signed_rules(rules, signature));
    }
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
    let own = setup.reached_program();
    let is_whole = scope == Scope::All || own.rules().is_empty();
    let findings = setup.findings(if is_whole { (**program).clone() } else { own });
    let hides_prelude = !is_whole && setup.is_without_file();
    let whole = setup.classes();
    let classes = if hides_prelude {
        &findings.classes
    } else {
        &whole
    };
    let view = session.view();
    let visible = setup.visible_program();
    let visible = if hides_prelude && !setup.theory.is_curry() {
        classes.program()
    } else {
        &visible
    };
    out.show_all(view.check(
        visible,
        classes,
        &findings,
        &setup.universe(),
        &setup.settings,
    ));
    if let Some(typing) = setup.typing() {
        out.show_all(view.program_types(program, &typing));
    }
    if let Some(curry) = &setup.theory.curry {
        out.show_all(view.curry_types(&curry.own_types()));
    }
    if hides_prelude {
        let remark = "This is of your rules and those that they reach; :check all adds the rest.";
        out.show(Tone::Faint.of(remark));
    }
}

pub fn type_of(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let setup = context.session.setup();
    let view = context.session.view();
    if let Some(curry) = &setup.theory.curry {
        return type_in_curry(setup, curry, argument, out);
    }
    if let Ok(symbol) = setup.theory.symbol_named(argument) {
        let unknown = |number| {
            Term::var(Var {
                name: "X".into(),
                number,
            })
        };
        let call = Term::app(symbol, (1..).take(symbol.arity()).map(unknown));
        let typing = setup.typing_with(&call)?;
        if let Some(own) = typing.type_of(symbol) {
            out.show_all(view.symbol_types(&[(symbol, own)], &typing));
            return Ok(());
        }
    }
    let term = setup.read_goal(argument)?.term;
    let variables = term.vars().into_iter().filter(|var| !var.is_anonymous());
    let others = variables.map(Term::var).filter(|var| *var != term);
    let subjects: Vec<Term> = [term.clone()].into_iter().chain(others).collect();
    // As parts of one tuple they share their type variables. The last part is there as no tuple has just one.
    let all = Term::tuple(subjects.iter().cloned().chain([Term::boolean(true)]));
    let typing = setup.typing_with(&all)?;
    if let TypeForm::Named(_, parts) = typing.goal.form() {
        let types: Vec<_> = subjects.into_iter().zip(parts).collect();
        out.show_all(view.term_types(&types, &typing));
    }
    Ok(())
}
