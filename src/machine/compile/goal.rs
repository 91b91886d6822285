//! The goal as a graph to be built when the heap is there.

use rustc_hash::FxHashMap;

use super::compiler::Compiler;
use crate::limits::deeper;
use crate::machine::cell::{Header, Ref};
use crate::program::answer_variables;
use crate::term::{Head, Term, TermId, Var};

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Constant(Ref),
    /// An earlier node of the plan.
    Planned(usize),
}

#[derive(Debug)]
pub struct GoalPlan {
    /// Each comes after those that it points to.
    pub nodes: Vec<(Header, Vec<Operand>)>,
    pub goal: Operand,
    /// The tuple of the variables that an answer reports.
    pub variables: Operand,
}

struct Planner<'c, 'a> {
    compiler: &'c mut Compiler<'a>,
    nodes: Vec<(Header, Vec<Operand>)>,
    variables: FxHashMap<Var, Operand>,
    shared: FxHashMap<TermId, Operand>,
}

impl Planner<'_, '_> {
    fn add(&mut self, header: Header, args: Vec<Operand>) -> Operand {
        self.nodes.push((header, args));
        Operand::Planned(self.nodes.len() - 1)
    }

    fn node(&mut self, term: &Term) -> Operand {
        let symbol = match term.head() {
            Head::Var(var) => return self.variables[&var],
            Head::Symbol(symbol) => symbol,
        };
        if term.is_ground_data() {
            return Operand::Constant(self.compiler.data(term));
        }
        if let Some(&known) = self.shared.get(&term.id()) {
            return known;
        }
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
        self.shared.insert(term.id(), node);
        node
    }
}

/// The goal's variables get the first names, so that they are the ones to stay when two are unified.
pub fn plan(compiler: &mut Compiler, goal: &Term) -> GoalPlan {
    let mut planner = Planner {
        compiler,
        nodes: Vec::new(),
        variables: FxHashMap::default(),
        shared: FxHashMap::default(),
    };
    let mut vars: Vec<Var> = goal.vars().into_iter().collect();
    vars.sort_by_key(|var| var.is_anonymous());
    for var in vars {
        let header = planner.compiler.named_variable(var);
        let node = planner.add(header, Vec::new());
        planner.variables.insert(var, node);
    }
    let reported = answer_variables(goal);
    let goal = planner.node(goal);
    let variables = planner.node(&reported);
    GoalPlan {
        nodes: planner.nodes,
        goal,
        variables,
    }
}
