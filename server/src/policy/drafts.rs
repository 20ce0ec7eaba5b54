//! Drafts of the policy. A draft decides nothing until it is activated.

use std::sync::Arc;

use sqlx::FromRow;

use super::{builder::RuleForm, versions};
use crate::{
    access::{Caller, Error, Gate, Hospital, PolicyVersion, Result, Work},
    accounts::secrets,
    audit::{Action, Event},
    db::{Conn, Sql},
    decision::{Policy, Reason, office, require},
    domain::{DraftId, Moment, Problems, limit, tidy},
};

const MOST_DRAFTS: usize = 50;
const FAULTS_SHOWN: usize = 5;

#[derive(Debug, Clone, FromRow)]
pub struct Draft {
    pub id: DraftId,
    pub name: String,
    pub cedar: String,
    pub based_on: PolicyVersion,
    pub revision: i64,
    pub updated_at: Moment,
}

async fn drafts(conn: &mut Conn, only: Option<DraftId>) -> sqlx::Result<Vec<Draft>> {
    let query = Sql::new(
        "SELECT id, name, cedar, based_on, revision, updated_at FROM policy_drafts WHERE TRUE",
    );
    query.when("AND id =", only).push("ORDER BY updated_at DESC").all(conn).await
}

async fn load(conn: &mut Conn, id: DraftId) -> Result<Draft> {
    drafts(conn, Some(id)).await?.pop().ok_or_else(Error::not_found)
}

/// The active policy, its version, and the drafts.
#[derive(Debug, Clone)]
pub struct Desk {
    pub active: Arc<Policy>,
    pub version: PolicyVersion,
    pub drafts: Vec<Draft>,
}

pub async fn desk(hospital: &Hospital, caller: &Caller) -> Result<Desk> {
    let mut work =
        Gate::open(hospital, caller, Action::ViewPolicy).await?.admit_administrator().await?;
    let desk = Desk {
        active: work.policy.clone(),
        version: versions::active(work.db()).await?,
        drafts: drafts(work.db(), None).await?,
    };
    work.commit().await?;
    Ok(desk)
}

impl Desk {
    pub fn draft(&self, id: DraftId) -> Result<&Draft> {
        self.drafts.iter().find(|draft| draft.id == id).ok_or_else(Error::not_found)
    }
}

/// A copy of the active policy, or of an earlier version in order to roll back to it.
pub async fn start(
    hospital: &Hospital,
    caller: &Caller,
    name: &str,
    from: Option<PolicyVersion>,
) -> Result<DraftId> {
    let id = DraftId::random();
    let mut work = Gate::open(
        hospital,
        caller,
        Event::new(Action::EditPolicy).detail(format!("draft {id} started")),
    )
    .await?
    .admit_administrator()
    .await?;
    let mut problems = Problems::default();
    let name = problems.line("name", "what the change is for", name, limit::NAME);
    if drafts(work.db(), None).await?.len() >= MOST_DRAFTS {
        problems.add("name", format!("There can be up to {MOST_DRAFTS} drafts. Discard one first"));
    }
    problems.into_result()?;
    let active = versions::active(work.db()).await?;
    let cedar = versions::load(work.db(), from.unwrap_or(active)).await?.cedar;
    sqlx::query("INSERT INTO policy_drafts (id, name, cedar, based_on, revision, updated_at) VALUES ($1, $2, $3, $4, 1, $5)")
        .bind(id)
        .bind(name)
        .bind(cedar)
        .bind(active)
        .bind(work.now())
        .execute(work.db())
        .await?;
    work.commit().await?;
    Ok(id)
}

#[derive(Debug, Clone)]
pub enum Edit<'a> {
    Add(&'a RuleForm),
    /// By the rule's identifier.
    Remove(&'a str),
    /// The whole text, as edited from this revision.
    Replace {
        cedar: &'a str,
        revision: i64,
    },
}

/// Only text that passes validation is ever saved.
pub async fn edit(hospital: &Hospital, caller: &Caller, id: DraftId, edit: Edit<'_>) -> Result<()> {
    let mut work = Gate::open(
        hospital,
        caller,
        Event::new(Action::EditPolicy).detail(format!("draft {id} edited")),
    )
    .await?
    .admit_administrator()
    .await?;
    let draft = load(work.db(), id).await?;
    let present = Policy::stored(&draft.cedar);
    let (cedar, revision) = match edit {
        Edit::Add(rule) => {
            let rule = rule.checked(&work.env.settings)?;
            let mut names = (1..).map(|number| format!("rule-{number}"));
            let id =
                names.find(|id| present.rules().all(|rule| rule.id != *id)).unwrap_or_default();
            (format!("{}\n\n{}", draft.cedar.trim_end(), rule.cedar(&id)), draft.revision)
        }
        Edit::Remove(id) => (without(&present, id)?, draft.revision),
        Edit::Replace { cedar, revision } => (cedar.to_owned(), revision),
    };
    let policy = validated(&format!("{}\n", tidy(&cedar)))?;
    let update = sqlx::query(
        "UPDATE policy_drafts SET cedar = $2, revision = revision + 1, updated_at = $3 WHERE id = $1 AND revision = $4",
    );
    if update
        .bind(id)
        .bind(policy.text())
        .bind(work.now())
        .bind(revision)
        .execute(work.db())
        .await?
        .rows_affected()
        == 0
    {
        return Err(Error::invalid(
            "cedar",
            "Someone has changed this draft since you opened it. Copy your text, and open the draft again",
        ));
    }
    work.commit().await
}

fn without(policy: &Policy, id: &str) -> Result<String> {
    let Some(rule) = policy.rules().find(|rule| rule.id == id) else {
        return Ok(policy.text().to_owned());
    };
    let text = policy.text().replacen(&rule.cedar, "", 1).replace("\n\n\n\n", "\n\n");
    // The same words could stand in a comment, in which case the rule itself is still there.
    let removed =
        Policy::parse(&text).is_ok_and(|rest| rest.rules().count() + 1 == policy.rules().count());
    if removed {
        Ok(text)
    } else {
        Err(Error::invalid("cedar", "This rule has to be removed in the Cedar text"))
    }
}

fn validated(cedar: &str) -> Result<Policy> {
    Policy::parse(cedar).map_err(|error| {
        let faults: Vec<String> =
            error.0.iter().take(FAULTS_SHOWN).map(ToString::to_string).collect();
        Error::invalid("cedar", faults.join("; "))
    })
}

pub async fn discard(hospital: &Hospital, caller: &Caller, id: DraftId) -> Result<()> {
    let mut work = Gate::open(
        hospital,
        caller,
        Event::new(Action::EditPolicy).detail(format!("draft {id} discarded")),
    )
    .await?
    .admit_administrator()
    .await?;
    delete(&mut work, id).await?;
    work.commit().await
}

async fn delete(work: &mut Work, id: DraftId) -> Result<()> {
    sqlx::query("DELETE FROM policy_drafts WHERE id = $1").bind(id).execute(work.db()).await?;
    Ok(())
}

/// What the administrator was shown before saying yes.
#[derive(Debug, Clone, Copy)]
pub struct Reviewed {
    pub revision: i64,
    pub against: PolicyVersion,
}

/// The draft decides the very next request, on every node.
pub async fn activate(
    hospital: &Hospital,
    caller: &Caller,
    id: DraftId,
    reviewed: Reviewed,
) -> Result<()> {
    let mut gate = Gate::alone(hospital, caller, Action::ActivatePolicy).await?;
    let (draft, active) =
        (drafts(gate.db(), Some(id)).await?.pop(), versions::active(gate.db()).await?);
    let verdict =
        office::administer(gate.asker()).and(draft.ok_or(Reason::NoGround)).and_then(|draft| {
            let policy = Policy::stored(&draft.cedar);
            // A rule about them that someone else activated can stay, but not be changed by them.
            let about_self =
                |policy: &Policy| caller.person().map(|person| policy.rules_naming(person));
            require(about_self(&policy) == about_self(gate.policy()), Reason::Oneself)
                .map(|()| draft)
        });
    if let Ok(draft) = &verdict {
        gate.note(|event| {
            event.detail(format!("version {}, SHA-256 {}", active + 1, secrets::hash(&draft.cedar)))
        });
    }
    let (mut work, draft) = gate.pass(verdict).await?;
    if (draft.revision, active) != (reviewed.revision, reviewed.against) {
        return Err(Error::invalid(
            "",
            "The draft or the active policy has changed since you looked. Check this page again",
        ));
    }
    versions::append(&mut work, &validated(&draft.cedar)?, &draft.name).await?;
    delete(&mut work, id).await?;
    work.commit().await
}
