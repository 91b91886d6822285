//! A loaded Curry program, and the goals that are read against it.

use std::cell::RefCell;
use std::rc::Rc;

use super::ast::{self, Reference};
use super::check::{GoalTypes, check_goal, goal_scheme};
use super::core::Body;
use super::declare::{declare_foreign, declare_generated};
use super::first_order::{FirstOrder, has_first_order_declarations};
use super::lower::{Output, Typing, lower_goal, lower_name, lower_roots};
use super::modules::{FindModule, Modules};
use super::notation::notation;
use super::resolve::resolve_goal;
use super::scheme::Scheme;
use super::scope::{Entity, Module, ModuleId, Provenance, Unresolved};
use super::syntax::parse_goal;
use super::type_text::scheme_text;
use super::world::{PRELUDE, USUAL_FIXITY, World};
use crate::print::Notation;

use crate::program::Program;

use crate::source::{Diagnostic, Diagnostics, Fixities, Severity, Source, Span};
use crate::term::{Name, Symbol, Term};

/// How far a program's types count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Standing {
    WellTyped,
    /// An ill-typed goal still runs, if it is first-order too.
    WellTypedFirstOrder,
    IllTypedFirstOrder,
    /// It builds on a program that was not read from Curry.
    Untyped,
}

impl Standing {
    fn typing(self) -> Typing {
        match self {
            Self::WellTyped | Self::WellTypedFirstOrder => Typing::Checked,
            Self::IllTypedFirstOrder | Self::Untyped => Typing::Ignored,
        }
    }
}

pub struct Curry {
    /// Goals add to both: more of the libraries is checked and lowered as it is needed.
    pub(super) world: RefCell<World>,
    pub(super) output: RefCell<Output>,
    pub(super) root: ModuleId,
    standing: Standing,
}

impl std::fmt::Debug for Curry {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.debug_tuple("Curry").field(&self.standing).finish()
    }
}

pub struct Loaded {
    pub curry: Curry,
    pub program: Program,
    pub warnings: Diagnostics,
}

pub struct LoweredGoal {
    pub term: Term,
    pub program: Program,
    /// `None` if it runs in spite of its types.
    pub types: Option<GoalTypes>,
    pub warnings: Diagnostics,
}

/// The world's diagnostics, which it forgets. Type errors are warnings if `is_excused`.
fn verdict(world: &mut World, is_excused: bool) -> Result<Diagnostics, Diagnostics> {
    let mut all = std::mem::take(&mut world.diagnostics);
    let type_errors = std::mem::take(&mut world.type_errors);
    if all.has_errors() {
        return Err(all);
    }
    if !is_excused {
        all.append(&type_errors);
    }
    for error in type_errors.errors().filter(|_| is_excused) {
        all.push(Diagnostic {
            severity: Severity::Warning,
            ..error.clone()
        });
    }
    if all.has_errors() { Err(all) } else { Ok(all) }
}

fn is_first_order(world: &World, root: ModuleId, parts: &[Rc<ast::Module>]) -> bool {
    let own = world
        .definitions
        .iter()
        .filter(|own| own.module == root)
        .filter_map(|own| own.checked.as_ref());
    let mut test = FirstOrder::new(world);
    parts.iter().all(|part| has_first_order_declarations(part))
        && own.into_iter().all(|own| {
            own.rules.default_rule.is_none()
                && own.rules.all().all(|written| test.clause(&written.rule))
        })
}

impl Curry {
    /// The parts make one module, which adds to `base`.
    pub fn load<'a>(
        parts: &[Rc<ast::Module>],
        base: Option<&Program>,
        find: &'a mut FindModule<'a>,
    ) -> Result<Loaded, Diagnostics> {
        let mut modules = Modules::new(find);
        let name = parts
            .first()
            .and_then(|first| first.name)
            .map_or("Main".into(), |word| word.name);
        let mut module = Module::new(name, Provenance::Root);
        module.beneath = base.map(|program| declare_foreign(&mut modules.world, program));
        let root = modules.add(module, parts, base.map_or(0, |own| own.rules().len()));
        let mut world = modules.world;
        let standing = match (
            world.type_errors.has_errors(),
            is_first_order(&world, root, parts),
        ) {
            _ if base.is_some() => Standing::Untyped,
            (true, true) => Standing::IllTypedFirstOrder,
            (false, true) => Standing::WellTypedFirstOrder,
            (_, false) => Standing::WellTyped,
        };
        if standing == Standing::Untyped {
            world.type_errors = Diagnostics::default();
        }
        let warnings = verdict(&mut world, standing == Standing::IllTypedFirstOrder)?;
        let mut output = lower_roots(
            &mut world,
            root,
            base.unwrap_or(&Program::default()),
            standing.typing(),
        );
        verdict(&mut world, false)?;
        Ok(Loaded {
            program: output.program(None),
            curry: Self {
                world: RefCell::new(world),
                output: RefCell::new(output),
                root,
                standing,
            },
            warnings,
        })
    }

    fn resolved(&self, world: &mut World, source: &Rc<Source>) -> Result<Body, Diagnostics> {
        // An earlier goal may have been interrupted.
        _ = verdict(world, true);
        self.admit_generated(world, &source.text);
        Ok(resolve_goal(world, self.root, source, &parse_goal(source)?))
    }

    /// Scripts of the first release could call such operations as `f_let` and `f_rule1`.
    fn admit_generated(&self, world: &mut World, goal: &str) {
        let words = goal.split(|own: char| !own.is_alphanumeric() && !"_'".contains(own));
        for word in words.filter(|word| word.trim_start_matches('_').contains('_')) {
            let name = Reference {
                qualifier: None,
                name: word.into(),
                span: Span::default(),
            };
            if world.entity(self.root, name) == Err(Unresolved::Undefined)
                && let Some(&operation) = self
                    .output
                    .borrow()
                    .operations
                    .keys()
                    .find(|own| own.name() == name.name)
            {
                declare_generated(world, self.root, operation);
            }
        }
    }

    pub fn goal(&self, source: &Rc<Source>) -> Result<LoweredGoal, Diagnostics> {
        let world = &mut *self.world.borrow_mut();
        let body = self.resolved(world, source)?;
        let types = check_goal(world, source, &body);
        let is_well_typed = !world.type_errors.has_errors();
        let is_excused =
            self.standing == Standing::WellTypedFirstOrder && FirstOrder::new(world).body(&body);
        if self.standing.typing() == Typing::Ignored {
            world.type_errors = Diagnostics::default();
        }
        let warnings = verdict(world, is_excused)?;
        let types = Some(types).filter(|_| is_well_typed);
        let output = &mut *self.output.borrow_mut();
        let term = lower_goal(
            world,
            output,
            source,
            &body,
            types.as_ref().map(|own| &own.value),
            self.standing.typing(),
        );
        verdict(world, false)?;
        Ok(LoweredGoal {
            program: output.program(Some(&term)),
            term,
            types,
            warnings,
        })
    }

    pub fn is_well_typed(&self) -> bool {
        self.standing.typing() == Typing::Checked
    }

    /// The most general type of an expression.
    pub(super) fn scheme_of(&self, source: &Rc<Source>) -> Result<Scheme, Diagnostics> {
        let world = &mut *self.world.borrow_mut();
        let body = self.resolved(world, source)?;
        let scheme = goal_scheme(world, source, &body);
        verdict(world, false)?;
        Ok(scheme)
    }

    pub fn type_text(&self, source: &Rc<Source>) -> Result<String, Diagnostics> {
        let scheme = self.scheme_of(source)?;
        Ok(scheme_text(&self.world.borrow(), &scheme))
    }

    /// The program for a goal that was put together from the symbols of others.
    pub fn program_for(&self, goal: &Term) -> Program {
        self.output.borrow_mut().program(Some(goal))
    }

    /// The symbol of a library's function that is not overloaded.
    pub(super) fn symbol_of(&self, entity: Entity) -> Symbol {
        let world = &mut *self.world.borrow_mut();
        lower_name(
            world,
            &mut self.output.borrow_mut(),
            entity,
            Typing::Checked,
        )
    }

    /// How terms are shown among the program's names.
    pub fn notation(&self) -> Notation {
        let world = &*self.world.borrow();
        let mut fixities = Fixities::open(USUAL_FIXITY);
        // The root module is the last of the user's, so its own declarations win.
        for module in world.modules.iter().take(self.root.0 + 1) {
            if module.provenance != Provenance::Standard {
                module
                    .own
                    .values
                    .keys()
                    .for_each(|&name| fixities.forget(name));
            }
            module
                .fixities
                .iter()
                .for_each(|(&name, &fixity)| fixities.declare(name, fixity));
        }
        let is_defined_anew = |&name: &Name| {
            let name = Reference {
                qualifier: None,
                name,
                span: Span::default(),
            };
            match world.entity(self.root, name) {
                Ok(Entity::Value(own)) => {
                    world[world[own].module].provenance != Provenance::Standard
                }
                Ok(Entity::Constructor(_)) => false,
                // The import of the Prelude hides it.
                Err(_) => world[PRELUDE].exports.values.contains_key(&name.name),
            }
        };
        Notation {
            guises: self.output.borrow().guises.clone(),
            ..notation(fixities, is_defined_anew)
        }
    }

    /// The symbol that a name stands for: of an overloaded function, the variant at `Int` or the like.
    pub fn symbol_named(&self, text: &str) -> Option<Symbol> {
        let world = &mut *self.world.borrow_mut();
        let text = text.trim_matches(['(', ')', '`']);
        let (qualifier, name) = match text.strip_prefix("Prelude.") {
            Some(bare) => (Some("Prelude".into()), bare.into()),
            None => (None, text.into()),
        };
        let entity = world
            .entity(
                self.root,
                Reference {
                    qualifier,
                    name,
                    span: Span::default(),
                },
            )
            .ok()?;
        Some(lower_name(
            world,
            &mut self.output.borrow_mut(),
            entity,
            self.standing.typing(),
        ))
    }
}
