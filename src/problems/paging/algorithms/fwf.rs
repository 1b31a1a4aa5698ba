//! Flush when full.

use super::{Cache, Move, Page, Paging};
use crate::{Algorithm, Contender, Dice, Key, Result};

/// FWF: on a miss with a full cache, evict everything. It is k/(k-h+1)-competitive, as LRU is.
pub fn fwf() -> Contender<Paging> {
    Contender::online(|_| FlushWhenFull)
}

struct FlushWhenFull;

impl Algorithm<Paging> for FlushWhenFull {
    fn serve(&mut self, _: &Paging, cache: &Cache, &page: &Page, _: &mut Dice) -> Result<Move> {
        Ok(match (cache.contains(page), cache.is_full()) {
            (true, _) => Move::Stay,
            (false, false) => Move::Load,
            (false, true) => Move::Rearrange(Box::new((cache.pages().collect(), vec![page]))),
        })
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Paging>>> {
        Some(Box::new(FlushWhenFull))
    }

    fn key(&self, _: &mut Key) {}

    fn is_symmetric(&self) -> bool {
        true
    }
}
