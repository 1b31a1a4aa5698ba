//! Replays a witness, and holds what happens against what it states.

use advsearch_proofs::sameness::{Difference, Pair};

use crate::erased::{Entry, Input, Player};
use crate::format::{Fields, read_whole};
use crate::jobs::program::Programs;
use crate::{BUDGET, Basis, Bound, Error, Finding, Ratio, Result, counted};

/// How many times as many runs check a sampled ratio as found it.
const CHECKING_RUNS: u64 = 4;

/// Whether a file that could be read shows what it says.
pub enum Recheck {
    /// It does, and this is what.
    Valid(String),
    /// It does not, for this reason.
    Invalid(String),
}

/// Replays a witness, and compares what happens with its `finding`.
pub fn recheck(entry: &Entry, fields: &Fields, programs: &Programs) -> Result<Recheck> {
    let (input, _) = (entry.read_input)(fields)?;
    fields.allow_only(&(entry.stored_fields)())?;
    let finding = finding_of(fields)?;
    if let Some(id) = finding.text("statement")? {
        finding.allow_only(&["statement"])?;
        return breaks_statement(entry, &input, &id);
    }
    if let Some(step) = finding.optional("differs_at", |value| read_whole(value, 1..=usize::MAX))? {
        finding.allow_only(&["algorithm", "against", "differs_at"])?;
        let player = |field| programs.player(entry, &required(&finding, field)?, fields, false);
        return separates(&input, [player("algorithm")?, player("against")?], step);
    }
    finding.allow_only(&["algorithm", "against", "ratio", "refutes", "observed_turns"])?;
    let player = player_of(entry, fields, programs)?;
    let claim = finding.text("refutes")?.map(|claim| Bound::parse(&claim, &input.variables()));
    let turns = finding.optional("observed_turns", |value| read_whole(value, 1..=usize::MAX))?;
    if turns.is_some() && !input.is_endless() {
        return Err(Error::input("`observed_turns` needs a `cycle`"));
    }
    let stated = Stated { ratio: required(&finding, "ratio")?.parse()?, refutes: claim.transpose()?, turns };
    forces(&input, &player, stated)
}

fn finding_of(fields: &Fields) -> Result<Fields> {
    let finding = fields.optional("finding", |value| Fields::from_value(value.clone()))?;
    finding.ok_or_else(|| Error::input("this instance has no `finding`, so it states nothing to verify"))
}

fn required(finding: &Fields, name: &str) -> Result<String> {
    finding.text(name)?.ok_or_else(|| Error::input(format!("`finding` has no `{name}`")))
}

/// The algorithm whose ratio a witness states, with its rival if it has one.
pub fn player_of(entry: &Entry, fields: &Fields, programs: &Programs) -> Result<Player> {
    let finding = finding_of(fields)?;
    let player = programs.player(entry, &required(&finding, "algorithm")?, fields, false)?;
    Ok(match finding.text("against")? {
        Some(rival) => player.against(&programs.player(entry, &rival, fields, false)?),
        None => player,
    })
}

fn separates(input: &Input, players: [Player; 2], stated: usize) -> Result<Recheck> {
    if input.is_endless() {
        return Err(Error::input("`differs_at` is about an input with no `cycle`"));
    }
    let [name, rival] = players.each_ref().map(|player| player.name());
    let both = format!("{}/{name} and {rival}", input.problem_name());
    Ok(match Pair(players.map(|player| player.erased())).confirmed_difference(&input.erased())? {
        Some(Difference { step, costs: [own, rivals] }) if step == stated => {
            Recheck::Valid(format!("{both} pay {own} and {rivals} at step {step}"))
        }
        Some(Difference { step, .. }) => {
            Recheck::Invalid(format!("{both} first differ at step {step}, not {stated}"))
        }
        None => Recheck::Invalid(format!("{both} pay the same at every step")),
    })
}

fn breaks_statement(entry: &Entry, input: &Input, id: &str) -> Result<Recheck> {
    let claims = (entry.claims)();
    let claim = claims.iter().find(|claim| claim.id() == id);
    let claim = claim.ok_or_else(|| Error::unknown("claim", id, claims.iter().map(|claim| claim.id())))?;
    Ok(match claim.broken_by(input)? {
        Some((what, how)) => Recheck::Valid(format!("refutes {what}: {how}")),
        None => {
            Recheck::Invalid(format!("the input does not break {id}, or is not one that it is checked on"))
        }
    })
}

/// What a witness says of an algorithm.
struct Stated {
    ratio: Ratio,
    refutes: Option<Bound>,
    /// After how many turns the ratio was seen, if that is all that is said of it.
    turns: Option<usize>,
}

fn forces(input: &Input, player: &Player, stated: Stated) -> Result<Recheck> {
    let name = player.name();
    let claim = stated.refutes.as_ref().map(|claim| claim.read_as(player.is_judged_strictly(input)));
    let examiner = player.engines().examiner(claim.as_ref(), 2 * BUDGET);
    let measured = examiner.examine(input)?;
    let (for_ratio, is_as_told) = match (&measured.costs.basis, stated.turns) {
        (Basis::Sampled { .. }, _) => (examiner.sample(input, CHECKING_RUNS)?, false),
        (_, Some(turns)) => {
            // Being told to stop early must not hide a state that comes round within the usual look.
            let usual = examiner.observe(input, input.usual_turns())?;
            (if usual.costs.basis == Basis::Exact { usual } else { examiner.observe(input, turns)? }, true)
        }
        (_, None) => (measured.clone(), false),
    };
    let costs = &for_ratio.costs;
    let how = match costs.basis {
        Basis::Sampled { runs, .. } => format!(" or more, by the mean of {runs} runs less its margin"),
        Basis::Observed { turns, .. } if for_ratio.ratio_shown().is_some() => {
            format!(" as observed for {}", counted(turns as u64, "turn"))
        }
        Basis::Observed { turns, .. } => {
            format!(" as observed for {}, too few to show that it lasts", counted(turns as u64, "turn"))
        }
        _ => String::new(),
    };
    let Some(least) = for_ratio.ratio_shown().or(is_as_told.then(|| costs.ratio())) else {
        return Err(Error::Limit(format!("the input gives {name} the ratio {}{how}", costs.ratio())));
    };
    let most = Ratio::of(&costs.alg, &costs.opt_lower);
    if stated.ratio > least {
        return match costs.basis {
            Basis::Sampled { .. } => {
                let least = costs.basis.show(least);
                Err(Error::Limit(format!("the algorithm is randomized, and has only the ratio {least}{how}")))
            }
            _ if stated.ratio > most => Ok(Recheck::Invalid(format!(
                "the input gives {name} a ratio of {most} at most, not {}",
                stated.ratio
            ))),
            _ => Err(Error::Limit("the bounds on the optimum are too far apart to confirm the ratio".into())),
        };
    }
    let least = if matches!(costs.basis, Basis::Sampled { .. }) { stated.ratio } else { least };
    let least = costs.basis.show(least);
    let against = player.rival().map(|rival| format!(" against {}", rival.name())).unwrap_or_default();
    let shown = format!("{}/{name} reaches the ratio {least}{against}{how}", input.problem_name());
    let Some((claim, written)) = claim.as_ref().zip(stated.refutes) else { return Ok(Recheck::Valid(shown)) };
    Ok(match measured.finding(claim)? {
        Finding::Violated(_) => Recheck::Valid(format!("{shown}, which refutes {written}")),
        _ => Recheck::Invalid(format!("{shown}, which does not refute {written}")),
    })
}
