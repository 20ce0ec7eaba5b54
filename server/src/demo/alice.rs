//! Alice's story: a diagnosis, a team, and a request that still waits.

use super::{PASSWORD, stage::Stage};
use crate::{
    access::Result,
    audit::Action,
    consent::rules,
    domain::{Kind::*, *},
    history::{accesses, concerns},
    inbox,
    notify::Inbox,
    records::{self, NewEntry, Place},
    reports::{opinions::Draft, signing},
    tasks::work::{self, NewTask},
};

pub(super) async fn story(stage: &Stage) -> Result<()> {
    let (hospital, alice) = (&stage.hospital, stage.patient("alice")?);
    let write = async |kind: Kind, title: &str, body: &str| {
        stage.write("dean", "alice", kind, title, body).await
    };

    stage.at(40, 9, 10);
    stage
        .write(
            "fay",
            "alice",
            Administrative,
            "Registration form",
            "Identity checked. Prefers letters in large print.",
        )
        .await?;
    stage
        .write("bill", "alice", Payment, "Invoice 2291", "Private room, 2 nights. Paid by insurer.")
        .await?;
    let details = write(
        PersonalInformation,
        "Address and next of kin",
        "14 Orchard Row, Riverside.\nPhone 01632 960 114.\nNext of kin: Ruth Morgan (sister).",
    )
    .await?;
    let allergy = write(
        MedicalHistory,
        "Allergy to penicillin",
        "Rash and swollen lips in 1998. Avoid all penicillins.",
    )
    .await?;
    let history = write(
        MedicalHistory,
        "Past illnesses and operations",
        "High blood pressure since 2015. Appendix removed in 1989. Has never smoked.",
    )
    .await?;
    let tablets =
        write(Prescription, "Ramipril 5 mg", "One tablet each morning, for blood pressure.")
            .await?;
    let mood = NewEntry {
        labels: "PSY".parse().unwrap_or_default(),
        ..NewEntry::new(
            MedicalHistory,
            "Low mood after bereavement",
            "Six months of low mood in 2019. Recovered with counselling.",
        )
    };
    records::add(hospital, &stage.by("dean")?, Place::Record(alice), &mood).await?;
    earlier_case(stage, tablets).await?;

    stage.at(14, 10, 5);
    let bloods = write(
        LabReport,
        "Blood count",
        "Haemoglobin 9.8 g/dL (low). Ferritin 8 µg/L (low). Platelets normal.",
    )
    .await?;
    let camera = write(
        LabReport,
        "Gastroscopy and biopsy",
        "A 3 cm ulcer in the lower stomach. The biopsy shows adenocarcinoma.",
    )
    .await?;
    let worries = write(
        PatientNote,
        "What matters to me",
        "Wants her sister present for results. Worried about time off work.",
    )
    .await?;
    let case = stage
        .open_case(
            "dean",
            "alice",
            "Stomach cancer treatment",
            &[details, allergy, history, tablets, bloods, camera],
        )
        .await?;
    stage
        .add("dean", case, "bob", TeamRole::Action, "Bob will look after you on the ward.")
        .await?;
    stage
        .add(
            "dean",
            case,
            "cara",
            TeamRole::Thought,
            "I would like a specialist’s advice on your results.",
        )
        .await?;
    stage
        .add(
            "dean",
            case,
            "alex",
            TeamRole::Management,
            "Alex keeps everyone’s appointments in step.",
        )
        .await?;
    stage.at(14, 18, 30);
    stage.approve("alice", "alice").await?;
    let hidden = Terms::Withholding(Withholding::of(
        Part::Entry(worries),
        Audience::Person(stage.staff("bob")?),
    ));
    rules::make(hospital, &stage.for_patient("alice", "alice")?, alice, &hidden).await?;

    stage.at(9, 11, 0);
    let scan = NewEntry::new(
        LabReport,
        "CT scan of chest and abdomen",
        "The stomach wall is thickened. Two nearby lymph nodes are enlarged. No sign of spread.",
    );
    let scan = records::add(hospital, &stage.by("dean")?, Place::Case(case), &scan).await?;
    stage.read("cara", &[camera, scan, history]).await?;
    let advice = "The scan suggests that the cancer can be removed. I advise chemotherapy first, then surgery. The anaemia should be treated now.";
    stage.opine("cara", case, advice).await?;

    stage.at(6, 14, 20);
    stage.try_to_read("fay", camera).await?;
    let plan = NewEntry::new(
        TreatmentSummary,
        "Treatment plan",
        "Four rounds of chemotherapy, then an operation to remove part of the stomach.",
    );
    let plan = records::add(hospital, &stage.by("dean")?, Place::Case(case), &plan).await?;
    stage.read("alex", &[plan]).await?;

    stage.at(2, 19, 0);
    let seen = accesses::load(
        hospital,
        &stage.for_patient("alice", "alice")?,
        alice,
        &Default::default(),
        accesses::PAGE,
    )
    .await?;
    let fay = Some(stage.person("fay")?);
    if let Some(attempt) =
        seen.page.events.iter().find(|event| event.actor_id == fay && event.action == Action::Read)
    {
        let message = "Why did the receptionist try to open my biopsy?";
        concerns::raise(
            hospital,
            &stage.for_patient("alice", "alice")?,
            alice,
            attempt.id,
            message,
        )
        .await?;
    }

    stage.at(1, 8, 40);
    stage.read("bob", &[allergy, bloods, plan]).await?;
    records::amend(
        hospital,
        &stage.by("dean")?,
        plan,
        "The first round is booked. An iron infusion comes the week before.",
    )
    .await?;

    for (title, who) in [("Check the iron level", "bob"), ("Phone with the start date", "dean")] {
        let (reads, writes) = ([LabReport].into(), Set::default());
        let (due_at, assignee) =
            (Some(Moment::end_of(stage.day(3), &stage.zone)), Some(stage.staff(who)?));
        let task = NewTask { title: title.to_owned(), reads, writes, due_at, assignee };
        work::add(hospital, &stage.by("dean")?, case, &task).await?;
    }
    inbox::mark_read(
        hospital,
        &stage.for_patient("alice", "alice")?,
        Inbox::Patient(alice),
        hospital.now(),
    )
    .await?;
    stage.minutes_ago(180);
    stage
        .add(
            "dean",
            case,
            "priya",
            TeamRole::Action,
            "Priya will give your chemotherapy and answer your questions between visits.",
        )
        .await
}

/// A case that has ended, with a report that one member has yet to sign.
async fn earlier_case(stage: &Stage, tablets: EntryId) -> Result<()> {
    stage.at(30, 9, 0);
    let case = stage.open_case("dean", "alice", "Blood pressure review", &[tablets]).await?;
    stage
        .add(
            "dean",
            case,
            "cara",
            TeamRole::Thought,
            "To check whether your tablets upset your stomach.",
        )
        .await?;
    stage
        .add("dean", case, "bob", TeamRole::Action, "To measure your blood pressure over a day.")
        .await?;
    stage.approve("alice", "alice").await?;
    stage.at(18, 15, 0);
    stage
        .opine("cara", case, "These tablets seldom upset the stomach. I would look further.")
        .await?;
    let text = "Blood pressure is well controlled on ramipril, which does not explain the stomach pain.\n\nWe advise a blood count and a gastroscopy.";
    signing::close_with_report(
        &stage.hospital,
        &stage.by("dean")?,
        case,
        Draft { text, closed_to_proxies: false },
        PASSWORD,
    )
    .await?;
    signing::co_sign(&stage.hospital, &stage.by("bob")?, case, PASSWORD).await
}
