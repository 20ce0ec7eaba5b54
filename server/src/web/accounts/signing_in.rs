//! The steps of signing in, and signing out.

use jiff::SignedDuration;
use serde::{Deserialize, Serialize};

use super::provider::{self, Purpose};
use crate::{
    access::{Caller, Error},
    accounts::{account, identities, proof::Method, sessions::HALFWAY, sign_in},
    decision::Reason,
    web::kit::prelude::*,
};

pub const CODE: &str = "/sign-in/code";
const WAITING: &str = "waiting";
const TIME_FOR_CODE: SignedDuration = SignedDuration::from_mins(10);

/// Where someone goes once they are signed in.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Onward {
    next: String,
    /// A form that they sent after their session had ended, as JSON.
    held: String,
    chose_password: bool,
}

impl Onward {
    fn from(form: &Form) -> Self {
        let (next, held) = (form.local_path("next").to_owned(), form.text("held").to_owned());
        Self { next, held, chose_password: false }
    }

    pub fn after_choosing_password() -> Self {
        Self { next: "/".to_owned(), held: String::new(), chose_password: true }
    }

    /// So that the sign-in page can be shown again with nothing lost.
    pub fn put_back(&self, form: &mut Form) {
        form.set("next", &self.next);
        form.set("held", &self.held);
    }

    pub async fn go(self, v: &Visit) -> Reply {
        if self.chose_password {
            v.say_next(v.say("signin-with-new-password")).await?;
        }
        match serde_json::from_str(&self.held) {
            Ok(held) => v.carry(&self.next, held).await,
            Err(_) => v.go(&self.next),
        }
    }
}

pub async fn password(mut v: Visit) -> Reply {
    let onward = Onward::from(&v.form);
    if v.form.submitted() && v.form.has("provider") {
        return provider::leave(&mut v, Purpose::SignIn(onward)).await;
    }
    let mut with_code = v.form.has("with_code");
    if v.form.submitted() && is_filled_in(&mut v.form) {
        let [login, password, code] = ["login", "password", "code"].map(|name| v.form.text(name));
        let both_steps = v.form.has("code");
        let signed_in = if both_steps {
            sign_in::sign_in_with_code(&v.hospital, v.address, login, (password, code)).await
        } else {
            sign_in::sign_in(&v.hospital, v.address, login, password).await
        };
        with_code |= signed_in.as_ref().is_err_and(|error| error.is_refusal(Reason::Throttled));
        match v.form.attempt(signed_in.map_err(|error| discreetly(error, both_steps)))? {
            Some(person) if both_steps => {
                v.begin_session(person, Method::PasswordAndCode).await?;
                return onward.go(&v).await;
            }
            Some(person) => return after_password(&mut v, person, onward).await,
            None => v.form.set("code", ""),
        }
    }
    v.show(pages::accounts::SignIn { with_code, ..v.sign_in_page() }).await
}

fn is_filled_in(form: &mut Form) -> bool {
    for (field, what) in
        [("login", form.say("signin-enter-login")), ("password", form.say("signin-enter-password"))]
    {
        if form.text(field).is_empty() {
            form.fail(field, what);
        }
    }
    form.is_sound()
}

/// One answer, so that it tells neither who has an account nor which part was right.
fn discreetly(error: Error, both_steps: bool) -> Error {
    match error {
        Error::Refused(_) if both_steps => {
            Problems::phrased("login", phrase!("signin-wrong-with-code")).into()
        }
        Error::Refused(decision) if !decision.because(Reason::Throttled) => {
            Problems::phrased("login", phrase!("signin-wrong")).into()
        }
        other => other,
    }
}

/// Everyone who has given or chosen a password comes through here, so none skips a second step.
pub async fn after_password(v: &mut Visit, person: PersonId, onward: Onward) -> Reply {
    if account::has_app(&v.hospital, person).await? {
        v.start_afresh().await?;
        v.remember(HALFWAY, &person).await?;
        v.remember(WAITING, &(v.hospital.now(), onward)).await?;
        return v.go(CODE);
    }
    if let Some(provider) = &v.provider
        && identities::is_linked(&v.hospital, person, provider.issuer()).await?
    {
        return provider::leave(v, Purpose::SignIn(onward)).await;
    }
    if onward.chose_password {
        sign_in::vouch_for(&v.hospital, v.address, person, "on choosing a password").await?;
    }
    v.begin_session(person, Method::Password).await?;
    onward.go(v).await
}

pub async fn code(mut v: Visit) -> Reply {
    let waiting: Option<(Moment, Onward)> = v.recall(WAITING).await?;
    let (Some(person), Some((since, onward))) = (v.recall(HALFWAY).await?, waiting) else {
        return v.go("/");
    };
    if v.hospital.now().since(since) >= TIME_FOR_CODE {
        let problem = v.say("signin-too-slow");
        return start_again(&mut v, &onward, problem).await;
    }
    if let Some(code) = typed_code(&mut v.form) {
        let caller = Caller::Visitor { person: Some(person), address: v.address };
        if v.form.attempt(sign_in::enter_code(&v.hospital, &caller, &code).await)?.is_some() {
            v.begin_session(person, Method::PasswordAndCode).await?;
            return onward.go(&v).await;
        }
    }
    v.show(pages::security::EnterCode { chose_password: onward.chose_password }).await
}

/// The code that was sent. It is taken out of the form, since it is of no use a second time.
pub fn typed_code(form: &mut Form) -> Option<String> {
    let code = form.text("code").trim().to_owned();
    form.set("code", "");
    if form.submitted() && code.is_empty() {
        form.fail("code", form.say("code-missing"));
    }
    (form.submitted() && form.is_sound()).then_some(code)
}

/// The sign-in page again, with what went wrong.
pub async fn start_again(v: &mut Visit, onward: &Onward, problem: &str) -> Reply {
    (v.path, v.form) = ("/sign-in".to_owned(), Form::default());
    onward.put_back(&mut v.form);
    v.form.fail("", problem);
    v.show(v.sign_in_page()).await
}

pub async fn sign_out(v: Visit) -> Reply {
    v.end_session().await?;
    if v.account.is_some() {
        sign_in::sign_out(&v.hospital, &v.visitor()).await?;
    }
    v.go("/")
}
