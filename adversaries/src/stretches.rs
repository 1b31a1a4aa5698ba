//! Long inputs that reach what hides behind counters and warm-ups.

use rand::Rng;

/// `length` places in a list of `universe` requests, in stretches: of one request, of laps, of noise, and scans.
///
/// Apart from scans, a stretch uses at most `working` different requests. Half of the stretches are short, and among
/// the rest every order of magnitude is as likely as the next.
pub(crate) fn stretches(working: usize, universe: usize, length: usize, rng: &mut impl Rng) -> Vec<usize> {
    let (mut places, mut first) = (Vec::with_capacity(length), 0);
    while places.len() < length {
        let longest = match rng.random() {
            true => 2 * working,
            false => (length / 2) >> rng.random_range(0..=length.ilog2().saturating_sub(4)),
        };
        let count = rng.random_range(1..=longest.max(1)).min(length - places.len());
        let size = if rng.random_bool(0.3) { working } else { rng.random_range(1..=working) };
        if rng.random_bool(0.3) {
            first = rng.random_range(0..universe);
        }
        let (style, start) = (rng.random_range(0..8), rng.random_range(0..size));
        for time in 0..count {
            let offset = match style {
                0 => start,
                1 | 2 => (start + time) % size,
                3 => start + time,
                4 => rng.random_range(0..size).min(rng.random_range(0..size)),
                _ => rng.random_range(0..size),
            };
            places.push((first + offset) % universe);
        }
    }
    places
}
