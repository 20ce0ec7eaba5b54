//! The forms that make or change a rule. Each leads to the check before saving.

use carecircle_app::models::Picker;

use super::Side;
use crate::{
    consent::change::Change, decision::Voice, registry::organisations, web::kit::prelude::*,
};

const ALL_STAFF: &str = "all";
const ORGANISATIONS_SHOWN: usize = 4;

fn part_code(part: &Part) -> String {
    match part {
        Part::Entry(entry) => format!("entry:{entry}"),
        Part::Kind(kind) => format!("kind:{kind}"),
        Part::Label(label) => format!("label:{label}"),
    }
}

fn read_part(code: &str) -> Option<Part> {
    match code.split_once(':')? {
        ("entry", entry) => entry.parse().ok().map(Part::Entry),
        ("kind", kind) => kind.parse().ok().map(Part::Kind),
        ("label", label) => label.parse().ok().map(Part::Label),
        _ => None,
    }
}

fn audience_code(audience: Audience) -> String {
    match audience {
        Audience::Person(staff) => staff.to_string(),
        Audience::Organisation(organisation) => format!("organisation:{organisation}"),
        Audience::AllStaff => ALL_STAFF.to_owned(),
    }
}

fn read_audience(code: &str) -> Option<Audience> {
    match code.strip_prefix("organisation:") {
        Some(organisation) => organisation.parse().ok().map(Audience::Organisation),
        None if code == ALL_STAFF => Some(Audience::AllStaff),
        None => code.parse().ok().map(Audience::Person),
    }
}

/// A rule's terms as the values of its form.
fn as_fields(terms: &Terms, settings: &Settings) -> Vec<(&'static str, String)> {
    let ticked = |field: &'static str, on: bool| on.then(|| (field, "yes".to_owned()));
    let mut fields: Vec<_> =
        ticked("in_emergency", terms.holds_in_emergency()).into_iter().collect();
    match terms {
        Terms::Denial(denial) => fields.push(("who", denial.who.to_string())),
        Terms::Withholding(rule) => {
            fields.extend([("what", part_code(&rule.what)), ("from", audience_code(rule.from))]);
            fields.extend(rule.first_day.map(|day| ("first_day", day.to_string())));
            fields.extend(rule.last_day.map(|day| ("last_day", day.to_string())));
            fields.extend(ticked("writing_only", rule.writing_only));
        }
        Terms::Grant(grant) => {
            fields.extend([
                ("who", grant.who.to_string()),
                ("last_day", grant.until.last_day(&settings.time_zone).to_string()),
            ]);
            fields.extend(grant.reads.iter().map(|kind| ("reads", kind.to_string())));
            fields.extend(grant.writes.iter().map(|kind| ("writes", kind.to_string())));
        }
    }
    fields
}

/// What the three forms have in common.
struct RuleForm {
    side: Side,
    /// The rule that is being changed.
    replacing: Option<Terms>,
}

impl RuleForm {
    async fn open(v: &mut Visit, patient: PatientId) -> Result<Self, Failure> {
        let side = Side::load(v, patient).await?;
        let replacing = side
            .overview
            .rules()
            .find(|rule| Some(rule.id) == v.form.get("rule"))
            .map(|rule| rule.terms.clone());
        v.form.start_with(replacing.iter().flat_map(|terms| as_fields(terms, &v.settings)));
        Ok(Self { side, replacing })
    }

    /// Goes on to the check, unless the form has to be shown again.
    async fn proceed(
        &mut self,
        v: &mut Visit,
        terms: Option<Terms>,
    ) -> Result<Option<Reply>, Failure> {
        let Some(terms) = terms.filter(|_| v.form.is_sound()) else { return Ok(None) };
        let change = Change::Make { terms, replacing: self.replacing.clone() };
        if v.form.attempt(self.side.overview.consider(&v.hospital, &change).await)?.is_none() {
            return Ok(None);
        }
        let change = serde_json::to_string(&change).map_err(Failure::broken)?;
        Ok(Some(v.carry(&self.side.to("check"), vec![("change".to_owned(), change)]).await))
    }

    /// The people around the patient, who need no finding.
    fn known_people(&self) -> Vec<Choice> {
        let overview = &self.side.overview;
        let people =
            overview.viewers().into_iter().filter_map(|viewer| overview.staff(viewer.id()?));
        people
            .filter(|staff| !overview.has_denied(staff.id))
            .map(|staff| Choice::new(staff.id, &staff.name).hint(job_line(&staff.into())))
            .collect()
    }

    async fn finder(&self, v: &Visit, field: &str, usual: Vec<Choice>) -> Result<Picker, Failure> {
        v.finder(&v.for_patient(self.side.overview.patient().id), field, None, usual).await
    }

    fn is_patient(&self) -> bool {
        self.side.overview.voice == Voice::Patient
    }
}

pub async fn stop(mut v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let mut form = RuleForm::open(&mut v, patient).await?;
    if v.form.submitted() {
        let who = v.form.required("who", v.say("stop-who-missing"));
        let terms =
            who.map(|who| Terms::Denial(Denial { who, in_emergency: v.form.has("in_emergency") }));
        if let Some(reply) = form.proceed(&mut v, terms).await? {
            return reply;
        }
    }
    let who = form.finder(&v, "who", form.known_people()).await?;
    v.show(pages::patient::Stop {
        cancel: form.side.to("choices"),
        who,
        offer_emergency: form.is_patient(),
    })
    .await
}

pub async fn allow(mut v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let mut form = RuleForm::open(&mut v, patient).await?;
    if v.form.submitted() {
        let who = v.form.required("who", v.say("allow-who-missing"));
        let (reads, writes): (Set<Kind>, Set<Kind>) = (v.form.all("reads"), v.form.all("writes"));
        if reads.is_empty() && writes.is_empty() {
            v.form.fail("reads", v.say("allow-reads-missing"));
        }
        let until = v
            .form
            .required("last_day", v.say("allow-last-day-missing"))
            .map(|day| Moment::end_of(day, &v.settings.time_zone));
        let terms =
            who.zip(until).map(|(who, until)| Terms::Grant(Grant { who, reads, writes, until }));
        if let Some(reply) = form.proceed(&mut v, terms).await? {
            return reply;
        }
    }
    let who = form.finder(&v, "who", Vec::new()).await?;
    let kinds = form.side.words.kind_choices(Kind::ALL.iter().filter(|kind| kind.is_grantable()));
    v.show(pages::patient::Allow { cancel: form.side.to("choices"), who, kinds }).await
}

pub async fn hide(mut v: Visit, Path(patient): Path<PatientId>) -> Reply {
    let mut form = RuleForm::open(&mut v, patient).await?;
    if v.form.submitted() {
        let terms = read_withholding(&mut v.form).map(Terms::Withholding);
        if let Some(reply) = form.proceed(&mut v, terms).await? {
            return reply;
        }
    }
    let Side { overview, words } = &form.side;
    let entry = v
        .form
        .get("entry")
        .or(form.replacing.as_ref().and_then(Terms::entry))
        .and_then(|entry| overview.entry(entry));
    v.form.start_with(
        entry
            .map(|entry| ("what", part_code(&Part::Entry(entry.id))))
            .filter(|_| form.replacing.is_none()),
    );

    let choice = |part: Part, label: &str| Choice::new(part_code(&part), label);
    let mut parts: Vec<Choice> = entry
        .map(|entry| choice(Part::Entry(entry.id), &entry.title).hint(v.say("hide-just-this")))
        .into_iter()
        .collect();
    parts.extend(
        overview.kinds().into_iter().map(|kind| choice(Part::Kind(kind), words.part_name(kind))),
    );
    if form.is_patient() {
        let in_record =
            overview.entries.iter().flat_map(|entry| entry.facts.labels.iter().cloned());
        let labels: Set<Label> = Label::common().chain(in_record).collect();
        parts.extend(labels.iter().map(|label| {
            choice(Part::Label(label.clone()), words.label_name(label)).hint(v.say("hide-labelled"))
        }));
    }

    let everyone =
        Choice::new(ALL_STAFF, v.say("hide-all-staff")).hint(v.say("hide-all-staff-hint"));
    let mut audience =
        form.finder(&v, "from", [vec![everyone], form.known_people()].concat()).await?;
    let mut workplaces = Vec::new();
    if v.form.has("from_query") {
        workplaces = organisations::find(
            &v.hospital,
            &v.for_patient(patient),
            v.form.text("from_query"),
            ORGANISATIONS_SHOWN,
        )
        .await?;
        if !workplaces.is_empty() {
            audience.remark = Some(v.say("finder-choose").to_owned());
        }
    }
    let found = workplaces.len();
    workplaces.extend(
        overview
            .viewers()
            .iter()
            .filter_map(|viewer| overview.staff(viewer.id()?)?.organisation.clone()),
    );
    let changing = form.replacing.as_ref().and_then(Terms::organisation);
    workplaces.extend(
        changing
            .and_then(|id| Some(Organisation { id, name: overview.organisation(id)?.to_owned() })),
    );
    for (index, workplace) in workplaces.into_iter().enumerate() {
        let choice = Choice::new(
            audience_code(Audience::Organisation(workplace.id)),
            fill!(words, "hide-organisation", name = workplace.name),
        );
        if audience.options.iter().all(|known| known.value != choice.value) {
            audience
                .options
                .insert(if index < found { index } else { audience.options.len() }, choice);
        }
    }
    v.show(pages::patient::Hide {
        cancel: form.side.to("choices"),
        parts,
        audience,
        offer_emergency: form.is_patient(),
    })
    .await
}

fn read_withholding(form: &mut Form) -> Option<Withholding> {
    let (what, from) = (read_part(form.text("what")), read_audience(form.text("from")));
    if what.is_none() {
        form.fail("what", form.say("hide-what-missing"));
    }
    if from.is_none() {
        form.fail("from", form.say("hide-from-missing"));
    }
    let (first_day, last_day) = (form.day("first_day"), form.day("last_day"));
    if form.has("writing_only") && form.has("in_emergency") {
        let advice = form.say("hide-emergency-writes");
        form.fail("in_emergency", advice);
    }
    Some(Withholding {
        what: what?,
        from: from?,
        writing_only: form.has("writing_only"),
        first_day,
        last_day,
        in_emergency: form.has("in_emergency"),
    })
}
