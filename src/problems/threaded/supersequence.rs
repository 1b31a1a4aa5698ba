//! Shortest common supersequences. This shares no search with the caching solver, which it is compared with.

use std::cmp::Reverse;

use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;

use super::positions::Packing;
use crate::{Error, Result, counted};

/// How many of a level's most advanced positions each other one is compared with.
const LEADERS: usize = 300;

/// The most cells in the table for two strings.
const MAX_CELLS: usize = 1 << 28;

/// A shortest string that has each of `strings` as a subsequence, found within about `budget` steps.
///
/// For each length in turn it goes letter by letter, and keeps the positions that can still make that length and that
/// no leader is ahead of everywhere.
pub fn shortest_supersequence(strings: &[Vec<u32>], budget: u64) -> Result<Vec<u32>> {
    let too_large = || {
        Error::Limit(format!(
            "the supersequence needs more than {}, or 128 bits a position",
            counted(budget, "step")
        ))
    };
    let letters: IndexSet<u32> = strings.iter().flatten().copied().collect();
    let cells = strings.iter().map(|string| (string.len() + 1) * letters.len()).sum::<usize>();
    let packing = Packing::new(strings).filter(|_| cells <= MAX_CELLS).ok_or_else(too_large)?;
    let counts = |string: &Vec<u32>| {
        let mut suffixes = vec![vec![0; letters.len()]; string.len() + 1];
        for (at, letter) in string.iter().enumerate().rev() {
            suffixes[at] = suffixes[at + 1]
                .iter()
                .zip(&letters)
                .map(|(count, other)| count + u32::from(other == letter))
                .collect();
        }
        suffixes
    };
    let mut search = Search { strings, packing, counts: strings.iter().map(counts).collect(), budget };
    let mut length = search.needed(0);
    loop {
        match search.of_length(length).ok_or_else(too_large)? {
            Some(found) => return Ok(found),
            None => length += 1,
        }
    }
}

struct Search<'a> {
    strings: &'a [Vec<u32>],
    packing: Packing,
    /// How often each suffix of each string has each letter.
    counts: Vec<Vec<Vec<u32>>>,
    budget: u64,
}

impl Search<'_> {
    /// Each letter must still come as often as any one string has it.
    fn needed(&self, at: u128) -> u32 {
        let rests: Vec<_> =
            self.counts.iter().enumerate().map(|(i, suffixes)| &suffixes[self.packing.get(at, i)]).collect();
        (0..rests.first().map_or(0, |rest| rest.len()))
            .filter_map(|letter| rests.iter().map(|rest| rest[letter]).max())
            .sum()
    }

    /// A supersequence of just that length, if there is one and none is shorter. `None` once the budget is spent.
    fn of_length(&mut self, length: u32) -> Option<Option<Vec<u32>>> {
        let (mut level, mut links) = (vec![0], Vec::<Vec<(u32, u32)>>::new());
        for left in (0..length).rev() {
            let mut next: IndexMap<u128, (u32, u32), FxBuildHasher> = IndexMap::default();
            for (&at, parent) in level.iter().zip(0..) {
                let head = |(i, string): (usize, &Vec<u32>)| string.get(self.packing.get(at, i)).copied();
                let heads: Vec<_> = self.strings.iter().enumerate().map(head).collect();
                for &letter in heads.iter().flatten() {
                    let steps =
                        (0..heads.len()).filter(|&i| heads[i] == Some(letter)).map(|i| self.packing.step(i));
                    next.insert(at + steps.sum::<u128>(), (parent, letter));
                }
                self.budget = self.budget.checked_sub(8 * heads.len() as u64)?;
            }
            next.retain(|&at, _| self.needed(at) <= left);
            next.sort_by_cached_key(|&at, _| {
                Reverse((0..self.strings.len()).map(|i| self.packing.get(at, i)).sum::<usize>())
            });
            let mut kept = Vec::new();
            level.clear();
            for (at, link) in next {
                if !level.iter().take(LEADERS).any(|&leader| self.packing.dominates(leader, at)) {
                    level.push(at);
                    kept.push(link);
                }
            }
            links.push(kept);
        }
        let mut index = 0;
        let back = |links: &Vec<(u32, u32)>| {
            let letter;
            (index, letter) = *links.get(index as usize)?;
            Some(letter)
        };
        Some(
            links
                .iter()
                .rev()
                .map(back)
                .collect::<Option<Vec<u32>>>()
                .map(|letters| letters.into_iter().rev().collect()),
        )
    }
}

/// A shortest merge of two strings, as whether each of its letters is in the first and in the second.
pub(super) fn merge(first: &[u32], second: &[u32]) -> Result<Vec<(bool, bool)>> {
    let width = second.len() + 1;
    if (first.len() + 1).saturating_mul(width) > MAX_CELLS {
        return Err(Error::Limit(format!("merging two chains needs more than {MAX_CELLS} cells")));
    }
    // The longest common subsequence of each pair of suffixes.
    let mut common = vec![0u32; (first.len() + 1) * width];
    for (i, j) in (0..first.len()).rev().flat_map(|i| (0..second.len()).rev().map(move |j| (i, j))) {
        let at = i * width + j;
        common[at] = if first[i] == second[j] {
            common[at + width + 1] + 1
        } else {
            common[at + width].max(common[at + 1])
        };
    }
    let (mut i, mut j, mut steps) = (0, 0, Vec::new());
    while i < first.len() || j < second.len() {
        let step = match (first.get(i), second.get(j)) {
            (Some(a), Some(b)) if a == b => (true, true),
            (Some(_), Some(_)) if common[(i + 1) * width + j] < common[i * width + j + 1] => (false, true),
            (a, _) => (a.is_some(), a.is_none()),
        };
        (i, j) = (i + usize::from(step.0), j + usize::from(step.1));
        steps.push(step);
    }
    Ok(steps)
}
