//! Which passwords can be chosen.

use carecircle::{
    access::Hospital,
    accounts::{passwords::problems, sign_in::sign_in},
    decision::Reason,
};

use super::*;
use crate::web::who::Who::*;

fn will_do(password: &str) -> bool {
    problems(password, &["Alice Quayle", "alice@example.org", "Riverside General"])
        .into_result()
        .is_ok()
}

#[test]
fn length_counts_and_the_kind_of_character_does_not() {
    for password in [
        "otter jam bugle",
        "829461057392748",
        "雨傘と灯台と蜜柑と自転車と朝顔",
        &"otter jam bugle ".repeat(16),
    ] {
        assert!(will_do(password), "{password}");
    }
    assert!(!will_do("Tr0ub4dor&3xQz"));
    assert!(!will_do(&format!("{}x", "otter jam bugle ".repeat(16))));
}

#[test]
fn well_known_and_personal_passwords_are_refused() {
    for password in [
        "passwordpassword",
        "password password",
        "123456789012345",
        "qwertyuiopasdfgh",
        "aaaaaaaaaaaaaaaaaaaa",
        "               ",
        "alice@example.org",
        "Alice Quayle 1970",
        "RiversideGeneral1",
        "carecircle123456",
    ] {
        assert!(!will_do(password), "{password}");
    }
}

#[tokio::test]
async fn a_list_of_leaked_passwords_blocks_them_in_any_letter_case() {
    let cast = Cast::new().await;
    let list = cast.folder.path().join("leaked.txt");
    let long = "x".repeat(5_000);
    let lines = [
        b"\xef\xbb\xbfFour Other Plain Words\r\nshort\r\n",
        long.as_bytes(),
        b"\ncaf\xe9 otter jam bugle",
    ];
    std::fs::write(&list, lines.concat()).unwrap();
    let block = || cast.run(["admin", "block-passwords", list.to_str().unwrap()]);
    assert!(block().stdout.starts_with("Newly blocked: 2."));
    assert!(block().stdout.starts_with("Newly blocked: 0."));

    let mut browser = cast.browser(Patient).await;
    for (new, status) in
        [(NEW_PASSWORD, 422), ("café otter jam bugle", 422), ("otter jam bugle", 303)]
    {
        let typed = [("current_password", PASSWORD), ("password", new), ("password_again", new)];
        assert_eq!(browser.post("/account", typed).await.status, status, "{new}");
    }

    std::fs::write(&list, b"\xff\xfea\0b\0\n\0").unwrap();
    assert!(block().stderr.contains("leaked.txt: Save the list as UTF-8"), "{:?}", block());
}

#[tokio::test]
async fn wrong_guesses_at_one_node_count_at_another() {
    let cast = Cast::new().await;
    let other_node = Hospital::open(&cast.location, cast.hospital.clock().clone()).await.unwrap();
    let (address, login) = (Some([192, 0, 2, 1].into()), Patient.login());
    for node in [&cast.hospital, &other_node].into_iter().cycle().take(5) {
        let refused = sign_in(node, address, &login, "a guess").await.unwrap_err();
        assert!(refused.is_refusal(Reason::BadCredentials));
    }
    let refused = sign_in(&other_node, address, &login, PASSWORD).await.unwrap_err();
    assert!(refused.is_refusal(Reason::Throttled));
}
