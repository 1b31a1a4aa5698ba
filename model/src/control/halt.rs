//! Stops work in the middle, on an interrupt or at a deadline.
//!
//! One step of one input can take minutes, deep inside code that has no [`Watch`]. So the thread that works carries a
//! flag, a second thread raises it, and every loop that can be long calls [`Halt::check`].

use std::cell::RefCell;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use crate::{Error, Result, Watch};

const TICK: Duration = Duration::from_millis(20);

thread_local! {
    static CURRENT: RefCell<Halt> = const { RefCell::new(Halt(None)) };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Cause {
    Interrupt,
    Deadline,
}

/// The flag that ends the work in hand.
#[derive(Clone, Debug)]
#[doc(hidden)]
pub struct Halt(Option<Arc<OnceLock<Cause>>>);

impl Halt {
    /// An [`Error::Limit`] if this thread's work must end.
    #[inline]
    pub fn check() -> Result<()> {
        match current_cause() {
            None => Ok(()),
            Some(cause) => Err(halted(cause)),
        }
    }

    /// The flag of this thread's work.
    pub fn current() -> Halt {
        CURRENT.with_borrow(Halt::clone)
    }

    /// Whether it has been raised.
    pub fn is_raised(&self) -> bool {
        self.cause().is_some()
    }

    /// Whether an interrupt raised it.
    pub fn is_interrupt(&self) -> bool {
        self.cause() == Some(Cause::Interrupt)
    }

    /// `task` under this thread's flag, on whichever thread runs it.
    ///
    /// Every task for a thread pool needs this, since a thread that waits for its own tasks may take up another's.
    pub fn carry<A, T>(task: impl Fn(A) -> T) -> impl Fn(A) -> T {
        let halt = Halt::current();
        move |argument| halt.over(|| task(argument))
    }

    #[inline]
    fn cause(&self) -> Option<Cause> {
        self.0.as_ref()?.get().copied()
    }

    fn over<T>(&self, work: impl FnOnce() -> T) -> T {
        struct Restore(Halt);

        impl Drop for Restore {
            fn drop(&mut self) {
                CURRENT.set(Halt(self.0.0.take()));
            }
        }

        let _restore = Restore(CURRENT.replace(self.clone()));
        work()
    }
}

fn current_cause() -> Option<Cause> {
    CURRENT.with_borrow(Halt::cause)
}

#[cold]
fn halted(cause: Cause) -> Error {
    Error::Limit(if cause == Cause::Interrupt { "interrupted" } else { "the time ran out" }.into())
}

impl Watch {
    /// Does `work`, which halts on an interrupt or at `deadline`. This takes the place of any flag from further out.
    #[doc(hidden)]
    pub fn until<T>(&self, deadline: Option<Instant>, work: impl FnOnce() -> T) -> T {
        self.halting(deadline, Duration::ZERO, work)
    }

    /// Does `work`, which makes the best of what there is, and so halts only `grace` after an interrupt.
    #[doc(hidden)]
    pub fn with_grace<T>(&self, grace: Duration, work: impl FnOnce() -> T) -> T {
        self.halting(None, grace, work)
    }

    /// Gives `work` a watch of its own, which is interrupted when this one is, or after `time`. An engine that is given
    /// it then ends early with what it has.
    #[doc(hidden)]
    pub fn within<T>(&self, time: Duration, work: impl FnOnce(&Watch) -> T) -> T {
        let (began, timer) = (Instant::now(), Watch::default());
        let look = || {
            if self.is_interrupted() || began.elapsed() > time {
                timer.interrupt();
            }
        };
        ticking(look, || work(&timer))
    }

    fn halting<T>(&self, deadline: Option<Instant>, grace: Duration, work: impl FnOnce() -> T) -> T {
        let mut work = Some(work);
        let mut result = None;
        self.supervise(deadline, grace, &mut || result = work.take().map(|work| work()));
        result.expect("the work is done exactly once")
    }

    /// Not generic, so that the thread's machinery is compiled once.
    fn supervise(&self, deadline: Option<Instant>, grace: Duration, work: &mut dyn FnMut()) {
        let flag = Arc::new(OnceLock::new());
        let halt = Halt(Some(flag.clone()));
        let mut interrupted_at = None;
        let mut look = move || {
            if self.is_interrupted() && interrupted_at.get_or_insert_with(Instant::now).elapsed() >= grace {
                flag.get_or_init(|| Cause::Interrupt);
            } else if deadline.is_some_and(|deadline| Instant::now() >= deadline) {
                flag.get_or_init(|| Cause::Deadline);
            }
        };
        look();
        ticking(look, || halt.over(work));
    }
}

/// Does `work`, while a second thread calls `look` at every tick.
fn ticking<T>(mut look: impl FnMut() + Send, work: impl FnOnce() -> T) -> T {
    let (working, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        // With no thread to spare, the engines still look at the clock between inputs.
        let _ = std::thread::Builder::new().spawn_scoped(scope, move || {
            while ended.recv_timeout(TICK) == Err(RecvTimeoutError::Timeout) {
                look();
            }
        });
        let _working = working;
        work()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn spin() -> String {
        std::iter::repeat_with(Halt::check).find_map(Result::err).unwrap().to_string()
    }

    #[test]
    fn a_flag_holds_for_its_own_work_on_any_thread() {
        let watch = Watch::default();
        watch.until(Some(Instant::now() + TICK), || {
            let task = Halt::carry(|()| spin());
            assert_eq!(std::thread::spawn(move || task(())).join().unwrap(), "the time ran out");
            assert_eq!(watch.until(None, Halt::check), Ok(()));
            assert!(Halt::check().is_err());
        });
        assert_eq!(Halt::check(), Ok(()));
        watch.interrupt();
        assert_eq!(watch.with_grace(Duration::MAX, Halt::check), Ok(()));
        assert_eq!(watch.with_grace(TICK, spin), "interrupted");
    }
}
