//! Classes and instances.

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::text::Text;
use super::values::{add_rule, head_of, new_definition};
use crate::curry::ast::{self, Declaration};
use crate::curry::core::ValueId;
use crate::curry::scheme::{ClassId, Constraint};
use crate::curry::scope::TypeEntity;
use crate::curry::type_reader::Saturation;
use crate::curry::world::{Class, DefinitionId, Instance, InstanceId, Meaning};
use crate::limits::poll;
use crate::source::{Diagnostic, Source, Word};
use crate::spelling::count;
use crate::term::Var;
use crate::types::{Type, TypeForm, TypeName};

pub struct OwnClass<'a> {
    source: &'a Rc<Source>,
    written: &'a ast::Class,
    id: ClassId,
}

pub fn declare_names<'a>(text: &mut Text<'a>) -> Vec<OwnClass<'a>> {
    let mut own = Vec::new();
    for (source, declaration) in text.declarations() {
        if let Declaration::Class(written) = declaration {
            let id = text.world.add_class(Class {
                name: written.name.name,
                module: text.module,
                superclasses: Vec::new(),
                methods: Vec::new(),
                arguments: None,
            });
            text.name_type(source, written.name, TypeEntity::Class(id));
            own.push(OwnClass {
                source,
                written,
                id,
            });
        }
    }
    own
}

pub fn declare_methods(text: &mut Text, own: &[OwnClass]) {
    for class in own {
        let context = text.types(class.source).context(&class.written.context);
        text.world[class.id].superclasses = context.iter().map(|own| own.class).collect();
        for member in &class.written.members {
            if let Declaration::Signature(words, written) = member {
                declare_signature(text, class, words, written);
            }
        }
    }
    for class in own {
        close_superclasses(text, class);
    }
}

fn declare_signature(text: &mut Text, class: &OwnClass, words: &[Word], written: &ast::Signature) {
    let parameter = Var::named(class.written.parameter.name);
    let mut signature = text.types(class.source).signature(written);
    match signature.scheme.body.arguments_of_variable(parameter) {
        Some(arguments) => text.world[class.id].arguments = Some(arguments),
        None => text.report_of_types(
            class.source,
            words[0],
            "is a method, so its type must have the class's variable",
        ),
    }
    let own = Constraint {
        class: class.id,
        subject: Type::variable(parameter),
    };
    signature.scheme.context.insert(0, own);
    for &word in words {
        let method = text.add_value(
            class.source,
            word,
            Meaning::Method(class.id, None),
            Some(signature.clone()),
        );
        text.world[class.id].methods.push(method);
    }
}

fn close_superclasses(text: &mut Text, class: &OwnClass) {
    let mut all: IndexSet<ClassId> = text.world[class.id].superclasses.iter().copied().collect();
    let mut next = 0;
    let mut complete = FxHashSet::default();
    while let Some(&above) = all.get_index(next) {
        poll();
        let inherited = &text.world[above].superclasses;
        if !complete.contains(&above) {
            all.extend(inherited);
            // An earlier class has all of its own already.
            if above.0 < class.id.0 {
                complete.extend(inherited.iter().copied());
            }
        }
        next += 1;
    }
    if all.shift_remove(&class.id) {
        text.report_of_types(
            class.source,
            class.written.name,
            "is a superclass of itself, as a type class",
        );
    }
    text.world[class.id].superclasses = all.into_iter().collect();
}

pub fn declare_defaults(text: &mut Text, class: &OwnClass) {
    let members = &class.written.members;
    for (method, default) in definitions(text, class.source, class.id, None, members) {
        text.world[method].meaning = Meaning::Method(class.id, Some(default));
    }
}

/// The equations among `members`, by method.
pub fn definitions(
    text: &mut Text,
    source: &Rc<Source>,
    class: ClassId,
    instance: Option<InstanceId>,
    members: &[Declaration],
) -> FxHashMap<ValueId, DefinitionId> {
    let mut found = FxHashMap::default();
    for member in members {
        if let Declaration::Equation(equation) = member
            && let Some((word, arity)) = head_of(text, source, equation)
        {
            let mut methods = text.world[class].methods.iter().copied();
            let Some(method) = methods.find(|&own| text.world[own].name == word.name) else {
                let fault = format!("is no method of the class {}", text.world[class].name);
                text.report(source, word, &fault);
                continue;
            };
            let definition = *found
                .entry(method)
                .or_insert_with(|| new_definition(text, method, instance, arity));
            add_rule(text, definition, (word, arity), source, equation);
        }
    }
    found
}

/// A name over different variables.
fn instance_head(subject: &Type) -> Option<(TypeName, Vec<Var>)> {
    let TypeForm::Named(name, args) = subject.form() else {
        return None;
    };
    let variables = subject.variables();
    let is_flat = variables.len() == args.len() && subject.size() == 1 + args.len();
    is_flat.then(|| (name, variables.into_iter().collect()))
}

pub fn declare_instance(text: &mut Text, source: &Rc<Source>, written: &ast::Instance) {
    let Some(class) = text.types(source).class(written.head.class) else {
        return;
    };
    let subject = text
        .types(source)
        .read(&written.head.subject, Saturation::Any);
    let place = source.place(written.head.class.span.to(written.head.subject.span));
    let error = |message: String| Diagnostic::error(message).at(place.clone(), "here");
    let Some((name, variables)) = instance_head(&subject) else {
        let message = "an instance is for a type over different variables, such as `Tree a`";
        return text.world.type_errors.push(error(message.to_owned()));
    };
    let class_name = text.world[class].name;
    let lacking = text.world.data[&name]
        .parameters
        .len()
        .saturating_sub(variables.len());
    if let Some(arguments) = text.world[class].arguments.filter(|&own| own != lacking) {
        let takes = count(arguments, "argument");
        let message = format!(
            "an instance of {class_name} is for a type that still takes {takes}, but this one takes {lacking}"
        );
        return text.world.type_errors.push(error(message));
    }
    if text.world.instance_ids.contains_key(&(class, name)) {
        return text.world.type_errors.push(error(format!(
            "there is an instance of {class_name} for `{name}` already"
        )));
    }
    let context = text.types(source).context(&written.context);
    let id = text.world.add_instance(Instance {
        class,
        name,
        variables,
        context,
        place,
        is_derived: false,
        methods: None,
    });
    text.world.instance_ids.insert((class, name), id);
    text.world[id].methods = Some(definitions(text, source, class, Some(id), &written.members));
}
