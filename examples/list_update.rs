//! A whole new problem, list update, as a program with every command. Try `ratio list-update/mtf items=3`.
//!
//! Reaching the item at position i of a list costs i, counted from 1. The item may then move forward for nothing, and
//! before the request any two neighbours may be swapped for 1.

use advsearch::abilities::ForOptimum;
use advsearch::catalogue::{Catalogue, Catalogued, Feature, ForPotentials, NamedAlgorithm, Parameter};
use advsearch::format::SerdeFormat;
use advsearch::{Algorithm, Bound, Contender, Dice, Error, Key, Num, Problem, Requests, Result, Side};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Serialize, Deserialize)]
struct ListUpdate {
    items: usize,
}

/// The order that paid swaps give the list, and the position to which the item then moves.
#[derive(Clone, Debug, Deserialize)]
struct Move {
    order: Vec<usize>,
    to: usize,
}

fn position(list: &[usize], item: usize) -> Option<usize> {
    list.iter().position(|&other| other == item)
}

/// How many swaps of neighbours turn one order into the other, if they hold the same items.
fn swaps(from: &[usize], to: &[usize]) -> Option<usize> {
    let places: Vec<usize> = from.iter().map(|&item| position(to, item)).collect::<Option<_>>()?;
    let overtaken = |i: usize| places[..i].iter().filter(|&&place| place > places[i]).count();
    (from.len() == to.len()).then(|| (0..places.len()).map(overtaken).sum())
}

/// Every order of the items below `count`.
fn orders(count: usize) -> Vec<Vec<usize>> {
    let Some(last) = count.checked_sub(1) else { return vec![Vec::new()] };
    let insert = |order: Vec<usize>| (0..count).map(move |at| [&order[..at], &[last], &order[at..]].concat());
    orders(last).into_iter().flat_map(insert).collect()
}

impl Problem for ListUpdate {
    type Request = usize;
    type Config = Vec<usize>;
    type Move = Move;

    fn start(&self, _: Side) -> Vec<usize> {
        (0..self.items).collect()
    }

    fn apply(&self, list: &mut Vec<usize>, &item: &usize, Move { order, to }: &Move) -> Result<Num, String> {
        let swaps = swaps(list, order).ok_or("that is no order of the list")?;
        let at = position(order, item).filter(|at| to <= at).ok_or("an item can only move forward")?;
        list.clone_from(order);
        list[*to..=at].rotate_right(1);
        Ok((swaps + at + 1).into())
    }

    /// A free move forward saves nothing over paid swaps before the request, so the optimum needs only those.
    fn moves(&self, _: &Vec<usize>, &item: &usize) -> Vec<Move> {
        let stay = |order: Vec<usize>| Some(Move { to: position(&order, item)?, order });
        orders(self.items).into_iter().filter_map(stay).collect()
    }

    fn requests(&self) -> Requests<usize> {
        Requests::All((0..self.items).collect())
    }

    // Only `best` needs this.
    const FOR_OPTIMUM: ForOptimum<Self> =
        ForOptimum { distance: |_, from, to| swaps(from, to).map(Num::from), ..ForOptimum::DEFAULT };
}

impl SerdeFormat for ListUpdate {
    const NAME: &str = "list-update";

    fn check(&self) -> Result<()> {
        if (1..=7).contains(&self.items) { Ok(()) } else { Err(Error::input("`items` must be from 1 to 7")) }
    }
}

impl Catalogued for ListUpdate {
    const ABOUT: &str = "Keep the items that are asked for near the front of a list";
    const PARAMETERS: &[Parameter] = &[("items", "the length of the list")];

    fn algorithms() -> Vec<NamedAlgorithm<Self>> {
        let mtf =
            NamedAlgorithm::new("mtf", "Move each item to the front", Contender::online(|_| MoveToFront));
        vec![mtf.bounded_by(|_| Some(Bound::bare(2)))]
    }

    // Only `potential` needs this.
    const FOR_POTENTIALS: ForPotentials<Self> =
        ForPotentials { features: || vec![inversions()], ..ForPotentials::DEFAULT };
}

fn inversions() -> Feature<ListUpdate> {
    Feature::<ListUpdate>::new(
        "inversions",
        "The pairs that the two lists order differently",
        |_, run, offline| Ok(swaps(run.config(), offline).unwrap_or_default().into()),
    )
}

struct MoveToFront;

impl Algorithm<ListUpdate> for MoveToFront {
    fn serve(&mut self, _: &ListUpdate, list: &Vec<usize>, _: &usize, _: &mut Dice) -> Result<Move> {
        Ok(Move { order: list.clone(), to: 0 })
    }

    // A copy and a key are needed only for the exact ratio. The list is all the state there is.
    fn fork(&self) -> Option<Box<dyn Algorithm<ListUpdate>>> {
        Some(Box::new(MoveToFront))
    }

    fn key(&self, _: &mut Key) {}
}

fn main() -> Result<std::process::ExitCode> {
    Catalogue::builtin().with::<ListUpdate>().map(advsearch::cli::main_with)
}

#[test]
fn move_to_front_has_its_known_ratio() {
    let (problem, mtf) = (ListUpdate { items: 3 }, Contender::online(|_| MoveToFront));
    advsearch::testing::assert_problem_contract(&problem);
    advsearch::testing::assert_ratio(&problem, &mtf, "2 - 2/(items+1)");
}
