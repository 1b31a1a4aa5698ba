//! The ways that work can fail, and helpers that make the messages useful.

use std::fmt::Display;

/// Why there is no result. None of these says anything about a claim.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A parameter, file or expression is wrong.
    #[error("{0}")]
    Input(String),
    /// The algorithm failed or made an illegal move.
    #[error("{0}")]
    Fault(String),
    /// An exact answer needs more than a stated limit allows, or an ability that is missing.
    #[error("{0}")]
    Limit(String),
    /// Two parts that must agree do not, such as a problem's optimum and its referee. This is a bug in one.
    #[error("{0}")]
    Inconsistent(String),
}

/// A result with the library's [`Error`].
pub type Result<T, E = Error> = std::result::Result<T, E>;

impl Error {
    /// An [`Error::Input`].
    pub fn input(cause: impl Into<String>) -> Error {
        Error::Input(cause.into())
    }

    /// The error for a `name` that is not among the `known` names of its `kind`, with a suggestion.
    pub fn unknown<'a>(kind: &str, name: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
        Error::unknown_among(kind, name, &mut known.into_iter())
    }

    fn unknown_among(kind: &str, name: &str, known: &mut dyn Iterator<Item = &str>) -> Error {
        let known = Vec::from_iter(indexmap::IndexSet::<&str>::from_iter(known));
        let typed: String = name.to_lowercase().chars().take(100).collect();
        let distance = |candidate: &str| match candidate.starts_with(&typed) && !typed.is_empty() {
            true => 1,
            false => strsim::damerau_levenshtein(&typed, candidate),
        };
        let nearest = known.iter().min_by_key(|candidate| distance(candidate));
        let hint = match nearest {
            Some(nearest) if distance(nearest) <= (typed.len() + 1) / 3 => {
                format!("did you mean `{nearest}`?")
            }
            _ if (1..=20).contains(&known.len()) => format!("the choices are {}", known.join(", ")),
            _ => "`advsearch list` shows what there is".into(),
        };
        Error::input(format!("unknown {kind} {}; {hint}", quote(name)))
    }

    /// The same error, with the place where it arose in front.
    pub fn at(mut self, place: impl Display) -> Error {
        self.prefix(&place);
        self
    }

    fn prefix(&mut self, place: &dyn Display) {
        let (Error::Input(text) | Error::Fault(text) | Error::Limit(text) | Error::Inconsistent(text)) = self;
        *text = format!("{place}: {text}");
    }
}

/// Someone's text, quoted for a message: cut short, with control characters escaped.
pub fn quote(text: &str) -> String {
    let start: String = text.chars().take(60).collect();
    format!("`{}{}`", printable(&start), if start.len() < text.len() { "..." } else { "" })
}

/// `text` with its control characters escaped, so that it cannot drive a terminal.
pub fn printable(text: &str) -> String {
    text.chars().map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() }).collect()
}
