### A patient's rules: making them, reading them back, and their receipts.

## The list

choices-lead = You decide who sees { whose-your } record. You can change any of this at any time.
choices-rules = Your rules
choices-search = Search your rules
choices-no-rules = You have not made any rules.
choices-hide-note = From one person, an organisation or all staff.
choices-stop = Stop someone
choices-stop-note = They cannot see anything, or join a team.
choices-allow-note = For a second opinion, say, until a date.
choices-ended = Has ended
choices-starts-later = Starts later
choices-made-by = Made by { $name }, { $when }
choices-unknown-proxy = a relative or representative
choices-fixed = You cannot change this rule.

## New people on a team

mode-heading = New people on a team
mode-question = What should happen when someone is added?
mode-missing = Choose what should happen
mode-ask-first = Ask me first
mode-ask-first-meaning = Nobody new sees anything until I say yes.
mode-tell-me = Tell me
mode-tell-me-meaning = They can start at once. I get an email, and I can stop them.
mode-quiet = Just list them
mode-quiet-meaning = They can start at once. I get no email, but I can see and stop them here.
mode-saved = Saved: “{ $mode }”. People already on a team, or waiting, stay as they are.

## The hospital's rules. In English, those that are shipped must read as in shipped.cedar.

policy-heading = The hospital’s rules
policy-lead = These are the same for every patient, and cannot be changed here.
policy-none = The hospital has no rules of its own.
policy-team-main = A lead can read and add to what is shared with the team.
policy-team-action = Someone who treats you can read what is shared with the team.
policy-team-advisers = Advisers and organisers can read what is shared with the team, unless it is private.
policy-front-desk-paperwork = Front desk staff can read and add to your paperwork and payments.
policy-billing-payments = Billing staff can read and add to your payments.
policy-front-desk-no-clinical = Front desk staff can never open your medical information. If they try, their manager is told.

## Hiding something

hide-title = Hide part of the record
hide-lead = You will see what this changes before it is saved.
hide-what = What do you want to hide?
hide-what-hint = To hide just one thing, open it in the record.
hide-what-missing = Choose what to hide
hide-just-this = Just this one
hide-labelled = Anything marked so
hide-from = Who from?
hide-from-prompt = Choose below, or type the name of a person or organisation
hide-from-missing = Choose who to hide it from
hide-all-staff = All staff
hide-all-staff-hint = The main doctor too
hide-organisation = Everyone at { $name }
hide-narrow = Only for a time, or only for writing
hide-first-day = First day (optional)
hide-last-day = Last day (optional)
hide-last-day-hint = The rule holds until the end of this day.
hide-writing-only = They can still read it, but not add to it
hide-emergency = What about emergencies?
hide-emergency-usual = An emergency team that is treating you can normally see your record, whatever your rules say. You are told afterwards.
hide-emergency-warning = You can block this too, but it could put your life at risk.
hide-emergency-danger = The team may miss an allergy, a medicine or an illness, at a time when you cannot speak for yourself.
hide-emergency-keep = Keep this rule even in an emergency
hide-emergency-understood = I understand the danger.
hide-emergency-writes = An emergency team can always add to the record. Untick one of these two
hide-bad-days = The last day cannot be in the past, or before the first day
hide-bad-organisation = Choose an organisation
hide-too-many = You can have up to { $most } rules. Remove one first

## Stopping someone

stop-title = Stop someone seeing the record
stop-who = Who do you want to stop?
stop-who-missing = Choose the person, or find them by name

## Letting someone see more

allow-title = Let someone see more
allow-who = Who?
allow-who-missing = Find the person by name, and choose them
allow-reads = What can they read?
allow-reads-hint = Anything that you have hidden from them stays hidden.
allow-reads-missing = Choose at least one part of the record
allow-writing = Let them add to the record too
allow-writes = What can they add to?
allow-last-day = Last day
allow-last-day-hint = They can see it until the end of this day.
allow-last-day-missing = Enter the last day

## The check before saving

check-caption = Check before you save
check-stop = Stop this person?
check-stop-yes = Yes, stop them
check-lift = Allow this person again?
check-lift-yes = Yes, allow them again
check-save = Save this rule?
check-save-yes = Yes, save this rule
check-remove = Remove this rule?
check-remove-yes = Yes, remove this rule
check-change = Make this change?
check-change-yes = Yes, make this change
check-holds-in-emergency = This rule holds even in an emergency. That could put your life at risk.
check-not-in-emergency = It does not hold in an emergency.
check-hampers-doctor = This affects { whose-your } main doctor, and could make it harder to give safe care.
check-replaces = It replaces: { $rule }
check-leaves-teams = They leave every care team at once. The team is asked to find someone else, and is not told why.
check-covers-later = It also covers anything like this that is added later, and people who join later.
check-not-put-back = This does not put them back on a team. They can be added again.
check-affected = Who this affects
check-nobody-affected = Nobody’s access changes today.
check-loses = Loses access
check-gains = Gains access
check-reads =
    { $gains ->
        [yes] Can now see
       *[no] Can no longer see
    }
check-amends =
    { $gains ->
        [yes] Can now add to
       *[no] Can no longer add to
    }
check-reads-new =
    { $gains ->
        [yes] Can now see new { $parts }.
       *[no] Can no longer see new { $parts }.
    }
check-adds =
    { $gains ->
        [yes] Can now write new { $parts }.
       *[no] Can no longer write new { $parts }.
    }
check-saved = Your choice is saved. You can change it again at any time.

## A rule as a sentence. $thing is one of the "thing" messages.

rule-emergency =
    { $in_emergency ->
        [yes] , even in an emergency
       *[no] {""}
    }
rule-days =
    { $has_first_day ->
        [yes] {" "}from { $first_day }
       *[no] {""}
    }{ $has_last_day ->
        [yes] {" "}until the end of { $last_day }
       *[no] {""}
    }
rule-hidden =
    { $writing_only ->
        [yes] add to { $thing }
       *[no] see { $thing }
    }{ rule-days }{ rule-emergency }
rule-denial = { $name } cannot see { whose-your } record or join { whose-your } care teams{ rule-emergency }.
rule-withholding =
    { $from ->
        [person] { $name } cannot { rule-hidden }.
        [organisation] Staff at { $name } cannot { rule-hidden }.
       *[all] No staff can { rule-hidden }.
    }
rule-unknown-organisation = an organisation
rule-grant-reading = { $name } can read { whose-your } { $reads } until { $until }.
rule-grant-writing = { $name } can add to { whose-your } { $writes } until { $until }.
rule-grant-both = { $name } can read { whose-your } { $reads }, and add to { whose-your } { $writes } until { $until }.

## A choice: its kind, and what was chosen

chosen-approved = Approved
chosen-approved-what =
    { $has_until ->
        [yes] { $name } can be on { team-the } until { $until }.
       *[no] { $name } can be on { team-the }.
    }
chosen-stopped = Stopped
chosen-hidden = Hidden
chosen-granted = Access given
chosen-removed = Rule removed
chosen-removed-what = This rule no longer holds: { $rule }
chosen-mode = New people
chosen-mode-what = When someone is added to a team: “{ $mode }”.
chosen-shared-what = { $thing } is shared with { team-the }.
chosen-unshared = No longer shared
chosen-unshared-what = { $thing } is not shared with { team-the }.
chosen-private = Made private
chosen-private-what = { $thing } is private, so advisers and organisers cannot see it.
chosen-not-private = No longer private
chosen-not-private-what = { $thing } is not private.
chosen-risk-approved-what = { $name } can { approval-access } until { $until }.
chosen-risk-denied = Denied
chosen-risk-denied-what = { $name } does not have approval to { approval-access }.
chosen-proxy-removed = Representative removed
chosen-proxy-removed-what = { $name } can no longer act for { whose-you }.

## Receipts

receipt-list = Past choices
receipt-list-lead = Every choice, with who made it and when. You can print this page from your browser’s menu.
receipt-search = Search past choices
receipt-none = No choices have been made yet.
receipt-download = Download for another health app
receipt-title = Receipt
receipt-patient = Patient
receipt-chosen = Chosen
receipt-by = By { $name }
receipt-by-proxy = By { $name }, acting for the patient
receipt-by-phone = By phone, taken down by { $name }
receipt-on-paper = On paper, taken down by { $name }
receipt-elsewhere = In another system, and copied here by the hospital
receipt-taken-down = Taken down by a secretary
receipt-imported = Imported
receipt-undo = If you change your mind
receipt-undo-approval = You can stop them at any time. Find them under Care team, and choose Stop access.
receipt-undo-denial = Find them under Care team, and choose Allow again. The team can then ask for them anew.
receipt-undo-risk = While an approval lasts, you can end it from your home page.
receipt-undo-proxy = Ask the hospital to add them again.
receipt-undo-rule = You can change this under Choices.
receipt-undo-entry = Open it in the record to change this.
receipt-home = Back to home

# $page is a name from the menu.
receipt-go-to = Go to { $page }
receipt-print = To keep this receipt, print it from your browser’s menu.
