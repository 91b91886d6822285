//! The printer: a notation, a style, and what can be written in them.

use super::guise::GuiseHead;
use super::ink::{Ink, Mark};
use super::notation::{Nesting, Notation, Style};
use super::shared::{Named, is_small_data};
use super::speller::{Speller, role};
use super::stencil::Stencil;
use super::types::TypeWriter;
use super::{curry, curry_names, exact, flp_names, rule, term};
use crate::program::Rule;
use crate::term::{Graph, Position, PreparedSubstitution, Symbol, Term, Var, names};
use crate::types::{DataType, SymbolType, Type};

/// A type that is shown is cut after so many names, which fill a screen.
const MOST_TYPE_NAMES: usize = 300;

#[derive(Clone, Debug)]
pub struct Printer {
    speller: Speller,
    /// Whether a node that is reached twice is written once, under a name.
    names_shared: bool,
}

/// A term with its marks, ready to be written to any depth.
pub struct Prepared<'a> {
    speller: &'a Speller,
    term: &'a Term,
    marks: &'a [(Position, Mark)],
    named: Option<Named>,
}

impl Prepared<'_> {
    pub fn write(&self, depth: usize, ink: &mut impl Ink) {
        match &self.named {
            Some(named) => named.write(self.speller, depth, ink),
            None => term::write(self.speller, self.term, self.marks, depth, ink),
        }
    }
}

impl Printer {
    pub fn new(notation: &Notation, style: Style) -> Self {
        Self {
            speller: Speller::new(notation, style),
            names_shared: false,
        }
    }

    pub fn style(&self) -> Style {
        self.speller.style
    }

    pub fn is_curry(&self) -> bool {
        self.speller.notation.is_curry()
    }

    /// Whether it is a partial application, which only the model takes for data.
    pub fn is_function_value(&self, term: &Term) -> bool {
        let guises = &self.speller.notation.guises;
        let is_data = |own| {
            guises
                .name_of(own)
                .is_some_and(curry_names::is_constructor_name)
        };
        self.speller.has_guise(term)
            && term
                .symbol()
                .is_some_and(|own| own.is_constructor() && !is_data(own))
    }

    pub fn naming_shared(self, names_shared: bool) -> Self {
        Self {
            names_shared,
            ..self
        }
    }

    pub fn nesting(mut self, nesting: Nesting) -> Self {
        self.speller.nesting = nesting;
        self
    }

    /// Whether it is shown as one node if it is reached twice.
    pub fn tells_sharing_of(&self, term: &Term) -> bool {
        self.names_shared && !is_small_data(term)
    }

    /// Whether an argument is data that Curry's translation added, and that the source does not have.
    pub fn hides_argument(&self, term: &Term, index: usize) -> bool {
        term.args()[index].is_constructor_term()
            && curry::times_shown(&self.speller, term, index) == 0
    }

    /// Whether a call is shown as a `case`, a lambda or a `let`, and not by the name of an operation.
    pub fn is_construct(&self, call: &Term) -> bool {
        let guise = call
            .symbol()
            .and_then(|own| self.speller.notation.guises.get(own));
        guise.is_some_and(|guise| matches!(guise.head, GuiseHead::Template(_)))
    }

    /// In Curry a pattern is shown with `_` where it was written so.
    pub fn with_wildcards(&self, pattern: &Term) -> Term {
        if !self.speller.notation.is_curry() {
            return pattern.clone();
        }
        let wildcard = Term::var(Var::named("_"));
        pattern.map(|part| part.as_var()?.is_anonymous().then(|| wildcard.clone()))
    }

    /// For where it matters what Curry's local functions take from around them.
    pub fn showing_captured(&self) -> Self {
        let mut notation = self.speller.notation.clone();
        notation.guises = notation.guises.with_captured().into();
        Self::new(&notation, self.style())
            .naming_shared(self.names_shared)
            .nesting(self.speller.nesting)
    }

    pub fn text(&self, term: &Term) -> String {
        let mut text = String::new();
        self.write(term, &[], usize::MAX, &mut text);
        text
    }

    /// Writes `…` for what lies more than `depth` levels below the root and below every marked position.
    pub fn write(&self, term: &Term, marks: &[(Position, Mark)], depth: usize, ink: &mut impl Ink) {
        self.prepare(term, marks).write(depth, ink);
    }

    /// For a term that is written more than once: finding its shared nodes takes a walk through all of it.
    pub fn prepare<'a>(&'a self, term: &'a Term, marks: &'a [(Position, Mark)]) -> Prepared<'a> {
        let named = self
            .names_shared
            .then(|| Named::of(&self.speller, term, marks));
        Prepared {
            speller: &self.speller,
            term,
            marks,
            named: named.flatten(),
        }
    }

    /// The root alone. A `case` or a lambda has `$1`, `$2` and so on for its arguments.
    pub fn write_root(&self, term: &Term, ink: &mut impl Ink) {
        match term.symbol() {
            Some(symbol) if symbol.arity() > 0 && !self.is_construct(term) => {
                ink.put(self.name(symbol), role(symbol))
            }
            _ => {
                let blank = |number| Term::var(Var::named(format!("${number}")));
                let blanks = (1..=term.args().len()).map(blank);
                term::write(&self.speller, &term.with_args(blanks), &[], usize::MAX, ink)
            }
        }
    }

    /// The style must be the exact one.
    pub fn write_exact(&self, term: &Term, out: &mut String) {
        exact::write_term(&self.speller, term, out);
    }

    /// The style must be the exact one.
    pub fn write_graph<G: Graph>(&self, graph: &mut G, root: G::Node, out: &mut String) {
        exact::write(&self.speller, graph, root, out);
    }

    /// The style must be the exact one.
    pub fn stencil(&self, term: &Term) -> Stencil {
        Stencil::of(&self.speller, term)
    }

    /// The stencil of an instance. `None` if the substitution changes nothing.
    pub fn instance(
        &self,
        stencil: &Stencil,
        substitution: &PreparedSubstitution,
    ) -> Option<Stencil> {
        stencil.instance(&self.speller, substitution)
    }

    pub fn write_rule(&self, rule: &Rule, ink: &mut impl Ink) {
        rule::write(&self.speller, rule, ink);
    }

    pub fn write_var(&self, var: Var, ink: &mut impl Ink) {
        self.speller.write_var(var, ink);
    }

    /// A symbol of a program, as it is written before its arguments.
    pub fn prefix_name(&self, symbol: Symbol) -> &'static str {
        self.speller.prefix(symbol)
    }

    /// A symbol of a program on its own, as in a message.
    pub fn name(&self, symbol: Symbol) -> &'static str {
        if self.speller.notation.is_curry()
            && let Some(words) = curry::description(&self.speller, symbol)
        {
            return words;
        }
        match symbol.arity() {
            2 if symbol.is(names::cons(), 2) && !self.is_curry() => "[_|_]",
            2.. if symbol.is_tuple() => symbol.name().as_str(),
            _ => self.declared_name(symbol),
        }
    }

    /// The same as a declaration has it, which must load again.
    pub fn declared_name(&self, symbol: Symbol) -> &'static str {
        match self.speller.infix(symbol) {
            Some(infix) => infix.spelling.trim_matches('`'),
            None => self.speller.prefix(symbol),
        }
    }

    pub fn type_text(&self, ty: &Type) -> String {
        TypeWriter::within(MOST_TYPE_NAMES).of_types(std::slice::from_ref(ty))
    }

    pub fn symbol_type_text(&self, own: &SymbolType) -> String {
        TypeWriter::within(MOST_TYPE_NAMES).of_symbol(own)
    }

    /// A declaration is never cut, since it must load again.
    pub fn signature_text(&self, operation: Symbol, own: &SymbolType) -> String {
        let own = TypeWriter::within(usize::MAX).of_symbol(own);
        let name = operation.name().as_str();
        let is_bare = self.speller.infix(operation).is_some()
            || flp_names::is_plain_symbol(name, false)
            || name == "if";
        if is_bare {
            format!("{} :: {own}", self.declared_name(operation))
        } else {
            format!("{} :: {own}", flp_names::quoted(name))
        }
    }

    pub fn data_text(&self, data: &DataType) -> String {
        let whole = |types: &[Type]| TypeWriter::within(usize::MAX).of_types(types);
        let alternative = |(&constructor, arguments): (&Symbol, &Vec<Type>)| {
            let name = self.prefix_name(constructor);
            if arguments.is_empty() {
                return name.to_owned();
            }
            format!("{name}({})", whole(arguments))
        };
        let alternatives: Vec<String> = data.constructors.iter().map(alternative).collect();
        let own = whole(&[data.own_type()]);
        format!("data {own} = {}", alternatives.join(" | "))
    }

    /// The `infix` declarations that the printed terms rely on.
    pub fn fixity_declarations(&self) -> Vec<String> {
        let notation = &self.speller.notation;
        let mut lines = Vec::new();
        for (name, fixity) in notation.fixities.declared() {
            let is_implied = notation.implies_fixity(name, fixity);
            if flp_names::is_operator(name.as_str()) && !is_implied {
                lines.push(format!(
                    "{} {} {name}",
                    fixity.grouping.keyword(),
                    fixity.level
                ));
            }
        }
        lines
    }
}
