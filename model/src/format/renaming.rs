//! The field `renaming` of an instance: two lists of requests, of which each in `from` becomes that in `to`.

use serde_json::{Value, json};

use super::{Fields, Format, Names, read_list};
use crate::{Error, Instance, Renaming, Requests, Result, abilities};

/// Its `from` and then its `to`, in one list.
pub(super) fn read<P: Format>(problem: &P, value: &Value, names: &mut Names) -> Result<Vec<P::Request>> {
    let fields = Fields::from_value(value.clone())?;
    fields.allow_only(&["from", "to"])?;
    let mut side = |name| {
        let list = fields.optional(name, |list| read_list(list, |item| problem.read_request(item, names)))?;
        list.ok_or_else(|| Error::input(format!("`{name}` is missing")))
    };
    let (from, to) = (side("from")?, side("to")?);
    match from.len() == to.len() {
        true => Ok([from, to].concat()),
        false => Err(Error::input(format!("`from` has length {}, and `to` {}", from.len(), to.len()))),
    }
}

/// Gives `instance` the renaming whose `sides` have been read.
pub(super) fn attach<P: Format>(instance: &mut Instance<P>, sides: &[P::Request]) -> Result<()> {
    if !instance.is_endless() {
        return Err(Error::input("it needs a `cycle`"));
    }
    let name = |request| abilities::name(&instance.problem, request);
    let (from, to) = sides.split_at(sides.len() / 2);
    let pairs = from.iter().filter_map(name).zip(to.iter().filter_map(name));
    let renamed = abilities::with_renaming(&instance.problem, Renaming::new(pairs.collect())?);
    instance.problem = renamed.ok_or_else(|| Error::input(format!("{} has no names to change", P::NAME)))?;
    Ok(())
}

/// The requests of its `from` and its `to`, if it has a renaming.
pub(super) fn sides<P: Format>(instance: &Instance<P>) -> Option<[Vec<P::Request>; 2]> {
    let pairs = instance.renaming()?.pairs();
    let Requests::Names { request, .. } = instance.problem.requests() else { return None };
    let (from, to) = pairs.into_iter().map(|(from, to)| (request(from), request(to))).unzip();
    Some([from, to])
}

pub(super) fn write<P: Format>(instance: &Instance<P>, names: &Names) -> Option<Value> {
    let [from, to] = sides(instance)?.map(|side| instance.problem.write_requests(&side, names));
    Some(json!({"from": from, "to": to}))
}
