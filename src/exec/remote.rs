//! A run of a user's program, as an algorithm.

use std::hash::BuildHasher;
use std::path::PathBuf;
use std::process::Command;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};

use serde_json::{Map, Value, json};

use super::process::{Patience, Process, lock};
use crate::format::{Fields, Format, Names, write_problem};
use crate::{Algorithm, Dice, Error, Key, Result, quote};

/// How many times the usual time a program may take over its first reply, which includes its start-up.
const START_UP: u32 = 3;

/// The processes of one program.
pub(super) struct Pool {
    pub command: String,
    pub folder: Option<PathBuf>,
    pub patience: Patience,
    /// For each thread, its process and the moment of a run at which that stands.
    pub slots: Vec<Mutex<Option<(Process, u64)>>>,
    pub moments: AtomicU64,
    /// What the last process to fail wrote to standard error.
    pub last_words: Mutex<String>,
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
pub(super) struct Remote<P: Format> {
    dialogue: Dialogue,
    history: Vec<P::Request>,
}

impl<P: Format> Remote<P> {
    pub fn new(pool: Arc<Pool>, is_trusted: bool) -> Self {
        let dialogue = Dialogue { pool, is_trusted, moment: 0, seed: 0, digest: 0, state: None };
        Remote { dialogue, history: Vec::new() }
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
        let script = Script {
            setting: &|| (write_problem(problem), problem.briefing()),
            served: self.history.len(),
            request: &|at| problem.write_request(self.history.get(at).unwrap_or(request), &Names::default()),
            reply: P::REPLY,
        };
        let mut action = None;
        self.dialogue.advance(&script, dice, &mut |reply| {
            action = Some(problem.read_move(config, request, reply)?);
            Ok(())
        })?;
        self.history.push(request.clone());
        Ok(action.expect("a dialogue advances only when its reply has been read"))
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<P>>> {
        self.dialogue.is_trusted.then(|| Box::new(self.clone()) as _)
    }

    fn key(&self, key: &mut Key) {
        match &self.dialogue.state {
            Some(state) => key.value(state),
            None if self.dialogue.is_trusted && self.history.is_empty() => {}
            None => key.hide(),
        }
    }
}

/// All that a program is to be told, up to the request in hand.
#[allow(clippy::type_complexity)]
struct Script<'a> {
    /// The problem's parameters, and what else a program is told at the start.
    setting: &'a dyn Fn() -> (Map<String, Value>, Vec<(&'static str, Value)>),
    /// How many requests came before the one in hand.
    served: usize,
    /// Each request by its place, the one in hand included.
    request: &'a dyn Fn(usize) -> Value,
    /// What a reply looks like.
    reply: &'static str,
}

/// The part of a run that is the same for every problem.
#[derive(Clone)]
struct Dialogue {
    pool: Arc<Pool>,
    is_trusted: bool,
    /// A number that no other point of any run has.
    moment: u64,
    seed: u64,
    /// A hash of the replies so far, to notice a replay that goes another way.
    digest: u64,
    state: Option<String>,
}

impl Dialogue {
    /// Sends the request in hand to this thread's process, and has `read_move` read the reply.
    fn advance(
        &mut self,
        script: &Script,
        dice: &mut Dice,
        read_move: &mut dyn FnMut(&Fields) -> Result<()>,
    ) -> Result<()> {
        let pool = self.pool.clone();
        let mut slot = lock(&pool.slots[rayon::current_thread_index().unwrap_or(0) % pool.slots.len()]);
        let (mut process, at) = slot.take().map_or_else(|| pool.start().map(|process| (process, 0)), Ok)?;
        if script.served == 0 {
            self.seed = dice.seed() % i32::MAX as u64;
        }
        let caught_up = match at != self.moment || at == 0 {
            true => self.catch_up(&mut process, script, at == 0),
            false => Ok(()),
        };
        match caught_up.and_then(|()| self.exchange(&mut process, script, read_move)) {
            Ok(()) => {
                self.moment = pool.moments.fetch_add(1, Relaxed);
                *slot = Some((process, self.moment));
                Ok(())
            }
            Err(fault @ Error::Fault(_)) => {
                *lock(&pool.last_words) = process.end();
                Err(fault)
            }
            Err(limit) => Err(limit),
        }
    }

    /// Starts a run in `process`, and brings it to where this one is.
    fn catch_up(&self, process: &mut Process, script: &Script, is_new: bool) -> Result<()> {
        let (mut start, briefing) = (script.setting)();
        start.extend(briefing.into_iter().map(|(name, value)| (name.into(), value)));
        start.insert("seed".into(), self.seed.into());
        let time = self.pool.patience.time.saturating_mul(if is_new { START_UP } else { 1 });
        let reply = ask(process, &json!({"start": start}), Patience { time, ..self.pool.patience })?;
        Fields::parse(&reply)
            .and_then(|fields| fields.allow_only(&["state"]))
            .map_err(|error| malformed(&reply, &error, "{} at the start"))?;
        let mut replayed = 0;
        for place in 0..script.served {
            replayed = digest(replayed, &self.send(process, script, place)?);
        }
        match replayed == self.digest {
            true => Ok(()),
            false => Err(Error::Limit(
                "the program answers the same input in different ways, so it has no exact ratio here".into(),
            )),
        }
    }

    fn exchange(
        &mut self,
        process: &mut Process,
        script: &Script,
        read_move: &mut dyn FnMut(&Fields) -> Result<()>,
    ) -> Result<()> {
        let reply = self.send(process, script, script.served)?;
        let explain = |error: Error| malformed(&reply, &error, script.reply);
        let mut fields = Fields::parse(&reply).map_err(explain)?;
        let state = fields.0.shift_remove("state").filter(|state| self.is_trusted && !state.is_null());
        read_move(&fields).map_err(explain)?;
        (self.state, self.digest) = (state.map(|state| state.to_string()), digest(self.digest, &reply));
        Ok(())
    }

    fn send(&self, process: &mut Process, script: &Script, place: usize) -> Result<String> {
        ask(process, &json!({"request": (script.request)(place)}), self.pool.patience)
    }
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
