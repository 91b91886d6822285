use super::*;
use crate::render::{Block, Theme};
use crate::session::DEFECT;
use crate::source::Diagnostics;

/// An output that panics on any line with `fragile` in it, in the middle of the command at work.
#[derive(Default)]
struct Brittle {
    lines: Vec<String>,
    errors: Vec<String>,
}

impl Output for Brittle {
    fn block(&mut self, block: Block) {
        if let Block::Line(line) = block {
            let text = line.plain();
            assert!(!text.contains("fragile"), "it broke\nin two");
            self.lines.push(text);
        }
    }

    fn report(&mut self, diagnostics: &Diagnostics) {
        let (shown, _) = diagnostics.shown();
        self.errors
            .extend(shown.iter().map(|each| each.message.clone()));
    }

    fn width(&self) -> usize {
        80
    }

    fn theme(&self) -> Theme {
        Theme {
            color: false,
            ascii: true,
        }
    }
}

fn script(text: &str) -> (Interpreter, Brittle) {
    let mut out = Brittle::default();
    let session = Session::new(Vec::new(), out.medium());
    let mut interpreter = Interpreter::new(session, Typist::Script);
    assert_eq!(interpreter.run(text, &mut out), Flow::Continue);
    (interpreter, out)
}

/// Types a rule, has `:edit` write the program to a new file, and types `meanwhile` before that
/// file is loaded.
fn after_editing(meanwhile: &str) -> Brittle {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("new.flp");
    let mut out = Brittle::default();
    let session = Session::new(Vec::new(), out.medium());
    let mut interpreter = Interpreter::new(session, Typist::Person);
    let flow = interpreter.run(&format!("f -> a\n:edit {}", path.display()), &mut out);
    assert_eq!(flow, Flow::Edit(path.clone()));
    interpreter.run(meanwhile, &mut out);
    out.lines.clear();
    interpreter.edited(&path, &mut out);
    out
}

#[test]
fn only_the_changes_that_are_not_in_the_edited_file_are_said_to_be_gone() {
    assert_eq!(after_editing("").lines, ["1 rule, simple uniform."]);
    let gone = "The old program is gone, with 1 change made at the prompt.";
    assert_eq!(
        after_editing("g -> b").lines,
        ["1 rule, simple uniform.", gone]
    );
}

#[test]
fn a_panic_is_one_line_and_an_error_and_the_session_goes_on() {
    let (interpreter, out) =
        script("f(a) -> fragile; f(b) -> c\n:goal f(b)\n:step\n:shell\nf(a)\nf(b)");
    let [error] = &out.errors[..] else {
        panic!("{:?}", out.errors);
    };
    assert!(
        error.starts_with(&format!("{DEFECT}: it broke (")),
        "{error}"
    );
    assert!(
        error.contains("tests.rs:") && !error.contains('\n'),
        "{error}"
    );
    assert!(interpreter.had_error());
    assert_eq!(interpreter.session().theory().program.rules().len(), 2);
    let last = &out.lines[out.lines.len() - 2..];
    assert_eq!(last[0], "c");
    assert!(last[1].starts_with("1 answer"), "{last:?}");
}

#[test]
fn a_search_that_panicked_is_not_taken_up_again() {
    let (_, out) = script("f -> fragile | c\nf\n:more");
    assert_eq!(out.errors[1..], ["there is no search to go on with"]);
}

#[test]
fn the_tree_and_its_current_node_outlive_a_panic() {
    let (interpreter, out) =
        script("f -> g; g -> h; h -> fragile\n:goal f\n:step\n:shell 5\n:run 9");
    assert!(out.errors.iter().any(|error| error.starts_with(DEFECT)));
    let walk = interpreter.session().begun_walk().unwrap();
    assert_eq!(walk.here().number(), 3);
}
