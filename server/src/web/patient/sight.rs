//! Who can see what: the grid, and each person's page, which explains their row of it.

use pages::patient::{Cell, Extent, GridRow, Part};

use super::Side;
use crate::{
    consent::sight::{Access, Reach, Sight, Viewer},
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
fn introduce(words: &Words, viewer: &Viewer) -> (String, String) {
    match viewer {
        Viewer::Person(staff) => (staff.name.clone(), job_line(&staff.into())),
        Viewer::AnyWith(role) => {
            let name = fill!(words, "grid-role", role = role.code(), name = humanised(role.code()));
            (name, words.say("grid-by-hospital-rule").to_owned())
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
        let (name, about) = introduce(&side.words, &viewer);
        GridRow { name, about, cells: cells.collect(), href }
    });
    let parts = kinds.iter().map(|&kind| side.words.part_name(kind)).collect();
    v.show(pages::patient::Grid {
        back: Action::link(v.say("menu-team"), side.to("team")),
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
        label: side.words.part_name(kind),
        extent: extent(&sight, kind),
        meaning: side.meaning(&sight, kind),
        reasons: match side.reasons(&sight, kind).as_slice() {
            [only] => {
                vec![Bundle {
                    label: v.say("sight-contents").to_owned(),
                    titles: only.titles.clone(),
                }]
            }
            several => several.to_vec(),
        },
    });

    let (mut summary, mut actions) = (Vec::new(), Vec::new());
    if let Viewer::Person(staff) = &viewer {
        summary.extend(side.places(staff).into_iter().map(|place| format!("{place}.")));
        let named = overview.rules().filter(|rule| rule.terms.person() == Some(staff.id));
        summary.extend(
            named.map(|rule| {
                fill!(words, "sight-your-rule", rule = words.rule(overview, &rule.terms))
            }),
        );
        actions.extend(side.offer_to_stop(staff).map(|stop| Action {
            label: v.say("sight-stop").to_owned(),
            context: String::new(),
            ..stop
        }));
        actions.push(Action::link(
            v.say("sight-hide"),
            side.to(format_args!("rules/hide?from={}", staff.id)),
        ));
    }
    summary.extend((!sight.knows_name).then(|| fill!(words, "sight-nameless")));
    let (name, about) = introduce(&side.words, &viewer);
    let back = Action::link(v.say("grid-title"), side.to("grid"));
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
        let (name, about) = introduce(&self.words, viewer);
        let row = if viewer.id().is_some() {
            Row::person(&name)
        } else {
            Row::new(name).icon(Icon::Shield, Tone::Plain)
        };
        row.note(about).href(self.to(format_args!("people/{}", key(viewer))))
    }

    /// Those who have a part in the patient's care now, and what that comes to.
    pub(super) fn viewer_rows(&self, viewers: &[Viewer]) -> Vec<Row> {
        let kinds = self.overview.kinds();
        viewers.iter().filter_map(|viewer| self.viewer_row(viewer, &kinds)).collect()
    }

    fn viewer_row(&self, viewer: &Viewer, kinds: &[Kind]) -> Option<Row> {
        let Reach { open: seen, closed, knows_name } = self.overview.reach(viewer, kinds);
        let places =
            if let Viewer::Person(staff) = viewer { self.places(staff) } else { Vec::new() };
        if seen.is_empty() && places.is_empty() {
            return None;
        }
        let (words, whole) = (&self.words, |kind: &Kind| !closed.contains(kind));
        let all_clinical =
            kinds.iter().all(|kind| !kind.is_clinical() || (seen.contains(kind) && whole(kind)));
        let reach = match (seen.is_empty(), all_clinical, seen.iter().all(whole)) {
            (true, ..) => "reach-nothing",
            (_, true, _) => "reach-everything",
            (_, _, true) => "reach-whole-parts",
            _ => "reach-some",
        };
        let mut sentences = Vec::from_iter(places.first().map(|place| format!("{place}.")));
        sentences.push(fill!(words, reach, parts = words.parts(seen.iter())));
        sentences.extend((!knows_name).then(|| fill!(words, "reach-nameless")));
        Some(self.plain_row(viewer).line(sentences.join(" ")))
    }

    /// The parts that someone has in the patient's care now.
    fn places(&self, staff: &Staff) -> Vec<String> {
        let Self { overview, words } = self;
        let doctor = overview
            .doctor()
            .filter(|doctor| doctor.id == staff.id)
            .map(|_| fill!(words, "duty-doctor"));
        let roles = overview.cases().iter().filter_map(|case| {
            Some(format!("{} ({})", words.duty(case.role_of(staff.id)?), case.title))
        });
        doctor.into_iter().chain(roles).collect()
    }

    /// One cell of the grid, in sentences.
    fn meaning(&self, sight: &Sight<'_>, kind: Kind) -> String {
        let mut sentences = vec![match extent(sight, kind) {
            Extent::All => self.words.say("sight-all").to_owned(),
            Extent::Some { seen, of } => fill!(self.words, "sight-some", seen, of),
            Extent::None => self.words.say("sight-none").to_owned(),
            Extent::Empty if sight.reads_new.contains(&kind) => {
                self.words.say("sight-empty-but-open").to_owned()
            }
            Extent::Empty => self.words.say("sight-empty").to_owned(),
        }];
        if self.reasons(sight, kind).len() == 1 {
            sentences.extend(sight.of_kind(kind).next().map(|access| self.explain(access)));
        }
        sentences
            .extend(sight.adds.contains(&kind).then(|| self.words.say("sight-can-add").to_owned()));
        sentences.join(" ")
    }

    /// The entries of a kind, grouped by why they are open or closed.
    fn reasons(&self, sight: &Sight<'_>, kind: Kind) -> Vec<Bundle> {
        let mut bundles: Vec<Bundle> = Vec::new();
        for access in sight.of_kind(kind) {
            let why = lower_first(self.explain(access).trim_end_matches('.'));
            let label = fill!(self.words, "sight-reason", open = access.read.permits(), why);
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
                self.words.say("because-private")
            } else {
                self.words.say("because-role")
            }
            .to_owned();
        }
        if only_no_ground && !facts.kind.is_clinical() {
            return self.words.say("because-office").to_owned();
        }
        self.because(&access.read)
    }

    /// The weightiest reason of a decision, in plain words.
    pub(super) fn because(&self, decision: &Decision) -> String {
        let sentences = [
            (Reason::HospitalForbids, "because-hospital-forbids"),
            (Reason::PolicyError, "because-hospital-forbids"),
            (Reason::PatientDenied, "because-stopped"),
            (Reason::PatientWithheld, "because-hidden"),
            (Reason::RiskTooHigh, "because-risk"),
            (Reason::ConsentPending, "because-waiting"),
            (Reason::PrimaryDoctor, "because-doctor"),
            (Reason::TeamRole, "because-shared"),
            (Reason::Task, "because-task"),
            (Reason::PatientGrant, "because-granted"),
            (Reason::HospitalPermits, "because-hospital-permits"),
        ];
        let found = sentences.into_iter().find(|(reason, _)| decision.because(*reason));
        let sentence = fill!(self.words, found.map_or("because-not-shared", |(_, id)| id));
        if decision.outcome == Outcome::Mitigated {
            format!("{sentence} {}", self.words.say("because-needs-reason"))
        } else {
            sentence
        }
    }
}
