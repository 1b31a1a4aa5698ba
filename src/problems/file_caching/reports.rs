//! The referee's check of a cache that says only hit or miss: could any cache of that capacity have had those hits?
//!
//! A hit needs room for its file from the file's last request until now, so the room in use only ever rises on a
//! suffix of the past. It is then enough to know the peak from each moment on, which is a falling staircase.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;

use crate::problems::paging::Page;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Reports {
    now: u64,
    /// For each file that may be cached, the first moment at which it has not been given room.
    unheld_from: FxHashMap<Page, u64>,
    /// By how much the staircase falls after each moment.
    falls: BTreeMap<u64, u64>,
    /// Its top: the most room that was ever in use.
    peak: u64,
}

impl Reports {
    pub fn may_hold(&self, file: Page) -> bool {
        self.unheld_from.contains_key(&file)
    }

    pub fn hit(&mut self, file: Page, size: u64, capacity: u64) -> Result<(), String> {
        let from =
            self.unheld_from.get(&file).ok_or("it reports a hit on a file that it cannot have cached")?;
        self.hold(file, *from, size);
        match self.peak <= capacity {
            true => Ok(()),
            false => Err(format!(
                "no cache of capacity {capacity} could have had this hit as well as the earlier ones"
            )),
        }
    }

    /// A miss on a file that fits, and is written.
    pub fn write(&mut self, file: Page, size: u64) {
        self.hold(file, self.now + 1, size);
    }

    /// A miss on a file that fits, which needs room only if a hit shows that it was written.
    pub fn miss(&mut self, file: Page) {
        self.now += 1;
        self.unheld_from.insert(file, self.now);
    }

    /// A miss that leaves the file uncached.
    pub fn read(&mut self, file: Page) {
        self.unheld_from.remove(&file);
    }

    /// Takes one more request, whose file has been cached since the moment `from`.
    fn hold(&mut self, file: Page, from: u64, size: u64) {
        self.now += 1;
        self.unheld_from.insert(file, self.now + 1);
        self.falls.insert(self.now, size);
        // The stairs before that moment rise only where the new one passes them.
        let mut rise = size;
        while rise > 0
            && let Some((&moment, fall)) = self.falls.range_mut(..from).next_back()
        {
            let levelled = rise.min(*fall);
            (rise, *fall) = (rise - levelled, *fall - levelled);
            if *fall == 0 {
                self.falls.remove(&moment);
            }
        }
        self.peak += rise;
    }
}

impl Hash for Reports {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.now, &self.falls).hash(state);
    }
}
