//! Reconfigurable scheduling's written form and its entry in the catalogue.

use std::sync::Arc;

use serde_json::Value;

use super::layers::{Bins, split_with};
use super::palette::Palette;
use super::reshape::reshaped;
use super::serialize::as_files;
use super::{
    Floor, Job, Move, Reading, Reconfig, Round, batch, claims, formulas, reshaped_optimum, rl_serialize,
    serialize, split,
};
use crate::entry::{Catalogued, Construction, ForCommands, ForZ3, NamedAlgorithm, Parameter, check_length};
use crate::format::{
    Fields, Format, Names, Plain, number_value, read_instance, read_non_negative, read_whole,
};
use crate::problems::shared::as_knob;
use crate::{Bound, Domain, Error, Num, Result, quote};

const MAX_RESOURCES: usize = 50_000;
const MAX_DELAY: usize = 1_000_000;

/// The longest delay and the dearest cost that a hunt makes up.
const MAX_INVENTED_DELAY: u32 = 8;
const MAX_INVENTED_COST: u32 = 100;

/// Constants that no proof gives. Each is above the worst ratio that long hunts have found.
pub(super) const EMPIRICAL_RESHAPE: u32 = 12;
pub(super) const EMPIRICAL_SPLIT: u32 = 12;
pub(super) const EMPIRICAL_BATCH: u32 = 36;

/// One cost for each colour, from a number or an object.
fn read_costs(value: &Value, palette: &Palette) -> Result<Vec<Num>> {
    let cost = |name: &String| match value {
        Value::Object(costs) => {
            let cost = costs.get(name).ok_or_else(|| Error::input("it has no cost"));
            cost.and_then(read_non_negative).map_err(|error| error.at(format!("colour {}", quote(name))))
        }
        _ => read_non_negative(value),
    };
    palette.names().iter().map(cost).collect()
}

impl Format for Reconfig {
    const NAME: &'static str = "reconfig";
    const REPLY: &'static str = r#"{"recolour":[[null,"a"]]}"#;

    fn read(fields: &Fields) -> Result<Reconfig> {
        let m = fields.whole("m", 1..=MAX_RESOURCES)?;
        let declared = ["reconfig", "drop"].into_iter().filter_map(|name| fields.0.get(name)?.as_object());
        let palette = Palette::read(&mut declared.flat_map(|costs| costs.keys().cloned()), fields)?;
        let costs = |name| fields.required(name, |value| read_costs(value, &palette));
        Ok(Reconfig {
            m,
            n: fields.whole_or("n", 1..=18 * MAX_RESOURCES, m)?,
            delay: fields.whole("delay", 1..=MAX_DELAY)?,
            rate: fields.optional("rate", |value| read_whole(value, 1..=MAX_RESOURCES))?,
            costs: Arc::new(costs("reconfig")?.into_iter().zip(costs("drop")?).collect()),
            palette,
        })
    }

    fn write(&self) -> Vec<(&'static str, Value)> {
        let by_colour = |cost: fn(&(Num, Num)) -> &Num| -> Value {
            self.palette.names().iter().cloned().zip(self.costs.iter().map(cost).map(number_value)).collect()
        };
        let mut fields = vec![("m", self.m.into()), ("n", self.n.into()), ("delay", self.delay.into())];
        fields.extend(self.rate.map(|rate| ("rate", rate.into())));
        fields.push(("reconfig", self.fixed_cost().map_or_else(|| by_colour(|cost| &cost.0), number_value)));
        fields.push(("drop", by_colour(|cost| &cost.1)));
        fields
    }

    fn read_request(&self, value: &Value, _: &mut Names) -> Result<Round> {
        self.palette.read_round(value, self.rate)
    }

    fn write_request(&self, round: &Round, _: &Names) -> Value {
        self.palette.write_round(round)
    }

    fn show_request(&self, round: &Round, _: &Names) -> String {
        self.palette.show(round.jobs().iter().copied())
    }

    fn read_move(&self, floor: &Floor, round: &Round, reply: &Fields) -> Result<Move> {
        reply.allow_only(&["recolour", "run"])?;
        let colour = |value: &Value| self.palette.read_colour(value);
        let recolour = reply.list("recolour", |change| match change.as_array().map(Vec::as_slice) {
            Some([from, to]) => Ok(((!from.is_null()).then(|| colour(from)).transpose()?, colour(to)?)),
            _ => Err(Error::input("a change is [from, to], where null is black")),
        })?;
        let run = reply.list("run", |job| match job.as_array().map(Vec::as_slice) {
            Some([name, age]) => {
                Ok(Job { colour: colour(name)?, age: read_whole(age, 0..=MAX_DELAY)? as u32 })
            }
            _ => Err(Error::input("a job is [colour, age]")),
        })?;
        Ok(if reply.0.contains_key("run") {
            Move { recolour, run }
        } else {
            floor.busiest_with(round, recolour)
        })
    }

    fn show_move(&self, action: &Move, _: &Names) -> String {
        let run = format!("run {}", self.palette.show(action.run.iter().map(|job| job.colour)));
        match action.recolour.is_empty() {
            true => run,
            false => {
                format!("turn to {}, {run}", self.palette.show(action.recolour.iter().map(|change| change.1)))
            }
        }
    }

    fn show_config(&self, floor: &Floor, _: &Names) -> String {
        let repeated = |(colour, count): (u32, u32)| std::iter::repeat_n(colour, count as usize);
        let held = self.palette.show((0..).zip(floor.held().iter().copied()).flat_map(repeated));
        let pending = self
            .palette
            .show(floor.pending().iter().map(|(job, count)| (job.colour, *count)).flat_map(repeated));
        format!("{{{held}}} pending {pending}")
    }
}

impl Reconfig {
    /// The colour of each resource that is not black, and the colour and the age of each pending job.
    fn plain_config(&self, floor: &Floor) -> Plain {
        let name = |colour| Plain::Text(self.palette.name(colour).into());
        let (mut held, mut pending) = (Vec::new(), Vec::new());
        for (colour, &count) in (0..).zip(floor.held()) {
            held.extend((0..count).map(|_| name(colour)));
        }
        for &(job, count) in floor.pending() {
            pending.extend((0..count).map(|_| Plain::tuple([name(job.colour), Plain::number(job.age)])));
        }
        Plain::tuple([Plain::Tuple(held), Plain::Tuple(pending)])
    }

    /// The domain in which a search changes the parameters that are `open`.
    pub(super) fn varying(&self, open: impl Fn(&str) -> bool) -> Domain<Reconfig> {
        fn costs(problem: &mut Reconfig) -> &mut Vec<(Num, Num)> {
            Arc::make_mut(&mut problem.costs)
        }
        let (mut domain, range) = (Domain::<Reconfig>::default(), || 1..=MAX_INVENTED_COST);
        if open("delay") {
            domain = domain.varying(
                "delay",
                1..=MAX_INVENTED_DELAY,
                |p| p.delay as u32,
                |p, v| p.delay = v as usize,
            );
        }
        if open("reconfig") {
            let all = |p: &mut Reconfig, v: u32| costs(p).iter_mut().for_each(|cost| cost.0 = v.into());
            domain = domain.varying("reconfig", range(), |p| as_knob(&p.costs[0].0), all);
        }
        if open("drop") {
            let all = |p: &mut Reconfig, v: u32| costs(p).iter_mut().for_each(|cost| cost.1 = v.into());
            domain = domain.varying("drop", range(), |p| as_knob(&p.costs[0].1), all);
        }
        for i in 0..self.costs.len() {
            if open("reconfig") && i > 0 {
                domain = domain.varying(
                    "reconfig",
                    range(),
                    move |p| as_knob(&p.costs[i].0),
                    move |p, v| costs(p)[i].0 = v.into(),
                );
            }
            if open("drop") {
                domain = domain.varying(
                    "drop",
                    range(),
                    move |p| as_knob(&p.costs[i].1),
                    move |p, v| costs(p)[i].1 = v.into(),
                );
            }
        }
        domain
    }

    /// The chain of Theorem 2: 2 from Lemma 5.2, 2*rho from Theorem 1, and 4 from Lemma 5.1.
    pub(super) fn theorem_2(&self) -> Option<Bound> {
        as_files(self)
            .rho()
            .filter(|_| self.all_cheap())
            .map(|rho| Bound::with_additive(Num::from(16) * rho, 0))
    }

    /// An empirical constant, which was measured with `factor` times the optimum's resources.
    fn empirical(&self, factor: usize, constant: u32) -> Option<Bound> {
        (self.n == factor * self.m).then(|| Bound::with_additive(constant, 0))
    }
}

/// Gives the algorithm `FACTOR` times the optimum's resources, unless `n` is given.
fn augment<const FACTOR: usize>(fields: &mut Fields) {
    if let Ok(m) = fields.whole("m", 1..=MAX_RESOURCES) {
        fields.0.entry("n").or_insert((FACTOR * m).into());
    }
}

impl Catalogued for Reconfig {
    const ABOUT: &'static str =
        "Coloured jobs run on resources of their colour before a deadline, or are dropped";
    const PARAMETERS: &'static [Parameter] = &[
        ("m", "the optimum's resources"),
        ("n", "the algorithm's resources (default: what it needs)"),
        ("delay", "how many rounds a job may run in (a hunt varies it if it is left out)"),
        ("reconfig", "the cost of changing a resource's colour, or one for each colour (likewise)"),
        ("drop", "the cost of dropping a job, or one for each colour (likewise)"),
        ("rate", "the most jobs in a round (default: no limit)"),
    ];

    fn algorithms() -> Vec<NamedAlgorithm<Reconfig>> {
        let named = NamedAlgorithm::<Reconfig>::new;
        vec![
            named("serialize", "Unit delay, by LLL", serialize())
                .with_defaults(augment::<3>)
                .bounded_by(Reconfig::theorem_2),
            named("rl-serialize", "Unit delay and at most m jobs a round, by Mark", rl_serialize())
                .with_defaults(augment::<3>)
                .bounded_by(|p| p.all_dear().then(|| Bound::with_additive(12, 0))),
            named(
                "split",
                "Batched arrivals, by Reshape and those two; its bound is empirical",
                split(Reading::Repaired),
            )
            .with_defaults(augment::<6>)
            .bounded_by(|p| p.empirical(6, EMPIRICAL_SPLIT)),
            named("batch", "Any arrivals, by Split; its bound is empirical", batch(Reading::Repaired))
                .with_defaults(augment::<18>)
                .bounded_by(|p| p.empirical(18, EMPIRICAL_BATCH)),
            named(
                "split-own-bins",
                "Split as printed, with a bin for each resource of a half: its ratio grows with m",
                split_with(Bins::OwnHalf),
            )
            .with_defaults(augment::<6>),
            named(
                "split-printed",
                "The same with bins for both halves: its ratio grows with the delay",
                split(Reading::Printed),
            )
            .with_defaults(augment::<6>),
            named("batch-printed", "Batch over that", batch(Reading::Printed)).with_defaults(augment::<18>),
            named(
                "reshaped-optimum",
                "Offline: the best that keeps to Reshape's rounds; its bound is empirical",
                reshaped_optimum(1),
            )
            .bounded_by(|p| p.empirical(1, EMPIRICAL_RESHAPE)),
        ]
    }

    fn constructions() -> Vec<Construction<Reconfig>> {
        const RESHAPE: &[Parameter] =
            &[("requests", "the batched input"), ("bins", "how many bins (default: m)")];
        const JOBS: &[Parameter] = &[("jobs", "how many jobs of each colour (default: 10)")];
        vec![
            Construction::new("reshape", "What Reshape makes of an input", RESHAPE, |fields| {
                let (input, _) = read_instance::<Reconfig>(fields)?;
                check_length(input.requests.len() + input.problem.delay)?;
                reshaped(
                    &input.problem,
                    &input.unrolled(1),
                    fields.whole_or("bins", 1..=MAX_RESOURCES, input.problem.m)?,
                )
            }),
            Construction::new(
                "six-colours",
                "The input on which Split with bins for both halves gets ever worse",
                JOBS,
                |fields| Ok(claims::six_colours(fields.whole_or("jobs", 1..=8000, 10)?)),
            ),
        ]
    }

    fn open(fields: &Fields) -> Result<(Reconfig, Domain<Reconfig>)> {
        let problem = Reconfig::read(&fields.or(&[("delay", "1"), ("reconfig", "1"), ("drop", "1")]))?;
        let domain = problem.varying(|name| !fields.0.contains_key(name));
        Ok((problem, domain))
    }

    const FOR_Z3: ForZ3<Self> = ForZ3 { schedules: formulas::schedules, ..ForZ3::DEFAULT };
    const FOR_COMMANDS: ForCommands<Self> = ForCommands {
        plain_config: Self::plain_config,
        shares_engines: true,
        twinned_claims: Some(claims::all),
        ..ForCommands::DEFAULT
    };
}
