//! The progress bar.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::Watch;

/// Work that ends sooner than this shows no bar.
const QUIET: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);
const STEPS: f64 = 1000.0;

/// The work to be shown: what it counts, and the limits that end it.
#[derive(Clone, Copy, Default)]
pub struct Goal {
    pub unit: &'static str,
    pub total: Option<u64>,
    pub time: Option<Duration>,
}

/// Does `work`, with a bar on standard error if that is a terminal and the work is long.
pub fn showing<T>(watch: &Watch, goal: Goal, work: impl FnOnce() -> T) -> T {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || draw(watch, goal, &ended));
        let _running = running;
        work()
    })
}

/// Does `work`, which cannot say how far it is, with a spinner.
pub fn waiting<T>(note: &str, work: impl FnOnce() -> T) -> T {
    let watch = Watch::default();
    watch.say(note.into());
    showing(&watch, Goal::default(), work)
}

fn draw(watch: &Watch, goal: Goal, ended: &mpsc::Receiver<()>) {
    let began = Instant::now();
    if ended.recv_timeout(QUIET) != Err(RecvTimeoutError::Timeout) {
        return;
    }
    let bounded = goal.total.is_some() || goal.time.is_some();
    let template = if bounded { "{bar:24} {elapsed} {wide_msg}" } else { "{spinner} {elapsed} {wide_msg}" };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(STEPS as u64).with_style(style).with_elapsed(QUIET);
    loop {
        let (done, note) = watch.progress();
        let counted = goal.total.map_or(0.0, |total| done as f64 / total as f64);
        let timed = goal.time.map_or(0.0, |time| began.elapsed().div_duration_f64(time));
        bar.set_position((counted.max(timed) * STEPS) as u64);
        bar.set_message(if goal.unit.is_empty() { note } else { format!("{done} {}  {note}", goal.unit) });
        bar.tick();
        if ended.recv_timeout(TICK) != Err(RecvTimeoutError::Timeout) {
            return bar.finish_and_clear();
        }
    }
}
