//! The line between a working engine and its caller: progress goes out, and a request to stop comes in.

use std::sync::Mutex;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

/// Shared with an engine while it works. Engines never print; a caller that wants a progress bar polls this.
#[derive(Debug, Default)]
pub struct Watch {
    interrupted: AtomicBool,
    done: AtomicU64,
    note: Mutex<String>,
}

impl Watch {
    /// Asks the engine to return soon with what it has.
    pub fn interrupt(&self) {
        self.interrupted.store(true, Relaxed);
    }

    /// Whether [`interrupt`](Self::interrupt) has been called.
    pub fn is_interrupted(&self) -> bool {
        self.interrupted.load(Relaxed)
    }

    /// Counts `units` of work as done.
    pub fn advance(&self, units: u64) {
        self.done.fetch_add(units, Relaxed);
    }

    /// Says in a few words how the work stands.
    pub fn say(&self, note: String) {
        if let Ok(mut shown) = self.note.lock() {
            *shown = note;
        }
    }

    /// The units of work done, and the latest note.
    pub fn progress(&self) -> (u64, String) {
        (self.done.load(Relaxed), self.note.lock().map(|note| note.clone()).unwrap_or_default())
    }
}
