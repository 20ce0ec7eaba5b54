//! What a draft would change, and activating it.

use super::{DESK, diff, draft_path, rule_row};
use crate::{
    decision::Policy,
    policy::{
        drafts::{self, Reviewed},
        impact::{self, Difference, Differences, Footing, Shift},
    },
    scenario::saved::{self, Run},
    web::kit::prelude::*,
};

const NAMES_IN_TITLE: usize = 3;
const FAULTS_SHOWN: usize = 5;

pub async fn activate(mut v: Visit, Path(id): Path<DraftId>) -> Reply {
    let caller = v.staff();
    let desk = drafts::desk(&v.hospital, &caller).await?;
    let draft = desk.draft(id)?;
    let runs = saved::run_against(&v.hospital, &caller, &draft.cedar).await?;
    let failing = runs.iter().any(|run| !run.faults.is_empty());
    if v.form.submitted() {
        let reviewed = Reviewed {
            revision: v.form.get("revision").unwrap_or(-1),
            against: v.form.get("against").unwrap_or(-1),
        };
        if failing && !v.form.has("regardless") {
            v.form.fail(
                "regardless",
                "Scenarios fail. Mend the draft, or tick the box to activate it anyway",
            );
        } else if v
            .form
            .attempt(drafts::activate(&v.hospital, &caller, id, reviewed).await)?
            .is_some()
        {
            return v.done("The policy is active. It decides from the next request.", DESK).await;
        }
    }

    let (impact, policy) =
        (impact::of(&v.hospital, &caller, &draft.cedar).await?, Policy::stored(&draft.cedar));
    let only_in = |one: &Policy, other: &Policy, tag: &str, tone: Tone| -> Vec<Row> {
        let rules = one.rules().filter(|rule| other.rules().all(|twin| twin.cedar != rule.cedar));
        rules.map(|rule| rule_row(rule).tag(tag, tone)).collect()
    };
    let warnings = [
        (
            draft.based_on != desk.version,
            "The policy has changed since this draft was started. Activating it replaces those changes.",
        ),
        (
            impact.sampled,
            "The rules tell many times and places apart, so only a sample of them was tried.",
        ),
    ];
    let page = pages::office::policy::Activate {
        draft: draft.name.clone(),
        cancel: draft_path(id),
        warnings: warnings
            .into_iter()
            .filter(|(holds, _)| *holds)
            .map(|(_, warning)| warning.to_owned())
            .collect(),
        changes: [
            only_in(&policy, &desk.active, "Added", Tone::Good),
            only_in(&desk.active, &policy, "Removed", Tone::Bad),
        ]
        .concat(),
        diff: diff(desk.active.text(), &draft.cedar),
        people: impact
            .groups
            .iter()
            .map(|(names, differences)| group_row(names, differences))
            .collect(),
        runs: runs.iter().map(run_row).collect(),
        failing,
        hidden: vec![
            ("revision".to_owned(), draft.revision.to_string()),
            ("against".to_owned(), desk.version.to_string()),
        ],
    };
    v.show(page).await
}

fn group_row(names: &[String], differences: &Differences) -> Row {
    let row = match names.len() {
        0..=NAMES_IN_TITLE => Row::new(and_list(names)),
        count => Row::new(format!("{count} people")).note(and_list(names)),
    };
    let shifts: Set<Shift> = differences.keys().map(|difference| difference.shift).collect();
    let tags = shifts.iter().map(|shift| match shift {
        Shift::Gains => Tag::new("Gains access", Tone::Good),
        Shift::Loses => Tag::new("Loses access", Tone::Bad),
        Shift::OtherChecks => Tag::new("Different checks", Tone::Warn),
    });
    differences
        .iter()
        .fold(row.icon(Icon::People, Tone::Plain).tags(tags), |row, (difference, kinds)| {
            row.line(sentence(difference, kinds))
        })
}

fn sentence(
    &Difference { shift, footing, operation, always }: &Difference,
    kinds: &Set<Kind>,
) -> String {
    let footing = match footing {
        Footing::AnyPatient => "For any patient".to_owned(),
        Footing::Personal => "For their own patients".to_owned(),
        Footing::Own => "On their own side of the record".to_owned(),
        Footing::Team(role) => format!("On a team as {}", team_role(role).0.to_lowercase()),
        Footing::Emergency => "In an emergency".to_owned(),
    };
    let change = match shift {
        Shift::Gains => "can now",
        Shift::Loses => "can no longer",
        Shift::OtherChecks => "different checks when they",
    };
    let sometimes =
        if always { "" } else { " (only at some times, from some places or for some entries)" };
    format!("{footing}: {change} {operation} {}{sometimes}.", parts(kinds.iter()))
}

fn run_row(run: &Run) -> Row {
    let row = Row::new(&run.name);
    match run.faults.len() {
        0 => row
            .icon(Icon::Check, Tone::Good)
            .tag("Passes", Tone::Good)
            .note(counted(run.steps, "step", "steps")),
        count => {
            let row = row
                .icon(Icon::Cross, Tone::Bad)
                .tag("Fails", Tone::Bad)
                .note(counted(count, "fault", "faults"));
            run.faults.iter().take(FAULTS_SHOWN).fold(row, Row::line)
        }
    }
}
