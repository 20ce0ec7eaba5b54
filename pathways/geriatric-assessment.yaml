# The eleven tasks of the clinic in Leyla and MacCaull, "A Personalized Access Control Framework
# for Workflow-Based Health Care Information". Their Table 1 says which tasks read and which also
# write, and leaves out the discharge. The kinds of entry and the due times are ours.
name: Geriatric assessment clinic
description: A full check of an older person's health and of the help that they need.

# There is no `flow`, so the tasks follow one another as listed.
tasks:
  register:
    name: Register you with the clinic
    role: secretary
    due: 2d
  contact:
    name: Call you or your contact person
    role: secretary
    due: 2d
  collect_info:
    name: Look into your health history
    role: nurse
    reads: [medical_history, treatment_summary]
    due: 3d
  judge_therapy:
    name: Decide whether therapy could help you
    role: nurse
    reads: [medical_history, treatment_summary]
    due: 2d
  gather_from_nurses:
    name: Find out what care you already get
    role: secretary
    reads: [treatment_summary]
    due: 2d
  call_community:
    name: Ask your other carers for their reports
    role: secretary
    reads: [personal_information, treatment_summary]
    due: 5d
  assess:
    name: Do your assessment and tests
    role: nurse
    reads: [medical_history, treatment_summary, lab_report, prescription, patient_note]
    writes: [lab_report, patient_note]
    due: 7d
  validate:
    name: Check the findings with your family
    role: nurse
    reads: [lab_report, personal_information, patient_note]
    writes: [patient_note]
    due: 3d
  report:
    name: Write up your results for the doctor
    role: nurse
    reads: [medical_history, treatment_summary, lab_report, patient_note]
    writes: [medical_history, treatment_summary]
    due: 2d
  diagnose:
    name: Make your diagnosis
    role: doctor
    reads: [medical_history, treatment_summary, lab_report, prescription, patient_note]
    writes: [medical_history, treatment_summary, prescription]
    due: 5d
  discharge:
    name: Discharge you from the clinic
    role: secretary
    due: 2d
