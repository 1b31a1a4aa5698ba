//! One verdict from the shards of a hunt. Each witness is replayed, and no shard's word is taken for it.

use serde_json::Value;

use crate::catalogue::Catalogue;
use crate::format::{Fields, plain_text};
use crate::jobs::program::Programs;
use crate::jobs::verify::{Recheck, recheck};
use crate::judge::{Evidence, Ruling, judge};
use crate::{Error, Ratio, Result, Verdict, counted};

/// A witness that has been replayed.
pub struct Worst {
    refutes: bool,
    /// Whether its ratio is one that the algorithm has.
    counts: bool,
    pub ratio: Ratio,
    pub witness: Value,
    /// How it refutes the claim, if it does.
    how: String,
    /// Whether the ratio is a sample's.
    pub is_sampled: bool,
}

impl Worst {
    fn rank(&self) -> (bool, bool, &Ratio) {
        (self.refutes, self.counts, &self.ratio)
    }
}

/// What the shards say together, as they are added.
pub struct Tally<'a> {
    catalogue: &'a Catalogue,
    job: &'a Value,
    programs: &'a Programs,
    rulings: Vec<Ruling>,
    pub worst: Option<Worst>,
}

impl<'a> Tally<'a> {
    pub fn new(catalogue: &'a Catalogue, job: &'a Value, programs: &'a Programs) -> Tally<'a> {
        Tally { catalogue, job, programs, rulings: Vec::new(), worst: None }
    }

    /// Adds the `result` in the file `name`. If its witness is invalid, this returns why.
    pub fn add(&mut self, name: &str, result: &Value) -> Result<Option<String>> {
        // A shard that only failed to save a file still has its verdict.
        if let Some(error) = result["error"].as_str().filter(|_| result["verdict"].is_null()) {
            return Err(Error::Fault(format!("{name}: the shard failed: {error}")));
        }
        let (witness, refutes) = (&result["witness"], result["verdict"] == "refuted");
        let doubt = |why: String| Ruling::new(Verdict::Inconclusive, format!("{name}: {why}"));
        if result["verdict"] == "tested" {
            if !result["evals"].is_u64() {
                return Err(Error::input(format!("{name}: `evals` must be a whole number")));
            }
            self.rulings.push(Ruling::new(Verdict::Tested, ""));
        } else if !refutes {
            self.rulings.push(doubt(plain_text(&result["scope"])));
        }
        if witness.is_null() && !refutes {
            return Ok(None);
        }
        if !self.belongs(witness, refutes) {
            return Ok(Some("it is not about this job, or does not show the shard's verdict".into()));
        }
        match recheck(self.catalogue, &Fields::from_value(witness.clone())?, self.programs) {
            Ok(Recheck::Valid(_)) => self.keep_if_worse(result, refutes)?,
            Ok(Recheck::Invalid(why)) => return Ok(Some(why)),
            Err(Error::Limit(why)) => self.rulings.push(doubt(why)),
            Err(error) => return Err(error.at(name)),
        }
        Ok(None)
    }

    /// Whether `witness` is about this job, and states what its shard does.
    fn belongs(&self, witness: &Value, refutes: bool) -> bool {
        let (job, finding) = (self.job, &witness["finding"]);
        let is_own = |(name, value): (&String, &Value)| witness[name] == *value;
        job["parameters"].as_object().is_some_and(|fixed| fixed.iter().all(is_own))
            && finding["algorithm"] == job["algorithm"]
            && finding["against"] == job["against"]
            && finding["refutes"] == *if refutes { &job["claim"] } else { &Value::Null }
            && refutes != finding["refutes"].is_null()
    }

    fn keep_if_worse(&mut self, result: &Value, refutes: bool) -> Result<()> {
        let (witness, scope) = (&result["witness"], plain_text(&result["scope"]));
        let unnoticed = if refutes { None } else { self.refuting(witness) };
        let refutes = refutes || unnoticed.is_some();
        let counts = self.job["strict"] == true || !witness["cycle"].is_null();
        let ratio = plain_text(&witness["finding"]["ratio"]).parse()?;
        let (witness, how) = unnoticed.unwrap_or_else(|| (witness.clone(), scope));
        let found = Worst { refutes, counts, ratio, witness, how, is_sampled: !result["runs"].is_null() };
        if self.worst.as_ref().is_none_or(|held| held.rank() < found.rank()) {
            self.worst = Some(found);
        }
        Ok(())
    }

    /// `witness` stating that it refutes the job's claim, and how it does, if that is so whatever its shard has said.
    fn refuting(&self, witness: &Value) -> Option<(Value, String)> {
        let mut stating = witness.clone();
        stating["finding"]["refutes"] = self.job.get("claim").filter(|claim| !claim.is_null())?.clone();
        match recheck(self.catalogue, &Fields::from_value(stating.clone()).ok()?, self.programs) {
            Ok(Recheck::Valid(how)) => Some((stating, how)),
            _ => None,
        }
    }

    /// The verdict of all `parts`, which have been added and have tried so many inputs.
    pub fn ruling(&self, parts: &[(String, Value)], evals: u64) -> Ruling {
        let mut rulings = self.rulings.clone();
        if let Some(worst) = self.worst.as_ref().filter(|worst| worst.refutes) {
            rulings.push(Ruling::new(Verdict::Refuted, &worst.how));
        }
        match judge(None, Evidence::Parts(&rulings)) {
            Ruling { verdict: Verdict::Tested, .. } => Ruling::new(Verdict::Tested, coverage(parts, evals)),
            ruling => ruling,
        }
    }
}

/// What shards that all passed have covered, with the first caveat that any of them gave.
fn coverage(parts: &[(String, Value)], evals: u64) -> String {
    let mut scope = format!(
        "nothing worse in {} that tried {}",
        counted(parts.len() as u64, "shard"),
        counted(evals, "input")
    );
    let exhausted = parts.iter().map(|(_, result)| &result["exhausted"]);
    let shortest = exhausted.min_by_key(|exhausted| exhausted["length"].as_u64());
    if let Some(all) = shortest.and_then(|exhausted| exhausted["inputs"].as_str()) {
        scope += &format!(", including {all}");
    }
    let caveats =
        parts.iter().filter_map(|(name, result)| Some((result["scope"].as_str()?.split_once(';')?.1, name)));
    if let Some((caveat, name)) = caveats.rev().min_by_key(|(caveat, _)| *caveat) {
        scope += &format!("; in {name},{caveat}");
    }
    scope
}
