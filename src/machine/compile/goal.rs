//! The goal as a graph to be built when the heap is there.

use rustc_hash::FxHashMap;

use super::Compiler;
use crate::limits::deeper;
use crate::machine::cell::{Header, Ref, Tag};
use crate::term::{Head, Term, TermId, Var};

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Constant(Ref),
    /// An earlier node of the plan.
    Planned(usize),
}

/// Nodes, each after those that it points to.
#[derive(Debug, Default)]
pub struct GoalPlan {
    pub nodes: Vec<(Header, Vec<Operand>)>,
    /// The goal, and the tuple of the variables that an answer reports.
    pub roots: Vec<Operand>,
}

struct Planner<'c, 'a> {
    compiler: &'c mut Compiler<'a>,
    plan: GoalPlan,
    variables: FxHashMap<Var, Operand>,
    shared: FxHashMap<TermId, Operand>,
}

impl Planner<'_, '_> {
    fn add(&mut self, header: Header, args: Vec<Operand>) -> Operand {
        self.plan.nodes.push((header, args));
        Operand::Planned(self.plan.nodes.len() - 1)
    }

    fn node(&mut self, term: &Term) -> Operand {
        let symbol = match term.head() {
            Head::Var(var) => return self.variables[&var],
            _ if term.is_ground() && term.is_constructor_term() => {
                return Operand::Constant(self.compiler.data(term));
            }
            _ if let Some(&known) = self.shared.get(&term.id()) => return known,
            Head::Symbol(symbol) => symbol,
        };
        let args = term
            .args()
            .iter()
            .map(|arg| deeper(|| self.node(arg)))
            .collect();
        let header = if symbol.is_constructor() {
            self.compiler.constructor(symbol)
        } else {
            self.compiler.thunk(symbol)
        };
        let node = self.add(header, args);
        *self.shared.entry(term.id()).or_insert(node)
    }
}

impl Compiler<'_> {
    /// The goal's variables get the first names, so that they are the ones to stay when two are unified.
    pub(super) fn plan(&mut self, goal: &Term) -> GoalPlan {
        let mut planner = Planner {
            compiler: self,
            plan: GoalPlan::default(),
            variables: FxHashMap::default(),
            shared: FxHashMap::default(),
        };
        let mut vars: Vec<Var> = goal.vars().into_iter().collect();
        vars.sort_by_key(|var| var.is_anonymous());
        for var in vars {
            let header = Header::new(Tag::Variable, planner.compiler.code.names.len() as u32);
            planner.compiler.code.names.push(var);
            let node = planner.add(header, Vec::new());
            planner.variables.insert(var, node);
        }
        let roots = [goal.clone(), crate::program::answer_variables(goal)];
        planner.plan.roots = roots.iter().map(|root| planner.node(root)).collect();
        planner.plan
    }
}
