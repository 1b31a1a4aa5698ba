//! Lengths of time, as they are typed.

use std::time::Duration;

/// Reads a duration. A bare number is seconds.
pub fn parse(text: &str) -> Result<Duration, String> {
    let time = match text.parse() {
        Ok(seconds) => Duration::try_from_secs_f64(seconds).ok(),
        Err(_) => humantime::parse_duration(text).ok(),
    };
    time.filter(|time| !time.is_zero())
        .ok_or_else(|| "expected a time above zero, such as 500ms, 30s or 5m".into())
}
