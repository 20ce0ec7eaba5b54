// The main job, from end to end, in the demo hospital.

import { expect, test } from '../fixtures/index.ts';
import { addMember, ALICES_CASE, expectLogged, openCase, readInCase, stopMember } from '../fixtures/steps.ts';

const ERIN = 'Dr Erin Walsh';

test('a patient approves a colleague and then denies them, and the log has it all', async ({ demo }) => {
  const dean = await demo.signIn('Dean');
  const alice = await demo.signIn('Alice');
  const erin = await demo.signIn('Erin');

  await test.step('the doctor adds a colleague, who has to wait', async () => {
    await openCase(dean, ALICES_CASE);
    await addMember(dean, ERIN, 'Treating', 'Erin will plan your chemotherapy.');
    await expect(dean.person(ERIN, dean.section('Team'))).toContainText('Waiting for the patient');

    await erin.page.goto(dean.page.url());
    await expect(erin.main).toContainText('The patient has not answered yet');
    await expect(erin.main).not.toContainText('Alice');
  });

  await test.step('the patient gets the mail and approves', async () => {
    await alice.follow('Mailbox', alice.page.getByRole('banner'));
    const mail = alice.main.getByRole('article').filter({ hasText: 'To alice@' }).first();
    await expect(mail).toContainText('A request needs your answer');
    await expect(mail).not.toContainText(/Erin|cancer|Riverside General/);
    await alice.follow('Open the link', mail);

    await alice.follow('Read and answer', alice.person(ERIN, alice.section('Needs your answer')));
    await expect(alice.main).toContainText('Erin will plan your chemotherapy.');
    await expect(alice.section('They would see')).toContainText('Gastroscopy and biopsy');
    await expect(alice.section('They would not see')).toContainText('Low mood after bereavement');
    await alice.press('Approve');
    await expect(alice.heading).toHaveText('Approved');
    await expect(alice.section('If you change your mind')).toBeVisible();
  });

  const biopsy = await test.step('the colleague reads', async () => {
    const address = await readInCase(erin, ALICES_CASE, 'Gastroscopy and biopsy');
    await expect(erin.main).toContainText('adenocarcinoma');
    return address;
  });

  await test.step('the patient denies, and the very next request is refused', async () => {
    await stopMember(alice, ERIN);
    await erin.isRefused(biopsy);

    await dean.menu('Notices');
    await expect(dean.row('find a replacement')).toContainText(ERIN);
  });

  await test.step('the administrator finds it all in the log', async () => {
    await expectLogged(await demo.signIn('Ada'), 'Alice Morgan', ERIN, [
      ['Dr Dean Okafor', 'Add member', 'Allowed'],
      ['Approve member', 'Allowed'],
      ['Read entry', 'Allowed', 'team_role', '127.0.0.1'],
      ['Deny person', 'Allowed'],
      ['Read entry', 'Refused', 'patient_denied'],
    ]);
  });
});
