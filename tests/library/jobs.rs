//! From Rust one can read a trace, verify a file, run a config and get a report.

use std::num::NonZeroUsize;
use std::path::Path;

use advsearch::catalogue::Catalogue;
use advsearch::jobs::{self, CheckJob, HuntJob, OptJob, RatioJob, ReplayJob, Source, Status};
use advsearch::problems::paging::{self, Paging};
use advsearch::problems::ski_rental::SkiRental;
use advsearch::report::{self, Exit, Report};
use advsearch::{BUDGET, Num, Ratio, Shard, Verdict, Watch, measure};

fn source(words: &str) -> Source {
    Source::from_words(words.split(' ')).unwrap()
}

fn build_trace(words: &str) -> Source {
    let mut source = source(words);
    source.file = Some(Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/data/build.trace.gz"));
    source
}

#[test]
fn a_trace_costs_the_same_typed_and_by_name() {
    let (catalogue, watch) = (Catalogue::builtin(), Watch::default());
    let (input, ..) = jobs::read::<Paging>(&build_trace("k=32")).unwrap();
    let typed = measure(&input, &paging::lru(), BUDGET).unwrap();
    assert_eq!((&typed.alg, &typed.opt_upper), (&1268.into(), &816.into()));

    let replayed =
        jobs::replay(&catalogue, &ReplayJob::new("paging/lru", build_trace("k=32")), &watch).unwrap();
    assert_eq!(replayed.input.requests, input.requests.len());
    assert_eq!(replayed.results[0].costs.ratio(), typed.ratio());
    assert!(report::csv(&replayed).contains(",1268,"));

    let optimum = jobs::opt(&catalogue, &OptJob::new(Some("paging"), build_trace("k=32")), &watch).unwrap();
    assert_eq!((optimum.lower, optimum.upper), (816.into(), 816.into()));
}

#[test]
fn a_witness_comes_back_typed_and_only_as_its_own_problem() {
    let mut job = HuntJob::new("paging/sieve", source("k=4"));
    (job.claim, job.evals) = (Some("k".into()), Some(2000));
    let result = jobs::hunt(&Catalogue::builtin(), &job, &Watch::default()).unwrap();
    let witness = result.witness.as_ref().unwrap();
    let costs = measure(&witness.instance::<Paging>().unwrap(), &paging::sieve(), BUDGET).unwrap();
    assert_eq!(costs.ratio(), Ratio::Infinite);
    assert!(witness.instance::<SkiRental>().is_err());

    let report = Report::from(result);
    assert_eq!((report.exit().code(), &report.json()["verdict"]), (1, &"refuted".into()));
    assert!(report.text().contains("for ever") && report.html().contains("refuted"));
}

#[test]
fn a_certificate_is_saved_and_verified() {
    let (catalogue, watch, folder) = (Catalogue::builtin(), Watch::default(), tempfile::tempdir().unwrap());
    let [honest, forged] = ["honest.json", "forged.json"].map(|name| folder.path().join(name));
    let mut job = RatioJob::new("paging/clock", source("k=3"));
    job.options.certificate = Some(honest.clone());
    let result = jobs::ratio(&catalogue, &job, &watch).unwrap();
    assert_eq!((result.verdict, result.upper), (Verdict::Proved, Num::from(5).into()));

    std::fs::write(&forged, std::fs::read_to_string(&honest).unwrap().replace("\"clock\"", "\"lru\""))
        .unwrap();
    let verified = jobs::verify(&catalogue, &[honest, forged], None, &watch).unwrap();
    assert!(matches!(verified.files[..], [(_, Status::Valid(_)), (_, Status::Invalid(_))]), "{verified:?}");
}

#[test]
fn a_config_is_run_and_reported() {
    let folder = tempfile::tempdir().unwrap();
    let claim = |name: &str| {
        format!(
            "[[claim]]\nid = '{name}'\nalgorithm = '{name}'\nproblem = 'paging'\nparameters.k = 3\nclaim = 'k'\n"
        )
    };
    let mut job = CheckJob::default();
    let config = job.config.insert(folder.path().join("advsearch.toml"));
    std::fs::write(config, format!("version = 1\n{}{}", claim("lru"), claim("clock"))).unwrap();
    let result = jobs::check(&Catalogue::builtin(), &job, &Watch::default()).unwrap();
    assert_eq!(Vec::from_iter(result.claims.iter().map(|claim| claim.has_passed())), [true, false]);
    assert!(!result.has_passed() && report::junit(&result).contains("failures=\"1\""));
}

#[test]
fn a_setting_that_would_be_ignored_is_refused() {
    let (catalogue, watch) = (Catalogue::builtin(), Watch::default());
    let mut hunt = HuntJob::new("paging/lru", source("k=2"));
    (hunt.shard, hunt.out) = (Shard::new(1, 2), Some("part.json".into()));
    assert!(jobs::hunt(&catalogue, &hunt, &watch).unwrap_err().to_string().contains("JSON of its report"));
    let mut replay = ReplayJob::new("paging/lru", source("k=2 requests=1,2,3"));
    replay.window = NonZeroUsize::new(2);
    assert!(jobs::replay(&catalogue, &replay, &watch).unwrap_err().to_string().contains("worst_stretch"));
}

#[test]
fn a_job_with_no_result_gives_an_error_that_can_be_reported() {
    let job = HuntJob::new("pagin/lru", source("k=4"));
    let report = Report::from(jobs::hunt(&Catalogue::builtin(), &job, &Watch::default()).unwrap_err());
    assert_eq!(report.exit(), Exit::BadInput);
    assert!(report.errors()[0].contains("paging"), "{:?}", report.errors());
}
