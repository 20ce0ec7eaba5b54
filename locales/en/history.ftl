### Who has looked at the record, emergencies, and notices.

## The history

history-title = Who has looked
history-lead = Everyone who has opened { whose-your } record, or tried to.
history-empty = Nobody has looked at the record yet.
history-search = Search the history
history-show = Show
history-everything = Everything
history-from = From
history-to = To
history-allowed = Allowed
history-allowed-with-reason = Allowed with a reason
history-refused = Refused
history-set-aside = Choice set aside
history-own-system = The hospital’s computer system
history-other-system = Another computer system
history-proxy = Guardian or representative
history-download = Download as a spreadsheet
history-download-too-long = A download holds up to { $most } lines. Search between two dates, then download
history-column-date = Date
history-column-time = Time
history-column-job = Their job
history-column-outcome = Outcome

## What someone did. $outcome is "done", "refused", or "asked" where they had to give a reason.

deed-attempt =
    { $outcome ->
        [asked] Was asked for a reason to
       *[refused] Tried to
    }
deed-read =
    { $outcome ->
        [done] Opened { $thing }
       *[other] { deed-attempt } open { $thing }
    }
deed-amend =
    { $outcome ->
        [done] Added to { $thing }
       *[other] { deed-attempt } add to { $thing }
    }
deed-write =
    { $outcome ->
        [done] Wrote { $thing }
       *[other] { deed-attempt } write { $thing }
    }
deed-list =
    { $outcome ->
        [done] Looked at the list of what is in { whose-your } record
       *[other] { deed-attempt } look at the list of what is in { whose-your } record
    }
deed-view-case =
    { $outcome ->
        [done] Looked at the page of { team-the }
       *[other] { deed-attempt } look at the page of { team-the }
    }
deed-read-opinions =
    { $outcome ->
        [done] Read the opinions of { team-the }
       *[other] { deed-attempt } read the opinions of { team-the }
    }
deed-post-opinion =
    { $outcome ->
        [done] Gave an opinion to { team-the }
       *[other] { deed-attempt } give an opinion to { team-the }
    }
deed-read-report =
    { $outcome ->
        [done] Read the final report of { team-the }
       *[other] { deed-attempt } read the final report of { team-the }
    }
deed-sign-report =
    { $outcome ->
        [done] Signed the final report of { team-the }
       *[other] { deed-attempt } sign the final report of { team-the }
    }
deed-export =
    { $outcome ->
        [done] Took a copy of some of what CareCircle holds about { whose-your } care
       *[other] { deed-attempt } take a copy of some of what CareCircle holds about { whose-your } care
    }
deed-explain =
    { $outcome ->
        [done] Checked how the rules apply to { $thing }, without opening it
       *[other] { deed-attempt } check how the rules apply to { $thing }, without opening it
    }
deed-view-patient =
    { $outcome ->
        [done] Looked at { whose-your } name and sign-in details
       *[other] { deed-attempt } look at { whose-your } name and sign-in details
    }
deed-other =
    { $outcome ->
        [done] Looked at { whose-your } CareCircle pages
       *[other] { deed-attempt } look at { whose-your } CareCircle pages
    }
deed-in-system = { $deed } in another system, “{ $system }”
deed-for-unknown = { $deed } for someone whom CareCircle does not know
deed-with-reason = { $deed }. Their reason: “{ $reason }”
deed-repeated =
    { $count ->
        [one] { $deed }
       *[other] { $deed } ({ $count } times)
    }

## Questioning an access

concern-raise = I don’t recognise this
concern-title = Ask us to look into this
concern-lead = The hospital will check it and tell you what it finds. This does not change anyone’s care.
concern-message = Is there anything you want to tell us? (optional)
concern-too-long = Shorten your message to { $most } characters. It has { $length } now
concern-send = Send to the hospital
concern-sent = Thank you. We will look into it, and tell you what we find.
concern-list = What you have asked us about
concern-raised = You asked us about this
concern-open = We are looking into it
concern-justified = There was a good reason
concern-misuse = This should not have happened

## Emergencies

emergency-title = Emergency care
emergency-lead = In an emergency, a team can open { whose-your } record without asking first. Each time is listed here, and the hospital checks it.
emergency-none = No emergency team has opened the record.
emergency-tag = Emergency
emergency-going-on = Going on now
emergency-on-day = Emergency care on { $date }
emergency-over = This emergency is over. It no longer lets anyone read { whose-your } record.
emergency-open =
    This emergency is still going on. { $count ->
       *[other] { $teams } can see
    } { whose-your } record now.
emergency-reach = Can see { whose-your } medical information now, to give urgent care. This ends by { $time }.
emergency-teams = Which teams had access, and when
emergency-set-aside = Because it was an emergency, these choices were set aside:
emergency-unanswered = The request about { $name } had no answer yet.
emergency-nothing-opened = They have not opened anything.
emergency-call-centre = Call centre
emergency-ambulance = Ambulance
emergency-hospital-team = Hospital team
episode-called-in = Called in
episode-treating = Treating
episode-finishing-notes = Finishing notes
episode-finished = Finished
episode-key-invited = Called in: reading only
episode-key-treating = Treating: reading and writing
episode-key-notes = Finishing notes: writing only
episode-started-by = Started by { $name }.
episode-started-because = Started by { $name }: “{ $reason }”
episode-to-take-over = Called in by { $name }, to take over.
episode-to-advise = Called in by { $name }, to give advice.
episode-started-at = Started at { $time }.
episode-called-at = Called in at { $time }.
episode-treating-at = Began treatment at { $time }.
episode-ends-by = Access ends by { $time }.
episode-ran-out-at = Access ran out at { $time }.
episode-left-at = Left at { $time }.
episode-handed-over-at = Handed over at { $time }.
episode-ended-at = The emergency ended at { $time }.
episode-merged-at = Carried on in their other episode from { $time }.
episode-notes-until = Time for notes until { $time }.

## Notices, with no full stop. $who is a name, and $duty one of the "duty" messages.

notice-none = You have no notices.
notice-mark-read = Mark all as read
notice-new = New
notice-requested = You were asked about { $who }, for { team-the }
notice-reminder = Reminder: we asked you about { $who }, for { team-the }
notice-added = { $who } has joined { team-the }, and { $duty }
notice-delegated = { $who } is standing in for a colleague on { team-the }
notice-widened = { $who } has a bigger role on { team-the }, and now { $duty }
notice-task-assigned = { $who } was given a task on { team-the }. { $opens }
notice-task-changed = A task that { $who } has on { team-the } was changed. { $opens }
notice-rules-imported = We copied choices about who can see { whose-your } record from another system. Please check them
notice-case-opened = { $who } has started { team-the }
notice-case-closed = The work of { team-the } has ended
notice-private-shared =
    { $has_title ->
        [yes] Something private was shared with { team-the }: “{ $title }”
       *[no] Something private was shared with { team-the }
    }
notice-doctor-changed = { $who } is now { whose-your } main doctor
notice-proxy-added = { $who } can now act for { whose-you }
notice-proxy-removed = { $who } can no longer act for { whose-you }
notice-guardianship-ending = From { $date }, { $who } can no longer see { whose-your } record as a guardian
notice-answer-recorded = A secretary recorded an answer about { $who }
notice-approval-wanted = { $who } needs approval to open part of { whose-your } record
notice-concern-answered = We have looked into what you asked us about
notice-opinion-posted = { $who } gave an opinion to { team-the }
notice-report-written = There is a final report from { team-the }
notice-episode-opened = { $who } gave an emergency team access to { whose-your } record
notice-identity-attached = Emergency care, given before we knew { whose-your } name, is now in { whose-your } record
