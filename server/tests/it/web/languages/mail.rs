//! Mail and letters are in their recipient's language.

use carecircle::{accounts::invitations, domain::TeamRole};

use crate::web::{
    clinic::{Cast, PASSWORD},
    who::Who::{self, *},
};

impl Cast {
    /// The subject of the mail that each of them gets about a new request.
    async fn subjects_of_a_request<const N: usize>(&self, to: [Who; N]) -> [String; N] {
        let case = self.open_case(self.alice()).await;
        self.mail().await;
        self.put_forward(case, self.person(Nurse).as_staff(), TeamRole::Action).await;
        let sent = self.mail().await;
        to.map(|who| sent.iter().find(|mail| mail.to == who.login()).unwrap().subject.clone())
    }
}

const ENGLISH: &str = "A request needs your answer";
const SPANISH: &str = "Una solicitud necesita su respuesta";

#[tokio::test]
async fn mail_follows_the_browser_of_the_last_sign_in_until_there_is_a_choice() {
    let cast = Cast::new().await;
    let mut browser = cast.browser_asking(Patient, "es").await;
    assert_eq!(cast.subjects_of_a_request([Patient, Proxy]).await, [SPANISH, ENGLISH]);
    cast.browser_asking(Patient, "en").await;
    assert_eq!(cast.subjects_of_a_request([Patient]).await, [ENGLISH]);
    browser.choose_language("es").await;
    cast.browser_asking(Patient, "en").await;
    assert_eq!(cast.subjects_of_a_request([Patient]).await, [SPANISH]);
}

#[tokio::test]
async fn mail_about_an_account_is_in_one_language_from_greeting_to_footer() {
    let cast = Cast::new().await;
    let mut browser = cast.browser_asking(Patient, "es").await;
    cast.browser_asking(Nurse, "es").await;
    cast.mail().await;

    let new = "cuatro palabras bien distintas";
    let fields = [("current_password", PASSWORD), ("password", new), ("password_again", new)];
    browser.post("/account", fields).await;
    assert_eq!(
        cast.mail().await[0].body.trim_end(),
        "Hola:\n\nSe ha cambiado su contraseña de CareCircle. Si no la cambió usted, póngase en \
         contacto con el hospital ahora mismo.\n\nCareCircle\n\
         Nunca ponemos datos de salud en un correo electrónico."
    );
    for (who, subject) in
        [(Patient, "Elija una contraseña nueva"), (Nurse, "Choose a new password")]
    {
        invitations::request_reset(&cast.hospital, None, &who.login()).await.unwrap();
        assert_eq!(cast.mail().await[0].subject, subject);
    }
}

#[tokio::test]
async fn a_letter_is_in_the_patients_language_on_a_page_in_english() {
    let cast = Cast::new().await;
    cast.browser(Patient).await.choose_language("es").await;
    let mut office = cast.browser(Administrator).await;
    office.post("/confirm", [("password", PASSWORD)]).await;
    for (who, tag, step) in
        [(Patient, "es", "Escriba este código:"), (OtherPatient, "en", "Type this code:")]
    {
        let page =
            office.post(&format!("/people/{}/letter", cast.person(who)), [("back", "/")]).await;
        assert_eq!(page.text("h1"), "Sign-in letter");
        assert_eq!(page.attributes("html, .letter", "lang"), ["en", tag]);
        assert!(page.text(".letter").contains(step), "{}", page.text(".letter"));
    }
}
