//! The server problem's written form.

use serde_json::{Value, json};

use super::metric::Shape;
use super::{Metric, Place, Server, Servers, Shifts, Variant, coordinates};
use crate::format::{
    Fields, Format, Names, number_value, plain_text, read_list, read_number, read_positive, read_whole,
};
use crate::{Error, Num, Result, counted, quote};

const MAX_POINTS: usize = 10_000_000;
const MAX_MATRIX: usize = 1000;
/// The most points whose distances a program is sent.
const MAX_BRIEFED: usize = 200;
const MAX_SERVERS: usize = 100_000;

pub(super) const VARIANTS: [(Variant, &str); 3] =
    [(Variant::Classic, "classic"), (Variant::DelayedA, "delayed-a"), (Variant::DelayedB, "delayed-b")];

pub(super) const METRICS: &str = "a matrix, uniform:N, cycle:N, line:0,1,3, square:SIDE,DIAGONAL, \
    {\"tree\":[[u,v,length],...]} or {\"points\":[[x,y],...],\"norm\":\"manhattan\"}";

pub(super) fn read_metric(value: &Value) -> Result<Metric> {
    let unknown = || Error::input(format!("expected {METRICS}, not {}", quote(&plain_text(value))));
    match value {
        Value::Array(rows) if rows.is_empty() || rows.len() > MAX_MATRIX => {
            Err(Error::input(format!("a matrix has from 1 to {MAX_MATRIX} rows")))
        }
        Value::Array(_) => Metric::matrix(read_list(value, |row| read_list(row, read_number))?),
        Value::Object(fields) if fields.contains_key("points") => coordinates::read(value, MAX_MATRIX),
        Value::Object(fields) if fields.len() == 1 => {
            let vertex = |value| read_whole(value, 0..=MAX_POINTS).map(|vertex| vertex as u32);
            let edges = fields.get("tree").and_then(Value::as_array).ok_or_else(unknown)?;
            let edges = edges.iter().map(|edge| match edge.as_array().map(Vec::as_slice) {
                Some([u, v, length]) => Ok((vertex(u)?, vertex(v)?, read_number(length)?)),
                _ => {
                    Err(Error::input(format!("an edge is [u, v, length], not {}", quote(&edge.to_string()))))
                }
            });
            Metric::tree(edges.collect::<Result<_>>()?)
        }
        Value::String(text) => {
            let (kind, rest) = text.split_once(':').ok_or_else(unknown)?;
            let rest = &Value::from(rest.trim());
            match kind.trim() {
                "uniform" => read_whole(rest, 1..=MAX_POINTS).map(Metric::uniform),
                "cycle" => read_whole(rest, 1..=MAX_POINTS).map(Metric::cycle),
                "line" => Metric::line(read_list(rest, read_number)?),
                "square" => match <[Num; 2]>::try_from(read_list(rest, read_positive)?) {
                    Ok([side, diagonal]) => Metric::square(side, diagonal),
                    Err(_) => Err(unknown()),
                },
                _ => Err(unknown()),
            }
        }
        _ => Err(unknown()),
    }
}

fn write_metric(metric: &Metric) -> Value {
    match &metric.shape {
        Shape::Uniform => format!("uniform:{}", metric.points()).into(),
        Shape::Cycle => format!("cycle:{}", metric.points()).into(),
        Shape::Line(positions) => {
            format!("line:{}", Vec::from_iter(positions.iter().map(Num::to_string)).join(",")).into()
        }
        Shape::Matrix(rows) => {
            rows.iter().map(|row| row.iter().map(number_value).collect::<Value>()).collect()
        }
        Shape::Tree(edges) => {
            json!({"tree": edges.iter().map(|(u, v, length)| json!([u, v, number_value(length)])).collect::<Value>()})
        }
    }
}

impl Format for Server {
    const NAME: &'static str = "server";
    const REPLY: &'static str = r#"{"from":2}"#;

    fn read(fields: &Fields) -> Result<Server> {
        let variant = fields.choice("variant", &VARIANTS)?.unwrap_or(Variant::Classic);
        let metric = fields.required("metric", read_metric)?;
        let point = |value: &Value| read_whole(value, 0..=metric.points() - 1).map(|point| point as u32);
        let start = match fields.optional("start", |value| read_list(value, point))? {
            Some(start) if fields.whole_or("k", 1..=MAX_SERVERS, start.len())? != start.len() => {
                return Err(Error::input(format!(
                    "`k` disagrees with `start`, which has {}",
                    counted(start.len() as u64, "server")
                )));
            }
            Some(start) => start,
            None => (0..fields.whole("k", 1..=MAX_SERVERS.min(metric.points()))? as u32).collect(),
        };
        Server::new(variant, metric, start)
    }

    fn write(&self) -> Vec<(&'static str, Value)> {
        let is_plain = self.start.iter().copied().eq(0..self.k() as u32);
        vec![
            ("variant", VARIANTS[self.variant as usize].1.into()),
            ("metric", write_metric(&self.metric)),
            if is_plain { ("k", self.k().into()) } else { ("start", self.start.to_vec().into()) },
        ]
    }

    fn read_request(&self, value: &Value, _: &mut Names) -> Result<u32> {
        read_whole(value, 0..=self.metric.points() - 1).map(|point| point as u32)
    }

    fn write_request(&self, point: &u32, _: &Names) -> Value {
        (*point).into()
    }

    fn read_move(&self, _: &Servers, &point: &u32, reply: &Fields) -> Result<Shifts> {
        reply.allow_only(&["from", "moves"])?;
        let mut shifts = reply.list("moves", |pair| {
            match <[Place; 2]>::try_from(read_list(pair, |place| self.read_place(place))?) {
                Ok([from, to]) => Ok((from, to)),
                Err(_) => Err(Error::input("a move is [from, to]")),
            }
        })?;
        shifts
            .extend(reply.optional("from", |place| self.read_place(place))?.map(|from| (from, point.into())));
        shifts.retain(|(from, to)| from != to);
        Ok(Shifts(shifts))
    }

    fn briefing(&self) -> Vec<(&'static str, Value)> {
        let points = 0..self.metric.points() as u32;
        let row =
            |from| points.clone().map(|to| number_value(&self.metric.between(from, to))).collect::<Value>();
        let mut facts = vec![("k", self.k().into()), ("start", self.start.to_vec().into())];
        facts.extend((points.len() <= MAX_BRIEFED).then(|| ("distances", points.clone().map(row).collect())));
        facts
    }

    fn show_move(&self, Shifts(shifts): &Shifts, _: &Names) -> String {
        let shown: Vec<_> =
            shifts.iter().map(|(from, to)| format!("{} -> {}", self.show(from), self.show(to))).collect();
        if shown.is_empty() { "stay".into() } else { shown.join(", ") }
    }

    fn show_config(&self, servers: &Servers, _: &Names) -> String {
        let frozen = servers.frozen().map(|point| format!("*{point}"));
        let all: Vec<_> =
            frozen.into_iter().chain(servers.free().iter().map(|place| self.show(place))).collect();
        format!("{{{}}}", all.join(" "))
    }

    fn variables(&self) -> Vec<(String, Num)> {
        vec![("k".into(), self.k().into()), ("points".into(), self.metric.points().into())]
    }
}

impl Server {
    /// Reads a point, or `[u, v, x]` for the place that is x from u on the way to v.
    fn read_place(&self, value: &Value) -> Result<Place> {
        let point = |value| self.read_request(value, &mut Names::default()).map(Place::from);
        let Some([from, to, length]) = value.as_array().map(Vec::as_slice) else { return point(value) };
        let (from, to, length) = (point(from)?, point(to)?, read_number(length)?);
        let tree =
            self.metric.edges().filter(|tree| !length.is_negative() && length <= tree.distance(&from, &to));
        tree.map(|tree| tree.walk(&from, &to, &length))
            .ok_or_else(|| Error::input("the metric has no such place"))
    }

    /// A point, or `u+x>v` for the place that is x from u on the edge to v.
    fn show(&self, place: &Place) -> String {
        match self.metric.edges().filter(|_| !place.is_point()) {
            Some(tree) => format!("({}+{}>{})", place.point, place.up, tree.edge_above(place.point).0),
            None => place.point.to_string(),
        }
    }
}
