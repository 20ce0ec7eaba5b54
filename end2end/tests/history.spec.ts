// Who has looked at the record, and what a patient can do about it.

import { readFileSync } from 'node:fs';

import { expect, test } from '../fixtures/index.ts';
import { ALICES_CASE, readInCase } from '../fixtures/steps.ts';

const BOB = 'Dr Bob Tanaka';

test('the history is filtered and downloaded, and an access is questioned and answered', async ({ demo }) => {
  await readInCase(await demo.signIn('Bob'), ALICES_CASE, 'Ramipril');
  const alice = await demo.signIn('Alice');
  await alice.menu('Who looked');
  const deed = alice.row('Opened “Ramipril 5 mg”').first();
  const day = alice.main.getByRole('listitem').filter({ has: alice.page.getByRole('heading', { level: 2 }) });
  await expect(alice.person(BOB, day.first())).toContainText('Opened “Ramipril 5 mg”');

  await test.step('a filter narrows the page and its download alike', async () => {
    await alice.unfold('Search the history');
    await alice.field('Show').selectOption('Refused');
    await alice.press('Search');
    await expect(alice.row('Tried to open “Gastroscopy and biopsy”')).toContainText('Refused');
    await expect(deed).toHaveCount(0);

    const [heads, ...lines] = readFileSync(await alice.download('Download'), 'utf8').trim().split(/\r?\n/);
    expect(heads).toContain('"Who"');
    expect(lines).toContainEqual(expect.stringContaining('Fay Collins'));
    expect(lines.filter((line) => !line.endsWith('"Refused"'))).toEqual([]);

    await alice.field('Show').selectOption('Everything');
    await alice.fill({ Name: 'tanaka' });
    await alice.press('Search');
    expect(alice.page.url()).not.toContain('tanaka');
    await expect(alice.row('Tried to open “Gastroscopy and biopsy”')).toHaveCount(0);
  });

  await alice.follow('I don’t recognise this', deed);
  await alice.fill({ 'Is there anything': 'Why my tablets?' });
  await alice.press('Send');
  const report = alice.row(BOB, alice.section('What you have asked'));
  await expect(report).toContainText('We are looking into it');

  const ada = await demo.signIn('Ada');
  await ada.menu('Review');
  await ada.follow(/A patient’s report.*Bob Tanaka/);
  await expect(ada.main).toContainText('Why my tablets?');
  await ada.choose('Justified');
  await ada.fill({ Reply: 'He checked them before your infusion.' });
  await ada.press('Save finding');

  await alice.menu('Notices');
  await alice.follow('We have looked into');
  await expect(report).toContainText('There was a good reason');
  await expect(report).toContainText('He checked them before your infusion.');
});
