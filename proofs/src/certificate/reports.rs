//! Checks that an algorithm which only reports its costs, as a cache reports hits, could really have them.
//!
//! The referee judges reports by the whole past, which a position's key leaves out. So a proof over positions has had
//! each one judged on a single path. Here a shadow with the algorithm's resources makes real moves, sees no future, and
//! must never pay more than was reported. An honest algorithm is its own shadow. With no shadow, no real one exists.

use advsearch_model::{
    Arena, Branch, Contender, Error, Halt, Mixture, Position, Problem, Question, Result, abilities, listed,
    parallel,
};
use rustc_hash::FxHashMap;

/// The most positions of the algorithm and a shadow.
const MAX_POSITIONS: usize = 5_000_000;
/// How many positions are expanded at once.
const BATCH: usize = 1024;
/// The most requests, and shadows, in the input that is shown with a failure.
const MAX_SHOWN: usize = 200;

/// Checks each algorithm of `arena` that only reports its costs in one of `positions`.
pub(crate) fn check<P: Problem>(arena: &Arena<P>, positions: &[Position<P>]) -> Result<()> {
    let is_opaque = |mixture: &Mixture<P>| mixture.is_opaque(arena.problem());
    let sides =
        [Position::mixture, Position::rival].map(|side| positions.iter().filter_map(side).any(is_opaque));
    check_sides(arena, sides)
}

/// Checks the algorithm of `arena`, and its rival, each if it only reports its costs.
pub(super) fn check_sides<P: Problem>(
    arena: &Arena<P>,
    [own_reports, rival_reports]: [bool; 2],
) -> Result<()> {
    let (problem, symmetric) = (arena.problem(), arena.is_symmetric());
    if let Question::Ratio(first, _) | Question::Relative(first, _) = arena.question()
        && own_reports
    {
        find_shadow(problem, first, symmetric)?;
    }
    if let Question::Relative(_, rival) = arena.question()
        && rival_reports
    {
        find_shadow(&abilities::offline_view(problem), rival, symmetric)?;
    }
    Ok(())
}

/// A request and one fall of the algorithm's dice, with where the shadow can go for no more than was reported.
struct Challenge<P: Problem> {
    request: P::Request,
    fall: usize,
    answers: Vec<Position<P>>,
}

fn challenges<P: Problem>(
    arena: &Arena<P>,
    at: &Position<P>,
    request: &P::Request,
) -> Result<Vec<Challenge<P>>> {
    let mut challenges: Vec<Challenge<P>> = Vec::new();
    for action in arena.actions_for(at, request)? {
        for (fall, Branch { alg, position, .. }) in action.branches.into_iter().enumerate() {
            if challenges.len() == fall {
                challenges.push(Challenge { request: request.clone(), fall, answers: Vec::new() });
            }
            challenges[fall].answers.extend((action.opt <= alg).then_some(position));
        }
    }
    Ok(challenges)
}

fn all_challenges<P: Problem>(arena: &Arena<P>, at: &Position<P>) -> Result<Vec<Challenge<P>>> {
    let each: Result<Vec<_>> = arena.menu(at).iter().map(|request| challenges(arena, at, request)).collect();
    Ok(each?.into_iter().flatten().collect())
}

/// The game between the requests and the shadow.
struct Game {
    numbers: FxHashMap<Vec<u8>, usize>,
    /// For each position where the shadow loses, how soon. One challenge there leads only to lower ranks.
    ranks: Vec<Option<usize>>,
}

impl Game {
    fn solve<P: Problem>(arena: &Arena<P>) -> Result<Game> {
        let mut numbers = FxHashMap::from_iter([(arena.key(arena.start())?, 0)]);
        let mut waiting = vec![arena.start().clone()];
        // For each position and challenge, the numbers of the answers.
        let mut moves: Vec<Vec<Vec<usize>>> = Vec::new();
        while !waiting.is_empty() {
            let batch = Vec::from_iter(waiting.drain(..waiting.len().min(BATCH)));
            let found = parallel::map(batch.len(), |index| all_challenges(arena, &batch[index]));
            for challenges in found {
                let mut number = |answer: Position<P>| {
                    let fresh = numbers.len();
                    let number = *numbers.entry(arena.key(&answer)?).or_insert(fresh);
                    waiting.extend((number == fresh).then_some(answer));
                    Ok(number)
                };
                let numbered =
                    |challenge: Challenge<P>| challenge.answers.into_iter().map(&mut number).collect();
                moves.push(challenges?.into_iter().map(numbered).collect::<Result<_>>()?);
            }
            if numbers.len() > MAX_POSITIONS {
                return Err(Error::Limit(format!(
                    "checking the reports needs more than {MAX_POSITIONS} positions"
                )));
            }
        }
        Ok(Game { numbers, ranks: losing_ranks(&moves)? })
    }

    fn rank<P: Problem>(&self, arena: &Arena<P>, at: &Position<P>) -> Option<usize> {
        self.ranks[*self.numbers.get(&arena.key(at).ok()?)?]
    }

    /// Requests that leave no shadow, found by always going after the one that is closest to losing.
    ///
    /// There are none where a shadow that knew the future could keep up.
    fn refutation<P: Problem>(&self, arena: &Arena<P>) -> Option<Vec<P::Request>> {
        let (mut shadows, mut requests) = (vec![arena.start().clone()], Vec::new());
        while requests.len() < MAX_SHOWN && shadows.len() <= MAX_SHOWN {
            let weakest = shadows.iter().min_by_key(|at| self.rank(arena, at))?;
            let rank = self.rank(arena, weakest)?;
            let is_fatal = |challenge: &Challenge<P>| {
                challenge
                    .answers
                    .iter()
                    .all(|answer| self.rank(arena, answer).is_some_and(|next| next < rank))
            };
            let mut fatal = None;
            for request in arena.menu(weakest) {
                match challenges(arena, weakest, &request) {
                    Ok(found) => fatal = fatal.or(found.into_iter().find(is_fatal)),
                    // The referee has seen all of this path, and refuses the report itself.
                    Err(Error::Fault(_)) => return Some([requests, vec![request]].concat()),
                    Err(_) => return None,
                }
            }
            let Challenge { request, fall, .. } = fatal?;
            let mut survivors = FxHashMap::default();
            for shadow in &shadows {
                for answer in challenges(arena, shadow, &request).ok()?.into_iter().nth(fall)?.answers {
                    survivors.insert(arena.identity(&answer).ok()?, answer);
                }
            }
            requests.push(request);
            shadows = survivors.into_values().collect();
            if shadows.is_empty() {
                return Some(requests);
            }
        }
        None
    }
}

/// The order in which positions are seen to be lost: each has a challenge whose answers are all lost already.
fn losing_ranks(moves: &[Vec<Vec<usize>>]) -> Result<Vec<Option<usize>>> {
    let (mut ranks, mut lost) = (vec![None; moves.len()], 0);
    loop {
        Halt::check()?;
        let before = lost;
        for (position, challenges) in moves.iter().enumerate().rev() {
            let is_fatal = |answers: &Vec<usize>| answers.iter().all(|&answer| ranks[answer].is_some());
            if ranks[position].is_none() && challenges.iter().any(is_fatal) {
                ranks[position] = Some(lost);
                lost += 1;
            }
        }
        if lost == before {
            return Ok(ranks);
        }
    }
}

/// A fault unless some online algorithm pays as little as `contender` reports.
pub(crate) fn find_shadow<P: Problem>(problem: &P, contender: &Contender<P>, symmetric: bool) -> Result<()> {
    let arena = Arena::on_equal_terms(problem, contender, symmetric)?;
    let game = Game::solve(&arena)?;
    if game.ranks[0].is_none() {
        return Ok(());
    }
    let example = game.refutation(&arena).map(|requests| format!(", as on {}", listed(&requests)));
    Err(Error::Fault(format!(
        "no online algorithm with these resources could pay as little as this one reports{}; does it hold more than it \
         may?",
        example.unwrap_or_default()
    )))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loss_spreads_against_the_order_of_the_sweep() {
        // Position 1 has a challenge with no answer, and 3 can always stay where it is.
        let moves = [vec![vec![2]], vec![vec![]], vec![vec![3], vec![1]], vec![vec![1, 3]]];
        assert_eq!(losing_ranks(&moves), Ok(vec![Some(2), Some(0), Some(1), None]));
    }
}
