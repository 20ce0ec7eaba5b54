// The sealed log: checking it, taking parts of it away, and a patient's receipt.

import { readFileSync } from 'node:fs';

import { expect, PHONE, test } from '../fixtures/index.ts';

const lines = (file: string) => readFileSync(file, 'utf8').trim().split('\n');

test('an administrator checks the log, keeps a checkpoint and exports refusals', async ({ demo, carecircle }) => {
  const ada = await demo.signIn('Ada');

  await test.step('the server seals the log by itself, and it holds', async () => {
    await expect(async () => {
      await ada.menu('Audit log');
      await expect(ada.main).toContainText(/Latest checkpoint\s*[1-9]\d+ events/, { timeout: 100 });
    }).toPass();
    await ada.press('Check the whole log');
    await expect(ada.outcome).toContainText('sealed events are intact');
    await expect(ada.main).toContainText(/Last full check\s*Intact/);
    await expect(ada.main.getByRole('img', { name: /^Events by day: [1-9]/ })).toBeVisible();
  });

  await test.step('a downloaded checkpoint is borne out by the command', async () => {
    const checkpoint = await ada.download('Download a checkpoint');
    const checked = carecircle.run('audit', 'verify', '--checkpoint', checkpoint);
    expect(checked).toMatchObject({ status: 0, output: { ok: true } });
  });

  await test.step('both exports hold what the filter shows', async () => {
    await ada.field('Ground').selectOption({ label: 'Hospital forbids' });
    await ada.press('Filter');
    const shown = (await ada.main.getByRole('row').count()) - 1;
    expect(shown).toBeGreaterThan(0);

    const events = lines(await ada.download('Export JSON Lines')).map((line) => JSON.parse(line));
    expect(events.map((event) => event.reasons.includes('hospital_forbids'))).toEqual(Array(shown).fill(true));
    const [heads, ...rows] = lines(await ada.download('Export CSV'));
    expect(heads).toContain('"id","at"');
    expect(rows.map((row) => row.split(',')[0])).toEqual(events.map((event) => `"${event.id}"`));

    await ada.follow('Clear');
    await expect(ada.main.getByRole('row').filter({ hasText: 'export by ground' })).toHaveCount(2);
  });
});

test.describe('on a phone', () => {
  test.use(PHONE);

  test('a patient has a receipt for an access, and checks it offline', async ({ demo, carecircle }) => {
    const alice = await demo.signIn('Alice');
    await alice.page.goto(`${alice.page.url()}/history`);
    const access = await alice.link('I don’t recognise this').first().getAttribute('href');
    const [download] = await Promise.all([
      alice.page.waitForEvent('download'),
      expect(alice.page.goto(`${access}/receipt`)).rejects.toThrow(/Download is starting|ERR_ABORTED/),
    ]);

    const { key } = carecircle.run<{ key: string }>('audit', 'key').output;
    const checked = carecircle.run('audit', 'receipt', await download.path(), '--key', key);
    const event = { id: Number(access?.split('/').at(-1)) };
    expect(checked).toMatchObject({ status: 0, output: { ok: true, event } });

    const ada = await demo.signIn('Ada');
    await ada.isRefused(`${access}/receipt`);
    await ada.menu('Audit log');
    await expect(ada.main.getByRole('row').filter({ hasText: `receipt for event ${event.id}` })).toHaveCount(2);
  });
});
