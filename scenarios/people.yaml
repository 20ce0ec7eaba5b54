name: Children, proxies, and people who are more than one thing
start: 2026-06-01T08:00:00Z
settings: {time_zone: Europe/London}
staff:
  dean: {roles: [doctor]}
  bob: {roles: [doctor]}
  nina: {roles: [nurse]}
  fay: {roles: [front_desk]}
  root: {roles: [administrator]}
patients:
  mia: {born: 2010-06-02, doctor: dean, proxies: {ingrid: guardian}}
  adam: {born: 1941-11-23, doctor: dean, proxies: {tom: representative, nina: representative, ingrid: guardian}}
  bob: {born: 1975-01-15, doctor: dean}
  fay: {born: 1990-07-07, doctor: dean}
entries:
  mia_labs: {patient: mia, kind: lab_report}
  labs: {patient: adam, kind: lab_report}
  scan: {patient: adam, kind: lab_report, private: true}
  hiv_test: {patient: adam, kind: lab_report, labels: [HIV]}
  therapy: {patient: adam, kind: psychotherapy_note}
  invoice: {patient: adam, kind: payment}
  bob_labs: {patient: bob, kind: lab_report}
  fay_labs: {patient: fay, kind: lab_report}
  fay_invoice: {patient: fay, kind: payment}
steps:
  # Nobody works on their own record as staff
  - {by: bob, do: read, entry: bob_labs, because: own_record}
  - {by: bob, as: staff, do: read, entry: bob_labs, expect: deny, because: no_ground}
  - {by: bob, do: write, entry: bob_labs, expect: deny, because: no_ground}
  - {by: fay, do: read, entry: fay_labs, because: own_record}
  - {by: fay, as: staff, do: write, entry: fay_invoice, expect: deny, because: no_ground}
  - {by: dean, do: open_case, case: knee, patient: bob}
  - {by: dean, do: add_member, case: knee, who: bob, role: action, expect: deny}
  - {by: bob, do: grant, patient: bob, who: bob, writes: [lab_report], until: 1d, expect: deny}

  # Patients and proxies read, within limits, and write nothing
  - {by: adam, do: read, entry: therapy, because: own_record}
  - {by: adam, do: read, entry: invoice, because: own_record}
  - {by: adam, do: read, entry: bob_labs, expect: deny, because: no_ground}
  - {by: tom, do: read, entry: scan, because: proxy}
  - {by: tom, do: read, entry: invoice, because: proxy}
  - {by: tom, do: write, entry: labs, expect: deny, because: no_ground}
  - {by: tom, do: read, entry: hiv_test, expect: deny, because: no_ground}
  - {by: ingrid, do: read, entry: labs, expect: deny, because: no_ground}

  # A proxy never acts on a psychotherapy note or a labelled entry
  - {by: dean, do: open_case, case: falls, patient: adam}
  - {by: tom, do: share, case: falls, entry: labs}
  - {by: tom, do: share, case: falls, entry: hiv_test, expect: deny}
  - {by: tom, do: share, case: falls, entry: therapy, expect: deny}
  - {by: adam, do: share, case: falls, entry: hiv_test}
  - {by: tom, do: unshare, case: falls, entry: hiv_test, expect: deny}
  - {by: tom, do: withhold, entry: hiv_test, expect: deny}
  - {by: tom, do: restore, entry: therapy, expect: deny}
  - {by: tom, do: grant, patient: adam, who: bob, reads: [lab_report], until: 9d}
  - {by: bob, do: read, entry: scan, because: patient_grant}
  - {by: bob, do: read, entry: hiv_test, expect: deny, because: no_ground}
  - {by: adam, do: grant, patient: adam, who: bob, reads: [lab_report], until: 9d}
  - {by: bob, do: read, entry: hiv_test, because: patient_grant}

  # A patient who repeats a proxy's rule makes it their own
  - {by: tom, do: deny, patient: adam, who: bob, in_emergency: true, expect: deny}
  - {by: tom, do: deny, patient: adam, who: bob}
  - {by: nina, do: lift, patient: adam, who: bob}
  - {by: tom, do: deny, patient: adam, who: bob}
  - {by: adam, do: deny, patient: adam, who: bob}
  - {by: tom, do: deny, patient: adam, who: bob, expect: deny}
  - {by: tom, do: lift, patient: adam, who: bob, expect: deny}
  - {by: tom, do: withhold, entry: scan}
  - {by: adam, do: withhold, entry: scan}
  - {by: tom, do: withhold, entry: scan, expect: deny}
  - {by: tom, do: restore, entry: scan, expect: deny}
  - {by: tom, do: read, entry: scan, because: proxy}

  # Nina is a nurse and Adam's representative, and gives herself nothing
  - {by: dean, do: add_member, case: falls, who: nina, role: action}
  - {by: nina, do: approve, case: falls, who: nina, expect: deny}
  - {by: nina, do: grant, patient: adam, who: nina, reads: [lab_report], until: 9d, expect: deny}
  - {by: nina, do: read, entry: labs, because: proxy}
  - {by: nina, as: staff, do: read, entry: labs, expect: deny, because: consent_pending}
  - {by: tom, do: approve, case: falls, who: nina}
  - {by: nina, as: staff, do: read, entry: hiv_test, because: team_role}
  - {by: nina, do: read, entry: hiv_test, expect: deny, because: no_ground}
  - {by: nina, do: remove_member, case: falls, who: nina}

  # Mia turns 16 at midnight in London, which in summer is 23:00 UTC
  - {by: mia, do: set_mode, patient: mia, mode: quiet, expect: deny, because: under_age}
  - {by: ingrid, do: set_mode, patient: mia, mode: tell_me}
  - {at: 53998s, by: mia, do: read, entry: mia_labs, expect: deny, because: under_age}
  - {by: ingrid, do: read, entry: mia_labs, because: proxy}
  - {at: 15h, by: ingrid, do: read, entry: mia_labs, expect: deny, because: no_ground}
  - {by: mia, do: read, entry: mia_labs, because: own_record}

  # A closed account is closed in every capacity, and that is settled first
  - {by: dean, do: deactivate, who: bob, expect: deny}
  - {by: root, do: deactivate, who: root, expect: deny}
  - {by: root, do: deactivate, who: fay}
  - {by: fay, do: read, entry: fay_labs, expect: deny, because: inactive}
  - {by: fay, do: read, entry: labs, expect: deny, because: inactive}
  - {by: root, do: deactivate, who: tom}
  - {by: tom, do: read, entry: labs, expect: deny, because: inactive}
  - {by: tom, do: set_mode, patient: adam, mode: quiet, expect: deny, because: inactive}
  - {by: root, do: deactivate, who: dean}
  - {by: dean, do: close_case, case: falls, expect: deny, because: inactive}
