//! Collects a trace's requests as numbers, with the name, the size and the cost of each.

use super::objects::{Objects, Size};
use crate::format::{Names, integer};
use crate::{Error, Num, Result};

pub(super) const MAX_REQUESTS: usize = 200_000_000;
const MAX_ID: usize = 1 << 16;

/// Told each name when it first appears.
pub type Vet<'a> = &'a mut dyn FnMut(&str) -> Result<()>;

#[derive(Default)]
pub(super) struct Sink<'a> {
    pub requests: Vec<u32>,
    pub names: Names,
    /// While all ids are integers below this, each is its own number and `names` is empty.
    pub own_numbers: u64,
    pub vet: Option<Vet<'a>>,
    pub objects: Objects,
    /// What the user should know of how the file was read.
    pub notices: Vec<String>,
}

impl Sink<'_> {
    pub fn text(&mut self, id: &str) -> Result<()> {
        if let Some(number) = integer(id) {
            return self.integer(number);
        }
        if id.len() > MAX_ID {
            return Err(Error::input(format!("an id may have at most {MAX_ID} bytes")));
        }
        self.named(|names| names.of_text(id))
    }

    #[inline]
    pub fn integer(&mut self, id: u64) -> Result<()> {
        if id < self.own_numbers && self.requests.len() < MAX_REQUESTS {
            self.requests.push(id as u32);
            return Ok(());
        }
        self.named(|names| names.of_integer(id))
    }

    /// The same for many, which is quicker if each is its own number.
    pub fn integers(&mut self, mut ids: impl ExactSizeIterator<Item = u64> + Clone) -> Result<()> {
        if ids.clone().all(|id| id < self.own_numbers) && self.requests.len() + ids.len() <= MAX_REQUESTS {
            self.requests.extend(ids.map(|id| id as u32));
            return Ok(());
        }
        ids.try_for_each(|id| self.integer(id))
    }

    /// The same for `count` ids in a row.
    pub fn run(&mut self, first: u64, count: u64) -> Result<()> {
        self.make_room(count)?;
        let end = first.checked_add(count).ok_or_else(|| Error::input("the pages pass 2^64"))?;
        if end > self.own_numbers {
            return (first..end).try_for_each(|id| self.integer(id));
        }
        self.requests.extend(first as u32..end as u32);
        Ok(())
    }

    /// Adds the requests from the one at `start` on, so many `times` more.
    pub fn repeat(&mut self, start: usize, times: u64) -> Result<()> {
        let end = self.requests.len();
        if end > start {
            self.make_room(times.saturating_mul((end - start) as u64))?;
            (0..times).for_each(|_| self.requests.extend_from_within(start..end));
        }
        Ok(())
    }

    pub fn make_room(&self, count: u64) -> Result<()> {
        match count > (MAX_REQUESTS - self.requests.len()) as u64 {
            true => Err(Error::input(format!("a trace may hold at most {MAX_REQUESTS} requests"))),
            false => Ok(()),
        }
    }

    #[inline(never)]
    fn named(&mut self, number: impl FnOnce(&mut Names) -> u32) -> Result<()> {
        self.make_room(1)?;
        if std::mem::take(&mut self.own_numbers) > 0 {
            self.requests.iter_mut().for_each(|id| *id = self.names.of_integer((*id).into()));
        }
        let (known, number) = (self.names.len(), number(&mut self.names));
        self.requests.push(number);
        match &mut self.vet {
            Some(vet) if self.names.len() > known => vet(&self.names.show(number)),
            _ => Ok(()),
        }
    }

    /// Gives the last request its size and cost. Ids must not be their own numbers.
    pub fn weigh(&mut self, size: Size, cost: Num) -> Result<()> {
        self.objects.weigh(self.requests[self.requests.len() - 1], size, cost)
    }
}
