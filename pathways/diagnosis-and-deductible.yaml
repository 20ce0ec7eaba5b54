# After Lakkaraju, "Analysis of Healthcare Workflows in Accordance with Access Control Policies",
# sections 3.7.2 and 5.1. The kinds of entry and the due times are ours.
name: Diagnosis and deductible
description: Two doctors agree on your tests, while the front desk works out what you will pay.

tasks:
  plan_tests:
    name: Decide which tests you need
    role: doctor
    reads: [medical_history, treatment_summary, lab_report]
    writes: [treatment_summary]
    due: 2d
  second_check:
    name: Have a second doctor check the plan
    role: doctor
    reads: [medical_history, treatment_summary, lab_report]
    due: 2d
  # A task opens only clinical entries. The hospital's own rules open paperwork and payments
  # to these roles, so here the kinds tell the patient what is used.
  check_insurance:
    name: Check your insurance
    role: front_desk
    reads: [administrative, payment]
    due: 2d
  work_out_share:
    name: Work out your share of the cost
    role: front_desk
    reads: [payment]
    writes: [payment]
    due: 1d
  send_quote:
    name: Send you the price
    role: billing
    reads: [payment]
    writes: [payment]
    due: 1d

flow:
  start: [plan_tests, check_insurance]

  plan_tests: second_check
  second_check: agreed
  agreed:
    ask: Do both doctors agree?
    answers: {"Yes": ready, "No": plan_again}
  plan_again: {release: new_plan, then: plan_tests}

  check_insurance: insured
  insured:
    ask: Is the insurance settled?
    answers: {"Yes": work_out_share, Try another policy: insure_again}
  insure_again: {release: other_insurance, then: check_insurance}
  work_out_share: ready

  ready: {wait_for: [agreed, work_out_share], then: send_quote}
  send_quote: end

separate:
  - {between: [[plan_tests], [second_check]], release: new_plan}
bind:
  - {tasks: [check_insurance, work_out_share], release: other_insurance}
