// A clinician's work: entries, cases and teams.

import { daysAhead, expect, test } from '../fixtures/index.ts';
import { addMember, ALICES_CASE, changeRole, openCase, openRequest, readInCase } from '../fixtures/steps.ts';

const BOB = 'Dr Bob Tanaka';
const CARA = 'Dr Cara Lindqvist';
const ERIN = 'Dr Erin Walsh';
const PRIYA = 'Priya Nair';

test('a case from its first entry to its closing, for a patient who only wants telling', async ({ demo, carecircle }) => {
  const adam = await demo.signIn('Adam');
  await adam.menu('Choices');
  await adam.choose('Tell me');
  await adam.press('Save');

  const dean = await demo.signIn('Dean');
  await test.step('an entry is written and amended', async () => {
    await dean.menu('My patients');
    await dean.follow('Adam Novak');
    await dean.follow('Add an entry');
    await dean.choose('Test result');
    await dean.fill({ Title: 'Hip X-ray', Text: 'No fracture <today>.' });
    await dean.press('Save entry');
    await dean.follow('Hip X-ray');
    await dean.fill({ Amendment: 'A hairline crack after all.' });
    await dean.press('Add amendment');
    await expect(dean.main.getByRole('article')).toContainText(['No fracture <today>.', 'A hairline crack']);
  });

  await test.step('a case is opened, and a colleague is in at once', async () => {
    await dean.follow('Record');
    await dean.follow('Open a case');
    await dean.fill({ 'What is the case about?': 'Hip pain' });
    await dean.press('Open case');
    await dean.follow('Share entries');
    await dean.choose('Hip X-ray');
    await dean.press('Share');
    await addMember(dean, BOB, 'Treating');
    await expect(dean.outcome).toContainText('in force');

    await adam.page.goto((await carecircle.mail('adam@riverside.example', /team has changed/)).link!);
    await expect(adam.row(`${BOB} has joined`)).toContainText('Hip pain');
  });

  const bob = await demo.signIn('Bob');
  const xray = await readInCase(bob, 'Hip pain', 'Hip X-ray');
  await expect(bob.main).toContainText('Adam Novak');
  await expect(bob.field('Amendment')).toHaveCount(0);

  await test.step('as an adviser he is given a case code', async () => {
    await changeRole(dean, BOB, 'Adviser');
    await bob.page.reload();
    await expect(bob.main).toContainText(/Case \S+/);
    await expect(bob.main).not.toContainText('Novak');
  });

  await test.step('closing ends his access, and the timeline has it all', async () => {
    const casePage = dean.page.url();
    await dean.follow('Close case');
    await dean.press('Close without a report');
    await bob.isRefused(xray);

    await dean.page.goto(casePage);
    for (const line of ['opened the case', `${BOB} joined`, `${BOB} has a new role`, 'closed the case']) {
      await expect(dean.section('Timeline')).toContainText(line);
    }
  });
});

test('a removed member is gone from every list at once, and so is their stand-in', async ({ demo }) => {
  const alice = await demo.signIn('Alice');
  await openRequest(alice, PRIYA);
  await alice.press('Approve');

  const priya = await demo.signIn('Priya');
  await openCase(priya, ALICES_CASE);
  const casePage = priya.page.url();
  await priya.follow('Delegate');
  await priya.find('Colleague', ERIN);
  await priya.fill({ Until: `${daysAhead(7).typed}T17:00` });
  await priya.press('Delegate');

  await openRequest(alice, ERIN);
  await expect(alice.main).toContainText(PRIYA);
  await expect(alice.main).toContainText(`${daysAhead(7).written} at 17:00`);
  await alice.press('Approve');
  const erin = await demo.signIn('Erin');
  const entry = await readInCase(erin, ALICES_CASE, 'Blood count');

  const dean = await demo.signIn('Dean');
  await openCase(dean, ALICES_CASE);
  await dean.follow('Remove', dean.person(PRIYA));
  await dean.press('Remove from team');

  await priya.isRefused(casePage);
  await erin.isRefused(entry);
  await priya.menu('Today');
  await expect(priya.main).not.toContainText(ALICES_CASE);
  await priya.menu('My patients');
  await expect(priya.main).not.toContainText('Alice Morgan');

  const expectGone = async (list: typeof dean.main) => {
    await expect(list.getByText(CARA, { exact: true })).toBeVisible();
    for (const name of [PRIYA, ERIN]) await expect(list.getByText(name, { exact: true })).toHaveCount(0);
  };
  await expectGone(dean.section('Team'));
  await expect(dean.section('Timeline')).toContainText(`${PRIYA} left`);
  await alice.menu('Home');
  await expectGone(alice.section('Who can see'));
  await alice.menu('Care team');
  await expectGone(alice.main);
  await alice.follow('See who can see what');
  await expectGone(alice.main.getByRole('table'));
});

test('a coordinator sees work details, an adviser does not, and neither sees the patient', async ({ demo }) => {
  for (const [name, seesDetails] of [['Alex', true], ['Cara', false]] as const) {
    const member = await demo.signIn(name);
    await openCase(member, ALICES_CASE);
    await expect(member.link('Blood count')).toBeVisible();
    await expect(member.main).not.toContainText(/Alice|Morgan|Born|Address and next of kin/);
    await expect(member.person(BOB).getByText('bob@riverside.example')).toBeVisible({ visible: seesDetails });
  }
});
