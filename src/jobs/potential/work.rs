//! Potentials over work functions.

use std::cell::OnceCell;
use std::sync::Arc;

use advsearch_adversaries::potential::{Demands, Origin};
use advsearch_model::Halt;
use advsearch_model::format::expression::Observation;
use advsearch_proofs::work::{Graph, Step};

use super::ground::{Breakage, Check, Formula, Ground, Lines, Proof, named, unexplained};
use super::job::{OwnFeatures, PotentialJob};
use super::kinds::{Payment, Tally};
use crate::entry::{WorkFeature, WorkFunctions};
use crate::erased::Input;
use crate::{Bound, Error, Num, Result, counted};

pub(super) struct Work {
    setting: Input,
    ratio: Num,
    functions: Arc<WorkFunctions>,
    own: Option<Arc<dyn OwnFeatures>>,
    max_states: usize,
    /// The work functions, and the features of each.
    listing: OnceCell<(Graph, Vec<Observation>)>,
    demands: OnceCell<Demands>,
}

impl Work {
    pub fn new(
        setting: &Input,
        functions: Arc<WorkFunctions>,
        claim: &Bound,
        job: &PotentialJob,
        max_states: usize,
    ) -> Result<Work> {
        if claim.additive.is_some() {
            return Err(Error::input(
                "a potential over work functions shows a bare ratio: claim it without `opt`",
            ));
        }
        Ok(Work {
            setting: setting.clone(),
            ratio: claim.ratio.clone(),
            functions,
            own: job.own_features.clone(),
            max_states,
            listing: OnceCell::new(),
            demands: OnceCell::new(),
        })
    }

    fn listing(&self) -> Result<&(Graph, Vec<Observation>)> {
        if let Some(listing) = self.listing.get() {
            return Ok(listing);
        }
        let graph = Graph::of(&self.functions.space, self.max_states)?;
        let seen = graph.tables.iter().map(|table| self.observe(table)).collect::<Result<_>>()?;
        Ok(self.listing.get_or_init(|| (graph, seen)))
    }

    fn observe(&self, table: &[i32]) -> Result<Observation> {
        Halt::check()?;
        let WorkFunctions { space, configs, features, .. } = &*self.functions;
        let value = |feature: &WorkFeature| Num::from((feature.value)(table)) * &space.unit;
        let features = match &self.own {
            Some(own) => own.of_work_function(
                configs,
                table.iter().map(|&units| Num::from(units) * &space.unit).collect(),
            )?,
            None => features.iter().map(value).collect(),
        };
        Ok(Observation { features, items: Vec::new() })
    }

    fn tell_step(&self, step: &Step) -> Result<(Input, Lines)> {
        let (graph, seen) = self.listing()?;
        let (start, requests) = graph.input(step);
        let input = (self.functions.input)(start, &requests);
        let request =
            input.requests.last().map(|request| self.setting.show_request(request)).unwrap_or_default();
        let features = |at: usize| named(&self.features(), &seen[at].features).join(", ");
        let lines = vec![
            ("start", self.functions.configs[start].to_string()),
            ("before", features(step.from)),
            (
                "request",
                format!(
                    "{request}, whose extended cost is {}; opt rises by {}",
                    step.extended_cost, step.opt
                ),
            ),
            ("after", features(step.to)),
        ];
        Ok((self.setting.retyped(&input), lines))
    }
}

impl Ground for Work {
    fn features(&self) -> Vec<(String, String)> {
        match &self.own {
            Some(own) => unexplained(own.names()),
            None => self
                .functions
                .features
                .iter()
                .map(|feature| (feature.name.into(), feature.about.into()))
                .collect(),
        }
    }

    fn has_pages(&self) -> bool {
        false
    }

    fn noun(&self) -> &'static str {
        "work function"
    }

    fn demands(&self) -> Result<&Demands> {
        let (graph, seen) = self.listing()?;
        Ok(self.demands.get_or_init(|| {
            let mut demands = Demands::default();
            let numbers = Vec::from_iter(seen.iter().map(|seen| demands.number(seen.clone())));
            for step in &graph.steps {
                let fall = vec![(numbers[step.from], Num::ONE), (numbers[step.to], -Num::ONE)];
                demands.add(fall, -step.least_rise(&self.ratio), Origin::Step(step.from, step.request));
            }
            demands
        }))
    }

    fn tell(&self, origin: Origin) -> Result<(Input, Lines)> {
        let is_meant = |step: &&Step| matches!(origin, Origin::Step(from, request) if (from, request) == (step.from, step.request));
        let step = self.listing()?.0.steps.iter().find(is_meant);
        self.tell_step(step.ok_or_else(|| Error::Inconsistent("a demand comes from no step".into()))?)
    }

    fn check(&self, formula: Formula) -> Result<Check> {
        let (graph, seen) = self.listing()?;
        let potential = seen.iter().map(|seen| formula.value(seen)).collect::<Result<Vec<_>>>()?;
        let (mut tally, mut violations) = (Tally::default(), Vec::new());
        for step in &graph.steps {
            let slack = step.slack(&self.ratio, &potential);
            tally.count([Payment::Extended, Payment::of(&step.opt, false)], 1, &slack);
            violations.extend(slack.is_negative().then_some(step));
        }
        let Some(step) = violations.first() else {
            return Ok(Check::Holds(Proof {
                states: seen.len(),
                additive: None,
                is_symmetric: false,
                tally,
            }));
        };
        let how = format!(
            "the potential goes from {} to {}, and must rise by at least {}; it fails on {} between {}",
            potential[step.from],
            potential[step.to],
            step.least_rise(&self.ratio),
            counted(violations.len() as u64, "step"),
            counted(seen.len() as u64, self.noun()),
        );
        let (input, lines) = self.tell_step(step)?;
        Ok(Check::Broken(Breakage { how, input, lines, violations: Some([violations.len(), seen.len()]) }))
    }
}
