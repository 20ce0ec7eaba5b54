### Mail and letters. Mail is not private, so it has no variables: no names, and no health details.

mail-greeting = Hello,
mail-footer = We never put health details in an email.

## For patients and their proxies: a subject, and its body

mail-request = A request needs your answer
mail-request-body = Someone has asked to see part of a health record that you look after. They cannot see more than they do now until you say yes.
mail-approval-body = Someone needs approval to open part of a health record. They cannot open it until the patient or the hospital says yes.
mail-reminder = Reminder: a request still needs your answer
mail-reminder-body = A request to see part of a health record is still waiting for your answer. We will not remind you again.
mail-team-changed = Your care team has changed
mail-team-changed-body = Someone has joined a care team, or can now see more of the record. If you are not happy with this, you can stop them.
mail-task-assigned = Someone on your care team has a new task
mail-task-assigned-body = Someone has been given a task. You can see which parts of the record it opens, and stop them if you are not happy.
mail-task-changed = A task on your care team has changed
mail-task-changed-body = A task now opens different parts of the record. You can see which, and stop the person who has it if you are not happy.
mail-imported = Choices were copied from another system
mail-imported-body = The hospital has copied choices about who may see a health record that you look after. Please check that they are what you want.
mail-private-shared = Something private was shared with your care team
mail-private-shared-body = A private part of the record has been shared with a care team. You can stop sharing it.
mail-doctor-changed = Your main doctor has changed
mail-doctor-changed-body = The hospital has named a new main doctor.
mail-proxy-changed = A change to who can act for a patient
mail-proxy-changed-body = There has been a change to who can see a health record and make choices about it.
mail-guardianship = A guardian's access will end soon
mail-guardianship-body = A young patient will soon be old enough to make their own choices about their record. From that day, guardians can no longer see it.
mail-answer-recorded = We have recorded an answer
mail-answer-recorded-body = A secretary has recorded an answer, given by phone or on paper, about who may see a health record. If no such answer was given, please contact the hospital.
mail-concern-answered = We have answered your report
mail-concern-answered-body = We have looked into something that you reported.
mail-news = News from your care team
mail-news-body = There is something new from a care team.
mail-emergency = A record was opened for urgent care
mail-emergency-body = A team was given access to a health record that you look after, without asking first. You can see which team it was, and what they opened.

## For staff, who get these in another language only if they are also a patient or a proxy

mail-work-changed = A change to your work
mail-work-changed-body = There has been a change to a team or to your access.
mail-task-withdrawn-body = One of your tasks is no longer needed.
mail-watched = A record was opened
mail-watched-body = Someone for whom you are responsible made an access that hospital rules ask us to tell you of.
mail-team-invited = Your team has been called to an emergency
mail-team-invited-body = Another team has invited yours. The details are on your emergency board.
mail-identity = A patient has a temporary identity
mail-identity-body = A patient could not be identified. Once it is known who they are, please attach the temporary identity to their record.
mail-replacement = A team needs a replacement
mail-replacement-body = Someone is no longer on one of your teams. Please find a replacement.
mail-work-waiting = Some work is waiting for you
mail-work-waiting-body = Something in one of your cases needs you.
mail-doctor-needed = A patient needs a primary doctor
mail-doctor-needed-body = A patient needs a new primary doctor.
mail-forbidden = An attempt to open a record was refused
mail-forbidden-body = Someone for whom you are responsible tried to open something that hospital rules forbid.
mail-concern = A patient has reported an access
mail-concern-body = A patient does not recognise an access to their record.
mail-signature = A report is waiting for your signature
mail-signature-body = A final report is waiting for you to co-sign.

## About an account

mail-invitation = Set up your CareCircle account
mail-invitation-body = You have been invited to CareCircle. Use this link within 7 days to choose your password.
mail-reset = Choose a new password
mail-reset-body = Use this link within 1 hour to choose a new CareCircle password. If you did not ask for it, you do not need to do anything.
mail-address-changed = Your email address has been changed
mail-address-changed-body = The hospital has changed the email address of your CareCircle account. If you did not expect this, please contact the hospital now.
mail-if-not-you = If that was not you, please contact the hospital now.
mail-password-changed = Your password has been changed
mail-password-changed-body = Your CareCircle password has been changed. If you did not change it, please contact the hospital now.
mail-app-set-up = Two-step sign-in has been set up
mail-app-set-up-body = An authenticator app has been set up for your CareCircle account. { mail-if-not-you }
mail-app-removed = Two-step sign-in has been turned off
mail-app-removed-body = Your CareCircle account no longer asks for a code. { mail-if-not-you }
mail-two-step-reset = Two-step sign-in has been reset
mail-two-step-reset-body = The hospital has reset two-step sign-in for your CareCircle account. Your app and your recovery codes no longer work. If you did not ask for this, please contact the hospital now.
mail-codes-replaced = You have new recovery codes
mail-codes-replaced-body = Your CareCircle account has new recovery codes. The old ones no longer work. { mail-if-not-you }
mail-code-used = A recovery code has been used
mail-code-used-body = One of your CareCircle recovery codes has been used. { mail-if-not-you }
mail-wrong-codes = Someone may know your password
mail-wrong-codes-body = Someone gave your CareCircle password, and then several wrong codes. If that was not you, please change your password now.
mail-provider-linked = Your work account has been linked
mail-provider-linked-body = Your work account has been used to sign in to CareCircle for the first time. { mail-if-not-you }

## Letters

letter-greeting = Dear { $name },
letter-welcome = You can now use CareCircle, our website for choosing who sees a health record. To start:
letter-address = Go to this address:
letter-code = Type this code:
letter-password = Choose a password.
letter-login = From then on, sign in with your password and this name:
letter-expiry = The code works once, until { $until }. Please keep this letter private.
letter-recorded =
    We recorded your answer, given { $by_phone ->
        [yes] by phone
       *[no] on paper
    }, on { $when }.
letter-approved = You said yes to { $who } being on your care team.
letter-denied = You said no to { $who }. They cannot see your record or join your care teams.
letter-if-wrong = If this is not what you said, or you change your mind, please contact the hospital.
