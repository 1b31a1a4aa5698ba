//! How many turns of a cycle a page shows.

use crate::erased::{AGAINST_EXEC, EXEC, Input, Player};
use crate::{Bound, Costs};

/// The fewest turns, and the least that the optimum should pay in them if it pays at all.
const FEW: usize = 4;
/// The most requests that are unrolled: where each is quick, where a program answers it, and where the optimum is
/// a search.
const MAX_REQUESTS: [usize; 3] = [2_000_000, 200_000, 2_000];
/// By what share the algorithm's line should end above the claim's.
const CLEARLY: f64 = 0.2;

#[derive(Clone, Copy)]
pub struct Turns {
    pub count: usize,
    most: usize,
}

/// What the algorithm pays a turn, and the less that a claim allows it.
#[derive(Clone, Copy)]
pub struct Rates {
    paid: f64,
    allowed: f64,
}

impl Rates {
    /// Those of a cycle with these `costs`, if it is above `claim`.
    pub fn above(claim: &Bound, costs: &Costs) -> Option<Rates> {
        let allowed = &claim.ratio * &costs.opt_upper;
        (costs.per_turn && costs.alg > allowed)
            .then(|| Rates { paid: costs.alg.to_f64(), allowed: allowed.to_f64() })
    }

    /// How many more turns take the algorithm past what is allowed by the share `gap`. None if it is past that now.
    pub fn turns_to_pass(self, [paid, allowed]: [f64; 2], gap: f64) -> Option<f64> {
        let behind = (1.0 + gap) * allowed - paid;
        (behind >= 0.0).then(|| (behind / (self.paid - (1.0 + gap) * self.allowed)).floor() + 1.0)
    }
}

impl Turns {
    /// Enough to see the cycle repeat on both sides.
    pub fn at_first(player: &Player, input: &Input, costs: Option<&Costs>) -> Turns {
        let fitting = |requests: usize| requests.saturating_sub(input.length()) / input.cycle_length();
        let is_program = |side: &Player| [EXEC, AGAINST_EXEC].contains(&side.name());
        let most = match input.has_streamed_optimum() {
            true if is_program(player) || player.rival().is_some_and(is_program) => MAX_REQUESTS[1],
            true => MAX_REQUESTS[0],
            false => MAX_REQUESTS[2],
        };
        let few = FEW.min(fitting(MAX_REQUESTS[0])).max(2);
        let most = fitting(most).max(few);
        let opt = costs.map(|costs| costs.opt_upper.to_f64()).filter(|opt| *opt > 0.0);
        // Only a miss has a size that is known, whatever the units of cost.
        let for_opt =
            opt.filter(|_| input.counts_misses()).map_or(0, |opt| (FEW as f64 / opt).ceil() as usize);
        // A short cycle would be lost beside a long opening.
        let for_opening = input.length() / input.cycle_length();
        Turns { count: for_opt.max(for_opening).clamp(few, most), most }
    }

    /// More turns, after which the algorithm is clearly above the claim, given how the two stand `now`.
    ///
    /// There are none if it is so already, or if it would not pass the claim in the most that can be drawn.
    pub fn to_show(self, rates: Rates, now: [f64; 2]) -> Option<Turns> {
        // The gap between the lines only nears that between the rates.
        let gap = CLEARLY.min((rates.paid / rates.allowed - 1.0) / 2.0);
        let (wanted, left) = (rates.turns_to_pass(now, gap)?, self.most - self.count);
        let is_in_reach =
            left > 0 && rates.turns_to_pass(now, 0.0).is_none_or(|needed| needed <= left as f64);
        is_in_reach.then(|| Turns { count: self.count + (wanted as usize).min(left), most: self.most })
    }

    /// The step that ends the first half of the turns.
    pub fn halfway(&self, input: &Input) -> usize {
        input.length() - input.setup_length() + self.count / 2 * input.cycle_length()
    }
}
