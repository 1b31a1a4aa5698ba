//! One input as a report tells it: the costs as they add up, the potential, and the first steps in pictures.

use crate::catalogue::{Catalogued, NamedAlgorithm, Picture};
use crate::cli::walk::{Half, Walk};
use crate::format::Names;
use crate::{BUDGET, Bound, Contender, Instance, Result};

const FRAMES: usize = 300;
/// About how many points a curve has.
const POINTS: usize = 1000;
/// How many turns of a cycle are shown.
const TURNS: usize = 4;
/// The most items or loads in a picture, and the most characters.
const MAX_ITEMS: usize = 64;
const MAX_TEXT: usize = 400;

#[derive(Default)]
pub struct Story {
    pub title: String,
    pub notes: Vec<String>,
    /// A step's number, and what each side has paid by then.
    pub costs: Vec<[f64; 3]>,
    pub claim: Option<Bound>,
    /// A step's number, the potential and its slack.
    pub potential: Vec<[f64; 3]>,
    pub frames: Vec<Frame>,
}

pub struct Frame {
    pub request: String,
    /// For the algorithm and the optimum: what it did and paid, and where that left it.
    pub sides: [(String, Picture); 2],
    pub potential: Option<String>,
}

fn cut(text: &str) -> String {
    let start: String = text.chars().take(MAX_TEXT).collect();
    advsearch_model::printable(&start) + if start.len() < text.len() { "..." } else { "" }
}

fn trimmed(picture: Picture) -> Picture {
    match picture {
        Picture::Text(text) => Picture::Text(cut(&text)),
        Picture::Items(items) => {
            let more = items
                .len()
                .checked_sub(MAX_ITEMS)
                .filter(|more| *more > 0)
                .map(|more| format!("and {more} more"));
            Picture::Items(items.iter().take(MAX_ITEMS).map(|item| cut(item)).chain(more).collect())
        }
        Picture::Loads(loads) if loads.len() > MAX_ITEMS => {
            Picture::Text(cut(&format!("{:?}", &loads[..MAX_ITEMS])))
        }
        other => other,
    }
}

impl Story {
    pub fn of<P: Catalogued>(
        (algorithm, contender): (&NamedAlgorithm<P>, &Contender<P>),
        instance: &Instance<P>,
        names: &Names,
        claim: Option<&Bound>,
    ) -> Result<Story> {
        let (problem, unrolled) =
            (&instance.problem, instance.is_endless().then(|| instance.unrolled(TURNS)));
        let requests = unrolled.as_ref().unwrap_or(&instance.requests);
        let potential = (algorithm.potential)(problem).map(|potential| (potential, POINTS));
        let walk = Walk { problem, requests, contender, potential, details: None, seed: 0, budget: BUDGET };
        let title = format!("{}/{}", P::NAME, algorithm.name);
        let mut story = Story { title, costs: vec![[0.0; 3]], claim: claim.cloned(), ..Story::default() };
        let (stride_length, mut last) = (requests.len().div_ceil(POINTS).max(1), [0.0; 3]);
        let notes = walk.run(&mut |stride| {
            last = [stride.number as f64, stride.sides[0].total.to_f64(), stride.sides[1].total.to_f64()];
            story.costs.extend((stride.number % stride_length == 0).then_some(last));
            story.potential.extend(
                stride.potential.as_ref().map(|[value, slack]| [last[0], value.to_f64(), slack.to_f64()]),
            );
            let tell = |half: &Half<P>| {
                let did = format!(
                    "{}: pays {}, {} in all",
                    problem.show_move(&half.action, names),
                    half.cost,
                    half.total
                );
                (cut(&did), trimmed(problem.picture(half.config, names)))
            };
            story.frames.extend((stride.number <= FRAMES).then(|| Frame {
                request: cut(&problem.show_request(stride.request, names)),
                sides: stride.sides.each_ref().map(tell),
                potential: stride.potential.map(|[value, slack]| format!("potential {value}, slack {slack}")),
            }));
            Ok(())
        })?;
        story.costs.push(last);
        story.notes.extend(
            unrolled.is_some().then(|| format!("The cycle repeats for ever, and {TURNS} turns are shown.")),
        );
        story.notes.extend(
            (last[0] > FRAMES as f64)
                .then(|| format!("The step-through has the first {FRAMES} of {} steps.", last[0])),
        );
        story.notes.extend(notes);
        Ok(story)
    }
}
