//! How symbols and variables are spelt. Each is worked out once for a printer.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::guise::GuiseHead;
use super::ink::{Ink, Role};
use super::notation::{Nesting, Notation, Style};
use super::{curry_names, flp_names};
use crate::settings::Numerals;
use crate::source::{Fixities, Fixity, Grouping, unicode_spelling};
use crate::term::{Builtin, Literal, Name, Symbol, Term, Var, names};

/// A symbol as it is written between its arguments.
#[derive(Clone, Copy, Debug)]
pub struct Infix {
    pub spelling: &'static str,
    pub fixity: Fixity,
}

#[derive(Clone, Copy, Debug)]
pub struct Spelling {
    pub prefix: &'static str,
    pub infix: Option<Infix>,
}

#[derive(Clone, Debug)]
pub struct Speller {
    pub notation: Notation,
    pub style: Style,
    pub nesting: Nesting,
    symbols: RefCell<FxHashMap<Symbol, Spelling>>,
    variables: RefCell<FxHashMap<Name, &'static str>>,
    curry_names: RefCell<FxHashMap<Name, Spelling>>,
}

pub fn role(symbol: Symbol) -> Role {
    if symbol.is_constructor() {
        Role::Constructor
    } else {
        Role::Operation
    }
}

fn interned(text: String) -> &'static str {
    Name::from(text).as_str()
}

impl Speller {
    pub fn new(notation: &Notation, style: Style) -> Self {
        let mut notation = notation.clone();
        if style == Style::Exact {
            notation.fixities = notation.fixities.unchanged();
            notation.curry = None;
        }
        Self {
            notation,
            style,
            nesting: Nesting::Implied,
            symbols: RefCell::default(),
            variables: RefCell::default(),
            curry_names: RefCell::default(),
        }
    }

    /// The name of a symbol that has no guise.
    pub fn curry_name(&self, symbol: Symbol) -> Name {
        let own = curry_names::name_of(symbol);
        if symbol.builtin().is_some() && self.notation.shadowed.contains(&own) {
            format!("Prelude.{own}").into()
        } else {
            own
        }
    }

    pub fn has_guise(&self, term: &Term) -> bool {
        term.symbol()
            .is_some_and(|own| self.notation.guises.get(own).is_some())
    }

    /// The notation must be Curry's.
    pub fn in_curry(&self, name: Name) -> Spelling {
        let fixities = self
            .notation
            .curry
            .as_ref()
            .expect("the notation is Curry's");
        let spell = || Self::spell_in_curry(name.as_str(), fixities);
        *self
            .curry_names
            .borrow_mut()
            .entry(name)
            .or_insert_with(spell)
    }

    fn spell_in_curry(name: &'static str, fixities: &Fixities) -> Spelling {
        let bare = curry_names::unqualified(name);
        if curry_names::is_operator(bare) {
            let fixity = fixities.of_operator(bare.into());
            Spelling {
                prefix: interned(format!("({name})")),
                infix: fixity.map(|fixity| Infix {
                    spelling: name,
                    fixity,
                }),
            }
        } else {
            let fixity = fixities.get(bare.into());
            Spelling {
                prefix: name,
                infix: fixity.map(|fixity| Infix {
                    spelling: interned(format!("`{name}`")),
                    fixity,
                }),
            }
        }
    }

    fn needs_quotes_in_flp(&self, symbol: Symbol, name: &str) -> bool {
        let has_arguments = symbol.arity() > 0;
        if flp_names::is_numeral(name) {
            // Bare digits would be read as `s(…s(0))`.
            return self.notation.numerals == Numerals::Peano && name != "0" && !has_arguments;
        }
        !symbol.is(names::nil(), 0) && !flp_names::is_plain_symbol(name, has_arguments)
    }

    /// Where a program has taken a built-in's name, the built-in is written in another of its spellings.
    fn operator_in_flp(&self, symbol: Symbol) -> &'static str {
        let name = self.notation.name_of(symbol).as_str();
        let is_shadowed = self.notation.shadowed.contains(&symbol.name());
        match (is_shadowed, symbol.builtin()) {
            (true, Some(Builtin::Equal)) if self.style != Style::Unicode => "=:=",
            (true, Some(_)) => unicode_spelling(name),
            (false, _) if self.style == Style::Unicode => unicode_spelling(name),
            _ => name,
        }
    }

    fn spell_in_flp(&self, symbol: Symbol) -> Spelling {
        let name = self.notation.name_of(symbol).as_str();
        let mut spelling = Spelling {
            prefix: name,
            infix: None,
        };
        if self.needs_quotes_in_flp(symbol, name) {
            spelling.prefix = interned(flp_names::quoted(name));
        }
        if flp_names::is_operator(name)
            && let Some(fixity) = self.notation.fixities.get(name.into())
        {
            spelling.infix = Some(Infix {
                spelling: self.operator_in_flp(symbol),
                fixity,
            });
        }
        spelling
    }

    #[inline]
    fn spelling(&self, symbol: Symbol) -> Spelling {
        if let Some(known) = self.symbols.borrow().get(&symbol) {
            return *known;
        }
        let spelling = match &self.notation.curry {
            Some(_) => match self.notation.guises.get(symbol).map(|own| own.head) {
                Some(GuiseHead::Name(name)) => self.in_curry(name),
                _ => self.in_curry(self.curry_name(symbol)),
            },
            None => self.spell_in_flp(symbol),
        };
        self.symbols.borrow_mut().insert(symbol, spelling);
        spelling
    }

    /// The spelling is kept for good, so this is not for a computed literal.
    pub fn prefix(&self, symbol: Symbol) -> &'static str {
        self.spelling(symbol).prefix
    }

    pub fn infix(&self, symbol: Symbol) -> Option<Infix> {
        if symbol.arity() != 2 {
            return None;
        }
        self.spelling(symbol).infix
    }

    /// The least level of an operator that needs no brackets on one side of `outer`, where `inner` stands.
    pub fn floor(&self, outer: Infix, side: Grouping, inner: Option<Infix>) -> u8 {
        match (self.nesting, inner) {
            (Nesting::Bracketed, Some(_)) => outer.fixity.level + 1,
            _ => outer.fixity.floor(side, inner.map(|own| own.fixity)),
        }
    }

    /// Writes any symbol as it stands before its arguments in `.flp`.
    pub fn write_symbol(&self, symbol: Symbol, ink: &mut impl Ink) {
        let value = match symbol.literal() {
            None => return ink.put(self.prefix(symbol), role(symbol)),
            Some(Literal::Integer(value)) => value,
            Some(other) => {
                return ink.put(&flp_names::quoted(&other.to_string()), Role::Constructor);
            }
        };
        if value == 0 {
            return ink.put("0", Role::Constructor);
        }
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(value);
        if self.needs_quotes_in_flp(symbol, digits) {
            ink.put(&flp_names::quoted(digits), Role::Constructor);
        } else {
            ink.put(digits, Role::Constructor);
        }
    }

    pub fn write_var(&self, var: Var, ink: &mut impl Ink) {
        let spell = || {
            if self.notation.is_curry() {
                curry_names::variable_name(var.name).as_str()
            } else {
                var.name.as_str()
            }
        };
        let stem = *self
            .variables
            .borrow_mut()
            .entry(var.name)
            .or_insert_with(spell);
        ink.put(stem, Role::Variable);
        if var.number > 0 {
            ink.put(itoa::Buffer::new().format(var.number), Role::Variable);
        }
    }
}
