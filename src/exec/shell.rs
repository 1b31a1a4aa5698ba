//! The platform's shell, which runs a user's command.

use std::process::Command;

#[cfg(not(windows))]
pub(super) fn running(line: &str) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", line]);
    shell
}

/// `cmd` does not read the escapes that `arg` writes. With `/S` it drops the outer quotes and leaves the rest as it is,
/// and with `/D` it runs no start-up script, whose output would be taken for a reply.
#[cfg(windows)]
pub(super) fn running(line: &str) -> Command {
    use std::os::windows::process::CommandExt;

    let mut shell = Command::new("cmd");
    shell.raw_arg(format!("/D /S /C \"{line}\""));
    shell
}
