//! Words for the parameters that a verdict covers.

use indexmap::{IndexMap, IndexSet};

use crate::Domain;
use crate::format::{Format, plain_text};

/// Each parameter's name, with the values that it takes.
type Setting = Vec<(&'static str, Vec<String>)>;

/// Names each setting of the parameters once.
pub(super) fn settings<'a, P: Format>(problems: impl IntoIterator<Item = &'a P>) -> String {
    settings_within(problems, &Domain::default())
}

/// The same for what `domain` keeps fixed, followed by what it varies.
pub(super) fn settings_within<'a, P: Format>(
    problems: impl IntoIterator<Item = &'a P>,
    domain: &Domain<P>,
) -> String {
    let fixed = |problem: &P| {
        let fields = problem.write().into_iter().filter(|(name, _)| !domain.varies(name));
        fields.map(|(name, value)| (name, vec![plain_text(&value)])).collect()
    };
    merged(problems.into_iter().map(fixed).collect()) + &domain.describe()
}

/// Settings that differ in only one parameter share an entry.
fn merged(mut settings: Vec<Setting>) -> String {
    for place in (0..settings.iter().map(Vec::len).max().unwrap_or(0)).rev() {
        let mut groups: IndexMap<Setting, IndexSet<String>> = IndexMap::new();
        for mut setting in settings {
            let values = setting.get_mut(place).map(|field| std::mem::take(&mut field.1));
            groups.entry(setting).or_default().extend(values.into_iter().flatten());
        }
        let refill = |(mut setting, values): (Setting, IndexSet<String>)| {
            setting
                .iter_mut()
                .skip(place)
                .take(1)
                .for_each(|field| field.1 = values.iter().cloned().collect());
            setting
        };
        settings = groups.into_iter().map(refill).collect();
    }
    let words = |setting: &Setting| {
        Vec::from_iter(setting.iter().map(|(name, values)| format!("{name}={}", runs(values))))
    };
    Vec::from_iter(settings.iter().map(|setting| words(setting).join(" "))).join(", ")
}

/// The values with `|` between them, or `first..last` if they are three or more consecutive integers.
fn runs(values: &[String]) -> String {
    let integers: Option<Vec<u64>> = values.iter().map(|value| value.parse().ok()).collect();
    match integers.as_deref() {
        Some(all @ [first, _, .., last]) if all.iter().copied().eq(*first..=*last) => {
            format!("{first}..{last}")
        }
        _ => values.join("|"),
    }
}
