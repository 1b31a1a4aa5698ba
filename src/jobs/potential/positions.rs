//! Potentials over an algorithm's state and one offline configuration.

use std::cell::{OnceCell, RefCell};
use std::collections::hash_map::Entry;
use std::sync::{Arc, Mutex, PoisonError};

use advsearch_adversaries::erased::check_contract_in;
use advsearch_adversaries::potential::{self, Demands, Observe, Origin, Trail};
use advsearch_model::Position;
use advsearch_model::erased::{AnyProblem, AnyValue};
use advsearch_model::format::expression::Observation;
use advsearch_proofs::lemma::Lemma;
use rustc_hash::FxHashMap;

use super::ground::{Breakage, Check, Formula, Ground, Lines, Proof, named, unexplained};
use super::job::{OwnFeatures, PotentialJob};
use super::kinds::{Payment, Tally};
use super::memo;
use super::subject::{Basis, Subject};
use crate::erased::{Input, Observer, Viewer};

use crate::format::Plain;
use crate::jobs::lemma::{BrokenStep, in_words, sight, whole_sight};
use crate::{Bound, Error, Everywhere, Instance, Num, Result, Run};

pub(super) struct Positions {
    setting: Input,
    claim: Bound,
    /// The statement about the potential 0. Each formula takes the place of that.
    lemma: Lemma,
    viewer: Viewer,
    observer: Observer,
    own: Option<Arc<dyn OwnFeatures>>,
    is_symmetric: bool,
    max_states: usize,
    listing: OnceCell<(Demands, Trail)>,
}

impl Positions {
    pub fn new(subject: &Subject, claim: &Bound, job: &PotentialJob, basis: Basis) -> Result<Positions> {
        let Subject { setting, player, contender, viewer, .. } = subject;
        let lemma = Lemma {
            problem: setting.erased().problem,
            contender: contender.clone(),
            function: Arc::new(|_, _| Ok(Num::ZERO)),
            ignores_names: job.symmetry && job.own_features.is_none(),
            ratio: Some(claim.ratio.clone()),
            starts_at_zero: setting.is_strict() && claim.additive == Some(Num::ZERO),
            is_for_each_state: basis == Basis::EachState,
        };
        let arena = lemma.arena()?;
        if arena.is_symmetric() {
            check_contract_in(&arena)?;
        }
        Ok(Positions {
            setting: setting.clone(),
            claim: claim.clone(),
            lemma,
            viewer: *viewer,
            observer: player.observer(setting),
            own: job.own_features.clone(),
            is_symmetric: arena.is_symmetric(),
            max_states: subject.max_states(basis),
            listing: OnceCell::new(),
        })
    }

    fn observe(&self) -> Box<Observe> {
        let (viewer, problem, observe) =
            (self.viewer, self.lemma.problem.clone(), self.observer.observe.clone());
        match self.own.clone() {
            None => Box::new(move |run, offline| observe(memo::behind(run), offline)),
            Some(own) => Box::new(move |run, offline| {
                let features = own.of_position(whole_sight(viewer, &problem, run, offline)?)?;
                Ok(Observation { features, items: Vec::new() })
            }),
        }
    }

    fn listing(&self) -> Result<&(Demands, Trail)> {
        if let Some(listing) = self.listing.get() {
            return Ok(listing);
        }
        let listing = potential::list(&self.lemma.arena()?, &self.claim, &*self.observe(), self.max_states)?;
        Ok(self.listing.get_or_init(|| listing))
    }

    fn show(&self, run: &Run<AnyProblem>, offline: &AnyValue) -> Result<String> {
        let seen = sight(self.viewer, &self.lemma.problem, run, offline);
        let position = match (&self.own, self.observer.in_words(memo::behind(run), offline)?) {
            (Some(own), _) => own.show(seen)?,
            (None, Some(online)) => format!("{online}, offline {}", seen[2]),
            (None, None) if seen[0] == Plain::tuple([]) => format!("online {}, offline {}", seen[1], seen[2]),
            (None, None) => format!("memory {}, online {}, offline {}", seen[0], seen[1], seen[2]),
        };
        Ok([vec![position], named(&self.features(), &self.observe()(run, offline)?.features)]
            .concat()
            .join(", "))
    }

    fn lines(&self, label: &'static str, position: &Position<AnyProblem>, chance: &Num) -> Result<Lines> {
        let Some((online, offline)) = position.mixture().zip(position.offline_config()) else {
            return Ok(Vec::new());
        };
        let chances = Vec::from_iter(online.runs().iter().map(|(within, _)| within * chance));
        let states = chances.iter().zip(online.runs()).map(|(chance, (_, run))| (chance, run, offline));
        in_words(label, &Vec::from_iter(states), &|run, offline| self.show(run, offline))
    }
}

impl Ground for Positions {
    fn features(&self) -> Vec<(String, String)> {
        match &self.own {
            Some(own) => unexplained(own.names()),
            None => self.observer.features.iter().map(|&(name, about)| (name.into(), about.into())).collect(),
        }
    }

    fn has_pages(&self) -> bool {
        self.own.is_none() && self.observer.pages.is_some()
    }

    fn noun(&self) -> &'static str {
        "reachable position"
    }

    fn demands(&self) -> Result<&Demands> {
        Ok(&self.listing()?.0)
    }

    fn tell(&self, origin: Origin) -> Result<(Input, Lines)> {
        let arena = self.lemma.arena()?;
        let (number, action) = match origin {
            Origin::Step(number, action) => (number, Some(action)),
            Origin::Floor(number) => (number, None),
            Origin::Start => (0, None),
        };
        let (position, mut requests) = self.listing()?.1.follow(&arena, number)?;
        let mut lines = self.lines(if action.is_some() { "before" } else { "at" }, &position, &Num::ONE)?;
        if let Some(index) = action {
            let action = arena.actions(&position)?.swap_remove(index);
            let alg = action.branches.iter().map(|branch| &branch.probability * &branch.alg).sum::<Num>();
            let request =
                action.request.ok_or_else(|| Error::Inconsistent("a step has no request".into()))?;
            let shown = self.setting.show_request(&request);
            lines.push(("request", format!("{shown}, for which alg pays {alg} and opt {}", action.opt)));
            for branch in &action.branches {
                lines.extend(self.lines("after", &branch.position, &branch.probability)?);
            }
            requests.push(request);
        }
        Ok((self.setting.retyped(&Instance::finite(&self.lemma.problem, requests)), lines))
    }

    fn check(&self, formula: Formula) -> Result<Check> {
        // A position is met once for each step that leads to it, and the formula is dearer than a look-up.
        let (observe, values) = (self.observe(), Mutex::<FxHashMap<Observation, Num>>::default());
        let function = Arc::new(move |run: &_, offline: &_| {
            match values.lock().unwrap_or_else(PoisonError::into_inner).entry(observe(run, offline)?) {
                Entry::Occupied(known) => Ok(known.get().clone()),
                Entry::Vacant(new) => formula.value(new.key()).map(|value| new.insert(value).clone()),
            }
        });
        let lemma = Lemma { function, ..self.lemma.clone() };
        let (tally, counts_misses) = (RefCell::new(Tally::default()), self.setting.counts_misses());
        let count = |alg: &Num, opt: &Num, rise: Num| {
            let payments = [alg, opt].map(|cost| Payment::of(cost, counts_misses));
            tally.borrow_mut().count(payments, 1, &(&self.claim.ratio * opt - alg - rise));
        };
        match lemma.everywhere_showing(self.max_states, &count)? {
            Everywhere::Holds { states, additive } => Ok(Check::Holds(Proof {
                states,
                additive: Some(additive),
                is_symmetric: self.is_symmetric,
                tally: tally.into_inner(),
            })),
            Everywhere::Broken(input, _) => {
                let (breach, show) =
                    (lemma.breach_on(&input.requests)?, |run: &_, offline: &_| self.show(run, offline));
                let BrokenStep { how, lines, .. } =
                    BrokenStep::of(&lemma, breach, (&self.setting, self.viewer), &show)?;
                Ok(Check::Broken(Breakage {
                    how,
                    input: self.setting.retyped(&input),
                    lines,
                    violations: None,
                }))
            }
        }
    }
}
