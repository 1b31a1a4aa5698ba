//! The progress bar.

use std::io::IsTerminal;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use crate::Watch;
use crate::jobs::Extent;

/// Work that ends sooner than this shows no bar.
const QUIET: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);
const STEPS: f64 = 1000.0;

/// Does `work`, with a bar on standard error if that is a terminal and the work is long.
pub fn showing(watch: &Watch, extent: Extent, work: &mut dyn FnMut()) {
    if !std::io::stderr().is_terminal() {
        return work();
    }
    let (running, ended) = mpsc::channel::<()>();
    std::thread::scope(|scope| {
        scope.spawn(move || draw(watch, extent, &ended));
        let _running = running;
        work()
    })
}

fn draw(watch: &Watch, extent: Extent, ended: &mpsc::Receiver<()>) {
    let began = Instant::now();
    if ended.recv_timeout(QUIET) != Err(RecvTimeoutError::Timeout) {
        return;
    }
    let bounded = extent.total.is_some() || extent.time.is_some();
    let template = if bounded { "{bar:24} {elapsed} {wide_msg}" } else { "{spinner} {elapsed} {wide_msg}" };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(STEPS as u64).with_style(style).with_elapsed(QUIET);
    loop {
        let (done, note) = watch.progress();
        let counted = extent.total.map_or(0.0, |total| done as f64 / total as f64);
        let timed = extent.time.map_or(0.0, |time| began.elapsed().div_duration_f64(time));
        bar.set_position((counted.max(timed) * STEPS) as u64);
        bar.set_message(if extent.unit.is_empty() {
            note
        } else {
            format!("{done} {}  {note}", extent.unit)
        });
        bar.tick();
        if ended.recv_timeout(TICK) != Err(RecvTimeoutError::Timeout) {
            return bar.finish_and_clear();
        }
    }
}
