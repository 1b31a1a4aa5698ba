//! Ctrl-C and the other signals that ask a command to end.

use std::ffi::c_int;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, LazyLock, Once};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGABRT, SIGINT, SIGTERM};

use crate::Watch;

const TICK: Duration = Duration::from_millis(20);
/// `timeout` and some shells send one signal twice, within this time.
const ECHO: Duration = Duration::from_millis(400);

pub static WATCH: LazyLock<Watch> = LazyLock::new(Watch::default);

/// Makes a signal interrupt [`WATCH`]. A second one ends the process.
pub fn interrupt_from_now_on() {
    static LISTENING: Once = Once::new();
    LISTENING.call_once(|| {
        let raised = Arc::new(AtomicBool::new(false));
        let heard = raised.clone();
        // Without a handler a signal ends the process as usual, which is no reason to refuse the work.
        if std::thread::Builder::new().spawn(move || listen(&heard)).is_ok() {
            for signal in [SIGINT, SIGTERM].into_iter().chain(hang_up()) {
                let _ = signal_hook::flag::register(signal, raised.clone());
            }
        }
    });
}

/// Makes an allocation that fails end the process with `code`, after the runtime's own message, and not with a crash.
///
/// The known large steps are weighed beforehand, but no estimate covers what every problem makes of a long input.
pub fn exit_when_memory_fails(code: u8) {
    let _ = signal_hook::flag::register_conditional_shutdown(SIGABRT, code.into(), Arc::new(true.into()));
}

fn listen(raised: &AtomicBool) {
    let mut first = None;
    loop {
        if raised.swap(false, SeqCst) {
            if first.get_or_insert_with(Instant::now).elapsed() > ECHO {
                std::process::exit(130);
            }
            WATCH.interrupt();
        }
        std::thread::sleep(TICK);
    }
}

/// The signal of a closed terminal, if it is known not to be ignored. A handler would undo what `nohup` has done.
#[cfg(target_os = "linux")]
fn hang_up() -> Option<c_int> {
    use signal_hook::consts::SIGHUP;

    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    let ignored = u128::from_str_radix(mask.trim(), 16).ok()?;
    (ignored >> (SIGHUP - 1) & 1 == 0).then_some(SIGHUP)
}

#[cfg(not(target_os = "linux"))]
fn hang_up() -> Option<c_int> {
    None
}
