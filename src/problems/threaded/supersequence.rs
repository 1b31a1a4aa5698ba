//! Shortest common supersequences. This shares no search with the caching solver, which it is compared with.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::positions::Packing;
use crate::{Error, Result};

/// How many of a level's most advanced positions each other one is compared with.
const LEADERS: usize = 300;

/// The most cells in the table for two strings.
const MAX_CELLS: usize = 1 << 28;

/// A shortest string that has each of `strings` as a subsequence, found within about `budget` steps.
///
/// It goes letter by letter, and keeps the positions that no leader is ahead of everywhere.
pub fn shortest_supersequence(strings: &[Vec<u32>], budget: u64) -> Result<Vec<u32>> {
    let too_large =
        || Error::Limit(format!("the supersequence needs more than {budget} steps, or 128 bits a position"));
    let packing = Packing::new(strings).ok_or_else(too_large)?;
    let heads = |at: u128| {
        strings
            .iter()
            .enumerate()
            .map(|(i, string)| string.get(packing.get(at, i)).copied())
            .collect::<Vec<_>>()
    };
    let end: u128 =
        strings.iter().enumerate().map(|(i, string)| packing.step(i) * string.len() as u128).sum();
    let (mut level, mut links, mut spent) = (vec![0], Vec::<Vec<(u32, u32)>>::new(), 0);
    while level[0] != end {
        let mut next: IndexMap<u128, (u32, u32), FxBuildHasher> = IndexMap::default();
        for (&at, parent) in level.iter().zip(0..) {
            let heads = heads(at);
            for (first, letter) in heads.iter().enumerate().filter_map(|(i, head)| Some((i, (*head)?))) {
                if !heads[..first].contains(&Some(letter)) {
                    let steps =
                        (first..heads.len()).filter(|&i| heads[i] == Some(letter)).map(|i| packing.step(i));
                    next.insert(at + steps.sum::<u128>(), (parent, letter));
                    spent += 4;
                }
            }
            if spent > budget {
                return Err(too_large());
            }
        }
        next.sort_by_cached_key(|&at, _| {
            std::cmp::Reverse((0..strings.len()).map(|i| packing.get(at, i)).sum::<usize>())
        });
        let mut kept = Vec::new();
        level.clear();
        for (at, link) in next {
            if !level.iter().take(LEADERS).any(|&leader| packing.dominates(leader, at)) {
                level.push(at);
                kept.push(link);
            }
        }
        links.push(kept);
    }
    let mut index = 0;
    let back = |links: &Vec<(u32, u32)>| {
        let letter;
        (index, letter) = links[index as usize];
        letter
    };
    let mut letters: Vec<u32> = links.iter().rev().map(back).collect();
    letters.reverse();
    Ok(letters)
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
