//! Every field that a JSON report can have. A report is filled through these alone, and its schema is made from them.

use serde_json::{Value, json};

macro_rules! fields {
    ($($schema:expr => $($field:ident $name:literal),+;)+) => {
        #[derive(Clone, Copy)]
        #[cfg_attr(not(feature = "cli"), allow(dead_code))]
        pub enum Field {
            $($($field,)+)+
        }

        impl Field {
            pub fn name(self) -> &'static str {
                match self {
                    $($(Field::$field => $name,)+)+
                }
            }

            /// The name and the schema of each.
            pub fn all() -> Vec<(&'static str, Value)> {
                let mut all = Vec::new();
                $(
                    let schema = $schema;
                    all.extend([$($name),+].map(|name| (name, schema.clone())));
                )+
                all
            }
        }
    };
}

fields! {
    json!({"$ref": "#/$defs/exact"}) =>
        Opt "opt", OptLower "opt_lower", OptUpper "opt_upper", Alg "alg",
        Ratio "ratio", RatioLower "ratio_lower", RatioUpper "ratio_upper";
    json!({"anyOf": [{"$ref": "#/$defs/exact"}, {"type": "null"}]}) => Additive "additive";
    json!({
        "description": "A count, or the list itself where `gen` prints an instance",
        "type": ["integer", "array"],
        "minimum": 0,
    }) => Requests "requests";
    json!({"type": "number"}) => AlgEstimate "alg_estimate";
    json!({"type": "integer", "minimum": 0}) =>
        Evals "evals", States "states", Runs "runs", AlikeRuns "alike_runs", ObservedTurns "observed_turns",
        Seed "seed", Shards "shards", Version "version";
    json!({"type": "string"}) =>
        Scope "scope", Error "error", Claim "claim", Problem "problem", Algorithm "algorithm", Adversary "adversary",
        Method "method", Replay "replay", Saved "saved", Reading "reading";
    json!({"type": "boolean"}) => PerTurn "per_turn", Strict "strict", Symmetric "symmetric", Resumed "resumed";
    json!({"type": "array", "items": {"type": "string"}}) =>
        Skipped "skipped", Schedule "schedule", Findings "findings", Notices "notices";
    json!({"type": "array", "items": {"type": "object"}}) => Steps "steps", Rows "rows", Problems "problems";
    json!({"type": "array", "items": {"$ref": "#"}}) => Results "results";
    json!({"type": "array", "items": {"$ref": "#", "required": ["id", "verdict", "expected", "scope"]}}) =>
        Claims "claims";
    json!({"enum": ["proved", "tested", "refuted", "inconclusive"]}) => Verdict "verdict";
    json!({"enum": ["holds", "refuted"]}) => Expected "expected";
    json!({"enum": ["valid", "invalid", "inconclusive", "error"]}) => Status "status";
    json!({"description": "An instance", "type": ["object", "null"], "required": ["version", "problem"]}) =>
        Witness "witness";
    json!({"type": "object", "required": ["index", "count", "job"]}) => Shard "shard";
    json!({"type": ["number", "null"]}) => RatioEstimate "ratio_estimate";
    json!({"type": "array", "minItems": 2, "maxItems": 2}) => AlgInterval "alg_interval";
    json!({"type": "string"}) => Id "id", Statement "statement", File "file", Resources "resources", Script "script";
    json!({"type": "array", "items": {"type": "string"}}) => Files "files";
    json!({"type": "array", "items": {"type": "object"}}) => Parts "parts";
    json!({"type": "object", "required": ["length", "inputs"]}) => Exhausted "exhausted";
    json!({"type": ["object", "null"], "required": ["from", "to", "alg", "opt"]}) => Stretch "stretch";
}

/// The fields of a number that is exact, or else known between two bounds.
pub type Bounded = [Field; 3];

pub const OPT: Bounded = [Field::Opt, Field::OptLower, Field::OptUpper];
pub const RATIO: Bounded = [Field::Ratio, Field::RatioLower, Field::RatioUpper];
