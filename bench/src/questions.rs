//! What the load asks, each with the answer that the rules call for.

use fastrand::Rng;

use crate::{
    hospital::{emergency::*, entry::*, post::*, *},
    http::Call,
};

#[derive(Debug, Clone, Copy)]
pub struct Question {
    pub staff: Staff,
    pub action: &'static str,
    pub patient: Patient,
    /// `None` for test results that another system keeps.
    pub entry: Option<u32>,
    pub outcome: &'static str,
    pub reason: &'static str,
}

type Answer = (&'static str, &'static str);

fn read(staff: Staff, patient: Patient, entry: u32, (outcome, reason): Answer) -> Question {
    Question { staff, action: "read", patient, entry: Some(entry), outcome, reason }
}

fn write(staff: Staff, patient: Patient, entry: u32, answer: Answer) -> Question {
    Question { action: "write", ..read(staff, patient, entry, answer) }
}

/// A day's mix, in thousandths: every ground, and 15% refusals.
pub fn any(size: Size, rng: &mut Rng) -> Question {
    let (share, (permit, deny)) = (rng.u32(..1_000), (|why| ("permit", why), |why| ("deny", why)));
    let p = match share {
        0..330 | 820..850 | 990.. => size.pick(rng, |p| !p.withholds()),
        330..690 | 850..870 => size.pick(rng, Patient::has_open_case),
        690..760 | 930..990 => size.pick(rng, |_| true),
        760..790 => size.pick(rng, Patient::grants),
        790..820 => size.at(rng, TREATING),
        870..890 => size.pick(rng, Patient::has_request),
        890..910 => size.pick(rng, Patient::denies),
        910..930 => size.pick(rng, Patient::withholds),
    };
    let as_doctor = read(p.doctor(), p, rng.u32(..THERAPY), permit("primary_doctor"));
    match share {
        0..250 => as_doctor,
        250..330 => Question { entry: None, ..as_doctor },
        330..590 => read(p.nurse(), p, rng.u32(SECOND_LAB..=NOTE), permit("team_role")),
        590..640 => read(p.staff(ADVISER), p, SECOND_LAB, permit("team_role")),
        640..690 => read(p.staff(TASK_NURSE), p, PRESCRIPTION, permit("task")),
        690..760 => read(p.staff(FRONT_DESK), p, PAPERWORK, permit("hospital_permits")),
        760..790 => read(p.staff(CONSULTANT), p, SECOND_LAB, permit("patient_grant")),
        790..820 => read(p.staff(MEDIC), p, HISTORY, permit("emergency")),
        820..840 => Question { action: "write", ..as_doctor },
        840..850 => read(p.doctor(), p, THERAPY, ("mitigated", "primary_doctor")),
        850..870 => read(p.staff(ADVISER), p, NOTE, deny("no_ground")),
        870..890 => read(p.staff(WAITING_NURSE), p, HISTORY, deny("consent_pending")),
        890..910 => read(p.staff(CONSULTANT), p, HISTORY, deny("patient_denied")),
        910..930 => read(p.nurse(), p, FIRST_LAB, deny("patient_withheld")),
        930..990 => read(p.staff(STRANGER), p, HISTORY, deny("no_ground")),
        990..998 => read(p.doctor(), p, THERAPY, deny("purpose_required")),
        998.. => read(p.staff(FRONT_DESK), p, HISTORY, deny("hospital_forbids")),
    }
}

/// S1 to S11 of the AC-ABAC paper, in one unit. The rest are actions, which only the portal has.
pub fn scenarios(size: Size, rng: &mut Rng) -> [Question; 11] {
    let unit = rng.u32(..size.units);
    let [invited, treating, extra, over, other] =
        [INVITED, TREATING, EXTRA_TIME, OVER, 1].map(|place| Patient(unit * UNIT + place));
    let (staff, deny) = (|post| Staff::of(unit, post), |why| ("deny", why));
    let (medic, permit) = (staff(MEDIC), ("permit", "emergency"));
    [
        read(medic, invited, HISTORY, permit),
        read(medic, treating, HISTORY, permit),
        write(medic, treating, HISTORY, permit),
        write(medic, extra, HISTORY, permit),
        read(staff(NIGHT_MEDIC), treating, HISTORY, deny("off_shift")),
        read(staff(PHARMACIST), treating, HISTORY, deny("not_in_acute_team")),
        read(staff(ACUTE_NURSE), treating, HISTORY, deny("not_in_session")),
        read(medic, other, HISTORY, deny("not_in_session")),
        read(medic, extra, HISTORY, deny("window_closed")),
        write(medic, invited, HISTORY, deny("not_treating")),
        write(medic, over, HISTORY, deny("window_closed")),
    ]
}

impl Question {
    /// Half of the staff go by their email address.
    pub fn call(&self, token: &str) -> Call {
        let Self { staff, action, patient, entry, outcome, reason } = *self;
        let who = if staff.0.is_multiple_of(2) { staff.id().to_string() } else { staff.email() };
        let resource = match entry {
            Some(place) => format!(r#""type":"entry","id":"{}""#, patient.entry(place)),
            None => format!(
                r#""type":"record","id":"{}","properties":{{"kind":"lab_report","labels":[]}}"#,
                patient.id()
            ),
        };
        let purpose = if outcome == "mitigated" { "Review of medicines" } else { "" };
        let body = format!(
            r#"{{"subject":{{"type":"staff","id":"{who}"}},"action":{{"name":"{action}"}},"resource":{{{resource}}},"context":{{"purpose":"{purpose}"}}}}"#
        );
        Call::json("/access/v1/evaluation", token, &body)
            .expecting(format!(r#""outcome":"{outcome}""#))
            .expecting(format!(r#""{reason}""#))
    }
}

pub const BATCH: u32 = 100;

/// The primary doctor asks about a stretch of a long record.
pub fn batch(patient: Patient, rng: &mut Rng, token: &str) -> Call {
    let first = rng.u32(ENTRIES.len() as u32..=LONG_RECORD - BATCH);
    let items = (first..first + BATCH).map(|place| {
        format!(r#"{{"resource":{{"type":"entry","id":"{}"}}}}"#, patient.entry(place))
    });
    // A refusal would end the batch, and leave fewer audit events than are counted on.
    let body = format!(
        r#"{{"subject":{{"type":"staff","id":"{}"}},"action":{{"name":"read"}},"options":{{"evaluations_semantic":"deny_on_first_deny"}},"evaluations":[{}]}}"#,
        patient.doctor().id(),
        items.collect::<Vec<_>>().join(","),
    );
    Call::json("/access/v1/evaluations", token, &body).expecting("primary_doctor")
}
