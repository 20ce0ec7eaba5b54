//! The cast of these tests: Alice, her representative Tom, and the staff around her open case.

use std::{fmt::Debug, ops::Deref};

use carecircle::{
    access::{Caller, Error, Result},
    accounts::invitations::{self, Secret},
    audit::{Action, Filter, Logged},
    cases::{
        lifecycle, sharing,
        team::{self, Member, Progress},
    },
    consent::{
        answers,
        overview::{self, Overview},
        rules,
    },
    decision::Reason,
    domain::*,
    history::accesses::{self, History, Narrowing},
    notify::{Inbox, Topic, notices},
    records,
    registry::settings,
};

use crate::support::World;

pub const PASSWORD: &str = "three unrelated words";

pub struct Ward {
    world: World,
    /// Alice's primary doctor, and so far the only member of her case.
    pub dean: StaffId,
    pub bob: StaffId,
    pub cara: StaffId,
    /// A secretary.
    pub sue: StaffId,
    /// At the front desk.
    pub fay: StaffId,
    /// An administrator.
    pub ruth: StaffId,
    pub alice: PatientId,
    pub tom: PersonId,
    pub case: CaseId,
    /// Protected, and shared with the case.
    pub labs: EntryId,
    /// Private, and not shared.
    pub note: EntryId,
    /// Labelled, and not shared.
    pub hiv_test: EntryId,
}

impl Deref for Ward {
    type Target = World;

    fn deref(&self) -> &World {
        &self.world
    }
}

pub fn by(staff: StaffId) -> Caller {
    Caller::staff(staff)
}

pub fn withholding(what: Part, from: Audience) -> Terms {
    Terms::Withholding(Withholding::of(what, from))
}

pub fn denial(who: StaffId) -> Terms {
    Terms::Denial(Denial::of(who))
}

#[track_caller]
pub fn assert_refused(result: Result<impl Debug>, reason: Reason) {
    assert!(result.as_ref().is_err_and(|e| e.is_refusal(reason)), "not {reason}: {result:?}");
}

/// A failure other than a refusal must not pass for one.
#[track_caller]
pub fn permitted<T>(result: Result<T>) -> bool {
    assert!(matches!(result, Ok(_) | Err(Error::Refused(_))), "{:?}", result.err());
    result.is_ok()
}

impl Ward {
    /// With no mail or notices waiting.
    pub async fn new() -> Self {
        Self::in_world(World::new().await).await
    }

    pub async fn in_world(world: World) -> Self {
        let dean = world.staff("Dean Okafor", Role::Doctor).await;
        let alice = world.patient("Alice Quayle", "1970-05-01", dean).await;
        let case = lifecycle::open(&world.hospital, &by(dean), alice, "Stomach pain").await;
        let ward = Self {
            bob: world.staff("Bob Lindqvist", Role::Nurse).await,
            cara: world.staff("Cara Mbeki", Role::Doctor).await,
            sue: world.staff("Sue Tanaka", Role::Secretary).await,
            fay: world.staff("Fay Novak", Role::FrontDesk).await,
            ruth: world.staff("Ruth Haddad", Role::Administrator).await,
            tom: world.proxy("Tom Varga", alice, ProxyKind::Representative).await,
            labs: world.entry(alice, Kind::LabReport, "Blood count").await,
            note: world.entry(alice, Kind::PatientNote, "Ward note").await,
            hiv_test: world.labelled_entry(alice, Kind::LabReport, "Viral load", "HIV").await,
            case: case.unwrap(),
            dean,
            alice,
            world,
        };
        ward.share(ward.labs).await;
        ward.forget_news().await;
        ward
    }

    pub async fn in_mode(mode: ConsentMode) -> Self {
        let ward = Self::new().await;
        rules::set_mode(&ward.hospital, &ward.as_alice(), ward.alice, mode).await.unwrap();
        ward
    }

    pub fn as_alice(&self) -> Caller {
        Caller::for_patient(self.alice.person(), self.alice)
    }

    pub fn as_tom(&self) -> Caller {
        Caller::for_patient(self.tom, self.alice)
    }

    pub async fn move_to_london(&self) {
        let time_zone = jiff::tz::TimeZone::get("Europe/London").unwrap();
        let london = Settings { time_zone, ..Settings::default() };
        settings::change(&self.hospital, &by(self.ruth), &london).await.unwrap();
    }

    pub fn at(&self, instant: &str) {
        self.clock.set(instant.parse().unwrap());
    }

    pub fn after(&self, duration: &str) -> Moment {
        self.clock.now().plus(duration.parse().unwrap())
    }

    pub fn member(&self, who: StaffId) -> Member<'static> {
        Member { case: self.case, who, why: "" }
    }

    pub async fn add(&self, who: StaffId, role: TeamRole) -> Progress {
        team::add(&self.hospital, &by(self.dean), self.member(who), role).await.unwrap()
    }

    /// Dean adds them, and Alice approves if she is asked.
    pub async fn enlist(&self, who: StaffId, role: TeamRole) {
        if self.add(who, role).await == Progress::WaitsForPatient {
            self.approve(self.as_alice(), self.request(who).await).await.unwrap();
        }
    }

    pub async fn set_role(&self, who: StaffId, role: TeamRole) -> Result<Progress> {
        team::set_role(&self.hospital, &by(self.dean), self.member(who), role).await
    }

    pub async fn delegate(&self, from: StaffId, to: StaffId, lasts: &str) -> Result<Progress> {
        team::delegate(&self.hospital, &by(from), self.member(to), self.after(lasts)).await
    }

    pub async fn remove(&self, who: StaffId) -> Result<()> {
        team::remove(&self.hospital, &by(self.dean), self.case, who).await
    }

    pub async fn share(&self, entry: EntryId) {
        sharing::share(&self.hospital, &by(self.dean), self.case, entry).await.unwrap();
    }

    pub async fn overview(&self, caller: Caller) -> Overview {
        overview::load(&self.hospital, &caller, self.alice).await.unwrap()
    }

    pub async fn history(&self, caller: Caller) -> History {
        let all = Narrowing::default();
        accesses::load(&self.hospital, &caller, self.alice, &all, accesses::PAGE).await.unwrap()
    }

    pub async fn membership(&self, who: StaffId) -> Option<Membership> {
        self.overview(self.as_alice()).await.case(self.case).unwrap().member(who).cloned()
    }

    /// The request about `who` that Alice's page shows now.
    pub async fn request(&self, who: StaffId) -> RequestId {
        self.membership(who).await.unwrap().request.unwrap().id
    }

    pub async fn approve(&self, caller: Caller, request: RequestId) -> Result<ChoiceId> {
        answers::approve(&self.hospital, &caller, self.alice, request).await
    }

    /// Alice makes a rule.
    pub async fn rule(&self, terms: Terms) {
        rules::make(&self.hospital, &self.as_alice(), self.alice, &terms).await.unwrap();
    }

    pub async fn grant_labs(&self, who: StaffId, until: Moment) {
        let reads = [Kind::LabReport].into();
        self.rule(Terms::Grant(Grant { who, reads, writes: Set::default(), until })).await;
    }

    pub async fn read(&self, who: StaffId, entry: EntryId) -> Result<records::Entry> {
        records::read(&self.hospital, &by(who), entry).await
    }

    pub async fn reads(&self, who: StaffId, entry: EntryId) -> bool {
        permitted(self.read(who, entry).await)
    }

    pub async fn amends(&self, who: StaffId, entry: EntryId) -> bool {
        permitted(records::amend(&self.hospital, &by(who), entry, "Checked again").await)
    }

    pub async fn give_password(&self, person: PersonId) {
        let link = invitations::link(&self.hospital, person).await.unwrap();
        let token = Secret::Token(link.rsplit('/').next().unwrap());
        invitations::accept(&self.hospital, None, token, PASSWORD).await.unwrap();
    }

    pub async fn last_logged(&self, action: Action) -> Logged {
        self.log(Filter { actions: vec![action], ..Filter::default() }).await.remove(0)
    }

    pub async fn inbox(&self, person: PersonId, inbox: Inbox) -> Vec<notices::Received> {
        let conn = &mut self.hospital.db().read().await.unwrap();
        notices::list(conn, person, inbox, 1).await.unwrap().items
    }

    /// What `person` has been told about Alice, in the order of [`Topic`].
    pub async fn told(&self, person: PersonId) -> Vec<Topic> {
        topics(self.inbox(person, Inbox::Patient(self.alice)).await)
    }

    pub async fn told_staff(&self, who: StaffId) -> Vec<Topic> {
        topics(self.inbox(who.person(), Inbox::Staff).await)
    }

    /// Delivers the outbox, and returns the first name on each mail, sorted.
    pub async fn mailed(&self) -> Vec<String> {
        let sent = self.mail().await.into_iter();
        let mut names: Vec<String> = sent.map(|mail| mail.to.replace("@example.org", "")).collect();
        names.sort();
        names
    }

    pub async fn forget_news(&self) {
        self.tamper("DELETE FROM notices; DELETE FROM outbox").await;
    }
}

fn topics(notices: Vec<notices::Received>) -> Vec<Topic> {
    let mut topics: Vec<Topic> = notices.into_iter().map(|notice| notice.topic).collect();
    topics.sort();
    topics
}
