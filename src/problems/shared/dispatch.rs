//! The formula that both server problems share: which server takes each request.

use crate::z3::{Formula, check_size, index, literal};
use crate::{Num, Result};

/// One choice of a server for each request, and the sum of what `price` says each move costs.
/// A server that has no start has not been placed.
pub fn dispatch(
    formula: &mut Formula,
    starts: &[Option<u32>],
    requests: &[u32],
    price: impl Fn(usize, u32, u32) -> Num,
) -> Result<(Vec<String>, String)> {
    check_size(&[starts.len(), requests.len(), requests.len()])?;
    let chosen = Vec::from_iter(requests.iter().map(|_| formula.choice(starts.len())));
    let mut costs = Vec::new();
    for (server, start) in starts.iter().enumerate() {
        // Each point where it may be, with the condition that it is.
        let mut places = std::collections::BTreeMap::new();
        places.extend(start.map(|point| (point, "true".to_string())));
        for (&point, choice) in requests.iter().zip(&chosen) {
            let serves = format!("(= {choice} {server})");
            costs.extend(places.iter().map(|(&from, there)| {
                Formula::when(format!("(and {serves} {there})"), literal(&price(server, from, point)))
            }));
            places.entry(point).or_insert("false".into());
            for (&at, there) in &mut places {
                *there = formula.name("Bool", format!("(ite {serves} {} {there})", at == point));
            }
        }
    }
    Ok((chosen, Formula::sum(costs)))
}

/// For each request, the server that was chosen and where it came from.
pub fn origins(starts: &[Option<u32>], requests: &[u32], values: &[Num]) -> Vec<(usize, Option<u32>)> {
    let mut places = starts.to_vec();
    requests
        .iter()
        .zip(values.iter().map(index))
        .map(|(&point, server)| (server, places[server].replace(point)))
        .collect()
}
