//! Chooses the column that holds the requests, and names the others that come close.

use super::candidate::{Candidate, Standing};
use super::headings::Role;
use super::options::Wanted;
use super::profile::Look;
use super::sample::{CONVINCING, Table};

/// So many different words in a column are no verbs.
const MANY: usize = 20;

pub(super) enum Choice<'a> {
    /// This column, and the others that the user should hear of.
    Made(&'a Candidate, Vec<&'a Candidate>),
    /// None of these wins.
    Open(Vec<&'a Candidate>),
}

pub(super) fn choose<'a>(table: &Table, all: &'a [Candidate], wanted: Wanted) -> Choice<'a> {
    let usual = Vec::from_iter(all.iter().filter(|candidate| candidate.is_usual));
    let second = all.iter().find(|candidate| table.is_timed && candidate.column == 1);
    match (&usual[..], second) {
        _ if table.width == 1 => Choice::Made(&all[0], Vec::new()),
        ([only], _) if wanted.requests_are_sizes => Choice::Made(only, Vec::new()),
        ([only], _) => by_heading(only, all, table),
        ([], Some(second)) => by_place(second, all, table, wanted),
        _ => by_content(all, table, wanted),
    }
}

/// Those that could hold the requests, or all if none could.
pub(super) fn possible(all: &[Candidate]) -> Vec<&Candidate> {
    let possible = Vec::from_iter(all.iter().filter(|candidate| candidate.standing > Standing::Out));
    if possible.is_empty() { all.iter().collect() } else { possible }
}

/// The others that could hold the requests, unless `chosen` says all that they say.
fn rivals<'a>(chosen: &Candidate, all: &'a [Candidate], table: &Table) -> Vec<&'a Candidate> {
    let others = all.iter().filter(|other| other.column != chosen.column && other.standing > Standing::Out);
    others.filter(|other| !chosen.covers(other, table)).collect()
}

/// A usual heading holds, unless its column numbers the rows or holds verbs while another is named as an id.
fn by_heading<'a>(usual: &'a Candidate, all: &'a [Candidate], table: &Table) -> Choice<'a> {
    let others = all.iter().filter(|other| other.column != usual.column && other.standing > Standing::Out);
    let likely = others.clone().filter(|other| other.standing >= Standing::Likely);
    let is_vague = usual.role != Some(Role::Object);
    match usual.profile.look {
        Look::Counter | Look::Verbs if is_vague => {
            let named = others.clone().filter(|other| other.standing == Standing::Named);
            match Vec::from_iter(named)[..] {
                [only] if only.profile.distinct() < table.rows.len() => Choice::Made(only, vec![usual]),
                _ => Choice::Made(usual, others.collect()),
            }
        }
        Look::Unique | Look::Few if is_vague => Choice::Made(usual, likely.collect()),
        Look::Constant | Look::Counter | Look::Rising | Look::Clock => Choice::Made(usual, likely.collect()),
        _ => {
            let rivals = rivals(usual, all, table).into_iter();
            Choice::Made(usual, rivals.filter(|rival| rival.role == Some(Role::Object)).collect())
        }
    }
}

/// The second column of `time id size` holds, unless it is plainly something else and the third is not.
fn by_place<'a>(second: &'a Candidate, all: &'a [Candidate], table: &Table, wanted: Wanted) -> Choice<'a> {
    let third = all.iter().find(|candidate| candidate.column == 2);
    let could_be =
        |third: &&Candidate| third.standing > Standing::Out || third.role.is_none() && third.rises();
    let Some(third) = third.filter(could_be) else { return against_first(second, all) };
    let is_other = match second.profile.look {
        Look::Verbs => true,
        Look::Clock if all[0].profile.look == Look::Clock => false,
        Look::Counter | Look::Rising if second.role.is_none() => false,
        _ => second.standing == Standing::Out && (second.role.is_some() || table.rows.len() >= CONVINCING),
    };
    let are_sizes_of_offsets = second.profile.is_in_sectors
        && third.profile.is_in_sectors
        && third.profile.distinct() >= MANY.max(8 * second.profile.distinct());
    if is_other
        || are_sizes_of_offsets
        || second.standing == Standing::Unlikely && third.standing == Standing::Named
    {
        let is_clear = second.profile.look == Look::Verbs || is_other && third.standing == Standing::Named;
        return Choice::Made(third, if is_clear { Vec::new() } else { vec![second] });
    }
    let is_mirror = second.profile.mirrors(&third.profile, table.is_whole);
    let may_be_swapped = second.profile.is_numeric && third.profile.is_dense && !second.profile.is_dense;
    let is_clear = second.role == Some(Role::Object) && third.standing < Standing::Named
        || is_mirror && !wanted.sized
        || second.covers(third, table) && third.standing < Standing::Named && !may_be_swapped;
    Choice::Made(second, if is_clear { Vec::new() } else { vec![third] })
}

/// Where the third column is no rival.
fn against_first<'a>(second: &'a Candidate, all: &'a [Candidate]) -> Choice<'a> {
    let is_odd = second.standing == Standing::Out
        && (second.role.is_some_and(|role| role != Role::Label)
            || matches!(second.profile.look, Look::Verbs | Look::Fractions));
    let others = all.iter().filter(|other| other.column != second.column);
    match others.clone().find(|first| first.standing == Standing::Named) {
        Some(first) if is_odd => Choice::Made(first, vec![second]),
        Some(first) => Choice::Made(second, vec![first]),
        None if matches!(second.role, Some(Role::Size | Role::Time | Role::Duration)) => {
            Choice::Open(all.iter().collect())
        }
        None => Choice::Made(second, others.filter(|_| is_odd).collect()),
    }
}

/// With no convention to go by, one column must stand above the rest.
fn by_content<'a>(all: &'a [Candidate], table: &Table, wanted: Wanted) -> Choice<'a> {
    let is_in = |candidate: &&Candidate| {
        candidate.standing > Standing::Out || candidate.is_usual && wanted.requests_are_sizes
    };
    let possible = Vec::from_iter(all.iter().filter(is_in));
    let merit = |candidate: &&Candidate| {
        (candidate.standing, candidate.is_usual, candidate.profile.distinct(), !candidate.profile.is_numeric)
    };
    let Some(best) = possible.iter().copied().rev().max_by_key(merit) else {
        return Choice::Open(all.iter().collect());
    };
    let others = Vec::from_iter(possible.iter().copied().filter(|other| other.column != best.column));
    if wanted.requests_are_sizes {
        let is_alone = others.iter().all(|other| other.standing < best.standing && !other.is_usual);
        return match best.standing {
            Standing::Named if is_alone => Choice::Made(best, others),
            Standing::Likely if is_alone && table.rows.len() >= CONVINCING => Choice::Made(best, others),
            _ => Choice::Open(possible),
        };
    }
    let repeats = best.profile.distinct() < table.rows.len();
    if !repeats && others.iter().any(|other| other.is_usual) {
        return Choice::Open(possible);
    }
    let rivals = rivals(best, all, table);
    let is_beaten = |rival: &&Candidate| match best.standing {
        Standing::Named => rival.standing < Standing::Named,
        // A column that does not repeat within the sample may still do so later.
        _ => rival.standing < best.standing && rival.profile.look != Look::Unique,
    };
    let has_evidence =
        best.standing == Standing::Named || best.role == Some(Role::Object) || table.rows.len() >= CONVINCING;
    if !has_evidence || !rivals.iter().all(is_beaten) {
        // So few rows rule no column out.
        let is_unproven =
            |other: &&Candidate| !has_evidence && other.standing == Standing::Out && other.role.is_none();
        return Choice::Open(possible.into_iter().chain(all.iter().filter(is_unproven)).collect());
    }
    if best.standing == Standing::Named {
        return Choice::Made(
            best,
            rivals.into_iter().filter(|rival| rival.standing == Standing::Likely || rival.is_usual).collect(),
        );
    }
    // A loop that is written several ids to a line has columns that mirror each other.
    let is_twin = |other: &&Candidate| {
        other.profile.is_numeric == best.profile.is_numeric
            && best.profile.mirrors(&other.profile, table.is_whole)
    };
    if table.header.is_none() && others.iter().any(is_twin) {
        return Choice::Open(possible);
    }
    let doubts = unnamed_doubts(best, all, table);
    let is_many_names = !best.profile.is_numeric && best.profile.distinct() >= MANY;
    let is_slight = |doubt: &&Candidate| best.covers(doubt, table) || doubt.column == 0 && doubt.rises();
    match is_many_names
        || doubts.iter().all(is_slight) && best.standing == Standing::Likely
        || doubts.is_empty()
    {
        true => Choice::Made(best, doubts),
        false => Choice::Open([vec![best], doubts].concat()),
    }
}

/// The columns that could hold the requests after all, where `best` has only its content to speak for it.
fn unnamed_doubts<'a>(best: &Candidate, all: &'a [Candidate], table: &Table) -> Vec<&'a Candidate> {
    let times = all.iter().filter(|other| other.profile.look.grows()).count();
    let is_doubt = |other: &&Candidate| match other.standing {
        // A column that rises may be a scan, unless it is the one time before a name.
        Standing::Out => {
            let is_the_time = other.column == 0 && times == 1 && !best.profile.is_numeric;
            other.rises() && (other.role == Some(Role::Label) || other.role.is_none() && !is_the_time)
        }
        _ if best.profile.mirrors(&other.profile, table.is_whole) => false,
        _ => best.profile.is_numeric || !other.profile.is_numeric || !best.covers(other, table),
    };
    all.iter().filter(|other| other.column != best.column).filter(is_doubt).collect()
}

/// A column such as the disk or the file, which has several values and so may be part of the id.
pub(super) fn scope_of<'a>(chosen: &Candidate, all: &'a [Candidate], table: &Table) -> Option<&'a Candidate> {
    let is_scope = |other: &&Candidate| {
        let is_shared = !chosen.profile.fixes(&other.profile);
        match other.role {
            // Addresses that are on two devices may not meet within the sample.
            Some(Role::Device) => is_shared || !table.is_whole && chosen.profile.is_numeric,
            Some(Role::Label) => is_shared && other.standing == Standing::Named,
            _ => false,
        }
    };
    all.iter().filter(|other| other.column != chosen.column && other.profile.distinct() > 1).find(is_scope)
}

/// The column with the most values, after the nearest before it that has far fewer and could be its device.
pub(super) fn two_part_key(candidates: &[&Candidate]) -> Option<[usize; 2]> {
    let address = candidates.iter().max_by_key(|candidate| candidate.profile.distinct())?;
    let is_device = |other: &&&Candidate| {
        other.column < address.column
            && 4 * other.profile.distinct() <= address.profile.distinct()
            && address.complements(other)
    };
    candidates.iter().rfind(is_device).map(|device| [device.column, address.column])
}
