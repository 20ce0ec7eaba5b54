//! `token`: letting other systems call the APIs.

use anyhow::bail;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use serde_json::{Value, json};

use super::{Context, Status};
use crate::{
    access::{Caller, Hospital},
    tokens::{self, Issued, Scope, Token},
};

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Print a new token. It is not shown again
    Create {
        /// The system's name, as patients will see it in their history
        name: String,
        /// What the system may do; give it again for more [default: all]
        #[arg(long = "scope", value_name = "SCOPE", value_parser = scope())]
        scopes: Vec<Scope>,
    },
    /// List the tokens, without their secrets
    List,
    /// Stop a token from working, at once
    Revoke {
        /// Its name, or its identifier from `token list`
        token: String,
    },
}

fn scope() -> impl TypedValueParser<Value = Scope> {
    let codes = Scope::ALL.iter().map(|scope| scope.code());
    PossibleValuesParser::new(codes).try_map(|code| code.parse::<Scope>())
}

pub async fn run(command: Command, context: &Context) -> anyhow::Result<Status> {
    let hospital = context.store.open().await?;
    match command {
        Command::Create { name, scopes } => {
            let scopes = if scopes.is_empty() { Scope::ALL } else { &scopes };
            let scopes = scopes.iter().copied().collect();
            let Issued { token, secret } =
                tokens::create(&hospital, &Caller::Operator, &name, scopes).await?;
            let mut document = describe(&token);
            document["token"] = json!(secret);
            context.print(&document, &secret)?;
        }
        Command::List => {
            let all = tokens::list(&hospital, &Caller::Operator).await?;
            let lines: Vec<String> = all.iter().map(line).collect();
            let text =
                if all.is_empty() { "There are no tokens.".to_owned() } else { lines.join("\n") };
            context.print(&json!({ "tokens": Vec::from_iter(all.iter().map(describe)) }), &text)?;
        }
        Command::Revoke { token } => {
            let Token { id, name, .. } = working(&hospital, &token).await?;
            tokens::revoke(&hospital, &Caller::Operator, id).await?;
            context.print(&json!({ "revoked": id }), &format!("Revoked the token of {name}."))?;
        }
    }
    hospital.db().close().await;
    Ok(Status::Done)
}

async fn working(hospital: &Hospital, wanted: &str) -> anyhow::Result<Token> {
    let mut found = tokens::list(hospital, &Caller::Operator).await?;
    found.retain(|t| t.revoked_at.is_none() && (t.name == wanted || t.id.to_string() == wanted));
    match (found.pop(), found.is_empty()) {
        (Some(token), true) => Ok(token),
        (Some(_), false) => {
            bail!("several tokens are named {wanted}; give an identifier from `token list`")
        }
        (None, _) => bail!("no working token has the name or identifier {wanted}"),
    }
}

fn describe(token: &Token) -> Value {
    json!({
        "id": token.id,
        "name": token.name,
        "scopes": token.scopes,
        "created": token.created_at.to_string(),
        "revoked": token.revoked_at.map(|at| at.to_string()),
    })
}

fn line(token: &Token) -> String {
    let state = if token.revoked_at.is_some() { "revoked" } else { "working" };
    format!("{}  {state}  {:<11}  {}", token.id, token.scopes.to_string(), token.name)
}
