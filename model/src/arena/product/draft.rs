//! Fills a product's tables: first the algorithm's rows, and then the offline columns under all of their effects.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use super::halves::{Effect, EffectsBySymbol, Half};
use super::listing::{Keys, list};
use super::tables::Moves;
use super::{Move, Product, Room, Tables, Transition};
use crate::arena::{Arena, Offline, Online};
use crate::{Num, Problem, Result};

/// The bytes for an offline move, with room for its list to grow, and for a solver's copy.
const MOVE_BYTES: usize = 24;

pub(super) fn tabulate<P: Problem>(arena: &Arena<P>, room: Room) -> Result<Option<Product<P>>> {
    let (mut draft, is_opaque) = (Draft::default(), [false, false].map(AtomicBool::new));
    let Some(rows) = draft.list_rows(arena, room, &is_opaque[0])? else { return Ok(None) };
    let Some(offline) = draft.list_columns(arena, room, &is_opaque[1])? else { return Ok(None) };
    let Draft { costs, transitions, first_transitions, names, moves, columns, widths, .. } = draft;
    let mut first_cells = vec![0];
    for (row, names) in names.into_iter().enumerate() {
        first_cells.push(first_cells[row] + widths[names] as usize);
    }
    let costs = costs.into_iter().collect();
    let tables = Tables { first_cells, first_transitions, transitions, moves, costs };
    let is_opaque = is_opaque.map(AtomicBool::into_inner);
    Ok(Some(Product { arena: arena.clone(), tables, rows, offline, columns, is_opaque }))
}

/// What has been listed so far.
#[derive(Default)]
struct Draft {
    costs: IndexSet<Num, FxBuildHasher>,
    effects: IndexSet<Effect, FxBuildHasher>,
    transitions: Vec<Transition>,
    first_transitions: Vec<usize>,
    /// How many names each row has.
    names: Vec<usize>,
    moves: Vec<Moves>,
    columns: Vec<u32>,
    /// How many columns there are for each number of names.
    widths: Vec<u32>,
    bytes: usize,
}

impl Draft {
    fn cost(&mut self, cost: Num) -> u32 {
        self.costs.insert_full(cost).0 as u32
    }

    fn list_rows<P: Problem>(
        &mut self,
        arena: &Arena<P>,
        room: Room,
        is_opaque: &AtomicBool,
    ) -> Result<Option<Keys>> {
        let Some(start) = arena.online_half(arena.start.online.clone())? else { return Ok(None) };
        self.names.push(start.1.names.len());
        self.first_transitions.push(0);
        let ways = |half: Half<Online<P>>| {
            if matches!(&half.state, Online::Playing(mixture) if mixture.is_opaque(&arena.problem)) {
                is_opaque.store(true, Relaxed);
            }
            arena.online_ways(half)
        };
        let record = |ways: Vec<((Num, Effect), u32)>, held: usize| {
            for ((cost, effect), next) in ways {
                let names = effect.renaming.len();
                if next as usize == self.names.len() {
                    self.names.push(names);
                }
                let (effect, is_new) = self.effects.insert_full(effect);
                let alg = self.cost(cost);
                self.transitions.push(Transition { alg, next, effect: effect as u32 });
                self.bytes += 2 * size_of::<Transition>() + usize::from(is_new) * (200 + 8 * names);
            }
            self.first_transitions.push(self.transitions.len());
            self.names.len() <= room.rows && self.bytes + held <= room.bytes
        };
        let Some((rows, bytes)) = list(start, ways, record)? else { return Ok(None) };
        self.bytes += bytes;
        Ok(Some(rows))
    }

    fn list_columns<P: Problem>(
        &mut self,
        arena: &Arena<P>,
        room: Room,
        is_opaque: &AtomicBool,
    ) -> Result<Option<Keys>> {
        let all_effects = std::mem::take(&mut self.effects);
        let mut heights = vec![0; self.names.iter().max().map_or(0, |most| most + 1)];
        self.names.iter().for_each(|&names| heights[names] += 1);
        let mut effects = vec![EffectsBySymbol::new(); heights.len()];
        for (number, effect) in (0..).zip(&all_effects) {
            let by_symbol = &mut effects[effect.names];
            by_symbol.resize(by_symbol.len().max(effect.symbol + 1), Vec::new());
            by_symbol[effect.symbol].push((number, effect));
        }
        self.moves.resize_with(all_effects.len(), || Moves { firsts: vec![0], moves: Vec::new() });
        self.widths.resize(heights.len(), 0);

        let Some((_, online)) = arena.online_half(arena.start.online.clone())? else { return Ok(None) };
        let mut cells = heights[online.names.len()];
        self.add_column(online.names.len());
        let start = arena.offline_half(arena.start.offline.clone(), online.names)?;
        let ways = |half: Half<Offline<P>>| {
            if matches!(&half.state, Offline::Rival(mixture) if mixture.is_opaque(&arena.rival)) {
                is_opaque.store(true, Relaxed);
            }
            let effects = &effects[half.names.len()];
            arena.offline_ways(half, effects)
        };
        let mut all_moves = 0;
        let record = |mut ways: Vec<((u32, Num), u32)>, held: usize| {
            for ((effect, _), end) in &ways {
                if *end as usize == self.columns.len() {
                    let names = all_effects[*effect as usize].renaming.len();
                    self.add_column(names);
                    cells += heights[names];
                }
            }
            // Of two moves with one end, the adversary never needs the dearer.
            ways.sort_unstable_by(|((a, a_cost), a_end), ((b, b_cost), b_end)| {
                (a, a_end, a_cost).cmp(&(b, b_end, b_cost))
            });
            ways.dedup_by_key(|((effect, _), end)| (*effect, *end));
            all_moves += ways.len();
            // Every effect that can come about from this column has a move, and columns come in order.
            for under_one in ways.chunk_by(|((a, _), _), ((b, _), _)| a == b) {
                let ((effect, _), _) = under_one[0];
                for ((_, cost), end) in under_one {
                    let own = Move { opt: self.cost(cost.clone()), next: self.columns[*end as usize] };
                    self.moves[effect as usize].moves.push(own);
                }
                let Moves { firsts, moves } = &mut self.moves[effect as usize];
                let Ok(end) = moves.len().try_into() else { return false };
                firsts.push(end);
            }
            let bytes = self.bytes + held + all_moves * MOVE_BYTES + cells * room.cell_bytes;
            cells <= room.cells && all_moves <= room.moves && bytes <= room.bytes
        };
        Ok(list(start, ways, record)?.map(|(keys, _)| keys))
    }

    fn add_column(&mut self, names: usize) {
        self.columns.push(self.widths[names]);
        self.widths[names] += 1;
    }
}
