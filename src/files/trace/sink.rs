//! Collects a trace's requests as numbers, with the name, the size and the cost of each.

use advsearch_model::quote;

use crate::format::{Names, integer};
use crate::{Error, Num, Result, counted};

pub(super) const MAX_REQUESTS: usize = 200_000_000;
const MAX_ID: usize = 1 << 16;
const MAX_SIZE: u64 = 1 << 60;

/// Told each name when it first appears.
pub type Vet<'a> = &'a mut dyn FnMut(&str) -> Result<()>;

#[derive(Default)]
pub(super) struct Sink<'a> {
    pub requests: Vec<u32>,
    pub names: Names,
    /// While all ids are integers below this, each is its own number and `names` is empty.
    pub own_numbers: u64,
    pub vet: Option<Vet<'a>>,
    /// The size and the cost of each name, if the trace has either.
    pub objects: Vec<(u64, Num)>,
    changed: (u64, Option<u32>),
    empty: u64,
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

    /// Gives the last request its size and cost. Ids must not be their own numbers, and each keeps its first values.
    pub fn weigh(&mut self, size: u64, cost: Num) -> Result<()> {
        if size > MAX_SIZE {
            return Err(Error::input(format!("a size may be at most {MAX_SIZE}")));
        }
        let (number, object) = (self.requests[self.requests.len() - 1], (size.max(1), cost));
        match self.objects.get(number as usize) {
            Some(first) if *first == object => {}
            Some(_) => self.changed = (self.changed.0 + 1, self.changed.1.or(Some(number))),
            None => {
                self.empty += u64::from(size == 0);
                self.objects.push(object);
            }
        }
        Ok(())
    }

    pub fn notices(&self) -> impl Iterator<Item = String> {
        let changed = self.changed.1.map(|first| {
            let (count, first) = (counted(self.changed.0, "request"), quote(&self.names.show(first)));
            format!("an id has another size or cost in {count}, first {first}; each id keeps its first")
        });
        changed.into_iter().chain(
            (self.empty > 0).then(|| format!("size 0 counts as size 1, for {}", counted(self.empty, "id"))),
        )
    }
}
