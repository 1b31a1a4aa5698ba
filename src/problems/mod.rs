//! The built-in problems. Each folder holds one problem's rules, algorithms, optimum, constructions and claims.

pub mod makespan;
pub mod paging;
pub mod ski_rental;

use crate::{BUDGET, Contender, Costs, Finding, Instance, Problem, Result, measure};

/// Measures one input and judges its costs: the body of most claims about a particular input.
fn judge_costs<P: Problem>(
    instance: Instance<P>,
    contender: &Contender<P>,
    holds: impl FnOnce(&Costs) -> bool,
) -> Result<(Instance<P>, Finding)> {
    let costs = measure(&instance, contender, BUDGET)?;
    if costs.opt_lower != costs.opt_upper {
        return Err(crate::Error::Limit("the optimum is known only between bounds".into()));
    }
    let describe = || format!("the algorithm pays {} and the optimum {}", costs.alg, costs.opt_upper);
    Ok((instance, Finding::require(holds(&costs), describe)))
}
