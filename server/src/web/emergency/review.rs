//! Administrators review each emergency session, and each extension of a shift.

use carecircle_app::models;
use pages::emergency::Verdict;

use crate::{
    audit::{self, Logged},
    decision::Outcome,
    emergency::review::{self, Conclusion, Dossier, Item},
    history::concerns::Finding,
    web::kit::prelude::*,
};

const QUEUE: &str = "/admin/emergencies";

fn tags(item: &Item, now: Moment) -> Vec<Tag> {
    let state = match item.finding {
        Some(Finding::Justified) => Tag::new("Justified", Tone::Good),
        Some(Finding::Misuse) => Tag::new("Misuse", Tone::Bad),
        None if item.is_ready(now) => Tag::new("To review", Tone::Warn),
        None => Tag::new("In progress", Tone::Info),
    };
    let overrode = item.overrode.then(|| Tag::new("Overrode the patient’s choices", Tone::Bad));
    [state].into_iter().chain(overrode).collect()
}

pub async fn queue(v: Visit) -> Reply {
    let (queue, words) = (review::queue(&v.hospital, &v.staff(), v.form.page()).await?, v.words());
    let row = |item: &Item| {
        let Item { staff_name, patient_name, .. } = item;
        let (title, icon, note) = match item.extension() {
            Some(_) => (
                format!("{staff_name} extended their shift"),
                Icon::Clock,
                format!("For {patient_name}"),
            ),
            None => (
                format!("Emergency for {patient_name}"),
                Icon::Pulse,
                format!("Started by {staff_name}"),
            ),
        };
        Row::new(title)
            .href(format!("{QUEUE}/{}", item.id))
            .icon(icon, Tone::Plain)
            .tags(tags(item, v.hospital.now()))
            .note(dotted([note, words.moment(item.raised_at)]))
    };
    let page = pages::emergency::List {
        title: "Emergency reviews",
        lead: "Every emergency, with overrides first. Those that concern you go to another administrator.",
        actions: Vec::new(),
        listing: v.listing(&queue, row),
        search: None,
        empty: "There is nothing to review.",
    };
    v.show(page).await
}

pub async fn item(mut v: Visit, Path(id): Path<EmergencyReviewId>) -> Reply {
    if v.form.submitted()
        && let Some(finding) = v.form.required("finding", "Choose what you found")
    {
        let at_fault = v.form.all("at_fault");
        let conclusion = Conclusion { finding, note: v.form.text("note"), at_fault };
        let concluded = review::conclude(&v.hospital, &v.staff(), id, &conclusion).await;
        if v.form.attempt(concluded)?.is_some() {
            return v.done("Your finding is saved.", QUEUE).await;
        }
    }
    let dossier = review::open(&v.hospital, &v.staff(), id).await?;
    let (item, words, now) = (&dossier.item, v.words(), v.hospital.now());
    let verdict = match item.finding {
        Some(_) => Verdict::Given,
        None if !item.is_ready(now) => Verdict::TooEarly,
        None => Verdict::Wanted {
            findings: vec![
                Choice::new(Finding::Justified, "Justified").hint("The care called for it."),
                Choice::new(Finding::Misuse, "Misuse").hint("Some of it should not have happened."),
            ],
            involved: dossier.involved.iter().map(|who| Choice::new(who.id, &who.name)).collect(),
        },
    };
    let page = pages::emergency::Review {
        title: if item.extension().is_some() { "An extended shift" } else { "An emergency" },
        tags: tags(item, now),
        facts: facts(&words, &dossier),
        chart: words.chart(&dossier.episodes),
        events: dossier.events.iter().map(|event| happening(&words, event)).collect(),
        verdict,
    };
    v.show(page).await
}

fn facts(words: &Words, Dossier { item, episodes, involved, .. }: &Dossier) -> Vec<Fact> {
    let starts = episodes.iter().filter(|episode| episode.origin == Origin::Started);
    let starts: Vec<String> = starts.map(|episode| words.origin(episode)).collect();
    let mut facts = vec![
        Fact("Patient", item.patient_name.clone()),
        Fact("When", words.moment(item.raised_at)),
        Fact("Emergency", starts.join("\n")),
        Fact("Staff", and_list(involved.iter().map(|staff| &staff.name))),
    ];
    if let Some(extension) = item.extension() {
        let [was, now] =
            [extension.was_until, extension.now_until].map(|end| words.later(item.raised_at, end));
        facts.push(Fact("Shift", format!("Its end moved from {was} to {now}")));
        facts.push(Fact("Their reason", extension.reason.to_owned()));
    }
    if let (Some(by), Some(at)) = (&item.concluded_by, item.concluded_at) {
        let concerned = involved.iter().filter(|staff| item.concerns.contains(&staff.id));
        facts.push(Fact("Reviewed by", dotted([by, &words.moment(at)])));
        facts.push(Fact("Finding concerns", and_list(concerned.map(|staff| &staff.name))));
        facts.push(Fact("Note", item.note.clone().unwrap_or_default()));
    }
    facts
}

fn happening(words: &Words, event: &Logged) -> models::Moment {
    use audit::Action::*;
    let who = event.actor_name.as_deref().unwrap_or("Someone");
    let did = match event.action {
        _ if event.outcome == Outcome::Deny => "was refused an entry",
        StartEmergency => "started the emergency",
        InviteTeam => "invited a team",
        BeginTreatment => "began treatment",
        LeaveEmergency => "took their team out",
        EndEmergency => "discharged the patient",
        ExtendShift => "extended their shift",
        Read => "read an entry",
        Write => "wrote in the record",
        _ => "saw the list of entries",
    };
    let (overriding, tone) = match and_list(overrides(event)).as_str() {
        "" if event.outcome == Outcome::Deny => (String::new(), Tone::Warn),
        "" => (String::new(), Tone::Info),
        choices => (format!(", overriding {choices}"), Tone::Bad),
    };
    models::Moment {
        what: format!("{who} {did}{overriding}"),
        when: dotted([words.exactly(event.at), format!("No. {}", event.id)]),
        tone,
    }
}
