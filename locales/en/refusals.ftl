### Why something could not be done, and what to do next.

## Refusals, with no full stop, that patients and proxies can meet

refusal-cannot-be-chosen = This person cannot be chosen. Choose someone else
refusal-oneself = You cannot do this for yourself. Someone else has to
refusal-not-in-future = Choose an end that is in the future
refusal-not-shareable = Only clinical entries can be shared with a case
refusal-case-closed = This case is closed. The primary doctor can open a new one
refusal-not-a-member = They are no longer on this team
refusal-patient-only = Only the patient can do this
refusal-no-request = This request has changed, or has been answered already. Nothing was approved
refusal-proxy-limit = The patient made this choice, or would have to. Only they can change it
refusal-bad-password = That is not your password
refusal-throttled = There have been too many tries. Wait 15 minutes, then try again
refusal-bad-code = That code is not right, or has been used already. Try the next one
refusal-codes-throttled = There have been too many wrong codes. Wait a minute, or use one of your recovery codes
refusal-codes-stopped = There have been so many wrong codes that your app is blocked. Use one of your recovery codes, or ask the hospital
refusal-bad-invitation = This has been used already, has run out, or was mistyped. Check it, or ask the hospital for a new one
refusal-provider-failed = Signing in with your work account was not finished. Try again, or ask your IT desk
refusal-unknown-to-provider = That work account cannot be used here. Check that it is your own, or ask an administrator of CareCircle

## Refusals that are meant for staff

refusal-purpose = Give your reason for this
refusal-risk = This needs approval first. The patient and the administrators have been asked, and you will get a notice if one of them says yes
refusal-off-shift = You are not on shift. Extend your shift from the emergency board, or ask an administrator
refusal-window-closed = Your team’s part in this emergency is over. A team that is still in it can invite you again
refusal-not-treating = Your team has not begun treatment
refusal-cannot-start = Only a call centre or a hospital team can start an emergency
refusal-cannot-end = Only a hospital team can discharge, and not the person who started the emergency. Ask a colleague
refusal-already-in-session = That team is in this patient’s emergency already
refusal-already-treating = Your team has begun treatment already
refusal-cannot-extend = You cannot extend this shift. Ask an administrator for a new one
refusal-withheld = You cannot add this. Speak to the patient or their primary doctor
refusal-pending = The patient has not answered yet. You will get a notice when you can start
refusal-not-a-lead = Only a lead of the case can do this. Ask one of them
refusal-not-the-doctor = Only the primary doctor can do this. Ask them
refusal-not-in-force = Only a current member of the team can do this
refusal-already-member = They are on this team already, or waiting to join
refusal-team-full = The team is full. Remove someone first
refusal-role-full = The team has as many in that role as it can. Choose another role
refusal-too-many-leads = The team has as many leads as it can. Choose another role
refusal-is-a-delegate = A stand-in’s role cannot be changed. Remove them, and add them as a member
refusal-cannot-delegate = Leads and stand-ins cannot delegate. Ask a lead to add your colleague
refusal-cannot-take-tasks = Advisers and coordinators cannot be given tasks. Choose someone else
refusal-not-assignee = This task is not yours. A lead can assign it to you
refusal-task-started = This task has been started already
refusal-task-not-started = This task has not been started, or has lapsed. Start it first
refusal-task-finished = This task is finished
refusal-part-of-pathway = This task is part of a pathway. A lead can stop the pathway
refusal-lacks-role = The pathway needs a different staff role for this task
refusal-out-of-turn = It is not the turn of this step. See where the pathway stands now
refusal-pathway-ended = This pathway has ended. A lead can start it again
refusal-separation = The pathway needs a different person for this task
refusal-binding = The pathway needs the same person for this task as for another
refusal-uses-portal = This patient uses the portal, so they answer there themself
refusal-two-step-required = Staff cannot turn two-step sign-in off. You can move it to another phone

## Pages that could not be given: a heading, and advice

failure-home = Go to the home page
failure-refused = That cannot be done
failure-not-found = Page not found
failure-not-found-advice = There is no such page, or it is not open to you. If you need it for a patient’s care, ask their primary doctor or the lead of the case.
failure-too-large = That is too much to send
failure-too-large-advice = Nothing was saved. Go back, and send less at once.
failure-unsure = This form was already sent
failure-unsure-advice = We cannot tell whether it was saved. Please check before you send it again.
failure-broken = Sorry, something has gone wrong
failure-broken-advice = This is our fault, not yours. Please try again in a minute. If care cannot wait, phone the hospital.
failure-other-site = That form was not accepted
failure-other-site-advice = It came from another website, so nothing was done. Please start again from the home page.
failure-too-slow = That took too long to arrive
failure-too-slow-advice = Nothing was saved. Check your connection, go back, and send it again.
failure-too-many = Too many requests at once
failure-too-many-advice = Nothing was saved. Wait a few seconds, and then reload this page.
