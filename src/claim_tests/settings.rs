//! Words for the parameters that a verdict covers.

use indexmap::{IndexMap, IndexSet};
use serde_json::Value;

use crate::format::plain_text;
use crate::{Domain, Problem};

/// The parameters of a problem, as it writes them.
pub type Written = Vec<(&'static str, Value)>;

/// Each parameter's name, with the values that it takes.
type Setting = Vec<(&'static str, Vec<String>)>;

/// The parameters that a domain varies, and its words for that.
#[derive(Default)]
pub(super) struct Varied {
    names: Vec<&'static str>,
    words: String,
}

impl Varied {
    pub fn by<P: Problem>(domain: &Domain<P>) -> Varied {
        Varied { names: domain.varied(), words: domain.describe() }
    }

    /// Whether two settings differ only in these.
    pub fn are_alike(&self, first: &Written, second: &Written) -> bool {
        self.fixed(first).eq(self.fixed(second))
    }

    fn fixed<'a>(&self, written: &'a Written) -> impl Iterator<Item = &'a (&'static str, Value)> {
        written.iter().filter(|(name, _)| !self.names.contains(name))
    }
}

/// Names each setting of the parameters once.
pub(super) fn settings(problems: &[Written]) -> String {
    settings_within(problems, &Varied::default())
}

/// The same if that is short, and otherwise the values of each parameter on its own.
pub(super) fn in_brief(problems: &[Written]) -> String {
    const MAX_SETTINGS: usize = 300;
    const MAX_VALUES: usize = 80;
    let each = settings(problems);
    if each.len() <= MAX_SETTINGS {
        return each;
    }
    let mut values: IndexMap<&str, IndexSet<String>> = IndexMap::new();
    for (name, value) in problems.iter().flatten() {
        values.entry(name).or_default().insert(plain_text(value));
    }
    let words = |(name, values): (&str, IndexSet<String>)| match runs(&Vec::from_iter(values)) {
        long if long.len() > MAX_VALUES => format!("{name}=various"),
        short => format!("{name}={short}"),
    };
    format!("some settings of {}", Vec::from_iter(values.into_iter().map(words)).join(" "))
}

/// Names each setting of what is fixed, followed by what is `varied`.
pub(super) fn settings_within(problems: &[Written], varied: &Varied) -> String {
    let fixed =
        |problem| varied.fixed(problem).map(|(name, value)| (*name, vec![plain_text(value)])).collect();
    let words = merged(problems.iter().map(fixed).collect()) + &varied.words;
    words.trim_start_matches(", ").into()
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
