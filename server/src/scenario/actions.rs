//! What each action of a step does: it takes its fields, and calls the function that a page would.

use anyhow::{Result, ensure};

use super::{
    cast::{Cast, Owned, Side},
    fields::{Fields, Offset},
};
use crate::{
    access::{self, Caller, Error, Hospital},
    cases::{
        lifecycle, sharing,
        team::{self, Member},
    },
    consent::{answers, overview, rules},
    domain::*,
    emergency::sessions,
    records,
    registry::leavers::{self, Standing},
};

#[derive(Debug, Clone, Copy, serde::Deserialize, strum::Display)]
#[serde(rename_all = "snake_case")]
#[strum(serialize_all = "snake_case")]
pub enum Verb {
    Read,
    Write,
    OpenCase,
    CloseCase,
    Share,
    Unshare,
    AddMember,
    SetRole,
    RemoveMember,
    Approve,
    Delegate,
    Deny,
    Lift,
    Withhold,
    Restore,
    Grant,
    WithdrawGrant,
    SetMode,
    StartEmergency,
    Invite,
    BeginTreatment,
    LeaveEmergency,
    EndEmergency,
    Deactivate,
}

/// One step, while it is carried out.
pub struct Step<'a> {
    pub hospital: &'a Hospital,
    pub start: Moment,
    pub cast: &'a mut Cast,
    pub fields: &'a mut Fields,
}

impl Step<'_> {
    /// A fault in the step is an [`anyhow::Error`]; anything that the hospital says, a refusal
    /// included, is an [`access::Error`] inside one.
    pub async fn perform(&mut self, verb: Verb) -> Result<()> {
        let hospital = self.hospital;
        match verb {
            Verb::Read => {
                let (by, entry) = self.access(Side::Patient)?;
                records::read(hospital, &by, entry).await?;
            }
            Verb::Write => {
                let (by, entry) = self.access(Side::Staff)?;
                records::amend(hospital, &by, entry, "Amended in a scenario.").await?;
            }
            Verb::OpenCase => self.open_case().await?,
            Verb::CloseCase => {
                let (by, case) = self.on_case(Side::Staff)?;
                lifecycle::close(hospital, &by, case.id).await?;
            }
            Verb::Share => {
                let (by, case) = self.on_case(Side::Patient)?;
                sharing::share(hospital, &by, case.id, self.entry()?.id).await?;
            }
            Verb::Unshare => {
                let (by, case) = self.on_case(Side::Patient)?;
                sharing::unshare(hospital, &by, case.id, self.entry()?.id).await?;
            }
            Verb::AddMember => {
                let (by, member) = self.on_member()?;
                team::add(hospital, &by, member, self.fields.required("role")?).await?;
            }
            Verb::SetRole => {
                let (by, member) = self.on_member()?;
                team::set_role(hospital, &by, member, self.fields.required("role")?).await?;
            }
            Verb::RemoveMember => {
                let (by, member) = self.on_member()?;
                team::remove(hospital, &by, member.case, member.who).await?;
            }
            Verb::Delegate => {
                let (by, member) = self.on_member()?;
                team::delegate(hospital, &by, member, self.until()?).await?;
            }
            Verb::Approve => {
                let (by, case) = self.on_case(Side::Patient)?;
                let request = shown_request(hospital, &by, case, self.who()?).await?;
                answers::approve(hospital, &by, case.patient, request).await?;
            }
            Verb::Deny => {
                let (by, patient) = self.on_patient(Side::Patient)?;
                let denial = Denial { who: self.who()?, in_emergency: self.in_emergency()? };
                rules::make(hospital, &by, patient, &Terms::Denial(denial)).await?;
            }
            Verb::Lift => {
                let (by, patient) = self.on_patient(Side::Patient)?;
                let denial = Denial::of(self.who()?);
                rules::remove(hospital, &by, patient, &Terms::Denial(denial)).await?;
            }
            Verb::Withhold => {
                let (by, patient, plain) = self.withholding()?;
                let withholding = Withholding { in_emergency: self.in_emergency()?, ..plain };
                rules::make(hospital, &by, patient, &Terms::Withholding(withholding)).await?;
            }
            Verb::Restore => {
                let (by, patient, withholding) = self.withholding()?;
                rules::remove(hospital, &by, patient, &Terms::Withholding(withholding)).await?;
            }
            Verb::Grant => {
                let (by, patient) = self.on_patient(Side::Patient)?;
                let (reads, writes) = (self.fields.list("reads")?, self.fields.list("writes")?);
                let grant = Grant { who: self.who()?, reads, writes, until: self.until()? };
                rules::make(hospital, &by, patient, &Terms::Grant(grant)).await?;
            }
            Verb::WithdrawGrant => {
                let (by, patient) = self.on_patient(Side::Patient)?;
                // Any grant to the same person is its twin.
                let (reads, writes) = Default::default();
                let grant = Grant { who: self.who()?, reads, writes, until: self.start };
                rules::remove(hospital, &by, patient, &Terms::Grant(grant)).await?;
            }
            Verb::StartEmergency => self.start_emergency().await?,
            Verb::Invite => self.invite().await?,
            Verb::BeginTreatment => {
                let (by, acting) = self.in_session()?;
                sessions::begin_treatment(hospital, &by, acting).await?;
            }
            Verb::LeaveEmergency => {
                let (by, acting) = self.in_session()?;
                sessions::leave(hospital, &by, acting).await?;
            }
            Verb::EndEmergency => {
                let (by, acting) = self.in_session()?;
                sessions::end(hospital, &by, acting).await?;
            }
            Verb::SetMode => {
                let (by, patient) = self.on_patient(Side::Patient)?;
                rules::set_mode(hospital, &by, patient, self.fields.required("mode")?).await?;
            }
            Verb::Deactivate => {
                let by = self.by(Side::Staff, None)?;
                let who = self.named("who", Cast::person)?;
                leavers::deactivate(hospital, &by, Standing::Account(who)).await?;
            }
        }
        Ok(())
    }

    async fn open_case(&mut self) -> Result<()> {
        let name: String = self.fields.required("case")?;
        let (by, patient) = self.on_patient(Side::Staff)?;
        self.cast.refused_cases.set(&name, Owned { id: CaseId::random(), patient });
        let id = lifecycle::open(self.hospital, &by, patient, &name).await?;
        ensure!(self.cast.cases.get(&name).is_none(), "there is already a case named `{name}`");
        self.cast.cases.set(&name, Owned { id, patient });
        Ok(())
    }

    fn by(&mut self, side: Side, patient: Option<PatientId>) -> Result<Caller> {
        let person = self.named("by", Cast::person)?;
        let stated = self.fields.optional("as")?;
        let capacity = stated.unwrap_or_else(|| self.cast.capacity(person, side, patient));
        Ok(Caller::Person { actor: Actor { person, capacity }, address: None })
    }

    pub(super) fn on_patient(&mut self, side: Side) -> Result<(Caller, PatientId)> {
        let patient = self.named("patient", Cast::patient)?;
        Ok((self.by(side, Some(patient))?, patient))
    }

    fn on_case(&mut self, side: Side) -> Result<(Caller, Owned<CaseId>)> {
        let case = self.named("case", Cast::case)?;
        Ok((self.by(side, Some(case.patient))?, case))
    }

    fn on_member(&mut self) -> Result<(Caller, Member<'static>)> {
        let (by, case) = self.on_case(Side::Staff)?;
        Ok((by, Member { case: case.id, who: self.who()?, why: "" }))
    }

    fn access(&mut self, side: Side) -> Result<(Caller, EntryId)> {
        // The format allows a purpose, though no rule asks for one.
        self.fields.optional::<String>("purpose")?;
        let entry = self.entry()?;
        Ok((self.by(side, Some(entry.patient))?, entry.id))
    }

    fn withholding(&mut self) -> Result<(Caller, PatientId, Withholding)> {
        let entry = self.entry()?;
        let from = match self.fields.optional::<String>("who")? {
            Some(name) => Audience::Person(self.cast.staff(&name)?),
            None => Audience::AllStaff,
        };
        let by = self.by(Side::Patient, Some(entry.patient))?;
        Ok((by, entry.patient, Withholding::of(Part::Entry(entry.id), from)))
    }

    pub(super) fn named<T>(&mut self, key: &str, find: fn(&Cast, &str) -> Result<T>) -> Result<T> {
        find(self.cast, &self.fields.required::<String>(key)?)
    }

    fn who(&mut self) -> Result<StaffId> {
        self.named("who", Cast::staff)
    }

    fn entry(&mut self) -> Result<Owned<EntryId>> {
        self.named("entry", Cast::entry)
    }

    fn until(&mut self) -> Result<Moment> {
        Ok(self.start.plus(self.fields.required::<Offset>("until")?.0))
    }

    fn in_emergency(&mut self) -> Result<bool> {
        Ok(self.fields.flag("in_emergency")?.unwrap_or(false))
    }
}

/// The request about `who` that the caller's page shows. Where it shows none, one that does not
/// exist, so that the refusal and its reason are the hospital's own.
async fn shown_request(
    hospital: &Hospital,
    caller: &Caller,
    case: Owned<CaseId>,
    who: StaffId,
) -> access::Result<RequestId> {
    let shown = match overview::load(hospital, caller, case.patient).await {
        Ok(page) => page.case(case.id).and_then(|case| case.member(who)?.request.clone()),
        Err(Error::Refused(_)) => None,
        Err(error) => return Err(error),
    };
    Ok(shown.map_or_else(RequestId::random, |request| request.id))
}
