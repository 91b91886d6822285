//! Programs in Curry. There are no types to go by, so all constructors of an untyped program have one.

use rustc_hash::FxHashSet;

use super::{Document, Inexpressible, Written, word_for};
use crate::program::{Class, Classes, Mode, Modes, Rule};
use crate::settings::{Numerals, Settings, Sharing, StrategyName};
use crate::spelling::listing;
use crate::syntax::curry::{self, KEYWORDS, Scope};
use crate::syntax::{Format, Printer, Style};
use crate::term::{Name, Substitution, Symbol, Term, Var, names};

fn is_identifier(name: &str) -> bool {
    name.chars()
        .all(|letter| letter.is_alphanumeric() || "_'".contains(letter))
        && !KEYWORDS.contains(&name)
}

impl Document {
    /// Lists, tuples, truth values and integers need no declaration.
    fn is_native(&self, symbol: Symbol) -> bool {
        curry::name_of(symbol) != symbol.name()
            || symbol.is(names::nil(), 0)
            || symbol.is(names::unit(), 0)
            || symbol.name() == names::tuple() && symbol.arity() > 1
            || self.notation.numerals == Numerals::Integer && symbol.as_integer().is_some()
    }

    fn can_spell_in_curry(&self, symbol: Symbol) -> bool {
        let name = symbol.name().as_str();
        if symbol.is_constructor() {
            let is_word = name.starts_with(char::is_uppercase)
                && is_identifier(name)
                && !["True", "False"].contains(&name);
            return self.is_native(symbol)
                || is_word
                || name.len() > 1 && name.starts_with(':') && curry::is_operator(name);
        }
        curry::is_conditional(symbol)
            || name.starts_with(char::is_lowercase) && is_identifier(name)
            || curry::is_operator(name) && !name.starts_with(':') && name != "$"
    }

    fn data_declarations(&self, printer: &Printer) -> Vec<String> {
        let constructors = self
            .symbols()
            .into_iter()
            .filter(|&symbol| symbol.is_constructor() && !self.is_native(symbol));
        let family = |symbol: Symbol| {
            self.program
                .family(symbol)
                .filter(|_| self.notation.numerals == Numerals::Integer)
        };
        let (typed, untyped): (Vec<Symbol>, Vec<Symbol>) =
            constructors.partition(|&symbol| family(symbol).is_some());
        let families = typed.into_iter().filter_map(|symbol| {
            family(symbol)
                .filter(|family| family[0] == symbol)
                .map(|family| family.to_vec())
        });
        let declare = |(index, family): (usize, Vec<Symbol>)| {
            let name = if index == 0 {
                "T".to_owned()
            } else {
                format!("T{index}")
            };
            let each: Vec<String> = family
                .iter()
                .map(|&symbol| {
                    printer.prefix_name(symbol).to_owned()
                        + &format!(" {name}").repeat(symbol.arity())
                })
                .collect();
            format!("data {name} = {}\n  deriving (Eq, Show)", each.join(" | "))
        };
        std::iter::once(untyped)
            .chain(families)
            .filter(|family| !family.is_empty())
            .enumerate()
            .map(declare)
            .collect()
    }

    /// Notes on where Curry's way of running differs from the program's.
    fn differences_from_curry(&self, classes: &Classes) -> Vec<String> {
        let (settings, modes) = (Settings::with(&self.settings), Modes::of(&self.program));
        let is_rigid = |&operation: &Symbol| {
            modes.get(operation) == Mode::Rigid && !curry::is_conditional(operation)
        };
        let is_meant = |&operation: &Symbol| {
            settings.strategy == Some(StrategyName::Residuation)
                || self.program.declared_mode(operation).is_some()
        };
        let rigid: Vec<&str> = self
            .program
            .operations()
            .filter(is_rigid)
            .filter(is_meant)
            .map(|operation| operation.name().as_str())
            .collect();
        let differences = [
            (!rigid.is_empty())
                .then(|| format!("Curry's operations are flexible, but {} should be rigid.", listing(&rigid, "and"))),
            (settings.sharing == Sharing::Off && classes.dependence_on_sharing().is_some())
                .then(|| "Curry shares arguments, which can change this program's results.".to_owned()),
            (!classes.holds(Class::OverlappingInductivelySequential)).then(|| {
                "Curry chooses once between rules that overlap, so an answer may be repeated less often.".to_owned()
            }),
        ];
        differences.into_iter().flatten().collect()
    }

    pub(super) fn curry(&self) -> Result<Written, Inexpressible> {
        let classes = Classes::of((*self.program).clone());
        for (class, what) in [
            (Class::ConstructorBased, "an operation inside a pattern"),
            (Class::LeftLinear, "a variable twice in a left-hand side"),
        ] {
            if !classes.holds(class) {
                return Err(Inexpressible(
                    what,
                    classes
                        .faults(class)
                        .iter()
                        .flat_map(|fault| fault.rules.clone())
                        .collect(),
                ));
            }
        }
        let propose = |symbol: Symbol| {
            let word = word_for(symbol.name());
            let capital: String = word
                .chars()
                .take(1)
                .flat_map(char::to_uppercase)
                .chain(word.chars().skip(1))
                .collect();
            if !symbol.is_constructor() {
                word
            } else if capital.starts_with(char::is_uppercase) && is_identifier(&capital) {
                capital
            } else {
                format!("C{word}")
            }
        };
        let (document, mut notes) =
            self.respelt(&self.respelling(|symbol| self.can_spell_in_curry(symbol), propose));
        let mut scope = Scope::of(&document.program);
        let own = self
            .notation
            .curry
            .as_deref()
            .unwrap_or(&self.notation.fixities);
        let symbols = document
            .symbols()
            .into_iter()
            .filter(|symbol| symbol.builtin().is_none() && !document.is_native(*symbol));
        let fixities: Vec<_> = symbols
            .filter(|symbol| curry::is_operator(symbol.name().as_str()))
            .filter_map(|symbol| Some((symbol.name(), own.get(symbol.name())?)))
            .collect();
        fixities
            .iter()
            .for_each(|&(name, fixity)| scope.fixities.declare(name, fixity));
        let printer = Printer::new(&curry::notation(&scope), Style::Ascii);

        notes.extend(document.differences_from_curry(&classes));
        let is_implied = |assignment: &crate::settings::Assignment| {
            assignment.setting.name == "sharing" || assignment.value == "residuation"
        };
        notes.extend(document.unsaid(Format::Curry, is_implied, |goal| {
            curry::goal_text(&printer, goal)
        }));
        let mut paragraphs: Vec<Vec<String>> = vec![
            document
                .comments
                .iter()
                .chain(&notes)
                .map(|comment| format!("-- {comment}"))
                .collect(),
            fixities
                .iter()
                .map(|(name, fixity)| {
                    format!("{} {} {name}", fixity.grouping.keyword(), fixity.level)
                })
                .collect(),
            document.data_declarations(&printer),
        ];
        let operations: FxHashSet<Name> =
            document.symbols().into_iter().map(curry::name_of).collect();
        for operation in document
            .program
            .operations()
            .filter(|&operation| !curry::is_conditional(operation))
        {
            let line = |rule: &std::rc::Rc<Rule>| {
                let mut line = String::new();
                printer.write_rule(&apart_from(&operations, rule), &mut line);
                line
            };
            paragraphs.push(
                document
                    .program
                    .rules_of(operation)
                    .iter()
                    .map(line)
                    .collect(),
            );
        }
        Ok(Written {
            text: super::joined(&paragraphs, "\n"),
            notes,
        })
    }
}

/// The rule with no variable that Curry would take for an operation or a keyword.
fn apart_from(operations: &FxHashSet<Name>, rule: &Rule) -> Rule {
    let vars = rule.sides().vars();
    let mut taken: FxHashSet<Name> = FxHashSet::default();
    let renaming = vars.into_iter().map(|var| {
        let mut name = var.to_string();
        let is_wrong = |own: Name| operations.contains(&own) || KEYWORDS.contains(&own.as_str());
        while is_wrong(curry::variable_name(name.as_str().into()))
            || !taken.insert(curry::variable_name(name.as_str().into()))
        {
            name.push('\'');
        }
        (var, Term::var(Var::named(name)))
    });
    let renaming: Substitution = renaming.collect();
    Rule::new(
        &rule.label,
        renaming.apply(&rule.lhs),
        renaming.apply(&rule.rhs),
    )
}
