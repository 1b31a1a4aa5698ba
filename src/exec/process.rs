//! One running copy of a program: a line in and a line out, within a time limit.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStdin, ChildStdout, Command};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use advsearch_model::Halt;
use advsearch_proofs::process::{Guarded, LastWords};

use super::pipe::Pipe;
use crate::{Error, Result, quote};

const MAX_REPLY: u64 = 1 << 24;
const TICK: Duration = Duration::from_millis(25);

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// How long a reply is waited for.
#[derive(Clone, Copy)]
pub(super) struct Patience {
    pub time: Duration,
    /// Whether the wait goes on past the deadline of the work. An interrupt always ends it.
    pub outlasts_deadlines: bool,
}

/// The wait for one reply.
struct Wait {
    began: Instant,
    patience: Patience,
    halt: Halt,
}

impl Wait {
    fn is_overdue(&self) -> bool {
        self.began.elapsed() > self.patience.time
    }

    fn is_halted(&self) -> bool {
        self.halt.is_interrupt() || self.halt.is_raised() && !self.patience.outlasts_deadlines
    }
}

/// What the thread that talks shares with the one that watches the clock.
struct Shared {
    guarded: Mutex<Guarded>,
    wait: Mutex<Option<Wait>>,
    is_abandoned: Arc<AtomicBool>,
}

impl Shared {
    /// Ends the program if the wait for it is over, and says whether it did.
    fn give_up_if_due(&self) -> bool {
        let wait = lock(&self.wait);
        let is_due = wait.as_ref().is_some_and(|wait| wait.is_overdue() || wait.is_halted());
        if is_due {
            self.is_abandoned.store(true, SeqCst);
            lock(&self.guarded).kill();
        }
        is_due
    }
}

pub(super) struct Process {
    shared: Arc<Shared>,
    input: Pipe<ChildStdin>,
    output: BufReader<Pipe<ChildStdout>>,
    errors: LastWords,
}

impl Process {
    pub fn start(command: Command) -> std::io::Result<Process> {
        let mut guarded = Guarded::spawn(command)?;
        let child = &mut guarded.child;
        let (Some(input), Some(output), Some(stderr)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err(std::io::ErrorKind::BrokenPipe.into());
        };
        let is_abandoned = Arc::new(AtomicBool::new(false));
        let input = Pipe::new(input, is_abandoned.clone())?;
        let output = BufReader::new(Pipe::new(output, is_abandoned.clone())?);
        let shared = Arc::new(Shared { guarded: guarded.into(), wait: None.into(), is_abandoned });
        let watched = Arc::downgrade(&shared);
        std::thread::Builder::new().spawn(move || {
            while watched.upgrade().is_some_and(|shared| !shared.give_up_if_due()) {
                std::thread::sleep(TICK);
            }
        })?;
        Ok(Process { shared, input, output, errors: LastWords::of(stderr)? })
    }

    /// Sends `line`, which ends in a line break, and returns the reply. After an error the process is of no more use.
    pub fn ask(&mut self, line: &str, patience: Patience) -> Result<String> {
        Halt::check()?;
        *lock(&self.shared.wait) = Some(Wait { began: Instant::now(), patience, halt: Halt::current() });
        let mut reply = Vec::new();
        let talked = self
            .input
            .write_all(line.as_bytes())
            .and_then(|()| self.output.by_ref().take(MAX_REPLY).read_until(b'\n', &mut reply));
        let wait = lock(&self.shared.wait).take();
        let reply = String::from_utf8_lossy(&reply);
        let misdeed = match talked {
            _ if self.is_abandoned() => {
                if wait.is_some_and(|wait| wait.is_halted()) {
                    Halt::check()?;
                }
                format!("gave no reply within {:?}; does it flush its output?", patience.time)
            }
            Ok(length) if length as u64 == MAX_REPLY => {
                format!("replied with a line of more than {MAX_REPLY} bytes")
            }
            Ok(_) if reply.ends_with('\n') && self.output.buffer().is_empty() => return Ok(reply.into()),
            Ok(_) if reply.ends_with('\n') => format!(
                "wrote more than one line, starting with {}; other output belongs on standard error",
                quote(reply.trim())
            ),
            _ => match lock(&self.shared.guarded).ending() {
                Some(status) => format!("ended without a reply ({status})"),
                None => "closed its input or output".into(),
            },
        };
        Err(Error::Fault(format!("the program {misdeed}")))
    }

    /// Whether it was ended for want of a reply.
    pub fn is_abandoned(&self) -> bool {
        self.shared.is_abandoned.load(SeqCst)
    }

    /// Ends it, and returns the last of what it wrote to standard error.
    pub fn end(self) -> String {
        lock(&self.shared.guarded).kill();
        self.errors.text()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        lock(&self.shared.guarded).kill();
    }
}
