//! Which elements of each clinical resource make up its entry.

use serde_json::Value;

use self::Field::{Each, One};
use super::element::Element;
use crate::domain::Kind;

#[derive(Debug, Clone, Copy)]
pub enum Field {
    /// A label, and the paths whose values share one line.
    One(&'static str, &'static str),
    /// A label, the paths of items that get a line each, and the parts of that line.
    Each(&'static str, &'static str, &'static [&'static str]),
}

/// Where there are several paths for the title or the date, the first that is there wins.
#[derive(Debug)]
pub struct Layout {
    types: &'static [&'static str],
    /// What the entry is, and its title for want of a better one.
    pub noun: &'static str,
    kind: Kind,
    pub title: &'static str,
    pub date: &'static str,
    pub fields: &'static [Field],
}

impl Layout {
    pub fn of(resource_type: &str) -> Option<&'static Self> {
        LAYOUTS.iter().find(|layout| layout.types.contains(&resource_type))
    }

    /// In a list, a bare "Penicillin" or "Father" would mislead.
    pub fn title_needs_noun(&self) -> bool {
        matches!(self.types, ["AllergyIntolerance" | "FamilyMemberHistory" | "ServiceRequest"])
    }

    pub fn kind(&self, resource: &Value) -> Kind {
        let bedside = ["vital-signs", "social-history", "survey", "exam", "activity"];
        match self.kind {
            Kind::LabReport
                if resource.strings("category.coding.code").any(|c| bedside.contains(&c)) =>
            {
                Kind::MedicalHistory
            }
            // Clinical notes are often sent as reports that hold nothing but a document.
            Kind::LabReport
                if resource.first("presentedForm").is_some()
                    && resource.first("result|conclusion|conclusionCode").is_none() =>
            {
                Kind::PatientNote
            }
            kind => kind,
        }
    }
}

/// The practitioners who had a part in it, the likeliest author first.
pub const CLINICIANS: &str = "recorder|author|requester|asserter|assessor|performer|\
    performer.actor|resultsInterpreter|interpreter|participant.individual";

/// Other resources whose words an entry repeats, with the label of their line.
pub const QUOTED: [(&str, &str); 2] =
    [("Result", "result|hasMember"), ("Reason", "reasonReference|addresses|diagnosis.condition")];

/// The parts of an observation, or of one of its components.
pub const FINDING: &[&str] = &["code", "value[x]", "no value: dataAbsentReason", "interpretation"];

const DOSAGE: &[&str] = &[
    "text",
    "doseAndRate.dose[x]|dose",
    "at doseAndRate.rate[x]|rate[x]",
    "timing",
    "route",
    "site",
    "as needed: asNeeded[x]",
    "at most maxDosePerPeriod|maxDosePerAdministration",
    "additionalInstruction|patientInstruction",
];

/// First in every entry, because these can reverse its meaning.
pub const OPENING: &[Field] = &[
    One("Do not perform", "doNotPerform"),
    One("Status", "status|clinicalStatus|lifecycleStatus|docStatus"),
    One("Reason for status", "statusReason|statusReasonCodeableConcept"),
    One("Verification", "verificationStatus"),
    One("Intent", "intent"),
    One("Warning, qualified in a way that is not understood", "modifierExtension.url"),
];

pub const CLOSING: &[Field] =
    &[One("Body site", "bodySite"), One("Reason", "reasonCode"), Each("Note", "note", &["text"])];

pub const PERSONAL_DETAILS: &[Field] = &[
    One("Gender", "gender"),
    One("Born", "birthDate"),
    One("Died", "deceasedDateTime"),
    Each("Address", "address", &["text", "line", "city", "state", "postalCode", "country", "use"]),
    Each("Contact", "telecom", &["system", "value", "use"]),
    Each("Identifier", "identifier", &["type", "value", "issued under system"]),
    One("Marital status", "maritalStatus"),
    One("Language", "communication.language"),
    Each(
        "Person to contact",
        "contact",
        &["relationship", "name.text|name.given|name.family", "telecom.value"],
    ),
];

const LAYOUTS: &[Layout] = &[
    Layout {
        types: &["Condition"],
        noun: "Condition",
        kind: Kind::MedicalHistory,
        title: "code",
        date: "onsetDateTime|onsetPeriod.start|recordedDate",
        fields: &[
            One("Severity", "severity"),
            One("Stage", "stage.summary"),
            One("Began", "onset[x]"),
            One("Ended", "abatement[x]"),
            One("Evidence", "evidence.code"),
        ],
    },
    Layout {
        types: &["AllergyIntolerance"],
        noun: "Allergy or intolerance",
        kind: Kind::MedicalHistory,
        title: "code|reaction.substance",
        date: "onsetDateTime|onsetPeriod.start|recordedDate",
        fields: &[
            One("Type", "type|category"),
            One("Criticality", "criticality"),
            One("Began", "onset[x]"),
            Each(
                "Reaction",
                "reaction",
                &["manifestation", "to substance", "severity", "description"],
            ),
        ],
    },
    Layout {
        types: &["FamilyMemberHistory"],
        noun: "Family history",
        kind: Kind::MedicalHistory,
        title: "relationship",
        date: "date",
        fields: &[
            Each(
                "The relative's condition",
                "condition",
                &["code", "began onset[x]", "outcome", "note"],
            ),
            One("The relative has died", "deceased[x]"),
        ],
    },
    Layout {
        types: &["Immunization"],
        noun: "Immunisation",
        kind: Kind::MedicalHistory,
        title: "vaccineCode",
        date: "occurrenceDateTime|recorded",
        fields: &[
            One("When", "occurrence[x]"),
            One("Dose", "doseQuantity|route|site"),
            One("Less potent than it should be", "isSubpotent"),
            One("Lot", "lotNumber"),
        ],
    },
    Layout {
        types: &["Observation"],
        noun: "Observation",
        kind: Kind::LabReport,
        title: "code",
        date: "effectiveDateTime|effectiveInstant|effectivePeriod.start|issued",
        fields: &[
            One("Value", "value[x]"),
            One("No value", "dataAbsentReason"),
            Each("Component", "component", FINDING),
            One("Interpretation", "interpretation"),
            One("Reference range", "referenceRange"),
            One("Method", "method"),
            One("When", "effective[x]"),
        ],
    },
    Layout {
        types: &["DiagnosticReport"],
        noun: "Report",
        kind: Kind::LabReport,
        title: "code",
        date: "effectiveDateTime|effectivePeriod.start|issued",
        fields: &[
            One("When", "effective[x]"),
            One("Conclusion", "conclusion|conclusionCode"),
            One("Text", "presentedForm"),
        ],
    },
    Layout {
        types: &["ImagingStudy"],
        noun: "Imaging",
        kind: Kind::LabReport,
        title: "description|procedureCode|series.modality",
        date: "started",
        fields: &[Each("Series", "series", &["modality", "bodySite", "laterality", "description"])],
    },
    Layout {
        types: &[
            "MedicationRequest",
            "MedicationStatement",
            "MedicationDispense",
            "MedicationAdministration",
        ],
        noun: "Medicine",
        kind: Kind::Prescription,
        title: "medicationCodeableConcept|medicationReference",
        date: "authoredOn|effectiveDateTime|effectivePeriod.start|whenHandedOver|dateAsserted",
        fields: &[
            Each("Dosage", "dosageInstruction|dosage", DOSAGE),
            One("Quantity", "quantity|dispenseRequest.quantity"),
            One("Repeats", "dispenseRequest.numberOfRepeatsAllowed"),
            One("Prescribed", "authoredOn"),
            One("Dispensed", "whenHandedOver"),
            One("Taken or given", "effective[x]"),
        ],
    },
    Layout {
        types: &["Encounter"],
        noun: "Visit",
        kind: Kind::TreatmentSummary,
        title: "type|serviceType",
        date: "period.start|period.end",
        fields: &[
            One("Setting", "class"),
            One("When", "period"),
            One("Where", "serviceProvider.display"),
            One("Discharge", "hospitalization.dischargeDisposition"),
        ],
    },
    Layout {
        types: &["Procedure"],
        noun: "Procedure",
        kind: Kind::TreatmentSummary,
        title: "code",
        date: "performedDateTime|performedPeriod.start",
        fields: &[
            One("When", "performed[x]"),
            One("Outcome", "outcome"),
            One("Complication", "complication"),
            One("Follow-up", "followUp"),
        ],
    },
    Layout {
        types: &["ServiceRequest"],
        noun: "Request",
        kind: Kind::TreatmentSummary,
        title: "code|category",
        date: "authoredOn|occurrenceDateTime|occurrencePeriod.start",
        fields: &[
            One("Priority", "priority"),
            One("When", "occurrence[x]"),
            One("Instructions", "orderDetail|patientInstruction"),
        ],
    },
    Layout {
        types: &["CarePlan"],
        noun: "Care plan",
        kind: Kind::TreatmentSummary,
        title: "title|category.text|category",
        date: "period.start|created",
        fields: &[
            One("Description", "description"),
            One("When", "period"),
            Each(
                "Activity",
                "activity.detail",
                &["do not perform: doNotPerform", "code", "description", "scheduled[x]", "status"],
            ),
        ],
    },
    Layout {
        types: &["Goal"],
        noun: "Goal",
        kind: Kind::TreatmentSummary,
        title: "description",
        date: "startDate|statusDate",
        fields: &[
            One("Progress", "achievementStatus"),
            Each("Target", "target", &["measure", "detail[x]", "due due[x]"]),
        ],
    },
    Layout {
        types: &["ClinicalImpression"],
        noun: "Assessment",
        kind: Kind::PatientNote,
        title: "code|description",
        date: "effectiveDateTime|effectivePeriod.start|date",
        fields: &[
            One("Summary", "summary"),
            Each("Finding", "finding", &["itemCodeableConcept", "basis"]),
            One("Prognosis", "prognosisCodeableConcept"),
        ],
    },
    Layout {
        types: &["DocumentReference"],
        noun: "Document",
        kind: Kind::PatientNote,
        title: "type|description|category",
        date: "date|context.period.start",
        fields: &[One("Description", "description"), One("Text", "content.attachment")],
    },
];
