//! The tokens of other systems.

use pages::office::{NewToken, Tokens};

use crate::{
    tokens::{self, Issued, Scope, Token},
    web::{
        kit::{prelude::*, shown_once},
        routes::{Route, form},
    },
};

const TOKENS: &str = "/admin/settings/tokens";

pub fn routes() -> Vec<Route> {
    vec![form(TOKENS, all).sensitive(), form("/admin/settings/tokens/{token}/revoke", revoke)]
}

async fn all(mut v: Visit) -> Reply {
    if v.form.submitted() {
        let (name, scopes) = (v.form.text("name"), v.form.all("scopes"));
        let issued = tokens::create(&v.hospital, &v.staff(), name, scopes).await;
        // Shown in this very answer: a redirect would have to keep the secret in the session.
        if let Some(Issued { token, secret }) = v.form.attempt(issued)? {
            let page = v.show(NewToken { name: token.name, secret }).await?;
            return Ok(shown_once(page, format!("{TOKENS}?created=yes")));
        }
    } else if v.form.has("created") {
        let advice = "It is shown only once, and no second one was made. If you did not copy it, \
                      revoke it and create another.";
        let page = pages::common::Message {
            title: "The token has been created already".to_owned(),
            paragraphs: vec![advice.to_owned()],
            next: vec![Action::link("See the tokens", TOKENS).primary()],
        };
        return v.show(page).await;
    }
    let (listed, words) = (tokens::list(&v.hospital, &v.staff()).await?, v.words());
    let page = Tokens {
        tokens: listed.iter().map(|token| row(&words, token)).collect(),
        scopes: Scope::ALL.iter().copied().map(choice).collect(),
    };
    v.show(page).await
}

async fn revoke(v: Visit, Path(id): Path<TokenId>) -> Reply {
    if v.form.submitted() {
        tokens::revoke(&v.hospital, &v.staff(), id).await?;
        return v.done("The token is revoked.", TOKENS).await;
    }
    let token = tokens::list(&v.hospital, &v.staff()).await?.into_iter().find(|t| t.id == id);
    let page = pages::common::Confirm {
        question: "Revoke this token?".to_owned(),
        verb: "Revoke token",
        caption: token.ok_or_else(Failure::not_found)?.name,
        consequences: vec![
            "It stops working at once, and cannot be brought back.".to_owned(),
            "Staff may be unable to open records in that system until it has a new one.".to_owned(),
        ],
        cancel: TOKENS.to_owned(),
    };
    v.show(page).await
}

fn row(words: &Words, token: &Token) -> Row {
    let row = Row::new(&token.name)
        .note(dotted(token.scopes.iter().map(|&scope| choice(scope).label)))
        .note(format!("Created {}", words.moment(token.created_at)));
    match token.revoked_at {
        Some(at) => row
            .icon(Icon::Stop, Tone::Plain)
            .tag("Revoked", Tone::Bad)
            .note(format!("Revoked {}", words.moment(at))),
        None => {
            let revoke = Action::link("Revoke", format!("{TOKENS}/{}/revoke", token.id));
            row.icon(Icon::Lock, Tone::Info).actions([revoke.about(&token.name)])
        }
    }
}

fn choice(scope: Scope) -> Choice {
    match scope {
        Scope::Decide => Choice::new(scope, "Ask for decisions")
            .hint("Whether a member of staff may open something, by AuthZEN or XACML."),
        Scope::Fhir => Choice::new(scope, "Read consents and history")
            .hint("Every patient’s choices, teams and history, as FHIR."),
    }
}
