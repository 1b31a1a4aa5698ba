//! One input, and one or more algorithms at one or more sizes against the optimum.

mod costs;
mod entrants;
mod job;
mod steps;
mod stretch;

use advsearch_model::printable;

pub use self::costs::Replayed;
use self::entrants::Entrant;
pub use self::job::ReplayJob;
pub use self::steps::Steps;
pub use self::stretch::{Shrunk, Stretch};
use super::given::{Given, InputSummary};
use super::monitor::Monitor;
use super::outputs::{Outputs, open_trace};
use super::program::explained;
use super::source::split_target;
use super::story::{Scatter, Story, Telling};
use crate::catalogue::Catalogue;
use crate::erased::Input;
use crate::files::{OutFile, check_distinct};
use crate::format::Names;
use crate::{Bound, Costs, Error, Num, Result};

/// What the algorithms and the optimum pay on one input.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReplayResult {
    /// What was read.
    pub input: InputSummary,
    /// For each size in turn, each algorithm.
    pub results: Vec<Replayed>,
    /// The steps, if they were asked for.
    pub steps: Option<Steps>,
    /// The worst stretch, if it was asked for and the algorithm loses anywhere.
    pub stretch: Option<Stretch>,
    /// What was saved.
    pub outputs: Outputs,

    pub(crate) is_stretch_sought: bool,
    /// The name of the problem's size.
    pub(crate) size: Option<&'static str>,
    /// How many requests there are, with those that only set the scene.
    pub(crate) length: usize,
    /// Whether the cost a request is a miss ratio.
    pub(crate) counts_misses: bool,
    /// The name of the file that was read.
    pub(crate) file: Option<String>,
    /// The requests over time, for a page that has several results and so no story.
    pub(crate) requests: Option<Scatter>,
}

/// Runs algorithms and the optimum on one input.
pub fn replay(catalogue: &Catalogue, job: &ReplayJob, monitor: &dyn Monitor) -> Result<ReplayResult> {
    if !ReplayJob::RUNS.contains(&job.runs.into()) {
        let (least, most) = ReplayJob::RUNS.into_inner();
        return Err(Error::input(format!("`runs` must be from {least} to {most}")));
    }
    if job.out.is_some() && !job.worst_stretch {
        return Err(Error::input("there is no witness to save without `worst_stretch`"));
    }
    if job.window.is_some() && !job.worst_stretch {
        return Err(Error::input("`window` needs `worst_stretch`"));
    }
    check_distinct(&[("--out", &job.out), ("--trace", &job.trace)])?;
    let given = Given::open(catalogue, Some(split_target(&job.target).0), &job.source)?;
    run(given, job, monitor).map_err(|error| explained(job.program.as_ref(), error))
}

fn run(mut given: Given, job: &ReplayJob, monitor: &dyn Monitor) -> Result<ReplayResult> {
    let out = OutFile::open_if(&job.out, given.path())?;
    let (by_size, names) = entrants::by_size(&mut given, job, monitor)?;
    let (first, is_single, size) = (&by_size[0][0], by_size.len() * by_size[0].len() == 1, given.entry.size);
    let trace = open_trace(&job.trace, &given, &first.input)?;
    if !is_single && (job.steps || job.worst_stretch) {
        return Err(Error::input("--steps and --worst-stretch take one algorithm at one size"));
    }
    let steps = job.steps.then(|| Steps::of(first, &names, job)).transpose()?;
    let results = monitor.waiting("replaying", || costs::measure_all(&by_size, size, job))?;
    let (stretch, witness) = match job.worst_stretch {
        true => monitor.waiting("shrinking", || stretch::find(first, job))?,
        false => (None, None),
    };

    let mut outputs = Outputs::default();
    if let Some((out, Stretch { shrunk: Ok(shrunk), .. })) = out.zip(stretch.as_ref()) {
        outputs.save(out, &shrunk.witness.fields);
    }
    outputs.save_trace(trace, if job.worst_stretch { witness.as_ref() } else { Some(&first.input) });
    let (file, mut requests) = (file_name(&given), None);
    if job.illustrate && is_single {
        let source = (file.as_deref(), &names, &results[0].costs);
        outputs.stories = monitor.afterwards(|| stories(first, source, witness.as_ref()));
    } else if job.illustrate && !first.input.is_endless() {
        requests = Scatter::of(&first.input, &names);
    }
    Ok(ReplayResult {
        input: given.summary(&first.input, size.filter(|_| by_size.len() > 1).as_slice()),
        results,
        steps,
        stretch,
        outputs,
        is_stretch_sought: job.worst_stretch,
        size,
        length: first.input.length(),
        counts_misses: first.input.counts_misses(),
        file,
        requests,
    })
}

/// The story of the input, which came from `file` and has these `costs`, and that of the `witness` made from it.
fn stories(
    Entrant { player, input, claim }: &Entrant,
    (file, names, costs): (Option<&str>, &Names, &Costs),
    witness: Option<&Input>,
) -> Vec<Result<Story>> {
    // On a real trace the catalogue's bound is far above both costs, and would flatten their lines.
    let is_near = |bound: &Bound| &bound.ratio * &costs.opt_upper <= Num::from(4) * &costs.alg;
    let bound = claim.clone().or_else(|| player.bound(input).filter(is_near));
    let tell = |input: &Input, place: Option<&str>, telling: Telling| {
        let mut story = Story::of(player, input, Telling { claim: bound.as_ref(), ..telling })?;
        story.title.extend(place.map(|place| format!(" on {place}")));
        Ok(story)
    };
    let whole = tell(input, file, Telling { names: Some(names), costs: Some(costs), ..Telling::default() });
    let shrunk = witness.map(|witness| tell(witness, Some("the worst stretch, shrunk"), Telling::default()));
    [whole].into_iter().chain(shrunk).collect()
}

/// The name of the file that is read, without its folders, which mean nothing where a page is passed on.
fn file_name(given: &Given) -> Option<String> {
    let name = given.path()?.file_name()?.to_string_lossy();
    Some(if name == "-" { "standard input".into() } else { printable(&name) })
}
