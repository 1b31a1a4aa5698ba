//! The line from the engines' threads to the Python thread that called them.
//!
//! The user's code runs on that thread alone. So it needs no locks, and Ctrl-C, a debugger and a notebook's output all
//! work as in any other call.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use advsearch::{Error, Result, Watch};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

/// How often Python is let to handle its signals.
const TICK: Duration = Duration::from_millis(25);
/// How long a job that has been told to stop is waited for.
const GRACE: Duration = Duration::from_secs(2);
/// How often a message is looked for before sleeping. Most come sooner than a sleeping thread wakes.
const EAGER_TRIES: usize = 64;
/// As much as a main thread usually has.
pub const STACK_BYTES: usize = 8 << 20;

type Question = Box<dyn FnOnce(&Bound<PyAny>) -> PyResult<()> + Send>;

enum Message {
    Ask(Question),
    Done,
}

/// The Python object that answers for the user's functions.
#[derive(Clone)]
pub struct Host(Sender<Message>);

impl Host {
    /// What `question` makes of the host. An exception ends the job, and is raised in place of its result.
    pub fn ask<T: Send + 'static>(
        &self,
        question: impl FnOnce(&Bound<PyAny>) -> PyResult<T> + Send + 'static,
    ) -> Result<T> {
        let (reply, replies) = mpsc::sync_channel(1);
        let question = move |host: &Bound<PyAny>| question(host).map(|answer| drop(reply.send(answer)));
        // If no one listens any more, the question is dropped, and `reply` with it.
        let _ = self.0.send(Message::Ask(Box::new(question)));
        eagerly(&replies).or_else(|| replies.recv().ok()).ok_or_else(|| Error::Limit("interrupted".into()))
    }
}

fn eagerly<T>(messages: &Receiver<T>) -> Option<T> {
    (0..EAGER_TRIES).find_map(|_| messages.try_recv().inspect_err(|_| std::thread::yield_now()).ok())
}

/// Says that the job has ended, even if it panics.
struct Farewell(Sender<Message>);

impl Drop for Farewell {
    fn drop(&mut self) {
        let _ = self.0.send(Message::Done);
    }
}

/// Does `job` on a thread of its own, and meanwhile answers its questions from `host`.
pub fn attend<T: Send + 'static>(
    host: &Bound<PyAny>,
    job: impl FnOnce(Host, &Watch) -> T + Send + 'static,
) -> PyResult<T> {
    let (py, (sender, messages), watch) = (host.py(), mpsc::channel(), Arc::new(Watch::default()));
    let watched = watch.clone();
    let worker = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let _farewell = Farewell(sender.clone());
        job(Host(sender), &watched)
    })?;
    let messages = Mutex::new(messages);
    if let Err(error) = answer(host, &messages) {
        watch.interrupt();
        py.detach(move || {
            let (messages, deadline) = (messages.into_inner().expect(UNSHARED), Instant::now() + GRACE);
            let next = || messages.recv_timeout(deadline.checked_duration_since(Instant::now())?).ok();
            while let Some(Message::Ask(_)) = next() {}
        });
        return Err(error);
    }
    py.detach(|| worker.join())
        .map_err(|_| PyRuntimeError::new_err("this is a bug in advsearch; please report it"))
}

const UNSHARED: &str = "only one thread takes the lock, and it never panics meanwhile";

/// Answers until the job is done, or Python raises.
fn answer(host: &Bound<PyAny>, messages: &Mutex<Receiver<Message>>) -> PyResult<()> {
    loop {
        let soon = eagerly(&messages.lock().expect(UNSHARED));
        let later = || host.py().detach(|| messages.lock().expect(UNSHARED).recv_timeout(TICK));
        match soon.map_or_else(later, Ok) {
            Ok(Message::Ask(question)) => question(host)?,
            Ok(Message::Done) | Err(RecvTimeoutError::Disconnected) => return Ok(()),
            Err(RecvTimeoutError::Timeout) => host.py().check_signals()?,
        }
    }
}
