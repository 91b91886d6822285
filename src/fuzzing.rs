//! What the fuzz targets and the mutation tests do with a file's bytes. Nothing here may panic.

use std::time::Duration;

use crate::command::{Flow, Interpreter, Output, Typist};
use crate::format::Format;
use crate::limits::{Budget, within};
use crate::load::{self, Library, Root, Theory};
use crate::print::Style;
use crate::program::{Class, Classes};
use crate::render::{Block, Theme};
use crate::session::{DEFECT, saved};
use crate::source::{Diagnostics, decode, normalize};

const THEME: Theme = Theme {
    color: true,
    ascii: false,
};

/// Written without powers, a term of this size may be past the limit on nesting.
const LARGE_TERM: usize = 10_000;

/// Draws everything, and keeps none of it.
struct Sink;

impl Output for Sink {
    fn block(&mut self, block: Block) {
        _ = THEME.write(&block, &mut std::io::sink());
    }

    fn report(&mut self, diagnostics: &Diagnostics) {
        let text = THEME.diagnostics(diagnostics);
        // The interpreter survives a panic, which is a finding all the same.
        assert!(!text.contains(DEFECT), "{text}");
    }

    fn width(&self) -> usize {
        80
    }

    fn theme(&self) -> Theme {
        Theme {
            color: false,
            ascii: false,
        }
    }
}

fn load(format: Format, text: &str) -> Result<Theory, Diagnostics> {
    let mut library = Library::default();
    let key = library.add_text(&format!("input.{}", format.name()), text);
    load::load(&mut library, &[Root::File(key)], &[])
}

fn program(format: Format, text: &str) -> bool {
    let theory = match load(format, text) {
        Ok(theory) => theory,
        Err(errors) => {
            Sink.report(&errors);
            return false;
        }
    };
    Sink.report(&theory.warnings);
    let classes = Classes::of((*theory.program).clone());
    for class in Class::ALL {
        classes.holds(class);
    }
    check_conversions(&theory);
    true
}

/// Whatever is written must load again.
fn check_conversions(theory: &Theory) {
    let document = theory.document();
    let rules = theory.program.rules().iter().map(|rule| rule.sides());
    let mut terms = rules.chain(document.goals.iter().cloned());
    if terms.any(|term| term.size() >= LARGE_TERM) {
        return;
    }
    for target in [Format::Flp, Format::Ari, Format::Trs, Format::Curry] {
        if let Ok(written) = load::convert(&document, target, Style::Ascii)
            && let Err(errors) = load(target, &normalize(&written.text))
        {
            let errors = THEME.diagnostics(&errors);
            panic!(
                "what was written does not load:\n{}\n{errors}",
                written.text
            );
        }
    }
}

/// Reads the bytes as a file with this extension, and says whether they were accepted.
pub fn read(extension: &str, bytes: &[u8]) -> bool {
    let Ok(text) = decode(bytes) else {
        return false;
    };
    // A short text can ask for a long computation; the limit stands in for Ctrl-C.
    let read = || match Format::parse(extension) {
        Ok(format) => program(format, &normalize(&text)),
        Err(_) => saved::from_text(&text, Sink.medium()).is_ok_and(|restored| {
            let resumed = Interpreter::resumed(restored, Vec::new(), Typist::Script, &mut Sink);
            resumed.is_ok_and(|mut interpreter| {
                interpreter.run(":tree all", &mut Sink) == Flow::Continue
            })
        }),
    };
    within(Budget::new(Some(Duration::from_secs(2)), usize::MAX), read).unwrap_or(false)
}
