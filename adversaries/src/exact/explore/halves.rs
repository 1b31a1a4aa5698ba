//! Positions as pairs of an online half and an offline half.
//!
//! With no renaming, neither half's steps depend on the other. So each half is worked out once, however many
//! positions it is part of, and a position's arcs are only table look-ups.

use advsearch_model::{Arena, Num, Position, Problem, Result, Side, parallel};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::space::{Expansion, Space, bounded};
use crate::exact::graph::{Graph, Label};

/// So many offline halves get a place in each online half's row. Most problems have no more.
const ROW: u32 = 512;
const UNKNOWN: u32 = u32::MAX;

/// Something of the online half and something of the offline one, each by its number.
type Pair = [u32; 2];

/// One side's part of a label: a chance, a cost, and whether it is the last answer to its request.
type Toll = (Num, Num, bool);

/// One way that a half can go.
struct Way {
    request: u32,
    toll: u32,
    next: u32,
}

/// A way before it has numbers: its request, its toll, and the key of its end with a position that has that.
type Found<P> = (u32, Toll, Vec<u8>, Position<P>);

/// One side's halves.
struct Table<P: Problem> {
    /// Each one's key, and a position that has it.
    known: IndexMap<Vec<u8>, Position<P>, FxBuildHasher>,
    ways: Vec<Option<Box<[Way]>>>,
    tolls: IndexSet<Toll, FxBuildHasher>,
}

impl<P: Problem> Table<P> {
    fn way(&mut self, (request, toll, key, position): Found<P>) -> Way {
        let entry = self.known.entry(key);
        let next = entry.index() as u32;
        entry.or_insert(position);
        self.ways.resize_with(self.known.len(), || None);
        Way { request, toll: self.tolls.insert_full(toll).0 as u32, next }
    }

    fn key(&self, half: u32) -> &[u8] {
        self.known.get_index(half as usize).map_or(&[], |(key, _)| key)
    }

    fn by_request(&self, half: u32) -> impl Iterator<Item = &[Way]> {
        self.ways[half as usize].as_deref().unwrap_or_default().chunk_by(|a, b| a.request == b.request)
    }
}

/// A number for each of some pairs: in rows where the second is small, and otherwise hashed.
#[derive(Default)]
struct Numbers {
    rows: Vec<Vec<u32>>,
    rest: FxHashMap<Pair, u32>,
    len: u32,
}

impl Numbers {
    #[inline]
    fn get(&self, pair @ [first, second]: Pair) -> Option<u32> {
        match second < ROW {
            true => self
                .rows
                .get(first as usize)?
                .get(second as usize)
                .copied()
                .filter(|number| *number != UNKNOWN),
            false => self.rest.get(&pair).copied(),
        }
    }

    /// Gives a new pair the next number.
    fn add(&mut self, pair: Pair) -> u32 {
        let [first, second] = pair.map(|half| half as usize);
        if pair[1] < ROW {
            self.rows.resize(self.rows.len().max(first + 1), Vec::new());
            let row = &mut self.rows[first];
            row.resize(row.len().max(second + 1), UNKNOWN);
            row[second] = self.len;
        } else {
            self.rest.insert(pair, self.len);
        }
        self.len += 1;
        self.len - 1
    }
}

pub(super) struct Halves<P: Problem> {
    arena: Arena<P>,
    sides: [Table<P>; 2],
    pairs: Vec<Pair>,
    states: Numbers,
    /// The graph's label for each pair of tolls.
    labels: Numbers,
}

impl<P: Problem> Halves<P> {
    pub fn new(arena: &Arena<P>) -> Result<(Self, Pair)> {
        let table = |side| {
            let known = IndexMap::from_iter([(arena.half_key(arena.start(), side)?, arena.start().clone())]);
            Result::<_>::Ok(Table { known, ways: vec![None], tolls: IndexSet::default() })
        };
        let (sides, [states, labels]) = ([table(Side::Online)?, table(Side::Offline)?], Default::default());
        let mut halves = Halves { arena: arena.clone(), sides, pairs: Vec::new(), states, labels };
        halves.admit(&[0, 0]);
        Ok((halves, [0, 0]))
    }

    /// The ways of those halves of `pair` that are `wanted`.
    fn work_out(&self, pair: Pair, wanted: [bool; 2]) -> Result<[Vec<Found<P>>; 2]> {
        let [online, offline] = [0, 1].map(|side| &self.sides[side].known[pair[side] as usize]);
        let (actions, mut found) = (self.arena.actions(&online.facing(offline))?, [Vec::new(), Vec::new()]);
        for (request, actions) in (0..).zip(actions.chunk_by(|a, b| a.request == b.request)) {
            let way = |side, toll, to: &Position<P>| {
                Result::<_>::Ok((request, toll, bounded(self.arena.half_key(to, side)?)?, to.clone()))
            };
            let answers = &actions[0].branches;
            for (answer, count) in answers.iter().zip(1..).filter(|_| wanted[0]) {
                let toll = (answer.probability.clone(), answer.alg.clone(), count == answers.len());
                found[0].push(way(Side::Online, toll, &answer.position)?);
            }
            for action in actions.iter().filter(|_| wanted[1]) {
                found[1].push(way(
                    Side::Offline,
                    (Num::ONE, action.opt.clone(), true),
                    &action.branches[0].position,
                )?);
            }
        }
        Ok(found)
    }

    fn label(&self, tolls: Pair) -> Label {
        let [(weight, alg, last), (_, opt, _)] =
            [0, 1].map(|side| self.sides[side].tolls[tolls[side] as usize].clone());
        Label { weight, alg, opt, last }
    }
}

impl<P: Problem> Space for Halves<P> {
    type Held = Pair;
    type Fresh = Pair;

    fn prepare(&mut self, batch: &[Pair], graph: &Graph) -> Result<()> {
        for Label { weight, alg, opt, last } in graph.labels.iter().skip(self.labels.len as usize).cloned() {
            let tolls = [(0, (weight, alg, last)), (1, (Num::ONE, opt, true))];
            self.labels.add(tolls.map(|(side, toll)| self.sides[side].tolls.insert_full(toll).0 as u32));
        }
        let mut claim = |side: usize, pair: &Pair| {
            let ways = &mut self.sides[side].ways[pair[side] as usize];
            ways.is_none() && ways.replace(Box::default()).is_none()
        };
        let wanted = batch.iter().map(|pair| (*pair, [claim(0, pair), claim(1, pair)]));
        let wanted = Vec::from_iter(wanted.filter(|(_, wanted)| wanted.contains(&true)));
        let found = parallel::map(wanted.len(), |index| self.work_out(wanted[index].0, wanted[index].1));
        for ((pair, wanted), found) in wanted.into_iter().zip(found) {
            for (side, found) in found?.into_iter().enumerate().filter(|(side, _)| wanted[*side]) {
                let table = &mut self.sides[side];
                let ways = found.into_iter().map(|found| table.way(found)).collect();
                table.ways[pair[side] as usize] = Some(ways);
            }
        }
        Ok(())
    }

    fn expand(&self, &[online, offline]: &Pair, _: &Graph) -> Result<Expansion<Pair>> {
        let arcs = self.sides[1].ways[offline as usize].as_ref().map_or(0, |ways| ways.len());
        let (mut expansion, mut action) = (Expansion::with_capacity(arcs), 0);
        for (answers, moves) in self.sides[0].by_request(online).zip(self.sides[1].by_request(offline)) {
            for own in moves {
                for (branch, answer) in (0..).zip(answers) {
                    let (tolls, next) = ([answer.toll, own.toll], [answer.next, own.next]);
                    let label = self.labels.get(tolls).ok_or_else(|| self.label(tolls));
                    expansion.push([action, branch], label, self.states.get(next).ok_or(next));
                }
                action += 1;
            }
        }
        Ok(expansion)
    }

    fn key_length(&self, pair: &Pair) -> usize {
        self.sides[0].key(pair[0]).len() + self.sides[1].key(pair[1]).len()
    }

    fn admit(&mut self, &pair: &Pair) -> (u32, Option<Pair>) {
        if let Some(state) = self.states.get(pair) {
            return (state, None);
        }
        self.pairs.push(pair);
        (self.states.add(pair), Some(pair))
    }

    fn key(&self, state: usize) -> Vec<u8> {
        [0, 1].map(|side| self.sides[side].key(self.pairs[state][side])).concat()
    }
}
