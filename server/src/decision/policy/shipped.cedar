// What each team role opens. `task_only` opens nothing by itself.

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

// What a staff role opens, for every patient.

@id("front-desk-paperwork")
@says("Front desk staff can read and add to your paperwork and payments.")
permit (principal is Staff, action, resource)
when {
  principal.roles.contains("front_desk") &&
  ["administrative", "payment"].contains(resource.kind)
};

@id("billing-payments")
@says("Billing staff can read and add to your payments.")
permit (principal is Staff, action, resource)
when { principal.roles.contains("billing") && resource.kind == "payment" };

// Prohibitions, which no patient can lift.

@id("front-desk-no-clinical")
@obligations("tell_supervisor")
@says("Front desk staff can never open your medical information. If they try, their manager is told.")
forbid (principal is Staff, action, resource)
when { principal.roles.contains("front_desk") && resource.clinical };
