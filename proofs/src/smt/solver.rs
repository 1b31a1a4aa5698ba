//! Finds Z3, and puts one question at a time to it.

use std::io::{Read, Write};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use advsearch_model::{Error, Halt, Num, Result, Watch, quote};

use super::{Formula, values};
use crate::process::{Guarded, LastWords};

/// Older releases give wrong answers on some problems.
const OLDEST: [u32; 3] = [4, 13, 3];

const ADVICE: &str =
    "get one with `pip install z3-solver`, or `make z3` in a checkout, or name it in ADVSEARCH_Z3";

/// The most that is read of an answer.
const MAX_ANSWER: u64 = 1 << 26;

/// A usable Z3.
#[derive(Clone, Debug)]
pub struct Z3 {
    /// The program, or none for the library that is linked in.
    program: Option<PathBuf>,
    /// Its version.
    pub version: String,
    /// How long one question may take.
    pub patience: Duration,
}

/// A definite answer. A time-out or `unknown` is an [`Error::Limit`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// The assertions can hold, with these values of the unknowns.
    Sat(Vec<Num>),
    /// They cannot.
    Unsat,
}

impl Z3 {
    /// The program that `ADVSEARCH_Z3` names; or else the linked library, a `z3` on `PATH`, or the copy in the checkout
    /// whose `target` folder holds this program.
    ///
    /// With none, the [`Error::Limit`] says how to get one.
    pub fn find() -> Result<Z3> {
        let missing = |why: String| Error::Limit(format!("this needs Z3, and {why}; {ADVICE}"));
        if let Some(named) = std::env::var_os("ADVSEARCH_Z3").filter(|named| !named.is_empty()) {
            return Z3::at(named.as_ref()).map_err(|why| missing(format!("ADVSEARCH_Z3 {why}")));
        }
        #[cfg(feature = "z3")]
        if let Ok(linked) = Z3::checked(None, z3::full_version()) {
            return Ok(linked);
        }
        let program = std::env::current_exe().unwrap_or_default();
        let targets = program.ancestors().skip(1).take(4).filter(|folder| folder.ends_with("target"));
        let checkouts = targets.filter_map(Path::parent).filter(|root| root.join("proofs/smt").is_dir());
        let own = checkouts.map(|root| root.join(".z3/bin"));
        let folders =
            Vec::from_iter(std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default()).chain(own));
        let mut why = "none was found".to_string();
        for path in folders
            .iter()
            .map(|folder| folder.join(format!("z3{}", std::env::consts::EXE_SUFFIX)))
            .filter(|path| path.is_file())
        {
            match Z3::at(&path) {
                Ok(found) => return Ok(found),
                Err(cause) => why = format!("{} {cause}", path.display()),
            }
        }
        Err(missing(why))
    }

    fn at(program: &Path) -> Result<Z3, String> {
        let said = run(program, "--version", String::new(), Duration::from_secs(10), &Watch::default());
        let said = said.map_err(|error| format!("does not run: {error}"))?;
        Z3::checked(Some(program.into()), &said.answer).map_err(|why| why + &said.complaint)
    }

    fn checked(program: Option<PathBuf>, said: &str) -> Result<Z3, String> {
        let version = said.split_whitespace().find(|word| word.contains('.')).unwrap_or_default();
        match version.split('.').map(str::parse).collect::<Result<Vec<u32>, _>>() {
            Ok(parts) if parts[..] >= OLDEST[..] => {
                Ok(Z3 { program, version: version.into(), patience: Duration::from_secs(60) })
            }
            Ok(_) => Err(format!("is version {version}, and those before 4.13.3 give wrong answers")),
            Err(_) => Err(format!("is not Z3: it says {}", quote(said))),
        }
    }

    /// Whether `formula` can hold together with `goal`.
    pub fn check(&self, formula: &Formula, goal: &str, watch: &Watch) -> Result<Reply> {
        self.ask(format!("{}(assert {goal})\n", formula.text), &formula.unknowns, watch)
    }

    pub(super) fn ask(&self, script: String, unknowns: &[String], watch: &Watch) -> Result<Reply> {
        Halt::check()?;
        let Said { answer, complaint } = match &self.program {
            Some(program) => {
                let values = if unknowns.is_empty() {
                    String::new()
                } else {
                    format!("(get-value ({}))\n", unknowns.join(" "))
                };
                run(program, "-in", format!("{script}(check-sat)\n{values}"), self.patience, watch)?
            }
            #[cfg(feature = "z3")]
            None => Said { answer: super::linked::ask(&script, unknowns, self.patience), ..Said::default() },
            #[cfg(not(feature = "z3"))]
            None => Said::default(),
        };
        // An error in the script comes before the verdict, and must never be read past.
        let (verdict, rest) = answer.split_once('\n').unwrap_or((&answer, ""));
        let values = if unknowns.is_empty() { Some(Vec::new()) } else { values::read(rest) };
        match (verdict.trim(), values.filter(|values| values.len() == unknowns.len())) {
            ("unsat", _) => Ok(Reply::Unsat),
            ("sat", Some(values)) => Ok(Reply::Sat(values)),
            _ => {
                Err(Error::Limit(format!("Z3 gave no definite answer: {}{complaint}", quote(answer.trim()))))
            }
        }
    }
}

/// What a solver printed.
#[derive(Default)]
struct Said {
    answer: String,
    /// How it failed and what it wrote to standard error, as the end of a sentence.
    complaint: String,
}

/// What `program` says when it is given `input`.
fn run(program: &Path, flag: &str, input: String, patience: Duration, watch: &Watch) -> Result<Said> {
    let failed = |error: std::io::Error| Error::Limit(error.to_string());
    let mut command = Command::new(program);
    command.arg(flag);
    let mut process = Guarded::spawn(command).map_err(failed)?;
    let (stdin, stdout) = (process.child.stdin.take(), process.child.stdout.take());
    let errors = process.child.stderr.take().map(LastWords::of).transpose().map_err(failed)?;
    let (sender, answers) = mpsc::channel();
    // A solver that stops reading or writing shows it by its answer, or by having none.
    std::thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(input.as_bytes())));
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        stdout.map(|stdout| stdout.take(MAX_ANSWER).read_to_end(&mut bytes));
        sender.send(String::from_utf8_lossy(&bytes).into_owned())
    });
    let began = Instant::now();
    let answer = loop {
        match answers.recv_timeout(Duration::from_millis(50)) {
            Ok(answer) => break answer,
            Err(RecvTimeoutError::Timeout) if watch.is_interrupted() => {
                return Err(Error::Limit("interrupted".into()));
            }
            Err(RecvTimeoutError::Timeout) if began.elapsed() < patience => Halt::check()?,
            Err(_) => return Err(Error::Limit(format!("Z3 did not answer within {patience:?}"))),
        }
    };
    let words = errors.map(|errors| errors.text()).unwrap_or_default();
    let mut complaint = String::new();
    if let Some(status) = process.ending().filter(|status| !status.success()) {
        complaint += &format!("; it ended with {status}");
    }
    if !words.is_empty() {
        complaint += &format!("; its standard error ends: {words}");
    }
    Ok(Said { answer, complaint })
}
