//! The potential of section 4.3, and how each action changes it.

use super::lll::{Action, Lll};
use super::{FileCaching, Store};
use crate::problems::paging::Page;
use crate::{Num, Potential, Result, Run};

/// The weights of three sums: all credit, what the offline cache's files lack of full credit, and the size of LLL's.
pub(super) struct Phi(pub [Num; 3]);

impl Phi {
    /// The paper's.
    pub fn of(problem: &FileCaching) -> Phi {
        Phi([problem.m.into(), Num::from(problem.n + 1) - Num::from(problem.m), Num::ZERO])
    }

    fn value(&self, books: &Books) -> Num {
        self.0.iter().zip([&books.total, &books.lack, &books.held]).map(|(weight, sum)| weight * sum).sum()
    }
}

/// The sums that the proofs speak of, at one moment.
#[derive(Clone, Default)]
pub(super) struct Books {
    /// The credit of one file, of all, and of those that LLL has not cached.
    pub credit: Num,
    pub total: Num,
    pub saved: Num,
    /// What the offline cache's files lack of full credit.
    pub lack: Num,
    /// The size of LLL's files, and of those that the offline cache has too.
    pub held: Num,
    pub shared: Num,
    /// All the rent a unit so far.
    pub rent: Num,
}

/// The books at one moment, for any file.
struct Moment {
    sums: Books,
    credits: Vec<(Page, Num)>,
}

impl Moment {
    fn of(problem: &FileCaching, lll: &Lll, offline: &[Page]) -> Moment {
        let (mut sums, mut credits) = (Books { rent: lll.rent.clone(), ..Books::default() }, Vec::new());
        for (page, credit) in lll.cached() {
            let size = Num::from(problem.file(page).size);
            if offline.contains(&page) {
                sums.shared += &size;
            }
            sums.held += size;
            credits.push((page, credit));
        }
        for (page, credit) in lll.uncached() {
            sums.saved += &credit;
            credits.push((page, credit));
        }
        for &page in offline {
            sums.lack += &problem.file(page).write;
        }
        for (page, credit) in &credits {
            sums.total += credit;
            if offline.contains(page) {
                sums.lack -= credit;
            }
        }
        Moment { sums, credits }
    }

    fn books(&self, page: Page) -> Books {
        let credit = self.credits.iter().find(|held| held.0 == page).map_or(Num::ZERO, |held| held.1.clone());
        Books { credit, ..self.sums.clone() }
    }
}

/// A potential that gives Theorem 1 step by step, where n > 2m and no file is larger than m.
///
/// It is the paper's, times 2/(n-2m+1), plus the credit of the files that LLL has not cached.
pub fn lll_potential(problem: &FileCaching) -> Option<Potential<FileCaching>> {
    let (ratio, phi) = (Num::from(2) * problem.rho()?, Phi::of(problem));
    Some(Potential::new(ratio, move |problem: &FileCaching, run, offline: &Store| {
        let books = Moment::of(problem, run.state::<Lll>()?, &Vec::from_iter(offline.files())).sums;
        Ok(Num::fraction(2, problem.n - 2 * problem.m + 1) * phi.value(&books) + books.saved)
    }))
}

/// One action of either side.
pub(super) struct Entry {
    pub action: &'static str,
    /// The lemma about it, as the number after "4.".
    pub lemma: u8,
    /// The file that it is about, and the sums before and after it.
    pub page: Page,
    pub books: [Books; 2],
    /// The potential after it.
    pub potential: Num,
    pub rise: Num,
    /// The most that the lemma allows. Lemma 4.1 allows nothing else.
    pub allowed: Num,
    /// The credit that it adds, or what it pays.
    pub amount: Num,
}

/// Every action for one request: first the offline side's, and then LLL's.
pub(super) fn audit(
    problem: &FileCaching,
    phi: &Phi,
    run: &Run<FileCaching>,
    page: Page,
    [from, to]: [&Store; 2],
) -> Result<Vec<Entry>> {
    let (mut lll, file, Phi([m, wide, _])) =
        (run.state::<Lll>()?.clone(), problem.file(page), Phi::of(problem));
    let mut offline: Vec<Page> = from.files().collect();
    let (mut entries, mut before) = (Vec::new(), Moment::of(problem, &lll, &offline));
    let mut note = |lll: &Lll,
                    offline: &[Page],
                    page,
                    (action, lemma, allowed, amount): (&'static str, u8, Num, Num)| {
        let after = Moment::of(problem, lll, offline);
        let books = [before.books(page), after.books(page)];
        before = after;
        let (potential, old) = (phi.value(&books[1]), phi.value(&books[0]));
        entries.push(Entry {
            action,
            lemma,
            page,
            books,
            rise: &potential - old,
            potential,
            allowed,
            amount,
        });
    };
    for victim in from.files().filter(|&held| !to.contains(held)) {
        offline.retain(|&held| held != victim);
        note(&lll, &offline, victim, ("OFF evicts", 4, Num::ZERO, Num::ZERO));
    }
    if !to.contains(page) {
        note(&lll, &offline, page, ("OFF reads", 1, Num::ZERO, file.read.clone()));
    } else if !from.contains(page) {
        offline.push(page);
        note(&lll, &offline, page, ("OFF writes", 2, &wide * &file.write, file.write.clone()));
    }
    lll.act(problem, run.config().room(), page, |action, lll| {
        let entry = match action {
            Action::Augment(added) if to.contains(page) => ("LLL augments", 5, (&m - &wide) * &added, added),
            Action::Augment(added) => ("LLL augments", 3, &m * &file.read, added),
            Action::Rent => ("LLL charges rent", 6, Num::ZERO, Num::ZERO),
            Action::Evict => ("LLL evicts", 1, Num::ZERO, Num::ZERO),
            Action::Write => ("LLL writes", 1, Num::ZERO, file.write.clone()),
            Action::Read => ("LLL reads", 1, Num::ZERO, file.read.clone()),
        };
        note(lll, &offline, page, entry);
    });
    Ok(entries)
}
