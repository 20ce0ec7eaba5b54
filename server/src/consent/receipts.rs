//! The history of a patient's choices: what was chosen, by whom, when and how.

use serde::{Deserialize, Serialize};
use sqlx::FromRow;

use crate::{
    access::{Error, Result, Work},
    db::{Conn, Json, text_columns},
    domain::*,
};

coded_enum! {
    /// How a choice reached us. A secretary takes down those that come by phone or on paper.
    pub enum Channel { Portal, Phone, Paper, Imported }
}
text_columns!(Channel);

/// Its JSON form is stored, so variants and fields may only be added.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Choice {
    Approved {
        case: CaseId,
        who: StaffId,
        role: TeamRole,
        until: Option<Moment>,
    },
    Made(Terms),
    Removed(Terms),
    Mode(ConsentMode),
    Shared {
        case: CaseId,
        entry: EntryId,
    },
    Unshared {
        case: CaseId,
        entry: EntryId,
    },
    Private {
        entry: EntryId,
        private: bool,
    },
    ProxyRemoved {
        who: PersonId,
    },
    /// The answer on an access whose risk is too high: yes until a time, or no.
    Risk {
        who: StaffId,
        operation: Operation,
        entry: Option<EntryId>,
        kind: Kind,
        sensitive: bool,
        until: Option<Moment>,
    },
}

impl Choice {
    pub fn terms(&self) -> Option<&Terms> {
        match self {
            Self::Made(terms) | Self::Removed(terms) => Some(terms),
            _ => None,
        }
    }

    pub fn entry(&self) -> Option<EntryId> {
        match self {
            Self::Shared { entry, .. }
            | Self::Unshared { entry, .. }
            | Self::Private { entry, .. } => Some(*entry),
            Self::Risk { entry, .. } => *entry,
            other => other.terms()?.entry(),
        }
    }

    pub fn person(&self) -> Option<PersonId> {
        match self {
            Self::Approved { who, .. } | Self::Risk { who, .. } => Some(who.person()),
            Self::ProxyRemoved { who } => Some(*who),
            other => other.terms()?.person().map(StaffId::person),
        }
    }
}

#[derive(Debug, Clone, FromRow)]
pub struct Receipt {
    pub id: ChoiceId,
    pub at: Moment,
    pub made_by: PersonId,
    pub channel: Channel,
    json: Json<Choice>,
}

impl Receipt {
    pub fn choice(&self) -> &Choice {
        &self.json.0
    }
}

pub(crate) async fn keep(
    work: &mut Work,
    patient: PatientId,
    channel: Channel,
    choice: &Choice,
) -> Result<ChoiceId> {
    if channel == Channel::Imported {
        return Err(Error::invalid("channel", "Say whether the answer came by phone or on paper"));
    }
    let by = work.person().ok_or_else(Error::not_found)?;
    insert(work, patient, by, channel, choice).await
}

/// For a choice that `by` made in another system.
pub(super) async fn keep_imported(
    work: &mut Work,
    patient: PatientId,
    by: PersonId,
    choice: &Choice,
) -> Result<ChoiceId> {
    insert(work, patient, by, Channel::Imported, choice).await
}

async fn insert(
    work: &mut Work,
    patient: PatientId,
    by: PersonId,
    channel: Channel,
    choice: &Choice,
) -> Result<ChoiceId> {
    let id = ChoiceId::random();
    sqlx::query(
        "INSERT INTO choices (id, patient_id, position, at, made_by, channel, json)
         VALUES ($1, $2, (SELECT COUNT(*) FROM choices WHERE patient_id = $2), $3, $4, $5, $6)",
    )
    .bind(id)
    .bind(patient)
    .bind(work.now())
    .bind(by)
    .bind(channel)
    .bind(Json(choice))
    .execute(work.db())
    .await?;
    Ok(id)
}

/// Newest first.
pub(super) async fn all(conn: &mut Conn, patient: PatientId) -> sqlx::Result<Vec<Receipt>> {
    sqlx::query_as("SELECT id, at, made_by, channel, json FROM choices WHERE patient_id = $1 ORDER BY position DESC")
        .bind(patient)
        .fetch_all(conn)
        .await
}
