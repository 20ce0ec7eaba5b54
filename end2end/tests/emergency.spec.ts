// Emergency care in the demo hospital.

import { expect, test, type Visitor } from '../fixtures/index.ts';
import { saveChoice } from '../fixtures/steps.ts';

const ALICE = 'Alice Morgan';

/** One patient's card on the board. */
async function card(member: Visitor, patient: string) {
  await member.menu('Emergencies');
  return member.main.getByRole('listitem').filter({ has: member.page.getByRole('heading', { name: patient }) });
}

async function addNote(member: Visitor, patient: string, title: string, text: string) {
  await member.follow('Add a note', await card(member, patient));
  await member.fill({ Title: title, Text: text });
  await member.press('Save entry');
  await expect(member.outcome).toContainText('Your note is saved');
}

test('a stroke, from the call to discharge, and what the patient sees of it', async ({ demo }) => {
  const alice = await demo.signIn('Alice');
  const dina = await demo.signIn('Dina');
  const max = await demo.signIn('Max');
  const noor = await demo.signIn('Noor');

  await test.step('the patient has stopped the paramedic', async () => {
    await alice.menu('Choices');
    await alice.follow('Stop someone');
    await alice.find('Who do you want to stop?', 'Max Brennan');
    await alice.press('Continue');
    await saveChoice(alice);
  });

  await test.step('the call centre starts, and sends the ambulance', async () => {
    await dina.menu('Emergencies');
    await dina.fill({ 'Patient’s name': 'morgan' });
    await dina.press('Find');
    await dina.press(`Start for ${ALICE}`);
    await expect(dina.problems).toContainText('Enter the reason');
    await dina.fill({ Reason: 'Sudden weakness on one side' });
    await dina.press(`Start for ${ALICE}`);

    const call = await card(dina, ALICE);
    await expect(call).toContainText(/1 h 59 min( \d\d s)? left/);
    await dina.follow('Invite a team', call);
    await dina.press('Hand over', dina.row('Ambulance 7'));
  });

  const allergy = await test.step('the ambulance reads on the way, and takes over', async () => {
    const ride = await card(max, ALICE);
    await expect(ride).toContainText('Sudden weakness on one side');
    await expect(max.link('Add a note', ride)).toHaveCount(0);
    await max.follow('Open record', ride);
    await max.follow('Allergy to penicillin', max.section('Allergies'));
    const address = max.page.url();

    await max.press('Begin treatment', await card(max, ALICE));
    await expect(await card(dina, ALICE)).toHaveCount(0);
    await max.follow('Invite a team');
    await max.press('Hand over', max.row('Stroke unit'));
    return address;
  });

  await test.step('the patient’s home page says who has access', async () => {
    await alice.menu('Home');
    await expect(alice.person('Ambulance 7')).toContainText('Can see your medical information now');
  });

  await test.step('the hospital takes over, and the ambulance finishes its notes', async () => {
    await noor.press('Begin treatment', await card(noor, ALICE));
    await addNote(max, ALICE, 'Ambulance report', 'FAST positive at 10:05.');
    await expect(max.main).toContainText('the record is closed to you');
    await expect(max.main).not.toContainText('penicillin');
    expect((await max.page.goto(allergy))?.status()).toBe(403);

    await noor.follow('Open record', await card(noor, ALICE));
    await noor.follow('Ambulance report');
    await expect(noor.main).toContainText('FAST positive');
  });

  await test.step('the hospital discharges', async () => {
    await noor.follow('Discharge', await card(noor, ALICE));
    await noor.press('Discharge');
    await expect(await card(noor, ALICE)).toContainText('Finishing notes');
  });

  await test.step('the patient sees each team, what it opened and what it set aside', async () => {
    await alice.menu('Notices');
    await alice.follow('Dina Petrova gave an emergency team access', alice.row('Dina Petrova gave').first());
    await expect(alice.main).toContainText('This emergency is over');
    await expect(alice.section('Emergency call centre')).toContainText('They have not opened anything');
    await expect(alice.section('Ambulance 7')).toContainText('Opened “Allergy to penicillin”');
    await expect(alice.section('Ambulance 7')).toContainText('Max Brennan cannot see your record');
    await expect(alice.section('Stroke unit')).toContainText('Opened “Ambulance report”');

    await alice.menu('Who looked');
    await expect(alice.row('Opened “Allergy to penicillin”').first()).toContainText('Choice set aside');
  });

  await test.step('the session is in the review queue, among the overrides', async () => {
    const ada = await demo.signIn('Ada');
    await ada.menu('Acute care');
    await ada.follow('Emergency reviews');
    const session = ada.row(`Emergency for ${ALICE}`).filter({ hasText: 'Started by Dina' });
    await expect(session).toContainText('Overrode the patient’s choices');
    await ada.follow(`Emergency for ${ALICE}`, session);
    await expect(ada.section('What was done')).toContainText('Max Brennan read an entry, overriding a denial');
    await expect(ada.main).not.toContainText('penicillin');
  });
});

test('a note survives a window that closes while it is typed', async ({ demo }) => {
  const max = await demo.signIn('Max');
  const ada = await demo.signIn('Ada');
  await max.follow('Add a note', await card(max, 'José Núñez'));
  await max.fill({ Title: 'On the way', Text: 'Oxygen at 2 litres.' });

  await ada.menu('Acute care');
  await ada.follow('Shifts');
  await ada.follow('Withdraw', ada.row('Max Brennan'));
  await ada.press('Withdraw shift');
  await max.press('Save entry');
  await expect(max.problems).toContainText('You are not on shift');
  await expect(max.field('Text')).toHaveValue('Oxygen at 2 litres.');

  // Round-the-clock shifts from yesterday cover the present, whatever the time.
  const day = (offset: number) => new Date(Date.now() + offset * 86_400_000).toISOString().slice(0, 10);
  await ada.follow('Add a shift');
  await ada.find('Who?', 'Max Brennan');
  await ada.fill({ 'Day on which': day(-1), 'Start time': '08:00', 'End time': '08:00', 'Repeat until': day(1) });
  await ada.press('Add shift');
  await max.press('Try again');
  await expect(max.outcome).toContainText('Your note is saved');
});
