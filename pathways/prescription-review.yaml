# After Lakkaraju, "Analysis of Healthcare Workflows in Accordance with Access Control Policies",
# section 5.1. The constraints, the kinds of entry and the due times are ours.
name: Prescription review
description: A doctor and a pharmacist each check your prescription before you get your medicine.

tasks:
  draft:
    name: Write your prescription
    role: nurse
    reads: [medical_history, prescription]
    writes: [prescription]
    due: 4h
  review:
    name: Have a doctor check your prescription
    role: doctor
    reads: [medical_history, lab_report, prescription]
    due: 4h
  correct:
    name: Correct your prescription
    role: doctor
    reads: [medical_history, lab_report, prescription]
    writes: [prescription]
    due: 4h
  send:
    name: Send it to the pharmacy
    role: nurse
    reads: [prescription]
    due: 2h
  check_medicines:
    name: Check that the medicines are safe for you
    role: pharmacist
    reads: [medical_history, prescription]
    due: 4h
  dispense:
    name: Give you your medicine
    role: pharmacist
    reads: [prescription]
    writes: [prescription]
    due: 1d

flow:
  start: draft
  draft: review
  review: approved
  approved:
    ask: Does the doctor approve it?
    answers: {"Yes": send, "No": correct}
  correct: send
  send: check_medicines
  check_medicines: safe
  safe:
    ask: Does the pharmacist approve it?
    answers: {"Yes": dispense, "No": send_back}
  send_back: {release: sent_back, then: correct}
  dispense: end

# One person can hold several roles, and must still not check their own work.
separate:
  - {between: [[draft], [review]]}
  - {between: [[draft, review, correct], [check_medicines]]}
bind:
  - {tasks: [check_medicines, dispense], release: sent_back}
