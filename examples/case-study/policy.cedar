// The record-access rules of the case study in Lakkaraju, "Analysis of Healthcare Workflows in
// Accordance with Access Control Policies", appendix 8.2, with the change in Figure 22 of Abomhara
// and Nergaard's WBAC paper. Comments give the papers' names for the rules.
//
// The ward is 91.91.1.1 to 91.91.1.5, the front desk 92.92.1.1, and a second hospital
// 198.51.100.0/24. "Assigned to the patient" is being their primary doctor or on their team.
// Patients and guardians (PPayR1, PPayR2, PPEHR2, PPEHR3) need no rule.
//
// Not expressed: conditions on the device, closing an idle record, and a doctor's right to the
// notes of the nurses whom they supervise (PNR2), which PNR1 covers in any case.

@id("team-main")
@ground("team_role")
@says("A lead can read and add to what is shared with the team.")
permit (principal is Staff, action, resource)
when { context.teamRoles.contains("main") };

@id("team-action")
@ground("team_role")
@says("Someone who treats you can read what is shared with the team.")
permit (principal is Staff, action == Action::"read", resource)
when { context.teamRoles.contains("action") };

@id("team-advisers")
@ground("team_role")
@says("Advisers and organisers can read what is shared with the team, unless it is private.")
permit (principal is Staff, action == Action::"read", resource)
when { context.teamRoles.containsAny(["thought", "management"]) && !resource.private };

// PPrac, PN, PIN1, PCR1, PDR1 to PDR3, PPR1 and PPR2. The second exception is Figure 22.
@id("ward-only")
@says("Doctors and nurses open records only on the ward, or in an emergency. Advisers can also read from our partner hospital.")
forbid (principal is Staff, action, resource)
when { principal.roles.containsAny(["doctor", "nurse"]) && !context.emergency }
unless {
  context has address &&
  (context.address.isInRange(ip("91.91.1.1")) ||
   context.address.isInRange(ip("91.91.1.2/31")) ||
   context.address.isInRange(ip("91.91.1.4/31")))
}
unless {
  action == Action::"read" && context.teamRoles.contains("thought") && !resource.private &&
  context has address && context.address.isInRange(ip("198.51.100.0/24"))
};

// PCR2 and PNR1. Between them the two shifts cover the day; narrow either here.
@id("on-shift")
@says("On a day or night shift, our doctors and nurses can read medical information on the ward, and add to care notes.")
permit (principal is Staff, action, resource)
when {
  principal.roles.containsAny(["doctor", "nurse"]) && principal.organisation == "Hospital A" &&
  resource.clinical && (action == Action::"read" || resource.kind == "patient_note")
}
when {
  (context.minuteOfDay >= 480 && context.minuteOfDay < 1080) ||
  (context.minuteOfDay >= 1080 || context.minuteOfDay < 480)
}
when {
  context has address &&
  (context.address.isInRange(ip("91.91.1.1")) ||
   context.address.isInRange(ip("91.91.1.2/31")) ||
   context.address.isInRange(ip("91.91.1.4/31")))
};

// PPR3. A controlled substance needs the doctor, who then writes it or makes the nurse a lead.
@id("nurses-prescribe")
@says("Our nurses can prescribe, but not controlled medicines.")
permit (principal is Staff, action == Action::"write", resource)
when {
  principal.roles.contains("nurse") && principal.organisation == "Hospital A" &&
  resource.kind == "prescription" && !resource.labels.contains("CONTROLLED")
};

// PFDP, PPEHR1 and PRR1.
@id("front-desk-paperwork")
@says("At the front desk, its staff can read and add to your paperwork and payments.")
permit (principal is Staff, action, resource)
when {
  principal.roles.contains("front_desk") && principal.department == "Front Desk" &&
  ["administrative", "payment"].contains(resource.kind) &&
  context has address && context.address == ip("92.92.1.1")
};

// Attaching a consent form.
@id("consent-forms-by-day")
@says("Consent forms are filed only between 08:00 and 17:00.")
forbid (principal is Staff, action == Action::"write", resource)
when { resource.labels.contains("CONSENT") }
unless { context.minuteOfDay >= 480 && context.minuteOfDay < 1020 };

// PPR and PCR3.
@id("front-desk-no-clinical")
@obligations("tell_supervisor")
@says("Front desk staff can never open your medical information. If they try, their manager is told.")
forbid (principal is Staff, action, resource)
when { principal.roles.contains("front_desk") && resource.clinical };

// PFDD1.
@id("front-desk-computer")
@says("Only front desk staff can use the computer at the front desk.")
forbid (principal is Staff, action, resource)
when { context has address && context.address == ip("92.92.1.1") }
unless { principal.roles.contains("front_desk") };

// PRR2.
@id("clinicians-no-paperwork")
@says("Doctors and nurses can never open your paperwork.")
forbid (principal is Staff, action, resource)
when { principal.roles.containsAny(["doctor", "nurse"]) && resource.kind == "administrative" };
