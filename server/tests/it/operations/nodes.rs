//! Two server processes on one database. That is meant for PostgreSQL, and holds on SQLite too.

use carecircle::{consent::change::Change, domain::*, policy::drafts, tokens::Scope};
use itertools::Itertools;
use tempfile::TempDir;

use super::rig::*;
use crate::{
    api::caller,
    rules::{
        smtp::MailServer,
        ward::{Ward, by, denial},
    },
    support::{World, command, database_url},
};

const ROUNDS: usize = 8;

struct Pair {
    ward: Ward,
    nodes: [Node; 2],
    /// On PostgreSQL the second node has a data folder of its own, with nothing but the keys.
    second_folder: TempDir,
    mail: MailServer,
}

impl Pair {
    async fn start() -> Self {
        let (ward, mail) = (ward(World::new().await).await, MailServer::up());
        let options = ["--smtp-url", &mail.url()];
        let first = Node::serve(&ward, &options);
        first.shows("audit_unsealed_events", 0).await;
        let second_folder = tempfile::tempdir().unwrap();
        for file in ward.folder.path().read_dir().unwrap().flatten() {
            if file.path().extension().is_some_and(|end| end == "key") {
                std::fs::copy(file.path(), second_folder.path().join(file.file_name())).unwrap();
            }
        }
        let folder = if database_url().is_some() { &second_folder } else { &ward.folder };
        let second = Node::serve_by(command::on(folder.path(), &ward.location), &options);
        Self { ward, nodes: [first, second], second_folder, mail }
    }

    /// Each way round in turn.
    fn in_round(&self, round: usize) -> [&Node; 2] {
        [&self.nodes[round % 2], &self.nodes[1 - round % 2]]
    }
}

#[tokio::test]
async fn a_denial_on_one_decides_the_very_next_request_on_the_other() {
    let pair = Pair::start().await;
    let ward = &pair.ward;
    let (alice, token) =
        (sign_in(ward, ward.alice.person()).await, caller::issue(ward, Scope::Decide).await.secret);
    let (check, entry) = (format!("/my/{}/check", ward.alice), format!("/entries/{}", ward.labs));
    for (round, who) in [ward.bob, ward.cara].into_iter().enumerate() {
        ward.enlist(who, TeamRole::Action).await;
        let ([one, other], member) = (pair.in_round(round), sign_in(ward, who.person()).await);
        let question = caller::question(who, "read", caller::entry(ward.labs));
        let decision = async || {
            let answer = other.client.evaluate(&token, &question).await.unwrap();
            caller::gist(&serde_json::from_str(&answer.body).unwrap())
        };
        assert_eq!(other.client.get(&member, &entry).await.status, 200);
        assert_eq!(decision().await, "permit team_role");

        let change = serde_json::to_string(&Change::make(denial(who))).unwrap();
        assert_eq!(one.client.post(&alice, &check, [("change", change)]).await.status, 303);
        assert_eq!(other.client.get(&member, &entry).await.status, 404);
        assert!(decision().await.contains("patient_denied"));
    }
}

#[tokio::test]
async fn a_policy_change_on_one_decides_the_very_next_request_on_the_other() {
    let pair = Pair::start().await;
    let (ward, hospital) = (&pair.ward, &pair.ward.hospital);
    let (ruth, dean) =
        (sign_in(ward, ward.ruth.person()).await, sign_in(ward, ward.dean.person()).await);
    let shipped = hospital.policy().await.unwrap().text().to_owned();
    let ban = r#"@id("no-labs") forbid (principal, action, resource) when { resource.kind == "lab_report" };"#;
    let entry = format!("/entries/{}", ward.labs);
    for (version, (rule, opens)) in
        [(ban, false), ("", true), (ban, false), ("", true)].into_iter().enumerate()
    {
        let [one, other] = pair.in_round(version / 2);
        assert_eq!(other.client.get(&dean, &entry).await.status == 200, !opens);
        let draft = drafts::start(hospital, &by(ward.ruth), "Trial", None).await.unwrap();
        let edit = drafts::Edit::Replace { cedar: &format!("{shipped}\n{rule}"), revision: 1 };
        drafts::edit(hospital, &by(ward.ruth), draft, edit).await.unwrap();

        let activate = format!("/admin/policy/drafts/{draft}/activate");
        let answer =
            one.client.post(&ruth, &activate, [("revision", 2), ("against", version)]).await;
        assert_eq!(answer.status, 303, "{}", answer.summary());
        assert_eq!(other.client.get(&dean, &entry).await.status == 200, opens);
    }
}

#[tokio::test]
async fn an_approval_on_one_never_outlives_a_removal_on_the_other() {
    let pair = Pair::start().await;
    let ward = &pair.ward;
    let (alice, dean) =
        (sign_in(ward, ward.alice.person()).await, sign_in(ward, ward.dean.person()).await);
    let remove = format!("/cases/{}/members/{}/remove", ward.case, ward.bob);
    for round in 0..ROUNDS {
        ward.add(ward.bob, TeamRole::Action).await;
        let approve = format!("/my/{}/requests/{}", ward.alice, ward.request(ward.bob).await);
        let [one, other] = pair.in_round(round);
        let (approved, removed) = tokio::join!(
            one.client.post(&alice, &approve, [("answer", "approve")]),
            other.client.post(&dean, &remove, [("sure", "yes")]),
        );
        assert!([303, 409].contains(&approved.status.as_u16()), "{}", approved.summary());
        assert_eq!(removed.status, 303, "{}", removed.summary());
        assert_eq!(ward.membership(ward.bob).await, None);
        assert!(!ward.reads(ward.bob, ward.labs).await);
    }
}

#[tokio::test]
async fn of_a_promotion_on_each_only_one_gets_the_last_main_place() {
    let pair = Pair::start().await;
    let (ward, dean) = (&pair.ward, sign_in(&pair.ward, pair.ward.dean.person()).await);
    let rivals = [ward.bob, ward.cara];
    for who in rivals {
        ward.enlist(who, TeamRole::Action).await;
    }
    let promote = async |node: &Node, who| {
        let path = format!("/cases/{}/members/{who}", ward.case);
        let answer = node.client.post(&dean, &path, [("role", "main")]).await;
        assert!(!answer.status.is_server_error(), "{}", answer.summary());
        answer.status == 303
    };
    for round in 0..ROUNDS {
        let [one, other] = pair.in_round(round);
        let (bob, cara) = tokio::join!(promote(one, ward.bob), promote(other, ward.cara));
        assert_ne!(bob, cara);
        for (who, won) in rivals.into_iter().zip([bob, cara]) {
            assert_eq!(ward.membership(who).await.unwrap().request.is_some(), won);
            ward.set_role(who, TeamRole::Action).await.unwrap();
        }
    }
}

#[tokio::test]
async fn a_form_sent_to_both_is_carried_out_once() {
    let pair = Pair::start().await;
    let (ward, dean) = (&pair.ward, sign_in(&pair.ward, pair.ward.dean.person()).await);
    let path = format!("/patients/{}/write", ward.alice);
    let fields = [("kind", "lab_report"), ("title", "Iron"), ("body", "Low"), ("once", "1")];
    let [one, other] = pair.in_round(0).map(|node| node.client.post(&dean, &path, fields));
    let (one, other) = tokio::join!(one, other);
    assert_eq!([one.status, other.status], [303; 2]);
    assert_eq!(count(ward.hospital.db(), "entry_texts WHERE title = 'Iron'").await, 1);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn under_load_there_is_one_tree_and_each_mail_goes_once() {
    let Pair { ward, nodes: [first, second], second_folder, mail } = Pair::start().await;
    let traffic = Traffic::start(&ward, &[&first, &second]).await;
    let evidence = tempfile::tempdir().unwrap();
    let folders =
        [&ward.folder, if database_url().is_some() { &second_folder } else { &ward.folder }];
    // What each node has signed or seen along the way must all be of the one tree.
    for (round, folder) in folders.iter().cycle().take(4).enumerate() {
        traffic.flows(6).await;
        let kept = folder.path().join("audit.checkpoint");
        until("the node has a checkpoint", async || kept.exists()).await;
        std::fs::copy(kept, evidence.path().join(round.to_string())).unwrap();
    }
    let ledger = traffic.finish().await;
    first.shows("mail_waiting", 0).await;
    for log in [first.stop().await, second.stop().await] {
        assert!(!log.contains("ERROR"), "{log}");
    }

    assert_eq!((ledger.apologies, ledger.cut_off), (0, 0));
    ledger.assert_kept(&ward).await;
    assert_eq!(mail.recipients(), ledger.registered.into_iter().sorted().collect_vec());
    assert_all_sealed(&ward);
    for kept in evidence.path().read_dir().unwrap().flatten() {
        done(ward.run([
            "audit",
            "verify",
            "--json",
            "--checkpoint",
            kept.path().to_str().unwrap(),
        ]));
    }
}

#[tokio::test]
async fn a_notice_from_one_reaches_a_page_that_listens_to_the_other() {
    let Pair { ward, nodes: [one, other], .. } = Pair::start().await;
    let (alice, dean) =
        (sign_in(&ward, ward.alice.person()).await, sign_in(&ward, ward.dean.person()).await);
    let mut events =
        other.client.listen(&alice, &format!("/live?for={0}&inbox={0}", ward.alice)).await;
    let mut unread = async || {
        let pulse: serde_json::Value =
            serde_json::from_slice(&events.chunk().await.unwrap()?[5..]).unwrap();
        pulse["unread"].as_i64()
    };
    let before = unread().await.unwrap();
    let opened = one
        .client
        .post(&dean, &format!("/patients/{}/open-case", ward.alice), [("title", "Knee")])
        .await;
    assert_eq!(opened.status, 303);
    until("the count goes up", async || unread().await == Some(before + 1)).await;

    // The open stream must not make the node wait out its --shutdown-timeout.
    assert!(!other.stop().await.contains("cut off"));
}
