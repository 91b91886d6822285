//! The order in which a module's declarations are entered.

use std::rc::Rc;

use super::text::Text;
use super::{classes, data, interface, values};
use crate::curry::ast::{self, Declaration};
use crate::curry::scope::ModuleId;
use crate::curry::type_reader::Saturation;
use crate::curry::world::World;

/// The module has its imports already. Its rules are numbered on from `rules_before`.
pub fn declare(
    world: &mut World,
    module: ModuleId,
    parts: &[Rc<ast::Module>],
    rules_before: usize,
) {
    let text = &mut Text::new(world, module, parts, rules_before);
    // Types and classes may mention each other in any order, so their names come first.
    let types = data::declare_names(text);
    let own_classes = classes::declare_names(text);
    for (source, declaration) in text.declarations() {
        match declaration {
            Declaration::Class(class) => declare_fixities(text, &class.members),
            Declaration::Default(written) => {
                let read = |own| text.types(source).read(own, Saturation::Whole);
                text.world.defaults = Some(written.iter().map(read).collect());
            }
            other => declare_fixities(text, std::slice::from_ref(other)),
        }
    }
    data::declare_constructors(text, &types);
    classes::declare_methods(text, &own_classes);
    data::declare_derived(text, &types);
    values::declare_externals(text);
    let mut own_classes = own_classes.iter();
    for (source, declaration) in text.declarations() {
        match declaration {
            Declaration::Equation(equation) => values::add_equation(text, source, equation),
            Declaration::Instance(instance) => classes::declare_instance(text, source, instance),
            Declaration::Class(_) => {
                classes::declare_defaults(text, own_classes.next().expect("each has its entry"))
            }
            _ => {}
        }
    }
    values::attach_default_rules(text);
    values::declare_signatures(text);
    if let Some(first) = parts.first() {
        interface::declare_exports(world, module, first);
    }
}

fn declare_fixities(text: &mut Text, declarations: &[Declaration]) {
    for declaration in declarations {
        if let Declaration::Fixity(fixity, operators) = declaration {
            let fixities = operators.iter().map(|word| (word.name, *fixity));
            text.world[text.module].fixities.extend(fixities);
        }
    }
}
