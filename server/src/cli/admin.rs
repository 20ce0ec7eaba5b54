//! `admin`: the way to a first administrator, since there is no default account.

use anyhow::Context as _;

use super::{Context, Status};
use crate::{
    access::Caller,
    accounts::{account::Login, invitations},
    domain::{Email, Role},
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
    let (person, portal) = match command {
        Command::Create { name, email, portal } => {
            let details = StaffDetails {
                person: Person::new(&name, Some(email)),
                roles: [Role::Administrator].into(),
                job_title: "Administrator".to_owned(),
                ..StaffDetails::default()
            };
            (
                staff::register(&hospital, &Caller::Operator, Identity::SameAsEmail, &details)
                    .await?
                    .person(),
                portal,
            )
        }
        Command::Invite { login, portal } => {
            let found = Login::named(&mut *hospital.db().read().await?, &login).await?;
            (found.with_context(|| format!("nobody signs in as {login}"))?.id, portal)
        }
    };
    let path = invitations::link(&hospital, person).await?;
    let link = format!("{}{path}", portal.public_url);
    let text =
        format!("Open this link to choose a password. It works once, within 7 days:\n{link}");
    context.print(&serde_json::json!({ "id": person, "link": link }), &text)?;
    hospital.db().close().await;
    Ok(Status::Done)
}
