//! Handing a mail to an SMTP server, or without one to a folder of `.eml` files.

use std::{
    path::PathBuf,
    time::{Duration, SystemTime},
};

use lettre::{
    AsyncSmtpTransport, AsyncTransport, Message, Tokio1Executor,
    message::{Mailbox, header::ContentType},
};
use tokio::fs::File;

use super::outbox::Queued;
use crate::language::Language;

const TIME_OUT: Duration = Duration::from_secs(60);

#[derive(Debug)]
pub enum Transport {
    Smtp(Box<AsyncSmtpTransport<Tokio1Executor>>),
    Folder(PathBuf),
}

impl Transport {
    /// Takes `smtp://` and `smtps://` URLs as lettre reads them, such as
    /// `smtp://user:password@host:587?tls=required`.
    pub fn smtp(url: &str) -> Result<Self, lettre::transport::smtp::Error> {
        Ok(Self::Smtp(Box::new(AsyncSmtpTransport::<Tokio1Executor>::from_url(url)?.build())))
    }
}

#[derive(Debug)]
pub struct Postman {
    pub transport: Transport,
    pub from: Mailbox,
    /// The portal's address as its users know it, with no slash at the end.
    pub public_url: String,
}

/// These go to the server's log, so they leave out the mail server's words, which can repeat
/// the recipient's address.
#[derive(Debug, thiserror::Error)]
pub(super) enum Failure {
    #[error("mail could not be handed over: {0}")]
    Unreachable(String),
    #[error("mail was put off by the mail server: {0}")]
    Deferred(String),
    #[error("mail was rejected: {0}")]
    Rejected(String),
}

impl Postman {
    pub(super) async fn send(&self, queued: &Queued) -> Result<(), Failure> {
        let message = self.compose(queued).ok_or_else(|| Failure::Rejected("malformed".into()))?;
        match &self.transport {
            Transport::Smtp(server) => {
                match tokio::time::timeout(TIME_OUT, server.send(message)).await {
                    Ok(sent) => sent.map(drop).map_err(|error| classify(&error)),
                    Err(_) => Err(Failure::Unreachable("timed out".into())),
                }
            }
            Transport::Folder(folder) => {
                let name = format!("{}-{}", queued.created_at.micros(), queued.id);
                let write = async {
                    // Renamed into place, so that a reader never sees half a mail.
                    let draft = folder.join(format!("{name}.part"));
                    tokio::fs::create_dir_all(folder).await?;
                    tokio::fs::write(&draft, message.formatted()).await?;
                    // The outbox is about to forget it.
                    File::options().append(true).open(&draft).await?.sync_all().await?;
                    tokio::fs::rename(draft, folder.join(format!("{name}.eml"))).await
                };
                write.await.map_err(|error| Failure::Unreachable(error.to_string()))
            }
        }
    }

    fn compose(&self, Queued { id, created_at, language, mail, .. }: &Queued) -> Option<Message> {
        let language = Language::stored(language.as_deref());
        let link = mail.link.as_ref().map(|path| format!("{}{path}\n\n", self.public_url));
        let body = format!(
            "{}\n\n{}\n\n{}CareCircle\n{}\n",
            language.say("mail-greeting"),
            mail.body,
            link.unwrap_or_default(),
            language.say("mail-footer"),
        );
        let since_epoch = Duration::from_micros(created_at.micros().try_into().ok()?);
        Message::builder()
            .from(self.from.clone())
            .to(Mailbox::new(None, mail.to.as_str().parse().ok()?))
            .subject(&mail.subject)
            .date(SystemTime::UNIX_EPOCH + since_epoch)
            // The same on every try, so that mail programs can drop a second copy.
            .message_id(Some(format!("<{id}@{}>", self.from.email.domain())))
            .header(ContentType::TEXT_PLAIN)
            .body(body)
            .ok()
    }
}

fn classify(error: &lettre::transport::smtp::Error) -> Failure {
    match error.status().map(|code| code.to_string()) {
        // 53x is about our own sign-in at the server, not about this mail.
        Some(code) if code.starts_with("53") => Failure::Unreachable(format!("SMTP {code}")),
        Some(code) if error.is_permanent() => Failure::Rejected(format!("SMTP {code}")),
        Some(code) => Failure::Deferred(format!("SMTP {code}")),
        // What cannot be parsed is quoted.
        None if error.is_response() => Failure::Unreachable("the answer was not SMTP".into()),
        None => Failure::Unreachable(error.to_string()),
    }
}
