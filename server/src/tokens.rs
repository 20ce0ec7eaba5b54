//! The tokens with which other systems call the APIs. Only their hashes are kept.

use std::{collections::BTreeSet, net::IpAddr};

use sqlx::FromRow;

use crate::{
    access::{Caller, Convoy, Errand, Error, Gate, Hospital, Result, System},
    accounts::secrets,
    audit::{Action, Event},
    db::Sql,
    decision::Reason,
    domain::{Moment, Problems, Set, TokenId, coded_enum},
};

/// Lets a person, or a scanner for leaked secrets, tell what the token is for.
const PREFIX: &str = "cct_";
const LONGEST_NAME: usize = 80;
/// As public as the demo's password, and like it only ever put into a demo's database.
pub const DEMO_SECRET: &str = "cct_demo";

coded_enum! {
    pub enum Scope {
        /// Asking for decisions, by AuthZEN or XACML.
        Decide,
        /// Reading consents, teams and history as FHIR.
        Fhir,
    }
}

#[derive(Debug, Clone, FromRow)]
pub struct Token {
    pub id: TokenId,
    /// The system's name, as patients see it in their history.
    pub name: String,
    pub scopes: Set<Scope>,
    pub created_at: Moment,
    pub revoked_at: Option<Moment>,
}

/// A new token, with the secret that cannot be had again.
pub struct Issued {
    pub token: Token,
    pub secret: String,
}

pub async fn create(
    hospital: &Hospital,
    caller: &Caller,
    name: &str,
    scopes: Set<Scope>,
) -> Result<Issued> {
    let secret = format!("{PREFIX}{}", secrets::token()?);
    let token = keep(hospital, caller, name, scopes, &secret).await?;
    Ok(Issued { token, secret })
}

/// Once only, so that it stays revoked if a visitor revokes it.
pub(crate) async fn create_for_demo(hospital: &Hospital) -> Result<()> {
    if Checker::default().find(hospital, DEMO_SECRET).await?.is_none() {
        let scopes = Scope::ALL.iter().copied().collect();
        keep(hospital, &Caller::Operator, "Lab viewer", scopes, DEMO_SECRET).await?;
    }
    Ok(())
}

async fn keep(
    hospital: &Hospital,
    caller: &Caller,
    name: &str,
    scopes: Set<Scope>,
    secret: &str,
) -> Result<Token> {
    let mut problems = Problems::default();
    let name = problems.line("name", "the system’s name", name, LONGEST_NAME);
    if scopes.is_empty() {
        problems.add("scopes", "Choose what the system may do");
    }
    let id = TokenId::random();
    let event = Event::new(Action::CreateToken).detail(format!("token {id}; scopes: {scopes}"));
    let mut work = Gate::open(hospital, caller, event).await?.admit_administrator().await?;
    problems.into_result()?;

    let token = Token { id, name, scopes, created_at: work.now(), revoked_at: None };
    sqlx::query(
        "INSERT INTO tokens (id, name, hash, scopes, created_at) VALUES ($1, $2, $3, $4, $5)",
    )
    .bind(id)
    .bind(&token.name)
    .bind(secrets::hash(secret))
    .bind(&token.scopes)
    .bind(token.created_at)
    .execute(work.db())
    .await?;
    work.commit().await?;
    Ok(token)
}

/// Those that work come first, and then the newest.
pub async fn list(hospital: &Hospital, caller: &Caller) -> Result<Vec<Token>> {
    let mut work =
        Gate::open(hospital, caller, Action::ViewTokens).await?.admit_administrator().await?;
    let tokens = sqlx::query_as(
        "SELECT id, name, scopes, created_at, revoked_at FROM tokens
         ORDER BY revoked_at IS NOT NULL, created_at DESC, id",
    )
    .fetch_all(work.db())
    .await?;
    work.commit().await?;
    Ok(tokens)
}

/// Revoking a token again changes nothing.
pub async fn revoke(hospital: &Hospital, caller: &Caller, id: TokenId) -> Result<()> {
    let event = Event::new(Action::RevokeToken).detail(format!("token {id}"));
    let mut work = Gate::open(hospital, caller, event).await?.admit_administrator().await?;
    let update =
        sqlx::query("UPDATE tokens SET revoked_at = COALESCE(revoked_at, $1) WHERE id = $2");
    if update.bind(work.now()).bind(id).execute(work.db()).await?.rows_affected() == 0 {
        return Err(Error::not_found());
    }
    work.commit().await
}

/// The system whose token `secret` is. A refusal is logged, and its reason is `no_ground` where
/// the token works but lacks `scope`.
pub async fn authenticate(
    hospital: &Hospital,
    secret: Option<&str>,
    scope: Scope,
    address: Option<IpAddr>,
) -> Result<System> {
    Checker::default().authenticate(hospital, secret, scope, address).await
}

/// Checks the tokens of concurrent requests by one query. It remembers none, so a revocation
/// decides the very next request.
#[derive(Debug, Clone)]
pub(crate) struct Checker(Convoy<Presented>);

impl Default for Checker {
    fn default() -> Self {
        Self(Convoy::new(1))
    }
}

impl Checker {
    /// See [`authenticate`].
    pub async fn authenticate(
        &self,
        hospital: &Hospital,
        secret: Option<&str>,
        scope: Scope,
        address: Option<IpAddr>,
    ) -> Result<System> {
        let event = || Event::new(Action::UseToken).detail(format!("scope: {scope}"));
        let Some(token) = self.find(hospital, secret.unwrap_or_default()).await? else {
            let stranger = Caller::Visitor { person: None, address };
            let gate = Gate::look(hospital, &stranger, event()).await?;
            return Err(gate.refuse(Reason::BadCredentials).await);
        };
        let system = System { name: token.name, address };
        let reason = match token.revoked_at {
            Some(_) => Reason::Inactive,
            None if !token.scopes.contains(&scope) => Reason::NoGround,
            None => return Ok(system),
        };
        Err(Gate::for_system(hospital, &system, event()).await?.refuse(reason).await)
    }

    async fn find(&self, hospital: &Hospital, secret: &str) -> Result<Option<Token>> {
        self.0.send(hospital, Presented { hash: secrets::hash(secret) }).await
    }
}

struct Presented {
    hash: String,
}

#[derive(FromRow)]
struct Kept {
    hash: String,
    #[sqlx(flatten)]
    token: Token,
}

impl Errand for Presented {
    type Outcome = Option<Token>;
    const MOST: usize = 256;

    async fn run(hospital: &Hospital, presented: &[Self]) -> Result<Vec<Option<Token>>> {
        let hashes: BTreeSet<String> = presented.iter().map(|it| it.hash.clone()).collect();
        let query = Sql::new("SELECT hash, id, name, scopes, created_at, revoked_at FROM tokens");
        let query = query.push("WHERE hash").one_of(hashes);
        let kept: Vec<Kept> = query.all(&mut *hospital.db().read().await?).await?;
        let find = |it: &Self| kept.iter().find(|kept| kept.hash == it.hash);
        Ok(presented.iter().map(|it| find(it).map(|kept| kept.token.clone())).collect())
    }
}
