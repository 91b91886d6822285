//! The shape of the tree that a student writes. The step `2.1:` hangs from the step `2:`, wherever the two stand. A
//! step with no number hangs from the nearest one above that is indented less.

use rustc_hash::FxHashMap;

use crate::classroom::sheet::written::Written;
use crate::limits::poll;

#[derive(Clone)]
pub struct WrittenStep<'a> {
    /// For a step that is left out, the line of one that hangs from it.
    pub line: Written<'a>,
    /// Without its number. `None` if it is left out.
    pub text: Option<&'a str>,
    pub children: Vec<usize>,
}

#[derive(Default)]
pub struct WrittenTree<'a> {
    pub steps: Vec<WrittenStep<'a>>,
    /// The steps from the goal.
    pub top: Vec<usize>,
    /// The latest step with each number.
    numbered: FxHashMap<&'a str, usize>,
}

/// The `2.1` of `2.1: R3 at root`, or of `2.1) …` or `2.1. …`, and the rest.
fn numbered(text: &str) -> Option<(&str, &str)> {
    let text = text.strip_prefix('#').unwrap_or(text);
    let after = text.trim_start_matches(|own: char| own.is_ascii_digit() || own == '.');
    let number = &text[..text.len() - after.len()];
    let rest = match after.trim_start().strip_prefix([':', ')']) {
        Some(rest) => rest,
        // Without a sign, a number before `R3 at 2` can still be nothing else.
        None if number.ends_with('.') || is_plainly_a_step(after) => after,
        None => return None,
    };
    let number = number.trim_end_matches('.');
    let is_number = number.split('.').all(|part| !part.is_empty());
    is_number.then_some((number, rest.trim()))
}

fn is_plainly_a_step(text: &str) -> bool {
    let has_position = text.contains(" at ") || text.contains(" en ");
    (text.starts_with(" R") && has_position) || text.starts_with(r" \xrightarrow")
}

impl<'a> WrittenTree<'a> {
    pub fn of(lines: &[Written<'a>]) -> Self {
        let mut tree = Self::default();
        let mut numbers = Vec::new();
        for (index, &line) in lines.iter().enumerate() {
            let (number, text) = match numbered(line.text()) {
                Some((number, text)) => (Some(number), text),
                None => (None, line.text()),
            };
            tree.add(line, Some(text));
            numbers.push(number);
            if let Some(number) = number {
                tree.numbered.entry(number).or_insert(index);
            }
        }
        let mut above: Vec<usize> = Vec::new();
        for (index, &line) in lines.iter().enumerate() {
            while above
                .last()
                .is_some_and(|&own| lines[own].indentation() >= line.indentation())
            {
                above.pop();
            }
            match numbers[index] {
                Some(number) => {
                    tree.numbered.insert(number, index);
                    tree.hang_by_number(index, number);
                }
                None => tree.hang(index, above.last().copied()),
            }
            above.push(index);
        }
        tree
    }

    fn add(&mut self, line: Written<'a>, text: Option<&'a str>) -> usize {
        self.steps.push(WrittenStep {
            line,
            text,
            children: Vec::new(),
        });
        self.steps.len() - 1
    }

    fn hang(&mut self, step: usize, parent: Option<usize>) {
        match parent {
            Some(parent) => self.steps[parent].children.push(step),
            None => self.top.push(step),
        }
    }

    /// Adds the steps above it that are left out.
    fn hang_by_number(&mut self, mut step: usize, mut number: &'a str) {
        while let Some((above, _)) = number.rsplit_once('.') {
            poll();
            if let Some(&parent) = self.numbered.get(above) {
                return self.hang(step, Some(parent));
            }
            let parent = self.add(self.steps[step].line, None);
            self.numbered.insert(above, parent);
            self.hang(step, Some(parent));
            (step, number) = (parent, above);
        }
        self.hang(step, None);
    }
}
