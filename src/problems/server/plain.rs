//! Servers as a script sees them.

use super::{Place, Server, Servers};
use crate::format::Plain;

/// The points of the servers in order, after that of the frozen one if there is one. A place inside an edge is a pair.
pub(super) fn write(servers: &Servers) -> Plain {
    let place = |place: &Place| match place.is_point() {
        true => Plain::number(place.point),
        false => Plain::tuple([Plain::number(place.point), Plain::number(&place.up)]),
    };
    let free = Plain::tuple(servers.free().iter().map(place));
    match servers.frozen() {
        Some(point) => Plain::tuple([Plain::number(point), free]),
        None => free,
    }
}

/// The reverse, if `plain` is all of the problem's servers, in any order.
pub(super) fn read(problem: &Server, plain: &Plain) -> Option<Servers> {
    let place = |plain: &Plain| match items(plain) {
        Some([point, Plain::Number(up)]) => Some(Place { point: point.index()?, up: up.clone() }),
        _ => plain.index().map(Place::from),
    };
    let (frozen, free) = match (problem.is_delayed(), items(plain)?) {
        (false, free) => (None, free),
        (true, [frozen, free]) => (Some(frozen.index()?), items(free)?),
        (true, _) => return None,
    };
    let free: Vec<Place> = free.iter().map(place).collect::<Option<_>>()?;
    let is_whole = free.len() + usize::from(frozen.is_some()) == problem.k();
    (is_whole && free.iter().all(|place| problem.metric().has(place))).then(|| Servers::at(frozen, free))
}

fn items(plain: &Plain) -> Option<&[Plain]> {
    if let Plain::Tuple(items) = plain { Some(items) } else { None }
}
