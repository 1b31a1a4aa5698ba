//! What a hunt attacks: an algorithm, the parameters and the claim. `hunt` and the claims of a config share it.

use std::time::{Duration, Instant};

use super::given::Given;
use super::program::{Programs, is_the_rivals};
use super::story::{Story, Telling};
use super::witness::WitnessFile;
use crate::erased::{Input, Player, Witness};
use crate::judge::counts_finite_inputs;
use crate::{Bound, Error, Result, Search, Verdict, Watch};

/// How long after the time of a search all else that belongs to it must end.
const OVERTIME: Duration = Duration::from_millis(1900);

/// When all that belongs to `search` must end, if it begins now.
pub(super) fn last_moment(search: &Search) -> Option<Instant> {
    Instant::now().checked_add(search.time?.checked_add(OVERTIME)?)
}

pub(super) struct Target {
    /// The algorithm, within the claim's hypothesis.
    pub player: Player,
    /// The parameters, and the first input to try.
    pub start: Input,
    /// The claim as it was written.
    pub claim: Option<Bound>,
    pub programs: Programs,
}

impl Target {
    /// With no `claim`, that of the catalogue is used if there is one, and no `rival`.
    pub fn new(
        given: &mut Given,
        (name, rival): (&str, Option<&str>),
        programs: Programs,
        construction: Option<&str>,
        claim: Option<&str>,
    ) -> Result<Target> {
        let construction = construction.map(|typed| typed.rsplit('/').next().unwrap_or(typed));
        let construction = construction.map(|name| given.entry.construction(name)).transpose()?;
        let algorithm = programs.entrant(given.entry, programs.algorithm_name(name)?, false)?;
        let rival = programs.rival_name(given.entry.name(), rival)?;
        let rival = rival.map(|name| programs.entrant(given.entry, name, false)).transpose()?;
        let extra = construction.as_ref().map_or(&[][..], |construction| construction.listed.parameters);
        let rivals = rival.as_ref().map_or(&[][..], |rival| rival.listed.parameters);
        given.allow(&[algorithm.listed.parameters, rivals, extra].concat(), construction.is_none())?;
        [&algorithm].into_iter().chain(&rival).for_each(|algorithm| (algorithm.defaults)(&mut given.fields));
        let mut player = (algorithm.player)(&given.fields).map_err(|error| given.in_fields(error))?;
        if let Some(rival) = &rival {
            player = player.against(&(rival.player)(&given.fields).map_err(|error| given.in_fields(error))?);
        }
        let (start, player) = match construction {
            Some(construction) if programs.own.is_some() => ((construction.build)(&given.fields)?, player),
            Some(construction) => ((construction.build)(&given.fields.or(&[("algorithm", name)]))?, player),
            None if given.has_requests() => (given.input()?.0, player),
            None if given.entry.guest.is_some() => (given.setting()?, player),
            None => player.open(&given.fields).map_err(|error| given.in_fields(error))?,
        };
        given.entry.check_listed(&start)?;
        let (claim, player) = match claim {
            Some(text) => {
                let (mut variables, varied) = (start.variables(), player.varied());
                variables.retain(|(name, _)| !varied.contains(&name.as_str()));
                (Some(Bound::parse(text, &variables).map_err(|error| error.at("--claim"))?), player)
            }
            None if rival.is_some() => (None, player),
            None => {
                player.known_claim(&start).map_or((None, player), |(claim, within)| (Some(claim), within))
            }
        };
        Ok(Target { player, start, claim, programs })
    }

    /// The claim as it is judged, which for a strict problem has no constant.
    pub fn judged_claim(&self) -> Option<Bound> {
        self.claim.as_ref().map(|claim| claim.read_as(self.is_strict()))
    }

    pub fn is_strict(&self) -> bool {
        self.player.is_judged_strictly(&self.start)
    }

    /// Whether the ratio of a finite input is one that the algorithm has.
    pub fn counts_finite_inputs(&self) -> bool {
        counts_finite_inputs(self.is_strict(), self.claim.as_ref())
    }

    /// The file for a worst input.
    pub fn witness(&self, worst: &Witness, verdict: Verdict) -> WitnessFile {
        WitnessFile::showing(&self.player, worst, self.claim.as_ref().filter(|_| verdict == Verdict::Refuted))
    }

    pub fn story(&self, Witness { input, costs }: &Witness) -> Result<Story> {
        let claim = self.judged_claim();
        Story::of(
            &self.player,
            input,
            Telling { claim: claim.as_ref(), costs: Some(costs), ..Telling::default() },
        )
    }

    /// `error`, with what the program wrote to standard error on `input`, as far as it gets by `deadline`.
    pub fn explain(&self, error: Error, input: &Input, watch: &Watch, deadline: Option<Instant>) -> Error {
        match self.programs.own.as_ref().filter(|_| !is_the_rivals(&error)) {
            Some(program) => watch.until(deadline, || input.explain(program, error)),
            None => self.programs.explained(error),
        }
    }
}
