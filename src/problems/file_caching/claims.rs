//! Section 4 of Plaxton, Sun, Tiwari and Vin, "Reconfigurable Resource Scheduling".

use super::potential::{Entry, Phi, audit};
use super::{File, FileCaching, landlord, lll, lll_potential, lll_repaired};
use crate::problems::shared::exact_optimum;
use crate::{
    Bound, Claim, Contender, Domain, Finding, Instance, Num, Problem, Result, Side, Test,
    check_against_offline, check_steps,
};

/// A change to the weights of the paper's potential.
type Change = [i32; 3];
const NONE: Change = [0, 0, 0];

pub(super) fn all() -> Vec<Claim<FileCaching>> {
    let lemma = |id, statement, number, sabotage| {
        Claim::holds(
            id,
            statement,
            action_lemma(number, NONE, fitting()),
            action_lemma(number, sabotage, fitting()),
        )
    };
    let theorem = |algorithm: Contender<_>, domain| {
        let (problem, _) = open();
        let bound = Bound::bare(Num::from(2) * rho(&problem));
        Test::Competitive(vec![(problem, algorithm.within(domain), bound)])
    };
    vec![
        lemma(
            "reconfig/lemma-4.1",
            "A remote read, or a write by LLL, leaves the potential alone",
            1,
            [0, 0, 1],
        ),
        lemma("reconfig/lemma-4.2", "A write by OFF raises it by at most (n-m+1) write", 2, [0, 1, 0]),
        lemma(
            "reconfig/lemma-4.3",
            "Credit for a file that OFF lacks raises it by at most m read",
            3,
            [1, 0, 0],
        ),
        lemma("reconfig/lemma-4.4", "An eviction by OFF does not raise it", 4, [0, -9, 0]),
        lemma(
            "reconfig/lemma-4.5",
            "Credit s for a file that OFF has lowers it by (n-2m+1)s; s <= read, and LLL reads only if they are equal",
            5,
            [1, 0, 0],
        ),
        lemma("reconfig/lemma-4.6", "Rent does not raise it, if no file is larger than m", 6, [0, 9, 0]),
        Claim::refuted(
            "reconfig/lemma-4.6-oversized",
            "As printed, with no limit on sizes: rent does not raise the potential",
            action_lemma(6, NONE, open().1),
            action_lemma(6, NONE, fitting()),
        ),
        Claim::holds(
            "reconfig/lemma-4.7",
            "On each request, and so in all, its rises are at most m times OFF's reads plus n-m+1 times OFF's writes",
            each_request(NONE, fitting(), rises),
            each_request([0, 1, 0], fitting(), rises),
        ),
        Claim::holds(
            "reconfig/lemma-4.8",
            "On each request, and so in all, its falls are at least n-2m+1 times LLL's reads less OFF's",
            each_request(NONE, fitting(), falls),
            each_request([1, 0, 0], fitting(), falls),
        ),
        Claim::refuted(
            "reconfig/lemma-4.9",
            "As printed: LLL's writes cost no more than its reads",
            printed(),
            repaired(),
        ),
        Claim::holds(
            "reconfig/lemma-4.9-repaired",
            "With G all the credit added, LLL's reads and its writes each cost at most G, and G <= rho*OPT",
            repaired(),
            printed(),
        ),
        Claim::holds(
            "reconfig/theorem-1",
            "LLL is 2*rho-competitive with no constant, if no file is larger than m; rho = (n-m+1)/(n-2m+1)",
            strictly(lll()),
            strictly(landlord()),
        ),
        Claim::holds(
            "reconfig/theorem-1-potential",
            "For given files, the potential with the repaired Lemma 4.9 shows that ratio at every step",
            potential_shows(1),
            potential_shows(2),
        ),
        Claim::refuted(
            "reconfig/theorem-1-oversized",
            "As printed, with no limit on sizes: LLL is 2*rho-competitive",
            theorem(lll(), open().1),
            theorem(lll_repaired(), open().1),
        ),
        Claim::holds(
            "reconfig/theorem-1-repaired",
            "LLL that reads files larger than m remotely is 2*rho-competitive for any sizes",
            theorem(lll_repaired(), open().1),
            theorem(lll(), open().1),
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
fn capacities() -> [FileCaching; 3] {
    [(3, 1), (5, 2), (7, 3)].map(|(n, m)| FileCaching { n, m, ..open().0 })
}

fn rho(problem: &FileCaching) -> Num {
    problem.rho().unwrap_or_default()
}

/// Judges the actions of each request, against every offline move.
fn each_request(
    change: Change,
    domain: Domain<FileCaching>,
    judge: impl Fn(&FileCaching, &File, &[Entry]) -> Finding + Send + Sync + 'static,
) -> Test<FileCaching> {
    let test = Test::for_all(capacities().into_iter().take(2), 9, move |input| {
        let (problem, mut phi) = (&input.problem, Phi::of(&input.problem));
        phi.0.iter_mut().zip(change).for_each(|(weight, change)| *weight += Num::from(change));
        check_against_offline(input, &lll(), |step, offline, _| {
            let entries = audit(problem, &phi, &step.before.runs()[0].1, *step.request, offline)?;
            Ok(judge(problem, problem.file(*step.request), &entries))
        })
    });
    test.within(domain)
}

fn action_lemma(number: u8, change: Change, domain: Domain<FileCaching>) -> Test<FileCaching> {
    each_request(change, domain, move |_, file, entries| {
        let reads = entries.iter().any(|entry| entry.action == "LLL reads");
        let judge = |Entry { action, rise, allowed, amount, .. }: &Entry| {
            let holds = match number {
                1 => rise == allowed,
                5 => rise <= allowed && (*amount == file.read || *amount < file.read && !reads),
                _ => rise <= allowed,
            };
            Finding::require(holds, || {
                format!("{action}, and the potential rises by {rise} where {allowed} is allowed")
            })
        };
        entries.iter().filter(|entry| entry.lemma == number).map(judge).collect()
    })
}

fn total(entries: &[Entry], action: &str) -> Num {
    entries.iter().filter(|entry| entry.action == action).map(|entry| &entry.amount).sum()
}

fn rises(problem: &FileCaching, _: &File, entries: &[Entry]) -> Finding {
    let (Phi([m, wide, _]), risen) =
        (Phi::of(problem), entries.iter().map(|e| &e.rise).filter(|r| r.is_positive()));
    let (risen, allowed) =
        (risen.sum::<Num>(), m * total(entries, "OFF reads") + wide * total(entries, "OFF writes"));
    Finding::require(risen <= allowed, || {
        format!("the potential rises by {risen}, where {allowed} is allowed")
    })
}

fn falls(problem: &FileCaching, _: &File, entries: &[Entry]) -> Finding {
    let fallen = -entries.iter().map(|entry| &entry.rise).filter(|rise| rise.is_negative()).sum::<Num>();
    let owed = Num::from(problem.n - 2 * problem.m + 1)
        * (total(entries, "LLL reads") - total(entries, "OFF reads"));
    Finding::require(fallen >= owed, || format!("the potential falls by {fallen}, where {owed} is needed"))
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

fn printed() -> Test<FileCaching> {
    let test = Test::for_all(capacities(), 16, |input| {
        let [reads, writes, _] = accounts(input)?;
        Ok(Finding::require(writes <= reads, || format!("the writes cost {writes}, and the reads {reads}")))
    });
    test.within(fitting())
}

fn repaired() -> Test<FileCaching> {
    let test = Test::for_all(capacities(), 16, |input| {
        let ([reads, writes, added], opt) =
            (accounts(input)?, exact_optimum(&input.problem, &input.requests)?);
        let holds = reads <= added && writes <= added && added <= rho(&input.problem) * &opt;
        Ok(Finding::require(holds, || {
            format!("the reads cost {reads}, the writes {writes}, G is {added} and OPT {opt}")
        }))
    });
    test.within(fitting())
}

fn strictly(algorithm: Contender<FileCaching>) -> Test<FileCaching> {
    Test::competitive(capacities(), algorithm, |p| Bound::with_additive(Num::from(2) * rho(p), 0))
        .within(fitting())
}

/// The ratio is the theorem's over `divisor`.
fn potential_shows(divisor: u32) -> Test<FileCaching> {
    let problems = [
        FileCaching::new(
            3,
            1,
            [(1, 2), (1, 3), (2, 3), (1, 1)].map(|(read, write)| File::new(1, read, write)).to_vec(),
        ),
        FileCaching::new(
            5,
            2,
            [(2, 1, 2), (2, 2, 4), (1, 1, 2), (1, 3, 1)].map(|(s, r, w)| File::new(s, r, w)).to_vec(),
        ),
    ];
    let argument = |problem: FileCaching| {
        let mut potential = lll_potential(&problem)?;
        potential.ratio = potential.ratio / Num::from(divisor);
        Some((problem, lll(), potential))
    };
    Test::Potentials(problems.into_iter().filter_map(argument).collect())
}
