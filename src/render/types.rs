//! The types of terms and operations.

use indexmap::IndexSet;
use rustc_hash::FxHashMap;

use super::block::Block;
use super::markup::{Line, Tone, line};
use super::view::View;
use crate::print::Role;
use crate::print::curry_names::before_arguments;
use crate::program::Program;
use crate::term::{Name, Symbol, Term};
use crate::types::{DataType, SymbolType, Type, TypeName, Typing};

const MOST_OPERATIONS: usize = 40;
const MOST_SORTS: usize = 12;
const MOST_CONSTRUCTORS: usize = 12;

impl View {
    /// `f :: nat -> bool`
    pub fn symbol_types(&self, types: &[(Symbol, SymbolType)], typing: &Typing) -> Vec<Block> {
        let rows = types.iter().map(|(symbol, own)| {
            has_type(self.symbol(*symbol), self.printer.symbol_type_text(own))
        });
        let parts = types.iter().flat_map(|(_, own)| own.parts());
        let lines = rows.chain(self.sorts_in(parts, typing));
        lines.map(Block::Line).collect()
    }

    /// `s(X) :: nat`
    pub fn term_types(&self, types: &[(Term, Type)], typing: &Typing) -> Vec<Block> {
        let rows = types
            .iter()
            .map(|(term, own)| has_type(self.brief(term), self.printer.type_text(own)));
        let lines = rows.chain(self.sorts_in(types.iter().map(|(_, own)| own), typing));
        lines.map(Block::Line).collect()
    }

    /// Those of the user's own operations.
    pub fn program_types(&self, program: &Program, typing: &Typing) -> Vec<Block> {
        let mut types = program.own_types(typing);
        let is_cut = types.len() > MOST_OPERATIONS;
        types.truncate(MOST_OPERATIONS);
        let mut blocks = self.symbol_types(&types, typing);
        if is_cut {
            blocks.push(more());
        }
        blocks
    }

    /// Those of the user's functions in Curry.
    pub fn curry_types(&self, types: &[(Name, String)]) -> Vec<Block> {
        let row = |(name, own): &(Name, String)| {
            has_type(
                Tone::Term(Role::Operation).of(before_arguments(*name)),
                own.clone(),
            )
            .into()
        };
        let rows = types.iter().take(MOST_OPERATIONS).map(row);
        rows.chain((types.len() > MOST_OPERATIONS).then(more))
            .collect()
    }

    /// The name of an inferred sort says nothing, so each is shown with its constructors.
    fn sorts_in<'a>(&self, types: impl Iterator<Item = &'a Type>, typing: &Typing) -> Vec<Line> {
        let sorts: FxHashMap<TypeName, &DataType> = typing
            .sorts()
            .iter()
            .map(|sort| (sort.name, sort))
            .collect();
        let mut names: IndexSet<TypeName> = types.flat_map(Type::names).collect();
        let mut lines = Vec::new();
        let mut next = 0;
        while let Some(name) = names.get_index(next) {
            next += 1;
            let Some(&sort) = sorts.get(name) else {
                continue;
            };
            if lines.len() == MOST_SORTS {
                lines.push(Tone::Faint.of("… and more sorts"));
                break;
            }
            let mut shown = sort.clone();
            shown.constructors.truncate(MOST_CONSTRUCTORS);
            names.extend(shown.constructors.values().flatten().flat_map(Type::names));
            let is_cut = sort.constructors.len() > MOST_CONSTRUCTORS;
            lines.push(line![
                Tone::Verbatim.of(self.printer.data_text(&shown)),
                if is_cut { " | …" } else { "" },
                Tone::Faint.of("  % inferred")
            ]);
        }
        lines
    }
}

fn has_type(subject: Line, text: String) -> Line {
    line![subject, " :: ", Tone::Verbatim.of(text)]
}

fn more() -> Block {
    Tone::Faint
        .of("… and more (narrows check --format json lists all)")
        .into()
}
