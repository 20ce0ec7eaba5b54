### What is around every page, what forms and lists are made of, and dates.

## The header and the footer

language-name = English
frame-language = Language
frame-skip = Skip to main content
frame-demo = Demo.
frame-demo-made-up = Everyone here is made up.
frame-demo-switch = Switch person
frame-demo-mailbox = Mailbox
frame-switch = Switch
frame-sign-out = Sign out
frame-acting-for = You are acting for { $name }

# Read out after the number of unread notices.
frame-unread = new
frame-footer = { $hospital } uses CareCircle. Every look at a record is logged.

## The menu

menu-label = Main
menu-home = Home
menu-team = Care team
menu-record = Record
menu-history = Who looked
menu-choices = Choices
menu-notices = Notices

## Forms

form-error = Error:
form-problem = There is a problem
form-cancel = Cancel
form-continue = Continue
form-save = Save
form-remove = Remove
form-change = Change
form-approve = Approve
form-deny = Deny
form-day = Day
form-month = Month
form-year = Year
form-enter-date = Enter a real date, such as 2027-03-31
form-enter-email = Enter an email address like name@example.com
finder-prompt = Type part of their name
finder-find = Find
finder-nobody = Nobody has that name. Try fewer letters.
finder-choose = Choose from the list.
finder-failed = We could not search just now. Press the button to try again.
finder-more = There are more than these. Type more of the name.

# Read out as the results of a search change.
finder-offered = Listed below: { $count }. Press the down arrow to reach the list.

## Pages that keep up by themselves

live-new-notice = You have a new notice
live-close = Close
live-following = This page updates by itself.
live-cut-off = This page has stopped updating, so it may be out of date.
idle-soon = You will be signed out soon
idle-why = To keep records safe, we sign you out when you have done nothing for a while.
idle-too-long = You have been signed in for a long time. Finish what you are doing, then sign in again.
idle-time-left = Time left:
idle-stay = Stay signed in
idle-ended = You have been signed out
idle-unsent = What you typed is still here. When you send it, we will ask you to sign in first.
idle-sign-in = Sign in again
idle-back-to-form = Go back to what you typed

## Lists

list-search = Search
list-search-by-title = Search by title
list-clear = Clear
list-no-match = Nothing matches your search.
list-kind = Kind
list-all-kinds = All kinds
list-nothing-happened = Nothing has happened here.
list-pages = Pages
list-position = { $first } to { $last } of { $total }
list-previous = Previous
list-next = Next
list-newest = Newest
list-older = Older

# The last item, and those before it with commas between them.
list-and = { $others } and { $last }

## Facts

fact-who = Who
fact-what = What
fact-when = When
fact-why = Why
fact-how-long = For how long
fact-name = Name
fact-someone = Someone
fact-hospital = The hospital

## Dates and times

date-month-name =
    { $month ->
        [1] January
        [2] February
        [3] March
        [4] April
        [5] May
        [6] June
        [7] July
        [8] August
        [9] September
        [10] October
        [11] November
       *[12] December
    }
date-day = { $day } { date-month-name } { $year }
date-month = { date-month-name } { $year }

# A heading.
date-weekday =
    { $weekday ->
        [1] Monday
        [2] Tuesday
        [3] Wednesday
        [4] Thursday
        [5] Friday
        [6] Saturday
       *[7] Sunday
    } { $date }
date-today = Today
date-yesterday = Yesterday
date-now = Now
date-moment = { $date } at { $time }

# Stands wherever a time alone could.
date-time-on-day = { $time } on { $day } { date-month-name }

# Stands for $until, as a date-moment does.
date-end-of = the end of { $date }
date-hours =
    { $count ->
        [one] { $count } hour
       *[other] { $count } hours
    }
