//! How well one column would do as that of the requests, by its heading and its content.

use super::headings::{Role, plain};
use super::options::Wanted;
use super::profile::{Look, Profile};
use super::sample::Table;

/// Only so many columns are looked at, and those with a usual heading.
const MAX_COLUMNS: usize = 100;

/// How well a column would do.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    /// Its heading or its content says that it is something else.
    Out,
    Unlikely,
    Likely,
    /// Its heading has the words of an id's.
    Named,
}

pub(super) struct Candidate {
    pub column: usize,
    pub role: Option<Role>,
    /// Whether it has one of the problem's usual headings.
    pub is_usual: bool,
    pub profile: Profile,
    pub standing: Standing,
}

impl Candidate {
    fn new(table: &Table, column: usize, is_usual: bool, wanted: Wanted) -> Candidate {
        let (role, profile) = (table.heading(column).and_then(Role::of), Profile::of(table, column));
        let standing = match wanted.requests_are_sizes {
            true => standing_as_sizes(role, &profile),
            false => standing_as_ids(role, &profile),
        };
        Candidate { column, role, is_usual, profile, standing }
    }

    /// What speaks for it or against it, in words that follow its name.
    pub fn evidence(&self) -> String {
        match self.role {
            Some(role) => format!("is headed as {} and {}", role.content(), self.profile.describe()),
            None => self.profile.describe(),
        }
    }

    /// Whether the two together tell more requests apart than either.
    pub fn complements(&self, other: &Candidate) -> bool {
        let could_be_part = |part: &Candidate| part.standing > Standing::Out;
        [self, other].into_iter().all(could_be_part)
            && !self.profile.fixes(&other.profile)
            && !other.profile.fixes(&self.profile)
    }

    pub fn rises(&self) -> bool {
        matches!(self.profile.look, Look::Counter | Look::Rising)
    }

    /// Whether the requests would be no other, or only less exact, if they were taken from `other`.
    pub fn covers(&self, other: &Candidate, table: &Table) -> bool {
        self.profile.mirrors(&other.profile, table.is_whole) || self.profile.explains(&other.profile)
    }
}

fn standing_as_ids(role: Option<Role>, profile: &Profile) -> Standing {
    match (role, profile.look) {
        (Some(Role::Time | Role::Duration | Role::Verb | Role::Size | Role::Cost | Role::Count), _) => {
            Standing::Out
        }
        (Some(Role::Object), Look::Gaps | Look::Constant) => Standing::Unlikely,
        (_, Look::Verbs | Look::Constant) => Standing::Out,
        // A scan rises, and may not repeat within the sample.
        (Some(Role::Object), _) => Standing::Named,
        (_, Look::Gaps | Look::Clock | Look::Counter | Look::Rising | Look::Fractions) => Standing::Out,
        (Some(Role::Client | Role::Device), _) | (_, Look::Unique) => Standing::Unlikely,
        (Some(Role::Label), _) => Standing::Named,
        (None, Look::Few) => Standing::Unlikely,
        (None, _) => Standing::Likely,
    }
}

/// Sizes need not repeat.
fn standing_as_sizes(role: Option<Role>, profile: &Profile) -> Standing {
    match (role, profile.look) {
        _ if !profile.is_numeric => Standing::Out,
        (Some(Role::Duration | Role::Size), _) => Standing::Named,
        (_, Look::Clock | Look::Counter) => Standing::Out,
        (None | Some(Role::Time | Role::Cost), _) => Standing::Likely,
        _ => Standing::Out,
    }
}

/// The columns that are not `taken` for something else.
pub(super) fn candidates(table: &Table, taken: &[usize], wanted: Wanted) -> Vec<Candidate> {
    let is_usual =
        |at: usize| table.heading(at).is_some_and(|name| wanted.columns.contains(&plain(name).as_str()));
    // An id may be its own size or cost.
    let is_free = |at: &usize| !taken.contains(at) && *at < MAX_COLUMNS || is_usual(*at) || table.width == 1;
    let columns = (0..table.width).filter(is_free);
    columns.take(2 * MAX_COLUMNS).map(|at| Candidate::new(table, at, is_usual(at), wanted)).collect()
}
