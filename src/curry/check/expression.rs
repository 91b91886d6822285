//! Checks expressions, patterns and local declarations against the types that their places need.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::checker::{Assumption, Binder, Checker, Urgency};
use super::messages;
use super::schemes::{Overloading, rigid_parameters};
use crate::curry::core::{
    Body, Clause, Expr, Form, Group, Local, LocalValue, Pattern, PatternForm, Signature, UseId,
};
use crate::curry::scheme;
use crate::limits::deeper;
use crate::source::Span;
use crate::term::Literal;
use crate::types::{Instance, TypeId, View};

impl Checker<'_> {
    pub fn clause(&mut self, clause: &Clause, needed: TypeId) {
        let mut result = needed;
        for pattern in &clause.patterns {
            let Some([argument, rest]) = self.as_function(result, pattern.span) else {
                return self.too_many_patterns(clause, needed);
            };
            self.pattern(pattern, argument);
            result = rest;
        }
        self.body(&clause.body, result);
    }

    fn too_many_patterns(&mut self, clause: &Clause, needed: TypeId) {
        let mut found = self.unifier.unknown();
        for _ in &clause.patterns {
            let argument = self.unifier.unknown();
            found = self.arrow(argument, found, clause.span);
        }
        self.expect(found, needed, clause.span);
        // A first-order program runs all the same, so its variables need types.
        let anything = self.unifier.unknown();
        self.clause(clause, anything);
    }

    pub fn body(&mut self, body: &Body, needed: TypeId) {
        for group in &body.groups {
            deeper(|| self.group(group));
        }
        for (guard, result) in &body.guarded {
            if let Some(guard) = guard {
                self.condition(guard);
            }
            self.expression(result, needed);
        }
    }

    fn condition(&mut self, condition: &Expr) {
        let truth = self.named(scheme::boolean(), &[], condition.span);
        self.expression(condition, truth);
    }

    /// The argument and the result, if the type is that of a function or can become one.
    fn as_function(&mut self, own: TypeId, span: Span) -> Option<[TypeId; 2]> {
        if let (View::Named(name), args) = self.unifier.view(own)
            && name == scheme::arrow()
        {
            return args[..].try_into().ok();
        }
        let parts = [self.unifier.unknown(), self.unifier.unknown()];
        let function = self.arrow(parts[0], parts[1], span);
        self.unifier.unify(own, function).ok().map(|()| parts)
    }

    fn infer(&mut self, expr: &Expr) -> TypeId {
        let own = self.unifier.unknown();
        self.expression(expr, own);
        own
    }

    fn expression(&mut self, expr: &Expr, needed: TypeId) {
        deeper(|| self.by_form(expr, needed));
    }

    fn by_form(&mut self, expr: &Expr, needed: TypeId) {
        let span = expr.span;
        let found = match &expr.form {
            Form::Local(local, id) => self.type_of_use(Binder::Local(*local), *id, span),
            Form::Global(value, id) => self.type_of_use(Binder::Value(*value), *id, span),
            Form::Constructor(constructor) => {
                let (fields, own) = self.type_of_constructor(*constructor, span);
                fields
                    .into_iter()
                    .rfold(own, |result, field| self.arrow(field, result, span))
            }
            Form::Literal(literal, id) => return self.literal(*literal, *id, needed, span),
            Form::String(_) => {
                let character = self.named(scheme::character(), &[], span);
                self.named(scheme::list(), &[character], span)
            }
            Form::List(elements) => return self.list(elements, needed, span),
            Form::Apply(function, args) => return self.application(function, args, needed, span),
            Form::RightSection(parts) => {
                let [operator, right] = &**parts;
                let [left, second, result] = [(); 3].map(|()| self.unifier.unknown());
                let rest = self.arrow(second, result, operator.span);
                let binary = self.arrow(left, rest, operator.span);
                self.expression(operator, binary);
                self.expression(right, second);
                self.arrow(left, result, span)
            }
            Form::Lambda(clause) => return self.clause(clause, needed),
            Form::If(parts) => {
                let [condition, yes, no] = &**parts;
                self.condition(condition);
                self.expression(yes, needed);
                return self.expression(no, needed);
            }
            Form::Let(groups, result) => {
                groups.iter().for_each(|group| self.group(group));
                return self.expression(result, needed);
            }
            Form::Case(_, subject, alternatives) => {
                let subject = self.infer(subject);
                let function = self.arrow(subject, needed, span);
                return alternatives
                    .iter()
                    .for_each(|own| self.clause(own, function));
            }
            Form::Unknown => return self.want("Data", needed, span, Urgency::Implied),
            Form::Faulty => return,
        };
        self.expect(found, needed, span);
    }

    fn literal(&mut self, literal: Literal, id: UseId, needed: TypeId, span: Span) {
        let class = match literal {
            Literal::Integer(_) => "Num",
            Literal::Float(_) => "Fractional",
            Literal::Character(_) => {
                let found = self.named(scheme::character(), &[], span);
                return self.expect(found, needed, span);
            }
        };
        // A use without types is one at Int.
        if class != "Num" || self.unifier.view(needed).0 != View::Named(scheme::int()) {
            self.want(class, needed, span, Urgency::Required);
            self.uses.push((id, self.place(span), vec![needed]));
        }
    }

    fn list(&mut self, elements: &[Expr], needed: TypeId, span: Span) {
        let element = self.unifier.unknown();
        let found = self.named(scheme::list(), &[element], span);
        let fits = self.unifier.unify(found, needed).is_ok();
        for own in elements {
            self.expression(own, element);
        }
        if !fits {
            self.expect(found, needed, span);
        }
    }

    fn application(&mut self, function: &Expr, args: &[Expr], needed: TypeId, span: Span) {
        // Nested data is typed from the outside in. The other way, each level would search all below it for a cycle.
        if let Form::Constructor(constructor) = function.form
            && self.world[constructor].fields.len() == args.len()
            && self.unifier.view(needed).0 == View::Unknown(self.unifier.find(needed))
        {
            let (fields, own) = self.type_of_constructor(constructor, function.span);
            self.expect(own, needed, span);
            return args
                .iter()
                .zip(fields)
                .for_each(|(arg, field)| self.expression(arg, field));
        }
        let mut result = self.infer(function);
        let mut so_far = function.span;
        for arg in args {
            let [argument, rest] = self.as_function(result, function.span).unwrap_or_else(|| {
                self.report(|checker| messages::no_function(checker, so_far, arg.span, result));
                [self.unifier.unknown(), self.unifier.unknown()]
            });
            self.expression(arg, argument);
            result = rest;
            so_far = Span {
                start: so_far.start.min(arg.span.start),
                end: so_far.end.max(arg.span.end),
            };
        }
        self.expect(result, needed, span);
    }

    fn variable(&mut self, local: Local, needed: TypeId, span: Span) {
        match self.assumptions.get(&Binder::Local(local)) {
            Some(&Assumption::Single(first)) => {
                self.expect(first, needed, span);
                self.want("Data", needed, span, Urgency::Implied);
            }
            _ => {
                _ = self
                    .assumptions
                    .insert(Binder::Local(local), Assumption::Single(needed))
            }
        }
    }

    fn pattern(&mut self, pattern: &Pattern, needed: TypeId) {
        let span = pattern.span;
        let types = match &pattern.form {
            PatternForm::Wildcard => return,
            PatternForm::Variable(local) => return self.variable(*local, needed, span),
            PatternForm::Literal(literal, id) => return self.literal(*literal, *id, needed, span),
            PatternForm::Lazy(_) => vec![needed],
            PatternForm::As(local, _) => {
                self.variable(*local, needed, span);
                vec![needed]
            }
            PatternForm::Constructor(constructor, _) => {
                let (fields, found) = self.type_of_constructor(*constructor, span);
                self.expect(found, needed, span);
                fields
            }
            PatternForm::Call(function, args) => {
                let types: Vec<TypeId> = args.iter().map(|_| self.unifier.unknown()).collect();
                let own = types
                    .iter()
                    .rfold(needed, |result, &arg| self.arrow(arg, result, span));
                self.expression(function, own);
                self.want("Data", needed, span, Urgency::Implied);
                types
            }
        };
        for (part, own) in pattern.parts().iter().zip(types) {
            deeper(|| self.pattern(part, own));
        }
    }

    // Local declarations.

    /// What has a signature is known before the rest is inferred, and is checked after it.
    fn group(&mut self, group: &Group) {
        let signatures: FxHashMap<Local, &Signature> = group
            .signatures
            .iter()
            .map(|(local, own)| (*local, own))
            .collect();
        let signature_of = |value: &LocalValue| match value.pattern.form {
            PatternForm::Variable(local) => signatures.get(&local).copied(),
            _ => None,
        };
        let declared_values = group
            .values
            .iter()
            .filter(|own| signature_of(own).is_some());
        let declared_locals = declared_values
            .clone()
            .flat_map(|own| own.pattern.variables());
        for local in group
            .functions
            .iter()
            .map(|own| own.local)
            .chain(declared_locals)
        {
            if let Some(signature) = signatures.get(&local) {
                let scheme = Rc::new(signature.scheme.clone());
                self.assumptions
                    .insert(Binder::Local(local), Assumption::General(scheme));
            }
        }
        let values: Vec<&LocalValue> = group
            .values
            .iter()
            .filter(|own| signature_of(own).is_none())
            .collect();
        self.infer_group(group, &values, &signatures);
        for function in &group.functions {
            if let Some(Signature { scheme, place }) = signatures.get(&function.local) {
                let mut instance = Instance::default();
                self.check_declared(scheme, place, &mut instance, |checker, own| {
                    function
                        .clauses
                        .iter()
                        .for_each(|clause| checker.clause(clause, own));
                });
                self.world.local_parameters.insert(
                    function.local,
                    rigid_parameters(scheme.parameters(), &instance),
                );
            }
        }
        for value in declared_values {
            if let Some(Signature { scheme, place }) = signature_of(value) {
                self.check_declared(scheme, place, &mut Instance::default(), |checker, own| {
                    checker.body(&value.body, own)
                });
            }
        }
    }

    fn infer_group(
        &mut self,
        group: &Group,
        values: &[&LocalValue],
        signatures: &FxHashMap<Local, &Signature>,
    ) {
        // A value may hold a free variable, which has one type in all its uses.
        let is_general = group.free.is_empty() && values.iter().all(|own| self.is_plain_value(own));
        let from = self.wanted.len();
        if is_general {
            self.unifier.enter();
        }
        let functions: Vec<_> = group
            .functions
            .iter()
            .filter(|own| !signatures.contains_key(&own.local))
            .collect();
        let mut members = Vec::new();
        for function in &functions {
            let (binder, own) = (Binder::Local(function.local), self.unifier.unknown());
            self.assumptions.insert(binder, Assumption::Recursive(own));
            members.push((binder, own, self.place(function.clauses[0].span)));
        }
        let value_types: Vec<TypeId> = values.iter().map(|_| self.unifier.unknown()).collect();
        for (value, &own) in values.iter().zip(&value_types) {
            self.pattern(&value.pattern, own);
            if let PatternForm::Variable(local) = value.pattern.form {
                members.push((Binder::Local(local), own, self.place(value.pattern.span)));
            }
        }
        for &local in &group.free {
            let own = self.unifier.unknown();
            self.assumptions
                .insert(Binder::Local(local), Assumption::Single(own));
            self.want("Data", own, Span::default(), Urgency::Implied);
        }
        for (local, Signature { scheme, place }) in &group.signatures {
            if let Some(&Assumption::Single(own)) = self.assumptions.get(&Binder::Local(*local)) {
                let declared = self
                    .unifier
                    .import(&scheme.body, &mut Instance::default(), place);
                self.expect(declared, own, place.span);
            }
        }
        for (function, (_, own, _)) in functions.iter().zip(&members) {
            function
                .clauses
                .iter()
                .for_each(|clause| self.clause(clause, *own));
        }
        for (value, own) in values.iter().zip(value_types) {
            self.body(&value.body, own);
        }
        if !is_general {
            return;
        }
        let overloading = if values.is_empty() {
            Overloading::Allowed
        } else {
            Overloading::None
        };
        for (scheme, (binder, ..)) in self
            .generalize(&members, from, overloading)
            .into_iter()
            .zip(&members)
        {
            if let Binder::Local(local) = binder {
                self.world
                    .local_parameters
                    .insert(*local, scheme.parameters());
            }
            self.assumptions
                .insert(*binder, Assumption::General(Rc::new(scheme)));
        }
    }

    /// Whether it is `name = e`, where `e` needs no evaluation.
    fn is_plain_value(&self, value: &LocalValue) -> bool {
        let (PatternForm::Variable(_), [], [(None, whole)]) = (
            &value.pattern.form,
            &value.body.groups[..],
            &value.body.guarded[..],
        ) else {
            return false;
        };
        let lacks_arguments = |function: &Expr, given: usize| match function.form {
            Form::Constructor(_) => true,
            Form::Global(value, _) => self.world.arity(value).is_some_and(|arity| given < arity),
            _ => false,
        };
        let mut pending = vec![whole];
        while let Some(expr) = pending.pop() {
            match &expr.form {
                Form::Local(..) | Form::Literal(..) | Form::String(_) | Form::Lambda(_) => {}
                Form::List(parts) => pending.extend(parts),
                Form::Apply(function, args) if lacks_arguments(function, args.len()) => {
                    pending.extend(args)
                }
                _ if lacks_arguments(expr, 0) => {}
                _ => return false,
            }
        }
        true
    }
}
