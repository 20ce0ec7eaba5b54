//! The catalogues against the code, and against one another.

use std::{collections::BTreeSet, fs, path::Path};

use carecircle::language::{Language, Phrase};

use super::messages::{Messages, Names};

/// Every page is given these, and a language may have no use for them.
const ALWAYS_GIVEN: [&str; 2] = ["whose", "patient"];

/// How the code names a message.
enum Call {
    Say,
    /// With the text of the arguments that follow.
    Fill(String),
    /// In a table, a `match` or a phrase, so that its variables are given elsewhere.
    Indirect,
}

fn sources(folder: &Path) -> Vec<String> {
    let read = |path: &Path| {
        if path.is_dir() { sources(path) } else { vec![fs::read_to_string(path).unwrap()] }
    };
    let paths = folder.read_dir().unwrap().map(|file| file.unwrap().path());
    let code = paths.filter(|path| path.is_dir() || path.extension().is_some_and(|e| e == "rs"));
    code.flat_map(|path| read(&path)).collect()
}

fn subject(id: &str) -> Option<&str> {
    let is_id = id.bytes().all(|byte| byte.is_ascii_lowercase() || byte == b'-');
    id.split_once('-').filter(|(_, rest)| is_id && !rest.is_empty()).map(|(subject, _)| subject)
}

fn rest_of_call(text: &str) -> String {
    let mut depth = 1;
    let inside = text.chars().take_while(|&letter| {
        depth += i32::from(letter == '(') - i32::from(letter == ')');
        depth > 0
    });
    inside.collect()
}

/// Every string that is handed to `say`, `fill!` or `phrase!`, or begins as some message does.
fn uses() -> Vec<(String, Call)> {
    let english = Messages::of(Language::English);
    let subjects: Names = english.0.keys().filter_map(|id| subject(id)).collect();
    let server = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut uses = Vec::new();
    for code in [server.join("src"), server.join("../app/src")].iter().flat_map(|f| sources(f)) {
        for (quote, _) in code.match_indices('"') {
            let Some((id, after)) = code[quote + 1..].split_once('"') else { continue };
            let Some(subject) = subject(id) else { continue };
            let (callee, earlier) = code[..quote].rsplit_once('(').unwrap_or_default();
            let calls = |name: &str| callee.ends_with(name) && !earlier.contains([')', '=']);
            let call = match () {
                () if calls("say") && earlier.trim().is_empty() => Call::Say,
                () if calls("fill!") => Call::Fill(rest_of_call(after)),
                () if calls("phrase!") || subjects.contains(subject) => Call::Indirect,
                () => continue,
            };
            uses.push((id.to_owned(), call));
        }
    }
    uses
}

fn used() -> BTreeSet<String> {
    uses().into_iter().map(|(id, _)| id).collect()
}

fn needed(messages: &Messages, id: &str) -> Names {
    &messages.variables(id) - &Names::from(ALWAYS_GIVEN)
}

#[test]
fn every_language_has_every_message_and_no_other() {
    let used = used();
    for &language in Language::ALL {
        let messages = Messages::of(language);
        let missing: Vec<_> = used.iter().filter(|id| !messages.0.contains_key(&id[..])).collect();
        assert!(missing.is_empty(), "{language:?} lacks {missing:?}");
        let reached: Names = used.iter().flat_map(|id| messages.reached_from(id)).collect();
        let unused: Vec<_> = messages.0.keys().filter(|id| !reached.contains(*id)).collect();
        assert!(unused.is_empty(), "nothing uses {unused:?} in {language:?}");
    }
}

#[test]
fn a_message_has_the_same_variables_in_every_language() {
    let (english, used) = (Messages::of(Language::English), used());
    for &language in Language::ALL {
        let messages = Messages::of(language);
        for id in &used {
            assert_eq!(needed(&messages, id), needed(&english, id), "`{id}` in {language:?}");
        }
    }
}

#[test]
fn the_code_gives_each_message_its_variables() {
    let uses = uses();
    for &language in Language::ALL {
        let messages = Messages::of(language);
        for (id, call) in &uses {
            let mut lacking = messages.variables(id);
            match call {
                Call::Say => {}
                Call::Fill(arguments) => {
                    let words = arguments.split(|c: char| !c.is_alphanumeric() && c != '_');
                    let given: Vec<&str> = words.chain(ALWAYS_GIVEN).collect();
                    lacking.retain(|name| !given.contains(&name.trim_start_matches("has_")));
                }
                Call::Indirect => continue,
            }
            assert!(lacking.is_empty(), "`{id}` in {language:?} is not given {lacking:?}");
        }
    }
}

#[test]
fn counts_choose_their_form_and_what_people_wrote_stays_as_it_is() {
    let hours =
        |count: u8| Language::Spanish.word(&Phrase::new("date-hours").with("count", &count));
    assert_eq!([hours(1), hours(24)], ["1 hora", "24 horas"]);
    let title = Phrase::new("teams-heading").with("title", "{ $whose } -term *[one] שלום");
    assert_eq!(Language::Spanish.word(&title), "Equipo: { $whose } -term *[one] שלום");
}
