//! Certificate files: the question, the bounds that are stated, and the tables that the verifier checks.

use advsearch_model::erased::AnyProblem;
use advsearch_model::{Chain, Link};
use advsearch_proofs::certificate::{Lower, Row, Rule, Step, Upper};
use serde_json::{Map, Value, json};

use super::Form;
use crate::format::{Fields, check_version, read_list, read_number, read_whole};
use crate::{Attack, Certificate, Error, Num, Ratio, Rejection, Result};

/// The version of the format whose potential is rows, and the newest, whose potential may be a grid.
const WITH_ROWS: usize = 1;
const WITH_GRID: usize = 2;

/// Its fields, beside those of an instance.
pub const FIELDS: &[&str] = &[
    "certificate",
    "algorithm",
    "adversary",
    "against",
    "hits",
    "symmetric",
    "ratio",
    "ratio_lower",
    "ratio_upper",
    "additive",
    "potential",
    "rule",
    "witness",
    "strategy",
    "chain",
];

/// The file for `certificate`, in the oldest version that can hold it. `asked` holds the fields of its question, and
/// `grid` its potential, if that has no rows.
pub fn write(
    form: &Form,
    problem: &AnyProblem,
    asked: &Fields,
    certificate: &Certificate<AnyProblem>,
    grid: Option<Value>,
) -> Map<String, Value> {
    let version = if grid.is_some() { WITH_GRID } else { WITH_ROWS };
    let mut file = Map::from_iter([("version".to_string(), version.into())]);
    file.extend((form.write_problem)(problem));
    file.extend(asked.0.clone());
    let mut put = |name: &str, value: Value| drop(file.insert(name.into(), value));
    put("symmetric", certificate.symmetric.into());
    match (certificate.ratio_lower(), certificate.ratio_upper()) {
        (lower, upper) if lower == upper => put("ratio", lower.to_string().into()),
        (lower, upper) => {
            put("ratio_lower", lower.to_string().into());
            put("ratio_upper", upper.to_string().into());
        }
    }
    let rows = |rows: &[Row]| {
        let row = |Row { step, value, rank }: &Row| {
            json!([step[0], step[1], step[2], value.as_ref().map(Num::to_string), rank])
        };
        rows.iter().map(row).collect()
    };
    match certificate.lower.as_ref().map(|lower| &lower.attack) {
        Some(Attack::Input(input)) => put("witness", (form.write_instance)(input).into()),
        Some(Attack::Strategy(credits)) => put("strategy", rows(credits)),
        Some(Attack::Random(chain, credits)) => {
            let link = |(chance, request, next): &Link| json!([chance.to_string(), request, next]);
            put("chain", chain.iter().map(|links| links.iter().map(link).collect::<Value>()).collect());
            put("strategy", rows(credits));
        }
        None => {}
    }
    if let Some(Upper { additive, potential, rule, .. }) = &certificate.upper {
        put("additive", additive.to_string().into());
        if let Some(Rule { states, moves }) = rule {
            let ways = |ways: &Vec<(Num, u32)>| {
                ways.iter().map(|(weight, to)| json!([weight.to_string(), to])).collect::<Value>()
            };
            let moves: Value = moves.iter().map(|row| row.iter().map(ways).collect::<Value>()).collect();
            put("rule", json!({"states": states, "moves": moves}));
        }
        put("potential", grid.unwrap_or_else(|| rows(potential)));
    }
    file
}

/// Whether the file's potential is a grid, and not rows.
pub(super) fn has_grid(fields: &Fields) -> bool {
    fields.0.get("version").is_some_and(|version| version != WITH_ROWS)
        && fields.0.get("potential").is_some_and(Value::is_object)
}

/// Reads a certificate, apart from any grid. One that states a bound and lacks the evidence is invalid, not unreadable.
pub fn read(
    form: &Form,
    fields: &Fields,
    known: &[&str],
) -> Result<(AnyProblem, Certificate<AnyProblem>), Rejection> {
    check_version(fields, WITH_GRID)?;
    fields.allow_only(&[FIELDS, known].concat())?;
    let problem = (form.read_problem)(fields)?;
    let ratio = |name| fields.optional(name, |value| crate::format::plain_text(value).parse::<Ratio>());
    let (least, most) = match (ratio("ratio")?, ratio("ratio_lower")?, ratio("ratio_upper")?) {
        (Some(ratio), None, None) => (ratio.clone(), ratio),
        (None, Some(least), Some(most)) => (least, most),
        _ => return Err(Error::input("give either `ratio`, or `ratio_lower` and `ratio_upper`").into()),
    };
    let lacks = |what: &str| Rejection::Invalid(format!("it states a ratio without {what}"));
    let rows = |name| fields.optional(name, |value| read_list(value, read_row));
    let upper = match most {
        Ratio::Infinite => None,
        Ratio::Finite(ratio) => Some(Upper {
            ratio,
            additive: fields.required("additive", read_number)?,
            potential: if has_grid(fields) {
                Vec::new()
            } else {
                rows("potential")?.ok_or_else(|| lacks("a potential"))?
            },
            rule: fields.optional("rule", read_rule)?,
        }),
    };
    let witness =
        fields.optional("witness", |value| (form.read_instance)(&Fields::from_value(value.clone())?))?;
    if witness.as_ref().is_some_and(|input| !form.is_same(&input.problem, &problem)) {
        return Err(Rejection::Invalid("the witness has other parameters".into()));
    }
    let attack = match (witness, rows("strategy")?, fields.optional("chain", read_chain)?) {
        (Some(input), None, None) => Some(Attack::Input(input)),
        (None, Some(credits), None) => Some(Attack::Strategy(credits)),
        (None, Some(credits), Some(chain)) => Some(Attack::Random(chain, credits)),
        (None, None, None) if least == Num::ZERO.into() => None,
        _ => return Err(lacks("one way to force it")),
    };
    let lower = attack.map(|attack| Lower { ratio: least, attack });
    Ok((problem, Certificate { symmetric: fields.flag("symmetric")?, upper, lower }))
}

fn tuple<const N: usize>(value: &Value) -> Result<&[Value; N]> {
    let items = value.as_array().and_then(|items| items.as_slice().try_into().ok());
    items.ok_or_else(|| Error::input(format!("expected a list of {N}")))
}

fn index(value: &Value) -> Result<u32> {
    read_whole(value, 0..=u32::MAX as usize).map(|index| index as u32)
}

fn read_row(value: &Value) -> Result<Row> {
    let [parent, action, branch, value, rank] = tuple(value)?;
    let value = (!value.is_null()).then(|| read_number(value)).transpose()?;
    Ok(Row { step: [index(parent)?, index(action)?, index(branch)?], value, rank: index(rank)? })
}

fn read_rule(value: &Value) -> Result<Rule> {
    let step = |value: &Value| -> Result<Step> {
        let [parent, action, branch] = tuple(value)?;
        Ok([index(parent)?, index(action)?, index(branch)?])
    };
    let way = |value: &Value| tuple(value).and_then(|[weight, to]| Ok((read_number(weight)?, index(to)?)));
    let moves = read_list(&value["moves"], |row| read_list(row, |ways| read_list(ways, way)))?;
    Ok(Rule { states: read_list(&value["states"], step)?, moves })
}

fn read_chain(value: &Value) -> Result<Chain> {
    let link = |value: &Value| {
        let [chance, request, next] = tuple(value)?;
        let request = (!request.is_null()).then(|| index(request)).transpose()?;
        Ok((read_number(chance)?, request.map(|request| request as usize), index(next)? as usize))
    };
    read_list(value, |links| read_list(links, link)).map(Into::into)
}
