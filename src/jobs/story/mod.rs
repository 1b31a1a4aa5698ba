//! One input as a report tells it: the costs as they add up, the steps that cost something, the requests, the
//! potential, and the first steps in pictures.

mod curve;
mod frames;
mod scatter;
mod strips;
mod turns;

use advsearch_proofs::certificate::{Follower, PotentialTable};

use self::curve::Curve;
pub use self::frames::Frame;
use self::frames::Frames;
pub use self::scatter::Scatter;
pub use self::strips::Strips;
use self::turns::{Rates, Turns};
use super::program::spoken;
use crate::erased::{Beside, Input, Player, Stride, WalkPlan};
use crate::format::Names;
use crate::{BUDGET, Bound, Costs, Error, Num, Result, counted};

/// About how many points a curve has. The potential is followed for as many steps, since each may be dear.
const POINTS: usize = 600;
/// How often a cycle is unrolled further. Once is enough, unless luck or a slow start upsets the rates.
const ATTEMPTS: usize = 3;

/// A step's number, and two values there.
pub type Point = [f64; 3];

#[derive(Clone, Debug, Default)]
pub struct Story {
    pub title: String,
    pub notes: Vec<String>,
    pub algorithm: &'static str,
    /// The algorithm that stands in the optimum's place, if one does.
    pub rival: Option<&'static str>,
    /// Whether each step that costs something is a miss.
    pub counts_misses: bool,
    pub claim: Option<Bound>,
    /// Whether each turn of a cycle costs the algorithm more than the claim's ratio allows.
    pub is_gaining: bool,
    /// What each side has paid so far.
    pub costs: Vec<Point>,
    /// The same for the later turns alone, where a cycle breaks the claim but the page ends before that shows.
    pub later_costs: Vec<Point>,
    /// The potential and its slack.
    pub potential: Vec<Point>,
    /// Whether that potential is a certificate's, and not the catalogue's.
    pub is_certified: bool,
    pub strips: Strips,
    pub requests: Option<Scatter>,
    pub frames: Vec<Frame>,
    /// The step at which the step-through opens, if not at the first.
    pub opens_at: Option<usize>,
}

/// What a story is told with, beside the algorithm and the input. An algorithm with a rival is shown beside that.
#[derive(Clone, Copy, Default)]
pub struct Telling<'a> {
    pub names: Option<&'a Names>,
    pub claim: Option<&'a Bound>,
    /// What the input is known to cost, which says how far its cycle must be unrolled.
    pub costs: Option<&'a Costs>,
    pub certificate: Option<&'a PotentialTable>,
    /// Whether the rival has the algorithm's resources, and not the optimum's.
    pub is_on_equal_terms: bool,
}

impl Story {
    pub fn of(player: &Player, input: &Input, telling: Telling) -> Result<Story> {
        match input.is_endless() {
            true => Story::of_endless(player, input, telling),
            false => Story::of_finite(player, input, telling, 0),
        }
    }

    /// It has a few turns of the cycle, or as many as it takes to see a claim broken.
    fn of_endless(player: &Player, input: &Input, telling: Telling) -> Result<Story> {
        let tell = |turns: Turns| {
            Story::of_finite(player, &input.unrolled(turns.count), telling, turns.halfway(input))
        };
        let rates = telling.claim.zip(telling.costs).and_then(|(claim, costs)| Rates::above(claim, costs));
        let few = Turns::at_first(player, input, telling.costs);
        let (mut story, mut turns) = (tell(few)?, few);
        let close_up = (story.strips.clone(), story.requests.clone());
        for _ in 0..ATTEMPTS {
            let now = story.last_against_claim();
            let Some(more) = rates.and_then(|rates| turns.to_show(rates, now)) else { break };
            match tell(more) {
                Ok(longer) => (story, turns) = (longer, more),
                Err(Error::Limit(_)) => break,
                Err(error) => return Err(error),
            }
        }

        let mut shown = counted(turns.count as u64, "turn");
        // Many turns would blur into one shade.
        if turns.count > few.count && story.strips.width > 1 {
            (story.strips, story.requests) = close_up;
            shown += &format!(" in its charts, and the first {} below them", few.count);
        }
        let renamed = if input.is_renamed() { ", renamed each turn" } else { "" };
        let mut notes = vec![format!("The cycle repeats for ever{renamed}, and this page shows {shown}.")];
        match rates.and_then(|rates| rates.turns_to_pass(story.last_against_claim(), 0.0)) {
            Some(more) => notes.push(out_of_reach(story.steps() as f64 + more * input.cycle_length() as f64)),
            None => story.later_costs.clear(),
        }
        story.notes.splice(..0, notes);
        Ok(Story { is_gaining: rates.is_some(), ..story })
    }

    /// `later_costs` are counted from the step `later`, unless that is 0.
    fn of_finite(player: &Player, input: &Input, telling: Telling, later: usize) -> Result<Story> {
        let (unnamed, rival) = (Names::default(), player.rival().map(|rival| spoken(rival.name())));
        let (names, length) = (telling.names.unwrap_or(&unnamed), input.length() - input.setup_length());
        let against = rival.map(|rival| format!(" against {rival}")).unwrap_or_default();
        let mut story = Story {
            title: format!("{}/{}{against}", input.problem_name(), player.name()),
            algorithm: spoken(player.name()),
            rival,
            counts_misses: input.counts_misses(),
            claim: telling.claim.cloned(),
            strips: Strips::new(length),
            requests: Scatter::of(input, names),
            ..Story::default()
        };
        // A walk passes over the requests that only set the scene, which a certificate's positions do not.
        let mut follower =
            telling.certificate.filter(|_| length == input.length()).map(PotentialTable::start);
        story.is_certified = follower.is_some();
        story.potential.extend(follower.iter().map(|follower| [0.0, follower.value().to_f64(), 0.0]));
        let beside = match rival {
            None => Beside::Optimum,
            Some(_) if telling.is_on_equal_terms => Beside::RivalOnEqualTerms,
            Some(_) => Beside::Rival,
        };
        let potential_steps = if story.is_certified { 0 } else { POINTS };
        let plan = WalkPlan { beside, potential_steps, details: false, seed: 0, budget: BUDGET };
        let (mut curve, mut frames) = (Curve::new(length, later, telling.claim), Frames::default());
        let notes = player.walk(input, plan, &mut |mut stride| {
            if story.is_certified {
                stride.potential = follow(&mut follower, &stride);
            }
            if let Some([value, slack]) = &stride.potential {
                story.potential.push([stride.number as f64, value.to_f64(), slack.to_f64()]);
            }
            curve.add(&stride);
            story.strips.add(&stride.costs);
            frames.add(&stride, names);
            Ok(())
        })?;
        (story.costs, story.later_costs) = curve.finish();
        story.frames = frames.finish();
        if story.frames.len() < story.strips.steps {
            let (shown, all) = (story.frames.len(), story.strips.steps);
            story.notes.push(format!("The step-through has the first {shown} of {all} steps."));
        }
        story.notes.extend(notes);
        Ok(story)
    }

    /// How many steps the costs cover.
    pub fn steps(&self) -> usize {
        self.costs.last().map_or(0, |at| at[0] as usize)
    }

    /// What the claim allows where the other side has paid `opt`. A bare ratio is drawn with no constant.
    pub fn allowed(&self, opt: f64) -> Option<f64> {
        self.claim
            .as_ref()
            .map(|claim| claim.ratio.to_f64() * opt + claim.additive.as_ref().map_or(0.0, Num::to_f64))
    }

    /// What the algorithm has paid at the end, and what the claim allows there.
    fn last_against_claim(&self) -> [f64; 2] {
        let [_, alg, opt] = self.costs.last().copied().unwrap_or_default();
        [alg, self.allowed(opt).unwrap_or(f64::INFINITY)]
    }
}

/// The note for a claim that is passed only after so many `requests`, which are an estimate.
fn out_of_reach(requests: f64) -> String {
    let unit = 10f64.powf(requests.log10().floor() - 1.0).max(1.0);
    format!(
        "At this rate the algorithm's total passes the claim only after about {:.0} requests, more than a page \
         draws. The later turns alone show it gaining.",
        (requests / unit).round() * unit
    )
}

/// The certificate's potential and slack after `stride`. A follower that has lost its way is dropped.
fn follow(follower: &mut Option<Follower>, stride: &Stride) -> Option<[Num; 2]> {
    let (following, [request, offline]) = (follower.as_mut()?, stride.scene.erased());
    let step = following.step(&request, &offline);
    follower.take_if(|_| step.is_none() || stride.number == POINTS);
    step
}
