//! A long cycle as one lap and a renaming, which is how a person can follow it.

use advsearch_model::Renaming;
use advsearch_model::erased::AnyProblem;
use rustc_hash::FxHashMap;

use crate::{Instance, abilities};

/// Shorter cycles are easier to read in full.
const SHORT: usize = 32;

/// The same requests with the shortest cycle, if a renaming makes a long one shorter.
pub fn folded(input: &Instance<AnyProblem>) -> Option<Instance<AnyProblem>> {
    let names = input.cycle.iter().map(|request| abilities::name(&input.problem, request));
    let names = names.collect::<Option<Vec<u32>>>().filter(|names| names.len() > SHORT)?;
    let mut laps = (1..names.len()).filter(|&lap| names.len().is_multiple_of(lap));
    let (lap, renaming) = laps.find_map(|lap| Some((lap, renaming(&names, lap)?)))?;
    let problem = abilities::with_renaming(&input.problem, Some(renaming))?;
    Some(Instance::endless(&problem, input.requests.clone(), input.cycle[..lap].to_vec()))
}

/// The renaming that turns each name of the cycle into the one a `lap` later, if there is one.
fn renaming(names: &[u32], lap: usize) -> Option<Renaming> {
    let mut becomes = FxHashMap::default();
    for (&name, &later) in names.iter().zip(names.iter().cycle().skip(lap)) {
        if *becomes.entry(name).or_insert(later) != later {
            return None;
        }
    }
    Renaming::new(becomes.into_iter().collect()).ok()?
}
