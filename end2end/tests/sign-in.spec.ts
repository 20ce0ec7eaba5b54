// Two-step sign-in, signed-in devices, and the hospital's OpenID Connect provider.

import { Authenticator } from '../fixtures/authenticator.ts';
import { DEMO_PASSWORD, expect, PHONE, type Portal, test, type Visitor } from '../fixtures/index.ts';
import type { Program } from '../fixtures/program.ts';
import { WorkAccounts } from '../fixtures/provider.ts';
import { openFile } from '../fixtures/steps.ts';

const PASSWORD = 'three unrelated words';
const ADA = 'ada@example.org';

/** Returns the link with which she chooses a password. */
function createAda(carecircle: Program, portal: Portal): string {
  const who = ['--name', 'Ada Whitfield', '--email', ADA];
  return carecircle.run<{ link: string }>('admin', 'create', ...who, '--public-url', portal.url).output.link;
}

async function openAccount(person: Visitor, part: string): Promise<void> {
  await person.follow('Your account', person.page.getByRole('banner'));
  await person.follow(part);
}

async function enterCode(person: Visitor, code: string): Promise<void> {
  await person.fill({ Code: code });
  await person.press('Sign in');
}

test('staff set up an app before anything else, and a new password does not replace it', async ({ carecircle, portal }) => {
  const ada = await portal.visit(createAda(carecircle, portal));
  await ada.choosePassword('password password');
  await expect(ada.problems).toContainText('easy to guess');
  await ada.choosePassword(PASSWORD);
  await expect(ada.heading).toHaveText('Set up two-step sign-in');
  const app = await Authenticator.setUp(ada);
  await ada.menu('Staff');
  await ada.signOut();

  const code = app.code();
  await ada.signIn(ADA, PASSWORD);
  await enterCode(ada, code);
  await ada.menu('Staff');

  const thief = await portal.visit('/forgotten');
  await thief.fill({ 'Email address': ADA });
  await thief.press('Send link');
  const reset = await portal.visit((await carecircle.mail(ADA, /new password/)).link!);
  await reset.choosePassword('quite another phrase');
  await enterCode(reset, code);
  await expect(reset.problems).toContainText('used already');
  await enterCode(reset, app.recoveryCodes[0]!);
  await openAccount(reset, 'Two-step sign-in');
  await expect(reset.main).toContainText(/Recovery codes left\s*9/);
});

test.describe('on a phone', () => {
  test.use(PHONE);

  test('a patient turns on two-step sign-in, signs a device out, and is helped when her phone is lost', async ({ demo, carecircle }) => {
    const alice = await demo.signIn('Alice');
    await openAccount(alice, 'Two-step sign-in');
    await alice.follow('Set up');
    await alice.fill({ 'Your password': DEMO_PASSWORD });
    await alice.press('Confirm');
    const app = await Authenticator.setUp(alice);
    await alice.follow('Your account');
    const login = await alice.main.getByText(/@/).innerText();

    const library = await demo.visit('/sign-in');
    await library.signIn(login, DEMO_PASSWORD);
    await enterCode(library, app.code());
    await alice.follow('Where you are signed in');
    await expect(alice.row('This device')).toContainText('Chrome on');
    await alice.press('Sign out', alice.row('Last used'));
    await library.menu('Record');
    await expect(library.heading).toHaveText('Sign in');

    const ada = await demo.signIn('Ada');
    await openFile(ada, 'Register', 'Alice');
    await ada.follow('Reset two-step sign-in', ada.section('Signing in'));
    await ada.press('Reset');
    await carecircle.mail(login, /has been reset/);
    await library.signIn(login, DEMO_PASSWORD);
    await expect(library.heading).toContainText('record');
  });
});

test('staff sign in through the hospital’s provider, which also confirms changes', async ({ carecircle, start }) => {
  const accounts = await WorkAccounts.listen();
  try {
    const portal = await start('serve', ...accounts.options);
    accounts.serve(portal.url);
    createAda(carecircle, portal);
    const byWorkAccount = async (person: Visitor, button: string, email: string) => {
      await person.button(`${button} with your work account`).click();
      await person.fill({ 'Work email': email });
      await person.press('Go');
    };

    const stranger = await portal.visit('/sign-in');
    await byWorkAccount(stranger, 'Sign in', 'stranger@example.org');
    await expect(stranger.problems).toContainText('cannot be used here');

    const ada = await portal.visit('/admin/staff');
    await byWorkAccount(ada, 'Sign in', ADA);
    await expect(ada.heading).toHaveText('Staff');

    await openAccount(ada, 'Choose a password');
    await byWorkAccount(ada, 'Confirm', ADA);
    await ada.choosePassword(PASSWORD);
    await ada.follow('Where you are signed in');
    await expect(ada.row('This device')).toContainText('with your work account');
  } finally {
    accounts.close();
  }
});
