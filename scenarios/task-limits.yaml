name: Who may be given a task, when it lapses, and when it goes back
start: 2026-03-02T08:00:00Z
settings: {consent_mode: tell_me}
staff:
  dean: {roles: [doctor]}
  nils: {roles: [nurse]}
  nina: {roles: [nurse]}
  cara: {roles: [doctor]}
  erin: {roles: [doctor]}
patients:
  alice: {born: 1970-05-01, doctor: dean}
entries:
  labs: {patient: alice, kind: lab_report}
  old_labs: {patient: alice, kind: lab_report}
  note: {patient: alice, kind: patient_note}
steps:
  - {by: dean, do: open_case, case: ward, patient: alice}
  - {by: dean, do: share, case: ward, entry: labs}
  - {by: dean, do: share, case: ward, entry: note}
  - {by: dean, do: add_member, case: ward, who: nils, role: task_only}
  - {by: dean, do: add_member, case: ward, who: cara, role: thought}

  # Only a lead adds and assigns, and only to a member who is no adviser
  - {by: nils, do: add_task, case: ward, task: his_own, who: nils, reads: [lab_report], expect: deny}
  - {by: nils, do: start_task, task: his_own, expect: deny}
  - {by: dean, do: add_task, case: ward, task: advice, who: cara, expect: deny}
  - {by: dean, do: add_task, case: ward, task: outside, who: erin, expect: deny}
  - {by: dean, do: add_task, case: ward, task: bloods, who: dean, reads: [lab_report, payment], writes: [patient_note]}
  - {by: nils, do: assign_task, task: bloods, who: nils, expect: deny}
  - {by: nils, do: start_task, task: bloods, expect: deny}
  - {by: dean, do: assign_task, task: bloods, who: nils}

  # Start, then finish. Reading and writing are listed apart, and only shared entries count
  - {by: nils, do: finish_task, task: bloods, expect: deny}
  - {at: 1h, by: nils, do: start_task, task: bloods}
  - {by: nils, do: start_task, task: bloods, expect: deny}
  - {by: dean, do: assign_task, task: bloods, who: dean, expect: deny}
  - {by: dean, do: finish_task, task: bloods, expect: deny}
  - {by: nils, do: write, entry: note, because: task}
  - {by: nils, do: read, entry: note, expect: deny, because: no_ground}
  - {by: nils, do: read, entry: old_labs, expect: deny, because: no_ground}
  - {by: alice, do: withhold, entry: labs, who: nils}
  - {by: nils, do: read, entry: labs, expect: deny, because: patient_withheld}
  - {by: alice, do: restore, entry: labs, who: nils}

  # It lapses 24 hours after its start, and can be started again
  - {at: 89999s, by: nils, do: read, entry: labs, because: task}
  - {at: 25h, by: nils, do: read, entry: labs, expect: deny, because: no_ground}
  - {by: nils, do: finish_task, task: bloods, expect: deny}
  - {by: nils, do: start_task, task: bloods}

  # A role that treats keeps the task, and an advisory one sends it back
  - {by: dean, do: set_role, case: ward, who: nils, role: action}
  - {by: nils, do: write, entry: note, because: task}
  - {by: dean, do: set_role, case: ward, who: nils, role: management}
  - {by: nils, do: write, entry: note, expect: deny}
  - {by: dean, do: set_role, case: ward, who: nils, role: task_only}
  - {by: nils, do: start_task, task: bloods, expect: deny}

  # Leaving sends it back, and joining again does not restore it
  - {by: dean, do: assign_task, task: bloods, who: nils}
  - {by: nils, do: start_task, task: bloods}
  - {by: nils, do: remove_member, case: ward, who: nils}
  - {by: dean, do: add_member, case: ward, who: nils, role: task_only}
  - {by: nils, do: read, entry: labs, expect: deny}
  - {by: nils, do: finish_task, task: bloods, expect: deny}

  # So does a delegation that runs out while the task is in progress
  - {by: nils, do: delegate, case: ward, who: nina, until: 30h}
  - {by: dean, do: assign_task, task: bloods, who: nina}
  - {by: nina, do: start_task, task: bloods}
  - {at: 30h, by: dean, do: assign_task, task: bloods, who: nils}
  - {by: nils, do: read, entry: labs, expect: deny}
  - {by: nils, do: start_task, task: bloods}
  - {by: nils, do: finish_task, task: bloods}
  - {by: nils, do: start_task, task: bloods, expect: deny}
  - {by: dean, do: assign_task, task: bloods, who: dean, expect: deny}

  # Closing the case ends a task in progress
  - {by: dean, do: add_task, case: ward, task: last, who: nils, reads: [lab_report]}
  - {by: nils, do: start_task, task: last}
  - {by: dean, do: close_case, case: ward}
  - {by: nils, do: read, entry: labs, expect: deny}
  - {by: nils, do: finish_task, task: last, expect: deny}
