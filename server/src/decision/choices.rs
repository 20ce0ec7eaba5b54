//! Who may make a patient's choices, and the limits on proxies and secretaries.

use super::{Facts, Reason, Verdict, Voice, require, teams};
use crate::domain::{
    Case, EntryFacts, Kind, Membership, Part, PersonId, ProxyKind, RequestId, Role, Staff, Terms,
    Withholding,
};

/// What a rule names, as far as it exists and is this patient's.
#[derive(Debug, Clone, Copy, Default)]
pub struct Named<'a> {
    pub person: Option<&'a Staff>,
    pub entry: Option<&'a EntryFacts>,
}

pub fn approve<'a>(
    facts: Facts<'a>,
    request: RequestId,
) -> Result<(&'a Case, &'a Membership), Reason> {
    facts.voice()?;
    let (case, member) = facts.circle.waiting(request).ok_or(Reason::NoRequest)?;
    require(!facts.asker.is(member.staff.person()), Reason::Oneself).map(|()| (case, member))
}

pub fn make_rule(facts: Facts<'_>, terms: &Terms, named: Named<'_>) -> Verdict {
    let voice = may_touch(facts, terms, named)?;
    require(voice == Voice::Patient || !terms.holds_in_emergency(), Reason::ProxyLimit)?;
    require(terms.person().is_none() || named.person.is_some(), Reason::Unavailable)?;
    if let Terms::Grant(grant) = terms {
        require(named.person.is_some_and(|who| who.active), Reason::Unavailable)?;
        require(grant.who.person() != facts.circle.patient.id.person(), Reason::IsThePatient)?;
        require(!facts.asker.is(grant.who.person()), Reason::Oneself)?;
        require(!facts.circle.has_denied(grant.who), Reason::PatientDenied)?;
        require(grant.until > facts.env.now, Reason::NotInFuture)?;
    }
    Ok(())
}

/// Removing the twin of `terms`, which need not exist.
pub fn remove_rule(facts: Facts<'_>, terms: &Terms, named: Named<'_>) -> Verdict {
    let voice = may_touch(facts, terms, named)?;
    let frees_self = terms.is_restriction()
        && terms.person().is_some_and(|who| voice == Voice::Proxy(who.person()))
        && facts.circle.rules.iter().any(|rule| rule.terms.is_twin_of(terms));
    require(!frees_self, Reason::Oneself)
}

fn may_touch(facts: Facts<'_>, terms: &Terms, named: Named<'_>) -> Result<Voice, Reason> {
    let voice = facts.voice()?;
    require(terms.entry().is_none() || named.entry.is_some(), Reason::NoGround)?;
    if voice != Voice::Patient {
        require(!is_closed_to_proxies(terms, named.entry), Reason::NoGround)?;
        let mut own = facts.circle.rules.iter().filter(|rule| rule.patients_own);
        let overrules = terms.is_restriction() && own.any(|rule| rule.terms.is_twin_of(terms));
        require(!overrules, Reason::ProxyLimit)?;
    }
    Ok(voice)
}

/// Whether a rule is about something that a proxy may not know of. `entry` is the one it names.
pub fn is_closed_to_proxies(terms: &Terms, entry: Option<&EntryFacts>) -> bool {
    let Terms::Withholding(Withholding { what, .. }) = terms else { return false };
    match what {
        Part::Entry(_) => entry.is_none_or(EntryFacts::is_closed_to_proxies),
        Part::Kind(kind) => *kind == Kind::PsychotherapyNote,
        Part::Label(_) => true,
    }
}

/// The patient or their primary doctor can make a protected entry private. Only the patient can
/// undo that, because it opens the entry to advisers.
pub fn set_private(facts: Facts<'_>, entry: Option<&EntryFacts>, private: bool) -> Verdict {
    if facts.is_staff() {
        teams::primary_doctor(facts)?;
        require(private, Reason::PatientOnly)?;
    } else if facts.voice()? != Voice::Patient {
        let hidden = entry.is_none_or(EntryFacts::is_closed_to_proxies);
        return Err(if hidden { Reason::NoGround } else { Reason::PatientOnly });
    }
    require(entry.is_some(), Reason::NoGround)
}

/// A patient can remove a representative.
pub fn dismiss_proxy(facts: Facts<'_>, who: PersonId) -> Verdict {
    require(facts.voice()? == Voice::Patient, Reason::PatientOnly)?;
    let proxy = facts.circle.proxies.iter().find(|proxy| proxy.person == who);
    require(proxy.is_some_and(|proxy| proxy.kind == ProxyKind::Representative), Reason::NoGround)
}

/// A secretary may take down the answers of a patient who does not use the portal.
pub fn take_answers<'a>(facts: Facts<'a>) -> Result<&'a Staff, Reason> {
    let staff = facts.staff()?;
    require(staff.holds(Role::Secretary), Reason::NoGround)?;
    require(!facts.circle.has_denied(staff.id), Reason::PatientDenied)?;
    require(!facts.circle.patient.uses_portal, Reason::UsesPortal).map(|()| staff)
}

/// A recorded answer never favours the secretary: no approval of them, or of their stand-in.
pub fn record_answer<'a>(
    facts: Facts<'a>,
    request: RequestId,
    approves: bool,
) -> Result<(&'a Case, &'a Membership), Reason> {
    let secretary = take_answers(facts)?;
    let (case, member) = facts.circle.waiting(request).ok_or(Reason::NoRequest)?;
    let own = case.member(secretary.id).map(|own| own.id);
    let favours =
        member.staff == secretary.id || member.delegation.is_some_and(|d| Some(d.from) == own);
    require(!(approves && favours), Reason::Oneself).map(|()| (case, member))
}
