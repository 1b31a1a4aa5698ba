//! What the heading of a column says of its content.

use super::options::Wanted;

pub(super) const SIZES: &[&str] = &["size", "obj_size", "object_size", "bytes"];
pub(super) const COSTS: &[&str] = &["cost"];
const OTHERS: &[&str] = &["time", "timestamp", "op", "job"];

/// A heading in one spelling.
pub(super) fn plain(heading: &str) -> String {
    heading.trim().to_lowercase().replace([' ', '-'], "_")
}

/// Whether it is one of the few headings that mark a row as a header by themselves.
pub(super) fn is_usual(cell: &str, wanted: Wanted) -> bool {
    let cell = plain(cell);
    [SIZES, COSTS, OTHERS, wanted.headings].iter().any(|known| known.contains(&cell.as_str()))
}

/// Whether it is a usual heading, or has the words of one.
pub(super) fn is_known(cell: &str, wanted: Wanted) -> bool {
    let is_name = cell.len() <= 40 && cell.chars().all(|c| c.is_alphanumeric() || "_-. ()".contains(c));
    is_usual(cell, wanted) || is_name && Role::of(cell).is_some()
}

/// Whether its words are those of the problem's requests.
pub(super) fn heads_requests(cell: &str, wanted: Wanted) -> bool {
    match Role::of(cell) {
        Some(Role::Object | Role::Label) => !wanted.requests_are_sizes,
        Some(Role::Size | Role::Duration) => wanted.requests_are_sizes,
        _ => false,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// What is asked for.
    Object,
    /// An id or a name of something, which may be the row itself.
    Label,
    /// Who asks.
    Client,
    /// What an address belongs to.
    Device,
    Time,
    Duration,
    Verb,
    Size,
    Cost,
    Count,
}

/// Whether a word must be a heading's last to count.
const LAST: bool = true;
const ANYWHERE: bool = false;

/// The first that fits decides: `key_size` is a size, `user_key` an object, and `user_id` a client.
const WORDS: &[(Role, bool, &str)] = &[
    (Role::Client, ANYWHERE, "referer referrer agent"),
    (Role::Count, LAST, "count cnt repeat repeats freq frequency hits times occurrences accesses"),
    (
        Role::Object,
        LAST,
        "key keys url uri stem path lba lbn sector offset filename object obj item page block blk lpn range chunk segment",
    ),
    (Role::Size, ANYWHERE, "size sizes sz bytes nbytes nbyte length len objsize iosize filesize kb mb"),
    (Role::Duration, ANYWHERE, "duration latency elapsed runtime walltime processing taken ttl"),
    (Role::Time, ANYWHERE, "time timestamp ts date datetime clock epoch vtime ms us ns sec seconds"),
    (Role::Cost, LAST, "cost weight price"),
    (Role::Verb, LAST, "op operation opcode method verb cmd command type rw status action mode hit result"),
    (Role::Verb, ANYWHERE, "status"),
    (Role::Client, ANYWHERE, "client user session thread tid cpu core ip remote"),
    (
        Role::Device,
        ANYWHERE,
        "disk device dev volume vol asu lun drive host hostname bucket namespace tenant pid",
    ),
    (
        Role::Device,
        ANYWHERE,
        "server shard region partition table tablespace space db database inode relfilenode repo domain site vhost version",
    ),
    (Role::Object, LAST, "addr address vaddr paddr file resource query"),
    (Role::Label, LAST, "id ids name hash hashes oid"),
];

impl Role {
    pub fn of(heading: &str) -> Option<Role> {
        let mut words = words(heading);
        if let [_, .., last] = &words[..]
            && ["no", "nr", "num", "number", "idx", "index"].contains(&last.as_str())
        {
            words.pop();
        }
        let fits = |&&(_, only_last, known): &&(Role, bool, &str)| {
            let mut counting = words.iter().rev().take(if only_last { 1 } else { words.len() });
            counting.any(|word| known.split(' ').any(|known| known == word))
        };
        WORDS.iter().find(fits).map(|(role, ..)| *role)
    }

    /// What a column with such a heading holds.
    pub fn content(self) -> &'static str {
        match self {
            Role::Object | Role::Label => "ids",
            Role::Client => "clients",
            Role::Device => "devices",
            Role::Time => "times",
            Role::Duration => "durations",
            Role::Verb => "verbs",
            Role::Size => "sizes",
            Role::Cost => "costs",
            Role::Count => "counts",
        }
    }
}

fn has_any(text: &str, known: &str) -> bool {
    words(text).iter().any(|word| known.split(' ').any(|known| known == word))
}

/// Whether the heading of a size names a unit that is not the byte.
pub(super) fn has_other_unit(heading: &str) -> bool {
    has_any(heading, "k kb ki kib kbytes kilobytes mb mi mib megabytes gb gi gib sectors blocks pages bits")
}

/// Whether a word of a comment shows it to be a sentence, or if it `is_short`, a title such as `page ids`.
pub(super) fn is_prose(words: &str, is_short: bool) -> bool {
    let of_titles = "ids numbers addresses pages keys requests times sizes trace list sequence data log";
    has_any(words, "the an of for and per one each with from") || is_short && has_any(words, of_titles)
}

/// The words of `response_size` or `ResponseSize`, in lower case.
fn words(heading: &str) -> Vec<String> {
    let (mut spaced, mut follows_small) = (String::new(), false);
    for letter in heading.chars() {
        spaced.extend((follows_small && letter.is_uppercase()).then_some(' '));
        spaced.push(if letter.is_alphanumeric() { letter } else { ' ' });
        follows_small = letter.is_lowercase();
    }
    spaced.split_whitespace().map(str::to_lowercase).collect()
}
