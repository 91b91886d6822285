//! A local pattern with many variables. A selector for each would repeat the whole pattern, which is quadratic. So
//! one operation matches it and deals its parts into nested tuples, whose selectors are few and small.

use rustc_hash::FxHashMap;

use super::translator::Translator;
use crate::program::Mode;
use crate::term::{Symbol, Term};

/// The most parts in one of the tuples. A pattern with no more variables than this needs none.
pub const WIDEST: usize = 64;

pub struct Selectors<'a> {
    translator: &'a mut Translator,
    /// By the width of the tuple and the index of the part.
    known: FxHashMap<(usize, usize), Symbol>,
    /// For each part so far, the calls that select it.
    pub paths: Vec<Term>,
}

impl<'a> Selectors<'a> {
    pub fn new(translator: &'a mut Translator) -> Self {
        Self {
            translator,
            known: FxHashMap::default(),
            paths: Vec::new(),
        }
    }

    /// The parts as nested tuples. `path` is what will select the result.
    pub fn nest(&mut self, parts: &[Term], path: Term) -> Term {
        if let [part] = parts {
            self.paths.push(path);
            return part.clone();
        }
        // Full tuples at the bottom leave few different widths.
        let group_size = WIDEST.pow((parts.len() - 1).ilog(WIDEST));
        let groups = parts.chunks(group_size);
        let width = groups.len();
        let mut nested = Vec::new();
        for (index, group) in groups.enumerate() {
            let inner = Term::app(self.selector(width, index), [path.clone()]);
            nested.push(self.nest(group, inner));
        }
        Term::tuple(nested)
    }

    fn selector(&mut self, width: usize, index: usize) -> Symbol {
        let translator = &mut *self.translator;
        *self.known.entry((width, index)).or_insert_with(|| {
            let selector = translator.helper("part", 1, Mode::Flexible);
            let parts: Vec<Term> = (0..width)
                .map(|_| Term::var(translator.variable("y".into())))
                .collect();
            let selected = parts[index].clone();
            translator.add_helper_rule(Term::app(selector, [Term::tuple(parts)]), selected);
            selector
        })
    }
}
