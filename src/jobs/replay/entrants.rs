//! Who runs in a replay: each algorithm at each size.

use serde_json::Value;

use super::job::ReplayJob;
use crate::erased::{Algorithm, EXEC, Input, Player};
use crate::format::{Fields, Names, read_list};
use crate::jobs::given::{Given, cut};
use crate::jobs::monitor::Monitor;
use crate::jobs::source::split_target;
use crate::{Bound, Error, Result};

const MAX_SIZES: usize = 1000;

/// One algorithm at one setting of the parameters.
pub struct Entrant {
    pub player: Player,
    /// The requests, at this entrant's parameters.
    pub input: Input,
    pub claim: Option<Bound>,
}

/// For each size, the entrant of each algorithm. They are all checked before the input is read, which is done once.
pub fn by_size(
    given: &mut Given,
    job: &ReplayJob,
    monitor: &dyn Monitor,
) -> Result<(Vec<Vec<Entrant>>, Names)> {
    let algorithms = algorithms(given, job)?;
    let parameters =
        Vec::from_iter(algorithms.iter().flat_map(|algorithm| algorithm.listed.parameters).copied());
    given.allow(&parameters, true)?;
    let mut plans = Vec::new();
    for size in sizes(given)? {
        given.fields.0.extend(size);
        plans.push(algorithms.iter().map(|algorithm| plan(given, algorithm)).collect::<Result<Vec<_>>>()?);
    }
    // A parameter that only an algorithm's defaults give is needed to read the input.
    given.fields.clone_from(&plans[plans.len() - 1][0].1);
    let (input, names) = monitor.waiting("reading", || given.input())?;
    let input = cut(input, job.turns)?;
    let mut by_size = Vec::new();
    for plans in plans {
        let entrants = plans.into_iter().map(|(player, fields)| enter(player, input.resized(&fields)?, job));
        by_size.push(entrants.collect::<Result<_>>()?);
    }
    Ok((by_size, names))
}

fn algorithms(given: &Given, job: &ReplayJob) -> Result<Vec<Algorithm>> {
    let (program, prefix) = (job.program.as_ref(), format!("{}/", given.entry.name()));
    let typed = split_target(&job.target).1.split(',').map(|name| name.strip_prefix(&prefix).unwrap_or(name));
    let names =
        typed.filter(|name| program.is_none() || !["", EXEC].contains(name)).chain(program.map(|_| EXEC));
    names.map(|name| given.entry.entrant(name, program, false)).collect()
}

/// The field for each value of the size, if there are several.
fn sizes(given: &Given) -> Result<Vec<Option<(String, Value)>>> {
    let is_list = |value: &&Value| value.is_array() || value.as_str().is_some_and(|text| text.contains(','));
    let list = given.entry.size.and_then(|name| given.fields.0.get(name)).filter(is_list);
    let Some((name, list)) = given.entry.size.zip(list) else { return Ok(vec![None]) };
    let sizes = read_list(list, |size| Ok(Some((name.to_string(), size.clone()))))?;
    match (1..=MAX_SIZES).contains(&sizes.len()) {
        true => Ok(sizes),
        false => Err(Error::input(format!("`{name}` takes from 1 to {MAX_SIZES} values"))),
    }
}

/// The algorithm at the present size, and the fields with its defaults.
fn plan(given: &Given, algorithm: &Algorithm) -> Result<(Player, Fields)> {
    let mut fields = given.fields.clone();
    (algorithm.defaults)(&mut fields);
    let player =
        (algorithm.player)(&fields).and_then(|player| (given.entry.read_setting)(&fields).map(|_| player));
    Ok((player.map_err(|error| given.in_fields(error))?, fields))
}

fn enter(player: Player, input: Input, job: &ReplayJob) -> Result<Entrant> {
    let claim = job.claim.as_deref().map(|text| Bound::parse(text, &input.variables()));
    let claim = claim.transpose().map_err(|error| error.at("--claim"))?;
    let claim = claim.map(|claim| claim.read_as(player.is_judged_strictly(&input)));
    Ok(Entrant { player, input, claim })
}
