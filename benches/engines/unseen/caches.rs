//! Caches that are meant to be LRU or FIFO.

use advsearch::problems::paging::{self, Page, Paging};

use super::{Memory, least, looped, refuted};
use crate::power::Case;

/// `serve` gets the cached pages, the place of the requested one if it is a hit, and that page.
fn cache(
    name: &str,
    k: usize,
    input: Vec<u32>,
    serve: impl FnMut(&mut Vec<u32>, Option<usize>, u32) + Memory,
) -> Case {
    let contender = paging::black_box(
        move |_| (Vec::new(), serve.clone()),
        |(pages, serve), page| {
            let hit = pages.iter().position(|&cached| cached == page);
            serve(pages, hit, page);
            hit.is_some()
        },
    );
    refuted(name, (Paging::new(k), contender), "k*opt + k", input.into_iter().map(Page).collect())
}

/// LRU on a list that starts with the least recent page.
fn touch(pages: &mut Vec<u32>, k: usize, page: u32) {
    pages.retain(|&cached| cached != page);
    pages.push(page);
    pages.drain(..pages.len().saturating_sub(k));
}

/// Puts `item` in `slot`, which may be the first free one.
fn put<T>(slots: &mut Vec<T>, slot: usize, item: T) {
    if slot < slots.len() { slots[slot] = item } else { slots.push(item) }
}

pub fn queues(cases: &mut Vec<Case>) {
    let (mut hand, mut served, mut log, mut buffer) = (0, 0, Vec::new(), Vec::new());
    let both_ways = [looped([4, 3], &[2], 62), looped([1, 2], &[3], 62)].concat();
    let late_hits = [looped([2, 3], &[0], 8), looped([1, 3, 3, 2], &[0], 8), vec![1, 2]].concat();
    let input = looped(0..8, &[8, 0, 7], 30);
    cases.push(cache("FIFO pops with swap_remove", 8, input, |pages, hit, page| {
        if hit.is_none() {
            if pages.len() == 8 {
                pages.swap_remove(0);
            }
            pages.push(page);
        }
    }));
    let input = looped(0..4, &[4, 1, 1, 1, 0, 1, 1, 1], 15);
    cases.push(cache("FIFO's hand moves on hits too", 4, input, move |pages, hit, page| {
        if hit.is_none() {
            put(pages, if pages.len() < 4 { pages.len() } else { hand }, page);
        }
        hand = (hand + 1) % 4;
    }));
    let input = [1, 0, 2, 0, 3, 0, 4, 0, 5, 0].repeat(12);
    cases.push(cache("page 0 looks like a free slot", 5, input, |pages, hit, page| {
        pages.retain(|&cached| hit.is_some() || cached != 0);
        touch(pages, 5, page);
    }));
    let input = [[0, 1].repeat(12), looped(2..5, &[0, 1], 12)].concat();
    cases.push(cache("old entries of the use log still evict", 4, input, move |pages, hit, page| {
        // Every cached page has an entry, so the log cannot run out.
        while hit.is_none() && pages.len() == 4 {
            let oldest = log.remove(0);
            pages.retain(|&cached| cached != oldest);
        }
        pages.extend(hit.is_none().then_some(page));
        log.push(page);
    }));
    let input = looped(0..3, &late_hits, 8);
    cases.push(cache("an eviction ignores buffered hits", 3, input, move |pages, hit, page| {
        if hit.is_some() {
            buffer.push(page)
        } else {
            touch(pages, 3, page)
        }
        if buffer.len() == 8 {
            for used in buffer.drain(..) {
                if pages.contains(&used) {
                    touch(pages, 3, used);
                }
            }
        }
    }));
    let input = looped(looped(0..4, &[3], 60), &both_ways, 5);
    cases.push(cache("every 64th request reverses the list", 4, input, move |pages, _, page| {
        touch(pages, 4, page);
        served += 1;
        if served % 64 == 0 {
            pages.reverse();
        }
    }));
}

pub fn stamped_caches(cases: &mut Vec<Case>) {
    let (mut now, mut used) = (0_u64, [0_u64; 8]);
    let input = looped(0..3, &[3, 0], 10);
    cases.push(cache("a new page keeps its victim's stamp", 3, input, move |pages, hit, page| {
        now += 1;
        match hit.or((pages.len() < 3).then_some(pages.len())) {
            Some(slot) => {
                put(pages, slot, page);
                used[slot] = now;
            }
            None => pages[least(3, |slot| used[slot])] = page,
        }
    }));
    let input = looped(0..5, &[3, 5, 3, 4], 20);
    cases.push(cache("the scan compares only neighbours", 5, input, move |pages, hit, page| {
        let victim = (1..5).rfind(|&slot| used[slot] < used[slot - 1]).unwrap_or(0);
        let slot = hit.unwrap_or(if pages.len() < 5 { pages.len() } else { victim });
        put(pages, slot, page);
        now += 1;
        used[slot] = now;
    }));
    let input = looped([0], &[8, 1, 8, 2, 8, 3, 8, 4, 8, 5], 12);
    cases.push(cache("pages that collide share a stamp", 6, input, move |pages, hit, page| {
        let victim =
            if pages.len() < 6 { pages.len() } else { least(6, |slot| used[pages[slot] as usize % 8]) };
        put(pages, hit.unwrap_or(victim), page);
        now += 1;
        used[page as usize % 8] = now;
    }));
    let input = looped(0..7, &[1, 7, 1, 0, 1, 2, 1, 5, 1, 6], 15);
    cases.push(cache("a hit does not sift the heap", 7, input, move |pages, hit, page| {
        let mut slot = hit.unwrap_or(pages.len() % 7);
        put(pages, slot, page);
        now += 1;
        used[slot] = now;
        while hit.is_none() && 2 * slot + 2 < pages.len() {
            let child = 2 * slot + 1 + least(2, |side| used[2 * slot + 1 + side]);
            pages.swap(slot, child);
            used.swap(slot, child);
            slot = child;
        }
    }));
}
