//! The grammar of a module's header and imports.

use super::lexer::Lexeme;
use super::parser::{Parsed, Parser};
use crate::curry::ast::{Export, Import, Item, Members, Module, Selection};
use crate::source::Word;

impl Parser<'_> {
    fn module_name(&mut self) -> Parsed<Word> {
        let Lexeme::Identifier(..) = self.peek() else {
            return self.expected("the name of a module");
        };
        let span = self.take();
        Ok(Word {
            name: self.source.slice(span).into(),
            span,
        })
    }

    /// A list in brackets, which may end with a comma.
    fn entries<T>(&mut self, entry: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if !self.sees("(") {
            return self.expected("`(`");
        }
        let optional = |parser: &mut Self| (!parser.sees(")")).then(|| entry(parser)).transpose();
        let entries = self.enclosed(")", |parser| parser.separated(",", optional))?;
        Ok(entries.into_iter().flatten().collect())
    }

    fn item(&mut self) -> Parsed<Item> {
        let name = self.reference()?;
        let members = if !self.sees("(") {
            Members::None
        } else if self.ahead(1) == Lexeme::Reserved("..") {
            self.enclosed(")", |parser| parser.expect(".."))?;
            Members::All
        } else {
            Members::Some(self.entries(|parser| Ok(parser.reference()?.word()))?)
        };
        Ok(Item { name, members })
    }

    fn export(&mut self) -> Parsed<Export> {
        if self.eat("module") {
            self.module_name().map(Export::Module)
        } else {
            self.item().map(Export::Item)
        }
    }

    /// After `module`.
    pub fn header(&mut self, module: &mut Module) -> Parsed<()> {
        module.name = Some(self.module_name()?);
        if self.sees("(") {
            module.exports = Some(self.entries(Self::export)?);
        }
        self.expect("where")
    }

    /// After `import`.
    pub fn import(&mut self) -> Parsed<Import> {
        let is_qualified = self.eat_word("qualified");
        let module = self.module_name()?;
        let alias = self
            .eat_word("as")
            .then(|| self.module_name())
            .transpose()?;
        let selection = if self.eat_word("hiding") {
            Selection::Hiding(self.entries(Self::item)?)
        } else if self.sees("(") {
            Selection::Only(self.entries(Self::item)?)
        } else {
            Selection::All
        };
        Ok(Import {
            module,
            is_qualified,
            alias,
            selection,
        })
    }
}
