//! The `lru` crate as a program for `--exec`, with batches.

use std::error::Error;
use std::io::{BufRead, Write};
use std::num::NonZeroUsize;

use lru::LruCache;
use serde_json::{Value, json};

fn main() -> Result<(), Box<dyn Error>> {
    let (mut cache, mut output) = (LruCache::new(NonZeroUsize::MIN), std::io::stdout().lock());
    for line in std::io::stdin().lock().lines() {
        let message: Value = serde_json::from_str(&line?)?;
        let reply = if let Some(start) = message.get("start") {
            cache = LruCache::new(serde_json::from_value(start["k"].clone())?);
            json!({"batch": true})
        } else if let Some(pages) = message["requests"].as_array() {
            json!({"hits": Vec::from_iter(pages.iter().map(|page| request(&mut cache, page)))})
        } else {
            json!({"hit": request(&mut cache, &message["request"])})
        };
        writeln!(output, "{reply}")?;
    }
    Ok(())
}

/// Looks a page up, caches it on a miss, and says whether it hit.
fn request(cache: &mut LruCache<Option<u64>, ()>, page: &Value) -> bool {
    let hit = cache.get(&page.as_u64()).is_some();
    if !hit {
        cache.put(page.as_u64(), ());
    }
    hit
}
