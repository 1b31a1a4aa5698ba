//! Least recently used, with sizes.

use hashlink::LinkedHashSet;
use rustc_hash::FxBuildHasher;

use super::{FileCaching, Move, Store};
use crate::problems::paging::Page;
use crate::{Algorithm, Contender, Dice, Key, Result};

/// LRU: write every file that fits the cache, after evicting the least recently used ones until there is room.
/// A larger file is read remotely, and evicts nothing.
pub fn lru() -> Contender<FileCaching> {
    Contender::online(|_| Lru::default())
}

#[derive(Clone, Default)]
struct Lru {
    oldest_first: LinkedHashSet<Page, FxBuildHasher>,
}

impl Algorithm<FileCaching> for Lru {
    fn serve(&mut self, problem: &FileCaching, store: &Store, &page: &Page, _: &mut Dice) -> Result<Move> {
        let size = problem.file(page).size;
        if self.oldest_first.to_back(&page) || size > problem.n {
            return Ok(Move::default());
        }
        let (mut room, mut evict) = (store.room(), Vec::new());
        while room < size
            && let Some(victim) = self.oldest_first.pop_front()
        {
            room += problem.file(victim).size;
            evict.push(victim);
        }
        self.oldest_first.insert(page);
        Ok(Move { evict, write: true })
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<FileCaching>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        self.oldest_first.iter().for_each(|page| key.name(page.0));
    }

    fn is_symmetric(&self) -> bool {
        true
    }
}
