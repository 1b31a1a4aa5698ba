//! The algorithms that a certificate for a best ratio describes, ready to be run like any other.

use std::sync::Arc;

use advsearch_model::{
    Algorithm, Arena, Contender, Dice, Error, Key, Num, Position, Problem, Question, Result, abilities,
};

use super::table::{Step, Table, rebuild};
use super::{Checked, Rejection, Row, require};

/// A randomized algorithm as a table.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its states, which are positions of the game with no renaming.
    pub states: Vec<Step>,
    /// For each state and each request, the weight of going to each state.
    pub moves: Vec<Vec<Vec<(Num, u32)>>>,
}

impl Rule {
    /// The algorithm. The referee judges its moves as it does any other's.
    pub fn player<P: Problem>(&self, problem: &P) -> Checked<Contender<P>> {
        let arena = Arena::new(problem, &Question::Best, false)?;
        let menu = arena.menu(arena.start());
        let configs: Vec<P::Config> =
            rebuild(&arena, &self.states)?.iter().filter_map(|at| at.free_config().cloned()).collect();
        require(self.moves.len() == configs.len(), || {
            "the rule does not have one row for each state".into()
        })?;
        let mut table = Vec::new();
        for (from, row) in configs.iter().zip(&self.moves) {
            require(row.len() == menu.len(), || "the rule does not answer every request".into())?;
            for (request, ways) in menu.iter().zip(row) {
                let way = |(weight, to): &(Num, u32)| {
                    let action = abilities::move_to(problem, from, request, configs.get(*to as usize)?);
                    Some((action.filter(|_| weight.is_positive())?, *to as usize))
                };
                let moves = ways.iter().map(way).collect::<Option<Vec<_>>>();
                let moves =
                    moves.ok_or_else(|| Rejection::Invalid("the rule has an impossible move".into()))?;
                table.push((ways.iter().map(|way| way.0.clone()).collect(), moves));
            }
        }
        let player = Tabled::<P> { menu: menu.into(), table: table.into(), state: 0 };
        Ok(Contender::online(move |_| player.clone()))
    }
}

/// The weights of some moves, and each move with the state that it leads to.
type Ways<M> = (Vec<Num>, Vec<(M, usize)>);

#[derive(Clone)]
struct Tabled<P: Problem> {
    menu: Arc<[P::Request]>,
    table: Arc<[Ways<P::Move>]>,
    state: usize,
}

impl<P: Problem> Algorithm<P> for Tabled<P> {
    fn serve(&mut self, _: &P, _: &P::Config, request: &P::Request, dice: &mut Dice) -> Result<P::Move> {
        let index = self.menu.iter().position(|known| known == request);
        let ways = index.map(|index| &self.table[self.state * self.menu.len() + index]);
        let (weights, moves) = ways.filter(|ways| !ways.1.is_empty()).ok_or_else(|| no_move(request))?;
        let (action, next) = &moves[dice.weighted(weights)];
        self.state = *next;
        Ok(action.clone())
    }

    fn is_randomized(&self) -> bool {
        true
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<P>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        key.word(self.state as u64);
    }
}

/// The deterministic algorithm of a game's potential: make the first lazy move with the least cost plus potential.
pub fn greedy_player<P: Problem>(problem: &P, symmetric: bool, potential: &[Row]) -> Checked<Contender<P>> {
    let arena = Arena::new(problem, &Question::Best, symmetric)?;
    let (table, _) = Table::new(&arena, potential)?;
    let player = Greedy { position: arena.start().clone(), game: Arc::new((arena, table)) };
    Ok(Contender::online(move |_| player.clone()))
}

#[derive(Clone)]
struct Greedy<P: Problem> {
    game: Arc<(Arena<P>, Table)>,
    position: Position<P>,
}

impl<P: Problem> Algorithm<P> for Greedy<P> {
    fn serve(
        &mut self,
        problem: &P,
        config: &P::Config,
        request: &P::Request,
        _: &mut Dice,
    ) -> Result<P::Move> {
        let (arena, table) = &*self.game;
        let branches =
            arena.actions_for(&self.position, request)?.into_iter().flat_map(|action| action.branches);
        let mut listed = Vec::new();
        for (branch, action) in branches.zip(problem.moves(config, request)) {
            if let Some((potential, _)) = table.get(arena, &branch.position)? {
                listed.push((&branch.alg + potential, branch.position, action));
            }
        }
        let (_, position, action) =
            listed.into_iter().min_by(|a, b| a.0.cmp(&b.0)).ok_or_else(|| no_move(request))?;
        self.position = position;
        Ok(action)
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<P>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        self.position.work_function().into_iter().for_each(|work| work.key(self.game.0.problem(), key));
    }
}

fn no_move(request: &impl std::fmt::Debug) -> Error {
    Error::Fault(format!("the certificate's algorithm has no move for `{request:?}`"))
}
