//! The ends of a program's pipes, which can be given up on.
//!
//! Killing a program does not close a pipe that one of its daemons holds, so no wait may rest on that.

use std::io::{self, Read, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

/// One end of a pipe. Once its flag is set, a read or a write that would wait fails.
pub(super) struct Pipe<T> {
    end: T,
    #[cfg_attr(not(unix), allow(dead_code))]
    is_abandoned: Arc<AtomicBool>,
}

#[cfg(unix)]
mod unix {
    use std::os::fd::AsFd;
    use std::sync::atomic::Ordering::SeqCst;

    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    use super::*;

    const TICK: Timespec = Timespec { tv_sec: 0, tv_nsec: 25_000_000 };
    /// How often a transfer is tried before sleeping. Most replies come sooner than a sleeping thread wakes.
    const EAGER_TRIES: u64 = 64;

    impl<T: AsFd> Pipe<T> {
        pub fn new(end: T, is_abandoned: Arc<AtomicBool>) -> io::Result<Self> {
            rustix::io::ioctl_fionbio(&end, true)?;
            Ok(Pipe { end, is_abandoned })
        }

        /// Tries `transfer` again each time that the pipe is `ready`, until it does not have to wait.
        fn patiently(
            &mut self,
            ready: PollFlags,
            mut transfer: impl FnMut(&mut T) -> io::Result<usize>,
        ) -> io::Result<usize> {
            let mut tries = 0;
            loop {
                tries += 1;
                if self.is_abandoned.load(SeqCst) {
                    return Err(io::ErrorKind::TimedOut.into());
                }
                match transfer(&mut self.end) {
                    Err(error) if error.kind() == io::ErrorKind::WouldBlock && tries <= EAGER_TRIES => {
                        std::thread::yield_now();
                    }
                    Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                        // A signal only ends the wait early.
                        let _ = poll(&mut [PollFd::new(&self.end, ready)], Some(&TICK));
                    }
                    done => return done,
                }
            }
        }
    }

    impl<T: AsFd + Read> Read for Pipe<T> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.patiently(PollFlags::IN, |end| end.read(buffer))
        }
    }

    impl<T: AsFd + Write> Write for Pipe<T> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.patiently(PollFlags::OUT, |end| end.write(bytes))
        }

        fn flush(&mut self) -> io::Result<()> {
            self.end.flush()
        }
    }
}

/// Elsewhere a wait ends only when the program does.
#[cfg(not(unix))]
mod other {
    use super::*;

    impl<T> Pipe<T> {
        pub fn new(end: T, is_abandoned: Arc<AtomicBool>) -> io::Result<Self> {
            Ok(Pipe { end, is_abandoned })
        }
    }

    impl<T: Read> Read for Pipe<T> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            self.end.read(buffer)
        }
    }

    impl<T: Write> Write for Pipe<T> {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            self.end.write(bytes)
        }

        fn flush(&mut self) -> io::Result<()> {
            self.end.flush()
        }
    }
}
