//! What hunts an algorithm and judges it, through the lens that its problem asks for.

use std::sync::Arc;

use advsearch_model::erased;

use super::examiner::{AnyExaminer, Examining};
use super::hunt::{self, Failed, Found, Journal};
use super::input::Input;
use super::lens::{Lens, Own, Shared};
use crate::entry::Catalogued;
use crate::judge::{Examiner, Measured};
use crate::{Bound, Contender, Costs, Domain, Instance, Result, Search, Watch, measure};

pub trait Engines: Send + Sync {
    fn measure(&self, input: &Input, budget: u64) -> Result<Costs>;
    /// What `costs` are worth as those of this algorithm on `input`.
    fn measured(&self, input: &Input, costs: Costs) -> Measured;
    fn examiner<'a>(&'a self, claim: Option<&'a Bound>, budget: u64) -> Box<dyn AnyExaminer + 'a>;
    /// A small input for which `keeps` is still true.
    fn shrink(&self, input: &Input, keeps: &mut dyn FnMut(Input) -> Option<bool>) -> Input;
    fn hunt(
        &self,
        start: &Input,
        claim: Option<&Bound>,
        search: &Search,
        watch: &Watch,
        journal: Journal,
    ) -> Result<Found, Failed>;
}

pub fn engines<P: Catalogued>(contender: &Contender<P>) -> Box<dyn Engines> {
    // Only the branch that a constant picks is compiled.
    if const { P::FOR_COMMANDS.shares_engines } {
        Box::new(Through::<Shared>(erased::contender(contender)))
    } else {
        Box::new(Through::<Own<P>>(contender.clone()))
    }
}

struct Through<L: Lens>(Contender<L::Problem>);

impl<L: Lens> Engines for Through<L> {
    fn measure(&self, input: &Input, budget: u64) -> Result<Costs> {
        measure(&L::instance(input), &self.0, budget)
    }

    fn measured(&self, input: &Input, costs: Costs) -> Measured {
        Measured::new(&L::instance(input), &self.0, costs)
    }

    fn examiner<'a>(&'a self, claim: Option<&'a Bound>, budget: u64) -> Box<dyn AnyExaminer + 'a> {
        Box::new(Examining::<L>(Examiner::new(&self.0, claim, budget)))
    }

    fn shrink(&self, input: &Input, keeps: &mut dyn FnMut(Input) -> Option<bool>) -> Input {
        let keeps = &mut |candidate: &Instance<L::Problem>| keeps(L::input(input, candidate.clone()));
        L::input(input, L::SHRINK(Arc::unwrap_or_clone(L::instance(input)), &Domain::default(), keeps))
    }

    fn hunt(
        &self,
        start: &Input,
        claim: Option<&Bound>,
        search: &Search,
        watch: &Watch,
        journal: Journal,
    ) -> Result<Found, Failed> {
        hunt::hunt::<L>(start, &self.0, claim, search, watch, journal)
    }
}
