//! The three kinds of text: a file, declarations at the prompt, and a goal.

use std::borrow::Cow;
use std::rc::Rc;

use super::lexer::{Lexed, Lexeme, lex};
use super::parser::{Items, Parsed, Parser};
use super::{pragmas, preprocess};
use crate::curry::ast::{Body, Module, Origin};

use crate::source::{Diagnostic, Diagnostics, Source, is_literate};

fn empty(source: &Rc<Source>) -> Module {
    Module {
        source: source.clone(),
        origin: Origin::File,
        name: None,
        exports: None,
        imports: Vec::new(),
        declarations: Vec::new(),
    }
}

fn lex_file(source: &Rc<Source>, diagnostics: &mut Diagnostics) -> Result<Lexed, Diagnostic> {
    let mut text = Cow::from(&source.text);
    if is_literate(&source.name) {
        text = preprocess::unliterate(&text).into();
    }
    let mut lexed = lex(&text);
    if lexed
        .pragmas
        .iter()
        .any(|span| pragmas::asks_for_cpp(&text[span.range()]))
    {
        text = preprocess::select(source, &text)?.into();
        lexed = lex(&text);
    }
    for &span in &lexed.pragmas {
        pragmas::check(source, &text[span.range()], span, diagnostics);
    }
    Ok(lexed)
}

impl Parser<'_> {
    fn add_item(&mut self, module: &mut Module) -> Parsed<()> {
        if self.eat("import") {
            module.imports.push(self.import()?);
        } else {
            module.declarations.push(self.declaration()?);
        }
        Ok(())
    }

    fn end(&self, what: &str) -> Parsed<()> {
        match self.peek() {
            Lexeme::End => Ok(()),
            _ => self.expected(&format!("the end of the {what}")),
        }
    }

    fn file(&mut self, module: &mut Module) -> Parsed<Diagnostics> {
        if self.eat("module") {
            self.header(module)?;
        }
        if self.sees("{") {
            self.block(Items::Declarations, |parser| parser.add_item(module))?;
            self.end("module")?;
        }
        Ok(self.outermost(self.token().column, |parser| parser.add_item(module)))
    }

    fn goal(&mut self) -> Parsed<Body> {
        let result = self.expression()?;
        let body = self.with_locals(vec![(None, result)])?;
        while self.eat(";") {}
        self.end("goal")?;
        Ok(body)
    }
}

/// A file. With errors, the module holds what could be read.
pub fn parse_module(source: &Rc<Source>) -> (Module, Diagnostics) {
    let mut module = empty(source);
    let mut diagnostics = Diagnostics::default();
    let read = lex_file(source, &mut diagnostics).and_then(|lexed| {
        Parser::new(source, &lexed)
            .file(&mut module)
            .map_err(|error| *error)
    });
    diagnostics.append(&read.unwrap_or_else(Diagnostics::from));
    (module, diagnostics)
}

/// Declarations and imports that were typed at the prompt, where a `let` may come before declarations.
pub fn parse_typed(source: &Rc<Source>) -> (Module, Diagnostics) {
    let lexed = lex(&source.text);
    let origin = match lexed.tokens[0].lexeme {
        Lexeme::Reserved("let") => Origin::Let,
        _ => Origin::Typed,
    };
    let read = |column| {
        let mut module = Module {
            origin,
            ..empty(source)
        };
        let diagnostics = Parser::new(source, &lexed).outermost(column, |parser| {
            if parser.sees("module") {
                parser.fault(
                    parser.token().span,
                    "only a file has a header; type its declarations alone",
                )
            } else if parser.eat("let") {
                parser
                    .block(Items::Declarations, |parser| parser.add_item(&mut module))
                    .map(drop)
            } else {
                parser.add_item(&mut module)
            }
        });
        (module, diagnostics)
    };
    let as_in_a_file = read(lexed.tokens[0].column);
    if as_in_a_file.1.has_errors() {
        // At the prompt, one declaration may go on without being indented.
        let as_one = read(0);
        if !as_one.1.has_errors() {
            return as_one;
        }
    }
    as_in_a_file
}

/// An expression, perhaps with a `where`.
pub fn parse_goal(source: &Rc<Source>) -> Result<Body, Diagnostics> {
    Parser::new(source, &lex(&source.text))
        .goal()
        .map_err(|error| (*error).into())
}
