//! Answering questions. Each counts as the access itself: logged, shown to the patient, and with
//! its obligations met.

use super::{Question, Resource, question::staff_key};
use crate::{
    access::{Error, Hospital, Inquiry, Result, System, answer_all},
    decision::Decision,
};

/// A refusal is an answer like any other. An `Err` means that nothing could be recorded.
pub async fn evaluate(
    hospital: &Hospital,
    system: &System,
    question: &Question,
) -> Result<Decision> {
    alone(hospital, system, Some(question)).await
}

/// Logs the refusal of something that makes no question.
pub async fn turn_away(hospital: &Hospital, system: &System) -> Result<Decision> {
    alone(hospital, system, None).await
}

async fn alone(
    hospital: &Hospital,
    system: &System,
    question: Option<&Question>,
) -> Result<Decision> {
    let mut answers = evaluate_all(hospital, system, &[question], None).await?;
    answers.pop().unwrap_or_else(|| Err(Error::internal("a question got no answer")))
}

/// Answers in order, on the facts of one instant, up to the first answer whose `permits()` is
/// `stop_at`. A `None` is [turned away](turn_away).
pub async fn evaluate_all(
    hospital: &Hospital,
    system: &System,
    questions: &[Option<&Question>],
    stop_at: Option<bool>,
) -> Result<Vec<Result<Decision>>> {
    let mut inquiries = Vec::with_capacity(questions.len());
    for question in questions {
        inquiries.push(match question {
            Some(question) => Some(in_our_terms(hospital, question).await?),
            None => None,
        });
    }
    answer_all(hospital, system, &inquiries, stop_at).await
}

async fn in_our_terms<'a>(hospital: &Hospital, question: &'a Question) -> Result<Inquiry<'a>> {
    let Question { subject, operation, resource, circumstances } = question;
    let target = match resource.by_our_identifier() {
        Some(target) => Some(target),
        None => resource.find(&mut *hospital.db().read().await?).await?,
    };
    Ok(Inquiry {
        subject: staff_key(subject),
        address: circumstances.address,
        purpose: &circumstances.purpose,
        operation: *operation,
        target,
        record: match resource {
            Resource::Record { data, .. } => Some(data),
            Resource::Entry(_) => None,
        },
    })
}
