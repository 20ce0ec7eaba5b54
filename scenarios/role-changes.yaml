name: Changing team roles, and what that does to delegations
start: 2026-03-02T08:00:00Z
staff:
  dean: {roles: [doctor]}
  bob: {roles: [doctor]}
  cara: {roles: [doctor]}
  lena: {roles: [doctor]}
  nils: {roles: [nurse]}
  root: {roles: [administrator]}
patients:
  alice: {born: 1970-05-01, doctor: dean}
entries:
  history: {patient: alice, kind: medical_history}
  note: {patient: alice, kind: patient_note}
steps:
  - {by: dean, do: open_case, case: gastric, patient: alice}
  - {by: dean, do: share, case: gastric, entry: history}
  - {by: dean, do: share, case: gastric, entry: note}
  - {by: dean, do: set_role, case: gastric, who: bob, role: action, expect: deny}
  - {by: dean, do: set_role, case: gastric, who: dean, role: action, expect: deny}

  # Someone who waits keeps waiting, in every mode, now for the new role
  - {by: dean, do: add_member, case: gastric, who: bob, role: action}
  - {by: alice, do: set_mode, patient: alice, mode: tell_me}
  - {by: dean, do: set_role, case: gastric, who: bob, role: thought}
  - {by: bob, do: read, entry: history, expect: deny, because: consent_pending}
  - {by: bob, do: read, entry: note, expect: deny, because: no_ground}
  - {by: alice, do: set_mode, patient: alice, mode: ask_first}
  - {by: alice, do: approve, case: gastric, who: bob}
  - {by: bob, do: read, entry: note, expect: deny, because: no_ground}

  # A wider role is a request; a change that widens nothing drops it
  - {by: dean, do: set_role, case: gastric, who: bob, role: action}
  - {by: bob, do: read, entry: history}
  - {by: bob, do: read, entry: note, expect: deny, because: consent_pending}
  - {by: dean, do: set_role, case: gastric, who: bob, role: management}
  - {by: alice, do: approve, case: gastric, who: bob, expect: deny}
  - {by: dean, do: set_role, case: gastric, who: bob, role: task_only}
  - {by: bob, do: read, entry: history}
  - {by: alice, do: approve, case: gastric, who: bob}
  - {by: dean, do: set_role, case: gastric, who: bob, role: thought}
  - {by: bob, do: read, entry: history, expect: deny, because: consent_pending}

  # A waiting promotion takes up a main place
  - {by: dean, do: add_member, case: gastric, who: cara, role: action}
  - {by: alice, do: approve, case: gastric, who: cara}
  - {by: dean, do: set_role, case: gastric, who: bob, role: main}
  - {by: dean, do: set_role, case: gastric, who: bob, role: main}
  - {by: dean, do: set_role, case: gastric, who: cara, role: main, expect: deny}
  - {by: alice, do: approve, case: gastric, who: bob}
  - {by: bob, do: delegate, case: gastric, who: lena, until: 1d, expect: deny}

  # From main anything is at once, and a demoted primary doctor still leads
  - {by: cara, do: set_role, case: gastric, who: bob, role: action, expect: deny}
  - {by: bob, do: set_role, case: gastric, who: dean, role: thought}
  - {by: dean, do: set_role, case: gastric, who: bob, role: action}
  - {by: bob, do: write, entry: note, expect: deny, because: no_ground}

  # A delegation needs a future end and a newcomer, and runs out approved or not
  - {at: 10m, by: bob, do: delegate, case: gastric, who: lena, until: 10m, expect: deny}
  - {by: bob, do: delegate, case: gastric, who: cara, until: 1d, expect: deny}
  - {by: bob, do: delegate, case: gastric, who: bob, until: 1d, expect: deny}
  - {by: bob, do: delegate, case: gastric, who: lena, until: 1h}
  - {at: 1h, by: alice, do: approve, case: gastric, who: lena, expect: deny}

  # A delegate gets the role in force, not one that is asked for
  - {by: dean, do: set_role, case: gastric, who: bob, role: main}
  - {by: bob, do: delegate, case: gastric, who: lena, until: 1d}
  - {by: bob, do: delegate, case: gastric, who: nils, until: 1d}
  - {by: alice, do: approve, case: gastric, who: lena}
  - {by: lena, do: read, entry: note, because: team_role}
  - {by: lena, do: write, entry: note, expect: deny, because: no_ground}
  - {by: dean, do: set_role, case: gastric, who: lena, role: thought, expect: deny}

  # The same role keeps the delegations; a different one ends them
  - {by: dean, do: set_role, case: gastric, who: bob, role: action}
  - {by: alice, do: approve, case: gastric, who: bob, expect: deny}
  - {by: lena, do: read, entry: note}
  - {by: dean, do: set_role, case: gastric, who: bob, role: main}
  - {by: lena, do: read, entry: note}
  - {by: alice, do: approve, case: gastric, who: bob}
  - {by: lena, do: read, entry: note, expect: deny, because: no_ground}
  - {by: alice, do: approve, case: gastric, who: nils, expect: deny}

  # Outside ask_first a wider role is at once
  - {by: alice, do: set_mode, patient: alice, mode: quiet}
  - {by: dean, do: set_role, case: gastric, who: cara, role: main}
  - {by: cara, do: write, entry: note, because: team_role}

  # However a membership ends, its delegations end too
  - {by: dean, do: set_role, case: gastric, who: bob, role: action}
  - {by: dean, do: set_role, case: gastric, who: cara, role: action}
  - {by: bob, do: delegate, case: gastric, who: lena, until: 1d}
  - {by: cara, do: delegate, case: gastric, who: nils, until: 1d}
  - {by: bob, do: remove_member, case: gastric, who: bob}
  - {by: lena, do: read, entry: note, expect: deny, because: no_ground}
  - {by: nils, do: read, entry: note}
  - {by: root, do: deactivate, who: cara}
  - {by: nils, do: read, entry: note, expect: deny, because: no_ground}
