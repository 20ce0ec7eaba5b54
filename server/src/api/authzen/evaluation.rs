//! Evaluations, one at a time and in batches.

use axum::{
    extract::{Request, State},
    http::StatusCode,
};
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::{
    EVALUATION, EVALUATIONS,
    model::{Failures, Flaw, Member, Parts, Trouble},
};
use crate::{
    access::{Hospital, System},
    api::{
        Api, Bearer, Failure,
        body::{self, Json},
        scope::Decide,
    },
    decision::{Decision, Obligation, Outcome, Reason},
    domain::Set,
    inquiries::{self, Question},
};

const LARGEST_BATCH: usize = 500;
const REQUIRED: &[Member] = &[Member::Subject, Member::Action, Member::Resource];

#[derive(Deserialize, ToSchema)]
pub struct Batch {
    #[serde(flatten)]
    defaults: Parts,
    evaluations: Option<Vec<Parts>>,
    options: Option<Options>,
}

#[derive(Default, Deserialize, ToSchema)]
pub struct Options {
    #[serde(default)]
    evaluations_semantic: Semantic,
}

#[derive(Clone, Copy, Default, Deserialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub enum Semantic {
    #[default]
    ExecuteAll,
    DenyOnFirstDeny,
    PermitOnFirstPermit,
}

#[derive(Serialize, ToSchema)]
pub struct Answer {
    decision: bool,
    context: Grounds,
}

#[derive(Serialize, ToSchema)]
pub struct Grounds {
    /// `permit`, `mitigated` or `deny`.
    #[schema(value_type = String)]
    outcome: Outcome,
    #[schema(value_type = Vec<String>)]
    reasons: Set<Reason>,
    /// CareCircle has met these already.
    #[schema(value_type = Vec<String>)]
    obligations: Set<Obligation>,
    #[serde(skip_serializing_if = "Option::is_none")]
    error: Option<Trouble>,
}

#[derive(Serialize, ToSchema)]
#[serde(untagged)]
pub enum Answers {
    Many {
        evaluations: Vec<Answer>,
    },
    /// For a request with no `evaluations`.
    One(Answer),
}

/// Decide on one access.
#[utoipa::path(post, path = EVALUATION, tag = "AuthZEN", security(("token" = ["decide"])),
    request_body = Parts,
    responses((status = 200, description = "The decision", body = Answer), Failures))]
pub async fn evaluation(
    State(api): State<Api>,
    bearer: Bearer<Decide>,
    request: Request,
) -> Result<Json<Answer>, Failure> {
    alone(&api.hospital, &bearer.system, body::read_json(request).await?).await.map(Json)
}

/// Decide on several accesses, in order.
#[utoipa::path(post, path = EVALUATIONS, tag = "AuthZEN", security(("token" = ["decide"])),
    request_body = Batch,
    responses((status = 200, description = "The decisions", body = Answers), Failures))]
pub async fn evaluations(
    State(api): State<Api>,
    bearer: Bearer<Decide>,
    request: Request,
) -> Result<Json<Answers>, Failure> {
    let Batch { defaults, evaluations: items, options } = body::read_json(request).await?;
    let (hospital, system, items) = (&api.hospital, &bearer.system, items.unwrap_or_default());
    if items.is_empty() {
        return Ok(Json(Answers::One(alone(hospital, system, defaults).await?)));
    }
    if items.len() > LARGEST_BATCH {
        let advice = format!("Send up to {LARGEST_BATCH} evaluations at once");
        return Err(Failure::new(StatusCode::PAYLOAD_TOO_LARGE, advice));
    }
    let stop_at = match options.unwrap_or_default().evaluations_semantic {
        Semantic::ExecuteAll => None,
        Semantic::DenyOnFirstDeny => Some(false),
        Semantic::PermitOnFirstPermit => Some(true),
    };
    let questions: Vec<_> = items.into_iter().map(|item| question(&item.or(&defaults))).collect();
    Ok(Json(Answers::Many { evaluations: in_order(hospital, system, &questions, stop_at).await }))
}

/// An answer that could not be recorded is a refusal, and the others stand. Where it was to be
/// the permit that ends the batch, the batch goes on.
async fn in_order(
    hospital: &Hospital,
    system: &System,
    questions: &[Result<Question, Flaw>],
    stop_at: Option<bool>,
) -> Vec<Answer> {
    let usable: Vec<Option<&Question>> = questions.iter().map(|it| it.as_ref().ok()).collect();
    let mut answers = Vec::with_capacity(questions.len());
    while answers.len() < questions.len() {
        let rest = &usable[answers.len()..];
        let decisions = inquiries::evaluate_all(hospital, system, rest, stop_at).await;
        let decisions =
            decisions.unwrap_or_else(|failure| rest.iter().map(|_| Err(failure.echo())).collect());
        for (decision, question) in decisions.into_iter().zip(&questions[answers.len()..]) {
            let answer = match decision {
                Ok(it) => Answer::new(it, question.as_ref().err().cloned().map(Failure::from)),
                Err(error) => Answer::new(Decision::deny_for(Set::default()), Some(error.into())),
            };
            let stops = stop_at == Some(answer.decision);
            answers.push(answer);
            if stops {
                return answers;
            }
        }
    }
    answers
}

async fn alone(hospital: &Hospital, system: &System, parts: Parts) -> Result<Answer, Failure> {
    parts.require(REQUIRED)?;
    Ok(match question(&parts) {
        Ok(question) => Answer::new(inquiries::evaluate(hospital, system, &question).await?, None),
        Err(flaw) => Answer::new(inquiries::turn_away(hospital, system).await?, Some(flaw.into())),
    })
}

fn question(parts: &Parts) -> Result<Question, Flaw> {
    Ok(Question {
        subject: parts.staff()?.to_owned(),
        operation: parts.operation()?,
        resource: parts.one_resource()?,
        circumstances: parts.circumstances()?,
    })
}

impl Answer {
    fn new(decision: Decision, failure: Option<Failure>) -> Self {
        let permits = decision.permits();
        let Decision { outcome, reasons, obligations, .. } = decision;
        let error = failure.map(Trouble::from);
        Self { decision: permits, context: Grounds { outcome, reasons, obligations, error } }
    }
}
