//! The weighted server problem's written form and its entry in the catalogue.

use serde_json::Value;

use super::constructions::{MAX_SUBSET_POINTS, read_dimacs, read_generate, two_class, vertex_cover};
use super::offline::{safe_epsilon, theorem_3_servers};
use super::{
    Fleet, Shift, WeightedServer, claims, formulas, fractional, greedy, lp_round, lp_scale, lp_value,
    rounded, survey,
};
use crate::entry::{
    Catalogued, Construction, ForCommands, ForFiles, ForZ3, Map, NamedAlgorithm, Parameter, Picture, Solver,
    Source, Stream, Survey, TextFormat,
};
use crate::format::{Fields, Format, Names, Plain, number_value, read_list, read_positive, read_whole};
use crate::problems::shared::any;
use crate::{Bound, Error, Num, Optimum, Result, Side};

const MAX_POINTS: usize = 10_000_000;
const MAX_SERVERS: usize = 100_000;

impl Format for WeightedServer {
    const NAME: &'static str = "weighted-server";
    const REPLY: &'static str = r#"{"moves":[{"weight":1,"from":2,"to":0}]}"#;

    fn read(fields: &Fields) -> Result<WeightedServer> {
        let points = fields.whole("points", 1..=MAX_POINTS)?;
        let weights = fields.required("weights", |value| read_list(value, read_positive))?;
        let start = fields.optional("start", |value| match value.as_str() {
            Some("free") => Ok(None),
            _ => read_list(value, |point| read_whole(point, 0..=points - 1).map(|point| point as u32))
                .map(Some),
        })?;
        let start = start
            .unwrap_or_else(|| Some((0..weights.len()).map(|server| (server % points) as u32).collect()));
        let mut problem = WeightedServer::new(points as u32, &weights, start.as_deref())?;
        problem.augment = fields.optional("augment", read_positive)?.unwrap_or(Num::ONE);
        problem.epsilon = fields.optional("epsilon", read_positive)?.unwrap_or(problem.epsilon);
        problem.fractional = fields.flag("fractional")?;
        if problem.augment < Num::ONE || &problem.augment * Num::from(weights.len()) > MAX_SERVERS.into() {
            return Err(Error::input(format!(
                "`augment` must be at least 1, and give at most {MAX_SERVERS} servers"
            )));
        }
        if problem.epsilon >= Num::ONE { Err(Error::input("`epsilon` must be below 1")) } else { Ok(problem) }
    }

    fn write(&self) -> Vec<(&'static str, Value)> {
        let servers = || {
            self.classes.iter().flat_map(|class| class.start.iter().map(move |point| (&class.weight, *point)))
        };
        let start = servers().map(|server| server.1).collect::<Option<Value>>().unwrap_or("free".into());
        let mut fields = vec![
            ("points", self.points.into()),
            ("weights", servers().map(|s| number_value(s.0)).collect()),
            ("start", start),
        ];
        fields.extend((self.augment != Num::ONE).then(|| ("augment", number_value(&self.augment))));
        fields
            .extend((self.epsilon != Num::fraction(1, 2)).then(|| ("epsilon", number_value(&self.epsilon))));
        fields.extend(self.fractional.then(|| ("fractional", true.into())));
        fields
    }

    fn read_request(&self, value: &Value, _: &mut Names) -> Result<u32> {
        read_whole(value, 0..=self.points as usize - 1).map(|point| point as u32)
    }

    fn write_request(&self, point: &u32, _: &Names) -> Value {
        (*point).into()
    }

    fn read_move(&self, _: &Fleet, &requested: &u32, reply: &Fields) -> Result<Vec<Shift>> {
        reply.allow_only(&["moves"])?;
        reply.list("moves", |shift| {
            let shift = Fields::from_value(shift.clone())?;
            shift.allow_only(&["weight", "from", "to", "amount"])?;
            let point = |name| shift.optional(name, |value| self.read_request(value, &mut Names::default()));
            let weight = shift.required("weight", read_positive)?;
            let class = self.classes.iter().position(|class| class.weight == weight);
            Ok(Shift {
                class: class.ok_or_else(|| Error::input(format!("no server weighs {weight}")))?,
                from: point("from")?,
                to: point("to")?.unwrap_or(requested),
                amount: shift.optional("amount", read_positive)?.unwrap_or(Num::ONE),
            })
        })
    }

    fn show_move(&self, shifts: &Vec<Shift>, _: &Names) -> String {
        let show = |Shift { class, from, to, amount }: &Shift| {
            format!("w{} {} -> {to}", self.classes[*class].weight, show_mass(*from, amount))
        };
        if shifts.is_empty() { "stay".into() } else { Vec::from_iter(shifts.iter().map(show)).join(", ") }
    }

    fn show_config(&self, fleet: &Fleet, _: &Names) -> String {
        let class = |index: usize| {
            Vec::from_iter(fleet.of_class(index).map(|(at, mass)| show_mass(at, mass))).join(" ")
        };
        format!("{{{}}}", Vec::from_iter((0..self.class_count()).map(class)).join(" | "))
    }

    fn variables(&self) -> Vec<(String, Num)> {
        let servers: usize = (0..self.class_count()).map(|class| self.servers(Side::Offline, class)).sum();
        let counts = [("k", servers), ("L", self.class_count()), ("points", self.points as usize)]
            .map(|(name, n)| (name, n.into()));
        let all =
            counts.into_iter().chain([("augment", self.augment.clone()), ("epsilon", self.epsilon.clone())]);
        all.map(|(name, value)| (name.into(), value)).collect()
    }
}

/// A point, or `?` for no place yet, with its mass unless that is one server.
fn show_mass(point: Option<u32>, mass: &Num) -> String {
    let place = point.map_or("?".into(), |point| point.to_string());
    match mass.to_usize() {
        Some(1) => place,
        Some(count) => format!("{place}x{count}"),
        None => format!("{place}x{:.4}", mass.to_f64()),
    }
}

impl WeightedServer {
    /// Theorem 9 times `loss`, with ln(2l+1) rounded up. The constant covers the first potential and the spread start.
    pub(super) fn theorem_9(&self, loss: u32) -> Option<Bound> {
        let (count, loss) = (self.class_count(), Num::from(loss));
        let factor = Num::from(8 * count * count) * loss;
        let logarithm = Num::round((2.0 * count as f64 + 1.0).ln() + 0.001, 1000);
        let weight: Num = self.classes.iter().map(|class| &class.weight * Num::from(class.start.len())).sum();
        (count > 1)
            .then(|| Bound::with_additive(&factor * logarithm, (factor + Num::from(2 * count)) * weight))
    }

    pub(super) fn theorem_3(&self) -> Option<Bound> {
        Some(Bound::bare(Num::ONE + Num::from(4) / safe_epsilon(self)))
    }
}

/// Gives the algorithm the servers that it needs, unless `augment` is given.
fn augment(fields: &mut Fields, needed: fn(&WeightedServer) -> Num) {
    if let Ok(problem) = WeightedServer::read(fields) {
        fields.0.entry("augment").or_insert(number_value(&needed(&problem)));
    }
}

fn twice_the_classes(problem: &WeightedServer) -> Num {
    (2 * problem.class_count()).into()
}

fn read_edges(value: &Value) -> Result<Vec<(u32, u32)>> {
    read_list(value, |edge| match read_list(edge, |end| read_whole(end, 1..=MAX_POINTS - 1))?[..] {
        [u, v] if u != v => Ok((u as u32, v as u32)),
        _ => Err(Error::input("an edge is two different vertices")),
    })
}

type Maker = fn(&Fields) -> Result<Stream<WeightedServer>>;

impl Catalogued for WeightedServer {
    const ABOUT: &'static str = "A server must go to each requested point, and moving one costs its weight";
    const PARAMETERS: &'static [Parameter] = &[
        ("points", "how many points"),
        ("weights", "one for each server"),
        ("start", "each server's first point, or free (default: the first points)"),
        ("augment", "the algorithm has so many times the servers of each weight (default: what it needs)"),
        ("epsilon", "for lp-round, between 0 and 1 (default: 1/2)"),
        ("fractional", "true lets the algorithm move parts of servers (default: only if it needs to)"),
    ];

    fn algorithms() -> Vec<NamedAlgorithm<WeightedServer>> {
        let named = NamedAlgorithm::<WeightedServer>::new;
        vec![
            named("greedy", "Move the lightest server", greedy()),
            any::work_function_entry(),
            named("fractional", "The fractional flow, scaled by 2L", fractional())
                .bounded_by(|p| p.theorem_9(1))
                .with_defaults(|fields| {
                    augment(fields, twice_the_classes);
                    fields.0.entry("fractional").or_insert(true.into());
                }),
            named("rounded", "That flow, rounded at random", rounded())
                .bounded_by(|p| p.theorem_9(4))
                .with_defaults(|fields| augment(fields, twice_the_classes)),
            named("lp-round", "Offline: the LP, rounded with hysteresis", lp_round())
                .bounded_by(WeightedServer::theorem_3)
                .with_defaults(|fields| augment(fields, theorem_3_servers)),
            named("lp-scale", "Offline: the LP, scaled into L paging problems", lp_scale())
                .bounded_by(|p| Some(Bound::bare(p.class_count())))
                .with_defaults(|fields| augment(fields, |p| p.class_count().into())),
            any::arbitrary_entry(),
        ]
    }

    fn constructions() -> Vec<Construction<WeightedServer>> {
        const TWO: &[Parameter] = &[
            ("weight", "the heavy weight (default: 10)"),
            ("laps", "how many laps of each set (default: 10)"),
            ("printed", "true for the printed version, which shows no gap (default: false)"),
        ];
        const GENERATE: &[Parameter] = &[
            ("classes", "the paper's l (default: 2)"),
            ("shrink", "its C (default: 2)"),
            ("base", "its M (default: 4)"),
            ("printed", "false repeats each inner level M times, and not M^r (default: true)"),
            ("rounds", "how often the whole is repeated (default: 1)"),
        ];
        const COVER: &[Parameter] = &[
            ("edges", "[[1,2],...], or give a DIMACS file"),
            ("cover", "how many heavy servers"),
            ("weight", "their weight"),
        ];
        let streamed = |name, about, parameters, make: Maker| Construction {
            name,
            about,
            parameters,
            source: Source::Streamed(make),
        };
        vec![
            Construction::cruel(),
            streamed("two-class", "Laps of each half of the points", TWO, |f| {
                let (points, weight) =
                    (f.whole_or("points", 4..=MAX_SUBSET_POINTS, 4)?, f.whole_or("weight", 2..=1 << 30, 10)?);
                two_class(points, weight.into(), f.whole_or("laps", 1..=1 << 30, 10)?, f.flag("printed")?)
            }),
            streamed("generate", "Nested subsets, on which the LP's gap grows", GENERATE, |f| {
                read_generate(f)?.stream(f.whole_or("rounds", 1..=1 << 30, 1)?)
            }),
            streamed("vertex-cover", "The reduction from vertex cover", COVER, |f| {
                vertex_cover(
                    f.required("edges", read_edges)?,
                    f.whole("cover", 1..=MAX_SERVERS - 1)?,
                    f.whole("weight", 2..=1 << 30)?,
                )
            }),
        ]
    }

    fn surveys() -> Vec<Survey> {
        vec![survey::gap(), survey::augmented_gap()]
    }

    const FOR_FILES: ForFiles<Self> = ForFiles { text_formats: Self::text_formats, ..ForFiles::DEFAULT };
    const FOR_COMMANDS: ForCommands<Self> = ForCommands {
        plain_config: Self::plain_config,
        shares_engines: true,
        methods: Self::methods,
        for_opt: Self::for_opt,
        picture: Self::picture,
        twinned_claims: Some(claims::all),
        ..ForCommands::DEFAULT
    };
    const FOR_Z3: ForZ3<Self> = ForZ3 {
        schedules: formulas::schedules,
        theorems: &["weighted/lemma-7-repaired-z3", "weighted/lemma-8-z3", "weighted/equation-19-z3"],
        samples: formulas::samples,
        ..ForZ3::DEFAULT
    };
}

/// The entry's abilities.
impl WeightedServer {
    /// For each class, its points with how many servers each has. The point of those not yet placed is `None`.
    fn plain_config(&self, fleet: &Fleet) -> Plain {
        let spot = |(point, mass): (Option<u32>, &Num)| {
            Plain::tuple([point.map_or(Plain::None, Plain::number), Plain::number(mass)])
        };
        Plain::tuple((0..self.classes.len()).map(|class| Plain::tuple(fleet.of_class(class).map(spot))))
    }

    fn methods() -> Vec<Solver<WeightedServer>> {
        vec![("lp", "The value of the linear relaxation, certified in rationals", |input, _| {
            lp_value(&input.problem, &input.requests).map(|(lower, upper)| Optimum {
                lower,
                upper,
                schedule: Vec::new(),
            })
        })]
    }

    fn for_opt(&self) -> Option<(WeightedServer, &'static str)> {
        (self.augment != Num::ONE)
            .then(|| (self.for_all_augmented(), "the augmented servers; augment=1 gives the optimum's own"))
    }

    fn text_formats() -> Vec<TextFormat> {
        let fits = |head: &str| head.lines().any(|line| line.split_whitespace().next() == Some("p"));
        vec![TextFormat { flag: "dimacs", about: "a DIMACS graph", fits, read: |text, _| read_dimacs(text) }]
    }

    fn picture(&self, fleet: &Fleet, names: &Names) -> Picture {
        if self.fractional || self.points as usize > Map::MAX_POINTS {
            return Picture::Text(self.show_config(fleet, names));
        }
        let mut map = Map::ring(self.points as usize);
        for (index, class) in self.classes.iter().enumerate() {
            let placed = fleet
                .of_class(index)
                .filter_map(|(point, mass)| Some((map.points[point? as usize], mass.to_usize()?)));
            map.servers
                .extend(placed.flat_map(|(at, count)| {
                    vec![(at, class.weight.to_string()); count.min(Map::MAX_POINTS)]
                }));
        }
        Picture::Map(map)
    }
}
