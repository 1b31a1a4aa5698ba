//! The jobs that arrive in one round.

use std::fmt;

/// A colour other than black. Colours are numbered in the order of their names.
pub type Colour = u32;

/// The most jobs that a search puts in one round.
const MAX_SEARCHED: usize = 16;

/// The most rounds in a search's menu.
const MAX_MENU: usize = 100;

/// A multiset of colours: one for each job.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Round(Vec<Colour>);

/// Messages show it in this form.
impl fmt::Debug for Round {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let colours = Vec::from_iter(self.0.iter().map(Colour::to_string));
        f.write_str(&if colours.is_empty() { "-".into() } else { colours.join("+") })
    }
}

impl FromIterator<Colour> for Round {
    fn from_iter<I: IntoIterator<Item = Colour>>(jobs: I) -> Round {
        let mut jobs: Vec<Colour> = jobs.into_iter().collect();
        jobs.sort_unstable();
        Round(jobs)
    }
}

impl Round {
    /// The colour of each job, in order.
    pub fn jobs(&self) -> &[Colour] {
        &self.0
    }

    /// Each colour that it has, with its number of jobs.
    pub fn loads(&self) -> impl Iterator<Item = (Colour, usize)> {
        self.0.chunk_by(|a, b| a == b).map(|same| (same[0], same.len()))
    }

    /// Each job as its colour and its index among those of that colour.
    pub(super) fn indexed(&self) -> impl Iterator<Item = (Colour, u32)> {
        self.loads().flat_map(|(colour, load)| (0..load as u32).map(move |index| (colour, index)))
    }

    /// Keeps the first jobs, up to `rate`, or up to what a search takes on.
    pub(super) fn limit(&mut self, rate: Option<usize>) {
        self.0.truncate(rate.unwrap_or(MAX_SEARCHED));
    }

    /// The rounds of up to `rate` jobs, smallest first, and whether that is all of them.
    pub(super) fn all(colours: usize, rate: usize) -> (Vec<Round>, bool) {
        let (mut rounds, mut from) = (vec![Round::default()], 0);
        for size in 1..=rate {
            let longer = |round: &Round| {
                let (round, first) = (round.clone(), round.0.last().copied().unwrap_or(0));
                (first..colours as u32).map(move |colour| Round([&round.0[..], &[colour]].concat()))
            };
            let next: Vec<Round> =
                rounds[from..].iter().flat_map(longer).take(MAX_MENU.max(colours)).collect();
            if size > 1 && rounds.len() + next.len() > MAX_MENU {
                return (rounds, false);
            }
            from = rounds.len();
            rounds.extend(next);
        }
        (rounds, true)
    }

    /// The rounds with a job more, or a colour's jobs doubled; or with a job fewer, or a colour gone.
    pub(super) fn nearby(&self, colours: usize, rate: Option<usize>, larger: bool) -> Vec<Round> {
        let with = |colour: Colour, load: usize| {
            self.0
                .iter()
                .copied()
                .filter(|&other| other != colour)
                .chain(std::iter::repeat_n(colour, load))
                .collect()
        };
        let changed: Vec<Round> = match larger {
            true => {
                let more = (0..colours.min(MAX_MENU) as u32)
                    .map(|colour| self.0.iter().copied().chain([colour]).collect());
                more.chain(self.loads().map(|(colour, load)| with(colour, 2 * load))).collect()
            }
            false => {
                self.loads().flat_map(|(colour, load)| [with(colour, 0), with(colour, load - 1)]).collect()
            }
        };
        changed.into_iter().filter(|round| !larger || round.0.len() <= rate.unwrap_or(MAX_SEARCHED)).collect()
    }
}
