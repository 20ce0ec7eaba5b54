// Uploading lists of staff and shifts.

import { daysAhead, expect, PHONE, test, type Visitor } from '../fixtures/index.ts';

async function upload(administrator: Visitor, text: string, encoding: BufferEncoding = 'utf8'): Promise<void> {
  const file = { name: 'list.csv', mimeType: 'text/csv', buffer: Buffer.from(text, encoding) };
  await administrator.field('The list').setInputFiles(file);
  await administrator.press('Check the list');
}

test('a staff list is mended, previewed and imported, and its people are invited', async ({ demo, carecircle }) => {
  const list = (role: string) =>
    `Starters\r\n\r\nFull Name;E-mail Address;Role\r\nZoë Müller;zoe@riverside.example;${role}\r\n`;
  const ada = await demo.signIn('Ada');
  await ada.page.goto('/admin/staff/import');

  await ada.press('Check the list');
  await expect(ada.problems).toContainText('Choose a file');
  await upload(ada, list('Wizard'), 'latin1');
  await expect(ada.problems).toContainText('Nothing was imported');
  await expect(ada.row('Row 4')).toContainText(/wizard/i);

  await upload(ada, list('Front Desk'), 'latin1');
  await expect(ada.main).toContainText('read as windows-1252');
  await expect(ada.person('Zoë Müller')).toContainText('New');
  await ada.press('Register 1 person');
  await expect(ada.outcome).toContainText('Registered 1 person');

  const zoe = await demo.visit((await carecircle.mail('zoe@riverside.example', /./)).link!);
  await expect(zoe.field('Choose a password')).toBeVisible();

  await ada.page.goto('/admin/staff/import');
  await upload(ada, list('front_desk'));
  await expect(ada.person('Zoë Müller')).toContainText('Already on the staff');
  await expect(ada.button('Register')).toHaveCount(0);
});

test.describe('on a phone', () => {
  test.use(PHONE);

  test('a roster with an ambiguous date waits to be told the order', async ({ demo }) => {
    const year = daysAhead(400).typed.slice(0, 4);
    const roster = `Email,Date,Start,End\nerin@riverside.example,01/02/${year},20:00,08:00`;
    const ada = await demo.signIn('Ada');
    await ada.page.goto('/admin/shifts/import');

    await upload(ada, roster);
    await expect(ada.row('Row 2')).toContainText(`1 February ${year} or 2 January ${year}`);
    await ada.choose('1 February');
    await upload(ada, roster);
    await expect(ada.person('Dr Erin Walsh')).toContainText(`1 February ${year}, 20:00 to 08:00 the next day`);
    await ada.press('Add 1 shift');
    await expect(ada.outcome).toContainText('Added 1 shift');
  });
});
