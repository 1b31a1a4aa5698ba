//! File caching for Z3: any offline cache, and LLL with given or unknown costs.

use advsearch_model::sort;

use super::potential::{Phi, audit};
use super::{File, FileCaching, Move, lll};
use crate::problems::paging::Page;
use crate::problems::shared::drawn_inputs;
use crate::z3::{Contest, Formula, Sample, Schedules, check_size, index, literal};
use crate::{Error, Finding, Instance, Num, Result, check_against_offline};

/// An offline cache, step by step. Its unknowns say which files it holds, and must be made with no others between.
pub(in crate::problems) struct Shelf {
    problem: FileCaching,
    /// Each file, its read cost and its write cost, and whether it is held now.
    files: Vec<(Page, [String; 2], String)>,
    first: usize,
}

impl Shelf {
    pub fn new(problem: &FileCaching, pages: impl Iterator<Item = Page>, formula: &Formula) -> Shelf {
        let entry = |page: Page| {
            (page, [&problem.file(page).read, &problem.file(page).write].map(literal), "false".into())
        };
        Shelf {
            problem: problem.clone(),
            files: sort::distinct(pages).into_iter().map(entry).collect(),
            first: formula.unknowns(),
        }
    }

    /// Serves one request, given the condition that it is for each file. Returns its cost.
    pub fn step(&mut self, formula: &mut Formula, is_for: impl Fn(Page) -> String) -> String {
        let (mut sizes, mut costs) = (Vec::new(), Vec::new());
        for (page, [read, write], held) in &mut self.files {
            let (wanted, size, before) =
                (is_for(*page), self.problem.file(*page).size, std::mem::replace(held, formula.flag()));
            formula.require(format!("(=> {held} (or {before} {wanted}))"));
            if !self.problem.bypass && size <= self.problem.m {
                formula.require(format!("(=> {wanted} {held})"));
            }
            sizes.push(Formula::when(&held, literal(&size.into())));
            costs.push(Formula::when(wanted, format!("(ite {held} (ite {before} 0.0 {write}) {read})")));
        }
        formula.require(format!("(<= {} {})", Formula::sum(sizes), literal(&self.problem.m.into())));
        Formula::sum(costs)
    }

    pub fn moves(&self, steps: usize, values: &[Num]) -> Vec<Move> {
        let held = |step: usize, file: usize| {
            step > 0 && index(&values[self.first + (step - 1) * self.files.len() + file]) == 1
        };
        let changed = |from: usize, to: usize| {
            (0..self.files.len()).filter(move |&file| held(from, file) && !held(to, file))
        };
        let action = |step: usize| Move {
            evict: changed(step, step + 1).map(|file| self.files[file].0).collect(),
            write: changed(step + 1, step).next().is_some(),
        };
        (0..steps).map(action).collect()
    }
}

pub(in crate::problems) fn schedules(
    problem: &FileCaching,
    requests: &[Page],
) -> Result<Schedules<FileCaching>> {
    let (mut formula, steps) = (Formula::default(), requests.len());
    check_size(&[steps, steps])?;
    let mut shelf = Shelf::new(problem, requests.iter().copied(), &formula);
    let cost = Formula::sum(
        requests.iter().map(|&request| shelf.step(&mut formula, |page| (page == request).to_string())),
    );
    Ok(Schedules { formula, cost, decode: Box::new(move |values| shelf.moves(steps, values)) })
}

/// What LLL knows of one file, as terms.
#[derive(Clone)]
struct Account {
    credit: String,
    cached: String,
    requested: String,
}

/// What is known of the files' costs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Prices {
    Given,
    Unknown,
}

/// LLL on the problem's files with unknown requests. The choice after the last file is no request.
pub(super) fn contest(problem: &FileCaching, length: usize, known: Prices) -> Result<Contest<FileCaching>> {
    let (mut formula, count, problem) = (Formula::default(), problem.files.len(), problem.clone());
    check_size(&[length, count, count, count, 20])?;
    if count == 0 {
        return Err(Error::input("the formula for LLL needs `files`, or else no requests"));
    }
    if !problem.bypass || problem.files.iter().any(|file| file.size > problem.n) {
        return Err(Error::input("the formula for LLL needs bypass=true, and files that fit in n"));
    }
    let prices = Vec::from_iter(problem.files.iter().map(|file| match known {
        Prices::Given => [&file.read, &file.write].map(literal),
        Prices::Unknown => [formula.real(), formula.real()],
    }));
    let first_request = formula.unknowns();
    let requests = Vec::from_iter((0..length).map(|_| formula.choice(count + 1)));
    let mut shelf = Shelf::new(&problem, (0..count as u32).map(Page), &formula);
    shelf.files.iter_mut().zip(&prices).for_each(|(file, prices)| file.1 = prices.clone());
    let mut accounts =
        vec![Account { credit: "0.0".into(), cached: "false".into(), requested: "0".into() }; count];
    let (mut alg, mut opt) = (Vec::new(), Vec::new());
    for (time, request) in requests.iter().enumerate() {
        opt.push(shelf.step(&mut formula, |page| format!("(= {request} {})", page.0)));
        let mut written = Vec::new();
        for (file, (account, [read, write])) in accounts.iter_mut().zip(&prices).enumerate() {
            let (Account { credit, cached, requested }, wanted) =
                (account.clone(), format!("(= {request} {file})"));
            let full = format!("(>= (+ {credit} {read}) {write})");
            alg.push(Formula::when(
                format!("(and {wanted} (not {cached}))"),
                format!("(ite {full} {write} {read})"),
            ));
            written.push(formula.name("Bool", format!("(and {wanted} (not {cached}) {full})")));
            account.credit = formula
                .name("Real", format!("(ite {wanted} (ite {full} {write} (+ {credit} {read})) {credit})"));
            account.requested = formula.name("Int", format!("(ite {wanted} {} {requested})", time + 1));
        }
        let sizes = problem.files.iter().map(|file| file.size);
        for _ in 0..sizes.clone().max().unwrap_or(1).div_ceil(sizes.min().unwrap_or(1)).min(count as u64) {
            evict(&mut formula, &problem, &mut accounts, &written);
        }
        accounts.iter_mut().zip(written).for_each(|(account, new)| {
            account.cached = formula.name("Bool", format!("(or {} {new})", account.cached))
        });
    }
    requests
        .windows(2)
        .for_each(|pair| formula.require(format!("(=> (= {} {count}) (= {} {count}))", pair[0], pair[1])));
    // Files that differ at most in their unknown costs may as well first appear in order.
    let are_alike = |a: &File, b: &File| a == b || known == Prices::Unknown && a.size == b.size;
    for file in (1..count).filter(|&file| are_alike(&problem.files[file], &problem.files[file - 1])) {
        for (time, request) in requests.iter().enumerate() {
            let earlier =
                Formula::any(requests[..time].iter().map(|earlier| format!("(= {earlier} {})", file - 1)));
            formula.require(format!("(=> (= {request} {file}) {earlier})"));
        }
    }
    let decode = move |values: &[Num]| {
        let (mut problem, scale) = (problem.clone(), &values[values.len() - 1]);
        for (file, prices) in values[..first_request].chunks(2).enumerate() {
            problem
                .set_file(file, File::new(problem.files[file].size, &prices[0] * scale, &prices[1] * scale));
        }
        let requests = values[first_request..][..length].iter().map(index).filter(|&file| file < count);
        Instance::finite(&problem, requests.map(|file| Page(file as u32)).collect())
    };
    let unknown = if known == Prices::Given { "" } else { "costs" };
    Ok(Contest { formula, costs: [alg, opt].map(Formula::sum), unknown, decode: Box::new(decode) })
}

/// One round of rent and one eviction, if the file that is `written` has no room.
fn evict(formula: &mut Formula, problem: &FileCaching, accounts: &mut [Account], written: &[String]) {
    let (before, size) = (accounts.to_vec(), |file: usize| literal(&problem.files[file].size.into()));
    let needed = (0..before.len())
        .map(|file| Formula::when(format!("(or {} {})", before[file].cached, written[file]), size(file)));
    let short = formula.name("Bool", format!("(> {} {})", Formula::sum(needed), literal(&problem.n.into())));
    let rate = |file: usize| format!("(/ {} {})", before[file].credit, size(file));
    let goes = |file: usize| {
        let is_first = |other: usize| {
            let (own, theirs, older) = (
                rate(file),
                rate(other),
                format!("(< {} {})", before[file].requested, before[other].requested),
            );
            format!("(=> {} (or (< {own} {theirs}) (and (= {own} {theirs}) {older})))", before[other].cached)
        };
        let others = Vec::from_iter((0..before.len()).filter(|&other| other != file).map(is_first));
        formula.name("Bool", format!("(and {short} {} {})", before[file].cached, others.join(" ")))
    };
    let goes: Vec<String> = (0..before.len()).map(goes).collect();
    let rent = formula.name(
        "Real",
        Formula::sum(goes.iter().enumerate().map(|(file, goes)| Formula::when(goes, rate(file)))),
    );
    for (file, Account { credit, cached, .. }) in accounts.iter_mut().enumerate() {
        *credit =
            formula.name("Real", format!("(ite {cached} (- {credit} (* {} {rent})) {credit})", size(file)));
        *cached = formula.name("Bool", format!("(and {cached} (not {}))", goes[file]));
    }
}

pub(super) fn samples(seed: u64) -> Result<Vec<(&'static str, Sample)>> {
    const IDS: [&str; 5] = [
        "reconfig/lemma-4.2-z3",
        "reconfig/lemma-4.3-z3",
        "reconfig/lemma-4.4-z3",
        "reconfig/lemma-4.5-z3",
        "reconfig/lemma-4.6-z3",
    ];
    let (mut samples, (base, domain)) = (Vec::new(), FileCaching::new(3, 1, Vec::new()).with_open_files());
    let domain = domain.assuming(FileCaching::files_fit);
    let laps =
        |problem: &FileCaching| Instance::finite(problem, (0..12).map(|time| Page(time % 4)).collect());
    let crowded = FileCaching::new(
        5,
        2,
        [(2, 1, 2), (2, 2, 3), (1, 1, 1), (2, 3, 1)].map(|(s, r, w)| File::new(s, r, w)).to_vec(),
    );
    for input in drawn_inputs(&base, &domain, seed).into_iter().take(4).chain([laps(&crowded)]) {
        let (problem, mut totals, mut next, mut time) = (&input.problem, [Num::ZERO; 3], [Num::ZERO; 3], 0);
        check_against_offline(&input, &lll(), |step, offline, _| {
            if std::mem::replace(&mut time, step.index) != step.index {
                totals = next.clone();
            }
            let entries =
                audit(problem, &Phi::of(problem), &step.before.runs()[0].1, *step.request, offline)?;
            let capacities = [("n", problem.n.into()), ("m", problem.m.into())];
            let costs = |page| {
                [("read", problem.file(page).read.clone()), ("write", problem.file(page).write.clone())]
            };
            for entry in entries.iter().filter(|entry| entry.lemma > 1) {
                let [a, b] = entry.books.clone();
                let mut sample =
                    [capacities.clone(), costs(entry.page), [("credit", a.credit), ("credit2", b.credit)]]
                        .concat();
                sample.extend([
                    ("size", problem.file(entry.page).size.into()),
                    ("total", a.total),
                    ("total2", b.total),
                ]);
                sample.extend([("lack", a.lack), ("lack2", b.lack)]);
                sample.extend(
                    [("rent", b.rent - a.rent), ("held", a.held), ("shared", a.shared)]
                        .into_iter()
                        .filter(|_| entry.lemma == 6),
                );
                samples.push((IDS[usize::from(entry.lemma) - 2], sample));
            }
            let paid = |action: &str| {
                entries.iter().filter(|entry| entry.action == action).map(|entry| &entry.amount).sum::<Num>()
            };
            next = [
                &totals[0] + paid("LLL augments"),
                &totals[1] + paid("LLL reads"),
                &totals[2] + paid("LLL writes"),
            ];
            if let Some((augment, last)) =
                entries.iter().find(|entry| entry.action == "LLL augments").zip(entries.last())
            {
                let flag = |holds: bool| Num::from(u32::from(holds));
                let mut sample = [capacities, costs(*step.request)].concat();
                sample.extend(
                    ["added", "reads", "writes", "added2", "reads2", "writes2"]
                        .into_iter()
                        .zip(totals.iter().chain(&next).cloned()),
                );
                sample.extend([("credit", augment.books[0].credit.clone()), ("rise", augment.rise.clone())]);
                sample.extend([
                    ("saved", augment.books[0].saved.clone()),
                    ("saved2", last.books[1].saved.clone()),
                ]);
                sample.push(("cached", flag(step.before.runs()[0].1.config().contains(*step.request))));
                sample.push(("owned", flag(offline[1].contains(*step.request))));
                samples.push(("reconfig/lemma-4.9-repaired-z3", sample));
            }
            Ok(Finding::Holds)
        })?;
    }
    Ok(samples)
}
