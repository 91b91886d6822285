//! Programs in the `.flp` language.

use super::Document;
use crate::program::{Mode, Program, SymbolSet};
use crate::syntax::{Printer, Style};
use crate::term::Symbol;

/// The constructors to declare before the rules and after them, so that all are there and in their order.
fn declared_constructors(program: &Program) -> [Vec<Symbol>; 2] {
    let symbols = program.rules().iter().flat_map(|rule| rule.lhs.symbols().chain(rule.rhs.symbols()));
    let mentioned: SymbolSet = symbols.filter(|symbol| symbol.is_constructor()).collect();
    let all = program.constructors().iter().copied();
    if all.clone().take(mentioned.len()).eq(mentioned.iter().copied()) {
        [Vec::new(), all.skip(mentioned.len()).collect()]
    } else {
        [all.collect(), Vec::new()]
    }
}

impl Document {
    /// In the exact style there is one item a line, and nothing else.
    pub fn flp(&self, style: Style) -> String {
        let (printer, program) = (Printer::new(&self.notation, style), &self.program);
        let declaration =
            |keyword: &str, names: Vec<String>| (!names.is_empty()).then(|| format!("{keyword} {}", names.join(", ")));
        let [before, after] = declared_constructors(program).map(|constructors| {
            declaration(
                "constructors",
                constructors
                    .iter()
                    .map(|&symbol| format!("{}/{}", printer.prefix_name(symbol), symbol.arity()))
                    .collect(),
            )
        });
        let modes = [("rigid", Mode::Rigid), ("flex", Mode::Flexible)].into_iter().filter_map(|(keyword, mode)| {
            let declared = program.operations().filter(|&operation| program.declared_mode(operation) == Some(mode));
            declaration(keyword, declared.map(|operation| printer.name(operation).to_owned()).collect())
        });
        let settings =
            self.settings.iter().map(|assignment| format!("set {} {}", assignment.setting.name, assignment.value));
        let comments = self.comments.iter().filter(|_| style != Style::Exact).map(|comment| format!("% {comment}"));
        let mut paragraphs: Vec<Vec<String>> =
            vec![comments.collect(), settings.chain(printer.fixity_declarations()).chain(before).collect()];
        let mut number = 0;
        for rules in program.rules().chunk_by(|one, other| one.operation() == other.operation()) {
            let lines = rules.iter().map(|rule| {
                number += 1;
                let mut line =
                    if *rule.label == format!("R{number}") { String::new() } else { format!("{}: ", rule.label) };
                printer.write_rule(rule, &mut line);
                line
            });
            paragraphs.push(lines.collect());
        }
        paragraphs.push(modes.chain(after).collect());
        paragraphs.push(self.goals.iter().map(|goal| format!("?- {}", printer.text(goal))).collect());
        let texts: Vec<String> =
            paragraphs.iter().filter(|lines| !lines.is_empty()).map(|lines| lines.join("\n") + "\n").collect();
        texts.join(if style == Style::Exact { "" } else { "\n" })
    }
}
