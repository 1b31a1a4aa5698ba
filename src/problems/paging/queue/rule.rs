//! What a cache does with a page of its queue, by that page's tag alone.

use std::collections::{BTreeMap, BTreeSet};

use super::runs::{Queue, Recording, Step};
use crate::problems::paging::Page;
use crate::z3::Formula;
use crate::{Error, Result};

/// More tags than these are taken for a count that has no end.
pub(super) const MAX_TAGS: usize = 16;

#[derive(Default)]
pub(super) struct Rule {
    new_tag: Option<u32>,
    /// The tag after a hit, and whether the page then moves to the back.
    on_hit: BTreeMap<u32, (u32, bool)>,
    /// For the page at place 1, the tag with which a miss passes it to the back. With none, it is evicted.
    on_miss: BTreeMap<u32, Option<u32>>,
}

/// The numbers are those of `step.smt2`.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Hit = 3,
    Pass = 4,
    Eviction = 5,
}

/// A part of a step, in which the page at `index` of `queue` makes way for `becomes`.
pub(super) struct Change<'a> {
    pub kind: Kind,
    pub queue: &'a Queue,
    pub index: usize,
    pub becomes: (Page, u32),
    /// Whether that goes to the back.
    pub moves: bool,
}

impl Rule {
    /// The rule that gives every step of `recordings`.
    pub fn of(recordings: &[Recording]) -> Result<Rule> {
        let mut rule = Rule::default();
        for recording in recordings {
            recording.with_queues().for_each(|(before, step)| rule.learn(before, step, recording.k));
        }
        if rule.on_hit.len() > MAX_TAGS {
            return Err(Error::Limit(format!(
                "the proof for every k allows up to {MAX_TAGS} values of `bit`"
            )));
        }
        for Recording { k, steps } in recordings {
            let mut queue = Queue::new();
            let mut differs = |step: &Step| {
                rule.serve(&mut queue, step.page, *k, &mut |_| {}) != Some(step.is_miss)
                    || queue != step.after
            };
            if let Some(time) = steps.iter().position(&mut differs) {
                return Err(Error::Limit(format!(
                    "the proof for every k is about caches that treat each page of a queue by its bit alone, and at \
                     k={k} this one does otherwise on request {} of a test",
                    time + 1
                )));
            }
        }
        let is_whole =
            rule.tags().iter().all(|tag| rule.on_hit.contains_key(tag) && rule.on_miss.contains_key(tag));
        is_whole
            .then_some(rule)
            .ok_or_else(|| Error::Limit("some value of `bit` was too rare to learn about".into()))
    }

    /// Takes what `step` shows beyond doubt. A page at the back may or may not have moved there, and if a miss has
    /// changed the tags behind its victim, it has been round more than once.
    fn learn(&mut self, before: &[(Page, u32)], step: &Step, k: usize) {
        let find = |queue: &[(Page, u32)], page: Page| queue.iter().position(|entry| entry.0 == page);
        let Some(now) = find(&step.after, step.page) else { return };
        if let Some(index) = find(before, step.page) {
            if index + 1 < before.len() {
                self.on_hit.entry(before[index].1).or_insert((step.after[now].1, now != index));
            }
            return;
        }
        self.new_tag.get_or_insert(step.after[now].1);
        let Some(victim) = before.iter().position(|entry| find(&step.after, entry.0).is_none()) else {
            return;
        };
        let behind = &before[victim + 1..];
        if before.len() == k && !behind.is_empty() && step.after.starts_with(behind) {
            self.on_miss.entry(before[victim].1).or_insert(None);
            for (old, new) in before[..victim].iter().zip(&step.after[behind.len()..]) {
                self.on_miss.entry(old.1).or_insert(Some(new.1));
            }
        }
    }

    /// Serves `page`, and says whether it missed. `see` is shown each change but the loading of an empty slot.
    pub fn serve(
        &self,
        queue: &mut Queue,
        page: Page,
        k: usize,
        see: &mut dyn FnMut(Change),
    ) -> Option<bool> {
        let mut change = |queue: &mut Queue, kind, index, becomes, moves| {
            see(Change { kind, queue, index, becomes, moves });
            queue[index] = becomes;
            if moves {
                queue[index..].rotate_left(1);
            }
        };
        if let Some(index) = queue.iter().position(|entry| entry.0 == page) {
            let (tag, moves) = *self.on_hit.get(&queue[index].1)?;
            change(queue, Kind::Hit, index, (page, tag), moves);
            return Some(false);
        }
        if queue.len() < k {
            queue.push((page, self.new_tag?));
            return Some(true);
        }
        for _ in 0..=k * MAX_TAGS {
            let (first, tag) = queue[0];
            let Some(tag) = *self.on_miss.get(&tag)? else {
                change(queue, Kind::Eviction, 0, (page, self.new_tag?), true);
                return Some(true);
            };
            change(queue, Kind::Pass, 0, (first, tag), true);
        }
        None
    }

    fn tags(&self) -> BTreeSet<u32> {
        let after_hits = self.on_hit.values().map(|(tag, _)| *tag);
        after_hits.chain(self.on_miss.values().flatten().copied()).chain(self.new_tag).collect()
    }

    /// As `step.smt2` wants it.
    pub fn definitions(&self) -> String {
        let among = |meets: &dyn Fn(&u32) -> bool| {
            Formula::any(self.tags().into_iter().filter(meets).map(|tag| format!("(= tag {tag})")))
        };
        let by_tag = |value: &dyn Fn(&u32) -> u32| {
            let case = |tag: u32| Formula::when(format!("(= tag {tag})"), format!("{}.0", value(&tag)));
            Formula::sum(self.tags().into_iter().map(case))
        };
        let define = |name: &str, sort: &str, body: String| {
            format!("(define-fun {name} ((tag Real)) {sort} {body})\n")
        };
        [
            define("is-tag", "Bool", among(&|_| true)),
            format!("(define-fun new-tag () Real {}.0)\n", self.new_tag.unwrap_or_default()),
            define("tag-after-hit", "Real", by_tag(&|tag| self.on_hit[tag].0)),
            define("hit-moves", "Bool", among(&|tag| self.on_hit[tag].1)),
            define("is-passed", "Bool", among(&|tag| self.on_miss[tag].is_some())),
            define("tag-after-pass", "Real", by_tag(&|tag| self.on_miss[tag].unwrap_or_default())),
        ]
        .concat()
    }

    pub fn in_words(&self) -> String {
        let one = |tag: u32| {
            let hit = match self.on_hit[&tag] {
                (same, false) if same == tag => "does nothing".into(),
                (same, true) if same == tag => "moves it back".into(),
                (next, false) => format!("gives it {next}"),
                (next, true) => format!("moves it back with {next}"),
            };
            let miss =
                self.on_miss[&tag].map_or("evicts it".into(), |next| format!("moves it back with {next}"));
            format!("with {tag}, a hit {hit}, and at the front a miss {miss}")
        };
        let cases = Vec::from_iter(self.tags().into_iter().map(one)).join("; ");
        format!("a page enters at the back with the bit {}; {cases}", self.new_tag.unwrap_or_default())
    }
}
