//! Opinions that members post to a case, for the team and the patient to read.

use sqlx::FromRow;

use crate::{
    access::{Caller, Gate, Hospital, Result, Target},
    audit::Action,
    cases::view::{self, CaseView},
    db::{Flag, Sql},
    decision::{Voice, reports, teams},
    domain::{CaseId, Moment, OpinionId, Paged, PatientId, Problems, limit},
    notify::{Delivery, Notice, Topic},
};

/// An opinion, or the text of a final report.
#[derive(Debug, Clone, Copy)]
pub struct Draft<'a> {
    pub text: &'a str,
    /// For one that touches on something sensitive.
    pub closed_to_proxies: bool,
}

#[derive(Debug, Clone, FromRow)]
pub struct Opinion {
    pub author: String,
    pub job_title: String,
    pub at: Moment,
    pub body: String,
    #[sqlx(try_from = "Flag")]
    pub closed_to_proxies: bool,
}

#[derive(Debug, Clone)]
pub struct Discussion {
    /// Newest first.
    pub opinions: Paged<Opinion>,
    /// For staff.
    pub case: Option<CaseView>,
    /// For the patient's side.
    pub patient: Option<PatientId>,
    pub may_post: bool,
}

pub async fn post(
    hospital: &Hospital,
    caller: &Caller,
    case: CaseId,
    draft: Draft<'_>,
) -> Result<()> {
    let (gate, scene) = Gate::on(hospital, caller, Target::Case(case), Action::PostOpinion).await?;
    let mut work = gate.enforce(&reports::post_opinion(scene.facts(), &scene.policy, case)).await?;
    let mut problems = Problems::default();
    let body = problems.text("body", "your opinion", draft.text, limit::TEXT);
    problems.into_result()?;
    sqlx::query("INSERT INTO opinions (id, case_id, author_id, at, body, closed_to_proxies) VALUES ($1, $2, $3, $4, $5, $6)")
        .bind(OpinionId::random())
        .bind(case)
        .bind(work.person())
        .bind(work.now())
        .bind(body)
        .bind(Flag(draft.closed_to_proxies))
        .execute(work.db())
        .await?;
    let notice = Notice { who: work.person(), ..Notice::new(Topic::OpinionPosted).case(case) };
    if draft.closed_to_proxies {
        work.tell_patient_alone(&scene.circle, &notice, Delivery::PortalOnly).await?;
    } else {
        work.tell_patient(&scene.circle, &notice, Delivery::PortalOnly).await?;
    }
    work.commit().await
}

pub async fn read(
    hospital: &Hospital,
    caller: &Caller,
    case: CaseId,
    page: usize,
) -> Result<Discussion> {
    let (gate, scene) =
        Gate::on(hospital, caller, Target::Case(case), Action::ReadOpinions).await?;
    let facts = scene.facts();
    let mut work = gate.enforce(&reports::read_opinions(facts, &scene.policy, case)).await?;
    let for_proxy = matches!(facts.voice(), Ok(Voice::Proxy(_)));
    let opinions = Sql::new(
        "SELECT p.name AS author, s.job_title, o.at, o.body, o.closed_to_proxies FROM opinions o
         JOIN people p ON p.id = o.author_id JOIN staff s ON s.id = o.author_id WHERE o.case_id =",
    )
    .bind(case)
    .push(if for_proxy { "AND o.closed_to_proxies = 0" } else { "" })
    .push("ORDER BY o.at DESC, o.id")
    .paged(work.db(), page)
    .await?;
    let described = match teams::view(facts, case) {
        Ok((staff, case)) => Some(view::describe(work.db(), &scene, staff, case).await?),
        Err(_) => None,
    };
    work.commit().await?;
    Ok(Discussion {
        opinions,
        case: described,
        patient: facts.voice().ok().map(|_| scene.patient()),
        may_post: reports::post_opinion(facts, &scene.policy, case).permits(),
    })
}
