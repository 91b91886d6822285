//! Programs in the ARI and TRS formats.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::{Document, Inexpressible, Written, word_for};
use crate::limits::deeper;
use crate::program::{BuiltinRules, Rule};
use crate::spelling::listing;
use crate::syntax::foreign::trs;
use crate::syntax::{Format, Printer, Style};
use crate::term::{Builtin, Head, Kind, Name, Symbol, Term, Var, names};

/// A rule with the equations of its guard set apart.
struct Conditional {
    lhs: Term,
    rhs: Term,
    conditions: Vec<[Term; 2]>,
}

fn arguments_of(builtin: Builtin, term: &Term) -> Option<[Term; 2]> {
    (term.symbol()?.builtin() == Some(builtin))
        .then(|| [term.args()[0].clone(), term.args()[1].clone()])
}

impl Conditional {
    fn of(rule: &Rule) -> Self {
        let [mut rest, rhs] = arguments_of(Builtin::Guard, &rule.rhs)
            .map_or([None, Some(rule.rhs.clone())], |parts| parts.map(Some));
        let mut conditions = Vec::new();
        while let Some(guard) = rest.take() {
            let first = arguments_of(Builtin::And, &guard).map_or(guard, |[first, later]| {
                rest = Some(later);
                first
            });
            conditions
                .push(arguments_of(Builtin::Equal, &first).unwrap_or([first, Term::boolean(true)]));
        }
        Self {
            lhs: rule.lhs.clone(),
            rhs: rhs.expect("either way there is one"),
            conditions,
        }
    }

    fn terms(&self) -> impl Iterator<Item = &Term> {
        [&self.lhs, &self.rhs]
            .into_iter()
            .chain(self.conditions.iter().flatten())
    }
}

/// Rules that give an ordinary symbol the meaning of a built-in.
fn definition(builtin: Builtin) -> Vec<Conditional> {
    let (rules, [x, y]) = (
        BuiltinRules::default(),
        ["X", "Y"].map(|name| Term::var(Var::named(name))),
    );
    let if_equal = |args: &[Term], sides: [Term; 2]| Conditional {
        lhs: Term::app(builtin.symbol(), args.iter().cloned()),
        rhs: Term::boolean(true),
        conditions: vec![sides],
    };
    match builtin {
        Builtin::Equal => vec![if_equal(&[x.clone(), y.clone()], [x, y])],
        Builtin::And => rules.and.iter().map(|rule| Conditional::of(rule)).collect(),
        Builtin::Guard => vec![Conditional::of(&rules.guard)],
        Builtin::Both => vec![Conditional::of(&rules.both[0])],
        _ => vec![if_equal(&[], [true, false].map(Term::boolean))],
    }
}

struct Writer {
    format: Format,
    symbols: FxHashMap<Symbol, String>,
    variables: FxHashMap<Var, String>,
    text: String,
}

impl Writer {
    fn term(&mut self, term: &Term) {
        let name = match term.head() {
            Head::Var(var) => &self.variables[&var],
            Head::Symbol(symbol) => &self.symbols[&symbol],
        };
        let (is_ari, is_applied) = (self.format == Format::Ari, !term.args().is_empty());
        self.text.extend(
            (is_ari && is_applied)
                .then_some("(")
                .into_iter()
                .chain([name.as_str()]),
        );
        for (index, arg) in term.args().iter().enumerate() {
            self.text += if is_ari {
                " "
            } else if index == 0 {
                "("
            } else {
                ","
            };
            deeper(|| self.term(arg));
        }
        self.text.extend(is_applied.then_some(')'));
    }

    fn rule(&mut self, rule: &Conditional) {
        let [start, arrow, first, later, equals, after, end] = match self.format {
            Format::Ari => ["(rule ", " ", " (= ", " (= ", " ", ")", ")\n"],
            _ => ["  ", " -> ", " | ", ", ", " == ", "", "\n"],
        };
        let mut pair = |before: &str, left: &Term, between: &str, right: &Term, after: &str| {
            self.text += before;
            self.term(left);
            self.text += between;
            self.term(right);
            self.text += after;
        };
        pair(start, &rule.lhs, arrow, &rule.rhs, "");
        rule.conditions
            .iter()
            .enumerate()
            .for_each(|(index, [left, right])| {
                pair(
                    if index == 0 { first } else { later },
                    left,
                    equals,
                    right,
                    after,
                )
            });
        self.text += end;
    }
}

fn ari_spelling(name: &str) -> String {
    let is_simple = name
        .chars()
        .all(|letter| letter.is_ascii_alphanumeric() || "~!@$%^&*_+=<>.?/-".contains(letter))
        && name.starts_with(|first: char| !first.is_ascii_digit())
        && !["format", "fun", "rule", "sort"].contains(&name);
    if is_simple {
        name.to_owned()
    } else {
        format!("|{name}|")
    }
}

impl Document {
    pub(super) fn competition(&self, format: Format) -> Result<Written, Inexpressible> {
        let primitive =
            self.rules_with(|symbol| symbol.builtin().is_some_and(Builtin::is_primitive));
        if !primitive.is_empty() {
            return Err(Inexpressible(
                "built-in arithmetic or Boolean equality",
                primitive,
            ));
        }
        let can_spell = |symbol: Symbol| {
            let is_sugar = [names::nil(), names::tuple()].contains(&symbol.name());
            !is_sugar
                && if format == Format::Ari {
                    !symbol.name().as_str().contains('|')
                } else {
                    trs::is_name(symbol.name().as_str())
                }
        };
        let (document, mut notes) =
            self.respelt(&self.respelling(can_spell, |symbol| word_for(symbol.name())));
        let mut rules: Vec<Conditional> = document
            .program
            .rules()
            .iter()
            .map(|rule| Conditional::of(rule))
            .collect();
        let builtins: IndexSet<Builtin, FxBuildHasher> = rules
            .iter()
            .flat_map(Conditional::terms)
            .flat_map(Term::calls)
            .filter_map(|call| call.symbol()?.builtin())
            .collect();
        rules.extend(builtins.iter().flat_map(|&builtin| definition(builtin)));
        let mut symbols: IndexSet<Symbol, FxBuildHasher> =
            document.program.constructors().iter().copied().collect();
        symbols.extend(
            rules
                .iter()
                .flat_map(Conditional::terms)
                .flat_map(Term::symbols),
        );

        let mut taken: FxHashSet<Name> = symbols
            .iter()
            .filter(|symbol| !matches!(symbol.kind(), Kind::Builtin(_)))
            .map(|symbol| symbol.name())
            .collect();
        let mut free_name = |mut name: String| {
            while !taken.insert(name.as_str().into()) {
                name.push('_');
            }
            name
        };
        let spelt = |name: &str| {
            if format == Format::Ari {
                ari_spelling(name)
            } else {
                name.to_owned()
            }
        };
        let own_name = |symbol: Symbol| {
            if symbol.builtin().is_some() {
                free_name(word_for(symbol.name()))
            } else {
                symbol.name().to_string()
            }
        };
        let spellings: FxHashMap<Symbol, String> = symbols
            .iter()
            .copied()
            .zip(
                symbols
                    .iter()
                    .copied()
                    .map(own_name)
                    .map(|name| spelt(&name)),
            )
            .collect();
        let variables: IndexSet<Var, FxBuildHasher> = rules
            .iter()
            .flat_map(Conditional::terms)
            .flat_map(Term::vars)
            .collect();
        let variables: Vec<(Var, String)> = variables
            .into_iter()
            .map(|var| (var, spelt(&free_name(word_for(var.to_string().into())))))
            .collect();

        if !builtins.is_empty() {
            let pairs = builtins.iter().map(|builtin| {
                format!(
                    "`{}` as {}",
                    builtin.spelling(),
                    spellings[&builtin.symbol()]
                )
            });
            notes.push(format!(
                "There are no built-ins in {}, so rules define {}.",
                format.title(),
                listing(pairs, "and")
            ));
        }
        let declared = |operation| document.program.declared_mode(operation).is_some();
        notes.extend(document.program.operations().any(declared).then(|| {
            format!(
                "There is no way in {} to say what is rigid or flexible.",
                format.title()
            )
        }));
        let printer = Printer::new(&document.notation, Style::Ascii);
        notes.extend(document.unsaid(format, |_| false, |goal| printer.text(goal)));

        let is_conditional = rules.iter().any(|rule| !rule.conditions.is_empty());
        let declarations = symbols
            .iter()
            .map(|symbol| (&spellings[symbol], symbol.arity()));
        let comments = document.comments.iter().chain(&notes);
        let text = if format == Format::Ari {
            let header = format!(
                "(format {})\n",
                if is_conditional {
                    "CTRS oriented"
                } else {
                    "TRS"
                }
            );
            comments
                .map(|comment| format!("; {comment}\n"))
                .chain([header])
                .chain(declarations.map(|(name, arity)| format!("(fun {name} {arity})\n")))
                .collect()
        } else {
            let signature: String = declarations
                .map(|(name, arity)| format!(" ({name} {arity})"))
                .collect();
            let names: String = variables
                .iter()
                .map(|(_, name)| format!(" {name}"))
                .collect();
            format!(
                "{}(VAR{names})\n(SIG{signature})\n(RULES\n",
                if is_conditional {
                    "(CONDITIONTYPE ORIENTED)\n"
                } else {
                    ""
                }
            )
        };
        let mut writer = Writer {
            format,
            symbols: spellings,
            variables: variables.into_iter().collect(),
            text,
        };
        rules.iter().for_each(|rule| writer.rule(rule));
        if format == Format::Trs {
            // Other readers count the brackets of a comment.
            let comments: String = document
                .comments
                .iter()
                .chain(&notes)
                .map(|comment| format!("\n  {}", comment.replace('(', "[").replace(')', "]")))
                .collect();
            writer.text += &if comments.is_empty() {
                ")\n".to_owned()
            } else {
                format!(")\n(COMMENT{comments}\n)\n")
            };
        }
        Ok(Written {
            text: writer.text,
            notes,
        })
    }
}
