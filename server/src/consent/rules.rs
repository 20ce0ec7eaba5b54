//! Making, changing and removing denials, withholdings and grants, and setting the mode.

use super::receipts::{self, Channel, Choice};
use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Scene, Target, Work, directory, entry_facts},
    audit::{Action, Event},
    cases::membership,
    db::{Conn, Flag, Json},
    decision::{
        Voice,
        choices::{self, Named},
        teams,
    },
    domain::*,
    language::phrase,
    notify::{Delivery, Notice, Topic},
};

/// Makes a rule, in place of an earlier one about the same thing.
pub async fn make(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    terms: &Terms,
) -> Result<ChoiceId> {
    replace(hospital, caller, patient, None, terms).await
}

/// Makes a rule and removes the twin of `old`, both or neither.
pub async fn replace(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    old: Option<&Terms>,
    terms: &Terms,
) -> Result<ChoiceId> {
    let (mut gate, scene) =
        Gate::on(hospital, caller, Target::Patient(patient), event(terms, true)).await?;
    let old = old.filter(|old| !old.is_twin_of(terms));
    let mut verdict = choices::make_rule(
        scene.facts(),
        terms,
        Subjects::of(gate.db(), patient, terms).await?.named(),
    );
    if let Some(old) = old {
        let subjects = Subjects::of(gate.db(), patient, old).await?;
        verdict = verdict.and(choices::remove_rule(scene.facts(), old, subjects.named()));
    }
    let mut work = gate.check(verdict).await?;
    check_input(work.db(), &scene, terms).await?;
    if let Some(old) = old {
        work.log(event(old, false).patient(patient)).await?;
        withdraw(&mut work, &scene, old).await?;
    }
    let own = matches!(scene.facts().voice(), Ok(Voice::Patient));
    let receipt = enact(&mut work, &scene, terms, own, Channel::Portal).await?;
    work.commit().await?;
    Ok(receipt)
}

/// Removes the twin of `terms`. Where there is none, nothing changes and there is no receipt.
pub async fn remove(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    terms: &Terms,
) -> Result<Option<ChoiceId>> {
    let (mut gate, scene) =
        Gate::on(hospital, caller, Target::Patient(patient), event(terms, false)).await?;
    let subjects = Subjects::of(gate.db(), patient, terms).await?;
    let mut work = gate.check(choices::remove_rule(scene.facts(), terms, subjects.named())).await?;
    let receipt = withdraw(&mut work, &scene, terms).await?;
    work.commit().await?;
    Ok(receipt)
}

/// Leaves existing memberships and waiting requests as they are.
pub async fn set_mode(
    hospital: &Hospital,
    caller: &Caller,
    patient: PatientId,
    mode: ConsentMode,
) -> Result<()> {
    let event = Event::new(Action::SetMode).detail(mode);
    let (gate, scene) = Gate::on(hospital, caller, Target::Patient(patient), event).await?;
    let mut work = gate.check(scene.facts().voice()).await?;
    if mode != scene.circle.patient.mode {
        let update = sqlx::query("UPDATE patients SET mode = $2 WHERE id = $1");
        update.bind(patient).bind(mode).execute(work.db()).await?;
        receipts::keep(&mut work, patient, Channel::Portal, &Choice::Mode(mode)).await?;
    }
    work.commit().await
}

/// Who made a choice in another system, and when.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Provenance {
    /// The patient stands in for a proxy who has no account here.
    pub made_by: PersonId,
    pub patients_own: bool,
    /// A choice about the same thing that was made here at this time or later stands.
    pub at: Option<Moment>,
}

/// What became of a choice made in another system.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Adoption {
    Made,
    /// The patient's rules say as much already.
    InForce,
    Ended,
    /// A later choice made here stands.
    Overtaken,
    /// A grant to someone who is denied or deactivated.
    Barred,
}

/// Makes a rule that was chosen in another system. It never weakens a restriction.
pub(crate) async fn adopt(
    work: &mut Work,
    scene: &Scene,
    terms: &Terms,
    provenance: &Provenance,
) -> Result<Adoption> {
    let Provenance { made_by, mut patients_own, .. } = *provenance;
    let has_ended = match terms {
        Terms::Denial(_) => false,
        Terms::Withholding(terms) => terms.last_day.is_some_and(|last| last < scene.env.today()),
        Terms::Grant(grant) => grant.until <= work.now(),
    };
    if has_ended {
        return Ok(Adoption::Ended);
    }
    if terms.holds_in_emergency() && !patients_own {
        let cause = "only the patient can make a restriction with no exception for emergencies";
        return Err(Error::invalid("rule", cause));
    }
    let twin = scene.circle.rules.iter().find(|rule| rule.terms.is_twin_of(terms));
    if twin.is_some_and(|twin| says_as_much(twin, terms, patients_own)) {
        return Ok(Adoption::InForce);
    }
    if is_overtaken(work.db(), scene.patient(), terms, provenance).await? {
        return Ok(Adoption::Overtaken);
    }
    if let Terms::Grant(Grant { who, .. }) = *terms {
        let is_active = directory::staff(work.db(), who).await?.is_some_and(|staff| staff.active);
        if !is_active || scene.circle.has_denied(who) {
            return Ok(Adoption::Barred);
        }
        if who.person() == scene.patient().person() {
            return Err(Error::invalid("rule", "a patient cannot be granted their own record"));
        }
        if twin.is_some() {
            return Err(Error::invalid("rule", "that person has another grant from this patient"));
        }
    }
    patients_own |= twin.is_some_and(|twin| twin.patients_own);
    check_input(work.db(), scene, terms).await?;
    work.log(event(terms, true).patient(scene.patient()).detail(Channel::Imported)).await?;
    store(work, scene, terms, made_by, patients_own).await?;
    receipts::keep_imported(work, scene.patient(), made_by, &Choice::Made(terms.clone())).await?;
    Ok(Adoption::Made)
}

/// Ends a grant that the other system has withdrawn, unless it has been changed here. Returns
/// whether it did.
pub(crate) async fn end_imported_grant(
    work: &mut Work,
    scene: &Scene,
    grant: &Grant,
) -> Result<bool> {
    let terms = Terms::Grant(grant.clone());
    let Some(rule) = scene.circle.rules.iter().find(|rule| rule.terms == terms) else {
        return Ok(false);
    };
    work.log(event(&terms, false).patient(scene.patient()).detail(Channel::Imported)).await?;
    delete(work, rule.id).await?;
    receipts::keep_imported(work, scene.patient(), rule.made_by, &Choice::Removed(terms)).await?;
    Ok(true)
}

/// Whether a rule in force leaves its twin `terms` nothing to add.
fn says_as_much(rule: &Rule, terms: &Terms, patients_own: bool) -> bool {
    let is_as_strict = match terms {
        Terms::Grant(_) => rule.terms == *terms,
        _ => rule.terms.holds_in_emergency() || !terms.holds_in_emergency(),
    };
    is_as_strict && (rule.patients_own || !patients_own)
}

async fn is_overtaken(
    conn: &mut Conn,
    patient: PatientId,
    terms: &Terms,
    provenance: &Provenance,
) -> Result<bool> {
    let Some(since) = provenance.at else { return Ok(false) };
    // A proxy's choice never undoes a restriction that the patient made.
    let patient_alone = provenance.patients_own && terms.is_restriction();
    Ok(receipts::all(conn, patient).await?.iter().any(|receipt| {
        receipt.channel != Channel::Imported
            && receipt.at >= since
            && (receipt.made_by == patient.person() || !patient_alone)
            && receipt.choice().terms().is_some_and(|later| later.displaces(terms))
    }))
}

fn event(terms: &Terms, making: bool) -> Event {
    let (make, remove) = match terms {
        Terms::Denial(_) => (Action::Deny, Action::Lift),
        Terms::Withholding(_) => (Action::Withhold, Action::Restore),
        Terms::Grant(_) => (Action::Grant, Action::WithdrawGrant),
    };
    let event = Event::new(if making { make } else { remove });
    Event { subject: terms.person().map(StaffId::person), entry: terms.entry(), ..event }
}

/// The person and the entry that a rule names.
struct Subjects {
    person: Option<Staff>,
    entry: Option<EntryFacts>,
}

impl Subjects {
    async fn of(conn: &mut Conn, patient: PatientId, terms: &Terms) -> sqlx::Result<Self> {
        let entry = match terms.entry() {
            Some(entry) => entry_facts(conn, patient, entry).await?,
            None => None,
        };
        Ok(Self { person: directory::several(conn, terms.person()).await?.pop(), entry })
    }

    fn named(&self) -> Named<'_> {
        Named { person: self.person.as_ref(), entry: self.entry.as_ref() }
    }
}

/// Far above what anyone needs, and low enough that a decision stays quick.
pub const MOST_RULES: usize = 1_000;

pub(super) async fn check_input(conn: &mut Conn, scene: &Scene, terms: &Terms) -> Result<()> {
    let rules = &scene.circle.rules;
    // A denial is never turned away: there can be only one for each member of staff.
    let adds = !matches!(terms, Terms::Denial(_))
        && !rules.iter().any(|rule| rule.terms.is_twin_of(terms));
    if adds && rules.len() >= MOST_RULES {
        return Err(Problems::phrased("rule", phrase!("hide-too-many", most = MOST_RULES)).into());
    }
    let Terms::Withholding(withholding) = terms else { return Ok(()) };
    let earliest = withholding.first_day.unwrap_or(scene.env.today()).max(scene.env.today());
    if withholding.last_day.is_some_and(|last| last < earliest) {
        return Err(Problems::phrased("last_day", phrase!("hide-bad-days")).into());
    }
    if let Audience::Organisation(id) = withholding.from {
        let known = sqlx::query("SELECT id FROM organisations WHERE id = $1").bind(id);
        if known.fetch_optional(conn).await?.is_none() {
            return Err(Problems::phrased("organisation", phrase!("hide-bad-organisation")).into());
        }
    }
    Ok(())
}

/// Stores a permitted rule and carries out what follows from it.
pub(super) async fn enact(
    work: &mut Work,
    scene: &Scene,
    terms: &Terms,
    patients_own: bool,
    channel: Channel,
) -> Result<ChoiceId> {
    let made_by = work.person().ok_or_else(Error::not_found)?;
    store(work, scene, terms, made_by, patients_own).await?;
    receipts::keep(work, scene.patient(), channel, &Choice::Made(terms.clone())).await
}

async fn store(
    work: &mut Work,
    scene: &Scene,
    terms: &Terms,
    made_by: PersonId,
    patients_own: bool,
) -> Result<()> {
    let circle = &scene.circle;
    for displaced in &circle.rules {
        if terms.displaces(&displaced.terms) {
            delete(work, displaced.id).await?;
        }
    }
    let (denied, grant) = match terms {
        Terms::Denial(denial) => (Some(denial.who), None),
        Terms::Grant(grant) => (None, Some(grant)),
        Terms::Withholding(_) => (None, None),
    };
    sqlx::query(
        "INSERT INTO rules (id, patient_id, made_by, patients_own, made_at, terms, denied_id, grantee_id, granted_until)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)",
    )
    .bind(RuleId::random())
    .bind(scene.patient())
    .bind(made_by)
    .bind(Flag(patients_own))
    .bind(work.now())
    .bind(Json(terms))
    .bind(denied)
    .bind(grant.map(|grant| grant.who))
    .bind(grant.map(|grant| grant.until))
    .execute(work.db())
    .await?;

    if let Some(who) = denied {
        membership::expel(work, circle, who).await?;
        if circle.acting_doctor() == Some(who) {
            replace_doctor(work, scene, who).await?;
        }
    }
    if let Some(grant) = grant {
        let notice = Notice::new(Topic::Granted).reference(scene.patient());
        work.tell_staff([grant.who], &notice, Delivery::PortalAndMail).await?;
    }
    Ok(())
}

/// A denied primary doctor stops leading even the cases of which they are no member, and only
/// an administrator can name another.
async fn replace_doctor(work: &mut Work, scene: &Scene, doctor: StaffId) -> Result<()> {
    let circle = &scene.circle;
    for case in &circle.cases {
        if case.is_open() && case.member(doctor).is_none() {
            let mut remaining =
                [teams::leads(circle, case), teams::secretaries(circle, case)].concat();
            remaining.retain(|&staff| staff != doctor);
            let notice = Notice::new(Topic::ReplacementNeeded).case(case.id).about(doctor.person());
            work.tell_staff(remaining, &notice, Delivery::PortalAndMail).await?;
        }
    }
    let mut administrators = directory::administrators(work.db()).await?;
    administrators.retain(|&administrator| administrator != doctor);
    let notice = Notice::new(Topic::DoctorNeeded).reference(scene.patient());
    work.tell_staff(administrators, &notice, Delivery::PortalAndMail).await
}

async fn withdraw(work: &mut Work, scene: &Scene, terms: &Terms) -> Result<Option<ChoiceId>> {
    let Some(rule) = scene.circle.rules.iter().find(|rule| rule.terms.is_twin_of(terms)) else {
        return Ok(None);
    };
    delete(work, rule.id).await?;
    receipts::keep(work, scene.patient(), Channel::Portal, &Choice::Removed(rule.terms.clone()))
        .await
        .map(Some)
}

async fn delete(work: &mut Work, rule: RuleId) -> Result<()> {
    sqlx::query("DELETE FROM rules WHERE id = $1").bind(rule).execute(work.db()).await?;
    Ok(())
}
