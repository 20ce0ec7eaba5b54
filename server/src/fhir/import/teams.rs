//! Care teams as cases, whose members need consent like anyone else.

use serde::{Deserialize, Serialize};

use super::{
    document::{Resource, Stage},
    element::Element,
    ledger::{Known, Memo},
    links::{Labelling, Links},
    loader::{Chart, Loader},
    report::Result,
    wording::{Wording, shortened},
};
use crate::{
    access::directory,
    audit::{Action, Event},
    cases::{
        lifecycle::{self, NewCase},
        membership::{self, Proposal},
    },
    decision::{Environment, teams},
    domain::*,
    fhir::systems,
};

const PLAIN_TITLE: &str = "Care team";
const WHY: &str = "They are on this care team in the hospital's other records.";

#[derive(Serialize, Deserialize)]
pub struct CaseMemo {
    patient: PatientId,
    pub links: Links,
    /// Nobody is put forward twice, so a member who was removed or denied does not come back.
    proposed: Set<StaffId>,
}

impl Memo for CaseMemo {
    const KIND: &'static str = "case";
    type Id = CaseId;

    fn owner(&self) -> Option<PatientId> {
        Some(self.patient)
    }
}

/// When a team, or someone's part in it, begins and ends.
struct Period {
    start: Option<Moment>,
    /// Exclusive.
    end: Option<Moment>,
}

impl Period {
    fn of(owner: &serde_json::Value, env: &Environment) -> Result<Self> {
        let zone = &env.settings.time_zone;
        let instant = |path| owner.string(path).and_then(|text| text.parse().ok());
        let start = owner.date("period.start")?.map(|day| Moment::start_of(day.earliest(), zone));
        let end = owner.date("period.end")?.map(|day| Moment::end_of(day.latest(), zone));
        Ok(Self { start: instant("period.start").or(start), end: instant("period.end").or(end) })
    }

    fn is_over(&self, now: Moment) -> bool {
        self.end.is_some_and(|end| end <= now)
    }

    fn includes(&self, now: Moment) -> bool {
        !self.is_over(now) && self.start.is_none_or(|start| start <= now)
    }
}

impl<'a> Loader<'a> {
    /// Sets the team aside until the patient's doctor and labels are settled.
    pub async fn team(&mut self, team: &'a Resource) -> Result<()> {
        if team.is_entered_in_error() {
            let imported = !self.ledger.find::<CaseMemo>(&team.key).await?.is_empty();
            let advice = if imported { "; a lead should close its case" } else { "" };
            return self.skip(team, &format!("it was entered in error{advice}"));
        }
        // Its members would all come in as `action` members, advisers too.
        if team.identifiers().any(|(system, _)| system == systems::CASE) {
            return self.skip(team, "it is a case that CareCircle exported");
        }
        // A closed case can never be opened, so these wait for an import in which they are active.
        if let Some(status @ ("proposed" | "suspended")) = team.json.string("status") {
            return self.skip(team, &format!("it is {status}"));
        }
        let Some(patient) = self.subject(team).await? else { return Ok(()) };
        let members = self.current_members(team).await?;
        let chart = self.chart(patient);
        chart.doctors.saw(&members, Stage::Team, team.json.date("period.start")?);
        chart.teams.push(team);
        Ok(())
    }

    async fn current_members(&mut self, team: &Resource) -> Result<Vec<StaffId>> {
        let mut members = Vec::new();
        for participant in team.json.all("participant") {
            let env = &self.ledger.work.env;
            let is_current = Period::of(participant, env)?.includes(env.now);
            let member = participant.first("member").filter(|_| is_current);
            if let Some(target) = member.and_then(|m| self.document.follow(team, m, "Practitioner"))
            {
                members.extend(self.member_of_staff(team, target).await?);
            }
        }
        Ok(members)
    }

    /// Makes the team's case, or brings it up to date. Returns it if it is new.
    pub async fn case(
        &mut self,
        patient: PatientId,
        chart: &Chart<'_>,
        team: &Resource,
        labelling: &Labelling,
    ) -> Result<Option<CaseId>> {
        let circle = self.scene(patient).await?.circle;
        let (period, now) =
            (Period::of(&team.json, &self.ledger.work.env)?, self.ledger.work.now());
        let has_ended = team.json.string("status").is_some_and(|status| status != "active")
            || period.is_over(now)
            || chart.deceased
            || circle.patient.deceased;
        let links = self.links(team);
        let sensitive =
            !team.labels().is_empty() || !chart.labels.is_empty() || labelling.touches(&links);

        let namesakes = self.ledger.find::<CaseMemo>(&team.key).await?;
        if let Some(mut known) = namesakes.into_iter().find(|known| known.memo.patient == patient) {
            let case = circle.case(known.id).ok();
            if sensitive && case.is_some_and(|case| case.title != PLAIN_TITLE) {
                self.tally.note(team, "is now labelled as sensitive, but its case keeps its title");
            }
            match (case.is_some_and(Case::is_open), has_ended) {
                (true, false) => self.admit_members(team, &mut known).await?,
                (true, true) => self.tally.note(team, "has ended; a lead should close its case"),
                (false, false) => self.tally.note(team, "is active, but its case stays closed"),
                (false, true) => {}
            }
            self.ledger.keep(&known, &team.keys()).await?;
            return Ok(None);
        }

        let title = self.title(team, chart).filter(|_| !sensitive);
        let closed_at = has_ended.then(|| period.end.map_or(now, |end| end.min(now)));
        let latest_start = closed_at.unwrap_or(now);
        let new = NewCase {
            id: CaseId::random(),
            patient,
            title: title.as_deref().unwrap_or(PLAIN_TITLE),
            doctor: circle.acting_doctor(),
            opened_at: period.start.map_or(latest_start, |start| start.min(latest_start)),
            closed_at,
        };
        lifecycle::create(&mut self.ledger.work, &new).await?;
        self.ledger.log(Event::new(Action::OpenCase).patient(patient).case(new.id)).await?;
        self.tally.new.cases += 1;
        let mut known =
            Known { id: new.id, memo: CaseMemo { patient, links, proposed: Set::default() } };
        if has_ended {
            self.ledger.log(Event::new(Action::CloseCase).patient(patient).case(new.id)).await?;
        } else {
            self.admit_members(team, &mut known).await?;
        }
        self.ledger.keep(&known, &team.keys()).await?;
        Ok(Some(new.id))
    }

    /// Teams are often named after their patient, and then the reason serves instead.
    fn title(&self, team: &Resource, chart: &Chart<'_>) -> Option<String> {
        let wording = Wording::new(&chart.mask);
        let name = team.json.string("name").filter(|name| chart.mask.apply(name) == *name);
        let reasons = self.document.targets(team, "reasonReference", "Condition");
        let mut reasons = reasons.iter().filter_map(|reason| self.quotable(team, reason));
        name.map(str::to_owned)
            .or_else(|| wording.first(&team.json, "reasonCode"))
            .or_else(|| reasons.find_map(|reason| wording.first(&reason.json, "code")))
            .or_else(|| wording.first(&team.json, "category"))
            .map(|title| shortened(&title, limit::TITLE))
    }

    /// Puts new members forward in the primary doctor's name.
    async fn admit_members(&mut self, team: &Resource, known: &mut Known<CaseMemo>) -> Result<()> {
        let (case, patient, role) = (known.id, known.memo.patient, TeamRole::Action);
        let members = self.current_members(team).await?;
        let mut scene = self.scene(patient).await?;
        let is_on_case =
            |who: &StaffId| scene.circle.case(case).is_ok_and(|c| c.member(*who).is_some());
        if known.memo.proposed.iter().any(|who| !members.contains(who) && is_on_case(who)) {
            self.tally
                .note(team, "has lost a member who is still on its case; a lead should check");
        }
        let Some(by) = scene.circle.acting_doctor() else {
            let note =
                "has no primary doctor to lead it; name one and import again to add its members";
            self.tally.note(team, note);
            return Ok(());
        };
        for who in members {
            if who == by || known.memo.proposed.contains(&who) {
                continue;
            }
            known.memo.proposed.insert(who);
            let staff = directory::staff(self.ledger.work.db(), who).await?;
            if let Err(reason) = teams::admit(scene.facts(), case, staff.as_ref(), role) {
                let name = staff.map(|staff| staff.name).unwrap_or_default();
                self.tally.note(team, format!("{name} was not added ({reason})"));
                continue;
            }
            let proposal = Proposal { case, who, role, by, why: WHY.to_owned() };
            membership::admit(&mut self.ledger.work, &scene.circle, &proposal, None).await?;
            let event = Event::new(Action::AddMember).patient(patient).case(case);
            self.ledger.log(event.about(who.person()).detail(role)).await?;
            scene = self.scene(patient).await?;
        }
        Ok(())
    }
}
