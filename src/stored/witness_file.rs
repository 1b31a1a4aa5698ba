//! Witness files: an instance, with a `finding` that says what it shows, and the check of that finding.

use advsearch_model::Watching;
use serde_json::{Map, Value, json};

use crate::catalogue::{self, Catalogued, NamedAlgorithm};
use crate::exec::Program;
use crate::format::{Fields, Format, Names, read_instance, read_whole, write_instance};
use crate::judge::{Examiner, Measured};
use crate::{BUDGET, Basis, Bound, Contender, Error, Finding, Instance, Ratio, Result, Witness, check};

/// How many times as many runs check a sampled ratio as found it.
const CHECKING_RUNS: u64 = 4;

/// An algorithm of the catalogue, with the values of its own parameters.
#[derive(Clone)]
pub struct Subject {
    name: &'static str,
    pub parameters: Map<String, Value>,
}

impl Subject {
    pub fn new<P: Catalogued>(algorithm: &NamedAlgorithm<P>, fields: &Fields) -> Subject {
        let given = |(name, _): &(&str, &str)| Some((name.to_string(), fields.0.get(*name)?.clone()));
        Subject { name: algorithm.name, parameters: algorithm.parameters.iter().filter_map(given).collect() }
    }

    /// `instance` with all that it takes to replay this algorithm on it.
    pub fn input<P: Format>(&self, instance: &Instance<P>) -> Map<String, Value> {
        let mut fields = write_instance(instance, &Names::default());
        fields.extend(self.parameters.clone());
        fields
    }

    /// The same, with the ratio that it is known to force.
    pub fn forcing<P: Format>(&self, instance: &Instance<P>, ratio: &Ratio) -> Map<String, Value> {
        let mut fields = self.input(instance);
        fields.insert("finding".into(), json!({"algorithm": self.name, "ratio": ratio.to_string()}));
        fields
    }

    /// The same, stating no more than its costs show, and the claim that it has `refuted`, if there is one.
    pub fn witness<P: Format>(
        &self,
        Witness { instance, costs }: &Witness<P>,
        contender: &Contender<P>,
        refuted: Option<&Bound>,
    ) -> Map<String, Value> {
        let measured = Measured::new(instance, contender, costs.clone());
        let mut fields = self.forcing(instance, &measured.ratio_to_state());
        if let Some(claim) = refuted {
            fields["finding"]["refutes"] = claim.to_string().into();
        }
        if let Basis::Observed { turns, .. } = costs.basis {
            // Without being told, a check watches for as long as the claim needs, or else for the usual time.
            let is_usual = refuted.is_some() || turns == Watching::closely(false, BUDGET).turns(instance);
            if !is_usual || measured.ratio_shown().is_none() {
                fields["finding"]["observed_turns"] = turns.into();
            }
        }
        fields
    }
}

/// `instance` as a counterexample to the catalogue's claim `id`.
pub fn of_statement<P: Format>(instance: &Instance<P>, id: Option<&str>) -> Map<String, Value> {
    let mut fields = write_instance(instance, &Names::default());
    fields.extend(id.map(|id| ("finding".into(), json!({"statement": id}))));
    fields
}

/// Whether a file that could be read shows what it says.
pub enum Recheck {
    /// It does, and this is what.
    Valid(String),
    /// It does not, for this reason.
    Invalid(String),
}

/// Replays a witness, and compares what happens with its `finding`.
pub fn recheck<P: Catalogued>(fields: &Fields, program: Option<&Program>) -> Result<Recheck> {
    let (instance, _) = read_instance::<P>(fields)?;
    fields.allow_only(&catalogue::stored_fields::<P>())?;
    let finding = fields.optional("finding", |value| Fields::from_value(value.clone()))?;
    let finding = finding
        .ok_or_else(|| Error::input("this instance has no `finding`, so it states nothing to verify"))?;
    if let Some(id) = finding.text("statement")? {
        finding.allow_only(&["statement"])?;
        return breaks_statement(&instance, &id);
    }
    finding.allow_only(&["algorithm", "ratio", "refutes", "observed_turns"])?;
    let text = |name| finding.text(name)?.ok_or_else(|| Error::input(format!("`finding` has no `{name}`")));
    let name = text("algorithm")?;
    let contender = catalogue::entrant::<P>(&name, program, false)?.contender(fields)?;
    let claim = finding.text("refutes")?.map(|claim| Bound::parse(&claim, &instance.problem.variables()));
    let turns = finding.optional("observed_turns", |value| read_whole(value, 1..=usize::MAX))?;
    if turns.is_some() && !instance.is_endless() {
        return Err(Error::input("`observed_turns` needs a `cycle`"));
    }
    let stated = Stated { ratio: text("ratio")?.parse()?, refutes: claim.transpose()?, turns };
    forces(&instance, (&name, &contender), stated)
}

fn breaks_statement<P: Catalogued>(instance: &Instance<P>, id: &str) -> Result<Recheck> {
    let claims = P::claims();
    let claim = claims.iter().find(|claim| claim.id == id);
    let claim = claim.ok_or_else(|| Error::unknown("claim", id, claims.iter().map(|claim| claim.id)))?;
    Ok(match check::replay(&claim.test, instance)? {
        Finding::Violated(how) => Recheck::Valid(format!("refutes {id}: {how}")),
        _ => Recheck::Invalid(format!("the input does not break {id}")),
    })
}

/// What a witness says of an algorithm.
struct Stated {
    ratio: Ratio,
    refutes: Option<Bound>,
    /// After how many turns the ratio was seen, if that is all that is said of it.
    turns: Option<usize>,
}

fn forces<P: Format>(
    instance: &Instance<P>,
    (name, contender): (&str, &Contender<P>),
    stated: Stated,
) -> Result<Recheck> {
    let claim =
        stated.refutes.as_ref().map(|claim| claim.read_as(contender.is_judged_strictly(&instance.problem)));
    let examiner = Examiner::new(contender, claim.as_ref(), 2 * BUDGET);
    let measured = examiner.examine(instance)?;
    let (for_ratio, is_as_told) = match (&measured.costs.basis, stated.turns) {
        (Basis::Sampled { .. }, _) => (examiner.sample(instance, CHECKING_RUNS)?, false),
        (_, Some(turns)) => {
            // Being told to stop early must not hide a state that comes round within the usual look.
            let usual = examiner.observe(instance, Watching::closely(false, BUDGET).turns(instance))?;
            (if usual.costs.basis == Basis::Exact { usual } else { examiner.observe(instance, turns)? }, true)
        }
        (_, None) => (measured.clone(), false),
    };
    let costs = &for_ratio.costs;
    let how = match costs.basis {
        Basis::Sampled { runs, .. } => format!(" or more, by the mean of {runs} runs less its margin"),
        Basis::Observed { turns, .. } if for_ratio.ratio_shown().is_some() => {
            format!(" as observed for {turns} turns")
        }
        Basis::Observed { turns, .. } => {
            format!(" as observed for {turns} turns, too few to show that it lasts")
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
    let shown = format!("{}/{name} reaches the ratio {least}{how}", P::NAME);
    let Some((claim, written)) = claim.zip(stated.refutes) else { return Ok(Recheck::Valid(shown)) };
    Ok(match measured.finding(&claim)? {
        Finding::Violated(_) => Recheck::Valid(format!("{shown}, which refutes {written}")),
        _ => Recheck::Invalid(format!("{shown}, which does not refute {written}")),
    })
}
