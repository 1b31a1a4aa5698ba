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
    /// When each file that may be cached was last requested.
    last: FxHashMap<Page, u64>,
    /// By how much the staircase falls after each moment.
    falls: BTreeMap<u64, u64>,
    /// Its top: the most room that was ever in use.
    peak: u64,
}

impl Reports {
    pub fn may_hold(&self, file: Page) -> bool {
        self.last.contains_key(&file)
    }

    pub fn hit(&mut self, file: Page, size: u64, capacity: u64) -> Result<(), String> {
        let since = self.last.get(&file).ok_or("it reports a hit on a file that it cannot have cached")?;
        self.hold(file, since + 1, size);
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

    /// A miss that leaves the file uncached.
    pub fn read(&mut self, file: Page) {
        self.last.remove(&file);
    }

    /// Takes one more request, whose file has been cached since the moment `from`.
    fn hold(&mut self, file: Page, from: u64, size: u64) {
        self.now += 1;
        self.last.insert(file, self.now);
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
