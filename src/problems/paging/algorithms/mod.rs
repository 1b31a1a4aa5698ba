//! The paging algorithms. All but flush-when-full are eviction policies that load on demand.

mod arc;
mod bit_plru;
mod black_box;
mod clock;
mod fwf;
mod learned;
mod lfu;
mod lirs;
mod lru;
mod lru_2;
mod marking;
mod plru;
mod queues;
mod random;
mod s3_fifo;
mod sieve;
mod slru;
mod srrip;
mod two_q;

pub use self::arc::arc;
pub(super) use self::arc::arc_features;
pub(super) use self::bit_plru::bit_plru;
pub use self::black_box::black_box;
pub use self::clock::clock;
pub use self::fwf::fwf;
pub(super) use self::learned::learned;
pub use self::lfu::lfu;
pub(super) use self::lirs::lirs;
pub use self::lru::{lru, lru_potential};
pub(super) use self::lru_2::lru_2;
pub(super) use self::marking::Marking;
pub use self::marking::marking;
pub use self::plru::plru;
pub use self::queues::{fifo, lifo};
pub use self::random::random;
pub use self::s3_fifo::s3_fifo;
pub use self::sieve::sieve;
pub(super) use self::slru::slru;
pub(super) use self::srrip::srrip;
pub(super) use self::two_q::two_q;
use super::{Cache, Move, Page, Paging};
use crate::{Algorithm, Contender, Dice, Error, Key, Result};

/// Pages from the oldest on. Inserting one that is there moves it to the back.
type Queue = hashlink::LinkedHashSet<Page, rustc_hash::FxBuildHasher>;

fn write(queue: &Queue, key: &mut Key) {
    key.list(|key| queue.iter().for_each(|page| key.name(page.0)));
}

/// A rule for choosing the page to evict. It must not depend on what pages are called.
pub(super) trait Policy: Clone + Send + Sync + 'static {
    const RANDOMIZED: bool = false;
    /// Whether `evict` is asked on every miss, and not only with a full cache. It may then decline.
    const EVICTS_EARLY: bool = false;

    fn hit(&mut self, _page: Page) {}

    /// Comes after every hit. Picks the pages that go although no slot is needed, and forgets them.
    fn evict_after_hit(&mut self) -> Vec<Page> {
        Vec::new()
    }

    /// Comes before any eviction for `page`.
    fn miss(&mut self, _page: Page) {}

    /// Picks a page of the full cache and forgets it.
    fn evict(&mut self, dice: &mut Dice) -> Option<Page>;

    fn insert(&mut self, page: Page);

    /// Writes what the policy knows beyond which pages are cached.
    fn key(&self, key: &mut Key);
}

/// Demand paging under a policy: load only the requested page, and evict when the cache is full or the policy asks.
#[derive(Clone)]
pub(super) struct Demand<T>(pub T);

pub(super) fn on_demand<T: Policy>(policy: T) -> Contender<Paging> {
    Contender::online(move |_| Demand(policy.clone()))
}

impl<T: Policy> Algorithm<Paging> for Demand<T> {
    fn serve(&mut self, _: &Paging, cache: &Cache, &page: &Page, dice: &mut Dice) -> Result<Move> {
        if cache.contains(page) {
            self.0.hit(page);
            let evicted = self.0.evict_after_hit();
            return Ok(match evicted.is_empty() {
                true => Move::Stay,
                false => Move::Rearrange(Box::new((evicted, Vec::new()))),
            });
        }
        self.0.miss(page);
        let action = match cache.is_full() {
            true => Move::Replace(self.0.evict(dice).ok_or_else(|| Error::input("the cache has no slots"))?),
            false if T::EVICTS_EARLY => self.0.evict(dice).map_or(Move::Load, Move::Replace),
            false => Move::Load,
        };
        self.0.insert(page);
        Ok(action)
    }

    fn is_randomized(&self) -> bool {
        T::RANDOMIZED
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Paging>>> {
        Some(Box::new(self.clone()))
    }

    fn key(&self, key: &mut Key) {
        self.0.key(key);
    }

    fn is_symmetric(&self) -> bool {
        true
    }
}
