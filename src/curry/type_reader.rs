//! From types as they are written to types: names are looked up, and synonyms expanded.

use std::rc::Rc;

use super::ast::{self, Reference, TypeExpr, TypeHead};
use super::core::Signature;
use super::scheme::{self, ClassId, Constraint, Scheme};
use super::scope::{ModuleId, SynonymId, TypeEntity, Unresolved, unresolved};
use super::world::{Expansion, World};
use crate::limits::deeper;
use crate::source::{Diagnostic, Source, Span, Word};
use crate::spelling::{clipped, count};
use crate::term::Var;
use crate::types::{MOST_TYPE_SYMBOLS, Type, TypeName};

/// Whether a type must have all its arguments, as that of a value does.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Saturation {
    Whole,
    Any,
}

pub struct TypeReader<'a> {
    pub world: &'a mut World,
    pub module: ModuleId,
    pub source: &'a Rc<Source>,
    /// In a declaration of a type, its parameters. Elsewhere any name that is no type's is a variable.
    pub parameters: Option<&'a [Word]>,
}

impl<'a> TypeReader<'a> {
    pub fn new(world: &'a mut World, module: ModuleId, source: &'a Rc<Source>) -> Self {
        Self {
            world,
            module,
            source,
            parameters: None,
        }
    }

    pub fn signature(&mut self, written: &ast::Signature) -> Signature {
        let scheme = Scheme {
            context: self.context(&written.context),
            body: self.read(&written.body, Saturation::Whole),
        };
        Signature {
            scheme,
            place: self.source.place(written.span),
        }
    }

    pub fn context(&mut self, written: &[ast::Constraint]) -> Vec<Constraint> {
        let constraint = |own: &ast::Constraint| {
            Some(Constraint {
                class: self.class(own.class)?,
                subject: self.read(&own.subject, Saturation::Any),
            })
        };
        written.iter().filter_map(constraint).collect()
    }

    pub fn class(&mut self, name: Reference) -> Option<ClassId> {
        match self.world[self.module].type_entity(name) {
            Ok(TypeEntity::Class(class)) => return Some(class),
            Ok(_) => self.fail(name.span, format!("`{name}` is a type, and not a class")),
            Err(reason) => self.unresolved(reason, "the class ", name),
        };
        None
    }

    pub fn read(&mut self, written: &TypeExpr, saturation: Saturation) -> Type {
        let read = match written.head {
            TypeHead::Arrow => self.data(scheme::arrow(), written, saturation),
            TypeHead::List => self.data(scheme::list(), written, saturation),
            TypeHead::Tuple(size) => {
                self.world.tuple(size);
                self.data(TypeName::tuple(size), written, saturation)
            }
            TypeHead::Name(name) => self.named(name, written, saturation),
        };
        if read.size() > MOST_TYPE_SYMBOLS {
            return self.fail(written.span, "this type is too large".to_owned());
        }
        read
    }

    fn arguments(&mut self, written: &TypeExpr) -> Vec<Type> {
        // Kinds are not inferred, so a declared type may be given any arguments.
        let saturation = match written.head {
            TypeHead::Name(_) => Saturation::Any,
            _ => Saturation::Whole,
        };
        written
            .args
            .iter()
            .map(|arg| deeper(|| self.read(arg, saturation)))
            .collect()
    }

    fn named(&mut self, name: Reference, written: &TypeExpr, saturation: Saturation) -> Type {
        let is_parameter = |own: &[Word]| own.iter().any(|word| word.name == name.name);
        if self.parameters.is_some_and(is_parameter) {
            return Type::applied(Var::named(name.name), self.arguments(written));
        }
        match self.world[self.module].type_entity(name) {
            Ok(TypeEntity::Data(data)) => self.data(data, written, saturation),
            Ok(TypeEntity::Synonym(synonym)) => self.synonym(synonym, written),
            Ok(TypeEntity::Class(_)) => {
                self.fail(name.span, format!("`{name}` is a class, and not a type"))
            }
            Err(_) if name.name.as_str() == "_" => self.any(),
            Err(Unresolved::Undefined)
                if self.parameters.is_none() && looks_like_a_variable(name) =>
            {
                Type::applied(Var::named(name.name), self.arguments(written))
            }
            Err(reason) => self.unresolved(reason, "the type ", name),
        }
    }

    fn data(&mut self, name: TypeName, written: &TypeExpr, saturation: Saturation) -> Type {
        let arity = self.world.data[&name].parameters.len();
        let given = written.args.len();
        if given > arity || (given < arity && saturation == Saturation::Whole) {
            return self.wrong_arity(name.0.as_str(), arity, written);
        }
        Type::named(name, self.arguments(written))
    }

    fn synonym(&mut self, id: SynonymId, written: &TypeExpr) -> Type {
        let synonym = self.world[id].written.clone();
        let arity = synonym.parameters.len();
        if written.args.len() < arity {
            return self.wrong_arity(synonym.name.name.as_str(), arity, written);
        }
        let Some(body) = expand(self.world, id) else {
            let name = clipped(synonym.name.name.as_str());
            return self.fail(
                written.span,
                format!("the type synonym `{name}` stands for itself"),
            );
        };
        let mut args = self.arguments(written);
        let further = args.split_off(arity);
        let parameters: Vec<Var> = synonym
            .parameters
            .iter()
            .map(|own| Var::named(own.name))
            .collect();
        body.instance(&parameters, &args).applied_to(further)
    }

    fn wrong_arity(&mut self, name: &str, arity: usize, written: &TypeExpr) -> Type {
        let takes = count(arity, "argument");
        let given = written.args.len();
        self.fail(
            written.span,
            format!(
                "the type `{}` takes {takes}, and has {given} here",
                clipped(name)
            ),
        )
    }

    fn unresolved(&mut self, reason: Unresolved, what: &str, name: Reference) -> Type {
        let visible = self.world[self.module].visible(name.qualifier);
        let candidates = visible.flat_map(|names| names.types.keys().copied());
        let error = unresolved(reason, what, name, self.source, candidates);
        self.world.type_errors.push(error);
        self.any()
    }

    fn fail(&mut self, span: Span, message: String) -> Type {
        let error = Diagnostic::error(message).at(self.source.place(span), "here");
        self.world.type_errors.push(error);
        self.any()
    }

    /// A variable that stands nowhere else.
    fn any(&mut self) -> Type {
        Type::variable(Var::named(format!("_{}", self.world.next_number())))
    }
}

/// Curry lets a variable have a capital, but a longer name with one is far more often a misspelt type.
fn looks_like_a_variable(name: Reference) -> bool {
    let text = name.name.as_str();
    name.qualifier.is_none() && (!text.starts_with(char::is_uppercase) || text.chars().count() == 1)
}

/// The right-hand side of a synonym, without synonyms. `None` while that is being found.
pub fn expand(world: &mut World, id: SynonymId) -> Option<Type> {
    match &world[id].expansion {
        Expansion::Done(body) => return Some(body.clone()),
        Expansion::UnderWay => return None,
        Expansion::NotYet => world[id].expansion = Expansion::UnderWay,
    }
    let (written, source, module) = (
        world[id].written.clone(),
        world[id].source.clone(),
        world[id].module,
    );
    let mut reader = TypeReader::new(world, module, &source);
    reader.parameters = Some(&written.parameters);
    let body = deeper(|| reader.read(&written.body, Saturation::Any));
    world[id].expansion = Expansion::Done(body.clone());
    Some(body)
}
