name: The case study's rules, and advisers at a second hospital
start: 2026-03-02T08:00:00Z
settings: {consent_mode: tell_me}
staff:
  dean: {roles: [doctor], organisation: Hospital A}
  erin: {roles: [doctor], organisation: Hospital A}
  nils: {roles: [nurse], organisation: Hospital A}
  cara: {roles: [doctor], organisation: Hospital B}
  lena: {roles: [doctor], organisation: Hospital B}
  fay: {roles: [front_desk], organisation: Hospital A, department: Front Desk}
  finn: {roles: [front_desk], organisation: Hospital A, department: Car Park}
  bill: {roles: [billing], organisation: Hospital A}
patients:
  alice: {born: 1970-05-01, doctor: dean}
  mia: {born: 2015-06-01, doctor: dean, proxies: {tom: guardian}}
entries:
  history: {patient: alice, kind: medical_history}
  address: {patient: alice, kind: personal_information}
  nursing: {patient: alice, kind: patient_note}
  tablets: {patient: alice, kind: prescription}
  morphine: {patient: alice, kind: prescription, labels: [CONTROLLED]}
  insurance: {patient: alice, kind: administrative}
  consent_form: {patient: alice, kind: administrative, labels: [CONSENT]}
  invoice: {patient: alice, kind: payment}
  mias_invoice: {patient: mia, kind: payment}
steps:
  # The ward's network, to its edges
  - {by: dean, do: write, entry: history, address: 91.91.1.1, because: primary_doctor}
  - {by: dean, do: write, entry: history, address: 91.91.1.5}
  - {by: dean, do: write, entry: history, address: "::ffff:91.91.1.3"}
  - {by: dean, do: read, entry: history, address: 91.91.1.0, expect: deny, because: hospital_forbids}
  - {by: dean, do: read, entry: history, address: 91.91.1.6, expect: deny, because: hospital_forbids}
  - {by: dean, do: read, entry: history, expect: deny, because: hospital_forbids}

  # Staff on shift who are not assigned to the patient
  - {by: erin, do: read, entry: history, address: 91.91.1.2, because: hospital_permits}
  - {by: erin, do: write, entry: history, address: 91.91.1.2, expect: deny, because: no_ground}
  - {by: nils, do: write, entry: nursing, address: 91.91.1.2}
  - {by: nils, do: write, entry: tablets, address: 91.91.1.2}
  - {by: nils, do: write, entry: tablets, address: 203.0.113.9, expect: deny}
  - {by: nils, do: write, entry: morphine, address: 91.91.1.2, expect: deny, because: no_ground}
  - {by: dean, do: write, entry: morphine, address: 91.91.1.2}
  - {by: lena, do: read, entry: history, address: 91.91.1.2, expect: deny, because: no_ground}

  # The front desk
  - {by: fay, do: write, entry: invoice, address: 92.92.1.1, because: hospital_permits}
  - {by: fay, do: read, entry: insurance, address: 92.92.1.1}
  - {by: fay, do: read, entry: insurance, address: 92.92.1.2, expect: deny}
  - {by: finn, do: read, entry: insurance, address: 92.92.1.1, expect: deny}
  - {by: fay, do: read, entry: history, address: 92.92.1.1, expect: deny, because: hospital_forbids}
  - {by: bill, do: read, entry: invoice, address: 92.92.1.1, expect: deny, because: hospital_forbids}
  - {by: dean, do: read, entry: insurance, address: 91.91.1.1, expect: deny, because: hospital_forbids}

  # Patients and guardians, from anywhere
  - {by: alice, do: read, entry: invoice, address: 203.0.113.9, because: own_record}
  - {by: tom, do: read, entry: mias_invoice, address: 203.0.113.9, because: proxy}
  - {by: mia, do: read, entry: mias_invoice, expect: deny, because: under_age}

  # Figure 22: an adviser reads from either hospital, and a treating member only from ours
  - {by: dean, do: open_case, case: gastric, patient: alice}
  - {by: dean, do: share, case: gastric, entry: history}
  - {by: dean, do: share, case: gastric, entry: address}
  - {by: dean, do: add_member, case: gastric, who: cara, role: thought}
  - {by: dean, do: add_member, case: gastric, who: lena, role: action}
  - {by: cara, do: read, entry: history, address: 91.91.1.4, because: team_role}
  - {by: cara, do: read, entry: history, address: 198.51.100.20, because: team_role}
  - {by: cara, do: write, entry: history, address: 198.51.100.20, expect: deny}
  - {by: cara, do: read, entry: address, address: 198.51.100.20, expect: deny}
  - {by: cara, do: read, entry: history, address: 203.0.113.9, expect: deny, because: hospital_forbids}
  - {by: lena, do: read, entry: history, address: 91.91.1.4}
  - {by: lena, do: read, entry: history, address: 198.51.100.20, expect: deny, because: hospital_forbids}

  # Consent forms until 17:00, and the night shift
  - {at: 32399s, by: fay, do: write, entry: consent_form, address: 92.92.1.1}
  - {at: 9h, by: fay, do: write, entry: consent_form, address: 92.92.1.1, expect: deny, because: hospital_forbids}
  - {at: 18h, by: nils, do: read, entry: history, address: 91.91.1.2}
