//! What every reader produces: items whose names are not yet resolved.

use std::rc::Rc;

use super::extension::Format;
use crate::program::Mode;
use crate::settings::Assignment;
use crate::source::{Diagnostics, Fixity, Source, Span, Word};
use crate::term::{Builtin, Name};

#[derive(Clone, Debug)]
pub enum Form {
    Variable(Name),
    Symbol(Name),
    /// Digits, whose meaning depends on the `numerals` setting.
    Numeral(Name),
    Power(Name, usize),
    /// With `open`, the last argument is the tail.
    List {
        open: bool,
    },
    /// The operators between the arguments. They are grouped once every fixity is known.
    Operators(Vec<Word>),
    /// Each name stands for its argument, as one node, in the arguments after it. The last is the body.
    Let(Vec<Word>),
    /// A name of another format that is declared as a symbol or, in an included file, as a variable.
    Foreign(Name),
    /// A variable of another format, whatever its spelling.
    ForeignVariable(Name),
    /// The built-in itself, though the file may have a symbol of that name.
    Builtin(Builtin),
}

#[derive(Debug)]
pub struct Expr {
    pub form: Form,
    pub args: Vec<Expr>,
    pub span: Span,
}

impl Expr {
    pub fn new(form: Form, args: Vec<Expr>, span: Span) -> Self {
        Self { form, args, span }
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        if !self.args.is_empty() {
            let args = std::mem::take(&mut self.args);
            crate::limits::with_stack(|| drop(args));
        }
    }
}

#[derive(Debug)]
pub struct RuleItem {
    pub label: Option<Word>,
    pub lhs: Expr,
    pub alternatives: Vec<Expr>,
    pub condition: Option<Expr>,
    pub free: Vec<Word>,
}

/// `data tree(A) = leaf | node(tree(A), A, tree(A))`. Types are read as terms are.
#[derive(Debug)]
pub struct DataItem {
    pub name: Word,
    pub parameters: Vec<Word>,
    pub constructors: Vec<(Word, Vec<Expr>)>,
}

impl DataItem {
    /// The constructors, each with its arity.
    pub fn symbols(&self) -> Vec<(Word, usize)> {
        let with_arity = |(word, arguments): &(Word, Vec<Expr>)| (*word, arguments.len());
        self.constructors.iter().map(with_arity).collect()
    }
}

/// `+ :: nat, nat -> nat`
#[derive(Debug)]
pub struct SignatureItem {
    pub name: Word,
    pub arguments: Vec<Expr>,
    pub result: Expr,
}

/// A symbol of a many-sorted format. Its rules decide whether it is an operation.
#[derive(Debug)]
pub struct SortedSymbol {
    pub name: Word,
    pub arguments: Vec<Word>,
    pub result: Word,
}

impl SortedSymbol {
    pub fn with_arity(&self) -> (Word, usize) {
        (self.name, self.arguments.len())
    }
}

#[derive(Clone, Debug)]
pub enum Import {
    Prelude(String),
    File(String),
    /// A REC specification, by its name.
    Include(String),
}

#[derive(Debug)]
pub enum ItemKind {
    Rule(Box<RuleItem>),
    Goal(Expr),
    Constructors(Vec<(Word, usize)>),
    Mode(Mode, Vec<Word>),
    Fixity(Fixity, Vec<Word>),
    Import(Import),
    Set(Assignment),
    /// The symbols of a file in another format: its rules decide which are operations.
    Symbols(Vec<(Word, usize)>),
    Variables(Vec<Word>),
    /// The sorts of those symbols, where the format has any.
    Sorts(Vec<SortedSymbol>),
    Data(Box<DataItem>),
    Signature(Box<SignatureItem>),
}

#[derive(Debug)]
pub struct Item {
    pub kind: ItemKind,
    pub span: Span,
}

/// The items of one source that could be read, and what was wrong with the others.
#[derive(Debug)]
pub struct Module {
    pub source: Rc<Source>,
    pub format: Format,
    pub items: Vec<Item>,
    pub diagnostics: Diagnostics,
}

impl Module {
    pub fn new(source: &Rc<Source>, format: Format) -> Self {
        Self {
            source: source.clone(),
            format,
            items: Vec::new(),
            diagnostics: Diagnostics::default(),
        }
    }

    pub fn rules(&self) -> impl Iterator<Item = &RuleItem> {
        self.items.iter().filter_map(|item| match &item.kind {
            ItemKind::Rule(rule) => Some(&**rule),
            _ => None,
        })
    }
}
