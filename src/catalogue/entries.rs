//! The problems that jobs know by name.

use super::builtin::{Visitor, visit_problems};
use super::flaws;
use crate::entry::Catalogued;
use crate::erased::Entry;
use crate::{Error, Result};

/// The problems that [jobs](crate::jobs) know by name: the built-in ones, and any of your own.
#[derive(Clone)]
pub struct Catalogue {
    entries: Vec<Entry>,
    /// The first word of the commands that a result suggests.
    pub(crate) command: String,
}

impl Catalogue {
    /// The built-in problems.
    pub fn builtin() -> Catalogue {
        struct Collect(Vec<Entry>);

        impl Visitor for Collect {
            fn visit<P: Catalogued>(&mut self) {
                self.0.push(Entry { is_builtin: true, ..Entry::of::<P>() });
            }
        }

        let mut entries = Collect(Vec::new());
        visit_problems(&mut entries);
        Catalogue { entries: entries.0, command: "advsearch".into() }
    }

    /// The same, with `P` as well. It takes the place of a problem of the same name, so a program goes on working when
    /// a later release has one built in.
    ///
    /// It refuses an entry whose names clash, with each other or with the fields of a file.
    pub fn with<P: Catalogued>(self) -> Result<Catalogue> {
        self.with_entry(Entry::of::<P>())
    }

    fn with_entry(mut self, entry: Entry) -> Result<Catalogue> {
        flaws::check(&entry)?;
        match self.entries.iter_mut().find(|known| known.name() == entry.name()) {
            Some(known) => *known = entry,
            None => self.entries.push(entry),
        }
        Ok(self)
    }

    /// The name of each problem.
    pub fn names(&self) -> Vec<&'static str> {
        self.entries.iter().map(Entry::name).collect()
    }

    pub(crate) fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub(crate) fn entry(&self, name: &str) -> Result<&Entry> {
        let found = self.entries.iter().find(|entry| entry.name() == name);
        found.ok_or_else(|| Error::unknown("problem", name, self.names()))
    }
}
