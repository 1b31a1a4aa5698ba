//! An algorithm in another process, which answers each line of JSON with one of its own.

mod pipe;
mod process;

use std::hash::BuildHasher;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::{Value, json};

use self::process::{Patience, Process, lock};
use crate::format::{Fields, Format, Names, write_problem};
use crate::{Algorithm, Contender, Dice, Error, Instance, Key, Result, quote, sampled_cost};

/// How long a program may take over one reply, where its user does not say.
#[cfg(feature = "jobs")]
pub(crate) const DEFAULT_PATIENCE: &str = "5s";

/// How many times the usual time a program may take over its first reply, which includes its start-up.
const START_UP: u32 = 3;

/// A shell command. One copy of it runs for each thread that needs one, until the last user of this is dropped.
#[derive(Clone)]
pub struct Program(Arc<Pool>);

struct Pool {
    command: String,
    folder: Option<PathBuf>,
    patience: Patience,
    /// For each thread, its process and the moment of a run at which that stands.
    slots: Vec<Mutex<Option<(Process, u64)>>>,
    moments: AtomicU64,
    /// What the last process to fail wrote to standard error.
    last_words: Mutex<String>,
}

impl Program {
    /// The program that the shell starts for `command`, in `folder` if one is given. Each reply must come within `patience`.
    pub fn new(command: &str, folder: Option<PathBuf>, patience: Duration) -> Program {
        Program::waiting(command, folder, Patience { time: patience, outlasts_deadlines: false })
    }

    /// The same program, for a search whose deadline is only a default. A reply that is awaited when that passes is
    /// still waited for, so that a program that hangs is reported as such.
    #[cfg(feature = "jobs")]
    pub(crate) fn outlasting_deadlines(&self) -> Program {
        let patience = Patience { outlasts_deadlines: true, ..self.0.patience };
        Program::waiting(&self.0.command, self.0.folder.clone(), patience)
    }

    fn waiting(command: &str, folder: Option<PathBuf>, patience: Patience) -> Program {
        let slots = (0..rayon::current_num_threads()).map(|_| None.into()).collect();
        Program(Arc::new(Pool {
            command: command.into(),
            folder,
            patience,
            slots,
            moments: 1.into(),
            last_words: Default::default(),
        }))
    }

    /// The command.
    pub fn command(&self) -> &str {
        &self.0.command
    }

    /// Ends its processes. They are started again if they are needed.
    pub fn end(&self) {
        self.0.slots.iter().for_each(|slot| *lock(slot) = None);
    }

    /// The program as a black box: any state that it reports is ignored.
    pub fn contender<P: Format>(&self) -> Result<Contender<P>> {
        self.playing(false)
    }

    /// The program with its word taken that equal states mean equal futures, so that a ratio can be found exactly.
    pub fn trusted<P: Format>(&self) -> Result<Contender<P>> {
        self.playing(true)
    }

    fn playing<P: Format>(&self, is_trusted: bool) -> Result<Contender<P>> {
        if P::REPLY.is_empty() {
            return Err(Error::input(format!(
                "a program can play only an online problem, and {} is offline",
                P::NAME
            )));
        }
        let pool = self.0.clone();
        Ok(Contender::online(move |_| Remote::<P> {
            pool: pool.clone(),
            is_trusted,
            moment: 0,
            seed: 0,
            history: Vec::new(),
            digest: 0,
            state: None,
        }))
    }

    /// A fault of the program's with its standard error added. The `input` that caused it is run once more for that.
    pub fn explain<P: Format>(&self, error: Error, input: Option<&Instance<P>>) -> Error {
        self.explain_by(error, &|| {
            let Some((input, contender)) = input.zip(self.contender().ok()) else { return false };
            matches!(sampled_cost(&input.problem, &contender, &input.unrolled(1), 0), Err(Error::Fault(_)))
        })
    }

    /// The same, where `fails_again` may run it once more, and says whether that ended in a fault.
    pub(crate) fn explain_by(&self, error: Error, fails_again: &dyn Fn() -> bool) -> Error {
        let end_all = || {
            Vec::from_iter(self.0.slots.iter().filter_map(|slot| lock(slot).take()).map(|held| held.0.end()))
        };
        let Error::Fault(mut message) = error else { return error };
        let mut words = end_all();
        if fails_again() {
            words = end_all();
        }
        words.insert(0, std::mem::take(&mut lock(&self.0.last_words)));
        if let Some(words) = words.iter().find(|words| !words.is_empty()) {
            message += &format!("\nthe program's standard error ends:\n{words}");
        }
        Error::Fault(message)
    }
}

impl Pool {
    fn start(&self) -> Result<Process> {
        let (shell, flag) = if cfg!(windows) { ("cmd", "/C") } else { ("/bin/sh", "-c") };
        let mut command = Command::new(shell);
        command.args([flag, &self.command]).current_dir(self.folder.as_deref().unwrap_or(".".as_ref()));
        Process::start(command)
            .map_err(|error| Error::Fault(format!("cannot start {}: {error}", quote(&self.command))))
    }
}

/// One run of a program. A copy is only its history, which is played again when a process must be brought there.
#[derive(Clone)]
struct Remote<P: Format> {
    pool: Arc<Pool>,
    is_trusted: bool,
    /// A number that no other point of any run has.
    moment: u64,
    seed: u64,
    history: Vec<P::Request>,
    /// A hash of the replies so far, to notice a replay that goes another way.
    digest: u64,
    state: Option<String>,
}

fn digest(so_far: u64, reply: &str) -> u64 {
    rustc_hash::FxBuildHasher.hash_one((so_far, reply))
}

fn ask(process: &mut Process, message: &Value, patience: Patience) -> Result<String> {
    process.ask(&format!("{message}\n"), patience)
}

fn malformed(reply: &str, error: &Error, expected: &str) -> Error {
    Error::Fault(format!(
        "the program replied {}, and a reply looks like {expected}: {error}",
        quote(reply.trim())
    ))
}

impl<P: Format> Remote<P> {
    fn send(&self, process: &mut Process, problem: &P, request: &P::Request) -> Result<String> {
        ask(
            process,
            &json!({"request": problem.write_request(request, &Names::default())}),
            self.pool.patience,
        )
    }

    /// Starts a run in `process`, and brings it to where this one is.
    fn catch_up(&self, process: &mut Process, problem: &P, is_new: bool) -> Result<()> {
        let mut start = write_problem(problem);
        start.extend(
            problem
                .briefing()
                .into_iter()
                .chain([("seed", self.seed.into())])
                .map(|(name, value)| (name.into(), value)),
        );
        let time = self.pool.patience.time.saturating_mul(if is_new { START_UP } else { 1 });
        let reply = ask(process, &json!({"start": start}), Patience { time, ..self.pool.patience })?;
        Fields::parse(&reply)
            .and_then(|fields| fields.allow_only(&["state"]))
            .map_err(|error| malformed(&reply, &error, "{} at the start"))?;
        let replayed = self.history.iter().try_fold(0, |so_far, request| {
            self.send(process, problem, request).map(|reply| digest(so_far, &reply))
        })?;
        match replayed == self.digest {
            true => Ok(()),
            false => Err(Error::Limit(
                "the program answers the same input in different ways, so it has no exact ratio here".into(),
            )),
        }
    }
}

impl<P: Format> Algorithm<P> for Remote<P> {
    fn serve(
        &mut self,
        problem: &P,
        config: &P::Config,
        request: &P::Request,
        dice: &mut Dice,
    ) -> Result<P::Move> {
        let pool = self.pool.clone();
        let mut slot = lock(&pool.slots[rayon::current_thread_index().unwrap_or(0) % pool.slots.len()]);
        let (mut process, at) = slot.take().map_or_else(|| pool.start().map(|process| (process, 0)), Ok)?;
        if self.history.is_empty() {
            self.seed = dice.seed() % i32::MAX as u64;
        }
        let mut exchange = || {
            if at != self.moment || at == 0 {
                self.catch_up(&mut process, problem, at == 0)?;
            }
            let reply = self.send(&mut process, problem, request)?;
            let read = Fields::parse(&reply).and_then(|mut fields| {
                let state =
                    fields.0.shift_remove("state").filter(|state| self.is_trusted && !state.is_null());
                Ok((problem.read_move(config, request, &fields)?, state))
            });
            read.map(|read| (read, digest(self.digest, &reply)))
                .map_err(|error| malformed(&reply, &error, P::REPLY))
        };
        match exchange() {
            Ok(((action, state), digest)) => {
                (self.state, self.digest) = (state.map(|state| state.to_string()), digest);
                self.history.push(request.clone());
                self.moment = pool.moments.fetch_add(1, Relaxed);
                *slot = Some((process, self.moment));
                Ok(action)
            }
            Err(fault @ Error::Fault(_)) => {
                *lock(&pool.last_words) = process.end();
                Err(fault)
            }
            Err(limit) => Err(limit),
        }
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<P>>> {
        self.is_trusted.then(|| Box::new(self.clone()) as _)
    }

    fn key(&self, key: &mut Key) {
        match &self.state {
            Some(state) => key.value(state),
            None if self.is_trusted && self.history.is_empty() => {}
            None => key.hide(),
        }
    }
}
