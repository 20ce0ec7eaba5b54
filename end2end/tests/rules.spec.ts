// The patient's own rules: each is previewed, reads back as a sentence, and holds at once.

import { daysAhead, expect, PHONE, test } from '../fixtures/index.ts';
import { ALICES_CASE, openCase, openOwnEntry, readInCase, saveChoice } from '../fixtures/steps.ts';

const BOB = 'Dr Bob Tanaka';
const CARA = 'Dr Cara Lindqvist';
const DEAN = 'Dr Dean Okafor';
const ERIN = 'Dr Erin Walsh';
const AFFECTED = 'Who this affects';

test.use(PHONE);

test('an entry is hidden from one person, and the rule is changed and removed', async ({ demo }) => {
  const [alice, bob] = [await demo.signIn('Alice'), await demo.signIn('Bob')];
  const entry = await readInCase(bob, ALICES_CASE, 'Blood count');
  const sentence = `${BOB} cannot see “Blood count”`;

  await openOwnEntry(alice, 'Blood count');
  await alice.follow('Hide it');
  await alice.choose(BOB);
  await alice.press('Continue');
  await expect(alice.main).toContainText(`${sentence}.`);
  await expect(alice.person(BOB, alice.section(AFFECTED))).toContainText(/Loses access.*Blood count/);
  await expect(alice.section(AFFECTED)).not.toContainText(CARA);
  expect((await bob.page.reload())?.status(), 'nothing is saved by the preview').toBe(200);
  await saveChoice(alice);

  await test.step('he finds no trace of it, even by searching', async () => {
    await bob.isRefused(entry);
    await openCase(bob, ALICES_CASE);
    await expect(bob.main).not.toContainText('Blood count');
    await bob.fill({ 'Search by title': 'blood count' });
    await bob.press('Search');
    await expect(bob.section('Shared entries')).toContainText('Nothing matches');
  });

  await test.step('the grid shows it, and the cell explains itself', async () => {
    await alice.menu('Care team');
    await alice.follow('See who can see what');
    const cell = (name: string) => alice.main.getByRole('row', { name }).getByRole('link', { name: /^Test results/ });
    await expect(cell(CARA)).toContainText('All');
    await expect(cell(BOB)).toContainText(/\d+ of \d+/);
    await cell(BOB).click();
    await alice.unfold('Closed: one of your rules hides it', alice.row(/^Test results/));
    await expect(alice.main.getByText('Blood count', { exact: true })).toBeVisible();
  });

  await test.step('changed to start next week, it does not hold yet', async () => {
    const [first, last] = [daysAhead(7), daysAhead(14)];
    await alice.menu('Choices');
    await alice.follow('Change', alice.row(sentence));
    await alice.unfold('Only for a time');
    await alice.fill({ 'First day': last.typed, 'Last day': first.typed });
    await alice.press('Continue');
    await expect(alice.problems).toBeVisible();
    await alice.fill({ 'First day': first.typed, 'Last day': last.typed });
    await alice.press('Continue');
    await saveChoice(alice);
    await expect(alice.row(sentence)).toContainText(`from ${first.written} until the end of ${last.written}`);
    await bob.page.goto(entry);
    await expect(bob.heading).toHaveText('Blood count');
  });

  await alice.press('Remove', alice.row(sentence));
  await saveChoice(alice);
  await expect(alice.row(sentence)).toHaveCount(0);

  await test.step('each choice has a receipt, which prints', async () => {
    await alice.follow('Past choices');
    await expect(alice.row(`${sentence}.`).last()).toContainText('By Alice Morgan');
    await alice.follow('Rule removed', alice.row(`no longer holds: ${sentence} from`));
    await alice.page.emulateMedia({ media: 'print' });
    await expect(alice.main.getByText(sentence)).toBeVisible();
    await expect(alice.page.getByRole('navigation', { name: 'Main' })).toBeHidden();
  });
});

test('a kind is hidden from an organisation, a label from all staff, and a kind from writing', async ({ demo }) => {
  const [alice, dean] = [await demo.signIn('Alice'), await demo.signIn('Dean')];
  const hide = async (what: string, from: string) => {
    await alice.menu('Choices');
    await alice.follow('Hide part');
    await alice.choose(what, alice.group('What'));
    await alice.choose(from, alice.group('Who from'));
  };

  await hide('Test results', 'Everyone at Northgate');
  await alice.press('Continue');
  await expect(alice.main).toContainText('Staff at Northgate University Hospital cannot see your test results.');
  await expect(alice.person(CARA)).toContainText('Gastroscopy and biopsy');
  await saveChoice(alice);
  const cara = await demo.signIn('Cara');
  await openCase(cara, ALICES_CASE);
  await expect(cara.link('Ramipril')).toBeVisible();
  await expect(cara.link('Gastroscopy')).toHaveCount(0);

  await hide('Mental health', 'All staff');
  await alice.unfold('What about emergencies?');
  await alice.choose('Keep this rule even in an emergency');
  await alice.press('Continue');
  await expect(alice.main).toContainText('No staff can see anything marked “Mental health”, even in an emergency.');
  await expect(alice.main).toContainText('life at risk');
  await expect(alice.person(DEAN)).toContainText('Low mood after bereavement');
  await saveChoice(alice);

  await hide('Medicines', DEAN);
  await alice.unfold('Only for a time');
  await alice.choose('They can still read it');
  await alice.press('Continue');
  await expect(alice.main).toContainText(`${DEAN} cannot add to your medicines.`);
  await saveChoice(alice);

  await dean.menu('My patients');
  await dean.follow('Alice Morgan');
  await expect(dean.main).not.toContainText('Low mood');
  await dean.follow('Ramipril');
  await expect(dean.main).toContainText('One tablet each morning');
  await expect(dean.field('Amendment')).toHaveCount(0);

  const hospitalRules = alice.section('The hospital’s rules');
  await expect(hospitalRules).toContainText(/front desk/i);
  await expect(hospitalRules.getByRole('button').or(hospitalRules.getByRole('link'))).toHaveCount(0);
});

test('an entry is shared with a team, made private, and unshared', async ({ demo }) => {
  const [alice, cara] = [await demo.signIn('Alice'), await demo.signIn('Cara')];
  const entry = await readInCase(cara, ALICES_CASE, 'Allergy to penicillin');
  const change = async (button: string, who: string, effect: string) => {
    await alice.press(button);
    await expect(alice.person(who, alice.section(AFFECTED))).toContainText(effect);
    await saveChoice(alice);
  };

  await openOwnEntry(alice, 'Allergy to penicillin');
  await change('Make it private', CARA, 'Loses access');
  await cara.isRefused(entry);
  await expect(alice.person(BOB, alice.section('Who can see this'))).toBeVisible();

  await change('Stop sharing', BOB, 'Loses access');
  await expect(alice.person(BOB, alice.section('Who can see this'))).toHaveCount(0);
  await change('Share', BOB, 'Gains access');
});

test('a doctor is let in until a date, then stopped, then allowed again', async ({ demo }) => {
  const [alice, erin] = [await demo.signIn('Alice'), await demo.signIn('Erin')];
  const last = daysAhead(10);

  await alice.menu('Choices');
  await alice.follow('Let someone see more');
  await alice.find('Who?', ERIN);
  await alice.choose('Test results', alice.group('What can they read'));
  await alice.unfold('Let them add');
  await alice.choose('Test results', alice.group('What can they add'));
  await alice.fill({ 'Last day': last.typed });
  await alice.press('Continue');
  await expect(alice.person(ERIN)).toContainText('Gains access');
  await saveChoice(alice);
  await expect(alice.row(ERIN)).toContainText(`add to your test results until the end of ${last.written}`);

  await erin.menu('My patients');
  await erin.follow('Alice Morgan');
  await expect(erin.link('Ramipril')).toHaveCount(0);
  await erin.follow('Blood count');
  await expect(erin.field('Amendment')).toBeVisible();
  const entry = erin.page.url();

  await alice.follow('Stop someone');
  await alice.choose(ERIN);
  await alice.press('Continue');
  await expect(alice.main).toContainText(`It replaces: ${ERIN} can read`);
  await saveChoice(alice);
  await erin.isRefused(entry);

  await alice.press('Allow again', alice.person(ERIN));
  await saveChoice(alice);
  await expect(alice.person(ERIN)).toHaveCount(0);
  await erin.isRefused(entry);
});
