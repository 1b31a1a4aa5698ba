//! A stable sort that is compiled once.
//!
//! The standard one is compiled again for each type and each order, and is large. It is also quicker, so a hot loop
//! keeps it.

use std::cmp::Ordering;

/// Sorts `items` by `compare`. Those that are equal keep their order.
pub fn by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    let swaps = swaps(items.len(), &|a, b| compare(&items[a], &items[b]));
    for (place, other) in swaps.into_iter().enumerate() {
        items.swap(place, other);
    }
}

/// The same, by a key.
pub fn by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    by(items, |a, b| key(a).cmp(&key(b)));
}

/// Each of `items` once, in increasing order. Collecting into a `BTreeSet` would compile the standard sort too.
pub fn distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    by(&mut items, T::cmp);
    items.dedup();
    items
}

/// For each place in turn, the one to swap it with.
fn swaps(count: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources = Vec::from_iter(0..count);
    sources.sort_by(|&a, &b| compare(a, b));
    // Where each item now is, and which item is now at each place.
    let (mut places, mut items) = (Vec::from_iter(0..count), Vec::from_iter(0..count));
    for (place, source) in sources.iter_mut().enumerate() {
        let (from, displaced) = (places[*source], items[place]);
        (places[displaced], items[from], *source) = (from, displaced, from);
    }
    sources
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};

    #[test]
    fn it_agrees_with_the_standard_sort() {
        let mut rng = rand_pcg::Pcg64Mcg::seed_from_u64(1);
        for length in 0..200 {
            let mut ours = Vec::from_iter((0..length).map(|place| (rng.random_range(0..20u8), place)));
            let mut standard = ours.clone();
            super::by_key(&mut ours, |item| item.0);
            standard.sort_by_key(|item| item.0);
            assert_eq!(ours, standard);
        }
    }
}
