//! Programs in the `.flp` language.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Document, Written, word_for};
use crate::program::{Mode, Program, SymbolSet};
use crate::settings::Numerals;
use crate::syntax::{Printer, Style};
use crate::term::{Builtin, Symbol, names};

/// The constructors to declare before the rules and after them, so that all are there and in their order.
fn declared_constructors(program: &Program) -> [Vec<Symbol>; 2] {
    let symbols = program
        .rules()
        .iter()
        .flat_map(|rule| rule.lhs.symbols().chain(rule.rhs.symbols()));
    let mentioned: SymbolSet = symbols.filter(|symbol| symbol.is_constructor()).collect();
    let all = program.constructors().iter().copied();
    if all
        .clone()
        .take(mentioned.len())
        .eq(mentioned.iter().copied())
    {
        [Vec::new(), all.skip(mentioned.len()).collect()]
    } else {
        [all.collect(), Vec::new()]
    }
}

impl Document {
    /// Any name can be quoted, but one of a built-in would take the built-in's place, or be taken for it.
    pub fn flp_respelling(&self) -> FxHashMap<Symbol, Symbol> {
        let used: FxHashSet<Builtin> = self
            .symbols()
            .into_iter()
            .filter_map(Symbol::builtin)
            .collect();
        let is_needed = |builtin: Builtin| {
            used.contains(&builtin) || builtin == Builtin::And && used.contains(&Builtin::Equal)
        };
        let can_spell = |symbol: Symbol| {
            self.notation.builtin(symbol.name()).is_none_or(|builtin| {
                let fits = !symbol.is_constructor()
                    && (builtin.is_primitive() || symbol.arity() == builtin.symbol().arity());
                self.program.builtin(builtin) == symbol || fits && !is_needed(builtin)
            })
        };
        self.respelling(can_spell, |symbol| word_for(symbol.name()))
    }

    pub(super) fn written_as_flp(&self, style: Style) -> Written {
        let (mut document, notes) = self.respelt(&self.flp_respelling());
        (document.notation.shadowed, document.notation.curry) = Default::default();
        document.comments.extend(notes.iter().cloned());
        Written {
            text: document.lines(style),
            notes,
        }
    }

    /// In the exact style there is one item a line, and nothing else.
    pub fn flp(&self, style: Style) -> String {
        self.written_as_flp(style).text
    }

    /// For each `constructors` line. With integers, a line is also a family for Boolean equality.
    fn constructor_lines(&self) -> [Vec<Vec<Symbol>>; 2] {
        let program = &self.program;
        if self.notation.numerals != Numerals::Integer {
            return declared_constructors(program).map(|line| vec![line]);
        }
        let is_declared = |symbol: &&Symbol| {
            symbol.as_integer().is_none()
                && ![
                    names::nil(),
                    names::cons(),
                    names::tuple(),
                    names::truth(),
                    names::falsity(),
                ]
                .contains(&symbol.name())
        };
        let families = program
            .constructors()
            .iter()
            .filter(is_declared)
            .filter_map(|&symbol| program.family(symbol).filter(|family| family[0] == symbol));
        [families.map(|family| family.to_vec()).collect(), Vec::new()]
    }

    fn lines(&self, style: Style) -> String {
        let (printer, program) = (Printer::new(&self.notation, style), &self.program);
        let declaration = |keyword: &str, names: Vec<String>| {
            (!names.is_empty()).then(|| format!("{keyword} {}", names.join(", ")))
        };
        let with_arity =
            |&symbol: &Symbol| format!("{}/{}", printer.prefix_name(symbol), symbol.arity());
        let [before, after] = self.constructor_lines().map(|lines| {
            lines
                .iter()
                .filter_map(|line| {
                    declaration("constructors", line.iter().map(with_arity).collect())
                })
                .collect::<Vec<_>>()
        });
        let modes = [("rigid", Mode::Rigid), ("flex", Mode::Flexible)]
            .into_iter()
            .filter_map(|(keyword, mode)| {
                let declared = program
                    .operations()
                    .filter(|&operation| program.declared_mode(operation) == Some(mode));
                declaration(
                    keyword,
                    declared
                        .map(|operation| printer.name(operation).to_owned())
                        .collect(),
                )
            });
        let settings = self
            .settings
            .iter()
            .map(|assignment| format!("set {} {}", assignment.setting.name, assignment.value));
        let comments = self
            .comments
            .iter()
            .filter(|_| style != Style::Exact)
            .map(|comment| format!("% {comment}"));
        let mut paragraphs: Vec<Vec<String>> = vec![
            comments.collect(),
            settings
                .chain(printer.fixity_declarations())
                .chain(before)
                .collect(),
        ];

        for rules in program
            .rules()
            .chunk_by(|one, other| one.operation() == other.operation())
        {
            let lines = rules.iter().map(|rule| {
                let is_numbered = rule
                    .label
                    .strip_prefix('R')
                    .is_some_and(|rest| rest.parse::<usize>().is_ok());
                let mut line = if is_numbered {
                    String::new()
                } else {
                    format!("{}: ", rule.label)
                };
                printer.write_rule(rule, &mut line);
                line
            });
            paragraphs.push(lines.collect());
        }
        paragraphs.push(modes.chain(after).collect());
        paragraphs.push(
            self.goals
                .iter()
                .map(|goal| format!("?- {}", printer.text(goal)))
                .collect(),
        );
        super::joined(&paragraphs, if style == Style::Exact { "" } else { "\n" })
    }
}
