//! Each side's half of a position, written in the algorithm's names, and its steps.
//!
//! Where all names are alike, the algorithm's state lists some names in order. A request is then a symbol: the place of
//! one of those names, or the place after the last for any other name. With no symmetry the list is empty, and a symbol
//! is a place among the problem's requests.

use super::listing::{Keyed, Ways};
use crate::arena::{Arena, Offline, Online, Position};
use crate::rules::referee::{check_bulk, hidden_state};
use crate::{Key, Num, Problem, Requests, Result};

/// One side's state, with what the algorithm's names are called in it.
pub(super) struct Half<S> {
    pub state: S,
    pub names: Vec<u32>,
}

/// All that the offline side needs to know of a step of the algorithm.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Effect {
    /// How many names the algorithm had.
    pub names: usize,
    pub symbol: usize,
    /// The symbol that each of its names had before the step.
    pub renaming: Vec<usize>,
}

/// For each symbol, the effects that it can have, with their numbers.
pub(super) type EffectsBySymbol<'a> = Vec<Vec<(u32, &'a Effect)>>;

/// A request, and its name if it has one.
type Named<P> = (<P as Problem>::Request, Option<u32>);

impl<P: Problem> Arena<P> {
    /// The algorithm's half, unless it keeps some name in no order.
    pub(super) fn online_half(&self, state: Online<P>) -> Result<Option<Keyed<Half<Online<P>>>>> {
        let write = |key: &mut Key| self.write_online(&state, key);
        let names = if self.is_symmetric() { Key::of(write).names_in_order() } else { Some(Vec::new()) };
        let Some(names) = names else { return Ok(None) };
        Ok(Some((self.key_in(&names, write)?, Half { state, names })))
    }

    pub(super) fn offline_half(&self, state: Offline<P>, names: Vec<u32>) -> Result<Keyed<Half<Offline<P>>>> {
        Ok((self.key_in(&names, |key| self.write_offline(&state, key))?, Half { state, names }))
    }

    /// The keys of the two halves of `position`.
    pub(super) fn half_keys(&self, position: &Position<P>) -> Result<Option<[Vec<u8>; 2]>> {
        let Some((online, half)) = self.online_half(position.online.clone())? else { return Ok(None) };
        Ok(Some([online, self.offline_half(position.offline.clone(), half.names)?.0]))
    }

    /// A key that two states share only if a renaming turns one into the other, and its `names` into the other's.
    fn key_in(&self, names: &[u32], write: impl FnOnce(&mut Key)) -> Result<Vec<u8>> {
        let key = Key::of(|key| {
            key.list(|key| names.iter().for_each(|&name| key.name(name)));
            write(key);
        });
        key.canonical(&self.symmetry).ok_or_else(hidden_state)
    }

    /// The algorithm's cost and effect on each symbol.
    pub(super) fn online_ways(&self, half: Half<Online<P>>) -> Ways<(Num, Effect), Half<Online<P>>> {
        let mut ways = Vec::new();
        for symbol in 0..self.symbols(half.names.len()) {
            for (request, name) in self.requests_for(symbol, &half.names, &[]) {
                let Ok([(_, cost, state)]) = <[_; 1]>::try_from(self.answers(&half.state, &request)?) else {
                    return Ok(None);
                };
                let Some((key, next)) = self.online_half(state)? else { return Ok(None) };
                let symbol_of = |kept: &u32| half.names.iter().chain(&name).position(|known| known == kept);
                let Some(renaming) = next.names.iter().map(symbol_of).collect() else { return Ok(None) };
                ways.push(((cost, Effect { names: half.names.len(), symbol, renaming }), (key, next)));
            }
            check_bulk(ways.len(), |key| self.write_online(&half.state, key))?;
        }
        Ok(Some(ways))
    }

    /// The offline side's moves under each of `effects`, with the effect's number and the move's cost.
    pub(super) fn offline_ways(
        &self,
        half: Half<Offline<P>>,
        effects: &EffectsBySymbol,
    ) -> Ways<(u32, Num), Half<Offline<P>>> {
        let write = |key: &mut Key| self.write_offline(&half.state, key);
        let mut private = Key::of(write).mentioned();
        private.retain(|name| !half.names.contains(name));
        let mut ways = Vec::new();
        for (symbol, effects) in effects.iter().enumerate() {
            for (request, name) in self.requests_for(symbol, &half.names, &private) {
                let before = Vec::from_iter(half.names.iter().copied().chain(name));
                for (cost, state) in self.offline_steps(&half.state, &request, 0)? {
                    for (number, effect) in effects {
                        let names = effect.renaming.iter().map(|&symbol| before[symbol]).collect();
                        ways.push(((*number, cost.clone()), self.offline_half(state.clone(), names)?));
                    }
                }
            }
            check_bulk(ways.len(), write)?;
        }
        Ok(Some(ways))
    }

    fn symbols(&self, names: usize) -> usize {
        if let Requests::All(requests) = &self.requests { requests.len() } else { names + 1 }
    }

    /// The requests that `symbol` stands for. Of the names that the algorithm lacks, those are the offline side's
    /// `private` ones, and one that neither side has, if any is left.
    fn requests_for(&self, symbol: usize, names: &[u32], private: &[u32]) -> Vec<Named<P>> {
        match &self.requests {
            Requests::Names { request, .. } if symbol < names.len() => vec![(request(names[symbol]), None)],
            Requests::Names { request, limit, .. } => {
                let is_fresh = |name: &u32| !names.contains(name) && !private.contains(name);
                let fresh = (0..limit.unwrap_or(u32::MAX)).find(is_fresh);
                private.iter().copied().chain(fresh).map(|name| (request(name), Some(name))).collect()
            }
            Requests::All(requests) | Requests::Sample(requests) => vec![(requests[symbol].clone(), None)],
        }
    }
}
