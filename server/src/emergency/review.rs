//! The review of every emergency session and every extension of a shift.

use sqlx::FromRow;

use crate::{
    access::{Caller, Error, Gate, Hospital, Result, Work, acute, directory},
    audit::{self, Action, Event, Filter, Logged},
    db::{Flag, Sql},
    decision::Reason,
    domain::*,
    history::accesses,
    review::trust,
};

#[derive(Debug, Clone, FromRow)]
pub struct Item {
    pub id: EmergencyReviewId,
    pub emergency_id: EmergencyId,
    pub patient_id: PatientId,
    pub patient_name: String,
    pub raised_at: Moment,
    /// Who started the session, or extended their shift.
    pub staff_id: StaffId,
    pub staff_name: String,
    /// Whether the session overrode any of the patient's choices. Never set for an extension.
    #[sqlx(try_from = "Flag")]
    pub overrode: bool,
    /// The last instant at which any team of the session can write.
    pub last_window_ends: Moment,
    was_until: Option<Moment>,
    now_until: Option<Moment>,
    reason: Option<String>,
    pub concluded_at: Option<Moment>,
    pub concluded_by: Option<String>,
    pub finding: Option<Finding>,
    pub note: Option<String>,
    /// The staff whom the finding concerns.
    pub concerns: Set<StaffId>,
}

#[derive(Debug, Clone, Copy)]
pub struct Extension<'a> {
    pub was_until: Moment,
    pub now_until: Moment,
    pub reason: &'a str,
}

impl Item {
    /// `None` where the item is the session itself.
    pub fn extension(&self) -> Option<Extension<'_>> {
        Some(Extension {
            was_until: self.was_until?,
            now_until: self.now_until?,
            reason: self.reason.as_deref()?,
        })
    }

    /// A finding must cover every access, so a session waits until its last window has closed.
    pub fn is_ready(&self, now: Moment) -> bool {
        self.extension().is_some() || now > self.last_window_ends
    }
}

/// Puts a session, or an extension during it, in the queue.
pub(super) async fn raise(
    work: &mut Work,
    emergency: EmergencyId,
    extension: Option<ExtensionId>,
) -> Result<()> {
    let insert = sqlx::query(
        "INSERT INTO emergency_reviews (id, emergency_id, extension_id, raised_at)
         VALUES ($1, $2, $3, $4)",
    );
    let insert = insert.bind(EmergencyReviewId::random()).bind(emergency).bind(extension);
    insert.bind(work.now()).execute(work.db()).await?;
    Ok(())
}

fn for_reviewer(reviewer: Option<PersonId>) -> Sql {
    let all = Sql::new(
        "SELECT r.id, r.emergency_id, g.patient_id, patient.name AS patient_name, r.raised_at,
                staff.id AS staff_id, staff.name AS staff_name,
                CASE WHEN x.id IS NULL AND EXISTS (SELECT 1 FROM overrides o
                    JOIN episodes e ON e.id = o.episode_id WHERE e.emergency_id = g.id)
                THEN 1 ELSE 0 END AS overrode,
                (SELECT MAX(CASE WHEN treating_at IS NULL THEN revoked_at ELSE notes_until END)
                 FROM episodes WHERE emergency_id = g.id) AS last_window_ends,
                x.was_until, x.now_until, x.reason,
                r.concluded_at, reviewer.name AS concluded_by, r.finding, r.note, r.concerns
         FROM emergency_reviews r
         JOIN emergencies g ON g.id = r.emergency_id
         JOIN people patient ON patient.id = g.patient_id
         LEFT JOIN shift_extensions x ON x.id = r.extension_id
         LEFT JOIN shifts h ON h.id = x.shift_id
         JOIN people staff ON staff.id = COALESCE(h.staff_id, g.starter_id)
         LEFT JOIN people reviewer ON reviewer.id = r.concluded_by
         WHERE TRUE",
    );
    not_concerning(all, reviewer)
}

/// Adds the sessions and extensions that `reviewer` may review to the hospital's one queue.
pub(crate) fn for_queue(queue: Sql, reviewer: Option<PersonId>) -> Sql {
    let all = queue.push(
        "SELECT CASE WHEN x.id IS NOT NULL THEN 'shift_extension'
                     WHEN EXISTS (SELECT 1 FROM overrides o JOIN episodes e ON e.id = o.episode_id
                         WHERE e.emergency_id = g.id) THEN 'override'
                     ELSE 'emergency' END AS matter,
                r.id, r.raised_at AS at, COALESCE(h.staff_id, g.starter_id) AS who_id, g.patient_id,
                r.concluded_at, r.finding
         FROM emergency_reviews r JOIN emergencies g ON g.id = r.emergency_id
         LEFT JOIN shift_extensions x ON x.id = r.extension_id
         LEFT JOIN shifts h ON h.id = x.shift_id
         WHERE TRUE",
    );
    not_concerning(all, reviewer)
}

/// Nobody reviews a session on their own record, one that they took part in, or one of a team
/// that they belong to.
fn not_concerning(all: Sql, reviewer: Option<PersonId>) -> Sql {
    let Some(reviewer) = reviewer else { return all };
    all.push("AND").bind(reviewer).push(
        "NOT IN (SELECT g.patient_id
             UNION SELECT s.staff_id FROM episode_staff s JOIN episodes e ON e.id = s.episode_id
                 WHERE e.emergency_id = g.id
             UNION SELECT m.staff_id FROM acute_members m JOIN episodes e ON e.team_id = m.team_id
                 WHERE e.emergency_id = g.id)",
    )
}

/// Those without a finding first: overrides at the top, then the oldest.
pub async fn queue(hospital: &Hospital, caller: &Caller, page: usize) -> Result<Paged<Item>> {
    let mut work = Gate::open(hospital, caller, Action::ViewEmergencyReviews)
        .await?
        .admit_administrator()
        .await?;
    let query = for_reviewer(work.person())
        .push("ORDER BY r.concluded_at DESC NULLS FIRST, overrode DESC, r.raised_at, r.id");
    let items = query.paged(work.db(), page).await?;
    work.commit().await?;
    Ok(items)
}

async fn begin(mut gate: Gate, caller: &Caller, id: EmergencyReviewId) -> Result<(Work, Item)> {
    let found = for_reviewer(caller.person()).push("AND r.id =").bind(id);
    let found: Option<Item> = found.all(gate.db()).await?.pop();
    if let Some(item) = &found {
        gate.note(|event| event.patient(item.patient_id));
    }
    gate.admit_administrator_to(found.ok_or(Reason::NoGround)).await
}

/// Whoever extended their shift, or everyone who took part in the session.
async fn involved(work: &mut Work, item: &Item) -> Result<Vec<StaffId>> {
    if item.extension().is_some() {
        return Ok(vec![item.staff_id]);
    }
    let query = sqlx::query_scalar(
        "SELECT DISTINCT s.staff_id FROM episode_staff s JOIN episodes e ON e.id = s.episode_id
         WHERE e.emergency_id = $1",
    );
    Ok(query.bind(item.emergency_id).fetch_all(work.db()).await?)
}

/// All that a reviewer has to go on. It holds no entry's title and no rule's terms.
#[derive(Debug, Clone)]
pub struct Dossier {
    pub item: Item,
    pub episodes: Vec<Episode>,
    /// Oldest first. For an extension, only what that person did.
    pub events: Vec<Logged>,
    pub involved: Vec<Staff>,
}

pub async fn open(hospital: &Hospital, caller: &Caller, id: EmergencyReviewId) -> Result<Dossier> {
    let gate = Gate::open(hospital, caller, Action::ViewEmergencyReviews).await?;
    let (mut work, item) = begin(gate, caller, id).await?;
    let staff = involved(&mut work, &item).await?;
    let of_session = |sql: Sql| sql.push("g.id =").bind(item.emergency_id);
    let episodes = acute::episodes(work.db(), of_session).await?;
    let mut events = Vec::new();
    for episode in &episodes {
        let (patient, episode) = (Some(item.patient_id), Some(episode.id));
        let filter = Filter { patient, episode, ..Filter::default() };
        events.extend(audit::search(work.db(), &filter, accesses::DOWNLOAD).await?);
    }
    if item.extension().is_some() {
        events.retain(|event| event.actor_id == Some(item.staff_id.person()));
    }
    events.sort_by_key(|event| event.id);
    let mut involved = directory::several(work.db(), staff).await?;
    involved.sort_by_key(|staff| fold(&staff.name));
    work.commit().await?;
    Ok(Dossier { item, episodes, events, involved })
}

#[derive(Debug, Clone)]
pub struct Conclusion<'a> {
    pub finding: Finding,
    pub note: &'a str,
    /// Whose misuse it was. It need not be given where only one person was involved.
    pub at_fault: Set<StaffId>,
}

/// Returns the staff whom the finding concerns: everyone involved where it was justified, and
/// only those at fault where it was misuse.
pub async fn conclude(
    hospital: &Hospital,
    caller: &Caller,
    id: EmergencyReviewId,
    conclusion: &Conclusion<'_>,
) -> Result<Set<StaffId>> {
    let event = Event::new(Action::ReviewEmergency).detail(conclusion.finding);
    let (mut work, item) = begin(Gate::alone(hospital, caller, event).await?, caller, id).await?;
    if item.finding.is_some() {
        return Err(Error::invalid("finding", "Another administrator has reviewed this already"));
    }
    if !item.is_ready(work.now()) {
        return Err(Error::invalid("finding", "This emergency is not over yet"));
    }
    let mut concerns = involved(&mut work, &item).await?;
    if conclusion.finding == Finding::Misuse && concerns.len() > 1 {
        concerns.retain(|staff| conclusion.at_fault.contains(staff));
    }
    let mut problems = Problems::default();
    if concerns.is_empty() {
        problems.add("at_fault", "Choose whose misuse it was");
    }
    let note = problems.text("note", "a note on what you found", conclusion.note, limit::REASON);
    problems.into_result()?;

    let concerns: Set<StaffId> = concerns.into_iter().collect();
    sqlx::query(
        "UPDATE emergency_reviews
         SET concluded_by = $2, concluded_at = $3, finding = $4, note = $5, concerns = $6
         WHERE id = $1",
    )
    .bind(id)
    .bind(work.person())
    .bind(work.now())
    .bind(conclusion.finding)
    .bind(note)
    .bind(&concerns)
    .execute(work.db())
    .await?;
    for &staff in concerns.iter() {
        trust::note(&mut work, staff, conclusion.finding, "An emergency").await?;
    }
    work.commit().await?;
    Ok(concerns)
}
