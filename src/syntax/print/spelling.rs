//! How symbols and variables are spelt. Each is worked out once for a printer.

use rustc_hash::FxHashMap;

use super::{Ink, Printer, Role, Style};
use crate::settings::Numerals;
use crate::syntax::curry;
use crate::syntax::fixity::{Fixities, Fixity, unicode_spelling};
use crate::syntax::flp::{is_operator, is_plain_symbol, quoted};
use crate::term::{Builtin, Name, Symbol, Var, names};

#[derive(Clone, Copy, Debug)]
struct Spelling {
    prefix: &'static str,
    infix: Option<(&'static str, Fixity)>,
}

#[derive(Clone, Debug, Default)]
pub struct Spellings {
    symbols: FxHashMap<Symbol, Spelling>,
    variables: FxHashMap<Name, &'static str>,
}

impl Printer {
    fn spell_in_curry(&self, symbol: Symbol, fixities: &Fixities) -> Spelling {
        let own = curry::name_of(symbol);
        let is_hidden = symbol.builtin().is_some() && self.notation.shadowed.contains(&own);
        let name = if is_hidden {
            Name::from(format!("Prelude.{own}"))
        } else {
            own
        }
        .as_str();
        let bare = Name::from(name.strip_prefix("Prelude.").unwrap_or(name));
        let around = |open: &str, close: &str| Name::from(format!("{open}{name}{close}")).as_str();
        if curry::is_operator(bare.as_str()) {
            Spelling {
                prefix: around("(", ")"),
                infix: fixities.of_operator(bare).map(|fixity| (name, fixity)),
            }
        } else {
            Spelling {
                prefix: name,
                infix: fixities.get(bare).map(|fixity| (around("`", "`"), fixity)),
            }
        }
    }

    fn spell(&self, symbol: Symbol) -> Spelling {
        if let Some(fixities) = &self.notation.curry {
            return self.spell_in_curry(symbol, fixities);
        }
        let name = symbol.name().as_str();
        let is_numeral = !name.is_empty() && name.bytes().all(|digit| digit.is_ascii_digit());
        let reads_as_itself =
            self.notation.numerals != Numerals::Peano || name == "0" || symbol.arity() > 0;
        let is_plain = is_numeral && reads_as_itself
            || symbol.is(names::nil(), 0)
            || is_plain_symbol(name, symbol.arity() > 0);
        let fixity = self
            .notation
            .fixities
            .get(symbol.name())
            .filter(|_| symbol.arity() == 2 && is_operator(name));
        let operator = match (
            self.notation.shadowed.contains(&symbol.name()),
            symbol.builtin(),
        ) {
            (true, Some(Builtin::Equal)) if self.style != Style::Unicode => "=:=",
            (true, Some(_)) => unicode_spelling(name),
            (false, _) if self.style == Style::Unicode => unicode_spelling(name),
            _ => name,
        };
        Spelling {
            prefix: if is_plain {
                name
            } else {
                Name::from(quoted(name)).as_str()
            },
            infix: fixity.map(|fixity| (operator, fixity)),
        }
    }

    fn spelling(&self, symbol: Symbol) -> Spelling {
        *self
            .spellings
            .borrow_mut()
            .symbols
            .entry(symbol)
            .or_insert_with(|| self.spell(symbol))
    }

    /// A symbol as it is written before its arguments.
    pub fn prefix_name(&self, symbol: Symbol) -> &'static str {
        self.spelling(symbol).prefix
    }

    pub(super) fn infix(&self, symbol: Symbol) -> Option<(&'static str, Fixity)> {
        if symbol.arity() == 2 {
            self.spelling(symbol).infix
        } else {
            None
        }
    }

    /// A symbol on its own, as in a message or a declaration.
    pub fn name(&self, symbol: Symbol) -> &'static str {
        self.infix(symbol).map_or_else(
            || self.prefix_name(symbol),
            |(spelling, _)| spelling.trim_matches('`'),
        )
    }

    pub fn write_var(&self, var: Var, ink: &mut impl Ink) {
        let stem = *self
            .spellings
            .borrow_mut()
            .variables
            .entry(var.name)
            .or_insert_with(|| {
                if self.notation.is_curry() {
                    curry::variable_name(var.name)
                } else {
                    var.name
                }
                .as_str()
            });
        ink.put(stem, Role::Variable);
        if var.number > 0 {
            ink.put(itoa::Buffer::new().format(var.number), Role::Variable);
        }
    }
}
