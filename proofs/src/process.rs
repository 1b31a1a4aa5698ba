//! Child processes that cannot outlive this one.

use std::process::{Child, Command, Stdio};

/// A child that ends, with all that it has started, when this is dropped or when this process dies in any way.
///
/// On Unix the child leads a process group, and a second small process kills that group once a pipe from here closes.
pub struct Guarded {
    /// The child, whose three standard streams are pipes.
    pub child: Child,
    guard: Option<Child>,
}

impl Guarded {
    /// Starts `command`.
    pub fn spawn(mut command: Command) -> std::io::Result<Guarded> {
        #[cfg(unix)]
        use std::os::unix::process::CommandExt;

        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        #[cfg(unix)]
        command.process_group(0);
        let mut guarded = Guarded { child: command.spawn()?, guard: None };
        #[cfg(unix)]
        {
            let mut guard = Command::new("/bin/sh");
            guard
                .args(["-c", "read _; kill -s KILL -- -$0", &guarded.child.id().to_string()])
                .process_group(0);
            guarded.guard =
                Some(guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?);
        }
        Ok(guarded)
    }

    /// Ends the child and its group now.
    pub fn kill(&mut self) {
        // Waiting closes the guard's pipe. Any of these fails only if its work is already done.
        let _ = self.guard.take().map(|mut guard| guard.wait());
        let _ = self.child.kill();
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        self.kill();
        let _ = self.child.wait();
    }
}
