// Administrators change policy and roles, and risk asks for reasons and approvals.

import { expect, PHONE, test, type Visitor } from '../fixtures/index.ts';
import { ALICES_CASE, openCase, openFile, readInCase } from '../fixtures/steps.ts';

async function startDraft(ada: Visitor, name: string): Promise<void> {
  await ada.menu('Policy');
  await ada.fill({ 'What is the change for': name });
  await ada.press('Start a draft');
}

test('a rule changed in the browser decides the next request, until it is rolled back', async ({ demo }) => {
  const [ada, bob] = [await demo.signIn('Ada'), await demo.signIn('Bob')];
  const entry = await readInCase(bob, ALICES_CASE, 'Blood count');

  await startDraft(ada, 'Results on site only');
  await ada.follow('Add a rule');
  await ada.choose('Forbid');
  await ada.choose('Read', ada.group('For which actions'));
  await ada.choose('Doctor', ada.group('For which roles'));
  await ada.choose('Test results');
  await ada.unfold('By network');
  await ada.fill({ Networks: '10.0.0.0/8' });
  await ada.field('Where it holds').selectOption({ label: 'Outside these networks' });
  await ada.press('Add to draft');
  await expect(ada.outcome).toContainText('Staff with the role doctor cannot read test results from outside 10.0.0.0/8.');

  await ada.follow('Review and activate');
  await expect(ada.row('Dr Bob Tanaka', ada.section('Who would gain or lose'))).toContainText('can no longer read test results');
  await expect(ada.section('Saved scenarios')).toContainText('Passes');
  expect((await bob.page.goto(entry))?.status()).toBe(200);
  await ada.press('Activate now');
  await bob.isRefused(entry);

  await ada.follow('Why?');
  await ada.follow('Alice Morgan');
  await ada.find('Person', 'Dr Bob Tanaka');
  const result = ada.field('Entry').locator('option', { hasText: 'Test result' }).first();
  await ada.field('Entry').selectOption(await result.getAttribute('value'));
  await ada.press('Explain');
  await expect(ada.row('Hospital prohibitions')).toContainText('cannot read test results');
  await ada.fill({ 'Network address': '::ffff:10.1.2.3' });
  await ada.press('Explain');
  await expect(ada.main).toContainText('Permitted: team role');
  await expect(ada.main).not.toContainText(/Blood count|CT scan|Gastroscopy/);

  await ada.menu('Policy');
  await ada.follow('Versions');
  await ada.follow('Version 1');
  await ada.press('Roll back');
  await expect(ada.row('Removed')).toContainText('cannot read test results');
  await ada.press('Activate now');
  expect((await bob.page.goto(entry))?.status()).toBe(200);
});

test('faulty Cedar is kept with its line, and a failing scenario holds a draft back', async ({ demo }) => {
  const ada = await demo.signIn('Ada');
  await startDraft(ada, 'By hand');
  await ada.follow('Edit as Cedar');
  const cedar = 'permit (principal is Staff, action, resource)\nwhen { principal.rank == "<b>" };';
  await ada.fill({ Policy: cedar });
  await ada.press('Save draft');
  await expect(ada.problems).toContainText('line 2');
  await expect(ada.field('Policy')).toHaveValue(cedar);

  await ada.fill({ Policy: '// No rules at all' });
  await ada.press('Save draft');
  await ada.follow('Review and activate');
  await expect(ada.section('Saved scenarios')).toContainText('Fails');
  await ada.press('Activate now');
  await expect(ada.problems).toContainText('Scenarios fail');
});

test.describe('on a phone', () => {
  test.use(PHONE);

  test('a therapy note asks for a reason, which is reviewed and raises trust', async ({ demo }) => {
    const [dean, ada] = [await demo.signIn('Dean'), await demo.signIn('Ada')];
    await dean.menu('My patients');
    await dean.follow('Omar Haddad');
    await expect(dean.main).not.toContainText('Counselling');
    await dean.follow('An entry that you need a reason to open');
    await dean.fill({ 'Your reason': 'Planning his next visit' });
    await dean.press('Open the entry');
    await expect(dean.heading).toContainText('Counselling');

    await ada.menu('Review');
    await ada.follow('Access with a stated reason', ada.row('Access with a stated reason').last());
    await expect(ada.main).toContainText('Planning his next visit');
    await ada.choose('Justified');
    await ada.press('Save finding');
    await openFile(ada, 'Staff', 'Dr Dean Okafor');
    await ada.follow('Trust');
    await expect(ada.main.getByRole('img')).toHaveAccessibleName(/It is now 0\.75/);
  });

  test('the patient approves an access whose risk is too high, and ends it', async ({ demo }) => {
    const [omar, nils] = [await demo.signIn('Omar'), await demo.signIn('Nils')];
    await openCase(nils, 'Sleep problems');
    await nils.follow('An entry that you need a reason to open');
    await expect(nils.main).toContainText('needs approval first');

    await omar.follow('Read and answer', omar.section('Needs your answer'));
    await omar.press('Approve');
    await nils.page.reload();
    await expect(nils.heading).toContainText('Home circumstances');

    await omar.follow('Change this');
    await omar.press('End this now');
    expect((await nils.page.reload())?.status()).toBe(403);
  });

  test('a new role can be kept apart from another', async ({ demo }) => {
    const ada = await demo.signIn('Ada');
    await ada.menu('Settings');
    await ada.follow('Roles');
    await ada.follow('Add a role');
    await ada.fill({ 'Name of the role': 'Social worker' });
    await ada.press('Save');
    await ada.follow('Keep roles apart');
    await ada.choose('Billing');
    await ada.choose('Social worker');
    await ada.press('Save');

    await openFile(ada, 'Staff', 'Bill Hartley');
    await ada.follow('Change');
    await ada.choose('Social worker');
    await ada.press('Save');
    await expect(ada.problems).toContainText('Nobody can be both billing and social worker');
  });
});
