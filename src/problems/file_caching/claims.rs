//! Section 4 of Plaxton, Sun, Tiwari and Vin, "Reconfigurable Resource Scheduling".

use super::potential::{Entry, Phi, audit};
use super::{File, FileCaching, landlord, lll, lll_potential, lll_repaired};
use crate::problems::shared::{exact_optimum, hair, same};
use crate::twins::{Claim, Gauge, Invariant, Offline, Transition, Twins};
use crate::{Bound, Domain, Finding, Instance, Num, Problem, Result, Side, check_steps};

/// A change to the weights of the paper's potential.
type Change = [i32; 3];
const NONE: Change = [0, 0, 0];

pub(super) fn all() -> Vec<Claim<FileCaching>> {
    vec![
        Claim::holds(
            "reconfig/lemma-4.1",
            "A remote read, or a write by LLL, leaves the potential alone",
            action_lemma(1, [0, 0, 1]),
        ),
        Claim::holds(
            "reconfig/lemma-4.2",
            "A write by OFF raises it by at most (n-m+1) write",
            action_lemma(2, [0, 1, 0]),
        ),
        Claim::holds(
            "reconfig/lemma-4.3",
            "Credit for a file that OFF lacks raises it by at most m read",
            action_lemma(3, [1, 0, 0]),
        ),
        Claim::holds(
            "reconfig/lemma-4.4",
            "An eviction by OFF does not raise it",
            action_lemma(4, [0, -9, 0]),
        ),
        Claim::holds(
            "reconfig/lemma-4.5",
            "Credit s for a file that OFF has lowers it by (n-2m+1)s; s <= read, and LLL reads only if they are equal",
            action_lemma(5, [1, 0, 0]),
        ),
        Claim::holds(
            "reconfig/lemma-4.6",
            "Rent does not raise it, if no file is larger than m",
            action_lemma(6, [0, 1, 0]).and(crowded()),
        ),
        Claim::refuted(
            "reconfig/lemma-4.6-oversized",
            "As printed, with no limit on sizes: rent does not raise the potential",
            oversized(),
        ),
        Claim::holds(
            "reconfig/lemma-4.7",
            "On each request, and so in all, its rises are at most m times OFF's reads plus n-m+1 times OFF's writes",
            each_request([NONE, [0, 1, 0]].map(|change| audited(change, rises))),
        ),
        Claim::holds(
            "reconfig/lemma-4.8",
            "On each request, and so in all, its falls are at least n-2m+1 times LLL's reads less OFF's",
            each_request([NONE, [1, 0, 0]].map(|change| audited(change, falls))),
        ),
        Claim::refuted(
            "reconfig/lemma-4.9",
            "As printed: LLL's writes cost no more than its reads",
            totals(),
        ),
        Claim::holds(
            "reconfig/lemma-4.9-repaired",
            "With G all the credit added, LLL's reads and its writes each cost at most G, and G <= rho*OPT",
            totals().and(Twins::everywhere(
                given_files(),
                [false, true].map(|printed| vec![credit_pays(printed)]),
            )),
        ),
        Claim::holds(
            "reconfig/theorem-1",
            "LLL is 2*rho-competitive with no constant, if no file is larger than m; rho = (n-m+1)/(n-2m+1)",
            theorem_1(),
        ),
        Claim::holds(
            "reconfig/theorem-1-potential",
            "For given files, the potential with the repaired Lemma 4.9 shows that ratio at every step",
            potential_shows(),
        ),
        Claim::refuted(
            "reconfig/theorem-1-oversized",
            "As printed, with no limit on sizes: LLL is 2*rho-competitive",
            any_sizes(),
        ),
        Claim::holds(
            "reconfig/theorem-1-repaired",
            "LLL that reads files larger than m remotely is 2*rho-competitive for any sizes",
            any_sizes().and(Twins::algorithms(vec![oversized_files()], [lll_repaired(), lll()], &bare)),
        ),
    ]
}

fn open() -> (FileCaching, Domain<FileCaching>) {
    FileCaching::new(3, 1, Vec::new()).with_open_files()
}

fn fitting() -> Domain<FileCaching> {
    open().1.assuming(FileCaching::files_fit)
}

/// The same four files under three pairs of capacities.
fn capacities() -> Vec<FileCaching> {
    [(3, 1), (5, 2), (7, 3)].map(|(n, m)| FileCaching { n, m, ..open().0 }).to_vec()
}

/// Each file is its size, and its costs to read and to write.
fn with_files(n: u64, m: u64, files: &[(u64, u32, u32)]) -> FileCaching {
    FileCaching::new(n, m, files.iter().map(|&(size, read, write)| File::new(size, read, write)).collect())
}

/// Settings whose positions can all be listed.
fn given_files() -> Vec<FileCaching> {
    vec![
        with_files(3, 1, &[(1, 1, 2), (1, 1, 3), (1, 2, 3), (1, 1, 1)]),
        with_files(5, 2, &[(2, 1, 2), (2, 2, 4), (1, 1, 2), (1, 3, 1)]),
    ]
}

fn oversized_files() -> FileCaching {
    with_files(3, 1, &[(1, 1, 1), (3, 0, 0), (2, 1, 2), (1, 1, 2), (1, 2, 1)])
}

fn rho(problem: &FileCaching) -> Num {
    problem.rho().unwrap_or_default()
}

/// A search that varies the files, and a proof for given ones.
fn each_request(invariants: [Invariant<FileCaching>; 2]) -> Twins<FileCaching> {
    let invariants = invariants.map(|invariant| vec![invariant]);
    Twins::steps(capacities()[..2].to_vec(), 9, invariants.clone())
        .within(&fitting())
        .and(Twins::everywhere(given_files(), invariants))
}

/// Judges the actions of each request, against every offline move.
fn audited(
    change: Change,
    judge: impl Fn(&Transition<FileCaching>, &[Entry]) -> Finding + Send + Sync + 'static,
) -> Invariant<FileCaching> {
    Invariant::new(lll(), Offline::Every, move |step| {
        let mut phi = Phi::of(step.problem);
        phi.0.iter_mut().zip(change).for_each(|(weight, change)| *weight += Num::from(change));
        Ok(judge(step, &audit(step.problem, &phi, &step.before.runs()[0].1, *step.request, step.offline)?))
    })
}

fn action_lemma(number: u8, fault: Change) -> Twins<FileCaching> {
    each_request([NONE, fault].map(|change| action(number, change)))
}

fn action(number: u8, change: Change) -> Invariant<FileCaching> {
    audited(change, move |step, entries| {
        let read = &step.problem.file(*step.request).read;
        let reads = entries.iter().any(|entry| entry.action == "LLL reads");
        let judge = |Entry { rise, allowed, amount, .. }: &Entry| match number {
            1 => same(("the potential's rise", rise), ("the stated one", allowed)),
            5 if amount > read || amount < read && reads => {
                Finding::Violated(format!("the credit rises by {amount}, where a read costs {read}"))
            }
            _ => step.gauge.at_most("the potential's rise", rise, allowed),
        };
        entries.iter().filter(|entry| entry.lemma == number).map(judge).collect()
    })
}

/// Few short inputs fill a cache. These do: the files do not all fit, and one or two reads pay for a write.
fn crowded() -> Twins<FileCaching> {
    let is_crowded = |problem: &FileCaching| {
        problem.files.iter().map(|file| file.size).sum::<u64>() > problem.n
            && problem.files.iter().all(|file| file.write <= Num::from(2) * &file.read)
    };
    let with_all_files = |input: &mut Instance<FileCaching>| {
        let files = input.problem.requests().menu();
        let missing = Vec::from_iter(files.into_iter().filter(|file| !input.requests.contains(file)));
        input.requests.extend(missing);
    };
    let domain = fitting().assuming(is_crowded).fitting(with_all_files);
    let problems = vec![open().0, with_files(5, 2, &[(2, 1, 1); 4])];
    Twins::steps(problems, 12, [NONE, [0, 1, 0]].map(|change| vec![action(6, change)])).within(&domain)
}

/// Lemma 4.6 with and without the hypothesis that files fit the offline cache.
fn oversized() -> Twins<FileCaching> {
    let rent = action(6, NONE);
    let twins =
        Twins::for_all(capacities()[..2].to_vec(), 9, [true, false], move |&assumed, input, gauge| {
            if assumed && !input.problem.files_fit() {
                Ok(Finding::Vacuous)
            } else {
                rent.along(input, gauge)
            }
        });
    twins.within(&open().1)
}

fn total(entries: &[Entry], action: &str) -> Num {
    entries.iter().filter(|entry| entry.action == action).map(|entry| &entry.amount).sum()
}

fn rises(step: &Transition<FileCaching>, entries: &[Entry]) -> Finding {
    let Phi([m, wide, _]) = Phi::of(step.problem);
    let risen = entries.iter().map(|entry| &entry.rise).filter(|rise| rise.is_positive()).sum();
    let allowed = m * total(entries, "OFF reads") + wide * total(entries, "OFF writes");
    step.gauge.at_most("the sum of the rises", &risen, &allowed)
}

fn falls(step: &Transition<FileCaching>, entries: &[Entry]) -> Finding {
    let fallen = -entries.iter().map(|entry| &entry.rise).filter(|rise| rise.is_negative()).sum::<Num>();
    let owed = spare(step.problem) * (total(entries, "LLL reads") - total(entries, "OFF reads"));
    step.gauge.at_least("the sum of the falls", &fallen, &owed)
}

/// The paper's n-2m+1.
fn spare(problem: &FileCaching) -> Num {
    (problem.n - 2 * problem.m + 1).into()
}

/// What LLL's reads cost, what its writes cost, and the credit that it adds.
fn accounts(input: &Instance<FileCaching>) -> Result<[Num; 3]> {
    let (problem, mut entries) = (&input.problem, Vec::new());
    let (phi, empty) = (Phi::of(problem), problem.start(Side::Offline));
    check_steps(input, &lll(), |step| {
        entries.extend(audit(problem, &phi, &step.before.runs()[0].1, *step.request, [&empty, &empty])?);
        Ok(Finding::Holds)
    })?;
    Ok(["LLL reads", "LLL writes", "LLL augments"].map(|action| total(&entries, action)))
}

/// Lemma 4.9 over whole inputs: repaired, and as printed.
fn totals() -> Twins<FileCaching> {
    let judge = |&printed: &bool, input: &Instance<FileCaching>, gauge: &Gauge| {
        let [reads, writes, added] = accounts(input)?;
        if printed {
            let describe = || format!("the writes cost {writes}, and the reads {reads}");
            return Ok(Finding::require(writes <= reads, describe));
        }
        let allowed = rho(&input.problem) * exact_optimum(&input.problem, &input.requests)?;
        Ok(gauge
            .at_most("the cost of reads", &reads, &added)
            .and(gauge.at_most("the cost of writes", &writes, &added))
            .and(gauge.at_most("G", &added, &allowed)))
    };
    Twins::for_all(capacities(), 16, [false, true], judge).within(&fitting())
}

/// The same request by request. The potential and the credit of uncached files start at zero and are never negative,
/// so these sum to the totals. As `printed`, only reads pay for writes.
fn credit_pays(printed: bool) -> Invariant<FileCaching> {
    audited(NONE, move |Transition { problem, offline_cost, gauge, .. }, entries| {
        let (Some(first), Some(last)) = (entries.first(), entries.last()) else { return Finding::Vacuous };
        let [reads, writes, added] =
            ["LLL reads", "LLL writes", "LLL augments"].map(|action| total(entries, action));
        let (saved_before, saved) = (&first.books[0].saved, &last.books[1].saved);
        let rise: Num = entries.iter().map(|entry| &entry.rise).sum();
        let amortized = &added + rise / spare(problem);
        Finding::require(!saved.is_negative() && !last.potential.is_negative(), || "a sum is negative".into())
            .and(gauge.at_most("a read", &reads, &added))
            .and(gauge.at_most(
                "an amortized write",
                &(writes + saved - saved_before),
                if printed { &reads } else { &added },
            ))
            .and(gauge.at_most("the amortized credit", &amortized, &(rho(problem) * *offline_cost)))
    })
}

fn bare(problem: &FileCaching) -> Bound {
    Bound::bare(Num::from(2) * rho(problem))
}

/// The hunt's twin is Landlord, which never reads remotely. The proof's has just under the worst ratio of its files.
fn theorem_1() -> Twins<FileCaching> {
    let strictly = |problem: &FileCaching| bare(problem).read_as(true);
    let lowered = |problem: &FileCaching| Bound::with_additive(Num::fraction(3, 2) * rho(problem), 0);
    Twins::algorithms(capacities(), [lll(), landlord()], &strictly).within(&fitting()).and(Twins::bounds(
        given_files(),
        lll(),
        [&strictly, &lowered],
    ))
}

fn any_sizes() -> Twins<FileCaching> {
    let (problem, domain) = open();
    Twins::algorithms(vec![problem], [lll_repaired(), lll()], &bare).within(&domain)
}

fn potential_shows() -> Twins<FileCaching> {
    let potential =
        |problem: &FileCaching| lll_potential(problem).expect("the catalogue's own settings have n > 2m");
    Twins::potentials(given_files(), lll(), potential, hair())
}
