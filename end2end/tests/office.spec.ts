// Accounts, and the office that looks after them.

import { DEMO_PASSWORD, expect, PHONE, test } from '../fixtures/index.ts';
import { addMember, openCase, openFile, printLetter, useLetter } from '../fixtures/steps.ts';

const PASSWORD = 'three unrelated words';

test('a nurse is registered, chooses a password, and is deactivated', async ({ demo, carecircle }) => {
  const ada = await demo.signIn('Ada');
  await ada.follow('Register staff');

  await test.step('a failed form keeps what was typed, and links to what is wrong', async () => {
    await ada.fill({ 'Full name': 'Zoë D’Arcy', 'Email address': 'not an address' });
    await ada.choose('Nurse');
    await ada.press('Register');
    await expect(ada.page).toHaveTitle(/^Error/);
    await expect(ada.problems).toBeFocused();
    await expect(ada.field('Full name')).toHaveValue('Zoë D’Arcy');
    await expect(ada.field('Nurse')).toBeChecked();
    for (const label of ['Email address', 'Job title']) {
      await ada.problems.getByRole('link', { name: label }).click();
      await expect(ada.field(label)).toBeFocused();
      await expect(ada.field(label)).toHaveAttribute('aria-invalid', 'true');
    }
  });

  await ada.fill({ 'Email address': ' Zoe@Example.org', 'Job title': 'Night nurse', Organisation: 'Annexe' });
  await ada.find('Supervisor', 'Dr Léna Moreau', 'lena');
  await ada.press('Register');
  await expect(ada.main).toContainText('Dr Léna Moreau');

  const link = (await carecircle.mail('zoe@example.org', /Set up your/)).link!;
  const zoe = await demo.visit(link);
  await zoe.choosePassword('too short');
  await expect(zoe.problems).toContainText('at least');
  await zoe.choosePassword(PASSWORD);
  await expect(zoe.heading).toHaveText('Today');
  await expect((await demo.visit(link)).heading).toContainText('no longer works');

  await ada.follow('Deactivate');
  await ada.press('Deactivate');
  await zoe.page.reload();
  await zoe.signIn('zoe@example.org', PASSWORD);
  await expect(zoe.problems).toContainText('not right');

  await ada.press('Reactivate');
  await zoe.signIn('ZOE@example.org', PASSWORD);
  await expect(zoe.heading).toHaveText('Today');
});

test('the front desk registers a patient with no email, who gets in by letter', async ({ demo }) => {
  const fay = await demo.signIn('Fay');
  await fay.follow('Register a patient');
  await fay.fill({ 'Full name': 'Ida Lovell', Day: '30', Month: '2', Year: '1942' });
  await fay.find('Primary doctor', 'Dr Dean Okafor');
  await fay.press('Register');
  await expect(fay.problems).toContainText('real date');
  await fay.fill({ Day: '28' });
  await fay.press('Register');
  await expect(fay.main).toContainText('28 February 1942');

  const { code, login } = await printLetter(fay);
  await fay.page.emulateMedia({ media: 'print' });
  await expect(fay.main.getByText(code)).toBeVisible();
  await expect(fay.page.getByRole('navigation', { name: 'Main' })).toBeHidden();

  const ida = await demo.visit('/sign-in');
  await useLetter(ida, code.toLowerCase().replaceAll('-', ' '), PASSWORD);
  await expect(ida.heading).toContainText('Ida Lovell');

  await ida.page.goto('/sign-in');
  await useLetter(ida, code, 'some other words');
  await expect(ida.problems).toContainText('used already');
  await ida.page.goto('/sign-in');
  await ida.signIn(login, PASSWORD);
  await expect(ida.person('Dr Dean Okafor', ida.section('Who can see'))).toBeVisible();
});

test('a secretary takes an answer by phone, and never one in their own favour', async ({ demo, carecircle }) => {
  const dean = await demo.signIn('Dean');
  await openCase(dean, 'Wound care');
  await addMember(dean, 'Sam Adeyemi', 'Tasks only');

  const sam = await demo.signIn('Sam');
  await openFile(sam, 'Register', 'Grace Mensah');
  await sam.follow('Take an answer');
  await sam.follow('Record the answer', sam.person('Sam Adeyemi'));
  await expect(sam.field('No, they deny')).toBeVisible();
  await expect(sam.field('Yes')).toHaveCount(0);

  await sam.follow('Cancel');
  await sam.follow('Record the answer', sam.person('Siobhán O’Hara'));
  await expect(sam.main).not.toContainText('Wound care');
  await sam.choose('Yes');
  await sam.choose('By phone');
  await sam.press('Record answer');
  await expect(sam.main.getByRole('article')).toContainText(/given by phone.*You said yes to Siobhán O’Hara/);
  await carecircle.mail('kofi@riverside.example', /recorded an answer/);

  await dean.page.reload();
  await expect(dean.person('Siobhán O’Hara')).toContainText('Treating');
  await expect(dean.person('Siobhán O’Hara')).not.toContainText('Waiting');

  await test.step('the patient later finds it marked as taken down', async () => {
    await sam.follow('Patient');
    const { code } = await printLetter(sam);
    const grace = await demo.visit('/sign-in');
    await useLetter(grace, code, PASSWORD);
    await grace.menu('Choices');
    await grace.follow('Past choices');
    await expect(grace.row('Siobhán O’Hara')).toContainText('By phone, taken down by Sam Adeyemi');
  });
});

test.describe('on a phone', () => {
  test.use(PHONE);

  test('a forgotten password is replaced, which signs every other device out', async ({ demo, carecircle }) => {
    const login = 'alice@riverside.example';
    const tablet = await demo.signIn('Alice');
    const phone = await demo.visit('/sign-in');
    await phone.follow('I have forgotten');
    await phone.fill({ 'Email address': login });
    await phone.press('Send link');
    await phone.page.goto((await carecircle.mail(login, /new password/)).link!);
    await phone.choosePassword(PASSWORD);
    await expect(phone.heading).toContainText('Alice Morgan');

    await tablet.page.reload();
    await tablet.signIn(login, DEMO_PASSWORD);
    await expect(tablet.problems).toContainText('not right');
    await tablet.signIn(login, PASSWORD);
    await expect(tablet.heading).toContainText('Alice Morgan');

    await tablet.signOut();
    await tablet.page.goBack();
    await expect(tablet.heading).toHaveText('Sign in');
  });
});
