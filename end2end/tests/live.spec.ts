// The islands. These stories run only with JavaScript on.

import { expect, PHONE, test, type Visitor } from '../fixtures/index.ts';
import { addMember, ALICES_CASE, openCase } from '../fixtures/steps.ts';

const MINUTE = 60_000_000;

/** Waits until the page's islands are awake and have heard from the server. */
async function isLive(visitor: Visitor, page: 'Notices' | 'Emergencies'): Promise<void> {
  await visitor.menu(page);
  await expect(visitor.main).toContainText('This page updates by itself');
}

test('a notice and its count arrive on pages that are left open', async ({ demo }) => {
  const [alice, tab, dean] = [await demo.signIn('Alice'), await demo.signIn('Alice'), await demo.signIn('Dean')];
  await isLive(tab, 'Notices');
  await tab.press('Mark all as read');
  const notices = alice.page.getByRole('navigation', { name: 'Main' }).getByRole('link', { name: 'Notices' });
  await expect(notices).toHaveAccessibleName('Notices');

  await openCase(dean, ALICES_CASE);
  await addMember(dean, 'Dr Erin Walsh', 'Treating');
  await expect(notices).toHaveAccessibleName('Notices 1 new');
  await expect(tab.row('Dr Erin Walsh')).toContainText('New');
  await expect(tab.button('Mark all as read')).toBeVisible();
  await alice.inspect('new-notice');
  await alice.follow('You have a new notice', alice.page.getByRole('banner'));
  await expect(alice.row('Dr Erin Walsh')).toBeVisible();
});

test('the board follows a session, counts down, and keeps the focus and what was typed', async ({ demo }) => {
  const [dina, noor] = [await demo.signIn('Dina'), await demo.signIn('Noor')];
  await isLive(noor, 'Emergencies');
  const timer = noor.row('Read the record').getByRole('timer').first();
  await expect(timer).toHaveText(/^\d+ h \d+ min \d\d s left$/);
  await expect(timer).not.toHaveText(await timer.innerText());
  await noor.fill({ Reason: 'Half a thou' });
  await noor.link(/^Open record.*José/).focus();

  await isLive(dina, 'Emergencies');
  await dina.fill({ Reason: 'Slurred speech', 'Patient’s name': 'morg' });
  await dina.press('Start for Alice Morgan');
  await dina.follow(/^Invite a team.*Alice/);
  await dina.press('Hand over', dina.row('Stroke unit'));

  await expect(noor.section('Your team is called in')).toContainText('Slurred speech');
  await expect(noor.main).not.toHaveAttribute('data-settling');
  await expect(noor.link('Show the form')).toBeHidden();
  await expect(noor.main).toContainText('The board has changed. Called in: 2.');
  await expect(noor.link(/^Open record.*José/)).toBeFocused();
  await expect(noor.field('Reason')).toHaveValue('Half a thou');
  await expect(noor.main.getByRole('timer')).toHaveText([/s left/, /s left/]);
  await noor.inspect('live-board');

  await isLive(dina, 'Emergencies');
  await noor.press(/^Begin treatment.*Alice/);
  await expect(dina.main.getByRole('heading', { name: 'Alice Morgan' })).toHaveCount(0);
});

test('a board that has lost the server says so, until it is back', async ({ demo, carecircle }) => {
  const noor = await demo.signIn('Noor');
  await isLive(noor, 'Emergencies');
  await noor.inspect('board');
  await carecircle.stop();
  await expect(noor.main).toContainText('This page has stopped updating');
  await carecircle.startAgain();
  await expect(noor.main).toContainText('This page updates by itself');
});

test('a colleague is found as their name is typed, by keyboard', async ({ demo }) => {
  const dean = await demo.signIn('Dean');
  await openCase(dean, ALICES_CASE);
  await dean.follow('Add a member');
  await dean.fill({ Why: 'For her heart' });
  const [finder, { keyboard }] = [dean.group('Colleague'), dean.page];
  await finder.getByRole('searchbox').pressSequentially('lena');
  await keyboard.press('ArrowDown');
  await expect(dean.field('Dr Léna Moreau')).toBeFocused();
  await expect(finder.locator('[aria-live]')).toContainText('Listed below: 1.');
  await keyboard.press('Space');
  await dean.inspect('finder');

  await finder.getByRole('searchbox').fill('zzz');
  await expect(finder.locator('[aria-live]')).toContainText('Nobody has that name');
  await expect(dean.field('Dr Léna Moreau')).toBeChecked();
  await dean.choose('Advis', dean.group('Role'));
  await dean.press('Add to team');
  await expect(dean.person('Dr Léna Moreau', dean.section('Team'))).toContainText('Waiting for the patient');
});

test('results take no click as they arrive, and go when a later search fails', async ({ demo }) => {
  const dina = await demo.signIn('Dina');
  await isLive(dina, 'Emergencies');
  const asItArrives = dina.page.waitForFunction(() => {
    const start = document.querySelector('[name=patient]');
    return start && getComputedStyle(start).pointerEvents;
  });
  await dina.fill({ 'Patient’s name': 'morg' });
  expect(await (await asItArrives).jsonValue()).toBe('none');

  await dina.page.route('**/emergencies', (route) => route.abort());
  await dina.fill({ 'Patient’s name': 'novak' });
  await expect(dina.section('Start an emergency')).toContainText('We could not search just now');
  await expect(dina.button('Start for')).toHaveCount(0);
});

test('the register narrows as a name is typed, and keeps it out of the address', async ({ demo }) => {
  const ada = await demo.signIn('Ada');
  await ada.menu('Register');
  await ada.fill({ 'Search by name': 'nunez' });
  await expect(ada.main.getByRole('listitem')).toHaveText([/José Núñez/]);
  expect(ada.page.url()).not.toContain('nunez');
  await ada.follow('José Núñez');
  await ada.page.goBack();
  await expect(ada.main.getByRole('listitem')).toHaveText([/José Núñez/]);
});

test.describe('on a phone', () => {
  test.use(PHONE);

  test('a patient is warned before an idle sign-out, in their language, and can stay', async ({ demo, carecircle }) => {
    const jose = await demo.signIn('José');
    const warning = jose.page.getByRole('alertdialog');
    carecircle.sql(`UPDATE sessions SET seen_at = seen_at - ${28 * MINUTE}`);
    await expect(warning).toContainText(/Su sesión se cerrará pronto.*Tiempo restante: 1:\d\d/);
    await expect(warning.getByRole('button', { name: 'Seguir en la sesión' })).toBeFocused();
    await jose.inspect('idle-warning');
    await jose.page.keyboard.press('Enter');
    await expect(warning).toBeHidden();
    const idle = () => Date.now() - Number(carecircle.sql('SELECT seen_at / 1000 FROM sessions'));
    await expect.poll(idle).toBeLessThan(27 * 60_000);

    carecircle.sql(`UPDATE sessions SET seen_at = seen_at - ${30 * MINUTE}`);
    await expect(warning).toContainText('Su sesión se ha cerrado');
    await jose.inspect('signed-out');
    await jose.press('Volver a iniciar sesión', warning);
    await expect(jose.page).toHaveURL(/\/sign-in\?next=/);
  });
});

test('a note that has come back with an error outlives the sign-out', async ({ demo, carecircle }) => {
  const max = await demo.signIn('Max');
  await max.menu('Emergencies');
  await max.follow('Add a note');
  await max.fill({ Text: 'Oxygen at 2 litres.' });
  await max.press('Save entry');
  await expect(max.problems).toBeVisible();
  carecircle.sql('DELETE FROM sessions');
  await max.button('Go back to what you typed', max.page.getByRole('alertdialog')).click();
  await max.press('Save entry');
  await expect(max.heading).toHaveText('Sign in');
  await expect(max.page.locator('[name=held]')).toHaveValue(/Oxygen at 2 litres/);
});

test('without islands, a browser that has script asks for nothing more', async ({ start }) => {
  const noor = await (await start('demo', '--no-islands')).visit('/demo');
  const asked = new Set<string>();
  noor.page.on('response', (it) => asked.add(`${it.request().resourceType()} ${it.status() < 400}`));
  await noor.press('Sign in as Noor');
  await noor.menu('Emergencies');
  await expect(noor.main).toContainText('As of');
  expect([...asked].filter((it) => !/^(document|stylesheet|image|other) true$/.test(it))).toEqual([]);
});
