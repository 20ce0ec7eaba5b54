name: What each ground covers, kind by kind
start: 2026-03-02T08:00:00Z
settings: {consent_mode: tell_me}
staff:
  dean: {roles: [doctor]}
  max: {roles: [doctor]}
  bob: {roles: [nurse]}
  cara: {roles: [doctor]}
  alex: {roles: [coordinator]}
  tess: {roles: [nurse]}
  fay: {roles: [front_desk]}
  finn: {roles: [doctor, front_desk]}
  bill: {roles: [billing]}
  omni:
    roles: [doctor, nurse, coordinator, secretary, pharmacist, lab_technician, paramedic, dispatcher, administrator]
patients:
  alice: {born: 1970-05-01, doctor: dean}
  omar: {born: 1982-09-14, doctor: finn}
entries:
  history: {patient: alice, kind: medical_history}
  summary: {patient: alice, kind: treatment_summary}
  labs: {patient: alice, kind: lab_report}
  pills: {patient: alice, kind: prescription}
  address: {patient: alice, kind: personal_information}
  note: {patient: alice, kind: patient_note}
  therapy: {patient: alice, kind: psychotherapy_note}
  form: {patient: alice, kind: administrative}
  invoice: {patient: alice, kind: payment}
  hiv_test: {patient: alice, kind: lab_report, labels: [HIV]}
  scan: {patient: alice, kind: lab_report, private: true}
  omar_labs: {patient: omar, kind: lab_report}
steps:
  # A role alone opens no clinical entry
  - {by: omni, do: read, entry: history, expect: deny, because: no_ground}
  - {by: omni, do: write, entry: pills, expect: deny, because: no_ground}
  - {by: omni, do: read, entry: form, expect: deny, because: no_ground}

  # The primary doctor has the clinical entries, and no others
  - {by: dean, do: read, entry: hiv_test, because: primary_doctor}
  - {by: dean, do: write, entry: scan, because: primary_doctor}
  - {by: dean, do: read, entry: invoice, expect: deny, because: no_ground}
  - {by: dean, do: write, entry: form, expect: deny, because: no_ground}
  - {by: dean, do: read, entry: omar_labs, expect: deny, because: no_ground}

  # The hospital's permits and its prohibition
  - {by: fay, do: read, entry: form, because: hospital_permits}
  - {by: fay, do: write, entry: invoice, because: hospital_permits}
  - {by: bill, do: read, entry: invoice, because: hospital_permits}
  - {by: bill, do: write, entry: invoice, because: hospital_permits}
  - {by: bill, do: read, entry: form, expect: deny, because: no_ground}
  - {by: fay, do: read, entry: address, expect: deny, because: hospital_forbids}
  - {by: fay, do: write, entry: therapy, expect: deny, because: hospital_forbids}
  - {by: finn, do: read, entry: omar_labs, expect: deny, because: hospital_forbids}
  - {by: alice, do: grant, patient: alice, who: fay, reads: [lab_report], until: 1d}
  - {by: fay, do: read, entry: labs, expect: deny, because: hospital_forbids}

  # The patient's say holds against the hospital's permits too
  - {by: alice, do: withhold, entry: invoice, who: bill}
  - {by: bill, do: read, entry: invoice, expect: deny, because: patient_withheld}
  - {by: alice, do: deny, patient: alice, who: fay}
  - {by: fay, do: read, entry: form, expect: deny, because: patient_denied}
  - {by: fay, do: read, entry: labs, expect: deny, because: hospital_forbids}

  # Only clinical entries are shared, and only by the primary doctor or the patient's side
  - {by: dean, do: open_case, case: gastric, patient: alice}
  - {by: dean, do: add_member, case: gastric, who: max, role: main}
  - {by: dean, do: add_member, case: gastric, who: bob, role: action}
  - {by: dean, do: add_member, case: gastric, who: cara, role: thought}
  - {by: dean, do: add_member, case: gastric, who: alex, role: management}
  - {by: dean, do: add_member, case: gastric, who: tess, role: task_only}
  - {by: dean, do: share, case: gastric, entry: form, expect: deny}
  - {by: alice, do: share, case: gastric, entry: invoice, expect: deny}
  - {by: max, do: share, case: gastric, entry: history, expect: deny}
  - {by: omar, do: share, case: gastric, entry: omar_labs, expect: deny}
  - {by: alice, do: share, case: gastric, entry: omar_labs, expect: deny}
  - {by: max, do: read, entry: history, expect: deny, because: no_ground}
  - {by: dean, do: share, case: gastric, entry: history}
  - {by: dean, do: share, case: gastric, entry: history}
  - {by: dean, do: share, case: gastric, entry: summary}
  - {by: dean, do: share, case: gastric, entry: labs}
  - {by: dean, do: share, case: gastric, entry: pills}
  - {by: dean, do: share, case: gastric, entry: note}
  - {by: dean, do: share, case: gastric, entry: hiv_test}
  - {by: alice, do: share, case: gastric, entry: scan}
  - {by: alice, do: share, case: gastric, entry: therapy}

  # Advisers get the four protected kinds, unless labelled or made private
  - {by: cara, do: read, entry: history, because: team_role}
  - {by: cara, do: read, entry: summary, because: team_role}
  - {by: alex, do: read, entry: labs, because: team_role}
  - {by: alex, do: read, entry: pills, because: team_role}
  - {by: cara, do: read, entry: note, expect: deny, because: no_ground}
  - {by: cara, do: read, entry: therapy, expect: deny, because: no_ground}
  - {by: cara, do: read, entry: hiv_test, expect: deny, because: no_ground}
  - {by: alex, do: read, entry: scan, expect: deny, because: no_ground}
  - {by: bob, do: read, entry: hiv_test, because: team_role}
  - {by: bob, do: read, entry: scan, because: team_role}
  - {by: max, do: write, entry: note, because: team_role}
  - {by: tess, do: read, entry: history, expect: deny, because: no_ground}

  # Unsharing is for leads and the patient's side
  - {by: bob, do: unshare, case: gastric, entry: labs, expect: deny}
  - {by: max, do: unshare, case: gastric, entry: labs}
  - {by: max, do: unshare, case: gastric, entry: labs}
  - {by: bob, do: read, entry: labs, expect: deny, because: no_ground}
  - {by: alice, do: unshare, case: gastric, entry: note}
  - {by: max, do: write, entry: note, expect: deny, because: no_ground}

  # A withheld entry can be shared, and stays withheld
  - {by: alice, do: withhold, entry: address}
  - {by: dean, do: share, case: gastric, entry: address}
  - {by: bob, do: read, entry: address, expect: deny, because: patient_withheld}
  - {by: alice, do: read, entry: address, because: own_record}

  # A role in one case opens nothing that is shared with another
  - {by: dean, do: open_case, case: knee, patient: alice}
  - {by: dean, do: share, case: knee, entry: labs}
  - {by: max, do: read, entry: labs, expect: deny, because: no_ground}
