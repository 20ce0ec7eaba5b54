//! Which language a page is in.

use carecircle::audit::{Action, Filter};

use crate::web::{
    browser,
    clinic::{Cast, Clinic},
    who::Who::*,
};

const SWITCH: &str = r#"form[action="/language"]"#;

#[tokio::test]
async fn a_visitor_gets_their_browsers_language_until_they_choose() {
    let cast = Cast::new().await;
    assert_eq!(cast.browser(Nobody).await.language_at("/sign-in").await, "en");
    assert_eq!(cast.browser_asking(Nobody, "fr, de").await.language_at("/sign-in").await, "en");

    let mut browser = cast.browser_asking(Nobody, "ca, es-MX;q=0.9, en;q=0.8").await;
    let page = browser.get("/sign-in?next=%2Faccount").await;
    assert_eq!(page.text("h1"), "Iniciar sesión");
    assert_eq!(page.text(&format!("{SWITCH} button[lang=en]")), "English");
    let mut fields = page.forms(SWITCH).remove(0);
    fields.push(("language".to_owned(), "en".to_owned()));
    let answer = browser.post("/language", fields).await;
    assert_eq!(answer.header("location"), "/sign-in?next=%2Faccount");
    assert_eq!(browser.language_at("/forgotten").await, "en");
    assert_eq!(browser.cookie, None, "choosing begins no session");
}

#[tokio::test]
async fn a_patients_choice_follows_them_and_is_logged() {
    let cast = Cast::new().await;
    let home = format!("/my/{}", cast.alice());
    let mut phone = cast.browser(Patient).await;
    phone.choose_language("es").await;

    let mut library = cast.browser_asking(Nobody, "en").await;
    library.choose_language("en").await;
    library.sign_in(&cast, &Patient.login(), crate::web::clinic::PASSWORD).await;
    assert_eq!(library.language_at(&home).await, "es");
    assert_eq!(cast.browser(Proxy).await.language_at(&home).await, "en");

    phone.post("/sign-out", [("", ""); 0]).await;
    assert_eq!(phone.language_at("/sign-in").await, "es");
    let logged = cast.log(Filter { actions: vec![Action::ChooseLanguage], ..Filter::default() });
    let logged: Vec<_> = logged.await.into_iter().map(|e| (e.actor_id, e.detail)).collect();
    assert_eq!(logged, [(Some(cast.person(Patient)), "es".to_owned())]);
}

#[tokio::test]
async fn the_switch_takes_only_our_languages_from_our_pages_and_stays_in_the_portal() {
    let cast = Cast::new().await;
    let mut browser = cast.browser(Patient).await;
    let odd = [("language", "es; Domain=example"), ("back", "//elsewhere.example")];
    let answer = browser.post("/language", odd).await;
    assert_eq!((answer.header("location"), answer.header("set-cookie")), ("/", ""));

    let mut forged = browser::form("/language", [("language", "es")]);
    forged.headers_mut().insert("sec-fetch-site", "cross-site".parse().unwrap());
    assert_eq!(browser.send(forged).await.status, 403);
    assert_eq!(browser.language_at("/account").await, "en");

    cast.tamper("UPDATE people SET language = 'tlh'").await;
    assert_eq!(browser.language_at("/account").await, "en", "a language that has been taken out");
}

#[tokio::test]
async fn staff_work_in_english_and_read_a_relatives_record_in_their_own_language() {
    let cast = Cast::new().await;
    let kind = carecircle::domain::ProxyKind::Representative;
    cast.proxy("Nurse Smith", cast.alice(), kind).await;
    let mut nurse = cast.browser_asking(Nurse, "es").await;
    for path in ["/today", "/account", "/nowhere"] {
        assert_eq!(nurse.language_at(path).await, "en");
        assert!(nurse.get(path).await.forms(SWITCH).is_empty(), "{path}");
    }
    assert_eq!(nurse.language_at(&format!("/my/{}", cast.alice())).await, "es");
}

#[tokio::test]
async fn sentences_are_whole_for_a_patient_and_for_a_proxy() {
    let clinic = Clinic::new().await;
    let home = format!("/my/{}", clinic.alice());
    let name = format!("Patient {}", crate::web::who::SURNAME);
    for (who, whose) in [
        (Patient, "su historia clínica".to_owned()),
        (Proxy, format!("la historia clínica de {name}")),
    ] {
        let mut browser = clinic.browser_asking(who, "es").await;
        let text = browser.get(&home).await.text("main");
        assert!(text.contains(&format!("Quién puede ver ahora {whose}")), "{text}");
        assert!(text.contains("Quiere unirse al equipo de «"), "{text}");
        let text = browser.get(&format!("{home}/notices")).await.text("main");
        assert!(text.contains("2 de marzo de 2026 a las 08:00"), "{text}");
        let csv = browser.get(&format!("{home}/history.csv")).await.body;
        assert!(csv.starts_with("\u{feff}\"Fecha\",\"Hora\",\"Quién\""), "{csv}");
        assert!(csv.contains("\"Abrió «") && !csv.contains('\u{2068}'), "{csv}");
    }
}
