//! Inviting someone to choose a password, by mail or by letter.

use crate::{
    accounts::{account::Login, invitations, languages},
    web::kit::prelude::*,
};

/// How someone signs in, or that they cannot yet.
pub(super) fn status(login: &Login) -> String {
    match (login.usable, login.has_password(), login.identifier()) {
        (false, ..) => "Cannot sign in".to_owned(),
        (_, true, Some(identifier)) if login.has_app => {
            format!("Signs in as {identifier}, with a code")
        }
        (_, true, Some(identifier)) => format!("Signs in as {identifier}"),
        _ => "Has not chosen a password yet".to_owned(),
    }
}

/// The ways to invite them, and for an administrator to shut a door. Each comes back to the present page.
pub(super) fn offers(v: &Visit, login: &Login) -> Vec<Action> {
    let offer = |label: &str, way: &str| {
        Action::post(label, format!("/people/{}/{way}", login.id), &[("back", &v.path)])
            .about(&login.name)
    };
    let by_mail = login.email.as_ref().map(|_| offer("Email a link", "invite"));
    let mut offers: Vec<_> =
        by_mail.into_iter().chain([offer("Print a letter", "letter")]).collect();
    if v.account.as_ref().is_some_and(|account| account.administers) {
        let by_provider = v.provider.is_some();
        offers.extend(
            (login.has_password() || by_provider).then(|| offer("Sign out everywhere", "sign-out")),
        );
        let reset = format!("/people/{}/reset-two-step?back={}", login.id, v.path);
        offers.extend(
            (login.has_app || by_provider)
                .then(|| Action::link("Reset two-step sign-in", reset).about(&login.name)),
        );
    }
    offers
}

pub async fn by_mail(v: Visit, Path(person): Path<PersonId>) -> Reply {
    invitations::invite(&v.hospital, &v.staff(), person).await?;
    v.done("A new link is on its way. It works once, within 7 days.", v.form.local_path("back"))
        .await
}

pub async fn by_letter(v: Visit, Path(person): Path<PersonId>) -> Reply {
    let letter = invitations::letter(&v.hospital, &v.staff(), person).await?;
    let words = v.words_in(languages::of(&v.hospital, person).await?);
    let page = pages::office::Letter {
        title: "Sign-in letter",
        instruction: "Print this now, from your browser’s menu. The code cannot be shown again, and any earlier letter no longer works.",
        back: Action::link("Back", v.form.local_path("back")),
        language: words.language.tag(),
        date: words.day(words.today()),
        greeting: fill!(words, "letter-greeting", name = letter.name),
        opening: vec![words.say("letter-welcome").to_owned()],
        steps: vec![
            (words.say("letter-address"), format!("{}/code", v.config.public_url)),
            (words.say("letter-code"), letter.code),
            (words.say("letter-password"), String::new()),
            (words.say("letter-login"), letter.sign_in_as),
        ],
        closing: vec![fill!(words, "letter-expiry", until = words.moment(letter.expires_at))],
    };
    v.show(page).await
}
