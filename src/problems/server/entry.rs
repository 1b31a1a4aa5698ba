//! The server problem's entry in the catalogue.

use super::metric::Shape;
use super::potential::{audit, features};
use super::{
    Server, Servers, algorithms, claims, constructions, formulas, plain, survey, tree_potential, work,
};
use crate::entry::{
    Catalogued, Construction, Detail, ForCommands, ForPotentials, ForZ3, Map, NamedAlgorithm, OPPONENT,
    Parameter, Picture, Survey, opponent,
};
use crate::format::{Format, Names};
use crate::problems::paging::Paging;
use crate::problems::shared::{any, wrapped};
use crate::{Bound, Result, Run};

fn phases_in_detail(
    problem: &Server,
    run: &Run<Server>,
    point: &u32,
    offline: [&Servers; 2],
) -> Result<Vec<Detail>> {
    let row = |part: super::potential::Part| {
        let slack = |number: u8| {
            let found = part.slacks.iter().find(|slack| slack.0 == number);
            (format!("({number})"), found.map(|slack| slack.1.to_string()).unwrap_or_default())
        };
        let named =
            [("part".to_string(), part.name.clone()), ("potential".into(), part.potential.to_string())];
        named.into_iter().chain((2..=8).map(slack)).collect()
    };
    Ok(audit(problem, run.config(), *point, offline).into_iter().map(row).collect())
}

const POLICY: &[Parameter] = &[("policy", "the algorithm that it is made from (default: lru)")];

/// The inverse of F, for paging's part of the catalogue.
pub(in crate::problems) fn from_delayed_entry() -> NamedAlgorithm<Paging> {
    let about = "What a server algorithm does with k+1 delayed servers";
    NamedAlgorithm::with_parameters("from-delayed", about, POLICY, |fields| {
        wrapped(fields).map(algorithms::from_delayed)
    })
}

const FROZEN: &str = "* marks the frozen server, which cannot move for the next request.";

impl Catalogued for Server {
    const ABOUT: &'static str =
        "One of k servers must go to each requested point, at the cost of the distance";
    const PARAMETERS: &'static [Parameter] = &[
        ("variant", "classic, delayed-a or delayed-b (default: classic)"),
        ("metric", super::format::METRICS),
        ("k", "how many servers, which start on the first k points"),
        ("start", "or else each server's first point; the first is frozen"),
    ];

    fn algorithms() -> Vec<NamedAlgorithm<Server>> {
        let named = NamedAlgorithm::<Server>::new;
        vec![
            named("lru", "Move the least recently used server", algorithms::lru()).bounded_by(|p| {
                matches!(p.metric.shape, Shape::Uniform)
                    .then(|| Bound::bare(p.k() - usize::from(p.is_delayed())))
            }),
            named("tree", "Double Coverage, on a line or a tree", algorithms::tree())
                .bounded_by(|p| Some(Bound::bare(p.k())))
                .with_potential(|p| p.metric.edges().map(|_| tree_potential(p)))
                .with_details(phases_in_detail),
            named("greedy", "Move the nearest server", algorithms::greedy()),
            any::work_function_entry()
                .bounded_by(|p: &Server| (!p.is_delayed()).then(|| Bound::bare(2 * p.k() - 1)))
                .with_work_functions(|p| (!p.is_delayed()).then(|| work::work_functions(p))),
            NamedAlgorithm::with_parameters(
                "from-paging",
                "F(A): what a paging algorithm does with k-1 slots",
                POLICY,
                |f| wrapped(f).map(algorithms::from_paging),
            ),
            NamedAlgorithm::with_parameters(
                "emulate",
                "An algorithm for delayed-b, played in delayed-a",
                POLICY,
                |f| wrapped(f).map(algorithms::emulate),
            ),
            any::arbitrary_entry(),
        ]
    }

    fn constructions() -> Vec<Construction<Server>> {
        vec![
            Construction::cruel(),
            Construction::new(
                "cruel-pinned",
                "The cruel adversary with one server pinned, which forces k-1",
                &[OPPONENT],
                |f| constructions::cruel_pinned(&Server::read(f)?, &opponent(f)?),
            ),
            Construction::new(
                "square",
                "The adversary that forces 3 with three delayed servers",
                &[OPPONENT],
                |fields| {
                    let fields =
                        &fields.or(&[("variant", "delayed-a"), ("metric", "cycle:4"), ("start", "1,0,2")]);
                    constructions::square(&Server::read(fields)?, &opponent(fields)?)
                },
            ),
        ]
    }

    fn surveys() -> Vec<Survey> {
        vec![survey::metrics()]
    }

    const FOR_COMMANDS: ForCommands<Self> = ForCommands {
        plain_config: |_, servers| plain::write(servers),
        config_like: |problem, _, plain| plain::read(problem, plain),
        picture: Self::picture,
        legend: |problem| problem.is_delayed().then_some(FROZEN),
        twinned_claims: Some(claims::all),
        ..ForCommands::DEFAULT
    };
    const FOR_Z3: ForZ3<Self> = ForZ3 {
        schedules: formulas::schedules,
        theorems: &[
            "delayed/theorem-4.1-line-2-z3",
            "delayed/theorem-4.1-line-3-z3",
            "delayed/theorem-4.1-phases-z3",
        ],
        samples: formulas::samples,
        ..ForZ3::DEFAULT
    };
    const FOR_POTENTIALS: ForPotentials<Self> = ForPotentials { features, ..ForPotentials::DEFAULT };
}

/// The entry's abilities.
impl Server {
    fn picture(&self, servers: &Servers, names: &Names) -> Picture {
        match self.metric.points().max(self.k()) <= Map::MAX_POINTS {
            true => Picture::Map(super::picture::map(&self.metric, servers)),
            false => Picture::Text(self.show_config(servers, names)),
        }
    }
}
