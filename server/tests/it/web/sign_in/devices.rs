//! Seeing and ending one's sessions.

use super::*;
use crate::web::{browser::form, who::Who::*};

const LIST: &str = "/account/devices";

#[tokio::test]
async fn people_see_their_own_sessions_and_end_one_or_all_the_others() {
    let cast = Cast::new().await;
    let mut phone = cast.browser(Nobody).await;
    let mut request = form("/sign-in", [("login", &*Patient.login()), ("password", PASSWORD)]);
    request
        .headers_mut()
        .insert("user-agent", "Mozilla/5.0 (iPhone) Safari/604.1".parse().unwrap());
    phone.send(request).await;
    cast.wait("1m");
    let (mut tablet, mut stranger) =
        (cast.browser(Patient).await, cast.browser(OtherPatient).await);
    let mut here = cast.browser(Patient).await;

    let page = here.get(LIST).await;
    let names: Vec<String> = page.each("main .row-title", |name| name.text().collect());
    assert_eq!(names, ["A browser", "A browser", "Safari on an iPhone"]);
    let end_phone = page.forms("main li form").remove(1);
    stranger.post(LIST, &end_phone).await;
    assert!(phone.is_signed_in().await);
    here.post(LIST, &end_phone).await;
    assert!(!phone.is_signed_in().await);
    assert!(tablet.is_signed_in().await);

    here.post(LIST, [("end", "others")]).await;
    assert!(!tablet.is_signed_in().await);
    assert!(here.is_signed_in().await && stranger.is_signed_in().await);
    assert_eq!(cast.reasons(Action::EndSessions).await.len(), 3);
}

#[tokio::test]
async fn the_twenty_first_session_ends_the_one_idle_longest() {
    let cast = Cast::new().await;
    let mut browsers = Vec::new();
    for _ in 0..21 {
        browsers.push(cast.browser(Patient).await);
        cast.wait("1s");
    }
    assert!(!browsers[0].is_signed_in().await);
    assert!(browsers[1].is_signed_in().await);
}
