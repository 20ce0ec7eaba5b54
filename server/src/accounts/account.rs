//! A person's account, and the capacities in which they can act.

use sqlx::FromRow;

use crate::{
    access::{Caller, Hospital, Result},
    db::{Conn, Flag},
    decision::{Asker, Environment, Reason, office},
    domain::{Email, PartialDate, PatientId, PersonId, ProxyKind, Settings, Staff, one_line},
    language::Language,
};

/// How someone signs in.
#[derive(Debug, Clone, FromRow)]
pub struct Login {
    pub id: PersonId,
    pub name: String,
    pub email: Option<Email>,
    pub username: Option<String>,
    pub(super) password_hash: Option<String>,
    /// False for a closed account, for someone who has died, and for a leaver who is nothing else.
    #[sqlx(try_from = "Flag")]
    pub usable: bool,
    /// Whether they have set up an authenticator app.
    #[sqlx(try_from = "Flag")]
    pub has_app: bool,
    language: Option<String>,
    browser_language: Option<String>,
}

macro_rules! select_login {
    ($condition:literal) => {
        concat!(
            "SELECT p.id, p.name, p.email, p.username, p.password_hash, p.language, p.browser_language,
                    CASE WHEN p.active = 1 AND COALESCE(t.deceased, 0) = 0
                        AND (COALESCE(s.active, 1) = 1 OR t.id IS NOT NULL
                             OR EXISTS (SELECT 1 FROM proxies WHERE person_id = p.id))
                    THEN 1 ELSE 0 END AS usable,
                    (SELECT COUNT(*) FROM authenticators WHERE person_id = p.id) AS has_app
             FROM people p LEFT JOIN staff s ON s.id = p.id LEFT JOIN patients t ON t.id = p.id
             WHERE ",
            $condition
        )
    };
}

impl Login {
    pub async fn of(conn: &mut Conn, person: PersonId) -> sqlx::Result<Option<Self>> {
        sqlx::query_as(select_login!("p.id = $1")).bind(person).fetch_optional(conn).await
    }

    /// The account of whoever is calling, or why they are refused.
    pub(super) async fn of_caller(
        conn: &mut Conn,
        caller: &Caller,
    ) -> sqlx::Result<Result<Self, Reason>> {
        let Some(person) = caller.person() else { return Ok(Err(Reason::Inactive)) };
        Ok(Self::of(conn, person).await?.filter(|login| login.usable).ok_or(Reason::Inactive))
    }

    /// By email address or username, in any letter case.
    pub async fn named(conn: &mut Conn, typed: &str) -> sqlx::Result<Option<Self>> {
        let query = sqlx::query_as(select_login!("p.email = $1 OR p.username = $1"));
        query.bind(normalised(typed)).fetch_optional(conn).await
    }

    pub fn has_password(&self) -> bool {
        self.password_hash.is_some()
    }

    pub fn chosen_language(&self) -> Option<Language> {
        self.language.as_deref().and_then(Language::tagged)
    }

    /// For mail and letters: their choice, or else their browser's.
    pub fn language(&self) -> Language {
        Language::stored(self.language.as_deref().or(self.browser_language.as_deref()))
    }

    /// What they type to sign in.
    pub fn identifier(&self) -> Option<&str> {
        self.email.as_ref().map(Email::as_str).or(self.username.as_deref())
    }
}

pub(super) fn normalised(typed: &str) -> String {
    one_line(typed).to_lowercase()
}

/// A record that someone can act on from the patient's side.
#[derive(Debug, Clone)]
pub struct Charge {
    pub patient: PatientId,
    pub name: String,
    /// `None` for their own record.
    pub proxy: Option<ProxyKind>,
}

/// What menus are built from. It permits nothing: every use case decides for itself.
#[derive(Debug, Clone)]
pub struct Account {
    pub login: Login,
    pub staff: Option<Staff>,
    pub charges: Vec<Charge>,
    pub administers: bool,
    pub registers_patients: bool,
    pub finds_patients: bool,
    pub in_acute_team: bool,
    /// A patient who does not yet act for themself.
    pub too_young: bool,
    pub settings: Settings,
}

impl Account {
    /// Whether they have only staff's pages, which are in English.
    pub fn is_only_staff(&self) -> bool {
        self.staff.is_some() && self.charges.is_empty()
    }
}

/// Whether they have set up an authenticator app.
pub async fn has_app(hospital: &Hospital, person: PersonId) -> Result<bool> {
    let login = Login::of(&mut *hospital.db().read().await?, person).await?;
    Ok(login.is_some_and(|login| login.has_app))
}

/// `None` where the account cannot be used.
pub async fn load(hospital: &Hospital, person: PersonId) -> Result<Option<Account>> {
    let conn = &mut *hospital.db().read().await?;
    let (settings, policy, post) = hospital.rules_and_post(conn, person).await?;
    let env = Environment { now: hospital.now(), settings, address: None };
    let Some(login) = Login::of(conn, person).await?.filter(|login| login.usable) else {
        return Ok(None);
    };
    let (staff, duty) = post.filter(|(staff, _)| staff.active).unzip();
    let records: Vec<(PatientId, String, Option<PartialDate>, Option<ProxyKind>)> = sqlx::query_as(
        "SELECT t.id, p.name, t.born, CAST(NULL AS TEXT) FROM patients t JOIN people p ON p.id = t.id
         WHERE t.id = $1
         UNION ALL
         SELECT t.id, p.name, t.born, x.kind FROM proxies x
         JOIN patients t ON t.id = x.patient_id JOIN people p ON p.id = t.id WHERE x.person_id = $1",
    )
    .bind(person)
    .fetch_all(&mut *conn)
    .await?;

    let mut too_young = false;
    let mut charges = Vec::new();
    for (patient, name, born, proxy) in records {
        if proxy.map_or(env.is_of_age(born), |kind| env.proxy_acts(kind, born)) {
            charges.push(Charge { patient, name, proxy });
        } else {
            too_young |= proxy.is_none();
        }
    }
    charges.sort_by(|a, b| (a.proxy.is_some(), &a.name).cmp(&(b.proxy.is_some(), &b.name)));

    let asker = staff.clone().map_or(Asker::Inactive, Asker::Staff);
    Ok(Some(Account {
        login,
        staff,
        charges,
        administers: office::administer(&asker).is_ok(),
        registers_patients: office::register_patients(&asker).is_ok(),
        finds_patients: office::register_patients(&asker).is_ok()
            || policy.permits_by_role_somewhere(&asker, &env),
        in_acute_team: duty.is_some_and(|duty| !duty.teams.is_empty()),
        too_young,
        settings: env.settings,
    }))
}
