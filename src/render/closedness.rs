//! Why a term is closed under a set of calls, or is not.

use super::markup::{Line, Tone, line};
use super::view::{View, indentation};
use crate::specialize::Closedness;
use crate::term::Term;

const MOST_LINES: usize = 60;

impl View {
    /// The verdict, and then a line for each subterm that it rests on.
    pub fn closedness(&self, term: &Term, calls: &[Term]) -> Vec<Line> {
        let mut closedness = Closedness::under(calls);
        let verdict = if closedness.is_closed(term) {
            Tone::Success.of("is closed")
        } else {
            Tone::Failure.of("is not closed")
        };
        let mut lines = vec![line![self.brief(term), " ", verdict, "."]];
        let mut pending = vec![(term.clone(), 1)];
        while let Some((term, depth)) = pending.pop() {
            if lines.len() > MOST_LINES {
                lines.push(Tone::Faint.of("  …"));
                break;
            }
            let (case, parts) = self.case_of_closedness(&term, calls, &mut closedness);
            lines.push(line![indentation(depth), self.brief(&term), case]);
            pending.extend(parts.into_iter().rev().map(|part| (part, depth + 1)));
        }
        lines
    }

    /// The case of the definition that applies, and the terms that must be closed in turn.
    fn case_of_closedness(
        &self,
        term: &Term,
        calls: &[Term],
        closedness: &mut Closedness,
    ) -> (Line, Vec<Term>) {
        if term.is_var() {
            return (" is a variable".into(), Vec::new());
        }
        if term.is_constructor_term() {
            return (" is a constructor term".into(), Vec::new());
        }
        if !term.is_call() {
            return (
                " has a constructor at its root".into(),
                term.args().to_vec(),
            );
        }
        // If no call covers the term, the first that it is an instance of shows why.
        let cover = closedness.cover(term);
        let instance = cover.or_else(|| closedness.candidates(term).into_iter().next());
        let Some((index, matcher)) = instance else {
            let case = Tone::Failure.of(" is an instance of none of the calls");
            return (case, Vec::new());
        };
        let call = self.brief(&calls[index]);
        let case = line![" is ", call, " under ", self.short_substitution(&matcher)];
        let parts = matcher.bindings().iter().map(|(_, part)| part.clone());
        (case, parts.collect())
    }
}
