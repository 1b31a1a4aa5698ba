//! `advsearch schema`: the JSON Schemas of instances, results and the config.

use serde_json::{Map, Value, json};

use super::Report;
use super::check::config::Config;
use crate::catalogue::{self, Catalogued, Visitor, problem_names, visit_problems};
use crate::format::VERSION;
use crate::{Error, Result};

const DRAFT: &str = "https://json-schema.org/draft/2020-12/schema";

#[derive(clap::Args)]
pub struct Args {
    /// Which one
    #[arg(value_enum)]
    of: Kind,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// An instance or a witness
    Instance,
    /// What a command prints with --json
    Result,
    /// advsearch.toml
    Config,
}

pub fn run(args: Args) -> Result<Report> {
    let schema = match args.of {
        Kind::Instance => instance(),
        Kind::Result => result(),
        Kind::Config => schemars::schema_for!(Config).to_value(),
    };
    let json =
        schema.as_object().cloned().ok_or_else(|| Error::Inconsistent("a schema is not an object".into()))?;
    Ok(Report { text: format!("{schema:#}\n"), json, ..Report::default() })
}

/// The rules for each problem's fields.
struct Branches(Vec<Value>);

impl Visitor for Branches {
    fn visit<P: Catalogued>(&mut self) {
        let mut fields = Map::from_iter(
            catalogue::stored_fields::<P>().into_iter().map(|name| (name.into(), true.into())),
        );
        let own = catalogue::algorithms::<P>().into_iter().flat_map(|algorithm| algorithm.parameters);
        for &(name, about) in own.chain(P::PARAMETERS) {
            let kinds: &[&str] = match name {
                "bypass" | "fractional" | "randomized" => &["boolean", "string"],
                "files" | "tasks" => &["object"],
                "reconfig" | "drop" => &["number", "string", "object"],
                "metric" => &["string", "array", "object"],
                "start" | "weights" | "colours" => &["array", "string"],
                _ => &["number", "string"],
            };
            fields[name] = json!({"description": about, "type": kinds});
        }
        fields[P::REQUESTS] =
            json!({"type": [if P::REQUESTS == "days" { "integer" } else { "array" }, "string"]});
        self.0.push(json!({
            "if": {"properties": {"problem": {"const": P::NAME}}},
            "then": {
                "description": P::ABOUT,
                "properties": fields,
                "additionalProperties": false,
                "anyOf": [{"required": [P::REQUESTS]}, {"required": ["cycle"]}],
            },
        }));
    }
}

fn instance() -> Value {
    let mut branches = Branches(Vec::new());
    visit_problems(&mut branches);
    let text = json!({"type": "string"});
    json!({
        "$schema": DRAFT,
        "title": "An advsearch instance or witness",
        "type": "object",
        "required": ["problem"],
        "properties": {
            "version": {"type": "integer", "minimum": 1, "maximum": VERSION},
            "problem": {"enum": problem_names()},
            "cycle": {"description": "Requests that repeat for ever after the others", "type": ["array", "string"]},
            "finding": {
                "description": "What a witness shows",
                "type": "object",
                "properties": {"algorithm": text, "ratio": text, "refutes": text, "statement": text, "observed_turns": {"type": "integer", "minimum": 1}},
                "additionalProperties": false,
            },
        },
        "allOf": branches.0,
    })
}

fn result() -> Value {
    let groups = [
        ("opt opt_lower opt_upper alg ratio ratio_lower ratio_upper", json!({"$ref": "#/$defs/exact"})),
        ("additive", json!({"anyOf": [{"$ref": "#/$defs/exact"}, {"type": "null"}]})),
        (
            "requests",
            json!({"description": "A count, or the list itself where `gen` prints an instance", "type": ["integer", "array"], "minimum": 0}),
        ),
        ("alg_estimate", json!({"type": "number"})),
        (
            "evals states runs alike_runs observed_turns seed shards version",
            json!({"type": "integer", "minimum": 0}),
        ),
        (
            "scope error claim problem algorithm adversary method replay saved reading",
            json!({"type": "string"}),
        ),
        ("per_turn strict symmetric resumed", json!({"type": "boolean"})),
        ("skipped schedule findings notices", json!({"type": "array", "items": {"type": "string"}})),
        ("steps rows problems", json!({"type": "array", "items": {"type": "object"}})),
        ("results", json!({"type": "array", "items": {"$ref": "#"}})),
        (
            "claims",
            json!({"type": "array", "items": {"$ref": "#", "required": ["id", "verdict", "expected", "scope"]}}),
        ),
        ("verdict", json!({"enum": ["proved", "tested", "refuted", "inconclusive"]})),
        ("expected", json!({"enum": ["holds", "refuted"]})),
        ("status", json!({"enum": ["valid", "invalid", "inconclusive", "error"]})),
        (
            "witness",
            json!({"description": "An instance", "type": ["object", "null"], "required": ["version", "problem"]}),
        ),
        ("shard", json!({"type": "object", "required": ["index", "count", "job"]})),
    ];
    let fields = groups.iter().flat_map(|(names, rule)| names.split(' ').map(|name| (name, rule.clone())));
    json!({
        "$schema": DRAFT,
        "title": "The result of an advsearch command",
        "description": "Each command has some of these fields. Later releases may add more.",
        "type": "object",
        "properties": fields.collect::<Value>(),
        "$defs": {"exact": {"type": "string", "pattern": "^(inf|-?[0-9]+(/[0-9]+)?)$"}},
    })
}
