//! Replays an adversary, with no use of symmetry.
//!
//! A strategy forces the ratio c if, wherever it gets to, it has a step with
//! `alg - c * opt + credit before - credit after >= 0`, and the algorithm's cost grows without bound.
//! Then `ALG >= c * OPT` up to a constant, so that no smaller ratio holds with any constant.
//! For an infinite ratio the inequality leaves out `alg` and takes c = 1, which keeps `OPT` bounded.

use advsearch_model::{
    Action, Arena, Chain, Error, Instance, Num, Position, Problem, Question, Ratio, abilities,
    algorithm_rate, expected_cost, measure,
};
use rustc_hash::FxHashSet;

use super::table::Table;
use super::{Checked, Rejection, Row, require};

const BUDGET: u64 = 2_000_000_000;
/// The most positions, with no renaming, that a strategy is followed through.
const MAX_REPLAYED: usize = 5_000_000;

pub(super) fn check_input<P: Problem>(
    problem: &P,
    question: &Question<P>,
    input: &Instance<P>,
    ratio: &Ratio,
) -> Checked {
    require(input.is_endless() || problem.is_strict(), || {
        "a finite input shows nothing about the long run".into()
    })?;
    let input = Instance { problem: input.adopt(problem.clone()), ..input.clone() };
    let cost = |input: &Instance<P>, contender| match input.is_endless() {
        true => algorithm_rate(input, contender, BUDGET),
        false => expected_cost(&input.problem, contender, &input.requests, BUDGET),
    };
    let (alg, opt) = match question {
        Question::Ratio(contender, _) => {
            measure(&input, contender, BUDGET).map(|costs| (costs.alg, costs.opt_upper))?
        }
        Question::Relative(first, second) => (
            cost(&input, first)?,
            cost(&Instance { problem: abilities::offline_view(&input.problem), ..input.clone() }, second)?,
        ),
        _ => return Err(Rejection::Invalid("one input cannot defeat every algorithm".into())),
    };
    let forces = alg.is_positive() && Ratio::of(&alg, &opt) >= *ratio;
    require(forces, || format!("the witness costs {alg} against {opt}, which does not force {ratio}"))
}

pub(super) fn check_chain<P: Problem>(chain: &Chain, problem: &P) -> Checked {
    let requests =
        Arena::new(problem, &Question::Best, false).map(|arena| arena.menu(arena.start()).len())?;
    let is_sound = |links: &Vec<advsearch_model::Link>| {
        links.iter().map(|link| &link.0).sum::<Num>() == Num::ONE
            && links.iter().all(|(chance, request, next)| {
                chance.is_positive()
                    && *next < chain.len()
                    && request.map_or(problem.is_strict(), |r| r < requests)
            })
    };
    require(!chain.is_empty() && chain.iter().all(is_sound), || {
        "the random input is not a Markov chain".into()
    })
}

/// Follows the strategy from its first credit on. The table only proposes numbers: each inequality is checked
/// on the positions themselves, so a false symmetry cannot help.
pub(super) fn check_strategy<P: Problem>(arena: &Arena<P>, rows: &[Row], ratio: &Ratio) -> Checked {
    require(arena.is_adaptive(), || "an oblivious adversary cannot react".into())?;
    require(*ratio > Num::ZERO.into(), || "the ratio is not positive".into())?;
    let (table, positions) = Table::new(arena, rows)?;
    // Against dice the adversary may wait for luck, and give up otherwise. Against choices it must win from the start.
    let entry =
        rows.iter().position(|row| row.value.is_some()).filter(|&entry| entry == 0 || !arena.is_game());
    let entry =
        entry.ok_or_else(|| Rejection::Invalid("the strategy has no credit where it begins".into()))?;
    let replay = Replay { arena, table, ratio };
    let mut seen = FxHashSet::from_iter([arena.identity(&positions[entry])?]);
    let mut waiting = vec![positions[entry].clone()];
    while let Some(position) = waiting.pop() {
        for branch in replay.plays(&position)?.into_iter().flat_map(|action| action.branches) {
            if seen.insert(arena.identity(&branch.position)?) {
                waiting.push(branch.position);
            }
        }
        if seen.len() > MAX_REPLAYED {
            return Err(
                Error::Limit(format!("the strategy reaches more than {MAX_REPLAYED} positions")).into()
            );
        }
    }
    Ok(())
}

struct Replay<'a, P: Problem> {
    arena: &'a Arena<P>,
    table: Table,
    ratio: &'a Ratio,
}

/// What a branch does for the adversary.
struct Gain {
    /// The left side of the inequality.
    slack: Num,
    /// Whether the algorithm pays, or the rank falls.
    advances: bool,
    descends: bool,
}

impl<P: Problem> Replay<'_, P> {
    /// What the adversary does at a position: its first action that works, or all those of a random input.
    fn plays(&self, at: &Position<P>) -> Checked<Vec<Action<P>>> {
        let stuck = || {
            Rejection::Invalid(format!(
                "the adversary reaches a position where it cannot force {}",
                self.ratio
            ))
        };
        let here = self.table.get(self.arena, at)?.ok_or_else(stuck)?;
        let actions = self.arena.actions(at)?;
        if let Question::BestOn(_) = self.arena.question() {
            // Here it is the optimum's cost that is shown to grow, whatever the algorithm chooses.
            let (mut slack, mut advances) = (Num::ZERO, false);
            for action in &actions {
                let gains = self.gains(here, action)?.ok_or_else(stuck)?;
                advances |= action.opt.is_positive() || gains.iter().all(|gain| gain.descends);
                slack += &action.chance * gains.into_iter().map(|gain| gain.slack).min().unwrap_or_default();
            }
            let holds = advances && !slack.is_negative() && *self.ratio != Ratio::Infinite;
            return if holds { Ok(actions) } else { Err(stuck()) };
        }
        let holds = |slack: &Num, advances: bool| slack.is_positive() || slack.is_zero() && advances;
        for action in actions {
            let Some(gains) = self.gains(here, &action)? else { continue };
            let works = if self.arena.is_game() {
                gains.iter().all(|gain| holds(&gain.slack, gain.advances))
            } else {
                let expected = action
                    .branches
                    .iter()
                    .zip(&gains)
                    .map(|(branch, gain)| &branch.probability * &gain.slack);
                holds(&expected.sum(), gains.iter().any(|gain| gain.advances))
            };
            if works {
                return Ok(vec![action]);
            }
        }
        Err(stuck())
    }

    /// The gain on each branch, unless one of them leaves the table.
    fn gains(&self, (credit, rank): &(Num, u32), action: &Action<P>) -> Checked<Option<Vec<Gain>>> {
        let mut gains = Vec::new();
        for branch in &action.branches {
            let Some((left, next_rank)) = self.table.get(self.arena, &branch.position)? else {
                return Ok(None);
            };
            let lead = match self.ratio {
                Ratio::Finite(ratio) => &branch.alg - ratio * &action.opt,
                Ratio::Infinite => -&action.opt,
            };
            let descends = next_rank < rank;
            gains.push(Gain {
                slack: lead + credit - left,
                advances: descends || branch.alg.is_positive(),
                descends,
            });
        }
        Ok(Some(gains))
    }
}
