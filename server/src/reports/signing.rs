//! Writing the final report on closing a case, co-signing it, and reading it back checked.

use sqlx::FromRow;

use super::{
    document::{Document, FORMAT, Report, Signature},
    keys::Key,
    opinions::Draft,
};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Scene, Target, Work},
    audit::{Action, Event},
    cases::lifecycle,
    db::{Conn, Flag, Json, Sql},
    decision::{Asker, Facts, Reason, Voice, reports, teams},
    domain::*,
    notify::{Delivery, Notice, Topic},
};

/// Closes the case with a report that the lead signs. The other members in force are asked to
/// co-sign.
pub async fn close_with_report(
    hospital: &Hospital,
    caller: &Caller,
    case: CaseId,
    draft: Draft<'_>,
    password: &str,
) -> Result<()> {
    let key = Key::unlock(hospital, caller, password).await?;
    let event = Event::new(Action::CloseCase).detail("with a report");
    let (gate, scene) = Gate::on(hospital, caller, Target::Case(case), event).await?;
    let mut work = gate.enforce(&reports::write_report(scene.facts(), &scene.policy, case)).await?;
    let (lead, case) = teams::lead(scene.facts(), case).map_err(|_| Error::not_found())?;
    let mut problems = Problems::default();
    let text = problems.text("body", "the report", draft.text, limit::TEXT);
    problems.into_result()?;

    let hospital_name = scene.env.settings.hospital_name.clone();
    let report = Report {
        hospital: hospital_name,
        case: case.code.clone(),
        title: case.title.clone(),
        written_at: work.now(),
        text,
    };
    let insert =
        sqlx::query("INSERT INTO reports (case_id, json, closed_to_proxies) VALUES ($1, $2, $3)");
    insert
        .bind(case.id)
        .bind(Json(&report))
        .bind(Flag(draft.closed_to_proxies))
        .execute(work.db())
        .await?;

    let others = co_signers(&scene, case, lead.id);
    for (position, &signer) in (0_i64..).zip([lead.id].iter().chain(&others)) {
        let insert = sqlx::query(
            "INSERT INTO report_signers (case_id, staff_id, position) VALUES ($1, $2, $3)",
        );
        insert.bind(case.id).bind(signer).bind(position).execute(work.db()).await?;
    }
    work.log(Event::new(Action::SignReport).patient(scene.patient()).case(case.id)).await?;
    sign(&mut work, case.id, &report, lead, &key).await?;
    lifecycle::shut(&mut work, &scene.circle, case, lead.id).await?;

    work.tell_staff(
        others,
        &Notice::new(Topic::SignatureWanted).case(case.id),
        Delivery::PortalAndMail,
    )
    .await?;
    let (notice, delivery) =
        (Notice::new(Topic::ReportWritten).case(case.id), Work::delivery_for(&scene.circle));
    if draft.closed_to_proxies {
        work.tell_patient_alone(&scene.circle, &notice, delivery).await?;
    } else {
        work.tell_patient(&scene.circle, &notice, delivery).await?;
    }
    work.commit().await
}

/// The other members in force, less any whom the hospital forbids to read the report.
fn co_signers(scene: &Scene, case: &Case, lead: StaffId) -> Vec<StaffId> {
    let others = case.members.iter().filter(|member| member.staff != lead);
    let readers =
        others.filter_map(|member| scene.circle.staff.get(&member.staff)).filter(|&staff| {
            let asker = Asker::from_staff(staff.clone());
            reports::read_opinions(Facts { asker: &asker, ..scene.facts() }, &scene.policy, case.id)
                .permits()
        });
    readers.map(|staff| staff.id).collect()
}

/// Signing a second time changes nothing.
pub async fn co_sign(
    hospital: &Hospital,
    caller: &Caller,
    case: CaseId,
    password: &str,
) -> Result<()> {
    let key = Key::unlock(hospital, caller, password).await?;
    let (mut gate, scene) =
        Gate::on(hospital, caller, Target::Case(case), Action::SignReport).await?;
    let stored = Stored::load(gate.db(), case).await?;
    let is_signer = stored.as_ref().is_some_and(|stored| stored.place_of(&scene).is_some());
    let mut work =
        gate.enforce(&reports::co_sign(scene.facts(), &scene.policy, case, is_signer)).await?;
    let (stored, signer) = stored.zip(scene.asker.staff().ok()).ok_or_else(Error::not_found)?;
    if !are_intact(&stored.checked_signers()) {
        let message = "This report has changed since it was written, so it cannot be signed";
        return Err(Error::invalid("report", message));
    }
    sign(&mut work, case, &stored.report, signer, &key).await?;
    work.commit().await
}

async fn sign(
    work: &mut Work,
    case: CaseId,
    report: &Report,
    signer: &Staff,
    key: &Key,
) -> Result<()> {
    key.register(work).await?;
    let signature = report.sign(&key.signing, &signer.name, &signer.job_title, work.now());
    sqlx::query("UPDATE report_signers SET signature = $3 WHERE case_id = $1 AND staff_id = $2 AND signature IS NULL")
        .bind(case)
        .bind(signer.id)
        .bind(Json(&signature))
        .execute(work.db())
        .await?;
    Ok(())
}

#[derive(FromRow)]
struct SignerRow {
    staff_id: StaffId,
    name: String,
    job_title: String,
    signature: Option<Json<Signature>>,
    /// Every public key that is on file for them.
    keys: Option<Set<String>>,
}

struct Stored {
    report: Report,
    closed_to_proxies: bool,
    signers: Vec<SignerRow>,
}

impl Stored {
    async fn load(conn: &mut Conn, case: CaseId) -> sqlx::Result<Option<Self>> {
        let report =
            sqlx::query_as("SELECT json, closed_to_proxies FROM reports WHERE case_id = $1");
        let Some((Json(report), Flag(closed_to_proxies))) =
            report.bind(case).fetch_optional(&mut *conn).await?
        else {
            return Ok(None);
        };
        let signers = sqlx::query_as(
            "SELECT r.staff_id, p.name, s.job_title, r.signature,
                    (SELECT string_agg(public_key, ' ') FROM signing_keys WHERE staff_id = s.id) AS keys
             FROM report_signers r JOIN people p ON p.id = r.staff_id JOIN staff s ON s.id = r.staff_id
             WHERE r.case_id = $1 ORDER BY r.position",
        );
        Ok(Some(Self {
            report,
            closed_to_proxies,
            signers: signers.bind(case).fetch_all(conn).await?,
        }))
    }

    fn checked_signers(&self) -> Vec<Signer> {
        let signers = self.signers.iter().map(|row| {
            let signature = row.signature.clone().map(|Json(signature)| {
                let theirs = row.keys.as_ref().is_some_and(|k| k.contains(&signature.public_key));
                let good = theirs && self.report.is_signed_by(&signature);
                (signature, good)
            });
            Signer { name: row.name.clone(), job_title: row.job_title.clone(), signature }
        });
        signers.collect()
    }

    fn place_of(&self, scene: &Scene) -> Option<&SignerRow> {
        let staff = scene.asker.staff().ok()?;
        self.signers.iter().find(|signer| signer.staff_id == staff.id)
    }
}

#[derive(Debug, Clone)]
pub struct Signer {
    pub name: String,
    pub job_title: String,
    /// With whether it fits the text and was made with one of this person's keys.
    pub signature: Option<(Signature, bool)>,
}

fn are_intact(signers: &[Signer]) -> bool {
    signers.first().is_some_and(|author| author.signature.is_some())
        && signers.iter().filter_map(|signer| signer.signature.as_ref()).all(|(_, good)| *good)
}

#[derive(Debug, Clone)]
pub struct Checked {
    pub report: Report,
    /// The author first.
    pub signers: Vec<Signer>,
    /// For the patient's side.
    pub patient: Option<PatientId>,
    pub may_sign: bool,
}

impl Checked {
    /// Whether the text is what its author and every co-signer signed.
    pub fn is_intact(&self) -> bool {
        are_intact(&self.signers)
    }

    pub fn document(&self) -> Document {
        let signatures = self.signers.iter().filter_map(|signer| Some(signer.signature.clone()?.0));
        Document {
            format: FORMAT.to_owned(),
            report: self.report.clone(),
            signatures: signatures.collect(),
        }
    }
}

/// The report, with its signatures checked afresh.
pub async fn read(hospital: &Hospital, caller: &Caller, case: CaseId) -> Result<Checked> {
    let (mut gate, scene) =
        Gate::on(hospital, caller, Target::Case(case), Action::ReadReport).await?;
    let facts = scene.facts();
    let for_proxy = matches!(facts.voice(), Ok(Voice::Proxy(_)));
    let stored = Stored::load(gate.db(), case)
        .await?
        .filter(|stored| !(for_proxy && stored.closed_to_proxies));
    let Some(stored) = stored else { return Err(gate.refuse(Reason::NoGround).await) };
    let place = stored.place_of(&scene);
    let decision = reports::read_report(facts, &scene.policy, case, place.is_some());
    gate.enforce(&decision).await?.commit().await?;

    let signers = stored.checked_signers();
    let may_sign = place.is_some_and(|place| place.signature.is_none())
        && are_intact(&signers)
        && reports::co_sign(facts, &scene.policy, case, true).permits();
    Ok(Checked {
        report: stored.report,
        signers,
        patient: facts.voice().ok().map(|_| scene.patient()),
        may_sign,
    })
}

/// Which of `cases` have a report. A proxy is not told of one that is closed to them.
pub async fn written(
    hospital: &Hospital,
    cases: Vec<CaseId>,
    for_proxy: bool,
) -> Result<Vec<CaseId>> {
    let query = Sql::new("SELECT case_id FROM reports WHERE case_id").one_of(cases);
    let query = query.push(if for_proxy { "AND closed_to_proxies = 0" } else { "" });
    let rows: Vec<(CaseId,)> = query.all(&mut *hospital.db().read().await?).await?;
    Ok(rows.into_iter().map(|(case,)| case).collect())
}

/// The codes of the cases whose reports wait for this person's signature.
pub async fn awaiting(hospital: &Hospital, staff: StaffId) -> Result<Vec<(CaseId, String)>> {
    let query = sqlx::query_as(
        "SELECT c.id, c.code FROM report_signers r JOIN cases c ON c.id = r.case_id
         WHERE r.staff_id = $1 AND r.signature IS NULL AND c.closed_at > $2
           AND NOT EXISTS (SELECT 1 FROM rules WHERE patient_id = c.patient_id AND denied_id = $1)
         ORDER BY c.closed_at",
    );
    let query = query.bind(staff).bind(hospital.now().minus(reports::SIGNING_PERIOD));
    Ok(query.fetch_all(&mut *hospital.db().read().await?).await?)
}
