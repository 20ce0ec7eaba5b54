//! Asking someone to show again who they are, before a sensitive change.

use axum::{
    extract::{Request, State},
    http::{Method as Verb, StatusCode},
    middleware::Next,
    response::IntoResponse,
};
use carecircle_app::{models::Fields, pages};
use serde::{Deserialize, Serialize};

use super::{Failure, Form, Reply, Visit, guard::Door};
use crate::accounts::proof::{Method, Sensitivity};

pub const CONFIRM: &str = "/confirm";
pub const SET_UP_APP: &str = "/account/two-step/set-up";
pub const INTERRUPTED: &str = "interrupted";

/// What someone was doing when they were asked. It waits in the session, where no link can plant it.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Interrupted {
    pub path: String,
    /// A form that was sent. One with a file is too large to keep.
    pub fields: Option<Fields>,
    pub lost_file: bool,
    pub for_credentials: bool,
}

/// Stands inside the check on forms from other sites, so that it never keeps one of those.
pub async fn demand(
    State((needed, door)): State<(Sensitivity, Door)>,
    request: Request,
    next: Next,
) -> Reply {
    let visit: &Visit = request.extensions().get().ok_or_else(|| Failure::broken("no guard"))?;
    let for_credentials = needed == Sensitivity::Credentials;
    // Staff who have only just given their password, and have nothing else, are not asked again.
    let needed =
        if visit.must_set_up_app() && for_credentials { Sensitivity::Sensitive } else { needed };
    // A page can be opened, or searched in, without changing anything. A button always acts.
    let only_looks = door.has_page && !visit.form.submitted() && !for_credentials;
    if only_looks || visit.proof.suffices_for(needed, visit.hospital.now()) {
        return Ok(next.run(request).await);
    }

    let (mut visit, posted) = (visit.clone(), request.method() == Verb::POST);
    let mut fields = visit.form.fields().clone();
    fields.retain(|(name, _)| name != "once");
    let lost_file = visit.form.upload.is_some();
    let fields = Some(fields).filter(|_| posted && !for_credentials && !lost_file);
    let interrupted = Interrupted { path: visit.path.clone(), fields, lost_file, for_credentials };
    visit.remember(INTERRUPTED, &interrupted).await?;
    if !posted {
        return visit.go(CONFIRM);
    }
    // No redirect, which would count as the form having been carried out.
    (visit.path, visit.form) = (CONFIRM.to_owned(), Form::default());
    let page = visit.show(visit.confirm_page(&interrupted)).await?;
    Ok((StatusCode::FORBIDDEN, page).into_response())
}

impl Visit {
    pub fn confirm_page(&self, interrupted: &Interrupted) -> pages::security::Confirm {
        let provider = self.provider.as_ref().filter(|_| self.proof.method == Method::Provider);
        pages::security::Confirm {
            provider: provider.map(|provider| provider.name().to_owned()),
            with_code: interrupted.for_credentials && self.owes_code(),
            holding_form: interrupted.fields.is_some(),
            demo_password: self.demo_password(),
        }
    }

    /// Whether a password alone would be less than every factor that they have.
    pub fn owes_code(&self) -> bool {
        self.account.as_ref().is_some_and(|account| account.login.has_app)
            && !self.proof.has_fresh_code(self.hospital.now())
    }
}
