//! One running copy of a program: a line in and a line out, within a time limit.

use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{ChildStdin, ChildStdout, Command};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use advsearch_proofs::process::Guarded;

const MAX_REPLY: u64 = 1 << 24;
/// How much of the end of standard error is kept.
const KEPT_ERRORS: usize = 4000;
const TICK: Duration = Duration::from_millis(25);
/// How long a program that has closed its output is given to end.
const GRACE: Duration = Duration::from_millis(500);

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What the thread that talks shares with the one that watches the clock.
struct Shared {
    guarded: Mutex<Guarded>,
    deadline: Mutex<Option<Instant>>,
    is_late: AtomicBool,
}

pub(super) struct Process {
    shared: Arc<Shared>,
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    errors: Arc<Mutex<VecDeque<u8>>>,
    /// Closes when standard error has been read to its end.
    drained: Receiver<()>,
}

impl Process {
    pub fn start(command: Command) -> std::io::Result<Process> {
        let mut guarded = Guarded::spawn(command)?;
        let child = &mut guarded.child;
        let (Some(input), Some(output), Some(mut stderr)) =
            (child.stdin.take(), child.stdout.take(), child.stderr.take())
        else {
            return Err(std::io::ErrorKind::BrokenPipe.into());
        };
        let shared =
            Arc::new(Shared { guarded: guarded.into(), deadline: None.into(), is_late: false.into() });
        let (errors, (reading, drained)) = (Arc::new(Mutex::new(VecDeque::new())), mpsc::channel());
        let (watched, kept) = (Arc::downgrade(&shared), errors.clone());
        std::thread::Builder::new().spawn(move || {
            let (_reading, mut chunk) = (reading, [0; 4096]);
            while let Ok(count @ 1..) = stderr.read(&mut chunk) {
                let mut kept = lock(&kept);
                kept.extend(&chunk[..count]);
                let excess = kept.len().saturating_sub(KEPT_ERRORS);
                kept.drain(..excess);
            }
        })?;
        std::thread::Builder::new().spawn(move || {
            while let Some(shared) = watched.upgrade() {
                if lock(&shared.deadline).is_some_and(|deadline| Instant::now() > deadline) {
                    shared.is_late.store(true, SeqCst);
                    return lock(&shared.guarded).kill();
                }
                drop(shared);
                std::thread::sleep(TICK);
            }
        })?;
        Ok(Process { shared, input, output: BufReader::new(output), errors, drained })
    }

    /// Sends `line`, which ends in a line break, and returns the reply or what went wrong.
    pub fn ask(&mut self, line: &str, patience: Duration) -> Result<String, String> {
        *lock(&self.shared.deadline) = Instant::now().checked_add(patience);
        let mut reply = Vec::new();
        let talked = self
            .input
            .write_all(line.as_bytes())
            .and_then(|()| self.output.by_ref().take(MAX_REPLY).read_until(b'\n', &mut reply));
        *lock(&self.shared.deadline) = None;
        let reply = String::from_utf8_lossy(&reply);
        match talked {
            _ if self.shared.is_late.load(SeqCst) => {
                Err(format!("gave no reply within {patience:?}; does it flush its output?"))
            }
            Ok(length) if length as u64 == MAX_REPLY => {
                Err(format!("replied with a line of more than {MAX_REPLY} bytes"))
            }
            Ok(_) if reply.ends_with('\n') && self.output.buffer().is_empty() => Ok(reply.into()),
            Ok(_) if reply.ends_with('\n') => Err(format!(
                "wrote more than one line, starting with {}; other output belongs on standard error",
                crate::quote(reply.trim())
            )),
            _ => Err(self.ending()),
        }
    }

    fn ending(&self) -> String {
        let began = Instant::now();
        loop {
            let ended = lock(&self.shared.guarded).child.try_wait();
            match ended {
                Ok(Some(status)) => return format!("ended without a reply ({status})"),
                Ok(None) if began.elapsed() < GRACE => std::thread::sleep(Duration::from_millis(2)),
                _ => return "closed its input or output".into(),
            }
        }
    }

    /// Ends it, and returns the last of what it wrote to standard error.
    pub fn end(self) -> String {
        lock(&self.shared.guarded).kill();
        // A time-out only means that something outside its process group still holds the pipe.
        let _ = self.drained.recv_timeout(GRACE);
        String::from_utf8_lossy(lock(&self.errors).make_contiguous()).trim_end().into()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        lock(&self.shared.guarded).kill();
    }
}
