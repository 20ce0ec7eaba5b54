// Other systems: their tokens, the manual's examples, and AuthZEN's own schemas.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { Ajv2020 } from 'ajv/dist/2020.js';

import { type Demo, expect, publicData, test } from '../fixtures/index.ts';
import { REPOSITORY } from '../fixtures/program.ts';

type Variables = Record<'URL' | 'TOKEN' | 'PATIENT' | 'ENTRY', string>;

async function variables(demo: Demo): Promise<Variables> {
  const welcome = await demo.visit('/demo');
  const text = await welcome.section('For developers').locator('pre').innerText();
  return Object.fromEntries(text.split('\n').map((line) => line.split('=')));
}

function post({ URL, TOKEN }: Variables, path: string, body: object): Promise<Response> {
  const headers = { authorization: `Bearer ${TOKEN}`, 'content-type': 'application/json' };
  return fetch(`${URL}/access/v1/${path}`, { method: 'POST', headers, body: JSON.stringify(body) });
}

function reading(name: string, resource: object) {
  return { subject: { type: 'staff', id: `${name}@riverside.example` }, action: { name: 'read' }, resource };
}

test('a system gets a token, shows in the history, and is shut out', async ({ demo }) => {
  const ada = await demo.signIn('Ada');
  await ada.menu('Settings');
  await ada.follow('Other systems');
  await ada.fill({ 'Name of the system': 'X-ray <viewer>' });
  await ada.press('Create token');
  await expect(ada.problems).toContainText('Choose what the system may do');
  await ada.choose('Ask for decisions');
  await ada.press('Create token');
  const system = { ...(await variables(demo)), TOKEN: await ada.main.locator('pre').innerText() };
  await ada.page.reload();
  await expect(ada.heading).toHaveText('The token has been created already');
  await ada.follow('See the tokens');
  await expect(ada.row('X-ray <viewer>')).toHaveCount(1);
  await expect(ada.main).not.toContainText(system.TOKEN);

  const question = reading('dean', { type: 'record', id: system.PATIENT, properties: { kind: 'lab_report' } });
  expect(await (await post(system, 'evaluation', question)).json()).toMatchObject({ decision: true });
  const alice = await demo.signIn('Alice');
  await alice.menu('Who looked');
  await expect(alice.person('Dr Dean Okafor').first()).toContainText(
    'Opened your test results in another system, “X-ray <viewer>”',
  );

  await ada.follow('Revoke', ada.row('X-ray'));
  await ada.press('Revoke token');
  await expect(ada.row('X-ray')).toContainText('Revoked');
  expect((await post(system, 'evaluation', question)).status).toBe(401);
});

test('every curl in the manual works, and prints what the manual shows', async ({ demo }) => {
  const env = { PATH: process.env.PATH, ...(await variables(demo)) };
  const manual = readFileSync(join(REPOSITORY, 'docs/api.md'), 'utf8');
  const examples = [...manual.matchAll(/```sh\n(curl [^`]+)\n```(?:\n\n```(?:json|xml)\n([^`]+)```)?/g)];
  expect(examples).toHaveLength(manual.match(/curl /g)!.length);
  for (const [, command, shown] of examples) {
    const printed = execFileSync('sh', ['-c', `${command} --fail`], { env, encoding: 'utf8' });
    if (shown) expect(printed.replace(/\s/g, ''), command).toBe(shown.replace(/\s/g, ''));
    else expect(JSON.stringify(JSON.parse(printed)), command).not.toMatch(/"(Deny|Indeterminate)"|"results":\[\]/);
  }
});

test('answers, and the results of searches, fit the AuthZEN schemas', async ({ demo }) => {
  const ajv = new Ajv2020({ keywords: ['example'] });
  const schema = (name: string) =>
    ajv.compile(JSON.parse(readFileSync(join(publicData('authzen'), `schemas/evaluation-${name}.schema.json`), 'utf8')));
  const [isRequest, isResponse] = [schema('request'), schema('response')];
  const system = await variables(demo);
  const entry = { type: 'entry', id: system.ENTRY };
  const therapy = { type: 'record', id: system.PATIENT, properties: { kind: 'psychotherapy_note' } };

  const questions: object[] = [
    reading('fay', entry),
    reading('nobody', entry),
    reading('bob', { type: 'file', id: '1' }),
    { ...reading('dean', therapy), context: { purpose: 'Review' } },
  ];
  for (const sought of ['subject', 'resource', 'action']) {
    const { results } = await (await post(system, `search/${sought}`, reading('bob', entry))).json();
    questions.push({ ...reading('bob', entry), [sought]: results[0] });
  }
  const { evaluations } = await (await post(system, 'evaluations', { evaluations: questions })).json();
  for (const [index, question] of questions.entries()) {
    const answer = await (await post(system, 'evaluation', question)).json();
    expect(answer).toEqual(evaluations[index]);
    expect(answer.decision).toBe(index >= 3);
    expect(isRequest(question), ajv.errorsText(isRequest.errors)).toBe(true);
    expect(isResponse(answer), ajv.errorsText(isResponse.errors)).toBe(true);
  }
});
