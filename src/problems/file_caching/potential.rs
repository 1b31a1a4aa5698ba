//! The potential of section 4.3, and how each action changes it.

use super::lll::{Action, Lll};
use super::{FileCaching, Store};
use crate::problems::paging::Page;
use crate::{Num, Potential, Result, Run};

/// The weights of three sums: all credit, what the offline cache's files lack of full credit, and LLL's files.
pub(super) struct Phi(pub [Num; 3]);

impl Phi {
    /// The paper's.
    pub fn of(problem: &FileCaching) -> Phi {
        Phi([problem.m.into(), Num::from(problem.n + 1) - Num::from(problem.m), Num::ZERO])
    }

    fn value(&self, problem: &FileCaching, lll: &Lll, offline: &[Page]) -> Num {
        let credits = || lll.cached().chain(lll.uncached());
        let held: Num = credits().filter(|(page, _)| offline.contains(page)).map(|(_, credit)| credit).sum();
        let lacking = offline.iter().map(|&page| &problem.file(page).write).sum::<Num>() - held;
        let sums = [credits().map(|(_, credit)| credit).sum(), lacking, lll.cached().count().into()];
        self.0.iter().zip(sums).map(|(weight, sum)| weight * sum).sum()
    }
}

/// A potential that gives Theorem 1 step by step, where n > 2m and no file is larger than m.
///
/// It is the paper's, times 2/(n-2m+1), plus the credit of the files that LLL has not cached.
pub fn lll_potential(problem: &FileCaching) -> Option<Potential<FileCaching>> {
    let (ratio, phi) = (Num::from(2) * problem.rho()?, Phi::of(problem));
    Some(Potential::new(ratio, move |problem: &FileCaching, run, offline: &Store| {
        let lll = run.state::<Lll>()?;
        let scaled = Num::fraction(2, problem.n - 2 * problem.m + 1)
            * phi.value(problem, lll, &Vec::from_iter(offline.files()));
        Ok(scaled + lll.uncached().map(|(_, credit)| credit).sum::<Num>())
    }))
}

/// One action of either side.
pub(super) struct Entry {
    pub action: &'static str,
    /// The lemma about it, as the number after "4.".
    pub lemma: u8,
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
    let (mut entries, mut before) = (Vec::new(), phi.value(problem, &lll, &offline));
    let mut note =
        |lll: &Lll, offline: &[Page], (action, lemma, allowed, amount): (&'static str, u8, Num, Num)| {
            let potential = phi.value(problem, lll, offline);
            let rise = &potential - std::mem::replace(&mut before, potential.clone());
            entries.push(Entry { action, lemma, potential, rise, allowed, amount });
        };
    for victim in from.files().filter(|&held| !to.contains(held)) {
        offline.retain(|&held| held != victim);
        note(&lll, &offline, ("OFF evicts", 4, Num::ZERO, Num::ZERO));
    }
    if !to.contains(page) {
        note(&lll, &offline, ("OFF reads", 1, Num::ZERO, file.read.clone()));
    } else if !from.contains(page) {
        offline.push(page);
        note(&lll, &offline, ("OFF writes", 2, &wide * &file.write, file.write.clone()));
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
        note(lll, &offline, entry);
    });
    Ok(entries)
}
