//! Who can see what: the grid, and each person's page, which explains their row of it.

use pages::patient::{Cell, Extent, GridRow, Part};

use super::Side;
use crate::{
    consent::sight::{Access, Sight, Viewer},
    decision::{Decision, Outcome, Reason},
    web::kit::prelude::*,
};

fn key(viewer: &Viewer) -> String {
    match viewer {
        Viewer::Person(staff) => staff.id.to_string(),
        Viewer::AnyWith(role) => role.to_string(),
    }
}

/// A name, and a line about them.
fn introduce(viewer: &Viewer) -> (String, String) {
    match viewer {
        Viewer::Person(staff) => (staff.name.clone(), job_line(&staff.into())),
        Viewer::AnyWith(role) => {
            (format!("{} staff", humanised(role.code())), "Under a hospital rule".to_owned())
        }
    }
}

pub async fn grid(v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let side = Side::load(&v, patient).await?;
    let kinds = side.overview.kinds();
    let rows = side.overview.viewers().into_iter().map(|viewer| {
        let (sight, href) =
            (side.overview.sight(&viewer), side.to(format_args!("people/{}", key(&viewer))));
        let cells = kinds.iter().map(|&kind| Cell {
            extent: extent(&sight, kind),
            can_add: sight.adds.contains(&kind),
            meaning: side.meaning(&sight, kind),
            href: format!("{href}#{kind}"),
        });
        let (name, about) = introduce(&viewer);
        GridRow { name, about, cells: cells.collect(), href }
    });
    let parts = kinds.iter().map(|&kind| part_name(kind)).collect();
    v.show(pages::patient::Grid {
        back: Action::link("Care team", side.to("team")),
        parts,
        rows: rows.collect(),
    })
    .await
}

pub async fn viewer(v: Visit, Path((patient, wanted)): Path<(PatientId, String)>) -> Reply {
    let side = Side::load(&v, patient).await?;
    let Side { overview, words } = &side;
    let viewer = overview
        .viewers()
        .into_iter()
        .find(|viewer| key(viewer) == wanted)
        .ok_or_else(Failure::not_found)?;
    let sight = overview.sight(&viewer);
    let parts = overview.kinds().into_iter().map(|kind| Part {
        id: kind.code(),
        label: part_name(kind),
        extent: extent(&sight, kind),
        meaning: side.meaning(&sight, kind),
        reasons: match side.reasons(&sight, kind).as_slice() {
            [only] => {
                vec![Bundle { label: "What is here".to_owned(), titles: only.titles.clone() }]
            }
            several => several.to_vec(),
        },
    });

    let (mut summary, mut actions) = (Vec::new(), Vec::new());
    if let Viewer::Person(staff) = &viewer {
        summary.extend(side.places(staff).into_iter().map(|place| format!("{place}.")));
        let named = overview.rules().filter(|rule| rule.terms.person() == Some(staff.id));
        summary
            .extend(named.map(|rule| format!("Your rule: {}", words.rule(overview, &rule.terms))));
        actions.extend(side.offer_to_stop(staff).map(|stop| Action {
            label: "Stop them seeing the record".to_owned(),
            context: String::new(),
            ..stop
        }));
        actions.push(Action::link(
            "Hide something from them",
            side.to(format_args!("rules/hide?from={}", staff.id)),
        ));
    }
    summary.extend((!sight.knows_name).then(|| format!("They are not told {} name.", words.your)));
    let (name, about) = introduce(&viewer);
    let back = Action::link("Who can see what", side.to("grid"));
    v.show(pages::patient::Viewer { name, about, back, summary, actions, parts: parts.collect() })
        .await
}

fn extent(sight: &Sight<'_>, kind: Kind) -> Extent {
    let (of, seen) = (
        sight.of_kind(kind).count(),
        sight.of_kind(kind).filter(|access| access.read.permits()).count(),
    );
    match (seen, of) {
        (_, 0) => Extent::Empty,
        (0, _) => Extent::None,
        _ if seen == of => Extent::All,
        _ => Extent::Some { seen, of },
    }
}

impl Side {
    pub(super) fn plain_row(&self, viewer: &Viewer) -> Row {
        let (name, about) = introduce(viewer);
        let row = if viewer.id().is_some() {
            Row::person(&name)
        } else {
            Row::new(name).icon(Icon::Shield, Tone::Plain)
        };
        row.note(about).href(self.to(format_args!("people/{}", key(viewer))))
    }

    /// Someone who has a part in the patient's care now, and what that comes to.
    pub(super) fn viewer_row(&self, viewer: &Viewer) -> Option<Row> {
        let (sight, your) = (self.overview.sight(viewer), &self.words.your);
        let places =
            if let Viewer::Person(staff) = viewer { self.places(staff) } else { Vec::new() };
        let seen: Set<Kind> = sight
            .readable()
            .map(|entry| entry.facts.kind)
            .chain(sight.reads_new.iter().copied())
            .collect();
        if seen.is_empty() && places.is_empty() {
            return None;
        }
        let whole = |kind: &Kind| sight.of_kind(*kind).all(|access| access.read.permits());
        let all_clinical = self
            .overview
            .kinds()
            .iter()
            .all(|kind| !kind.is_clinical() || (seen.contains(kind) && whole(kind)));
        let reach = match (seen.is_empty(), all_clinical, seen.iter().all(whole)) {
            (true, ..) => "Cannot see anything in the record now.".to_owned(),
            (_, true, _) => format!("Can see all {your} medical information."),
            (_, _, true) => format!("Can see {your} {}.", parts(seen.iter())),
            _ => format!("Can see part of {your} record: {}.", parts(seen.iter())),
        };
        let nameless =
            if sight.knows_name { String::new() } else { format!(" Is not told {your} name.") };
        let duty = places.first().map(|place| format!("{place}. ")).unwrap_or_default();
        Some(self.plain_row(viewer).line(format!("{duty}{reach}{nameless}")))
    }

    /// The parts that someone has in the patient's care now.
    fn places(&self, staff: &Staff) -> Vec<String> {
        let Self { overview, words } = self;
        let doctor = overview
            .doctor()
            .filter(|doctor| doctor.id == staff.id)
            .map(|_| format!("Is {} main doctor", words.your));
        let roles = overview.cases().iter().filter_map(|case| {
            Some(format!("{} ({})", words.duty(case.role_of(staff.id)?), case.title))
        });
        doctor.into_iter().chain(roles).collect()
    }

    /// One cell of the grid, in sentences.
    fn meaning(&self, sight: &Sight<'_>, kind: Kind) -> String {
        let mut sentences = vec![match extent(sight, kind) {
            Extent::All => "They can see all of this.".to_owned(),
            Extent::Some { seen, of } => format!("They can see {seen} of {of}."),
            Extent::None => "They cannot see any of this.".to_owned(),
            Extent::Empty if sight.reads_new.contains(&kind) => {
                "There is nothing here yet. They would see anything new.".to_owned()
            }
            Extent::Empty => "There is nothing here yet.".to_owned(),
        }];
        if self.reasons(sight, kind).len() == 1 {
            sentences.extend(sight.of_kind(kind).next().map(|access| self.explain(access)));
        }
        sentences.extend(sight.adds.contains(&kind).then(|| "They can add to it.".to_owned()));
        sentences.join(" ")
    }

    /// The entries of a kind, grouped by why they are open or closed.
    fn reasons(&self, sight: &Sight<'_>, kind: Kind) -> Vec<Bundle> {
        let mut bundles: Vec<Bundle> = Vec::new();
        for access in sight.of_kind(kind) {
            let label = format!(
                "{}: {}",
                if access.read.permits() { "Open" } else { "Closed" },
                lower_first(self.explain(access).trim_end_matches('.'))
            );
            match bundles.iter_mut().find(|bundle| bundle.label == label) {
                Some(bundle) => bundle.titles.push(access.entry.title.clone()),
                None => bundles.push(Bundle { label, titles: vec![access.entry.title.clone()] }),
            }
        }
        bundles
    }

    fn explain(&self, access: &Access<'_>) -> String {
        let facts = &access.entry.facts;
        let only_no_ground = access.read.reasons.iter().all(|&reason| reason == Reason::NoGround);
        if only_no_ground && access.shared_with_their_team {
            return if facts.is_private() {
                "It is private, and their role does not open it."
            } else {
                "Their role does not open it."
            }
            .to_owned();
        }
        if only_no_ground && !facts.kind.is_clinical() {
            return "Only office staff see this.".to_owned();
        }
        self.because(&access.read)
    }

    /// The weightiest reason of a decision, in plain words.
    pub(super) fn because(&self, decision: &Decision) -> String {
        let your = &self.words.your;
        let sentences = [
            (Reason::HospitalForbids, "A hospital rule forbids it.".to_owned()),
            (Reason::PolicyError, "A hospital rule forbids it.".to_owned()),
            (Reason::PatientDenied, "They have been stopped.".to_owned()),
            (Reason::PatientWithheld, "One of your rules hides it.".to_owned()),
            (Reason::RiskTooHigh, "They would need approval from you or the hospital.".to_owned()),
            (Reason::ConsentPending, "They are waiting for your answer.".to_owned()),
            (Reason::PrimaryDoctor, format!("They are {your} main doctor.")),
            (Reason::TeamRole, "It is shared with their team.".to_owned()),
            (Reason::Task, "They are doing a task that needs it.".to_owned()),
            (Reason::PatientGrant, "One of your rules lets them see it.".to_owned()),
            (
                Reason::HospitalPermits,
                "A hospital rule lets them see it, for their job.".to_owned(),
            ),
        ];
        let found = sentences.into_iter().find(|(reason, _)| decision.because(*reason));
        let sentence =
            found.map_or("It is not shared with them.".to_owned(), |(_, sentence)| sentence);
        if decision.outcome == Outcome::Mitigated {
            format!("{sentence} They must give a reason first.")
        } else {
            sentence
        }
    }
}
