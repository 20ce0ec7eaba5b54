// Requests that wait, change, or are answered by someone else meanwhile.

import { expect, test } from '../fixtures/index.ts';
import { addMember, ALICES_CASE, changeRole, openCase, openRequest } from '../fixtures/steps.ts';

const PRIYA = 'Priya Nair';
const ERIN = 'Dr Erin Walsh';

test('a page from before the role changed approves nothing', async ({ demo }) => {
  const [alice, dean] = [await demo.signIn('Alice'), await demo.signIn('Dean')];
  await openRequest(alice, PRIYA);
  await expect(alice.main).toContainText('Treats you');
  await openCase(dean, ALICES_CASE);
  await changeRole(dean, PRIYA, 'Lead');

  await alice.press('Approve');
  await expect(alice.main).toContainText('nothing was approved');
  await dean.page.reload();
  await expect(dean.person(PRIYA)).toContainText('Waiting for the patient');

  await openRequest(alice, PRIYA);
  await expect(alice.main).toContainText('Leads your care');
});

test('a page from before a proxy said no approves nothing', async ({ demo }) => {
  const dean = await demo.signIn('Dean');
  await openCase(dean, 'Falls and dizziness');
  await addMember(dean, ERIN, 'Adviser');

  const [adam, tom] = [await demo.signIn('Adam'), await demo.signIn('Tom')];
  await openRequest(adam, ERIN);
  await expect(adam.section('They would not see')).toContainText('Name and date of birth');
  await tom.follow('Adam Novak');
  await openRequest(tom, ERIN);
  await tom.press('Deny');

  await adam.press('Approve');
  await expect(adam.main).toContainText('nothing was approved');
  await adam.menu('Choices');
  await expect(adam.row(`${ERIN} cannot see`)).toContainText('Made by Tom Novak');
});

test('an unanswered request gets one reminder, and the lead sees how long it has waited', async ({ demo, carecircle }) => {
  const reminder = await carecircle.mail('tom@riverside.example', /^Reminder/);
  const tom = await demo.signIn('Tom');
  await tom.page.goto(reminder.link!);
  await tom.menu('Notices');
  await expect(tom.row(/Reminder.*Nils Berg/)).toHaveCount(1);

  const dean = await demo.signIn('Dean');
  await expect(dean.row('Nils Berg', dean.section('Waiting'))).toContainText(/waiting for \d+ days.*reminded/);
});
