//! Alice, and one of every kind of user around her.

use std::{collections::HashMap, ops::Deref};

use carecircle::{
    access::Caller,
    accounts::invitations::{self, Secret},
    audit::{Action, EventId, Filter},
    cases::{
        lifecycle, sharing,
        team::{self, Member},
    },
    consent::{answers, overview, rules},
    db::Dialect,
    domain::*,
    history::concerns,
    records,
    registry::{
        leavers::{self, Standing},
        proxies,
    },
    reports::{
        opinions::{self, Draft},
        signing,
    },
    review::queue,
};

use super::{
    browser::{self, Browser},
    who::{Who::*, *},
};
use crate::support::World;

/// Everyone's.
pub const PASSWORD: &str = "three unrelated words";

const STAFF: [(Who, Role); 12] = [
    (Doctor, Role::Doctor),
    (Nurse, Role::Nurse),
    (Adviser, Role::Doctor),
    (Coordinator, Role::Coordinator),
    (Waiting, Role::Nurse),
    (Stranger, Role::Doctor),
    (Denied, Role::Doctor),
    (Secretary, Role::Secretary),
    (FrontDesk, Role::FrontDesk),
    (Billing, Role::Billing),
    (Administrator, Role::Administrator),
    (Leaver, Role::Doctor),
];

/// The people, before anything has happened to them.
pub struct Cast {
    world: World,
    people: HashMap<Who, PersonId>,
    portal: Browser,
}

impl Deref for Cast {
    type Target = World;

    fn deref(&self) -> &World {
        &self.world
    }
}

impl Cast {
    pub async fn new() -> Self {
        let world = World::new().await;
        if world.hospital.db().dialect() == Dialect::Sqlite {
            // Every request writes to the log, and there are thousands.
            world.tamper("PRAGMA synchronous = OFF").await;
        }
        let mut people = HashMap::new();
        for (who, role) in STAFF {
            people.insert(who, world.staff(&format!("{who:?} Smith"), role).await.person());
        }
        let doctor = people[&Doctor].as_staff();
        let alice = world.patient(&format!("Patient {SURNAME}"), "1970-05-01", doctor).await;
        let other = world.patient("OtherPatient Jones", "1981-09-14", doctor).await;
        people.extend([(Patient, alice.person()), (OtherPatient, other.person())]);
        for who in [Proxy, ExProxy] {
            let name = format!("{who:?} Brown");
            people.insert(who, world.proxy(&name, alice, ProxyKind::Representative).await);
        }

        // Hashing is slow by design, so it is done once.
        let link = invitations::link(&world.hospital, doctor.person()).await.unwrap();
        let token = Secret::Token(link.trim_start_matches("/invitation/"));
        invitations::accept(&world.hospital, None, token, PASSWORD).await.unwrap();
        world
            .tamper("UPDATE people SET password_hash = (SELECT MAX(password_hash) FROM people)")
            .await;
        Self { portal: Browser::new(&world, browser::config()), world, people }
    }

    pub fn person(&self, who: Who) -> PersonId {
        self.people[&who]
    }

    pub fn alice(&self) -> PatientId {
        self.person(Patient).as_patient()
    }

    pub fn by(&self, who: Who) -> Caller {
        match who {
            Patient | Proxy => Caller::for_patient(self.person(who), self.alice()),
            _ => Caller::staff(self.person(who).as_staff()),
        }
    }

    /// A new browser, in which they have signed in.
    pub async fn browser(&self, who: Who) -> Browser {
        let mut browser = self.portal.clone();
        if who != Nobody {
            browser.sign_in(self, &who.login(), PASSWORD).await;
        }
        browser
    }

    pub async fn open_case(&self, patient: PatientId) -> CaseId {
        lifecycle::open(&self.hospital, &self.by(Doctor), patient, CASE_TITLE).await.unwrap()
    }

    pub async fn put_forward(&self, case: CaseId, who: StaffId, role: TeamRole) {
        let member = Member { case, who, why: "To help" };
        team::add(&self.hospital, &self.by(Doctor), member, role).await.unwrap();
    }

    /// Puts them forward in one of Alice's cases, and returns the request that she is shown.
    async fn ask(&self, case: CaseId, who: Who, role: TeamRole) -> RequestId {
        let who = self.person(who).as_staff();
        self.put_forward(case, who, role).await;
        let overview = overview::load(&self.hospital, &self.by(Patient), self.alice()).await;
        overview.unwrap().case(case).unwrap().member(who).unwrap().request.as_ref().unwrap().id
    }

    /// Returns the receipt of Alice's approval.
    async fn enlist(&self, case: CaseId, who: Who, role: TeamRole) -> ChoiceId {
        let request = self.ask(case, who, role).await;
        answers::approve(&self.hospital, &self.by(Patient), self.alice(), request).await.unwrap()
    }

    async fn closed_case_with_report(&self) -> CaseId {
        let case = self.open_case(self.alice()).await;
        self.enlist(case, Nurse, TeamRole::Action).await;
        self.enlist(case, Adviser, TeamRole::Thought).await;
        let (lead, report) =
            (self.by(Doctor), Draft { text: "All is well", closed_to_proxies: false });
        signing::close_with_report(&self.hospital, &lead, case, report, PASSWORD).await.unwrap();
        case
    }

    async fn logged_read(&self, who: Who, entry: EntryId) -> EventId {
        records::read(&self.hospital, &self.by(who), entry).await.unwrap();
        self.log(Filter { actions: vec![Action::Read], ..Filter::default() }).await[0].id
    }

    /// Has Alice question an access.
    async fn concern_about(&self, access: EventId) -> ConcernId {
        let hospital = &self.hospital;
        concerns::raise(hospital, &self.by(Patient), self.alice(), access, "Who?").await.unwrap();
        queue::list(hospital, &self.by(Administrator), None, 1).await.unwrap().items[0]
            .id
            .parse()
            .unwrap()
    }

    /// Takes away what the ex-proxy, the denied doctor and the leaver had.
    async fn part_ways(&self) {
        let (hospital, as_alice) = (&self.hospital, self.by(Patient));
        proxies::remove(hospital, &as_alice, self.alice(), self.person(ExProxy)).await.unwrap();
        let denial = Terms::Denial(Denial::of(self.person(Denied).as_staff()));
        rules::make(hospital, &as_alice, self.alice(), &denial).await.unwrap();
        let job = Standing::Job(self.person(Leaver).as_staff());
        leavers::deactivate(hospital, &self.by(Administrator), job).await.unwrap();
    }
}

/// The cast in the parts that [`Who`] describes, with one of everything that an address can name.
pub struct Clinic {
    cast: Cast,
    leavers_browser: Browser,
    pub case: CaseId,
    /// Its report waits for the nurse and the adviser to sign.
    pub closed_case: CaseId,
    /// Protected, and shared with the case.
    pub shared: EntryId,
    /// Private, and shared with the case.
    pub private: EntryId,
    /// Labelled, and not shared.
    pub labelled: EntryId,
    /// About the member who waits.
    pub request: RequestId,
    pub receipt: ChoiceId,
    /// One that Alice has not questioned.
    pub access: EventId,
    pub concern: ConcernId,
}

impl Deref for Clinic {
    type Target = Cast;

    fn deref(&self) -> &Cast {
        &self.cast
    }
}

impl Clinic {
    pub async fn new() -> Self {
        let cast = Cast::new().await;
        let (hospital, alice) = (&cast.hospital, cast.alice());
        let case = cast.open_case(alice).await;
        let shared = cast.entry(alice, Kind::LabReport, SHARED_TITLE).await;
        let private = cast.entry(alice, Kind::PatientNote, PRIVATE_TITLE).await;
        for entry in [shared, private] {
            sharing::share(hospital, &cast.by(Doctor), case, entry).await.unwrap();
        }
        let receipt = cast.enlist(case, Nurse, TeamRole::Action).await;
        cast.enlist(case, Adviser, TeamRole::Thought).await;
        cast.enlist(case, Coordinator, TeamRole::Management).await;
        cast.enlist(case, Denied, TeamRole::Action).await;
        cast.enlist(case, Leaver, TeamRole::Action).await;
        let opinion = Draft { text: "Wait and see", closed_to_proxies: false };
        opinions::post(hospital, &cast.by(Adviser), case, opinion).await.unwrap();
        let leavers_browser = cast.browser(Leaver).await;
        cast.part_ways().await;
        Self {
            closed_case: cast.closed_case_with_report().await,
            labelled: cast.labelled_entry(alice, Kind::LabReport, LABELLED_TITLE, "HIV").await,
            request: cast.ask(case, Waiting, TeamRole::Action).await,
            access: cast.logged_read(Nurse, shared).await,
            concern: cast.concern_about(cast.logged_read(Adviser, shared).await).await,
            leavers_browser,
            case,
            shared,
            private,
            receipt,
            cast,
        }
    }

    pub async fn browser(&self, who: Who) -> Browser {
        if who == Leaver { self.leavers_browser.clone() } else { self.cast.browser(who).await }
    }
}
