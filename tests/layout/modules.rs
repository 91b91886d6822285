//! The crate's modules as `syn` reads them, and where each path in them leads.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, Item, ItemMod, Lit, Meta, UseTree};

/// A path as it is written, such as `super::Term::var`.
type Segments = Vec<String>;

/// An index into [`Modules::all`].
type ModuleId = usize;

const ROOT: ModuleId = 0;

#[derive(Default)]
pub struct Module {
    pub file: PathBuf,
    /// The module directly under the root that this one is in. The root's is empty.
    pub top: String,
    parent: ModuleId,
    children: BTreeMap<String, ModuleId>,
    imports: BTreeMap<String, Segments>,
    /// Every path in it, outside its tests.
    pub paths: Vec<Segments>,
    /// The modules or enums of which it imports everything.
    pub globs: Vec<Segments>,
    /// The methods that it calls with no argument, and the macros that it calls, with their `!`.
    pub calls: Vec<String>,
}

/// Where a path leads.
#[derive(Debug, PartialEq)]
pub enum Target {
    Module(ModuleId),
    /// Something that this module defines.
    Item(ModuleId),
    /// In full, as `std::fs::read`. A path within one file also ends here, as it is written.
    Elsewhere(String),
}

pub struct Modules {
    pub all: Vec<Module>,
}

impl Modules {
    pub fn read(root: &Path) -> Self {
        let mut modules = Self {
            all: vec![Module {
                file: root.to_owned(),
                ..Module::default()
            }],
        };
        modules.fill(ROOT, &items_of(root), root.parent().unwrap());
        modules
    }

    /// Records a module's items. Its children's files are in `folder`.
    fn fill(&mut self, id: ModuleId, items: &[Item], folder: &Path) {
        for item in items.iter().filter(|item| !is_for_tests(item)) {
            match item {
                Item::Mod(child) => self.add_child(id, child, folder),
                _ => self.all[id].visit_item(item),
            }
        }
    }

    fn add_child(&mut self, parent: ModuleId, child: &ItemMod, folder: &Path) {
        let name = child.ident.to_string();
        let own_folder = folder.join(&name);
        let (file, items) = match &child.content {
            Some((_, items)) => (self.all[parent].file.clone(), items.clone()),
            None => {
                let file = file_of(child, folder);
                let items = items_of(&file);
                (file, items)
            }
        };
        let top = match parent {
            ROOT => name.clone(),
            _ => self.all[parent].top.clone(),
        };
        let id = self.all.len();
        self.all.push(Module {
            file,
            top,
            parent,
            ..Module::default()
        });
        self.all[parent].children.insert(name, id);
        self.fill(id, &items, &own_folder);
    }

    /// Follows a path from the module where it is written, through imports and re-exports.
    pub fn resolve(&self, from: ModuleId, path: &[String]) -> Target {
        let mut here = from;
        for (index, name) in path.iter().enumerate() {
            let module = &self.all[here];
            let rest = &path[index + 1..];
            let child = module.children.get(name);
            let import = module.imports.get(name);
            here = match (name.as_str(), child, import) {
                ("crate", ..) => ROOT,
                ("super", ..) => module.parent,
                ("self", ..) => here,
                // A function may have the name of a module, but only a module has a rest.
                (_, Some(&child), _) if import.is_none() || !rest.is_empty() => child,
                (_, _, Some(import)) if import[0] != *name || child.is_some() => {
                    return match self.resolve(here, &[import, rest].concat()) {
                        // `use old as new` renames an item of the module itself.
                        Target::Elsewhere(_) if import.len() == 1 && rest.is_empty() => {
                            Target::Item(here)
                        }
                        target => target,
                    };
                }
                _ if index == 0 => return Target::Elsewhere(path.join("::")),
                _ => return Target::Item(here),
            };
        }
        Target::Module(here)
    }
}

fn items_of(file: &Path) -> Vec<Item> {
    let text = std::fs::read_to_string(file).unwrap_or_else(|_| panic!("no {}", file.display()));
    let parsed = syn::parse_file(&text);
    let parsed = parsed.unwrap_or_else(|error| panic!("{}: {error}", file.display()));
    parsed.items
}

fn file_of(module: &ItemMod, folder: &Path) -> PathBuf {
    for attribute in &module.attrs {
        if let Meta::NameValue(pair) = &attribute.meta
            && pair.path.is_ident("path")
            && let Expr::Lit(value) = &pair.value
            && let Lit::Str(path) = &value.lit
        {
            return folder.join(path.value());
        }
    }
    let plain = folder.join(format!("{}.rs", module.ident));
    if plain.exists() {
        plain
    } else {
        folder.join(module.ident.to_string()).join("mod.rs")
    }
}

/// Tests may use any module.
fn is_for_tests(item: &Item) -> bool {
    let attributes: &[Attribute] = match item {
        Item::Mod(item) => &item.attrs,
        Item::Use(item) => &item.attrs,
        Item::Fn(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        _ => &[],
    };
    attributes.iter().any(|attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident("cfg") => {
            let condition = list.tokens.to_string().replace(' ', "");
            condition == "test" || condition == "any(test,fuzzing)"
        }
        _ => false,
    })
}

impl Module {
    fn add_use(&mut self, prefix: &[String], tree: &UseTree) {
        let longer = |name: &syn::Ident| {
            let mut path = prefix.to_vec();
            if name != "self" || prefix.is_empty() {
                path.push(name.to_string());
            }
            path
        };
        match tree {
            UseTree::Path(path) => self.add_use(&longer(&path.ident), &path.tree),
            UseTree::Name(name) => {
                let path = longer(&name.ident);
                self.add_import(path[path.len() - 1].clone(), path);
            }
            UseTree::Rename(name) => self.add_import(name.rename.to_string(), longer(&name.ident)),
            UseTree::Glob(_) => self.globs.push(prefix.to_vec()),
            UseTree::Group(group) => {
                for tree in &group.items {
                    self.add_use(prefix, tree);
                }
            }
        }
    }

    fn add_import(&mut self, name: String, path: Segments) {
        self.imports.insert(name, path.clone());
        self.paths.push(path);
    }

    /// `syn` does not parse what a macro is given, so this looks for names joined by `::`.
    fn add_paths_in(&mut self, tokens: TokenStream) {
        let mut path = Segments::new();
        let mut colons = 0;
        for token in tokens {
            match token {
                TokenTree::Punct(sign) if sign.as_char() == ':' => {
                    colons += 1;
                    continue;
                }
                TokenTree::Ident(name) if colons == 2 => path.push(name.to_string()),
                TokenTree::Ident(name) => {
                    self.add_path(std::mem::replace(&mut path, vec![name.to_string()]));
                }
                TokenTree::Group(group) => self.add_paths_in(group.stream()),
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
            colons = 0;
        }
        self.add_path(path);
    }

    /// A single name is the module's own, or was recorded with its `use`.
    fn add_path(&mut self, path: Segments) {
        if path.len() > 1 {
            self.paths.push(path);
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.add_use(&[], &item.tree);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let names = path.segments.iter().map(|each| each.ident.to_string());
        self.add_path(names.collect());
        visit::visit_path(self, path);
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        if let Some(name) = call.path.get_ident() {
            self.calls.push(format!("{name}!"));
        }
        self.add_paths_in(call.tokens.clone());
        visit::visit_macro(self, call);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        if call.args.is_empty() {
            self.calls.push(call.method.to_string());
        }
        visit::visit_expr_method_call(self, call);
    }
}
