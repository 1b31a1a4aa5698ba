//! Certificate files: the question, the bounds that are stated, and the tables that the verifier checks.

use advsearch_model::{Chain, Link};
use advsearch_proofs::certificate::{Lower, Row, Rule, Step, Upper, greedy_player};
use serde_json::{Map, Value, json};

use crate::catalogue::{self, Catalogued, NamedAlgorithm};
use crate::exec::Program;
use crate::format::{
    Fields, Names, check_version, read_instance, read_list, read_number, read_whole, write_instance,
    write_problem,
};
use crate::{
    Adversary, Attack, Certificate, Contender, Error, Limits, Num, Question, Ratio, Rejection, Result,
    Verdict, Watch,
};

/// The version of the format that is written, and the newest that is read.
const VERSION: usize = 1;

const FIELDS: &[&str] = &[
    "certificate",
    "algorithm",
    "adversary",
    "against",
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

/// The question that a file's `certificate`, `algorithm`, `adversary` and `against` fields ask.
pub fn question<P: Catalogued>(fields: &Fields, program: Option<&Program>) -> Result<Question<P>> {
    let named = |field| {
        fields
            .text(field)?
            .map(|name| catalogue::entrant::<P>(&name, program, true)?.contender(fields))
            .transpose()
    };
    let adversary = fields.text("adversary")?.map_or(Ok(Adversary::Oblivious), |name| name.parse())?;
    match (fields.text("certificate")?.as_deref(), named("algorithm")?, named("against")?) {
        (Some("best"), None, None) if adversary == Adversary::Oblivious => Ok(Question::Best),
        (Some("ratio"), Some(algorithm), None)
            if !algorithm.start(&P::read(fields)?)?.algorithm().is_randomized() =>
        {
            Ok(Question::Ratio(algorithm, Adversary::Oblivious))
        }
        (Some("ratio"), Some(algorithm), None) => Ok(Question::Ratio(algorithm, adversary)),
        (Some("ratio"), Some(first), Some(second)) if adversary == Adversary::Oblivious => {
            Ok(Question::Relative(first, second))
        }
        (Some("ratio"), Some(_), Some(_)) => {
            Err(Error::input("two algorithms are compared only under the oblivious adversary"))
        }
        _ => Err(Error::input("`certificate` must be `ratio`, with an `algorithm`, or `best`, with none")),
    }
}

/// The file for `certificate`. `asked` holds the fields of its [`question`].
pub fn write<P: Catalogued>(problem: &P, asked: &Fields, certificate: &Certificate<P>) -> Map<String, Value> {
    let mut file = Map::from_iter([("version".to_string(), VERSION.into())]);
    file.extend(write_problem(problem));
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
        Some(Attack::Input(input)) => put("witness", write_instance(input, &Names::default()).into()),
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
        put("potential", rows(potential));
    }
    file
}

/// Reads a certificate. One that states a bound and lacks the evidence is invalid, not unreadable.
pub fn read<P: Catalogued>(fields: &Fields) -> Result<(P, Certificate<P>), Rejection> {
    check_version(fields, VERSION)?;
    fields.allow_only(&[FIELDS, &catalogue::stored_fields::<P>()].concat())?;
    let problem = P::read(fields)?;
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
            potential: rows("potential")?.ok_or_else(|| lacks("a potential"))?,
            rule: fields.optional("rule", read_rule)?,
        }),
    };
    let witness =
        fields.optional("witness", |value| read_instance::<P>(&Fields::from_value(value.clone())?))?;
    if witness.as_ref().is_some_and(|(input, _)| input.problem.write() != problem.write()) {
        return Err(Rejection::Invalid("the witness has other parameters".into()));
    }
    let attack = match (witness, rows("strategy")?, fields.optional("chain", read_chain)?) {
        (Some((input, _)), None, None) => Some(Attack::Input(input)),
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

/// The algorithm that `best` finds, which every problem has.
pub fn best_algorithm<P: Catalogued>() -> NamedAlgorithm<P> {
    NamedAlgorithm::with_parameters(
        "best",
        "The algorithm that `advsearch best` finds",
        &[
            ("from", "a certificate to take it from (default: solve the game again)"),
            ("randomized", "true for the best randomized one (default: false)"),
        ],
        |fields| {
            let (problem, watch) = (P::read(fields)?, Watch::default());
            let answer = match (fields.text("from")?, fields.flag("randomized")?) {
                (Some(path), _) => {
                    return stored_player(&problem, &path).map_err(|error| error.at(crate::quote(&path)));
                }
                (None, true) => crate::best_randomized(&problem, &Limits::default(), &watch)?,
                (None, false) => crate::solve(&problem, &Question::Best, &Limits::default(), &watch)?,
            };
            if answer.verdict != Verdict::Proved && answer.certificate.upper.is_none() {
                return Err(Error::Limit(answer.scope));
            }
            player(&problem, &answer.certificate)
        },
    )
}

fn stored_player<P: Catalogued>(problem: &P, path: &str) -> Result<Contender<P>> {
    let text =
        std::fs::metadata(path).is_ok_and(|found| found.is_file()).then(|| std::fs::read_to_string(path));
    let text = text
        .and_then(|text| text.ok())
        .ok_or_else(|| Error::input("this is not a text file that can be read"))?;
    let fields = Fields::parse(text.trim_start_matches('\u{feff}'))?;
    if fields.text("certificate")?.as_deref() != Some("best") || P::read(&fields)?.write() != problem.write()
    {
        return Err(Error::input("this is not a certificate of `best` for these parameters"));
    }
    player(problem, &read::<P>(&fields).map_err(unusable)?.1)
}

fn player<P: Catalogued>(problem: &P, certificate: &Certificate<P>) -> Result<Contender<P>> {
    let upper =
        certificate.upper.as_ref().ok_or_else(|| Error::input("no competitive algorithm was found"))?;
    let player = match &upper.rule {
        Some(rule) => rule.player(problem),
        None => greedy_player(problem, certificate.symmetric, &upper.potential),
    };
    player.map_err(unusable)
}

fn unusable(rejection: Rejection) -> Error {
    match rejection {
        Rejection::Invalid(cause) => Error::input(format!("the certificate is invalid: {cause}")),
        Rejection::Unchecked(error) => error,
    }
}

/// The question in words.
pub fn describe<P: Catalogued>(asked: &Fields, question: &Question<P>, randomized: bool) -> String {
    let text = |name| asked.text(name).ok().flatten().unwrap_or_default();
    let (problem, algorithm) = (P::NAME, text("algorithm"));
    match question {
        Question::Ratio(_, adversary) => {
            format!("the ratio of {problem}/{algorithm} ({adversary} adversary)")
        }
        Question::Relative(..) => format!("the ratio of {problem}/{algorithm} to {}", text("against")),
        _ if randomized => format!("the best randomized ratio of {problem} (oblivious adversary)"),
        _ => format!("the best deterministic ratio of {problem}"),
    }
}
