//! `data`, `newtype` and `type`.

use std::rc::Rc;

use super::text::Text;
use crate::curry::ast::{self, Declaration};
use crate::curry::core::{Signature, ValueId};
use crate::curry::derive::Derivable;
use crate::curry::scheme::{Scheme, function};
use crate::curry::scope::{Entity, SynonymId, TypeEntity};
use crate::curry::type_reader::{Saturation, expand};
use crate::curry::world::{Constructor, Data, Definition, Expansion, Meaning, Synonym};
use crate::source::{Source, Word};
use crate::term::Var;
use crate::types::{Type, TypeName};

pub struct OwnTypes<'a> {
    data: Vec<(&'a Rc<Source>, &'a ast::Data, TypeName)>,
    synonyms: Vec<SynonymId>,
}

pub fn declare_names<'a>(text: &mut Text<'a>) -> OwnTypes<'a> {
    let mut own = OwnTypes {
        data: Vec::new(),
        synonyms: Vec::new(),
    };
    for (source, declaration) in text.declarations() {
        match declaration {
            Declaration::Data(written) => {
                let name = unique_name(text, written.name);
                let parameters = written.parameters.iter().map(|word| Var::named(word.name));
                let data = Data {
                    parameters: parameters.collect(),
                    constructors: Vec::new(),
                    is_newtype: written.is_newtype,
                };
                text.world.data.insert(name, data);
                text.name_type(source, written.name, TypeEntity::Data(name));
                own.data.push((source, written, name));
            }
            Declaration::Synonym(written) => {
                let id = text.world.add_synonym(Synonym {
                    written: written.clone(),
                    source: source.clone(),
                    module: text.module,
                    expansion: Expansion::NotYet,
                });
                text.name_type(source, written.name, TypeEntity::Synonym(id));
                own.synonyms.push(id);
            }
            _ => {}
        }
    }
    own
}

/// A type whose name another has already is called by its module too.
fn unique_name(text: &Text, word: Word) -> TypeName {
    let mut name = TypeName(word.name);
    let qualified = format!("{}.{}", text.world[text.module].name, word.name);
    let mut others = (1..).map(|number| match number {
        1 => qualified.clone(),
        _ => format!("{qualified}{number}"),
    });
    while text.world.data.contains_key(&name) {
        name = TypeName(others.next().expect("there are more numbers").into());
    }
    name
}

pub fn declare_constructors(text: &mut Text, own: &OwnTypes) {
    for &synonym in &own.synonyms {
        expand(text.world, synonym);
    }
    for &(source, written, data) in &own.data {
        for constructor in &written.constructors {
            let mut reader = text.types(source);
            reader.parameters = Some(&written.parameters);
            let read = |field| reader.read(field, Saturation::Whole);
            let fields: Vec<Type> = constructor.fields.iter().map(read).collect();
            let labelled = constructor.labels.iter().zip(&fields);
            let labels = labelled.map(|(&label, field)| selector(text, source, label, data, field));
            let labels = labels.collect();
            let id = text.world.add_constructor(Constructor {
                name: constructor.name.name,
                module: text.module,
                data,
                fields,
                labels,
                is_infix: constructor.is_infix,
            });
            text.world.data[&data].constructors.push(id);
            text.name_value(source, constructor.name, Entity::Constructor(id));
        }
    }
}

/// Several constructors of one type may have the same field.
fn selector(
    text: &mut Text,
    source: &Rc<Source>,
    label: Word,
    data: TypeName,
    field: &Type,
) -> ValueId {
    let own_type = function([text.world.own_type(data)].into_iter(), field.clone());
    if let Some(earlier) = text.own_value(label)
        && text.world[earlier]
            .signature
            .as_ref()
            .is_some_and(|own| own.scheme.body == own_type)
    {
        return earlier;
    }
    let definition = text.world.add_definition(Definition {
        value: ValueId(text.world.values.len()),
        instance: None,
        module: text.module,
        arity: 1,
        equations: Vec::new(),
        default_rule: None,
        checked: None,
    });
    let signature = Signature {
        scheme: Scheme::of(own_type),
        place: source.place(label.span),
    };
    text.add_value(source, label, Meaning::Defined(definition), Some(signature))
}

pub fn declare_derived(text: &mut Text, own: &OwnTypes) {
    for &(source, written, data) in &own.data {
        let is_enumeration = written.constructors.iter().all(|own| own.fields.is_empty());
        for &name in &written.deriving {
            let Some(class) = text.types(source).class(name) else {
                continue;
            };
            let fault = match text.world.derivable(class) {
                None => {
                    "cannot be derived: only the classes Eq, Ord, Enum, Bounded, Show and Read can"
                }
                _ if text.world.instance_ids.contains_key(&(class, data)) => {
                    "is derived twice for this type"
                }
                Some(_) if written.constructors.is_empty() => {
                    "cannot be derived for a type without constructors"
                }
                Some(Derivable::Enum) if !is_enumeration => {
                    "can be derived only for a type whose constructors have no arguments"
                }
                Some(Derivable::Bounded) if !is_enumeration && written.constructors.len() > 1 => {
                    "can be derived only for an enumeration, or a type with one constructor"
                }
                Some(_) => {
                    text.world.add_derived(class, data, source.place(name.span));
                    continue;
                }
            };
            text.report_of_types(source, name.word(), fault);
        }
    }
}
