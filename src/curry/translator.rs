//! From Curry's declarations to rules. Local functions, shared values and `case` become operations of their own.

use std::rc::Rc;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::ast::{Body, Equation};
use super::choice;
use super::declaration::Text;
use super::namespace::Namespace;
use super::node::Node;
use super::prelude::with_prelude;
use crate::print::curry_names::{
    CONDITIONAL, is_constructor_name, is_operator, model_variable_name, name_of, standard,
};
use crate::program::{Author, Mode, Origin, Program, Rule, Wording};
use crate::source::{Diagnostic, Diagnostics, Fixities, Fixity, Grouping, Source, Span, Word};
use crate::spelling::{clipped, count};
use crate::term::{Builtin, Kind, Name, Symbol, Term, Var};

/// What a local name stands for.
#[derive(Clone)]
pub enum Binding {
    Value(Term),
    /// A local function, with the variables of its surroundings that it is given after its own arguments.
    Function(Symbol, Vec<Term>),
}

/// The equation at the top of the program that is being translated.
pub struct Context {
    pub source: Rc<Source>,
    pub in_prelude: bool,
    pub is_goal: bool,
    pub label: String,
    /// What its helpers are named after.
    pub stem: String,
    pub helpers: usize,
    pub locals: FxHashMap<Name, Vec<Binding>>,
    /// Each variable has one name in the equation and all its helpers.
    variables: FxHashSet<Name>,
    numbers: FxHashMap<Name, usize>,
}

impl Context {
    fn new(source: &Rc<Source>, label: String, operation: &str) -> Self {
        let stem = if operation.starts_with(char::is_alphabetic) {
            operation
        } else {
            "op"
        }
        .to_owned();
        let (locals, variables, numbers) = Default::default();
        Self {
            source: source.clone(),
            in_prelude: false,
            is_goal: false,
            label,
            stem,
            helpers: 0,
            locals,
            variables,
            numbers,
        }
    }
}

pub struct Translator {
    pub namespace: Namespace,
    pub program: Program,
    pub context: Context,
    pub diagnostics: Diagnostics,
    /// The Prelude's own fixities, which a program's declarations leave alone.
    pub prelude_fixities: Fixities,
    /// The new rules, which the program gets once their overlaps are made choices.
    rules: Vec<Rc<Rule>>,
    /// The functions of the Prelude that were called and are not yet translated.
    wanted: Vec<(Name, Symbol)>,
}

impl Translator {
    pub fn new(namespace: Namespace, program: Program, source: &Rc<Source>) -> Self {
        let (context, prelude_fixities) = (
            Context::new(source, "goal".to_owned(), "goal"),
            Namespace::of(&Program::default()).fixities,
        );
        Self {
            namespace,
            program,
            context,
            diagnostics: Diagnostics::default(),
            prelude_fixities,
            rules: Vec::new(),
            wanted: Vec::new(),
        }
    }

    pub fn report(&mut self, span: Span, message: String, help: &str) -> Term {
        self.diagnostics.push(
            Diagnostic::error(message)
                .at(self.context.source.place(span), "here")
                .help(help),
        );
        Term::constant(Builtin::Failed.symbol())
    }

    pub fn refuse(&mut self, span: Span, feature: &str, help: &str) -> Term {
        self.diagnostics
            .push(super::declaration::unsupported(&self.context.source, span, feature).help(help));
        Term::constant(Builtin::Failed.symbol())
    }

    /// A new variable, named after one of Curry's.
    pub fn variable(&mut self, name: Name) -> Var {
        let stem = model_variable_name(name);
        let number = self
            .context
            .numbers
            .entry(stem)
            .or_insert(usize::from(name.as_str() == "_"));
        loop {
            let own = if *number == 0 {
                stem
            } else {
                format!("{stem}{number}").into()
            };
            *number += 1;
            if self.context.variables.insert(own) {
                return Var::named(own);
            }
        }
    }

    /// A new operation for a part of the current equation.
    pub fn helper(&mut self, role: &str, arity: usize, mode: Mode) -> Symbol {
        let stem = format!(
            "{}_{}",
            self.context.stem,
            if role.starts_with(char::is_alphabetic) {
                role
            } else {
                "op"
            }
        );
        let mut names = (self.context.helpers..).map(|number| {
            Name::from(if number == 0 {
                stem.clone()
            } else {
                format!("{stem}{number}")
            })
        });
        let name = names
            .find(|&name| self.namespace.taken.insert(name))
            .expect("only so many are taken");
        let operation = Symbol::new(name, arity, Kind::Operation);
        self.program.declare_mode(operation, mode);
        operation
    }

    pub fn add_helper_rule(&mut self, lhs: Term, rhs: Term) {
        self.context.helpers += 1;
        self.rules.push(Rc::new(Rule::new(
            &format!("{}.{}", self.context.label, self.context.helpers),
            lhs,
            rhs,
        )));
    }

    /// A symbol of the Prelude, which is translated later if this is its first call.
    pub fn prelude_symbol(&mut self, name: Name) -> Option<Symbol> {
        if let Some(&known) = self.namespace.prelude.get(&name) {
            return Some(known);
        }
        let prelude = with_prelude(Rc::clone);
        if let Some(constructors) = prelude
            .types
            .iter()
            .find(|family| family.iter().any(|(word, _)| word.name == name))
        {
            let family: Vec<Symbol> = constructors
                .iter()
                .map(|&(word, arity)| Symbol::constructor(word.name, arity))
                .collect();
            self.namespace.prelude.extend(
                family
                    .iter()
                    .map(|&constructor| (constructor.name(), constructor)),
            );
            if !family
                .iter()
                .any(|constructor| self.namespace.own.contains_key(&constructor.name()))
            {
                self.program.add_constructors(family.iter().copied());
                self.program.declare_family(&family);
            }
            return self.namespace.prelude.get(&name).copied();
        }
        let head = |equation| {
            Node::of(equation, &self.prelude_fixities, &prelude.source)
                .ok()?
                .head()
                .map(|(word, args)| (word.name, args.len()))
        };
        let (_, arity) = prelude
            .equations
            .iter()
            .filter_map(|equation| head(&equation.left))
            .find(|(own, _)| *own == name)?;
        let is_conditional = name.as_str() == CONDITIONAL;
        let own = if !is_conditional && self.namespace.taken.insert(name) {
            name
        } else {
            format!("Prelude.{name}").into()
        };
        let operation = Symbol::new(own, arity, Kind::Operation);
        self.program.declare_mode(
            operation,
            if is_conditional {
                Mode::Rigid
            } else {
                Mode::Flexible
            },
        );
        self.namespace.prelude.insert(name, operation);
        self.wanted.push((name, operation));
        Some(operation)
    }

    fn declare_type(&mut self, constructors: &[(Word, usize)], declared: &mut FxHashSet<Name>) {
        let mut family = Vec::new();
        for &(word, arity) in constructors {
            let same =
                standard().find(|&symbol| name_of(symbol) == word.name && symbol.arity() == arity);
            family.push(same.unwrap_or(Symbol::constructor(word.name, arity)));
            self.namespace
                .own
                .extend(family.last().map(|&constructor| (word.name, constructor)));
            if !declared.insert(word.name) {
                self.report(
                    word.span,
                    format!(
                        "the constructor `{}` is declared twice",
                        clipped(word.name.as_str())
                    ),
                    "",
                );
            }
        }
        self.program.add_constructors(family.iter().copied());
        self.program.declare_family(&family);
    }

    /// The function that a left-hand side defines, and its patterns; `None` for a pattern alone.
    pub fn function_head<'e>(node: &'e Node<'e>) -> Option<(Word, Vec<&'e Node<'e>>)> {
        node.head()
            .filter(|(word, _)| !is_constructor_name(word.name))
    }

    pub fn check_arity(&mut self, word: Word, given: usize, first: usize) -> bool {
        if given != first {
            let message = format!(
                "this rule of `{}` has {}, but the first has {first}",
                clipped(word.name.as_str()),
                count(given, "argument")
            );
            self.report(word.span, message, "");
        }
        given == first
    }

    pub fn program(&mut self, texts: &[Text]) {
        let (mut declared, mut fixed) = (FxHashSet::default(), FxHashSet::default());
        for text in texts {
            self.context.source = text.source.clone();
            text.types
                .iter()
                .for_each(|constructors| self.declare_type(constructors, &mut declared));
            for (word, fixity) in &text.fixities {
                self.namespace.fixities.declare(word.name, *fixity);
                fixed.insert(word.name);
            }
        }
        let mut equations = Vec::new();
        for (text, equation) in texts
            .iter()
            .flat_map(|text| text.equations.iter().map(move |equation| (text, equation)))
        {
            self.context.source = text.source.clone();
            let Some(left) = self.node(&equation.left) else {
                continue;
            };
            let Some((word, patterns)) = Self::function_head(&left) else {
                self.refuse(
                    equation.left.span,
                    "top-level pattern declarations",
                    "the name of a function starts with a lower-case letter",
                );
                continue;
            };
            if word.name.as_str().ends_with("'default") {
                self.refuse(
                    word.span,
                    "default rules",
                    "write out the remaining cases, or use `case`",
                );
            }
            let operation = *self.namespace.own.entry(word.name).or_insert(Symbol::new(
                word.name,
                patterns.len(),
                Kind::Operation,
            ));
            if self.check_arity(word, patterns.len(), operation.arity()) {
                self.namespace.taken.insert(word.name);
                self.program.declare_mode(
                    operation,
                    self.program
                        .declared_mode(operation)
                        .unwrap_or(Mode::Flexible),
                );
                equations.push((text, equation, operation));
            }
        }
        self.keep_fixities(
            &equations
                .iter()
                .map(|(.., operation)| operation.name())
                .collect::<Vec<_>>(),
            &fixed,
        );
        for (text, equation, operation) in equations {
            self.namespace.rules += 1;
            self.context = Context::new(
                &text.source,
                format!("R{}", self.namespace.rules),
                operation.name().as_str(),
            );
            self.top_equation(equation, operation);
        }
    }

    /// An operator that is defined anew keeps the Prelude's fixity, but a word is no longer shown between its arguments.
    fn keep_fixities(&mut self, defined: &[Name], fixed: &FxHashSet<Name>) {
        let mut fixities = Fixities::open(Fixity {
            level: 9,
            grouping: Grouping::Left,
        });
        let is_dropped = |name: &Name| {
            !fixed.contains(name) && !is_operator(name.as_str()) && defined.contains(name)
        };
        self.namespace
            .fixities
            .all()
            .filter(|(name, _)| !is_dropped(name))
            .for_each(|(name, fixity)| fixities.declare(name, fixity));
        self.namespace.fixities = fixities;
    }

    fn top_equation(&mut self, equation: &Equation, operation: Symbol) {
        let (source, first_helper) = (self.context.source.clone(), self.rules.len());
        let Some(left) = self.node(&equation.left) else {
            return;
        };
        let patterns = left
            .head()
            .map(|(_, patterns)| patterns)
            .unwrap_or_default();
        let (patterns, rhs) = self.clause(&patterns, &equation.body, None);
        let wording = Some(Wording {
            text: source.slice(equation.span).into(),
            operation,
        });
        let origin = Some(Origin {
            file: source.name.clone(),
            line: source.line_of(equation.span.start).0,
            // The rules of an imported module have its name before their number.
            author: if self.context.label.starts_with('R') {
                Author::User
            } else {
                Author::Library
            },
            wording,
        });
        self.rules.insert(
            first_helper,
            Rc::new(Rule {
                origin,
                ..Rule::new(&self.context.label, Term::app(operation, patterns), rhs)
            }),
        );
    }

    pub fn goal(&mut self, body: &Body) -> Term {
        self.context.is_goal = true;
        self.body(body, None)
    }

    pub fn finish(mut self) -> Result<(Namespace, Program, Diagnostics), Diagnostics> {
        let prelude = with_prelude(Rc::clone);
        while let Some((name, operation)) = self.wanted.pop() {
            for (equation, number) in prelude.equations.iter().zip(1..) {
                if Node::of(&equation.left, &self.prelude_fixities, &prelude.source)
                    .is_ok_and(|left| left.head().is_some_and(|(word, _)| word.name == name))
                {
                    self.context = Context {
                        in_prelude: true,
                        ..Context::new(&prelude.source, format!("Prelude.R{number}"), name.as_str())
                    };
                    self.top_equation(equation, operation);
                }
            }
        }
        if self.diagnostics.has_errors() {
            return Err(self.diagnostics);
        }
        // A typed rule may overlap one of a made program, so those take part.
        let mut definitions: IndexMap<Symbol, Vec<Rc<Rule>>, FxBuildHasher> = IndexMap::default();
        for rule in &self.rules {
            definitions
                .entry(rule.operation())
                .or_insert_with(|| self.program.rules_of(rule.operation()).to_vec())
                .push(rule.clone());
        }
        let mut rules: Vec<Rc<Rule>> = self
            .program
            .rules()
            .iter()
            .filter(|rule| !definitions.contains_key(&rule.operation()))
            .cloned()
            .collect();
        for (operation, own) in definitions {
            self.context = Context::new(&prelude.source, String::new(), operation.name().as_str());
            let mut helper = || {
                self.context.helpers += 1;
                self.helper("rule", operation.arity(), Mode::Flexible)
            };
            rules.extend(choice::without_or_nodes(own, &mut helper));
        }
        Ok((
            self.namespace,
            self.program.with_rules(rules),
            self.diagnostics,
        ))
    }
}
