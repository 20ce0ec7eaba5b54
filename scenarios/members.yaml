name: Adding and removing members, and closing the case
start: 2026-03-02T08:00:00Z
settings: {max_members: 5}
staff:
  dean: {roles: [doctor]}
  max: {roles: [doctor]}
  bob: {roles: [doctor]}
  sue: {roles: [secretary]}
  nils: {roles: [nurse]}
  nora: {roles: [nurse]}
  root: {roles: [administrator]}
patients:
  alice: {born: 1970-05-01, doctor: dean}
entries:
  history: {patient: alice, kind: medical_history}
steps:
  # Nothing can be done with a case that was never opened
  - {by: alice, do: open_case, case: never, patient: alice, expect: deny}
  - {by: dean, do: share, case: never, entry: history, expect: deny}
  - {by: alice, do: approve, case: never, who: bob, expect: deny}

  - {by: dean, do: open_case, case: gastric, patient: alice}
  - {by: dean, do: share, case: gastric, entry: history}
  - {by: dean, do: read, entry: history, because: team_role}
  - {by: alice, do: approve, case: gastric, who: bob, expect: deny}
  - {by: alice, do: add_member, case: gastric, who: bob, role: action, expect: deny}
  - {by: root, do: add_member, case: gastric, who: bob, role: action, expect: deny}

  # Someone who waits takes up a place, and can do nothing yet
  - {by: dean, do: add_member, case: gastric, who: max, role: main}
  - {by: dean, do: add_member, case: gastric, who: bob, role: main, expect: deny}
  - {by: max, do: add_member, case: gastric, who: bob, role: action, expect: deny}
  - {by: dean, do: approve, case: gastric, who: max, expect: deny}
  - {by: alice, do: approve, case: gastric, who: max}
  - {by: alice, do: approve, case: gastric, who: max, expect: deny}
  - {by: max, do: add_member, case: gastric, who: sue, role: task_only}
  - {by: sue, do: read, entry: history, expect: deny, because: no_ground}
  - {by: sue, do: add_member, case: gastric, who: nils, role: task_only, expect: deny}
  - {by: alice, do: approve, case: gastric, who: sue}
  - {by: sue, do: add_member, case: gastric, who: nils, role: task_only}
  - {by: max, do: add_member, case: gastric, who: bob, role: action}
  - {by: max, do: add_member, case: gastric, who: nora, role: action, expect: deny}

  # A new mode leaves waiting requests as they are
  - {by: dean, do: set_mode, patient: alice, mode: quiet, expect: deny}
  - {by: alice, do: set_mode, patient: alice, mode: quiet}
  - {by: bob, do: read, entry: history, expect: deny, because: consent_pending}
  - {by: alice, do: set_mode, patient: alice, mode: ask_first}

  # A secretary removes only those who neither have nor wait for more than task_only
  - {by: sue, do: remove_member, case: gastric, who: bob, expect: deny}
  - {by: alice, do: approve, case: gastric, who: nils}
  - {by: nils, do: remove_member, case: gastric, who: sue, expect: deny}
  - {by: max, do: set_role, case: gastric, who: nils, role: action}
  - {by: sue, do: remove_member, case: gastric, who: nils, expect: deny}
  - {by: max, do: set_role, case: gastric, who: nils, role: task_only}
  - {by: sue, do: remove_member, case: gastric, who: nils}
  - {by: max, do: remove_member, case: gastric, who: nils, expect: deny}

  # Someone who waits can leave, and their request goes with them
  - {by: bob, do: remove_member, case: gastric, who: bob}
  - {by: alice, do: approve, case: gastric, who: bob, expect: deny}

  # A primary doctor who is removed still leads, and when added again waits like anyone else
  - {by: max, do: remove_member, case: gastric, who: dean}
  - {by: dean, do: add_member, case: gastric, who: bob, role: action}
  - {by: dean, do: add_member, case: gastric, who: dean, role: main, expect: deny}
  - {by: max, do: add_member, case: gastric, who: dean, role: main}
  - {by: alice, do: approve, case: gastric, who: dean}

  # Deactivating frees the place for good
  - {by: root, do: deactivate, who: max}
  - {by: dean, do: add_member, case: gastric, who: max, role: action, expect: deny}
  - {by: dean, do: add_member, case: gastric, who: nora, role: main}
  - {by: alice, do: approve, case: gastric, who: nora}

  # A denial ends memberships in every case, and a denied primary doctor leads nothing
  - {by: dean, do: open_case, case: knee, patient: alice}
  - {by: dean, do: add_member, case: knee, who: bob, role: thought}
  - {by: alice, do: deny, patient: alice, who: bob}
  - {by: alice, do: lift, patient: alice, who: bob}
  - {by: alice, do: approve, case: gastric, who: bob, expect: deny}
  - {by: alice, do: approve, case: knee, who: bob, expect: deny}
  - {by: alice, do: deny, patient: alice, who: dean}
  - {by: dean, do: open_case, case: another, patient: alice, expect: deny}
  - {by: dean, do: share, case: knee, entry: history, expect: deny}
  - {by: dean, do: close_case, case: knee, expect: deny}
  - {by: alice, do: lift, patient: alice, who: dean}
  - {by: dean, do: close_case, case: knee}

  # A closed case takes no action from anyone
  - {by: nora, do: add_member, case: gastric, who: bob, role: action}
  - {by: alice, do: close_case, case: gastric, expect: deny}
  - {by: nora, do: close_case, case: gastric}
  - {by: nora, do: read, entry: history, expect: deny, because: no_ground}
  - {by: bob, do: read, entry: history, expect: deny, because: no_ground}
  - {by: alice, do: approve, case: gastric, who: bob, expect: deny}
  - {by: alice, do: share, case: gastric, entry: history, expect: deny}
  - {by: alice, do: unshare, case: gastric, entry: history, expect: deny}
  - {by: dean, do: unshare, case: gastric, entry: history, expect: deny}
  - {by: dean, do: add_member, case: gastric, who: nils, role: action, expect: deny}
  - {by: dean, do: remove_member, case: gastric, who: sue, expect: deny}
  - {by: dean, do: close_case, case: gastric, expect: deny}
