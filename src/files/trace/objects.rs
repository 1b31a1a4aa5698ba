//! The one size and the one cost that each id of a trace keeps.

use advsearch_model::quote;
use rustc_hash::FxHashMap;

use crate::format::Names;
use crate::{Error, Num, Result, counted};

const MAX_SIZE: u64 = 1 << 60;

/// The size that one request states.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub bytes: u64,
    /// Logs write 0, `-` or nothing where no content was sent, as on a miss. That says nothing of the object.
    pub is_known: bool,
}

impl Size {
    pub const ONE: Size = Size { bytes: 1, is_known: true };

    pub fn of(bytes: u64) -> Size {
        Size { bytes, is_known: bytes > 0 }
    }

    pub fn parse(text: &str) -> Result<Size> {
        if let Ok(bytes) = text.parse() {
            return Ok(Size::of(bytes));
        }
        let is_grouped = text.len() > 4 && text.as_bytes()[text.len() - 4] == b'.';
        match text.parse::<Num>().ok().filter(|number| !number.is_negative() && !is_grouped) {
            Some(number) => number.to_usize().map(|bytes| Size::of(bytes as u64)).ok_or_else(|| {
                Error::input(format!(
                    "a size must be a whole number of at most {MAX_SIZE}, not {}",
                    quote(text)
                ))
            }),
            None if ["-", ""].contains(&text) => Ok(Size::of(0)),
            None => Err(Error::input(format!(
                "{} is not a size: write a whole number with no separators, or `-` if it is not known",
                quote(text)
            ))),
        }
    }

    pub fn plus(self, other: Size) -> Size {
        Size { bytes: self.bytes.saturating_add(other.bytes), is_known: self.is_known && other.is_known }
    }
}

#[derive(Default)]
pub(super) struct Objects {
    /// The size and the cost of each name, if the trace has either.
    pub all: Vec<(u64, Num)>,
    /// The names that have had no known size yet, with what was stated.
    unknown: FxHashMap<u32, u64>,
    changes: u64,
    first_changed: Option<u32>,
}

impl Objects {
    /// Names come in the order of their numbers, and each keeps its first known size and the cost beside it.
    pub fn weigh(&mut self, name: u32, size: Size, cost: Num) -> Result<()> {
        if size.bytes > MAX_SIZE {
            return Err(Error::input(format!("a size may be at most {MAX_SIZE}")));
        }
        let object = (size.bytes.max(1), cost);
        match self.all.get_mut(name as usize) {
            None => {
                self.unknown.extend((!size.is_known).then_some((name, size.bytes)));
                self.all.push(object);
            }
            Some(_) if !size.is_known => {}
            Some(first) if self.unknown.remove(&name).is_some() => *first = object,
            Some(first) if *first == object => {}
            Some(_) => {
                self.changes += 1;
                self.first_changed.get_or_insert(name);
            }
        }
        Ok(())
    }

    pub fn notices(&self, names: &Names) -> impl Iterator<Item = String> + use<> {
        let changed = self.first_changed.map(|first| {
            let (count, first) = (counted(self.changes, "request"), quote(&names.show(first)));
            format!("an id has another size or cost in {count}, first {first}; each id keeps its first")
        });
        let empty = self.unknown.values().filter(|bytes| **bytes == 0).count() as u64;
        let empty = (empty > 0)
            .then(|| format!("size 0 counts as size 1, for {} with no other size", counted(empty, "id")));
        changed.into_iter().chain(empty)
    }
}
