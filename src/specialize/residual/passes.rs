//! The passes that tidy a residual program, in their order.

use indexmap::IndexMap;

use super::argument_filtering::filter_arguments;
use super::compression::compress;
use super::failure::drop_failing_branches;
use super::minimization::minimize;
use super::normal_form::unfold_under_constructors;
use super::program::Residual;
use super::subset_construction::merge_alternatives;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Pass {
    Failure,
    Compression,
    ArgumentFiltering,
    /// Right only for a call that is solved as a goal, on data.
    NormalForm,
    SubsetConstruction,
    Minimization,
}

/// Compression comes again after each pass that leaves functions with nothing to do.
const ORDER: [Pass; 11] = {
    use Pass::*;
    [
        Failure,
        ArgumentFiltering,
        Compression,
        NormalForm,
        SubsetConstruction,
        Failure,
        ArgumentFiltering,
        Compression,
        Minimization,
        ArgumentFiltering,
        Compression,
    ]
};

/// Returns the passes that changed something, each with how much.
pub fn tidy_up(
    residual: &mut Residual,
    is_allowed: impl Fn(Pass) -> bool,
) -> IndexMap<Pass, usize> {
    let mut changes = IndexMap::new();
    for pass in ORDER.into_iter().filter(|&pass| is_allowed(pass)) {
        *changes.entry(pass).or_default() += match pass {
            Pass::Failure => drop_failing_branches(residual),
            Pass::Compression => compress(residual),
            Pass::ArgumentFiltering => filter_arguments(residual),
            Pass::NormalForm => unfold_under_constructors(residual),
            Pass::SubsetConstruction => merge_alternatives(residual),
            Pass::Minimization => minimize(residual),
        };
    }
    changes.retain(|_, count| *count > 0);
    changes
}
