//! How a job shows its progress, and is told to stop.

use std::time::Duration;

use crate::Watch;

/// How long the work that only adds to a result may go on after an interrupt.
const GRACE: Duration = Duration::from_millis(400);

/// The caller's side of a running job. A [`Watch`] is one that shows nothing.
pub trait Monitor: Sync {
    /// The watch that interrupts the job.
    fn watch(&self) -> &Watch;

    /// From now on an interrupt ends the job early, with what it has. Before, it may go unnoticed.
    fn allow_interrupts(&self) {}

    /// Must call `work` once. Meanwhile it may show how far `progress` has come.
    fn show(&self, _progress: &Watch, _extent: Extent, work: &mut dyn FnMut()) {
        work();
    }

    /// Something for the user to know before the result.
    fn notice(&self, _text: &str) {}
}

impl Monitor for Watch {
    fn watch(&self) -> &Watch {
        self
    }
}

/// What some work counts, and the limits that end it.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Extent {
    /// What is counted, in the plural. It is empty if nothing is.
    pub unit: &'static str,
    /// The most that there will be.
    pub total: Option<u64>,
    /// The longest that it will take.
    pub time: Option<Duration>,
}

impl dyn Monitor + '_ {
    pub(super) fn interruptible(&self) -> &Watch {
        self.allow_interrupts();
        self.watch()
    }

    pub(super) fn showing<T>(&self, progress: &Watch, extent: Extent, work: impl FnOnce() -> T) -> T {
        let (mut work, mut result) = (Some(work), None);
        self.show(progress, extent, &mut || {
            if let Some(work) = work.take() {
                result = Some(work());
            }
        });
        result.expect("`Monitor::show` must call its work")
    }

    /// Does `work`, which cannot say how far it is.
    pub(super) fn waiting<T>(&self, note: &str, work: impl FnOnce() -> T) -> T {
        let progress = Watch::default();
        progress.say(note.into());
        self.showing(&progress, Extent::default(), work)
    }

    /// Does `work`, which only adds to a result that is already there, and which an interrupt therefore cuts short.
    pub(super) fn afterwards<T>(&self, work: impl FnOnce() -> T) -> T {
        self.watch().with_grace(GRACE, work)
    }
}
