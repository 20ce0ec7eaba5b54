name: Grants, and restrictions that beat them
start: 2026-03-02T08:00:00Z
staff:
  dean: {roles: [doctor]}
  bob: {roles: [doctor]}
  erin: {roles: [doctor]}
  gone: {roles: [doctor]}
  root: {roles: [administrator]}
patients:
  alice: {born: 1970-05-01, doctor: dean}
  omar: {born: 1982-09-14, doctor: dean}
entries:
  history: {patient: alice, kind: medical_history}
  labs: {patient: alice, kind: lab_report}
  hiv_test: {patient: alice, kind: lab_report, labels: [HIV]}
  therapy: {patient: alice, kind: psychotherapy_note}
  invoice: {patient: alice, kind: payment}
  omar_labs: {patient: omar, kind: lab_report}
steps:
  - {by: root, do: deactivate, who: gone}
  - {by: alice, do: grant, patient: alice, who: gone, reads: [lab_report], until: 1d, expect: deny}
  - {by: dean, do: grant, patient: alice, who: bob, reads: [lab_report], until: 1d, expect: deny}
  - {by: omar, do: grant, patient: alice, who: bob, reads: [lab_report], until: 1d, expect: deny}
  - {at: 1m, by: alice, do: grant, patient: alice, who: bob, reads: [lab_report], until: 1m, expect: deny}

  # Reading and writing are listed apart, and some kinds are never covered
  - by: alice
    do: grant
    patient: alice
    who: bob
    reads: [lab_report, psychotherapy_note, payment]
    writes: [medical_history]
    until: 1d
  - {by: bob, do: read, entry: labs, because: patient_grant}
  - {by: bob, do: read, entry: hiv_test, because: patient_grant}
  - {by: bob, do: write, entry: labs, expect: deny, because: no_ground}
  - {by: bob, do: write, entry: history, because: patient_grant}
  - {by: bob, do: read, entry: history, expect: deny, because: no_ground}
  - {by: bob, do: read, entry: therapy, expect: deny, because: no_ground}
  - {by: bob, do: read, entry: invoice, expect: deny, because: no_ground}
  - {by: bob, do: read, entry: omar_labs, expect: deny, because: no_ground}

  # A new grant replaces the old one, and its end is exclusive
  - {by: alice, do: grant, patient: alice, who: bob, reads: [medical_history], until: 1h}
  - {by: bob, do: read, entry: labs, expect: deny, because: no_ground}
  - {at: 3599s, by: bob, do: read, entry: history}
  - {by: bob, do: read, entry: history, expect: deny, because: no_ground}

  # A restriction beats a permission, whichever is newer
  - {by: alice, do: withhold, entry: labs, who: bob}
  - {by: alice, do: grant, patient: alice, who: bob, reads: [lab_report, medical_history], until: 9d}
  - {by: alice, do: withhold, entry: history}
  - {by: bob, do: read, entry: labs, expect: deny, because: patient_withheld}
  - {by: bob, do: read, entry: history, expect: deny, because: patient_withheld}

  # The reasons name a restriction even where there is no ground
  - {by: erin, do: read, entry: history, expect: deny, because: patient_withheld}
  - {by: erin, do: read, entry: history, expect: deny, because: no_ground}

  # Restoring removes only the rule with the same entry and person
  - {by: alice, do: restore, entry: history, who: bob}
  - {by: alice, do: restore, entry: labs}
  - {by: bob, do: read, entry: history, expect: deny, because: patient_withheld}
  - {by: bob, do: read, entry: labs, expect: deny, because: patient_withheld}
  - {by: alice, do: withhold, entry: labs, who: bob, in_emergency: true}
  - {by: alice, do: restore, entry: labs, who: bob}
  - {by: bob, do: read, entry: labs}
  - {by: dean, do: restore, entry: history, expect: deny}

  # Withdrawing
  - {by: alice, do: withdraw_grant, patient: alice, who: bob}
  - {by: alice, do: withdraw_grant, patient: alice, who: bob}
  - {by: bob, do: read, entry: labs, expect: deny, because: no_ground}

  # A denial ends a grant, and lifting it brings none back
  - {by: alice, do: grant, patient: alice, who: bob, reads: [lab_report], until: 9d}
  - {by: alice, do: deny, patient: alice, who: bob, in_emergency: true}
  - {by: alice, do: deny, patient: alice, who: bob}
  - {by: alice, do: grant, patient: alice, who: bob, reads: [lab_report], until: 9d, expect: deny}
  - {by: alice, do: lift, patient: alice, who: bob}
  - {by: alice, do: lift, patient: alice, who: bob}
  - {by: bob, do: read, entry: labs, expect: deny, because: no_ground}
  - {by: alice, do: grant, patient: alice, who: bob, reads: [lab_report], until: 9d}
