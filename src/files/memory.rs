//! Amounts of memory: as typed, and as the machine has.

use crate::{Error, Result};

/// Reads a size such as `512M` or `2GiB`. A bare number is MiB.
#[cfg(feature = "cli")]
pub fn parse(text: &str) -> Result<usize, String> {
    let lower = text.to_lowercase();
    let (number, unit) = lower.split_at(lower.find(char::is_alphabetic).unwrap_or(lower.len()));
    let shift = match unit.trim_end_matches('b').trim_end_matches('i') {
        "" if !unit.is_empty() => Some(0),
        "k" => Some(10),
        "" | "m" => Some(20),
        "g" => Some(30),
        "t" => Some(40),
        _ => None,
    };
    let bytes = number.trim().parse::<f64>().ok().zip(shift).map(|(number, shift)| number * 2f64.powi(shift));
    bytes
        .filter(|bytes| *bytes >= 1.0)
        .map(|bytes| bytes as usize)
        .ok_or_else(|| "expected a size, such as 512M or 2GiB".into())
}

/// The most of the `total` memory that reading a file may take, which leaves room for the work itself.
pub(super) fn affordable(total: usize) -> usize {
    total / 3 * 2
}

/// Refuses `what`, which needs about so many `bytes`, if that is not affordable.
pub fn afford(bytes: usize, what: &str) -> Result<()> {
    match total().filter(|total| bytes > affordable(*total)) {
        Some(total) => Err(Error::input(format!(
            "{what} needs about {} MiB of memory, which is over two thirds of the {} MiB here",
            bytes >> 20,
            total >> 20
        ))),
        None => Ok(()),
    }
}

/// What the machine, the container and the process limits allow, where the system says.
#[cfg(target_os = "linux")]
pub fn total() -> Option<usize> {
    let number_after = |path: &str, label: &str| {
        let text = std::fs::read_to_string(path).ok()?;
        text.split_once(label)?.1.split_whitespace().next()?.parse::<usize>().ok()
    };
    let limits = [
        number_after("/proc/meminfo", "MemTotal:").map(|kilobytes| kilobytes.saturating_mul(1024)),
        number_after("/proc/self/limits", "Max address space"),
        number_after("/sys/fs/cgroup/memory.max", ""),
        number_after("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""),
    ];
    limits.into_iter().flatten().min()
}

/// What the machine has, where the system says.
#[cfg(not(target_os = "linux"))]
pub fn total() -> Option<usize> {
    let mut system = sysinfo::System::new();
    system.refresh_memory_specifics(sysinfo::MemoryRefreshKind::nothing().with_ram());
    Some(usize::try_from(system.total_memory()).unwrap_or(usize::MAX)).filter(|&bytes| bytes > 0)
}
