//! A whole new problem: list update. Its rules are enough for a hunt and for an exact ratio.
//!
//! Reaching the item at position i of a list costs i, counted from 1. The item may then move forward for nothing, and
//! before the request any two neighbours may be swapped for 1.

use advsearch::testing::assert_problem_contract;
use advsearch::{
    Adversary, Algorithm, Bound, Contender, Dice, Instance, Key, Limits, Num, Problem, Question, Requests,
    Result, Search, Side, Verdict, Watch, hunt, solve,
};

#[derive(Clone, Debug)]
struct ListUpdate {
    items: usize,
}

/// The order that paid swaps give the list, and the position to which the item then moves.
#[derive(Clone, Debug)]
struct Move {
    order: Vec<usize>,
    to: usize,
}

fn position(list: &[usize], item: usize) -> Option<usize> {
    list.iter().position(|&other| other == item)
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
        let places: Option<Vec<usize>> = list.iter().map(|&item| position(order, item)).collect();
        let places =
            places.filter(|_| order.len() == list.len()).ok_or("that is not an order of the list")?;
        let swaps: usize =
            (0..places.len()).map(|i| places[..i].iter().filter(|&&p| p > places[i]).count()).sum();
        let at = position(order, item).filter(|at| to <= at).ok_or("an item can only move forward")?;
        list.clone_from(order);
        list[*to..=at].rotate_right(1);
        Ok((swaps + at + 1).into())
    }

    /// A free move forward saves nothing over paid swaps before the request, so the optimum needs only those.
    fn moves(&self, _: &Vec<usize>, &item: &usize) -> Vec<Move> {
        orders(self.items)
            .into_iter()
            .filter_map(|order| Some(Move { to: position(&order, item)?, order }))
            .collect()
    }

    fn requests(&self) -> Requests<usize> {
        Requests::All((0..self.items).collect())
    }
}

#[derive(Clone)]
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

fn main() -> Result<()> {
    let (problem, watch) = (ListUpdate { items: 3 }, Watch::default());
    let move_to_front = Contender::online(|_| MoveToFront);
    assert_problem_contract(&problem);

    let start = Instance::finite(&problem, Vec::new());
    let found = hunt(&start, &move_to_front, Some(&Bound::bare(2)), &Search::of(300), &watch)
        .map_err(|failure| failure.error)?;
    println!("2-competitive: {}: {}", found.verdict, found.scope);
    assert_eq!(found.verdict, Verdict::Tested);

    let exact =
        solve(&problem, &Question::Ratio(move_to_front, Adversary::Oblivious), &Limits::default(), &watch)?;
    println!("the ratio is {}: {}: {}", exact.certificate.ratio_upper(), exact.verdict, exact.scope);
    // That is 2 - 2/(n+1) for n items.
    assert_eq!(
        (exact.verdict, exact.certificate.ratio_upper()),
        (Verdict::Proved, Num::fraction(3, 2).into())
    );
    Ok(())
}

#[test]
fn runs() -> Result<()> {
    main()
}
