//! `admin`: the way to a first administrator, since there is no default account, and back in
//! for one who is locked out.

use std::{fs::File, io::BufReader, path::PathBuf};

use anyhow::Context as _;
use serde_json::{Value, json};

use super::{Context, Status};
use crate::{
    access::{Caller, Hospital},
    accounts::{account::Login, blocklist, invitations, passwords::SHORTEST, two_step},
    domain::{Email, PersonId, Role},
    registry::{
        people::{Identity, Person},
        staff::{self, StaffDetails},
    },
};

#[derive(Debug, clap::Subcommand)]
pub enum Command {
    /// Register an administrator, and print the link with which they choose a password
    Create {
        #[arg(long)]
        name: String,
        #[arg(long)]
        email: Email,
        #[command(flatten)]
        portal: Portal,
    },
    /// Print a new link for someone who is locked out
    Invite {
        /// Their email address or username
        login: String,
        #[command(flatten)]
        portal: Portal,
    },
    /// Take away someone's authenticator app, recovery codes and link to the hospital's provider
    ResetTwoStep {
        /// Their email address or username
        login: String,
    },
    /// Refuse the passwords in a list, one to a line, whenever someone chooses a new one
    BlockPasswords { file: PathBuf },
}

#[derive(Debug, clap::Args)]
pub struct Portal {
    /// The portal's address as its users know it
    #[arg(
        long,
        env = "CARECIRCLE_PUBLIC_URL",
        value_name = "URL",
        default_value = "http://127.0.0.1:8080", value_parser = super::serve::origin
    )]
    public_url: String,
}

pub async fn run(command: Command, context: &Context) -> anyhow::Result<Status> {
    let hospital = context.store.open().await?;
    let (json, text) = match command {
        Command::Create { name, email, portal } => {
            let details = StaffDetails {
                person: Person::new(&name, Some(email)),
                roles: [Role::Administrator].into(),
                job_title: "Administrator".to_owned(),
                ..StaffDetails::default()
            };
            let new =
                staff::register(&hospital, &Caller::Operator, Identity::SameAsEmail, &details);
            invite(&hospital, new.await?.person(), &portal).await?
        }
        Command::Invite { login, portal } => {
            invite(&hospital, find(&hospital, &login).await?, &portal).await?
        }
        Command::ResetTwoStep { login } => {
            let person = find(&hospital, &login).await?;
            two_step::reset(&hospital, &Caller::Operator, person).await?;
            (
                json!({ "id": person }),
                format!("{login} is signed out, and can set up two-step sign-in again."),
            )
        }
        Command::BlockPasswords { file } => {
            let name = || file.display().to_string();
            let list = BufReader::new(File::open(&file).with_context(name)?);
            let added =
                blocklist::add(&hospital, &Caller::Operator, list).await.with_context(name)?;
            (
                json!({ "added": added }),
                format!(
                    "Newly blocked: {added}. Those under {SHORTEST} characters are refused anyway."
                ),
            )
        }
    };
    context.print(&json, &text)?;
    hospital.db().close().await;
    Ok(Status::Done)
}

async fn find(hospital: &Hospital, login: &str) -> anyhow::Result<PersonId> {
    let found = Login::named(&mut *hospital.db().read().await?, login).await?;
    Ok(found.with_context(|| format!("nobody signs in as {login}"))?.id)
}

async fn invite(
    hospital: &Hospital,
    person: PersonId,
    portal: &Portal,
) -> anyhow::Result<(Value, String)> {
    let link = format!("{}{}", portal.public_url, invitations::link(hospital, person).await?);
    let text =
        format!("Open this link to choose a password. It works once, within 7 days:\n{link}");
    Ok((json!({ "id": person, "link": link }), text))
}
