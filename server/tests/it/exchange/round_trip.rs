//! Export followed by import gives the same decisions.

use carecircle::{
    access::{Error, entry_facts},
    consent::rules,
    decision::window,
    fhir::export::download,
};
use fastrand::Rng;
use itertools::Itertools;
use jiff::ToSpan;

use super::*;

const STAFF: [&str; 4] = ["Dana Reyes", "Eli Brandt", "Femi Adeyemi", "Gus Moreau"];
const LABELS: [&str; 4] = ["HIV", "R", "WARD-9", "N"];
const ENTRIES: [(&str, &str); 6] = [
    ("Condition", ""),
    ("Condition", "HIV"),
    ("MedicationStatement", ""),
    ("Procedure", "R"),
    ("ClinicalImpression", "WARD-9"),
    ("ClinicalImpression", "PSYTHPN"),
];

/// A hospital that has loaded the same records as the others, under ids of its own.
struct Site {
    world: World,
    patient: PatientId,
    staff: Vec<StaffId>,
    entries: Vec<EntryId>,
}

fn records() -> Vec<Value> {
    let to = |reference: String| json!({"reference": reference});
    let mut records = vec![
        json!({"resourceType": "Organization", "id": "0", "name": "East Clinic"}),
        json!({"resourceType": "Organization", "id": "1", "name": "West Clinic"}),
        json!({"resourceType": "Patient", "id": "1", "name": [{"text": "Pia Lund"}],
               "birthDate": "1980-01-01", "generalPractitioner": [to("Practitioner/0".into())]}),
    ];
    for (id, name) in STAFF.iter().enumerate() {
        records.extend([
            json!({"resourceType": "Practitioner", "id": id.to_string(), "name": [{"text": name}]}),
            json!({"resourceType": "PractitionerRole", "id": id.to_string(),
                   "practitioner": to(format!("Practitioner/{id}")),
                   "organization": to(format!("Organization/{}", id % 2))}),
        ]);
    }
    for (id, (resource_type, label)) in ENTRIES.into_iter().enumerate() {
        let labels = if label.is_empty() { json!([]) } else { json!([{"code": label}]) };
        records.push(json!({
            "resourceType": resource_type, "id": id.to_string(), "meta": {"security": labels},
            "code": {"text": "Finding"}, "subject": to("Patient/1".into()),
        }));
    }
    records
}

impl Site {
    async fn new() -> Self {
        let world = World::new().await;
        world.take_in(&records()).await;
        world.wait("1m");
        let mut entries = Vec::new();
        for (id, (resource_type, _)) in ENTRIES.into_iter().enumerate() {
            let conn = &mut world.hospital.db().read().await.unwrap();
            let found = import::find_entry(conn, &format!("{resource_type}/{id}")).await;
            entries.push(found.unwrap().unwrap());
        }
        let mut staff = Vec::new();
        for name in STAFF {
            staff.push(world.called(name).await.as_staff());
        }
        Self { patient: world.called("Pia Lund").await.as_patient(), world, staff, entries }
    }

    fn as_patient(&self) -> Caller {
        Caller::for_patient(self.patient.person(), self.patient)
    }

    /// Makes random rules, a third of them through a proxy, and returns those that stand.
    async fn choose(&self, rng: &mut Rng) -> Vec<Rule> {
        let proxy = self.world.proxy("Tom Varga", self.patient, ProxyKind::Representative).await;
        let callers =
            [self.as_patient(), self.as_patient(), Caller::for_patient(proxy, self.patient)];
        for _ in 0..12 {
            let (caller, terms) = (pick(rng, &callers), self.any_terms(rng).await);
            let made = rules::make(&self.world.hospital, &caller, self.patient, &terms).await;
            assert!(matches!(made, Ok(_) | Err(Error::Refused(_))), "{made:?}");
        }
        self.world.scene_for(Caller::Operator, self.patient).await.circle.rules
    }

    async fn any_terms(&self, rng: &mut Rng) -> Terms {
        let (who, now) = (pick(rng, &self.staff), self.world.clock.now());
        let scene = self.world.scene_for(by(who), self.patient).await;
        let employer = scene.asker.staff().unwrap().organisation.as_ref().unwrap().id;
        let parts = [
            Part::Entry(pick(rng, &self.entries)),
            Part::Kind(pick(rng, Kind::ALL)),
            Part::Label(pick(rng, &LABELS).parse().unwrap()),
        ];
        let audiences =
            [Audience::Person(who), Audience::Organisation(employer), Audience::AllStaff];
        let day = |days: i32| Some(scene.env.today() + days.days());
        let kinds = |rng: &mut Rng| Kind::ALL.iter().copied().filter(|_| rng.bool()).collect();
        match rng.u8(..10) {
            0 => Terms::Denial(Denial { who, in_emergency: rng.bool() }),
            1..=3 => {
                let until = now.plus(pick(rng, &["24h", "24h 1us", "100h"]).parse().unwrap());
                Terms::Grant(Grant { who, reads: kinds(rng), writes: kinds(rng), until })
            }
            _ => Terms::Withholding(Withholding {
                what: pick(rng, &parts),
                from: pick(rng, &audiences),
                writing_only: rng.u8(..4) == 0,
                first_day: pick(rng, &[None, None, day(1)]),
                last_day: pick(rng, &[None, day(1), day(2)]),
                in_emergency: rng.u8(..3) == 0,
            }),
        }
    }

    /// For everyone and everything, on each of the days that the rules tell apart.
    async fn decisions(&self) -> Vec<String> {
        let mut entries: Vec<EntryFacts> =
            Kind::ALL.iter().copied().map(EntryFacts::of_kind).collect();
        for &entry in &self.entries {
            let conn = &mut self.world.hospital.db().read().await.unwrap();
            entries.extend(entry_facts(conn, self.patient, entry).await.unwrap());
        }
        let (start, mut decisions) = (self.world.clock.now(), Vec::new());
        for day in 0..4 {
            for (name, &who) in STAFF.iter().zip(&self.staff) {
                let scene = self.world.scene_for(by(who), self.patient).await;
                let judge = scene.judge();
                for (number, entry) in entries.iter().enumerate() {
                    let [read, write] = [Operation::Read, Operation::Write].map(|operation| {
                        let decision = judge.decide(operation, entry);
                        format!("{} ({})", decision.outcome, decision.reasons)
                    });
                    let blocked = window::is_blocked(scene.facts(), entry);
                    decisions
                        .push(format!("day {day}, {name}, {number}: {read}, {write}, {blocked}"));
                }
            }
            self.world.wait("24h");
        }
        self.world.clock.set(start);
        decisions
    }

    async fn through_the_api(&self) -> Vec<Value> {
        let (client, mut all) = (Client::new(&self.world).await, Vec::new());
        for resource_type in
            ["Consent", "Patient", "Practitioner", "PractitionerRole", "Organization"]
        {
            all.extend(client.search(resource_type).await);
        }
        all
    }

    async fn as_a_download(&self) -> Vec<Value> {
        let (hospital, caller) = (&self.world.hospital, self.as_patient());
        let bundle =
            download::bundle(hospital, &caller, self.patient, URL, None, |_| String::new());
        vec![bundle.await.unwrap()]
    }
}

fn pick<T: Clone>(rng: &mut Rng, among: &[T]) -> T {
    among[rng.usize(..among.len())].clone()
}

/// The words that tell one sort of rule from another.
fn sorts(rule: &Rule) -> Vec<&'static str> {
    let mut sorts = match &rule.terms {
        Terms::Denial(_) => vec!["denial"],
        Terms::Grant(_) => vec![if rule.patients_own { "grant" } else { "proxy's grant" }],
        Terms::Withholding(terms) => vec![
            match terms.what {
                Part::Entry(_) => "entry",
                Part::Kind(_) => "kind",
                Part::Label(_) => "label",
            },
            match terms.from {
                Audience::Person(_) => "person",
                Audience::Organisation(_) => "organisation",
                Audience::AllStaff => "all staff",
            },
            if terms.writing_only { "writing only" } else { "reading too" },
            if terms.first_day.or(terms.last_day).is_some() { "dated" } else { "lasting" },
        ],
    };
    sorts.extend(rule.terms.holds_in_emergency().then_some("emergency"));
    sorts.extend(
        (rule.terms.is_restriction() && !rule.patients_own).then_some("proxy's restriction"),
    );
    sorts
}

#[tokio::test]
async fn another_hospital_decides_alike_after_export_and_import() {
    let mut seen = Set::default();
    for seed in 0..6 {
        let (here, there) = (Site::new().await, Site::new().await);
        let rules = here.choose(&mut Rng::with_seed(seed)).await;
        seen.extend(rules.iter().flat_map(sorts));
        let expected = here.decisions().await;
        assert_ne!(there.decisions().await, expected, "seed {seed}");

        let exported =
            if seed % 2 == 0 { here.through_the_api().await } else { here.as_a_download().await };
        let report = there.world.take_in(&exported).await;
        assert_eq!((report.new.patients, report.new.staff), (0, 0), "seed {seed}");
        for (got, expected) in there.decisions().await.iter().zip(&expected) {
            assert_eq!(got, expected, "seed {seed}");
        }
        let imported = there.world.scene_for(Caller::Operator, there.patient).await.circle.rules;
        let census = |rules: &[Rule]| rules.iter().map(sorts).sorted().collect::<Vec<_>>();
        assert_eq!(census(&imported), census(&rules), "seed {seed}");

        let at_home = here.world.take_in(&exported).await;
        assert_eq!((at_home.new, at_home.rules), Default::default(), "seed {seed}");
    }
    assert_eq!(seen.len(), 15, "some sort of rule was never made: {seen}");
}

#[tokio::test]
async fn a_download_brings_its_people_to_an_empty_hospital() {
    let (ward, empty) = (Ward::new().await, World::new().await);
    ward.rule(denial(ward.bob)).await;
    let caller = ward.as_alice();
    let bundle =
        download::bundle(&ward.hospital, &caller, ward.alice, URL, None, |_| String::new());
    empty.take_in(&[bundle.await.unwrap()]).await;
    let (alice, bob) = (empty.called("Alice Quayle").await, empty.called("Bob Lindqvist").await);
    assert_eq!(empty.terms_of(alice.as_patient()).await, [denial(bob.as_staff())]);
}
