//! Witness files: an instance, with a `finding` that says what it shows, and the check of that finding.

use serde_json::{Map, Value, json};

use crate::catalogue::{self, Catalogued, NamedAlgorithm};
use crate::exec::Program;
use crate::format::{Fields, Format, Names, read_instance, write_instance};
use crate::{
    BUDGET, Basis, Bound, Contender, Error, Finding, Instance, Ratio, Result, Verdict, assess, check,
};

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

    /// The same, with the ratio that it forces and the claim that it refutes, if it does.
    pub fn witness<P: Format>(
        &self,
        instance: &Instance<P>,
        ratio: &Ratio,
        judged: Option<(&Bound, Verdict)>,
    ) -> Map<String, Value> {
        let mut finding = json!({"algorithm": self.name, "ratio": ratio.to_string()});
        if let Some((claim, Verdict::Refuted)) = judged {
            finding["refutes"] = claim.to_string().into();
        }
        let mut fields = self.input(instance);
        fields.insert("finding".into(), finding);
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
    finding.allow_only(&["algorithm", "ratio", "refutes"])?;
    let text = |name| finding.text(name)?.ok_or_else(|| Error::input(format!("`finding` has no `{name}`")));
    let name = text("algorithm")?;
    let contender = catalogue::entrant::<P>(&name, program, false)?.contender(fields)?;
    let claim = finding.text("refutes")?.map(|claim| Bound::parse(&claim, &instance.problem.variables()));
    forces(&instance, (&name, &contender), &text("ratio")?.parse()?, claim.transpose()?)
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

fn forces<P: Format>(
    instance: &Instance<P>,
    (name, contender): (&str, &Contender<P>),
    stated: &Ratio,
    claim: Option<Bound>,
) -> Result<Recheck> {
    let costs = assess(instance, contender, claim.as_ref(), 2 * BUDGET)?;
    let how = match costs.basis {
        Basis::Sampled { .. } if claim.is_none() && *stated > costs.ratio() => {
            return Err(Error::Limit(format!(
                "the algorithm is randomized, and this sample gives only {}",
                costs.ratio()
            )));
        }
        Basis::Sampled { runs, .. } => format!(" on average over {runs} runs"),
        Basis::Observed { turns, .. } => format!(" as observed for {turns} turns"),
        _ => String::new(),
    };
    let (least, most) = (costs.ratio(), Ratio::of(&costs.alg, &costs.opt_lower));
    if *stated > most {
        return Ok(Recheck::Invalid(format!(
            "the input gives {name} a ratio of {most} at most, not {stated}"
        )));
    }
    if *stated > least {
        return Err(Error::Limit("the bounds on the optimum are too far apart to confirm the ratio".into()));
    }
    let shown = format!("{}/{name} reaches the ratio {least}{how}", P::NAME);
    let Some(claim) = claim else { return Ok(Recheck::Valid(shown)) };
    Ok(match claim.read_as(contender.is_judged_strictly(&instance.problem)).judge(&costs)? {
        Finding::Violated(_) => Recheck::Valid(format!("{shown}, which refutes {claim}")),
        _ => Recheck::Invalid(format!("{shown}, which does not refute {claim}")),
    })
}
