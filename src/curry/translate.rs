//! Programs and goals, from Curry to the model.

use std::rc::Rc;

use super::declaration::{self, Text};
use super::namespace::Namespace;
use super::translator::Translator;
use crate::program::Program;
use crate::source::{Diagnostics, Source};
use crate::term::Term;

pub struct Translation {
    pub namespace: Namespace,
    pub program: Program,
    pub warnings: Diagnostics,
}

fn finish(translator: Translator) -> Result<Translation, Diagnostics> {
    let (namespace, program, warnings) = translator.finish()?;
    Ok(Translation {
        namespace,
        program,
        warnings,
    })
}

/// Adds the declarations of the texts to `base`.
pub fn translate_program(base: &Program, texts: &[Text]) -> Result<Translation, Diagnostics> {
    let mut translator = Translator::new(Namespace::of(base), base.clone(), &Source::new("", ""));
    translator.program(texts);
    finish(translator)
}

/// A goal may bring operations of its own, and call more of the Prelude than the program does.
pub fn translate_goal(
    namespace: &Namespace,
    program: &Program,
    source: &Rc<Source>,
) -> Result<(Term, Translation), Diagnostics> {
    let body = declaration::goal(source)?;
    let mut translator = Translator::new(namespace.clone(), program.clone(), source);
    let term = translator.goal(&body);
    Ok((term, finish(translator)?))
}
