//! Brings the names of a `let` or a `where` into scope, before any of its right-hand sides is read.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::pattern::Patterns;
use super::resolver::Resolver;
use crate::curry::ast::{Declaration, Equation, Reference};
use crate::curry::core::{Local, Pattern, PatternForm, Signature};
use crate::curry::left_side::{Operand, function_head};
use crate::curry::type_reader::TypeReader;
use crate::source::{Span, Word};
use crate::spelling::{clipped, count};
use crate::term::Name;

pub type Rule<'a> = (Vec<Operand<'a>>, &'a Equation);

#[derive(Default)]
pub struct Locals<'a> {
    pub free: Vec<Local>,
    pub functions: IndexMap<Local, Vec<Rule<'a>>, FxBuildHasher>,
    pub values: Vec<(Pattern, &'a Equation)>,
    pub signatures: FxHashMap<Local, Signature>,
    names: FxHashMap<Name, Local>,
}

/// What an equation defines, if it is a rule or `name = …`.
pub fn head<'a>(resolver: &Resolver, equation: &'a Equation) -> Option<(Word, Vec<Operand<'a>>)> {
    let level = |name: Reference| resolver.world.level_in_left_side(resolver.module, name);
    function_head(&equation.left, &level)
}

impl<'a> Locals<'a> {
    pub fn declare(resolver: &mut Resolver, declarations: &'a [Declaration]) -> Self {
        let mut locals = Self::default();
        let mut signatures: FxHashMap<Name, Signature> = FxHashMap::default();
        for declaration in declarations {
            if let Declaration::Signature(words, written) = declaration {
                let signature = TypeReader::new(resolver.world, resolver.module, &resolver.source)
                    .signature(written);
                signatures.extend(words.iter().map(|&word| (word.name, signature.clone())));
            }
        }
        let is_overloaded = |name| {
            signatures
                .get(&name)
                .is_some_and(|own| !own.scheme.context.is_empty())
        };
        for declaration in declarations {
            match declaration {
                Declaration::Free(words) => locals.add_free(resolver, words),
                Declaration::Equation(equation) => match head(resolver, equation) {
                    // An overloaded value cannot be shared among its uses.
                    Some((word, patterns)) if !patterns.is_empty() || is_overloaded(word.name) => {
                        locals.add_rule(resolver, word, (patterns, equation));
                    }
                    _ => locals.add_value(resolver, equation),
                },
                _ => {}
            }
        }
        for declaration in declarations {
            if let Declaration::Fixity(fixity, operators) = declaration {
                let own = operators
                    .iter()
                    .filter_map(|word| locals.names.get(&word.name));
                resolver.fixities.extend(own.map(|&local| (local, *fixity)));
            }
        }
        let own = signatures
            .into_iter()
            .filter_map(|(name, own)| Some((*locals.names.get(&name)?, own)));
        locals.signatures = own.collect();
        locals
    }

    fn claim(&mut self, resolver: &mut Resolver, local: Local, span: Span) {
        if self.names.insert(local.name, local).is_some() {
            resolver.report(
                span,
                format!("`{}` is declared twice", clipped(local.name.as_str())),
                "",
            );
        }
    }

    fn add_free(&mut self, resolver: &mut Resolver, words: &[Word]) {
        for word in words {
            let local = resolver.declare_free(word.name);
            self.claim(resolver, local, word.span);
            self.free.push(local);
        }
    }

    fn add_value(&mut self, resolver: &mut Resolver, equation: &'a Equation) {
        let pattern = Patterns::default().pattern(resolver, &equation.left);
        for part in pattern.subpatterns() {
            if let PatternForm::Variable(local) | PatternForm::As(local, _) = part.form
                && self.names.get(&local.name) != Some(&local)
            {
                self.claim(resolver, local, part.span);
            }
        }
        self.values.push((pattern, equation));
    }

    fn add_rule(&mut self, resolver: &mut Resolver, word: Word, rule: Rule<'a>) {
        let Some(rules) = self
            .names
            .get(&word.name)
            .and_then(|own| self.functions.get_mut(own))
        else {
            let local = resolver.declare(word.name);
            self.claim(resolver, local, word.span);
            self.functions.insert(local, vec![rule]);
            return;
        };
        let first = rules[0].0.len();
        if rule.0.len() == first {
            return rules.push(rule);
        }
        let has = count(rule.0.len(), "argument");
        let name = clipped(word.name.as_str());
        resolver.report(
            word.span,
            format!("`{name}` has {has} in this rule, but {first} in its first"),
            "",
        );
    }
}
