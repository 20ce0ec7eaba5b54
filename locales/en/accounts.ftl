### Signing in, and looking after one's account.

## Signing in

signin-title = Sign in
signin-lead = Choose who sees your health record, and find out who has.
signin-holding-form = You were signed out to keep the record safe. Sign in again and you will find what you typed, not yet saved.
signin-login = Email address or username
signin-password = Password
signin-code-at-once = If you use two-step sign-in, you need not wait. Add your code
signin-work-here = Work here?
signin-with-provider = Sign in with { $provider }
signin-help = Need help?
signin-forgotten = I have forgotten my password
signin-letter = I have a letter with a code
signin-enter-login = Enter your email address or username
signin-enter-password = Enter your password
signin-wrong = The email address, username or password is not right
signin-wrong-with-code = The email address, username, password or code is not right
signin-too-slow = That took more than 10 minutes. Please sign in again
signin-with-new-password = Your password is saved, and you are signed in.
signin-provider-down = Signing in with { $provider } is not working now. Try again, or ask your IT desk
signin-provider-leaving = Taking you to { $provider }
signin-provider-returning = You will come back here once you have signed in there.

## The second step

code-title = Enter your code
code-lead = Open the authenticator app on your phone, and find CareCircle.
code-label = Code
code-hint = The 6 numbers in your authenticator app, or one of your recovery codes.
code-password-saved = Your password is saved. You still need a code to sign in.
code-no-phone = No phone with you?
code-use-recovery = Type one of the recovery codes that you saved. Each works once.
code-all-lost = If you have lost those too, ask the hospital. They will check who you are, and let you set it up again.
code-missing = Enter the code from your app

## Being asked again

confirm-title = Confirm that it is you
confirm-lead = We ask before important changes, in case someone else is at your screen.
confirm-holding-form = What you sent has been kept. You can finish it on the next page.
confirm-password = Your password
confirm-button = Confirm
confirm-with-provider = Confirm with { $provider }
confirm-thanks = Thank you
confirm-not-done-yet = What you sent has been kept, but has not been done yet.
confirm-finish = Finish what I was doing
confirm-file-again = Thank you. Please choose your file again.

## A forgotten password

forgotten-title = Get a new password
forgotten-lead = We will email you a link.
forgotten-send = Send link
forgotten-no-email = If you do not use email, ask the hospital for a new letter.
forgotten-sent-title = Check your email
forgotten-sent = If that address has an account, we have sent it a link. The link works once, within 1 hour.
forgotten-nothing-came = If nothing comes, look in your junk folder, or ask the hospital for a letter.
forgotten-back = Back to sign in

## Choosing a password

password-title = Choose your password
password-title-by-letter = Use the code in your letter
password-letter-hint = It has 16 letters and numbers, in groups of 4.
password-sign-in-as = You will sign in as { $login }
password-choose = Choose a password
password-hint = Use at least { $shortest } characters. Three unrelated words are easy to remember and hard to guess.
password-again = Type it again
password-save = Save password
password-saved = Your password is saved.
password-in-demo = In this demo it is: { $password }
password-differs = The two passwords are not the same
password-too-short = Use at least { $shortest } characters. Three unrelated words work well
password-too-long = Use no more than { $longest } characters
password-too-easy = That password is well known, or easy to guess. Try three words that have nothing to do with you
password-link-dead = This link no longer works
password-link-dead-advice = It has been used already, or has run out. If you chose a password, you can sign in. If not, choose “I have forgotten my password” on the sign-in page for a new link.

## The account

account-title = Your account
account-lead = If any of this is wrong, ask the hospital to change it.
account-email = Email address
account-username = Username
account-job = Job
account-safety = Keep it safe
account-two-step-note = Asks for a code from your phone, as well as your password.
account-devices-note = See your phones and computers, and sign them out.
account-password-note = You need one to sign reports.
account-change-title = Change your password
account-change-lead = This signs you out on every other device.
account-current-password = Current password
account-new-password = New password
account-change = Change password
account-changed = Your password has been changed.

## Acting for several people

switch-title = Where do you want to go?
switch-work = My work
switch-own-record = My own record
switch-proxy =
    { $kind ->
        [guardian] You act as their guardian
       *[representative] You act as their representative
    }
switch-too-young = You can see your own record from the day you turn { $age }.
switch-nobody = You do not act for anyone now. If that is wrong, please contact the hospital.

## Two-step sign-in

twostep-title = Two-step sign-in
twostep-lead = When this is on, you sign in with your password and a code from your phone. Someone who learns your password still cannot get in.
twostep-on = On
twostep-off = Off
twostep-needs = You need a smartphone or a tablet. It takes about 5 minutes to set up.
twostep-few-codes = You are running out of recovery codes. Get new ones now.
twostep-since = Set up on
twostep-codes-left = Recovery codes left
twostep-move = Move to another phone
twostep-turn-off = Turn off
twostep-turn-off-question = Turn off two-step sign-in?
twostep-turn-off-consequence = Anyone who learns your password will be able to sign in as you.
twostep-signs-out = You are signed out on every other device.
twostep-is-on = Two-step sign-in is on.
twostep-is-off = Two-step sign-in is off.
setup-title = Set up two-step sign-in
setup-lead = Nothing changes until you finish.
setup-lead-required = Staff sign in with a code as well as a password. You only set this up once.
setup-lead-replacing = Your old phone keeps working until you finish.
setup-get-app = 1. Get an authenticator app
setup-get-app-how = Any will do, such as Google Authenticator or Microsoft Authenticator. They are free in your phone’s app store.
setup-add = 2. Add CareCircle to the app
setup-add-how = In the app, choose to add an account. Then point your camera at this picture.
setup-picture = A QR code for your app to scan
setup-cannot-scan = I cannot scan it
setup-on-this-device = If the app is on this device, { $link }. Or type this key into it:
setup-link = open it with this link
setup-type-code = 3. Type the code that the app shows
setup-code-hint = It has 6 numbers, and changes every 30 seconds.
setup-turn-on = Turn on two-step sign-in
recovery-title = Save your recovery codes
recovery-lead = If you lose your phone, each of these signs you in once, in place of a code from the app.
recovery-keep = Print this page, or write them down, and keep them away from your phone. They are not shown again.
recovery-saved = I have saved them
recovery-get-new = Get new recovery codes
recovery-question = Get new recovery codes?
recovery-replace = Get new codes
recovery-consequence = Your old recovery codes stop working.

## Devices

devices-title = Where you are signed in
devices-lead = If one of these is not you, sign it out and change your password.
devices-browser = A browser
devices-name =
    { $browser } on { $system ->
        [iPhone] an iPhone
        [iPad] an iPad
        [Chromebook] a Chromebook
        [Mac] a Mac
       *[other] { $system }
    }
devices-since =
    Signed in { $when }, { $method ->
        [code] with a password and a code
        [provider] with your work account
        [demo] with the demo’s button
       *[password] with a password
    }
devices-address = Network address { $address }
devices-last-used = Last used { $when }
devices-this = This device
devices-end-others = Sign out everywhere else
devices-ended-others = You are signed out everywhere else.
devices-ended = That device is signed out.
