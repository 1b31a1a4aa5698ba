//! Numbers one side's halves breadth first. The numbers do not depend on the threads.

use std::collections::VecDeque;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

use crate::{Result, parallel};

/// About how many bytes of new halves one parallel batch may make.
const BATCH_BYTES: usize = 1 << 23;
const MAX_BATCH: usize = 1024;

/// The key of each half, in the order of their numbers.
pub(super) type Keys = IndexSet<Box<[u8]>, FxBuildHasher>;

/// A half with its key.
pub(super) type Keyed<H> = (Vec<u8>, H);

/// The ways on from a half, each with a label and where it leads. There are none if the half does not suit a product.
pub(super) type Ways<L, H> = Result<Option<Vec<(L, Keyed<H>)>>>;

/// A generous guess at the memory that a half takes while it is held.
fn footprint(key: &[u8]) -> usize {
    400 + 12 * key.len()
}

/// Lists what `start` leads to, and returns the keys with about the bytes that they take.
///
/// `record` is given each half's ways in turn, with numbers for their ends, and the bytes that the listing now holds.
/// The listing is given up if it returns false.
pub(super) fn list<L: Send, H: Send>(
    (key, start): Keyed<H>,
    ways: impl Fn(H) -> Ways<L, H> + Sync,
    mut record: impl FnMut(Vec<(L, u32)>, usize) -> bool,
) -> Result<Option<(Keys, usize)>> {
    let (mut bytes, mut done, mut batch) = (footprint(&key), 0, 1);
    let (mut keys, mut waiting) = (Keys::from_iter([key.into()]), VecDeque::from([start]));
    while !waiting.is_empty() {
        let look_up = |(label, (key, half)): (L, Keyed<H>)| {
            (label, keys.get_index_of(key.as_slice()).ok_or_else(|| Box::new((key, half))))
        };
        let expand =
            |half| Result::<_>::Ok(ways(half)?.map(|ways| Vec::from_iter(ways.into_iter().map(look_up))));
        let halves = Vec::from_iter(waiting.drain(..batch.min(waiting.len())));
        let (count, mut made) = (halves.len(), 1);
        for found in parallel::map_owned(halves, expand) {
            let Some(found) = found? else { return Ok(None) };
            made += size_of_val(found.as_slice());
            let mut numbered = Vec::with_capacity(found.len());
            for (label, end) in found {
                let number = end.unwrap_or_else(|unknown| {
                    let (key, half) = *unknown;
                    let size = footprint(&key);
                    let (number, is_new) = keys.insert_full(key.into());
                    made += size;
                    if is_new {
                        waiting.push_back(half);
                        bytes += size;
                    }
                    number
                });
                numbered.push((label, number as u32));
            }
            // Only its key is kept from here on.
            bytes -= footprint(&keys[done]) - keys[done].len() - 64;
            done += 1;
            if !record(numbered, bytes) {
                return Ok(None);
            }
        }
        batch = (BATCH_BYTES * count / made).clamp(1, 2 * batch).min(MAX_BATCH);
    }
    Ok(Some((keys, bytes)))
}
