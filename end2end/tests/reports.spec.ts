// Opinions, and the signed report that closes a case.

import { readFileSync, writeFileSync } from 'node:fs';

import { DEMO_PASSWORD, expect, test } from '../fixtures/index.ts';
import { ALICES_CASE, openCase } from '../fixtures/steps.ts';

interface Verdict {
  ok: boolean;
  signatures: { name: string; key: string; ok: boolean }[];
}

const OPINION = 'A second scan would settle it.';
const REPORT = 'The tumour was removed whole.';

test('an opinion is posted, and a report is signed, co-signed, downloaded and checked', async ({ demo, carecircle }) => {
  const cara = await demo.signIn('Cara');
  await openCase(cara, ALICES_CASE);
  await cara.follow('Opinions');
  await cara.fill({ 'Your opinion': OPINION });
  await cara.press('Post opinion');

  const dean = await demo.signIn('Dean');
  await openCase(dean, ALICES_CASE);
  const code = (await dean.main.innerText()).match(/Case (\S+)/)![1]!;
  await dean.follow('Opinions');
  await expect(dean.main).toContainText(OPINION);

  await test.step('signing asks for the password, and a wrong one loses nothing', async () => {
    await dean.follow('Case');
    await dean.follow('Close case');
    await dean.fill({ 'Final report': REPORT, 'Your password': 'not his password' });
    await dean.press('Sign report and close');
    await expect(dean.problems).toContainText('not your password');
    await expect(dean.field('Final report')).toHaveValue(REPORT);
    await dean.fill({ 'Your password': DEMO_PASSWORD });
    await dean.press('Sign report and close');
  });

  await cara.menu('Today');
  await cara.follow(new RegExp(code), cara.section('Reports to sign'));
  await expect(cara.main).not.toContainText('Alice');
  await cara.fill({ 'Your password': DEMO_PASSWORD });
  await cara.press('Sign report');

  const alice = await demo.signIn('Alice');
  await alice.menu('Care team');
  await alice.follow(ALICES_CASE, alice.section('Past teams'));
  await alice.follow('Read the team’s opinions');
  await expect(alice.main).toContainText(OPINION);
  await alice.follow('Care team');
  await alice.follow('Read the final report');
  await expect(alice.main).toContainText(REPORT);
  await expect(alice.main).toContainText('has not been changed');
  await expect(alice.person('Dr Bob Tanaka')).toContainText('Has not signed');

  await test.step('the command agrees with the page, and notices a changed word', async () => {
    const file = await alice.download('Download the report');
    const { status, output } = carecircle.run<Verdict>('report', 'verify', file);
    expect(status).toBe(0);
    expect(output.signatures.map(({ name }) => name)).toEqual(['Dr Dean Okafor', 'Dr Cara Lindqvist']);
    await alice.unfold('Codes for checking');
    for (const { name, key } of output.signatures) await expect(alice.row(key)).toContainText(name);

    writeFileSync(file, readFileSync(file, 'utf8').replace('whole', 'in part'));
    expect(carecircle.run<Verdict>('report', 'verify', file)).toMatchObject({ status: 1, output: { ok: false } });
  });
});
