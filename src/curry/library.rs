//! The standard modules, which are built into the binary and parsed once.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ast;
use super::syntax::parse_module;
use crate::source::Source;

pub struct StandardModule {
    /// Its own, then others that it is known by.
    pub names: &'static [&'static str],
    pub file: &'static str,
    pub text: &'static str,
}

macro_rules! standard {
    ($($file:literal as $($name:literal),+;)+) => {
        &[$(StandardModule { names: &[$($name),+], file: concat!("prelude/", $file), text: include_str!(concat!("../../prelude/", $file)) }),+]
    };
}

pub const STANDARD_MODULES: &[StandardModule] = standard! {
    "Prelude.curry" as "Prelude";
    "Data/List.curry" as "Data.List";
    "Data/Maybe.curry" as "Data.Maybe";
    "Data/Char.curry" as "Data.Char";
    "Data/Either.curry" as "Data.Either";
    "Data/Function.curry" as "Data.Function";
    "Control/Monad.curry" as "Control.Monad";
    "Control/Search/SetFunctions.curry" as "Control.Search.SetFunctions", "Control.SetFunctions", "SetFunctions";
    "Control/Search/AllValues.curry" as "Control.Search.AllValues";
    "Control/Search/Unsafe.curry" as "Control.Search.Unsafe";
    "Test/Prop.curry" as "Test.Prop";
};

pub fn standard_module(name: &str) -> Option<Rc<ast::Module>> {
    thread_local! {
        static PARSED: RefCell<FxHashMap<&'static str, Rc<ast::Module>>> = RefCell::default();
    }
    let found = STANDARD_MODULES
        .iter()
        .find(|own| own.names.contains(&name))?;
    if let Some(known) = PARSED.with_borrow(|parsed| parsed.get(found.file).cloned()) {
        return Some(known);
    }
    let (module, diagnostics) = parse_module(&Source::new(found.file, found.text));
    assert!(!diagnostics.has_errors(), "{diagnostics:?}");
    let module = Rc::new(module);
    PARSED.with_borrow_mut(|parsed| parsed.insert(found.file, module.clone()));
    Some(module)
}

/// The standard module that has a signature for this name, for a hint.
pub fn module_exporting(name: &str) -> Option<&'static str> {
    let starts = [format!("\n{name} ::"), format!("\n({name}) ::")];
    let mut others = STANDARD_MODULES.iter().skip(1);
    let found = others.find(|own| starts.iter().any(|start| own.text.contains(start)))?;
    Some(found.names[0])
}

pub fn standard_module_names() -> impl Iterator<Item = &'static str> {
    STANDARD_MODULES.iter().map(|own| own.names[0])
}
