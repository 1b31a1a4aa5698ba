//! An adversary that keeps an offline configuration, and makes the algorithm pay as long as that costs it nothing.
//!
//! It pays only when it must, by a short plan: a few free requests to set the scene, one paid request, and its own
//! move. Plans name requests by how recent they are, so one plan can repeat for ever while the names turn round.

use advsearch_model::{
    Contender, Dice, Error, Instance, Num, Problem, Ratio, Result, Run, Side, abilities, lazy_steps,
};
use rand::Rng;
use rustc_hash::FxHashMap;

/// The most requests in a game, and the most looks at a request of the menu.
const MAX_REQUESTS: usize = 10_000;
const MAX_LOOKS: usize = 20_000_000;

/// One of some requests, counted from the most recent or from the least.
#[derive(Clone, Copy)]
struct Pick {
    rank: usize,
    from_oldest: bool,
}

impl Pick {
    fn draw(rng: &mut impl Rng) -> Pick {
        Pick {
            rank: std::iter::repeat_with(|| rng.random_bool(0.35)).take_while(|more| *more).count(),
            from_oldest: rng.random_bool(0.35),
        }
    }

    fn among(self, recent_first: &[usize]) -> Option<usize> {
        let rank = self.rank.checked_rem(recent_first.len())?;
        Some(recent_first[if self.from_oldest { recent_first.len() - 1 - rank } else { rank }])
    }
}

/// A gambit is a paid request that sets the algorithm up for losses, as a sacrifice does in chess. The adversary plays
/// one when no free request costs the algorithm anything.
pub(crate) struct Gambit {
    setup: Vec<Pick>,
    paid: Pick,
    /// The request that it gives up having for free, if its move can choose that.
    sacrifice: Pick,
}

impl Gambit {
    /// One to three gambits, to be played in turn.
    pub fn plan(rng: &mut impl Rng) -> Vec<Gambit> {
        let length = [1, 1, 1, 1, 2, 2, 3][rng.random_range(0..7)];
        let mut draw = |_| Gambit {
            setup: (0..[0, 1, 1, 1, 2, 2, 3, 6][rng.random_range(0..8)]).map(|_| Pick::draw(rng)).collect(),
            paid: if rng.random() { Pick { rank: 0, from_oldest: false } } else { Pick::draw(rng) },
            sacrifice: Pick::draw(rng),
        };
        (0..length).map(&mut draw).collect()
    }
}

/// A game in progress.
pub(crate) struct Game<'a, P: Problem> {
    problem: &'a P,
    contender: &'a Contender<P>,
    menu: &'a [P::Request],
    stopped: &'a dyn Fn(u64) -> bool,
    run: Run<P>,
    offline: P::Config,
    /// Places in the menu: the requests played, and then every request from the most recent on.
    played: Vec<usize>,
    recency: Vec<usize>,
    /// What the algorithm and the adversary have paid.
    paid: [Num; 2],
    /// Whether the adversary has had a choice of moves yet. Until then it is only filling up.
    is_warm: bool,
    /// Where a black box's dear request was last found, counted from the least recent.
    lucky: usize,
    /// How often a black box was started again to take back a request that it did not pay for.
    pub restarts: u64,
}

impl<'a, P: Problem> Game<'a, P> {
    /// A game that gives up once `stopped`, which is told the restarts so far, says so.
    pub fn new(
        problem: &'a P,
        contender: &'a Contender<P>,
        menu: &'a [P::Request],
        stopped: &'a dyn Fn(u64) -> bool,
    ) -> Result<Self> {
        Ok(Game {
            problem,
            contender,
            menu,
            stopped,
            run: contender.start(problem)?,
            offline: problem.start(Side::Offline),
            played: Vec::new(),
            recency: (0..menu.len()).collect(),
            paid: Default::default(),
            is_warm: false,
            lucky: 0,
            restarts: 0,
        })
    }

    /// The input that `plan` makes: endless if the game comes round again, and cut short if its ratio is not above `bar`.
    pub fn play(&mut self, plan: &[Gambit], bar: &Ratio) -> Instance<P> {
        // Whoever measures the input meets any failure of the algorithm again, and reports it.
        let from = self.until_repeat(plan, bar).unwrap_or(self.played.len());
        let requests = |places: &[usize]| places.iter().map(|&place| self.menu[place].clone()).collect();
        Instance::endless(self.problem, requests(&self.played[..from]), requests(&self.played[from..]))
    }

    /// Returns where the cycle begins.
    fn until_repeat(&mut self, plan: &[Gambit], bar: &Ratio) -> Result<usize> {
        let (mut seen, mut laps) = (FxHashMap::default(), Vec::<[Num; 2]>::new());
        loop {
            if self.is_warm {
                if let Some(earlier) = seen.insert(self.situation(), self.played.len()) {
                    return Ok(earlier);
                }
                laps.push(self.paid.clone());
                if let [_, [alg, opt], [alg_now, opt_now]] = laps.as_slice()
                    && Ratio::of(&(alg_now - alg), &(opt_now - opt)) <= *bar
                {
                    return Err(given_up());
                }
            }
            for gambit in plan {
                self.open(gambit)?;
                if let Some(earlier) = self.exploit_to_the_end()? {
                    return Ok(earlier);
                }
            }
        }
    }

    fn situation(&self) -> (P::Config, Vec<usize>, Option<P::Config>) {
        let visible = Some(self.run.config()).filter(|config| !abilities::is_opaque(self.problem, config));
        (self.offline.clone(), self.recency.clone(), visible.cloned())
    }

    /// The requests that are `free` for the adversary, or those that are not, from the most recent on.
    fn costing(&self, free: bool) -> Vec<usize> {
        let is_free =
            |place: usize| abilities::least_cost(self.problem, &self.offline, &self.menu[place]).is_zero();
        self.recency.iter().copied().filter(|&place| is_free(place) == free).collect()
    }

    fn open(&mut self, gambit: &Gambit) -> Result<()> {
        let mut sacrifice = gambit.sacrifice.among(&self.costing(true));
        for pick in if self.is_warm { &gambit.setup[..] } else { &[] } {
            if let Some(place) = pick.among(&self.costing(true)) {
                self.request(place, None)?;
                sacrifice = gambit.sacrifice.among(&self.costing(true));
            }
        }
        self.request(gambit.paid.among(&self.costing(false)).ok_or_else(given_up)?, sacrifice)
    }

    /// Makes free requests while the algorithm pays for them. If that never ends, returns where it repeats from.
    fn exploit_to_the_end(&mut self) -> Result<Option<usize>> {
        let mut seen = FxHashMap::default();
        for count in 0.. {
            if !self.is_warm || !self.exploit()? {
                break;
            }
            if count > 2 * self.menu.len() + 8
                && let Some(earlier) = seen.insert(self.situation(), self.played.len())
            {
                return Ok(Some(earlier));
            }
        }
        Ok(None)
    }

    /// Makes a free request that the algorithm pays for, if there is one.
    fn exploit(&mut self) -> Result<bool> {
        let mut free = self.costing(true);
        let mut dearest = (Num::ZERO, None);
        for &place in &free {
            let price = abilities::least_cost(self.problem, self.run.config(), &self.menu[place]);
            if price.is_positive() && price >= dearest.0 {
                dearest = (price, Some(place));
            }
        }
        if let (_, Some(place)) = dearest {
            return self.request(place, None).map(|()| true);
        }
        if !abilities::is_opaque(self.problem, self.run.config()) || free.is_empty() {
            return Ok(false);
        }
        free.reverse();
        let first = self.lucky % free.len();
        for rank in starting_with(first, free.len()) {
            let cost = self.ask(free[rank])?;
            if cost.is_positive() {
                self.lucky = rank;
                return self.answer(free[rank], cost, None).map(|()| true);
            }
            self.take_back()?;
        }
        Ok(false)
    }

    fn take_back(&mut self) -> Result<()> {
        self.played.pop();
        self.restarts += 1;
        self.run = self.contender.start(self.problem)?;
        if self.run.takes_batches() {
            self.run.announce(&Vec::from_iter(self.played.iter().map(|&place| self.menu[place].clone())));
        }
        for &place in &self.played {
            self.run.serve(self.problem, &self.menu[place], &mut Dice::seeded(0))?;
        }
        Ok(())
    }

    fn request(&mut self, place: usize, sacrifice: Option<usize>) -> Result<()> {
        let cost = self.ask(place)?;
        self.answer(place, cost, sacrifice)
    }

    /// Gives the algorithm a request, and returns what it pays.
    fn ask(&mut self, place: usize) -> Result<Num> {
        if self.played.len() >= MAX_REQUESTS.min(MAX_LOOKS / self.menu.len()) || (self.stopped)(self.restarts)
        {
            return Err(given_up());
        }
        self.played.push(place);
        Ok(self.run.serve(self.problem, &self.menu[place], &mut Dice::seeded(0))?.1)
    }

    /// Serves the same request offline, by the cheapest move that makes the `sacrifice`, or else the cheapest.
    fn answer(&mut self, place: usize, cost: Num, sacrifice: Option<usize>) -> Result<()> {
        let steps = lazy_steps(self.problem, &self.offline, &self.menu[place])?;
        self.is_warm |= steps.len() > 1;
        let spares = |config: &P::Config| {
            sacrifice
                .is_some_and(|lost| abilities::least_cost(self.problem, config, &self.menu[lost]).is_zero())
        };
        let best = steps.into_iter().min_by_key(|(cost, config)| (spares(config), cost.clone()));
        let (own, offline) = best.ok_or_else(given_up)?;
        self.offline = offline;
        self.paid[0] += cost;
        self.paid[1] += own;
        let rank = self.recency.iter().position(|&other| other == place).unwrap_or(0);
        self.recency[..=rank].rotate_right(1);
        Ok(())
    }
}

/// The numbers below `count`, with `first` moved to the front.
fn starting_with(first: usize, count: usize) -> impl Iterator<Item = usize> {
    std::iter::once(first).chain((0..count).filter(move |&other| other != first))
}

fn given_up() -> Error {
    Error::Limit(String::new())
}
