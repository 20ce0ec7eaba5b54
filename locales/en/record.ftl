### The home page, requests, care teams, and the record with who can see it.

## Every message may use $whose, which is "own" or "other", and for "other" the $patient's name.

whose-your =
    { $whose ->
        [own] your
       *[other] { $patient }’s
    }
whose-you =
    { $whose ->
        [own] you
       *[other] { $patient }
    }

## A team within a sentence. $team is its title, if $has_team.

team-the =
    { $has_team ->
        [yes] the team for “{ $team }”
       *[no] a care team
    }

## The home page

home-title =
    { $whose ->
        [own] Hello, { $name }
       *[other] { $name }’s care
    }
home-needs-answer = Needs your answer
home-nothing-waits = Nothing needs your answer.
home-would-join = Would like to join { team-the }.
home-would-see-more = Would like to see more, on { team-the }.
home-answer = Read and answer
home-viewers = Who can see { whose-your } record now
home-no-viewers = Nobody can see it now.
home-to-grid = See who can see what
home-recent = Who has looked at it
home-none-recent = Nobody has looked at it yet.
home-to-history = See the full history
home-guardianship-ends = From { $date }, { whose-you } makes their own choices, and you can no longer see this record.

## A request

request-tab = A request
request-title-join = Can { $name } join { whose-your } care team?
request-title-more = Can { $name } see more of { whose-your } record?
request-team = Team
request-would-do = What they would do
request-does-now = What they do now
request-standing-in = Standing in for
request-who-asked = Who asked
request-no-reason = No reason was given
request-until = Until { $until }
request-until-the-end = Until the team’s work ends, or you stop them
request-would-see = They would see
request-would-see-nothing = Nothing that is in the record today.
request-would-not-see = They would not see
request-nothing-closed = Nothing in the record would be closed to them.
request-name-and-birth = Name and date of birth
request-also-sees = They would also see who is on the team, its opinions, and anything of the same sort that is shared with it later.
request-could-add = They could add to { whose-your } { $parts }.
request-notes-may-name = Notes are shown as they were written, so a note may mention a name.
request-tasks-later = They may be given tasks later. A task can let them read or add to what is shared with the team, while they do it.
request-tasks = Their tasks
request-tasks-lead = What they would see, above, includes these.
request-your-answer = Your answer
request-join-if-unanswered = They see nothing from this team until you approve. You can change your mind later.
request-more-if-unanswered = If you want things to stay as they are, you do not need to answer. You can change your mind later.
request-if-approved = They can see what is shown above, from now.
request-join-if-denied = They cannot see the record. The team is asked to find someone else. Nobody is told why.
request-more-if-denied = They leave all the care teams, and lose what they can see now. Nobody is told why.
request-about-you = You cannot approve a request that is about you.
request-answered = Thank you. Your answer is saved.
request-gone = This request is no longer waiting
request-gone-advice = It has been answered, changed or withdrawn since you opened it, so nothing was approved. Your home page shows anything that still needs an answer.

## Approving an access whose risk is high. $thing is one of the "thing" messages.

approval-access =
    { $operation ->
        [read] open { $thing }
       *[write] add to { $thing }
    }
approval-question = Can { $name } { approval-access }?
approval-why-asked = This is sensitive, and the hospital is taking extra care over this person’s access. You or the hospital can say yes.
approval-needed = Needs approval to { approval-access }.
approval-held = Has approval to { approval-access } until { $until }.
approval-change = Change this
approval-end = End this now
approval-reason = Their reason
approval-no-reason = None was given
approval-asked = Asked
approval-answer = Answer
approval-until = Approved until { $until }
approval-refused = Not approved
approval-thanks-yes = Thank you. They have approval for a limited time. You can end it below.
approval-thanks-no = Thank you. They do not have approval.

## Care teams

teams-lead = The people who look after { whose-your } care, and what each can see.
teams-doctor = Main doctor
teams-no-doctor = There is no main doctor now. The hospital will name one.
teams-doctor-reach = Can see and add to all { whose-your } medical information that is not hidden.
teams-heading = Team: { $title }
teams-about = About this team
teams-empty = Nobody is on this team now.
teams-standing-in = Standing in for a colleague until { $until }
teams-waiting = Sees nothing from this team until you approve.
teams-answer = Answer
teams-stop = Stop access
teams-stop-another = Stop someone else
teams-stopped = People who have been stopped
teams-none-stopped = Nobody has been stopped.
teams-stopped-at = Stopped { $when }
teams-allow-again = Allow again
teams-past = Past teams
teams-started = Started { $opened }
teams-lasted = From { $opened } to { $closed }
teams-members = Who is on the team
teams-tasks = Who is doing what
teams-tasks-lead = A task opens only what is shared with this team and not hidden.
teams-shared = Shared with this team
teams-none-shared = Nothing is shared with this team.
teams-share-more = Choose more from the record
teams-timeline = Who joined and left
teams-to-report = Read the final report
teams-to-opinions = Read the team’s opinions
timeline-opened = { $name } opened the case
timeline-asked = { $name } was put forward ({ $role })
timeline-joined = { $name } joined ({ $role })
timeline-role-changed = { $name } has a new role ({ $role })
timeline-left = { $name } left
timeline-never-joined = { $name } did not join
timeline-closed = { $name } closed the case

## What someone on a team does, with no full stop, and what that lets them see

duty-main = Leads { whose-your } care
duty-action = Treats { whose-you }
duty-thought = Advises on { whose-your } case
duty-management = Organises { whose-your } care team
duty-task-only = Helps with set tasks
duty-doctor = Is { whose-your } main doctor
reach-main = Can see and add to everything shared with the team, and can bring in colleagues.
reach-action = Can see everything shared with the team, but cannot change it.
reach-advisory = Can see what is shared with the team, unless it is private. Is not told { whose-your } name, though a note may mention it.
reach-task-only = Sees only what a task needs, and only while doing it.
reach-nothing = Cannot see anything in the record now.
reach-everything = Can see all { whose-your } medical information.
reach-whole-parts = Can see { whose-your } { $parts }.
reach-some = Can see part of { whose-your } record: { $parts }.
reach-nameless = Is not told { whose-your } name.

## Guardians and representatives

proxy-heading = Family and others who can act
proxy-lead = They can see most of the record and answer requests. They never see therapy notes or anything marked sensitive.
proxy-kind =
    { $kind ->
        [guardian] Guardian
       *[representative] Representative
    }
proxy-until = until the end of { $date }
proxy-reach = Acts for { whose-you }. Can see everything except therapy notes and anything marked sensitive.
proxy-remove-question = Stop { $name } acting for you?
proxy-remove = Remove representative
proxy-remove-ends = They will no longer see your record or answer for you.
proxy-remove-rules-stay = Rules that they made stay. You can change them under Choices.
proxy-remove-is-final = Only the hospital can add them again.
proxy-removed = They can no longer see your record or act for you.

## Tasks and pathways

task-in-progress = Being done now
task-waits = Waits for your answer
task-later = Later
task-not-started = Not started
task-done = Done
task-not-done = Not done
task-here = We are here now
task-if-needed = Later, if it is needed
task-progress =
    { $done } of { $steps ->
        [one] { $steps } step
       *[other] { $steps } steps
    } done
task-opens-nothing = It opens nothing in the record.
task-opens-reading = While doing it they can read { $reads }.
task-opens-writing = While doing it they can add to { $writes }.
task-opens-both = While doing it they can read { $reads }. They can also add to { $writes }.

## The record

record-title = Health record
record-lead = Open anything to read it, to see who else can, or to hide or share it.
record-empty = There is nothing in the record yet.
entry-heading = Entry
entry-amendment = Amendment { $number }
entry-imported = From another system
entry-private = Private
entry-readers = Who can see this
entry-no-readers = No staff can see this now.
entry-teams = Sharing with care teams
entry-shared = Shared
entry-not-shared = Not shared
entry-share = Share
entry-unshare = Stop sharing
entry-make-private = Make it private
entry-stop-private = Stop it being private
entry-hide = Hide it from someone

## Something in the record, within a sentence

thing-entry = “{ $title }”
thing-unnamed = part of { whose-your } record
thing-parts = { whose-your } { $parts }
thing-labelled = anything marked “{ $label }”
thing-record = { whose-your } record

## The parts of a record: as a heading, as one entry, and within a sentence, where they make up $parts

kind-history = Medical history
kind-history-one = Medical history
kind-history-within = medical history
kind-treatment = Treatment
kind-treatment-one = Treatment
kind-treatment-within = treatment
kind-tests = Test results
kind-tests-one = Test result
kind-tests-within = test results
kind-medicines = Medicines
kind-medicines-one = Medicine
kind-medicines-within = medicines
kind-personal = Personal details
kind-personal-one = Personal details
kind-personal-within = personal details
kind-notes = Care notes
kind-notes-one = Care note
kind-notes-within = care notes
kind-therapy = Therapy notes
kind-therapy-one = Therapy note
kind-therapy-within = therapy notes
kind-paperwork = Paperwork
kind-paperwork-one = Paperwork
kind-paperwork-within = paperwork
kind-payments = Payments
kind-payments-one = Payment
kind-payments-within = payments

## Sensitive labels

label-mental-health = Mental health
label-hiv = HIV
label-sexual-health = Sexual health
label-substances = Alcohol or drugs
label-violence = Abuse or violence
label-genetics = Genetics
label-restricted = Restricted
label-very-restricted = Very restricted
label-sensitive = Sensitive

## Who can see what

grid-title = Who can see what
grid-lead = Choose any box to find out why.
grid-person = Person
grid-all = All
grid-some = { $seen } of { $of }
grid-none = None
grid-empty = Empty
grid-can-add = can add
grid-anyone-else = Anyone else can see the record only under one of the hospital’s rules, which are listed under Choices, or as an emergency team giving urgent care.

# Everyone with a role. $name is the hospital's own name for it.
grid-role =
    { $role ->
       *[other] { $name } staff
    }
grid-by-hospital-rule = Under a hospital rule
sight-tab = What they can see
sight-heading = What they can see, and why
sight-contents = What is here
sight-your-rule = Your rule: { $rule }
sight-stop = Stop them seeing the record
sight-hide = Hide something from them
sight-nameless = They are not told { whose-your } name.
sight-all = They can see all of this.
sight-some = They can see { $seen } of { $of }.
sight-none = They cannot see any of this.
sight-empty = There is nothing here yet.
sight-empty-but-open = There is nothing here yet. They would see anything new.
sight-can-add = They can add to it.

# $why is one of the "because" messages.
sight-reason =
    { $open ->
        [yes] Open: { $why }
       *[no] Closed: { $why }
    }
because-private = It is private, and their role does not open it.
because-role = Their role does not open it.
because-office = Only office staff see this.
because-hospital-forbids = A hospital rule forbids it.
because-stopped = They have been stopped.
because-hidden = One of your rules hides it.
because-risk = They would need approval from you or the hospital.
because-waiting = They are waiting for your answer.
because-doctor = They are { whose-your } main doctor.
because-shared = It is shared with their team.
because-task = They are doing a task that needs it.
because-granted = One of your rules lets them see it.
because-hospital-permits = A hospital rule lets them see it, for their job.
because-not-shared = It is not shared with them.
because-needs-reason = They must give a reason first.

## Opinions and the final report

opinions-title = Opinions
opinions-lead = What members of the team think. The team and the patient can read these.
opinions-none = Nobody has given an opinion yet.
report-title = Final report
report-case = Case { $code }
report-intact = This report has not been changed since it was signed.
report-altered = This report does not match its signatures. Do not rely on it, and tell the hospital.
report-signers = Who signed it
report-signed = Signed
report-keys = Codes for checking a downloaded copy
report-signed-at = Signed { $when }
report-bad-signature = Signature does not match
report-unsigned = Has not signed
report-copy = Keep a copy
report-copy-lead = The file holds the report and its signatures.
report-download = Download the report
report-check = How to check your copy
report-check-how = Anyone with the CareCircle program can check the file, without asking the hospital:
report-check-keys = It shows a key for each person. The keys should be the same as those on this page.
