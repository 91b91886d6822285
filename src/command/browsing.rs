//! `:browse`, and `:type` in Curry.

use super::context::{Context, Reply};
use super::output::Output;
use crate::curry::Curry;
use crate::print::curry_names::is_operator;
use crate::render::Tone;
use crate::session::{Edit, Failure, Setup};
use crate::source::Source;
use crate::spelling::clipped;

pub fn type_in_curry(setup: &Setup, curry: &Curry, typed: &str, out: &mut dyn Output) -> Reply {
    if setup.workspace.uses_rules() {
        let message = "the result of a transformation has no types";
        return Err(Failure::with_help(
            message,
            ":undo goes back to the program as written",
        ));
    }
    let expression = if is_operator(typed) {
        format!("({typed})")
    } else {
        typed.to_owned()
    };
    let own = curry.type_text(&Source::new("goal", expression.as_str()))?;
    out.show(Tone::Verbatim.of(format!("{expression} :: {own}")));
    Ok(())
}

pub fn browse(context: &mut Context, module: &str, out: &mut dyn Output) -> Reply {
    let setup = context.session.setup();
    let Some(curry) = &setup.theory.curry else {
        let help = ":list shows this program, and :curry starts Curry";
        return Err(Failure::with_help(
            ":browse is for the modules of Curry",
            help,
        ));
    };
    let lines = match module {
        "" => curry.own_interface(),
        _ if let Some(lines) = curry.interface_of(module) => lines,
        _ => interface_of_unimported(setup, module)?,
    };
    if lines.is_empty() {
        out.show("Nothing is defined there; :browse Prelude lists the Prelude.");
    }
    out.show_all(lines.into_iter().map(|line| Tone::Verbatim.of(line)));
    Ok(())
}

/// A copy of the program imports the module.
fn interface_of_unimported(setup: &Setup, module: &str) -> Result<Vec<String>, Failure> {
    let no_module = || Failure::from(format!("`{}` is not the name of a module", clipped(module)));
    if !module
        .chars()
        .all(|own| own.is_alphanumeric() || "._'".contains(own))
    {
        return Err(no_module());
    }
    let mut workspace = setup.workspace.clone();
    workspace
        .edits
        .push(Edit::typed(&format!("import qualified {module}")));
    let curry = workspace.theory(&setup.overrides)?.curry;
    curry
        .and_then(|own| own.interface_of(module))
        .ok_or_else(no_module)
}
