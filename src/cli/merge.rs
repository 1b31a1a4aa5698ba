//! `advsearch merge`: joins the results of all the shards of one hunt or survey.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde_json::Value;

use super::shard::{VERSION, difference};
use super::verify::recheck;
use super::{Report, exec, show, survey};
use crate::exec::Program;
use crate::files::{OutFile, read_fields};
use crate::format::{Fields, check_version, plain_text};
use crate::judge::{Evidence, Ruling, judge};
use crate::stored::witness_file::Recheck;
use crate::{Error, Ratio, Result, Verdict};

#[derive(clap::Args)]
pub struct Args {
    /// The result of every shard, as `--shard I/N --out FILE` saves it
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// Save the worst input here
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,

    #[command(flatten)]
    exec: exec::Args,
}

/// A shard's file name and result.
pub struct Part(pub String, pub Value);

pub fn run(args: Args) -> Result<Report> {
    let (job, parts) = gather(&args.files)?;
    let open = |path: &PathBuf| {
        args.files.iter().try_for_each(|read| OutFile::open(path, Some(read)).map(drop))?;
        OutFile::open(path, None)
    };
    let (out, program) = (args.out.as_ref().map(open).transpose()?, args.exec.program());
    let mut report = match job["survey"].as_str() {
        Some(_) if out.is_some() => Err(Error::input("a survey has no worst input to save: use --json")),
        Some(name) => survey::merge(name, job["rows"].as_u64().unwrap_or(0), &parts),
        None => exec::explained(program.as_ref(), hunts(&job, &parts, program.as_ref(), out)),
    }?;
    report.field("shards", parts.len());
    Ok(report)
}

/// The job, and its parts in order.
fn gather(files: &[PathBuf]) -> Result<(Value, Vec<Part>)> {
    let (mut parts, mut first) = (BTreeMap::<usize, Part>::new(), None);
    for path in files {
        let name = advsearch_model::printable(&path.to_string_lossy());
        let mut add = || {
            let fields = read_fields(path)?;
            check_version(&fields, VERSION)?;
            let label = fields.optional("shard", |label| Fields::from_value(label.clone()))?;
            let label = label.ok_or_else(|| Error::input("this is not the result of a shard"))?;
            let count = label.whole("count", 1..=usize::MAX)?;
            let mut job = label.required("job", |job| Fields::from_value(job.clone()))?.0;
            job.insert("count".into(), count.into());
            let (job, index) = (Value::from(job), label.whole("index", 1..=count)?);
            if let Some(what) = difference(&job, &first.get_or_insert((job.clone(), count)).0) {
                return Err(Error::input(format!("this shard is of another job: {what}")));
            }
            match parts.insert(index, Part(name.clone(), fields.0.into())) {
                Some(Part(other, _)) => {
                    Err(Error::input(format!("shard {index} of {count} is also in {other}")))
                }
                None => Ok(()),
            }
        };
        add().map_err(|error| error.at(&name))?;
    }
    let (job, count) = first.unwrap_or_default();
    let missing = Vec::from_iter(
        (1..=count).filter(|index| !parts.contains_key(index)).take(20).map(|index| index.to_string()),
    );
    match missing.is_empty() {
        true => Ok((job, parts.into_values().collect())),
        false => Err(Error::input(format!(
            "{} of {count} shards are missing: {}",
            count - parts.len(),
            missing.join(", ")
        ))),
    }
}

/// A witness that has been replayed.
struct Replayed {
    /// What makes one worse than another: whether it refutes the claim, whether its ratio counts, and that ratio.
    rank: (bool, bool, Ratio),
    witness: Value,
    /// How it refutes the claim, if it does.
    how: String,
}

/// `witness` stating that it refutes the job's claim, and how it does, if that is so whatever its shard has said.
fn refuting(job: &Value, witness: &Value, program: Option<&Program>) -> Option<(Value, String)> {
    let mut stating = witness.clone();
    stating["finding"]["refutes"] = job.get("claim").filter(|claim| !claim.is_null())?.clone();
    match recheck(Fields::from_value(stating.clone()).ok()?, program) {
        Ok(Recheck::Valid(how)) => Some((stating, how)),
        _ => None,
    }
}

fn hunts(job: &Value, parts: &[Part], program: Option<&Program>, out: Option<OutFile>) -> Result<Report> {
    let mut report = Report::default();
    let (mut worst, mut rulings) = (None::<Replayed>, Vec::new());
    for Part(name, result) in parts {
        // A shard that only failed to save a file still has its verdict.
        if let Some(error) = result["error"].as_str().filter(|_| result["verdict"].is_null()) {
            return Err(Error::Fault(format!("{name}: the shard failed: {error}")));
        }
        let (witness, finding) = (&result["witness"], &result["witness"]["finding"]);
        let refutes = result["verdict"] == "refuted";
        let doubt = |why: String| Ruling::new(Verdict::Inconclusive, format!("{name}: {why}"));
        if result["verdict"] == "tested" {
            rulings.push(Ruling::new(Verdict::Tested, ""));
        } else if !refutes {
            rulings.push(doubt(plain_text(&result["scope"])));
        }
        if witness.is_null() && !refutes {
            continue;
        }
        let is_own = |(name, value): (&String, &Value)| witness[name] == *value;
        let belongs = job["parameters"].as_object().is_some_and(|fixed| fixed.iter().all(is_own))
            && finding["algorithm"] == job["algorithm"]
            && finding["refutes"] == *if refutes { &job["claim"] } else { &Value::Null }
            && refutes != finding["refutes"].is_null();
        let checked = match belongs {
            true => recheck(Fields::from_value(witness.clone())?, program),
            false => {
                Ok(Recheck::Invalid("it is not about this job, or does not show the shard's verdict".into()))
            }
        };
        match checked {
            Ok(Recheck::Valid(_)) => {}
            Ok(Recheck::Invalid(why)) => {
                report.exit = super::Exit::Violated;
                report.field("error", format!("{name}: its witness is invalid: {why}"));
                report.line("invalid", format!("the witness of {name}: {why}"));
                return Ok(report);
            }
            Err(Error::Limit(why)) => {
                rulings.push(doubt(why));
                continue;
            }
            Err(error) => return Err(error.at(name)),
        }
        let unnoticed = (!refutes).then(|| refuting(job, witness, program)).flatten();
        let counts = job["strict"] == true || !witness["cycle"].is_null();
        let rank = (refutes || unnoticed.is_some(), counts, plain_text(&finding["ratio"]).parse()?);
        let (witness, how) = unnoticed.unwrap_or_else(|| (witness.clone(), plain_text(&result["scope"])));
        worst = worst.filter(|held| held.rank >= rank).or(Some(Replayed { rank, witness, how }));
    }
    let evals = parts.iter().filter_map(|part| part.1["evals"].as_u64()).fold(0, u64::saturating_add);
    let shortest =
        parts.iter().map(|part| &part.1["exhausted"]).min_by_key(|exhausted| exhausted["length"].as_u64());
    let all =
        shortest.and_then(|exhausted| exhausted["inputs"].as_str()).map(|all| format!(", including {all}"));
    let caveats = BTreeMap::from_iter(
        parts.iter().filter_map(|part| Some((part.1["scope"].as_str()?.split_once(';')?.1, &part.0))),
    );
    let caveat = caveats.first_key_value().map(|(caveat, name)| format!("; in {name},{caveat}"));
    if let Some(Replayed { rank: (true, ..), how, .. }) = &worst {
        rulings.push(Ruling::new(Verdict::Refuted, how));
    }
    let mut ruling = judge(None, Evidence::Parts(&rulings));
    if ruling.verdict == Verdict::Tested {
        let (all, caveat) = (all.unwrap_or_default(), caveat.unwrap_or_default());
        ruling.scope =
            format!("nothing worse in {} shards that tried {evals} inputs{all}{caveat}", parts.len());
    }
    report.verdict(ruling.verdict, &ruling.scope);
    report.field("evals", evals);
    if let Some(Replayed { rank: (.., ratio), witness, .. }) = worst {
        let witness = Fields::from_value(witness)?.0;
        report.bounds("ratio", ratio.clone(), ratio, "");
        let saved = out.map(|out| out.save(&witness).map(|()| out.name));
        let saved = saved.and_then(|saved| saved.inspect_err(|error| report.complain(error)).ok());
        saved.iter().for_each(|name| report.line("saved", name));
        show::replay_command(
            &mut report,
            &witness,
            saved.as_deref(),
            (&plain_text(&job["algorithm"]), program),
        );
        report.field("witness", witness);
    }
    Ok(report)
}
