//! Commands that describe the program: `:list`, `:check` and `:type`.

use super::browsing::type_in_curry;
use super::context::{Context, Reply};
use super::output::Output;

use crate::render::Tone;
use crate::session::listing::{self, Scope};
use crate::session::{Failure, Session};
use crate::spelling::clipped;
use crate::term::{Term, Var};
use crate::types::TypeForm;

pub fn list(context: &mut Context, argument: &str, out: &mut dyn Output) -> Reply {
    let session = &context.session;
    match (session.setup().operations(argument), Scope::named(argument)) {
        (Ok(operations), _) if !argument.is_empty() => {
            for operation in operations {
                out.show_all(listing::operation(session, operation));
            }
        }
        (_, Some(scope)) => out.show_all(listing::program(session, &session.view(), scope)),
        (unknown, None) => _ = unknown?,
    }
    Ok(())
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
