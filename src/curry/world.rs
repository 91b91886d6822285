//! All that the modules of one program declare. Each pass reads it, and adds what it finds.

use std::ops::{Index, IndexMut};
use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::ast;
use super::core::{Clause, ConstructorId, Local, Signature, UseId, ValueId};
use super::scheme::{self, ClassId, Constraint};
use super::scope::{Entity, Module, ModuleId, Provenance, SynonymId, TypeEntity, Unresolved};
use crate::source::{Diagnostics, Fixity, Grouping, Place, Source};
use crate::term::{Name, Symbol, Var};
use crate::types::{Type, TypeName};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct DefinitionId(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct InstanceId(pub usize);

#[derive(Debug)]
pub struct Value {
    pub name: Name,
    pub module: ModuleId,
    pub meaning: Meaning,
    /// As declared, or once it is inferred.
    pub signature: Option<Signature>,
}

#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    Defined(DefinitionId),
    /// With its default.
    Method(ClassId, Option<DefinitionId>),
    /// A built-in, or an operation of a program that was not read from Curry.
    External(Symbol),
}

/// The rules of a function, of a method's default, or of a method in one instance.
#[derive(Debug)]
pub struct Definition {
    pub value: ValueId,
    pub instance: Option<InstanceId>,
    /// The module whose names its rules use.
    pub module: ModuleId,
    pub arity: usize,
    /// None for a field's selector.
    pub equations: Vec<Written<Rc<ast::Equation>>>,
    pub default_rule: Option<Written<Rc<ast::Equation>>>,
    pub checked: Option<Rc<Checked>>,
}

/// A rule at the top of a module.
#[derive(Clone, Debug)]
pub struct Written<Rule> {
    pub rule: Rule,
    pub source: Rc<Source>,
    pub label: Rc<str>,
}

/// A definition in the core language.
#[derive(Debug)]
pub struct Resolved {
    pub clauses: Vec<Written<Clause>>,
    pub default_rule: Option<Written<Clause>>,
    pub mentions: Vec<ValueId>,
}

impl Resolved {
    pub fn all(&self) -> impl Iterator<Item = &Written<Clause>> {
        self.clauses.iter().chain(&self.default_rule)
    }
}

#[derive(Debug)]
pub struct Checked {
    pub rules: Resolved,
    /// What the types of its uses call the types that it is used at. In an instance, the arguments of the instance's
    /// type come first, in place of the class's variable.
    pub parameters: Vec<Var>,
}

#[derive(Debug)]
pub struct Data {
    pub parameters: Vec<Var>,
    pub constructors: Vec<ConstructorId>,
    pub is_newtype: bool,
}

#[derive(Debug)]
pub struct Constructor {
    pub name: Name,
    pub module: ModuleId,
    pub data: TypeName,
    pub fields: Vec<Type>,
    /// For a record, the selector of each field.
    pub labels: Vec<ValueId>,
    pub is_infix: bool,
}

#[derive(Debug)]
pub struct Synonym {
    pub written: Rc<ast::Synonym>,
    pub source: Rc<Source>,
    pub module: ModuleId,
    pub expansion: Expansion,
}

#[derive(Clone, Debug)]
pub enum Expansion {
    NotYet,
    UnderWay,
    Done(Type),
}

#[derive(Debug)]
pub struct Class {
    pub name: Name,
    pub module: ModuleId,
    /// All of them, direct or not.
    pub superclasses: Vec<ClassId>,
    pub methods: Vec<ValueId>,
    /// How many arguments its variable takes in the types of the methods.
    pub arguments: Option<usize>,
}

#[derive(Debug)]
pub struct Instance {
    pub class: ClassId,
    pub name: TypeName,
    pub variables: Vec<Var>,
    pub context: Vec<Constraint>,
    pub place: Place,
    pub is_derived: bool,
    /// A derived instance gets them when one is first needed.
    pub methods: Option<FxHashMap<ValueId, DefinitionId>>,
}

impl Instance {
    pub fn subject(&self) -> Type {
        Type::named(
            self.name,
            self.variables.iter().copied().map(Type::variable),
        )
    }
}

/// An occurrence of `PEVAL` in the root module.
#[derive(Debug)]
pub struct Mark {
    pub place: Place,
    /// The locals that can be named there.
    pub visible: Vec<Local>,
    /// Once it is checked: the types of those, and its own.
    pub types: Vec<(Local, Type)>,
    pub own_type: Option<Type>,
}

#[derive(Debug, Default)]
pub struct World {
    pub modules: Vec<Module>,
    pub values: Vec<Value>,
    pub definitions: Vec<Definition>,
    pub data: IndexMap<TypeName, Data, FxBuildHasher>,
    pub constructors: Vec<Constructor>,
    pub synonyms: Vec<Synonym>,
    pub classes: Vec<Class>,
    pub instances: Vec<Instance>,
    pub instance_ids: IndexMap<(ClassId, TypeName), InstanceId, FxBuildHasher>,
    /// What an ambiguous number may be, if the program says so.
    pub defaults: Option<Vec<Type>>,
    /// The types at which overloaded names are used: one for each parameter of the name's scheme.
    pub uses: FxHashMap<UseId, Vec<Type>>,
    /// Like [`Checked::parameters`], for the overloaded local functions.
    pub local_parameters: FxHashMap<Local, Vec<Var>>,
    pub marks: IndexMap<UseId, Mark, FxBuildHasher>,
    /// Of locals and uses.
    last_number: usize,
    pub diagnostics: Diagnostics,
    /// Apart from the others, since a first-order program runs in spite of them.
    pub type_errors: Diagnostics,
}

macro_rules! tables {
    ($($id:ident: $field:ident of $item:ident by $add:ident),+) => {$(
        impl Index<$id> for World {
            type Output = $item;

            fn index(&self, id: $id) -> &$item {
                &self.$field[id.0]
            }
        }

        impl IndexMut<$id> for World {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$field[id.0]
            }
        }

        impl World {
            pub fn $add(&mut self, item: $item) -> $id {
                self.$field.push(item);
                $id(self.$field.len() - 1)
            }
        }
    )+};
}
tables!(
    ModuleId: modules of Module by add_module,
    ValueId: values of Value by add_value,
    DefinitionId: definitions of Definition by add_definition,
    ConstructorId: constructors of Constructor by add_constructor,
    SynonymId: synonyms of Synonym by add_synonym,
    ClassId: classes of Class by add_class,
    InstanceId: instances of Instance by add_instance
);

/// It is declared first.
pub const PRELUDE: ModuleId = ModuleId(0);
pub const NIL: ConstructorId = ConstructorId(0);
pub const CONS: ConstructorId = ConstructorId(1);

/// That of an operator without a declaration.
pub const USUAL_FIXITY: Fixity = Fixity {
    level: 9,
    grouping: Grouping::Left,
};

pub const CONS_FIXITY: Fixity = Fixity {
    level: 5,
    grouping: Grouping::Right,
};

impl World {
    /// Lists, and a Prelude that has nothing else yet.
    pub fn new() -> Self {
        let mut world = Self::default();
        world.add_module(Module::new("Prelude".into(), Provenance::Standard));
        let element = Var::named("a");
        let list = Type::named(scheme::list(), [Type::variable(element)]);
        let cons = (":".into(), vec![Type::variable(element), list]);
        world.add_built_in(
            scheme::list(),
            vec![element],
            [("[]".into(), Vec::new()), cons],
        );
        world.add_built_in(scheme::arrow(), vec![element, Var::named("b")], []);
        world[PRELUDE].fixities.insert(":".into(), CONS_FIXITY);
        world
    }

    fn add_built_in<const N: usize>(
        &mut self,
        data: TypeName,
        parameters: Vec<Var>,
        constructors: [(Name, Vec<Type>); N],
    ) {
        let constructors = constructors.map(|(name, fields)| {
            self.add_constructor(Constructor {
                name,
                module: PRELUDE,
                data,
                fields,
                labels: Vec::new(),
                is_infix: false,
            })
        });
        let declaration = Data {
            parameters,
            constructors: constructors.into(),
            is_newtype: false,
        };
        self.data.insert(data, declaration);
    }

    /// The constructor of the tuples of a size.
    pub fn tuple(&mut self, size: usize) -> ConstructorId {
        let name = TypeName::tuple(size);
        if !self.data.contains_key(&name) {
            let numbered = |number| Var {
                name: "a".into(),
                number,
            };
            let parameters: Vec<Var> = (1..).map(numbered).take(size).collect();
            let fields = parameters.iter().copied().map(Type::variable).collect();
            self.add_built_in(name, parameters, [(name.0, fields)]);
        }
        self.data[&name].constructors[0]
    }

    pub fn next_number(&mut self) -> usize {
        self.last_number += 1;
        self.last_number
    }

    /// The Prelude has all that the language itself needs, though it may not export it.
    pub fn prelude_value(&self, name: &str) -> ValueId {
        match self[PRELUDE].own.values.get(&Name::from(name)) {
            Some(Entity::Value(value)) => *value,
            _ => panic!("the Prelude lacks `{name}`"),
        }
    }

    pub fn prelude_class(&self, name: &str) -> ClassId {
        match self[PRELUDE].own.types.get(&Name::from(name)) {
            Some(TypeEntity::Class(class)) => *class,
            _ => panic!("the Prelude lacks the class {name}"),
        }
    }

    /// Its name, if it is one of the Prelude's.
    pub fn prelude_name(&self, value: ValueId) -> Option<&'static str> {
        (self[value].module == PRELUDE).then(|| self[value].name.as_str())
    }

    /// Whether the user's own text gives this name a meaning.
    pub fn is_defined_in_root(&self, name: Name) -> bool {
        let mut roots = self
            .modules
            .iter()
            .filter(|own| own.provenance == Provenance::Root);
        roots.any(|root| root.own.values.contains_key(&name))
    }

    pub fn name_and_module(&self, entity: Entity) -> (Name, ModuleId) {
        match entity {
            Entity::Value(value) => (self[value].name, self[value].module),
            Entity::Constructor(constructor) => (self[constructor].name, self[constructor].module),
        }
    }

    pub fn fixity(&self, entity: Entity) -> Fixity {
        let (name, module) = self.name_and_module(entity);
        self[module]
            .fixities
            .get(&name)
            .copied()
            .unwrap_or(USUAL_FIXITY)
    }

    /// What a name is at the top of a module. No import can hide `:`.
    pub fn entity(&self, module: ModuleId, name: ast::Reference) -> Result<Entity, Unresolved> {
        if name.name == self[CONS].name {
            return Ok(Entity::Constructor(CONS));
        }
        self[module].value(name)
    }

    /// How tightly an operator binds that a rule may be about to define. `None` for a constructor.
    pub fn level_in_left_side(&self, module: ModuleId, name: ast::Reference) -> Option<u8> {
        let known = match self.entity(module, name) {
            Ok(Entity::Constructor(_)) => return None,
            Ok(entity) => self.fixity(entity),
            Err(_) => USUAL_FIXITY,
        };
        Some(
            self[module]
                .fixities
                .get(&name.name)
                .unwrap_or(&known)
                .level,
        )
    }

    pub fn data_of(&self, constructor: ConstructorId) -> &Data {
        &self.data[&self[constructor].data]
    }

    /// `T a b`, for `data T a b`.
    pub fn own_type(&self, name: TypeName) -> Type {
        let parameters = self.data[&name].parameters.iter().copied();
        Type::named(name, parameters.map(Type::variable))
    }

    /// Whether each instance of `class` is one of `other`.
    pub fn implies(&self, class: ClassId, other: ClassId) -> bool {
        class == other || self[class].superclasses.contains(&other)
    }

    /// The constructors and fields of a type, or the methods of a class.
    pub fn members(&self, owner: TypeEntity) -> Vec<Entity> {
        match owner {
            TypeEntity::Data(name) => {
                let constructors = self.data[&name].constructors.iter();
                let labels = constructors.clone().flat_map(|&own| &self[own].labels);
                let constructors = constructors.copied().map(Entity::Constructor);
                constructors
                    .chain(labels.copied().map(Entity::Value))
                    .collect()
            }
            TypeEntity::Class(class) => self[class]
                .methods
                .iter()
                .copied()
                .map(Entity::Value)
                .collect(),
            TypeEntity::Synonym(_) => Vec::new(),
        }
    }

    /// How many arguments its rules have. That of a method depends on the instance.
    pub fn arity(&self, value: ValueId) -> Option<usize> {
        match self[value].meaning {
            Meaning::Defined(definition) => Some(self[definition].arity),
            Meaning::External(symbol) => Some(symbol.arity()),
            Meaning::Method(..) => None,
        }
    }
}
