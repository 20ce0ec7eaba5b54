//! Who is who in a generated hospital. All of it follows from a number, so the generator and the
//! load agree without looking anything up.
//!
//! A hospital is made of like units, each of 20 staff, two acute teams and 200 patients.

use std::ops::Range;

use fastrand::Rng;
use uuid::Uuid;

pub const UNIT: u32 = 200;
pub const STAFF_IN_UNIT: u32 = 20;
pub const EVENTS_EACH: u32 = 100;
pub const LONG_RECORD: u32 = 1_000;
/// The first patient of each of this many units has a long record.
const LONG_RECORDS: u32 = 50;
const ADMINISTRATORS: u32 = 4;

/// Each record's entries, as kind and labels. A long record repeats the first five.
pub const ENTRIES: [(&str, &str); 10] = [
    ("medical_history", ""),
    ("lab_report", ""),
    ("lab_report", ""),
    ("prescription", ""),
    ("treatment_summary", ""),
    ("patient_note", ""),
    ("lab_report", "HIV"),
    ("psychotherapy_note", ""),
    ("administrative", ""),
    ("payment", ""),
];

/// Places in [`ENTRIES`].
pub mod entry {
    pub const HISTORY: u32 = 0;
    /// Withheld by those who withhold something.
    pub const FIRST_LAB: u32 = 1;
    pub const SECOND_LAB: u32 = 2;
    pub const PRESCRIPTION: u32 = 3;
    /// Private, and the last that is shared with a case.
    pub const NOTE: u32 = 5;
    pub const THERAPY: u32 = 7;
    pub const PAPERWORK: u32 = 8;
}

/// Places among a unit's staff. The first four are primary doctors.
pub mod post {
    pub const ADVISER: u32 = 4;
    /// Whom some patients deny, and others grant their test results.
    pub const CONSULTANT: u32 = 5;
    /// The first of three.
    pub const TEAM_NURSE: u32 = 6;
    pub const TASK_NURSE: u32 = 9;
    pub const WAITING_NURSE: u32 = 10;
    pub const STRANGER: u32 = 11;
    pub const FRONT_DESK: u32 = 12;
    pub const BILLING: u32 = 13;
    pub const OFFICE: u32 = 14;
    pub const MEDIC: u32 = 15;
    pub const NIGHT_MEDIC: u32 = 16;
    pub const ACUTE_DOCTOR: u32 = 17;
    pub const ACUTE_NURSE: u32 = 18;
    /// On shift, and in no acute team.
    pub const PHARMACIST: u32 = 19;
}

/// Places among a unit's patients, by how far the ambulance's episode has come.
pub mod emergency {
    pub const INVITED: u32 = 195;
    pub const TREATING: u32 = 196;
    pub const EXTRA_TIME: u32 = 197;
    pub const OVER: u32 = 198;
}

/// Scattered as random identifiers are, so that indexes fill as they would.
pub fn id(what: &str, number: u32, part: u32) -> Uuid {
    let seed = what.bytes().fold(u64::from(number) << 16 | u64::from(part), |seed, byte| {
        seed.rotate_left(5).wrapping_mul(0x9E37_79B9_7F4A_7C15) ^ u64::from(byte)
    });
    uuid::Builder::from_random_bytes(Rng::with_seed(seed).u128(..).to_le_bytes()).into_uuid()
}

/// A given name that many share, and a family name that about five do.
fn name(number: u32) -> String {
    const GIVEN: [&str; 7] = ["Ada", "Ben", "Cleo", "Dev", "Eva", "Finn", "Gita"];
    const SYLLABLES: [&str; 16] = [
        "ba", "ko", "mi", "ru", "sel", "tan", "vi", "do", "ler", "nu", "pa", "gos", "hi", "fen",
        "zu", "wa",
    ];
    let family = (0..4).map(|place| SYLLABLES[((number / 5) >> (4 * place)) as usize % 16]);
    let family: String = family.collect();
    format!("{} {}{}", GIVEN[number as usize % 7], family[..1].to_uppercase(), &family[1..])
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Size {
    pub units: u32,
}

impl Size {
    pub fn parse(text: &str) -> Result<Self, String> {
        match text.parse::<u32>() {
            Ok(patients @ 400..=1_000_000) if patients % UNIT == 0 => {
                Ok(Self { units: patients / UNIT })
            }
            _ => Err(format!("give a multiple of {UNIT}, from 400 to 1000000")),
        }
    }

    pub fn patients(self) -> u32 {
        self.units * UNIT
    }

    /// Any patient in no emergency for whom `fits` holds.
    pub fn pick(self, rng: &mut Rng, fits: impl Fn(Patient) -> bool) -> Patient {
        loop {
            let patient = Patient(rng.u32(..self.patients()));
            if patient.place() < emergency::INVITED && fits(patient) {
                return patient;
            }
        }
    }

    /// The patient at this place in any unit.
    pub fn at(self, rng: &mut Rng, place: u32) -> Patient {
        Patient(rng.u32(..self.units) * UNIT + place)
    }

    pub fn long_records(self) -> Vec<Patient> {
        (0..self.units.min(LONG_RECORDS)).map(|unit| Patient(unit * UNIT)).collect()
    }

    pub fn administrators(self) -> impl Iterator<Item = Staff> {
        (0..self.units.min(ADMINISTRATORS)).map(|unit| Staff::of(unit, post::OFFICE))
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub struct Staff(pub u32);

impl Staff {
    pub fn of(unit: u32, post: u32) -> Self {
        Self(unit * STAFF_IN_UNIT + post)
    }

    pub fn id(self) -> Uuid {
        id("staff", self.0, 0)
    }

    pub fn name(self) -> String {
        format!("{}son", name(self.0 * 5 + self.0 % 5))
    }

    pub fn email(self) -> String {
        format!("staff{}@hospital.example", self.0)
    }

    pub fn role(self) -> &'static str {
        match self.0 % STAFF_IN_UNIT {
            ..=post::CONSULTANT | post::ACUTE_DOCTOR => "doctor",
            post::FRONT_DESK => "front_desk",
            post::BILLING => "billing",
            post::OFFICE if self.0 / STAFF_IN_UNIT < ADMINISTRATORS => "administrator",
            post::OFFICE => "secretary",
            post::MEDIC | post::NIGHT_MEDIC => "paramedic",
            post::PHARMACIST => "pharmacist",
            _ => "nurse",
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Patient(pub u32);

impl Patient {
    pub fn id(self) -> Uuid {
        id("patient", self.0, 0)
    }

    pub fn name(self) -> String {
        name(self.0)
    }

    pub fn unit(self) -> u32 {
        self.0 / UNIT
    }

    pub fn place(self) -> u32 {
        self.0 % UNIT
    }

    pub fn staff(self, post: u32) -> Staff {
        Staff::of(self.unit(), post)
    }

    pub fn doctor(self) -> Staff {
        self.staff(self.place() / 2 % 4)
    }

    pub fn nurse(self) -> Staff {
        self.staff(post::TEAM_NURSE + self.place() % 3)
    }

    pub fn entry(self, place: u32) -> Uuid {
        id("entry", self.0, place)
    }

    pub fn entries(self) -> Range<u32> {
        let is_long = self.place() == 0 && self.unit() < LONG_RECORDS;
        0..if is_long { LONG_RECORD } else { ENTRIES.len() as u32 }
    }

    /// Everyone also has a closed one.
    pub fn open_case(self) -> Uuid {
        id("open case", self.0, 0)
    }

    pub fn has_open_case(self) -> bool {
        self.0.is_multiple_of(2)
    }

    pub fn has_request(self) -> bool {
        self.0.is_multiple_of(4)
    }

    pub fn denies(self) -> bool {
        self.0 % 10 == 1
    }

    pub fn withholds(self) -> bool {
        self.0 % 10 == 2
    }

    pub fn grants(self) -> bool {
        self.0 % 10 == 3
    }

    pub fn has_proxy(self) -> bool {
        self.0 % 10 == 4
    }
}
