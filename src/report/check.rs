//! The report of claims that have been run.

use serde_json::{Value, json};

use super::content::Report;
use super::exit::Exit;
use super::field::Field;
use crate::jobs::story::Story;
use crate::jobs::{CheckResult, ClaimResult, Inequality};
use crate::{Expected, Result, counted};

impl From<CheckResult> for Report {
    fn from(CheckResult { claims, skipped, no_z3, only_proofs }: CheckResult) -> Report {
        let mut report = match &no_z3 {
            Some(why) if claims.is_empty() => Report::from(why.clone()),
            _ => of_claims(&claims),
        };
        if let Some(why) = no_z3.filter(|_| !claims.is_empty()) {
            report.text += &format!("Left out {}: {why}.\n", skipped.join(", "));
        }
        report.command = if only_proofs { "prove" } else { "check" };
        report.field(Field::Claims, claims.iter().map(object).collect::<Value>());
        report.field(Field::Skipped, skipped);
        report.page.stories = claims.into_iter().filter_map(story).collect();
        report
    }
}

fn of_claims(claims: &[ClaimResult]) -> Report {
    let (mut report, mut rows) = (Report::default(), Vec::new());
    for claim in claims {
        if let Some(error) = &claim.error {
            report.complain(&error.clone().at(&claim.id));
        }
        report.end_with(exit(claim));
        let mark = if claim.has_passed() { "" } else { "!" };
        rows.push(vec![
            mark.into(),
            claim.id.clone(),
            claim.verdict.to_string(),
            expected(claim).into(),
            details(claim),
        ]);
    }
    report.table(&["", "claim", "verdict", "expected", "scope"], rows);
    let all = counted(claims.len() as u64, "claim");
    let summary = match claims.iter().filter(|claim| !claim.has_passed()).count() {
        0 => format!("{} of {all} came out as expected.", claims.len()),
        surprises => {
            format!("{surprises} of {all}, marked !, did not come out as expected.")
        }
    };
    report.text += "\n";
    report.sentence("result", &summary);
    report
}

/// Several claims may be about one algorithm, so each story has its claim's id.
fn story(ClaimResult { id, story, .. }: ClaimResult) -> Option<Result<Story>> {
    Some(story?.map(|story| Story { title: format!("{id}: {}", story.title), ..story }))
}

fn exit(claim: &ClaimResult) -> Exit {
    match (&claim.error, claim.expected) {
        (Some(error), _) => error.into(),
        (None, Expected::Holds) => claim.verdict.into(),
        (None, Expected::Refuted) if claim.has_passed() => Exit::Done,
        (None, Expected::Refuted) => Exit::Inconclusive,
    }
}

fn expected(claim: &ClaimResult) -> &'static str {
    if claim.expected == Expected::Holds { "holds" } else { "refuted" }
}

/// The scope, with the input that is to blame, or else with how the inequalities fared.
pub fn details(claim: &ClaimResult) -> String {
    let inequalities = Vec::from_iter(claim.inequalities.iter().map(Inequality::to_string));
    match &claim.witness {
        Some(witness) => format!("{}; on {}", claim.scope, witness.requests),
        None if inequalities.is_empty() => claim.scope.clone(),
        None => format!("{} [{}]", claim.scope, inequalities.join("; ")),
    }
}

fn inequality(Inequality { name, closest, met, tried, unit, .. }: &Inequality) -> Value {
    let mut fields = json!({"name": name, "met": met, "tried": tried, "unit": unit});
    if let Some([value, limit]) = closest {
        fields["value"] = value.to_string().into();
        fields["limit"] = limit.to_string().into();
    }
    fields
}

fn object(claim: &ClaimResult) -> Value {
    let mut own = Report::default();
    own.field(Field::Id, claim.id.as_str());
    own.field(Field::Verdict, claim.verdict.to_string());
    own.field(Field::Expected, expected(claim));
    own.field(Field::Scope, claim.scope.as_str());
    own.field(Field::Statement, claim.statement.as_str());
    if let Some(witness) = &claim.witness {
        own.field(Field::Witness, witness.fields.clone());
        own.field(Field::Pattern, witness.requests.as_str());
    }
    if !claim.inequalities.is_empty() {
        own.field(Field::Inequalities, claim.inequalities.iter().map(inequality).collect::<Value>());
    }
    own.json.into()
}
