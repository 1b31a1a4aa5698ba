//! Multi-threaded caching's written form and its entry in the catalogue.

use advsearch_model::sort;
use serde_json::{Value, json};

use super::reductions::{common_tail, copies, example_6, from_scs, repeated, tail_length};
use super::{
    Caching, Objective, Progress, Request, Serve, Task, ThreadedCaching, algorithms, claims, formulas, survey,
};
use super::{printed_program, shortest_supersequence};
use crate::entry::{
    Catalogued, Construction, ForCommands, ForFiles, ForZ3, NamedAlgorithm, Parameter, Solver, Survey,
    TextFormat,
};
use crate::format::{
    Fields, Format, Names, number_value, plain_text, read_instance, read_list, read_non_negative,
};
use crate::problems::file_caching::File;
use crate::problems::shared::{as_knob, letter};
use crate::{Bound, Domain, Error, Instance, Num, Optimum, Result, quote};

const CACHING: [(Caching, &str); 2] = [(Caching::Forced, "forced"), (Caching::Optional, "optional")];
const OBJECTIVES: [(Objective, &str); 2] = [(Objective::Makespan, "makespan"), (Objective::Sum, "sum")];

const MAX_CHAINS: usize = 10_000;
const MAX_SIZE: usize = 1 << 40;

/// What a hunt makes up: so many tasks, with times and a capacity up to these.
const INVENTED_TASKS: usize = 4;
const MAX_INVENTED_TIME: u32 = 100;
const MAX_INVENTED_CAPACITY: u32 = 3;

/// The names in a chain: a list, or text with spaces or commas between them, or else one letter for each.
fn names_in(chain: &Value) -> Result<Vec<String>> {
    let name = |task: &Value| match task {
        Value::String(_) | Value::Number(_) => Ok(plain_text(task)),
        _ => Err(Error::input(format!("{} is not a string or an integer", quote(&task.to_string())))),
    };
    match chain.as_str() {
        Some(text) if !text.contains([' ', ',']) => Ok(text.chars().map(String::from).collect()),
        _ => read_list(chain, name),
    }
}

fn read_tasks(value: &Value) -> Result<Vec<(String, Task)>> {
    let task = |task: &Value| {
        let fields = Fields::from_value(task.clone())
            .map_err(|_| Error::input("expected {\"time\": 1, \"size\": 1}"))?;
        fields.allow_only(&["time", "size"])?;
        let time = fields.optional("time", read_non_negative)?.unwrap_or(Num::ONE);
        Ok::<_, Error>(Task { time, size: fields.whole_or("size", 1..=MAX_SIZE, 1)? as u64 })
    };
    let entries = value
        .as_object()
        .ok_or_else(|| Error::input("expected tasks by name, as in {\"a\": {\"time\": 5}}"))?;
    entries
        .iter()
        .map(|(name, value)| Ok((name.clone(), task(value).map_err(|error| error.at(quote(name)))?)))
        .collect()
}

/// Reads one chain from each line that is not blank.
fn read_lines(text: &str) -> Result<Fields> {
    let lines = text
        .lines()
        .map(|line| line.replace(['\t', ';'], " ").trim().to_string())
        .filter(|line| !line.is_empty());
    Ok(Fields([("chains".into(), lines.collect())].into_iter().collect()))
}

fn rules(fields: &Fields) -> Result<(Caching, Objective)> {
    let caching = fields.choice("caching", &CACHING)?.unwrap_or(Caching::Forced);
    Ok((caching, fields.choice("objective", &OBJECTIVES)?.unwrap_or(Objective::Makespan)))
}

impl Format for ThreadedCaching {
    const NAME: &'static str = "threaded-caching";
    const REQUESTS: &'static str = "chains";

    fn read(fields: &Fields) -> Result<ThreadedCaching> {
        let chains = fields.optional("chains", |value| read_list(value, names_in))?;
        if fields.0.contains_key("cycle") || chains.as_ref().is_some_and(|chains| chains.len() > MAX_CHAINS) {
            return Err(Error::input(format!("there may be up to {MAX_CHAINS} chains, and no `cycle`")));
        }
        let count = chains.as_ref().map(Vec::len);
        let q = fields.whole_or("q", count.unwrap_or(1).max(1)..=MAX_CHAINS, count.unwrap_or(2).max(1))?;
        let invented = || vec![(0..INVENTED_TASKS).map(letter).collect()];
        let names = sort::distinct(chains.unwrap_or_else(invented).into_iter().flatten());
        let unit = || names.iter().map(|name| (name.clone(), Task { time: Num::ONE, size: 1 })).collect();
        let mut tasks = fields.optional("tasks", read_tasks)?.unwrap_or_else(unit);
        sort::by(&mut tasks, |a, b| a.0.cmp(&b.0));
        let (caching, objective) = rules(fields)?;
        ThreadedCaching::named(fields.whole("k", 1..=MAX_SIZE)? as u64, q, caching, objective, tasks)
    }

    fn write(&self) -> Vec<(&'static str, Value)> {
        let task = |task: Task| json!({"time": number_value(&task.time), "size": task.size});
        vec![
            ("k", self.k().into()),
            ("q", self.q.into()),
            ("caching", CACHING[self.caching() as usize].1.into()),
            ("objective", OBJECTIVES[self.objective as usize].1.into()),
            ("tasks", self.names.iter().cloned().zip(self.tasks().into_iter().map(task)).collect()),
        ]
    }

    fn read_request(&self, _: &Value, _: &mut Names) -> Result<Request> {
        Err(Error::input("give `chains`, or a text file with one chain on each line"))
    }

    fn write_request(&self, request: &Request, _: &Names) -> Value {
        match *request {
            Request::Append { chain, task } => json!([chain, self.names[task as usize]]),
            Request::Turn => "".into(),
        }
    }

    fn read_requests(&self, value: &Value, _: &mut Names) -> Result<Vec<Request>> {
        let number = |name: String| match self.names.binary_search(&name) {
            Ok(index) => Ok(index as u32),
            Err(_) => Err(Error::input(format!("{} is not among `tasks`", quote(&name)))),
        };
        Ok(self
            .input(&read_list(value, |chain| names_in(chain)?.into_iter().map(number).collect())?)
            .requests)
    }

    fn write_requests(&self, requests: &[Request], _: &Names) -> Value {
        let named = |chain: Vec<u32>| {
            chain.into_iter().map(|task| self.names[task as usize].as_str()).collect::<Value>()
        };
        self.chains(requests).into_iter().map(named).collect()
    }

    fn show_requests(&self, requests: &[Request]) -> Option<String> {
        let chains = self.chains(requests).into_iter().filter(|chain| !chain.is_empty());
        Some(Vec::from_iter(chains.map(|chain| self.list(chain.into_iter().take(200)))).join(" | "))
    }

    fn is_setup(&self, request: &Request) -> bool {
        *request != Request::Turn
    }

    fn show_move(&self, action: &Option<Serve>, _: &Names) -> String {
        let Some(Serve { chain, cache }) = action else { return String::new() };
        let evict = (!cache.evict.is_empty())
            .then(|| format!(", evict {}", self.list(cache.evict.iter().map(|task| task.0))));
        format!("chain {chain}{}{}", evict.unwrap_or_default(), if cache.write { ", cache it" } else { "" })
    }

    fn show_config(&self, at: &Progress, _: &Names) -> String {
        format!("{:?} {{{}}}", at.served, self.list(at.store.files().map(|task| task.0)))
    }

    fn variables(&self) -> Vec<(String, Num)> {
        [("k", self.k()), ("q", self.q as u64), ("Q", self.q as u64)]
            .map(|(name, value)| (name.into(), value.into()))
            .into()
    }
}

impl ThreadedCaching {
    fn list(&self, tasks: impl Iterator<Item = u32>) -> String {
        Vec::from_iter(tasks.map(|task| self.names[task as usize].as_str())).join(" ")
    }

    fn change(&mut self, task: usize, change: impl FnOnce(&mut Task)) {
        let mut changed = self.task(task as u32);
        change(&mut changed);
        self.single.set_file(task, File::new(changed.size, &changed.time, &changed.time));
    }

    /// The domain in which a search changes the capacity, the times, and the sizes, as asked.
    pub(super) fn varying(&self, [capacity, times, sizes]: [bool; 3]) -> Domain<ThreadedCaching> {
        let fits = |p: &ThreadedCaching| {
            p.caching() == Caching::Optional || p.tasks().iter().all(|task| task.size <= p.k())
        };
        let mut domain = Domain::default().assuming(fits);
        if capacity {
            let least = self.k() as u32;
            let set = |p: &mut ThreadedCaching, v: u32| (p.single.n, p.single.m) = (v.into(), v.into());
            domain = domain.varying(
                "k",
                least..=least.saturating_add(MAX_INVENTED_CAPACITY - 1),
                |p| p.k() as u32,
                set,
            );
        }
        for i in 0..self.names.len() {
            if times {
                let get = move |p: &ThreadedCaching| as_knob(&p.task(i as u32).time);
                domain = domain.varying("tasks", 1..=MAX_INVENTED_TIME, get, move |p, v| {
                    p.change(i, |task| task.time = v.into())
                });
            }
            if sizes {
                let get = move |p: &ThreadedCaching| p.task(i as u32).size as u32;
                domain = domain.varying("tasks", 1..=MAX_INVENTED_CAPACITY, get, move |p, v| {
                    p.change(i, |task| task.size = v.into())
                });
            }
        }
        domain
    }

    pub(super) fn proposition_5(&self) -> Option<Bound> {
        (self.objective == Objective::Makespan).then(|| Bound::bare(self.q))
    }

    pub(super) fn proposition_13(&self) -> Option<Bound> {
        (self.objective == Objective::Sum).then(|| Bound::bare(Num::fraction(self.q + 1, 2)))
    }

    pub(super) fn section_2b(&self) -> Option<Bound> {
        let uniform = self.tasks().iter().all(|task| *task == Task { time: Num::ONE, size: 1 });
        self.proposition_5()
            .filter(|_| uniform && self.caching() == Caching::Forced)
            .map(|_| Bound::bare(self.k() * self.q as u64))
    }
}

/// The chains that a reduction starts from.
fn source(fields: &Fields) -> Result<Instance<ThreadedCaching>> {
    read_instance(&fields.or(&[("k", "1")])).map(|read| read.0)
}

fn value_only(value: Num) -> Optimum<Option<Serve>> {
    Optimum::exact(value, Vec::new())
}

impl Catalogued for ThreadedCaching {
    const ABOUT: &'static str =
        "Offline: chains of tasks share one cache, and the schedule picks which chain goes on";
    const PARAMETERS: &'static [Parameter] = &[
        ("k", "the capacity (a hunt varies it if it is left out)"),
        ("q", "the most chains (default: those given, or 2)"),
        ("caching", "forced or optional (default: forced)"),
        ("objective", "makespan or sum (default: makespan)"),
        ("tasks", "{\"a\":{\"time\":5,\"size\":1},...} (default: all 1; a hunt varies the times)"),
    ];

    fn algorithms() -> Vec<NamedAlgorithm<ThreadedCaching>> {
        let named = NamedAlgorithm::<ThreadedCaching>::new;
        vec![
            named("concatenate", "The chains one after another, cached optimally", algorithms::concatenate())
                .bounded_by(Self::proposition_5),
            named(
                "sorted-concatenate",
                "The same from the quickest chain on, as printed",
                algorithms::sorted_concatenate(),
            )
            .bounded_by(Self::proposition_13),
            named(
                "sorted-concatenate-repaired",
                "In that order, each by its own optimum",
                algorithms::sorted_concatenate_repaired(),
            )
            .bounded_by(Self::proposition_13),
            NamedAlgorithm::with_parameters(
                "random-merge",
                "A random interleaving, cached optimally",
                &[("draw", "which one (default: 0)")],
                |f| Ok(algorithms::random_merge(f.whole_or("draw", 0..=usize::MAX, 0)? as u64)),
            ),
            named("scs-merge", "Pairwise shortest supersequences, cached optimally", algorithms::scs_merge()),
            named("one-by-one", "Online: the chains one after another, with LRU", algorithms::one_by_one())
                .bounded_by(Self::section_2b),
        ]
    }

    fn constructions() -> Vec<Construction<ThreadedCaching>> {
        const CHAINS: &[Parameter] = &[("chains", "those to start from, or give a file")];
        const LENGTH: &[Parameter] = &[("length", "how many tasks the chains share (default: 10)")];
        vec![
            Construction::new("from-scs", "Perfect strings as forced caching", CHAINS, |f| {
                from_scs(&source(f)?)
            }),
            Construction::new("three-copies", "Forced makespan as optional makespan", CHAINS, |f| {
                copies(&source(f)?, 3)
            }),
            Construction::new("common-tail", "Forced makespan as forced sum", CHAINS, |f| {
                source(f).and_then(|input| common_tail(&input, tail_length(&input)))
            }),
            Construction::new("tripled", "Forced sum as optional sum", CHAINS, |f| repeated(&source(f)?, 3)),
            Construction::new(
                "example-6",
                "The input on which concatenating is nearly Q times too slow",
                LENGTH,
                |f| {
                    let (k, q) = (f.whole_or("k", 1..=MAX_SIZE, 1)?, f.whole_or("q", 1..=MAX_CHAINS, 2)?);
                    example_6(k as u64, rules(f)?, q, f.whole_or("length", 1..=1 << 24, 10)?)
                },
            ),
        ]
    }

    fn open(fields: &Fields) -> Result<(ThreadedCaching, Domain<ThreadedCaching>)> {
        let largest =
            fields.optional("tasks", read_tasks)?.into_iter().flatten().map(|task| task.1.size).max();
        let problem = ThreadedCaching::read(&fields.or(&[("k", &largest.unwrap_or(1).to_string())]))?;
        let open = |name| !fields.0.contains_key(name);
        let domain = problem.varying([open("k") && problem.k() < 1 << 30, open("tasks"), false]);
        Ok((problem, domain))
    }

    fn surveys() -> Vec<Survey> {
        vec![survey::table_1()]
    }

    const FOR_FILES: ForFiles<Self> = ForFiles { text_formats: Self::text_formats, ..ForFiles::DEFAULT };
    const FOR_COMMANDS: ForCommands<Self> = ForCommands {
        shares_engines: true,
        methods: Self::methods,
        twinned_claims: Some(claims::all),
        ..ForCommands::DEFAULT
    };
    const FOR_Z3: ForZ3<Self> = ForZ3 {
        schedules: formulas::schedules,
        theorems: &["threaded/lemma-12-z3"],
        samples: formulas::samples,
        ..ForZ3::DEFAULT
    };
}

/// The entry's abilities.
impl ThreadedCaching {
    fn methods() -> Vec<Solver<ThreadedCaching>> {
        vec![
            ("printed", "The paper's dynamic program", |input, budget| {
                printed_program(&input.problem, &input.problem.chains(&input.requests), budget)
                    .map(value_only)
            }),
            ("scs", "The length of a shortest common supersequence of the chains", |input, budget| {
                shortest_supersequence(&input.problem.chains(&input.requests), budget)
                    .map(|letters| value_only(letters.len().into()))
            }),
        ]
    }

    fn text_formats() -> Vec<TextFormat> {
        vec![TextFormat {
            flag: "chains",
            about: "one chain a line",
            fits: |_| true,
            read: |text, _| read_lines(text),
        }]
    }
}
