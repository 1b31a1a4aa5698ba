//! [`Requests::Names`](crate::Requests::Names) holds a plain function, which cannot capture the typed one. So each
//! typed function is kept in a table, and the erased one looks it up by the problem's type.

use std::any::{Any, TypeId};
use std::sync::{PoisonError, RwLock};

use super::AnyValue;
use crate::Problem;

type Namer<P> = fn(u32) -> <P as Problem>::Request;

static NAMERS: RwLock<Vec<(TypeId, Box<dyn Any + Send + Sync>)>> = RwLock::new(Vec::new());

/// On how many names two functions must agree, to be taken for the same.
const COMPARED: u32 = 4;

/// The erased form of `namer`, unless other parameters of `P` have named their requests in another way.
pub(super) fn erase<P: Problem>(namer: Namer<P>, limit: Option<u32>) -> Option<fn(u32) -> AnyValue> {
    if kept::<P>().is_none() {
        NAMERS.write().unwrap_or_else(PoisonError::into_inner).push((TypeId::of::<P>(), Box::new(namer)));
    }
    let first = kept::<P>()?;
    let agrees = (0..COMPARED.min(limit.unwrap_or(COMPARED))).all(|name| first(name) == namer(name));
    agrees.then_some(|name| AnyValue::new(kept::<P>().expect("it was kept above")(name)))
}

fn kept<P: Problem>() -> Option<Namer<P>> {
    let namers = NAMERS.read().unwrap_or_else(PoisonError::into_inner);
    let (_, namer) = namers.iter().find(|(problem, _)| *problem == TypeId::of::<P>())?;
    namer.downcast_ref().copied()
}
