// The main job under `serve`, from nothing, on a patient imported from Synthea's FHIR files.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';

import { Authenticator } from '../fixtures/authenticator.ts';
import { expect, publicData, test } from '../fixtures/index.ts';
import * as steps from '../fixtures/steps.ts';

const PASSWORD = 'three unrelated words';
const PATIENT = { name: "Carroll471 O'Hara248", email: 'carroll@example.org' };
const DOCTOR = { name: 'Linn541 Kihn564', email: 'linn541.kihn564@example.com' };
const COLLEAGUE = { name: 'Xenia801 Kemmer137', email: 'xenia801.kemmer137@example.com' };
const CASE = 'Weight review';
const ENTRY = 'Body mass index 30+';

test('the whole story, in a hospital set up from the command line', async ({ carecircle, portal }) => {
  const folder = publicData('synthea-careteams');
  const files = readdirSync(folder).filter((file) => file.endsWith('.json'));
  expect(carecircle.run('import', 'fhir', ...files.map((file) => join(folder, file))).status).toBe(0);

  const created = carecircle.run<{ link: string }>(
    ...['admin', 'create', '--name', 'Ada Whitfield', '--email', 'ada@example.org', '--public-url', portal.url],
  );
  const administrator = await portal.visit(created.output.link);
  await administrator.choosePassword(PASSWORD);
  await Authenticator.setUp(administrator);

  const invite = async ({ name, email }: typeof DOCTOR) => {
    await steps.openFile(administrator, 'Staff', name);
    await administrator.press('Email a link');
    const invited = await portal.visit((await carecircle.mail(email, /Set up your/)).link!);
    await invited.choosePassword(PASSWORD);
    await Authenticator.setUp(invited);
    return invited;
  };
  const doctor = await test.step('the doctor is invited by mail', () => invite(DOCTOR));
  const colleague = await test.step('so is the colleague', () => invite(COLLEAGUE));

  const patient = await test.step('the patient, who has no address, gets a letter and then gives one', async () => {
    await steps.openFile(administrator, 'Register', PATIENT.name);
    const { code, login } = await steps.printLetter(administrator);
    const visitor = await portal.visit('/');
    await steps.useLetter(visitor, code, PASSWORD);
    await visitor.signOut();

    await administrator.follow('Back');
    await administrator.follow('Change');
    await administrator.fill({ 'Email address': PATIENT.email });
    await administrator.press('Save');
    return { visitor, login };
  });

  await test.step('the doctor opens a case and adds the colleague', async () => {
    await doctor.menu('My patients');
    await doctor.follow(PATIENT.name);
    await doctor.follow('Open a case');
    await doctor.fill({ 'What is the case about?': CASE });
    await doctor.press('Open case');
    await doctor.follow('Share entries');
    await doctor.fill({ 'Search by title': 'obesity' });
    await doctor.press('Search');
    await doctor.choose(ENTRY);
    await doctor.press('Share');
    await steps.addMember(doctor, COLLEAGUE.name, 'Treating');
  });

  const { visitor: carroll, login } = patient;
  await test.step('the patient gets the mail and approves', async () => {
    const mail = await carecircle.mail(PATIENT.email, /needs your answer/);
    expect(mail.body).not.toMatch(/Kemmer|Kihn|Weight/);
    await carroll.page.goto(mail.link!);
    await carroll.signIn(login, PASSWORD);
    await steps.openRequest(carroll, COLLEAGUE.name);
    await expect(carroll.section('They would see')).toContainText(ENTRY);
    await carroll.press('Approve');
  });

  await test.step('the colleague reads, is denied, and is refused', async () => {
    const entry = await steps.readInCase(colleague, CASE, ENTRY);
    await steps.stopMember(carroll, COLLEAGUE.name);
    await colleague.isRefused(entry);
  });

  await steps.expectLogged(administrator, PATIENT.name, COLLEAGUE.name, [
    [DOCTOR.name, 'Add member', 'Allowed'],
    ['Approve member', 'Allowed'],
    ['Read entry', 'Allowed'],
    ['Deny person', 'Allowed'],
    ['Read entry', 'Refused', 'patient_denied'],
  ]);
});
