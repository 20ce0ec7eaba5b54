//! Opinions and final reports, for staff and for the patient's side.

use super::kit::{attachment, prelude::*};
use crate::reports::{
    opinions::{self, Discussion, Draft},
    signing::{self, Checked},
};

pub(super) fn draft(form: &Form) -> Draft<'_> {
    Draft { text: form.text("body"), closed_to_proxies: form.has("sensitive") }
}

pub async fn staff_opinions(mut v: Visit, Path(case): Path<CaseId>) -> Reply {
    if v.form.submitted()
        && v.form
            .attempt(opinions::post(&v.hospital, &v.staff(), case, draft(&v.form)).await)?
            .is_some()
    {
        return v.done("Your opinion is posted.", &v.path).await;
    }
    let discussion = opinions::read(&v.hospital, &v.staff(), case, v.form.page()).await?;
    let caption = discussion.case.as_ref().map(super::staff::cases::caption).unwrap_or_default();
    show_opinions(&v, discussion, caption, Action::link("Case", format!("/cases/{case}"))).await
}

pub async fn patients_opinions(
    v: Visit,
    Path((patient, case)): Path<(PatientId, CaseId)>,
) -> Reply {
    let discussion =
        opinions::read(&v.hospital, &v.for_patient(patient), case, v.form.page()).await?;
    if discussion.patient != Some(patient) {
        return Err(Failure::not_found());
    }
    show_opinions(
        &v,
        discussion,
        String::new(),
        Action::link(v.say("menu-team"), format!("/my/{patient}/cases/{case}")),
    )
    .await
}

async fn show_opinions(v: &Visit, discussion: Discussion, caption: String, back: Action) -> Reply {
    let (words, pager) = (v.words(), v.pager(&discussion.opinions));
    let opinions = discussion.opinions.items.into_iter().map(|opinion| Passage {
        heading: opinion.author,
        byline: dotted([opinion.job_title, words.moment(opinion.at)]),
        text: opinion.body,
        tags: opinion
            .closed_to_proxies
            .then(|| Tag::new(v.say("label-sensitive"), Tone::Warn))
            .into_iter()
            .collect(),
    });
    v.show(pages::common::Opinions {
        caption,
        back,
        opinions: opinions.collect(),
        pager,
        may_post: discussion.may_post,
    })
    .await
}

pub async fn staff_report(mut v: Visit, Path(case): Path<CaseId>) -> Reply {
    if v.form.submitted()
        && v.form
            .attempt(
                signing::co_sign(&v.hospital, &v.staff(), case, v.form.text("password")).await,
            )?
            .is_some()
    {
        return v.done("You have signed the report.", &v.path).await;
    }
    let checked = signing::read(&v.hospital, &v.staff(), case).await?;
    show_report(&v, checked, Action::link("Today", "/today"), None).await
}

async fn read_own(v: &Visit, patient: PatientId, case: CaseId) -> Result<Checked, Failure> {
    let checked = signing::read(&v.hospital, &v.for_patient(patient), case).await?;
    if checked.patient == Some(patient) { Ok(checked) } else { Err(Failure::not_found()) }
}

pub async fn patients_report(v: Visit, Path((patient, case)): Path<(PatientId, CaseId)>) -> Reply {
    let back = Action::link(v.say("menu-team"), format!("/my/{patient}/cases/{case}"));
    let download = Action::link(v.say("report-download"), format!("{}.json", v.path));
    show_report(&v, read_own(&v, patient, case).await?, back, Some(download)).await
}

pub async fn download(v: Visit, Path((patient, case)): Path<(PatientId, CaseId)>) -> Reply {
    let document = read_own(&v, patient, case).await?.document();
    Ok(attachment(
        "report.json",
        "application/json",
        serde_json::to_string_pretty(&document).map_err(Failure::broken)?,
    ))
}

async fn show_report(v: &Visit, checked: Checked, back: Action, download: Option<Action>) -> Reply {
    let words = v.words();
    let signers = checked.signers.iter().map(|signer| {
        let row = Row::person(&signer.name).note(&signer.job_title);
        match &signer.signature {
            Some((signature, true)) => {
                let signed =
                    fill!(words, "report-signed-at", when = words.moment(signature.signed_at));
                row.tag(v.say("report-signed"), Tone::Good).note(signed)
            }
            Some((_, false)) => row.tag(v.say("report-bad-signature"), Tone::Bad),
            None => row.tag(v.say("report-unsigned"), Tone::Plain),
        }
    });
    let keys = checked.signers.iter().filter_map(|signer| match &signer.signature {
        Some((signature, true)) => Some(format!("{}: {}", signer.name, signature.fingerprint())),
        _ => None,
    });
    let report = &checked.report;
    let author = checked.signers.first().map(|author| author.name.as_str()).unwrap_or_default();
    let page = pages::common::Report {
        caption: fill!(words, "report-case", code = report.case),
        back,
        intact: checked.is_intact(),
        report: Passage {
            heading: report.title.clone(),
            byline: dotted([author, &words.moment(report.written_at)]),
            text: report.text.clone(),
            tags: Vec::new(),
        },
        signers: signers.collect(),
        keys: keys.collect(),
        download,
        may_sign: checked.may_sign,
        demo_password: v.demo_password(),
    };
    v.show(page).await
}
