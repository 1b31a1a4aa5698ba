//! Two algorithms with the same resources, ready to be compared. `diff` and the claims of a config share it.

use advsearch_adversaries::diff::Comparison;
use advsearch_proofs::sameness::Pair;

use crate::erased::{Failed, Input, Player};
use crate::jobs::given::Given;
use crate::jobs::program::{Programs, reports_state};
use crate::jobs::question::TRUSTED;
use crate::jobs::witness::WitnessFile;
use crate::judge::Ruling;
use crate::{Result, Search, Verdict, Watch};

pub struct Duel {
    pub players: [Player; 2],
    /// The same with programs' reports of their states taken on trust, if there are programs.
    trusted: Option<[Player; 2]>,
    /// The parameters, and the first input to try.
    pub start: Input,
}

/// What has come of a duel.
pub struct Decided {
    pub ruling: Ruling,
    /// The input on which the two differ, its file, and the step at which they do.
    pub witness: Option<(Input, WitnessFile, usize)>,
    pub evals: u64,
    pub states: Option<usize>,
}

impl Duel {
    pub fn new(given: &mut Given, (name, rival): (&str, &str), programs: &Programs) -> Result<Duel> {
        let (entry, names) = (given.entry, [programs.algorithm_name(name)?, rival]);
        let algorithms =
            [programs.entrant(entry, names[0], false)?, programs.entrant(entry, names[1], false)?];
        given.allow(&algorithms.each_ref().map(|algorithm| algorithm.listed.parameters).concat(), true)?;
        algorithms.iter().for_each(|algorithm| (algorithm.defaults)(&mut given.fields));
        let players = |trusted: bool| {
            let [player, rival] = names.map(|name| programs.player(entry, name, &given.fields, trusted));
            player.and_then(|player| Ok([player, rival?])).map_err(|error| given.in_fields(error))
        };
        let has_programs = names.iter().any(|name| programs.playing(name).is_some());
        let ([player, rival], trusted) = (players(false)?, has_programs.then(|| players(true)).transpose()?);
        let (start, player) = match given.has_requests() {
            true => (given.input()?.0, player),
            false => player.open(&given.fields).map_err(|error| given.in_fields(error))?,
        };
        entry.check_listed(&start)?;
        Ok(Duel { players: [player, rival], trusted, start })
    }

    pub fn pair(&self) -> Pair {
        Pair(self.players.each_ref().map(|player| player.erased()))
    }

    /// Compares the two on `start`, and then on inputs of its own.
    pub fn decide(
        &self,
        start: &Input,
        search: Search,
        max_states: Option<usize>,
        watch: &Watch,
    ) -> Result<Decided, Failed> {
        // The search meets a fault of a program again, and shrinks its input.
        let has_key = |player: &Player| watch.until(None, || reports_state(player, start)).unwrap_or(false);
        let trusted = self.trusted.as_ref().filter(|players| players.iter().all(has_key));
        let comparison = Comparison {
            pair: self.pair(),
            trusted: trusted.map(|players| Pair(players.each_ref().map(|player| player.erased()))),
            max_states: max_states.unwrap_or(Comparison::MAX_STATES),
            search,
        };
        let compared = comparison.run(&start.erased(), watch).map_err(|failure| Failed {
            error: failure.error,
            input: failure.input.map(|input| start.retyped(&input)),
        })?;
        let mut ruling = compared.ruling;
        if ruling.verdict == Verdict::Proved && trusted.is_some() {
            ruling.scope += TRUSTED;
        }
        let witness = compared.witness.map(|(input, difference)| {
            let input = start.retyped(&input);
            let file = WitnessFile::separating(&self.players, &input, difference.step);
            (input, file, difference.step)
        });
        Ok(Decided { ruling, witness, evals: compared.evals, states: compared.states })
    }
}
