//! Child processes that cannot outlive this one.

use std::collections::VecDeque;
use std::io::Read;
use std::process::{Child, ChildStderr, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

/// Waits for its input to close, and then kills the process `$0`, its descendants, and the groups that they lead.
/// Each is stopped first, so that it starts no more while they are listed.
#[cfg(unix)]
const GUARD: &str = r#"
end() {
    kill -s STOP "$1"
    for child in $(cat /proc/"$1"/task/*/children || pgrep -P "$1"); do end "$child"; done
    kill -s KILL -- "-$1" "$1"
}
read _
end "$0"
"#;

/// The flag of `CreateProcess` that keeps the console's Ctrl-C from a child.
#[cfg(windows)]
const CREATE_NEW_PROCESS_GROUP: u32 = 0x200;

/// How much of the end of standard error is kept.
const KEPT_ERRORS: usize = 4000;
/// How long a child that has closed its output is given to end, and to close standard error.
const GRACE: Duration = Duration::from_millis(500);

/// A child that ends, with all that it has started, when this is dropped or when this process dies in any way.
///
/// On Unix the child leads a process group, and a second small process kills that group and every descendant once a
/// pipe from here closes. Only a daemon, which leaves both its group and its parent, lives on.
///
/// On Windows the child joins a job just after it starts, and the system ends a job when its handle closes.
pub struct Guarded {
    /// The child, whose three standard streams are pipes.
    pub child: Child,
    #[cfg(not(windows))]
    guard: Option<Child>,
    #[cfg(windows)]
    guard: Option<win32job::Job>,
}

impl Guarded {
    /// Starts `command`.
    pub fn spawn(mut command: Command) -> std::io::Result<Guarded> {
        #[cfg(unix)]
        use std::os::unix::process::CommandExt;
        #[cfg(windows)]
        use std::os::windows::{io::AsRawHandle, process::CommandExt};

        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        command.process_group(0);
        #[cfg(windows)]
        command.creation_flags(CREATE_NEW_PROCESS_GROUP);
        let mut guarded = Guarded { child: command.spawn()?, guard: None };
        #[cfg(unix)]
        {
            let mut guard = Command::new("/bin/sh");
            guard.args(["-c", GUARD, &guarded.child.id().to_string()]).process_group(0);
            guarded.guard =
                Some(guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?);
        }
        #[cfg(windows)]
        {
            let job = win32job::Job::create_with_limit_info(
                win32job::ExtendedLimitInfo::new().limit_kill_on_job_close(),
            )?;
            // A child that has ended already cannot join, and its own words say more than this error.
            if let Err(error) = job.assign_process(guarded.child.as_raw_handle() as isize)
                && guarded.ending().is_none()
            {
                return Err(error.into());
            }
            guarded.guard = Some(job);
        }
        Ok(guarded)
    }

    /// How a child that has closed its output has ended, unless it goes on.
    #[doc(hidden)]
    pub fn ending(&mut self) -> Option<ExitStatus> {
        let began = Instant::now();
        loop {
            match self.child.try_wait().ok()? {
                None if began.elapsed() < GRACE => std::thread::sleep(Duration::from_millis(1)),
                status => return status,
            }
        }
    }

    /// Ends the child and its group now.
    pub fn kill(&mut self) {
        // Waiting closes the guard's pipe. Any of these fails only if its work is already done.
        #[cfg(not(windows))]
        let _ = self.guard.take().map(|mut guard| guard.wait());
        #[cfg(windows)]
        drop(self.guard.take());
        let _ = self.child.kill();
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        self.kill();
        let _ = self.child.wait();
    }
}

/// The end of what a child writes to standard error. A thread reads it all the time, so that the pipe never fills.
#[doc(hidden)]
pub struct LastWords {
    kept: Arc<Mutex<VecDeque<u8>>>,
    /// Closes when the pipe has been read to its end.
    drained: Receiver<()>,
}

impl LastWords {
    /// Starts reading.
    pub fn of(mut stderr: ChildStderr) -> std::io::Result<LastWords> {
        let (kept, (reading, drained)) = (Arc::new(Mutex::new(VecDeque::new())), mpsc::channel());
        let words = LastWords { kept: kept.clone(), drained };
        std::thread::Builder::new().spawn(move || {
            let (_reading, mut chunk) = (reading, [0; 4096]);
            while let Ok(count @ 1..) = stderr.read(&mut chunk) {
                let mut kept = kept.lock().unwrap_or_else(PoisonError::into_inner);
                kept.extend(&chunk[..count]);
                let excess = kept.len().saturating_sub(KEPT_ERRORS);
                kept.drain(..excess);
            }
        })?;
        Ok(words)
    }

    /// The words, once the child has ended.
    pub fn text(&self) -> String {
        // A time-out only means that a daemon still holds the pipe.
        let _ = self.drained.recv_timeout(GRACE);
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        String::from_utf8_lossy(kept.make_contiguous()).trim_end().into()
    }
}
