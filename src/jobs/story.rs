//! One input as a report tells it: the costs as they add up, the potential, and the first steps in pictures.

use crate::entry::Picture;
use crate::erased::{Input, Player, Stride, WalkPlan};
use crate::format::Names;
use crate::{BUDGET, Bound, Result};

const FRAMES: usize = 300;
/// About how many points a curve has.
const POINTS: usize = 1000;
/// How many turns of a cycle are shown.
const TURNS: usize = 4;
/// The most items or loads in a picture, and the most characters.
const MAX_ITEMS: usize = 64;
const MAX_TEXT: usize = 400;

#[derive(Clone, Debug, Default)]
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

#[derive(Clone, Debug)]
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

impl Frame {
    fn of(stride: &Stride, names: &Names) -> Frame {
        let (moves, [online, offline]) = (stride.scene.moves(names), stride.scene.pictures(names));
        let did = |side: usize| {
            cut(&format!("{}: pays {}, {} in all", moves[side], stride.costs[side], stride.totals[side]))
        };
        Frame {
            request: cut(&stride.scene.request(names)),
            sides: [(did(0), trimmed(online)), (did(1), trimmed(offline))],
            potential: stride
                .potential
                .as_ref()
                .map(|[value, slack]| format!("potential {value}, slack {slack}")),
        }
    }
}

impl Story {
    pub fn of(player: &Player, input: &Input, names: &Names, claim: Option<&Bound>) -> Result<Story> {
        let finite = if input.is_endless() { input.unrolled(TURNS) } else { input.clone() };
        let title = format!("{}/{}", input.problem_name(), player.name());
        let mut story = Story { title, costs: vec![[0.0; 3]], claim: claim.cloned(), ..Story::default() };
        let (spacing, mut last) = (finite.length().div_ceil(POINTS).max(1), [0.0; 3]);
        let plan = WalkPlan { potential_steps: POINTS, details: false, seed: 0, budget: BUDGET };
        let notes = player.walk(&finite, plan, &mut |stride| {
            last = [stride.number as f64, stride.totals[0].to_f64(), stride.totals[1].to_f64()];
            if stride.number % spacing == 0 {
                story.costs.push(last);
            }
            if let Some([value, slack]) = &stride.potential {
                story.potential.push([last[0], value.to_f64(), slack.to_f64()]);
            }
            if stride.number <= FRAMES {
                story.frames.push(Frame::of(&stride, names));
            }
            Ok(())
        })?;
        story.costs.push(last);
        if input.is_endless() {
            story.notes.push(format!("The cycle repeats for ever, and {TURNS} turns are shown."));
        }
        if last[0] > FRAMES as f64 {
            story.notes.push(format!("The step-through has the first {FRAMES} of {} steps.", last[0]));
        }
        story.notes.extend(notes);
        Ok(story)
    }
}
