//! Notices in the portal. They hold identifiers, and are put into words when they are shown.

use sqlx::FromRow;

use super::{Mail, Topic, outbox};
use crate::{
    db::{Conn, Flag, Sql, text_columns},
    domain::{CaseId, Email, Moment, NoticeId, Paged, PatientId, PersonId, TeamRole},
    language::Language,
};

text_columns!(Topic);

#[derive(Debug, Clone)]
pub struct Notice {
    pub topic: Topic,
    pub case: Option<CaseId>,
    pub who: Option<PersonId>,
    pub role: Option<TeamRole>,
    /// What else the topic needs: the identifier of a request, an entry or a choice, or a date.
    pub reference: Option<String>,
}

impl Notice {
    pub fn new(topic: Topic) -> Self {
        Self { topic, case: None, who: None, role: None, reference: None }
    }

    pub fn case(self, case: CaseId) -> Self {
        Self { case: Some(case), ..self }
    }

    pub fn about(self, who: PersonId) -> Self {
        Self { who: Some(who), ..self }
    }

    pub fn role(self, role: TeamRole) -> Self {
        Self { role: Some(role), ..self }
    }

    pub fn reference(self, reference: impl ToString) -> Self {
        Self { reference: Some(reference.to_string()), ..self }
    }
}

/// A person has one inbox as staff, and one for each patient whom they are or act for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Inbox {
    Staff,
    Patient(PatientId),
}

impl Inbox {
    pub(crate) fn key(self) -> String {
        match self {
            Self::Staff => "staff".to_owned(),
            Self::Patient(patient) => patient.to_string(),
        }
    }

    /// Where a mail about `topic` leads.
    fn link(self, topic: Topic) -> String {
        match (self, topic) {
            (Self::Staff, _) => "/notices".to_owned(),
            (
                Self::Patient(patient),
                Topic::Requested | Topic::Reminder | Topic::ApprovalWanted,
            ) => {
                format!("/my/{patient}")
            }
            (Self::Patient(patient), _) => format!("/my/{patient}/notices"),
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Delivery {
    PortalOnly,
    PortalAndMail,
}

pub async fn tell(
    conn: &mut Conn,
    now: Moment,
    (person, inbox): (PersonId, Inbox),
    notice: &Notice,
    delivery: Delivery,
) -> sqlx::Result<()> {
    sqlx::query(
        "INSERT INTO notices (id, person_id, inbox, at, topic, case_id, who_id, role, reference)
         VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9)",
    )
    .bind(NoticeId::random())
    .bind(person)
    .bind(inbox.key())
    .bind(now)
    .bind(notice.topic)
    .bind(notice.case)
    .bind(notice.who)
    .bind(notice.role)
    .bind(notice.reference.clone())
    .execute(&mut *conn)
    .await?;

    if delivery == Delivery::PortalAndMail {
        let address = "SELECT email FROM people WHERE id = $1 AND active = 1 AND email IS NOT NULL";
        if let Some(to) =
            sqlx::query_scalar(address).bind(person).fetch_optional(&mut *conn).await?
        {
            let mail = mail_for(conn, notice.topic, to).await?;
            let mail = Mail { link: Some(inbox.link(notice.topic)), ..mail };
            outbox::enqueue(conn, now, &mail).await?;
        }
    }
    Ok(())
}

/// A mail with no link, in English.
pub fn mail_about(topic: Topic, to: Email) -> Mail {
    Mail::worded(to, Language::English, topic.mail())
}

/// A mail with no link, in its recipient's language.
pub async fn mail_for(conn: &mut Conn, topic: Topic, to: Email) -> sqlx::Result<Mail> {
    let language = outbox::language_of(conn, &to).await?;
    Ok(Mail::worded(to, language, topic.mail()))
}

#[derive(Debug, Clone, FromRow)]
pub struct Received {
    pub at: Moment,
    pub topic: Topic,
    pub case_id: Option<CaseId>,
    pub case_code: Option<String>,
    pub who_id: Option<PersonId>,
    pub who_name: Option<String>,
    pub role: Option<TeamRole>,
    pub reference: Option<String>,
    #[sqlx(try_from = "Flag")]
    pub unread: bool,
    /// Whether the case is sure to open for the reader, as staff.
    #[sqlx(try_from = "Flag")]
    pub in_case: bool,
}

pub async fn list(
    conn: &mut Conn,
    person: PersonId,
    inbox: Inbox,
    page: usize,
) -> sqlx::Result<Paged<Received>> {
    Sql::new(
        "SELECT n.at, n.topic, n.case_id, c.code AS case_code, n.who_id, who.name AS who_name,
                n.role, n.reference, CASE WHEN n.read_at IS NULL THEN 1 ELSE 0 END AS unread,
                CASE WHEN EXISTS (SELECT 1 FROM memberships WHERE case_id = c.id AND staff_id = n.person_id
                                  AND ended_at IS NULL AND role IS NOT NULL AND until IS NULL)
                       OR EXISTS (SELECT 1 FROM patients t WHERE t.id = c.patient_id AND t.primary_doctor_id = n.person_id
                                  AND NOT EXISTS (SELECT 1 FROM rules WHERE patient_id = t.id AND denied_id = n.person_id))
                THEN 1 ELSE 0 END AS in_case
         FROM notices n
         LEFT JOIN cases c ON c.id = n.case_id
         LEFT JOIN people who ON who.id = n.who_id
         WHERE n.person_id =",
    )
    .bind(person)
    .push("AND n.inbox =")
    .bind(inbox.key())
    .push("ORDER BY n.at DESC, n.id")
    .paged(conn, page)
    .await
}

pub async fn unread(conn: &mut Conn, person: PersonId, inbox: Inbox) -> sqlx::Result<i64> {
    sqlx::query_scalar(
        "SELECT COUNT(*) FROM notices WHERE person_id = $1 AND inbox = $2 AND read_at IS NULL",
    )
    .bind(person)
    .bind(inbox.key())
    .fetch_one(conn)
    .await
}

/// Only up to `seen`, so that a notice that came after the page was shown stays new.
pub async fn mark_read(
    conn: &mut Conn,
    person: PersonId,
    inbox: Inbox,
    seen: Moment,
) -> sqlx::Result<()> {
    sqlx::query(
        "UPDATE notices SET read_at = $3
         WHERE person_id = $1 AND inbox = $2 AND read_at IS NULL AND at <= $3",
    )
    .bind(person)
    .bind(inbox.key())
    .bind(seen)
    .execute(conn)
    .await
    .map(drop)
}
