// The FHIR API and the patient's download, before validators and a client that others wrote.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

import type { Bundle, CapabilityStatement, Consent, ConsentProvision, Resource } from '@medplum/fhirtypes';
import { Client, type FhirResource } from 'fhir-kit-client';

import { expect, publicData, test } from '../fixtures/index.ts';
import type { Program } from '../fixtures/program.ts';

const HL7 = 'http://terminology.hl7.org/CodeSystem';

interface Faults {
  schema: string[];
  medplum: string[];
}

function validate(resources: unknown[]): Faults[] {
  const schema = join(publicData('fhir-json-schema'), 'fhir.schema.json');
  const program = join(import.meta.dirname, '../fixtures/fhir-validators.mjs');
  const flags = 'WebSocket' in globalThis ? [] : ['--experimental-websocket'];
  const input = JSON.stringify(resources);
  return JSON.parse(execFileSync(process.execPath, [...flags, program, schema], { input, encoding: 'utf8' }));
}

function connect(carecircle: Program, url: string): { client: Client; token: string } {
  const { token } = carecircle.run<{ token: string }>('token', 'create', 'Radiology', '--scope', 'fhir').output;
  return { client: new Client({ baseUrl: `${url}/fhir`, bearerToken: token }), token };
}

async function pages(client: Client, resourceType: string, _count: number): Promise<Bundle[]> {
  const all: FhirResource[] = [];
  let next: Promise<FhirResource> | undefined = client.search({ resourceType, searchParams: { _count } });
  while (next) {
    const bundle: FhirResource = await next;
    all.push(bundle);
    next = client.nextPage({ bundle: bundle as Parameters<Client['nextPage']>[0]['bundle'] });
  }
  return all as unknown as Bundle[];
}

function contents(bundles: Bundle[]): Resource[] {
  return bundles.flatMap((bundle) => bundle.entry ?? []).map((entry) => entry.resource!);
}

/** The sorts of rule that the demo lacks, made by a guardian for a patient of their own. */
function furtherRules(): Bundle {
  const patient = { reference: 'Patient/1' };
  const actor = (reference: string) => [
    { role: { coding: [{ system: `${HL7}/v3-ParticipationType`, code: 'IRCP' }] }, reference: { reference } },
  ];
  const restrictions: ConsentProvision[] = [
    { actor: actor('Practitioner/1') },
    { actor: actor('Organization/1'), securityLabel: [{ system: `${HL7}/v3-ActCode`, code: 'HIV' }] },
    { data: [{ meaning: 'instance', reference: { reference: 'Condition/1' } }] },
    {
      class: [{ system: 'urn:carecircle:kind', code: 'prescription' }],
      action: [{ coding: [{ system: `${HL7}/consentaction`, code: 'correct' }] }],
      period: { start: '2020', end: '2999' },
    },
  ];
  const unlessEmergency: ConsentProvision = { type: 'permit', purpose: [{ system: `${HL7}/v3-ActReason`, code: 'BTG' }] };
  const consent: Consent = {
    resourceType: 'Consent',
    status: 'active',
    scope: { coding: [{ system: `${HL7}/consentscope`, code: 'patient-privacy' }] },
    category: [{ text: 'Privacy' }],
    patient,
    performer: [{ reference: 'RelatedPerson/1' }],
    provision: { type: 'permit', provision: restrictions.map((one) => ({ ...one, type: 'deny', provision: [unlessEmergency] })) },
  };
  const resources: Resource[] = [
    { resourceType: 'Organization', id: '1', name: 'East Clinic' },
    { resourceType: 'Practitioner', id: '1', name: [{ text: 'Dana Reyes' }] },
    { resourceType: 'Patient', id: '1', name: [{ text: 'Pia Lund' }], birthDate: '1980-04', deceasedBoolean: true },
    { resourceType: 'Condition', id: '1', subject: patient, code: { text: 'Gout' } },
    consent,
  ];
  return { resourceType: 'Bundle', type: 'collection', entry: resources.map((resource) => ({ resource })) };
}

test('everything that goes out passes both validators, which reject what is broken', async ({ carecircle, demo }, info) => {
  const file = info.outputPath('rules.json');
  writeFileSync(file, JSON.stringify(furtherRules()));
  expect(carecircle.run('import', 'fhir', file)).toMatchObject({ status: 0, output: { rules: 4 } });

  const { client, token } = connect(carecircle, demo.url);
  const statement = (await client.capabilityStatement()) as unknown as CapabilityStatement;
  const emitted: unknown[] = [statement];
  for (const { type } of statement.rest![0]!.resource!) {
    const bundles = await pages(client, type, 200);
    const [first] = contents(bundles);
    expect(first, `a ${type} in the demo`).toBeDefined();
    emitted.push(...bundles, await client.read({ resourceType: type, id: first!.id! }));
  }
  for (const path of ['Consent?status=draft', 'Consent?colour=red', 'Consent/1', 'Observation']) {
    const response = await fetch(`${demo.url}/fhir/${path}`, { headers: { authorization: `Bearer ${token}` } });
    emitted.push(await response.json());
  }
  emitted.push(await (await fetch(`${demo.url}/fhir/Consent`)).json());

  const { page } = await demo.signIn('Alice');
  await page.goto(`${new URL(page.url()).pathname}/receipts`);
  const link = await page.getByRole('link', { name: 'Download for another health app' }).getAttribute('href');
  const download: Bundle = await (await page.request.get(link!)).json();
  const types = contents([download]).map((resource) => resource.resourceType);
  expect(types).toEqual(expect.arrayContaining(['Patient', 'Consent', 'AuditEvent']));
  emitted.push(download);

  const consent = contents([download]).find((resource) => resource.resourceType === 'Consent');
  const broken = [
    { ...consent, scope: undefined },
    { ...consent, dateTime: 'yesterday' },
    { ...download, entry: [{ resource: { ...consent, colour: 'red' } }] },
  ];
  const faults = validate([...broken, ...emitted]);
  for (const { schema, medplum } of faults.splice(0, broken.length)) {
    expect(schema).not.toEqual([]);
    expect(medplum).not.toEqual([]);
  }
  expect(faults).toHaveLength(emitted.length);
  expect([...new Set(faults.flatMap(({ schema, medplum }) => [...schema, ...medplum]))]).toEqual([]);
});

test('a client library pages through a search', async ({ carecircle, demo }) => {
  const { client } = connect(carecircle, demo.url);
  const whole = contents(await pages(client, 'Practitioner', 200));
  const paged = await pages(client, 'Practitioner', 3);
  expect(paged.length).toBe(Math.ceil(whole.length / 3));
  expect(paged.length).toBeGreaterThan(2);
  expect(contents(paged)).toEqual(whole);
});

test('a patient questions what a system read, and sees which system it was', async ({ carecircle, demo }) => {
  await pages(connect(carecircle, demo.url).client, 'CareTeam', 200);
  const alice = await demo.signIn('Alice');
  await alice.menu('Who looked');
  await alice.follow(/I don’t recognise this.*Radiology/);
  await alice.press('Send');
  await expect(alice.row('Radiology', alice.section('What you have asked'))).toContainText('We are looking into it');
});

test('a relative’s imported rule is not said to be the patient’s own', async ({ carecircle, demo }, info) => {
  const patients = contents(await pages(connect(carecircle, demo.url).client, 'Patient', 200));
  const patient = patients.find((one) => JSON.stringify(one).includes('Alice Morgan'))!;
  const consent: Consent = {
    ...contents([furtherRules()]).find((resource) => resource.resourceType === 'Consent')!,
    patient: { reference: `Patient/${patient.id}` },
    provision: {
      type: 'deny',
      class: [{ system: 'urn:carecircle:kind', code: 'prescription' }],
      provision: [{ type: 'permit', purpose: [{ system: `${HL7}/v3-ActReason`, code: 'BTG' }] }],
    },
  };
  const file = info.outputPath('rule.json');
  const entry = [{ resource: patient }, { resource: consent }];
  writeFileSync(file, JSON.stringify({ resourceType: 'Bundle', type: 'collection', entry }));
  expect(carecircle.run('import', 'fhir', file)).toMatchObject({ status: 0, output: { rules: 1 } });

  const alice = await demo.signIn('Alice');
  await alice.menu('Choices');
  await expect(alice.row('Made by a relative or representative')).toContainText('medicines');
});
