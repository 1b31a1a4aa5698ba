//! Someone else's cache, of which only hits and misses can be seen.

use std::sync::{Arc, Mutex, PoisonError};

use super::{Cache, Move, Page, Paging};
use crate::{Algorithm, Contender, Dice, Result};

/// A cache that `new` makes with so many slots. `request` looks a page up, caches it on a miss, and says whether it hit.
///
/// The referee checks that a cache of that size could have had the hits.
pub fn black_box<C: Send + 'static>(
    new: impl Fn(usize) -> C + Send + Sync + 'static,
    request: impl Fn(&mut C, u32) -> bool + Send + Sync + 'static,
) -> Contender<Paging> {
    let request: Arc<Lookup<C>> = Arc::new(request);
    Contender::online(move |problem: &Paging| BlackBox {
        cache: Mutex::new(new(problem.k)),
        request: request.clone(),
    })
}

type Lookup<C> = dyn Fn(&mut C, u32) -> bool + Send + Sync;

struct BlackBox<C> {
    /// Never locked. It only spares the cache from having to be `Sync`.
    cache: Mutex<C>,
    request: Arc<Lookup<C>>,
}

impl<C: Send + 'static> Algorithm<Paging> for BlackBox<C> {
    fn serve(&mut self, _: &Paging, _: &Cache, page: &Page, _: &mut Dice) -> Result<Move> {
        let cache = self.cache.get_mut().unwrap_or_else(PoisonError::into_inner);
        Ok(if (self.request)(cache, page.0) { Move::Hit } else { Move::Miss })
    }
}
