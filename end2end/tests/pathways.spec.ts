// Tasks and pathways: Adam at the geriatric assessment clinic, and an administrator's templates.

import { daysAhead, expect, test, type Visitor } from '../fixtures/index.ts';
import { addMember, openCase, openRequest, stopMember } from '../fixtures/steps.ts';

const CASE = 'Memory and mobility';
const CLINIC = 'Geriatric assessment clinic';
const [NURSE1, NURSE2, NURSE3, NURSE4] = ['Siobhán O’Hara', 'Nils Berg', 'Ken Osei', 'Priya Nair'];
const [HISTORY, ASSESSMENT] = ['Look into your health history', 'Do your assessment and tests'];

async function openClinic(member: Visitor): Promise<void> {
  await openCase(member, CASE);
  await member.follow(CLINIC);
}

/** From the pathway's page, and back to it. */
async function carryOut(member: Visitor, ...tasks: string[]): Promise<void> {
  await member.page.reload();
  for (const task of tasks) {
    await member.follow(task);
    await member.press('Start task');
    await member.press('Finish task');
    await expect(member.row(task)).toContainText('Done by');
  }
}

async function approve(patient: Visitor, name: string): Promise<void> {
  await openRequest(patient, name);
  await patient.press('Approve');
}

test('Adam goes through the clinic, refuses one nurse, and approves a stand-in', async ({ demo }) => {
  test.slow();
  const [dean, adam, sam] = [await demo.signIn('Dean'), await demo.signIn('Adam'), await demo.signIn('Sam')];

  await test.step('the doctor starts the clinic, and the secretary brings in a nurse', async () => {
    await dean.menu('My patients');
    await dean.follow('Adam Novak');
    await dean.follow('Open a case');
    await dean.fill({ 'What is the case about': CASE });
    await dean.press('Open case');
    await dean.follow('Share entries');
    await dean.choose('Two falls at home');
    await dean.choose('Heart tracing');
    await dean.press('Share');
    await dean.follow('Start a pathway');
    await dean.choose(CLINIC);
    await dean.press('Start pathway');
    await expect(dean.main).toContainText('There is nobody to do "Register you with the clinic"');
    await dean.follow('Add to team', dean.person('Sam Adeyemi'));
    await dean.press('Add to team');
    await approve(adam, 'Sam Adeyemi');
    await openCase(sam, CASE);
    await addMember(sam, NURSE1, 'Tasks only');

    await openClinic(dean);
    await dean.follow('Assign tasks');
    await dean.follow('Suggest assignments');
    await dean.press('Save assignments');
    await expect(dean.row(HISTORY)).toContainText(NURSE1);
    await openClinic(sam);
    await carryOut(sam, 'Register you with the clinic', 'Call you or your contact person');
  });

  await test.step('Adam refuses her, and the team finds others', async () => {
    await openRequest(adam, NURSE1);
    await expect(adam.section('They would see')).toContainText('Two falls at home');
    await expect(adam.section('Their tasks')).toContainText(HISTORY);
    await adam.press('Deny');

    await sam.menu('Notices');
    await sam.follow(/may not be able to finish/, sam.main.getByRole('listitem').filter({ hasText: await code(dean) }));
    await expect(sam.row(HISTORY)).toContainText('Went back');
    await expect(sam.section('Who could help')).not.toContainText(NURSE1);
    await sam.follow('Add to team', sam.person(NURSE3));
    await sam.press('Add to team');
    await addMember(sam, NURSE2, 'Tasks only');
    for (const nurse of [NURSE2, NURSE3]) await approve(adam, nurse);

    await dean.page.reload();
    await dean.follow('Assign tasks');
    for (const task of [HISTORY, 'Decide whether', 'Check the findings', 'Write up']) {
      await dean.field(task).selectOption(NURSE3);
    }
    await dean.press('Save assignments');
    await dean.follow('Assign', dean.row(ASSESSMENT));
    await expect(dean.group('Who does it')).toContainText('The team can still finish');
    await dean.choose(NURSE2);
    await dean.press('Assign task');
  });

  const ken = await demo.signIn('Ken');
  await test.step('access lasts exactly as long as the task', async () => {
    await ken.follow(HISTORY, ken.section('My tasks'));
    await ken.press('Start task');
    await expect(ken.section('What this task opens')).not.toContainText('Heart tracing');
    await ken.follow('Two falls at home');
    await expect(ken.main).toContainText('Dizzy on standing up');
    const entry = ken.page.url();
    await ken.follow('Task');
    await ken.press('Finish task');
    await ken.isRefused(entry);

    await openClinic(ken);
    await carryOut(ken, 'Decide whether therapy could help you');
    await openClinic(sam);
    await carryOut(sam, 'Find out what care you already get', 'Ask your other carers for their reports');
  });

  await test.step('the assessment is handed to a stand-in, and Adam is asked', async () => {
    const [nils, priya] = [await demo.signIn('Nils'), await demo.signIn('Priya')];
    await nils.follow(ASSESSMENT, nils.section('My tasks'));
    await nils.follow('Hand over');
    await nils.find('Colleague', NURSE4);
    await nils.fill({ Until: `${daysAhead(2).typed}T12:00`, Why: 'I am away this week.' });
    await nils.press('Hand over');
    await priya.menu('Today');
    await expect(priya.section('My tasks')).toContainText('Waiting for the patient');
    await expect(priya.main).not.toContainText('Adam');

    await openRequest(adam, NURSE4);
    await expect(adam.section('They would see')).toContainText('Heart tracing');
    await expect(adam.section('They would not see')).toContainText('Warfarin');
    await adam.press('Approve');
    await priya.menu('Today');
    await priya.follow(ASSESSMENT, priya.section('My tasks'));
    await priya.press('Start task');
    await priya.follow('Add an entry');
    await priya.choose('Test result');
    await priya.fill({ Title: 'Walking test', Text: 'Fourteen seconds, with a stick.' });
    await priya.press('Save entry');
    await priya.follow('Walking test', priya.section('What this task opens'));
    await priya.fill({ Amendment: 'Twelve at the second try.' });
    await priya.press('Add amendment');
    await priya.press('Finish task');
  });

  await adam.menu('Care team');
  await adam.follow('About this team', adam.section(`Team: ${CASE}`));
  await expect(adam.row('Check the findings', adam.section(CLINIC))).toContainText('We are here now');
  await carryOut(ken, 'Check the findings with your family', 'Write up your results for the doctor');
  await openClinic(dean);
  await carryOut(dean, 'Make your diagnosis');
  await carryOut(sam, 'Discharge you from the clinic');
  await adam.page.reload();
  await expect(adam.section(CLINIC)).toContainText('11 of 11 steps done');
});

/** The code of the case whose page, or whose pathway's page, is open. */
async function code(member: Visitor): Promise<string> {
  return (await member.main.locator('.caption').innerText()).replace(/.*Case /, '');
}

test('a task goes back to the lead when the patient stops its assignee', async ({ demo }) => {
  const [dean, adam] = [await demo.signIn('Dean'), await demo.signIn('Adam')];
  await openCase(dean, 'Falls and dizziness');
  await dean.follow('Add a task');
  await dean.choose('Medicines', dean.group('May read'));
  await dean.field('Who does it').selectOption(`${NURSE1} · Community nurse`);
  await dean.press('Add task');
  await expect(dean.problems).toContainText('Enter what is to be done');
  await dean.fill({ 'What is to be done': 'Check the pill box', Due: daysAhead(3).typed });
  await dean.press('Add task');

  await adam.menu('Notices');
  await expect(adam.main.getByRole('listitem').first()).toContainText('While doing it they can read medicines.');
  await stopMember(adam, NURSE1);
  await dean.menu('Today');
  await expect(dean.row('Check the pill box')).toContainText('Went back');

  await dean.follow('Check the pill box');
  await dean.follow('Change');
  await dean.fill({ 'What is to be done': 'Count the pills' });
  await dean.press('Save changes');
  await expect(dean.heading).toHaveText('Count the pills');
  await expect(dean.main).toContainText('Medicines');
  await dean.follow('Withdraw');
  await dean.press('Withdraw task');
  await expect(dean.main).toContainText('The task is withdrawn.');
  await expect(dean.main).not.toContainText('Count the pills');
});

test('an administrator uploads, mends, activates and retires a pathway', async ({ demo }) => {
  const yaml = (role: string) => `name: Foot care\ntasks:\n  check: {name: Check your feet, role: ${role}}\n`;
  const ada = await demo.signIn('Ada');
  await ada.menu('Policy');
  await ada.follow('Pathways');
  await ada.field('File').setInputFiles({ name: 'feet.yaml', mimeType: 'text/yaml', buffer: Buffer.from(yaml('wizard')) });
  await ada.press('Add pathway');
  await expect(ada.main).toContainText('has the role `wizard`');
  await expect(ada.button('Activate')).toHaveCount(0);

  await ada.follow('Edit');
  await ada.fill({ 'The pathway': yaml('nurse') });
  await ada.press('Save as a new version');
  await ada.press('Activate');
  await expect(ada.row('Version 2')).toContainText('Active');
  await ada.follow('Retire');
  await ada.press('Retire pathway');
  await ada.follow('Pathways');
  await expect(ada.row('Foot care')).toContainText('Not active');

  await ada.follow('Diagnosis and deductible');
  await expect(ada.main.getByRole('img', { name: /flow chart of 5 tasks/ })).toBeVisible();
  await ada.follow('Coverage');
  await expect(ada.main.getByRole('row', { name: /Send you the price/ })).toContainText('Fully');
});
